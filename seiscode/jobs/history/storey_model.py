"""A building as a stack of bilinear storey springs along one direction."""

import numpy as np

from seiscode.analysis.modes import vibration_of
from seiscode.analysis.result import DesignResult
from seiscode.building.description import Isolation
from seiscode.dynamics.storeys import Storeys
from seiscode.errors import InputError, Problem
from seiscode.jobs.history.options import StoreyModelOptions
from seiscode.jobs.refusals import refusal
from seiscode.structure.model import LateralModel, shear_building
from seiscode.units import Direction, G


def require_stiffness(design: DesignResult, direction: Direction) -> None:
    if direction not in design.assembly.models:
        cause = f"there is no stiffness along {direction.upper()}, so nothing can sway that way."
        raise InputError(Problem(cause, key=("storeys", 0, f"stiffness_{direction}_kN_per_m")))


def storey_model(
    design: DesignResult, direction: Direction, options: StoreyModelOptions, *, isolated: bool
) -> tuple[Storeys, list[str]]:
    """The springs, and what was assumed.

    With `isolated`, the bearings are the first storey and the rest may lack a strength.
    """
    stack, floors, along = design.building.stack, design.assembly.floors, direction.upper()
    notes = []
    if stack[0].strength(direction) is None:
        if not isolated:
            cause = f"storeys cannot yield without their strength along {along}. Give it for each."
            raise InputError(Problem(cause, key=("storeys", 0, f"strength_{direction}_kN")))
        notes.append(f"No strength is given along {along}, so the storeys stay elastic.")
    elif any(storey.post_yield_ratio is None for storey in stack):
        notes.append(f"Where a storey gives no post-yield ratio it is {options.hardening or 0:g}.")
    elif options.hardening is not None:
        raise refusal("hardening", "every storey has its own post-yield ratio. Change them there.")
    load_kN = design.stability.load_above_kN * options.p_delta
    ratios = (
        options.hardening if s.post_yield_ratio is None else s.post_yield_ratio for s in stack
    )
    storeys = Storeys(
        floors.weight_kN / G,
        floors.height_m,
        design.assembly.storey_stiffness_kN_per_m[direction],
        np.array([storey.strength(direction) or np.inf for storey in stack]),
        np.array([ratio or 0.0 for ratio in ratios]),
        load_kN / floors.height_m,
    )
    for name, stiffness in zip(floors.names, storeys.stiffness_kN_per_m, strict=True):
        if not 0 < stiffness < np.inf:
            cause = f"storey {name} has no stiffness of its own along {along}, so it is no spring."
            raise InputError(Problem(cause, key=("storeys",)))
    notes += [*_reduction(design, direction, storeys), _gravity(design, options.p_delta)]
    if isolated:
        storeys = _on_bearings(storeys, design.building.isolation, load_kN[0])
        if options.p_delta and design.building.isolation.bearing_height_m is None:
            notes.append("The bearings have no height, so P-delta does not act across them.")
    names = ("the bearings",) * isolated + tuple(f"storey {name}" for name in floors.names)
    for name, k, lean in zip(names, storeys.stiffness_kN_per_m, storeys.lean_kN_per_m, strict=True):
        if lean >= k:
            raise refusal(
                "p_delta",
                f"the building collapses under its own weight. Along {along}, gravity takes "
                f"{lean:.4g} kN/m from {name}, whose stiffness is {k:.4g} kN/m.",
            )
    return storeys, notes


def elastic_model(storeys: Storeys, *, leaning: bool = False) -> LateralModel:
    """The stack before it yields; if `leaning`, less the stiffness that gravity takes."""
    stiffness = storeys.stiffness_kN_per_m - leaning * storeys.lean_kN_per_m
    return shear_building(storeys.mass_t * G, stiffness)


def _reduction(design: DesignResult, direction: Direction, storeys: Storeys) -> list[str]:
    modal = design.directions[direction].modal
    if modal is None or design.assembly.models[direction].twist is None:
        return []
    full_s = modal.period_s[modal.fundamental_mode]
    period_s = vibration_of({"x": elastic_model(storeys)})["x"].modes.period_s[0]
    return [
        f"Along {direction.upper()} the building is reduced to its storey stiffnesses, so floors "
        "do not twist and there is no eccentricity. The first period is "
        f"{period_s:.3f} s, against {full_s:.3f} s in the full model."
    ]


def _gravity(design: DesignResult, p_delta: bool) -> str:
    if not p_delta:
        return "P-delta is left out, so no storey can collapse."
    load = "seismic weight" if design.stability.load_is_seismic_weight else "full gravity load"
    return (
        f"P-delta takes from each storey's stiffness the {load} above it, over its height. A "
        "storey collapses at the drift where this has used up all of its strength."
    )


def _on_bearings(above: Storeys, bearings: Isolation, load_kN: float) -> Storeys:
    weight_kN, height_m = bearings.floor_weight_kN or 0.0, bearings.bearing_height_m or 0.0
    lean = (load_kN + weight_kN) / height_m if load_kN and height_m else 0.0
    return Storeys(
        np.append(weight_kN / G, above.mass_t),
        np.append(height_m, above.height_m),
        np.append(bearings.initial_stiffness_kN_per_m or 0.0, above.stiffness_kN_per_m),
        np.append(bearings.yield_force_kN or np.inf, above.yield_kN),
        np.append(bearings.post_yield_ratio or 0.0, above.hardening),
        np.append(lean, above.lean_kN_per_m),
    )
