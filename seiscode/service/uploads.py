"""A request whose files were uploaded. None of them has a folder, or may name another file."""

from contextlib import suppress
from dataclasses import dataclass, replace
from typing import ClassVar

from seiscode.errors import InputError, Problem
from seiscode.inputs.building_file import BuildingFile, read_building
from seiscode.inputs.source import MAX_FILE_BYTES, Source
from seiscode.inputs.tables.reader import is_workbook
from seiscode.jobs.request import Given, Request
from seiscode.report.building_text import building_json
from seiscode.service.body import BUILDING_KEYS
from seiscode.service.messages import TooHeavy

_NAMES_RECORDS = "a building may not name record files here. Remove these rows, and upload them."


@dataclass
class Uploads(Request):
    is_local: ClassVar[bool] = False

    quick: bool = False
    from_page: bool = False

    def expect_slow(self) -> None:
        if self.quick:
            raise TooHeavy

    def building(self, given: Given | None = None) -> BuildingFile:
        source = given or self.files["building"][0]
        assert isinstance(source, Source)
        if is_workbook(source):
            self.expect_slow()
        file = read_building(source)
        _refuse_named_records(file)
        if self.from_page and source.name == BUILDING_KEYS:
            # The checksum on a report is then that of the input file that the page offers.
            saved = Source(source.name, building_json(file.building).encode())
            return replace(file, sources=(saved,))
        return file

    def source(self, name: str, max_bytes: int = MAX_FILE_BYTES) -> Source | None:
        source, file = super().source(name, max_bytes), None
        if source and name == "building":
            # It may hold settings alone. If it is at fault, the job will say so.
            with suppress(InputError):
                file = read_building(source)
        if file:
            _refuse_named_records(file)
        return source


def _refuse_named_records(file: BuildingFile) -> None:
    if file.building.records:
        raise file.locate(InputError(Problem(_NAMES_RECORDS, key=("records",))))
