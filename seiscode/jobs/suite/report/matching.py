"""The report on records matched to a target."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from seiscode.jobs.motion.records import Motion
from seiscode.jobs.motion.report.components import history_picture, source_facts
from seiscode.jobs.suite import rule
from seiscode.jobs.suite.matching import MatchedComponent, Matching
from seiscode.jobs.suite.report import parts
from seiscode.motion.measures import arias_history_m_s
from seiscode.report.compose import section
from seiscode.report.document import (
    Block,
    Bullets,
    Checks,
    Document,
    Facts,
    Figure,
    Notice,
    Paragraph,
)
from seiscode.report.exhibits import Line, percent
from seiscode.report.figures.curves import Curve, curves
from seiscode.report.json_data import Json
from seiscode.working import Table, column

KIND = "matched"
_LIMIT_LINES = ((1, "Tolerance"), (-1, ""))
_METHOD = (
    "Each record is scaled, and tapered cosine wavelets are then added at the instants when its "
    "oscillators peak (Al Atik and Abrahamson, An improved method for nonstationary spectral "
    "matching, Earthquake Spectra 26(3), 2010). These wavelets leave almost no velocity or "
    "displacement behind. Their amplitudes are found by damped least squares."
)
_NOT_A_SUITE = (
    "Each component is matched to the whole target on its own, and lies on both sides of it. The "
    "number of records, and whether their mean covers the target, are not checked here."
)
_CHARACTER = (
    "Correlation is that of the acceleration with the original's, and 1 means unchanged. Energy "
    "shift is the widest gap between their build-ups of Arias intensity, each as a share of its "
    "total."
)


def matching_text(result: Matching) -> str:
    more = ("Tolerance", _tolerance(result)), ("Rule", rule.BORROWED_RANGE)
    table = _match_table(result)
    outcomes = [
        ("NOT MATCHED", f"No. {one.name}, {one.original.label}: {_failure(result, one)}")
        for one in result.components
        if not one.match.converged
    ]
    outcomes.append((result.verdict.upper(), _verdict(result)))
    table = replace(table, note="", columns=table.columns[:-1])
    return parts.suite_text(result, more, table, outcomes)


def matching_data(result: Matching) -> Json:
    return {
        **parts.suite_data(result, result.options),
        "rule": rule.BORROWED_RANGE,
        "tolerance": result.options.tolerance,
        "mean_tolerance": result.options.mean_tolerance,
        "matched_periods": result.matched_periods,
        "checked_periods": len(result.target.checked_s),
        "records": [_record_data(one) for one in result.components],
    }


def _record_data(one: MatchedComponent) -> Json:
    match = one.match
    return {
        "converged": match.converged,
        "largest_misfit": match.misfit.largest,
        "largest_misfit_period_s": one.match.misfit.largest_at_s,
        "mean_misfit": match.misfit.mean,
        "scale_factor": match.scale_factor,
        "rounds": match.rounds,
        "lead_s": match.lead_s,
        "correlation": match.correlation,
        "energy_shift": match.energy_shift,
        **parts.component_data(one, parts.file_stem(one, KIND) if match.converged else None),
        "scaled": parts.measures_data(one.seed),
    }


def matching_document(result: Matching, for_workbook: bool) -> Document:
    """For the workbook, every row is listed and nothing is drawn."""
    summary: list[Block] = [_match_table(result)]
    if for_workbook:
        spectra = {}
        for one in result.components:
            spectra[f"No. {one.name}, recorded"] = one.original_psa_g
            spectra[f"No. {one.name}, {_outcome(one).lower()}"] = one.final_psa_g
        rows = [(one, *state) for one in result.components for state in _states(one).items()]
        done = [(f"No. {c.name}", " ".join(c.final.processed.steps)) for c in result.components]
        sheets = parts.spectra_table(result.target, spectra, whole=True), parts.measures_sheet(rows)
        records = [section("Records", [Facts(tuple(done)), *sheets])]
    else:
        summary.insert(0, _misfit_figure(result))
        records = [parts.record_section(c, _record_blocks(result, c)) for c in result.components]
    grids = (
        f"The wavelets are fitted at {result.matched_periods} periods. The finished record is then "
        f"judged at {len(result.target.checked_s)}, and more closely at its worst places, with "
        "peaks between samples counted. Misfit is |spectrum / target − 1|."
    )
    words = map(Paragraph, (_METHOD, grids, rule.BORROWED_RANGE, _NOT_A_SUITE))
    return parts.suite_document(
        result,
        "Spectral matching report",
        _verdict(result),
        "IS 1893 sets none for count, scaling or closeness of match",
        summary,
        (section("Method and checks", [*words, Checks(result.checks)]), *records),
    )


def _tolerance(result: Matching) -> str:
    options = result.options
    return (
        f"{percent(options.tolerance)} at each of {len(result.target.checked_s)} periods, and "
        f"{percent(options.mean_tolerance)} on average"
    )


def _verdict(result: Matching) -> str:
    count = len(result.components)
    failed = sum(not one.match.converged for one in result.components)
    if not failed:
        subject = "The record matches" if count == 1 else f"All {count} records match"
        return f"{subject} the target within {_tolerance(result)}."
    subject = "The record" if count == 1 else f"{failed} of {count} records"
    verb = "is" if failed == 1 else "are"
    return f"{subject} did not converge to within {_tolerance(result)}, and {verb} not exported."


def _failure(result: Matching, one: MatchedComponent) -> str:
    misfit = one.match.misfit
    return (
        f"The match did not converge. Its misfit is {100 * misfit.largest:.2f} % at "
        f"{misfit.largest_at_s:.3g} s and {100 * misfit.mean:.2f} % on average, against "
        f"{percent(result.options.tolerance)} and {percent(result.options.mean_tolerance)}. "
        "Try a narrower range, a smoother target or another record."
    )


def _outcome(one: MatchedComponent) -> str:
    return "Matched" if one.match.converged else "Not matched"


def _states(one: MatchedComponent) -> dict[str, Motion]:
    return {"As recorded": one.original, "Scaled": one.seed, _outcome(one): one.final}


def _match_table(result: Matching) -> Table:
    found = result.components
    return Table(
        "Matches",
        (
            column("No.", (one.number for one in found)),
            column("Record", (one.original.label for one in found)),
            column("Outcome", map(_outcome, found)),
            column("Misfit, largest", (100 * one.match.misfit.largest for one in found), "%", 2),
            column("Misfit, mean", (100 * one.match.misfit.mean for one in found), "%", 2),
            column("Scaled by", (one.match.scale_factor for one in found), decimals=3),
            column("Correlation", (one.match.correlation for one in found), decimals=2),
            column("Energy shift", (100 * one.match.energy_shift for one in found), "%", 0),
        ),
        _CHARACTER,
        label_columns=2,
    )


def _misfit_figure(result: Matching) -> Figure:
    period_s, limit = result.target.checked_s, 100 * result.options.tolerance
    few = len(result.components) <= 3
    lines = []
    for one in result.components:
        above = 100 * (one.match.misfit.ratio - 1)
        named = Curve(period_s, above, f"No. {one.name}, {_outcome(one).lower()}")
        is_named = few or not one.match.converged
        lines.append(named if is_named else Curve(period_s, above, "Matched", "faint"))
    ends_s = period_s[[0, -1]]
    lines += [Curve(ends_s, [side * limit] * 2, name, "bold") for side, name in _LIMIT_LINES]
    chart = curves(lines, "Period (s)", "Above the target (%)", log_x=True)
    return Figure(chart.svg(), "The misfit of each finished record over the range.")


def _energy_figure(one: MatchedComponent) -> Figure:
    lines = []
    for label, record, start_s in (
        ("After", one.final.record, -one.match.lead_s),
        ("Before", one.seed.record, 0.0),
    ):
        arias = arias_history_m_s(record)
        lines.append(Curve(start_s + record.time_s, 100 * arias / np.max(arias), label))
    chart = curves(lines, "Time (s)", "Arias intensity (%)", height_mm=48)
    return Figure(chart.svg(), "The build-up of energy before and after.")


def _record_blocks(result: Matching, one: MatchedComponent) -> Iterator[Block]:
    exported = parts.file_stem(one, KIND) if one.match.converged else "Not exported"
    if not one.match.converged:
        yield Notice(f"{_failure(result, one)} The closest attempt is shown.", "warning")
    yield Facts((*source_facts(one.original).pairs, ("Exported as", exported)))
    yield Bullets(one.final.processed.steps)
    lines = [
        Line(_outcome(one), one.final_psa_g),
        Line("Scaled", one.match.scale_factor * one.original_psa_g),
        Line("As recorded", one.original_psa_g, "faint"),
    ]
    yield parts.spectra_figure(result.target, lines, "The spectrum before and after.")
    caption = "The three histories, before (scaled only) and after, at the original's times."
    yield replace(history_picture(one.final), caption=caption).figure
    yield _energy_figure(one)
    yield parts.measures_side_by_side(one.name, _states(one))
