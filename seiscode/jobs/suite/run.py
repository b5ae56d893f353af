"""Records for design: selecting and scaling a suite, and matching records to a target."""

import math
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from seiscode.analysis.result import DesignResult
from seiscode.dynamics.compiled import Progress
from seiscode.inputs.building_file import BuildingFile
from seiscode.inputs.records.reader import read_records
from seiscode.inputs.source import Source
from seiscode.jobs.design.run import run_design
from seiscode.jobs.motion.records import Motion, stages
from seiscode.jobs.motion.report import files
from seiscode.jobs.motion.report.record_file import record_file
from seiscode.jobs.suite.matching import Matching, match_suite
from seiscode.jobs.suite.options import MatchOptions, SelectOptions
from seiscode.jobs.suite.report import matching, selection
from seiscode.jobs.suite.report.at2 import at2_file
from seiscode.jobs.suite.report.matching import matching_data, matching_document, matching_text
from seiscode.jobs.suite.report.parts import file_stem, is_record_file
from seiscode.jobs.suite.report.selection import selection_data, selection_document, selection_text
from seiscode.jobs.suite.selection import Selection, select_suite
from seiscode.motion.record import Record
from seiscode.report.output import FILE_NAMES, Written, write_outputs
from seiscode.report.publish import publish

__all__ = [
    "FORMATS",
    "MatchOptions",
    "Matching",
    "SelectOptions",
    "Selection",
    "matching_data",
    "matching_document",
    "matching_text",
    "parse_formats",
    "record_files",
    "run_match",
    "run_select",
    "selection_data",
    "selection_document",
    "selection_text",
    "write_suite",
]

_ENDINGS = {"at2": "AT2", "txt": "txt"}
FORMATS = (*FILE_NAMES, *_ENDINGS)
_SAMPLE = np.sin(np.arange(200.0))


def run_select(
    options: SelectOptions,
    records: Sequence[Record],
    building: BuildingFile | None = None,
    unread: Sequence[str] = (),
    progress: Progress | None = None,
) -> Selection:
    """`unread` lists the files that could not be read, as `read_record_files` notes them."""
    return select_suite(records, options, _designed(building), unread, progress)


def run_match(
    options: MatchOptions,
    records: Sequence[Record],
    building: BuildingFile | None = None,
    unread: Sequence[str] = (),
    progress: Progress | None = None,
) -> Matching:
    """A record that does not converge is no error: its result says so."""
    return match_suite(records, options, _designed(building), unread, progress)


def _designed(building: BuildingFile | None) -> DesignResult | None:
    return run_design(building, named_records=False) if building else None


def record_files(
    result: Selection | Matching, formats: Collection[str] = FORMATS
) -> dict[str, bytes]:
    """Each record as AT2 and as two columns, by file name. A failed match has no file."""
    writers: dict[str, Callable[[Motion], bytes]] = {"at2": _at2, "txt": record_file}
    return {
        f"{stem}.{ending}": _readable(writers[name], motion)
        for stem, motion, is_usable in _exports(result)
        for name, ending in _ENDINGS.items()
        if is_usable and name in formats
    }


def _exports(result: Selection | Matching) -> list[tuple[str, Motion, bool]]:
    if isinstance(result, Selection):
        return [(file_stem(one, selection.KIND), one.final, True) for one in result.components]
    return [(file_stem(c, matching.KIND), c.final, c.match.converged) for c in result.components]


def _at2(motion: Motion) -> bytes:
    steps = motion.processed.steps
    done = "Matched to a target spectrum." if len(steps) > 1 else steps[0]
    return at2_file(motion.record, f"{done} Not the original record.")


def _readable(write: Callable[[Motion], bytes], motion: Motion) -> bytes:
    """Names come from users' files. One that would be read as a step or a unit is left out."""

    def changed(**values: object) -> Motion:
        record = replace(motion.record, **values)  # type: ignore[arg-type]
        return replace(motion, processed=replace(motion.processed, after=record))

    try:
        (back,) = read_records(Source("", write(changed(acc_m_s2=_SAMPLE))))
    except ValueError:
        return write(changed(name="", event="", station=""))
    is_same = (
        math.isclose(back.dt_s, motion.record.dt_s, rel_tol=1e-6)
        and back.n_samples == len(_SAMPLE)
        and np.allclose(back.acc_m_s2, _SAMPLE)
        and not back.vertical
    )
    return write(motion if is_same else changed(name="", event="", station=""))


def parse_formats(names: str) -> tuple[str, ...]:
    return files.parse_formats(names, FORMATS)


def write_suite(
    result: Selection | Matching,
    folder: Path,
    formats: Collection[str] = FORMATS,
    inputs: Iterable[Path] = (),
    progress: Progress | None = None,
) -> Written:
    """The report and the records: all or nothing, and never over one of `inputs`."""
    from seiscode.report.sheets import render_xlsx

    if isinstance(result, Selection):
        kind = selection.KIND
        document, data = partial(selection_document, result), partial(selection_data, result)
    else:
        kind = matching.KIND
        document, data = partial(matching_document, result), partial(matching_data, result)
    main = [name for name in FILE_NAMES if name in formats]
    on_figures, _on_pages = stages(progress, (1, 1))
    records = record_files(result, formats)
    failed = [stem for stem, _, is_usable in _exports(result) if not is_usable]
    # An earlier run's file would pass for the match that has now failed.
    stale = [n for s in failed for e in _ENDINGS.values() if (folder / (n := f"{s}.{e}")).is_file()]
    touched = [folder / name for name in (*records, *stale, *(FILE_NAMES[name] for name in main))]
    files.protect_inputs(inputs, touched)
    written = write_outputs(
        folder,
        main,
        document=lambda: document(False, on_figures),
        workbook=lambda: render_xlsx(document(True)),
        data=data,
        extra=records,
    )
    notices = list(written.notices)
    if stale:
        publish(folder, {}, remove=stale)
        notices.append(f"Removed, as this match failed: {', '.join(stale)}.")
    found = sorted(path.name for path in folder.iterdir())
    if older := [name for name in found if is_record_file(name, kind) and name not in records]:
        notices.append(f"From an earlier run, and not part of this one: {', '.join(older)}.")
    return Written(written.paths, tuple(notices))
