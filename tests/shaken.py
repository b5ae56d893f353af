"""Buildings, records and an OpenSees twin for the tests and the benchmark of time histories."""

import io
from contextlib import redirect_stderr, redirect_stdout
from dataclasses import replace
from functools import cache
from subprocess import CompletedProcess
from unittest.mock import patch

import numpy as np

from seiscode.cli import main
from seiscode.inputs.building_file import parse_building
from seiscode.inputs.records.reader import read_records
from seiscode.jobs.history.job import designed
from seiscode.jobs.history.options import HistoryOptions, PushoverOptions
from seiscode.jobs.history.pushover import run_pushover
from seiscode.jobs.history.run import run_history
from seiscode.jobs.refusals import parse_options
from seiscode.resources import bundled
from tests.buildings import storey_building

EL_CENTRO = "elcentro_1940_ns.csv"
PACOIMA = "san_fernando_1971_pacoima_164.AT2"
CORRALITOS = "loma_prieta_1989_corralitos_000.AT2", "loma_prieta_1989_corralitos_090.AT2"


@cache
def record(name=EL_CENTRO):
    return read_records(bundled("records") / name)[0]


def short(name, seconds=8):
    whole = record(name)
    return replace(whole, acc_m_s2=whole.acc_m_s2[: round(seconds / whole.dt_s)])


def command(*args):
    """As the `cli` fixture, without the seconds that a new process takes to load the kernels."""
    argv, out, err, status = ["seiscode", *map(str, args)], io.StringIO(), io.StringIO(), 0
    with patch("sys.argv", argv), redirect_stdout(out), redirect_stderr(err):
        try:
            main()
        except SystemExit as stop:
            status = stop.code
    return CompletedProcess(argv, status, out.getvalue(), err.getvalue())


def shake(keys, records=None, second=(), **options):
    options = parse_options(HistoryOptions, options)
    with designed(parse_building(keys)) as design:
        return run_history(design, records or [record()], options, second, (), None)


def pushed(keys, **options):
    with designed(parse_building(keys)) as design:
        return run_pushover(design, parse_options(PushoverOptions, options))


def peaks(result, direction="x"):
    return result.directions[direction].suite("maximum")


def with_storeys(keys, **columns):
    """Add to every storey: one value for all, or one for each."""
    for name, values in columns.items():
        for storey, value in zip(
            keys["storeys"], np.broadcast_to(values, len(keys["storeys"])), strict=True
        ):
            storey[name] = float(value)
    return keys


def tapered(count, shear_coefficient=0.15, hardening=0.05, stiffness=400_000.0, **keys):
    """Equal floors on storeys that grow softer and weaker with height."""
    taper = 1 - 0.6 * np.arange(count) / count
    building = storey_building([4000.0] * count, (stiffness * taper).tolist(), 3.2, **keys)
    strength = shear_coefficient * 4000 * count * taper**1.5
    return with_storeys(building, strength_x_kN=strength, post_yield_ratio=hardening)


def build_twin(ops, mass_t, stiffness, strength=None, hardening=None, lean=None, dashpots=None):
    """A stack of zero-length springs. Element i is storey i's own; P-delta is a negative spring."""
    ops.wipe()
    ops.model("basic", "-ndm", 1, "-ndf", 1)
    ops.node(0, 0.0)
    ops.fix(0, 1)
    for i, mass in enumerate(mass_t):
        tag = i + 1
        ops.node(tag, 0.0, "-mass", float(mass))
        if strength is None or not np.isfinite(strength[i]):
            ops.uniaxialMaterial("Elastic", tag, float(stiffness[i]))
        else:
            ops.uniaxialMaterial(
                "Steel01", tag, float(strength[i]), float(stiffness[i]), float(hardening[i])
            )
        ops.element("zeroLength", tag, i, tag, "-mat", tag, "-dir", 1, "-doRayleigh", 1)
        if lean is not None or dashpots is not None:
            softening = 0.0 if lean is None else -float(lean[i])
            dashpot = 0.0 if dashpots is None else float(dashpots[i])
            ops.uniaxialMaterial("Elastic", 1000 + tag, softening, dashpot)
            ops.element("zeroLength", 1000 + tag, i, tag, "-mat", 1000 + tag, "-dir", 1)


def excite_twin(ops, acc_m_s2, dt_s, linear=False, system="BandGeneral"):
    ops.timeSeries("Path", 1, "-dt", dt_s, "-values", *acc_m_s2.tolist())
    ops.pattern("UniformExcitation", 1, 1, "-accel", 1)
    ops.constraints("Plain")
    ops.numberer("Plain")
    ops.system(system)
    if linear:
        ops.algorithm("Linear", "-factorOnce")
    else:
        ops.test("NormDispIncr", 1e-9, 30)
        ops.algorithm("Newton")
    ops.integrator("Newmark", 0.5, 0.25)
    ops.analysis("Transient")
