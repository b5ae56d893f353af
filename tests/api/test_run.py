"""Every job from Python, as in a notebook."""

import gc
import json
import re
import shutil
import tempfile
import tomllib
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import seiscode
from seiscode.jobs.table import COMMANDS, all_jobs
from seiscode.resources import bundled
from tests.buildings import storey_building
from tests.shaken import command

EXAMPLES = bundled("examples")
OFFICE, EXPORT = EXAMPLES / "office.toml", EXAMPLES / "etabs_export.xlsx"
EL_CENTRO = bundled("records") / "elcentro_1940_ns.csv"
SITE = {"zone": "IV", "soil": "medium", "importance": 1}
STRUCTURE = {"system": "rc_smrf", "period_formula": "rc_frame"}

# What is given by position, and then by flag or keyword.
CALLS = {
    "demo": ([], {}),
    "design": ([OFFICE], {"record": EL_CENTRO}),
    "check": ([OFFICE], {}),
    "convert": ([OFFICE], {}),
    "compare": ([OFFICE], {"code": "IS1893:2002", "with": EXAMPLES / "compare/asce7.toml"}),
    "history": ([OFFICE], {"record": EL_CENTRO, "direction": "y", "scale": 0.5}),
    "pushover": (["yielding.json"], {"pattern": "uniform"}),
    "batch": ([OFFICE], {"zones": "III,V", "workers": 1}),
    "record": ([EL_CENTRO], {"high_pass": 0.2}),
    "spectrum": ([EL_CENTRO], {"periods": "0.5,1", "ductility": 2}),
    "newmark-hall": ([], {"pga": 0.5}),
    "oscillator": ([EL_CENTRO], {"period": 0.5, "ry": 4}),
    "select": ([EL_CENTRO], SITE | {"period": 1}),
    "match": ([EL_CENTRO], SITE | {"period": 0.5}),
    "audit": ([EXPORT], SITE | STRUCTURE),
    "import": ([EXPORT], SITE),
    "export": ([OFFICE], {"pga": 0.3}),
    "calc": (["frame", EXAMPLES / "calc/frame.toml"], {}),
}


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_no_job_is_left_out_here():
    assert {*CALLS, "template"} == set(COMMANDS)


@pytest.mark.parametrize("job", CALLS)
def test_a_job_gives_what_its_command_gives(job, tmp_path):
    keys = storey_building([1000] * 2, [1e5] * 2)
    keys["storeys"] = [row | {"strength_x_kN": 400} for row in keys["storeys"]]
    (tmp_path / "yielding.json").write_text(json.dumps(keys))
    arguments, options = CALLS[job]
    flags = [word for k, v in options.items() for word in (f"--{k.replace('_', '-')}", v)]

    result = seiscode.run(job, *arguments, **options)
    assert result.data == json.loads(command(job, *arguments, *flags, "--json").stdout)
    assert [path.name for path in tmp_path.iterdir()] == ["yielding.json"]
    assert repr(result) and result._repr_html_()
    assert all(isinstance(table, pd.DataFrame) for table in result.tables.values())
    assert result.tables or job == "convert"

    is_file = job in ("convert", "import")
    chosen = [] if is_file or job in ("batch", "export") else ["json"]
    ours, theirs = (tmp_path / name / ("b.toml" * is_file) for name in ("ours", "theirs"))
    written = result.write(ours, chosen or None)
    command(job, *arguments, *flags, "--out", theirs, *(["--format", *chosen] if chosen else []))
    assert written
    for path in (path for path in written if path.suffix != ".xlsx"):
        assert path.read_bytes() == (tmp_path / "theirs" / path.name).read_bytes()


@pytest.mark.parametrize(
    "job", [j for j in all_jobs() if j.name.startswith("calc-")], ids=lambda j: j.name
)
def test_a_calculator_takes_its_input_as_keywords(job):
    assert seiscode.run(job.name, **job.route.example).data["name"] == job.route.example["name"]


def test_a_storey_table_may_be_a_dataframe():
    storeys = pd.DataFrame(
        {"Height (m)": [3.2, 3.2, 4.2], "Weight (kN)": [3000, 4200, 4200]},
        index=pd.Index(["Roof", "2", "1"], name="Storey"),
    )
    keys = {**storey_building([1]), "storeys": storeys}
    result = seiscode.run("check", building=keys)
    assert result.data["storeys"]["height_m"] == [4.2, 3.2, 3.2]
    assert result.data["seismic_weight_kN"] == 11400
    forces = seiscode.run("export", building=keys).tables["Storey forces"]
    # IS 1893, 7.6.3: in proportion to W h².
    shares = np.array([4200 * 4.2**2, 4200 * 7.4**2, 3000 * 10.6**2])
    found = forces["Static force X (kN)"]
    assert list(found / found.sum()) == approx(shares / shares.sum())


def test_tables_hold_numbers_in_full_and_every_check():
    periods = np.linspace(0.5, 2, 151)
    (record,) = seiscode.read_records(EL_CENTRO)
    result = seiscode.run("spectrum", record=record, periods_s=periods, damping=np.float64(0.02))
    table = result.tables["Elastic, record 1"]
    assert list(table["PSA, 2 % (g)"]) == result.data["spectra"][0]["psa_g"]
    # Chopra, Dynamics of Structures, figure 6.4.1: 1.09 g at 0.5 s.
    assert table["PSA, 2 % (g)"][0] == approx(1.09, 0.01)

    for job in ("check", "audit", "history"):
        result = seiscode.run(job, *CALLS[job][0], **CALLS[job][1])
        listed = result.tables["Checks"][["id", "status", "message"]]
        expected = {(c["id"], c["status"], c["message"]) for c in result.data["checks"]}
        assert set(listed.itertuples(index=False, name=None)) == expected


def test_a_target_may_be_a_dataframe():
    table = pd.DataFrame({"Period (s)": [0, 4], "Sa (g)": [0.3, 0.3]})
    rows = table.set_axis(["period_s", "sa_g"], axis=1)
    by_table, by_rows = (
        seiscode.run("select", EL_CENTRO, period_s=0.5, **target).data["records"]
        for target in ({"table": table}, {"spectrum": rows})
    )
    assert by_table == by_rows


def test_jupyter_shows_the_verdict_and_users_text_stays_text():
    name = "<script>alert(1)</script>"
    page = seiscode.run("check", storey_building([1000], name=name))._repr_html_()
    assert "<script" not in page
    assert "&lt;script&gt;" in page
    assert "compliance is not yet shown" in page
    assert "Not checked" in page


@pytest.mark.parametrize(
    ("job", "options", "words"),
    [
        ("histroy", {}, 'Did you mean "history"'),
        ("spectrum", {"record": EL_CENTRO, "dampng": 0.02}, 'Did you mean "damping"'),
        ("spectrum", {"record": EL_CENTRO, "damping": 5}, "^damping: 5 is out of range"),
        ("spectrum", {"record": EL_CENTRO, "periods": 1, "periods_s": 2}, "given twice"),
        ("spectrum", {"record": EL_CENTRO, "formats": "csv"}, "Give out too"),
        ("spectrum", {"record": np.ones(9)}, "^record: give a path"),
        ("spectrum", {"record": []}, "^record: a file is needed"),
        ("spectrum", {"record": seiscode.read_records(EL_CENTRO), "dt_s": 0.01}, "already read"),
        ("check", {"building": [OFFICE, OFFICE]}, "only one file"),
        ("check", {"building": seiscode.read_records(EL_CENTRO)}, "not a record"),
        ("audit", {"export": EXPORT}, "^zone or town: give"),
        ("batch", {"building": [OFFICE, OFFICE], "reports": True}, "^reports: this is for a"),
    ],
)
def test_a_refusal_names_the_argument_and_no_flag(job, options, words):
    with pytest.raises(seiscode.InputError, match=words) as refused:
        seiscode.run(job, **options)
    assert not re.search("--[a-z]", str(refused.value))


def test_write_never_replaces_an_input_even_from_another_folder(tmp_path, monkeypatch):
    shutil.copy(EXAMPLES / "office.xlsx", "results.xlsx")
    result = seiscode.run("design", "results.xlsx")
    monkeypatch.chdir(tmp_path.parent)
    with pytest.raises(seiscode.InputError, match="would be overwritten"):
        result.write(tmp_path)
    assert [path.name for path in tmp_path.iterdir()] == ["results.xlsx"]


def test_a_building_file_is_written_once_in_the_form_that_its_name_gives(tmp_path):
    result = seiscode.run("convert", EXAMPLES / "office.xlsx")
    (path,) = result.write("office.toml")
    assert tomllib.loads(path.read_text("utf-8"))["name"] == "Office, Delhi"
    with pytest.raises(seiscode.InputError, match="exists already"):
        result.write("office.toml")
    assert [p.as_posix() for p in seiscode.run("template").write("new")] == ["new/building.xlsx"]


def test_a_batch_keeps_its_reports_until_they_are_written(tmp_path, monkeypatch):
    (scratch := tmp_path / "scratch").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(scratch))
    asked = {"vary": {"importance": [1, 1.5]}, "formats": "json", "workers": 1}
    result = seiscode.run("batch", source=OFFICE, **asked)
    low, high = result.tables["Buildings"]["X static base shear (kN)"]
    assert high / low == approx(1.5)
    result.write("out")
    assert len(list(tmp_path.glob("out/reports/*/results.json"))) == 2
    del result
    gc.collect()
    assert not list(scratch.iterdir())


def test_a_result_does_not_change_with_the_files_that_it_came_from(tmp_path, monkeypatch):
    shutil.copy(EL_CENTRO, "quake.csv")
    text = OFFICE.read_text("utf-8") + '\n[[records]]\nfile = "quake.csv"\n'
    (tmp_path / "named.toml").write_text(text, "utf-8")
    checked = seiscode.run("check", "named.toml")
    first = seiscode.run("batch", OFFICE, zones="II", workers=1, out="swept")
    seiscode.run("batch", OFFICE, zones="V", workers=1, out="swept")
    assert list(first.tables["Buildings"]["zone"]) == ["II"]
    first.write("swept")
    assert json.loads((tmp_path / "swept/summary.json").read_text()) == first.data
    monkeypatch.chdir(tmp_path.parent)
    assert checked.data["comparison"] and checked._repr_html_()


def test_a_sweep_never_replaces_its_building(tmp_path):
    shutil.copy(EXAMPLES / "office.xlsx", "summary.xlsx")
    with pytest.raises(seiscode.InputError, match="would be overwritten"):
        seiscode.run("batch", "summary.xlsx", zones="II", out=".")
    with pytest.raises(seiscode.InputError, match="would be overwritten"):
        seiscode.run("batch", "summary.xlsx", zones="II", workers=1).write(".")


def test_a_table_that_the_report_cuts_short_is_given_once_and_whole():
    tables = seiscode.run("history", OFFICE, record=EL_CENTRO).tables
    (name,) = (name for name in tables if name.startswith("Histories"))
    assert len(tables[name].columns) > 12


def test_write_report_takes_the_records_as_given_and_a_history_only_the_horizontal(tmp_path):
    (record,) = seiscode.read_records(EL_CENTRO)
    upward = replace(record, name="UP", vertical=True, acc_m_s2=record.acc_m_s2[::-1])
    (path,) = seiscode.write_report(OFFICE, "out", records=[upward], formats="json")
    assert EL_CENTRO.name in [row["spectrum"] for row in json.loads(path.read_text())["comparison"]]
    assert len(seiscode.run("history", OFFICE, record=[record, upward]).data["records"]) == 1


@pytest.mark.parametrize("change", [pd.Series.sort_values, lambda acc: acc[acc.abs() > 0.1]])
def test_samples_that_were_sorted_or_filtered_are_no_record(change):
    acc = pd.Series(np.sin(np.arange(400) / 3), name="acc")
    assert seiscode.run("record", acc, dt_s=0.02, units="m/s2").data["components"]
    both = pd.DataFrame({"NS": acc, "EW": acc / 2})
    for given in (change(acc), both.loc[change(acc).index]):
        with pytest.raises(seiscode.InputError, match="moved or dropped"):
            seiscode.run("record", given, dt_s=0.02, units="m/s2")


def test_results_are_not_written_among_the_records(tmp_path):
    shutil.copy(EL_CENTRO, tmp_path)
    with pytest.raises(seiscode.InputError, match="would read the results as records"):
        seiscode.run("record", tmp_path).write(tmp_path)


def test_a_script_is_warned_of_a_file_that_was_left_out(tmp_path):
    shutil.copy(EL_CENTRO, tmp_path)
    (tmp_path / "notes.txt").write_text("Chosen for the tender.")
    with pytest.warns(UserWarning, match="Left out notes.txt"):
        seiscode.run("design", OFFICE, record=tmp_path)


def test_a_summary_is_never_written_beside_a_later_runs_reports(tmp_path):
    (tmp_path / "blocks").mkdir()
    results = []
    for example in ("office.toml", "stilt_block.toml"):
        shutil.copy(EXAMPLES / example, "blocks/a.toml")
        results.append(seiscode.run("batch", "blocks", out="out", formats="json", workers=1))
    with pytest.raises(seiscode.InputError, match="changed or removed since"):
        results[0].write("kept")
    assert not (tmp_path / "kept").exists()
    results[1].write("out")
    results[1].write("kept")
    (path,) = tmp_path.glob("kept/reports/*/results.json")
    assert json.loads(path.read_text())["verdict"] == "fail"
