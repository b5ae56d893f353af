import tomllib

from seiscode.jobs.calc.table import CALCULATORS
from seiscode.jobs.refusals import parse_options
from seiscode.report import notation

BOOK_G = 9.81


def sheet(calculator, **keys):
    """The sheet, once every formula on it has been worked as a checker would."""
    found = CALCULATORS[calculator]
    result = found.run(parse_options(found.inputs, keys))
    for step in result.steps:
        if step.formula:
            by_hand = notation.evaluate(step.formula, dict(step.numbers))
            assert by_hand is not None, step
            assert abs(by_hand - step.value) <= 1e-7 * abs(step.value) + 1e-10, (step, by_hand)
    return result


def values(calculator, **keys):
    return sheet(calculator, **keys).values


def example(calculator, **changes):
    """A change to None takes the key out."""
    return tomllib.loads(CALCULATORS[calculator].example) | changes
