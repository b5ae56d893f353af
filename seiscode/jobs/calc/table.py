"""The calculators on offer. A line here gives a command, an API route and a web form."""

from dataclasses import replace
from pkgutil import resolve_name

from seiscode.errors import InputError, suggest
from seiscode.jobs.calc.calculator import Calculator

_DEFINED_IN = {
    "frame": "frame.FRAME",
    "wall-frame": "wall_frame.WALL_FRAME",
    "coupled-walls": "coupled_walls.COUPLED_WALLS",
    "tank": "tank.TANK",
    "free-wall": "overturning.FREE_WALL",
    "sunshade": "overturning.SUNSHADE",
    "chimney": "chimney.CHIMNEY",
    "machine": "machine.MACHINE",
    "isolator": "machine.ISOLATOR",
    "absorber": "absorber.ABSORBER",
    "decay-test": "damping_tests.DECAY_TEST",
    "resonance-test": "damping_tests.RESONANCE_TEST",
    "pulse": "pulse.PULSE",
    "periodic": "periodic.PERIODIC",
    "steel-joint": "steel_joint.STEEL_JOINT",
}
CALCULATORS: dict[str, Calculator] = {
    name: replace(resolve_name(f"seiscode.jobs.calc.calculators.{place}"), name=name)
    for name, place in _DEFINED_IN.items()
}


def calculator_named(name: str) -> Calculator:
    if name not in CALCULATORS:
        hint = suggest(name, CALCULATORS)
        raise InputError(f'"{name}" is not a calculator. {hint} `seiscode calc` lists them.')
    return CALCULATORS[name]
