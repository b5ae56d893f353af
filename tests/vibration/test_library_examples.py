"""The examples in the docstrings and the manual run, and print what they say."""

import doctest
import inspect
import re
import subprocess
import sys
from pathlib import Path

import pytest

from seiscode import vibration

ROOT = Path(__file__).parents[2]
PUBLIC = {name: getattr(vibration, name) for name in vibration.__all__}
FUNCTIONS = [name for name, value in PUBLIC.items() if inspect.isfunction(value)]


def run(text, names):
    examples = doctest.DocTestParser().get_doctest(text, names, "example", None, 0)
    result = doctest.DocTestRunner(verbose=False).run(examples)
    assert result.attempted
    assert not result.failed


def manual():
    return (ROOT / "docs/reference/vibration.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("name", FUNCTIONS)
def test_each_function_has_an_example_that_runs(name):
    assert f"{name}(" in PUBLIC[name].__doc__
    run(inspect.getdoc(PUBLIC[name]), dict(PUBLIC))


def test_the_manual_names_every_function_and_its_examples_run():
    assert [name for name in FUNCTIONS if f"`{name}`" not in manual()] == []
    run("\n".join(re.findall(r"```pycon\n(.*?)```", manual(), re.DOTALL)), {})


def test_the_library_loads_without_numba():
    code = "import sys, seiscode.vibration; sys.exit('numba' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], cwd=ROOT, check=False).returncode == 0


def test_all_35_textbook_cases_have_a_test():
    text = "".join(path.read_text(encoding="utf-8") for path in ROOT.glob("tests/**/test_*.py"))
    assert set(range(1, 36)) <= set(map(int, re.findall(r"def test_case_(\d\d)_", text)))
