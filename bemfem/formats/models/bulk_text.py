"""Text files of many millions of numbers, read a piece at a time."""

import codecs
import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.compiled import inline, kernel

_CHUNK = 1 << 24
_NEWLINE, _SPACE, _PLUS, _MINUS, _POINT, _ZERO, _SMALL_D, _SMALL_E = b"\n +-.0de"
_POWERS = 10.0 ** np.arange(-300, 301)


def pieces(path: Path, mark: bytes) -> Iterator[bytes]:
    """What lies before, between and after the matches of a pattern at the start of a line."""
    pattern, pending = re.compile(b"\n" + mark), []
    with path.open("rb") as file:
        if file.read(3) != codecs.BOM_UTF8:
            file.seek(0)
        while chunk := file.read(_CHUNK) + file.readline():
            first, *others = pattern.split(b"\n" + chunk.removesuffix(b"\n"))
            pending.append(first)
            for other in others:
                yield b"".join(pending)
                pending = [other]
    yield b"".join(pending)


def numbers_in(text: bytes, columns: int = 1 << 30) -> Array:
    """Those in the first `columns` of each line, as Fortran writes them.

    A negative one may touch the one before, and an exponent of three digits may lack its letter.
    """
    values = np.empty(len(text) // 2 + 1)
    count, stop = _scan(np.frombuffer(text + b"\n", np.uint8), columns, _POWERS, values)
    if stop < len(text):
        line = text[text.rfind(b"\n", 0, stop) + 1 : stop + 80].partition(b"\n")[0]
        raise ValueError(f"'{' '.join(line.decode('latin-1').split())}' is not all numbers")
    return values[:count].copy()


@inline
def _digits(text: Array, at: int, end: int, value: float) -> tuple[int, float]:
    while at < end and _ZERO <= text[at] <= _ZERO + 9:
        value, at = 10 * value + (text[at] - _ZERO), at + 1
    return at, value


@kernel
def _scan(text: Array, columns: int, powers: Array, values: Array) -> tuple[int, int]:
    """How many numbers were put in `values`, and where the first thing that is none starts."""
    count, at, end = 0, 0, columns
    while at < len(text):
        if text[at] <= _SPACE or at >= end:
            end = at + 1 + columns if text[at] == _NEWLINE else end
            at += 1
            continue
        start, sign = at, -1.0 if text[at] == _MINUS else 1.0
        first = at + (text[at] == _MINUS or text[at] == _PLUS)
        at, value = _digits(text, first, end, 0.0)
        point, power = at, 0.0
        if text[at] == _POINT:
            at, value = _digits(text, at + 1, end, value)
            power = point + 1.0 - at
        if at - first == (at > point):
            return count, start
        lettered = (text[at] | 32) == _SMALL_E or (text[at] | 32) == _SMALL_D
        mark = at + lettered
        signed = text[mark] == _MINUS or text[mark] == _PLUS
        after, exponent = _digits(text, mark + signed, end, 0.0)
        if lettered or (at > point and signed and after == mark + 4 and text[after] != _POINT):
            if after == mark + signed:
                return count, start
            at, power = after, power + (-exponent if text[mark] == _MINUS else exponent)
        if power > 300 or (at < end and text[at] > _SPACE and text[at] != _MINUS):
            return count, start
        values[count] = sign * value * powers[int(power) + 300] if power >= -300 else 0.0
        count += 1
    return count, at
