"""A record in PEER's AT2 layout: four header lines, then five values in g to a line."""

import re
import unicodedata

from seiscode.motion.record import Record
from seiscode.units import G

FORMAT_VERSION = 1
_PER_LINE = 5
_LONGEST_NAME = 80
_SMALLEST_G = 1e-30
"""Below this a value is written as zero, so that every exponent has two digits."""


def at2_file(record: Record, remark: str) -> bytes:
    """Plain ASCII with Windows line ends, which every program that reads AT2 takes."""
    title = ", ".join(_plain(name)[:_LONGEST_NAME] for name in _names(record))
    step = f"{record.dt_s:.4f}"
    lines = [
        f"SEISCODE RECORD, FORMAT {FORMAT_VERSION}. {_plain(remark)}",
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
