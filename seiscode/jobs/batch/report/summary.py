"""A batch's summary, as JSON and as the lines that the command prints."""

import json
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field

from seiscode.report.json_data import Json, versioned
from seiscode.report.notation import printable

_VERDICTS = ("pass", "fail", "incomplete")
_MOST_LISTED = 10


@dataclass
class Summary:
    kind: str
    title: str
    items: Callable[[], Iterable[Json]]
    """Reads them afresh at each call, so that they need never be all in memory."""
    notes: tuple[str, ...] = ()
    options: Json = field(default_factory=dict)
    skipped: Mapping[str, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.varied: dict[str, int] = {}
        """Each key of a sweep, and the length of its longest value."""
        self.parameters: dict[tuple[str, str, str], None] = {}
        """The symbol, title and unit of each that any building has."""
        self.first_failures: list[Json] = []
        self.has_reports = False
        tally: Counter[str] = Counter()
        for item in self.items():
            tally.update(("items", item["status"], item.get("verdict", "")))
            for key, value in item["varied"].items():
                self.varied[key] = max(self.varied.get(key, 0), len(str(value)))
            for step in item.get("parameters", ()):
                self.parameters[step["symbol"], step["title"], step["unit"]] = None
            self.has_reports |= bool(item["report"])
            if item["failure"] and len(self.first_failures) < _MOST_LISTED:
                self.first_failures.append(item)
        self.counts = {key: tally[key] for key in ("items", "done", "failed")}
        self.counts["skipped"] = len(self.skipped)
        self.verdicts = {key: tally[key] for key in _VERDICTS} if self.kind == "buildings" else {}


def summary_json(summary: Summary) -> Iterator[bytes]:
    """ASCII, with a line for each item. It holds no time or place, so equal runs are equal."""
    opening = {
        **versioned(),
        "kind": summary.kind,
        "options": summary.options,
        "notes": summary.notes,
        "counts": summary.counts,
        "verdicts": summary.verdicts,
        "skipped": [{"name": name, "reason": why} for name, why in summary.skipped.items()],
    }
    yield json.dumps(opening, indent=2).removesuffix("\n}").encode() + b',\n  "items": ['
    for index, item in enumerate(summary.items()):
        yield f"{',' * bool(index)}\n    {json.dumps(item, allow_nan=False)}".encode()
    yield b"\n  ]\n}\n"


def summary_text(summary: Summary, reused: int) -> str:
    counts = summary.counts
    head = f"{summary.kind.capitalize()}: {counts['done']:,} of {counts['items']:,} done"
    lines = [head + (f", {counts['failed']:,} failed." if counts["failed"] else ".")]
    if summary.verdicts:
        lines.append(f"Verdicts: {', '.join(f'{n:,} {v}' for v, n in summary.verdicts.items())}.")
    if reused:
        lines.append(f"Unchanged since an earlier run, and not redone: {reused:,}.")
    lines += summary.notes
    failures = [_failure_line(item) for item in summary.first_failures]
    skips = [f"{name}: {why}" for name, why in list(summary.skipped.items())[:_MOST_LISTED]]
    for word, listed in (("skipped", skips), ("failed", failures)):
        lines += [f"{word:<9}{line}".replace("\n", "\n" + " " * 9) for line in listed]
        if (more := counts[word] - len(listed)) > 0:
            lines.append(f"{word:<9}and {more:,} more, listed in the summary.")
    return printable("\n".join(lines))


def _failure_line(item: Json) -> str:
    cause: str = item["failure"]["cause"]
    named = cause.startswith((f"{item['item']}:", f"{item['item']},"))
    return cause if named else f"{item['item']}: {cause}"
