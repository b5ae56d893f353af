"""A spectrum as input for ETABS, SAP2000 and STAAD, in the formats that their vendors document."""

import re
import textwrap
import unicodedata
from collections.abc import Collection, Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from seiscode.errors import InputError
from seiscode.units import Array, Direction, G
from seiscode.version import __version__

FACTOR_TO_ENTER = f"{G:g} if the model's length unit is m, or {G * 1000:g} if it is mm"
# Longer lists go in a file of their own, which keeps the model's input readable.
_MOST_INLINE_PAIRS = 99
_PAIRS_TO_A_LINE = 2
_WIDTH = 70
_LONGEST_TEXT = 400
_IN_ASCII = str.maketrans({"×": "x", "−": "-", "–": "-", "μ": "mu", ";": ","})


@dataclass(frozen=True, eq=False)
class SpectrumFunction:
    """Accelerations in g at rising periods, the first being 0."""

    name: str
    """Safe as the stem of a file name."""
    title: str
    includes: str
    damping: float
    direction: Direction | None
    period_s: Array
    value_g: Array


def spectrum_function(
    period_s: ArrayLike,
    value_g: ArrayLike,
    *,
    name: str,
    title: str,
    includes: str,
    damping: float,
    direction: Direction | None = None,
) -> SpectrumFunction:
    """Every point is written. `includes` says, in sentences, which factors the values hold."""
    periods, values = np.array(period_s, np.float64), np.array(value_g, np.float64)
    if periods.ndim != 1 or periods.shape != values.shape or len(periods) < 2:
        raise InputError("a spectrum needs two or more periods, with one value for each.")
    if not all(np.isfinite(row).all() and (row >= 0).all() for row in (periods, values)):
        raise InputError("a spectrum's periods and values must be numbers, and not negative.")
    if (falls := np.flatnonzero(np.diff([float(_figure(t)) for t in periods]) <= 0)).size:
        before, after = periods[falls[0] : falls[0] + 2]
        raise InputError(f"periods must rise, but {after:g} s follows {before:g} s.")
    if not 0 <= damping < 1:
        raise InputError(f"damping is {damping:g}, but must be a fraction: 0.05 is 5 %.")
    if periods[0] > 0:
        includes += f" The value at {periods[0]:g} s is held down to 0 s."
        periods, values = np.append(0.0, periods), np.append(values[0], values)
    stem = re.sub(r"[^A-Za-z0-9]+", "_", _ascii(name)).strip("_")[:40] or "spectrum"
    return SpectrumFunction(stem, title, includes, damping, direction, periods, values)


def spectrum_files(function: SpectrumFunction, programs: Collection[str]) -> dict[str, bytes]:
    """Each file's name and content."""
    files = {}
    if "etabs" in programs:
        files[f"{function.name}_etabs.txt"] = _encoded(_etabs(function))
    if "staad" in programs:
        is_long = len(function.period_s) > _MOST_INLINE_PAIRS
        data_file = f"{function.name}_staad.dat" if is_long else ""
        files[f"{function.name}_staad.txt"] = _encoded(_staad(function, data_file))
        if data_file:
            files[data_file] = _encoded(_staad_data(function))
    return files


def _etabs(function: SpectrumFunction) -> Iterator[str]:
    yield from _comments(
        "$",
        *_about(function),
        f"Scale factor to enter in the load case: {FACTOR_TO_ENTER}.",
        "In ETABS or SAP2000 add a response spectrum function From File. Choose Period vs Value, "
        f"skip 0 header lines, and enter the damping ratio {function.damping:g}.",
    )
    yield from _pairs(function)


def _staad(function: SpectrumFunction, data_file: str) -> Iterator[str]:
    axis = "Z" if function.direction == "y" else "X"
    yield from _comments(
        "*",
        *_about(function),
        f"SCALE is {FACTOR_TO_ENTER}. It is written for m.",
        "Paste this into a load case, after the loads that give the masses. With STAAD's Y "
        "upward, plan X is its X and plan Y is its Z.",
        *([f"Keep {data_file} beside the model."] if data_file else []),
    )
    # STAAD reads a damping of 0 as its default, and this figure as none.
    damping = f"{function.damping:.6f}".rstrip("0") if function.damping >= 1e-6 else "0.0000011"
    yield f"SPECTRUM CQC {axis} 1 ACCELERATION SCALE {G:g} DAMP {damping} LINEAR"
    if data_file:
        yield f"FILE {data_file}"
        return
    pairs = list(_pairs(function))
    for start in range(0, len(pairs), _PAIRS_TO_A_LINE):
        yield "; ".join(pairs[start : start + _PAIRS_TO_A_LINE])


def _staad_data(function: SpectrumFunction) -> Iterator[str]:
    """One damping curve. A negative count says that the values come in pairs."""
    yield f"1 -{len(function.period_s)}"
    yield _figure(function.damping)
    yield from _pairs(function)


def _about(function: SpectrumFunction) -> tuple[str, ...]:
    return (
        f"{function.title[:_LONGEST_TEXT]}, written by seiscode {__version__}.",
        f"Period in s and acceleration in g, at {function.damping * 100:g} % damping.",
        function.includes[: 2 * _LONGEST_TEXT],
    )


def _pairs(function: SpectrumFunction) -> Iterator[str]:
    for period, value in zip(function.period_s, function.value_g, strict=True):
        yield f"{_figure(period)} {_figure(value)}"


def _figure(value: float) -> str:
    return np.format_float_positional(value, precision=7, fractional=False, trim="-")


def _comments(mark: str, *paragraphs: str) -> Iterator[str]:
    """In STAAD a semicolon starts a new command, and a closing hyphen joins the next line on."""
    for paragraph in paragraphs:
        for line in textwrap.wrap(_ascii(paragraph), _WIDTH, break_on_hyphens=False):
            yield f"{mark} {line.rstrip('- ')}".rstrip()


def _ascii(text: str) -> str:
    plain = unicodedata.normalize("NFKD", text).translate(_IN_ASCII)
    letters = "".join(c for c in " ".join(plain.split()) if not unicodedata.combining(c))
    return re.sub(r"[^ -~]", "?", letters)


def _encoded(lines: Iterator[str]) -> bytes:
    return "".join(f"{line}\r\n" for line in lines).encode("ascii")
