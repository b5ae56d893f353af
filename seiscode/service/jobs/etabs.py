"""To and from ETABS: audit, import and export."""

import json
from functools import partial

from seiscode.errors import InputError
from seiscode.inputs.building_file import read_building
from seiscode.inputs.source import Source
from seiscode.jobs.audit.report.data import audit_data
from seiscode.jobs.audit.report.document import audit_document, audit_workbook
from seiscode.jobs.audit.run import (
    AuditOptions,
    BuildingFormat,
    Imported,
    ImportOptions,
    run_audit,
    run_import,
)
from seiscode.jobs.export.run import Exported, ExportOptions, run_export
from seiscode.jobs.export.spectra import FACTOR_TO_ENTER
from seiscode.report.document import Block, Bullets, Facts, Figure, Notice, Paragraph
from seiscode.report.publish import publish
from seiscode.service.job import Given, Json, Product, versioned
from seiscode.service.jobs.building import refuse_named_records
from seiscode.service.outputs import page_of
from seiscode.working import Table, column

_FORMATS: tuple[BuildingFormat, ...] = ("xlsx", "toml")
_STOREY_COLUMNS = (
    ("Height", "height_m", "m", 3),
    ("Weight", "weight_kN", "kN", 1),
    ("Stiffness X", "stiffness_x_kN_per_m", "kN/m", 0),
    ("Stiffness Y", "stiffness_y_kN_per_m", "kN/m", 0),
)


def audit(options: AuditOptions, given: Given) -> Product:
    result = run_audit(options, given.all("export"), _building(given))
    return Product(
        lambda: audit_data(result),
        lambda: audit_document(result),
        files={"xlsx": ("results.xlsx", lambda: audit_workbook(result))},
    )


def import_(options: AuditOptions, given: Given) -> Product:
    def imported(kind: BuildingFormat) -> Imported:
        chosen = ImportOptions(**options.model_dump(exclude_unset=True), format=kind)
        return run_import(chosen, given.all("export"), _building(given))

    def data() -> Json:
        found = imported("json")
        keys, blanks = json.loads(found.content), list(found.to_fill_in)
        return versioned(building=keys, to_fill_in=blanks, notes=list(found.notes))

    def content(kind: BuildingFormat) -> bytes:
        return imported(kind).content

    files = {str(kind): (f"building.{kind}", partial(content, kind)) for kind in _FORMATS}
    return Product(data, lambda: page_of(_imported_blocks(data())), files=files)


def export(options: ExportOptions, given: Given) -> Product:
    exported = run_export(options, _building(given), given.one("record"), given.one("table"))
    functions = [
        vars(f) | {"period_s": f.period_s.tolist(), "value_g": f.value_g.tolist()}
        for f in exported.functions
    ]
    names, warnings = list(exported.files), list(exported.warnings)
    return Product(
        lambda: versioned(functions=functions, files=names, warnings=warnings),
        lambda: page_of(_exported_blocks(exported)),
        lambda folder: publish(folder, exported.files),
    )


def _building(given: Given) -> Source | None:
    if source := given.one("building"):
        try:
            file = read_building(source)
        except InputError:
            return source  # It may hold settings alone. If it is at fault, the job will say so.
        refuse_named_records(file)
    return source


def _imported_blocks(data: Json) -> tuple[Block, ...]:
    rows = data["building"]["storeys"]
    columns = (
        column(label, (row.get(key) for row in rows), unit, decimals)
        for label, key, unit, decimals in _STOREY_COLUMNS
    )
    names = column("Storey", (row.get("name") for row in rows))
    blanks = "; ".join(data["to_fill_in"])
    return (
        *([Notice(f"Still to fill in: {blanks}.", "warning")] if blanks else []),
        Table("Storeys, bottom to top", (names, *columns)),
        *([Bullets(tuple(data["notes"]))] if data["notes"] else []),
    )


def _exported_blocks(exported: Exported) -> tuple[Block, ...]:
    from seiscode.report.figures.curves import Curve, curves

    blocks: list[Block] = [Notice(warning, "warning") for warning in exported.warnings]
    blocks.append(Paragraph(f"The zip holds {', '.join(exported.files)}."))
    if functions := exported.functions:
        lines = [Curve(f.period_s, f.value_g, f.name) for f in functions]
        blocks += (
            Notice(f"Scale factor to enter: {FACTOR_TO_ENTER}."),
            Facts(tuple((f.name, f"{f.title}. {f.includes}") for f in functions)),
            Figure(curves(lines, "Period (s)", "Acceleration (g)").svg(), "As exported."),
        )
    return tuple(blocks)
