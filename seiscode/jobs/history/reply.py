"""The shape of its JSON, for OpenAPI."""

from seiscode.jobs.reply import Reply


class HistoryResults(Reply):
    peak_displacement_m: list[float]
    peak_storey_shear_kN: list[float]
