import shutil
import signal
import sys
from dataclasses import replace

import psutil
import pytest

from seiscode import InputError
from seiscode.jobs.batch import run as running
from seiscode.jobs.batch.journal import JOURNAL_NAME, Entry, open_journal
from seiscode.jobs.batch.options import BatchOptions
from tests.jobs.batch.support import ROOT, STOREYS_CSV, items, run, wait_for, write_building


def test_each_kind_of_failure_costs_only_its_item(traps, folder, out):
    for index, name in enumerate(["a", "die", "hang", "raise", "die once", "b"]):
        write_building(folder / f"{index}.json", name)
    write_building(folder / "6.json", storeys="absent.csv")
    (folder / "7.xlsx").write_bytes(b"PK\x03\x04 cut short")

    run(folder, out, workers=2, timeout_s=2)

    failures = [item["failure"] or {} for item in items(out).values()]
    kinds = [None, "died", "timeout", "error", None, None, "input", "input"]
    assert [failure.get("kind") for failure in failures] == kinds
    assert "exit status 9" in failures[1]["cause"]
    assert "ZeroDivisionError: on cue" in failures[3]["cause"]
    assert failures[6]["cause"].startswith("absent.csv: there is no such file")

    for name in ("1.json", "2.json"):
        (folder / name).unlink()
    assert run(folder, out).reused == 5, "only the fault of our own is tried again"


def _has_ended(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@pytest.mark.parametrize("how", ["kill", "Ctrl-C"])
def test_an_interrupted_batch_goes_on_where_it_stopped(traps, folder, out, how):
    if how == "Ctrl-C" and sys.platform == "win32":
        pytest.skip("Ctrl-C cannot be sent to one process")
    names = [*"abcdef", "hang once", "x", "y"]
    for index, name in enumerate(names):
        write_building(folder / f"{index}.json", name, 1000 + index)
    batch = traps.start("batch", folder, "--out", out, "--workers", 1, cwd=folder.parent)
    try:
        worker, _ = traps.sprung("hang once")
        with pytest.raises(InputError, match="another batch is writing here"):
            run(folder, out)
        batch.kill() if how == "kill" else batch.send_signal(signal.SIGINT)
        errors = batch.communicate(timeout=60)[1]
    finally:
        batch.kill()
    wait_for(lambda: _has_ended(worker))
    if how == "Ctrl-C":
        assert batch.returncode == 130 and "run the same command" in errors
    assert "Traceback" not in errors and not (out / "summary.json").exists()
    assert traps.designed() == names[:6]
    if how == "kill":
        log = out / f"{JOURNAL_NAME}-wal"
        log.write_bytes(log.read_bytes()[:-100])

    run(folder, out)

    torn = ["f"] * (how == "kill")
    assert traps.designed() == torn + names[6:]
    weights = [item["seismic_weight_kN"] for item in items(out).values()]
    assert weights == [3 * (1000 + index) for index in range(len(names))]


def test_only_what_has_changed_is_redone(traps, folder, out):
    record = folder / "shake.csv"
    shutil.copy(ROOT / "records" / "elcentro_1940_ns.csv", record)
    (folder / "storeys.csv").write_text(STOREYS_CSV)
    write_building(folder / "table.json", storeys="storeys.csv")
    write_building(folder / "record.json", records=[{"file": "late.csv"}])
    for name in ("same", "edited", "lost", "cut", "spoilt", "open"):
        write_building(folder / f"{name}.json")
    run(folder, out, formats="json")
    traps.designed()
    report = {n[:-5]: out / (i["report"] or "") / "results.json" for n, i in items(out).items()}

    (folder / "storeys.csv").write_text(STOREYS_CSV.replace("900", "800"))
    record.rename(folder / "late.csv")
    write_building(folder / "edited.json", weight_kN=2000)
    write_building(folder / "spoilt.json", soil="mud")
    write_building(folder / "open.json", weight_kN=2000)
    report["lost"].unlink()
    report["cut"].write_text("{")
    (owner := report["open"].with_name("~$results.json")).touch()
    run(folder, out, formats="json")

    assert traps.designed() == ["cut", "edited", "lost", "open", "record", "table"]
    found = items(out)
    assert found["table.json"]["seismic_weight_kN"] == 1800
    assert found["record.json"]["status"] == "done" and "late.csv" not in found
    assert found["open.json"]["failure"]["kind"] == "output"
    assert report["lost"].exists() and report["cut"].stat().st_size > 1000
    assert not report["spoilt"].parent.exists(), "a report of older input is not left"

    owner.unlink()
    (folder / "lost.json").unlink()
    finished = run(folder, out)
    assert traps.designed() == ["open"]
    assert report["same"].exists() and not report["open"].exists()
    assert "not part of this batch: 1" in finished.notices[0]


def test_another_version_reuses_nothing_and_refuses_these_workers(folder, out, monkeypatch):
    write_building(folder / "a.json")
    run(folder, out)
    plan, settings = running.prepare(folder, out, BatchOptions())
    monkeypatch.setattr(running, "prepare", lambda *_: (plan, replace(settings, version="99")))
    monkeypatch.setattr("seiscode.workers.worker.__version__", "99")
    with pytest.raises(InputError, match=r"A worker has seiscode .* but this is seiscode 99"):
        run(folder, out)


def test_a_damaged_or_newer_journal_is_named(out):
    with open_journal(out) as journal:
        journal.put("a", Entry("mark"))
    whole = (out / JOURNAL_NAME).read_bytes()
    # SQLite keeps the user version in bytes 60 to 63 of its header.
    for content, words in ((b"x" * 5000, "damaged"), (whole[:63] + b"\2" + whole[64:], "newer")):
        (out / JOURNAL_NAME).write_bytes(content)
        with pytest.raises(InputError, match=words), open_journal(out):
            pass
