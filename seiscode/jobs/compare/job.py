"""The job compare."""

from dataclasses import replace
from typing import Annotated

from seiscode.building.fields import Part, Text, optional
from seiscode.inputs.buildings.workbook import MAX_BUILDING_BYTES
from seiscode.jobs.compare.report.data import compare_data
from seiscode.jobs.compare.report.document import compare_document
from seiscode.jobs.compare.report.summary import compare_summary
from seiscode.jobs.compare.report.workbook import compare_workbook
from seiscode.jobs.compare.run import MOST_CODES, run_compare
from seiscode.jobs.examples import OFFICE
from seiscode.jobs.job import IN_OUT, ON_A_BUILDING, Form, Job, Route
from seiscode.jobs.options import Flag
from seiscode.jobs.request import BUILDING, FileInput, Request
from seiscode.report.report import Report


class CompareOptions(Part):
    code: Annotated[tuple[Text, ...], Flag(value="NAME")] = optional(
        "Other editions",
        "Another edition of the building's code, such as IS1893:2002.",
        default=(),
        max_length=MOST_CODES,
    )


def _compare(options: CompareOptions, request: Request) -> Report:
    file = request.building()
    result = run_compare(file, options.code, request.sources("with", MAX_BUILDING_BYTES))
    return Report(
        lambda: compare_data(result),
        lambda: compare_summary(result),
        lambda for_workbook: compare_document(result, for_workbook=for_workbook),
        lambda: compare_workbook(result),
    )


_OTHERS = FileInput(
    "with", "Other codes", "Another code's name, site and structure.", required=False, many=True
)
COMPARE = Job(
    "Compare codes",
    _compare,
    CompareOptions,
    (BUILDING, _OTHERS),
    replace(IN_OUT, with_json=False),
    Route(example={"building": OFFICE, "code": ["IS1893:2002"]}),
    Form(ON_A_BUILDING, live=False),
)
