import pytest

from seiscode.jobs.calc.table import CALCULATORS
from seiscode.resources import bundled
from tests.jobs.calc.calculating import example, sheet


def test_example_files_are_as_the_calculators_give_them():
    paths = (bundled("examples") / "calc").glob("*.toml")
    files = {path.stem: path.read_text(encoding="utf-8") for path in paths}
    assert files
    assert files == {name: CALCULATORS[name].example for name in files}, "run `make examples`"


@pytest.mark.parametrize(
    ("name", "verdict"),
    [
        *((name, "pass") for name in ("tank", "free-wall", "sunshade", "machine")),
        *((name, None) for name in ("frame", "wall-frame", "coupled-walls", "chimney", "pulse")),
        *((name, None) for name in ("isolator", "absorber", "periodic")),
        *((name, None) for name in ("decay-test", "resonance-test")),
    ],
)
def test_example_is_drawn_and_passes_whatever_it_checks(name, verdict):
    found = sheet(name, **example(name))
    assert found.drawings
    assert found.verdict == verdict
