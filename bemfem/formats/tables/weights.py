"""A list of weights, as a designer keeps it."""

from collections import Counter

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.errors import InputError
from bemfem.formats.numerals import is_number
from bemfem.formats.tables.account import REPEATED, counted
from bemfem.formats.tables.cells import DASHES, holds_value
from bemfem.formats.tables.heads import spellings, words
from bemfem.formats.tables.layout import Layout
from bemfem.formats.tables.reader import TableData, load_table
from bemfem.formats.tables.rows import is_listed
from bemfem.formats.tables.sheets import cell_at, read_sheets
from bemfem.formats.tables.totals import Odds, WeightList
from bemfem.formats.text import FilePath
from bemfem.structure.girder.masses import PointMass, Weight

_NAMES = ("name", "item", "description")
_OPTIONAL = dict.fromkeys(("centre", "z", "height", "base", "across", "inner", "outer"), "m")
_WEIGHT = "weight, wt, wgt, w, weights, gewicht, masse, poids, peso, vekt"
_COUNT = "qty, quantity, number off, no off, pcs, pieces"
_LAYOUT = Layout(
    required={"mass": "kg", "start": "m", "end": "m"},
    optional=_OPTIONAL,
    text=_NAMES,
    blanks=("start", "end", "extent", "length", *_OPTIONAL),
    instead={
        ("mass",): [{"per_metre": "kg/m"}, {"each": "kg", "count": ""}],
        ("start", "end"): [
            {"extent": "m"},
            {"start": "m", "length": "m"},
            {"centre": "m", "length": "m"},
        ],
    },
    synonyms={
        "mass": f"{_WEIGHT}, m, total weight, total mass, total wt, item weight, item mass, "
        "load, tonnes, tonne, t, mt, lt, long tons",
        "per_metre": f"mass, {_WEIGHT}, load, weight per metre, mass per metre, distributed load",
        "each": "unit weight, unit mass, unit wt, weight each, mass each",
        "count": _COUNT,
        "extent": "frames, frame, frame range, range, from to, aft fwd, location, position",
        "length": "len, l, extent, spread",
        "centre": "lcg, xg, xcg, cgx, cog x, x, lg, cg, cog, centre gravity, centre gravity x, "
        "longitudinal centre gravity, long cg, longitudinal cg, centre gravity longitudinal, "
        "cg longitudinal, x centre, centroid, longitudinal, lcg position, "
        "long arm, long lever, longitudinal arm, longitudinal lever, cg x",
        "z": "vcg, kg, zg, zcg, cgz, cog z, centre gravity z, vertical centre gravity, "
        "vertical cg, vertical centre, z centre, vertical, height cg, height centre, "
        "vertical arm, vertical lever",
        "height": "vertical extent, stack height",
        "base": "base height, base z, z base",
        "across": "transverse extent",
        "inner": "across inner, across from, y inner, inboard",
        "outer": "across outer, across to, y outer, outboard",
        "description": "designation, item name, item description, weight item, tank, tank name, "
        "compartment, space, component, part, label, desc",
    },
    ranges=("extent", "across"),
    summed=("mass", "per_metre"),
    in_hull_axes=True,
)
_TRANSVERSE = Layout(
    {"tcg": "m"},
    synonyms={"tcg": "y, yg, ycg, cog y, transverse, transverse centre gravity, trans arm"},
)


def read_weights(path: FilePath) -> list[Weight | PointMass]:
    """A table of `mass` (kg), `start` and `end` (x, m), and any other keys of a `Weight`.

    Totals are found by arithmetic and left out. A negative mass is a deduction.
    """
    table = load_table(read_sheets(path), path, _LAYOUT)
    account = table.account
    start, end = _extents(table)
    mass = _masses(table, end - start)
    labels = [
        " ".join(c for c in cells if isinstance(c, str) and c not in DASHES and not holds_value(c))
        for _, cells in table.rows
    ]
    unit = table.scales["mass"].factor if "mass" in table.scales else 1.0
    lines = np.array([line for line, _ in table.rows])
    listed = WeightList(mass / unit, start, end, _optional(table, "centre"), labels, lines)
    rows = _placed(table, listed, _without_totals(table, listed))
    items = [_item(table, listed, row, float(mass[row])) for row in rows]
    _question(table, listed, rows)

    deducted = [row for row in rows if mass[row] < 0]
    less = f", after {counted(len(deducted), 'deduction')} of {_tonnes(-mass[deducted].sum())}"
    account.close(
        f"{counted(len(rows), 'weight')}, {_tonnes(mass[rows].sum())} in all{less * bool(deducted)}"
    )
    return items


def _tonnes(mass: float) -> str:
    return f"{mass / 1e3:,.7g} t"


def _optional(table: TableData, key: str) -> Array:
    return table.columns.get(key, np.full(len(table), np.nan))


def _extents(table: TableData) -> tuple[Array, Array]:
    columns = table.columns
    if "extent" in columns:
        start, end = np.sort(columns["extent"], axis=1).T
        if not (start < end).any():
            raise InputError(
                f"There is no column 'start' or 'end', and {table.matches['extent'].column.shown} "
                "gives no extents",
                'Add them, or write each as "12 to 40". For point masses, '
                + table.account.source.advice('columns = { start = "...", end = "..." }')
                + ", with the same head for both",
                table.file,
            )
        return start, end
    if "end" not in columns:
        length = columns["length"]
        start = columns["start"] if "start" in columns else columns["centre"] - length / 2
        if "start" not in columns and words(table.matches["centre"].head.label) == ("x",):
            table.account.doubt(
                "'x' is taken as each centre. If it is the aft end, head it 'start'."
            )
        return start, start + length
    if table.scales["start"].sense < 0:  # measured aft, "from" may be the forward end
        start, end = columns["start"], columns["end"]
        return np.where(start > end, end, start), np.where(start > end, start, end)
    return columns["start"], columns["end"]


def _masses(table: TableData, length: Array) -> Array:
    columns = table.columns
    if "per_metre" in columns:
        if len(rows := np.flatnonzero(~(length > 0))):
            raise table.error(int(rows[0]), "", "A mass a metre needs a length", "Give its ends")
        return columns["per_metre"] * length
    return columns["mass"] if "mass" in columns else columns["each"] * columns["count"]


def _without_totals(table: TableData, listed: WeightList) -> list[int]:
    account, sheet = table.account, table.account.sheet
    keep, skip = (account.source.advice(f"{key} = [...]") for key in ("keep", "skip"))
    kept = [is_listed(row, account.source.options.keep) for row in table.rows]
    is_item = np.ones(len(table), bool)
    for row, claim in sorted(listed.claims(kept).items()):
        named, summed = account.named([table.rows[row]]), sheet.lines(listed.lines[claim.items])
        if claim.odds >= Odds.LIKELY:
            is_item[row] = False
            account.leave(table.rows[row], f"the sum of {summed}")
        if claim.odds == Odds.LIKELY:
            account.doubt(f"{named} is left out as the sum of {summed}. If it is an item, {keep}.")
        elif claim.odds == Odds.POSSIBLE:
            account.doubt(
                f"{named} is read as an item, though it weighs as much as {summed}. "
                f"If it is their total, {skip}."
            )
    for row in map(int, np.flatnonzero(is_item)):
        worded, placed = listed.is_worded(row), not np.isnan(listed.start[row])
        if kept[row] or not listed.mass[row] or not (worded or listed.names_a_whole(row)):
            continue
        near = listed.nearly_summed(row, is_item) if worded else None
        alone = is_item.sum() == 1
        if near is not None and placed and listed.may_be_a_brand(row):
            account.doubt(
                f"{account.named([table.rows[row]])} is read as an item, though it weighs nearly "
                f"as much as {sheet.lines(listed.lines[near])}. If it is their total, {skip}."
            )
        elif near is not None or not (alone or (placed and not listed.is_only_worded(row))):
            found = "no run of rows has that sum"
            if near is not None:
                found = f"{sheet.lines(listed.lines[near])} sum to {listed.mass[near].sum():,.7g}"
            raise table.error(
                row,
                "",
                f'"{listed.labels[row]}" looks like a total of {listed.mass[row]:,.7g}, '
                f"but {found}",
                f"Correct the list, or {skip} if it is a total, or `keep` if it is an item",
            )
        if worded:
            account.take(f"{account.named([table.rows[row]])} as an item, since it sums no others")
    return [int(row) for row in np.flatnonzero(is_item)]


def _placed(table: TableData, listed: WeightList, rows: list[int]) -> list[int]:
    """The rows that have a place on the ship. One that has only a centre is a point mass."""
    account = table.account
    ends = np.isnan(listed.start).astype(int) + np.isnan(listed.end)
    empty = {row for row in rows if ends[row] and not listed.mass[row]}
    points = {row for row in rows if ends[row] == 2 and not np.isnan(listed.centre[row])} - empty
    if lost := [row for row in rows if ends[row] and row not in empty and row not in points]:
        also = account.sheet.lines(listed.lines[lost[1:]])
        raise table.error(
            lost[0],
            "start" if np.isnan(listed.start[lost[0]]) else "end",
            "The value is missing"
            + f', and "{listed.labels[lost[0]]}" is no sum of other rows'
            * bool(listed.labels[lost[0]]),
            f"Fill it in, or {account.source.advice('skip = [...]')}"
            + f". See also {also}" * bool(lost[1:]),
        )
    for row in sorted(empty):
        account.leave(table.rows[row], "no mass")
    if points:
        named = account.named([table.rows[row] for row in sorted(points)])
        account.doubt(f"taken as a point mass, for having a centre but no ends: {named}.")
    return [row for row in rows if row not in empty]


def _item(table: TableData, listed: WeightList, row: int, mass: float) -> Weight | PointMass:
    def given(key: str) -> float | None:
        value = table.columns[key][row] if key in table.columns else np.nan
        return None if np.isnan(value) else float(value)

    start, end, centre = listed.start[row], listed.end[row], given("centre")
    if np.isnan(start):
        start = end = listed.centre[row]
    if (start == end and table.matches.get("centre") and centre == start) or not mass:
        centre = None  # an empty tank's is often given as 0
    across = table.columns["across"][row] if "across" in table.columns else None
    if across is not None and across[0] == across[1] != 0:
        problem = "One value is ambiguous: it may be a breadth, or a distance from the centreline"
        raise table.error(row, "across", problem, 'Give the inner and outer y, as "0 to 19"')
    if across is None or np.isnan(across).all():
        outer = given("outer")
        across = None if outer is None else (given("inner") or 0.0, outer)
    elif across[0] == -across[1]:
        across = (0.0, abs(across[1]))
    names = (table.text[key][row] for key in _NAMES if key in table.text)
    name = next(filter(None, names), "") or listed.labels[row]
    try:
        return Weight(
            name or table.account.sheet.place(table.rows[row][0]),
            mass,
            start,
            end,
            centre,
            given("z"),
            across=None if across is None else (across[0], across[1]),
            height=given("height") or 0.0,
            base=given("base"),
        ).carried()
    except InputError as error:
        raise table.error(row, "", error.problem, error.remedy) from None


def _question(table: TableData, listed: WeightList, rows: list[int]) -> None:
    """Warn of what the list holds that could change the answer, and is not used."""
    account, source = table.account, table.account.source
    named_as = words(table.matches["mass"].head.label) if "mass" in table.matches else ()
    for column in table.spare:
        label = column.plain_head().label
        cells = [cell_at(table.rows[row][1], column.index) for row in rows]
        figures = {spellings(str(cell))[0].strip("0") for cell in cells if holds_value(cell)}
        if _TRANSVERSE.meanings(label) and figures - {""}:
            account.doubt(
                f"the transverse centres in {column.shown} are left out, and the ship is taken as "
                "upright. To spread a weight over both sides, give it `across`."
            )
        elif (
            "count" in _LAYOUT.meanings(label)
            and "total" not in named_as
            and any(is_number(c) and c not in ("1", 1) for c in cells)
        ):
            account.doubt(
                f"the column {column.shown} is left out, so each mass is that of its whole row. If "
                f"it is that of one piece, head it 'unit weight'."
            )
    if "height" in table.columns and not {"z", "base"} & table.columns.keys():
        account.doubt(
            f"{table.matches['height'].column.shown} is taken as each weight's vertical extent. If "
            f"it is the height of its centre, {source.advice('columns = { z = ... }')}."
        )
    places = [(listed.labels[row], listed.start[row], listed.end[row]) for row in rows]
    repeated = {place for place, count in Counter(places).items() if count > 1 and place[0]}
    stacked = REPEATED in account.rows or any(np.diff(listed.lines) > 1)
    if stacked and 2 * len(repeated) >= max(3, len(rows) / 2):
        account.doubt(
            f"{len(repeated)} items are listed more than once, and all are counted. If the table "
            f"holds several conditions, {source.advice('skip = [...]')} for the others."
        )
