"""The limit problem on a large mesh, by hierarchical matrices, a symmetry class at a time."""

from collections.abc import Sequence

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.limits import require_memory
from bemfem.base.threads import one_blas_thread
from bemfem.base.work import track
from bemfem.bem3d.gmres import RESTART, gmres
from bemfem.bem3d.images import Images
from bemfem.bem3d.rankine.fast import FastBody
from bemfem.geometry.panels.mesh import Mesh

_USUAL_ENTRIES_A_ROW = 2500


def fast_memory(panels: int, fields: int, entries: int | None = None) -> int:
    """Bytes, for a matrix of so many stored entries: by default, as many as is usual for a ship."""
    entries = entries or _USUAL_ENTRIES_A_ROW * panels
    return 4 * entries + 4 * panels * (1000 + (RESTART + 30) * fields)


def solve_fast(
    mesh: Mesh, images: Images, velocities: Sequence[Array], sheets: Sequence[Sequence[Array]] = ()
) -> list[Array]:
    """As `solve_dense`."""
    with one_blas_thread():
        body = FastBody(mesh)
        require_memory(
            fast_memory(len(mesh), max(v.shape[1] for v in velocities), body.dipoles.entries),
            f"A mesh of {len(mesh.whole):,} panels",
            "Reduce hull.panels",
        )
        return [
            _solve(body, images.weighted(images.weights[k]), velocities[k], *sheets[k : k + 1])
            for k in track(range(len(velocities)), f"Solving on {len(mesh.whole):,} panels")
        ]


def _solve(body: FastBody, images: Images, velocity: Array, sheets: Sequence[Array] = ()) -> Array:
    right, dipoles = body.source_layer(images, velocity), body.dipole_layer(images)
    if sheets:
        potential, response, jump = sheets
        right = right - potential @ jump
        return gmres(lambda x: dipoles(x) - 2 * np.pi * x - potential @ (response @ x), right)
    return gmres(lambda x: dipoles(x) - 2 * np.pi * x, right)
