"""What the calculators' input models share. A value is a number, a word or a list of numbers."""

from collections.abc import Sequence
from typing import Annotated, Any

import numpy as np
from pydantic import BeforeValidator, Field, field_validator

from seiscode.building.fields import Part, Text, optional, unit_of
from seiscode.errors import InputError, Problem
from seiscode.inputs.buildings.reading import listed
from seiscode.jobs.refusals import refusal
from seiscode.units import Array

FORMAT_VERSION = 1
_MOST_VALUES = 2000


def _as_list(value: object) -> object:
    return [value] if isinstance(value, int | float) else value


Size = Annotated[float, Field(gt=0, le=1e12)]
Amount = Annotated[float, Field(ge=0, le=1e12)]
Signed = Annotated[float, Field(ge=-1e12, le=1e12)]
Length = Annotated[float, Field(ge=0.01, le=1000)]
Damping = Annotated[float, Field(ge=0, lt=1)]
Modulus = Annotated[float, Field(ge=100, le=1e6)]

_LIST = Field(min_length=1, max_length=_MOST_VALUES)
Sizes = Annotated[tuple[Size, ...], _LIST, BeforeValidator(_as_list)]
Amounts = Annotated[tuple[Amount, ...], _LIST, BeforeValidator(_as_list)]
Signeds = Annotated[tuple[Signed, ...], _LIST, BeforeValidator(_as_list)]
Lengths = Annotated[tuple[Length, ...], _LIST, BeforeValidator(_as_list)]


def needed(title: str, note: str = "") -> Any:
    """A title ends with its unit in brackets, if that is one that no building has."""
    return Field(title=title, description=note)


class Inputs(Part):
    format_version: int = optional("Format version", default=FORMAT_VERSION)
    name: Text = optional("Name", "Heads the sheet.", "")

    @field_validator("format_version")
    @classmethod
    def _known_version(cls, version: int) -> int:
        if not 1 <= version <= FORMAT_VERSION:
            raise InputError(
                f"this is format version {version}, but this seiscode reads version "
                f"{FORMAT_VERSION}."
            )
        return version

    @field_validator("*", mode="before")
    @classmethod
    def _no_truth_as_number(cls, value: object, info: Any) -> object:
        values = value if isinstance(value, list | tuple) else [value]
        is_switch = cls.model_fields[info.field_name].annotation is bool
        if not is_switch and any(isinstance(each, bool) for each in values):
            raise InputError("this cannot be true or false.")
        return value

    @classmethod
    def label_and_unit(cls, key: str) -> tuple[str, str]:
        label, _, unit = (cls.model_fields[key].title or key).partition(" (")
        return label, unit.removesuffix(")") or unit_of(key)

    def one_of(self, *ways: str) -> str:
        """The first key of the one way that is given. A way is its keys, with spaces between."""
        keys = [way.split() for way in ways]
        begun = [way for way in keys if self._given(way)]
        offer = "; or ".join(listed(way) for way in keys)
        if not begun:
            raise refusal(keys[0][0], f"give {offer}.")
        if len(begun) > 1:
            raise refusal(self._given(begun[1])[0], f"give only one of these: {offer}.")
        self.together(*begun[0])
        return begun[0][0]

    def together(self, *keys: str) -> bool:
        """Whether the keys are given. Some without the rest are refused."""
        given = self._given(keys)
        if given:
            self.require(f"with {listed(given)}", *keys)
        return bool(given)

    def require(self, when: str, *keys: str) -> None:
        if missing := [key for key in keys if getattr(self, key) is None]:
            raise InputError(*(Problem(f"this is needed {when}.", key=(key,)) for key in missing))

    def forbid(self, when: str, *keys: str) -> None:
        """A value that would play no part is refused, so that nobody relies on it."""
        if given := self._given(keys):
            cause = f"this is not used {when}. Leave it out."
            raise InputError(*(Problem(cause, key=(key,)) for key in given))

    def each(self, key: str, count: int, of: str, *, or_one: bool = True) -> Array:
        """A list with a value for each of `count` things."""
        values = getattr(self, key)
        if len(values) != count and not (or_one and len(values) == 1):
            either = "one value for all, or " * or_one
            raise refusal(key, f"give {either}one for each {of} ({count}), not {len(values)}.")
        return np.resize(np.array(values, float), count)

    def _given(self, keys: Sequence[str]) -> list[str]:
        return [key for key in keys if getattr(self, key) is not None]
