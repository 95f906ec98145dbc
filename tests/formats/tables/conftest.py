import re

import openpyxl
import pytest

from bemfem import TableFile
from bemfem.base.messages import collect


def typed(cell):
    """As a spreadsheet takes what is typed into it."""
    return float(cell) if re.fullmatch(r"-?\d+\.?\d*", cell) else cell or None


@pytest.fixture
def book(tmp_path):
    """Writes a workbook whose sheets are given as comma-separated text."""

    def write(merged=(), hidden=(), **sheets):
        workbook = openpyxl.Workbook()
        workbook.remove(workbook.active)
        for name, text in sheets.items():
            page = workbook.create_sheet(name)
            for line in text.splitlines():
                page.append([typed(cell.replace(";", ",")) for cell in line.split(",")])
        for area in merged:
            page.merge_cells(area)
        for row in hidden:
            page.row_dimensions[row].hidden = True
        workbook.save(tmp_path / "book.xlsx")
        return tmp_path / "book.xlsx"

    return write


@pytest.fixture
def reading(tmp_path):
    """Makes a reader of text or a path, which keeps the `notes` and `warnings` of its last call."""

    def wrap(reader):
        def read(content, **options):
            if isinstance(content, str) and "\n" in content:
                (tmp_path / "table.csv").write_text(content, encoding="utf-8")
                content = tmp_path / "table.csv"
            with collect() as messages:
                value = reader(TableFile(content, **options) if options else content)
            read.notes, read.warnings = " ".join(messages.notes), " ".join(messages.warnings)
            return value

        return read

    return wrap
