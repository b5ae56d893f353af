"""The shape of its JSON, for OpenAPI."""

from typing import Literal

from seiscode.jobs.reply import Open, Reply
from seiscode.working import Verdict


class Case(Open):
    item: str
    varied: dict[str, str | float | bool]
    status: Literal["done", "failed"]
    verdict: Verdict | None = None


class BatchResults(Reply):
    """summary.json."""

    notes: list[str]
    verdicts: dict[Verdict, int]
    items: list[Case]
