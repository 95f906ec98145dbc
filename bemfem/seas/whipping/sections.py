"""The hull's sections from keel to deck, tabulated against how deep each is in the water."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from bemfem.base import work
from bemfem.base.arrays import Array
from bemfem.base.water import Water
from bemfem.geometry.forms.lines import Lines
from bemfem.geometry.hull import Hull
from bemfem.geometry.panels.mesh import Mesh
from bemfem.geometry.sections.contours import below_water, chain, mirrored
from bemfem.geometry.sections.section import Section
from bemfem.geometry.sections.slicing import slice_mesh
from bemfem.strip.lengths import edges_through
from bemfem.strip.sections import coefficients, solve_sections

BREADTH, AREA, SWEPT, SWEPT_TWICE, MASS, MASS_SLOPE, PILE_UP = range(7)

_LENGTHS, _LEVELS, _PANELS = 64, 300, 24
_ALIKE = 0.04  # of the area: sections that differ by less share their coefficients
_END_REACH = 0.8  # fitted to the 3D solver on boxes of 2 to 8 beams, and 0.02 to 0.3 beams deep
_SOLVED_AT = np.array([0.02, 0.1, 0.22, 0.36, 0.5, 0.65, 0.8, 0.97])  # of a section's height


@dataclass(frozen=True, eq=False)
class Immersion:
    """`tables` is (stations, levels, 7), at heights r above the still water.

    They hold the breadth b; ∫ b dz from the waterline; ∫ b e^kz dz and ∫ b e^2kz dz from the keel;
    the added mass in heave at infinite frequency, less that at the waterline; its slope along the
    hull; and the height to which water piles up the sides in a fast entry.
    """

    x: Array
    widths: Array
    levels: Array
    tables: Array
    keels: Array
    decks: Array

    @classmethod
    def of(
        cls, hull: Hull, water: Water, cuts: Array, k: float, *, walled: bool, fine: bool = False
    ) -> Immersion:
        """If `walled`, the hull rises straight up from its waterline, and has no deck. `fine`
        doubles the stations, whose slams in turn would make a stiff hull ring by a few per cent."""
        aft, fore = (hull.aft, hull.fore) if walled else hull.extent[:, 0]
        edges = edges_through(aft, fore, _LENGTHS * (1 + fine), cuts)
        x = (edges[:-1] + edges[1:]) / 2
        outlines = _outlines(hull, x)
        keels, decks = np.transpose(
            [(o[..., 1].min(), o[..., 1].max()) if len(o) else (np.inf, -np.inf) for o in outlines]
        )
        top = hull.draught if walled else decks.max()
        step = (top - keels.min()) / _LEVELS
        levels = step * np.arange(math.floor(keels.min() / step) - 1, math.ceil(top / step) + 2)
        # A hair below each level, so that a hull that ends on one has its breadth there.
        probes = (levels.clip(None, 0) if walled else levels) - 1e-3 * step
        breadths = np.array([_breadths(outline, probes) for outline in outlines])
        leaders, groups = np.unique(_alike(breadths), return_inverse=True)
        distinct = [outlines[station] for station in leaders]
        solved = work.each(_coefficients, water.density, distinct, "Sections")

        tables = np.zeros((len(x), len(levels), 7))
        still = int(np.abs(levels).argmin())
        for table, breadth, group in zip(tables, breadths, groups, strict=True):
            heights, ratios = solved[group]
            half = np.maximum.accumulate(breadth) / 2
            mass = water.density * np.pi / 2 * half**2 * np.interp(probes, heights, ratios)
            area, once, twice = (
                _integral(breadth * np.exp(n * k * levels), step) for n in range(3)
            )
            table[:, :MASS_SLOPE] = np.c_[breadth, area - area[still], once, twice, mass]
            table[:, PILE_UP] = _pile_up(levels, half)
        whole = tables[..., MASS].copy()
        share = end_relief(edges, whole / water.density)
        tables[..., MASS] = share * whole - (share * whole)[:, [still]]
        # Water meets the bow with no momentum, and leaves the stern with all that it has.
        mass = whole - whole[:, [still]]
        at_edges = np.vstack([mass[:1], (mass[1:] + mass[:-1]) / 2, 0 * mass[:1]])
        tables[..., MASS_SLOPE] = share * np.diff(at_edges, axis=0) / np.diff(edges)[:, None]
        return cls(x, np.diff(edges), levels, tables, keels, np.inf + 0 * x if walled else decks)


def end_relief(edges: Array, volumes: Array) -> Array:
    """(stations, levels): the share of each section's added mass, here over ρ, that is left in 3D.

    Water escapes round the ends of the wetted hull, as under a flat counter. A distance d from one,
    the share is √(1 − exp(−d/0.8c)), with c the half-breadth of a plate of the same added mass. It
    rises as √d, as at the edge of any plate, and each end loses the mass of a length c/2.
    """
    x, wet = (edges[:-1, None] + edges[1:, None]) / 2, volumes > 0
    aft, fore = edges[wet.argmax(axis=0)], edges[len(wet) - wet[::-1].argmax(axis=0)]
    reach = _END_REACH * np.sqrt(2 * volumes / np.pi) + 1e-12
    behind, ahead = (np.expm1(-d.clip(0) / reach) for d in (x - aft, fore - x))
    return np.sqrt(behind * ahead)


def freeboard(hull: Hull) -> float:
    """Of the hull's highest point."""
    return float(hull.extent[1, 2] - hull.waterline)


def _outlines(hull: Hull, x: Array) -> list[Array]:
    """(segments, 2, 2) of y and z in water axes, anticlockwise and closed by the deck."""
    heights = hull.plane.height(x)
    if isinstance(hull.form, Lines):
        halves = [np.vstack([half, half[-1] * [0, 1]]) for half in hull.form.half_sections(x)]
        found = [mirrored(np.stack([half[:-1], half[1:]], axis=1)) for half in halves]
        return [outline - [0, height] for outline, height in zip(found, heights, strict=True)]
    # Far under the water, an open section is closed across its top.
    sunk = hull.extent[1, 2] + 2 * np.ptp(hull.extent[:, 1])
    sections = slice_mesh(Mesh(hull.form.vertices - [0, 0, sunk], hull.form.faces), x)
    return [
        np.concatenate([np.empty((0, 2, 2)), *(np.stack([c[:-1], c[1:]], 1) for c in s.contours)])
        + np.array([0, sunk - height])
        for s, height in zip(sections, heights, strict=True)
    ]


def _breadths(outline: Array, levels: Array) -> Array:
    (y0, z0), (y1, z1) = outline[outline[:, 0, 1] != outline[:, 1, 1]].transpose(1, 2, 0)
    z = levels[:, None]
    sense = (z0 <= z).astype(float) - (z1 <= z)
    return (sense * (y0 + (z - z0) * (y1 - y0) / (z1 - z0))).sum(axis=1).clip(0)


def _alike(breadths: Array) -> list[int]:
    """For each station, the first of the run that has nearly its shape."""
    found = [0]
    for station, own in enumerate(breadths[1:], 1):
        same = np.abs(own - breadths[found[-1]]).sum() < _ALIKE * own.sum()
        found.append(found[-1] if same else station)
    return found


def _coefficients(density: float, outlines: Sequence[Array]) -> Iterator[tuple[Array, Array]]:
    """Some heights of the water, and the added mass at each over that of a flat plate as broad as
    the wetted section. That ratio changes slowly, where the breadth itself may jump."""
    for outline in outlines:
        if not len(outline):
            yield np.zeros(1), np.ones(1)
            continue
        keel, depth = outline[..., 1].min(), np.ptp(outline[..., 1])
        heights = keel + depth * _SOLVED_AT
        sections = [Section(chain(below_water(outline - [0, z]))) for z in heights]
        solutions = solve_sections(sections, Water(density), [math.inf], panels=_PANELS)
        masses = coefficients(solutions, 1)[0][0, :, 1, 1]
        breadths = [_breadths(outline, np.linspace(keel, z, 60)).max() for z in heights]
        plates = density * np.pi / 8 * np.square(breadths)
        solved = (masses > 0) & (plates > 0)
        yield heights, np.divide(masses, plates, out=np.ones(len(heights)), where=solved)


def _integral(values: Array, step: float) -> Array:
    return np.append(0, np.cumsum(values[1:] + values[:-1]) * step / 2)


def _pile_up(levels: Array, half: Array) -> Array:
    """By Wagner's condition. Water that wets a section f(y) out to y = c stands, far away, at the
    mean of f(c sin θ). Parts more than c below the edge of the water count as only that deep."""
    angles = (np.arange(32) + 0.5) / 32 * np.pi / 2
    y = np.outer(half, np.sin(angles))
    above = np.searchsorted(half, y).clip(1, len(half) - 1)
    beyond = (half[above] - y) / (half[above] - half[above - 1] + 1e-300)
    heights = levels[above] - beyond.clip(0, 1) * (levels[1] - levels[0])
    depths = (levels[:, None] - heights).clip(0, half[:, None]).mean(axis=1)
    far = np.minimum.accumulate((levels - depths)[::-1])[::-1]
    return (np.interp(levels, far, levels) - levels).clip(0)
