"""Time a tall drawn building beside OpenSees, and measure what plane frames lose against 3D.

OPENBLAS_NUM_THREADS=1 python -m benchmarks.building
"""

import math
import multiprocessing
import resource
import time

import numpy as np

from benchmarks.timing import best_time_s
from seiscode.analysis.pipeline import design_building
from seiscode.codes.is1893.description import Building
from seiscode.codes.registry import code_named
from seiscode.structure.assembly import assemble
from tests.building.peer import CASES, FLOATING, Case, Peer, floor_masses
from tests.building.support import build, modes, push

TALL = Case(tuple(range(0, 54, 6)), tuple(range(0, 35, 5)), (3.2,) * 40, (0.8, 0.8), (0.4, 0.7))
SITE = {
    "site": {"zone": "IV", "soil": "medium"},
    "structure": {"system": "rc_smrf", "importance": 1.2, "period_formula": "rc_frame"},
}
# Rigid floors make the band very wide, so OpenSees is also given its two fastest sparse solvers.
SOLVERS = (("Mumps", "Plain"), ("SparseGeneral", "AMD"))
PATIENCE_S = 60


def time_seiscode(building):
    rules = code_named(building.code).modelling_for(building)
    jobs = {
        "model and all 120 modes": lambda: modes(assemble(building, rules).models["x"]),
        "whole analysis with every check": lambda: design_building(building),
        "the same with all member forces": lambda: design_building(building).element_forces,
    }
    times_s = {name: best_time_s(job, 10) for name, job in jobs.items()}
    peak_mb = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(f"seiscode's process peaks at {peak_mb:.0f} MB")
    return times_s


def time_opensees(ops):
    """With the fastest of its solvers."""
    assembly, times = build(TALL.description()), []
    for solver in SOLVERS:
        for _ in range(3):
            peer = Peer(ops, TALL, floor_masses(assembly), full=True)
            start = time.process_time()
            periods, _ = peer.modes(12, *solver)
            times.append(time.process_time() - start)
        print(f"OpenSees, 12 modes with {solver[0]}: {min(times[-3:]):.3f} s")
    print(f"First period: {periods[0]:.4f} s, and ours {modes(assembly.models['x'])[0][0]:.4f} s")
    return min(times)


def solve_by_default(start_s):
    import openseespy.opensees as ops

    peer = Peer(ops, TALL, floor_masses(build(TALL.description())), full=True)
    start_s.value = time.process_time()
    peer.modes(12, system=None)


def time_opensees_default():
    """In a process of its own, as it takes minutes. Also says whether it finished."""

    def children_s():
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    context, before_s = multiprocessing.get_context("spawn"), children_s()
    start_s = context.Value("d", math.inf, lock=False)
    process = context.Process(target=solve_by_default, args=(start_s,))
    process.start()
    process.join(PATIENCE_S)
    process.kill()
    process.join()
    return max(children_s() - before_s - start_s.value, 0), process.exitcode == 0


def print_gaps(ops):
    print("\n| Building | First three periods | Largest drift, X and Y |\n|---|---|---|")
    for name, case in {**CASES, "floating line of columns": FLOATING}.items():
        assembly = build(case.description())
        peer = Peer(ops, case, floor_masses(assembly), full=True)
        periods = modes(assembly.models["x"])[0][:3] / peer.modes(3)[0]
        forces, drifts = assembly.floors.level_m**2, []
        for direction, model in assembly.models.items():
            ours, theirs = push(model, forces), peer.push(direction, forces, 0 * forces)
            drifts.append(np.abs(model.drift @ ours).max() / np.abs(model.drift @ theirs).max())
        gaps = (", ".join(f"{100 * (r - 1):+.1f}" for r in ratios) for ratios in (periods, drifts))
        print(f"| {name} | {' % | '.join(gaps)} % |")


def main():
    times_s = time_seiscode(Building(**TALL.description(), **SITE))
    # Loaded only now, so that it is not in the memory measured above.
    import openseespy.opensees as ops

    fastest_s = time_opensees(ops)
    default_s, finished = time_opensees_default()
    over = "" if finished else "over "
    print(f"OpenSees, 12 modes with its default settings: {over}{default_s:.0f} s")
    print("\n| seiscode | Time | OpenSees' default over it | Its fastest over it |")
    print("|---|---|---|---|")
    for name, own_s in times_s.items():
        ratios = f"{over}{default_s / own_s:.0f} | {fastest_s / own_s:.1f}"
        print(f"| {name} | {own_s:.3f} s | {ratios} |")
    print_gaps(ops)


if __name__ == "__main__":
    main()
