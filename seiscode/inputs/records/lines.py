"""A run of lines in an agency's file: its header fields and its blocks of Fortran numbers."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from seiscode.errors import InputError
from seiscode.inputs.records.channel import MAX_PADDING, check_limit, count_mismatch, refusal
from seiscode.inputs.tables.numbers import quoted
from seiscode.units import Array

NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"

_PROSE = re.compile(r"[A-Za-z]{4}|^/&")
_TOUCHING_MINUS = re.compile(r"(?<=[\d.])-")
_BLANK_EXPONENT_SIGN = re.compile(r"(?<=\d[Ee]) (?=\d)")
_D_EXPONENT = re.compile(r"(?<=[\d.])[Dd](?=[-+ ]?\d)")
_LONGEST_HEADER_LINE = 1000


@dataclass(frozen=True)
class Lines:
    texts: list[str]
    offset: int = 0
    """How many lines of the file come before these."""

    def __len__(self) -> int:
        return len(self.texts)

    def __getitem__(self, index: int) -> str:
        if index >= len(self):
            raise self.cut_short()
        return self.texts[index][:_LONGEST_HEADER_LINE]

    def part(self, start: int, stop: int | None = None) -> "Lines":
        return Lines(self.texts[start:stop], self.offset + start)

    def place(self, index: int = 0) -> str:
        return f"line {self.offset + index + 1}"

    def cut_short(self) -> InputError:
        return refusal("the file seems to be cut short here.", self.place(len(self) - 1))

    def matches(self, pattern: str) -> Iterator[tuple[int, re.Match[str]]]:
        """Each line with the pattern, in any letter case."""
        search = re.compile(pattern, re.IGNORECASE).search
        for index, text in enumerate(self.texts):
            if match := search(text, 0, _LONGEST_HEADER_LINE):
                yield index, match

    def require(self, pattern: str, what: str) -> tuple[int, re.Match[str]]:
        for found in self.matches(pattern):
            return found
        raise refusal(f"the header has no {what}. The file is cut short or damaged.", self.place())

    def opens_with(self, pattern: str) -> bool:
        return any(self.part(0, 1).matches(pattern))

    def field(self, pattern: str) -> str:
        """The pattern's first group with single spaces, or nothing."""
        return next((tidy(match[1]) for _, match in self.matches(pattern)), "")

    def number(self, pattern: str) -> float | None:
        text = self.field(pattern)
        return float(text) if text else None

    def sections(self, opening: str) -> list["Lines"]:
        """Split before each line that matches: a file may hold several channels."""
        starts = [index for index, _ in self.matches(opening)]
        return [self.part(a, b) for a, b in zip(starts, [*starts[1:], len(self)], strict=False)]

    def block(self, start: int) -> "Lines":
        """The lines of numbers from `start` up to the next line of words."""
        stop = next((i for i in range(start, len(self)) if _PROSE.search(self.texts[i])), None)
        return self.part(start, stop)

    def require_lines(self, count: int, per_line: int) -> None:
        """A block that is not read must still be whole, or later channels have been lost."""
        if sum(bool(text.strip()) for text in self.texts) < math.ceil(count / per_line):
            raise self.cut_short()

    def _by_column(self, width: int) -> Array:
        """Numbers cut by column, counting from the right in case leading blanks were trimmed."""
        values: list[float] = []
        for index, text in enumerate(self.texts):
            text = _standard_exponents(text.rstrip())
            text = text.rjust(math.ceil(len(text) / width) * width)
            values += [self._float(text[i : i + width], index) for i in range(0, len(text), width)]
        return np.array(values, dtype=np.float64)

    def numbers(self, width: int | None = None) -> Array:
        """Numbers parted by blanks or minus signs; by column where that fails."""
        try:
            return np.array(split_numbers("\n".join(self.texts)), dtype=np.float64)
        except ValueError:
            if width:
                return self._by_column(width)
        words = ((word, i) for i, text in enumerate(self.texts) for word in split_numbers(text))
        return np.array([self._float(word, index) for word, index in words], dtype=np.float64)

    def samples(self, count: int, width: int | None = None) -> Array:
        """Exactly `count` numbers. Zeros that fill up the last line are dropped."""
        check_limit(count)
        values = self.numbers(width)
        if not 0 <= len(values) - count <= MAX_PADDING or values[count:].any():
            raise count_mismatch(count, len(values), self.place())
        return values[:count]

    def _float(self, word: str, index: int) -> float:
        try:
            return float(word)
        except ValueError:
            last = not "".join(self.texts[index + 1 :]).strip()
            hint = " The file may be cut short." if last else ""
            raise refusal(f"{quoted(word)} is not a number.{hint}", self.place(index)) from None


def tidy(text: str) -> str:
    return " ".join(text.split())


def split_numbers(text: str) -> list[str]:
    return _TOUCHING_MINUS.sub(" -", _standard_exponents(text)).split()


def _standard_exponents(text: str) -> str:
    if "D" in text or "d" in text:
        text = _D_EXPONENT.sub("E", text)
    return _BLANK_EXPONENT_SIGN.sub("+", text) if "E " in text or "e " in text else text
