"""What a code tells a form beyond its schema."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True)
class Hints:
    first: tuple[str, ...] = ()
    """The dotted keys that most buildings need, in order."""
    fills: Mapping[str, tuple[str, Mapping[str, str]]] = field(default_factory=dict)
    """For a key: the key that it makes needless, and what each of its values gives that."""
    names: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    """For the last part of a key, its choices in words."""


def system_hints(systems: Mapping[str, tuple[Any, ...]], factor: str) -> Hints:
    """From a table whose rows begin with a system's name and the value that it gives `factor`."""
    values = {system: f"{row[1]:g}" for system, row in systems.items()}
    return Hints(
        fills={"structure.system": (f"structure.{factor}", values)},
        names={"system": {system: row[0] for system, row in systems.items()}},
    )
