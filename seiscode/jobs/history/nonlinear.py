"""The storey model, ready to be shaken beyond yield."""

import math

import numpy as np

from seiscode.analysis.modes import vibration_of
from seiscode.analysis.result import DesignResult
from seiscode.dynamics.modes import solve_modes
from seiscode.dynamics.storeys import ENERGIES, QUANTITIES, Viscosity, shake_storeys
from seiscode.jobs.history.linear import rayleigh_at
from seiscode.jobs.history.options import HistoryOptions
from seiscode.jobs.history.shaker import Setup, Shaker, modal_shares
from seiscode.jobs.history.storey_model import elastic_model, storey_model
from seiscode.jobs.refusals import refusal
from seiscode.units import Direction

_REST_PERIODS, _REST_S = 5, (5.0, 60.0)
_WORK_PER_STOREY = 300


def nonlinear_shaker(
    design: DesignResult, direction: Direction, options: HistoryOptions, damping: float
) -> Shaker:
    building, along = design.building, direction.upper()
    isolated = building.isolation.is_given
    storeys, assumptions = storey_model(design, direction, options, isolated=isolated)
    model = elastic_model(storeys)
    vibration = vibration_of({direction: model})[direction]
    shares = modal_shares(direction, model, vibration, storeys.height_m)
    dampers = np.array([storey.damper(direction) for storey in building.stack])

    if isolated:
        if options.rayleigh_periods_s:
            cause = "an isolated building is damped in step with its stiffness alone."
            raise refusal("rayleigh_periods_s", cause)
        # Damping on mass would tie the floors to the ground, past the bearings.
        fixed_rad_s = solve_modes(model.mass_t[1:], model.stiffness[1:, 1:]).omega_rad_s[0]
        on_mass, on_stiffness = 0.0, 2 * damping / fixed_rad_s
        inherent = on_stiffness * np.append(0.0, storeys.stiffness_kN_per_m[1:])
        dampers = np.append(building.isolation.damper_kN_s_per_m or 0.0, dampers)
        note = (
            f"Above the bearings, damping along {along} is {on_stiffness:.4g} s times the initial "
            f"stiffness: {100 * damping:g} % at the fixed-base period, "
            f"{2 * math.pi / fixed_rad_s:.3g} s. The bearings have only their own."
        )
    else:
        periods_s = options.rayleigh_periods_s or shares.rayleigh_periods_s
        on_mass, on_stiffness, note = rayleigh_at(damping, periods_s, along)
        inherent = on_stiffness * storeys.stiffness_kN_per_m
    viscosity = Viscosity(on_mass, inherent, dampers)
    ratios = (on_mass + inherent @ (model.drift @ vibration.modes.shapes) ** 2) / shares.omega_rad_s

    count = len(dampers)
    rows = {name: i * count + np.arange(count)[None] for i, name in enumerate(QUANTITIES)}
    if not dampers.any():
        del rows["damper_force_kN"]
    rest_s = float(np.clip(math.ceil(_REST_PERIODS * shares.fundamental_s), *_REST_S))
    method = (
        "Storeys are bilinear springs with kinematic hardening, which never lose strength or "
        "stiffness. Each step of Newmark's average acceleration is iterated to equilibrium, and "
        "halved if it will not converge."
    )
    rest = (
        f"Along {along} the building is followed for {rest_s:g} s after the record. The residual "
        "drift is what is left if each storey is then unloaded."
    )
    return Shaker(
        setups={direction: Setup("direct", shares, count, ratios / 2, dampers, storeys)},
        rows={direction: rows},
        quantities=len(QUANTITIES) * count + len(ENERGIES),
        shake=lambda ground, step_s, recorder: shake_storeys(
            storeys, viscosity, ground[:, 0], step_s, recorder
        ),
        work_per_step=_WORK_PER_STOREY * count,
        assumptions=(method, note, *assumptions, rest),
        energies=len(QUANTITIES) * count + np.arange(len(ENERGIES)),
        rest_s=rest_s,
    )
