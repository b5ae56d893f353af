"""Folders of small buildings, and worker processes that misbehave on cue."""

import json
import os
import subprocess
import sys
import time
from pathlib import Path

import openpyxl

from seiscode.jobs.batch.options import BatchOptions
from seiscode.jobs.batch.run import run_batch
from seiscode.jobs.options import validated
from tests.buildings import storey_building

ROOT = Path(__file__).parents[3]
STOREYS_CSV = "Height (m),Weight (kN)\n3,1000\n3,900\n"

# Python runs a sitecustomize module at start-up. In a worker, this one logs each building that is
# designed, and acts on the building's name. A "once" name acts only the first time.
_TRAPS = """
import os, sys, time
from pathlib import Path

if "seiscode.workers" in sys.orig_argv:
    from seiscode.jobs.design import run as building

    here, real = Path(__file__).parent, building.run_design

    def run_design(file):
        name = file.building.name
        mark = here / name
        if name.endswith("once") and not mark.exists():
            (here / "mark").write_text(f"{os.getpid()} {os.getppid()}")
            (here / "mark").replace(mark)
            name = name.removesuffix(" once")
        if name == "die":
            os._exit(9)
        if name == "hang":
            time.sleep(600)
        if name == "raise":
            print("noise on standard output", flush=True)
            raise ZeroDivisionError("on cue")
        result = real(file)
        with (here / "designed.log").open("a") as log:
            log.write(f"{name}|{os.environ['OPENBLAS_NUM_THREADS']}\\n")
        return result

    building.run_design = run_design
"""


class Traps:
    def __init__(self, folder):
        self.folder = folder
        folder.mkdir()
        (folder / "sitecustomize.py").write_text(_TRAPS)
        self.env = {**os.environ, "PYTHONPATH": os.pathsep.join((str(folder), str(ROOT)))}

    def designed(self):
        """The names designed since the last call."""
        log = self.folder / "designed.log"
        rows = [line.split("|") for line in log.read_text().splitlines()] if log.exists() else []
        log.unlink(missing_ok=True)
        assert all(threads == "1" for _, threads in rows)
        return sorted(name for name, _ in rows)

    def sprung(self, name):
        """The process that met this building, and its parent."""
        wait_for((self.folder / name).exists)
        return tuple(map(int, (self.folder / name).read_text().split()))

    def start(self, *args, cwd, module="seiscode"):
        command = [sys.executable, "-m", module, *map(str, args)]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        return subprocess.Popen(command, cwd=cwd, env=self.env, text=True, **pipes)


def wait_for(condition, limit_s=120):
    end_s = time.monotonic() + limit_s
    while not condition():
        assert time.monotonic() < end_s, "waited in vain"
        time.sleep(0.05)


def write_building(path, name=None, weight_kN=1000.0, **keys):
    path.parent.mkdir(parents=True, exist_ok=True)
    building = storey_building(
        [weight_kN] * 3, [2e5] * 3, stiffness_y=[3e5] * 3, name=name or path.stem, **keys
    )
    path.write_text(json.dumps(building))
    return path


def run(source, out, **options):
    if "scheduler" not in options:
        options.setdefault("workers", 1)
    return run_batch(source, out, validated(BatchOptions, options))


def summary(out):
    return json.loads((out / "summary.json").read_text())


def items(out):
    return {item["item"]: item for item in summary(out)["items"]}


def sheet_rows(out, name):
    header, *rows = openpyxl.load_workbook(out / "summary.xlsx")[name].iter_rows()
    return [{title.value: cell for title, cell in zip(header, row, strict=True)} for row in rows]
