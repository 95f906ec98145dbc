"""Scatter diagrams: a grid of heights by periods, or a list with a row for each sea."""

from __future__ import annotations

import re
from collections.abc import Sequence

import numpy as np

from bemfem.base import units
from bemfem.base.arrays import Array
from bemfem.base.errors import InputError, located
from bemfem.formats.numerals import Cell, Notation, as_text, is_number
from bemfem.formats.tables.account import Account, counted
from bemfem.formats.tables.cells import DASHES, notation_of, split_range
from bemfem.formats.tables.header import find_headers
from bemfem.formats.tables.layout import Layout
from bemfem.formats.tables.reader import load_table, warn_of_rivals
from bemfem.formats.tables.sheets import Row, Sheet, cell_at, read_sheets
from bemfem.formats.text import FilePath
from bemfem.seas.seaway.lifetime import Scatter

_HEIGHT = "hs, hm0, h1/3, significant height, significant wave height, wave height"
_PERIODS = {
    "peak": "tp, peak period",
    "zero-crossing": "tz, t02, tm02, t2, zero crossing period, zero upcrossing period",
    "mean": "t01, tm01, t1, tm, mean period",
    "energy": "te, t0m1, tm-10, t-10, energy period",
}
_LIST = Layout(
    {"height": "m", "period": "s", "occurrences": ""},
    synonyms={
        "height": _HEIGHT,
        "period": ", ".join(["t, wave period", *_PERIODS.values()]),
        "occurrences": "occurrence, count, counts, number, n, probability, p, share, frequency",
    },
    summed=["occurrences"],
)
_TOTAL = re.compile(r"(grand )?(sums?|totals?|all)\b|[Σ∑]", re.IGNORECASE)
_UNIT = re.compile(r"[\[(]\s*(ft|feet|cm|dm|mm)\s*[\])]|\b(?:in )(ft|feet|cm)\b", re.IGNORECASE)


def read_scatter(path: FilePath, period: str | None = None, gamma: float = 3.3) -> Scatter:
    """A grid with a row for each significant height and a column for each period, or a list with
    the columns `height`, `period` and `occurrences`.

    `period` is "peak", "zero-crossing", "mean" or "energy". It is needed unless a head says which,
    as Tp, Tz, T01 and Te do. `gamma` is that of the seas' JONSWAP spectrum.
    """
    sheets = read_sheets(path)
    headers = find_headers(sheets, _LIST)
    listed = bool(headers) and not headers[0].missing
    account, words, heights, periods, counts = (
        _list(sheets, path) if listed else _grid(sheets, path)
    )
    named = [kind for kind, names in _PERIODS.items() if _mention(names, words) is not None]
    if period is None and len(named) != 1:
        raise InputError(
            "The scatter diagram does not say which period it is by",
            f"Set scatter_period to one of {', '.join(_PERIODS)}",
            path,
        )
    if period and named and period not in named:
        account.doubt(f"its periods are taken as {period} ones, as asked, but it says {named[0]}.")
    with located(path):
        scatter = Scatter(heights, periods, counts, period or named[0], gamma)
    account.close(
        f"{counted(len(heights), 'height')} from {heights.min():g} to {heights.max():g} m by "
        f"{counted(len(periods), scatter.period + ' period')} from {periods.min():g} to "
        f"{periods.max():g} s, which sum to {counts.sum():.6g}"
    )
    return scatter


def _mention(names: str, text: str) -> int | None:
    """Where the text first has one of these names."""
    choices = "|".join(re.escape(n.strip()).replace(r"\ ", "[ -]?") for n in names.split(","))
    found = re.search(rf"(?<![a-z0-9])({choices})(?![a-z0-9])", text.lower().replace("_", ""))
    return found.start() if found else None


_Read = tuple[Account, str, Array, Array, Array]


def _list(sheets: Sequence[Sheet], path: FilePath) -> _Read:
    table = load_table(sheets, path, _LIST)
    if (wrong := table.columns["occurrences"] < 0).any():
        raise table.error(int(wrong.argmax()), "occurrences", "It is negative", "Give zero or more")
    (heights, rows), (periods, columns) = (
        np.unique(table.columns[key], return_inverse=True) for key in ("height", "period")
    )
    counts = np.zeros((len(heights), len(periods)))
    np.add.at(counts, (rows, columns), table.columns["occurrences"])
    return table.account, table.matches["period"].column.shown, heights, periods, counts


def _is_class(cell: Cell) -> bool:
    """A number, or a range such as 3-4."""
    return cell != "" and all(map(is_number, split_range(cell)))


def _head_row(sheet: Sheet) -> int | None:
    """The first row that has two or more classes after its corner."""
    for index, (_, cells) in enumerate(sheet.head):
        if sum(map(_is_class, cells[1:])) >= 2 and not str(cells[0]).startswith(("# ", "% ")):
            return index
    return None


def _grid(sheets: Sequence[Sheet], path: FilePath) -> _Read:
    found = [(sheet, top) for sheet in sheets if (top := _head_row(sheet)) is not None]
    if not found:
        raise InputError(
            "The scatter diagram is empty, or has no row of periods",
            "Give the periods across the top and the heights down the side, or the columns "
            "height, period and occurrences",
            path,
        )
    warn_of_rivals([sheet for sheet, _ in found])
    sheet, top = found[0]
    account, (line, head) = Account(sheet), sheet.rows[top]
    body = _body(account, sheet.rows[top + 1 :])
    if not body:
        raise InputError("The scatter diagram is empty", "Add a row for each height", path)
    side = next(index for index, cell in enumerate(body[0][1]) if _is_class(cell))
    if _is_class(cell_at(head, side)):  # a spaced table's empty corner leaves no trace
        if not sheet.is_spaced:
            problem = "The row of periods has a number in its corner"
            raise InputError(problem, "Head the heights with Hs", path, sheet.place(line))
        head = ["", *head]
    columns = [index for index, cell in enumerate(head) if index > side and _is_class(cell)]
    for row in sheet.rows[:top]:
        account.leave(row, "titles")
    notation = notation_of(sheet, (cell for _, cells in sheet.rows[top:] for cell in cells))
    with located(path, sheet.place(line)):
        across = np.array([_middle(head[index], notation) for index in columns])
    down, counts = np.zeros(len(body)), np.zeros((len(body), len(columns)))
    for index, row in enumerate(body):
        with located(path, sheet.place(row[0])):
            down[index] = _middle(cell_at(row[1], side), notation)
            counts[index] = _counts(account, row, head, side, columns, notation)

    corner = " ".join(map(as_text, head[: columns[0]]))
    words = " ".join([corner, *(as_text(c) for _, cells in sheet.rows[:top] for c in cells)])
    places = _mention(", ".join(_PERIODS.values()), corner), _mention(_HEIGHT, corner)
    if places[0] is not None and (places[1] is None or places[0] < places[1]):
        account.take("the periods as down the side")
        down, across, counts = across, down, counts.T
    if unit := _UNIT.search(words):
        account.take(f"the heights as in {unit[1] or unit[2]}")
        down = down * units.factor(unit[1] or unit[2], "m")
    for values in (down, across):
        if not (np.all(np.diff(values) > 0) or np.all(np.diff(values) < 0)):
            problem = f"The classes {', '.join(f'{v:g}' for v in values[:20])} are out of order"
            raise InputError(problem, "Give one diagram, with each class once", path)
    return account, words, down, across, counts


def _body(account: Account, rows: Sequence[Row]) -> list[Row]:
    body = []
    for row in rows:
        filled = [cell for cell in row[1] if cell != ""]
        if any(_TOTAL.match(as_text(cell)) for cell in filled[:1]):
            account.leave(row, "totals")
        elif not any(map(_is_class, filled)) or as_text(filled[0]).startswith("# "):
            account.leave(row, "text")
        else:
            body.append(row)
    return body


def _middle(cell: Cell, notation: Notation) -> float:
    return sum(notation.read(end) for end in split_range(cell)) / 2


def _counts(
    account: Account, row: Row, head: list[Cell], side: int, columns: list[int], notation: Notation
) -> list[float]:
    """An empty cell is none. Any other column must be headed, or hold the row's sum."""
    cells = row[1]
    if account.sheet.is_spaced and len(cells) <= columns[-1]:
        raise InputError("The row is short of values", "Write 0 where a sea does not occur")
    given = [cell_at(cells, index) for index in columns]
    counts = [0.0 if cell in ("", *DASHES) else notation.read(cell) for cell in given]
    if min(counts) < 0:
        raise InputError(f"A sea occurs {min(counts):g} times", "Give zero or more")
    for index in set(range(side + 1, max(len(cells), len(head)))) - set(columns):
        name, cell = as_text(cell_at(head, index)), cell_at(cells, index)
        if cell != "" and is_number(cell) and not _TOTAL.match(name):
            value = notation.read(cell)
            if value and abs(value - sum(counts)) > 0.01 * value:
                raise InputError(
                    f"{value:g} stands under {repr(name) if name else 'no head'}, and not a period",
                    "Head its column with the middle of its class, or remove it",
                )
        if (name or cell != "") and (shown := repr(name or index + 1)) not in account.columns:
            account.columns.append(shown)
    return counts
