"""DataFrames in place of tables and files. The expected values are those put into the frames."""

import io
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import seiscode
from seiscode.errors import InputError
from seiscode.inputs.building_file import parse_building
from seiscode.inputs.records.reader import read_records
from seiscode.inputs.source import Source
from seiscode.inputs.spectrum_table import read_spectrum_table
from seiscode.inputs.tables.frames import FRAME_SIGNATURE, frame_source, is_frame
from seiscode.inputs.tables.reader import read_sheets

KEYS = {
    "site": {"zone": "IV", "soil": "medium"},
    "structure": {"system": "rc_smrf", "importance": 1.2, "period_formula": "rc_frame"},
}
# As text, 3.125 could be three thousand.
HEIGHTS, WEIGHTS = [4.2, 3.125, 3.0], [1200.0, 1100.125, 800.0]
NAMED = pd.DataFrame({"Storey": [1, 2, 3], "Height (m)": HEIGHTS, "Weight (kN)": WEIGHTS})
KEYED = pd.DataFrame({"height_m": HEIGHTS, "weight_kN": WEIGHTS})
TIMES = np.arange(400) / 100
SAMPLES = 3 * np.sin(7 * TIMES)
RECORD = pd.DataFrame({"Time (s)": TIMES, "Acceleration (m/s2)": SAMPLES})


def read(storeys, **keys):
    return parse_building({**KEYS, "storeys": storeys, **keys})


def headed(*labels):
    return NAMED.set_axis(pd.MultiIndex.from_tuples(labels), axis=1)


def with_total(frame):
    frame = frame.copy()
    frame.loc["Total"] = frame.sum()
    return frame


SAME_STOREYS = {
    "headers": NAMED,
    "keys": KEYED,
    "roof first": NAMED[::-1],
    "named index": NAMED.set_index("Storey")[::-1],
    "two indexes": NAMED.assign(Block="A").set_index(["Block", "Storey"])[::-1],
    "text index": KEYED.set_axis(["Ground", "First", "Roof"])[::-1],
    "text index beside names": NAMED[::-1].set_axis(["a", "b", "c"]),
    "filtered": KEYED.set_axis([0, 4, 9]),
    "float32": NAMED.astype("float32"),
    "nullable": NAMED.convert_dtypes().assign(Repeat=pd.array([1, pd.NA, 1], "Int64")),
    "blanks": NAMED.assign(Repeat=pd.Series([None, np.nan, pd.NA], dtype=object)),
    "categories": NAMED.astype("category"),
    "decimals": KEYED.map(lambda number: Decimal(str(number))),
    "units on a second line": headed(("Storey", ""), ("Height", "m"), ("Weight", "kN")),
    "grouped columns": headed(("A", "Storey"), ("A", "Height (m)"), ("B", "Weight (kN)")),
    "total": with_total(KEYED),
    "total of the storeys' numbers": with_total(NAMED),
    "saved with its index": pd.read_csv(io.StringIO(NAMED[::-1].to_csv())),
    "under a title": pd.DataFrame([["Block A", None, None], list(NAMED), *NAMED.to_numpy()]),
    "elevations": pd.DataFrame({"Level (mm)": [10325, 7325, 4200], "W (kN)": WEIGHTS[::-1]}),
}


@pytest.mark.parametrize("frame", SAME_STOREYS.values(), ids=SAME_STOREYS)
def test_a_storey_table_may_be_a_frame(frame):
    storeys = read(frame).building.storeys
    assert [storey.height_m for storey in storeys] == HEIGHTS
    assert [storey.weight_kN for storey in storeys] == WEIGHTS


def test_an_index_of_text_names_the_storeys_and_a_count_does_not():
    names = ["Lobby", "Office", "Plant"]
    assert [storey.name for storey in read(KEYED.set_axis(names)).building.storeys] == names
    assert [storey.name for storey in read(KEYED).building.storeys] == ["", "", ""]


def test_notes_name_rows_and_columns_as_the_frame_does():
    frame = with_total(NAMED.rename(columns={"Weight (kN)": "Mass (t)"}).assign(Cost=1))
    assert read(frame).notes[:3] == (
        'storeys: column "Cost" was ignored.',
        'storeys, column "Mass (t)": mass was converted from t to kN, with g = 9.80665 m/s².',
        'storeys, row "Total": this row is a total, and was skipped.',
    )


@pytest.mark.parametrize(
    ("frame", "message"),
    [
        (KEYED.assign(height_m=[4, np.nan, 3]), 'row 1, column "height_m": height is missing'),
        (KEYED.assign(height_m=[4, 3, -3]).set_axis([5, 6, 8]), "row 8, column .*more than 0"),
        (KEYED.assign(height_m=[4, np.inf, 3]), "row 1, .* not a number"),
        (KEYED.assign(height_m=True), "row 0, .* true, which is not a number"),
        (KEYED.assign(height_m=pd.Timestamp(0)), "row 0, .* a Timestamp"),
        (KEYED.assign(height_m=[4, [3], 3]), "row 1, .* a list"),
        (KEYED[::-1], "nothing shows whether the first row is the roof"),
        (with_total(KEYED[::-1]), "nothing shows whether the first row is the roof"),
        (pd.concat([KEYED, 2 * KEYED.weight_kN], axis=1), "both give the weight"),
        (NAMED.assign(**{"Weight (kN).1": 5}), "both give the weight"),
        (KEYED.rename(columns={"weight_kN": "Weight"}), '"Weight" has no unit'),
        (pd.DataFrame(KEYED.to_numpy()), "no table of storeys"),
        (pd.DataFrame(), "at least one row"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_faults_are_placed(frame, message):
    with pytest.raises(InputError, match=f"^storeys.*{message}"):
        read(frame)


def test_numpy_values_among_the_keys():
    structure = KEYS["structure"] | {"importance": np.float32(1.2)}
    rows = np.array([{"height_m": np.int64(3), "weight_kN": np.array(900.5)}])
    building = read(rows, structure=structure, format_version=np.int8(1)).building
    (storey,) = building.storeys
    assert (building.structure.importance, storey.height_m, storey.weight_kN) == (1.2, 3, 900.5)
    for value, cause in ((np.ones(2), "a list"), (np.nan, "not a number"), (pd.NA, "<NA>")):
        with pytest.raises(InputError, match=f"importance.* {cause}|{cause}.*must be"):
            read(KEYED, structure=KEYS["structure"] | {"importance": value})


def test_results_and_checksum_are_those_of_the_same_rows():
    def check(storeys):
        return seiscode.check_building({**KEYS, "storeys": storeys})

    assert check(KEYED) == check(KEYED.to_dict("records"))
    assert check(KEYED)["input_sha256"] != check(KEYED + 1e-9)["input_sha256"]


def test_any_table_of_a_building_may_be_a_frame():
    frame = pd.DataFrame({"Period (s)": [0, 1.125, 4], "Sa (g)": [0.4, 1.25, 0.1]})
    points, _ = read_spectrum_table(frame_source(frame, "table"))
    assert [[point.period_s, point.sa_g] for point in points] == frame.to_numpy().tolist()
    assert read(KEYED, spectrum=frame).building.spectrum == points


@given(st.lists(st.floats(allow_nan=False), min_size=1))
def test_numbers_are_exact(numbers):
    (sheet,) = read_sheets(frame_source(pd.DataFrame({"x": numbers}), "table"))
    assert [row[0] for row in sheet.rows] == ["x", *numbers]


@pytest.mark.parametrize(
    "frame",
    [
        RECORD,
        RECORD.set_index("Time (s)"),
        pd.DataFrame(RECORD.to_numpy()),
        pd.Series(SAMPLES, TIMES),
    ],
)
def test_a_record_may_be_a_frame(frame):
    (record,) = read_records(frame_source(frame, "record"), units="m/s2")
    assert record.dt_s == pytest.approx(0.01, rel=1e-12)
    assert np.array_equal(record.acc_m_s2, SAMPLES)


def test_a_gap_in_a_record_is_not_closed_up():
    gapped = pd.Series(SAMPLES, name="NS").mask(TIMES == 0.5)
    with pytest.raises(InputError, match='record, row 50, column "NS": a sample is missing'):
        read_records(frame_source(gapped, "record"), 0.01, "g")


def test_a_row_of_data_taken_for_the_header_is_refused():
    frame = pd.read_csv(io.StringIO(RECORD.to_csv(header=False, index=False)))
    with pytest.raises(InputError, match="record: the column names are numbers"):
        frame_source(frame, "record")


def test_a_file_that_only_begins_like_a_frame_is_refused():
    with pytest.raises(InputError, match="damaged"):
        read_sheets(Source("table", FRAME_SIGNATURE + b'{"rows": [[1]]}'))
    assert not is_frame({"height_m": HEIGHTS})
