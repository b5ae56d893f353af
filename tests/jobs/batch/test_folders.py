import json
import re
import shutil

import pytest
from hypothesis import given
from hypothesis import strategies as st

from seiscode import InputError, check_building, elastic_spectrum, read_records
from seiscode.jobs.batch.items import Item
from seiscode.jobs.batch.options import BatchOptions
from seiscode.jobs.batch.prepare import prepare
from tests.jobs.batch.support import (
    ROOT,
    STOREYS_CSV,
    items,
    run,
    sheet_rows,
    summary,
    write_building,
)
from tests.shaken import command


def test_a_folder_of_buildings_from_the_command_line(cli, folder):
    write_building(folder / "block 10.json", "=1+1")
    write_building(folder / "block 2.json", storeys="../tables/storeys.csv")
    write_building(folder / "block 3.json", storeys="storeys.csv")
    write_building(folder / "omrf.json", structure={"system": "rc_omrf"})
    write_building(folder / "typo.json", soil="mud", records=[{"file": "shake.csv"}])
    write_building(folder / "older" / "block.json")
    shutil.copy(ROOT / "examples" / "office.xlsx", folder)
    (folder.parent / "tables").mkdir()
    (folder.parent / "tables" / "storeys.csv").write_text(STOREYS_CSV.replace("900", "500"))
    others = {"storeys.csv": STOREYS_CSV, "shake.csv": "0,0", "~$office.xlsx": "", "notes.txt": ""}
    for name, text in others.items():
        (folder / name).write_text(text)

    done = cli("batch", ".", "--workers", 2, "--format", "json", cwd=folder)

    out = folder / "out"
    assert done.returncode == 2
    assert "No result for 1 of 6 buildings" in done.stderr and "Traceback" not in done.stderr
    assert 'soil is "mud"' in done.stdout
    found, whole = items(out), summary(out)
    names = ["block 2.json", "block 3.json", "block 10.json", "office.xlsx", "omrf.json"]
    assert list(found) == [*names, "typo.json"]
    assert whole["schema_version"] == 1
    assert whole["counts"] == {"items": 6, "done": 5, "failed": 1, "skipped": 6}
    skipped = {entry["name"]: entry["reason"] for entry in whole["skipped"]}
    assert set(skipped) == {*others, "older/", "out/"}
    assert "block 3.json" in skipped["storeys.csv"] and "typo.json" in skipped["shake.csv"]
    assert [found[name]["seismic_weight_kN"] for name in names[:3]] == [1500, 1900, 3000]
    for name in names:
        report = json.loads((out / found[name]["report"] / "results.json").read_text())
        assert report == check_building(folder / name)
        assert found[name]["verdict"] == report["verdict"]

    rows = {row["Item"].value: row for row in sheet_rows(out, "Buildings")}
    assert list(rows) == list(found)
    row = rows["block 10.json"]
    assert (row["Building"].value, row["Building"].data_type) == ("=1+1", "s")
    # IS 1893 6.4.2 on the plateau: Z/2 × I/R × 2.5 × W.
    assert row["X static base shear (kN)"].value == pytest.approx(0.24 / 2 / 5 * 2.5 * 3000)
    assert row["Verdict"].value == "Incomplete" and row["Not checked"].value
    assert row["Report"].hyperlink.target.replace("\\", "/") == found["block 10.json"]["report"]
    assert rows["omrf.json"]["Verdict"].value == "Fail"
    assert "fail" in rows["omrf.json"]["Governing checks"].value
    assert rows["typo.json"]["Verdict"].value == "No result"
    assert rows["block 2.json"]["X modal period (s)"].value is None
    assert {row["Item"].value for row in sheet_rows(out, "Findings")} == {"omrf.json"}
    assert 'soil is "mud"' in sheet_rows(out, "Failed")[0]["Cause of failure"].value
    assert len(sheet_rows(out, "Skipped")) == 6

    before = (out / "summary.json").read_bytes()
    assert "not redone: 6" in cli("batch", ".", "--format", "json", cwd=folder).stdout
    assert (out / "summary.json").read_bytes() == before
    (folder / "typo.json").unlink()
    (folder / "shake.csv").unlink()
    assert cli("batch", ".", cwd=folder).returncode == 0, "a failed check is a result"


def test_a_folder_of_records(folder, out):
    name = "loma_prieta_1989_corralitos_000.AT2"
    shutil.copy(ROOT / "records" / name, folder)
    (folder / "bare.txt").write_text("\n".join(f"{(-1) ** n * n / 100}" for n in range(31)))
    (folder / "README.md").write_text("About these records")

    run(folder, out, periods_s="0.5,1", damping="0.02", formats="json")

    assert "--dt" in items(out)["bare.txt"]["failure"]["cause"]
    record = read_records(folder / name)[0]
    expected = elastic_spectrum(record.acc_m_s2, record.dt_s, [0.5, 1], 0.02).psa_g
    row = sheet_rows(out, "Records")[1]
    assert [row[f"PSA at {t} s (g)"].value for t in (0.5, 1)] == pytest.approx(expected)
    assert (out / items(out)[name]["report"] / "results.json").exists()

    assert run(folder, out, dt_s=record.dt_s, units="g").reused == 0
    assert items(out)["bare.txt"]["components"][0]["pga_g"] == pytest.approx(0.3)


def test_the_kind_is_told_from_the_files(folder, out):
    shutil.copy(ROOT / "records" / "elcentro_1940_ns.csv", folder)
    assert prepare(folder, out, BatchOptions())[0].kind == "records"
    shutil.copy(ROOT / "examples" / "office.xlsx", folder)
    assert prepare(folder, out, BatchOptions())[0].kind == "buildings"
    assert prepare(folder, out, BatchOptions(kind="records"))[0].kind == "records"


def test_inner_folders_are_searched_but_not_those_of_batches(folder):
    write_building(folder / "a" / "block.json")
    write_building(folder / "b" / "block.json")
    write_building(folder / "earlier" / "summary.json")
    (folder / "earlier" / "batch-journal.sqlite").touch()
    plan = prepare(folder, folder / "b" / "out", BatchOptions(recursive=True))[0]
    assert [item.name for item in plan.items] == ["a/block.json", "b/block.json"]
    assert set(plan.skipped) == {"earlier/", "b/out/"}


@given(st.lists(st.text(max_size=80) | st.sampled_from(["CON", "con", "..", "a/b", "a\\b"])))
def test_report_folders_are_safe_and_distinct(names):
    folders = {Item(name, name).report_folder.removeprefix("reports/") for name in names}
    assert len({folder.casefold() for folder in folders}) == len(set(names))
    for folder in folders:
        assert len(folder) <= 60 and not re.search(r'[\x00-\x20<>:"/\\|?*.#%]', folder)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--workers 0", "--workers: 0 is out of range"),
        ("--workers 2 --scheduler x", "leave it out"),
        ("--timeout nan", "--timeout"),
        ("--kind record", "Give buildings or records"),
        ("--format doc", "not an output format"),
        ("--periods a", '--periods: "a" is not a number'),
        ("--damping 5", "write 0.05"),
        ("--damping 0.02,0.05", '--damping: "0.02,0.05" is not a number'),
        ("--units feet", "not a unit"),
        ("--dt -1", "--dt"),
        ("--kind buildings --dt 0.01", "for a folder of records"),
        ("--zones V", "one building"),
    ],
)
def test_bad_options_are_refused_before_anything_is_written(folder, out, options, words):
    write_building(folder / "block.json")
    done = command("batch", folder, "--out", out, *options.split())
    assert done.returncode == 2
    assert words in done.stderr
    assert not out.exists()


def test_bad_places_are_refused(folder, out):
    with pytest.raises(InputError, match="no buildings are in this folder"):
        run(folder, out)
    file = write_building(folder / "block.json")
    inside = write_building(out / "reports" / "block" / "block.json").parent
    for source, target, words in (
        (folder / "absent", out, "no such folder"),
        (file, out, "give a folder"),
        (folder, folder, "would mix"),
        (folder, file, "is a file, not a folder"),
        (inside, out, "could be overwritten"),
    ):
        with pytest.raises(InputError, match=words):
            run(source, target)
