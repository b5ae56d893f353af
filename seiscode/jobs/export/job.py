"""The job export."""

from dataclasses import replace

from seiscode.jobs.export.options import ExportOptions
from seiscode.jobs.export.reply import ExportResults
from seiscode.jobs.export.report import export_report
from seiscode.jobs.export.run import run_export
from seiscode.jobs.job import IN_OUT, OTHER_PROGRAMS, Form, Job, Route
from seiscode.jobs.request import BUILDING, RECORDS, FileInput, Request
from seiscode.motion.record import Record
from seiscode.report.report import Report


def _export(options: ExportOptions, request: Request) -> Report:
    building = request.building() if request.files.get("building") else None
    given = request.given("record")
    record = given[0] if given and isinstance(given[0], Record) else request.source("record")
    return export_report(run_export(options, building, record, request.source("table")))


EXPORT = Job(
    "Export spectra",
    _export,
    ExportOptions,
    (
        replace(
            BUILDING, required=False, note="A building, for its code spectra and storey forces."
        ),
        FileInput(
            "record",
            "Record",
            "A ground record, for its spectrum.",
            required=False,
            example=RECORDS.example,
        ),
        FileInput(
            "table", "Your own spectrum", "Your own periods and accelerations.", required=False
        ),
    ),
    replace(IN_OUT, formats=None),
    Route(ExportResults, ("json", "zip"), example={"pga_g": 0.36}),
    Form(OTHER_PROGRAMS, first=("pga_g", "damping", "ductility")),
    details="SAP2000 reads the files for ETABS.",
)
