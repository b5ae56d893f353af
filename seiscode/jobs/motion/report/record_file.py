"""A record as plain text, which seiscode reads back without options."""

from collections.abc import Iterable, Iterator
from functools import partial

from seiscode.jobs.motion.records import Motion
from seiscode.report.exhibits import SubjectFile
from seiscode.report.notation import printable
from seiscode.units import G

FORMAT_VERSION = 1


def record_files(motions: Iterable[Motion]) -> Iterator[SubjectFile]:
    for motion in motions:
        kind = "processed" if motion.processed.steps else "record"
        yield motion.label, f"{kind}.txt", partial(record_file, motion)


def record_file(motion: Motion) -> bytes:
    record = motion.record
    header = [
        ("seiscode record, format", str(FORMAT_VERSION)),
        ("Event", record.event),
        ("Station", record.station),
        ("Component", record.name),
        ("Source SHA-256", record.sha256),
        *(("Processing", step) for step in motion.processed.steps),
    ]
    lines = [f"# {label}: {' '.join(printable(text).split())}" for label, text in header if text]
    lines += [f"# NPTS = {record.n_samples}", "# Time (s)\tAcceleration (g)"]
    samples = zip(record.time_s.tolist(), (record.acc_m_s2 / G).tolist(), strict=True)
    lines += (f"{time_s:.12g}\t{acc_g:.8e}" for time_s, acc_g in samples)
    return "\n".join([*lines, ""]).encode()
