"""What IS 1893 tells a form: the town gives the zone, and the system gives R."""

from seiscode.codes.hints import Hints
from seiscode.codes.is1893.common import SOIL_NAME, SYSTEM_NAME
from seiscode.codes.is1893.edition import Edition
from seiscode.codes.is1893.towns import towns_by_spelling

_FIRST = (
    *("site.town", "site.zone", "site.soil", "structure.system", "structure.response_reduction"),
    *("structure.occupancy", "structure.occupants", "structure.importance"),
    *("structure.period_formula", "structure.plan_x_m", "structure.plan_y_m"),
)
_FORMULA_NAME = {
    "rc_frame": "Bare RC frame",
    "composite_frame": "Bare composite frame",
    "steel_frame": "Bare steel frame",
    "rc_walls": "RC structural walls",
    "other": "Other, such as infilled",
}
_AXES = ("", "_x", "_y")


def form_hints(edition: Edition) -> Hints:
    zones = {name: town.zone for name, town in towns_by_spelling().items()}
    factors = {str(system): f"{row.r:g}" for system, row in edition.systems.items()}
    systems = {str(system): name for system, name in SYSTEM_NAME.items()}
    return Hints(
        _FIRST,
        {
            "site.town": ("site.zone", zones),
            **{
                f"structure.system{a}": (f"structure.response_reduction{a}", factors) for a in _AXES
            },
        },
        {
            "soil": {soil: f"T{name[1:]}" for soil, name in SOIL_NAME.items()},
            "combination": {"cqc": "CQC", "srss": "SRSS", "abs": "Absolute sum"},
            "direction_rule": {"100_30": "100 % and 30 %", "srss": "SRSS"},
            **{f"system{axis}": systems for axis in _AXES},
            **{f"period_formula{axis}": _FORMULA_NAME for axis in _AXES},
        },
    )
