"""The table reader: named columns in SI units, from text or a workbook."""

import difflib
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from types import MappingProxyType

import numpy as np

from bemfem.base.arrays import Array, frozen
from bemfem.base.errors import InputError, located
from bemfem.base.figures import figures, measure
from bemfem.formats.numerals import Cell, as_text, is_number
from bemfem.formats.tables.account import Account, counted
from bemfem.formats.tables.axes import Axes
from bemfem.formats.tables.cells import DASHES, Scale, holds_value, notation_of, split_range
from bemfem.formats.tables.columns import EXACT, MAPPED, Column, Match
from bemfem.formats.tables.header import Header, find_headers
from bemfem.formats.tables.heads import COUNTED, spellings
from bemfem.formats.tables.layout import ALONG, Layout
from bemfem.formats.tables.measures import settled_heads
from bemfem.formats.tables.rows import Body
from bemfem.formats.tables.sheets import Row, Sheet, cell_at, read_sheets
from bemfem.formats.tables.titles import Titles
from bemfem.formats.text import FilePath

_NONE: Mapping[str, str] = MappingProxyType({})


@dataclass(frozen=True, eq=False)
class TableData:
    """Columns of equal length: numbers in SI units, and text.

    `matches` and `scales` tell how each column was found and read. `spare` are those that were not.
    """

    columns: dict[str, Array]
    text: dict[str, list[str]]
    rows: Sequence[Row]
    account: Account
    matches: Mapping[str, Match]
    scales: dict[str, Scale]
    spare: Sequence[Column]

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def file(self) -> FilePath:
        return self.account.source

    def error(self, row: int, column: str, problem: str, remedy: str = "") -> InputError:
        """An error that names the line of the file where `row`, counted from 0, stands."""
        place = self.account.sheet.place(self.rows[row][0], column)
        return InputError(problem, remedy, self.file, place)

    def drop(self, key: str) -> None:
        """Leave out a column after all."""
        shown = self.matches[key].column.shown
        del self.columns[key]
        self.account.taken[:] = [t for t in self.account.taken if not t.startswith(f"{shown} as")]
        self.account.columns.append(shown)


def read_table(
    path: FilePath,
    required: Mapping[str, str],
    optional: Mapping[str, str] = _NONE,
    *,
    others: str | None = None,
    text: Sequence[str] = (),
    blanks: Sequence[str] = (),
    synonyms: Mapping[str, str] = _NONE,
) -> TableData:
    """Read the columns named in `required` and `optional`, which map names to SI units.

    Further columns are kept under their own names if `others` gives their unit. Those named in
    `text` are kept as text, if they are there. An optional column that is empty counts as absent.
    In the columns named in `blanks`, an empty cell is NaN. `synonyms` gives a column's other heads,
    as {"y1": "y start, ya"}. A note says what was read; to word it yourself, use `load_table`.
    """
    layout = Layout(required, optional, others, text, blanks, synonyms)
    table = load_table(read_sheets(path), path, layout)
    table.account.close(f"{counted(len(table), 'row')}: {_summary(table)}")
    return table


def load_table(sheets: Sequence[Sheet], path: FilePath, layout: Layout) -> TableData:
    """The caller closes the table's account."""
    header = _find_header(sheets, path, layout)
    sheet, account = header.sheet, Account(header.sheet)
    found = dict(header.chosen)
    if layout.others is not None:
        found |= _other_columns(header)
    numeric = {key: match for key, match in found.items() if key not in layout.text}
    first = next((m for m in numeric.values() if m.column.index == 0), None)
    rows = Body(
        account,
        header.top,
        header.stop,
        len(header.columns),
        used=[match.column.index for key, match in numeric.items() if key in layout.units],
        needed=[found[key].column.index for key in header.needed],
        vital=[found[key].column.index for key in header.needed if key not in layout.blanks],
        counted=bool(first and first.head.unit in COUNTED),
    ).entries()

    cells = {k: sheet.column(rows, m.column.index, k in layout.summed) for k, m in found.items()}
    words = {key: list(map(as_text, cells.pop(key))) for key in layout.text if key in cells}
    for key in set(layout.ranges) & set(cells):
        cells[key] = [end for cell in cells[key] for end in split_range(cell)]
    for key in [key for key in cells if key not in header.needed]:
        given = [cell for cell in cells[key] if cell not in ("", *DASHES)]
        if not given or not (found[key].level == MAPPED or any(map(holds_value, given))):
            del cells[key], found[key]
    table = TableData({}, words, rows, account, found, {}, _spare(header, found, rows, account))

    titles = Titles.of(account.left_rows, sheet.delimiter)
    heads = settled_heads({key: found[key] for key in cells}, cells, layout, titles, account)
    axes = Axes(account, titles, layout.in_hull_axes)
    notation = notation_of(sheet, (cell for column in cells.values() for cell in column))
    for key, column in cells.items():
        with located(path, sheet.place(header.line, key)):
            target = layout.units.get(key, layout.others or "")
            along = key in ALONG and key in layout.units
            table.scales[key] = axes.scale(
                heads[key], target, notation.within(column), column, along
            )
        table.columns[key] = _numbers(table, key, column, layout)
    return table


def has_header(sheets: Sequence[Sheet], names: Collection[str]) -> bool:
    """Whether a row names all these lengths."""
    headers = find_headers(sheets, Layout(dict.fromkeys(names, "m")))
    return bool(headers) and not headers[0].missing


def _find_header(sheets: Sequence[Sheet], path: FilePath, layout: Layout) -> Header:
    names = ", ".join(layout.required)
    if not any(sheet.head for sheet in sheets):
        raise InputError("The file is empty", f"Give the columns {names}", path)
    source = sheets[0].file
    if unknown := sorted({*source.options.columns, *source.options.units} - {*layout.keys}):
        raise InputError(
            f"`columns` or `units` names {', '.join(map(repr, unknown))}, which this kind of table "
            "does not have",
            f"Use {', '.join(layout.keys)}",
            path,
        )
    headers = find_headers(sheets, layout)
    if not headers:
        advice = source.advice("columns = { ... }")
        remedy = f"To name or number them, {advice}. Or add a header row with {names}"
        raise InputError("No row names the columns", remedy, path)
    best = headers[0]
    best.require_columns()
    warn_of_rivals([header.sheet for header in headers if not header.missing])
    return best


def warn_of_rivals(sheets: Sequence[Sheet]) -> None:
    """Of several sheets that could be the table, the first is read."""
    if len(names := list(dict.fromkeys(sheet.name for sheet in sheets))) > 1:
        Account(sheets[0]).doubt(
            f"this sheet was read, but {', '.join(map(repr, names[1:]))} could be the table too. "
            f"Name the one that you mean, as {sheets[0].short_name}."
        )


def _other_columns(header: Header) -> dict[str, Match]:
    found: dict[str, Match] = {}
    used = {match.column.index for match in header.chosen.values()}
    for column in header.columns:
        ignored = any(map(column.is_called, header.sheet.file.options.ignore))
        if column.index not in used and not ignored and (head := column.plain_head()).label:
            if head.label in found or head.label in header.chosen:
                problem = f"Two columns are called '{head.label}'"
                place = header.sheet.place(header.line)
                raise InputError(problem, "Rename or remove one", header.sheet.file, place)
            found[head.label] = Match(column, head.label, head, True, EXACT)
    return found


def _spare(
    header: Header, found: Mapping[str, Match], rows: Sequence[Row], account: Account
) -> list[Column]:
    """Account for the columns that are not read, and warn of any that may have been meant."""
    layout, used = header.layout, {match.column.index for match in found.values()}
    absent = [key for key in layout.optional if key not in found]
    width = max(len(cells) for _, cells in rows)
    extra = [Column(index, ()) for index in range(len(header.columns), width)]
    spare = []
    for column in (*header.columns, *extra):
        if column.index in used:
            continue
        cells = [cell for _, row in rows if (cell := cell_at(row, column.index)) != ""]
        if cells or column.text:
            account.columns.append(column.shown)
        if any(map(column.is_called, account.source.options.ignore)) or not cells:
            continue
        spare.append(column)
        label = column.plain_head().label
        near = difflib.get_close_matches(spellings(label)[0], absent, 1, cutoff=0.75)
        near = [] if layout.meanings(label) else near
        near += [
            key for key in layout.hinted(label) if key in absent and "mom" not in label.lower()
        ]
        numbers = any(map(is_number, cells))
        if near and numbers:
            advice = account.source.advice(f"columns = {{ {near[0]} = {column.index + 1} }}")
            account.doubt(f"the column {column.shown} is ignored. If it is '{near[0]}', {advice}.")
        elif numbers and not column.text and header.rows and column.index > min(used):
            account.doubt(f"column {column.index + 1} has numbers but no head, and is ignored.")
    return spare


def _numbers(table: TableData, key: str, cells: list[Cell], layout: Layout) -> Array:
    """Every fault of the column is counted, and the first is explained."""
    scale, each = table.scales[key], 2 if key in layout.ranges else 1
    values = np.empty(len(cells))
    faults: dict[int, InputError] = {}
    for index, cell in enumerate(cells):
        try:
            if cell in DASHES and key in layout.summed:
                values[index] = 0.0
            elif key in layout.blanks and cell in ("", *DASHES):
                values[index] = np.nan
            else:
                values[index] = scale.read(cell)
                if abs(values[index]) > 1e100:
                    raise InputError(f"'{cell}' is too large", "Check its exponent")
        except InputError as error:
            faults.setdefault(index // each, error)
            if len(faults) > 100:
                break
    if faults:
        (row, first), *rest = faults.items()
        lines = [
            table.rows[n][0]
            for n, error in rest
            if error.problem != first.problem or not cells[n * each]
        ]
        also = f". See also {table.account.sheet.lines(lines)}" if lines else ""
        if "is ambiguous: it may be" in first.problem and "decimal" in first.remedy:
            also = f", or {table.account.source.advice('decimal = ' + repr('.'))}{also}"
        raise table.error(row, key, first.problem, first.remedy + also)
    return frozen(values.reshape(-1, 2) if each == 2 else values)


def _span(low: float, high: float, unit: str) -> str:
    size, unit = measure("", unit, high - low) if high - low >= 1e6 else (1.0, unit)
    return "{} to {} {}".format(*figures([low / size, high / size], ".6g"), unit)


def _summary(table: TableData) -> str:
    """The range of the first few columns, and the impulse of a force."""
    parts = [
        f"{key} from {_span(np.nanmin(values), np.nanmax(values), table.scales[key].target)}"
        for key, values in list(table.columns.items())[:5]
        if not np.isnan(values).all()
    ]
    if more := len(table.columns) - len(parts):
        parts.append(f"and {counted(more, 'more column')}")
    if {"time", "force"} <= table.columns.keys():
        impulse = np.trapezoid(table.columns["force"], table.columns["time"])
        size, unit = (1e6, "MN s") if abs(impulse) >= 1e6 else (1.0, "N s")
        parts.append(f"an impulse of {impulse / size:.6g} {unit}")
    return ", ".join(part.strip() for part in parts)
