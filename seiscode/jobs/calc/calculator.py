"""What a side calculator is. Each is defined in its own module under `calculators`."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from seiscode.errors import InputError
from seiscode.jobs.calc.inputs import Inputs
from seiscode.jobs.calc.sheet import Sheet

_OUT_OF_RANGE = (
    "these values are too large, too small or too far apart to calculate with. Check their units."
)


@dataclass(frozen=True)
class Calculator:
    title: str
    summary: str
    inputs: type[Inputs]
    method: Callable[[Any], Sheet]
    example: str
    """The text of a TOML file that runs."""
    name: str = ""
    """Given by the table that lists it."""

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
