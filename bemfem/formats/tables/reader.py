"""The table reader: named columns in SI units, from text or a workbook."""

import difflib
import re
import unicodedata
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from types import MappingProxyType

import numpy as np

from bemfem.base import units
from bemfem.base.arrays import Array, frozen
from bemfem.base.errors import InputError, located
from bemfem.base.messages import note, warn
from bemfem.formats.numerals import Cell, Notation, is_number
from bemfem.formats.tables.sheets import Row, Sheet, read_sheets
from bemfem.formats.text import FilePath

_BRACKETED = re.compile(r"(.*?)[\[({](.*)[\])}]", re.DOTALL)
_COMMENT = ("#", "!", "%", "//")


@dataclass(frozen=True, eq=False)
class TableData:
    """Columns of equal length: numbers in SI units, and text."""

    columns: dict[str, Array]
    text: dict[str, list[str]]
    file: FilePath
    places: Sequence[str]

    def __len__(self) -> int:
        return len(self.places)

    def error(self, row: int, column: str, problem: str, remedy: str = "") -> InputError:
        """An error that names the line of the file where `row`, counted from 0, stands."""
        place = self.places[row] + (f", column {column}" if column else "")
        return InputError(problem, remedy, self.file, place)


@dataclass(frozen=True)
class Heading:
    """A header cell: its words, the key that they stand for, and its unit."""

    label: str
    key: str
    unit: str

    @classmethod
    def of(cls, cell: Cell, known: Collection[str] = ()) -> "Heading":
        text = cell.lstrip("#!%/ ")[:200] if isinstance(cell, str) else f"{cell:g}"
        text = unicodedata.normalize("NFKC", text)
        if match := _BRACKETED.fullmatch(text):
            return cls(match[1].strip(), _key(match[1], known), match[2].strip())
        if _key(text, known) not in known:  # perhaps "x_ft" or "mass, t/m"
            for gap in re.finditer(r"[\s_,/]+(?:in\s+)?", text):
                label, unit = text[: gap.start()], text[gap.end() :]
                if unit and _key(label, known) in known and units.is_unit(unit):
                    return cls(label, _key(label, known), unit)
        return cls(text, _key(text, known), "")


def read_table(
    path: FilePath,
    required: Mapping[str, str],
    optional: Mapping[str, str] = MappingProxyType({}),
    *,
    others: str | None = None,
    text: Sequence[str] = (),
    blanks: Sequence[str] = (),
) -> TableData:
    """Read the columns named in `required` and `optional`, which map names to SI units.

    Further columns are kept under their own names if `others` gives their unit. Those named in
    `text` are kept as text, if they are there. An optional column that is empty counts as absent.
    In the columns named in `blanks`, an empty cell is NaN.
    """
    sheets = read_sheets(path)
    return extract_table(sheets, path, required, optional, others=others, text=text, blanks=blanks)


def extract_table(
    sheets: Sequence[Sheet],
    path: FilePath,
    required: Mapping[str, str],
    optional: Mapping[str, str] = MappingProxyType({}),
    *,
    others: str | None = None,
    text: Sequence[str] = (),
    blanks: Sequence[str] = (),
) -> TableData:
    wanted = {**required, **optional}
    known = [*wanted, *text]
    sheet, start = _find_header(sheets, path, required, known)
    line, header = sheet.rows[start]
    headings, body = _with_unit_row([Heading.of(c, known) for c in header], sheet.rows[start + 1 :])
    with located(path, sheet.place(line)):
        positions = _positions(headings, known, keep_others=others is not None)
    rows = data_rows(sheet, header, body)
    cells = {
        name: [row[position] if position < len(row) else "" for _, row in rows]
        for name, position in positions.items()
    }
    words = {name: [_as_text(c) for c in cells.pop(name)] for name in text if name in cells}
    notation = Notation.of((c for column in cells.values() for c in column), sheet.usual_decimal)
    table = TableData({}, words, path, [sheet.place(number) for number, _ in rows])
    for name, column in cells.items():
        if name not in wanted and not any(map(is_number, column)):
            note(f"{path}: the column '{name}' has no numbers, and is ignored.")
        elif name in required or any(cell != "" for cell in column):
            unit, target = headings[positions[name]].unit, wanted.get(name, others or "")
            with located(path, sheet.place(line, name)):
                factor = units.factor(unit, target) if unit else 1.0
            table.columns[name] = _numbers(
                table, name, column, notation.within(column), factor, name in blanks
            )
    return table


def has_header(sheets: Sequence[Sheet], names: Collection[str]) -> bool:
    return any(_matches(cells, names) == len(names) for s in sheets for _, cells in s.head)


def _key(label: str, known: Collection[str]) -> str:
    """The known name that differs from a label only in case, spaces and hyphens."""
    letters = re.sub(r"[\s_'\"-]+", "", label).casefold()
    return next((name for name in known if name.replace("_", "").casefold() == letters), letters)


def _matches(cells: list[Cell], names: Collection[str]) -> int:
    return len({Heading.of(c, names).key for c in cells if not is_number(c)} & set(names))


def _find_header(
    sheets: Sequence[Sheet], path: FilePath, required: Collection[str], known: Sequence[str]
) -> tuple[Sheet, int]:
    """The first row that names the most columns, the required ones above all."""
    scores = {
        (number, index): (_matches(cells, required), _matches(cells, known), _leads(sheet, index))
        for number, sheet in enumerate(sheets)
        for index, (_, cells) in enumerate(sheet.head)
    }
    if not scores:
        raise InputError("The file is empty", f"Give the columns {', '.join(required)}", path)
    number, index = best = max(scores, key=scores.__getitem__)
    sheet = sheets[number]
    line, cells = sheet.head[index]
    if scores[best][:2] == (0, 0):
        raise InputError(
            "No row names the columns", f"Add a header row with {', '.join(required)}", path
        )
    found = {heading.key: heading.label for heading in (Heading.of(c, known) for c in cells)}
    for name in required:
        if name not in found:
            spare = [key for key in found if key not in known]
            near = difflib.get_close_matches(name, spare, 1)
            remedy = f"Rename '{found[near[0]]}' if that is it" if near else "Add it"
            raise InputError(
                f"There is no column '{name}'",
                f"{remedy}: the table needs {', '.join(required)}",
                path,
                sheet.place(line),
            )
    rivals = {sheets[n].name for (n, _), score in scores.items() if score[0] == len(required)}
    if len(rivals) > 1:
        warn(
            f"{path}: {len(rivals)} sheets have the columns, and '{sheet.name}' was read. "
            "To use another, save it by itself."
        )
    return sheet, index


def _leads(sheet: Sheet, index: int) -> bool:
    """Whether numbers follow this row, as they do a header and not a title."""
    return any(is_number(c) for _, cells in sheet.head[index + 1 : index + 2] for c in cells)


def _with_unit_row(headings: list[Heading], body: list[Row]) -> tuple[list[Heading], list[Row]]:
    """Take units from a row of their own beneath the header."""
    if not body:
        return headings, body
    cells = [str(cell).lstrip("# ").strip("[]() ") for cell in body[0][1]]
    if any(map(is_number, cells)) or not any(c and units.is_unit(c) for c in cells):
        return headings, body
    cells += [""] * len(headings)
    merged = [
        Heading(h.label, h.key, h.unit or c.strip("-"))
        for h, c in zip(headings, cells, strict=False)
    ]
    return merged, body[1:]


def _positions(headings: list[Heading], known: Sequence[str], keep_others: bool) -> dict[str, int]:
    positions: dict[str, int] = {}
    absent = [name for name in known if name not in {heading.key for heading in headings}]
    for position, heading in enumerate(headings):
        if heading.key in known or (keep_others and heading.label):
            name = heading.key if heading.key in known else heading.label
            if name in positions:
                raise InputError(f"Two columns are called '{name}'", "Rename or remove one")
            positions[name] = position
        elif near := difflib.get_close_matches(heading.key, absent, 1, cutoff=0.75):
            warn(f"The column '{heading.label}' is ignored. Rename it if it is '{near[0]}'.")
    return positions


def data_rows(sheet: Sheet, header: list[Cell], body: list[Row]) -> list[Row]:
    """The rows beneath the header, less comments, rules, repeated headers and footnotes."""
    rows = [(line, cells) for line, cells in body if cells != header and not _is_remark(cells)]
    while rows and _is_footnote(rows[-1][1]):
        note(f"{sheet.file}, {sheet.place(rows.pop()[0])}: skipped a line of text.")
    if not rows:
        raise InputError("The table has a header but no rows", "Add the values", sheet.file)
    for line, cells in rows:
        # In text, a surplus or missing separator moves values into the wrong columns.
        surplus = sheet.delimiter and any(map(is_number, cells[len(header) :]))
        if surplus or (sheet.delimiter == " " and len(cells) < len(header)):
            raise InputError(
                f"The row has {len(cells)} values, and the header {len(header)} names",
                "Give one value a column. With decimal commas, separate values by semicolons",
                sheet.file,
                sheet.place(line),
            )
    return rows


def _is_remark(cells: list[Cell]) -> bool:
    """A comment or a ruled line. A spreadsheet's #N/A or #REF! is neither."""
    first = cells[0]
    if not isinstance(first, str):
        return False
    if first.startswith(_COMMENT):
        return not re.fullmatch(r"#[A-Z/0]+[!?]|#N/A|#{3,}", first) or len(cells) == 1
    return all(re.fullmatch(r"[-=_:+]{3,}|", str(cell)) for cell in cells)


def _is_footnote(cells: list[Cell]) -> bool:
    filled = [cell for cell in cells if cell != ""]
    return not any(map(is_number, filled)) and str(filled[0])[0] not in "0123456789+-.#"


def _as_text(cell: Cell) -> str:
    return cell if isinstance(cell, str) else f"{cell:.15g}"


def _numbers(
    table: TableData, name: str, cells: list[Cell], notation: Notation, factor: float, blanks: bool
) -> Array:
    values = np.empty(len(cells))
    for row, cell in enumerate(cells):
        try:
            values[row] = np.nan if blanks and cell == "" else notation.read(cell) * factor
        except InputError as error:
            raise table.error(row, name, error.problem, error.remedy) from None
        if abs(values[row]) > 1e100:
            raise table.error(row, name, f"'{cell}' is too large", "Check its exponent")
    return frozen(values)
