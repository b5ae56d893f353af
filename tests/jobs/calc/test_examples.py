from seiscode.jobs.calc.table import CALCULATORS
from seiscode.resources import bundled


def test_example_files_are_as_the_calculators_give_them():
    files = {
        p.stem: p.read_text(encoding="utf-8") for p in (bundled("examples") / "calc").iterdir()
    }
    assert files
    assert files == {name: CALCULATORS[name].example for name in files}, "run `make examples`"
