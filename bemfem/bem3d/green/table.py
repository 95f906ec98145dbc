"""The wave part of the Green function at one frequency, tabulated for a body's extent.

The wave part is all of G but 1/r, ±1/r' and, in finite depth, 1/r". It is kept as

    A(R, s) + B(R, d) + 2π C f(z) f(ζ) (i J₀(kR) − Y₀(kR))

with the Y₀ term left inside A and B where kR < 2. Then A and B neither oscillate nor have a
singularity, other than at R = s = 0, so cells that grow geometrically serve at any distance.
Each cell holds a quintic in both variables, which also gives the gradient. B is zero in deep
water. The symbols are those of `green_integrals`.
"""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy import special

from bemfem.base.arrays import Array
from bemfem.base.water import Water
from bemfem.bem3d.green import kernels
from bemfem.bem3d.green.integrals import real_part, wave_profiles, wave_strength
from bemfem.bem3d.waves.incident import depth_profile

# The zeros of an integral of Chebyshev's T₅: as nodes, they spread the gradient's error evenly.
_POINTS = np.polynomial.chebyshev.chebroots([0.1, 0, 0, 0, -1 / 4, 0, 1 / 6])
_FIT = np.linalg.inv(np.vander((1 + _POINTS) / 2))  # values to powers, the highest first


@dataclass(frozen=True)
class Extent:
    """The pairs of points that a table must serve, in metres."""

    nearest: float  # the least distance from one point to the surface image of the other
    reach: float  # the greatest horizontal distance
    draught: float  # the greatest depth


@dataclass(frozen=True)
class WaveGreen:
    water: Water
    omega: float
    table: kernels.Table

    @classmethod
    def build(cls, water: Water, omega: float, extent: Extent, image: int = 1) -> "WaveGreen":
        """`image` is the sign of the 1/r' that is left out of the wave part."""
        k = water.wavenumber(omega)
        smooth = min(water.depth, 1 / k) / 4
        first, draught = min(extent.nearest / 8, smooth), extent.draught * (1 + 1e-9)
        per_r, r = _axis(first, extent.reach * (1 + 1e-9), kernels.WAVE_BEYOND / k)
        per_r = k * 2.0 ** round(math.log2(per_r / k))  # so both tables agree on the side of kR = 2
        per_s, s = _axis(first, 2 * draught, 2 * draught)
        per_d, d = _axis(smooth, draught, draught)
        if water.deep:
            d = d[:0]
        by_sum, by_difference = real_part(water, omega, r, s, d)
        by_sum += (1 - image) / np.hypot(r[:, None], s)
        standing = np.where(k * r < kernels.WAVE_BEYOND, 0, special.y0(k * r))[:, None]
        wave_sum, wave_difference = wave_profiles(water, omega, s, d)
        table = kernels.Table(
            k,
            (per_r, per_s, per_d),
            _quintics(by_sum + standing * wave_sum),
            _quintics(by_difference + standing * wave_difference),
            _bessel_quintics(),
        )
        return cls(water, omega, table)

    def profiles(self, z: Array) -> Array:
        """√(2πC) f(z) and its derivative, as two rows."""
        scale = math.sqrt(2 * np.pi * wave_strength(self.water, self.omega))
        return scale * np.array(depth_profile(self.water, self.omega, z))

    def __call__(self, points: Array, sources: Array, normals: Array) -> tuple[Array, Array]:
        """The wave part for each row's pair, and its derivative along the normal at the source."""
        (dx, dy, dz), z, zeta = (sources - points).T, points[:, 2], sources[:, 2]
        r = np.sqrt(dx**2 + dy**2)
        parts = np.zeros((8, len(r)))
        kernels.look_up(self.table, np.array([r, -(z + zeta), np.abs(dz)]), parts, len(r))
        local, local_r, local_s, local_d = parts[:4]
        at_point, (at_source, slope) = self.profiles(z)[0], self.profiles(zeta)
        wave, wave_r = at_point * (parts[4::2] + 1j * parts[5::2])
        outward = (dx * normals[:, 0] + dy * normals[:, 1]) / np.where(r > 0, r, 1)
        upward = np.sign(dz) * local_d - local_s + slope * wave
        return (
            local + at_source * wave,
            outward * (local_r + at_source * wave_r) + normals[:, 2] * upward,
        )


def _axis(first: float, last: float, edge: float) -> tuple[float, Array]:
    """One cell from zero to at most `first`, then four equal cells an octave up to `last`.

    An octave ends at `edge`. Returns the inverse of the first cell's width, and the nodes.
    """
    unit = edge / 2.0 ** math.ceil(math.log2(edge / min(first, last)))
    octaves = unit * 2.0 ** np.arange(math.log2(last / unit) + 2)
    edges = np.append(0, np.outer(octaves, [1, 1.25, 1.5, 1.75]))
    return 1 / unit, _nodes(edges[: np.searchsorted(edges, last) + 1])


def _nodes(edges: Array) -> Array:
    return (edges[:-1, None] + np.diff(edges)[:, None] * (1 + _POINTS) / 2).ravel()


def _quintics(values: Array) -> Array:
    """(cells, cells, powers, powers), from values at the nodes of two axes."""
    n = kernels.TERMS
    cells = values.reshape(len(values) // n, n, values.shape[1] // n, n).transpose(0, 2, 1, 3)
    return np.ascontiguousarray(_FIT @ cells @ _FIT.T)


@cache
def _bessel_quintics() -> Array:
    """(cells, 2, powers) of −Y₀ and J₀ on equal cells, flattened."""
    x = _nodes(np.arange(kernels.BESSEL_END * kernels.BESSEL_CELLS + 1) / kernels.BESSEL_CELLS)
    values = np.array([np.where(x < kernels.WAVE_BEYOND, 0, -special.y0(x)), special.j0(x)])
    return (values.reshape(2, -1, kernels.TERMS).transpose(1, 0, 2) @ _FIT.T).ravel()
