"""A formula written once, which gives its value, its printed working and its Excel cell.

Arithmetic on a `Quantity` builds a tree. A provision is a plain function that returns one:

>>> def sa_g(period):
...     return when(period <= 0.55, 2.5, 1.36 / period)
>>> found = sa_g(named("T", 0.8))
>>> round(found.value, 9), found.printed()
(1.7, ('1.36 / {T}', {'T': 0.8}))
>>> found.evaluate({"T": 0.3})
2.5
>>> sa_g(cell("T_x", 0.8)).excel()
'IF(T_x<=0.55,2.5,1.36/T_x)'

`Step("S_a/g", found, title=...)` makes a line of working of it, and stands in later formulas under
its own symbol. Nothing is computed until it is asked for, so a branch not taken cannot fail.
"""

import math
import operator
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property, partial, reduce
from typing import Any, NoReturn, TypeVar

_COMPARISON, _SUM, _PRODUCT, _POWER, _ATOM = range(5)

Given = Mapping[str, Any]
_Text = tuple[str, int]
"""Text, and how tightly it binds, which decides where brackets go."""


@dataclass
class _Page:
    """What is met while a formula is printed."""

    numbers: dict[str, float] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)


_Operator = Callable[["Quantity", "Operand"], "Quantity"]


def _arithmetic(sign: str) -> tuple[_Operator, _Operator]:
    """With the quantity on the left of the sign, and on its right."""
    return lambda a, b: _Operation(sign, a, b), lambda a, b: _Operation(sign, b, a)


def _comparison(sign: str) -> Callable[["Quantity", "Entry"], "Quantity"]:
    return lambda a, b: _Comparison(sign, a, b)


class Quantity:
    """Anything that can stand in a formula."""

    __array_ufunc__ = None  # So that a numpy number on the left defers to the operators below.

    def evaluate(self, given: Given) -> Any:
        """With other values for the symbols in `given`. May be text, a truth, or None if blank."""
        raise NotImplementedError

    def _print(self, page: _Page) -> _Text:
        raise NotImplementedError

    def _excel(self) -> _Text:
        raise NotImplementedError

    @cached_property
    def value(self) -> float:
        return float(self.evaluate({}))

    def printed(self) -> tuple[str, dict[str, float]]:
        """The branches taken, with each symbol in braces; and the number that each stands for."""
        page = _Page()
        return self._print(page)[0], page.numbers

    def notes(self) -> str:
        """What is `noted` on the branches taken."""
        page = _Page()
        self._print(page)
        return " ".join(page.notes)

    def excel(self) -> str:
        """For Excel 2016, without the leading "="."""
        return self._excel()[0]

    __add__, __radd__ = _arithmetic("+")
    __sub__, __rsub__ = _arithmetic("-")
    __mul__, __rmul__ = _arithmetic("*")
    __truediv__, __rtruediv__ = _arithmetic("/")
    __pow__, __rpow__ = _arithmetic("^")
    __lt__, __le__, __gt__, __ge__ = map(_comparison, ("<", "<=", ">", ">="))
    equals, differs_from = _comparison("="), _comparison("<>")

    def __neg__(self) -> "Quantity":
        return _Negation(self)

    def __abs__(self) -> "Quantity":
        return _absolute(self)


Operand = Quantity | float
Number = TypeVar("Number", float, Quantity)
"""For plain arithmetic, which needs no tree to give a value."""
Entry = Operand | str | None
"""What a cell can hold. None is a blank."""


def quantity(entry: Entry) -> Quantity:
    return entry if isinstance(entry, Quantity) else _Constant(entry)


def value_of(operand: Operand) -> float:
    return operand.value if isinstance(operand, Quantity) else float(operand)


class Symbol(Quantity):
    """A number that is printed under a name. In Excel it is just the number."""

    symbol: str

    def evaluate(self, given: Given) -> Any:
        return given.get(self.symbol, self.value)

    def _print(self, page: _Page) -> _Text:
        if page.numbers.setdefault(self.symbol, self.value) not in (self.value,):
            raise ValueError(f"one symbol stands for two numbers: {self.symbol}")
        return f"{{{self.symbol}}}", _ATOM

    def _excel(self) -> _Text:
        return _Constant(self.value)._excel()


def named(symbol: str, value: float) -> Quantity:
    found = Symbol()
    found.symbol, found.value = symbol, float(value)
    return found


class _Reference(Symbol):
    def __init__(self, name: str, content: Any) -> None:
        self.symbol, self.content = name, content

    def evaluate(self, given: Given) -> Any:
        return given.get(self.symbol, self.content)

    def _excel(self) -> _Text:
        return self.symbol, _ATOM


def cell(name: str, content: Any = None) -> Quantity:
    """A cell or a range, under its name in the workbook, with what it holds."""
    return _Reference(name, content)


def as_function(provision: Callable[[Quantity], Quantity]) -> Callable[[float], float]:
    """For numbers alone. The tree is built once, which makes many calls quick."""
    evaluate = provision(cell("argument")).evaluate
    return lambda number: float(evaluate({"argument": number}))


class _Constant(Quantity):
    def __init__(self, content: float | str | None) -> None:
        self.content = content

    def evaluate(self, given: Given) -> Any:
        return self.content

    def _print(self, page: _Page) -> _Text:
        return _digits(self.value, ".12g")

    def _excel(self) -> _Text:
        if self.content is None or isinstance(self.content, str):
            return '"' + (self.content or "").replace('"', '""') + '"', _ATOM
        text = repr(float(self.content)).removesuffix(".0").upper()
        return (f"({text})" if text.startswith("-") else text), _ATOM


def _digits(value: float, spec: str) -> _Text:
    text = format(value, spec)
    return (f"(−{text[1:]})" if value < 0 else text), _ATOM


def _power(base: Any, exponent: Any) -> Any:
    """Never complex, as ** would be for a negative base. Arrays keep their own rule."""
    return math.pow(base, exponent) if isinstance(base, int | float) else base**exponent


_OPERATORS: dict[str, tuple[Callable[[Any, Any], Any], str, int]] = {
    "+": (operator.add, " + ", _SUM),
    "-": (operator.sub, " − ", _SUM),
    "*": (operator.mul, " × ", _PRODUCT),
    "/": (operator.truediv, " / ", _PRODUCT),
    "^": (_power, "^", _POWER),
    "<": (operator.lt, " < ", _COMPARISON),
    "<=": (operator.le, " ≤ ", _COMPARISON),
    ">": (operator.gt, " > ", _COMPARISON),
    ">=": (operator.ge, " ≥ ", _COMPARISON),
    "=": (operator.eq, " = ", _COMPARISON),
    "<>": (operator.ne, " ≠ ", _COMPARISON),
}


def _enclosed(text: _Text, up_to: int) -> str:
    return f"({text[0]})" if text[1] <= up_to else text[0]


class _Operation(Quantity):
    def __init__(self, sign: str, left: Entry, right: Entry) -> None:
        self.sign, self.left, self.right = sign, quantity(left), quantity(right)

    def evaluate(self, given: Given) -> Any:
        return _OPERATORS[self.sign][0](self.left.evaluate(given), self.right.evaluate(given))

    def _print(self, page: _Page) -> _Text:
        sign = _OPERATORS[self.sign][1]
        return self._joined(self.left._print(page), sign, self.right._print(page))

    def _excel(self) -> _Text:
        return self._joined(self.left._excel(), self.sign, self.right._excel())

    def _joined(self, left: _Text, sign: str, right: _Text) -> _Text:
        rank = _OPERATORS[self.sign][2]
        # Excel reads a^b^c from the left and people from the right, so neither is left to choose.
        first = _enclosed(left, rank if rank in (_POWER, _COMPARISON) else rank - 1)
        return first + sign + _enclosed(right, rank), rank


class _Comparison(_Operation):
    def __bool__(self) -> NoReturn:
        raise TypeError("a Python `if` would drop a branch: use `when`, or compare `.value`")


class _Total(Quantity):
    """Flat, as a chain of hundreds of additions would be too deep to walk."""

    def __init__(self, terms: list[Quantity]) -> None:
        self.terms = terms

    def evaluate(self, given: Given) -> Any:
        return reduce(operator.add, (term.evaluate(given) for term in self.terms))

    def _print(self, page: _Page) -> _Text:
        first, *rest = (term._print(page) for term in self.terms)
        return " + ".join([first[0], *(_enclosed(text, _SUM) for text in rest)]), _SUM

    def _excel(self) -> _Text:
        return "+".join(_enclosed(term._excel(), _SUM) for term in self.terms), _SUM


def total(terms: Iterable[Operand]) -> Quantity:
    """a + b + c, of one term or more."""
    first, *rest = map(quantity, terms)
    return _Total([first, *rest]) if rest else first


class _Wrapper(Quantity):
    def __init__(self, inner: Entry, text: str = "") -> None:
        self.inner, self.text = quantity(inner), text

    def evaluate(self, given: Given) -> Any:
        return self.inner.evaluate(given)

    def _print(self, page: _Page) -> _Text:
        return self.inner._print(page)

    def _excel(self) -> _Text:
        return self.inner._excel()


class _Negation(_Wrapper):
    def evaluate(self, given: Given) -> Any:
        return -self.inner.evaluate(given)

    def _print(self, page: _Page) -> _Text:
        return "−" + _enclosed(self.inner._print(page), _SUM), _SUM

    def _excel(self) -> _Text:
        # Excel reads -a^2 as (-a)^2.
        return "-" + _enclosed(self.inner._excel(), _POWER), _SUM


class _Bracket(_Wrapper):
    def _print(self, page: _Page) -> _Text:
        return f"({self.inner._print(page)[0]})", _ATOM

    def _excel(self) -> _Text:
        return _enclosed(self.inner._excel(), _POWER), _ATOM


class _Literal(_Wrapper):
    def _print(self, page: _Page) -> _Text:
        return _digits(self.value, self.text)


class _Noted(_Wrapper):
    def _print(self, page: _Page) -> _Text:
        text = self.inner._print(page)
        page.notes.append(self.text)
        return text


class _Refined(_Wrapper):
    def __init__(self, inner: Operand, precise: Operand) -> None:
        super().__init__(inner)
        self.precise = quantity(precise)

    def evaluate(self, given: Given) -> Any:
        return self.precise.evaluate(given)


def computed_as(written: Operand, precise: Operand) -> Quantity:
    """The textbook's form, with the value of an equal form that loses no figures."""
    return _Refined(written, precise)


def bracket(operand: Operand) -> Quantity:
    """Brackets that the arithmetic does not need, but the code's own text has."""
    return _Bracket(operand)


def literal(operand: Operand, spec: str = ".12g") -> Quantity:
    """Printed as a bare number in this format, whatever it was worked from."""
    return _Literal(operand, spec)


def noted(operand: Operand, note: str) -> Quantity:
    """A branch, with the words that a step shows if it is taken."""
    return _Noted(operand, note)


class _Choice(Quantity):
    def __init__(self, *parts: Entry) -> None:
        self.condition, self.then, self.otherwise = map(quantity, parts)

    def _taken(self, given: Given) -> Quantity:
        return self.then if self.condition.evaluate(given) else self.otherwise

    def evaluate(self, given: Given) -> Any:
        return self._taken(given).evaluate(given)

    def _print(self, page: _Page) -> _Text:
        return self._taken({})._print(page)

    def _excel(self) -> _Text:
        return f"IF({self.condition.excel()},{self.then.excel()},{self.otherwise.excel()})", _ATOM


def when(condition: Quantity, then: Entry, otherwise: Entry) -> Quantity:
    """Prints as the branch taken, and is the whole IF in Excel."""
    return _Choice(condition, then, otherwise)


@dataclass(frozen=True)
class Function:
    """Called with operands, it gives a quantity. In a template "{}" is all of them."""

    template: str
    compute: Callable[..., Any]
    excel_template: str
    """May instead name each operand: "{1}" is the first."""

    def __call__(self, *operands: Entry) -> Quantity:
        return _Call(self, [*map(quantity, operands)])


class _Call(Quantity):
    def __init__(self, function: Function, operands: list[Quantity]) -> None:
        self.function, self.operands = function, operands

    def evaluate(self, given: Given) -> Any:
        return self.function.compute(*[one.evaluate(given) for one in self.operands])

    def _print(self, page: _Page) -> _Text:
        inside = ", ".join(one._print(page)[0] for one in self.operands)
        return self.function.template.format(inside), _ATOM

    def _excel(self) -> _Text:
        each = [one.excel() for one in self.operands]
        return self.function.excel_template.format(",".join(each), *each), _ATOM


FUNCTIONS: dict[str, Callable[..., float]] = {}
"""By the name under which each is printed."""


def function(name: str, compute: Callable[..., Any], in_excel: str) -> Function:
    FUNCTIONS[name] = compute
    return Function(name + "({})", compute, in_excel + "({})")


least = function("min", min, "MIN")
greatest = function("max", max, "MAX")
root = function("√", math.sqrt, "SQRT")
exp = function("exp", math.exp, "EXP")
ln = function("ln", math.log, "LN")
sin = function("sin", math.sin, "SIN")
cos = function("cos", math.cos, "COS")
sinh = function("sinh", math.sinh, "SINH")
cosh = function("cosh", math.cosh, "COSH")
tanh = function("tanh", math.tanh, "TANH")
_absolute = function("abs", abs, "ABS")
PI = Function("π", partial(float, math.pi), "PI()")()


def fraction(top: int, bottom: int) -> Quantity:
    """Printed close, as "(2/3)"."""
    text = f"({top}/{bottom})"
    return Function(text, partial(operator.truediv, top, bottom), text)()
