"""What passes between the server and a worker. The server moves bytes and parses none of them."""

import json
from collections.abc import Sequence
from dataclasses import dataclass

JSON = "application/json"
MULTIPART = "multipart/form-data"


@dataclass(frozen=True)
class Call:
    job: str
    format: str
    content_type: str
    body: bytes
    quick: bool = False
    """A quick worker declines whatever proves to be heavy."""
    for_page: bool = False
    """Causes name options by their labels, not their keys."""


@dataclass(frozen=True)
class Reply:
    body: bytes
    media_type: str = JSON
    file_name: str = ""
    status: int = 200
    fault: str = ""
    """For the log: a kind of exception and where it was raised, never its message."""


@dataclass(frozen=True)
class Fault:
    cause: str
    field: str = ""
    file: str = ""
    place: str = ""


class Refusal(Exception):
    """A request that is turned away for its form or its size, not for its values."""

    def __init__(self, status: int, cause: str, field: str = "") -> None:
        super().__init__(status)
        self.reply = refused(status, [Fault(cause, field)])


class TooHeavy(Exception):
    """Raised in a quick worker, to send the call on to a heavy one."""


def refused(status: int, faults: Sequence[Fault], fault: str = "") -> Reply:
    body = json.dumps({"errors": [vars(each) for each in faults]})
    return Reply(body.encode(), status=status, fault=fault)
