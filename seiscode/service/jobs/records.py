"""Jobs on uploaded ground records."""

from collections.abc import Callable, Iterable
from typing import Any, TypeVar

from pydantic import Field, create_model

from seiscode.building.fields import Part, Text
from seiscode.errors import InputError, Problem
from seiscode.inputs.records.reader import pick_component, read_records
from seiscode.inputs.source import Source
from seiscode.jobs.motion.report.files import Report, write_motion
from seiscode.motion.record import Record
from seiscode.service.job import Given, Product

Options = TypeVar("Options", bound=Part)


class Reading(Part):
    """How to read the records."""

    dt_s: float | None = Field(
        None, title="Time step", description="Only if the record does not state it."
    )
    units: Text | None = Field(
        None,
        title="Units",
        description="Only if the record does not state them.",
        json_schema_extra={"suggestions": ["g", "m/s2", "cm/s2"]},
    )
    component: tuple[Text, ...] = Field(
        (), max_length=12, title="Component", description="By name or number. Blank takes each."
    )
    layout: Text | None = Field(
        None,
        title="Layout",
        description="Several values on a line are columns, or wrapped (one series).",
        json_schema_extra={"suggestions": ["columns", "wrapped"]},
    )


def with_reading(model: type[Part]) -> type[Part]:
    return create_model(f"{model.__name__}AndReading", __base__=(model, Reading))


def only(model: type[Options], options: Part) -> Options:
    """The job's own options, without those for reading."""
    given = options.model_fields_set & model.model_fields.keys()
    return model.model_validate({name: getattr(options, name) for name in given})


def records_in(sources: Iterable[Source], how: Reading, *, vertical: bool = True) -> list[Record]:
    """The components named, or else all; without `vertical`, all but those."""
    records: list[Record] = []
    for source in sources:
        held = read_records(source, how.dt_s, how.units, layout=how.layout)
        named = dict.fromkeys(pick_component(held, name) for name in how.component)
        taken = list(named) or [record for record in held if vertical or not record.vertical]
        if not taken:
            cause = "it holds only vertical motion. To use it all the same, name the component."
            raise InputError(Problem(cause, source.name))
        records += taken
    return records


def reported(report: Report) -> Product:
    def workbook() -> bytes:
        from seiscode.report.sheets import render_xlsx

        return render_xlsx(report.document(True))

    return Product(
        report.data,
        lambda: report.document(False),
        lambda folder: write_motion(report, folder),
        {"xlsx": ("results.xlsx", workbook)},
    )


def on_records(
    model: type[Part], study: Callable[..., Any], report: Callable[[Any], Report]
) -> Callable[[Any, Given], Product]:
    """For a job whose options are `with_reading(model)` and whose upload is "record"."""

    def run(options: Any, given: Given) -> Product:
        records = records_in(given.all("record"), options)
        return reported(report(study(records, only(model, options))))

    return run
