"""The shell elements of a Nastran deck, in its basic coordinate system."""

import re
from collections import defaultdict
from pathlib import Path

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.messages import note
from bemfem.formats.hulls.axes import Axes, right_handed
from bemfem.formats.hulls.elements import Elements
from bemfem.formats.hulls.nastran_cards import Card, read_cards
from bemfem.geometry.surfaces.surface import Surface

# Each shell's number of corners, and the field of its offset ZOFFS (0 for none).
_SHELLS = {
    **dict.fromkeys(("CTRIA3", "CTRIAR"), (3, 7)),
    **dict.fromkeys(("CQUAD4", "CQUADR"), (4, 8)),
    **dict.fromkeys(("CQUAD", "CQUAD9", "CSHEAR"), (4, 0)),
    "CTRIA6": (3, 10),
    "CQUAD8": (4, 16),
}
_SYSTEM = re.compile(r"CORD[12][RCS]")


def read_nastran(text: str, path: Path) -> Surface:
    cards = read_cards(text, path)
    elements, offset = Elements(), 0
    for card in cards:
        name = card.words[0]
        if name in _SHELLS:
            corners, offset_field = _SHELLS[name]
            elements.faces.append((card, [card.integer(3 + n) for n in range(corners)]))
            offset += bool(offset_field and card.field(offset_field).strip("+-0.E"))
        elif name.startswith(("GRID ", "CQUAD4 ", "CTRIA3 ")):
            raise card.error(
                f"'{name}' is not the name of a card", "Start the first field in column 9"
            )
        elif re.fullmatch(r"C(?!ORD|END)[A-Z0-9]+", name):  # connections, as elements are called
            elements.others[name] += 1
    elements.nodes = _Grids(cards).placed()
    if offset:
        note(f"Took {offset:,} shells at their grid points, without their offsets ZOFFS.")
    return elements.surface()


class _Grids:
    """Grid points and coordinate systems, each of which may be defined through the other."""

    def __init__(self, cards: list[Card]) -> None:
        self._grids: dict[int, Card] = {}
        self._definitions: dict[int, Card] = {}
        self._axes: dict[int, Axes | None] = {0: Axes()}
        self._usual = 0
        for card in cards:
            name = card.words[0]
            if name == "GRID":
                _define(self._grids, card, "Grid")
            elif name == "GRDSET":
                self._usual = card.integer(2, blank=0)
            elif _SYSTEM.fullmatch(name):
                _define(self._definitions, card, "Coordinate system")
                if name[4] == "1" and card.field(5):  # one card may define two
                    second = Card(card.number, [name, *card.words[5:]], card.file)
                    _define(self._definitions, second, "Coordinate system")

    def placed(self) -> dict[float, list[float]]:
        by_system = defaultdict(list)
        for number, card in self._grids.items():
            by_system[card.integer(2, blank=self._usual)].append(number)
        points: dict[float, list[float]] = {}
        for numbers in by_system.values():
            points.update(zip(numbers, self._points(numbers).tolist(), strict=True))
        return points

    def _points(self, numbers: list[int], depth: int = 0) -> Array:
        """Of grids that share a system."""
        cards = [self._grids[number] for number in numbers]
        axes = self._system(cards[0].integer(2, blank=self._usual), cards[0], depth)
        return axes.place([[card.real(n) for n in (3, 4, 5)] for card in cards])

    def _system(self, number: int, user: Card, depth: int) -> Axes:
        """From three points: the origin, one on the z axis, and one in the xz plane."""
        if axes := self._axes.get(number):
            return axes
        if number not in self._definitions:
            raise user.error(
                f"There is no coordinate system {number}",
                "Define it by CORD1R, CORD2R or their C and S forms, or export in the basic system",
            )
        card = self._definitions[number]
        if number in self._axes or depth > 200:
            raise card.error(
                f"Coordinate system {number} is defined through itself",
                "Refer one of the chain to the basic system",
            )
        self._axes[number] = None
        if card.words[0][4] == "2":
            given = np.reshape([card.real(n) for n in range(3, 12)], (3, 3))
            a, b, c = self._system(card.integer(2, blank=0), card, depth + 1).place(given)
        else:
            grids = [card.integer(n) for n in (2, 3, 4)]
            if missing := [grid for grid in grids if grid not in self._grids]:
                raise card.error(f"There is no grid {missing[0]}", "Add it, or correct the card")
            a, b, c = (self._points([grid], depth + 1)[0] for grid in grids)
        axes = Axes(card.words[0][5], a, right_handed(b - a, c - a, card)[[1, 2, 0]])
        self._axes[number] = axes
        return axes


def _define(known: dict[int, Card], card: Card, what: str) -> None:
    first = known.setdefault(card.integer(1), card)
    fields = range(2, 6 if what == "Grid" else 12)
    if first is not card and (
        first.words[0] != card.words[0] or any(first.real(n) != card.real(n) for n in fields)
    ):
        raise card.error(f"{what} {card.field(1)} is given twice", "Number each one once")
