"""The ground-motion commands, run as a user runs them.

El Centro values are converged Nigam-Jennings and Newmark solutions for the textbook digitisation;
Newmark-Hall values follow Rajasekaran (2009), chapter 17.
"""

import csv
import gzip
import json
import os
import shutil
import subprocess
import sys
from types import SimpleNamespace

import numpy as np
import pytest
from pytest import approx

from seiscode.cli import main, progress
from seiscode.resources import bundled

EL_CENTRO = bundled("records") / "elcentro_1940_ns.csv"
CORRALITOS = [bundled("records") / f"loma_prieta_1989_corralitos_{a}.AT2" for a in ("000", "090")]


@pytest.fixture
def run(monkeypatch, capsys):
    monkeypatch.setattr(progress, "QUIET_S", 600)

    def call(*args):
        monkeypatch.setattr(sys, "argv", ["seiscode", *map(str, args)])
        with pytest.raises(SystemExit) as stop:
            main()
        out, err = capsys.readouterr()
        return SimpleNamespace(status=stop.value.code, out=out, err=err)

    return call


@pytest.fixture
def data(run):
    def call(*args):
        done = run(*args, "--json")
        assert done.status == 0, done.err
        found = json.loads(done.out)
        assert found["schema_version"] == 1
        assert all(warning in done.err for warning in found["warnings"])
        return found

    return call


def test_help_leads_with_the_main_job_and_loads_nothing_heavy(run):
    commands = [line.split()[0] for line in run("--help").out.split("Commands:\n")[1].splitlines()]
    assert commands[:3] == ["demo", "design", "check"]
    assert {"record", "spectrum", "newmark-hall", "oscillator"} <= set(commands)
    probe = (
        "import sys; from seiscode.cli.app import app; "
        "app(['--help'], standalone_mode=False); print(*sys.modules)"
    )
    loaded = subprocess.run([sys.executable, "-c", probe], capture_output=True, text=True).stdout
    assert "seiscode.jobs.table" in loaded.split()
    assert not {"numpy", "numba", "pydantic", "matplotlib"} & set(loaded.split())


@pytest.mark.parametrize("name", ["csmip_v2/INGLEWOO.V2", "india/india.200101260317.ahmdgl.dat"])
def test_record_lists_the_components_of_the_manifest(data, shared, name):
    with (shared / "records/manifest.csv").open(encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file) if row["file"] == name]
    components = data("record", shared / "records" / name)["components"]
    for row, found in zip(rows, components, strict=True):
        assert (found["name"], found["n_samples"]) == (row["component"], int(row["n_samples"]))
        assert (found["dt_s"], found["pga_g"]) == approx(
            (float(row["dt_s"]), float(row["pga_g"])), 1e-4
        )
        assert found["station"] and found["event"] and found["processing"] is None


def test_measures_of_a_sine_match_closed_forms(data, run, tmp_path):
    np.savetxt(tmp_path / "sine.txt", 2 * np.cos(4 * np.pi * np.arange(4001) * 0.005))
    arguments = "record", tmp_path / "sine.txt", "--dt", 0.005, "--units", "m/s2"
    (found,) = data(*arguments)["components"]
    assert found["pgv_m_s"] == approx(2 / (4 * np.pi), 1e-3)
    assert found["arias_m_s"] == approx(np.pi / (2 * 9.80665) * 2 * 20, 1e-3)
    assert found["cav_m_s"] == approx(2 * 20 * 2 / np.pi, 1e-3)
    assert (found["predominant_period_s"], found["mean_period_s"]) == approx((0.5, 0.5), 0.02)
    assert f"{found['housner_intensity_m']:.4g} m" in run(*arguments).out


@pytest.mark.parametrize(
    "command", [["record"], ["spectrum", "--periods", 1], ["oscillator", "--period", 1]]
)
def test_processing_is_shown_before_and_after(data, run, command):
    arguments = *command, EL_CENTRO, "--high-pass", 0.2, "--resample", 0.01, "--end", 20
    (found,) = data(*arguments)["components"]
    before, after = found["processing"]["before"], found["processing"]["after"]
    assert (before["n_samples"], after["n_samples"], found["dt_s"]) == (1560, 2001, 0.01)
    assert before["pga_g"] == approx(0.31882, 1e-4)
    assert found["pgd_m"] == after["pgd_m"] < before["pgd_m"]
    rows = {line[:6].strip(): line.split()[3:6] for line in run(*arguments).out.splitlines()}
    for name, state in (("Before", before), ("After", after)):
        peaks = [state[key] for key in ("pga_g", "pgv_m_s", "pgd_m")]
        assert list(map(float, rows[name])) == approx(peaks, abs=1e-4)


def test_layout_settles_what_the_message_asks(data, run, tmp_path):
    path = tmp_path / "noise.txt"
    np.savetxt(path, np.random.default_rng(1).normal(0, 0.1, (40, 3)))
    reading = path, "--dt", 0.01, "--units", "g"
    assert "--layout wrapped" in run("record", *reading).err
    for layout, counts in (("wrapped", [120]), ("columns", [40] * 3)):
        found = data("record", *reading, "--layout", layout)["components"]
        assert [component["n_samples"] for component in found] == counts
    building = bundled("examples") / "office.xlsx"
    design = "design", building, "--out", tmp_path, "--format", "json", "--record", *reading
    assert "--layout wrapped" in run(*design).err
    assert run(*design, "--layout", "wrapped").status == 0


def test_elastic_spectra_of_el_centro(data):
    periods = "0.02,0.05,0.1,0.2,0.5,1,2,5"
    low, usual = data("spectrum", EL_CENTRO, "--periods", periods, "--damping", "0.02,0.05")[
        "spectra"
    ]
    assert (low["damping"], usual["damping"]) == (0.02, 0.05)
    assert low["psa_g"] == approx(
        [0.3214, 0.4415, 0.6351, 1.0664, 1.0985, 0.6101, 0.1908, 0.0462], 5e-3
    )
    assert usual["psa_g"] == approx(
        [0.3223, 0.4208, 0.6488, 0.8202, 0.9187, 0.455, 0.1373, 0.0415], 5e-3
    )
    assert low["sd_m"][6] == approx(0.1896, 1e-3)
    assert "ductility" not in usual


def test_inelastic_spectra_keep_the_elastic_values(data):
    asked = "--periods", 0.5, "--ductility", "2,4", "--ductility", 8, "--ry", "2,4,8"
    spectra = data("spectrum", EL_CENTRO, *asked, "--yield", 0.9187 / 4)["spectra"]
    assert [s["psa_g"][0] for s in spectra] == approx([0.9187] * 7, 1e-3)
    assert [s["ductility"] for s in spectra[:3]] == [2, 4, 8]
    assert [s["yield_g"][0] / 0.9187 for s in spectra[:3]] == approx([0.3695, 0.195, 0.120], 0.01)
    demands = [s["ductility_demand"][0] for s in spectra[3:]]
    assert demands == approx([1.446, 3.109, 7.351, 3.109], 5e-3)
    assert spectra[4]["peak_displacement_m"][0] == approx(spectra[4]["sd_m"][0] * 3.109 / 4, 5e-3)


def test_every_component_comes_in_file_order_unless_one_is_named(data, shared):
    arguments = "spectrum", shared / "records/csmip_v2/INGLEWOO.V2", "--periods", "1,0"
    found = data(*arguments, "--rotd")
    assert [s["psa_g"][1] for s in found["spectra"]] == approx([0.22359, 0.068552, 0.25096], 1e-4)
    assert [label[-6:] for label in found["rotd"][0]["labels"]] == ["90 DEG", " 0 DEG"]
    assert found["suite"] == []
    assert [s["component"] for s in data(*arguments, "--component", "up")["spectra"]] == [
        "CHAN 2: UP"
    ]


def test_rotd_of_two_files_matches_peer(data, shared):
    folder = shared / "records/peer_nga_west2"
    published = json.loads(gzip.decompress((folder / "peer_nga_west2.json.gz").read_bytes()))[0]
    (usual,) = (s for s in published["spectra"] if s["damping"] == 0.05)
    expected = [usual["rotd50"][published["period"].index(period)] for period in (0.2, 1, 3)]
    files = [folder / name for name in published["fnames"]]
    (found,) = data("spectrum", *files, "--rotd", "--periods", "0.2,1,3")["rotd"]
    assert found["rotd50_g"] == approx(expected, 0.01)


def test_a_suite_from_files_a_folder_or_a_wildcard(data, tmp_path):
    folder = tmp_path / "suite [a]"
    folder.mkdir()
    for path in CORRALITOS:
        shutil.copy(path, folder)
    (folder / "notes.txt").write_text("Chosen for the tender.")
    asked = "--periods", "0.2:1:0.4", "--percentiles", 25
    named = data("spectrum", *CORRALITOS, CORRALITOS[0], *asked)
    low, high = np.sort([s["psa_g"] for s in named["spectra"]], axis=0)
    (suite,) = named["suite"]
    assert (suite["count"], suite["period_s"]) == (2, [0.2, 0.6, 1.0])
    assert suite["mean"] == approx((low + high) / 2)
    assert suite["percentiles"]["25"] == approx(low + (high - low) / 4)
    assert data("spectrum", folder / "*.AT2", *asked)["suite"] == [suite]
    whole = data("spectrum", folder, *asked)
    assert whole["suite"] == [suite]
    assert [warning[:18] for warning in whole["warnings"]] == ["Left out notes.txt"]


def test_newmark_hall_table(data, run):
    arguments = (
        "newmark-hall",
        "--pga",
        0.5,
        "--ductility",
        4,
        "--periods",
        "0.02,0.06,0.25,0.55,1,5",
    )
    (found,) = data(*arguments, "--percentile", 84.1)["spectra"]
    assert found["psa_g"] == approx([0.5, 0.8080, 1.3531, 1.3531, 0.8990, 0.1477], abs=1e-4)
    assert found["yield_g"] == approx([0.5, 0.5055, 0.5114, 0.4086, 0.2247, 0.0369], abs=1e-4)
    assert (found["ductility"], found["sd_m"][4]) == approx((4, 0.2235), 1e-3)
    assert "84.1 % level" in run(*arguments).out


def test_newmark_hall_options(data):
    def design(*more):
        return data("newmark-hall", "--pga", *more)["design"][0]

    factors = design(0.5, "--percentile", 50)["amplification"]
    assert list(factors.values()) == approx([2.12, 1.65, 1.39], abs=0.005)
    bounds = {s["symbol"]: s["value"] for s in design(0.308, "--factors", "broad-band")["working"]}
    assert [bounds[k] for k in "AVD"] == approx([0.801, 0.7135, 0.3943], 1e-3)  # Example 17.6
    mohraz = design(0.4, "--ground", "medium-alluvium")
    assert (mohraz["pgv_m_s"], mohraz["pgd_m"]) == approx((0.468, 0.435), 2e-3)  # Example 17.9
    scaled = design(
        0.3, "--pgv", 0.4, "--pgd", 0.2, "--site", "competent-rock", "--component", "vertical"
    )
    peaks = [scaled[key] for key in ("pga_g", "pgv_m_s", "pgd_m")]
    assert peaks == approx(np.array([0.3, 0.4, 0.2]) * 0.67 * 2 / 3)
    point = design(0.5, "--capacity-yield", 0.225, "--capacity-period", 1)["performance_point"]
    assert (point["ductility_demand"], point["peak_displacement_m"]) == approx((4, 0.2235), 2e-3)


def test_oscillator(data):
    def one(*more):
        return data("oscillator", EL_CENTRO, "--period", 0.5, *more)["oscillators"][0]

    assert one()["peak_force_g"] == approx(0.9187, 2e-3)
    assert one("--ductility", 4)["ry"] == approx(1 / 0.195, 0.01)
    found = one("--ry", 4)
    assert found["ductility_demand"] == approx(3.109, 5e-3)
    assert len(found["time_s"]) == len(found["force_g"]) == 1560
    final = {name: values[-1] for name, values in found["energy_J_per_kg"].items()}
    assert final.pop("input") == approx(sum(final.values()), 2e-3)
    assert one("--ry", 4, "--hardening", 0.1)["peak_force_g"] > 1.1 * found["peak_force_g"]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("spectrum FILE --damping 5", "--damping: 5 is out of range; it must be below 1. For 5 %"),
        ("spectrum FILE --damping 5%", '--damping: "5%" is not a number'),
        ("spectrum FILE --periods 1,-2,-3", "--periods: -2 is out of range"),
        ("spectrum FILE --periods 0:10:1e-9", "--periods: this gives more than the limit of 5,000"),
        ("spectrum FILE --periods nan", '--periods: "nan" is not a number'),
        ("spectrum FILE --periods 0 --ry 2", "--periods: At period 0"),
        ("spectrum FILE --ductility 0.5", "--ductility: 0.5 is out of range"),
        ("spectrum FILE --ductility 1:20:1", "--ductility: there are 20 values; the limit is 12"),
        ("spectrum FILE --hardening 0.1", "--hardening: nothing yields"),
        ("spectrum FILE --rotd", "--rotd: the horizontal components must come in pairs"),
        ("spectrum FILE --percentiles 84", "--percentiles: a suite needs"),
        ("spectrum FILE --format csv", "--format: this chooses the files"),
        ("spectrum FILE --out o --format doc", '--format: "doc" is not an output format'),
        ("spectrum FILE --out FILE", "--out: "),
        ("spectrum . --out .", "--out: the next run would read the results"),
        ("spectrum FILE --out o --format txt", "--format: this job has no file"),
        ("spectrum FILE --component up", '--component: no component is "up"'),
        ("spectrum nothing*.AT2", "nothing*.AT2: no file matches"),
        ("record FILE --high-pass 0.1 --low-pass 30", ".csv, --low-pass: a filter corner of 30"),
        ("record FILE --high-pass 5 --low-pass 1", "--low-pass: the high-pass corner (5 Hz)"),
        ("record FILE --start 99 --baseline 1", "--start: the part to keep starts at 99 s"),
        ("record FILE --baseline linear", '--baseline: "linear" is not a whole number'),
        ("record FILE --filter-order 2", "--filter-order: there is no filter"),
        ("oscillator FILE --period 1 --ry 2 --yield 0.1", "--yield: give only one"),
        ("oscillator FILE --period 1e-5", "--period: A period of 1e-05 s is too short"),
        ("newmark-hall --pga 50", "--pga: PGA in g is 50"),
        ("newmark-hall --pga 0.5 --damping 0.3", "--damping: Damping for the Newmark-Hall"),
        ("newmark-hall --pga 0.5 --percentile 90", "--percentile: The percentile is 90"),
        ("newmark-hall --pga 0.5 --pgv 60", "--pgv: These ground peaks"),
        ("newmark-hall --pga 0.5 --site clay", '--site: "clay" is not a choice'),
        ("newmark-hall --pga 0.5 --capacity-yield 0.2", "--capacity-period: a capacity needs"),
    ],
)
def test_a_bad_option_gets_one_line_that_names_it(run, arguments, words):
    done = run(*(EL_CENTRO if word == "FILE" else word for word in arguments.split()))
    assert (done.status, done.out, done.err.count("\n")) == (2, "", 1)
    assert words in done.err


def test_json_stays_clean_while_files_are_written_and_progress_is_shown(run, monkeypatch, tmp_path):
    monkeypatch.setattr(progress, "QUIET_S", 0)
    done = run("spectrum", EL_CENTRO, "--json", "--out", tmp_path, "--format", "json,xlsx")
    assert json.loads(done.out) == json.loads((tmp_path / "results.json").read_text())
    assert "Writing the report: " in done.err
    assert "results.xlsx" in done.err


def test_an_input_is_never_overwritten(run, tmp_path):
    path = tmp_path / "results.json"
    path.write_text(text := json.dumps({"acc": np.sin(np.arange(500) / 9).tolist()}))
    done = run("record", path, "--dt", 0.01, "--units", "m/s2", "--out", tmp_path)
    assert (done.status, path.read_text(), list(tmp_path.iterdir())) == (2, text, [path])
    assert "--out: this input would be overwritten" in done.err


def test_newmark_hall_does_not_load_numba(cli):
    done = cli("newmark-hall", "--pga", 0.5, env={**os.environ, "PYTHONPROFILEIMPORTTIME": "1"})
    assert done.returncode == 0
    assert "numpy" in done.stderr
    assert "numba" not in done.stderr


def test_another_kind_of_report_is_not_replaced(run, tmp_path):
    design = ("newmark-hall", "--pga", 0.5, "--out", tmp_path, "--format", "html,json")
    assert [run(*design).status, run(*design).status] == [0, 0]
    before = (tmp_path / "results.json").read_bytes()
    refused = run("record", EL_CENTRO, "--out", tmp_path, "--format", "json")
    assert refused.status == 2
    assert "another kind of report (Design spectrum report)" in refused.err
    assert (tmp_path / "results.json").read_bytes() == before
