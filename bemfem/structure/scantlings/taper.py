"""Fitting a section to the hull's lines at other stations.

Heights are squeezed between the keel's profile and the deck. At each height, breadths follow the
hull's, and are taken up amidships more than at the side, so that a double side keeps its depth as
far as it can. Thicknesses and the spacing of stiffeners are kept, as is every girder and deck.
"""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.errors import InputError
from bemfem.base.messages import collect
from bemfem.geometry.hull import Hull
from bemfem.structure.scantlings.cells import deck_level
from bemfem.structure.scantlings.section import ThinSection

_STATIONS = 61
_LEVELS = np.linspace(0.03, 1, 16)  # shares of the way from keel to deck
_NARROWEST, _SHALLOWEST = 0.06, 0.25  # shares of the section as drawn
_LEAST_LINEAR = 0.35
_STEP = 0.12  # the mean change of form, over the half-breadth, that calls for another slice


@dataclass(frozen=True, eq=False)
class Lines:
    """The keel's z at each station `x`, and (stations, levels) of half-breadths up to `deck`."""

    x: Array
    keel: Array
    breadths: Array
    deck: float

    @classmethod
    def of(cls, hull: Hull, deck: float) -> Lines:
        """A hull that stops short of the deck is taken as wall-sided above."""
        low, high = hull.extent[:, 2]
        for share in (0.995, 0.97, 0.9, 0.8, 0.7):  # a sheer or a hole may let the water in
            if (level := low + share * (min(deck, high) - low)) > hull.waterline:
                with suppress(InputError), collect():
                    hull = hull.at(level)
                    break
        x = hull.aft + hull.length * np.linspace(0, 1, _STATIONS).clip(1e-4, 1 - 1e-4)
        rows = []
        for at, section in zip(x, hull.sections(x), strict=True):
            if section.contours:
                start = np.vstack([contour[:-1] for contour in section.contours])
                end = np.vstack([contour[1:] for contour in section.contours])
                water, keel = float(hull.plane.height(at)), -section.draught
                z = np.minimum(keel + _LEVELS * (deck - water - keel), 1e-3 * keel)[:, None]
                with np.errstate(divide="ignore", invalid="ignore"):
                    share = (z - start[:, 1]) / (end[:, 1] - start[:, 1])
                    y = np.abs(start[:, 0] + share * (end[:, 0] - start[:, 0]))
                rows.append([at, water + keel, *np.where((share >= 0) & (share <= 1), y, 0).max(1)])
        table = np.array(rows)
        return cls(table[:, 0], table[:, 1], table[:, 2:], deck)

    def _at(self, x: float) -> tuple[float, Array]:
        breadths = [np.interp(x, self.x, column) for column in self.breadths.T]
        return float(np.interp(x, self.x, self.keel)), np.array(breadths)

    def half_breadth(self, x: float) -> float:
        return float(self._at(x)[1].max())

    def drawn_at(self, section: ThinSection, start: float, end: float) -> float:
        """The fullest of the stations from `start` to `end` whose breadth is the section's."""
        x = np.linspace(start, end, 41)
        breadths = np.array([self._at(at)[1] for at in x])
        miss = np.abs(breadths.max(axis=1) / section.nodes[:, 0].max() - 1)
        return float(x[(breadths.sum(axis=1) * (miss < miss.min() + 0.01)).argmax()])

    def change(self, start: float, end: float) -> tuple[Array, Array]:
        """x from `start` to `end`, and the change of form so far, in slices' worth."""
        x = np.r_[start, self.x[(self.x > start) & (self.x < end)], end]
        keel, breadths = map(np.array, zip(*map(self._at, x), strict=True))
        steps = np.abs(np.diff(breadths, axis=0)).mean(axis=1) / self.breadths.max()
        steps += np.abs(np.diff(keel)) / (self.deck - self.keel.min()) / 2
        # The ends change fastest and matter least.
        weight = (breadths.mean(axis=1) / self.breadths.max()).clip(0.25, 1)
        return x, np.append(0, np.cumsum(steps * (weight[1:] + weight[:-1]) / 2)) / _STEP

    def fitted(self, section: ThinSection, drawn: float, x: float) -> ThinSection:
        (old_keel, old), (keel, new) = self._at(drawn), self._at(x)
        y, z = section.vertices.T
        base, deck = z.min(), deck_level(section.nodes)
        up = (z - base) / (deck - base)
        rise = min(keel - old_keel, (1 - _SHALLOWEST) * (deck - base))
        ratio = np.interp(up, _LEVELS, (new + 1e-3 * old.max()) / (old + 1e-3 * old.max()))
        ratio = ratio.clip(_NARROWEST, 4)
        # y′ = ratio y (a + (1 − a) η³) has a slope of 1 at the shell, η = 1, if a allows.
        linear = ((4 - 1 / ratio) / 3).clip(_LEAST_LINEAR, 1)
        across = (y / np.interp(up, _LEVELS, old + 1e-3 * old.max())).clip(0, 1)
        y = ratio * y * (linear + (1 - linear) * across**3)
        return section.moved(np.c_[y, z + rise * (1 - up).clip(0)])
