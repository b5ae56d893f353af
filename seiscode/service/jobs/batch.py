"""A small batch: a few buildings, or one under every combination of some settings."""

import json
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from pydantic import Field

from seiscode.building.fields import Part, Text
from seiscode.errors import InputError, Problem
from seiscode.inputs.building_file import BuildingFile
from seiscode.inputs.source import Source
from seiscode.jobs.batch.report.rows import building_row
from seiscode.jobs.batch.report.summary import Summary, summary_json
from seiscode.jobs.batch.report.workbook import summary_workbook
from seiscode.jobs.batch.sweep import plan_sweep, vary
from seiscode.jobs.batch.task import Varied, describe_varied
from seiscode.jobs.design.run import run_design
from seiscode.report.building_text import building_json
from seiscode.report.document import Block, Bullets, Notice
from seiscode.service.job import Given, Json, Product
from seiscode.service.jobs.building import building_in
from seiscode.service.outputs import page_of
from seiscode.service.settings import MAX_CASES
from seiscode.working import Table, column


class BatchOptions(Part):
    """Every combination of the values given. With none, each building is checked as it is."""

    zones: tuple[Text, ...] = Field((), title="Zones", description="Such as III, IV, V; or all.")
    soils: tuple[Text, ...] = Field((), title="Soils", description="Such as rock, soft; or all.")
    systems: tuple[Text, ...] = Field(
        (), title="Systems", description="Such as rc_omrf, rc_smrf; or all."
    )
    vary: str = Field(
        "",
        max_length=2000,
        title="Other settings",
        description="Such as importance=1,1.5; combination=cqc,srss.",
    )


def batch(options: BatchOptions, given: Given) -> Product:
    named = {"zone": options.zones, "soil": options.soils, "system": options.systems}
    asked = [(f"--{key}s", key, ",".join(values)) for key, values in named.items() if values]
    settings = filter(str.strip, options.vary.split(";"))
    asked += [("--vary", text.partition("=")[0], text.partition("=")[2]) for text in settings]
    sources = given.all("building")
    if asked and sources[1:]:
        raise InputError(Problem("a sweep takes one building.", key=("building",)))
    notes: tuple[str, ...] = ()
    if asked:
        file = building_in(sources[0], given)
        cases, notes = _cases(file, asked)
        items = [_item(sources[0], given, file, case) for case in cases]
    else:
        items = [_item(source, given, None, ()) for source in sources]
    title = sources[0].name if asked else "Uploaded buildings"
    summary = Summary("buildings", title, {}, notes, {}, lambda: iter(items))
    return Product(
        lambda: json.loads(b"".join(summary_json(summary))),
        lambda: page_of(tuple(_blocks(items, notes))),
        files={"xlsx": ("summary.xlsx", lambda: summary_workbook(summary))},
    )


def _cases(
    file: BuildingFile, asked: list[tuple[str, str, str]]
) -> tuple[list[Varied], tuple[str, ...]]:
    # A sweep is planned from a path. This copy has been read already, and names no other file.
    with TemporaryDirectory() as folder:
        path = Path(folder) / "building.json"
        path.write_text(building_json(file.building), encoding="utf-8")
        plan = plan_sweep(path, asked)
    if len(plan.items) > MAX_CASES:
        cause = f"the sweep has {len(plan.items):,} cases; the limit here is {MAX_CASES}."
        raise InputError(Problem(f"{cause} For more, use seiscode batch.", place=asked[-1][0]))
    return [item.varied for item in plan.items], plan.notes


def _item(source: Source, given: Given, file: BuildingFile | None, varied: Varied) -> Json:
    name = f"{source.name} ({describe_varied(varied)})" if varied else source.name
    opening = {"item": name, "varied": dict(varied), "report": None}
    try:
        row = building_row(run_design(vary(file, varied) if file else building_in(source, given)))
    except InputError as error:
        return opening | {"status": "failed", "failure": {"kind": "input", "cause": str(error)}}
    return opening | {"status": "done", "failure": None} | row


def _blocks(items: list[Json], notes: tuple[str, ...]) -> Iterator[Block]:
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
