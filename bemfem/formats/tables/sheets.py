"""Rows of cells, from delimited text or from a workbook."""

import csv
import io
import re
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import islice

from bemfem.base import limits
from bemfem.base.errors import InputError
from bemfem.formats.numerals import BLANKS, Cell, as_cell
from bemfem.formats.tables.source import TableFile
from bemfem.formats.tables.workbook import Span, Workbook
from bemfem.formats.text import FilePath, decode, read_bytes

Row = tuple[int, list[Cell]]  # its line number, and its cells up to the last that is filled

_TITLE_ROWS = 200
_GAP = "  "  # as a delimiter, any run of two or more spaces
# A unit in brackets stays with the word before it.
_WORD = re.compile(r'"[^"]*"|[^\s\[(]+(?:\s*[\[(][^\])]{0,40}[\])])?|[\[(][^\])]{0,40}[\])]|\S+')


@dataclass(frozen=True, eq=False)
class Sheet:
    """A worksheet, or a text split at one delimiter. Empty rows are left out."""

    file: TableFile
    source: Callable[[], Iterator[Row]]
    delimiter: str = ""
    name: str = ""
    merged: Sequence[Span] = ()
    hidden: Collection[int] = ()
    other_sheets: Sequence[str] = ()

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

    @property
    def is_spaced(self) -> bool:
        """Whether an empty cell would leave no trace."""
        return self.delimiter in (" ", _GAP)

    @property
    def short_name(self) -> str:
        return self.file.file.name + (f"#{self.name}" if self.name else "")

    def span(self, line: int, column: int) -> Span | None:
        """The merged cells that this one is among."""
        return next(
            (s for s in self.merged if s[0] <= line <= s[1] and s[2] <= column <= s[3]), None
        )

    def column(self, rows: Sequence[Row], index: int, summed: bool = False) -> list[Cell]:
        """A merged cell's value holds for each of its cells, unless it is to be summed."""
        whole = dict(rows)
        cells = {line: cell_at(row, index) for line, row in rows}
        for top, bottom, left, right in () if summed else self.merged:
            if left <= index <= right and top in whole:
                lines = [line for line in whole if top <= line <= bottom]
                cells |= dict.fromkeys(lines, cell_at(whole[top], left))
        return list(cells.values())

    def lines(self, numbers: Iterable[int]) -> str:
        """Such as "lines 2 to 5, 9"."""
        runs: list[list[int]] = []
        for number in sorted(set(numbers)):
            if runs and runs[-1][-1] == number - 1:
                runs[-1].append(number)
            else:
                runs.append([number])
        shown = [f"{run[0]} to {run[-1]}" if run[1:] else str(run[0]) for run in runs]
        plural = "s" * (sum(map(len, runs)) > 1)
        more = f" and {sum(map(len, runs[30:]))} more" * (len(runs) > 30)
        return f"{'row' if self.name else 'line'}{plural} {', '.join(shown[:30])}{more}"

    def place(self, line: int, column: str = "") -> str:
        row = f"sheet '{self.name}', row {line}" if self.name else f"line {line}"
        return f"{row}, column {column}" if column else row


def cell_at(cells: Sequence[Cell], column: int) -> Cell:
    return cells[column] if column < len(cells) else ""


def read_sheets(path: FilePath) -> list[Sheet]:
    """Every way to read a file as rows. The caller takes the one that has its header."""
    return split_sheets(read_bytes(path), path)


def split_sheets(content: bytes, path: FilePath) -> list[Sheet]:
    source = TableFile.of(path)
    if content.startswith(b"PK\x03\x04"):
        return _worksheets(Workbook(content, path), source)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(
            "This is an old or password-protected workbook", "Save it as .xlsx or CSV", path
        )
    if source.sheet:
        problem = "This is not a workbook, so it has no sheets"
        raise InputError(problem, f"Remove '#{source.sheet}' from its name", source.file)
    text = decode(content, path)
    delimiters = [mark for mark in "\t;,|" if mark in text] + [" "] + [_GAP] * (_GAP in text)
    return [Sheet(source, partial(_text_rows, text, mark), mark) for mark in delimiters]


def _text_rows(text: str, delimiter: str) -> Iterator[Row]:
    for number, line in enumerate(io.StringIO(text), 1):
        if delimiter == " ":
            cells = [word.strip('"') for word in _WORD.findall(re.sub(r"^\s*[#!%]\s+", "#", line))]
        elif delimiter == _GAP:
            cells = [words.strip('"') for words in re.split(r"\s{2,}", line.strip())]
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
            cells, used = [c.strip(BLANKS).strip('"') for c in lines[start].split(delimiter)], 1
        if row := _trimmed(cells):
            yield start + 1, row
        start += used


def _trimmed(values: Iterable[object]) -> list[Cell]:
    cells = [as_cell(value) for value in values]
    while cells and cells[-1] == "":
        cells.pop()
    return cells


def _worksheets(book: Workbook, source: TableFile) -> list[Sheet]:
    """The sheet that is named, or else every visible one."""
    names = [name for name, visible in book.visible.items() if visible]
    if source.sheet:
        wanted = source.sheet.strip().casefold()
        names = [name for name in book.visible if name.strip().casefold() == wanted][:1]
        if not names:
            remedy = f"Name one of {', '.join(map(repr, book.visible))}"
            raise InputError(f"There is no sheet '{source.sheet}'", remedy, source.file)
    sheets = []
    for name in names:
        page = book.page(name)
        rows = [(line, row) for line, cells in page.cells.items() if (row := _trimmed(cells))]
        others = [other for other in book.visible if other != name]
        sheets.append(Sheet(source, rows.__iter__, "", name, page.merged, page.hidden, others))
    return sheets
