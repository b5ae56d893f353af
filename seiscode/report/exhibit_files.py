"""A report whose tables and plots are also written as loose files."""

import re
import unicodedata
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial

from seiscode.report.csv_table import render_csv
from seiscode.report.exhibits import Exhibit, Picture
from seiscode.report.report import Files, Report, list_written

_LONGEST_SUBJECT = 48
_MOST_FILES_LISTED = 4
_OUR_NAMES = re.compile(
    r".*_(elastic|inelastic|rotd|fourier|history|processed|record|response|demand)(_.*)?"
    r"\.(csv|png|svg|txt)"
)

SubjectFile = tuple[str, str, Callable[[], bytes]]
"""A subject as in `Exhibit`, the end of the file's name, and what makes the file."""


def with_exhibits(
    report: Report,
    exhibits: Callable[[], Iterable[Exhibit]],
    other_files: Iterable[SubjectFile] = (),
) -> Report:
    others = tuple(other_files)
    return replace(
        report,
        tables=lambda: (exhibit.table for exhibit in exhibits()),
        files=lambda: _loose_files(exhibits(), others),
        is_own_file=_OUR_NAMES.fullmatch,
        closing=partial(list_written, most=_MOST_FILES_LISTED),
    )


def _loose_files(exhibits: Iterable[Exhibit], others: Iterable[SubjectFile]) -> Files:
    stems: dict[str, str] = {}

    def stem(subject: str) -> str:
        """The same for one subject, and different for any two even where case is ignored."""
        if subject not in stems:
            taken, safe = {name.casefold() for name in stems.values()}, _safe(subject)
            names = (safe if n == 1 else f"{safe}-{n}" for n in range(1, len(taken) + 2))
            stems[subject] = next(name for name in names if name.casefold() not in taken)
        return stems[subject]

    files: dict[str, Callable[[], bytes]] = {}
    for exhibit in exhibits:
        start = f"{stem(exhibit.subject)}_{exhibit.kind}"
        files[f"{start}.csv"] = partial(render_csv, exhibit.table)
        for picture in exhibit.pictures:
            name = "_".join(filter(None, (start, picture.name)))
            files[f"{name}.png"] = partial(_png, picture)
            files[f"{name}.svg"] = partial(_svg, picture)
    return files | {f"{stem(subject)}_{ending}": make for subject, ending, make in others}


def _png(picture: Picture) -> bytes:
    return picture.chart().png()


def _svg(picture: Picture) -> bytes:
    return picture.figure.svg.encode()


def _safe(text: str) -> str:
    """Letters and digits of any script. A long name keeps its end, which names the component."""
    kept = (c if unicodedata.category(c)[0] in "LMN" else " " for c in text)
    name = "-".join(unicodedata.normalize("NFC", "".join(kept)).split())
    half = _LONGEST_SUBJECT // 2
    return (f"{name[:half]}-{name[-half:]}" if len(name) > _LONGEST_SUBJECT else name) or "record"
