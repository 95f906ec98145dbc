"""Splitting fields on a body into parts that are even or odd in each plane of symmetry.

Each part, or class, is solved on the stored half or quarter alone. Class k has the sign
`characters[k, c]` on copy c of `Mesh.reflections`.
"""

from collections.abc import Sequence

import numpy as np

from bemfem.base.arrays import Array
from bemfem.bem3d.images import Images
from bemfem.geometry.panels.mesh import Mesh

_NEGLIGIBLE = 1e-10


def characters(mesh: Mesh) -> Array:
    """(classes, copies) of ±1. Class 0 is even in every plane."""
    copies = range(len(mesh.reflections))
    return np.array([[(-1.0) ** (k & c).bit_count() for c in copies] for k in copies])


def mirror_images(mesh: Mesh, classes: Sequence[int] | None = None) -> Images:
    """The body's copies, with one set of weights for each of the classes (by default, all)."""
    signs, shifts = (np.array(part) for part in zip(*mesh.reflections, strict=True))
    table = characters(mesh)
    return Images(signs, shifts, table if classes is None else table[list(classes)])


def split(mesh: Mesh, fields: Array) -> Array:
    """(whole panels, fields) to (classes, stored panels, fields)."""
    table = characters(mesh)
    return np.tensordot(table / len(table), fields.reshape(len(table), len(mesh), -1), 1)


def join(mesh: Mesh, parts: Array) -> Array:
    """The inverse of `split`."""
    return np.tensordot(characters(mesh).T, parts, 1).reshape(-1, parts.shape[-1])


def occupied(parts: Array) -> dict[int, Array]:
    """For each class that is not empty, the numbers of the fields that have a part in it."""
    sizes = np.abs(parts).max(axis=1)
    present = sizes > _NEGLIGIBLE * sizes.max(axis=0)
    return {k: np.flatnonzero(row) for k, row in enumerate(present) if row.any()}
