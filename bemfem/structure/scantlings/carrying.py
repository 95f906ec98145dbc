"""How weights move with a section that gives way."""

import numpy as np

from bemfem.base.arrays import Array
from bemfem.structure.girder.masses import Weight
from bemfem.structure.scantlings.beam import beam_shapes
from bemfem.structure.scantlings.section import ThinSection
from bemfem.structure.scantlings.shapes import Shapes

_ACROSS = (np.polynomial.legendre.leggauss(2)[0] / 2 + np.arange(8)[:, None] + 0.5).ravel() / 8


def side_shapes(shapes: Shapes, points: Array) -> Array:
    """(points, 3, fields) of points (y, z) that are fixed between the sides, at their height."""
    section = shapes.section
    heights, each = np.unique(points[:, 1], return_inverse=True)
    middles = section.nodes[section.elements[shapes.sides, 2]]
    order = np.argsort(middles[:, 1])
    outboard = np.c_[np.interp(heights, *middles[order].T[::-1]), heights]
    edge, share, _ = section.nearest(outboard, shapes.sides)
    own = shapes.on_plating(edge, share)[each]
    across = points[:, 0] / section.at(edge, share)[each, 0]
    own[:, [1] if shapes.symmetric else [0, 2]] *= across[:, None, None]
    return own + beam_shapes(points, shapes.symmetric, shapes.fields)


def bearing(section: ThinSection, item: Weight) -> tuple[Array, Array, Array]:
    """The edges and shares of the plating under a weight that has a base, and how far off it is."""
    y = _spread(item)
    level = (np.abs(section.tangents[:, 0]) > 0.3) & (section.thickness > 0)
    return section.nearest(np.c_[y, np.full(len(y), item.base)], level if level.any() else None)


def _spread(item: Weight) -> Array:
    return np.zeros(1) if item.across is None else np.interp(_ACROSS, [0, 1], item.across)


def carried_shapes(shapes: Shapes, item: Weight, level: float) -> Array:
    """(parts, 3, fields) of equal parts of a weight, whose height is `level` if it gives none."""
    z = level if item.z is None else item.z
    heights = z + item.height / 12**0.5 * np.array([-1, 1] if item.height else [0])
    y = _spread(item)
    points = np.column_stack([np.tile(y, len(heights)), np.repeat(heights, len(y))])
    if item.base is None:
        return side_shapes(shapes, points)
    own = np.tile(shapes.on_plating(*bearing(shapes.section, item)[:2]), (len(heights), 1, 1))
    return own + beam_shapes(points, shapes.symmetric, shapes.fields)
