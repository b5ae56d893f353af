"""Every view of a selected or matched suite, with each record as AT2 and as two columns."""

import math
import re
import unicodedata
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from seiscode.inputs.records.reader import read_records
from seiscode.inputs.source import Source
from seiscode.jobs.motion.records import Motion
from seiscode.jobs.motion.report.record_file import record_file
from seiscode.jobs.suite.matching import Matching
from seiscode.jobs.suite.report import matching, selection
from seiscode.jobs.suite.report.parts import file_stem
from seiscode.jobs.suite.selection import Selection
from seiscode.motion.record import Record
from seiscode.report.report import Report, list_written
from seiscode.units import G

_SAMPLE = np.sin(np.arange(200.0))
_NOT_WRITTEN = "Nothing was written. Add --out DIR for the report and the records."
AT2_FORMAT_VERSION = 1
_PER_LINE = 5
_LONGEST_NAME = 80
_SMALLEST_G = 1e-30
"""Below this a value is written as zero, so that every exponent has two digits."""


def suite_report(result: Selection | Matching) -> Report:
    """A failed match has no file, and an earlier run's would pass for it."""
    if isinstance(result, Selection):
        kind = selection.KIND
        report = Report(
            partial(selection.selection_data, result),
            partial(selection.selection_text, result),
            partial(selection.selection_document, result),
        )
        records = [(file_stem(one, kind), one.final, True) for one in result.components]
    else:
        kind = matching.KIND
        report = Report(
            partial(matching.matching_data, result),
            partial(matching.matching_text, result),
            partial(matching.matching_document, result),
        )
        records = [(file_stem(c, kind), c.final, c.match.converged) for c in result.components]
    writers = {"AT2": _at2, "txt": record_file}
    files = {
        f"{stem}.{ending}": partial(_readable, write, motion)
        for stem, motion, is_usable in records
        for ending, write in writers.items()
        if is_usable
    }
    failed = (stem for stem, _, is_usable in records if not is_usable)
    return replace(
        report,
        text=lambda: report.text() + "\n",
        closing=lambda paths: list_written(paths).lstrip(),
        files=lambda: files,
        is_own_file=re.compile(rf"\d\d[ab]?_.+_{kind}\.(AT2|txt)").fullmatch,
        withdrawn=tuple(f"{stem}.{ending}" for stem in failed for ending in writers),
        unwritten=_NOT_WRITTEN,
    )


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


def _at2(motion: Motion) -> bytes:
    """PEER's layout: four header lines, then five values in g to a line.

    Plain ASCII with Windows line ends, which every program that reads AT2 takes.
    """
    record, steps = motion.record, motion.processed.steps
    done = "Matched to a target spectrum." if len(steps) > 1 else steps[0]
    title = ", ".join(_plain(name)[:_LONGEST_NAME] for name in _names(record))
    step = f"{record.dt_s:.4f}"
    lines = [
        f"SEISCODE RECORD, FORMAT {AT2_FORMAT_VERSION}. {_plain(done)} Not the original record.",
        title,
        "ACCELERATION TIME SERIES IN UNITS OF G",
        f"NPTS={record.n_samples:7d}, DT= "
        f"{step if float(step) == record.dt_s else format(record.dt_s, '.12f').rstrip('0')} SEC",
    ]
    values = [f"{g if abs(g) > _SMALLEST_G else 0:15.7E}" for g in (record.acc_m_s2 / G).tolist()]
    lines += ("".join(values[i : i + _PER_LINE]) for i in range(0, len(values), _PER_LINE))
    return "\r\n".join([*lines, ""]).encode("ascii")


def _names(record: Record) -> list[str]:
    """Commas part the three names, and a closing bracket would mark a remark."""
    names = (record.event, record.station, record.name)
    return [re.sub(r"[,()]", " ", name) for name in names]


def _plain(text: str) -> str:
    """One line. Accents are dropped, and other scripts are escaped so that names stay apart."""
    letters = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text))
    words = "".join(c if c.isprintable() else " " for c in letters).split()
    return " ".join(words).encode("ascii", "backslashreplace").decode()
