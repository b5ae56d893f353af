"""Choosing cases and settings, importing, and the commands."""

import json

import openpyxl
import pytest

from seiscode.errors import InputError
from seiscode.inputs.building_file import read_building
from seiscode.inputs.source import Source
from seiscode.jobs.audit.building_draft import draft_building
from seiscode.jobs.audit.options import AuditOptions, CaseOptions
from seiscode.jobs.audit.report.draft import draft_report
from seiscode.jobs.audit.run import run_audit
from seiscode.jobs.design.run import run_design
from tests.inputs.etabs.support import (
    BASE_SHEAR_KN,
    EXAMPLE,
    MASS,
    MODES,
    SITE,
    WEIGHT_KN,
    Export,
    statuses,
)

STOREYS, REACTIONS = "Story Definitions", "Base Reactions"
DRIFTS = "Story Drifts"
CORE = (STOREYS, MASS, REACTIONS)
FLAGS = ["--zone", "4", "--soil", "II", "--system", "rc_smrf", "--importance", "1.2"]
FLAGS += ["--period-formula", "other", "--plan-x", "24", "--plan-y", "15"]


def taken(result):
    return [found.names for found in result.cases.values()]


@pytest.mark.parametrize("old_layout", [False, True])
@pytest.mark.parametrize("name", ["EX", "ELX", "EQ-X", "Seismic X", "EQX+", "EQ1", "eqx+0.05e"])
def test_usual_names(name, old_layout):
    export = Export(REACTIONS).rename_case("EQX", name).rename_case("SPECX", "RS_x")
    result = (export.in_old_layout() if old_layout else export).audit()
    assert taken(result) == [(name,), ("EQY",), ("RS_x",), ("SPECY",)]


@pytest.mark.parametrize(
    "name", ["WLX", "WX", "Wind EQX", "1.5EQX", "DL+EQX", "EQX+0.3EQY", "PushX", "Comb2", "DCon7"]
)
def test_other_loads_are_never_taken(name):
    result = Export(REACTIONS).rename_case("EQX", name).in_old_layout().audit()
    assert result.cases["static", "x"].cases == ()


def test_a_seismic_name_on_a_gravity_case_is_not_taken():
    result = Export(REACTIONS).rename_case("1.5(DL+EQX)", "EQ max").in_old_layout().audit()
    assert result.cases["static", "x"].names == ("EQX",)


def test_eccentric_twins_are_both_taken():
    assert taken(Export(REACTIONS).copy_case("EQX", "EQXP").audit())[0] == ("EQX", "EQXP")
    assert taken(Export(DRIFTS).copy_case("EQX", "EQXP").audit())[0] == ("EQX", "EQXP")


def test_one_case_with_steps_each_way():
    export = Export(REACTIONS).set(REACTIONS, "Step Number", lambda step: step + 3, case="EQY")
    result = export.rename_case("EQX", "EQ").rename_case("EQY", "EQ").audit()
    assert [case.step for case in result.cases["static", "y"].cases] == ["4", "5", "6"]


@pytest.mark.parametrize(
    ("change", "message", "answer"),
    [
        (
            lambda e: e.copy_case("SPECY", "SPECY scaled", 2),
            r'spectrum_y: .*more than one.*"SPECY" \(975.6 kN\), "SPECY scaled" \(1951.2 kN\)',
            {"spectrum_y": ["specy scaled"]},
        ),
        (
            lambda e: e.rename_case("EQX", "Lateral 1"),
            r'static_x: .*no name says.*"Lateral 1"',
            {"static_x": ["Lateral 1"]},
        ),
        (
            lambda e: e.drop_case("EQY").rename_case("EQX", "EQY"),
            r'static_x: .*do not agree.*"EQY"',
            {"static_x": ["EQY"]},
        ),
    ],
)
def test_doubt_stops_with_the_candidates_and_the_option(change, message, answer):
    export = change(Export(REACTIONS))
    with pytest.raises(InputError, match=message):
        export.audit()
    ((option, (name,)),) = answer.items()
    assert export.audit(**answer).cases[tuple(option.split("_"))].names[0].lower() == name.lower()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"static_x": ["EQZ"]}, 'static_x: there is no case "EQZ". Did you mean'),
        ({"static_x": ["EQY"]}, "not along X"),
        ({"static_x": ["Dead"]}, "not along X"),
        ({"static_x": ["1.5(DL+EQX)"]}, "is a load combination"),
        ({"spectrum_x": ["EQX"]}, "is a linear static case"),
        ({"modal_case": "Ritz"}, 'modal_case: there is no modal case "Ritz"'),
        ({"zone": None}, "--zone or --town: give"),
        ({"soil": None}, "--soil: give"),
        ({"system": None}, "--system or --response-reduction: give"),
        ({"importance": None}, "--importance or --occupancy: give"),
        ({"importance": None, "occupancy": "office"}, "--occupancy: .*Give occupants"),
        ({"zone": "VI"}, '--zone: zone is "VI"'),
        ({"importance": 0.5}, "--importance: .*at least 1"),
        ({"plan_y_m": None}, "--plan-y: the period formula"),
        ({"period_formula": "rc_walls"}, "--wall-area-x: "),
        ({"code": "IS1893:2025"}, "--code: .*withdrawn"),
    ],
)
def test_bad_options_are_named(options, message):
    with pytest.raises(InputError, match=message):
        Export(*CORE).audit(**options)


def test_two_modal_cases_must_be_told_apart():
    export = Export(MODES)
    export[MODES].append(["Ritz", *export[MODES][3][1:]])
    with pytest.raises(InputError, match=r"modal_case: .*Modal, Ritz"):
        export.audit()
    assert len(export.audit(modal_case="ritz").modes.period_s) == 1


SETTINGS = """
[site]
zone = "V"
soil = "medium"
[structure]
response_reduction = 3
importance = 1.2
period_formula = "rc_frame"
[declared]
floating_column = true
"""


def test_options_win_over_a_file_of_settings():
    file, exports = Source("site.toml", SETTINGS.encode()), [Export(*CORE).source()]

    def ah(**options):
        return run_audit(AuditOptions(**options), exports, file).findings.directions["x"].load.ah

    sa_g = 1.36 / (0.075 * 19.6**0.75)
    assert ah() == pytest.approx(0.18 * 1.2 / 3 * sa_g)
    assert ah(town="Delhi", system="rc_smrf") == pytest.approx(0.12 * 1.2 / 5 * sa_g)
    assert statuses(run_audit(AuditOptions(), exports, file), "floating_column") == {"fail"}


@pytest.mark.parametrize(("share", "status"), [(0.981, "pass"), (0.979, "fail")])
def test_weight_against_a_building_file(share, status):
    text = f"{SETTINGS}[[storeys]]\nheight_m = 3\nweight_kN = {WEIGHT_KN / share}"
    result = Export(*CORE).audit(Source("own.toml", text.encode()))
    assert statuses(result, "seismic_weight") == {status}


def saved(draft, kind):
    return draft_report(draft).files()[f"building.{kind}"]()


@pytest.mark.parametrize("kind", ["xlsx", "toml", "json"])
def test_import_runs_as_a_building(kind):
    export = Export()
    imported = draft_building(CaseOptions(**SITE), [export.source()])
    result = run_design(read_building(Source(f"b.{kind}", saved(imported, kind))))
    along_x = result.directions["x"]
    assert imported.to_fill_in == ()
    assert along_x.static.load.base_shear_kN == pytest.approx(BASE_SHEAR_KN)
    assert along_x.modal.period_s[0] == pytest.approx(export.column(MODES, "Period")[1], rel=1e-6)


@pytest.mark.parametrize("kind", ["xlsx", "toml", "json"])
def test_import_leaves_blank_what_it_was_not_given(kind):
    imported = draft_building(CaseOptions(), [Export(MASS).source()])
    assert all(word in " ".join(imported.to_fill_in) for word in ("zone", "soil", "heights"))
    with pytest.raises(InputError, match="soil is missing") as refusal:
        read_building(Source(f"b.{kind}", saved(imported, kind)))
    assert "height is missing" in str(refusal.value)


def test_import_of_a_real_export_keeps_its_order(shared):
    export = Export(path=shared / "etabs" / "old_story_data.xlsx")
    content = saved(draft_building(CaseOptions(**SITE), [export.source()]), "toml")
    filled = content.replace(b"\nheight_m", b"\nweight_kN = 900\nheight_m")
    storeys = read_building(Source("b.toml", filled)).building.storeys
    assert [(s.name, s.height_m) for s in storeys] == [("2F", 4.5), ("3F", 4), ("4F", 4), ("RF", 4)]


def test_command_line(cli, tmp_path):
    done = cli(
        "audit", EXAMPLE, *FLAGS, "--name", "=A1<b>", "--format", "xlsx,html,json", cwd=tmp_path
    )
    assert done.returncode == 0, done.stderr
    assert "static: EQX; spectrum: SPECX" in done.stdout
    assert "=A1&lt;b&gt;" in (tmp_path / "out" / "report.html").read_text("utf-8")
    assert "Checks" in openpyxl.load_workbook(tmp_path / "out" / "results.xlsx").sheetnames
    (elsewhere := tmp_path / "json").mkdir()
    printed = cli("audit", EXAMPLE, *FLAGS, "--json", "--spectrum-y", "none", cwd=elsewhere).stdout
    assert (json.loads(printed)["schema_version"], json.loads(printed)["verdict"]) == (
        1,
        "incomplete",
    )
    assert not list(elsewhere.iterdir())


def test_import_never_overwrites(cli, tmp_path):
    file = tmp_path / "b.toml"
    assert "the zone or the town" in cli("import", EXAMPLE, "--out", file).stdout
    before = file.read_bytes()
    again = cli("import", EXAMPLE, *FLAGS, "--out", file)
    assert (again.returncode, file.read_bytes()) == (2, before)
    assert "exists already" in again.stderr
