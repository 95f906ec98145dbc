"""Nastran's grid points and coordinate systems."""

import re
from collections import defaultdict
from dataclasses import replace

import numpy as np

from bemfem.base.arrays import Array
from bemfem.formats.hulls.axes import Axes, right_handed
from bemfem.formats.hulls.nastran_cards import Card

_SYSTEM = re.compile(r"CORD[12][RCS]")


class Grids:
    """Grid points and coordinate systems, each of which may be defined through the other."""

    def __init__(self, cards: list[Card]) -> None:
        self._grids: dict[int, Card] = {}
        self._definitions: dict[int, Card] = {}
        self._axes: dict[int, Axes | None] = {0: Axes()}
        self._usual = self._usual_output = 0
        for card in cards:
            name = card.words[0]
            if name == "GRID":
                _define(self._grids, card, "Grid")
            elif name == "GRDSET":
                self._usual, self._usual_output = (card.integer(n, blank=0) for n in (2, 6))
            elif _SYSTEM.fullmatch(name):
                _define(self._definitions, card, "Coordinate system")
                if name[4] == "1" and card.field(5):  # one card may define two
                    second = replace(card, words=[name, *card.words[5:]])
                    _define(self._definitions, second, "Coordinate system")

    def placed(self) -> dict[float, list[float]]:
        by_system = defaultdict(list)
        for number, card in self._grids.items():
            by_system[card.integer(2, blank=self._usual)].append(number)
        points: dict[float, list[float]] = {}
        for numbers in by_system.values():
            points.update(zip(numbers, self._points(numbers).tolist(), strict=True))
        return points

    def outputs(self) -> dict[float, Axes]:
        """The system that each grid's displacements are in."""
        return {
            number: self.system(card.integer(6, blank=self._usual_output), card)
            for number, card in self._grids.items()
        }

    def _points(self, numbers: list[int], depth: int = 0) -> Array:
        """Of grids that share a system."""
        cards = [self._grids[number] for number in numbers]
        axes = self.system(cards[0].integer(2, blank=self._usual), cards[0], depth)
        return axes.place([[card.real(n) for n in (3, 4, 5)] for card in cards])

    def system(self, number: int, user: Card, depth: int = 0) -> Axes:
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
            a, b, c = self.system(card.integer(2, blank=0), card, depth + 1).place(given)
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
