"""A calculator's sheet as a document, as JSON and as text."""

from collections.abc import Iterator
from dataclasses import dataclass

from seiscode.jobs.calc.calculator import Calculator
from seiscode.jobs.calc.sheet import Sheet
from seiscode.report import notation
from seiscode.report.compose import blocks_of, section, unconfirmed_clauses, with_unconfirmed
from seiscode.report.csv_table import header
from seiscode.report.document import (
    STATUS_WORDS,
    Block,
    Bullets,
    Checks,
    Document,
    Facts,
    Figure,
    Notice,
    VerdictBanner,
)
from seiscode.report.json_data import Json, check_data, steps_data, versioned
from seiscode.report.text import aligned_rows
from seiscode.working import Step, Table, verdict_of

_MOST_VALUES_SHOWN = 120


@dataclass(frozen=True)
class Calculation:
    calculator: Calculator
    sheet: Sheet
    checksum: str
    """SHA-256 of the input."""

    @property
    def title(self) -> str:
        return self.sheet.inputs.name or self.calculator.title


def calculation_document(done: Calculation, for_workbook: bool = False) -> Document:
    sheet = done.sheet
    summary: list[Block] = [item for item in sheet.headline if isinstance(item, Table)]
    if results := tuple(_results(sheet)):
        summary.append(Facts(results))
    if unmet := [check for check in sheet.checks if check.status != "pass"]:
        words = " ".join(f"{STATUS_WORDS[c.status]}: {c.title}." for c in unmet)
        summary.append(VerdictBanner(verdict_of(unmet), words))
    if sheet.checks:
        summary.append(Checks(sheet.checks))
    summary += (Notice(warning, "warning") for warning in sheet.warnings)
    if not for_workbook:
        from seiscode.jobs.calc.report.figures import chart_of

        summary += (Figure(chart_of(each).svg(), each.caption) for each in sheet.drawings)
    given = Facts(tuple(_inputs(sheet))), Bullets(sheet.assumptions)
    topics = (section(topic.title, blocks_of(topic.items)) for topic in sheet.topics)
    sections = tuple(with_unconfirmed((section("Input and assumptions", given), *topics)))
    about = Facts(
        (("Calculation", done.calculator.title), ("Calculated by", ""), ("Checked by", ""))
    )
    return Document("Calculation sheet", done.title, about, tuple(summary), sections, done.checksum)


def calculation_data(done: Calculation) -> Json:
    sheet = done.sheet
    return {
        **versioned(),
        "calculator": done.calculator.name,
        "name": sheet.inputs.name,
        **sheet.values,
        "verdict": sheet.verdict,
        "checks": [check_data(check) for check in sheet.checks],
        "warnings": list(sheet.warnings),
        "assumptions": list(sheet.assumptions),
        "input": sheet.inputs.model_dump(mode="json", exclude_none=True),
        "input_sha256": done.checksum,
        "working": steps_data(sheet.steps),
    }


def calculation_text(done: Calculation) -> str:
    sheet, results = done.sheet, list(_results(done.sheet))
    width = max((len(label) for label, _ in results), default=0)
    parts = [
        list(dict.fromkeys([done.title, done.calculator.title])),
        *(_table_lines(item) for item in sheet.headline if isinstance(item, Table)),
        [f"{label:<{width}}  {value}" for label, value in results],
        [f"{STATUS_WORDS[c.status].upper()}  {c.title}: {c.message}" for c in sheet.checks],
        [f"Warning: {warning}" for warning in sheet.warnings],
    ]
    if unconfirmed_clauses(block for t in sheet.topics for block in blocks_of(t.items)):
        parts.append(["Some provisions are not confirmed from the text. The sheet lists them."])
    text = "\n\n".join("\n".join(lines) for lines in parts if lines)
    return notation.printable(text).replace("−", "-")


def _results(sheet: Sheet) -> Iterator[tuple[str, str]]:
    for step in sheet.headline:
        if isinstance(step, Step):
            yield step.title, f"{notation.number(step.value)} {step.unit}".strip()


def _inputs(sheet: Sheet) -> Iterator[tuple[str, str]]:
    given = sheet.inputs
    for key, value in given:
        if value is None or key in ("format_version", "name"):
            continue
        label, unit = given.label_and_unit(key)
        if isinstance(value, bool | str):
            text = value.replace("_", " ") if isinstance(value, str) else "yes" if value else "no"
        else:
            values = value if isinstance(value, tuple) else (value,)
            text = ", ".join(notation.number(v, figures=8) for v in values[:_MOST_VALUES_SHOWN])
            text += ", …" * (len(values) > _MOST_VALUES_SHOWN)
        default = "" if key in given.model_fields_set else "(the default)"
        named = (f"{notation.as_text(notation.symbols(s))} =" for s in sheet.symbols.get(key, ()))
        yield label, " ".join(filter(None, (*named, text, unit, default)))


def _table_lines(table: Table) -> list[str]:
    columns = [[header(column), *notation.cells(column)] for column in table.columns]
    return [table.title, *aligned_rows(columns, table.label_columns)]
