import json

import numpy as np
import pytest

from seiscode.inputs.building_file import read_building
from seiscode.jobs.design.run import run_design
from tests.buildings import storey_building


@pytest.mark.parametrize(("layout", "samples"), [("columns", [60, 60]), ("wrapped", [120])])
def test_a_listed_record_takes_a_layout(tmp_path, layout, samples):
    np.savetxt(tmp_path / "shake.txt", np.random.default_rng(0).normal(0, 0.05, (60, 2)))
    row = {"file": "shake.txt", "dt_s": 0.02, "units": "g", "layout": layout}
    path = tmp_path / "building.json"
    path.write_text(json.dumps(storey_building([1000], [1e5], records=[row])), encoding="utf-8")
    studies = run_design(read_building(path)).comparison.records
    assert [study.record.n_samples for study in studies] == samples
