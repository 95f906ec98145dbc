"""The flow that dipoles drive through sheets, for the Rankine source and its images.

Dipoles of strength μ have the velocity of vortices ∇μ × n over their faces, and of lines of
strength μ along their open edges. So by Stokes's theorem their flow through a sheet, weighted
by a shape w, is minus the mutual energy of two sets of vortices (Maue's formula):

    ∫ w ∂/∂n ∫ μ ∂(1/r)/∂n′ dS′ dS = −∫∫ γ(w) · γ(μ) / r.

A panel of the body is a ring. In the true flow the lines along a seam cancel. The shapes' lines
have a core, so that any that are left cost a finite energy, which holds the seam together.
"""

from __future__ import annotations

from collections.abc import Callable
from threading import Lock

import numpy as np
from scipy import sparse

from bemfem.base.arrays import Array
from bemfem.base.threads import in_parallel, one_blas_thread
from bemfem.bem3d.images import Images
from bemfem.bem3d.rankine.dense import influence_block, panel_records
from bemfem.bem3d.sheets.kernel import add_vortices
from bemfem.geometry.panels.mesh import Mesh
from bemfem.geometry.sheets.panels import Sheets

_BLOCK_ENTRIES = 1_000_000
_ROOT = 15**0.5
# Radon's rule of degree five on a triangle: the corners' shares in each point, and its weight.
SHARES = np.vstack(
    [
        np.full(3, 1 / 3),
        *(a + (1 - 3 * a) * np.eye(3) for a in (6 + np.array([-1, 1]) * _ROOT) / 21),
    ]
)
WEIGHTS = np.repeat([9 / 40, (155 - _ROOT) / 1200, (155 + _ROOT) / 1200], [1, 3, 3])
_GAUSS = (1 + np.array([-1, 1]) / 3**0.5) / 2


class Shapes:
    """A hat function for each vertex that is not on a free edge.

    `means` and `on_seams` are its means over the triangles and the seams, and `on_faces` has the
    three components of its vortices. Each has a column a shape.
    """

    def __init__(self, sheets: Sheets) -> None:
        self.sheets, mesh = sheets, sheets.mesh
        self._kept, faces = np.flatnonzero(~sheets.free), mesh.faces[:, :3]
        self.count = len(self._kept)
        self.means = self._matrix(faces, np.full(faces.shape, 1 / 3))
        corners = mesh.vertices[faces]
        # ∇w × n runs along the side that is opposite the corner.
        curls = (corners[:, [2, 0, 1]] - corners[:, [1, 2, 0]]) / (2 * mesh.areas[:, None, None])
        self.on_faces = [self._matrix(faces, curls[..., axis]) for axis in range(3)]
        self.on_seams = self._matrix(sheets.seams, np.full(sheets.seams.shape, 0.5))
        pieces = sheets.paths.shape[1] - 1
        along = np.tile((np.arange(pieces) + 0.5) / pieces, len(sheets.seams))
        self._on_lines = self._matrix(sheets.seams.repeat(pieces, 0), np.c_[1 - along, along])
        self._lines = np.stack([sheets.paths[:, :-1], sheets.paths[:, 1:]], 2).reshape(-1, 2, 3)

        # The shapes' vortices again, as points with a vector each, for the outer integral.
        steps = self._lines[:, 1] - self._lines[:, 0]
        on_lines = self._lines[:, :1] + _GAUSS[:, None] * steps[:, None]
        self._points = np.vstack([(SHARES @ corners).reshape(-1, 3), on_lines.reshape(-1, 3)])
        self._cores = np.r_[np.zeros(len(WEIGHTS) * len(mesh)), sheets.cores.repeat(2 * pieces)]
        self._vectors = [
            sparse.vstack(
                [
                    sparse.kron(self.on_faces[axis] * mesh.areas[:, None], WEIGHTS[:, None]),
                    sparse.kron(self._on_lines * steps[:, axis, None], np.full((2, 1), 0.5)),
                ],
                format="csr",
            )
            for axis in range(3)
        ]

    def _matrix(self, vertices: Array, values: Array) -> sparse.csr_array:
        rows = np.arange(len(vertices)).repeat(vertices.shape[1])
        size = len(vertices), len(self.sheets.free)
        return sparse.csr_array((values.ravel(), (rows, vertices.ravel())), size)[:, self._kept]

    def energy(self, images: Images) -> Array:
        """(sets, shapes, shapes): the mutual energies of the shapes."""
        records, turned = panel_records(self.sheets.mesh), _for_vortices(images)
        lines = np.ascontiguousarray(self._lines.transpose(1, 2, 0))
        by_axis = images.weighted(turned.reshape(-1, turned.shape[2]))

        def potentials(rows: slice, weigh: Callable[[Array, int], Array]) -> Array:
            sources = influence_block(self._points[rows], records, by_axis)[0]
            sources = sources.reshape(len(turned), 3, -1, len(records))
            along = self._of_polygons(rows, lines, images)
            return np.array(
                [
                    sum(
                        weigh(sources[k, axis], axis) @ self.on_faces[axis]
                        + weigh(along[k, axis], axis) @ self._on_lines
                        for axis in range(3)
                    )
                    for k in range(len(turned))
                ]
            )

        return self._tested(potentials, len(turned), self.count, 2 * len(records))

    def energy_with(self, body: Mesh, images: Images) -> Array:
        """(sets, shapes, panels): the mutual energies of the shapes and the panels' rings."""
        if not len(body):
            return np.zeros((len(images.weights), self.count, 0))
        rings = np.ascontiguousarray(
            body.vertices[body.faces[:, [0, 1, 2, 3, 0]]].transpose(1, 2, 0)
        )

        def potentials(rows: slice, weigh: Callable[[Array, int], Array]) -> Array:
            sets = self._of_polygons(rows, rings, images)
            return np.array([sum(weigh(each[axis], axis) for axis in range(3)) for each in sets])

        return self._tested(potentials, len(images.weights), len(body), len(body))

    def _of_polygons(self, rows: slice, corners: Array, images: Images) -> Array:
        points, turned = images.of_points(self._points[rows]), _for_vortices(images)
        out = np.zeros((len(turned), 3, len(points), corners.shape[2]))
        add_vortices(points, self._cores[rows], corners, turned, out)
        return out

    def _tested(
        self,
        potentials: Callable[[slice, Callable[[Array, int], Array]], Array],
        sets: int,
        columns: int,
        width: int,
    ) -> Array:
        """The sum over blocks of points, each of which touches only a few shapes."""
        step = max(28, _BLOCK_ENTRIES // (3 * sets * width))
        total, adding = np.zeros((sets, self.count, columns)), Lock()

        def block(start: int) -> None:
            rows = slice(start, start + step)
            vectors = [part[rows] for part in self._vectors]
            touched = np.unique(np.concatenate([part.indices for part in vectors]))
            vectors = [part[:, touched].T.tocsr() for part in vectors]
            values = potentials(rows, lambda potential, axis: vectors[axis] @ potential)
            with adding:
                total[:, touched] += values

        with one_blas_thread():
            in_parallel(block, range(0, len(self._points), step))
        return total


def _for_vortices(images: Images) -> Array:
    """(sets, 3, images): the weight of each component of a vortex, which a mirror turns back."""
    handed = images.signs * images.signs.prod(axis=1, keepdims=True)
    return np.ascontiguousarray(images.weights[:, None] * handed.T)
