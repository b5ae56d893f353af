"""Kinds of key: their ranges, and those with a twin along X and Y."""

from collections.abc import Callable
from copy import copy
from functools import cache
from typing import Annotated, Any, TypeVar

from pydantic import Field, create_model

from seiscode.building.fields import Part, optional, unit_of
from seiscode.units import DIRECTIONS, Direction

Factor = Annotated[float, Field(ge=0.1, le=20)]
Reduction = Annotated[float, Field(ge=1, le=20)]
Share = Annotated[float, Field(ge=0, le=1)]
Fraction = Annotated[float, Field(ge=1e-4, le=1)]
Period = Annotated[float, Field(ge=1e-3, le=20)]
Acceleration = Annotated[float, Field(ge=1e-4, le=5)]
Distance = Annotated[float, Field(ge=0, le=1e5)]

P = TypeVar("P", bound=Part)


@cache
def directed(key: str, direction: Direction) -> str:
    """The key that overrides `key` along one direction: system_x, or period_x_s."""
    stem, ending = key.rsplit("_", 1) if unit_of(key) else (key, "")
    return "_".join(filter(None, (stem, direction, ending)))


def per_direction(*keys: str) -> Callable[[type[P]], type[P]]:
    """Give each of these keys a twin for X and one for Y."""

    def with_twins(part: type[P]) -> type[P]:
        twins: dict[str, Any] = {}
        for key in keys:
            for d in DIRECTIONS:
                field = copy(part.model_fields[key])
                kind: Any = field.annotation
                kind = Annotated[kind, *field.metadata] if field.metadata else kind
                twins[directed(key, d)] = kind | None, optional(f"{field.title} along {d.upper()}")
        return create_model(part.__name__, __base__=part, __module__=part.__module__, **twins)

    return with_twins


def along(part: P, direction: Direction) -> P:
    """With each key replaced by its twin for this direction, where that is given."""
    values = vars(part)
    twins = {key: values.get(directed(key, direction)) for key in values}
    return part.model_copy(update={key: twin for key, twin in twins.items() if twin is not None})
