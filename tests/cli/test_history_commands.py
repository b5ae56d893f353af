"""`history` and `pushover` as a user runs them, and the reports that they write."""

import csv
import json

import numpy as np
import openpyxl
import pytest

from seiscode.jobs.history.report.data import history_data
from seiscode.jobs.history.report.document import history_document, history_text
from seiscode.jobs.history.report.pushover import pushover_data, pushover_document, pushover_text
from seiscode.report.html import render_html
from seiscode.report.json_data import render_json
from seiscode.resources import bundled
from tests.buildings import drawn_building, storey_building
from tests.shaken import (
    CORRALITOS,
    EL_CENTRO,
    command,
    peaks,
    pushed,
    shake,
    short,
    tapered,
    with_storeys,
)

RECORDS, OFFICE = bundled("records"), bundled("examples") / "office.toml"
BEARINGS = {"floor_weight_kN": 4000, "initial_stiffness_kN_per_m": 20_000}


def test_history_prints_raw_peaks_and_writes_files_that_agree(tmp_path):
    keys, samples = tapered(3), tmp_path / "bare.txt"
    (tmp_path / "b.json").write_text(json.dumps(keys))
    ground = short(EL_CENTRO)
    np.savetxt(samples, ground.acc_m_s2)
    flags = ["--dt", 0.02, "--units", "m/s2", "--json", "--format", "xlsx,csv,json"]
    done = command(
        "history", tmp_path / "b.json", "--record", samples, *flags, "--out", tmp_path / "o"
    )
    assert done.returncode == 0, done.stderr
    data, expected = json.loads(done.stdout), peaks(shake(keys, [ground]))
    assert data == json.loads((tmp_path / "o" / "results.json").read_text())
    assert data["schema_version"] == 1
    assert data["peak_displacement_m"] == pytest.approx(expected["displacement_m"])
    assert data["peak_storey_shear_kN"] == pytest.approx(expected["storey_shear_kN"])

    with (tmp_path / "o" / "x_history.csv").open(encoding="utf-8-sig") as file:
        shears = [abs(float(row["Shear 1 (kN)"])) for row in csv.DictReader(file)]
    assert len(shears) == ground.n_samples
    assert 0.98 < max(shears) / data["peak_storey_shear_kN"][0] <= 1
    book = openpyxl.load_workbook(tmp_path / "o" / "results.xlsx", read_only=True)
    headings, base_shears, *_ = book["Methods side by side"].values
    assert headings[2:] == ("Static", "Spectrum", "History, design level", "History, as shaken")
    assert base_shears[-1] == pytest.approx(data["peak_storey_shear_kN"][0])
    assert "Histories along X" in book.sheetnames
    book.close()


def test_a_second_component_and_a_refusal():
    first, second = (RECORDS / name for name in CORRALITOS)
    done = command("history", OFFICE, "--record", first, "--second", second, "--nonlinear")
    assert "Peaks along Y" in done.stdout
    assert "Ductility" in done.stdout
    refused = command("history", OFFICE, "--record", RECORDS / EL_CENTRO, "--p-delta")
    assert refused.returncode == 2
    assert refused.stderr.startswith("--p-delta: ")


def test_pushover_command(cli):
    data = json.loads(cli("pushover", OFFICE, "--pattern", "uniform", "--json").stdout)
    assert max(data["capacity"]["base_shear_kN"]) == pytest.approx(7200)
    assert set(data["performance_points"]) == {"code", "newmark_hall"}


@pytest.mark.parametrize(
    ("keys", "options", "words"),
    [
        (drawn_building(2), {"pairs": True}, "worse design eccentricity"),
        (tapered(2, isolation=BEARINGS), {"nonlinear": True}, "Hysteresis of the bearings"),
        (
            with_storeys(storey_building([1000.0], [4000.0], 4.0), strength_x_kN=15.0),
            {"nonlinear": True, "p_delta": True},
            "collapses under P-delta",
        ),
    ],
)
def test_every_kind_of_history_is_reported(keys, options, words):
    result = shake(keys | {"name": "<b>Block</b>"}, list(map(short, CORRALITOS)), **options)
    page = render_html(history_document(result))
    assert words in page
    assert "Methods side by side" in page
    assert "<b>Block" not in page
    assert "Methods side by side" in history_text(result)
    assert json.loads(render_json(history_data(result)))["outcome"] == result.outcome


def test_a_pushover_with_one_point_and_one_missing_is_reported():
    result = pushed(tapered(3), pga_g=3, p_delta=True)
    assert pushover_data(result)["performance_points"]["newmark_hall"] is None
    assert "No point" in pushover_text(result)
    page = render_html(pushover_document(result))
    assert "There is no performance point" in page
    assert "Ductility demand" in page
