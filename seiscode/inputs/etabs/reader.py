"""One model from one or more files of exported tables."""

from collections.abc import Iterator, Sequence

import numpy as np

from seiscode.building.reported import Modes, ReportedModel, Subject
from seiscode.errors import InputError, Problem, gather
from seiscode.inputs.etabs.layouts import TITLES, fold
from seiscode.inputs.etabs.results import read_cases
from seiscode.inputs.etabs.storeys import Tables, floor_weights, only, read_stack
from seiscode.inputs.etabs.table import ExportedTable, Row, read_table
from seiscode.inputs.source import Source
from seiscode.inputs.tables.reader import read_sheets
from seiscode.units import DIRECTIONS

# Ratios rounded to four decimals can add to a little over 1.
_MAX_MASS_RATIO = 1.02


def read_export(sources: Sequence[Source]) -> ReportedModel:
    """Raises `InputError` if the tables cannot all come from one model."""
    if not sources:
        raise InputError("Give at least one file of tables exported from ETABS.")
    problems: list[Problem] = []
    found = [table for source in sources for table in gather(problems, _tables, source) or ()]
    if problems:
        raise InputError(*problems)
    tables: dict[Subject, list[ExportedTable]] = {}
    for table in found:
        if table.rows:
            tables.setdefault(table.subject, []).append(table)

    stack = read_stack(tables)
    masses, diaphragms = only(tables, "mass"), only(tables, "diaphragms")
    tied_kN = floor_weights(diaphragms, stack) if diaphragms else None
    weight_kN = floor_weights(masses, stack) if masses else tied_kN
    if weight_kN is not None and not weight_kN.sum() > 0:
        stack.warnings.append(
            "No weight is taken: the floors have no mass, or some have no diaphragm."
        )
        weight_kN = None
    elif diaphragms and not masses:
        stack.warnings.append(
            f"Weights are from {diaphragms.title}, which leaves out mass that is not tied to a "
            f"diaphragm. Export {TITLES['mass']} for the whole."
        )
    cases = read_cases(tables, stack.names, stack.warnings)
    warnings = (*(w for t in found for w in t.warnings), *_mass_source(tables), *stack.warnings)
    return ReportedModel(
        program="ETABS",
        storeys=tuple(stack.names),
        height_m=None if stack.height_m is None else np.array(stack.height_m),
        weight_kN=weight_kN,
        weight_from="diaphragms" if diaphragms and not masses else "mass",
        diaphragm_weight_kN=None if tied_kN is None else float(np.nansum(tied_kN)),
        modes=_modal_cases(only(tables, "modes")),
        cases=cases,
        tables=tuple(table.summary for table in found),
        titles=TITLES,
        notes=tuple(dict.fromkeys(stack.notes)),
        warnings=tuple(dict.fromkeys(warnings)),
    )


def _tables(source: Source) -> list[ExportedTable]:
    problems: list[Problem] = []
    tables = [t for sheet in read_sheets(source) if (t := gather(problems, read_table, sheet))]
    if problems:
        raise InputError(*problems)
    if not tables:
        raise source.error(
            'there is no ETABS table here that seiscode reads. Each begins with "TABLE:" and its '
            f"title, which is one of: {'; '.join(TITLES.values())}."
        )
    return tables


def _mass_source(tables: Tables) -> Iterator[str]:
    for table in tables.get("mass_source", ()):
        for row in table.rows:
            is_default = fold(row.text.get("default", "yes")) == "yes"
            if is_default and fold(row.text.get("loads", "")) == "no":
                yield (
                    f'The mass source "{row.text["name"]}" takes no load pattern. Finishes, walls '
                    "and the share of imposed load are missing from the weight, unless they were "
                    "added as mass."
                )


def _modal_cases(table: ExportedTable | None) -> dict[str, Modes]:
    by_case: dict[str, list[Row]] = {}
    for row in table.rows if table else ():
        by_case.setdefault(row.text.get("case", "Modal"), []).append(row)
    return {name: _modes(rows) for name, rows in by_case.items()}


def _modes(rows: list[Row]) -> Modes:
    rows = sorted(rows, key=lambda row: row.number["mode"])
    sums = dict.fromkeys(DIRECTIONS, 0.0)
    for number, row in enumerate(rows, 1):
        if row.number["mode"] != number:
            raise row.error(
                f"mode {row.number['mode']:g} stands where mode {number} should. Export every "
                "mode, once."
            )
        if row.number["period"] <= 0:
            raise row.error("a period must be more than 0.")
        for d in DIRECTIONS:
            sums[d] += row.number[d]
            if row.number[d] < 0 or sums[d] > _MAX_MASS_RATIO:
                raise row.error(
                    f"U{d.upper()} must be fractions that add to at most 1. If they are in per "
                    "cent, put % in the row of units."
                )
    has_twist = all("twist" in row.number for row in rows)
    return Modes(
        np.array([row.number["period"] for row in rows]),
        {d: np.array([row.number[d] for row in rows]) for d in DIRECTIONS},
        np.array([row.number["twist"] for row in rows]) if has_twist else None,
    )
