from dataclasses import replace

import numpy as np
import pytest

from seiscode.inputs.records.reader import read_records
from seiscode.jobs.suite import candidates
from seiscode.motion.record import Record


def noise(seed, name, **more):
    named = {"event": "Quake", "station": "Here", "file": f"{seed}.txt"} | more
    return Record(name, np.random.default_rng(seed).normal(size=800), 0.02, **named)


@pytest.mark.parametrize(
    "names", [("000", "090"), ("N 78 E", "N 12 W"), ("N28W", "S62W"), ("HGE", "HGN"), ("L", "T")]
)
def test_a_station_and_an_event_make_a_pair(names):
    first, second = noise(1, names[0]), noise(2, names[1], station=" HERE")
    groups, left_out = candidates.pairs([first, noise(3, "0", station="There"), second])
    assert groups == [(first, second)]
    assert [one.label for one in left_out] == ["3.txt, 0"]


@pytest.mark.parametrize(
    ("others", "words"),
    [
        ([noise(2, "90", event="Aftershock")], "No other"),
        ([noise(2, "90", event="")], "does not name"),
        ([noise(2, "180")], "right angles"),
        ([noise(2, "N-S")], "right angles"),
        ([noise(2, "90"), noise(3, "45")], "just the pair"),
        ([replace(noise(2, "90"), dt_s=0.01)], "steps differ"),
        ([noise(2, "90", warnings=("The file says that the sensor is deep.",))], "same place"),
        ([noise(1, "90")], "same motion"),
    ],
)
def test_nothing_else_does(others, words):
    groups, left_out = candidates.pairs([noise(1, "0"), *others])
    assert not groups
    assert any(words in one.cause for one in left_out)


def test_el_centro_counts_once_however_it_was_digitised(shared):
    files = (
        "elcentro_1940/elcentro_chopra.csv",
        "elcentro_1940/elCentro.at2",
        "peer_nga_west2/RSN6_IMPVALL.I_I-ELC180.AT2",
        "peer_old/IELC180.AT2",
        "peer_nga_west2/RSN6_IMPVALL.I_I-ELC270.AT2",
        "plain/sct190985.txt",
    )
    records = [r for file in files for r in read_records(shared / "records" / file, units="g")]
    groups, left_out = candidates.singles(records)
    assert [record.name for (record,) in groups][:3] == ["180", "270", "column 2"]
    assert len(left_out) == 3
