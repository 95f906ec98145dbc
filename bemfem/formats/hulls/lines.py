"""Lines of numbers as Fortran programs read them, keeping each line's number for messages."""

import math
import re
from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import dropwhile
from pathlib import Path

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.errors import InputError
from bemfem.formats.numerals import Notation, is_number

_DECIMAL_COMMAS = re.compile(r"\d,\d+(?:[eEdD][-+]?\d+)?[ \t;]+[-+]?\d+,\d")
_SEPARATORS = str.maketrans(',;"', "   ")
_POINT = Notation.of([])


@dataclass(frozen=True)
class Line:
    number: int
    words: list[str]
    file: Path | None = None  # where a deck has several

    def error(self, problem: str, remedy: str) -> InputError:
        return InputError(problem, remedy, self.file, f"line {self.number}")

    @property
    def is_numeric(self) -> bool:
        return is_number(self.words[0])

    def values(self, count: int, what: str) -> list[float]:
        """The first `count` numbers. Any words after them are a comment."""
        if len(self.words) < count:
            raise self.error(f"The line is too short for {what}", f"Give {count} numbers here")
        return [self.value(word) for word in self.words[:count]]

    def integers(self, count: int, what: str) -> list[int]:
        values = self.values(count, what)
        if not all(value.is_integer() and abs(value) < 2**53 for value in values):
            raise self.error(f"Expected {what}", "Give whole numbers here")
        return [int(value) for value in values]

    def value(self, word: str) -> float:
        try:
            if "_" not in word and math.isfinite(value := float(word)):
                return value
        except ValueError:
            pass
        try:
            return _POINT.read(word)
        except InputError as error:
            raise self.error(error.problem, error.remedy) from None


def split_lines(text: str, titles: int = 0) -> list[Line]:
    """The lines that hold anything, less comments and the first `titles`."""
    body = text.split("\n", titles)[-1] if text.count("\n") >= titles else ""
    if _DECIMAL_COMMAS.search(body, 0, 10_000):
        body = body.replace(",", ".")
    body = re.sub(r"[#!].*", "", body).translate(_SEPARATORS)
    numbered = enumerate(map(str.split, body.split("\n")), titles + 1)
    return [Line(number, words) for number, words in numbered if words]


class Reader:
    """Takes lines in order from the first numeric one, and says what is missing at the end."""

    def __init__(self, lines: Sequence[Line]) -> None:
        self._lines = deque(dropwhile(lambda line: not line.is_numeric, lines))

    @property
    def finished(self) -> bool:
        return not self._lines

    def line(self, what: str) -> Line:
        if self.finished:
            raise InputError(f"The file ends before {what}", "Check its counts, or export it again")
        return self._lines.popleft()

    def values(self, count: int, what: str) -> Array:
        """`count` numbers from as many whole lines as they fill."""
        values: list[float] = []
        while len(values) < count:
            line = self.line(what)
            values += [line.value(word) for word in line.words]
            if len(values) > count:
                raise line.error(
                    f"There are more than {count} numbers for {what}", "Check the count"
                )
        return np.array(values)

    def rest(self) -> list[Line]:
        return list(self._lines)
