"""The report on a selected and scaled suite."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from seiscode.jobs.motion.records import label_of
from seiscode.jobs.motion.report.components import history_picture, source_facts
from seiscode.jobs.suite import rule
from seiscode.jobs.suite.report import parts
from seiscode.jobs.suite.result import Component
from seiscode.jobs.suite.selection import Candidate, Selection
from seiscode.report.compose import section
from seiscode.report.document import Block, Bullets, Checks, Document, Facts, Paragraph
from seiscode.report.exhibits import Line
from seiscode.report.json_data import Json
from seiscode.units import Array
from seiscode.working import Column, Table, column

KIND = "scaled"
_MOST_RANKED_IN_TERMINAL = 20
_PAIRS = (
    "The two components of a pair share one factor. The first components (a) act along one "
    "direction and the second (b) across it. Pairs are turned to balance the two sets, and the "
    "mean of each set covers the target. ASCE 7-10 asks this only of the pairs' SRSS spectra, "
    "which would leave each direction at about 0.7 of a spectrum that is meant for one direction."
)
_METHOD = (
    "A record's best-fit factor is the geometric mean of target / spectrum over the range. Its "
    "misfit is the root mean square of ln(spectrum / target) at that factor, so 0.2 is about 20 %. "
    "Records are ranked by misfit.",
    "The best-fit factors of the suite are all multiplied by one lift, the least at which the "
    "arithmetic mean of the spectra covers the target. They are then held within the limits and "
    "rounded up to four figures.",
    "The suite starts as the best-ranked records. One is exchanged for another while that brings "
    "the lifted suite closer to the target, so a lower rank may be preferred.",
)


def selection_text(result: Selection) -> str:
    ranking = result.ranking
    shown = [c for c in ranking if c.rank <= _MOST_RANKED_IN_TERMINAL or c.scale_factor]
    table = _ranking_table(result, shown)
    if len(shown) < len(ranking):
        note = f"{len(shown)} of {len(ranking)}; the report and JSON have all."
        table = replace(table, note=note)
    rule_text = f"{rule.BORROWED} {_PAIRS * result.options.pairs}"
    verdict = result.verdict.upper(), _verdict(result)
    return parts.suite_text(result, [("Rule", rule_text)], table, [verdict])


def selection_data(result: Selection) -> Json:
    factors = [member.scale_factor for member in result.members]
    return {
        **parts.suite_data(result, result.options),
        "rule": rule.BORROWED,
        "pairs": result.options.pairs,
        "lift": result.lift,
        "mean_psa_g": result.mean_g.min(axis=0).tolist(),
        "mean_psa_before_g": result.original_mean_g.min(axis=0).tolist(),
        "ranking": [
            {
                "rank": one.rank,
                "label": one.label,
                "misfit": one.misfit,
                "best_fit_factor": one.best_fit_factor,
                "within_limits": one.within_limits,
                "scale_factor": one.scale_factor,
            }
            for one in result.ranking
        ],
        "records": [
            {
                "scale_factor": factors[one.number - 1],
                **parts.component_data(one, parts.file_stem(one, KIND)),
            }
            for one in result.components
        ],
    }


def selection_document(result: Selection, for_workbook: bool) -> Document:
    """For the workbook, every row is listed and nothing is drawn."""
    summary: list[Block] = [_suite_table(result)]
    spectra: list[Block] = [
        parts.spectra_table(result.target, _spectra(result, for_workbook), whole=for_workbook)
    ]
    if for_workbook:
        rows = [
            (one, state, motion)
            for one in result.components
            for state, motion in (("Before", one.original), ("After", one.final))
        ]
        records = [section("Records", [parts.measures_sheet(rows)])]
    else:
        summary.insert(0, _suite_figure(result, scaled=True))
        spectra.insert(0, _suite_figure(result, scaled=False))
        records = [parts.record_section(c, _record_blocks(result, c)) for c in result.components]
    words = [rule.BORROWED, *([_PAIRS] if result.options.pairs else [])]
    method = Bullets((*_METHOD, f"Here the lift is {result.lift:.4f}."))
    return parts.suite_document(
        result,
        "Record selection report",
        _verdict(result),
        "Borrowed from ASCE/SEI 7-10, as IS 1893 sets none",
        summary,
        (
            section("Rule and checks", [*map(Paragraph, words), Checks(result.checks)]),
            section("Ranking", [method, _ranking_table(result, result.ranking)]),
            section("Spectra of the suite", spectra),
            *records,
        ),
    )


def _verdict(result: Selection) -> str:
    failed = [check for check in result.checks if check.status == "fail"]
    return " ".join(check.message for check in failed or reversed(result.checks))


def _suite_table(result: Selection) -> Table:
    members = result.members
    return Table(
        "The suite",
        (
            column("No.", range(1, len(members) + 1)),
            column("Record", (label_of(*one.records) for one in members)),
            column("Event", (one.records[0].event or None for one in members)),
            _factors("Scale factor", members),
            column("Misfit", (one.misfit for one in members), decimals=3),
        ),
        "The exported files are already scaled. Their values are in g.",
        label_columns=2,
    )


def _factors(heading: str, ranked: Sequence[Candidate]) -> Column:
    """With all four figures, since a factor rounded down would no longer meet the rule."""
    factors = [one.scale_factor for one in ranked]
    smallest = min(filter(None, factors))
    return column(heading, factors, decimals=max(0, 3 - math.floor(math.log10(smallest))))


def _ranking_table(result: Selection, ranked: Sequence[Candidate]) -> Table:
    numbers = {one.rank: number for number, one in enumerate(result.members, 1)}

    def use(one: Candidate) -> str:
        if one.scale_factor:
            return f"No. {numbers[one.rank]}"
        return "" if one.within_limits else "Past limit"

    return Table(
        "Ranking",
        (
            column("Rank", (one.rank for one in ranked)),
            column("Pair" if result.options.pairs else "Record", (one.label for one in ranked)),
            column("Misfit", (one.misfit for one in ranked), decimals=3),
            column("Best fit", (one.best_fit_factor for one in ranked), decimals=3),
            column("Suite", map(use, ranked)),
            _factors("Factor", ranked),
        ),
        label_columns=2,
    )


def _means(result: Selection, scaled: bool) -> dict[str, Array]:
    names = ("Mean of a", "Mean of b") if result.options.pairs else ("Mean",)
    return dict(zip(names, result.mean_g if scaled else result.original_mean_g, strict=True))


def _spectra(result: Selection, each: bool) -> dict[str, Array]:
    spectra = {
        f"{name}, {state}": mean_g
        for state in ("before", "after")
        for name, mean_g in _means(result, state == "after").items()
    }
    for one in result.components if each else ():
        spectra[f"No. {one.name}, before"] = one.original_psa_g
        spectra[f"No. {one.name}, after"] = one.final_psa_g
    return spectra


def _suite_figure(result: Selection, scaled: bool) -> Block:
    lines = [Line(name, mean_g) for name, mean_g in _means(result, scaled).items()]
    lines += [
        Line("Each record", psa_g * ((scaled and one.scale_factor) or 1), "faint")
        for one in result.members
        for psa_g in one.psa_g
    ]
    caption = f"The suite {'after' if scaled else 'before'} scaling."
    return parts.spectra_figure(result.target, lines, caption)


def _record_blocks(result: Selection, one: Component) -> Iterator[Block]:
    factor = result.members[one.number - 1].scale_factor
    more = ("Scale factor", f"{factor:g}"), ("Exported as", parts.file_stem(one, KIND))
    yield Facts((*source_facts(one.original).pairs, *more))
    lines = [Line("After", one.final_psa_g), Line("Before", one.original_psa_g)]
    yield parts.spectra_figure(result.target, lines, "The spectrum before and after scaling.")
    caption = "The three histories before and after scaling."
    yield replace(history_picture(one.final), caption=caption).figure
    yield parts.measures_side_by_side(one.name, {"Before": one.original, "After": one.final})
