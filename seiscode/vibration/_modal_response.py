"""Response as a sum of modes: static, steady, in time and from a spectrum."""

from dataclasses import dataclass
from typing import Literal, get_args

import numpy as np
from numpy.typing import ArrayLike, NDArray

from seiscode.dynamics.combination import RULES, Combination, Rule
from seiscode.dynamics.exact_step import exact_step
from seiscode.errors import InputError
from seiscode.units import Array
from seiscode.vibration import _checks as check
from seiscode.vibration._loading import History, Loading, recur
from seiscode.vibration._modes import Modes

ModalMethod = Literal["superposition", "acceleration"]


@dataclass(frozen=True, eq=False)
class ModalResponse(check.Result):
    """Each is (DOFs, modes), with its sign."""

    displacement: Array
    force: Array
    """The static forces that give each mode's displacements."""


def modal_static(modes: Modes, force: ArrayLike) -> ModalResponse:
    """Each mode's part of a static load and of its deflection.

    A response's parts, over their sum for all the modes, are its contribution factors.

    >>> modes = natural_modes([1, 0.5], chain_matrix([1, 1]))
    >>> modal_static(modes, [0, 1]).displacement[-1].round(4)
    array([1.7071, 0.2929])
    """
    check.instance("modes", modes, Modes)
    return _parts(modes, modes.shapes.T @ check.vector("force", force, len(modes.mass)))


def spectrum_response(
    modes: Modes, acceleration: ArrayLike, influence: ArrayLike = 1.0
) -> ModalResponse:
    """Each mode's peak, given its spectral acceleration (not in g).

    Work out a response for each mode first, and only then use `combine_modes`.

    >>> modes = natural_modes([1, 0.5], chain_matrix([1, 1]))
    >>> spectrum_response(modes, [2, 3]).force.sum(axis=0).round(4)
    array([2.9142, 0.1287])
    """
    check.instance("modes", modes, Modes)
    peaks = check.each("acceleration", acceleration, len(modes.omega))
    return _parts(modes, modes.participation(influence) * check.not_negative("acceleration", peaks))


def combine_modes(
    modes: Modes, peaks: ArrayLike, rule: Rule = "cqc", damping_ratio: float = 0.05
) -> Array:
    """Combine signed peaks, with modes along the last axis, by "cqc", "srss" or "abs".

    "srss" is the plain root of the sum of squares, which does not suit closely spaced modes.

    >>> modes = natural_modes([1, 0.5], chain_matrix([1, 1]))
    >>> float(combine_modes(modes, [3, -4], "srss"))
    5.0
    """
    check.instance("modes", modes, Modes)
    check.choice("rule", rule, RULES)
    check.held(modes.stiffness)
    given, count = check.array("peaks", peaks), len(modes.omega)
    if given.shape[-1:] != (count,):
        raise InputError(f"peaks has shape {given.shape}, but its last axis needs {count} modes.")
    ratio = float(check.underdamped(damping_ratio, 1)[0])
    if rule == "srss":
        return np.asarray(np.linalg.norm(given, axis=-1))
    with_no_missing_mass = np.insert(given, count, 0, axis=-1)
    return Combination(rule, modes.omega, ratio)(with_no_missing_mass)


def harmonic_response(
    modes: Modes,
    force: ArrayLike,
    omega: float,
    *,
    damping_ratio: ArrayLike = 0.0,
    method: ModalMethod = "superposition",
) -> NDArray[np.complex128]:
    """The steady complex amplitudes U under force × sin(ωt): u = |U| sin(ωt + angle of U).

    With method="acceleration", the modes that `modes` leaves out respond statically.

    >>> modes = natural_modes([1, 0.5], chain_matrix([1, 1]), count=1)
    >>> harmonic_response(modes, [0, 1], 0.5, method="acceleration").real.round(3)
    array([1.899, 3.271])
    """
    left_out = _left_out(modes, method)
    load, omega = check.vector("force", force, len(modes.mass)), check.positive("omega", omega)
    ratios = check.each("damping_ratio", damping_ratio, len(modes.omega))
    drag = 2 * check.not_negative("damping_ratio", ratios) * modes.omega * omega
    resistance = modes.omega**2 - omega**2 + 1j * drag
    resonant = np.abs(resistance) < 1e-8 * omega**2
    if resonant.any():
        raise InputError(
            f"omega = {omega:g} is at resonance with mode {resonant.argmax() + 1}, which has no "
            "damping, so there is no steady response."
        )
    return np.asarray(modes.shapes @ (modes.shapes.T @ load / resistance) + left_out @ load)


def modal_history(
    modes: Modes,
    dt: float,
    force: ArrayLike | None = None,
    *,
    ground: ArrayLike | None = None,
    influence: ArrayLike | None = None,
    damping_ratio: ArrayLike = 0.0,
    u0: ArrayLike = 0.0,
    v0: ArrayLike = 0.0,
    method: ModalMethod = "superposition",
) -> History:
    """As `time_history`, with each of `modes` stepped exactly.

    With method="acceleration", the modes left out add their static part to the displacements.

    >>> modes = natural_modes([1, 0.5], chain_matrix([100, 100]))
    >>> run = modal_history(modes, 0.1, ground=[-100] * 300, damping_ratio=0.2)
    >>> run.displacement[-1].round(4)
    array([1.5, 2. ])
    """
    left_out = _left_out(modes, method)
    loading = Loading(modes.mass, dt, force, ground, influence)
    ratios, size = check.underdamped(damping_ratio, len(modes.omega)), len(modes.mass)
    dt, loads, to_modal = loading.dt, loading.force @ modes.shapes, modes.shapes.T @ modes.mass
    starts = np.array([check.each("u0", u0, size), dt * check.each("v0", v0, size)]) @ to_modal.T
    q, rate = np.empty_like(loads), np.empty_like(loads)
    for mode, load in enumerate(-dt * dt * loads.T):
        step = exact_step(modes.omega[[mode]] * dt, float(ratios[mode])).reshape(2, 4)
        pushes = np.column_stack([load[:-1], np.diff(load)]) @ step[:, 2:].T
        q[:, mode], rate[:, mode] = (recur(step[:, :2], starts[:, mode], pushes) / [1, dt]).T
    quickening = loads - 2 * ratios * modes.omega * rate - modes.omega**2 * q
    u, v, a = (part @ modes.shapes.T for part in (q, rate, quickening))
    return loading.history(u + loading.force @ left_out, v, a)


def _parts(modes: Modes, loads: Array) -> ModalResponse:
    check.held(modes.stiffness)
    return ModalResponse(modes.shapes * loads / modes.omega**2, modes.mass @ modes.shapes * loads)


def _left_out(modes: Modes, method: ModalMethod) -> Array:
    """The flexibility that a method adds for the modes that it was not given."""
    check.instance("modes", modes, Modes)
    check.choice("method", method, get_args(ModalMethod))
    if method == "superposition":
        return np.zeros_like(modes.mass)
    flexibility = np.linalg.inv(check.held(modes.stiffness))
    return np.asarray(flexibility - modes.shapes / modes.omega**2 @ modes.shapes.T)
