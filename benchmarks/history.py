"""Time 20 storeys under 11 records beside OpenSees, at the same step, and weigh the memory.

OPENBLAS_NUM_THREADS=1 python -m benchmarks.history
"""

import tempfile
import tracemalloc
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
import openseespy.opensees as ops

from benchmarks.timing import best_time_s
from seiscode.dynamics.history import rayleigh
from seiscode.jobs.history.linear import linear_shakers
from seiscode.jobs.history.nonlinear import nonlinear_shaker
from seiscode.jobs.history.shaking import Shaking
from seiscode.units import G
from tests.shaken import (
    CORRALITOS,
    EL_CENTRO,
    PACOIMA,
    build_twin,
    excite_twin,
    record,
    shake,
    tapered,
)

STOREYS, RECORDS, DAMPING, PERIODS_S = 20, 11, 0.05, (2.0, 0.4)
BUILDING = tapered(STOREYS, 0.08, 0.05, stiffness=900_000.0)
SOLVERS = ("BandSPD", "ProfileSPD", "BandGeneral")
JOBS = {
    "linear, modal": {"method": "modal"},
    "linear, direct": {"method": "direct"},
    "nonlinear": {"nonlinear": True},
}


def suite(count):
    """The four bundled records in turn, each time at another scale."""
    files = (EL_CENTRO, *CORRALITOS, PACOIMA)
    chosen = (record(files[i % len(files)]) for i in range(count))
    return [replace(r, acc_m_s2=r.acc_m_s2 * (1 - 0.05 * (i % 11))) for i, r in enumerate(chosen)]


def whole_study(records, job):
    return shake(BUILDING, records, damping=DAMPING, rayleigh_periods_s=PERIODS_S, **JOBS[job])


def peaks_alone(result):
    """The part that OpenSees is timed on: set up the equations, and find each record's peaks."""
    design, options = result.design, result.options
    if options.nonlinear:
        shaker = nonlinear_shaker(design, "x", options, DAMPING)
    else:
        (shaker,) = linear_shakers(design, ["x"], options, DAMPING)
    for motion, run in zip(result.motions, result.directions["x"].runs, strict=True):
        Shaking(shaker, motion, round(motion.dt_s / run.step_s)).record([], lambda _: None)


def run_opensees(ground, run, nonlinear, solver, file):
    """The whole record in one call, recording only the peak drifts, in `file`."""
    keys = ("weight_kN", "stiffness_x_kN_per_m", "strength_x_kN", "post_yield_ratio")
    weight, stiffness, *yielding = (np.array([s[k] for s in BUILDING["storeys"]]) for k in keys)
    build_twin(ops, weight / G, stiffness, *yielding[: 2 * nonlinear])
    on_mass, on_stiffness = rayleigh(DAMPING, *(2 * np.pi / np.array(PERIODS_S)))
    ops.rayleigh(on_mass, 0.0, on_stiffness, 0.0)
    ops.recorder("EnvelopeElement", "-file", str(file), "-eleRange", 1, STOREYS, "deformation")
    excite_twin(ops, ground.acc_m_s2, ground.dt_s, not nonlinear, solver)
    assert ops.analyze(round(run.reached_s / run.step_s), run.step_s) == 0
    ops.wipe()


def time_opensees(records, runs, nonlinear, file):
    """The sum of each record's best time with the fastest solver, and the drifts."""

    def timed(ground, run, solver):
        time_s = best_time_s(lambda: run_opensees(ground, run, nonlinear, solver, file), 3)
        return time_s, np.loadtxt(file)[2]

    solver = min(SOLVERS, key=lambda name: timed(records[0], runs[0], name)[0])
    found = [timed(ground, run, solver) for ground, run in zip(records, runs, strict=True)]
    return sum(time_s for time_s, _ in found), solver, np.array([drifts for _, drifts in found])


def peak_mb(records, job):
    tracemalloc.start()
    whole_study(records, job)
    most = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return most / 1e6


def main():
    records, peers = suite(RECORDS), {}
    print("| Job | Steps | OpenSees | Peaks | Ratio | Whole study | Ratio | Drift gap | Memory |")
    with tempfile.TemporaryDirectory() as folder:
        for job in JOBS:
            result = whole_study(records, job)
            runs, nonlinear = result.directions["x"].runs, result.options.nonlinear
            if nonlinear not in peers:
                peers[nonlinear] = time_opensees(records, runs, nonlinear, Path(folder) / "drifts")
            peer_s, solver, drifts = peers[nonlinear]
            parts = partial(peaks_alone, result), partial(whole_study, records, job)
            own_s = [best_time_s(part, 25) for part in parts]
            times = " | ".join(f"{time_s:.3f} s | {peer_s / time_s:.0f}" for time_s in own_s)
            gap = np.abs(np.array([run.peaks["drift_m"] for run in runs]) / drifts - 1).max()
            steps = sum(round(run.reached_s / run.step_s) for run in runs)
            memory = " and ".join(f"{peak_mb(suite(n), job):.1f}" for n in (RECORDS, 8 * RECORDS))
            print(
                f"| {job} | {steps:,} | {peer_s:.2f} s, {solver} | {times} | {100 * gap:.2f} % | "
                f"{memory} MB |"
            )


if __name__ == "__main__":
    main()
