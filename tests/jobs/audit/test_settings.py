import json

import pytest

from seiscode.errors import InputError
from seiscode.inputs.source import Source
from seiscode.jobs.audit.options import SiteOptions
from seiscode.jobs.audit.settings import read_settings
from tests.buildings import drawn_building
from tests.world import EC8, keys

DRAWN = drawn_building(2) | {k: v for k, v in keys(EC8).items() if k != "storeys"}


@pytest.mark.parametrize(
    ("options", "source"),
    [({"code": EC8}, None), ({}, Source("b.json", json.dumps(DRAWN).encode()))],
)
def test_another_code_gets_one_refusal(options, source):
    with pytest.raises(InputError) as error:
        read_settings(SiteOptions(**options), source)
    assert [p.cause for p in error.value.problems] == ["ETABS models are read for IS 1893 only."]
