"""One building under several codes."""

from pydantic import Field

from seiscode.building.fields import Part, Text
from seiscode.jobs.compare.report.data import compare_data
from seiscode.jobs.compare.report.document import compare_document
from seiscode.jobs.compare.report.files import compare_workbook
from seiscode.jobs.compare.run import MOST_CODES, run_compare
from seiscode.service.job import Given, Product
from seiscode.service.jobs.building import building_in


class CompareOptions(Part):
    code: tuple[Text, ...] = Field(
        (),
        max_length=MOST_CODES,
        title="Other editions",
        description="Of the building's own code, such as IS1893:2002.",
    )


def compare(options: CompareOptions, given: Given) -> Product:
    file = building_in(given.needed("building"), given)
    result = run_compare(file, options.code, given.all("with"))
    return Product(
        lambda: compare_data(result),
        lambda: compare_document(result),
        files={"xlsx": ("results.xlsx", lambda: compare_workbook(result))},
    )
