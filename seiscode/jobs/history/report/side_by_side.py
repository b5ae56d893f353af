"""The static method, the spectrum method and the history in one table."""

from collections.abc import Iterator
from dataclasses import dataclass

from seiscode.jobs.history.result import HistoryResult, worst_drift_m
from seiscode.units import Array, Direction
from seiscode.working import Cell, Table, column

_QUANTITIES = ("storey_shear_kN", "overturning_kNm", "displacement_m", "drift_m")


@dataclass(frozen=True, eq=False)
class MethodValues:
    key: str
    name: str
    values: dict[str, Array]
    """For each of the building's own storeys."""


def methods_of(result: HistoryResult, direction: Direction) -> Iterator[MethodValues]:
    def method(key: str, name: str, *values: Array) -> MethodValues:
        return MethodValues(key, name, dict(zip(_QUANTITIES, values, strict=True)))

    design = result.design.directions[direction]
    static, modal = design.static, design.modal
    if movement := static.movement:
        drift_m = abs(static.edges.drift_m).max(axis=(0, 1)) if static.edges else movement.drift_m
        forces = static.actions.storey_shear_kN, static.actions.overturning_kNm
        yield method("static", "Static", *forces, movement.displacement_m, drift_m)
    if modal:
        forces = modal.scaled.storey_shear_kN, modal.scaled.overturning_kNm
        yield method("spectrum", "Spectrum", *forces, modal.displacement_m, modal.drift_m)
    if level := result.design_levels.get(direction):
        values = (getattr(level, name) for name in _QUANTITIES)
        yield method("history_design", "History, design level", *values)
    found = result.directions[direction]
    if found.completed:
        peaks = found.suite(result.statistic)
        shaken = (*(peaks[name] for name in _QUANTITIES[:-1]), worst_drift_m(peaks))
        yield method("history", "History, as shaken", *(values[result.above] for values in shaken))


def side_by_side(result: HistoryResult, *, every_storey: bool = False) -> Table:
    labels: list[tuple[str, str]] = []
    cells: dict[str, list[Cell]] = {}
    for d in result.directions:
        by_method = {}
        for method in methods_of(result, d):
            shear, moment, displacement, drift = method.values.values()
            row = {
                "Base shear (kN)": shear[0],
                "Base overturning (kN·m)": moment[0],
                "Roof displacement (mm)": 1000 * displacement[-1],
                "Largest drift (mm)": 1000 * drift.max(),
            }
            if every_storey:
                for words, values in (("Shear (kN)", shear), ("Drift (mm)", 1000 * drift)):
                    numbered = enumerate(values, 1)
                    row |= {f"{words}, storey {number}": value for number, value in numbered}
            by_method[method.name] = list(row.values())
        for name in (*cells, *by_method):
            cells.setdefault(name, [None] * len(labels))
        for name, so_far in cells.items():
            so_far += by_method.get(name, [None] * len(row))
        labels += [(d.upper(), quantity) for quantity in row]
    return Table(
        "Methods side by side" + ", by storey" * every_storey,
        (
            column("Along", (d for d, _ in labels)),
            column("Quantity", (quantity for _, quantity in labels)),
            *(column(name, values, "", 2 if every_storey else 1) for name, values in cells.items()),
        ),
        _note(result),
        label_columns=2,
    )


def _note(result: HistoryResult) -> str:
    parts = ["Static and spectrum results are at the design level; as shaken has no code factor."]
    if len(result.motions) > 1:
        parts.append(f"The history is the suite's {result.statistic}.")
    if result.design.assembly.models[result.options.direction].twist:
        edges = "Static and spectrum drifts" if result.options.nonlinear else "Drifts"
        parts.append(f"{edges} are at the worse edge.")
    if result.isolated:
        parts.append(
            "Only the history is isolated. Its base is above the bearings, and its roof "
            "displacement includes theirs."
        )
    if result.outcome != "completed":
        parts.append("A history that stopped early is left out.")
    return " ".join(parts)
