"""Excel's xlsx and xlsm, streamed row by row through openpyxl's worksheet parser.

`load_workbook` will not do. It either makes a cell for every place of a merged range or hides the
merges, gives a formula or its value but not both, and fails on strict OOXML or on one odd style.
The parser is not public, so pyproject.toml caps openpyxl's version.
"""

import posixpath
import re
from collections.abc import Iterator
from functools import partial
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from openpyxl.packaging.relationship import get_rels_path
from openpyxl.styles.numbers import is_date_format
from openpyxl.utils.cell import range_boundaries
from openpyxl.worksheet._reader import (
    FORMULA_TAG,
    INLINE_STRING,
    ROW_TAG,
    VALUE_TAG,
    WorkSheetParser,
)
from openpyxl.xml.constants import SHEET_MAIN_NS

from seiscode.inputs.source import Source
from seiscode.inputs.tables.archive import elements
from seiscode.inputs.tables.sheet import (
    DATE,
    MAX_SHEETS,
    NO_STORED_VALUE,
    Cell,
    Grid,
    Row,
    Sheet,
    Wanted,
    error_value,
)

_NS = f"{{{SHEET_MAIN_NS}}}"
_RUN, _TEXT, _FONT, _STYLE = (_NS + name for name in ("r", "t", "rPr", "xf"))
_elements = partial(elements, _NS)
# openpyxl knows no East Asian date format, and takes 0.00 m for a date.
_BUILT_IN_DATE_FORMATS = {*range(14, 23), *range(27, 37), 45, 46, 47, *range(50, 59)}
_LITERAL_IN_FORMAT = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].')
_DIGIT_IN_FORMAT = re.compile("[#?]|(?<![sS].)(?<!0)0")
_ESCAPED_CHARACTER = re.compile(r"_x((?![Dd][89A-Fa-f])[0-9A-Fa-f]{4})_")


def read_excel(source: Source, archive: ZipFile, wanted: Wanted) -> list[Sheet]:
    book = dict(_links(archive, "").values())["officeDocument"]
    if book.endswith(".bin"):
        raise source.error("this is a binary workbook (xlsb). Save it as xlsx.")
    links, listed = _links(archive, book), list(_elements(archive, book, "sheets/sheet"))
    parts, grid = dict(links.values()), Grid(source)
    if not listed:
        raise source.error("this is not a workbook: it has no sheets.")
    if len(listed) > MAX_SHEETS:
        raise grid.over_limit(MAX_SHEETS, "sheets")
    strings = _SharedStrings(_elements(archive, parts.get("sharedStrings"), "sst/si"))
    date_styles = _date_styles(archive, parts.get("styles"))
    sheets = []
    for entry in listed:
        link = next((value for key, value in entry.items() if key.endswith("}id")), "")
        kind, part = links.get(link, ("", ""))
        if kind != "worksheet" or not wanted(entry.attrib["name"]):
            continue
        parser, merges = WorkSheetParser(None, strings, data_only=True), []
        for element in _elements(archive, part, "sheetData/row", "mergeCells/mergeCell"):
            if element.tag == ROW_TAG:
                if cells := _row(element, parser, date_styles):
                    grid.add(parser.row_counter - 1, cells)
            else:
                left, top, right, bottom = range_boundaries(element.attrib["ref"])
                merges.append((top - 1, left - 1, bottom - 1, right - 1))
        hidden = entry.get("state", "visible") != "visible"
        sheets.append(grid.sheet(entry.attrib["name"], merges, hidden))
    return sheets


def _links(archive: ZipFile, part: str) -> dict[str, tuple[str, str]]:
    """The kind and path of each part that `part` refers to, by id."""
    stored = {path.lower(): path for path in archive.namelist()}
    links = {}
    for link in _elements(archive, get_rels_path(part), "Relationships/Relationship"):
        target = posixpath.join(posixpath.dirname(part), link.attrib["Target"])
        path, kind = posixpath.normpath(target).lstrip("/"), link.attrib["Type"].rpartition("/")[2]
        if kind == "worksheet" or path.lower() in stored:
            links[link.attrib["Id"]] = (kind, stored.get(path.lower(), path))
    return links


def _date_styles(archive: ZipFile, part: str | None) -> set[int]:
    is_date = dict.fromkeys(_BUILT_IN_DATE_FORMATS, True)
    formats: list[int] = []
    for element in _elements(archive, part, "numFmts/numFmt", "cellXfs/xf"):
        number = int(element.get("numFmtId", 0))
        if element.tag == _STYLE:
            formats.append(number)
        else:
            code = _LITERAL_IN_FORMAT.sub("", element.get("formatCode", ""))
            is_date[number] = is_date_format(code) and not _DIGIT_IN_FORMAT.search(code)
    return {style for style, number in enumerate(formats) if is_date.get(number)}


class _SharedStrings:
    """Read only as far as they are used. openpyxl's own table loads all, and slowly."""

    def __init__(self, items: Iterator[Element]) -> None:
        self._items, self._texts = items, list[str]()

    def __getitem__(self, index: int) -> str:
        while not 0 <= index < len(self._texts):
            item = next(self._items)
            runs = (item, *item.findall(_RUN))
            self._texts.append("".join([run.findtext(_TEXT, "") for run in runs]))
        return self._texts[index]


def _row(row: Element, parser: WorkSheetParser, date_styles: set[int]) -> Row:
    parser.parse_row(Element("row", {"r": row.attrib["r"]} if "r" in row.attrib else {}))
    cells: list[Cell] = []
    for element in row:
        if (cell := _cell(element, parser, date_styles)) is not None:
            cells += [None] * (parser.col_counter - len(cells))
            cells[parser.col_counter - 1] = cell
    return tuple(cells)


def _cell(element: Element, parser: WorkSheetParser, date_styles: set[int]) -> Cell:
    kind, stored = element.get("t", "n"), element.findtext(VALUE_TAG)
    if (inline := element.find(INLINE_STRING)) is not None:
        kind = "inlineStr"
        element.set("t", kind)
        for font in inline.iter(_FONT):
            font.clear()
    elif kind in ("inlineStr", "d") or (stored and stored[-1].isalpha()):
        element.set("t", "str")  # Or openpyxl drops the text, or stops at "true" or "NaN".
    parsed = parser.parse_cell(element)
    value = parsed["value"]
    if value is None:
        is_empty_text = kind == "str" and stored is not None
        return None if is_empty_text or element.find(FORMULA_TAG) is None else NO_STORED_VALUE
    if kind == "n":
        return DATE if parsed["style_id"] in date_styles else float(value)
    if kind in ("s", "str", "inlineStr"):
        return _ESCAPED_CHARACTER.sub(lambda code: chr(int(code[1], 16)), value).strip() or None
    if kind == "b":
        return value in (True, "true")
    return DATE if kind == "d" else error_value(value)
