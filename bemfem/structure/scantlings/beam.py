"""The beam's own shapes, and how they strain plating that slopes along the ship."""

import numpy as np

from bemfem.base.arrays import Array
from bemfem.structure.scantlings.section import ThinSection

BEAM = 3  # deflection, rotation, and then stretch or twist, all at y = z = 0


def beam_shapes(points: Array, symmetric: bool, fields: int) -> Array:
    """(points, 3, fields) at points (y, z), with zeros after the beam's own."""
    y, z = points.T
    found = np.zeros((len(points), 3, fields))
    if symmetric:
        found[:, 2, 0], found[:, 0, 1], found[:, 0, 2] = 1, -z, 1
    else:
        found[:, 1, 0], found[:, 0, 1], found[:, 1, 2], found[:, 2, 2] = 1, -y, -z, y
    return found


def sloping(
    section: ThinSection,
    drift: Array,
    symmetric: bool,
    poisson: float,
    strains: tuple[Array, Array, Array],
) -> Array:
    """The changes in K₁₁, K₀₁ and K₀₀ over E, from the `strains` of a prismatic length.

    Plating of slope m along its normal n has √(1 + m²) times the area. It stretches by
    (ε + m γₙ) / (1 + m²), with γ the beam's shear strain, and shears by γₛ / √(1 + m²). So its
    lengthwise stress carries a part of the shear force and the torque (Résal's effect).
    """
    area, normals = section.plating[:, None], section.normals[section.gauss[0]]
    plain, lean, slide = (strain[: len(area)] for strain in strains)
    slope = np.sum(section.values(*section.gauss) @ drift * normals, axis=1, keepdims=True)
    points, step, cosine = section.at(*section.gauss), slope * normals, 1 / np.hypot(1, slope)
    beam, beside = (beam_shapes(at, symmetric, plain.shape[1]) for at in (points, points + step))
    stretch = plain + np.einsum("px,pxf->pf", step, beam[:, 1:])

    def matrices(weights: Array, of_values: Array, of_slopes: Array) -> Array:
        pairs = (of_slopes, of_slopes), (of_values, of_slopes), (of_values, of_values)
        return np.array([left.T @ (weights * right) for left, right in pairs])

    return (
        matrices(area * cosine**3, (beside - beam)[:, 0], stretch)
        - matrices(area, 0 * plain, plain)
        + matrices(area * (cosine - 1) / (2 + 2 * poisson), lean, slide)
    )
