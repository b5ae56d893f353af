"""Writing a report in the formats asked for."""

import re
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from html import unescape
from pathlib import Path
from typing import Literal

from seiscode.errors import InputError, Problem, suggest
from seiscode.report.document import Document
from seiscode.report.json_data import Json, render_json
from seiscode.report.publish import publish

Format = Literal["pdf", "xlsx", "html", "json"]
FILE_NAMES: dict[Format, str] = {
    "pdf": "report.pdf",
    "xlsx": "results.xlsx",
    "html": "report.html",
    "json": "results.json",
}
_KIND_IN_PAGE = re.compile(r'name="generator" content="seiscode.*\n<title>[^<]* – ([^<]*)</title>')
_PAGE_HEAD = 10_000


@dataclass(frozen=True)
class Written:
    paths: tuple[Path, ...]
    notices: tuple[str, ...]
    """Such as why there is no PDF, and how to get it."""


def parse_formats(names: str | Iterable[str]) -> tuple[Format, ...]:
    """From "pdf,xlsx", or from a list of names."""
    asked = [n.strip().lower() for n in (names.split(",") if isinstance(names, str) else names)]
    for name in asked or [""]:
        if name not in FILE_NAMES:
            raise InputError(f'"{name}" is not an output format. {suggest(name, FILE_NAMES)}')
    return tuple(name for name in FILE_NAMES if name in asked)


def refuse_to_overwrite(inputs: Iterable[Path], folder: Path, formats: Collection[Format]) -> None:
    """A results workbook may be the input, and its user may have added to it."""
    outputs = [path for name in formats if (path := folder / FILE_NAMES[name]).exists()]
    for path in inputs:
        if path.exists() and any(path.samefile(output) for output in outputs):
            cause = "this input would be overwritten. Choose another folder with --out."
            raise InputError(Problem(cause, str(path)))


def _refuse_another_kind(folder: Path, document: Callable[[], Document]) -> None:
    """A run may replace its own kind of report, but a record's must not replace a building's."""
    page = folder / FILE_NAMES["html"]
    try:
        with page.open(encoding="utf-8", errors="replace") as file:
            found = _KIND_IN_PAGE.search(file.read(_PAGE_HEAD))
    except OSError:
        return
    if found and (kind := unescape(found[1])) != document().kind:
        cause = (
            f"holds another kind of report ({kind}), which would be replaced. "
            f"Choose another folder with --out, or delete {page.name}."
        )
        raise InputError(Problem(cause, str(folder)))


def write_outputs(
    folder: Path,
    formats: Collection[Format],
    *,
    document: Callable[[], Document],
    workbook: Callable[[], bytes],
    data: Callable[[], Json],
    extra: Mapping[str, bytes] | None = None,
) -> Written:
    """Everything is made before anything is written, so a fault leaves the folder as it was."""
    document = cache(document)
    if formats:
        _refuse_another_kind(folder, document)
    files: dict[str, bytes] = {}
    notices, stale = [], []
    if "pdf" in formats:
        from seiscode.report.pdf import PdfUnavailable, render_pdf

        try:
            files[FILE_NAMES["pdf"]] = render_pdf(document())
        except PdfUnavailable as error:
            notices.append(str(error))
            stale.append(FILE_NAMES["pdf"])
    if "xlsx" in formats:
        files[FILE_NAMES["xlsx"]] = workbook()
    if "html" in formats or stale:
        from seiscode.report.html import render_html

        files[FILE_NAMES["html"]] = render_html(document()).encode()
    if "json" in formats:
        files[FILE_NAMES["json"]] = render_json(data())
    paths = publish(folder, {**files, **(extra or {})}, remove=stale)
    if older := [n for n in FILE_NAMES.values() if n not in files and (folder / n).exists()]:
        notices.append(f"Left from an earlier run, and not updated: {', '.join(older)}.")
    return Written(tuple(paths), tuple(notices))
