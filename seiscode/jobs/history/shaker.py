"""What linear and nonlinear models share: modes, and a way to turn ground motion into rows."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from seiscode.analysis.actions import actions_of
from seiscode.analysis.modes import Vibration
from seiscode.dynamics.recorder import Recorder, sub_steps_for
from seiscode.dynamics.storeys import Ending, Storeys
from seiscode.jobs.history.options import Method
from seiscode.structure.model import LateralModel, Response
from seiscode.units import Array, Direction

_MAIN_MASS = 0.9
_NO_MASS = 1e-10
Rows = NDArray[np.intp]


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


@dataclass(frozen=True, eq=False)
class Setup:
    """How the building is modelled for shaking along one direction."""

    method: Method
    shares: ModalShares
    modes_used: int
    damping_ratio: Array
    """The structure's own in each mode, apart from added dampers."""
    damper_kN_s_per_m: Array
    storeys: Storeys | None = None
    """The springs of a nonlinear model. Any isolation storey comes first."""


@dataclass(frozen=True, eq=False)
class Shaker:
    """One set of equations: of one direction, or of both where floors rotate."""

    setups: Mapping[Direction, Setup]
    rows: Mapping[Direction, Mapping[str, Rows]]
    """Where each quantity stands, as (cases, storeys). Its peak is that of the worst case."""
    quantities: int
    shake: Callable[[Array, float, Recorder], Ending | None]
    """Takes the ground's acceleration as (instants, directions), and the step."""
    work_per_step: int
    """Roughly, in multiplications."""
    assumptions: tuple[str, ...]
    elements: tuple[tuple[Response, Rows], ...] = ()
    energies: Rows | None = None
    rest_s: float = 0.0
    """How long the ground stands still after the record, for the building to settle."""

    @property
    def directions(self) -> tuple[Direction, ...]:
        return tuple(self.setups)

    def sub_steps(self, dt_s: float) -> int:
        shares = [setup.shares for setup in self.setups.values()]
        main = max(s.omega_rad_s[s.last_main_mode] for s in shares)
        return sub_steps_for(dt_s, main, shares[0].omega_rad_s[-1])
