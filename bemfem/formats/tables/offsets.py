"""Offsets as a list of points, or as a grid of stations by waterlines."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from bemfem.base import units
from bemfem.base.arrays import Array
from bemfem.base.errors import InputError, located
from bemfem.base.messages import note, warn
from bemfem.formats.numerals import Cell, Notation, is_number
from bemfem.formats.tables.reader import Heading, data_rows, extract_table, has_header
from bemfem.formats.tables.sheets import Sheet
from bemfem.formats.text import FilePath

_COLUMNS = {"x": "m", "y": "m", "z": "m"}
_POSITION = re.compile(r"(x|z|wl|waterline)?[\s=_:@]*([-−+]?[\d.,]+(?:e[-+]?\d+)?)\s*(\D*)", re.I)
_BLANK = ("", "-", "–", "—", "--")


@dataclass(frozen=True, eq=False)
class Offsets:
    """(n, 3) points of half sections, grouped by x and in order along the girth."""

    points: Array


@dataclass(frozen=True)
class _Grid:
    """The header row of a grid: which column holds the rows' positions, and where values start."""

    sheet: Sheet
    index: int
    position: int
    first: int
    rows_are_stations: bool


def read_offsets(sheets: Sequence[Sheet], path: FilePath) -> Offsets:
    if not has_header(sheets, _COLUMNS) and (grid := _find_grid(sheets)):
        with located(path):
            return _read_grid(grid)
    try:
        table = extract_table(sheets, path, _COLUMNS)
    except InputError as error:
        if error.problem.startswith("No row names"):
            error.remedy += ", or for a grid, with x and then the z of each waterline"
        raise
    x = table.columns["x"]
    starts = np.flatnonzero(np.diff(x, prepend=np.inf))
    _, first = np.unique(x[starts], return_index=True)
    if len(first) < len(starts):
        row = int(np.delete(starts, first)[0])
        if not _all_rise(x, table.columns["z"]):
            raise table.error(
                row,
                "x",
                f"The station at x = {x[row]:g} was given earlier too",
                "Keep each station's points together, in order along the girth",
            )
    return Offsets(np.column_stack([table.columns[name] for name in _COLUMNS]))


def _all_rise(x: Array, z: Array) -> bool:
    """Whether a table is listed waterline by waterline, which leaves no doubt of the order."""
    order = np.argsort(x, kind="stable")
    steps = np.diff(z[order])[np.diff(x[order]) == 0]
    return bool((steps >= 0).all() or (steps <= 0).all())


def _find_grid(sheets: Sequence[Sheet]) -> _Grid | None:
    """The widest header of a label or two and then two or more positions."""
    found = []
    for sheet in sheets:
        for index, (_, cells) in enumerate(sheet.head[:-1]):
            placed = [is_number(c) or bool(_POSITION.fullmatch(str(c))) for c in cells]
            first = placed.index(True) if any(placed) else len(cells)
            labels = [Heading.of(cell, ("x", "z")).key for cell in cells[:first]]
            below = sheet.head[index + 1][1]
            if sum(placed) < 2 or not labels or sum(map(is_number, below)) < 2:
                continue
            if sheet.delimiter == " " and str(cells[first]).endswith((",", ";")):
                continue
            named = [n for n, label in enumerate(labels) if re.match(r"[xz]($|\W)", label)]
            position = named[-1] if named else first - 1
            waterlines = re.match(r"z($|\W)|wl|waterline", labels[position])
            if named or waterlines or re.match(r"st|frame|$", labels[position]):
                found.append((sum(placed), _Grid(sheet, index, position, first, not waterlines)))
    return max(found, key=lambda pair: pair[0])[1] if found else None


def _read_grid(grid: _Grid) -> Offsets:
    """A unit on the corner cell holds for the whole grid; one on a column's head, for that head."""
    sheet = grid.sheet
    line, header = sheet.rows[grid.index]
    rows = data_rows(sheet, header, sheet.rows[grid.index + 1 :])
    heads = [_split_head(cell) for cell in header[grid.first :]]
    body = [cell for _, cells in rows for cell in cells[grid.position :]]
    notation = Notation.of([*body, *(number for _, number, _ in heads)], sheet.usual_decimal)
    corner = Heading.of(header[grid.position], ("x", "z"))
    with located(sheet.file, sheet.place(line)):
        factor = units.factor(corner.unit or "m", "m")
        across = np.array(
            [notation.read(n) * (units.factor(u, "m") if u else factor) for _, n, u in heads]
        )
        _require_positions(across, heads)

    values = np.full((len(rows), len(header)), np.nan)
    for row, (line, cells) in enumerate(rows):
        for column in (grid.position, *range(grid.first, min(len(cells), len(header)))):
            cell = cells[column] if column < len(cells) else ""
            if column == grid.position or cell not in _BLANK:
                with located(sheet.file, sheet.place(line, str(column + 1))):
                    values[row, column] = notation.read(cell) * factor
    down, breadths = values[:, grid.position], values[:, grid.first :]
    x, z = (down, across) if grid.rows_are_stations else (across, down)
    offsets = _sections(x, z, breadths if grid.rows_are_stations else breadths.T)
    if not re.match(r"[xz]($|\W)", corner.key):
        warn(
            f"The grid's first column, '{corner.label}', is taken as lengths, not as station or "
            "waterline numbers. If that is right, head it 'x' or 'z'."
        )
    note(f"Read a grid of half-breadths: {len(x)} stations by {len(z)} waterlines.")
    return offsets


def _split_head(cell: Cell) -> tuple[str, Cell, str]:
    """The word, number and unit of a head such as "z = 1.5 m"."""
    match = None if is_number(cell) else _POSITION.fullmatch(str(cell))
    if match is None:
        return "", cell, ""
    return (match[1] or "").lower(), match[2], match[3].strip("[]() ")


def _require_positions(positions: Array, heads: list[tuple[str, Cell, str]]) -> None:
    counted = all(word in ("wl", "waterline") and not unit for word, _, unit in heads)
    if counted and (np.abs(np.diff(positions)) == 1).all():
        raise InputError(
            "The heads are ambiguous: they may number the waterlines, or give their heights",
            "Head each column with its height, as in 1.5 or 'WL 1.5 m'",
        )


def _sections(x: Array, z: Array, breadths: Array) -> Offsets:
    """Each station from its lowest half-breadth up. Blanks below and above it are off the hull."""
    for name, positions in (("station at x", x), ("waterline at z", z)):
        values, counts = np.unique(positions, return_counts=True)
        if counts.max() > 1:
            raise InputError(f"The {name} = {values[counts.argmax()]:g} is given twice", "Keep one")
    z, breadths = np.sort(z), breadths[:, np.argsort(z)]
    points = []
    for station, y in zip(x, breadths, strict=True):
        given = np.flatnonzero(~np.isnan(y))
        if len(given) and len(given) <= np.ptp(given):
            gap = given[np.flatnonzero(np.diff(given) > 1)[0]] + 1
            raise InputError(
                f"The station at x = {station:g} has no half-breadth at z = {z[gap]:g}",
                "Fill it in, with 0 where the hull has no breadth, as above a bulb",
            )
        points += [(station, y[n], z[n]) for n in given]
    return Offsets(np.reshape(points, (-1, 3)))
