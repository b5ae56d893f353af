"""Several numbers on a line: components side by side, or one component read across the rows?"""

from typing import Literal

import numpy as np

from seiscode.units import Array, G

Layout = Literal["columns", "wrapped"]
LAYOUTS: tuple[Layout, ...] = ("columns", "wrapped")

_MIN_ROWS = 50
_ROWS_EXAMINED = 200_000
_CONTINUOUS = 0.5
_MAX_LONG_ROWS, _LONG_ROW = 7, 200
# Velocity and displacement columns may be in other units than the acceleration beside them.
_UNIT_RATIOS = np.outer([1.0, G], [0.001, 0.01, 0.1, 1, 10, 100, 1000, 1 / 0.0254, 1 / 0.3048])


def layout_by_continuity(values: Array) -> Layout | None:
    """Each sample of a record is close to the next. None if that settles nothing.

    Read across the rows, every pair of neighbours is equally close, and that includes the end
    of one row and the start of the next. In columns, only the values above each other are.
    """
    full = values[~np.isnan(values).any(axis=1)][:_ROWS_EXAMINED]
    if len(full) < _MIN_ROWS or not np.ptp(full, axis=0).all():
        return None
    columns = list(full.T)
    wrap = _distance(columns[-1][:-1], columns[0][1:])
    across = [wrap, *map(_distance, columns[:-1], columns[1:])]
    down = [_distance(column[:-1], column[1:]) for column in columns]
    if max(across) < _CONTINUOUS and max(across) < 3 * min(across) and wrap < 0.7 * min(down):
        return "wrapped"
    evenly_close = max(across) < 0.8 and max(across) < 1.3 * min(across)
    # Copies of one motion, as on neighbouring floors, are close across a row but not at its end.
    breaks_at_row_end = max(down) < 0.7 * wrap or wrap > max(3 * min(across), 0.9 * min(down))
    if max(down) < _CONTINUOUS and breaks_at_row_end and not evenly_close:
        return "columns"
    return None


def has_components_in_rows(values: Array) -> bool:
    """A few very long rows: nobody wraps a record like that."""
    rows, width = values.shape
    return bool(1 < rows <= _MAX_LONG_ROWS and width >= _LONG_ROW)


def is_integral(candidate: Array, of: Array, dt_s: float) -> bool:
    """Whether a column is the running integral of another, in any usual units."""
    length = min(len(candidate), len(of), _ROWS_EXAMINED)
    slope = np.diff(candidate[:length]) / dt_s
    middle = 0.5 * (of[: length - 1] + of[1:length])
    if length < _MIN_ROWS or not middle.any():
        return False
    ratio = float(slope @ middle / (middle @ middle))
    in_usual_units = np.abs(ratio / _UNIT_RATIOS - 1).min() < 0.05
    return bool(in_usual_units) and _distance(slope, ratio * middle) < 0.02


def _distance(first: Array, second: Array) -> float:
    """0 for equal series, about 1 for unrelated ones."""
    spread = float(first.var() + second.var() + (first.mean() - second.mean()) ** 2)
    return float(((first - second) ** 2).mean()) / spread if spread else 1.0
