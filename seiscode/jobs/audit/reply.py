"""The shape of its JSON, for OpenAPI."""

from pydantic import Field

from seiscode.jobs.reply import Reply


class ImportResults(Reply):
    building: dict[str, object] = Field(description="Its keys, which may be incomplete.")
    to_fill_in: list[str]
    notes: list[str]
