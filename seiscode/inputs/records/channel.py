"""What every format gives: one component, as the file states it."""

import re
from dataclasses import dataclass

from seiscode.errors import InputError, Problem
from seiscode.inputs.tables.numbers import quoted
from seiscode.motion.record import MAX_SAMPLES
from seiscode.units import Array

UNCORRECTED = (
    "The file says that the data are uncorrected. Correct the baseline and filter them "
    "before using velocity, displacement or long periods."
)
MAX_PADDING = 9
SURFACE_DEPTH_M = 5.0

_OTHER_QUANTITIES = (("spectr", "spectra"), ("veloc", "velocity"), ("displ", "displacement"))
_VERTICAL = re.compile(
    r"(?<![a-z])(up|down|dwn|u[-_ ]?d|vert(ical)?|ver|vrt|vt|v|a?z|acc(el)?z|[bhes][nhlg]z)"
    r"(?![a-z])",
    re.IGNORECASE,
)


@dataclass(frozen=True, eq=False)
class Channel:
    name: str
    values: Array
    dt_s: float | None = None
    units: str | None = None
    """A key of `M_S2_PER_UNIT`."""
    event: str = ""
    station: str = ""
    vertical: bool = False
    """As the header codes it. The reader also tells a vertical component by its name."""
    stated_peak: str = ""
    """In `units`, as printed, so that its precision is known."""
    stored_as_counts: bool = False
    initial_velocity_m_s: float = 0.0
    initial_displacement_m: float = 0.0
    warnings: tuple[str, ...] = ()


def refusal(cause: str, place: str = "") -> InputError:
    """An error that the reader completes with the file's name."""
    return InputError(Problem(cause, place=place))


def not_acceleration(quantity: str, place: str = "") -> InputError:
    return refusal(
        f"the file holds {quantity}, not an acceleration history. "
        "Give the acceleration file of this record.",
        place,
    )


def other_quantity(description: str) -> str | None:
    """What a description names, if that is not an acceleration history."""
    return next((name for stem, name in _OTHER_QUANTITIES if stem in description.lower()), None)


def refuse_other_quantity(description: str, place: str = "") -> None:
    if quantity := other_quantity(description):
        raise not_acceleration(quantity, place)


def check_limit(count: int) -> None:
    if count > MAX_SAMPLES:
        raise refusal(f"there are {count:,} samples; the limit is {MAX_SAMPLES:,}.")


def count_mismatch(stated: int, found: int, place: str = "") -> InputError:
    hint = " The file seems to be cut short." if found < stated else ""
    return refusal(f"the header states {stated} samples, but there are {found}.{hint}", place)


def names_vertical(name: str) -> bool:
    return bool(_VERTICAL.search(name))


def in_structure(where: str) -> str:
    return (
        f"The file says that the sensor is in a structure ({quoted(where)}): "
        "this is not free-field ground motion."
    )


def below_ground(where: str) -> str:
    return f"The file says that the sensor is {where}: this is not the motion at the surface."
