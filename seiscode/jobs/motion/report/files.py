"""Writing a ground-motion report, and its tables and plots as loose files."""

import re
import unicodedata
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from seiscode.building.faults import some
from seiscode.errors import InputError, Problem, suggest
from seiscode.jobs.motion.records import Motion
from seiscode.jobs.motion.report.record_file import record_file
from seiscode.report.csv_table import render_csv
from seiscode.report.document import Document
from seiscode.report.exhibits import Exhibit, Picture
from seiscode.report.json_data import Json
from seiscode.report.output import FILE_NAMES, Written, write_outputs

FORMATS = (*FILE_NAMES, "csv", "png", "svg", "txt")
_LONGEST_SUBJECT = 48
_SHARE_OF_LOOSE_FILES = 0.7
_OUR_NAMES = re.compile(
    r".*_(elastic|inelastic|rotd|fourier|history|processed|record|response|demand)(_.*)?"
    r"\.(csv|png|svg|txt)"
)


@dataclass(frozen=True)
class Report:
    """What a job has to show. Each part is made only if a format needs it."""

    document: Callable[[bool], Document]
    """Given True, it is for the workbook: every row is listed and nothing is drawn."""
    data: Callable[[], Json]
    exhibits: Callable[[], Iterable[Exhibit]]
    records: tuple[Motion, ...] = ()
    """Those to write as text."""


def parse_formats(names: str, known: Sequence[str] = FORMATS) -> tuple[str, ...]:
    asked = [name.strip().lower() for name in names.split(",")]
    for name in asked:
        if name not in known:
            cause = f'"{name}" is not an output format. {suggest(name, known)}'
            raise InputError(Problem(cause, key=("formats",)))
    return tuple(asked)


def write_motion(
    report: Report,
    folder: Path,
    formats: Collection[str] = FORMATS,
    inputs: Iterable[Path] = (),
    progress: Callable[[float], object] | None = None,
) -> Written:
    """Write everything or nothing, and never over one of `inputs`."""
    from seiscode.report.sheets import render_xlsx

    main = [name for name in FILE_NAMES if name in formats]
    makers = {n: make for n, make in _loose_files(report) if n.rpartition(".")[2] in formats}
    if not main and not makers:
        raise InputError(Problem("this job has no file of that format.", key=("formats",)))
    protect_inputs(inputs, [folder / n for n in (*makers, *map(FILE_NAMES.__getitem__, main))])
    loose = {}
    for name, make in makers.items():
        loose[name] = make()
        if progress:
            progress(_SHARE_OF_LOOSE_FILES * len(loose) / len(makers))
    written = write_outputs(
        folder,
        main,
        document=lambda: report.document(False),
        workbook=lambda: render_xlsx(report.document(True)),
        data=report.data,
        extra=loose,
    )
    older = [p for p in folder.iterdir() if _OUR_NAMES.fullmatch(p.name) and p.name not in loose]
    notice = f"Left from an earlier run, and not updated: {some(sorted(p.name for p in older))}."
    return Written(written.paths, (*written.notices, *([notice] if older else [])))


def protect_inputs(inputs: Iterable[Path], outputs: list[Path]) -> None:
    existing = [output for output in outputs if output.is_file()]
    for path in inputs:
        if any(map(path.samefile, existing)):
            cause = "this input would be overwritten. Choose another folder."
            raise InputError(Problem(cause, str(path), key=("out",)))


def _loose_files(report: Report) -> Iterator[tuple[str, Callable[[], bytes]]]:
    stems: dict[str, str] = {}

    def stem(subject: str) -> str:
        """The same for one subject, and different for any two even where case is ignored."""
        if subject not in stems:
            taken, safe = {name.casefold() for name in stems.values()}, _safe(subject)
            names = (safe if n == 1 else f"{safe}-{n}" for n in range(1, len(taken) + 2))
            stems[subject] = next(name for name in names if name.casefold() not in taken)
        return stems[subject]

    for exhibit in report.exhibits():
        start = f"{stem(exhibit.subject)}_{exhibit.kind}"
        yield f"{start}.csv", partial(render_csv, exhibit.table)
        for picture in exhibit.pictures:
            name = "_".join(filter(None, (start, picture.name)))
            yield f"{name}.png", partial(_png, picture)
            yield f"{name}.svg", partial(_svg, picture)
    for motion in report.records:
        kind = "processed" if motion.processed.steps else "record"
        yield f"{stem(motion.label)}_{kind}.txt", partial(record_file, motion)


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
