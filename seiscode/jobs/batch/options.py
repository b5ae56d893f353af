"""What the user may ask of a batch."""

from collections.abc import Mapping
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from seiscode.building.fields import Part
from seiscode.errors import InputError
from seiscode.jobs.motion.options import Fraction, Periods
from seiscode.jobs.options import ANY_CASE, Flag
from seiscode.jobs.record_files import RecordFormat
from seiscode.jobs.refusals import refusal
from seiscode.report.report import REPORT_FORMATS
from seiscode.report.writer import parse_formats

DEFAULT_PERIODS_S = (0.1, 0.2, 0.3, 0.5, 1.0, 2.0, 3.0)
_LONGEST_TIMEOUT_S = 1_000_000
_VARY = "Sweep any setting, such as importance=1,1.5. A semicolon separates several."


def _settings(value: object) -> object:
    """Several as a list of texts, or from Python as a dict of each key's values."""
    if isinstance(value, Mapping):
        listed = {key: [v] if isinstance(v, str | int | float) else v for key, v in value.items()}
        value = [f"{key}={','.join(map(str, values))}" for key, values in listed.items()]
    return ";".join(map(str, value)) if isinstance(value, list) else value


_Values = Annotated[tuple[str, ...], Flag(value="LIST")]
_Settings = Annotated[str, BeforeValidator(_settings), Flag(value="KEY=LIST", repeats=True)]


class SweepOptions(Part):
    """Every combination of the values given. With none, each building is checked as it is."""

    zones: _Values = Field((), title="Zones", description="Sweep these, such as III,IV,V, or all.")
    soils: _Values = Field((), title="Soils", description="Sweep these, such as rock,soft, or all.")
    systems: _Values = Field(
        (), title="Systems", description="Sweep these, such as rc_omrf,rc_smrf, or all."
    )
    vary: _Settings = Field("", max_length=2000, title="Other settings", description=_VARY)

    @property
    def sweep(self) -> list[tuple[str, str, str]]:
        """The flag, a key, and its values between commas."""
        named = {"zone": self.zones, "soil": self.soils, "system": self.systems}
        asked = [(f"--{key}s", key, ",".join(values)) for key, values in named.items() if values]
        settings = (text.partition("=") for text in self.vary.split(";") if text.strip())
        return asked + [("--vary", key, values) for key, _, values in settings]


class BatchOptions(RecordFormat, SweepOptions):
    vary: _Settings = Field("", title="Other settings", description=_VARY)
    periods_s: Periods | None = Field(
        None, title="Periods", description="Of records' spectra. Default: 0.1,0.2,0.3,0.5,1,2,3."
    )
    damping: Fraction | None = Field(
        None, title="Damping", description="Of records' spectra. Default: 0.05."
    )
    reports: bool = Field(False, title="Reports", description="Write each item's report.")
    formats: Annotated[
        str | None,
        BeforeValidator(lambda names: ",".join(parse_formats(names))),
        Flag("--format", "LIST"),
    ] = Field(None, title="Format", description="Write reports, in these of pdf,xlsx,html,json.")
    kind: Annotated[Literal["buildings", "records"] | None, ANY_CASE] = Field(
        None, title="Kind", description="buildings or records. Default: told from the files."
    )
    recursive: bool = Field(
        False, title="Recursive", description="Look in the folders inside the folder too."
    )
    workers: int | None = Field(
        None,
        ge=1,
        le=256,
        title="Workers",
        description="Local processes. Default: one for each core.",
    )
    scheduler: Annotated[str | None, Flag(value="ADDRESS")] = Field(
        None, title="Scheduler", description="Run on this Dask cluster, not on this machine."
    )
    timeout_s: float = Field(
        600.0, title="Timeout", description="Give up on an item after this time."
    )

    @property
    def report_formats(self) -> tuple[str, ...]:
        return parse_formats(self.formats) if self.formats else REPORT_FORMATS * self.reports

    @property
    def describes_records(self) -> bool:
        given = (self.dt_s, self.units, self.layout, self.periods_s, self.damping)
        return any(value is not None for value in given)

    @model_validator(mode="after")
    def _check_running(self) -> Self:
        if self.scheduler is not None and self.workers is not None:
            raise InputError("--workers counts local processes. With --scheduler, leave it out.")
        if self.scheduler == "":
            raise refusal("scheduler", "this is blank. Give an address such as tcp://HOST:8786.")
        if not 0 < self.timeout_s <= _LONGEST_TIMEOUT_S:
            bounds = f"above 0 and at most {_LONGEST_TIMEOUT_S:,}"
            raise InputError(f"--timeout is {self.timeout_s:g} s; it must be {bounds}.")
        return self
