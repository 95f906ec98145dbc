"""Compiled integrals of 1/r and of its normal derivative over flat panels."""

import math

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.compiled import inline, kernel

# The columns of a panel's record. AXES are two vectors e whose Σ e eᵀ is the second moment of area
# about the centroid, and POLAR is its trace. Within √NEAR of the centroid the integrals are exact.
CENTRE, NORMAL, AXES, AREA, POLAR, NEAR, CORNERS, RECORD = 0, 3, 6, 12, 13, 14, 15, 27

# Panels are taken a tile at a time. One flat buffer with fixed offsets stays in the fastest cache,
# and lets the compiler see that the far-field loop can be vectorised.
_TILE = 128
_SOURCE, _DIPOLE = CORNERS * _TILE, (CORNERS + 1) * _TILE


@inline
def _exact(panel: Array, x: float, y: float, z: float) -> tuple[float, float]:
    """The dipole integral is the solid angle Ω, and the source integral is

    Σ_edges d ln((r₁ + r₂ + l)/(r₁ + r₂ − l)) − hΩ,

    with h the point's height over the panel and d the distance of its foot inside the edge.
    """
    nx, ny, nz = panel[NORMAL], panel[NORMAL + 1], panel[NORMAL + 2]
    height = (x - panel[0]) * nx + (y - panel[1]) * ny + (z - panel[2]) * nz
    ax, ay, az = panel[CORNERS + 9] - x, panel[CORNERS + 10] - y, panel[CORNERS + 11] - z
    a = math.sqrt(ax * ax + ay * ay + az * az)
    source, real, imaginary = 0.0, 1.0, 0.0
    for k in range(CORNERS, RECORD, 3):
        bx, by, bz = panel[k] - x, panel[k + 1] - y, panel[k + 2] - z
        b = math.sqrt(bx * bx + by * by + bz * bz)
        ex, ey, ez = bx - ax, by - ay, bz - az
        length = math.sqrt(ex * ex + ey * ey + ez * ez)
        moment = nx * (ay * ez - az * ey) + ny * (az * ex - ax * ez) + nz * (ax * ey - ay * ex)
        if length > 0 and a + b - length > 1e-15 * length:
            source += moment / length * math.log((a + b + length) / (a + b - length))
            # Half the solid angle of the triangle (foot, a, b) is the argument of this factor.
            cosine = a * b + ax * bx + ay * by + az * bz + abs(height) * (a + b)
            real, imaginary = (
                real * cosine - imaginary * moment,
                real * moment + imaginary * cosine,
            )
        ax, ay, az, a = bx, by, bz, b
    if height * height < 1e-18 * panel[NEAR]:  # in the plane: the principal value
        return source, 0.0
    angle = 2 * math.atan2(abs(imaginary), real)
    return source - abs(height) * angle, math.copysign(angle, height)


@inline
def _far(tile: Array, count: int, x: float, y: float, z: float) -> int:
    """Monopole and quadrupole terms. Panels too near for them get a negative source; count them."""
    near = 0
    for j in range(count):
        dx, dy, dz = x - tile[j], y - tile[_TILE + j], z - tile[2 * _TILE + j]
        height = dx * tile[3 * _TILE + j] + dy * tile[4 * _TILE + j] + dz * tile[5 * _TILE + j]
        u = dx * tile[6 * _TILE + j] + dy * tile[7 * _TILE + j] + dz * tile[8 * _TILE + j]
        v = dx * tile[9 * _TILE + j] + dy * tile[10 * _TILE + j] + dz * tile[11 * _TILE + j]
        square = dx * dx + dy * dy + dz * dz
        inverse = 1 / math.sqrt(square)
        inverse2 = inverse * inverse
        along = (u * u + v * v) * inverse2
        area, polar = tile[AREA * _TILE + j], tile[POLAR * _TILE + j]
        source = inverse * (area + inverse2 * (1.5 * along - 0.5 * polar))
        dipole = height * inverse * inverse2 * (area + inverse2 * (7.5 * along - 1.5 * polar))
        close = square < tile[NEAR * _TILE + j]
        tile[_SOURCE + j] = -1.0 if close else source
        tile[_DIPOLE + j] = dipole
        near += close
    return near


@kernel
def add_influence(points: Array, panels: Array, weights: Array, out: Array) -> None:
    """Add weighted sums over images to out (2, sets, points, panels): sources, then dipoles.

    `points` is (points, images, 3), `panels` is (panels, RECORD) and `weights` is (sets, images).
    """
    tile = np.empty((CORNERS + 2) * _TILE)
    for start in range(0, len(panels), _TILE):
        count = min(_TILE, len(panels) - start)
        for j in range(count):
            for column in range(CORNERS):
                tile[column * _TILE + j] = panels[start + j, column]
        for i in range(points.shape[0]):
            for image in range(points.shape[1]):
                x, y, z = points[i, image, 0], points[i, image, 1], points[i, image, 2]
                if _far(tile, count, x, y, z):
                    for j in range(count):
                        if tile[_SOURCE + j] < 0:
                            source, dipole = _exact(panels[start + j], x, y, z)
                            tile[_SOURCE + j] = source
                            tile[_DIPOLE + j] = dipole
                for k in range(len(weights)):
                    weight = weights[k, image]
                    if weight != 0:
                        for j in range(count):
                            at = np.uint64(start + j)
                            out[0, k, i, at] += weight * tile[_SOURCE + j]
                            out[1, k, i, at] += weight * tile[_DIPOLE + j]
