"""Forces in frames, walls and members, with the two directions of shaking combined."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from seiscode.codes.interface import DirectionRule
from seiscode.codes.outcome import DirectionResult, ModalResult, StaticResult
from seiscode.structure.assembly import Assembly
from seiscode.structure.model import Response
from seiscode.units import Array, Direction

_COMPANION_SHARE = 0.3


@dataclass(frozen=True, eq=False)
class ElementForces:
    """Magnitudes, one for each row of `response`, at the worse design eccentricity."""

    response: Response
    static: Mapping[Direction, Array]
    modal: Mapping[Direction, Array]
    """Scaled."""
    design: Array
    """The modal forces of both directions, combined by the direction rule."""


def combine_directions(x: Array, y: Array, rule: DirectionRule) -> Array:
    if rule == "srss":
        return np.hypot(x, y)
    companion = _COMPANION_SHARE if rule == "100_30" else 0.0
    return np.maximum(x, y) + companion * np.minimum(x, y)


def element_forces(
    assembly: Assembly, results: Mapping[Direction, DirectionResult], rule: DirectionRule
) -> tuple[ElementForces, ...]:
    responses = next((model.responses for model in assembly.models.values()), ())
    found = []
    for response in responses:
        static = {d: _static(response, result.static) for d, result in results.items()}
        modal = {d: _modal(response, r.modal) for d, r in results.items() if r.modal}
        design = combine_directions(modal["x"], modal["y"], rule)
        found.append(ElementForces(response, static, modal, design))
    return tuple(found)


def _static(response: Response, static: StaticResult) -> Array:
    forces = response.matrix @ np.transpose(static.displacement_cases)
    return np.asarray(np.abs(forces).max(axis=1))


def _modal(response: Response, modal: ModalResult) -> Array:
    combine, cases = modal.combination, modal.displacement_cases
    if combine.rule == "cqc":
        forces = [np.sqrt(response.squares(combine.products(case))) for case in cases]
    else:
        forces = [combine(response.matrix @ case) for case in cases]
    return np.asarray(np.max(forces, axis=0) * _scale(response, modal))


def _scale(response: Response, modal: ModalResult) -> Array | float:
    """With factors by storey, a shear takes its storey's; all else, that or the overturning's."""
    if not isinstance(modal.storey_factor, np.ndarray):
        return modal.scaling.force
    factor = modal.scaling.force * modal.storey_factor
    if not response.key.endswith("shear"):
        factor = np.maximum(factor, modal.scaled.overturning_kNm / modal.unscaled.overturning_kNm)
    at = response.headings.index("Storey")
    return np.asarray(factor[[int(label[at]) - 1 for label in response.labels]])
