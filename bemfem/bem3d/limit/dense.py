"""The limit problem with its matrix stored whole, in single precision.

A mesh of the usual size with many fields is factorised, and the factors serve any later fields.
Otherwise the source matrix is never stored: each block of its rows is applied to the velocities.
"""

import contextlib
from collections.abc import Sequence

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.errors import SolverError
from bemfem.base.work import kept
from bemfem.bem3d.gmres import RESTART, gmres
from bemfem.bem3d.images import Images
from bemfem.bem3d.rankine.dense import panel_records, sweep_rows
from bemfem.geometry.panels.mesh import Mesh

# Iteration is cheaper than factorisation with more panels than this for each right-hand side.
_PANELS_A_FIELD = 150
_KEPT_PANELS = 3000  # whose matrices take 72 MB a class


def dense_memory(panels: int, classes: int, fields: int) -> int:
    matrices = classes * (4 if panels <= _KEPT_PANELS else 1)  # with sources, and a pickle
    return 4 * panels * (matrices * panels + (RESTART + 12 * classes) * fields) + 20_000_000


def solve_dense(
    mesh: Mesh, images: Images, velocities: Sequence[Array], sheets: Sequence[Sequence[Array]] = ()
) -> list[Array]:
    """The potential for each set of weights in `images`, from its own (panels, fields) velocity.

    `sheets` has the `Eliminated` terms of any thin plates, for each set.
    """
    fields = min(velocity.shape[1] for velocity in velocities)
    if not sheets and len(mesh) <= min(_KEPT_PANELS, _worth_factorising(fields)):
        from scipy.linalg import lu_solve

        return [
            lu_solve(factors, source @ velocity.astype(np.float32), trans=1, check_finite=False)
            for (factors, source), velocity in zip(
                kept(_factorised, mesh, images), velocities, strict=True
            )
        ]
    matrices = np.empty((len(velocities), len(mesh), len(mesh)), np.float32)
    rights = [np.empty(velocity.shape, np.float32) for velocity in velocities]

    def store(rows: slice, source: Array, dipole: Array) -> None:
        matrices[:, rows] = dipole
        for right, block, velocity in zip(rights, source, velocities, strict=True):
            right[rows] = block @ velocity

    sweep_rows(mesh.centres, panel_records(mesh), images, store)
    diagonal = np.arange(len(mesh))
    matrices[:, diagonal, diagonal] -= 2 * np.pi
    for k, (potential, response, jump) in enumerate(sheets):
        matrices[k] -= potential @ response
        rights[k] -= potential @ jump
    return [_solve(matrix, right) for matrix, right in zip(matrices, rights, strict=True)]


def _worth_factorising(fields: int) -> int:
    """Up to this many panels."""
    return max(1000, _PANELS_A_FIELD * fields)


def _factorised(mesh: Mesh, images: Images) -> list[tuple[tuple[Array, Array], Array]]:
    """For each class, the factors of the transpose of dipole − 2π, and the source matrix."""
    from scipy.linalg import lu_factor

    sources, matrices = np.empty((2, len(images.weights), len(mesh), len(mesh)), np.float32)

    def store(rows: slice, source: Array, dipole: Array) -> None:
        sources[:, rows], matrices[:, rows] = source, dipole

    sweep_rows(mesh.centres, panel_records(mesh), images, store)
    diagonal = np.arange(len(mesh))
    matrices[:, diagonal, diagonal] -= 2 * np.pi
    return [
        (lu_factor(matrix.T, overwrite_a=True, check_finite=False), source)
        for matrix, source in zip(matrices, sources, strict=True)
    ]


def _solve(matrix: Array, right: Array) -> Array:
    """Overwrites the matrix."""
    if len(matrix) > _worth_factorising(right.shape[1]):
        with contextlib.suppress(SolverError):
            return gmres(lambda x: matrix @ x, right, cycles=1)
    from scipy.linalg import lu_factor, lu_solve

    factors = lu_factor(matrix.T, overwrite_a=True, check_finite=False)
    return lu_solve(factors, right, trans=1, check_finite=False)
