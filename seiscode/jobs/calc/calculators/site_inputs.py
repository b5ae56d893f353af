"""How tanks, walls, sunshades and chimneys name their code and their site."""

from typing import Annotated, Literal

from pydantic import Field

from seiscode.codes.registry import DEFAULT_CODE, code_named
from seiscode.codes.site import ZonedCode

Code = Literal["IS1893:2016", "IS1893:2002"]
SpectrumDamping = Annotated[float, Field(gt=0, le=0.3)]
SOIL_NOTE = "rock is type I, medium is type II, soft is type III."
CODE_NOTE = f"Blank takes {DEFAULT_CODE}."


def zoned_code(name: Code | None = None) -> ZonedCode:
    code = code_named(name or DEFAULT_CODE)
    assert isinstance(code, ZonedCode)
    return code
