"""Pillars that stand further apart than the frames, so that the decks sag between them.

Such a pillar is not smeared along the ship. It is a spring at its own x, as a bulkhead is, and the
section gets a shape for the push of each of its spans.
"""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from bemfem.base.arrays import Array
from bemfem.structure.scantlings.plates import Scantlings
from bemfem.structure.scantlings.section import ThinSection

_APART = 1.5  # frame spaces


def wide_spacings(section: ThinSection, given: Scantlings) -> Array:
    """For each edge, its spacing if it is such a pillar, or else 0."""
    own = np.array([(plate.frame_spacing or 0) * bool(plate.frame) for plate in section.plates])
    pillar = np.array([not plate.thickness for plate in section.plates])
    frames = max(given.web_spacing or 0, own[~pillar].max())
    return (own * pillar * (own > _APART * (frames or np.inf)))[section.owner]


def spans(section: ThinSection, pillars: Array) -> list[Array]:
    """The edges of each length of pillar, from plating to plating."""
    edges = np.flatnonzero(pillars)
    bare = np.setdiff1d(section.edges[edges], section.edges[section.thickness > 0])
    touches = (section.edges[edges][..., None] == bare).any(axis=1).astype(int)
    count, span = connected_components(sparse.csr_array(touches @ touches.T))
    return [edges[span == number] for number in range(count)]


def places(spacing: float, walls: Sequence[float]) -> list[float]:
    """They divide each hold evenly, as near to their spacing as may be."""
    return [
        x
        for aft, fore in pairwise(np.unique(walls))
        for x in np.linspace(aft, fore, round((fore - aft) / spacing) + 1)[1:-1].tolist()
    ]
