"""One expression, three ways: its value, its printed working, and its cell in LibreOffice."""

import doctest
import math
import operator
import pickle
import random
import subprocess

import numpy as np
import openpyxl
import pytest
from openpyxl.workbook.defined_name import DefinedName

from seiscode import formula
from seiscode.codes.is1893 import edition_2002, edition_2016, provisions
from seiscode.formula import (
    PI,
    as_function,
    bracket,
    cell,
    fraction,
    greatest,
    least,
    literal,
    named,
    noted,
    quantity,
    root,
    total,
    when,
)
from seiscode.formula.cells import (
    NotAvailableError,
    any_of,
    count,
    each_at_most,
    first_given,
    lookup,
    lookup_below,
    lookup_or_blank,
    required,
    sum_over,
    unless_blank,
)
from seiscode.report.notation import evaluate
from seiscode.working import Step

pytestmark = pytest.mark.xdist_group("formula")

NUMBERS = {"in_a": 3.0, "in_b": -2.0, "in_c": 0.37, "in_d": -0.81, "in_e": 1.9}
A, B, C, D, E = (cell(name, value) for name, value in NUMBERS.items())
BLANK, WORD = cell("blank", None), cell("word", "soft")
ROWS = ((1.0, "rock", 10.0), (2.5, "soft", 20.0), (4.0, "clay", 40.0))
TABLE, BY_WORD = cell("by_number", ROWS), cell("by_word", [row[1:] for row in ROWS])
COLUMN = cell("first_column", np.array([row[0] for row in ROWS]))

ARITHMETIC = (operator.add, operator.sub, operator.mul, operator.truediv)
COMPARISONS = (operator.lt, operator.le, operator.gt, operator.ge)
FUNCTIONS = [
    getattr(formula, name) for name in ["root", "exp", "ln", "sin", "cos", "sinh", "cosh", "tanh"]
]


def tree(rng, depth):
    def branch():
        return tree(rng, depth - 1)

    if depth == 0:
        constant = quantity(rng.choice([2, -3, 0.075, 1e-05, -0.5]))
        return rng.choice([A, B, C, D, E, A, B, C, PI, fraction(2, 3), constant, constant])
    return rng.choice(
        [
            *[lambda: rng.choice(ARITHMETIC)(branch(), branch())] * 4,
            lambda: rng.choice(ARITHMETIC)(rng.choice([2, -1.5]), branch()),
            lambda: branch() ** rng.choice([2, 3, -1, 0.75]),
            lambda: branch() ** branch(),
            lambda: -branch(),
            lambda: -branch(),
            lambda: rng.choice([*FUNCTIONS, abs, bracket])(branch()),
            lambda: rng.choice([least, greatest])(branch(), branch()),
            lambda: total([branch(), branch(), branch()]),
            lambda: when(rng.choice(COMPARISONS)(branch(), 0.1234), branch(), branch()),
        ]
    )()


def is_well_conditioned(found):
    """So that a disagreement is one of meaning, and not of rounding."""
    nudged = {name: value * (1 + 1e-13) for name, value in NUMBERS.items()}
    try:
        return 1e-6 < abs(found.value) < 1e9 and math.isclose(
            found.evaluate(nudged), found.value, rel_tol=1e-11
        )
    except (ArithmeticError, ValueError):
        return False


def seeded_trees():
    rng = random.Random(1893)
    return [*filter(is_well_conditioned, (tree(rng, rng.randint(1, 4)) for _ in range(1500)))]


def spectra():
    """Both editions' Ah, on every branch of the curves and at their corners."""
    given = (0.24, 1.2, 5.0, 0.55, 1.36, 0.34, 0.02, 1.4)
    factors = provisions.Factors(*(named(f"f_{n}", value) for n, value in enumerate(given)))
    for edition in (edition_2002.EDITION, edition_2016.EDITION):
        for curve in (edition.static_curve, edition.modal_curve):
            for period_s in (0, 0.05, 0.1, 0.3, 0.55, 0.56, 4, 4.01):
                period = named("period", period_s)
                yield edition.ah(period, curve(period, factors), factors)


TREES = [*seeded_trees(), *spectra()]
# Each worked by hand.
KNOWN = [
    (-(A**2), -9),
    ((-A) ** 2, 9),
    (-(A**2) * B, 18),
    (1 - A**2, -8),
    (B**2, 4),
    (literal(-3) ** 2, 9),
    (2 ** (A**2), 512),
    ((2**A) ** 2, 64),
    (2**-A, 0.125),
    (A - (B - 1), 6),
    (A / (B * 3), -0.5),
    (first_given(BLANK, B, 7), -2),
    (first_given(BLANK, BLANK, 7), 7),
    (unless_blank(BLANK, 1 / BLANK), None),
    (unless_blank(A, 6 / A), 2),
    (count(A, BLANK, B), 2),
    (when(any_of(A < 0, WORD.equals("soft")), 'a "b"', "c"), 'a "b"'),
    (lookup(WORD, BY_WORD, 2), 20),
    (lookup_or_blank("sand", BY_WORD, 2), None),
    (lookup_below(A, TABLE, 3), 20),
    (lookup_below(4, TABLE, 3), 40),
    (sum_over(2 * each_at_most(COLUMN - 1, A - 1) ** 2), 2 * (0 + 1.5**2 + 2**2)),
]
NOT_AVAILABLE = [required(BLANK), lookup("sand", BY_WORD, 2), lookup_below(C, TABLE, 3)]


@pytest.fixture(scope="module")
def recalculated(libreoffice, tmp_path_factory):
    folder, book = tmp_path_factory.mktemp("formula"), openpyxl.Workbook()
    sheet, inputs = book.active, book.create_sheet("Inputs")
    places = {"by_number": "$C$1:$E$3", "by_word": "$D$1:$E$3", "first_column": "$C$1:$C$3"}
    for row in ROWS:
        inputs.append([None, None, *row])
    for row, (name, value) in enumerate({**NUMBERS, "blank": '=""', "word": "soft"}.items(), 1):
        inputs.cell(row, 1, value)
        places[name] = f"$A${row}"
    for name, place in places.items():
        book.defined_names[name] = DefinedName(name, attr_text=f"Inputs!{place}")
    cases = [*TREES, *(found for found, _ in KNOWN), *NOT_AVAILABLE]
    for found in cases:
        sheet.append([f"={found.excel()}"])
    book.save(path := folder / "formulas.xlsx")
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    convert = ["--headless", "--convert-to", "xlsx", "--outdir", folder / "out", path]
    subprocess.run([libreoffice, profile, *convert], check=True, capture_output=True, timeout=300)
    rows = openpyxl.load_workbook(folder / "out" / path.name, data_only=True).worksheets[0].values
    return {found: value for found, (value,) in zip(cases, rows, strict=True)}


def test_the_printed_working_gives_the_value():
    assert len(TREES) > 800
    for found in TREES:
        text, numbers = found.printed()
        assert evaluate(text, numbers) == pytest.approx(found.value, rel=1e-9), text


def test_the_cell_gives_the_value(recalculated):
    for found in TREES:
        assert recalculated[found] == pytest.approx(found.value, rel=1e-9), found.excel()


@pytest.mark.parametrize(("found", "expected"), KNOWN, ids=[found.excel() for found, _ in KNOWN])
def test_precedence_blanks_and_lookups(recalculated, found, expected):
    assert found.evaluate({}) == expected
    assert recalculated[found] == expected


@pytest.mark.parametrize("found", NOT_AVAILABLE, ids=lambda found: found.excel())
def test_what_is_missing_is_an_error_and_no_number(recalculated, found):
    with pytest.raises(NotAvailableError):
        found.evaluate({})
    assert recalculated[found] == "#N/A"


def test_the_example_in_the_docstring():
    failed, tried = doctest.testmod(formula)
    assert tried and not failed


def test_brackets_are_kept_only_where_they_matter():
    a, b = named("a", 3), named("b", -2)
    step = Step("c", greatest((a - (b + 1)) / (a * b) ** 2, root(a**2) * -1), title="Test")
    assert step.formula == "max(({a} − ({b} + 1)) / ({a} × {b})^2, √({a}^2) × (−1))"
    assert step.value == pytest.approx(4 / 36)


def test_a_symbol_cannot_stand_for_two_numbers():
    with pytest.raises(ValueError, match="two numbers"):
        (named("a", 3) + named("a", 4)).printed()


def test_only_the_branch_taken_is_computed_printed_and_noted():
    period = named("T", 0)
    found = when(period < 0.1, noted(1 + 15 * period, "Ramp."), noted(1 / period, "Descent."))
    assert (found.value, found.printed(), found.notes()) == (1, ("1 + 15 × {T}", {"T": 0}), "Ramp.")


def test_a_python_branch_on_a_formula_is_refused():
    with pytest.raises(TypeError, match="use `when`"):
        min(A, B)


def test_a_function_of_numbers_leaves_other_symbols_alone():
    assert as_function(lambda period: period * named("T", 4))(0.5) == 2


def test_a_sum_may_be_long():
    step = Step("S", total(named(f"x_{n}", n) for n in range(5000)), title="Sum")
    assert (step.value, len(step.numbers)) == (4999 * 5000 / 2, 5000)


def test_a_step_keeps_its_working_when_renamed_and_pickled():
    first = Step("T", 2 * PI * root(named("m", 4)) ** fraction(2, 3), title="First")
    second = pickle.loads(pickle.dumps(first.renamed("T_1", "Second")))
    assert (second.formula, second.numbers) == ("2 × π × √({m})^(2/3)", (("m", 4),))
    assert (second / 2).printed() == ("{T_1} / 2", {"T_1": first.value})
