"""What the reports on selection and on matching both show."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import asdict, replace
from pathlib import PurePath
from typing import TYPE_CHECKING

from seiscode.jobs.motion.records import Motion
from seiscode.jobs.motion.report.components import (
    MEASURES,
    final_state,
    measures_of,
    opening_data,
    signed_document,
    warning_blocks,
)
from seiscode.jobs.suite.options import TargetOptions
from seiscode.jobs.suite.result import Component, SuiteResult
from seiscode.jobs.suite.target import Target
from seiscode.report.compose import section
from seiscode.report.document import (
    Block,
    Bullets,
    Document,
    Facts,
    Figure,
    Notice,
    Paragraph,
    Section,
    VerdictBanner,
    Working,
)
from seiscode.report.exhibits import PERIOD, PSA, Line, hyphenated, numbers, percent
from seiscode.report.figures.chart import Chart
from seiscode.report.figures.curves import Curve, curves
from seiscode.report.json_data import Json, check_data, steps_data
from seiscode.report.text import facts_text, paragraphs, table_text
from seiscode.units import Array
from seiscode.working import Table, column

if TYPE_CHECKING:
    import matplotlib.figure

Pairs = Sequence[tuple[str, str]]

_MOST_WARNINGS_IN_FRONT = 2
_LONGEST_STEM = 60
_LONGEST_NAME = 44
_PRINTED_PERIODS = 13
_MARGIN = 2.0
"""A plot runs this many times beyond each end of the range."""


def file_stem(component: Component, kind: str) -> str:
    """Numbered, and of letters and digits only, so that no name can clash or leave the folder."""
    record = component.original.record
    stem, name = hyphenated(PurePath(record.file).stem), hyphenated(record.name)
    if name.casefold() in ("acc", "acceleration") or stem.endswith(name):
        name = ""
    subject = "-".join(filter(None, (stem[: _LONGEST_STEM * 2 // 3], name[: _LONGEST_STEM // 3])))
    return f"{component.number:02d}{component.letter}_{subject or 'record'}_{kind}"


def _target_facts(target: Target) -> Facts:
    shortest_s, longest_s = target.range_s
    why = "as given"
    if periods := dict.fromkeys(f"{step.value:.4g}" for step in target.range_working[:-2]):
        why = f"0.2 to 1.5 times the period of {' and '.join(sorted(periods, key=float))} s"
    return Facts(
        (
            ("Target", target.shape.name),
            ("Level", target.shape.level),
            ("Damping", percent(target.shape.damping)),
            ("Range", f"{shortest_s:.4g} to {longest_s:.4g} s, {why}"),
        )
    )


def _target_section(result: SuiteResult) -> Section:
    target = result.target
    blocks: list[Block] = []
    if steps := (*target.shape.working, *target.range_working):
        blocks.append(Working(steps))
    count = len(target.checked_s)
    blocks.append(
        Paragraph(f"Spectra are compared with the target at {count} periods in the range.")
    )
    if result.assumptions:
        blocks.append(Bullets(result.assumptions))
    return section("Target and assumptions", blocks)


def spectra_figure(target: Target, lines: Sequence[Line], caption: str) -> Figure:
    """The target and other spectra, in the range and somewhat beyond."""
    shortest_s, longest_s = target.range_s
    shown = (target.period_s >= shortest_s / _MARGIN) & (target.period_s <= longest_s * _MARGIN)
    every = [Line("Target", target.psa_g, "bold"), *lines]
    drawn = [Curve(target.period_s[shown], i.values[shown], i.label, i.weight) for i in every]
    plain = curves(drawn, PERIOD, PSA, log_x=True)

    def draw(figure: "matplotlib.figure.Figure") -> None:
        plain.draw(figure)
        figure.axes[0].axvspan(shortest_s, longest_s, color="#eef3f9", linewidth=0, zorder=0)

    return Figure(Chart(draw, 62).svg(), f"{caption} The range is shaded.")


def spectra_table(target: Target, spectra: Mapping[str, Array], *, whole: bool) -> Table:
    """For a page, only some periods of the range."""
    rows = list(range(len(target.period_s)))
    note = "The range is {:.4g} to {:.4g} s.".format(*target.range_s)
    if not whole:
        inside, last = rows[target.inside], _PRINTED_PERIODS - 1
        rows = [inside[round(i * (len(inside) - 1) / last)] for i in range(_PRINTED_PERIODS)]
        note = f"{len(rows)} periods of the range are shown; the workbook and JSON have all."
    columns = (
        numbers(heading, values[rows], "g")
        for heading, values in {"Target": target.psa_g, **spectra}.items()
    )
    return Table("Spectra", (numbers("Period", target.period_s[rows], "s"), *columns), note)


def measures_data(motion: Motion) -> Json:
    sampling = {"dt_s": motion.record.dt_s, "n_samples": motion.record.n_samples}
    return measures_of(motion) | final_state(motion.record) | sampling


_SHOWN = {
    **{key: (*words, None) for key, words in MEASURES.items() if key != "pga_time_s"},
    "final_velocity_m_s": ("Final velocity", "m/s", 4),
    "final_displacement_m": ("Final displacement", "m", 4),
}


def measures_side_by_side(name: str, states: Mapping[str, Motion]) -> Table:
    """A row for each measure and a column for each state of one record."""

    def cells(motion: Motion) -> Iterator[float | None]:
        found = measures_data(motion)
        for key, (_, _, decimals) in _SHOWN.items():
            yield round(found[key], decimals) + 0.0 if decimals else found[key]

    return Table(
        f"Intensity measures, record {name}",
        (
            column("Measure", (f"{title} ({unit})" for title, unit, _ in _SHOWN.values())),
            *(column(state, cells(motion)) for state, motion in states.items()),
        ),
    )


def measures_sheet(rows: Sequence[tuple[Component, str, Motion]]) -> Table:
    """A row for each state of each record."""
    found = [measures_data(motion) for _, _, motion in rows]
    return Table(
        "Intensity measures",
        (
            column("No.", (component.name for component, _, _ in rows)),
            column("Record", (component.original.label for component, _, _ in rows)),
            column("State", (state for _, state, _ in rows)),
            *(
                column(title, (one[key] for one in found), unit, decimals)
                for key, (title, unit, decimals) in _SHOWN.items()
            ),
        ),
        label_columns=3,
    )


def _narrow(table: Table) -> Table:
    """For the terminal: long names, in the second column, are cut in the middle."""
    first, names, *rest = table.columns
    half = _LONGEST_NAME // 2 - 1
    texts = (" ".join(str(name).split()) for name in names.values)
    cut = tuple(t if len(t) <= _LONGEST_NAME else f"{t[:half]}..{t[-half:]}" for t in texts)
    return replace(table, columns=(first, replace(names, values=cut), *rest))


def _left_out(result: SuiteResult) -> list[str]:
    unread = (note.removeprefix("Left out ") for note in result.unread)
    return [*unread, *(f"{one.label}: {one.cause}" for one in result.left_out)]


def suite_text(result: SuiteResult, rules: Pairs, table: Table, outcomes: Pairs) -> str:
    facts, left_out = (*_target_facts(result.target).pairs, *rules), _left_out(result)
    listed = f"Left out\n{facts_text(('-', line) for line in left_out)}" if left_out else ""
    return paragraphs((facts_text(facts), table_text(_narrow(table)), listed, facts_text(outcomes)))


def record_section(component: Component, blocks: Iterable[Block]) -> Section:
    return section(f"Record {component.name}: {component.original.label}", blocks)


def suite_document(
    result: SuiteResult,
    kind: str,
    verdict: str,
    rule: str,
    summary: Iterable[Block],
    sections: Iterable[Section],
) -> Document:
    notices, ahead = warning_blocks(result.warnings, _MOST_WARNINGS_IN_FRONT)
    left_out = tuple(_left_out(result))
    behind = [section("Left out", [Bullets(left_out)])] if left_out else []
    if result.unread:
        notices.append(Notice('Some files could not be read: see "Left out".', "warning"))
    title = result.target.building_name or "Records for design"
    facts = Facts((*_target_facts(result.target).pairs, ("Rule", rule)))
    first_page = VerdictBanner(result.verdict, verdict), facts, *notices, *summary
    body = *ahead, _target_section(result), *sections, *behind
    return signed_document(kind, title, first_page, body, result.provenance.checksum)


def suite_data(result: SuiteResult, options: TargetOptions) -> Json:
    target = result.target
    return {
        **opening_data(options, result.warnings),
        "input_files": [asdict(file) for file in result.provenance.files],
        "verdict": result.verdict,
        "checks": [check_data(check) for check in result.checks],
        "assumptions": list(result.assumptions),
        "unread": list(result.unread),
        "left_out": [asdict(one) for one in result.left_out],
        "range_s": list(target.range_s),
        "period_s": target.period_s.tolist(),
        "target": {
            "name": target.shape.name,
            "level": target.shape.level,
            "damping": target.shape.damping,
            "working": steps_data((*target.shape.working, *target.range_working)),
            "psa_g": target.psa_g.tolist(),
        },
    }


def component_data(component: Component, stem: str | None) -> Json:
    record = component.original.record
    return {
        "number": component.number,
        "label": component.original.label,
        "file": record.file,
        "component": record.name,
        "event": record.event,
        "station": record.station,
        "exported_as": stem,
        "steps": list(component.final.processed.steps),
        "before": {**measures_data(component.original), "psa_g": component.original_psa_g.tolist()},
        "after": {**measures_data(component.final), "psa_g": component.final_psa_g.tolist()},
    }
