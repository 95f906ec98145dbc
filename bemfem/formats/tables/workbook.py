"""The cells of an .xlsx workbook, with its merged cells, hidden rows and formulas."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import Any

from bemfem.base import limits
from bemfem.base.errors import InputError
from bemfem.formats.numerals import Cell, as_cell
from bemfem.formats.tables.formulas import evaluate
from bemfem.formats.text import FilePath, require_size

Span = tuple[int, int, int, int]  # first and last row, from 1; first and last column, from 0

_FORMULA = re.compile(rb"<(?:\w+:)?f[\s>/]")
_MERGED = re.compile(rb"""<(?:\w+:)?mergeCell\s+ref=["']([A-Z]+\d+:[A-Z]+\d+)""")
_HIDDEN = re.compile(rb"""<(?:\w+:)?row(?=[^>]*\shidden=["'][1t])[^>]*\sr=["'](\d+)""")
_DEEPEST = 20  # formulas that wait on one another


@dataclass(frozen=True)
class Page:
    """`formulas` holds those with no saved value, by row and column, until they are worked out."""

    cells: dict[int, list[Cell]]
    formulas: dict[tuple[int, int], str]
    merged: list[Span]
    hidden: frozenset[int]


class Workbook:
    """Each sheet is read when it is first asked for."""

    def __init__(self, content: bytes, path: FilePath) -> None:
        self.content, self.path = content, path
        with self._reading():
            with zipfile.ZipFile(io.BytesIO(content)) as archive:
                size = sum(part.file_size for part in archive.infolist())
            require_size(size, path, ", unpacked,")
            self._values = self._open(data_only=True)
        self.visible = {s.title: s.sheet_state == "visible" for s in self._values.worksheets}
        self._pages: dict[str, Page] = {}

    def page(self, name: str) -> Page:
        """With the value of every formula that can be worked out."""
        page = self._saved(name)
        for row, column in list(page.formulas):
            self._value(name, row, column, 0)
        return page

    def _value(self, name: str, row: int, column: int, depth: int) -> Cell:
        def lookup(other: str | None, *place: int) -> Cell:
            if (other := other or name) not in self.visible or depth > _DEEPEST:
                raise ValueError(other)
            return self._value(other, place[0], place[1], depth + 1)

        page = self._saved(name)
        cells = page.cells.get(row, [])
        if formula := page.formulas.pop((row, column), None):
            cells[column] = formula  # which is what a circular reference then finds
            cells[column] = evaluate(formula, lookup) if len(formula) < 400 else formula
        return cells[column] if column < len(cells) else ""

    def _saved(self, name: str) -> Page:
        if name not in self._pages:
            with self._reading():
                self._pages[name] = self._read(name)
        return self._pages[name]

    def _read(self, name: str) -> Page:
        from openpyxl.utils import range_boundaries

        # A sheet that is read as a stream does not tell of merged cells or hidden rows.
        with self._values[name]._get_source() as source:
            xml = source.read()
        saved = dict(_rows(self._values[name]))
        cells = {row: [as_cell(cell.value) for cell in found] for row, found in saved.items()}
        formulas = {
            (row, column): str(getattr(cell.value, "text", cell.value))
            for row, found in (_rows(self._formulas[name]) if _FORMULA.search(xml) else ())
            for column, cell in enumerate(found)
            if cell.data_type == "f"
        }
        # Some libraries save 0 for every formula, and leave the sums to whoever opens the file.
        if any(cells[row][column] != 0 for row, column in formulas):
            formulas = {
                (row, column): formula
                for (row, column), formula in formulas.items()
                if saved[row][column].value is None and saved[row][column].data_type != "str"
            }
        elif not self._written_by_script:
            formulas = {}
        spans = [range_boundaries(area.decode()) for area in _MERGED.findall(xml)]
        merged = [(top, bottom, left - 1, right - 1) for left, top, right, bottom in spans]
        return Page(cells, formulas, merged, frozenset(map(int, _HIDDEN.findall(xml))))

    @cached_property
    def _written_by_script(self) -> bool:
        with zipfile.ZipFile(io.BytesIO(self.content)) as archive:
            parts = [name for name in archive.namelist() if name.endswith("workbook.xml")]
            return any(re.search(rb"fullCalcOnLoad=.[1t]", archive.read(name)) for name in parts)

    @cached_property
    def _formulas(self) -> Any:
        return self._open(data_only=False)

    def _open(self, data_only: bool) -> Any:
        import openpyxl

        return openpyxl.load_workbook(io.BytesIO(self.content), read_only=True, data_only=data_only)

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            with warnings.catch_warnings(action="ignore"):  # of styles that it skips
                yield
        except InputError:
            raise
        except Exception as error:  # openpyxl lets its parsers' own errors through
            problem = f"This is not a readable .xlsx workbook ({error})"
            raise InputError(problem, "Save it as .xlsx or CSV", self.path) from None


def _rows(sheet: Any) -> Iterator[tuple[int, Any]]:
    sheet.reset_dimensions()  # some programs store a wrong extent
    rows = (row for row in enumerate(sheet.iter_rows(), 1) if row[1])
    return islice(rows, 2 * limits.TABLE_ROWS)
