"""Rajasekaran (2009), Example 19.5: an ISMB 200 beam on three sizes of column."""

import pytest
from pytest import approx

import seiscode

JOINT = {"beam_clear_depth_mm": 178.4, "column_clear_depth_mm": 275.2}


def joint(**keys):
    return seiscode.run("calc-steel-joint", **JOINT | keys).data


def moments(columns, beams):
    return {"column_plastic_moments_kNm": columns, "beam_plastic_moments_kNm": beams}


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
        ({"panel_thickness_mm": 6} | moments(76.2, 63.5), ["pass", "pass"], "pass"),
    ],
)
def test_each_rule_passes_only_on_evidence(keys, statuses, verdict):
    found = joint(**keys)
    assert ([check["status"] for check in found["checks"]], found["verdict"]) == (statuses, verdict)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"beam_clear_depth_mm": 0.1784}, "beam_clear_depth_mm: 0.1784 is out of range"),
        ({"column_plastic_moments_kNm": [90]}, "beam_plastic_moments_kNm: this is needed"),
        (moments([90] * 3, [60]), "the limit is 2"),
    ],
)
def test_refusals(keys, words):
    with pytest.raises(seiscode.InputError, match=words):
        joint(**keys)
