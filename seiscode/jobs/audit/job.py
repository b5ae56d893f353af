"""The jobs audit and import."""

from dataclasses import replace

from seiscode.codes.registry import DEFAULT_CODE, schema_for
from seiscode.jobs.audit.building_draft import draft_building
from seiscode.jobs.audit.options import AuditOptions, CaseOptions
from seiscode.jobs.audit.reply import ImportResults
from seiscode.jobs.audit.report.data import audit_data
from seiscode.jobs.audit.report.document import audit_document
from seiscode.jobs.audit.report.draft import draft_report
from seiscode.jobs.audit.report.summary import audit_summary
from seiscode.jobs.audit.run import run_audit
from seiscode.jobs.job import BUILDING_FILE, IN_OUT, OTHER_PROGRAMS, Form, Job, Route
from seiscode.jobs.reply import Checked
from seiscode.jobs.request import BUILDING, FileInput, Request
from seiscode.report.report import Report


def _audit(options: AuditOptions, request: Request) -> Report:
    result = run_audit(options, request.sources("export"), request.source("building"))
    return Report(
        lambda: audit_data(result),
        lambda: audit_summary(result),
        lambda for_workbook: audit_document(result, for_workbook=for_workbook),
    )


def _import(options: CaseOptions, request: Request) -> Report:
    exports, settings = request.sources("export"), request.source("building")
    return draft_report(draft_building(options, exports, settings))


_FILES = (
    FileInput(
        "export",
        "ETABS tables",
        "Workbooks of one model's tables.",
        many=True,
        argument="EXPORT",
        example="etabs_export.xlsx",
    ),
    replace(
        BUILDING,
        required=False,
        argument="",
        example="",
        note="A building file with the site and system.",
    ),
)
_FORM = Form(
    OTHER_PROGRAMS,
    ("town", "zone", "soil", "importance", "system", "period_formula", "plan_x_m", "plan_y_m"),
    like=schema_for(DEFAULT_CODE),
)

AUDIT = Job(
    "ETABS audit",
    _audit,
    AuditOptions,
    _FILES,
    IN_OUT,
    Route(Checked),
    replace(_FORM, in_menu=True),
)
IMPORT = Job(
    "ETABS import",
    _import,
    AuditOptions,
    _FILES,
    BUILDING_FILE,
    Route(ImportResults, ("json", "xlsx", "toml")),
    _FORM,
    local_options=CaseOptions,
)
