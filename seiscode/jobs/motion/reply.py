"""The shape of its JSON, for OpenAPI."""

from pydantic import Field

from seiscode.jobs.reply import Open, Reply


class Component(Open):
    name: str
    dt_s: float
    n_samples: int
    pga_g: float


class RecordResults(Reply):
    components: list[Component]


class Spectrum(Open):
    damping: float
    period_s: list[float]
    psa_g: list[float]
    sd_m: list[float]
    yield_g: list[float] | None = Field(None, description="Of an inelastic spectrum.")


class SpectrumResults(Reply):
    spectra: list[Spectrum]
