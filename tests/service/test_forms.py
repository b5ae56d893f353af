"""What the building form shows first, and what a paste without headers becomes."""

import pytest

from seiscode.codes.registry import CODE_NAMES, code_named
from seiscode.errors import InputError
from seiscode.inputs.source import Source
from seiscode.service.form_actions import PasteOptions, paste
from seiscode.service.forms import building_groups
from seiscode.service.uploads import Uploads
from tests.buildings import design

STOREY = {"height_m": 3, "weight_kN": 2000, "repeat": 3}
STOREY |= {"stiffness_x_kN_per_m": 4e5, "stiffness_y_kN_per_m": 4e5}


def in_sight(code):
    return {entry.key: entry for entry in next(building_groups(code)).entries}


@pytest.mark.parametrize("code", CODE_NAMES)
def test_answering_only_what_is_in_sight_gives_a_result(code):
    shown, keys = in_sight(code), {"code": code, "storeys": [STOREY]}
    for _ in shown:
        try:
            design(keys)
        except InputError as error:
            entry = shown[error.problems[0].key]
            number = min(max(entry.limits.get("ge", 0), 1), entry.limits.get("le", 1))
            value = entry.choices[0] if entry.choices else number
            keys.setdefault(entry.key[0], {})[entry.name] = value
        else:
            return
    pytest.fail(f"no result from {keys}")


def test_another_codes_system_is_asked_for_first_and_shows_its_factor():
    structure = [key[1] for key in in_sight("ASCE7:2022") if key[0] == "structure"]
    assert structure[0] == "system"
    # ASCE 7, Table 12.2-1.
    target, factors = code_named("ASCE7:2022").hints.fills["structure.system"]
    assert (target, factors["rc_smrf"]) == ("structure.response_reduction", "8")


def pasted(text, columns=("name", "height_m", "weight_kN")):
    given = Uploads({"text": [Source("text", text.encode())]})
    return paste(PasteOptions(table="storeys", columns=columns), given).data()


@pytest.mark.parametrize("label", ["Total", ""])
def test_a_total_pasted_without_headers_is_no_storey(label):
    found = pasted(f"1\t4\t1,20,000\r\n2\t3\t90,000\r\n{label}\t7\t2,10,000\r\n")
    assert [row["weight_kN"] for row in found["rows"]] == [120_000, 90_000]
    assert found["notes"][0] == "Line 3 is a total, and was skipped."


def test_a_weight_that_happens_to_be_the_sum_of_the_others_is_kept():
    assert len(pasted("100\n100\n200\n", ("weight_kN",))["rows"]) == 3
    assert len(pasted("3\t100\n3\t100\n3\t200\n", ("height_m", "weight_kN"))["rows"]) == 3


@pytest.mark.parametrize(("first", "end"), [("Roof", "highest"), ("", "lowest")])
def test_a_paste_says_which_way_up_it_is_taken(first, end):
    (note,) = pasted(f"{first}\t3\t100\n\t4\t200\n")["notes"]
    assert f"taken as the {end}" in note
