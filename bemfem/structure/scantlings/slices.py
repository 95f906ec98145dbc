"""The hull as a row of prismatic slices, and the joints between them."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.messages import warn
from bemfem.structure.scantlings.beam import BEAM, beam_shapes
from bemfem.structure.scantlings.framing import Framing
from bemfem.structure.scantlings.properties import Analysis, analysed
from bemfem.structure.scantlings.section import ThinSection
from bemfem.structure.scantlings.shapes import Shapes

_ASTRAY = 0.03  # of the section's size: plating within this of a neighbour's runs on into it
_SEEN = 0.1  # a shape with less than this on the plating that runs on is left free there
_ALIKE = 0.5  # and so is one whose cosine with all the neighbour's shapes is less than this


class Overlap(NamedTuple):
    """The plating that runs through a joint: edges and shares on each side, and the area."""

    aft: tuple[Array, Array]
    fore: tuple[Array, Array]
    area: Array


@dataclass(frozen=True, eq=False)
class Slice:
    """`overlap` is with the slice abaft it. `end_webs` holds the x of those of its ends that end a
    section, each with the length of smeared framing that makes the web there whole."""

    start: float
    end: float
    section: ThinSection
    framing: Framing
    distortions: int
    overlap: Overlap | None
    end_webs: tuple[tuple[float, float], ...]
    drift: Array | None = None
    _shapes: dict[tuple[bool, float], Shapes] = field(default_factory=dict, repr=False)

    @cached_property
    def analysis(self) -> Analysis:
        return analysed(self.section)

    def shapes(self, symmetric: bool, poisson: float) -> Shapes:
        """Kept, since they serve every loading condition."""
        made = Shapes(self.section, self.framing, symmetric, poisson, self.distortions, self.drift)
        return self._shapes.setdefault((symmetric, poisson), made)


def overlap(aft: ThinSection, fore: ThinSection, x: float) -> Overlap:
    """Of two sections on the same lines."""
    if aft.cells is fore.cells:
        return Overlap(aft.gauss, fore.gauss, aft.plating)
    points, ways = aft.at(*aft.gauss), aft.tangents[aft.gauss[0]]
    edge, share, gap = np.zeros(len(points), int), *np.full((2, len(points)), np.inf)
    for way in np.unique(ways.round(2), axis=0):
        own = (ways.round(2) == way).all(axis=1)
        if (alike := (np.abs(fore.tangents @ way) > 0.8) & (fore.thickness > 0)).any():
            edge[own], share[own], gap[own] = fore.nearest(points[own], alike)
    kept = (gap < _ASTRAY * np.ptp(aft.nodes, axis=0).max()) & (aft.plating > 0)
    thinner = np.minimum(1, fore.thickness[edge[kept]] / aft.thickness[aft.gauss[0][kept]])
    area = aft.plating[kept] * thinner
    if (share_met := aft.plating[kept].sum() / min(aft.plating.sum(), fore.plating.sum())) < 0.5:
        warn(
            f"Only {share_met:.0%} of the plating runs on where the sections change, at x = {x:g} "
            "m, so the joint is weak. Check that both are drawn in the same axes, and where (`x`)."
        )
    return Overlap((aft.gauss[0][kept], aft.gauss[1][kept]), (edge[kept], share[kept]), area)


def joint(aft: Shapes, fore: Shapes, common: Overlap) -> Array:
    """(conditions, fields aft and then fore): gaps that must close, scaled as √area × metres.

    Each side has its own few shapes, so the plating cannot meet at every point. It meets in the
    beam's shapes, and in those that the two sides have in common, by their principal angles.
    """
    points = (aft.section.at(*common.aft) + fore.section.at(*common.fore)) / 2
    root = np.sqrt(common.area)[:, None, None]
    beam = root * beam_shapes(points, aft.symmetric, aft.fields)
    own = root * aft.on_plating(*common.aft), root * fore.on_plating(*common.fore)
    rows = []
    for axes in (slice(0, 1), slice(1, 3)):
        plane, *others = (part[:, axes].reshape(-1, aft.fields) for part in (beam, *own))
        tests = np.linalg.qr(plane[:, :BEAM][:, plane[:, :BEAM].any(axis=0)])[0]
        spans = []
        for shapes in others:
            vectors, sizes, _ = np.linalg.svd(shapes - tests @ (tests.T @ shapes), False)
            spans.append(vectors[:, sizes > _SEEN * np.sqrt(common.area.sum())])
        left, cosines, right = np.linalg.svd(spans[0].T @ spans[1], False)
        shared = (spans[0] @ left + spans[1] @ right.T)[:, cosines > _ALIKE] / 2
        rows.append(
            np.hstack([tests, shared]).T @ np.hstack([plane + others[0], -plane - others[1]])
        )
    return np.vstack(rows)
