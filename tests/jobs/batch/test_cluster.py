"""A real Dask cluster on loopback, started as the manual says."""

import asyncio
import json
import socket
import sys
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

import psutil
import pytest

from seiscode import InputError
from seiscode.jobs.batch import cluster
from seiscode.jobs.batch import run as running
from seiscode.jobs.batch.runner import LocalRunner
from seiscode.jobs.batch.work import perform
from tests.jobs.batch.support import STOREYS_CSV, items, run, wait_for, write_building

_LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")


@contextmanager
def _dask(traps, *args):
    """Its folder holds none of the batch's files, which are given by relative paths."""
    process = traps.start(*args, *_LOOPBACK, cwd=traps.folder, module="dask")
    try:
        yield process
    finally:
        process.kill()
        process.communicate()


def _worker(traps, address):
    options = ("--no-nanny", "--nthreads", 1, "--local-directory", traps.folder)
    return _dask(traps, "worker", address, *options)


def _address(file):
    wait_for(lambda: file.exists() and file.read_text().rstrip().endswith("}"))
    return json.loads(file.read_text())["address"]


def test_a_cluster_through_its_misfortunes(traps, folder, monkeypatch):
    monkeypatch.chdir(folder.parent)
    traps.env["DASK_LOGGING__DISTRIBUTED"] = "error"
    source, remote, local = Path("in"), Path("remote"), Path("local")
    (folder / "storeys.csv").write_text(STOREYS_CSV)
    for index in range(40):
        name = {15: "hang once", 30: "die"}.get(index)
        keys = {"storeys": "storeys.csv"} if index % 7 == 6 else {}
        write_building(folder / f"{index}.json", name, 1000 + index, **keys)
    file = traps.folder / "scheduler.json"

    async def as_in_a_notebook():
        return run(source, remote, scheduler=address, formats="json")

    with _dask(traps, "scheduler", "--port", 0, "--scheduler-file", file) as scheduler:
        address = _address(file)
        with monkeypatch.context() as patch, pytest.raises(InputError, match="had no worker"):
            patch.setattr(cluster, "WAIT_FOR_WORKERS_S", 0.5)
            run(source, remote, scheduler=address)

        with _worker(traps, address), _worker(traps, address), ThreadPoolExecutor(1) as thread:
            batch = thread.submit(asyncio.run, as_in_a_notebook())
            psutil.Process(traps.sprung("hang once")[1]).kill()
            counts = batch.result(timeout=120).summary.counts
            assert counts == {"items": 40, "done": 39, "failed": 1, "skipped": 1}

            with monkeypatch.context() as patch, pytest.raises(InputError, match="The worker at"):
                patch.setattr(cluster, "__version__", "99")
                run(source, Path("other"), scheduler=address)

            (traps.folder / "hang once").unlink()
            batch = thread.submit(run, source, Path("cut"), scheduler=address)
            traps.sprung("hang once")
            scheduler.kill()
            with pytest.raises(InputError, match=r"has stopped working.*Finished items are kept"):
                batch.result(timeout=120)

    run(source, local, formats="json")
    files = sorted(path.relative_to(local) for path in local.rglob("*.[jx]*"))
    assert len(files) == 2 + 39
    for name in files:
        assert (remote / name).read_bytes() == (local / name).read_bytes(), name


def test_a_lost_chunk_is_tried_item_by_item(folder, out, monkeypatch):
    class Losing(LocalRunner):
        chunk_s = 100.0

        def submit(self, tasks):
            sizes.append(len(tasks))
            is_lost = any(task.file_name == "5.json" for task in tasks)
            chunk = Future()
            chunk.set_result(None if is_lost else [perform(task) for task in tasks])
            return chunk

        def outcomes(self, future):
            return future.result()

        def capacity(self):
            return 1

    sizes = []
    monkeypatch.setattr(running, "LocalRunner", Losing)
    for index in range(12):
        write_building(folder / f"{index}.json")
    run(folder, out)
    assert max(sizes) > 1
    assert [name for name, item in items(out).items() if item["failure"]] == ["5.json"]


def test_a_worker_that_joins_late_is_checked_too():
    with pytest.raises(InputError, match="Install the same version"):
        cluster.perform_chunk("99", b"not to be unpickled")


def test_an_unreachable_scheduler_or_a_missing_extra_is_one_message(folder, out, monkeypatch):
    write_building(folder / "a.json")
    monkeypatch.setattr(cluster, "CONNECT_LIMIT_S", 0.3)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        with pytest.raises(InputError, match=f"No Dask scheduler answers at {address}"):
            run(folder, out, scheduler=address)
        deaf.listen()
        with pytest.raises(InputError, match="No Dask scheduler answers"):
            run(folder, out, scheduler=address)
        monkeypatch.setitem(sys.modules, "distributed", None)
        with pytest.raises(InputError, match=r"seiscode\[cluster\]"):
            run(folder, out, scheduler=address)
    assert not out.exists()


def test_a_malformed_address_ends_without_a_traceback(cli, folder, out):
    write_building(folder / "a.json")
    done = cli("batch", folder, "--out", out, "--scheduler", "foo://127.0.0.1")
    assert done.returncode == 2
    assert done.stderr.startswith("No Dask scheduler answers") and done.stderr.count("\n") == 1
