"""Seismic design-code calculator. The public API is `__all__`, here and in `vibration`."""

from importlib import import_module
from typing import TYPE_CHECKING

from seiscode.errors import InputError
from seiscode.version import __version__

if TYPE_CHECKING:
    from seiscode.api.result import Result
    from seiscode.api.run import check_building, run, write_report
    from seiscode.inputs.records.reader import read_records
    from seiscode.spectra.elastic import elastic_spectrum
    from seiscode.spectra.inelastic import ductility_spectrum, strength_spectrum
    from seiscode.spectra.newmark_hall import newmark_hall

__all__ = [
    "InputError",
    "Result",
    "__version__",
    "check_building",
    "ductility_spectrum",
    "elastic_spectrum",
    "newmark_hall",
    "read_records",
    "run",
    "strength_spectrum",
    "write_report",
]

# Loaded on first use, so that a quick command does not wait for numba.
_HOMES = {
    "Result": "api.result",
    "check_building": "api.run",
    "ductility_spectrum": "spectra.inelastic",
    "elastic_spectrum": "spectra.elastic",
    "newmark_hall": "spectra.newmark_hall",
    "read_records": "inputs.records.reader",
    "run": "api.run",
    "strength_spectrum": "spectra.inelastic",
    "write_report": "api.run",
}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module 'seiscode' has no attribute {name!r}")
    globals()[name] = found = getattr(import_module(f"seiscode.{_HOMES[name]}"), name)
    return found


def __dir__() -> list[str]:
    return __all__
