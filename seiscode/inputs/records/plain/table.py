"""A block of numbers with the words around it, from whatever kind of file."""

from collections.abc import Callable
from dataclasses import dataclass

from seiscode.units import Array

SUBSTANTIAL = 20
"""Fewer numbers than this, beside a longer run, are notes and not a record."""


@dataclass(frozen=True, eq=False)
class Table:
    values: Array
    """Rows by columns. NaN is a blank cell; a cell that spells NaN has already been refused."""
    header: list[str]
    """Lines of free text."""
    labels: list[str]
    """One for each column, with its units; empty if the columns have no names."""
    place: Callable[[int], str]
    """Where a row of `values` is in the file."""
    title: str = ""
    """The JSON key, which tells several tables apart."""
