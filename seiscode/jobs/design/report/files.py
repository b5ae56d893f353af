"""The files of a design."""

from collections.abc import Collection
from pathlib import Path

from seiscode.analysis.result import DesignResult
from seiscode.jobs.design.report.data import results_data
from seiscode.jobs.design.report.document import design_document
from seiscode.report.output import Format, Written, write_outputs


def design_workbook(result: DesignResult) -> bytes:
    from seiscode.jobs.design.workbook.workbook import living_workbook

    return living_workbook(result, design_document(result, for_workbook=True))


def write_design(result: DesignResult, folder: Path, formats: Collection[Format]) -> Written:
    return write_outputs(
        folder,
        formats,
        document=lambda: design_document(result),
        workbook=lambda: design_workbook(result),
        data=lambda: results_data(result),
    )
