"""Offsets as a list of points, or as a grid of stations by waterlines."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import dropwhile

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.errors import InputError, located
from bemfem.base.messages import note, warn
from bemfem.formats.tables.account import Account, counted
from bemfem.formats.tables.cells import Scale
from bemfem.formats.tables.columns import EXACT, Column
from bemfem.formats.tables.grid.header import POINTS, find_grids
from bemfem.formats.tables.grid.reader import Grid
from bemfem.formats.tables.header import find_headers
from bemfem.formats.tables.heads import qualifier, readings
from bemfem.formats.tables.reader import TableData, load_table, warn_of_rivals
from bemfem.formats.tables.sheets import Sheet
from bemfem.formats.tables.stations import require_proportions
from bemfem.formats.text import FilePath


@dataclass(frozen=True, eq=False)
class Offsets:
    """(n, 3) points of sections, grouped by x and in order along the girth."""

    points: Array


def read_offsets(
    sheets: Sequence[Sheet], path: FilePath, waterline: float | None = None, scale: float = 1.0
) -> Offsets:
    """`waterline` and `scale` are those that the hull is read with. The scale is not applied."""
    lists = [header for header in find_headers(sheets, POINTS) if not header.missing]
    plain = lists and all(match.level >= EXACT for match in lists[0].chosen.values())
    grids = [] if plain else find_grids(sheets)
    if lists:  # a row of such a list can look like the header of a grid
        sheet, stop = lists[0].sheet, lists[0].stop
        grids = [
            g for g in grids if g.corner.sure > 0 and (g.sheet.name != sheet.name or g.top < stop)
        ]
    if grids:
        warn_of_rivals([grid.sheet for grid in grids])
        level = None if waterline is None else waterline / scale
        grid = Grid(grids[0], level)
        points, corner = grid.points(), grids[0].columns[grids[0].position]
        return _for_scale(points, scale, grid.scales, corner, grid.account)
    try:
        table = load_table(sheets, path, POINTS)
    except InputError as error:
        if error.problem.startswith(("No row names", "There is no column")):
            error.remedy += ". A grid is headed by x, and then the z of each waterline"
        raise
    rows, points = _listed_points(table)
    _require_grouped(table, rows, points)
    with located(path):
        require_proportions(points, table.account.source)
    x = np.unique(points[:, 0])
    table.account.close(
        f"{counted(len(points), 'point')} on {counted(len(x), 'station')} "
        f"from x = {x[0]:.6g} to {x[-1]:.6g} m"
    )
    return _for_scale(points, scale, table.scales, table.matches["x"].column, table.account)


def _for_scale(
    points: Array, scale: float, scales: Mapping[str, Scale], x: Column, account: Account
) -> Offsets:
    """A `scale` is the user's own word on the unit, and takes the place of one that stands above
    the heads or in a title. A unit in or beneath the heads comes on top of it."""
    factors = {reader.factor for reader in scales.values()}
    if scale == 1 or len(factors) > 1 or factors == {1} or "x" in account.source.options.units:
        return Offsets(points)
    unit = next(iter(scales.values())).head.unit
    parts = list(dropwhile(lambda part: qualifier(part.text), x.parts)) or x.parts
    if any(
        head.unit == unit for p in parts for head in (*readings(p.text), qualifier(p.text)) if head
    ):
        return Offsets(points)
    say = note if np.isclose(scale, factor := factors.pop()) else warn
    say(
        f"{account.sheet.short_name}: scale = {scale:g} takes the place of the table's unit, "
        f"{unit}. To apply both, put the unit in the heads."
    )
    return Offsets(points / factor)


def _listed_points(table: TableData) -> tuple[Array, Array]:
    """The rows that are points, and their x, y and z. An x may be written once for its station."""
    x, y, z = (table.columns[name] for name in POINTS.required)
    written = ~np.isnan(x)
    if written[0] and not written.all() and np.diff(x[written]).all():
        lines = np.array([line for line, _ in table.rows])
        follows = written | (np.diff(lines, prepend=0) == 1) | (np.diff(lines) > 1).all()
        x = np.where(follows, x[written][np.cumsum(written) - 1], np.nan)
        table.account.take("each empty x as the one above it")
    headings = written & np.isnan(y) & np.isnan(z) & ~np.r_[written[1:], True]
    for row in np.flatnonzero(headings).tolist():
        table.account.leave(table.rows[row], "only the x of the points beneath")
    rows = np.flatnonzero(~headings)
    points = np.column_stack([x, y, z])[rows]
    if len(blank := np.argwhere(np.isnan(points))):
        later = sorted({table.rows[row][0] for row in rows[blank[:, 0]]})[1:]
        also = f". See also {table.account.sheet.lines(later)}" * bool(later)
        row, name = int(rows[blank[0, 0]]), "xyz"[blank[0, 1]]
        raise table.error(row, name, "The value is missing", f"Fill it in, or remove the row{also}")
    return rows, points


def _require_grouped(table: TableData, rows: Array, points: Array) -> None:
    """Each station's points stand together, or do on each side, or are listed by waterline."""
    x, y, z = points.T
    starts = np.flatnonzero(np.diff(x, prepend=np.inf))
    sides = np.sign(np.add.reduceat(y, starts)) if y.min() < 0 < y.max() else 0 * starts
    _, first = np.unique(np.column_stack([x[starts], sides]), axis=0, return_index=True)
    again = [start for start in np.delete(starts, first)[:500] if y[x == x[start]].any()]
    order = np.argsort(x, kind="stable")
    steps = np.diff(z[order])[np.diff(x[order]) == 0]
    if again and not ((steps >= 0).all() or (steps <= 0).all()):
        raise table.error(
            int(rows[again[0]]),
            "x",
            f"The station at x = {x[again[0]]:g} was given earlier too",
            "Keep each station's points together, in order along the girth",
        )
