"""Jobs on one building: check, design, convert and template."""

from dataclasses import replace

from pydantic import Field

from seiscode.analysis.result import DesignResult
from seiscode.building.description import Building
from seiscode.building.fields import Part, Text
from seiscode.codes.registry import DEFAULT_CODE
from seiscode.errors import InputError, Problem
from seiscode.inputs.building_file import BuildingFile, read_building
from seiscode.inputs.source import Source
from seiscode.inputs.tables.reader import is_workbook
from seiscode.jobs.design.report.data import results_data
from seiscode.jobs.design.report.document import design_document
from seiscode.jobs.design.report.files import design_workbook
from seiscode.jobs.design.run import run_design
from seiscode.report.building_text import building_json, building_toml, stored_values
from seiscode.report.checks import listed_checks
from seiscode.report.document import Block
from seiscode.report.input_sheets import building_workbook, template_workbook
from seiscode.service.body import BUILDING_KEYS
from seiscode.service.job import Given, Product
from seiscode.service.jobs.records import Reading, records_in

_MOST_QUICK_STOREYS = 60
_MOST_QUICK_JOINTS = 1000
_MOST_QUICK_ROWS = 200
_NAMES_RECORDS = "a building may not name record files here. Remove these rows, and upload them."


class TemplateOptions(Part):
    code: Text = Field(DEFAULT_CODE, title="Code")


def building_in(source: Source, given: Given) -> BuildingFile:
    if is_workbook(source):
        given.heavy()
    file = read_building(source)
    refuse_named_records(file)
    if given.from_page and source.name == BUILDING_KEYS:
        # The checksum on a report is then that of the input file that the page offers.
        return replace(file, sources=(Source(source.name, building_json(file.building).encode()),))
    return file


def refuse_named_records(file: BuildingFile) -> None:
    if file.building.records:
        raise file.locate(InputError(Problem(_NAMES_RECORDS, key=("records",))))


def check(_: Part, given: Given) -> Product:
    return design(Reading(), given)


def design(options: Reading, given: Given) -> Product:
    file, sources = building_in(given.needed("building"), given), given.all("record")
    if not sources and (unused := sorted(options.model_fields_set)):
        raise InputError(Problem("this describes a record, but none is given.", key=(unused[0],)))
    if sources or not _is_light(file.building):
        given.heavy()
    result = run_design(file, records_in(sources, options, vertical=False))
    return Product(
        lambda: results_data(result),
        lambda: design_document(result),
        files={"xlsx": ("results.xlsx", lambda: design_workbook(result))},
        outline=lambda: _outline(result),
    )


def convert(_: Part, given: Given) -> Product:
    building = building_in(given.needed("building"), given).building
    return Product(
        lambda: stored_values(building),
        files={
            "json": ("building.json", lambda: building_json(building).encode()),
            "toml": ("building.toml", lambda: building_toml(building).encode()),
            "xlsx": ("building.xlsx", lambda: building_workbook(building)),
        },
    )


def template(options: TemplateOptions, _: Given) -> Product:
    return Product(dict, files={"xlsx": ("building.xlsx", lambda: template_workbook(options.code))})


def _is_light(building: Building) -> bool:
    """Whether it is checked in a fraction of a second, with no spectrum to compare."""
    lines_x = sum(1 + (row.bays or 0) for row in building.grids if row.x_m is not None)
    lines_y = sum(1 + (row.bays or 0) for row in building.grids if row.y_m is not None)
    storeys = sum(storey.repeat for storey in building.storeys)
    joints = storeys * (lines_x * lines_y + len(building.elements))
    rows = sum(len(value) for _, value in building if isinstance(value, tuple))
    if building.spectrum or building.comparison.newmark_hall_pga_g or rows > _MOST_QUICK_ROWS:
        return False
    return storeys <= _MOST_QUICK_STOREYS and joints <= _MOST_QUICK_JOINTS


def _outline(result: DesignResult) -> dict[str, tuple[Block, ...]]:
    undrawn = design_document(result, for_workbook=True)
    return {"Summary": undrawn.summary, "Checks": tuple(listed_checks(result.checks, False))}
