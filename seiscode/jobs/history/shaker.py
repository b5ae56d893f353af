"""What linear and nonlinear models have in common: each turns ground motion into named rows."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from seiscode.dynamics.recorder import Recorder, sub_steps_for
from seiscode.dynamics.storeys import Ending, Storeys
from seiscode.jobs.history.modal_shares import ModalShares
from seiscode.jobs.history.options import Method
from seiscode.structure.model import Response
from seiscode.units import Array, Direction

Rows = NDArray[np.intp]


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
