"""How much of the response each mode stands for, whatever the ground does."""

from dataclasses import dataclass

import numpy as np

from seiscode.analysis.actions import actions_of
from seiscode.analysis.modes import Vibration
from seiscode.structure.model import LateralModel
from seiscode.units import Array, Direction

_MAIN_MASS = 0.9
_NO_MASS = 1e-10


@dataclass(frozen=True, eq=False)
class ModalShares:
    """By mode, longest first, for shaking along one direction (Chopra, sections 12.10 and 13.2)."""

    omega_rad_s: Array
    mass_ratio: Array
    """Also the contribution factor of the base shear."""
    effective_height_m: tuple[float | None, ...]
    """None for a mode that moves no mass along this direction."""
    contribution: dict[str, Array]
    """Each mode's share of a quantity's static value. The shares sum to 1."""
    lateral_modes: tuple[int, ...]

    @property
    def period_s(self) -> Array:
        return 2 * np.pi / self.omega_rad_s

    @property
    def fundamental_s(self) -> float:
        return float(self.period_s[self.lateral_modes[0]])

    @property
    def last_main_mode(self) -> int:
        """The index of the mode that brings the mass to 90 %."""
        return int(np.argmax(np.cumsum(self.mass_ratio) >= _MAIN_MASS))

    @property
    def rayleigh_periods_s(self) -> tuple[float, float]:
        """Those of the first mode and of the last main one, which is at least the second."""
        later = max(self.last_main_mode, self.lateral_modes[:2][-1])
        return self.fundamental_s, float(self.period_s[later])


def modal_shares(
    direction: Direction, model: LateralModel, vibration: Vibration, height_m: Array
) -> ModalShares:
    modes = vibration.modes
    share = modes.shapes * modes.participation(model.influence)
    actions = actions_of(model.sway @ (modes.mass[:, None] * share), height_m)
    static = {
        "base_shear": actions.storey_shear_kN[0],
        "base_overturning": actions.overturning_kNm[0],
        "top_storey_shear": actions.storey_shear_kN[-1],
        "roof_displacement": model.sway[-1] @ share / modes.omega_rad_s**2,
    }
    ratio = modes.mass_ratio(model.influence)
    arms = zip(ratio, static["base_overturning"], static["base_shear"], strict=True)
    return ModalShares(
        modes.omega_rad_s,
        ratio,
        tuple(float(moment / shear) if r > _NO_MASS else None for r, moment, shear in arms),
        {name: values / values.sum() for name, values in static.items()},
        vibration.modes_along(direction),
    )
