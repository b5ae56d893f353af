"""The codes on offer, by the name that a building file gives.

A package under `codes` offers its editions by `EDITIONS` in its `__init__`: each name, and the
"module.attribute" of its `Code`, or of its subclass of the kit's `Provisions`. `SPELLINGS` may add
other ways to write a name. The module is imported only when that code is asked for. A `Code` may
also be an `audit.AuditingCode` or a `site.ZonedCode`, which its user tests with `isinstance`.
"""

import re
from importlib import import_module
from pkgutil import iter_modules

from seiscode import codes
from seiscode.building.description import Building
from seiscode.codes.protocols import Code
from seiscode.errors import InputError, Problem, suggest

DEFAULT_CODE = "IS1893:2016"
_PACKAGES = sorted(
    (import_module(f"{codes.__name__}.{m.name}") for m in iter_modules(codes.__path__) if m.ispkg),
    key=lambda package: DEFAULT_CODE not in getattr(package, "EDITIONS", ()),
)
_PLACES: dict[str, str] = {
    name: f"{package.__name__}.{place}"
    for package in _PACKAGES
    for name, place in getattr(package, "EDITIONS", {}).items()
}
_SPELLINGS: dict[str, str] = {
    spelling: name
    for package in _PACKAGES
    for spelling, name in getattr(package, "SPELLINGS", {}).items()
}
CODE_NAMES = tuple(_PLACES)
_WITHDRAWN = {
    "IS1893:2025": "IS 1893:2025 was withdrawn in March 2026, which restored IS1893:2016. To see "
    "the effect of another spectrum, give it as your own spectrum table.",
}


def canonical_code(name: str) -> str:
    """The registered name of a code, however it is spaced or cased."""
    for known in (*_PLACES, *_SPELLINGS, *_WITHDRAWN):
        if _letters(known) == _letters(name):
            if known in _WITHDRAWN:
                raise InputError(Problem(_WITHDRAWN[known], key=("code",)))
            return _SPELLINGS.get(known, known)
    raise InputError(Problem(f'"{name}" is not a code. {suggest(name, CODE_NAMES)}', key=("code",)))


def code_named(name: str) -> Code:
    module, _, attribute = _PLACES[canonical_code(name)].rpartition(".")
    found: Code | type = getattr(import_module(module), attribute)
    if isinstance(found, type):
        from seiscode.codes.kit.standard import Standard

        return Standard(found)
    return found


def schema_for(name: str) -> type[Building]:
    return code_named(name).schema


def _letters(name: str) -> str:
    return re.sub(r"part\s*(1|i)\b|[\W_]", "", name.casefold())
