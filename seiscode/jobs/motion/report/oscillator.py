"""An oscillator's history as JSON, a report and terminal text."""

from collections.abc import Iterator

import numpy as np

from seiscode.jobs.motion.oscillator import OscillatorResult
from seiscode.jobs.motion.records import Motion
from seiscode.jobs.motion.report import components
from seiscode.jobs.motion.report.components import Groups, motion_report
from seiscode.report.compose import section
from seiscode.report.document import Bullets, Document, Facts
from seiscode.report.exhibits import Exhibit, Picture, figures, numbers, percent, sheet_of
from seiscode.report.figures.histories import History, energy_balance, histories, hysteresis
from seiscode.report.json_data import Json
from seiscode.report.report import Report
from seiscode.report.text import facts_text, paragraphs
from seiscode.spectra.oscillator import OscillatorHistory
from seiscode.units import Array
from seiscode.working import Table

_MOTIONS = {
    "displacement_m": ("Displacement", "m"),
    "velocity_m_s": ("Velocity", "m/s"),
    "total_acc_g": ("Total acceleration", "g"),
    "force_g": ("Spring force / weight", "g"),
}
_ENERGIES = ("input", "damping", "yielding", "kinetic", "strain")
_METHOD = (
    "The oscillator starts at rest and is followed to the end of the record. Displacement, "
    "velocity and energy are relative to the ground; energy is per unit mass.",
    "Peaks and plots use every sub-step. Tables and JSON list the record's own instants, so a "
    "peak may exceed every value listed.",
    "Ry is the elastic peak force over the yield force. The residual is the displacement left if "
    "the spring is unloaded at the end of the record.",
    "The imbalance is the largest gap between the input energy and the sum of the other four, as "
    "a share of the largest input.",
)


def oscillator_report(result: OscillatorResult) -> Report:
    def exhibits(result: OscillatorResult) -> Groups:
        return [[_exhibit(*case)] for case in _cases(result)]

    return motion_report(result, _data, _text, _document, exhibits)


def _data(result: OscillatorResult) -> Json:
    entries = [_entry(motion, history) for _, motion, history in _cases(result)]
    return {**components.record_data(result), "oscillators": entries}


def _text(result: OscillatorResult) -> str:
    parts = []
    for number, motion, history in _cases(result):
        parts.append(components.processing_text(motion, number))
        parts.append(facts_text(_facts(motion, history).pairs))
    return paragraphs(parts)


def _document(result: OscillatorResult, exhibits: Groups, for_workbook: bool) -> Document:
    sections = []
    for (number, motion, _), (exhibit,) in zip(_cases(result), exhibits, strict=True):
        record = components.history_picture(motion)
        own = [sheet_of(exhibit)] if for_workbook else [record.figure, *figures(exhibit)]
        sections.append(components.record_section(motion, number, own))
    sections.append(section("Method", [Bullets(_METHOD)]))
    summary = map(_facts, result.motions, result.histories)
    return components.motion_document(result, "Oscillator report", summary, sections)


def _cases(result: OscillatorResult) -> Iterator[tuple[int, Motion, OscillatorHistory]]:
    for index, motion in enumerate(result.motions):
        yield index + 1, motion, result.histories[index]


def _energies(history: OscillatorHistory) -> dict[str, Array]:
    return {name: getattr(history.energy, name) for name in _ENERGIES}


def _peak(values: Array) -> float:
    return float(np.abs(values).max())


def _entry(motion: Motion, history: OscillatorHistory) -> Json:
    instants = slice(None, None, history.sub_steps)
    return {
        **components.naming_data(motion),
        **{k: getattr(history, k) for k in ("period_s", "damping", "hardening", "yield_g", "ry")},
        "ductility_demand": history.ductility,
        **{f"peak_{key}": _peak(getattr(history, key)) for key in _MOTIONS},
        "residual_displacement_m": history.residual_m,
        "energy_imbalance": history.energy.imbalance,
        **{key: getattr(history, key)[instants].tolist() for key in ("time_s", *_MOTIONS)},
        "energy_J_per_kg": {k: v[instants].tolist() for k, v in _energies(history).items()},
    }


def _facts(motion: Motion, history: OscillatorHistory) -> Facts:
    spring = f"bilinear, {percent(history.hardening)} hardening"
    spring = spring if history.hardening else "elasto-plastic" if history.yield_g else "linear"
    at_s = history.time_s[np.abs(history.displacement_m).argmax()]
    facts = [
        ("Record", motion.label),
        ("Oscillator", f"{history.period_s:g} s, {percent(history.damping)} damping, {spring}"),
        ("Peak displacement", f"{history.peak_displacement_m:.4g} m at {at_s:.2f} s"),
        ("Peak velocity", f"{_peak(history.velocity_m_s):.4g} m/s"),
        ("Peak total acceleration", f"{_peak(history.total_acc_g):.4g} g"),
        ("Peak force / weight", f"{_peak(history.force_g):.4g} g"),
    ]
    if history.yield_g:
        facts += [
            ("Yield strength / weight", f"{history.yield_g:.4g} g (Ry = {history.ry:.4g})"),
            ("Ductility demand", f"{history.ductility:.4g}"),
            ("Residual displacement", f"{history.residual_m:.4g} m"),
        ]
    final = {name: values[-1] for name, values in _energies(history).items()}
    put_in = final.pop("input")
    shares = ", ".join(
        f"{name} {100 * part / put_in:z.1f} %" for name, part in final.items() if put_in
    )
    facts.append(("Energy at the end", f"input {put_in:.4g} J/kg: {shares}"))
    facts.append(("Energy imbalance", f"{100 * history.energy.imbalance:.3f} %"))
    return Facts(tuple(facts))


def _exhibit(number: int, motion: Motion, history: OscillatorHistory) -> Exhibit:
    dt_s, instants = float(history.time_s[1]), slice(None, None, history.sub_steps)
    energies = {name.capitalize(): values for name, values in _energies(history).items()}
    rows = [History(*names, getattr(history, key), dt_s) for key, names in _MOTIONS.items()]
    labels = "Displacement (m)", "Spring force / weight (g)"
    loop = hysteresis(history.displacement_m, history.force_g, *labels)
    balance = energy_balance(dt_s, energies, "Energy per unit mass (J/kg)")
    title = f"{motion.label}: {history.period_s:g} s, {percent(history.damping)} damping"
    pictures = (
        Picture("history", "The oscillator's response.", histories(rows, title=title)),
        Picture("loop", "The hysteresis loop.", loop),
        Picture(
            "energy", "The energy balance: the input equals the sum of the other four.", balance
        ),
    )
    columns = (
        numbers("Time", history.time_s[instants], "s"),
        *(numbers(n, getattr(history, key)[instants], u) for key, (n, u) in _MOTIONS.items()),
        *(numbers(f"{name} energy", values[instants], "J/kg") for name, values in energies.items()),
    )
    table = Table(f"Response, record {number}", columns, f"{motion.label}.")
    return Exhibit(motion.label, "response", table, pictures)
