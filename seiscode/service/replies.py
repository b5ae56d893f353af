"""The shapes of the server's own replies, for OpenAPI."""

from typing import Literal

from pydantic import BaseModel, Field


class Health(BaseModel):
    status: Literal["ok", "starting"] = Field(description="Requests wait while it is starting.")
    version: str
    workers: int
    workers_ready: int
    requests_in_hand: int = Field(description="Being worked on, or waiting for a worker.")


class Error(BaseModel):
    cause: str = Field(description="What is wrong, and how to fix it.")
    field: str = Field(description="Such as storeys.2.height_m; rows count from 0. May be blank.")
    file: str = Field(description="The uploaded file that is at fault, if one is.")
    place: str = Field(description="Its sheet and cell, or its line.")


class Errors(BaseModel):
    errors: list[Error]
