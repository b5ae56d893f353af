"""The parts of a formula that a spreadsheet needs: blanks, lookups and whole columns."""

from collections.abc import Sequence
from typing import Any, NoReturn

import numpy as np

from seiscode.formula import Entry, Function, Quantity, quantity, when

Rows = Sequence[Sequence[Any]]


class NotAvailableError(LookupError):
    """What Excel shows as #N/A."""


def _not_available() -> NoReturn:
    raise NotAvailableError


def _in_row(key: object, rows: Rows, column: int) -> Any:
    return next((row[column - 1] for row in rows if row[0] == key), None)


def _in_listed_row(key: object, rows: Rows, column: int) -> Any:
    found = _in_row(key, rows, column)
    return _not_available() if found is None else found


def _in_row_below(key: float, rows: Rows, column: int) -> Any:
    return ([row for row in rows if row[0] <= key] or _not_available())[-1][column - 1]


NOT_AVAILABLE = Function("–", _not_available, "NA()")()
lookup = Function("table({})", _in_listed_row, "VLOOKUP({},FALSE)")
"""Of a key, a table whose first column holds the keys, and a column counted from 1."""
lookup_or_blank = Function("table({})", _in_row, 'IFERROR(VLOOKUP({},FALSE),"")')
lookup_below = Function("table({})", _in_row_below, "VLOOKUP({},TRUE)")
"""In the last row whose key is not above the one sought. The keys must rise."""
any_of = Function("any({})", lambda *tests: any(tests), "OR({})")
count = Function("count({})", lambda *cells: sum(c is not None for c in cells), "COUNT({})")
"""Of those that are not blank."""
sum_over = Function("Σ({})", np.sum, "SUMPRODUCT({})")
"""Of a column, or of arithmetic on columns."""
each_at_most = Function("min({})", np.minimum, "(({1}<{2})*({1})+({1}>={2})*({2}))")
"""Row by row, where Excel's MIN would give one number for a whole column."""


def first_given(first: Quantity, *others: Entry) -> Quantity:
    """The first that is not blank, or else the last."""
    if not others:
        return first
    return when(first.differs_from(None), first, first_given(quantity(others[0]), *others[1:]))


def unless_blank(needed: Quantity, found: Entry) -> Quantity:
    return when(needed.equals(None), None, found)


def required(found: Quantity) -> Quantity:
    """Excel would take a blank for 0."""
    return when(found.equals(None), NOT_AVAILABLE, found)
