"""The tables of a Nastran .op2 file, in words of 32 or 64 bits and either byte order.

The file is a row of Fortran blocks. A block of one word is a key: above zero, it says that a block
of data follows; below zero, it ends a record; and zero ends a table, which starts with its name.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO, Literal

import numpy as np

from bemfem.base.arrays import Array


@dataclass(frozen=True)
class Record:
    """`index` counts from the table's first record after its name and trailer, which is 0."""

    table: str
    index: int
    words: Array

    @property
    def text(self) -> str:
        return _letters(self.words.tobytes())


def reals(words: Array, size: int = 0) -> Array:
    """The same bytes as floating-point numbers, each of one word or of `size` bytes."""
    kind = f"{words.dtype.str[0]}f{size or words.itemsize}"
    return np.ascontiguousarray(words).view(kind).astype(float)


def records(path: Path, wanted: str) -> Iterator[Record]:
    """Those of the tables whose names match the pattern `wanted`."""
    with path.open("rb") as file:
        blocks = _Blocks(file)
        while file.peek(1) and (key := blocks.key()):
            name, index, parts = _letters(blocks.read()), -2, list[bytes]()
            keep = re.fullmatch(wanted, name) is not None
            while key := blocks.key():
                if key > 0:
                    parts.append(blocks.read(keep))
                    continue
                if keep and index >= 0 and parts:
                    yield Record(name, index, np.frombuffer(b"".join(parts), blocks.word))
                if key < -1:  # two more keys say whether it is a table or a matrix
                    blocks.key(), blocks.key()
                index, parts = index + 1, []


def _letters(content: bytes) -> str:
    return content.decode("latin-1").replace(" ", "")


class _Blocks:
    def __init__(self, file: BinaryIO) -> None:
        self._file, first = file, file.read(4)
        self._order: Literal["little", "big"] = "little" if first[0] else "big"
        self.word = np.dtype(f"{'<' if first[0] else '>'}i{max(first)}")
        self._size = file.seek(0, 2)
        file.seek(0)

    def read(self, keep: bool = True) -> bytes:
        mark = self._file.read(4)
        size, content = int.from_bytes(mark, self._order), b""
        if self._file.tell() + size + 4 > self._size:
            raise ValueError("it ends within a table")
        if keep:
            content = self._file.read(size)
        else:
            self._file.seek(size, 1)
        if self._file.read(4) != mark:
            raise ValueError("a block does not have its stated length")
        return content

    def key(self) -> int:
        if len(content := self.read()) != self.word.itemsize:
            raise ValueError("a table is not laid out as expected")
        return int.from_bytes(content, self._order, signed=True)
