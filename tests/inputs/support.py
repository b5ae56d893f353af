"""Workbooks made for the readers' tests."""

import io
import zipfile

import xlsxwriter

from seiscode.inputs.source import Source
from seiscode.inputs.tables.reader import read_sheets


def rows_of(data):
    data = data.encode() if isinstance(data, str) else data
    return read_sheets(Source("table", data))[0].rows


def xlsx(fill):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        fill(book, book.add_worksheet("Data"))
    return file.getvalue()


def zipped(parts):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as out:
        for name, content in parts.items():
            out.writestr(name, content)
    return file.getvalue()


def edited(data, part, change):
    with zipfile.ZipFile(io.BytesIO(data)) as old:
        parts = {name: old.read(name) for name in old.namelist()}
    return zipped({**parts, part: change(parts[part].decode())})
