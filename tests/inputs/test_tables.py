"""The table reader: text, separators, workbooks, numbers, units and limits."""

import io
import re

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from seiscode.errors import InputError
from seiscode.inputs.source import Source, open_source
from seiscode.inputs.tables import archive, sheet
from seiscode.inputs.tables.numbers import CellError, decimal_mark, parse_number, parse_quantity
from seiscode.inputs.tables.quantities import unit_factor
from seiscode.inputs.tables.reader import read_sheets
from seiscode.inputs.tables.sheet import DATE, NO_STORED_VALUE, address
from seiscode.inputs.tables.text import decode_text
from tests.inputs.support import edited, rows_of, xlsx, zipped


def ods(rows):
    return zipped({"content.xml": f'<d><table:table table:name="T">{rows}</table:table></d>'})


def ods_row(cell, rows=1, columns=1):
    return (
        f'<table:table-row table:number-rows-repeated="{rows}"><table:table-cell '
        f'table:number-columns-repeated="{columns}" {cell}/></table:table-row>'
    )


SEVEN = 'office:value-type="float" office:value="7"'


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", "\r\r\n"])
def test_text_is_the_same_however_it_was_saved(encoding, end):
    saved = f"Área – m²{end}3{end}\x1a".encode(encoding)
    assert decode_text(Source("t", saved)) == "Área – m²\n3\n"


@pytest.mark.parametrize(
    "text",
    [
        'h,w\n"3,5",10\n',
        "h;w\n3,5;10\n",
        "h\tw\n3,5\t10\n",
        "h | w\n3,5 | 10\n",
        "h   w\n3,5  10\n",
        'h, w\n"3,5", 10',
    ],
)
def test_usual_separators(text):
    assert rows_of(text) == (("h", "w"), ("3,5", "10"))


@pytest.mark.parametrize(
    ("text", "last"),
    [
        ("acc\n0,1\n-0,25\n", ("-0,25",)),
        ("h,w\n3,2576\n4,2000\n5,100\n6,1\n", ("6", "1")),
        ("h, w\n3,2576\n", ("3", "2576")),
        ("0.00,0.1\n0.02,0.3\n", ("0.02", "0.3")),
        ("Office, Delhi\nh;w\n3;1\n", ("3", "1")),
        ("sep=:\nh:w\n3:1\n", ("3", "1")),
        ("h,w,note\n3,1,a;b\n3,2,c\n", ("3", "2", "c")),
    ],
)
def test_a_comma_is_told_from_a_decimal_comma(text, last):
    assert rows_of(text)[-1] == last


def test_a_stray_byte_leaves_the_other_letters_alone():
    assert decode_text(Source("t", "Café m".encode() + b"\xb2")) == "Café m²"


def test_an_open_quotation_does_not_swallow_the_rest():
    with pytest.raises(InputError, match="row 2: a quotation mark is not closed"):
        rows_of('h,w\n3,"1\n4,2\n')


def test_workbook_cells_keep_their_addresses_and_kinds():
    def fill(book, data):
        data.write_row("C3", [1.5, " text ", True])
        data.write("C4", 45000, book.add_format({"num_format": "d-mmm"}))
        data.write("D4", 3.5, book.add_format({"num_format": '0.00 "m"'}))
        data.write_formula("E4", "=1/0", None, "#DIV/0!")
        data.merge_range("A6:A7", "both")

    (data,) = read_sheets(Source("misnamed.csv", xlsx(fill)))
    assert data.rows[2] == (None, None, 1.5, "text", True)
    assert data.rows[3][2:4] == (DATE, 3.5)
    assert "#DIV/0!" in data.cell(3, 4).cause
    assert (data.cell(6, 0), data.shown(6, 0)) == (None, "both")
    assert data.place(6, 27) == "sheet Data, AB7"


def test_every_row_is_read_whatever_the_stored_dimension_says():
    whole = xlsx(lambda _, data: data.write_column("A1", range(50)))
    wrong = edited(whole, "xl/worksheets/sheet1.xml", lambda xml: xml.replace("A1:A50", "A1:A2"))
    assert rows_of(wrong) == tuple((float(n),) for n in range(50))


def test_a_formula_with_no_stored_value_is_not_blank():
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active["A1"] = "=1+1"
    book.save(file)
    assert rows_of(file.getvalue()) == ((NO_STORED_VALUE,),)
    assert rows_of(ods(ods_row('table:formula="of:=1+1"'))) == ((NO_STORED_VALUE,),)


def test_real_exports_read_as_openpyxl_reads_them(shared):
    for path in sorted((shared / "etabs").glob("old_*.xlsx")):
        theirs = openpyxl.load_workbook(path, data_only=True).worksheets[0]
        ours = read_sheets(open_source(path))[0]
        numbers = [c for row in theirs.iter_rows() for c in row if type(c.value) in (int, float)]
        assert numbers
        assert all(ours.cell(c.row - 1, c.column - 1) == c.value for c in numbers)


def test_one_far_cell_and_empty_repeats_cost_little():
    far = rows_of(xlsx(lambda _, data: data.write("XFD1048576", 1)))
    assert address(len(far) - 1, len(far[-1]) - 1) == "XFD1048576"
    assert sum(map(len, far)) == 16384
    assert rows_of(ods(ods_row(SEVEN, 2, 2) + ods_row("", 10**9, 10**9))) == ((7, 7), (7, 7))


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (ods(ods_row(SEVEN, rows=10**9)), "2,000,000 rows"),
        (ods(ods_row(SEVEN, columns=10**9)), "16,384 columns"),
        (ods(ods_row(SEVEN, 10**6, 10**4)), "20,000,000 cells"),
        (b"1\n" * (sheet.MAX_ROWS + 1), "2,000,000 rows"),
        (ods("")[:40], "damaged"),
        (zipped({"notes.txt": "x"}), "not a workbook"),
        (zipped({"content.xml": '<!DOCTYPE d [<!ENTITY a "b">]><d/>'}), "damaged"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "damaged"),
        (b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "password"),
        (zipped({"META-INF/manifest.xml": "<manifest:encryption-data/>"}), "password"),
        (b"<html><table>", "web page"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)), "not a text file"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals(data, cause):
    with pytest.raises(InputError, match=f"^table: .*{cause}"):
        rows_of(data)


def test_unpacked_size_is_limited(monkeypatch):
    monkeypatch.setattr(archive, "MAX_UNPACKED_BYTES", 1_000_000)
    with pytest.raises(InputError, match="unpacks to more than the limit of 1 MB"):
        rows_of(ods(" " * 1_000_000))


@pytest.mark.parametrize(
    ("text", "number"),
    [
        *[(t, 125000) for t in ("1,25,000", "125 000", "125'000", "125\u202f000", "1.25E+05")],
        *[(t, 1250.5) for t in ("1,250.5", "1.250,5", "1250,5", "1 250,50", "+1250.5", "१२५०.५")],
        *[(t, 0.25) for t in ("0,250", ".25", ",25", "2,5e-1", "2.5 x 10^-1", "'0.25", "2.5D-1")],
        ("1.250", 1.25),
        ("1,250,000", 1250000),
        ("1.250.000", 1250000),
        ("1,25,00,000.5", 12500000.5),
        ("−3", -3),
    ],
)
def test_numbers(text, number):
    assert parse_number(text) == number


@pytest.mark.parametrize(
    "text",
    ["12O0", "nan", "inf", "1e999", "1,2,3", "1.2.3", "3 4", "1-5", "1_0", "10³", "3½", True],
)
def test_what_is_not_a_number(text):
    with pytest.raises(CellError, match="not a number"):
        parse_number(text)


def test_an_ambiguous_number_is_settled_by_its_neighbours_or_refused():
    assert parse_number("1,250", decimal_mark(["1,250", "980.5"])) == 1250
    assert parse_number("1,250", decimal_mark(["1,250", "1,25,000"])) == 1250
    assert parse_number("1,250", decimal_mark(["1,250", "3,5 m"])) == 1.25
    assert parse_number("1.250", decimal_mark(["3,5"])) == 1250
    for neighbours in (["980"], ["3,5", "3.5"]):
        with pytest.raises(CellError, match=re.escape("could be 1250 or 1.25")):
            parse_number("1,250", decimal_mark(neighbours))


@given(st.floats(-1e12, 1e12), st.sampled_from([".", ","]), st.integers(1, 6))
def test_grouped_numbers_read_back(number, mark, decimals):
    text = f"{number:,.{decimals}f}"
    text = text if mark == "." else text.translate(str.maketrans(",.", ".,"))
    assert parse_quantity(f"{text} kN/m", mark) == (float(f"{number:.{decimals}f}"), "kN/m")


@pytest.mark.parametrize(
    ("unit", "wanted", "factor"),
    [  # NIST Special Publication 811, appendix B.8.
        ("mm", "m", 0.001),
        ("ft", "m", 0.3048),
        ("sq.ft", "m²", 0.09290304),
        ("kgf", "kN", 0.00980665),
        ("Tonnes", "kN", 9.80665),
        ("kips", "kN", 4.448222),
        ("N/mm", "kN/m", 1),
        ("KN/mm", "kN/m", 1000),
        ("kN/sq.m", "kN/m²", 1),
        ("psf", "kN/m²", 0.04788026),
        ("N/mm^2", "MPa", 1),
        ("tonf-m", "kN·m", 9.80665),
        ("mm4", "cm⁴", 1e-4),
        ("%", "", 0.01),
    ],
)
def test_unit_factors(unit, wanted, factor):
    assert unit_factor(unit, wanted) == pytest.approx(factor, rel=2e-7)


def test_units_of_another_kind_do_not_convert():
    assert [unit_factor(unit, "kN/m") for unit in ("kN", "kN-m", "kN/m2", "furlong")] == [None] * 4
