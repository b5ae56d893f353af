"""Rajasekaran (2009), Example 19.5: an ISMB 200 beam on three sizes of column."""

import openpyxl
import pytest
from pytest import approx

import seiscode

JOINT = {"beam_clear_depth_mm": 178.4, "column_clear_depth_mm": 275.2}


def joint(**keys):
    return seiscode.run("calc-steel-joint", **JOINT | keys).data


def moments(columns, beams):
    keys = "column_below_kNm", "column_above_kNm", "beam_kNm", "opposite_beam_kNm"
    return dict(zip(keys, (*columns, *beams), strict=True))


@pytest.mark.parametrize(("depth_mm", "printed_mm"), [(178.4, 3.96), (275.2, 5.04), (321.6, 5.55)])
def test_the_least_thickness_of_a_panel_zone(depth_mm, printed_mm):
    found = joint(column_clear_depth_mm=depth_mm)["least_thickness_mm"]
    # The book cuts its figures off after two decimals.
    assert found == approx(printed_mm + 0.005, abs=0.00501)


@pytest.mark.parametrize(
    ("keys", "statuses", "verdict"),
    [
        ({}, ["not_checked", "not_checked"], "incomplete"),
        ({"panel_thickness_mm": 5.04}, ["pass", "not_checked"], "incomplete"),
        ({"panel_thickness_mm": 5.03}, ["fail", "not_checked"], "fail"),
        ({"panel_thickness_mm": 6} | moments([70, 50], [60, 40]), ["pass", "pass"], "pass"),
        ({"panel_thickness_mm": 6} | moments([70, 49], [60, 40]), ["pass", "fail"], "fail"),
        ({"panel_thickness_mm": 6} | moments([64.32, 0], [53.6, 0]), ["pass", "pass"], "pass"),
    ],
)
def test_each_rule_passes_only_on_evidence(keys, statuses, verdict):
    found = joint(**keys)
    assert ([check["status"] for check in found["checks"]], found["verdict"]) == (statuses, verdict)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"beam_clear_depth_mm": 0.1784}, "beam_clear_depth_mm: 0.1784 is out of range"),
        (moments([90, 90], [60, None]), "opposite_beam_kNm: this is needed"),
        (moments([900, 0], ["1,200", 0]), '"1,200" is not a number'),
    ],
)
def test_refusals(keys, words):
    with pytest.raises(seiscode.InputError, match=words):
        joint(**keys)


def test_the_workbook_opens_on_what_failed_or_was_not_checked(tmp_path):
    (path,) = seiscode.run("calc-steel-joint", **JOINT, panel_thickness_mm=3).write(
        tmp_path, "xlsx"
    )
    summary = str(list(openpyxl.load_workbook(path).worksheets[0].values))
    assert "Fail: Panel zone thickness. Not checked: Columns" in summary
