"""Input outside a method's range is refused, with its cause."""

from math import nan

import pytest

from seiscode import InputError
from seiscode import vibration as vib

M, K, FREE = [1, 1], [[2, -1], [-1, 1]], [[1, -1], [-1, 1]]
BEAM, PINNED = vib.Beam(1, 1, 1), ("pinned", "pinned")
MODES = vib.natural_modes([1, 1, 1], vib.chain_matrix([1, 1, 1]))
LINE, BAR = [(0, 0), (1, 0)], vib.Bar(0, 1, ea=1, mass=1)


def step(**options):
    return vib.time_history(**{"mass": 1, "stiffness": 1, "dt": 0.1, "force": [0, 1]} | options)


def coarse(method, size, count=3):
    return vib.member_modes(BEAM, PINNED, count, method=method, size=size)


REFUSALS = {
    "mass holds a value that is NaN": lambda: vib.natural_modes([1, nan], K),
    "real numbers": lambda: vib.natural_modes(["1", "2"], K),
    "different lengths": lambda: vib.natural_modes(M, [[1, 2], [3]]),
    "use chain_matrix": lambda: vib.natural_modes(M, [1, 1]),
    "must be a 3 × 3": lambda: vib.natural_modes([1, 1, 1], K),
    "not symmetric": lambda: vib.natural_modes(M, [[2, -1], [0, 1]]),
    "mass is not positive definite": lambda: vib.natural_modes([1, -1], K),
    "structure has buckled": lambda: vib.natural_modes(M, [[1, 2], [2, 1]], free=True),
    "free=True": lambda: vib.natural_modes(M, FREE),
    "only the lowest 1": lambda: vib.natural_modes([1, 1e-14], K),
    "count is 2": lambda: vib.natural_modes([1, 0], K, 2),
    "mix of the others": lambda: vib.assumed_modes(M, K, [[1, 2], [1, 2]]),
    "free to move": lambda: vib.dunkerley_bound(M, FREE),
    "moves no mass": lambda: vib.rayleigh_bound(M, K, [0, 0]),
    "does not settle": lambda: vib.power_iteration(M, [[1, 0], [0, 1.00001]]),
    "or one fewer": lambda: vib.holzer(M, [1, 1, 1]),
    "index twice": lambda: vib.condense(K, [0, 0]),
    "no base shear": lambda: vib.natural_modes(M, [[2, -1], [-1, 2]]).effective_height([1, 2]),
    "negative damping": lambda: vib.rayleigh_damping(MODES, [0.1, 0.01]),
    "a mode is critically damped": lambda: vib.complex_modes(1, 1, 2),
    "critical or overdamped": lambda: vib.modal_history(MODES, 1, ground=M, damping_ratio=5),
    "resonance with mode 2": lambda: vib.harmonic_response(MODES, [1, 0, 0], MODES.omega[1]),
    "last axis": lambda: vib.combine_modes(MODES, [1, 2]),
    "of type Modes": lambda: vib.modal_static(K, M),
    "with condense": lambda: step(mass=[1, 0], stiffness=K),
    "column for each degree of freedom": lambda: step(mass=M, stiffness=K),
    "each column of ground": lambda: step(ground=[[0, 0], [1, 1]]),
    "give force or ground": lambda: step(force=None),
    "without ground": lambda: step(influence=1),
    "not both": lambda: step(damping=1, damping_ratio=0.05),
    "damping is not positive": lambda: step(damping=-1),
    'Did you mean "newmark"': lambda: step(method="Newmark"),
    "belong to": lambda: step(beta=0.25),
    "feeds in energy": lambda: step(method="newmark", gamma=0.4),
    "largest step is 0.6283": lambda: step(method="duhamel", dt=1),
    "too large": lambda: step(dt=1e300),
    "too small": lambda: step(mass=1e-300),
    "dt is 0": lambda: step(dt=0),
    "only one of": lambda: vib.free_vibration(1, 1, 0, friction=1, damping_ratio=0.1),
    "viscous equivalent": lambda: vib.loss_factor_from_decay(9),
    "earlier peak": lambda: vib.loss_factor_from_decay(0.8),
    "smooth curve": lambda: vib.generalised_oscillator(1, lambda x: abs(x - 0.4), 1, 1),
    "bends nothing": lambda: vib.generalised_oscillator(1, lambda x: x, 1, 1),
    "member has buckled": lambda: vib.generalised_oscillator(
        1, lambda x: x * x, 1, 1, compression=4
    ),
    "on these supports is 9.8696": lambda: vib.member_modes(vib.Beam(1, 1, 1, 10), PINNED),
    "on these supports is 0": lambda: vib.member_modes(vib.Beam(1, 1, 1, 1), ("pinned", "free")),
    "topples": lambda: vib.buckling_load(BEAM, ("free", "free")),
    "use a String": lambda: vib.member_modes(vib.Beam(1, 1, 1, -1e9), PINNED),
    "too few elements": lambda: coarse("finite_elements", 3),
    "too few nodes": lambda: coarse("differential_quadrature", 5),
    "too few terms": lambda: coarse("differential_transformation", 15),
    "it is beyond": lambda: coarse("differential_transformation", None, 10),
    "size plays no part": lambda: coarse("closed_form", 5),
    "both ends": lambda: vib.member_modes(BEAM, "fixed"),
    'cannot be "sliding"': lambda: vib.member_modes(vib.Rod(1, 1, 1), ("fixed", "sliding")),
    "tension is -1": lambda: vib.String(1, -1, 1),
    "Euler beam": lambda: vib.moving_load(vib.Beam(1, 1, 1, shear_ga=9), 1, 1),
    "off the span": lambda: vib.moving_load(BEAM, 1, 1, x=2),
    "no length": lambda: vib.frame_model([(0, 0), (0, 0)], [BAR], {}),
    "node 2 is on no bar": lambda: vib.frame_model([*LINE, (2, 2)], [BAR], {}),
    "a node in supports": lambda: vib.frame_model(LINE, [BAR], {2: "fixed"}),
    "lumped=True": lambda: vib.frame_model(LINE, [BAR], {0: "pinned", 1: "roller_x"}).influence(
        "x"
    ),
    "give one of": lambda: vib.earthquake_size(magnitude=5, energy_J=1e12),
    "Check the units": lambda: vib.earthquake_size(moment_N_m=1e28),
    "off the scale": lambda: vib.mercalli_intensity(8, 1),
}


@pytest.mark.parametrize("cause", REFUSALS)
def test_refusal(cause):
    with pytest.raises(InputError, match=cause):
        REFUSALS[cause]()
