"""Find the tables of a plain file, and the components in them."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from seiscode.errors import InputError
from seiscode.inputs.records.channel import Channel, not_acceleration, refusal
from seiscode.inputs.records.plain.components import table_channels
from seiscode.inputs.records.plain.json_tables import json_tables
from seiscode.inputs.records.plain.layout import Layout
from seiscode.inputs.records.plain.sheets import sheet_table
from seiscode.inputs.records.plain.table import SUBSTANTIAL, Table
from seiscode.inputs.records.plain.text import LONGEST_HEADER, text_table
from seiscode.inputs.source import Source
from seiscode.inputs.tables.reader import read_sheets

_PEER_TABLE = re.compile(r"PEER Ground Motion Database.*Report|^Record Sequence Number,", re.M)
_NUMBER_CELL = r'"?[-+]?[\d.]+(?:,\d+)?(?:[eE][-+]?\d+)?"?'
# Rows that mix numbers and words: a sheet saved as CSV with its notes, or with a column of text.
_MIXED_ROW = re.compile(
    rf"^[,;\t]*{_NUMBER_CELL}[,;\t].*[^\W\deEdD_]|[^\W\deEdD_].*[,;\t]{_NUMBER_CELL}[,;\t]+[-\d]"
)
_GENERIC_NAMES = ("", "acc", "accel", "acceleration", "data", "values")


def read_workbook(source: Source, layout: Layout | None) -> list[Channel]:
    sheets = read_sheets(source)
    shown = [sheet for sheet in sheets if not sheet.hidden] or sheets
    return _channels([(sheet.name, partial(sheet_table, sheet)) for sheet in shown], layout)


def read_json(text: str, layout: Layout | None) -> list[Channel]:
    return _channels([(t.title, partial(replace, t)) for t in json_tables(text)], layout)


def read_text(source: Source, lines: list[str], layout: Layout | None) -> list[Channel]:
    top = [line[:500] for line in lines[:LONGEST_HEADER]]
    if _PEER_TABLE.search("\n".join(top[:5])):
        raise not_acceleration("a PEER table of spectra and record details")
    if any(map(_MIXED_ROW.search, top)):
        (sheet,) = read_sheets(source)
        if sheet.separator != " ":
            return _channels([("", partial(sheet_table, sheet))], layout)
    return _channels([("", partial(text_table, lines, lambda row: f"line {row + 1}"))], layout)


def _channels(
    finders: Sequence[tuple[str, Callable[[], Table | None]]], layout: Layout | None
) -> list[Channel]:
    """Sheets that are not records are passed over, with a warning, if another sheet is one."""
    groups: list[tuple[str, list[Channel]]] = []
    faults: list[tuple[str, InputError]] = []
    for title, find in finders:
        try:
            table = find()
            if table and (len(finders) == 1 or table.values.size >= SUBSTANTIAL):
                groups.append((title, table_channels(table, layout)))
        except InputError as error:
            faults.append((title, error))
    if faults and not groups:
        raise faults[0][1]
    if not groups:
        raise refusal(
            "no ground record was found: this is not an agency format that seiscode reads, "
            "and it holds no columns of numbers."
        )
    skipped = tuple(f'"{title}" was left out: {error.problems[0].cause}' for title, error in faults)
    channels = []
    for title, group in groups:
        for channel in group:
            name = channel.name
            if len(groups) > 1 and title and title != name:
                name = title if name.lower() in _GENERIC_NAMES else f"{title}: {name}"
            channels.append(replace(channel, name=name, warnings=channel.warnings + skipped))
    return channels
