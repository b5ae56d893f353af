"""The sheets with a row for each floor: weights, static and design results, and regularity."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from seiscode.analysis.result import DesignResult
from seiscode.codes.live import Formulas, Reach, Series, limit_test, unless_stale
from seiscode.codes.outcome import ModalResult, StaticResult
from seiscode.codes.registry import code_named
from seiscode.jobs.design.workbook.book import LiveBook
from seiscode.report.document import STATUS_WORDS
from seiscode.units import Array, Direction
from seiscode.working import Cell, Table

_WIDTH = 13.0


def model_reach(result: DesignResult) -> Reach:
    return "modal" if result.systems else "static"


def _add(
    book: LiveBook,
    result: DesignResult,
    title: str,
    about: str,
    reach: Reach,
    columns: Sequence[Series],
    direction: str = "",
) -> None:
    names = result.assembly.floors.names
    widths = [name_width(names), *[_WIDTH] * len(columns)]
    sheet = book.add_live_sheet(title, widths, reach, about)
    book.add_columns(sheet, [Series("Storey", "storey", "", names), *columns], direction)


def name_width(names: Sequence[str]) -> float:
    return min(max(10, *(len(name) + 3 for name in names)), 30)


def _input_cells(result: DesignResult, key: str) -> list[str]:
    """For each floor, its cell on the Storeys sheet."""
    rows = enumerate(result.building.storeys, 1)
    return [f"INDEX(storeys_{key},{row})" for row, s in rows for _ in range(s.repeat)]


def _positive(cells: Sequence[str]) -> list[str]:
    return [f"IF(N({cell})>0,{cell},NA())" for cell in cells]


def _optional(cells: Sequence[str]) -> list[str]:
    return [f'IF({cell}="",0,IF(AND(ISNUMBER({cell}),{cell}>=0),{cell},NA()))' for cell in cells]


def add_weights(book: LiveBook, result: DesignResult, formulas: Formulas) -> None:
    floors, building = result.assembly.floors, result.building
    heights = _positive(_input_cells(result, "height_m"))
    columns = [
        Series("Height", "height", heights, [*floors.height_m], "m"),
        Series("Level, h", "level", "[level-1]+[height]", [*floors.level_m], "m"),
    ]
    clause = code_named(building.code).modelling.loads.clause
    weight = Series("Seismic weight, W", "weight", "", [*floors.weight_kN], "kN", clause, 1)
    if not building.slabs:
        columns += _loads(result, formulas)
        per_m2 = "[dead]+[partition]+[imposed_share]*[imposed]+[snow_share]*[snow]"
        loaded = "[dead]+[partition]+[imposed]+[snow]>0"
        by_area = f"IF([area]*[dead]>0,[area]*({per_m2}),NA())"
        formula = f"IF([given]>0,IF({loaded},NA(),[given]),{by_area})"
        if building.roof_items:
            items = np.zeros(len(floors))
            for item in result.assembly.survey.roof_items:
                items[item.storey - 1] += item.weight_kN
            columns.append(Series("Roof items", "items", "", [*items], "kN", decimals=1))
            formula += "+[items]"
        weight = replace(weight, formula=formula)
    about = "Seismic weight floor by floor, and each floor's share of the base shear."
    _add(book, result, "Weights", about, "static", [*columns, weight, *formulas.distribution])


def _loads(result: DesignResult, formulas: Formulas) -> Iterator[Series]:
    building, rules = result.building, code_named(result.building.code).modelling.loads
    stack, unit, own = building.stack, "kN/m²", formulas.weight
    roofs = [i == len(stack) - 1 for i in range(len(stack))]

    def read(heading: str, key: str, field: str, unit: str) -> Series:
        values = [getattr(storey, field) or 0.0 for storey in stack]
        return Series(heading, key, _optional(_input_cells(result, field)), values, unit)

    def derived(heading: str, key: str, formula: str | list[str], values: list[Cell]) -> Series:
        return Series(heading, key, formula, values, "", rules.clause)

    yield replace(read("Weight given", "given", "weight_kN", "kN"), decimals=1)
    yield read("Area", "area", "area_m2", "m²")
    yield read("Dead", "dead", "dead_kN_per_m2", unit)
    yield read("Partitions given", "partition_given", "partition_kN_per_m2", unit)
    loads = [storey.partition_kN_per_m2 for storey in stack]
    counted: list[Cell] = [rules.partition_kN_per_m2(load) if load else 0.0 for load in loads]
    yield replace(derived("Partitions counted", "partition", own.partition, counted), unit=unit)

    imposed = read("Imposed", "imposed", "imposed_kN_per_m2", unit)
    cells = zip(_input_cells(result, "imposed_kN_per_m2"), imposed.formula, roofs, strict=True)
    # Below the roof, a floor weighed by its loads must state its imposed load.
    needed = [
        formula if roof else formula.replace(f'{cell}="",0', f'{cell}="",IF([given]>0,0,NA())')
        for cell, formula, roof in cells
    ]
    yield replace(imposed, formula=needed)
    pairs = zip(stack, roofs, strict=True)
    shares: list[Cell] = [rules.imposed_share(s.imposed_kN_per_m2 or 0, roof) for s, roof in pairs]
    yield derived("Imposed share", "imposed_share", [*map(own.imposed_share, roofs)], shares)

    # Snow in a repeated row lies on its top floor.
    tops = [n == s.repeat - 1 for s in building.storeys for n in range(s.repeat)]
    snow = read("Snow", "snow", "snow_kN_per_m2", unit)
    lying = [(s.snow_kN_per_m2 or 0.0) * top for s, top in zip(stack, tops, strict=True)]
    on_top = [formula if top else "0" for formula, top in zip(snow.formula, tops, strict=True)]
    yield replace(snow, formula=on_top, values=lying)
    yield derived("Snow share", "snow_share", own.snow_share, [*map(rules.snow_share, lying)])


def add_static(book: LiveBook, result: DesignResult, d: Direction) -> None:
    static = result.directions[d].static
    forces, shears = static.actions.floor_force_kN, static.actions.storey_shear_kN
    clause = next((t.clause for t in static.load.working if isinstance(t, Table)), None)
    columns = [
        Series("Floor force", "static_force_@", "VB_@*[share]", [*forces], "kN", clause),
        Series(
            "Storey shear", "static_shear_@", "[static_force_@]+[static_shear_@+1]", [*shears], "kN"
        ),
        Series(
            "Overturning at the foot",
            "static_moment_@",
            "[static_shear_@]*[height]+[static_moment_@+1]",
            [*static.actions.overturning_kNm],
            "kN·m",
            decimals=1,
        ),
        *_static_movement(static),
    ]
    about = f"Static floor forces, storey shears and overturning along {d.upper()}."
    reach: Reach = "modal" if static.movement else "static"
    _add(book, result, f"Static {d.upper()}", about, reach, columns, d)


def _static_movement(static: StaticResult) -> Iterator[Series]:
    movements: dict[str, Array] = {}
    if static.movement:
        movements = {
            "Displacement": static.movement.displacement_m,
            "Drift": static.movement.drift_m,
        }
    if static.edges:
        movements["Edge drift"] = np.abs(static.edges.drift_m).max(axis=(0, 1))
    for index, (heading, movement_m) in enumerate(movements.items()):
        key, per_MN = f"static_movement_{index}_@", 1e6 * movement_m / static.load.base_shear_kN
        yield Series(f"{heading} per 1000 kN", f"unit_{key}", "", [*per_MN], "mm", decimals=4)
        formula = f"[unit_{key}]*VB_@/1000"
        yield Series(heading, key, formula, [*(1000 * movement_m)], "mm", decimals=3)


def add_design(
    book: LiveBook, result: DesignResult, formulas: Formulas, d: Direction, modal: ModalResult
) -> None:
    clauses = {line.name: line.clause for line in formulas.scaling}
    on_forces, on_drift = clauses["scale_@"], clauses["drift_scale_@"]
    scaled, limit = modal.scaled, formulas.drift_limit[d]

    def series(heading: str, key: str, formula: str, values: Array, unit: str) -> Series:
        is_movement = unit == "mm"
        shown = [*(values * (1000 if is_movement else 1))]
        return Series(heading, f"{key}_@", formula, shown, unit, decimals=3 if is_movement else 1)

    edges = range(modal.unscaled_edges.drift_m[..., 0].size) if modal.unscaled_edges else ()
    worst = f"MAX({','.join(f'[combined_edge_{n}_@]' for n in edges)})"
    drift = series(
        f"{'Edge drift' if edges else 'Drift'}, unscaled",
        "drift",
        worst if edges else "[combined_drift_@]",
        modal.unscaled_drift_m,
        "mm",
    )
    forces = [
        ("Storey shear", "design_shear", "scale_@*[combined_shear_@]", scaled.storey_shear_kN),
        (
            "Floor force",
            "design_force",
            "[design_shear_@]-[design_shear_@+1]",
            scaled.floor_force_kN,
        ),
    ]
    moment = ("Overturning at the foot", "design_moment", "scale_@*[combined_moment_@]")
    moved = ("Displacement", "displacement", "drift_scale_@*[combined_displacement_@]")
    ratio = 100 * modal.drift_m / result.assembly.floors.height_m
    use = ratio / (100 * result.findings.drift_limit[d])
    checks = [check for check in result.checks if check.id == "drift" and check.direction == d]
    status = unless_stale("modal", limit_test("[drift_ratio_@]", "max", "[drift_limit_@]"))
    checked = "100*drift_scale_@*[drift_@]/(1000*[height])"
    columns = [
        *(replace(series(*force, "kN"), clause=on_forces) for force in forces),
        replace(series(*moment, scaled.overturning_kNm, "kN·m"), clause=on_forces),
        replace(series(*moved, modal.displacement_m, "mm"), clause=on_drift),
        drift,
        series("Drift, scaled", "scaled_drift", "scale_@*[drift_@]", modal.scaled_drift_m, "mm"),
        Series("Drift checked", "drift_ratio_@", checked, [*ratio], "%", on_drift, 4),
        limit,
        Series("Utilisation", "drift_use_@", "[drift_ratio_@]/[drift_limit_@]", [*use], decimals=3),
        Series("Status", "drift_status_@", status, [STATUS_WORDS[c.status] for c in checks]),
    ]
    about = f"Scaled storey actions along {d.upper()}, and drift against its limit."
    _add(book, result, f"Design {d.upper()}", about, "modal", columns, d)


def add_regularity(book: LiveBook, result: DesignResult, formulas: Formulas) -> None:
    if not formulas.regularity:
        return
    is_modelled = result.directions["x"].coupled is not None
    columns = [
        Series(
            f"Stiffness {d.upper()}",
            f"stiffness_{d}",
            "" if is_modelled else _positive(_input_cells(result, f"stiffness_{d}_kN_per_m")),
            [*stiffness],
            "kN/m",
            decimals=0,
        )
        for d, stiffness in result.assembly.storey_stiffness_kN_per_m.items()
    ]
    about = "Mass and stiffness, storey against storey."
    reach: Reach = "modal" if is_modelled else "static"
    _add(book, result, "Regularity", about, reach, [*columns, *formulas.regularity])
