"""Finding the header of a grid of offsets, and which of its rows gives the positions."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from bemfem.base.errors import InputError
from bemfem.formats.numerals import Cell, Notation, as_text, is_number
from bemfem.formats.tables.cells import counted_in, holds_value
from bemfem.formats.tables.columns import Column, Part
from bemfem.formats.tables.header import stacked
from bemfem.formats.tables.heads import COUNTED, Head, qualifier, readings, without_datum, words
from bemfem.formats.tables.layout import Layout
from bemfem.formats.tables.sheets import Row, Sheet, cell_at
from bemfem.formats.tables.titles import is_statement

POINTS = Layout({"x": "m", "y": "m", "z": "m"}, blanks=("x", "y", "z"))
BASE = re.compile(
    r"b\W?l\.?|base( ?-?line)?|keel|(flat( of)? )?bottom|f\W?o\W?b\.?|half.siding", re.I
)
LINE = re.compile(r"\b(keel|rabbet|profile|chine|knuckle|deck|sheer|bulwark|rail)", re.IGNORECASE)

_KINDS = {
    "waterline": r"[dlc]?\.?w\.?l\.?|waterlines?",
    "buttock": r"b|butt\.?|buttocks?|btk",
    "x": "x",
    "z": "z",
}
_MARKS = [
    (kind, re.compile(form, re.IGNORECASE))
    for kind, word in _KINDS.items()
    for form in (rf"(?:{word})(?![a-z])[\s=_:@]*(.+)", rf"(.+?)[\s_]*(?<![a-z])(?:{word})")
]
_NUMBERING = re.compile(r"\b(no|nr|number)\b|#", re.IGNORECASE)
_LABEL_COLUMNS, _MOST_ROWS = 6, 4


@dataclass(frozen=True)
class Mark:
    """A position as it heads a row or a column: "WL 1.5 m" has the kind "waterline"."""

    kind: str
    value: Cell

    @classmethod
    def of(cls, cell: Cell) -> "Mark | None":
        if is_number(cell) or counted_in(cell):
            return cls("x" * bool(counted_in(cell)), cell)
        text = " ".join(re.sub(r"[][()]", " ", without_datum(str(cell))[0]).split())
        for kind, form in _MARKS:
            if (found := form.fullmatch(text)) and holds_value(found[1]):
                return cls(kind, found[1])
        return cls("", text) if holds_value(text) else None


@dataclass(frozen=True)
class Corner:
    """The head of the column of positions. `sure` is 3 for x or z, and 0 for a blank."""

    axis: str
    sure: float
    head: Head

    @classmethod
    def of(cls, cell: Cell) -> "Corner | None":
        if not isinstance(cell, str) or holds_value(cell) or is_statement(cell):
            return None
        for text in cell, re.split(r"[\\/↓]", cell)[0]:
            for head in readings(text):
                label = " ".join(words(head.label))
                keys = POINTS.meanings(head.label) or ["x"] * bool(head.origin and not label)
                if re.match(r"(wl|w l|waterlines?)\b(?! heights?)", label):
                    return cls("z", -1 if _NUMBERING.search(cell) else 2, head)
                if "x" in keys and (head.unit in COUNTED or label in ("frame", "station")):
                    return cls("x", 1 if head.unit in COUNTED else 2.5, head)
                if keys and keys[0] != "y":
                    return cls(keys[0], 3 if label in ("x", "z") else 2.5, head)
        head = readings(cell)[-1]
        if found := re.match(r"[xz](?=\W)|(?=waterline height)", head.label, re.IGNORECASE):
            return cls(found[0].lower() or "z", 2.5, head)
        if re.match(r"st|frame|sect|ord", head.label, re.IGNORECASE):
            return cls("x", 1, Head(head.label, head.unit or "stations"))
        if not head.label or re.match(r"half.?br|offsets?\b", head.label, re.IGNORECASE):
            return cls("", 0, head)
        return None


@dataclass(frozen=True, eq=False)
class GridHeader:
    """The sheet's rows from `top` up to `stop`. `position` is the column that places each row."""

    sheet: Sheet
    top: int
    stop: int
    position: int
    corner: Corner

    @property
    def rows(self) -> list[Row]:
        return self.sheet.head[self.top : self.stop]

    @cached_property
    def columns(self) -> list[Column]:
        """The labels at the left of the header do not reach over the columns of values."""
        labels = {as_text(cell) for _, cells in self.rows for cell in cells[: self.position + 1]}
        return [
            Column(c.index, tuple(p for p in c.parts if not _is_stray(p, labels)))
            for c in stacked(self.sheet, self.rows)
        ]

    def marks(self, row: Row) -> list[Mark]:
        return [mark for cell in row[1][self.position + 1 :] if (mark := Mark.of(cell))]

    def label(self, row: Row) -> str:
        return " ".join(as_text(cell) for cell in row[1][: self.position + 1]).strip()

    def is_numbering(self, row: Row) -> bool:
        """Whether a row's marks rise by one, as the numbers of waterlines or stations do."""
        values = [re.sub(r"^\D+", "", as_text(mark.value)) for mark in self.marks(row)]
        whole = [int(value) for value in values if value.isdecimal()]
        return len(whole) == len(values) and all(abs(b - a) == 1 for a, b in pairwise(whole))

    @cached_property
    def across(self) -> Row:
        """The row with the position of each column, rather than its number or name."""

        def merit(row: Row) -> tuple[bool, ...]:
            marks, corner = self.marks(row), Corner.of(cell_at(row[1], self.position))
            return (
                len(marks) > 1,
                not _NUMBERING.search(self.label(row)),
                not any(counted_in(mark.value) for mark in marks),
                not self.is_numbering(row),
                not any(mark.kind == "waterline" for mark in marks),
                bool(corner and corner.sure > 2),
            )

        return max(reversed(self.rows), key=merit)

    @cached_property
    def corners(self) -> list[tuple[Row, Corner]]:
        found = ((row, Corner.of(cell_at(row[1], self.position))) for row in self.rows)
        return [(row, corner) for row, corner in found if corner and corner.axis]

    @cached_property
    def axis(self) -> str:
        """What each row stands at: "x" for stations, or "z" for waterlines."""
        above = {mark.kind for row in self.rows for mark in self.marks(row)}
        below = self.sheet.head[self.stop : self.stop + 5]
        beside = {m.kind for _, cells in below if (m := Mark.of(cell_at(cells, self.position)))}
        if above & {"waterline", "z"} or "x" in beside:
            return "x"
        if "x" in above or beside & {"waterline", "z"}:
            return "z"
        # "Station" over "x" may head the first column, or label two rows. A hull is long in x.
        if len([c for row, c in self.corners if c.axis == "x" and self.marks(row)]) > 1:
            down = [cell_at(cells, self.position) for _, cells in self.sheet.head[self.stop :]]
            return "z" if _span([m.value for m in self.marks(self.across)]) > _span(down) else "x"
        # An x or z that does not label the positions across must label those beneath it.
        apart = [c for row, c in self.corners if row is not self.across and c.sure > 2]
        rest = [c for row, c in self.corners if row is self.across or not self.marks(row)]
        return next((c.axis for c in (*apart, *reversed(rest))), "x")

    def head(self, axis: str) -> Head:
        """What the header's labels say of the positions along one axis."""
        named = sorted((c for _, c in self.corners if c.axis == axis), key=lambda c: -c.sure)
        if axis != self.axis:
            label = Corner.of(self.label(self.across))
            named = [c for row, c in self.corners if row is self.across and c.axis == axis]
            named += [label] if label and label.axis == axis else []
            return named[0].head if named else Head()
        head = named[0].head if named else self.corner.head if not self.corner.axis else Head()
        for part in self.columns[self.position].parts:
            if (said := qualifier(part.text)) and said.unit not in COUNTED:
                counted = said.unit and head.unit in COUNTED
                head = (Head(head.label) if counted else head).filled_from(said)
        return head

    @cached_property
    def size(self) -> float:
        """How many of its columns have a place, less a share for those that have none."""
        columns = self.columns[self.position + 1 :]
        placed = sum(
            any(Mark.of(p.text) or BASE.fullmatch(p.text) or LINE.search(p.text) for p in c.parts)
            or any(map(c.is_called, self.sheet.file.options.heights))
            for c in columns
        )
        return placed - 0.01 * (len(columns) - placed)


def find_grids(sheets: Sequence[Sheet]) -> list[GridHeader]:
    """The best header of each sheet that has one, and the best of those first."""

    def merit(grid: GridHeader) -> tuple[float, ...]:
        below = grid.sheet.head[grid.stop : grid.stop + 5]
        wide = len(grid.columns) >= min(len(cells) for _, cells in below)
        return wide, grid.corner.sure, -grid.stop, grid.position, grid.size, grid.top

    found = [max(grids, key=merit) for sheet in sheets if (grids := list(_possible(sheet)))]
    return sorted(found, key=lambda grid: (grid.corner.sure > 0, grid.size), reverse=True)


def _possible(sheet: Sheet) -> Iterator[GridHeader]:
    rows, named = sheet.head, sheet.file.options.columns.get("x")
    for index, (_, cells) in enumerate(rows):
        after_values = index and sum(map(holds_value, rows[index - 1][1])) > 2
        if sheet.is_spaced and any(as_text(cell).endswith((",", ";")) for cell in cells):
            continue
        for position, cell in enumerate(cells[:_LABEL_COLUMNS]):
            if is_number(cell):
                break
            corner = Corner.of(cell)
            if named and (column := Column(position, (Part(as_text(cell)),))).is_called(named):
                corner = Corner("x", 4, column.plain_head())
            if not corner or (after_values and not corner.sure):
                continue
            if (grid := _around(sheet, index, position, corner)) and grid.size > 1.5:
                yield grid


def _around(sheet: Sheet, index: int, position: int, corner: Corner) -> GridHeader | None:
    """The header that a corner is part of: down to the first row that has a position."""
    rows = sheet.head

    def is_entry(cells: list[Cell]) -> bool:
        cell = cell_at(cells, position)
        named = re.fullmatch(r"[AF]\.?P\.?", str(cell)) or BASE.fullmatch(str(cell))
        return bool(named or Mark.of(cell)) and sum(map(holds_value, cells)) > 1 - bool(named)

    below = range(index + 1, min(index + _MOST_ROWS + 1, len(rows)))
    first = next((n for n in below if is_entry(rows[n][1])), None)
    if first is None:
        return None
    stop = first
    while stop > index + 1 and not any(c != "" for c in rows[stop - 1][1][position + 1 :]):
        if Corner.of(cell_at(rows[stop - 1][1], position)):
            break
        stop -= 1  # a heading among the entries
    top, width = index, max(len(cells) for _, cells in rows[index:stop]) - position - 1
    while top and stop - top < _MOST_ROWS:
        cells = rows[top - 1][1]
        values = [cell for cell in cells[position + 1 :] if cell != ""]
        marks = sum(Mark.of(cell) is not None for cell in values)
        prose = sheet.is_spaced and len(cells) != width + position + 1
        prose |= is_statement(as_text(cells[0]))
        if not values or prose or is_entry(cells) or 0 < marks < 0.6 * width:
            break
        top -= 1
    return GridHeader(sheet, top, stop, position, corner)


def _span(cells: Sequence[Cell]) -> float:
    notation = Notation.of(cells)
    values = []
    for cell in cells:
        with suppress(InputError):
            values.append(notation.read(cell))
    return max(values, default=0.0) - min(values, default=0.0)


def _is_stray(part: Part, labels: set[str]) -> bool:
    return part.borrowed and (part.text in labels or Mark.of(part.text) is not None)
