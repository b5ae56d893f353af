"""The worker pool, with real processes that run a few lines of Python each."""

import os
import signal
import subprocess
import sys
import tempfile
import time
import weakref
from pathlib import Path
from queue import Full

import psutil
import pytest

import seiscode
from seiscode import InputError
from seiscode.workers.pool import WorkerPool
from seiscode.workers.worker import TimedOut, WorkerDied
from tests.service.serving import is_running, until

LONG_S = 60
PID = "os.getpid()"
HANG = "(Path(tempfile.mkdtemp(), str(os.getpid())).touch(), time.sleep(600))"
_MODULE = """
import os, sys, tempfile, time
from pathlib import Path

warmed = []
warm_up = warmed.append

def evaluate(text):
    return eval(text)
"""


@pytest.fixture
def scratch(tmp_path, monkeypatch):
    (tmp_path / "cued.py").write_text(_MODULE)
    monkeypatch.syspath_prepend(tmp_path)
    (folder := tmp_path / "scratch").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    return folder


@pytest.fixture
def make(scratch):
    pools = []

    def make(size=1, function="cued:evaluate", **options):
        pools.append(WorkerPool(function, size, **options))
        return pools[-1]

    yield make
    for pool in pools:
        pool.close()
    assert not list(scratch.iterdir())


def ask(pool, text, limit_s=LONG_S, **options):
    return pool.submit(text, limit_s, **options).result(LONG_S)


def hanging_worker(scratch):
    (mark,) = until(lambda: list(scratch.glob("*/*/*")))
    return psutil.Process(int(mark.name))


def test_calls_in_series_share_one_warm_worker_on_one_thread(make):
    pool = make(4, warm_up=("cued:warm_up", "once"))
    assert pool.workers_ready == 0
    assert len({ask(pool, PID) for _ in range(200)}) == pool.workers_ready == 1
    assert ask(pool, "warmed, os.environ['OPENBLAS_NUM_THREADS']") == (["once"], "1")
    assert ask(pool, repr("\r\n\x1a" * 500_000)) == "\r\n\x1a" * 500_000


def test_a_time_limit_or_a_death_costs_only_its_call(make, scratch):
    pool = make()
    texts = (HANG, "os._exit(9)", "1 / 0", "6 * 7")
    late, dead, raised, sound = (pool.submit(t, 0.3 if t == HANG else LONG_S) for t in texts)
    assert sound.result(LONG_S) == 42
    assert isinstance(late.exception(), TimedOut) and late.exception().limit_s == 0.3
    assert isinstance(dead.exception(), WorkerDied) and str(dead.exception()) == "exit status 9"
    assert isinstance(raised.exception(), WorkerDied)
    assert not list(scratch.glob("*/*")), "the killed worker's files are cleared"


def test_a_death_is_tried_again_and_a_time_limit_is_not(make, tmp_path):
    pool, log = make(retries=1), tmp_path / "log"
    note = f"open({str(log)!r}, 'ab', 0).write(b'x')"
    with pytest.raises(WorkerDied):
        ask(pool, f"{note}, os._exit(9)")
    with pytest.raises(TimedOut):
        ask(pool, f"{note}, {HANG}", 1)
    assert log.read_text() == "xxx"


def test_a_worker_is_renewed_after_so_many_calls(make):
    pool = make(renew_after=3)
    pids = [ask(pool, PID, counts_as=count) for count in (1, 1, 1, 3, 1)]
    assert [pids.index(pid) for pid in pids] == [0, 0, 0, 3, 4]


def test_an_idle_worker_ends_unless_kept_warm_and_then_its_death_costs_nothing(
    make, monkeypatch, caplog
):
    monkeypatch.setattr("seiscode.workers.pool._IDLE_LIMIT_S", 0.1)
    warm, on_demand = make(), make()
    warm.keep_warm()
    until(lambda: warm.workers_ready)
    kept = psutil.Process(ask(warm, PID))
    idle = psutil.Process(ask(on_demand, PID))
    until(lambda: not is_running(idle))
    assert ask(on_demand, PID) != idle.pid and ask(warm, PID) == kept.pid
    kept.kill()
    until(lambda: not warm.workers_ready or caplog.messages)
    assert ask(warm, PID) != kept.pid
    assert caplog.messages == ["An idle worker died, and is replaced."]


def test_the_queue_is_bounded_and_a_cancelled_call_lets_go_of_its_argument(make, scratch):
    pool, body = make(queue_size=1), {"a body"}
    running, waiting = pool.submit(HANG, LONG_S), pool.submit(body, LONG_S)
    worker, body = hanging_worker(scratch), weakref.ref(body)
    with pytest.raises(Full):
        pool.submit("1", LONG_S)
    assert pool.unfinished_calls == 2 and body()
    assert waiting.cancel() and pool.unfinished_calls == 1 and body() is None

    waiting, start_s = pool.submit("1", LONG_S), time.monotonic()
    pool.close()
    assert time.monotonic() - start_s < LONG_S / 2 and not is_running(worker)
    assert waiting.cancelled() and isinstance(running.exception(), WorkerDied)
    with pytest.raises(Full):
        pool.submit("1", LONG_S)


def test_nothing_printed_reaches_the_pipe_or_the_log(make, tmp_path, capfd):
    (tmp_path / "sitecustomize.py").write_text("print('at start-up', end='', flush=True)")
    noise = "os.write(1, b'out'), os.write(2, b'err'), sys.stdin.read()"
    assert ask(make(), noise) == (3, 3, "")
    assert capfd.readouterr() == ("", "")


def test_a_worker_that_cannot_start_says_why(make, monkeypatch, caplog):
    with pytest.raises(InputError, match="No module named 'absent'"):
        ask(make(function="absent:function"), "")
    with pytest.raises(InputError, match=r"as soon as they start \(exit status 7\)"):
        ask(make(warm_up=("os:_exit", 7)), "")
    monkeypatch.setattr("seiscode.workers.worker.__version__", "99")
    make().keep_warm()
    assert "but this is seiscode 99" in until(lambda: caplog.text)
    monkeypatch.setattr(sys, "executable", "absent")
    monkeypatch.setattr(sys, "_base_executable", "absent")
    with pytest.raises(InputError, match="cannot be started"):
        ask(make(), "")


@pytest.mark.parametrize("how", ["kill", "Ctrl-C"])
def test_workers_and_their_files_end_with_a_script_that_has_no_main_guard(scratch, how):
    if how == "Ctrl-C" and sys.platform == "win32":
        pytest.skip("Ctrl-C cannot be sent to one process group")
    (script := scratch.with_name("script.py")).write_text(
        "import signal\n"
        "signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        "from seiscode.workers.pool import WorkerPool\n"
        "print('started', flush=True)\n"
        f"WorkerPool('cued:evaluate', 1).submit({HANG!r}, 600).result()\n"
    )
    env = {"TMPDIR": str(scratch), "PYTHONPATH": str(Path(seiscode.__file__).parents[1])}
    with subprocess.Popen(
        [sys.executable, script],
        env=os.environ | env,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        start_new_session=True,
    ) as parent:
        try:
            worker = hanging_worker(scratch)
            parent.kill() if how == "kill" else os.killpg(parent.pid, signal.SIGINT)
            assert parent.communicate(timeout=LONG_S)[0].split() == [b"started"]
        finally:
            parent.kill()
    until(lambda: not is_running(worker))
    assert not list(scratch.iterdir())
