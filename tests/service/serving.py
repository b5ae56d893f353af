"""A real server on a free loopback port, started as a user would start it."""

import contextlib
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

import httpx
import psutil

PATIENCE_S = 120
TOKEN = "a-token-for-these-tests"


@dataclass
class Server:
    url: str
    process: subprocess.Popen
    log: Path | None
    client: httpx.Client

    def health(self):
        return self.client.get("api/v1/health").json()

    def wait_until_warm(self):
        until(lambda: (health := self.health())["workers_ready"] == health["workers"])

    def workers(self):
        children = psutil.Process(self.process.pid).children(recursive=True)
        return [c for c in children if is_running(c) and "seiscode.workers" in c.cmdline()]


def is_running(process):
    with contextlib.suppress(psutil.NoSuchProcess):
        return process.status() != psutil.STATUS_ZOMBIE
    return False


def until(condition):
    deadline = time.monotonic() + PATIENCE_S
    while not (found := condition()):
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.05)
    return found


@contextlib.contextmanager
def serving(*arguments, log=None, headers=None, env=None):
    command = [sys.executable, "-m", "seiscode", "serve", "--port", "0", *arguments]
    with (
        log.open("w") if log else contextlib.nullcontext(subprocess.DEVNULL) as errors,
        subprocess.Popen(
            command, stdout=subprocess.PIPE, stderr=errors, text=True, env=env
        ) as process,
    ):
        try:
            opening = process.stdout.readline()
            assert opening.startswith("seiscode is at"), log and log.read_text()
            url = opening.split()[-1]
            with httpx.Client(
                base_url=url, headers=headers, timeout=PATIENCE_S, trust_env=False
            ) as client:
                yield Server(url, process, log, client)
        finally:
            process.terminate()
