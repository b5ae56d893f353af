"""A request's body to values and files. Everything stays in memory."""

import base64
import json
import re
import unicodedata
from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any

from python_multipart.multipart import MultipartParser, parse_options_header

from seiscode.errors import InputError, Problem
from seiscode.inputs.source import Source
from seiscode.jobs.job import Job
from seiscode.jobs.options import json_value
from seiscode.jobs.request import FileInput
from seiscode.report.json_data import Json
from seiscode.service.messages import JSON, Call, Refusal
from seiscode.service.settings import MAX_FIELDS, MAX_FILES

BUILDING_KEYS = "building.json"
"""The name of a building that is given as keys."""
_LONGEST_NAME = 120
_FILE_FORMS = 'give a file as {"name": ..., "text": ...} or {"name": ..., "base64": ...}.'
_BROKEN = "The multipart body is broken or cut short."

Files = dict[str, list[Source]]


@dataclass
class _Part:
    headers: bytes = b""
    chunks: list[bytes] = field(default_factory=list)


def read_body(job: Job, call: Call) -> tuple[Json, Files]:
    if not call.content_type.lower().startswith(JSON):
        values, files = _from_form(job, call)
    elif job.route and job.route.body_is_building:
        values, files = {}, {"building": [Source(BUILDING_KEYS, call.body)]}
    else:
        values, files = _from_json(job, call.body)
    if sum(map(len, files.values())) > MAX_FILES:
        raise Refusal(413, f"There are more than {MAX_FILES} files.")
    return values, files


def _from_json(job: Job, body: bytes) -> tuple[Json, Files]:
    values = json_value(_text(body) or "{}")
    if not isinstance(values, dict):
        raise InputError("the body must be a JSON object of options.")
    files: Files = {}
    for upload in job.files:
        if (given := values.pop(upload.name, None)) is not None:
            listed = given if isinstance(given, list) else [given]
            files[upload.name] = [_embedded(upload, each) for each in listed[: MAX_FILES + 1]]
    return values, files


def _embedded(upload: FileInput, given: object) -> Source:
    match given:
        case {"text": str(text), **rest} if rest.keys() <= {"name"}:
            return Source(_file_name(rest.get("name"), upload), text.encode())
        case {"base64": str(text), **rest} if rest.keys() <= {"name"}:
            try:
                data = base64.b64decode("".join(text.split()), validate=True)
            except ValueError:
                raise InputError(Problem("this is not base64.", key=(upload.name,))) from None
            return Source(_file_name(rest.get("name"), upload), data)
        case dict() if upload.kind == "building":
            return Source(BUILDING_KEYS, json.dumps(given).encode())
    raise InputError(Problem(_FILE_FORMS, key=(upload.name,)))


def _from_form(job: Job, call: Call) -> tuple[Json, Files]:
    uploads = {upload.name: upload for upload in job.files}
    texts: dict[str, list[str]] = defaultdict(list)
    files: Files = defaultdict(list)
    for part in _parts(call):
        disposition = re.search(rb"(?im)^content-disposition:(.*)$", part.headers)
        _, about = parse_options_header(disposition[1].strip() if disposition else b"")
        if b"name" not in about:
            raise Refusal(400, "A part of the multipart body has no name.")
        name, data = about[b"name"].decode(errors="replace"), b"".join(part.chunks)
        sent_as = about.get(b"filename", b"").decode(errors="replace")
        if name not in uploads:
            texts[name].append(_text(data, name))
        elif data or sent_as:
            as_keys = uploads[name].kind == "building" and not sent_as
            file_name = BUILDING_KEYS if as_keys else _file_name(sent_as, uploads[name])
            files[name].append(Source(file_name, data))
    return {name: each if each[1:] else each[0] for name, each in texts.items()}, dict(files)


def _parts(call: Call) -> list[_Part]:
    parts: list[_Part] = []
    ended: list[bool] = []

    def begin() -> None:
        if len(parts) >= MAX_FILES + MAX_FIELDS:
            raise Refusal(413, f"A form may have {MAX_FILES} files and {MAX_FIELDS} fields.")
        parts.append(_Part())

    def header(data: bytes, start: int, end: int) -> None:
        parts[-1].headers += data[start:end]

    def header_value(data: bytes, start: int, end: int) -> None:
        parts[-1].headers += b":" + data[start:end] + b"\n"

    callbacks: Any = {
        "on_part_begin": begin,
        "on_header_field": header,
        "on_header_value": header_value,
        "on_part_data": lambda data, start, end: parts[-1].chunks.append(data[start:end]),
        "on_end": lambda: ended.append(True),
    }
    try:
        boundary = parse_options_header(call.content_type)[1][b"boundary"]
        MultipartParser(boundary, callbacks).write(call.body)
    except (KeyError, ValueError):
        raise Refusal(400, _BROKEN) from None
    if not ended and call.body.strip() not in (b"", b"--" + boundary + b"--"):
        raise Refusal(400, _BROKEN)
    return parts


def _text(data: bytes, name: str = "") -> str:
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        raise InputError(Problem("this is not UTF-8 text.", key=(name,) if name else ())) from None


def _file_name(sent: object, upload: FileInput) -> str:
    """A label only: it is never opened. Its folders and control characters are dropped."""
    last = re.split(r"[/\\]", sent if isinstance(sent, str) else "")[-1]
    name = "".join(c for c in last if unicodedata.category(c)[0] != "C").strip()
    return name[-_LONGEST_NAME:] or upload.name
