"""What the user may ask of an export."""

from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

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
    ] = Field(("etabs", "staad", "csv", "xlsx"), min_length=1, title="Files to write")
    pga_g: float | None = Field(None, title="PGA of a Newmark-Hall spectrum")
    percentile: float | None = Field(
        None, title="Its percentile", description="Of Newmark-Hall: 50 or 84.1. Default: 84.1."
    )
    damping: float | None = Field(
        None,
        title="Damping ratio",
        description="A fraction of critical. Not for a building. Default: 0.05.",
    )
    ductility: float | None = Field(
        None, title="Ductility", description="Gives yield strength, not elastic force."
    )
    includes: str | None = Field(
        None,
        max_length=400,
        title="What your own spectrum includes",
        description="What your table includes, for the header.",
    )
    component: Annotated[str | None, Flag(value="NAME")] = Field(
        None, title="Component", description="One component of the record, by name or number."
    )
