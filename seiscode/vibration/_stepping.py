"""Time stepping of M a + C v + K u = f.

Every method is linear, so each is written once as its step of (u, v, a) from (u, v, a, load, next
load), applied to the columns of an identity. Time is in steps, and loads are per unit mass.
"""

import math
from collections.abc import Callable
from decimal import ROUND_FLOOR, Context
from typing import Literal, get_args

import numpy as np
from numpy.typing import ArrayLike
from scipy import linalg

from seiscode.errors import InputError
from seiscode.units import Array
from seiscode.vibration import _checks as check
from seiscode.vibration._loading import History, Loading, recur

StepMethod = Literal["exact", "central_difference", "runge_kutta", "newmark", "wilson", "duhamel"]


def time_history(
    mass: ArrayLike,
    stiffness: ArrayLike,
    dt: float,
    force: ArrayLike | None = None,
    *,
    ground: ArrayLike | None = None,
    influence: ArrayLike | None = None,
    damping: ArrayLike | None = None,
    damping_ratio: ArrayLike | None = None,
    u0: ArrayLike = 0.0,
    v0: ArrayLike = 0.0,
    method: StepMethod = "exact",
    beta: float | None = None,
    gamma: float | None = None,
    theta: float | None = None,
) -> History:
    """The response of one degree of freedom or many, to loads sampled every `dt` from time 0.

    `force` is (samples, DOFs). `ground` is an acceleration, with a column for each support
    or component. `influence` is each DOF's motion under a unit motion of each: 1 by default,
    lever arms for a base that rotates, or `support_influence`. Give `damping`, a coefficient or
    matrix, or `damping_ratio`, for all modes or each.

    "exact" is exact for loads of straight lines, at any step. The rest want a tenth of the
    shortest period that matters, and refuse an unstable step. "newmark" takes `beta` (1/4) and
    `gamma` (1/2), "wilson" takes `theta` (1.42), and "duhamel" sums by the trapezoidal rule.

    >>> run = time_history(1, 100, 0.01, [100] * 101, damping_ratio=0.05, method="newmark")
    >>> round(float(run.displacement.max()), 2)
    1.85
    """
    check.choice("method", method, get_args(StepMethod))
    m, k = check.system(mass, stiffness)
    check.nullity("stiffness", k)
    c = _damping(m, k, damping, damping_ratio)
    loading, size = Loading(m, dt, force, ground, influence), len(m)
    beta, gamma, theta = _parameters(method, beta, gamma, theta)
    dt = loading.dt
    scaled_c, scaled_k = dt * np.linalg.solve(m, c), dt * dt * np.linalg.solve(m, k)
    check.finite("stiffness over mass", scaled_k)
    rates = np.block([[np.zeros_like(m), np.eye(size)], [-scaled_k, -scaled_c]])

    if method in ("exact", "runge_kutta", "duhamel"):
        _check_roots(method, rates, dt)
        step = _first_order_step(method, rates)
    else:
        # Stable while M + on_c dt C - on_k dt² K is positive definite.
        on_c, on_k = gamma - 0.5, gamma / 2 - beta
        if method == "wilson":
            on_c, on_k = theta * (theta - 1) / (2 * theta - 1), (1 + 2 * theta - 2 * theta**2) / 12
        if on_k > 0:
            _check_step(
                method, dt, lambda h: linalg.eigvalsh(on_k * h * h * k - on_c * h * c, m)[-1] < 1
            )
        step = _collocation_step(scaled_c, scaled_k, beta, gamma, theta)

    load = dt * dt * np.linalg.solve(m, loading.force.T).T
    start = np.append(check.each("u0", u0, size), dt * check.each("v0", v0, size))
    start = np.append(start, load[0] + rates[size:] @ start)
    pushes = np.hstack([load[:-1], load[1:]]) @ step[:, 3 * size :].T
    u, v, a = np.hsplit(recur(step[:, : 3 * size], start, pushes), 3)
    return loading.history(u, v / dt, a / dt / dt, single=np.ndim(mass) == 0)


def _damping(m: Array, k: Array, damping: ArrayLike | None, ratio: ArrayLike | None) -> Array:
    if ratio is None:
        return np.zeros_like(m) if damping is None else check.damper(damping, len(m))
    if damping is not None:
        raise InputError("give damping or damping_ratio, not both.")
    ratios = check.not_negative("damping_ratio", check.each("damping_ratio", ratio, len(m)))
    squares, shapes = linalg.eigh(k, m)
    momenta = m @ shapes
    return np.asarray(momenta * 2 * ratios * np.sqrt(np.maximum(squares, 0)) @ momenta.T)


def _parameters(
    method: str, beta: float | None, gamma: float | None, theta: float | None
) -> tuple[float, float, float]:
    if method != "newmark" and not (beta is None and gamma is None):
        raise InputError('beta and gamma belong to method="newmark".')
    if method != "wilson" and theta is not None:
        raise InputError('theta belongs to method="wilson".')
    if method == "wilson":
        theta = 1.42 if theta is None else check.number("theta", theta)
        if not 1 <= theta <= 2:
            raise InputError(f"theta is {theta:g}, but must be 1 to 2. From 1.37 it is stable.")
        return 1 / 6, 0.5, theta
    if method == "central_difference":
        # With β = 0, Newmark's v and a are the central differences of u.
        return 0.0, 0.5, 1.0
    beta = 0.25 if beta is None else check.number("beta", beta)
    gamma = 0.5 if gamma is None else check.number("gamma", gamma)
    if not (0 <= beta <= 1 and 0.5 <= gamma <= 1):
        raise InputError("beta must be 0 to 1, and gamma 0.5 to 1. A lower gamma feeds in energy.")
    return beta, gamma, 1.0


def _collocation_step(c: Array, k: Array, beta: float, gamma: float, theta: float) -> Array:
    """Newmark's relations, with equilibrium met `theta` steps ahead."""
    u, v, a, load, next_load = np.vsplit(np.eye(5 * len(k)), 5)

    def ahead(h: float, end: Array) -> tuple[Array, Array]:
        moved = u + h * v + h * h * ((0.5 - beta) * a + beta * end)
        return moved, v + h * ((1 - gamma) * a + gamma * end)

    trial_u, trial_v = ahead(theta, 0 * a)
    effective = np.eye(len(k)) + gamma * theta * c + beta * theta**2 * k
    unbalanced = load + theta * (next_load - load) - c @ trial_v - k @ trial_u
    next_a = a + (np.linalg.solve(effective, unbalanced) - a) / theta
    return np.vstack([*ahead(1, next_a), next_a])


def _first_order_step(method: str, rates: Array) -> Array:
    size = len(rates) // 2
    u, v, _, load, next_load = np.vsplit(np.eye(5 * size), 5)
    state, push = np.vstack([u, v]), np.eye(2 * size, size, -size)
    if method == "runge_kutta":
        middle = push @ (load + next_load) / 2
        first = rates @ state + push @ load
        second = rates @ (state + first / 2) + middle
        third = rates @ (state + second / 2) + middle
        fourth = rates @ (state + third) + push @ next_load
        after = state + (first + 2 * second + 2 * third + fourth) / 6
    elif method == "duhamel":
        after = linalg.expm(rates) @ (state + push @ load / 2) + push @ next_load / 2
    else:
        # The load and its slope join the state, which leaves a system with no load.
        whole = np.eye(4 * size, k=size)
        whole[: 2 * size, : 2 * size] = rates
        after = linalg.expm(whole)[: 2 * size] @ np.vstack([state, load, next_load - load])
    return np.vstack([after, next_load + rates[size:] @ after])


def _check_roots(method: str, rates: Array, dt: float) -> None:
    if method == "exact":
        return
    roots = np.linalg.eigvals(rates) / dt
    # Rounding can put an undamped root just to the right of the axis.
    roots = -np.abs(roots.real) + 1j * roots.imag
    fastest = float(np.abs(roots).max())
    if method == "runge_kutta":
        growth = np.polynomial.Polynomial([1, 1, 1 / 2, 1 / 6, 1 / 24])
        _check_step(method, dt, lambda h: np.abs(growth(roots * h)).max() <= 1 + 1e-12)
    elif fastest * dt > math.tau / 10 * (1 + 1e-9):
        raise InputError(
            f"dt = {dt:g} is too coarse for Duhamel's integral, which needs ten steps in the "
            f"shortest period. The largest step is {_rounded_down(math.tau / 10 / fastest)}."
        )


def _check_step(method: str, dt: float, stable: Callable[[float], bool]) -> None:
    if stable(dt):
        return
    low = dt / 2
    while not stable(low):
        low /= 2
    high = 2 * low
    for _ in range(20):
        middle = (low + high) / 2
        low, high = (middle, high) if stable(middle) else (low, middle)
    raise InputError(
        f'dt = {dt:g} is unstable with method="{method}". '
        f"The largest stable step is {_rounded_down(low)}."
    )


def _rounded_down(step: float) -> str:
    """So that the step offered is accepted when it is typed back."""
    return f"{float(Context(4, ROUND_FLOOR).create_decimal(step)):g}"
