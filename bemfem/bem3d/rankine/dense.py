"""Influence matrices of the Rankine source 1/r over flat panels and their images.

    source[i, j] = ∫_j 1/r dS          dipole[i, j] = ∫_j ∂(1/r)/∂n dS

r is the distance from point i, and n is panel j's normal. The dipole integral tends to +2π as the
point nears the panel from the water, and is 0 in the panel's plane. Green's identity for the
potential φ of a normal velocity v is then (2π − dipole) φ = −source v.
"""

from collections.abc import Callable

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.threads import in_parallel, one_blas_thread
from bemfem.bem3d.images import Images
from bemfem.bem3d.rankine.kernel import add_influence
from bemfem.geometry.panels.mesh import Mesh

NEAR_RADII = 5.0  # nearer than this many of its radii, a panel is integrated exactly
_BLOCK_ENTRIES = 300_000


def panel_records(mesh: Mesh) -> Array:
    """What the integrals need of each stored panel, one row a panel. Any rows may be taken."""
    a = mesh.corners - mesh.centres[:, None]
    b = np.roll(a, -1, axis=1)
    # A triangle (0, a, b) has the second moment area (aaᵀ + bbᵀ + (a + b)(a + b)ᵀ)/12.
    shares = np.einsum("pcx,px->pc", np.cross(a, b), mesh.normals)[..., None] / 24
    moment = sum((shares * p).transpose(0, 2, 1) @ p for p in (a, b, a + b))
    values, vectors = np.linalg.eigh(moment)
    axes = (vectors * np.sqrt(np.abs(values))[:, None]).transpose(0, 2, 1)[:, 1:]
    return np.column_stack(
        [
            mesh.centres,
            mesh.normals,
            axes.reshape(-1, 6),
            mesh.areas,
            values.sum(axis=1),
            (NEAR_RADII * mesh.radii) ** 2,
            mesh.corners.reshape(-1, 12),
        ]
    )


def influence_block(points: Array, panels: Array, images: Images) -> Array:
    """Source and dipole integrals, (2, sets, points, panels), on the calling thread."""
    out = np.zeros((2, len(images.weights), len(points), len(panels)))
    add_influence(
        images.of_points(points), np.require(panels, float, ["C", "W"]), images.weights.copy(), out
    )
    return out


def sweep_rows(
    points: Array, panels: Array, images: Images, use: Callable[[slice, Array, Array], None]
) -> None:
    """Call use(rows, source, dipole) on threads, for blocks of (sets, rows, panels)."""
    step = max(16, _BLOCK_ENTRIES // (2 * len(images.weights) * max(len(panels), 1)))

    def block(start: int) -> None:
        rows = slice(start, min(start + step, len(points)))
        source, dipole = influence_block(points[rows], panels, images)
        use(rows, source, dipole)

    with one_blas_thread():
        in_parallel(block, range(0, len(points), step))
