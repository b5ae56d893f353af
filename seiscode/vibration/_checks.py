"""Turns arguments into checked arrays, and keeps results frozen and finite."""

from collections.abc import Iterable, Sequence
from numbers import Integral

import numpy as np
from numpy.typing import ArrayLike

from seiscode.errors import InputError, suggest
from seiscode.units import Array

SINGULAR = 1e-13
"""An eigenvalue this small, in a matrix scaled to a unit diagonal, is rounding."""
_LARGEST = 1e50
"""No unit makes a quantity this large, or its inverse, and powers of it would overflow."""


class Result:
    """A result's arrays are read-only, and never hold an overflow."""

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            if isinstance(value, np.ndarray | float):
                finite(name, value)
            if isinstance(value, np.ndarray):
                value.flags.writeable = False


def finite(name: str, value: ArrayLike) -> None:
    if not np.isfinite(value).all():
        raise InputError(f"{name} overflows. Look for a value in the wrong unit.")


def array(name: str, value: ArrayLike) -> Array:
    try:
        given = np.asarray(value)
    except ValueError:
        raise InputError(f"{name} has rows of different lengths.") from None
    if given.dtype.kind not in "iuf" or not given.size:
        raise InputError(f"{name} must hold real numbers.")
    if not np.isfinite(given).all() or np.ma.is_masked(value):
        raise InputError(f"{name} holds a value that is NaN, infinite or masked.")
    if np.abs(given.astype(np.float64)).max() > _LARGEST:
        raise InputError(f"{name} is too large to work with. Look for a value in the wrong unit.")
    return given.astype(np.float64)


def number(name: str, value: ArrayLike) -> float:
    given = array(name, value)
    if given.ndim:
        raise InputError(f"{name} must be one number, but has shape {given.shape}.")
    return float(given)


def positive(name: str, value: float, *, or_zero: bool = False) -> float:
    given = number(name, value)
    if given < 0 or (given == 0 and not or_zero):
        wanted = "zero or more" if or_zero else "more than zero"
        raise InputError(f"{name} is {given:g}, but must be {wanted}.")
    if given * _LARGEST < 1 and not or_zero:
        raise InputError(f"{name} is too small to work with. Look for a value in the wrong unit.")
    return given


def whole(name: str, value: int, least: int, most: int) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral) or not least <= value <= most:
        raise InputError(f"{name} is {value!r}, but must be a whole number, {least} to {most}.")
    return int(value)


def indices(name: str, values: Sequence[int], size: int) -> list[int]:
    if np.ndim(array(name, values)) != 1:
        raise InputError(f"{name} must be a list of indices.")
    found = [whole(f"an index in {name}", value, 0, size - 1) for value in values]
    if len(set(found)) < len(found):
        raise InputError(f"{name} holds an index twice.")
    return found


def choice(name: str, value: str, valid: Iterable[str]) -> None:
    names = list(valid)
    if not isinstance(value, str) or value not in names:
        raise InputError(f'{name} cannot be "{value}". {suggest(str(value), names)}')


def instance(name: str, value: object, *kinds: type) -> None:
    if not isinstance(value, kinds):
        wanted = " or ".join(kind.__name__ for kind in kinds)
        raise InputError(f"{name} must be of type {wanted}, not {type(value).__name__}.")


def vector(name: str, value: ArrayLike, size: int | None = None) -> Array:
    given = np.atleast_1d(array(name, value))
    if given.ndim > 1 or size not in (None, len(given)):
        wanted = "a list of numbers" if size is None else f"a list of length {size}"
        raise InputError(f"{name} must be {wanted}, but has shape {np.shape(value)}.")
    return given


def each(name: str, value: ArrayLike, size: int) -> Array:
    """One value for all, or one for each."""
    given = array(name, value)
    return vector(name, given, size) if given.ndim else np.full(size, given)


def not_negative(name: str, values: Array) -> Array:
    positive(f"a value in {name}", float(values.min()), or_zero=True)
    return values


def symmetric(name: str, value: ArrayLike, size: int | None = None) -> Array:
    given = array(name, value)
    given = given.reshape(1, 1) if given.size == 1 else given
    if given.ndim != 2 or given.shape != (size or len(given),) * 2:
        wanted = f"a {size} × {size}" if size else "a square"
        hint = " For springs or dampers in a row, use chain_matrix." if given.ndim == 1 else ""
        raise InputError(f"{name} must be {wanted} matrix, but has shape {np.shape(value)}.{hint}")
    root = np.sqrt(np.abs(given.diagonal()))
    if (np.abs(given - given.T) > 1e-8 * np.outer(root, root) + 1e-14 * root.max() ** 2).any():
        raise InputError(f"{name} is not symmetric.")
    return (given + given.T) / 2


def nullity(name: str, matrix: Array) -> int:
    """How many motions a matrix does not resist. One that aids a motion is refused."""
    root = np.sqrt(np.abs(matrix.diagonal()))
    root[root == 0] = root.max() or 1
    values = np.linalg.eigvalsh(matrix / np.outer(root, root))
    if values[0] < -SINGULAR:
        cause = "the structure has buckled, or " if name == "stiffness" else ""
        raise InputError(f"{name} is not positive definite: {cause}a term has the wrong sign.")
    return int((values <= SINGULAR).sum())


def held(stiffness: Array, hint: str = "") -> Array:
    if nullity("stiffness", stiffness):
        raise InputError(
            "stiffness is not positive definite: the structure is free to move, or its "
            f"stiffnesses differ too widely.{hint}"
        )
    return stiffness


def system(mass: ArrayLike, stiffness: ArrayLike, *, massless: bool = False) -> tuple[Array, Array]:
    """Both as matrices. A list of masses is a diagonal. The caller checks the stiffness's sign."""
    given = array("mass", mass)
    m = symmetric("mass", np.diag(given) if given.ndim == 1 else given)
    without = nullity("mass", m)
    positive("mass", m.max())
    if without and not massless:
        raise InputError(
            "mass is not positive definite. Remove massless degrees of freedom with condense."
        )
    return m, symmetric("stiffness", stiffness, len(m))


def damper(damping: ArrayLike, size: int) -> Array:
    matrix = symmetric("damping", damping, size)
    nullity("damping", matrix)
    return matrix


def underdamped(damping_ratio: ArrayLike, count: int) -> Array:
    ratios = not_negative("damping_ratio", each("damping_ratio", damping_ratio, count))
    if ratios.max() >= 1:
        raise InputError(
            f"damping_ratio is {ratios.max():g}, which is critical or overdamped. This method "
            "needs less than 1 (5 % is 0.05); time_history takes any damping."
        )
    return ratios
