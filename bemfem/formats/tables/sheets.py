"""Rows of cells, from delimited text or from a workbook."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import islice
from typing import Any

from bemfem.base import limits
from bemfem.base.errors import InputError, located
from bemfem.formats.numerals import Cell
from bemfem.formats.text import FilePath, decode, read_bytes, require_size

Row = tuple[int, list[Cell]]  # its line number, and its cells up to the last that is filled

_TITLE_ROWS = 200
_BLANKS = " \t\n\u00a0\u202f\u200b\u3000"
# A unit in brackets stays with the word before it.
_WORD = re.compile(r'"[^"]*"|[^\s\[(]+(?:\s*[\[(][^\])]{0,40}[\])])?|[\[(][^\])]{0,40}[\])]|\S+')


@dataclass(frozen=True)
class Sheet:
    """A worksheet, or a text split at one delimiter. Empty rows are left out."""

    file: FilePath
    source: Callable[[], Iterator[Row]]
    delimiter: str = ""
    name: str = ""

    @cached_property
    def head(self) -> list[Row]:
        """The rows among which a header is looked for."""
        return list(islice(self.source(), _TITLE_ROWS))

    @cached_property
    def rows(self) -> list[Row]:
        rows = list(islice(self.source(), limits.TABLE_ROWS + _TITLE_ROWS))
        if len(rows) > limits.TABLE_ROWS + 1:
            raise InputError(
                f"The table is past the limit of {limits.TABLE_ROWS:,} rows",
                "Keep fewer rows",
                self.file,
            )
        return rows

    @property
    def usual_decimal(self) -> str:
        """Semicolons come from countries where a point may mark thousands."""
        return "" if self.delimiter == ";" else "."

    def place(self, line: int, column: str = "") -> str:
        row = f"sheet '{self.name}', row {line}" if self.name else f"line {line}"
        return f"{row}, column {column}" if column else row


def read_sheets(path: FilePath) -> list[Sheet]:
    """Every way to read a file as rows. The caller takes the one that has its header."""
    return split_sheets(read_bytes(path), path)


def split_sheets(content: bytes, path: FilePath) -> list[Sheet]:
    if content.startswith(b"PK\x03\x04"):
        return _worksheets(content, path)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(
            "This is an old or password-protected workbook", "Save it as .xlsx or CSV", path
        )
    text = decode(content, path)
    delimiters = [mark for mark in "\t;,|" if mark in text] + [" "]
    return [Sheet(path, partial(_text_rows, text, mark), mark) for mark in delimiters]


def _text_rows(text: str, delimiter: str) -> Iterator[Row]:
    for number, line in enumerate(io.StringIO(text), 1):
        if delimiter == " ":
            cells = [word.strip('"') for word in _WORD.findall(re.sub(r"^\s*[#!%]\s+", "#", line))]
        elif '"' in line:
            yield from _quoted_rows(text, delimiter, number)
            return
        else:
            cells = line.split(delimiter)
        if row := _trimmed(cells):
            yield number, row


def _quoted_rows(text: str, delimiter: str, first: int) -> Iterator[Row]:
    """The rows from line `first` on, where a cell in quotes may hold delimiters and line ends."""
    lines = text.split("\n")
    start = first - 1
    while start < len(lines):
        rest = (lines[i] + "\n" for i in range(start, min(start + 20, len(lines))))
        reader = csv.reader(rest, delimiter=delimiter, skipinitialspace=True, strict=True)
        try:
            cells, used = next(reader), reader.line_num
        except csv.Error:  # a stray quote must not swallow the rows after it
            cells, used = [c.strip(_BLANKS).strip('"') for c in lines[start].split(delimiter)], 1
        if row := _trimmed(cells):
            yield start + 1, row
        start += used


def _trimmed(values: Any) -> list[Cell]:
    cells = [_cell(value) for value in values]
    while cells and cells[-1] == "":
        cells.pop()
    return cells


def _cell(value: object) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return "" if value is None else str(value).strip(_BLANKS)


def _worksheets(content: bytes, path: FilePath) -> list[Sheet]:
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            require_size(sum(part.file_size for part in archive.infolist()), path, ", unpacked,")
        with warnings.catch_warnings(action="ignore"), located(path):  # of styles that it skips
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            visible = [page for page in book.worksheets if page.sheet_state == "visible"]
            pages = {page.title: _worksheet_rows(page) for page in visible}
    except InputError:
        raise
    except Exception as error:  # openpyxl lets its parsers' own errors through
        raise InputError(
            f"This is not a readable .xlsx workbook ({error})", "Save it as .xlsx or CSV", path
        ) from None
    return [Sheet(path, rows.__iter__, name=name) for name, rows in pages.items()]


def _worksheet_rows(page: Any) -> list[Row]:
    page.reset_dimensions()  # some programs store a wrong extent
    rows = enumerate(map(_trimmed, page.iter_rows(values_only=True)), 1)
    return list(islice((row for row in rows if row[1]), limits.TABLE_ROWS + _TITLE_ROWS))
