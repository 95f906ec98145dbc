"""Structured meshes whose refinement is exactly similar, for tests of the panel solver."""

import numpy as np

from bemfem.geometry.motions import rigid_normal_velocity
from bemfem.geometry.panels.mesh import Mesh


def patches(grids, **mirrors):
    """Each grid is (m, n, 3), with first direction × second pointing into the water."""
    quads = np.concatenate(
        [
            np.stack([g[:-1, :-1], g[1:, :-1], g[1:, 1:], g[:-1, 1:]], 2).reshape(-1, 3)
            for g in grids
        ]
    )
    return Mesh(quads, np.arange(len(quads)).reshape(-1, 4), **mirrors)


def grid(x, y, z):
    return np.stack(np.broadcast_arrays(x, y, z), -1).astype(float)


def spheroid(n, half_length=1.0, around=None):
    """A quarter of the lower half of a spheroid of unit radius."""
    along = np.linspace(0, np.pi / 2, n + 1)[:, None]
    girth = np.linspace(0, np.pi / 2, (around or n) + 1)
    radius = np.sin(along)
    points = grid(half_length * np.cos(along), radius * np.sin(girth), -radius * np.cos(girth))
    return patches([points], mirror_x=0.0, mirror_y=0.0)


def box(a, b, draught, nx, ny, nz, top=None):
    """A quarter of the box |x| < a, |y| < b, graded to its edges; submerged if it has a `top`."""
    x, y = (size * np.sin(np.linspace(0, np.pi / 2, n + 1)) for size, n in ((a, nx), (b, ny)))
    z = -draught + (draught + (top or 0)) * np.sin(np.linspace(0, np.pi / 2, nz + 1)) ** 2
    grids = [grid(x, y[:, None], -draught), grid(x, b, z[:, None]), grid(a, y[:, None], z)]
    if top:
        grids.append(grid(x[:, None], y, top))
    return patches(grids, mirror_x=0.0, mirror_y=0.0)


def rigid(mesh, centre=(0, 0, 0)):
    return rigid_normal_velocity(mesh.whole.centres, mesh.whole.normals, centre)
