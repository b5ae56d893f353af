"""The storey stability index: the gravity moment that drift adds, over the storey's own."""

from collections.abc import Mapping
from dataclasses import dataclass

from seiscode.codes.outcome import DirectionResult
from seiscode.structure.model import Floors, sum_from_top
from seiscode.units import Array, Direction


@dataclass(frozen=True, eq=False)
class Stability:
    load_above_kN: Array
    load_is_seismic_weight: bool
    """The full gravity load is not known, so the index is somewhat low."""
    index: Mapping[Direction, Array]
    """P Δ / (V h), with the elastic drift and shear of the static method."""


def stability_of(floors: Floors, results: Mapping[Direction, DirectionResult]) -> Stability:
    load = sum_from_top(floors.weight_kN if floors.gravity_kN is None else floors.gravity_kN)
    index = {
        d: load * static.movement.drift_m / (static.actions.storey_shear_kN * floors.height_m)
        for d, result in results.items()
        if (static := result.static).movement
    }
    return Stability(load, floors.gravity_kN is None, index)
