"""Saying what each mode of a model is, by how much of it moves whole cross-sections."""

import numpy as np

from bemfem.base.arrays import Array
from bemfem.structure.girder.nodes import _crossings
from bemfem.structure.imported.sections import Sections
from bemfem.structure.seam import Description

# The motions of a section that make up each direction. The first has its nodes counted.
_DIRECTIONS = {"vertical": [2, 4], "horizontal": [1, 5], "torsional": [3], "axial": [0]}
_AXES = ("axial", "horizontal", "vertical")
# A mode is the hull's if whole sections hold this share of its kinetic energy. A bottom sags as a
# hull bends, but nothing need give way as it stretches.
_WHOLE = {"vertical": 0.5, "horizontal": 0.5, "torsional": 0.5, "axial": 0.9}


def describe(
    sections: Sections | None, motion: Array, squares: Array, uncertainty: float
) -> list[Description]:
    """From the sections' `motion` (stations, 6, modes), and Σ weight u² (3, modes) along each axis.

    A mode in which the sections lose their shape is "local". A body that is not long in x has no
    `sections` to speak of, and its modes go by their main direction alone. Strain energies are not
    known.
    """
    band, found = (1 - uncertainty, 1 + uncertainty), []
    for column, own in enumerate(squares.T):
        kind, direction, nodes = "mainly", _AXES[own.argmax()], np.empty(0)
        if sections is not None:
            moved = motion[..., column]
            shares = np.sum(sections.inertia * moved**2, axis=0) / own.sum()
            kind, main = "local", max(_DIRECTIONS, key=lambda d: shares[_DIRECTIONS[d]].sum())
            if shares.sum() > _WHOLE[main]:
                kind, direction, index = (
                    "axial" if main == "axial" else "hull",
                    main,
                    _DIRECTIONS[main][0],
                )
                nodes = _crossings(sections.x, moved[:, index], sections.inertia[:, index])
        found.append(Description(kind, direction, nodes, {}, band))
    return found
