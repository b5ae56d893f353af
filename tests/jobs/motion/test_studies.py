from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from seiscode.errors import InputError
from seiscode.jobs.motion import options as models
from seiscode.jobs.motion.options import RecordOptions, SpectrumOptions
from seiscode.jobs.motion.records import run_record
from seiscode.jobs.motion.spectra import run_spectrum
from seiscode.jobs.number_lists import parse_numbers
from seiscode.jobs.refusals import parse_options
from seiscode.motion.record import Record


def wave(name="0", hertz=2.0, samples=600, **more):
    return Record(name, np.cos(2 * np.pi * hertz * 0.01 * np.arange(samples)), 0.01, **more)


def test_lists_and_ranges():
    assert parse_numbers("0, 0.1:0.3:0.1;log:1:100:3 7") == [0, 0.1, 0.2, 0.3, 1, 10, 100, 7]
    assert parse_numbers("1:2:0.4") == [1, 1.4, 1.8]


@given(st.text("0123456789.,:-e log", max_size=14))
def test_any_text_gives_periods_or_a_refusal_that_names_the_option(text):
    try:
        assert min(parse_options(SpectrumOptions, {"periods_s": text}).periods_s) >= 0
    except InputError as error:
        assert [problem.key for problem in error.problems] == [("periods_s",)]


@pytest.mark.parametrize("name", ["Record", "Spectrum", "Oscillator", "NewmarkHall"])
def test_every_option_is_labelled_for_a_form(name):
    model = getattr(models, f"{name}Options")
    assert all(field.title and field.description for field in model.model_fields.values())
    assert model.model_json_schema()["properties"].keys() == model.model_fields.keys()


def test_limits_are_refused_before_any_work():
    calls = []
    records = [wave(), wave(samples=500_000, file="long.txt")]
    options = SpectrumOptions(periods_s="log:0.1:5:5000")
    with pytest.raises(InputError, match=r"long\.txt.*over the limit"):
        run_spectrum(records, options, progress=calls.append)
    with pytest.raises(InputError, match="times the work allowed"):
        run_spectrum([wave(samples=300_000)] * 20, options, progress=calls.append)
    with pytest.raises(InputError, match="sub-steps"):
        run_spectrum(
            records, SpectrumOptions(periods_s="log:0.001:0.01:100", ry=2), (), calls.append
        )
    assert not calls


def test_progress_rises_to_one():
    calls = []
    options = SpectrumOptions(periods_s="0.2,1", damping="0.02,0.05", ductility=2, rotd=True)
    run_spectrum([wave(), wave("90", 3)], options, progress=calls.append)
    assert calls == sorted(calls)
    assert calls[0] > 0 and calls[-1] == approx(1)


def test_a_suite_leaves_out_vertical_motion_and_warns_of_repeats():
    records = [wave(file="a"), wave("up", 5, file="b", vertical=True), wave(file="c")]
    result = run_spectrum(records, SpectrumOptions(periods_s=1, ductility=2, ry=2))
    assert [s.quantity for s in result.suites] == ["psa_g", "yield_g", "ductility_demand"]
    assert list(result.suites[0].members) == ["a, 0", "c, 0"]
    assert any("c, 0 is the same motion as a, 0" in warning for warning in result.warnings)


@pytest.mark.parametrize(
    ("change", "words"),
    [({"station": "B"}, "different stations"), ({"dt_s": 0.02}, "steps"), ({}, "same motion")],
)
def test_what_is_not_a_pair_is_refused(change, words):
    first = wave(station="A")
    with pytest.raises(InputError, match=words):
        run_spectrum([first, replace(first, **change)], SpectrumOptions(rotd=True))


def test_a_doubtful_pair_is_warned_of():
    options = SpectrumOptions(periods_s=1, rotd=True)
    assert not run_spectrum([wave("360"), wave("090", 3)], options).notes
    notes = " ".join(run_spectrum([wave("10"), wave("55", 3, samples=301)], options).notes)
    assert "right angles" in notes and "first 3 s" in notes


def test_a_dead_channel_is_measured_without_failing():
    (motion,) = run_record([Record("dead", np.zeros(100), 0.01)], RecordOptions()).motions
    assert motion.measures.pga_g == 0
    assert not motion.housner_intensity_m
