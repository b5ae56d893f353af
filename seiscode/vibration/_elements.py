"""Finite elements with consistent mass. A beam has (y, rotation) at each end."""

from typing import NamedTuple

import numpy as np

from seiscode.units import Array

_PLACES, _WEIGHTS = np.polynomial.legendre.leggauss(4)

ROD_STIFFNESS = np.array([[1.0, -1.0], [-1.0, 1.0]])
ROD_MASS = np.array([[2.0, 1.0], [1.0, 2.0]]) / 6


class BeamElement(NamedTuple):
    """Per unit of EI, compression, mass and rotary inertia."""

    stiffness: Array
    geometric: Array
    mass: Array
    rotary: Array


def beam_fields(length: float, shear: float, share: Array) -> Array:
    """y, rotation, slope, curvature and its rate, as (5, places, DOFs). `shear` is EI/κGA.

    These are the static deflections, which do not lock, and are Hermite's cubics without shear.
    """
    s = 6 * shear / length**2
    at_ends = np.array([[1, 0, 0, 0], [0, 1, 0, s], [1, 1, 1, 1], [0, 1, 2, 3 + s]])
    none, one = np.zeros_like(share), np.ones_like(share)
    fields = [
        [one, share, share**2, share**3],
        [none, one, 2 * share, 3 * share**2 + s],
        [none, one, 2 * share, 3 * share**2],
        [none, none, 2 * one, 6 * share],
        [none, none, none, 6 * one],
    ]
    unit = np.array(fields).transpose(0, 2, 1) @ np.linalg.inv(at_ends) * [1, length, 1, length]
    return np.asarray(unit / length ** np.array([0.0, 1, 1, 2, 3])[:, None, None])


def beam_element(length: float, shear: float) -> BeamElement:
    fields = beam_fields(length, shear, (_PLACES + 1) / 2)
    mass, rotary, geometric, bending, shearing = (f.T * _WEIGHTS @ f * length / 2 for f in fields)
    return BeamElement(bending + shear * shearing, geometric, mass, rotary)
