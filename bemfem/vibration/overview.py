"""The ship in each loading condition: its weights, its stability and its natural periods.

GM = KM − KG, with no allowance for slack tanks. A mass whose height is not given is taken at the
height of the girder's own mass, so GM is left out unless most heights are given.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from bemfem.base.figures import figure, in_words
from bemfem.base.result import Column, Conclusion, Result, Table, Tone
from bemfem.geometry.hull import Hull
from bemfem.structure.girder.girder import Girder
from bemfem.structure.seam import Structure
from bemfem.vibration.modes.family import Vibration

_MOTIONS = ("heave", "pitch", "roll")
_PLACED = 0.5  # the least share of the mass that must have a height, for a GM


class Afloat(NamedTuple):
    """`centre_height` is the z of the centre of gravity, if it is stated apart from the masses."""

    hull: Hull
    structure: Structure | None
    modes: Vibration | None = None
    centre_height: float | None = None


class _Stability(NamedTuple):
    """Heights above the keel, and the share of the mass whose height is given."""

    metacentre: float
    centre: float
    placed: float

    @property
    def gm(self) -> float:
        return self.metacentre - self.centre


@dataclass(frozen=True, eq=False)
class Overview(Result):
    """It is for readers alone: its figures follow from the inputs and from other results."""

    covers = "every"
    ships: Mapping[str, Afloat]

    @cached_property
    def stability(self) -> dict[str, _Stability]:
        return {name: _stability(ship) for name, ship in self.ships.items()}

    @cached_property
    def periods(self) -> dict[str, dict[str, float]]:
        """In s. That of roll is worth no more than GM is."""
        found = {}
        for name, ship in self.ships.items():
            hertz = ship.modes.rigid_hz() if ship.modes else {}
            motions = _MOTIONS[: 3 if self.stability[name].gm > 0 else 2]
            found[name] = {
                motion: 1 / hertz[motion] for motion in motions if hertz.get(motion, 0) > 0
            }
        return found

    def summary(self) -> dict[str, Any]:
        return {}

    def conclusions(self) -> list[Conclusion]:
        found = []
        for name, one in self.stability.items():
            if one.gm <= 0:
                sure = one.placed > 0.99
                headline = f"The ship is unstable upright ({name}): GM is {one.gm:.2f} m."
                remedy = "Lower the weights" if sure else "Give every weight its height"
                found.append(Conclusion("bad" if sure else "unsure", headline, [f"{remedy}."]))
        sentences = []
        for name, one in self.stability.items():
            parts = [f"GM {one.gm:.2f} m"] * bool(one.gm > 0)
            parts += [f"{motion} {figure(s)} s" for motion, s in self.periods[name].items()]
            if parts:
                sentences.append(in_words(parts) + f" ({name})" * (len(self.ships) > 1))
        if sentences:
            stable = any(one.gm > 0 for one in self.stability.values())
            topics = ["stability"] * stable + ["natural periods"] * any(self.periods.values())
            headline = f"{in_words(topics).capitalize()}: {'; '.join(sentences)}."
            found.append(Conclusion("plain", headline))
        return found

    def tables(self) -> list[Table]:
        weights = [
            _weight_table(name, ship.structure)
            for name, ship in self.ships.items()
            if isinstance(ship.structure, Girder)
        ]
        return [self._stability_table(), *weights]

    def _stability_table(self) -> Table:
        rows, periods = list(self.stability.values()), list(self.periods.values())
        columns = [
            Column("condition", "", list(self.ships)),
            Column("KM", "m", [row.metacentre for row in rows], ".2f"),
        ]
        caption = "KM: the metacentre's height above the keel. "
        if any(math.isfinite(row.gm) for row in rows):
            columns.append(Column("KG", "m", [row.centre for row in rows], ".2f"))
            columns.append(Column("GM", "m", [row.gm for row in rows], ".2f"))
            caption += "GM makes no allowance for slack tanks. "
        if (placed := min(row.placed for row in rows)) <= _PLACED:
            caption += "GM needs the height z of each weight, or loading.centre_of_gravity. "
        elif placed < 0.99:
            caption += f"Up to {1 - placed:.0%} of the mass has no height, and is taken to lie "
            caption += "with the girder's own. "
        for motion in _MOTIONS:
            if any(motion in found for found in periods):
                seconds = [found.get(motion) for found in periods]
                columns.append(Column(f"{motion} period", "s", seconds, "#.3g"))
        if any(periods):
            caption += (
                "The periods are a guide, as added mass changes with the period: [seakeeping] "
                "allows for that."
            )
        marks: list[Tone] = ["bad" if row.gm <= 0 else "plain" for row in rows]
        title = "Stability and natural periods" if any(periods) else "Stability"
        return Table("stability", title, columns, len(columns) > 2, caption, marks, unfolded=True)


def _stability(ship: Afloat) -> _Stability:
    keel, centre, placed = ship.hull.extent[0, 2], ship.centre_height, 1.0
    if centre is None:
        centre, placed = _centre_height(ship.structure)
    return _Stability(ship.hull.hydrostatics.transverse_metacentre - keel, centre - keel, placed)


def _centre_height(structure: Structure | None) -> tuple[float, float]:
    """z of the centre of gravity, or NaN, and the share of the mass whose height is given."""
    if structure is None or (masses := structure.masses()) is None:
        return math.nan, 0.0
    known = ~np.isnan(masses.points[:, 2])
    placed = masses.mass[known].sum() / masses.mass.sum()
    if isinstance(structure, Girder):  # which puts a mass with no height on its neutral axis
        loose = sum(abs(item.mass) for item in _items(structure) if math.isnan(item.z))
        placed = 1 - loose / structure.total_mass
    if placed <= _PLACED:
        return math.nan, placed
    return float(np.average(masses.points[known, 2], weights=masses.mass[known])), placed


class _Item(NamedTuple):
    name: str
    mass: float
    start: float
    end: float
    x: float
    z: float


def _items(girder: Girder) -> Iterator[_Item]:
    """The girder table's own mass, and then all that it carries, from aft."""
    x = np.linspace(girder.x[:-1], girder.x[1:], 5)[1::2].ravel()
    # Two-point Gauss rule on each row of the table, which is exact for these moments.
    lengths = np.tile(np.diff(girder.x), 2) / 2
    x += np.repeat([-1, 1], len(x) // 2) * lengths * (3**-0.5 - 0.5)
    if (mass := lengths * girder.at("mass", x)).any():
        placed = "mass_centre" in girder.columns
        z = np.average(girder.at("mass_centre", x), weights=mass) if placed else math.nan
        centre = np.average(x, weights=mass)
        yield _Item("the girder's own", mass.sum(), girder.aft, girder.fore, centre, z)

    def height(z: float | None) -> float:
        return math.nan if z is None else z

    spread = [(weight.name, weight) for weight in girder.weights]
    spread += [(f"tier {tier.name.removeprefix('tier ')}", tier.weight) for tier in girder.tiers]
    carried = [
        _Item(name, w.mass, w.start, w.end, w.centre_x, height(w.z)) for name, w in spread if w.mass
    ]
    carried += [
        _Item(p.name or "point mass", p.mass, p.x, p.x, p.x, height(p.z))
        for p in girder.point_masses
    ]
    yield from sorted(carried, key=lambda item: item.x)


def _weight_table(condition: str, girder: Girder) -> Table:
    ends = girder.aft, girder.fore, girder.centre_of_gravity_x
    total = _Item("in all", girder.total_mass, *ends, _centre_height(girder)[0])
    rows: Sequence[_Item] = [*_items(girder), total]
    style = ",.1f" if total.mass >= 1e5 else ".4g"
    columns = [
        Column("item", "", [row.name for row in rows]),
        Column("mass", "t", [row.mass / 1e3 for row in rows], style),
        Column("from x", "m", [row.start for row in rows], ".2f"),
        Column("to x", "m", [row.end for row in rows], ".2f"),
        Column("centre x", "m", [row.x for row in rows], ".2f"),
    ]
    if any(math.isfinite(row.z) for row in rows):
        columns.append(Column("centre z", "m", [row.z for row in rows], ".2f"))
    return Table("weights", "Weights", columns, unfolded=True, condition=condition)
