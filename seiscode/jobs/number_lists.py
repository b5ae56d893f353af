"""Lists of numbers written as text: "0.1,0.5,1", "0.1:2:0.1" or "log:0.05:10:200"."""

import math
import re

import numpy as np

from seiscode.errors import InputError
from seiscode.spectra.limits import MAX_PERIODS

_FORMS = "Write a list such as 0.1,0.5,1, or START:END:STEP, or log:START:END:COUNT."


def parse_numbers(text: str) -> list[float]:
    """Single values and ranges may be mixed. A range includes its end if a step lands on it."""
    numbers: list[float] = []
    for item in filter(None, re.split(r"[,;\s]+", re.sub(r"\s*:\s*", ":", text))):
        numbers += _expand(item)
        _refuse_too_many(len(numbers))
    if not numbers:
        raise InputError(f"no value is given. {_FORMS}")
    return numbers


def _expand(item: str) -> list[float]:
    match item.lower().split(":"):
        case [single]:
            return [_number(single)]
        case ["log", first, last, count]:
            return _logarithmic(item, _number(first), _number(last), _number(count))
        case [first, last, step] if first != "log":
            return _stepped(item, _number(first), _number(last), _number(step))
    raise InputError(f'"{item:.40}" is not a range. {_FORMS}')


def _stepped(item: str, first: float, last: float, step: float) -> list[float]:
    if not 0 < step <= (last - first) * (1 + 1e-9):
        raise InputError(
            f'"{item:.40}" must be START:END:STEP, rising by a step that is above zero and fits '
            "within the range."
        )
    steps = (last - first) / step + 1e-9
    _refuse_too_many(steps)
    return [float(f"{first + index * step:.12g}") for index in range(int(steps) + 1)]


def _logarithmic(item: str, first: float, last: float, count: float) -> list[float]:
    if not 0 < first < last or count < 2 or not count.is_integer():
        raise InputError(
            f'"{item:.40}" must be log:START:END:COUNT, rising from above zero, with a whole '
            "count of 2 or more."
        )
    _refuse_too_many(count)
    return [float(f"{value:.12g}") for value in np.geomspace(first, last, int(count))]


def _number(text: str) -> float:
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        hint = " Give a fraction, such as 0.05 for 5 %." if "%" in text else ""
        raise InputError(f'"{text:.40}" is not a number.{hint}')
    return value


def _refuse_too_many(count: float) -> None:
    if count > MAX_PERIODS:
        raise InputError(f"this gives more than the limit of {MAX_PERIODS:,} values.")
