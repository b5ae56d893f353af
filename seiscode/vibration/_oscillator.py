"""One degree of freedom: free vibration, three kinds of damping, and a member in one shape."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import Chebyshev
from numpy.typing import ArrayLike
from scipy import integrate, linalg

from seiscode.errors import InputError
from seiscode.units import Array
from seiscode.vibration import _checks as check

Along = float | Callable[[float], float]
"""A constant, or a function of the distance along a member."""

# Up to here, the decay of the equivalent viscous damper is within about 3 % of πη a cycle.
_MOST_LOSS = 0.5


@dataclass(frozen=True, eq=False)
class FreeVibration(check.Result):
    """The motion at each time asked for."""

    time: Array
    displacement: Array
    velocity: Array
    omega: float
    """Undamped."""
    damping: float
    """The viscous coefficient, or its equivalent for a loss factor. 0 with friction."""
    stop_time: float | None = None
    stop_displacement: float | None = None
    """When and where friction ends the motion. None without friction."""


@dataclass(frozen=True, eq=False)
class GeneralisedOscillator(check.Result):
    """A member as one degree of freedom, which is the multiplier on its shape."""

    mass: float
    stiffness: float
    """Elastic, before `geometric_stiffness` is taken off."""
    geometric_stiffness: float
    omega: float
    participation: float
    """Under ground motion across the member."""
    buckling_load: float | None
    """The uniform compression that alone would buckle this shape. None if it has no slope."""


def free_vibration(
    mass: float,
    stiffness: float,
    time: ArrayLike,
    *,
    u0: float = 0.0,
    v0: float = 0.0,
    damping_ratio: float = 0.0,
    friction: float = 0.0,
    loss_factor: float = 0.0,
) -> FreeVibration:
    """The motion after release, with at most one kind of damping.

    `damping_ratio` is viscous, and may be 1 or more. `friction` is Coulomb's force, μ × weight.
    `loss_factor` is hysteretic, and acts as the viscous ratio η/2 that loses the same energy.

    >>> swing = free_vibration(1, 100, [0, 0.1], u0=0.105, friction=1)
    >>> round(swing.stop_time, 4), round(swing.stop_displacement, 4)
    (1.5708, -0.005)
    """
    m, k = check.positive("mass", mass), check.positive("stiffness", stiffness)
    times = check.not_negative("time", check.vector("time", time))
    u0, v0, omega = check.number("u0", u0), check.number("v0", v0), math.sqrt(k / m)
    kinds = {"damping_ratio": damping_ratio, "friction": friction, "loss_factor": loss_factor}
    if sum(check.positive(name, value, or_zero=True) > 0 for name, value in kinds.items()) > 1:
        raise InputError("give only one of damping_ratio, friction and loss_factor.")
    if friction:
        return _coulomb(omega, friction / k, times, u0, v0)
    ratio = damping_ratio + _light(loss_factor) / 2
    rates = np.array([[0, 1], [-1, -2 * ratio]])
    u, v = (linalg.expm(omega * times[:, None, None] * rates) @ [u0, v0 / omega]).T
    return FreeVibration(times, u, v * omega, omega, 2 * ratio * m * omega)


def loss_factor_from_decay(peak_ratio: float) -> float:
    """The hysteretic loss factor η, from the ratio of one peak to the next: ln(ratio) = πη.

    >>> round(loss_factor_from_decay(1.25), 4)
    0.071
    """
    if check.number("peak_ratio", peak_ratio) < 1:
        raise InputError("peak_ratio is the earlier peak over the later, so it is 1 or more.")
    return _light(math.log(peak_ratio) / math.pi)


def _light(loss_factor: float) -> float:
    if loss_factor > _MOST_LOSS:
        raise InputError(
            f"the loss factor is {loss_factor:.3g}, but hysteretic damping has a viscous "
            f"equivalent only up to {_MOST_LOSS}."
        )
    return loss_factor


def _coulomb(omega: float, reach: float, time: Array, u0: float, v0: float) -> FreeVibration:
    """Each half cycle is a free swing about a centre that friction shifts by `reach`."""
    centre = -math.copysign(reach, v0)
    lead = math.atan2(abs(v0) / omega, math.copysign(1, v0) * (u0 - centre)) if v0 else 0.0
    radius = math.copysign(math.hypot(u0 - centre, v0 / omega), v0)
    turn = centre + radius if v0 else u0
    side = math.copysign(1, turn)
    swings = (abs(turn) - reach) / (2 * reach)
    check.finite("the number of swings", swings)
    halves = max(math.ceil(swings - 1e-9), 0)
    rest = side * (-1) ** halves * (abs(turn) - 2 * reach * halves)

    angle = omega * time - lead
    half = np.floor(angle / np.pi)
    centres = np.where(angle < 0, centre, side * reach * (-1) ** half)
    radii = np.where(angle < 0, radius, side * (abs(turn) - (2 * half + 1) * reach))
    u = np.where(half < halves, centres + radii * np.cos(angle), rest)
    v = np.where(half < halves, -omega * radii * np.sin(angle), 0)
    return FreeVibration(time, u, v, omega, 0.0, (lead + halves * math.pi) / omega, rest)


def generalised_oscillator(
    length: float,
    shape: Callable[[float], float],
    mass: Along,
    ei: Along,
    *,
    compression: Along = 0.0,
    point_masses: Sequence[tuple[float, float]] = (),
    springs: Sequence[tuple[float, float]] = (),
) -> GeneralisedOscillator:
    """A beam or column that is taken to bend in one smooth `shape`, a function of x.

    The shape must respect the supports: it is all that is known of them. `mass` is per unit
    length. `point_masses` and `springs` are pairs of (x, value).

    >>> round(generalised_oscillator(1, lambda x: 3 * x**2 - x**3, mass=1, ei=1).omega, 4)
    3.5675
    """
    length = check.positive("length", length)
    curve = _smooth(shape, length)
    slope, curvature = curve.deriv(), curve.deriv(2)

    def integral(name: str, value: Along, *factors: Chebyshev) -> float:
        def term(x: float) -> float:
            here = check.number(name, value(x) if callable(value) else value)
            if here < 0 and name != "compression":
                raise InputError(f"{name} is negative at x = {x:g}.")
            return here * math.prod(float(factor(x)) for factor in factors)

        total, _, report = integrate.quad_vec(
            term, 0, length, epsrel=1e-9, limit=500, full_output=True
        )
        if report.status == 1:
            raise InputError(f"{name} varies too sharply to be integrated.")
        return float(total)

    where, lumps = _points("point_masses", point_masses, length)
    m = integral("mass", mass, curve, curve) + float(lumps @ curve(where) ** 2)
    moved = integral("mass", mass, curve) + float(lumps @ curve(where))
    where, rates = _points("springs", springs, length)
    k = integral("ei", ei, curvature, curvature) + float(rates @ curve(where) ** 2)
    geometric = integral("compression", compression, slope, slope)
    shortening = integral("shape", 1.0, slope, slope)
    if m <= 0:
        raise InputError("shape moves no mass.")
    if k <= geometric:
        cause = "the member has buckled" if k else "it bends nothing and stretches no spring"
        raise InputError(f"this shape has no stiffness: {cause}.")
    buckling = k / shortening if shortening else None
    omega = math.sqrt((k - geometric) / m)
    return GeneralisedOscillator(m, k, geometric, omega, moved / m, buckling)


def _smooth(shape: Callable[[float], float], length: float) -> Chebyshev:
    """The shape as a series, which can be differentiated without loss."""
    if not callable(shape):
        raise InputError("shape must be a function of the distance along the member.")

    def sample(places: Array) -> Array:
        return check.vector("shape", [shape(float(x)) for x in places])

    series = Chebyshev.interpolate(sample, 128, domain=[0, length])
    series = series.trim(1e-12 * np.abs(series.coef).max())
    if series.degree() > 110:
        raise InputError("shape must be one smooth curve, with no step, kink or join.")
    return series


def _points(name: str, pairs: Sequence[tuple[float, float]], length: float) -> Array:
    given = np.zeros((0, 2)) if isinstance(pairs, Sequence) and not pairs else None
    given = check.array(name, pairs) if given is None else given
    if given.shape[1:] != (2,) or (given < 0).any() or (given[:, 0] > length).any():
        raise InputError(f"{name} must be pairs of (x, value), on the member and not negative.")
    return given.T
