"""The calculators on offer. An entry here gives a command, an API route and a web form."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from seiscode.errors import InputError, suggest
from seiscode.jobs.calc.calculators.absorber import AbsorberInputs, absorber
from seiscode.jobs.calc.calculators.chimney import ChimneyInputs, chimney
from seiscode.jobs.calc.calculators.coupled_walls import CoupledWallsInputs, coupled_walls
from seiscode.jobs.calc.calculators.damping_tests import (
    DecayInputs,
    ResonanceInputs,
    decay_test,
    resonance_test,
)
from seiscode.jobs.calc.calculators.frame import FrameInputs, frame
from seiscode.jobs.calc.calculators.machine import IsolatorInputs, MachineInputs, isolator, machine
from seiscode.jobs.calc.calculators.overturning import (
    FreeWallInputs,
    SunshadeInputs,
    free_wall,
    sunshade,
)
from seiscode.jobs.calc.calculators.periodic import PeriodicInputs, periodic
from seiscode.jobs.calc.calculators.pulse import PulseInputs, pulse
from seiscode.jobs.calc.calculators.tank import TankInputs, tank
from seiscode.jobs.calc.calculators.wall_frame import WallFrameInputs, wall_frame
from seiscode.jobs.calc.inputs import Inputs
from seiscode.jobs.calc.sheet import Sheet
from seiscode.resources import bundled

_OUT_OF_RANGE = (
    "these values are too large, too small or too far apart to calculate with. Check their units."
)


@dataclass(frozen=True)
class Calculator:
    name: str
    title: str
    summary: str
    inputs: type[Inputs]
    method: Callable[[Any], Sheet]

    @property
    def example(self) -> str:
        """A TOML file that runs."""
        return (bundled("examples") / "calc" / f"{self.name}.toml").read_text(encoding="utf-8")

    def run(self, inputs: Inputs) -> Sheet:
        try:
            with np.errstate(all="raise", under="ignore"):
                sheet = self.method(inputs)
        except InputError:
            raise
        except (ArithmeticError, np.linalg.LinAlgError, RuntimeError):
            raise InputError(_OUT_OF_RANGE) from None
        if not np.isfinite([step.value for step in sheet.steps]).all():
            raise InputError(_OUT_OF_RANGE)
        return sheet


_CALCULATORS = (
    Calculator(
        "frame",
        "Frame under lateral load",
        "Five hand methods beside the exact solution, with each one's error.",
        FrameInputs,
        frame,
    ),
    Calculator(
        "wall-frame",
        "Wall-frame interaction",
        "How a shear wall and a frame share the lateral load.",
        WallFrameInputs,
        wall_frame,
    ),
    Calculator(
        "coupled-walls",
        "Coupled shear walls",
        "Beam shears, wall forces and sway by Rosman's method.",
        CoupledWallsInputs,
        coupled_walls,
    ),
    Calculator(
        "tank",
        "Elevated tank",
        "Empty and full, as one mass and as impulsive and convective masses.",
        TankInputs,
        tank,
    ),
    Calculator(
        "free-wall",
        "Free-standing wall",
        "Overturning of a compound wall or a parapet.",
        FreeWallInputs,
        free_wall,
    ),
    Calculator(
        "sunshade",
        "Sunshade",
        "The moment and overturning of a projection under vertical shaking.",
        SunshadeInputs,
        sunshade,
    ),
    Calculator(
        "chimney",
        "Chimney or other cantilever",
        "Modes, forces and sway of a distributed mass on a design spectrum.",
        ChimneyInputs,
        chimney,
    ),
    Calculator(
        "machine",
        "Machine foundation",
        "Steady response to a harmonic force, an unbalance or a moving base.",
        MachineInputs,
        machine,
    ),
    Calculator(
        "isolator",
        "Vibration isolator",
        "The springs, or the added mass, for a target transmissibility.",
        IsolatorInputs,
        isolator,
    ),
    Calculator(
        "absorber",
        "Tuned absorber",
        "Sizes an absorber for one speed or for a broad band.",
        AbsorberInputs,
        absorber,
    ),
    Calculator(
        "decay-test",
        "Damping from a decay test",
        "Damping, stiffness and mass from a pull and release.",
        DecayInputs,
        decay_test,
    ),
    Calculator(
        "resonance-test",
        "Damping from a resonance test",
        "Damping from the width or the height of a resonance peak.",
        ResonanceInputs,
        resonance_test,
    ),
    Calculator(
        "pulse",
        "Pulse load",
        "An oscillator's peak response, and the shock spectrum.",
        PulseInputs,
        pulse,
    ),
    Calculator(
        "periodic",
        "Periodic load",
        "The Fourier series of a repeating load, and the steady response.",
        PeriodicInputs,
        periodic,
    ),
)
CALCULATORS = {calculator.name: calculator for calculator in _CALCULATORS}


def calculator_named(name: str) -> Calculator:
    if name not in CALCULATORS:
        hint = suggest(name, CALCULATORS)
        raise InputError(f'"{name}" is not a calculator. {hint} `seiscode calc` lists them.')
    return CALCULATORS[name]
