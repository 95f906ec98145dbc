"""The unit and datum of each column, where its own head leaves them out."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

from bemfem.base import units
from bemfem.base.errors import InputError
from bemfem.formats.numerals import Cell, is_number
from bemfem.formats.tables.account import Account
from bemfem.formats.tables.cells import in_feet_and_inches
from bemfem.formats.tables.columns import EXACT, Match
from bemfem.formats.tables.heads import Head, qualifier, words
from bemfem.formats.tables.layout import ALONG, Layout
from bemfem.formats.tables.rows import TEXT
from bemfem.formats.tables.titles import Titles

HEIGHTS = ("z", "base", "neutral_axis", "shear_centre", "mass_centre", "z1", "z2")


def settled_heads(
    found: Mapping[str, Match],
    cells: Mapping[str, Sequence[Cell]],
    layout: Layout,
    titles: Titles,
    account: Account,
) -> dict[str, Head]:
    """A column's own head comes first, then its twin's, then a title. Otherwise it is in SI."""
    heads = {key: match.head for key, match in found.items()}
    if "start" in heads and "end" in heads:
        for key, twin in ("start", "end"), ("end", "start"):
            heads[key] = heads[key].filled_from(replace(found[twin].head, unit=""))
    loftsman = any(in_feet_and_inches(cell) for column in cells.values() for cell in column)
    for key, match in found.items():
        target, shown = layout.units.get(key, layout.others or ""), match.column.shown
        said = stated(key, layout, titles)
        head = heads[key].filled_from(Head(unit=said.unit) if heads[key].origin else said)
        if key in HEIGHTS and words(head.label) == ("kg",):
            head = head.filled_from(Head(origin="baseline"))
        if match.level != EXACT:
            account.take(f"{shown} as {key}")
        if head.unit != match.head.unit:
            account.take(f"{key} in {head.unit}, from its title")
        bare = not head.unit and any(is_number(cell) for cell in cells[key])
        mentioned = any(_size(h.unit, target) not in (None, 1) for h in titles.statements)
        advice = account.source.advice(f'units = {{ {key} = "..." }}')
        if bare and loftsman and target == "m":
            head = replace(head, unit="ft")
            account.doubt(
                f"{shown} has no unit, and is taken in feet like the feet and inches beside it. "
                f"To settle it, {advice}."
            )
        elif bare and (mentioned or _is_doubtful(match, target, found)):
            account.doubt(
                f"{shown} has no unit, and is taken in {target}. Add one to its head, or {advice}."
            )
        elif key not in account.source.options.units and _has_borrowed_unit(match, target):
            account.doubt(
                f"{shown} is taken in {head.unit}, like the column before it. "
                f"To settle it, {advice}."
            )
        if key in layout.summed:
            _require_one_unit(key, head, target, account)
        heads[key] = head
    return heads


def stated(key: str, layout: Layout, titles: Titles, general: bool = True) -> Head:
    """What the titles say of a column. Unless `general`, only what they say of it by name."""
    target = layout.units.get(key)
    if target is None:  # a column of the user's own, such as a shape
        return Head()

    said = Head()
    for heads in titles.about(lambda subject: key in layout.meanings(subject), general):
        # Units that disagree are joined into one that is not known, and so are refused by name.
        sizes = {_size(head.unit, target): head.unit for head in heads}
        said = said.filled_from(Head(unit=" or ".join(u for size, u in sizes.items() if size)))
        for head in heads:
            said = said.filled_from(replace(head, unit=""))
    applies = key in HEIGHTS if said.origin == "baseline" else key in ALONG
    return said if applies else Head(unit=said.unit)


def _size(unit: str, target: str) -> float | None:
    """None for a unit of another kind. A bare ton has no size, but must not be passed over."""
    if units.names_tons(unit) and target.startswith("kg"):
        return math.inf
    return units.factor(unit, target) if unit and units.converts(unit, target) else None


def _require_one_unit(key: str, head: Head, target: str, account: Account) -> None:
    """Refuse a group heading, such as "Stores (kg)", that has another unit than its column."""
    for row in account.rows.get(TEXT, []):
        for said in Titles.of([row], account.sheet.delimiter).statements:
            if _size(said.unit, target) not in (None, _size(head.unit or target, target)):
                unit = head.unit or target
                raise InputError(
                    f"{account.named([row])} says {said.unit}, but {key} is in {unit}",
                    f"Give the column one unit, or {account.source.advice('skip = [...]')}",
                    account.source,
                )


def _is_doubtful(match: Match, target: str, found: Mapping[str, Match]) -> bool:
    """Designers seldom weigh in kilograms, or give the two ends of an item in different units."""
    if target.startswith("kg"):
        return match.level != EXACT
    others = (m.head.unit for key, m in found.items() if key in ALONG and match.key in ALONG)
    return any(units.converts(unit, "m") and units.factor(unit, "m") != 1 for unit in others)


def _has_borrowed_unit(match: Match, target: str) -> bool:
    """Whether a unit other than SI came from a cell to the left, in a row of units."""
    unit, parts = match.head.unit, match.column.parts
    lent = any(p.borrowed and (said := qualifier(p.text)) and said.unit == unit for p in parts)
    own = unit in match.column.text
    return lent and not own and units.converts(unit, target) and units.factor(unit, target) != 1
