"""Refusals that name the option at fault, in `Problem.key`. Each door words it in its own way."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from typing import Any, TypeVar

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from seiscode.building.fields import Part
from seiscode.errors import InputError, Problem

T = TypeVar("T")
Options = TypeVar("Options", bound=Part)

_BOUNDS = {
    "greater_than": ("gt", "above"),
    "greater_than_equal": ("ge", "at least"),
    "less_than": ("lt", "below"),
    "less_than_equal": ("le", "at most"),
}


def refusal(option: str, cause: str) -> InputError:
    return InputError(Problem(cause, key=(option,)))


@contextmanager
def blaming(option: str = "", file: str = "") -> Iterator[None]:
    """Add the option and the file to refusals that name neither."""
    try:
        yield
    except InputError as error:
        key = (option,) if option else ()
        named = (replace(p, key=p.key or key, file=p.file or file) for p in error.problems)
        raise InputError(*named) from None


def call_blaming(call: Callable[..., T], settings: Mapping[str, Any]) -> T:
    """`call(**settings)`. If it refuses, blame the first setting that brings that refusal about."""
    try:
        return call(**settings)
    except InputError as error:
        tried: dict[str, Any] = {}
        for option, value in settings.items():
            tried[option] = value
            try:
                call(**tried)
            except InputError as partial:
                if partial.problems[0] in error.problems:
                    raise InputError(replace(partial.problems[0], key=(option,))) from None
        raise


def parse_options(model: type[Options], values: Mapping[str, Any]) -> Options:
    """Options from numbers or text, as a command line or a form gives them. None is left out."""
    try:
        return model.model_validate({k: v for k, v in values.items() if v is not None})
    except ValidationError as error:
        first: dict[object, Problem] = {}
        for detail in error.errors(include_url=False):
            problem = _problem(detail)
            first.setdefault(problem.key, problem)
        raise InputError(*first.values()) from None


def _problem(detail: ErrorDetails) -> Problem:
    key, raised = detail["loc"][:1], detail.get("ctx", {}).get("error")
    if isinstance(raised, InputError):
        return replace(raised.problems[0], key=raised.problems[0].key or key)
    return Problem(_cause(detail), key=key)


def _cause(detail: ErrorDetails) -> str:
    kind, value, context = detail["type"], detail["input"], detail.get("ctx", {})
    shown = f"{value:g}" if isinstance(value, float) else f"{value!s:.40}"
    if kind in _BOUNDS:
        bound, relation = _BOUNDS[kind]
        cause = f"{shown} is out of range; it must be {relation} {context[bound]:g}."
        if bound == "lt" and context[bound] == 1 and float(value) < 100:
            cause += f" For {shown} %, write {float(value) / 100:g}."
        return cause
    if kind == "too_long":
        return f"there are {len(value):,} values; the limit is {context['max_length']:,}."
    if kind == "literal_error":
        return f'"{shown}" is not a choice. Give {context["expected"]}.'.replace("'", "")
    if kind.startswith(("float", "int", "finite")):
        return f'"{shown}" is not a {"whole " * kind.startswith("int")}number.'
    return {
        "missing": "this option is needed.",
        "too_short": "give at least one value.",
        "extra_forbidden": "there is no such option.",
    }.get(kind, f'"{shown}" is not allowed.')
