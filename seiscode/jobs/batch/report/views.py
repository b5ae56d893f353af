"""Every view of a batch's summary."""

import json
from collections.abc import Iterator
from pathlib import Path

from seiscode.errors import InputError, Problem
from seiscode.jobs.batch.report.summary import Summary, summary_json, summary_text
from seiscode.jobs.batch.report.workbook import summary_tables, summary_workbook
from seiscode.report.document import Block, Bullets, Notice, page_of
from seiscode.report.json_data import Json
from seiscode.report.publish import publish
from seiscode.report.report import Report, Written
from seiscode.working import Table, column

_SOME_FAILED = 2


def batch_report(summary: Summary, reused: int = 0, workbook: str = "summary.xlsx") -> Report:
    def as_json() -> bytes:
        return b"".join(summary_json(summary))

    failed, count = summary.counts["failed"], summary.counts["items"]
    notice = (
        f"No result for {failed:,} of {count:,} {summary.kind}. "
        f"The causes are on the sheet Failed of {workbook}."
    )
    return Report(
        lambda: json.loads(as_json()),
        lambda: summary_text(summary, reused),
        (lambda _: page_of(_blocks(summary))) if summary.kind == "buildings" else None,
        tables=lambda: summary_tables(summary),
        files=lambda: {"summary.xlsx": lambda: summary_workbook(summary), "summary.json": as_json},
        notices=(notice,) * bool(failed),
        exit_status=_SOME_FAILED * bool(failed),
    )


def copy_batch(
    report: Report, summary: Summary, source: Path, ended_ns: int, target: Path
) -> Written:
    """Each item's report, and last the summary that links to them."""
    folders = [item["report"] for item in summary.items() if item["report"]]
    for folder in folders:
        times_ns = [path.stat().st_mtime_ns for path in (source / folder).glob("*")]
        if not times_ns or max(times_ns) > ended_ns:
            cause = "this report was changed or removed since the batch ran. Run it again."
            raise InputError(Problem(cause, str(source / folder)))
    for folder in folders if target.resolve() != source else ():
        publish(target / folder, {p.name: p.read_bytes() for p in (source / folder).iterdir()})
    return Written(tuple(publish(target, {name: make() for name, make in report.files().items()})))


def _blocks(summary: Summary) -> Iterator[Block]:
    items, notes = list(summary.items()), summary.notes

    def shear(item: Json, direction: str) -> float | None:
        return None if item["failure"] else item["directions"][direction]["static"]["base_shear_kN"]

    def failures(item: Json) -> str:
        failed = (c["title"] for c in item.get("governing", ()) if c["status"] == "fail")
        return "; ".join(dict.fromkeys(failed))

    cases = (", ".join(map(str, item["varied"].values())) or item["item"] for item in items)
    yield Table(
        "Verdicts",
        (
            column("Case", cases),
            column("Verdict", (item.get("verdict", "no result").capitalize() for item in items)),
            *(
                column(f"Static shear {d.upper()}", (shear(i, d) for i in items), "kN", 1)
                for d in "xy"
            ),
            column("Drift over limit", (item.get("drift_utilisation") for item in items), "", 2),
            column("Failed", map(failures, items)),
        ),
    )
    for item in items:
        if item["failure"]:
            yield Notice(f"No result for {item['item']}. {item['failure']['cause']}", "warning")
    if notes:
        yield Bullets(notes)
