"""One ground motion through one model: its peaks, or its histories."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from seiscode.dynamics.compiled import Progress
from seiscode.dynamics.recorder import Recorder, Trace, at_sub_steps
from seiscode.dynamics.storeys import ENERGIES, Ending
from seiscode.jobs.history.motions import GroundMotion
from seiscode.jobs.history.options import HistoryOptions
from seiscode.jobs.history.result import Run, Traces
from seiscode.jobs.history.shaker import Shaker
from seiscode.spectra.elastic import elastic_spectrum
from seiscode.units import Array, Direction, G

MAX_STEPS = 2_000_000
"""Sub-steps under one ground motion."""
MOST_IMBALANCE = 0.01
_MOST_TRACE_VALUES = 2_000_000
_MOST_REFINEMENTS = 3
_FLOOR_PERIODS_S = (0.02, 5.0, 70)
_RESONANCES = 4


@dataclass(frozen=True, eq=False)
class Shaking:
    shaker: Shaker
    motion: GroundMotion
    sub_steps: int

    @property
    def step_s(self) -> float:
        return self.motion.dt_s / self.sub_steps

    @property
    def steps(self) -> int:
        return (self.motion.n_samples + self._zeros - 1) * self.sub_steps

    @property
    def work(self) -> int:
        return self.steps * self.shaker.work_per_step

    @property
    def _zeros(self) -> int:
        return math.ceil(self.shaker.rest_s / self.motion.dt_s - 1e-9)

    @property
    def samples(self) -> Array:
        return self.motion.samples(self.shaker.directions, self._zeros)

    def record(self, traces: Sequence[Trace], progress: Progress) -> tuple[Recorder, Ending | None]:
        recorder = Recorder(self.shaker.quantities, self.steps, traces, progress)
        ground = at_sub_steps(self.samples, self.sub_steps)
        return recorder, self.shaker.shake(ground, self.step_s, recorder)


def floor_periods_s(shaker: Shaker, direction: Direction) -> Array:
    """An even spread, with the building's own periods, at which a floor spectrum peaks."""
    shares, (shortest, longest, count) = shaker.setups[direction].shares, _FLOOR_PERIODS_S
    own = shares.period_s[np.argsort(-shares.mass_ratio)[:_RESONANCES]]
    spread = np.geomspace(shortest, max(longest, 2 * shares.fundamental_s), count)
    return np.union1d(spread, own[own > shortest])


def find_peaks(
    shaking: Shaking, floors: Sequence[int], options: HistoryOptions, progress: Progress
) -> tuple[dict[Direction, Run], list[Array]]:
    """A run for each direction, and the peaks of each kind of element force.

    `floors` are the indices of those whose spectra are wanted. Unless the user has set the step,
    it is halved while the energy does not balance.
    """
    shaker = shaking.shaker
    wanted = [(rows["floor_acc_g"][0, floors], 1) for rows in shaker.rows.values()]
    for refinements in range(_MOST_REFINEMENTS + 1):
        recorder, ending = shaking.record(wanted, progress)
        imbalance = None
        if shaker.energies is not None:
            energy = dict(zip(ENERGIES, recorder.peaks[shaker.energies], strict=True))
            imbalance = float(energy["imbalance"] / (energy["input"] or 1))
        no_finer = refinements == _MOST_REFINEMENTS or 2 * shaking.steps > MAX_STEPS
        if (imbalance or 0) <= MOST_IMBALANCE / 2 or options.sub_steps or no_finer:
            break
        shaking = Shaking(shaker, shaking.motion, 2 * shaking.sub_steps)

    runs = {}
    for (d, rows), floor_acc_g in zip(shaker.rows.items(), recorder.traces, strict=True):
        peaks = {name: recorder.peaks[at].max(axis=0) for name, at in rows.items()}
        if ending and (storeys := shaker.setups[d].storeys):
            peaks["ductility"] = peaks["drift_m"] / storeys.yield_drift_m
            peaks["residual_drift_m"] = np.abs(ending.residual_drift_m)
            peaks["yielding_energy_kNm"] = ending.yielding_energy_kNm
        spectra = None
        if ending is None or ending.outcome == "completed":
            arguments = shaking.step_s, floor_periods_s(shaker, d), options.floor_damping
            spectra = np.array([elastic_spectrum(a * G, *arguments).psa_g for a in floor_acc_g.T])
        reached_s = recorder.steps_done * shaking.step_s
        runs[d] = Run(peaks, shaking.step_s, reached_s, ending, imbalance, spectra)
    return runs, [recorder.peaks[at].max(axis=0) for _, at in shaker.elements]


def find_traces(
    shaker: Shaker,
    motion: GroundMotion,
    runs: dict[Direction, Run],
    isolated: bool,
    progress: Progress,
) -> dict[Direction, Traces]:
    """Repeat the run that gave `runs`, and keep its histories."""
    shaking = Shaking(shaker, motion, round(motion.dt_s / runs[shaker.directions[0]].step_s))
    plain = {
        d: {name: at[0] for name, at in rows.items() if not name.startswith("edge_")}
        for d, rows in shaker.rows.items()
    }
    width = sum(len(at) for rows in plain.values() for at in rows.values())
    skip = math.ceil(shaking.steps / shaking.sub_steps * width / _MOST_TRACE_VALUES)
    every = skip * shaking.sub_steps
    fine = {d: _plotted(runs[d], isolated) for d in plain}
    energies = np.arange(0) if shaker.energies is None else shaker.energies
    wanted: list[Trace] = [(energies, every)]
    for d, rows in plain.items():
        wanted += [(at, every) for at in rows.values()]
        wanted.append((np.array([rows[name][storey] for name, storey in fine[d]]), 1))

    kept = iter(shaking.record(wanted, progress)[0].traces)
    energy = next(kept)
    return {
        d: Traces(
            dt_s=skip * motion.dt_s,
            ground_acc_g=ground[::skip][: len(energy)] / G,
            storeys={name: next(kept) for name in rows},
            energy_kNm=dict(zip(ENERGIES, energy.T, strict=False)),
            step_s=shaking.step_s,
            fine=dict(zip(fine[d], next(kept).T, strict=True)),
        )
        for (d, rows), ground in zip(plain.items(), shaking.samples.T, strict=True)
    }


def looped_storeys(run: Run, isolated: bool) -> list[int]:
    """Those whose hysteresis is drawn: any bearings, and the storey that yields furthest."""
    if "ductility" not in run.peaks:
        return []
    ductility = run.peaks["ductility"][isolated:]
    return [0] * isolated + [isolated + int(ductility.argmax())] * bool(ductility.any())


def _plotted(run: Run, isolated: bool) -> list[tuple[str, int]]:
    roof, base = len(run.peaks["drift_m"]) - 1, int(isolated)
    usual = [("displacement_m", roof), ("floor_acc_g", roof)]
    usual += [("storey_shear_kN", base), ("overturning_kNm", base)]
    loops = [(q, i) for i in looped_storeys(run, isolated) for q in ("drift_m", "storey_shear_kN")]
    return list(dict.fromkeys([*usual, *loops]))
