"""The ship above the water, for the viewer: its own surface, its deckhouse, and their motion."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.fields import LATTICE, Upperworks
from bemfem.geometry.forms.lines import Lines
from bemfem.geometry.hull import Hull
from bemfem.geometry.surfaces.clipping import drop_unused
from bemfem.geometry.surfaces.grids import cells, join
from bemfem.structure.girder.girder import Girder
from bemfem.structure.girder.tiers import Tier
from bemfem.vibration.modes.wet import WetModes

_STATIONS, _GIRTH = 61, 40  # of a hull known by formula
_USUAL_HOUSE = 0.6  # of the beam, where a tier's breadth is not given


@dataclass(frozen=True, eq=False)
class AboveWater:
    """It works in the hull's axes, and answers in water axes."""

    hull: Hull
    girder: Girder

    def motion(self, modes: WetModes, columns: Sequence[int]) -> list[Upperworks]:
        """In each of these modes, at unit modal mass."""
        moved = modes.dry.combined(modes.coordinates[:, columns]).displacement(self._points)
        return [
            Upperworks(*self._still, one) for one in np.moveaxis(moved.astype(np.float32), 2, 0)
        ]

    @cached_property
    def _still(self) -> tuple[Array, Array, Array, Array, Array]:
        hull, (vertices, faces) = self.hull, self._surface
        lattice = self._lattice.reshape(*LATTICE, 3)
        deck = self._deck - hull.plane.height(lattice[[0, -1], 0, 0, 0])
        points = hull.to_water(self._points).astype(np.float32)
        house = self._house[1] + len(self._lattice)
        return (
            hull.to_water(vertices).astype(np.float32),
            faces.astype(np.int32),
            deck,
            points,
            house,
        )

    @cached_property
    def _points(self) -> Array:
        return np.vstack([self._lattice, self._house[0]])

    @cached_property
    def _deck(self) -> float:
        """Its z, as far as the structure says, or NaN."""
        girder = self.girder
        return float(np.fmin.reduce([girder.deck_height, *(tier.base for tier in girder.tiers)]))

    @cached_property
    def _lattice(self) -> Array:
        """Down each side, at the water and half-way to the deck, where no tier reaches."""
        hull, (low, high) = self.hull, self.hull.extent
        x = np.linspace(low[0], high[0], LATTICE[0])
        freeboard = np.fmin(self._deck, high[2]) - hull.plane.height(x).max()
        levels = [0.0, max(freeboard / 2, 1e-3 * hull.draught)]
        grid = np.meshgrid(x, [low[1], high[1]], levels, indexing="ij")
        return hull.to_hull(np.stack(grid, axis=-1).reshape(-1, 3))

    @cached_property
    def _surface(self) -> tuple[Array, Array]:
        """The faces that reach above the water."""
        form, plane = self.hull.form, self.hull.plane
        vertices, faces = (
            self._sides(form) if isinstance(form, Lines) else (form.vertices, form.faces)
        )
        dry = vertices[:, 2] > plane.height(vertices[:, 0]) + 1e-3 * self.hull.draught
        return drop_unused(vertices, faces[dry[faces].any(axis=1)])

    def _sides(self, lines: Lines) -> tuple[Array, Array]:
        """Both sides and both ends, with the top at the structure's deck if it has one."""
        x = lines.length * (1 - np.cos(np.linspace(0, np.pi, _STATIONS))) / 2
        sections = lines.half_sections(x)
        sections = sections[:, np.unique(np.linspace(0, sections.shape[1] - 1, _GIRTH).astype(int))]
        port = np.dstack([np.broadcast_to(x[:, None], sections.shape[:2]), sections])
        if not lines.closed and np.isfinite(self._deck):
            port[..., 2] = port[..., 2].clip(None, self._deck)
        starboard = port * [1, -1, 1]
        ends = [np.stack([port[end], starboard[end]]) for end in (0, -1)]
        return _joined([port, starboard[::-1], ends[0][::-1], ends[1]])

    @cached_property
    def _house(self) -> tuple[Array, Array]:
        return _joined([wall for tier in self.girder.tiers for wall in self._walls(tier)])

    def _walls(self, tier: Tier) -> list[Array]:
        """Grids of its sides, ends and deck. It is drawn no broader than the hull under it."""
        count = 3 + int(LATTICE[0] / 2 * (tier.end - tier.start) / self.girder.length)
        x = np.linspace(tier.start, tier.end, count)
        half = np.full(count, (tier.breadth or _USUAL_HOUSE * self.hull.beam) / 2)
        vertices, faces = self._surface
        if len(faces):
            along, out = vertices[faces, 0], np.abs(vertices[faces, 1]).max(axis=1)
            over = (along.min(axis=1) <= x[:, None]) & (x[:, None] <= along.max(axis=1))
            half = np.where(over.any(axis=1), np.minimum(half, (over * out).max(axis=1)), half)
        box = np.empty((count, 3, 3, 3))
        box[..., 0] = x[:, None, None]
        box[..., 1] = np.outer(half, [-1, 0, 1])[..., None]
        box[..., 2] = tier.base + tier.height * np.array([1e-6, 0.5, 1 - 1e-6])
        return [box[:, 0], box[::-1, -1], box[0, ::-1], box[-1], box[:, :, -1]]


def _joined(grids: Sequence[Array]) -> tuple[Array, Array]:
    if not grids:
        return np.empty((0, 3)), np.empty((0, 4), int)
    return join([cells(grid) for grid in grids])[:2]
