"""Arithmetic that remembers how it was written, so that a clause states its formula once.

`worked("C_s", sds * ie / r, ...)` is a `Step` whose value, formula and numbers all come from that
one expression. Such a step can stand in the next expression, under its own symbol.
"""

import math
from dataclasses import dataclass

from seiscode.working import Clause, Step

_SUM, _PRODUCT, _POWER, _ATOM = range(4)


class Quantity:
    """Anything that can stand in a formula."""

    value: float

    @property
    def term(self) -> "Term":
        raise NotImplementedError

    def __add__(self, other: "Operand") -> "Term":
        return _join(self, " + ", other, _SUM, self.value + value_of(other))

    def __radd__(self, other: float) -> "Term":
        return _term(other) + self

    def __sub__(self, other: "Operand") -> "Term":
        return _join(self, " − ", other, _SUM, self.value - value_of(other))

    def __rsub__(self, other: float) -> "Term":
        return _term(other) - self

    def __mul__(self, other: "Operand") -> "Term":
        return _join(self, " × ", other, _PRODUCT, self.value * value_of(other))

    def __rmul__(self, other: float) -> "Term":
        return _term(other) * self

    def __truediv__(self, other: "Operand") -> "Term":
        return _join(self, " / ", other, _PRODUCT, self.value / value_of(other))

    def __rtruediv__(self, other: float) -> "Term":
        return _term(other) / self

    def __pow__(self, other: "Operand") -> "Term":
        return _join(self, "^", other, _POWER, math.pow(self.value, value_of(other)))

    def __rpow__(self, other: float) -> "Term":
        return _term(other) ** self


Operand = Quantity | float


@dataclass(frozen=True)
class Term(Quantity):
    value: float
    text: str
    numbers: tuple[tuple[str, float], ...] = ()
    rank: int = _ATOM
    """How tightly it binds, which decides where brackets go."""

    @property
    def term(self) -> "Term":
        return self


class Value(Step, Quantity):
    @property
    def term(self) -> Term:
        return named(self.symbol, self.value)


def worked(
    symbol: str, found: Operand, title: str, clause: Clause | None, unit: str = "", note: str = ""
) -> Value:
    """A plain number gives a step with no formula: a value given or looked up."""
    term = _term(found)
    numbers = dict(term.numbers)
    if len(numbers) < len(set(term.numbers)):
        raise ValueError(f"one symbol stands for two numbers in {term.text}")
    formula = term.text if numbers else ""
    return Value(
        symbol, term.value, unit, title=title, clause=clause, formula=formula, note=note, **numbers
    )


def named(symbol: str, value: float) -> Term:
    return Term(float(value), f"{{{symbol}}}", ((symbol, float(value)),))


def fraction(top: int, bottom: int) -> Term:
    return Term(top / bottom, f"({top}/{bottom})")


def least(*operands: Operand) -> Term:
    return _call("min", min(map(value_of, operands)), operands)


def greatest(*operands: Operand) -> Term:
    return _call("max", max(map(value_of, operands)), operands)


def root(operand: Operand) -> Term:
    return _call("√", math.sqrt(value_of(operand)), (operand,))


def value_of(operand: Operand) -> float:
    return operand.value if isinstance(operand, Quantity) else float(operand)


PI = Term(math.pi, "π")


def _term(operand: Operand) -> Term:
    if isinstance(operand, Quantity):
        return operand.term
    text = f"{operand:.12g}"
    return Term(float(operand), f"(−{text[1:]})" if operand < 0 else text)


def _call(name: str, value: float, operands: tuple[Operand, ...]) -> Term:
    terms = [_term(operand) for operand in operands]
    text = f"{name}({', '.join(term.text for term in terms)})"
    return Term(value, text, tuple(number for term in terms for number in term.numbers))


def _join(one: Operand, sign: str, other: Operand, rank: int, value: float) -> Term:
    left, right = _term(one), _term(other)
    first = f"({left.text})" if left.rank < rank or left.rank == rank == _POWER else left.text
    second = f"({right.text})" if right.rank <= rank else right.text
    return Term(value, first + sign + second, left.numbers + right.numbers, rank)
