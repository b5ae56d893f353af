"""The shape of its JSON, for OpenAPI."""

from pydantic import Field

from seiscode.jobs.reply import Open, Reply


class Function(Open):
    name: str
    includes: str = Field(description="The factors that the values hold.")
    damping: float
    period_s: list[float]
    value_g: list[float]


class ExportResults(Reply):
    functions: list[Function]
    files: list[str] = Field(description="What the zip holds.")
    warnings: list[str]
