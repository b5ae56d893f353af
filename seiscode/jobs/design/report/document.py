"""The design report as a whole, and its first page."""

from collections.abc import Iterator
from datetime import date

from seiscode.analysis.result import DesignResult
from seiscode.codes.outcome import ModalResult
from seiscode.jobs.design.report import elements, inputs, modal, other_spectra, response
from seiscode.report import checks
from seiscode.report.check_digest import unchecked_titles, verdict_sentence
from seiscode.report.compose import blocks_of, section, unconfirmed_clauses, unconfirmed_section
from seiscode.report.document import (
    Block,
    Document,
    Facts,
    Notice,
    Paragraph,
    Section,
    VerdictBanner,
)
from seiscode.working import Clause, Table, column


def design_document(result: DesignResult, *, for_workbook: bool = False) -> Document:
    """For the workbook every mode, check and member is listed, and nothing is drawn."""
    sections = tuple(s for s in _sections(result, for_workbook) if s.blocks)
    unconfirmed = unconfirmed_clauses(sections)
    project = result.building.project
    title_block = {
        "Project": project.number,
        "Client": project.client,
        "Code": result.code_title,
        "Date": date.today().isoformat(),
        "Revision": project.revision,
    }
    return Document(
        kind="Seismic design report",
        title=result.building.name or result.provenance.files[0].name,
        title_block=Facts(
            (
                *(
                    (label, text)
                    for label, text in title_block.items()
                    if text or label == "Project"
                ),
                ("Prepared by", project.prepared_by),
                ("Checked by", project.checked_by),
            )
        ),
        summary=tuple(_summary(result, unconfirmed)),
        sections=(*sections, *([unconfirmed_section(unconfirmed)] if unconfirmed else [])),
        checksum=result.provenance.checksum,
    )


def _sections(result: DesignResult, for_workbook: bool) -> Iterator[Section]:
    drawn = not for_workbook
    yield section("Inputs and assumptions", inputs.inputs(result, drawn))
    yield section("Seismic weight", blocks_of(result.weight_working))
    yield section("Structural model", inputs.model(result, drawn))
    yield section("Equivalent static method", response.static_method(result))
    yield section("Response spectrum method", modal.spectrum_method(result, for_workbook))
    yield section("Design actions and drift", response.design_response(result, drawn))
    yield section("Frames, walls and members", elements.element_blocks(result, for_workbook))
    for topic in result.findings.topics:
        yield section(topic.title, blocks_of(topic.items))
    yield section("Checks", _checks(result, for_workbook))
    if result.comparison:
        yield section("Ground records", other_spectra.records(result.comparison, drawn))
        yield section(
            "Other spectra compared", other_spectra.compared(result, result.comparison, drawn)
        )


def _checks(result: DesignResult, in_full: bool) -> Iterator[Block]:
    yield from checks.listed_checks(result.checks, in_full)
    ratios = checks.storey_ratios(result.checks, result.assembly.floors.names)
    if working := [*ratios, *blocks_of(result.findings.check_working)]:
        yield section("Storey by storey", working)


def _summary(result: DesignResult, unconfirmed: list[Clause]) -> Iterator[Block]:
    floors = result.assembly.floors
    yield VerdictBanner(result.verdict, verdict_sentence(result.checks))
    size = (
        f"{len(floors)} storey{'s' * (len(floors) > 1)}, {floors.level_m[-1]:.4g} m tall; "
        f"seismic weight {result.seismic_weight_kN:.1f} kN"
    )
    yield Facts((("Building", size), *result.summary))
    yield _base_shears(result)
    yield from checks.governing_blocks(result.checks)
    if unchecked := unchecked_titles(result.checks):
        yield Notice(f"Not checked: {'; '.join(unchecked)}.", "warning")
    yield from checks.first_warnings(result.warnings)
    if doubtful := sum(clause.evidence == "memory" for clause in unconfirmed):
        yield Paragraph(
            f"{doubtful} of the provisions applied could not be confirmed from any source. They "
            "are marked ‡ and listed under Provisions to confirm."
        )


def _base_shears(result: DesignResult) -> Table:
    loads = [found.static.load for found in result.directions.values()]
    modals = [found.modal for found in result.directions.values()]
    columns = [
        column("Direction", (d.upper() for d in result.directions)),
        column("Code period", (load.period_s for load in loads), "s", 3),
        column(result.findings.terms.coefficient, (load.ah for load in loads), "", 4),
        column("Static base shear", (load.base_shear_kN for load in loads), "kN", 1),
    ]
    if any(modals):
        period, unscaled, factor, design = zip(*map(_modal_figures, modals), strict=True)
        columns += [
            column("First period", period, "s", 3),
            column("Modal base shear", unscaled, "kN", 1),
            column("Scale factor", factor, "", 3),
            column("Design base shear", design, "kN", 1),
        ]
    return Table("Base shear", tuple(columns))


def _modal_figures(found: ModalResult | None) -> tuple[float | None, ...]:
    if found is None:
        return (None,) * 4
    return (
        found.period_s[found.fundamental_mode],
        found.unscaled_base_shear_kN,
        found.scaling.force,
        found.scaled.storey_shear_kN[0],
    )
