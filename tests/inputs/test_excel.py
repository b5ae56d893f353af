"""Workbooks as other programs write them. The markup is that of ECMA-376 part 1, section 18."""

import io
import subprocess
import tracemalloc
import zipfile

import pytest

from seiscode.errors import InputError
from seiscode.inputs.source import Source, open_source
from seiscode.inputs.tables.reader import read_sheets
from seiscode.inputs.tables.sheet import DATE, NO_STORED_VALUE, error_value
from tests.inputs.support import edited, rows_of, xlsx, zipped

pytestmark = pytest.mark.filterwarnings("error")

SHEET, STRINGS, STYLES = "xl/worksheets/sheet1.xml", "xl/sharedStrings.xml", "xl/styles.xml"
PLAIN = xlsx(lambda _, data: data.write_row("A1", ["a", 1]))
END = "</sheetData>"


def replaced(part, old, new, data=PLAIN):
    def change(xml):
        assert old in xml
        return xml.replace(old, new)

    return edited(data, part, change)


def with_rows(rows):
    return replaced(SHEET, END, rows + END)


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        ('t="inlineStr"><v>35</v><is><t>35</t></is>', "35"),
        ('t="inlineStr"><is><t>35</t></is><v>35</v>', "35"),
        ('t="inlineStr"><v>35</v>', "35"),
        ('t="str"><is><t>35</t></is>', "35"),
        (
            't="inlineStr"><is><r><rPr><family val="99"/></rPr><t>3</t></r><r><t>5</t></r></is>',
            "35",
        ),
        ('t="inlineStr"><is><t>階</t><rPh sb="0" eb="1"><t>カイ</t></rPh></is>', "階"),
        ('t="inlineStr"><is><t> a_x000A_b_x005F_x000A_ </t></is>', "a\nb_x000A_"),
        ('t="inlineStr"><is/>', None),
        ('t="b"><v>true</v>', True),
        ('t="b"><v>0</v>', False),
        ('t="d"><v>2024-01-05T00:00:00+05:30</v>', DATE),
        ('t="e"><v>#N/A</v>', error_value("#N/A")),
        ("><v>0.30000000000000004</v>", 0.1 + 0.2),
        ("><v>INF</v>", float("inf")),
        ("><f>1+1</f><v>2</v>", 2.0),
        ("><f>1+1</f>", NO_STORED_VALUE),
        ('><f t="shared" si="0"/><v/>', NO_STORED_VALUE),
        ('t="str"><f>""</f>', NO_STORED_VALUE),
        ('t="str"><f>""</f><v></v>', None),
    ],
)
def test_cells(cell, value):
    (sheet,) = read_sheets(Source("table", with_rows(f"<row><c {cell}</c></row>")))
    assert (sheet.cell(1, 0), type(sheet.cell(1, 0))) == (value, type(value))


@pytest.mark.parametrize(
    ("code", "value"),
    [
        *[(code, 0.5) for code in ("0%", "0.00 m", '0.0 "days"', "0.00E+00", "[Red]General")],
        *[(code, DATE) for code in ("d-mmm", "[h]:mm", "mm:ss.000", "[$-409]YYYY", 14, 31)],
    ],
)
def test_a_date_is_told_by_its_format(code, value):
    def fill(book, data):
        data.write("A1", 0.5, book.add_format({"num_format": code}))

    assert rows_of(xlsx(fill)) == ((value,),)


def test_rows_and_cells_out_of_order_are_all_read():
    late = '<row r="3"><c r="B3"><v>4</v></c><c r="A3"><v>3</v></c></row>'
    assert rows_of(with_rows(late + '<row r="2"><c/><c><v>2</v></c></row>')) == (
        ("a", 1),
        (None, 2),
        (3, 4),
    )


def strict(data):
    with zipfile.ZipFile(io.BytesIO(data)) as old:
        parts = {name: old.read(name).decode() for name in old.namelist()}
    for kind in ("spreadsheetml", "officeDocument"):
        names = (f"schemas.openxmlformats.org/{kind}/2006", f"purl.oclc.org/ooxml/{kind}")
        parts = {name: xml.replace(*names) for name, xml in parts.items()}
    return zipped(parts)


ODD = {
    "strict OOXML": strict(PLAIN),
    "unknown style": replaced(STYLES, "<xf ", '<xf xxid="1" '),
    "unknown view": replaced("xl/workbook.xml", "<workbookView ", '<workbookView TabRatio="x" '),
    "unknown extension": replaced(SHEET, END, END + '<extLst><ext uri="{0}"/></extLst>'),
    "odd font": replaced(STRINGS, "<t>a</t>", '<r><rPr><family val="99"/></rPr><t>a</t></r>'),
    "name in other case": replaced("xl/_rels/workbook.xml.rels", "Strings.xml", "STRINGS.xml"),
    "absolute path": replaced("xl/_rels/workbook.xml.rels", '"worksheets/', '"/xl/worksheets/'),
    "hidden row": replaced(SHEET, "<row ", '<row hidden="1" '),
}


@pytest.mark.parametrize("data", ODD.values(), ids=ODD)
def test_odd_writers(data):
    assert rows_of(data) == (("a", 1),)


def test_hidden_sheets_are_marked_and_charts_are_passed_over():
    def fill(book, data):
        book.add_worksheet("Working").hide()
        chart = book.add_chart({"type": "line"})
        chart.add_series({"values": "=Data!A1:A2"})
        book.add_chartsheet().set_chart(chart)

    sheets = read_sheets(Source("table", xlsx(fill)))
    assert [(sheet.name, sheet.hidden) for sheet in sheets] == [("Data", False), ("Working", True)]


@pytest.mark.parametrize("suffix", ["xlsx", "xls", "ods"])
def test_values_hidden_under_a_merged_cell_are_not_read(suffix, tmp_path, request):
    def fill(_, data):
        data.merge_range("A1:B2", "")
        data.merge_range("D1:D2", "")
        data.write_row("A1", [1, 2, 3])
        data.write_row("A2", [5, 6, 7, 8])

    (tmp_path / "merged.xlsx").write_bytes(xlsx(fill))
    if suffix != "xlsx":
        soffice = request.getfixturevalue("libreoffice")
        profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
        command = [soffice, profile, "--headless", "--convert-to", suffix, "merged.xlsx"]
        subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    (sheet,) = read_sheets(open_source(tmp_path / f"merged.{suffix}"))
    for read, rows in (
        (sheet.cell, [[1, None, 3, None], [None, None, 7, None]]),
        (sheet.shown, [[1, 1, 3, None], [1, 1, 7, None]]),
    ):
        assert [[read(row, column) for column in range(4)] for row in range(2)] == rows


HUGE = {
    "dimension": (SHEET, "A1:B1", "A1:XFD1048576"),
    "merged range": (SHEET, END, END + '<mergeCells><mergeCell ref="C1:XFD1048576"/></mergeCells>'),
    "far blank cells": (SHEET, END, '<row><c r="XFD2" s="0"/></row>' * 5000 + END),
    "shared strings": (STRINGS, "</sst>", "<si><t>unused</t></si>" * 200_000 + "</sst>"),
    "styles": (STYLES, "</fonts>", "<font><b/></font>" * 30_000 + "</fonts>"),
}


@pytest.mark.parametrize("change", HUGE.values(), ids=HUGE)
def test_what_is_declared_but_holds_no_value_takes_little_memory(change):
    data = replaced(*change)
    rows_of(PLAIN)
    tracemalloc.start()
    try:
        assert rows_of(data) == (("a", 1),)
        assert tracemalloc.get_traced_memory()[1] < 4e6
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (with_rows('<row r="2000001"><c><v>1</v></c></row>'), "2,000,000 rows"),
        (with_rows('<row><c r="XFE2"><v>1</v></c></row>'), "16,384 columns"),
        (with_rows("<row>" + "<c/>" * 300_000 + "</row>"), "damaged"),
        (with_rows('<row><c t="s"><v>9</v></c></row>'), "damaged"),
        (with_rows('<row><c t="s"><v>-1</v></c></row>'), "damaged"),
        (with_rows('<row r="0"><c><v>1</v></c></row>'), "damaged"),
        (with_rows("<row>"), "damaged"),
        (replaced(STRINGS, "<sst ", '<!DOCTYPE d [<!ENTITY a "b">]><sst '), "damaged"),
        (replaced("xl/workbook.xml", "<sheets>", "<sheets>" + "<sheet/>" * 1000), "1,000 sheets"),
        (PLAIN[:-200], "damaged"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals(data, cause):
    with pytest.raises(InputError, match=f"^table: .*{cause}"):
        rows_of(data)


def test_a_changed_byte_is_noticed_among_strings_that_are_not_all_read():
    file = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(replaced(*HUGE["shared strings"]))) as old,
        zipfile.ZipFile(file, "w", zipfile.ZIP_STORED) as new,
    ):
        for name in old.namelist():
            new.writestr(name, old.read(name))
    with pytest.raises(InputError, match="damaged"):
        rows_of(file.getvalue().replace(b"<t>a</t>", b"<t>b</t>"))
