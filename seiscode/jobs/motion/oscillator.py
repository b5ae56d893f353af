"""The history of one oscillator under each record."""

from collections.abc import Sequence
from dataclasses import dataclass

from seiscode.dynamics.compiled import Progress
from seiscode.jobs.motion.options import OscillatorOptions
from seiscode.jobs.motion.records import RecordResult, measure_all, process_all, stages
from seiscode.jobs.refusals import blaming
from seiscode.motion.record import Record
from seiscode.spectra.inelastic import ductility_spectrum
from seiscode.spectra.oscillator import OscillatorHistory, oscillator_history


@dataclass(frozen=True)
class OscillatorResult(RecordResult):
    options: OscillatorOptions
    histories: tuple[OscillatorHistory, ...]
    """One for each of `motions`."""


def run_oscillator(
    records: Sequence[Record],
    options: OscillatorOptions,
    notes: Sequence[str] = (),
    progress: Progress | None = None,
) -> OscillatorResult:
    processed = process_all(records, options)
    stage = stages(progress, [1] * (len(processed) + 1))
    histories = tuple(_history(one.after, options, next(stage)) for one in processed)
    return OscillatorResult(options, measure_all(processed, next(stage)), tuple(notes), histories)


def _history(record: Record, options: OscillatorOptions, progress: Progress) -> OscillatorHistory:
    ground, yield_g = (record.acc_m_s2, record.dt_s), options.yield_g
    period_s, damping, hardening = options.period_s, options.damping, options.hardening
    with blaming("period_s" if record.pga_g else "", record.file):
        if options.ductility:
            found = ductility_spectrum(
                *ground, [period_s], options.ductility, damping, hardening=hardening
            )
            yield_g = float(found.yield_g[0])
        history = oscillator_history(
            *ground, period_s, damping, ry=options.ry, yield_g=yield_g, hardening=hardening
        )
    progress(1.0)
    return history
