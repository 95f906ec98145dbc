"""Offsets as a grid: half-breadths at stations by waterlines, and heights of buttocks and lines."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.errors import InputError, located
from bemfem.formats.numerals import Cell, as_text, is_number
from bemfem.formats.tables.account import Account, counted
from bemfem.formats.tables.axes import Axes
from bemfem.formats.tables.cells import DASHES, Scale, holds_value, in_feet_and_inches, notation_of
from bemfem.formats.tables.columns import Column
from bemfem.formats.tables.grid.columns import Role, roles_of
from bemfem.formats.tables.grid.header import BASE, POINTS, GridHeader, Mark
from bemfem.formats.tables.grid.rows import grid_rows
from bemfem.formats.tables.heads import COUNTED, Head, qualifier
from bemfem.formats.tables.measures import stated
from bemfem.formats.tables.sheets import Row
from bemfem.formats.tables.stations import require_proportions, section_points
from bemfem.formats.tables.titles import Titles


class Grid:
    """A unit on the corner cell holds for the whole grid, unless a head or title says otherwise.

    `waterline` is the z that the hull floats at.
    """

    def __init__(self, header: GridHeader, waterline: float | None) -> None:
        self.header, self.waterline = header, waterline
        self.scales: dict[str, Scale] = {}
        self.sheet, self.account = header.sheet, Account(header.sheet)
        self.source, self.other_axis = header.sheet.file, "z" if header.axis == "x" else "x"
        roles = roles_of(header)
        ignored = [r for r in roles if r.kind == "label"]
        self.rows = grid_rows(header, roles, self.account)
        width = max(len(cells) for _, cells in self.rows)
        roles += [Role(Column(n, ()), "unknown") for n in range(len(header.columns), width)]
        self.roles = [r for r in roles if r not in ignored and self._has_values(r.column)]
        self.account.columns += [
            column.shown
            for column in (*header.columns[: header.position], *(r.column for r in roles))
            if column not in [role.column for role in self.roles]
            and (column.text or any(cell != "" for cell in self._cells(column.index)))
        ]
        groups = [row for row in header.rows if self._is_group_row(row)]
        self.titles = Titles.of([*groups, *self.account.left_rows], self.sheet.delimiter)
        self.axes = Axes(self.account, self.titles, in_hull_axes=False)
        cells = [cell for _, row in self.rows for cell in row[header.position :]]
        marks = [role.mark.value for role in self.roles if role.mark]
        self.notation = notation_of(self.sheet, [*cells, *marks])
        self.in_feet = any(map(in_feet_and_inches, [*cells, *marks]))

    def points(self) -> Array:
        """(n, 3), station by station and from the keel up."""
        header = self.header
        with located(self.source, self.sheet.place(header.across[0])):
            columns, across = self._across()
        breadths = np.array([self._values(role, "y") for role in columns]).reshape(
            -1, len(self.rows)
        )
        down = self._down(breadths)
        x, z = (down, across) if header.axis == "x" else (across, down)
        with located(self.source):
            points = section_points(
                x, z, breadths.T if header.axis == "x" else breadths, self._lines()
            )
            require_proportions(points, self.source)
        others = sum(role.kind in ("buttock", "height") for role in self.roles)
        self.account.close(
            f"a grid of {counted(len(x), 'station')} from x = {x.min():.6g} to {x.max():.6g} m, by "
            + counted(len(z), "waterline")
            + (f" from z = {z.min():.6g} to {z.max():.6g} m" if len(z) else "")
            + f" and {counted(others, 'other line')}" * bool(others)
            + f", {counted(len(points), 'offset')} in all"
        )
        return points

    def _is_group_row(self, row: Row) -> bool:
        """A group's head may be centred over its columns, so it is read as a title too."""
        return not self.header.marks(row) and all(row is not own for own, _ in self.header.corners)

    def _cells(self, column: int) -> list[Cell]:
        return self.sheet.column(self.rows, column)

    def _has_values(self, column: Column) -> bool:
        return any(map(holds_value, self._cells(column.index)))

    def _scale(self, axis: str, own: Head, cells: Sequence[Cell]) -> Scale:
        """For lengths along x, y or z, of which their own head says `own`."""
        corner = self.header.head(self.header.axis)
        said = stated(axis, POINTS, self.titles, general=corner.unit in ("", *COUNTED))
        head = own.filled_from(said)
        if given := self.source.options.units.get(axis):
            head = (qualifier(given) or Head(unit=given)).filled_from(head)
        elif head.unit != own.unit:
            self.account.take(f"{axis} in {head.unit}, from its title")
        if corner.unit not in COUNTED:
            head = head.filled_from(Head(unit=corner.unit))
        if not head.unit and self.in_feet:
            head = replace(head, unit="ft")
            self.account.doubt(
                "the grid is in feet and inches, so its plain numbers are taken as feet too. "
                "To settle it, put a unit in the corner, as 'x [ft]'."
            )
        self.scales[axis] = self.axes.scale(head, "m", self.notation, cells, axis == "x")
        return self.scales[axis]

    def _read(self, scale: Scale, cell: Cell, line: int, column: int) -> float:
        with located(self.source, self.sheet.place(line, str(column + 1))):
            return scale.read(cell)

    def _values(self, role: Role, axis: str) -> Array:
        """NaN where a cell is blank."""
        index = role.column.index
        with located(self.source, f"column {role.column.shown}"):
            scale = self._scale(axis, Head(unit=role.unit), ())
        cells = zip(self.rows, self._cells(index), strict=True)
        return np.array(
            [
                np.nan if c in ("", *DASHES) else self._read(scale, c, row[0], index)
                for row, c in cells
            ]
        )

    def _down(self, breadths: Array) -> Array:
        """The position of each row."""
        header = self.header
        cells, head = self._cells(header.position), header.head(header.axis)
        marks = [
            Mark.of(cell) or Mark("z", 0.0 if BASE.fullmatch(str(cell)) else cell) for cell in cells
        ]
        if header.corner.sure == 4:
            head = header.corner.head
        values = [mark.value for mark in marks]
        with located(self.source, self.sheet.place(header.across[0])):
            if head.unit == "stations" and self._are_lengths(values, breadths):
                head = replace(head, unit="")
            scale = self._scale(header.axis, head, values)
            spacing = self._waterline_spacing(marks, header.corner.sure < 0)
        if spacing and header.axis == "z":
            scale = replace(scale, factor=spacing)
        named = header.corner.sure > 2 or any(mark.kind for mark in marks)
        if not (named or scale.head.unit in COUNTED or header.axis in self.source.options.units):
            self.account.doubt(
                f"the grid's first column, '{head.label}', is taken as lengths, not as station or "
                "waterline numbers. If that is right, head it 'x' or 'z'."
            )
        rows = zip(self.rows, values, strict=True)
        return np.array([self._read(scale, value, row[0], header.position) for row, value in rows])

    def _are_lengths(self, stations: Sequence[Cell], breadths: Array) -> bool:
        """Whether numbers under "Station" can be lengths, where no spacing is given."""
        if self.source.options.station_spacing or self.titles.mention(r"(station|stn?\.?) ?spac"):
            return False
        if not all(map(is_number, stations)) or np.isnan(breadths).all():
            return False
        scale = self._scale("x", Head(), stations)
        numbers = np.sort([self.notation.read(cell) for cell in stations])
        stubby = np.ptp(numbers) * scale.factor < 5 * np.nanmax(breadths)
        return not (stubby and len(numbers) > 1 and np.median(np.diff(numbers)) <= 1)

    def _waterline_spacing(self, marks: Sequence[Mark], numbered: bool) -> float | None:
        """What to multiply by, where the marks number the waterlines and do not give heights."""
        marks = [mark for mark in marks if mark.kind != "z"]
        bare = len(marks) > 1 and all(is_number(mark.value) for mark in marks)
        if not bare or not (numbered or all(mark.kind == "waterline" for mark in marks)):
            return None
        steps = np.abs(np.diff([self.notation.read(mark.value) for mark in marks]))
        if not (numbered or (steps == 1).all()) or "z" in self.source.options.units:
            return None
        if spacing := self.titles.length(r"(?:waterline|wl) ?(?:spac\w*|interval)"):
            self.account.take(f"the waterline spacing as {spacing:.6g} m, from its title")
            return spacing
        raise InputError(
            "The heads are ambiguous: they may number the waterlines, or give their heights",
            "Head each with its height, as in 1.5 or 'WL 1.5 m'",
        )

    def _across(self) -> tuple[list[Role], Array]:
        """The columns of half-breadths, and the position of each."""
        header = self.header
        placed = [(role, role.mark) for role in self.roles if role.kind == "placed" and role.mark]
        marks = [mark for _, mark in placed]
        numbered = header.axis == "x" and bool(
            re.search(r"w.*\b(no|number)\b", header.label(header.across), re.I)
        )
        spacing = self._waterline_spacing(marks, numbered)
        known = {}
        for role, mark in placed:
            head = Head(unit=role.mark_unit).filled_from(header.head(self.other_axis))
            scale = self._scale(self.other_axis, head, [mark.value for mark in marks])
            scale = replace(scale, factor=spacing) if spacing else scale
            known[role] = self._read(scale, mark.value, header.across[0], role.column.index)
        unplaced = [r for r in self.roles if r.kind in ("base", "design", "unknown")]
        lost = [role for role in unplaced if not self._settle(role, known)]
        if lost:
            heads = ", ".join(f'"{r.column.text or r.column.index + 1}" = ...' for r in lost)
            advice = self.source.advice(f"heights = {{ {heads} }}")
            raise InputError(
                f"The {'height' if header.axis == 'x' else 'x'} of the column "
                f"{' and of the column '.join(role.column.shown for role in lost)} is not known",
                f"Head each with its position, or {advice}. `ignore` leaves a column out",
            )
        return list(known), np.array(list(known.values()))

    def _settle(self, role: Role, known: dict[Role, float]) -> bool:
        """Place a column that has no position, or leave it out where the hull loses no depth."""
        index, shown = role.column.index, role.column.shown
        before = [z for other, z in known.items() if other.column.index < index]
        after = [z for other, z in known.items() if other.column.index > index]
        if any(part.text.startswith("=") for part in role.column.parts):
            self.notation.read(role.column.text)
        if self.header.axis == "z" or not known:
            height, needed = None, bool(after or not known)
        else:
            heights = before + after
            low, high = (before, after) if heights[0] <= heights[-1] else (after, before)
            height = self._named_height(role, known)
            floor, ceiling = max(low, default=-np.inf), min(high, default=np.inf)
            if height is not None and not floor < height < ceiling:
                height = None
            needed = bool(high) and (bool(low) or ceiling != 0)
            if role.kind == "design":  # wanted if the water reaches it, and it is not there twice
                reached = needed or (self.waterline or 0) > floor
                needed = reached and self.waterline not in heights
        if height is not None:
            known[role] = height
            self.account.take(f"{shown} at z = {height:.6g} m")
            if role.kind == "design" and height == self.waterline and not self._stated_design():
                advice = self.source.advice(f'heights = {{ "{role.column.text}" = ... }}')
                self.account.doubt(
                    f"the column {shown} is taken to be at the hull's waterline, z = {height:g} m. "
                    f"To settle it, {advice}."
                )
        elif not needed:
            self.account.columns.append(shown)
            self.account.doubt(
                f"the column {shown} is left out, since its position is not known. If it holds "
                "half-breadths, head it with that."
            )
        return height is not None or not needed

    def _stated_design(self) -> float | None:
        return self.titles.length(r"[dlc]wl|design (?:draught|draft|waterline)")

    def _named_height(self, role: Role, known: dict[Role, float]) -> float | None:
        if role.kind == "design":
            return self._stated_design() or self.waterline
        if role.kind != "base":
            return None
        # "Keel" may head the keel's heights, which are greatest where the sections are narrowest.
        keel, above = self._values(role, "y"), self._values(min(known, key=known.__getitem__), "y")
        wider = (keel > 1.2 * np.nan_to_num(above)).any()
        if wider and "keel" in as_text(role.column.text).lower():
            return None
        return self.source.options.baseline or 0.0

    def _lines(self) -> list[tuple[Array, Array]]:
        """The y and z at each station of the buttocks, and of lines such as a chine."""
        lines = []
        for role in self.roles if self.header.axis == "x" else ():
            if role.kind == "buttock" and role.mark:
                scale = self._scale("y", Head(), ())
                y = self._read(scale, role.mark.value, self.header.across[0], role.column.index)
                lines.append((np.full(len(self.rows), y), self._values(role, "z")))
            elif role.kind == "height":
                twin = next(
                    (r for r in self.roles if (r.kind, r.line) == ("breadth", role.line)), None
                )
                breadths = self._values(twin, "y") if twin else np.zeros(len(self.rows))
                lines.append((breadths, self._values(role, "z")))
        return lines
