"""The limit problem with its matrix stored whole, in single precision.

The source matrix is never stored: each block of its rows is applied to the velocities and dropped.
"""

import contextlib
from collections.abc import Sequence

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.errors import SolverError
from bemfem.bem3d.gmres import RESTART, gmres
from bemfem.bem3d.images import Images
from bemfem.bem3d.rankine.dense import panel_records, sweep_rows
from bemfem.geometry.panels.mesh import Mesh

# Iteration is cheaper than factorisation with more panels than this for each right-hand side.
_PANELS_A_FIELD = 150


def dense_memory(panels: int, classes: int, fields: int) -> int:
    return 4 * panels * (classes * panels + (RESTART + 12 * classes) * fields) + 20_000_000


def solve_dense(mesh: Mesh, images: Images, velocities: Sequence[Array]) -> list[Array]:
    """The potential for each set of weights in `images`, from its own (panels, fields) velocity."""
    matrices = np.empty((len(velocities), len(mesh), len(mesh)), np.float32)
    rights = [np.empty(velocity.shape, np.float32) for velocity in velocities]

    def store(rows: slice, source: Array, dipole: Array) -> None:
        matrices[:, rows] = dipole
        for right, block, velocity in zip(rights, source, velocities, strict=True):
            right[rows] = block @ velocity

    sweep_rows(mesh.centres, panel_records(mesh), images, store)
    diagonal = np.arange(len(mesh))
    matrices[:, diagonal, diagonal] -= 2 * np.pi
    return [_solve(matrix, right) for matrix, right in zip(matrices, rights, strict=True)]


def _solve(matrix: Array, right: Array) -> Array:
    """Overwrites the matrix."""
    if len(matrix) > max(1000, _PANELS_A_FIELD * right.shape[1]):
        with contextlib.suppress(SolverError):
            return gmres(lambda x: matrix @ x, right, cycles=1)
    from scipy.linalg import lu_factor, lu_solve

    factors = lu_factor(matrix.T, overwrite_a=True, check_finite=False)
    return lu_solve(factors, right, trans=1, check_finite=False)
