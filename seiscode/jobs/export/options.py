"""What the user may ask of an export."""

from typing import Annotated, Literal

from pydantic import BeforeValidator

from seiscode.building.fields import optional
from seiscode.jobs.options import Flag
from seiscode.jobs.record_files import RecordFormat
from seiscode.report.writer import parse_formats

_FORMATS = ("etabs", "staad", "csv", "xlsx")


def _formats(value: object) -> object:
    if isinstance(value, list | tuple) and all(isinstance(each, str) for each in value):
        return parse_formats(",".join(value), _FORMATS)
    return value


class ExportOptions(RecordFormat):
    formats: Annotated[
        tuple[Literal["etabs", "staad", "csv", "xlsx"], ...],
        BeforeValidator(_formats),
        Flag("--format", "LIST"),
    ] = optional("Files to write", default=("etabs", "staad", "csv", "xlsx"), min_length=1)
    pga_g: float | None = optional("PGA of a Newmark-Hall spectrum")
    percentile: float | None = optional(
        "Its percentile", "Of Newmark-Hall: 50 or 84.1. Default: 84.1."
    )
    damping: float | None = optional(
        "Damping ratio", "A fraction of critical. Not for a building. Default: 0.05."
    )
    ductility: float | None = optional("Ductility", "Gives yield strength, not elastic force.")
    includes: str | None = optional(
        "What your own spectrum includes",
        "What your table includes, for the header.",
        max_length=400,
    )
    component: Annotated[str | None, Flag(value="NAME")] = optional(
        "Component", "One component of the record, by name or number."
    )
