import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from seiscode.formula import bracket, named
from seiscode.formula.cells import sum_over
from seiscode.report import notation
from seiscode.working import Check, Clause, Step, column


@pytest.mark.parametrize(
    ("value", "shown"),
    [
        (0.0, "0"),
        (-0.0, "0"),
        (0.24, "0.24"),
        (0.240003, "0.2400"),
        (-1.23456, "−1.235"),
        (9.99996, "10.00"),
        (586926.4, "586926"),
        (1.23456e-7, "1.235 × 10⁻⁷"),
        (2e12, "2 × 10¹²"),
        (math.inf, "∞"),
        (math.nan, "–"),
    ],
)
def test_number(value, shown):
    assert notation.number(value) == shown


def test_column_shares_its_decimals_and_has_no_negative_zero():
    assert notation.cells(column("", [12.3456, -1e-14, None])) == ["12.35", "0.00", "–"]
    assert notation.cells(column("", [3.21, 0.030303])) == ["3.2100", "0.0303"]


@pytest.mark.parametrize(
    ("source", "html", "text"),
    [
        ("V_B,min", "V<sub>B,min</sub>", "V_B,min"),
        ("S_a/g", "S<sub>a</sub>/g", "S_a/g"),
        ("max(phi_1, Delta)", "max(φ<sub>1</sub>, Δ)", "max(φ_1, Δ)"),
        ("h_i^2 × h^0.75", "h<sub>i</sub><sup>2</sup> × h<sup>0.75</sup>", "h_i² × h^0.75"),
        ("T^(2/3) < metal", "T<sup>2/3</sup> &lt; metal", "T^(2/3) < metal"),
    ],
)
def test_symbols(source, html, text):
    runs = notation.symbols(source)
    assert (notation.as_html(runs), notation.as_text(runs)) == (html, text)


def test_a_name_in_a_heading_is_not_a_symbol():
    shown = notation.as_html(notation.heading("V_i of Block_A <b>"))
    assert shown == "V<sub>i</sub> of Block_A &lt;b&gt;"


def test_negative_numbers_are_bracketed_once():
    step = Step("x", named("a", -2) ** 2 - bracket(named("b", -3)), title="")
    assert notation.as_text(notation.substitution(step)) == "(−2)² − (−3)"


@given(st.floats(1, 1e5), st.floats(1e-3, 10))
def test_shown_numbers_give_the_shown_result_even_when_they_nearly_cancel(b, gap):
    step = Step("d", named("a", b + gap) - named("b", b), title="")
    first, second = map(float, notation.as_text(notation.substitution(step)).split(" − "))
    assert first - second == pytest.approx(float(notation.number(step.value)), rel=5.1e-4)


def test_a_formula_that_is_not_arithmetic_is_still_shown():
    step = Step("W", sum_over(named("W_i", 1.5)), title="")
    assert notation.as_text(notation.substitution(step)) == "Σ(1.5)"


def test_a_narrow_failure_does_not_look_like_a_tie():
    check = Check("d", "", Clause("1", "", "text"), "fail", "", demand=14.0004, limit=14.0)
    assert notation.check_numbers(check) == ("14.0004", "14", "1.00003")
