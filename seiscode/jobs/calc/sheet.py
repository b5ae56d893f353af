"""A calculator's result, and the hand that writes its working."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from seiscode.jobs.calc.inputs import Inputs
from seiscode.units import Array, G
from seiscode.working import Check, Clause, Step, Table, Topic


@dataclass(frozen=True, eq=False)
class Line:
    label: str
    x: Array
    y: Array


@dataclass(frozen=True, eq=False)
class Plot:
    caption: str
    x_label: str
    y_label: str
    lines: tuple[Line, ...]
    points: tuple[tuple[float, float, str], ...] = ()
    log_y: bool = False
    highest: float = math.inf
    """Peaks above this run off the top."""


@dataclass(frozen=True, eq=False)
class Profiles:
    """Plots side by side, each under its axis label, with height as y."""

    caption: str
    panels: Mapping[str, tuple[Line, ...]]


@dataclass(frozen=True, eq=False)
class EndMoments:
    """In kN·m, (storeys, columns) or (floors, bays). Positive in double curvature under sway."""

    foot: Array
    head: Array
    left: Array
    right: Array


@dataclass(frozen=True, eq=False)
class MomentDiagrams:
    caption: str
    columns_x_m: Array
    levels_m: Array
    """From the base, which is the first."""
    by_method: Mapping[str, EndMoments]


Drawing = Plot | Profiles | MomentDiagrams


@dataclass(frozen=True, eq=False)
class Sheet:
    inputs: Inputs
    symbols: Mapping[str, list[str]]
    """What the formulas call each input, by its key."""
    values: Mapping[str, Any]
    """The results as JSON data. Names carry units."""
    headline: tuple[Step | Table, ...]
    topics: tuple[Topic, ...]
    drawings: tuple[Drawing, ...]
    checks: tuple[Check, ...]
    assumptions: tuple[str, ...]
    warnings: tuple[str, ...]

    @property
    def steps(self) -> list[Step]:
        return [item for topic in self.topics for item in topic.items if isinstance(item, Step)]


class Hand:
    """Writes a sheet from top to bottom. A formula may name any symbol written above it."""

    def __init__(self, inputs: Inputs) -> None:
        self.inputs = inputs
        self.values: dict[str, Any] = {}
        self.headline: list[Step | Table] = []
        self.checks: list[Check] = []
        self.assumptions: list[str] = []
        self.warnings: list[str] = []
        self._topics: list[tuple[str, list[str | Step | Table]]] = []
        self._known = {"g": G}
        self._symbols: dict[str, list[str]] = {}

    def topic(self, title: str, *items: str | Step | Table) -> None:
        self._topics.append((title, []))
        self.write(*items)

    def write(self, *items: str | Step | Table) -> None:
        self._topics[-1][1].extend(items)
        self._known |= {item.symbol: item.value for item in items if isinstance(item, Step)}

    def given(self, symbol: str, field: str, key: str = "") -> float:
        """Names an input. It is written as a step only if `key` makes it a result as well."""
        value = self._known[symbol] = float(getattr(self.inputs, field))
        self._symbols.setdefault(field, []).append(symbol)
        if key:
            label, unit = self.inputs.label_and_unit(field)
            self.step(symbol, value, unit, label, note="Given.", key=key)
        return value

    def step(
        self,
        symbol: str,
        value: float,
        unit: str,
        title: str,
        formula: str = "",
        *,
        key: str = "",
        note: str = "",
        clause: Clause | None = None,
    ) -> float:
        # A raised digit would be read as part of the symbol before it.
        formula = formula.replace("²", "^2").replace("³", "^3")
        numbers = {name: self._known[name] for name in re.findall(r"\{(.+?)\}", formula)}
        return self.take(
            Step(
                symbol,
                value,
                unit,
                title=title,
                clause=clause,
                formula=formula,
                note=note,
                **numbers,
            ),
            key,
        )

    def take(self, step: Step, key: str = "") -> float:
        """With a `key`, the step is a result: it heads the sheet and has that name in JSON."""
        self.write(step)
        if key:
            self.values[key] = step.value
            self.headline.append(step)
        return step.value

    def sheet(self, *drawings: Drawing) -> Sheet:
        return Sheet(
            self.inputs,
            self._symbols,
            _plain(self.values),
            tuple(self.headline),
            tuple(Topic(title, tuple(items)) for title, items in self._topics),
            drawings,
            tuple(self.checks),
            tuple(self.assumptions),
            tuple(self.warnings),
        )


def _plain(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, np.ndarray | np.floating | float):
        if not np.isfinite(value).all():
            raise FloatingPointError
        return (np.asarray(value) + 0.0).tolist()
    return value


def limit_check(
    id: str, title: str, clause: Clause, demand: float, limit: float, unit: str, remedy: str
) -> Check:
    passes = demand <= limit
    message = f"{demand:.4g} {unit} is {'within' if passes else 'more than'} {limit:.4g} {unit}."
    return Check(
        id,
        title,
        clause,
        "pass" if passes else "fail",
        message if passes else f"{message} {remedy}",
        demand=demand,
        limit=limit,
        unit=unit,
    )
