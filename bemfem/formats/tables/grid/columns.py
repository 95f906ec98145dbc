"""What each column of a grid of offsets holds."""

import re
from dataclasses import dataclass, replace

from bemfem.formats.numerals import Cell, as_text
from bemfem.formats.tables.cells import holds_value
from bemfem.formats.tables.columns import Column
from bemfem.formats.tables.grid.header import BASE, LINE, Corner, GridHeader, Mark
from bemfem.formats.tables.heads import COUNTED, qualifier, readings, words
from bemfem.formats.tables.sheets import cell_at

_BREADTHS = re.compile(r"half.?(breadth|beam|width)|breadth|offset|\b(hb|y)\b", re.IGNORECASE)
_HEIGHTS = re.compile(r"height|\b(ht|z)\b", re.IGNORECASE)
_WATERLINES = re.compile(r"water.?line|\bwl\b", re.IGNORECASE)
_DESIGN = re.compile(r"[dlc]\.?w\.?l\.?|(design|load) (wl|waterline|draught|draft)", re.IGNORECASE)
_AXIS_WORDS = {"half", "breadth", "breadths", "beam", "width", "hb", "y", "height", "ht", "z", "at"}


@dataclass(frozen=True)
class Role:
    """`kind` is one of:

    - "placed": half-breadths at `mark`, "base": at the baseline, "design": at the design waterline;
    - "buttock": heights at the half-breadth `mark`;
    - "breadth" or "height": of the named `line`, such as a chine;
    - "label": frame or station numbers, or whatever the user says to ignore;
    - "unknown".

    `unit` is that of its values, and `mark_unit` that of its mark, where a group's head gives one.
    """

    column: Column
    kind: str
    mark: Mark | None = None
    line: str = ""
    unit: str = ""
    mark_unit: str = ""


def roles_of(grid: GridHeader) -> list[Role]:
    """Of the columns to the right of the positions."""
    columns = grid.columns[grid.position + 1 :]
    grouped = any(_BREADTHS.search(part.text) for column in columns for part in column.parts)
    roles = [_role(grid, column, grouped) for column in columns]
    heights = {role.line for role in roles if role.kind == "height"}
    breadths = {role.line for role in roles if role.kind == "breadth"}
    # One unit over the half-breadths holds for them all, wherever it is centred.
    said = {role.unit for role in roles if role.kind == "placed"} - {""}
    for index, role in enumerate(roles):
        if len(said) == 1 and role.kind in ("placed", "base", "design"):
            roles[index] = replace(role, unit=min(said))
        if role.kind == "breadth" and role.line not in heights:
            roles[index] = replace(role, kind="base" if BASE.fullmatch(role.line) else "unknown")
        elif role.kind == "height" and role.line not in breadths:
            on_centreline = re.match("keel|rabbet|profile", role.line)
            roles[index] = role if on_centreline else replace(role, kind="unknown")
    return roles


def _role(grid: GridHeader, column: Column, grouped: bool) -> Role:
    own: Cell = cell_at(grid.across[1], column.index)
    corner = Corner.of(column.text) if Mark.of(own) is None else None
    if any(map(column.is_called, grid.sheet.file.options.ignore)) or (
        corner and corner.head.unit in COUNTED
    ):
        return Role(column, "label")
    texts = [part.text for part in column.parts]
    groups = [text for text in texts if text != as_text(own) and not holds_value(text)]
    # "Heights" over some columns, with "Half-breadths" over others, is not about their heads.
    upright = any(
        re.search("butt", text, re.IGNORECASE)
        or (grouped and _HEIGHTS.search(text) and not _WATERLINES.search(text))
        for text in groups
    ) and not any(map(_BREADTHS.search, groups))
    role = Role(column, "unknown")
    for text in groups:
        heads = [qualifier(text) or head for head in readings(text)]
        unit = next(
            (h.unit for h in heads if h.unit not in COUNTED and h.unit and qualifier(h.unit)), ""
        )
        of_marks = _WATERLINES.search(text) or (_HEIGHTS.search(text) and not upright)
        if of_marks and not _BREADTHS.search(text) and Mark.of(own):
            role = replace(role, mark_unit=unit or role.mark_unit)
        elif qualifier(text) or _BREADTHS.search(text) or upright or LINE.search(text):
            role = replace(role, unit=unit or role.unit)

    for name, height in grid.sheet.file.options.heights.items():
        if column.is_called(int(name) if name.isdecimal() and not column.text else name):
            return replace(role, kind="placed", mark=Mark("z", f"{height:.12f} m"))
    if mark := Mark.of(own):
        return replace(
            role, kind="buttock" if upright or mark.kind == "buttock" else "placed", mark=mark
        )
    for part in reversed(column.parts):
        head = readings(part.text.replace("_", " "))[0]
        if part.borrowed and not LINE.search(part.text):
            continue
        if LINE.search(head.label):
            tall = upright or any(_HEIGHTS.search(t.replace("_", " ")) for t in texts)
            line = " ".join(word for word in words(head.label) if word not in _AXIS_WORDS)
            unit = role.unit or (head.unit if qualifier(head.unit) else "")
            return replace(role, kind="height" if tall else "breadth", line=line, unit=unit)
        if BASE.fullmatch(head.label):
            return replace(role, kind="base")
        if _DESIGN.fullmatch(head.label):
            return replace(role, kind="design")
    return role
