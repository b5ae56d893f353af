import io
import json
from dataclasses import replace

import numpy as np
import openpyxl
import pytest

from seiscode.errors import InputError
from seiscode.inputs.records.reader import read_records
from seiscode.inputs.source import Source
from seiscode.inputs.spectrum_table import read_spectrum_table
from seiscode.jobs.record_files import read_record_files
from seiscode.jobs.suite.matching import match_suite
from seiscode.jobs.suite.options import MatchOptions, SelectOptions
from seiscode.jobs.suite.report.views import suite_report
from seiscode.jobs.suite.selection import select_suite
from seiscode.motion.record import Record
from seiscode.report.html import render_html
from seiscode.report.writer import write_folder
from seiscode.spectra.elastic import elastic_spectrum

SITE = {"zone": "IV", "soil": "medium", "importance": 1, "period_s": 1}
FLAT = [{"period_s": 0, "sa_g": 0.3}, {"period_s": 0.4, "sa_g": 0.3}]
PERIODS_S = np.geomspace(0.2, 1.5, 211)
TARGET_G = 0.12 * np.where(PERIODS_S <= 0.55, 2.5, 1.36 / PERIODS_S)
"""IS 1893:2016, 6.4.2."""


@pytest.fixture(scope="module")
def files(shared):
    names = ("peer_nga_west2", "india", "csmip_v2")
    return read_record_files([shared / "records" / name for name in names])


@pytest.fixture(scope="module")
def manjil(files):
    return [record for record in files.records if "MANJIL" in record.file]


@pytest.fixture(scope="module")
def matched(manjil):
    return match(MatchOptions(**SITE | {"period_s": 4}), manjil)


def select(options, records, unread=()):
    return select_suite(records, options, None, unread, None)


def match(options, records):
    return match_suite(records, options, None, (), None)


def write(result, *arguments):
    return write_folder(suite_report(result), *arguments)


def record_files(result, ending=""):
    files = suite_report(result).files()
    return {name: make() for name, make in files.items() if name.endswith(ending)}


def read_back(result, ending):
    found = record_files(result, ending).items()
    return [read_records(Source(name, data))[0] for name, data in found]


def psa_g(record, period_s=PERIODS_S):
    return elastic_spectrum(record.acc_m_s2, record.dt_s, period_s).psa_g


def test_the_exported_suite_meets_the_rule(files):
    result = select(SelectOptions(**SITE), files.records, files.notes)
    for ending in ("AT2", "txt"):
        records = read_back(result, ending)
        lowest = (np.mean([psa_g(record) for record in records], axis=0) / TARGET_G).min()
        assert len(records) == 7
        assert 0.9995 < lowest < 1.01
    assert result.verdict == "pass"
    text = suite_report(result).text()
    assert "chamba.txt: the file does not state its units" in text
    assert "It is vertical" in text
    assert "IS 1893 sets no rule" in text


def test_exported_pairs_meet_the_rule_and_pair_again(files):
    options = SelectOptions(**SITE, pairs=True, count=3)
    records = read_back(select(options, files.records), "AT2")
    spectra = np.array([psa_g(record) for record in records])
    lowest = (spectra.reshape(3, 2, -1).mean(axis=0) / TARGET_G).min()
    assert 0.9995 < lowest < 1.01
    again = select(options, records)
    assert [one.scale_factor for one in again.members] == pytest.approx([1] * 3, abs=0.003)


def test_the_report_on_pairs_names_the_rule_and_both_directions(manjil):
    result = select(SelectOptions(**SITE, pairs=True), manjil)
    page = render_html(suite_report(result).document(False))
    assert "IS 1893 sets no rule" in page
    assert "ASCE/SEI 7-10" in page
    assert "Mean of b, after" in page


def test_scaling_scales_the_initial_velocity(files):
    bhuj = next(record for record in files.records if record.name == "N 78 E")
    result = select(SelectOptions(**SITE), [bhuj])
    factor, after = result.members[0].scale_factor, result.components[0].final.record
    assert bhuj.initial_velocity_m_s
    assert after.displacement_m == pytest.approx(factor * bhuj.displacement_m, abs=1e-9)
    assert any("already moving" in warning for warning in result.warnings)
    assert [check.status for check in result.checks] == ["fail", "pass"]


def test_a_cap_that_leaves_the_mean_short_fails(manjil):
    fit = select(SelectOptions(**SITE), manjil[:1]).ranking[0].best_fit_factor
    result = select(SelectOptions(**SITE, max_scale=1.01 * fit), manjil[:1])
    assert result.members[0].scale_factor <= 1.01 * fit
    assert result.checks[1].status == "fail"
    assert "Raise the cap" in result.checks[1].message
    with pytest.raises(InputError, match="needs a scale factor of"):
        select(SelectOptions(**SITE, max_scale=0.9 * fit), manjil[:1])
    with pytest.raises(InputError, match="count is 3, but only 2"):
        select(SelectOptions(**SITE, count=3), manjil)


@pytest.mark.parametrize("ending", ["AT2", "txt"])
def test_matched_files_read_back_to_the_reported_spectrum(matched, ending):
    for one, record in zip(matched.components, read_back(matched, ending), strict=True):
        assert psa_g(record, matched.target.period_s) == pytest.approx(one.final_psa_g, rel=1e-6)
        assert abs(record.displacement_m[-1]) < 1e-5
        assert not record.warnings


def test_a_matched_pair_stays_in_step(matched, manjil):
    leads_s = []
    for before, after in zip(manjil, read_back(matched, "AT2"), strict=True):
        overlap = np.correlate(after.acc_m_s2, before.acc_m_s2, "valid")
        leads_s.append(overlap.argmax() * after.dt_s)
    assert leads_s[0] == leads_s[1] == pytest.approx(matched.components[0].match.lead_s)
    assert leads_s[0] > 0


def test_a_failed_match_says_so_and_leaves_no_record(manjil, tmp_path):
    formats = ("json", "xlsx", "at2", "txt")
    write(match(MatchOptions(**SITE), manjil[:1]), tmp_path, ["at2"])
    assert list(tmp_path.glob("*_matched.AT2"))
    failed = match(MatchOptions(**SITE, tolerance=0.005), manjil[:1])
    written = write(failed, tmp_path, formats)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["results.json", "results.xlsx"]
    assert "Removed" in written.notices[0]
    data = json.loads((tmp_path / "results.json").read_text("utf-8"))
    (record,) = data["records"]
    assert (data["verdict"], record["converged"], record["exported_as"]) == ("fail", False, None)
    assert f"{100 * record['largest_misfit']:.2f} %" in suite_report(failed).text()
    assert "did not converge" in render_html(suite_report(failed).document(False))
    book = openpyxl.load_workbook(io.BytesIO((tmp_path / "results.xlsx").read_bytes()))
    assert book["Matches"]["C2"].value == "Not matched"


@pytest.mark.parametrize(
    "text",
    [
        "A\nNPTS= 5, DT= 1.0 SEC\n1 2 3 4 5",
        "velocity time series in units of cm/s",
        "dt = 0.5 s, units: cm/s2, npts = 3",
        "response spectrum scale factor x 10",
        "../../CON:<b>*?",
        "भुज\u2028\x0c\x00 é" * 40,
        "Vert, up",
    ],
)
@pytest.mark.parametrize("field", ["name", "event", "station", "file"])
def test_no_name_breaks_a_header_or_a_file_name(field, text):
    record = Record("N", np.random.default_rng(1).normal(size=400), 1 / 60, "Quake", "Here")
    options = SelectOptions(spectrum=FLAT, range_s=(0.3, 0.32))
    result = select(options, [replace(record, **{field: text})])
    for name, data in record_files(result).items():
        (back,) = read_records(Source(name, data))
        assert back.acc_m_s2 == pytest.approx(result.components[0].final.record.acc_m_s2, rel=1e-6)
        assert back.dt_s == pytest.approx(1 / 60, rel=1e-8)
        assert not back.vertical
        assert not set(name) & set('/\\:*?"<>|\n\0 ')
        assert len(name.encode()) < 240


def test_an_input_is_never_overwritten(matched, tmp_path):
    path = write(matched, tmp_path, ["at2"]).paths[0]
    with pytest.raises(InputError, match="would be overwritten"):
        write(matched, tmp_path, ["at2"], [path])


def test_too_many_records_to_match_are_refused(manjil):
    with pytest.raises(InputError, match="limit is 40"):
        match(MatchOptions(**SITE), manjil * 21)


def test_a_table_is_read_in_its_own_units():
    points, _ = read_spectrum_table(Source("t.csv", b"Period (s),Sa (m/s2)\n0,9.80665\n2,0\n"))
    assert [(point.period_s, point.sa_g) for point in points] == [(0, pytest.approx(1)), (2, 0)]


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("0,1\n1,-1", "B3: acceleration is -1"),
        ("1,1\n0.5,1", "A3: periods must rise"),
        ("0,1\n1,\n2,1", "B3: acceleration is"),
        ("0,1", "two rows"),
    ],
)
def test_a_faulty_table_names_the_cell(rows, words):
    with pytest.raises(InputError, match=words):
        read_spectrum_table(Source("t.csv", f"Period (s),Sa (g)\n{rows}\n".encode()))
