"""Thin plates and piles whose flow is known otherwise, as faces and as formulas."""

import math

import numpy as np
from scipy import optimize, sparse, special
from scipy.sparse.linalg import spsolve

from bemfem.base.arrays import Array
from bemfem.base.water import Water


def fan(centre: Array, first: Array, second: Array, turn: float = 1.0, sides: int = 192) -> Array:
    """Corners of the triangles of an ellipse with these half-axes, or of part of a turn of it."""
    angles = np.linspace(0, 2 * np.pi * turn, round(sides * turn) + 1)[:, None]
    rim = centre + np.cos(angles) * first + np.sin(angles) * second
    return np.stack([0 * rim[1:] + centre, rim[:-1], rim[1:], rim[1:]], axis=1)


def tube(radius: float, bottom: float, top: float, sides: int = 96, rows: int = 1) -> Array:
    """Corners of an upright cylinder's wall, on a polygon with the circle's area."""
    step = 2 * np.pi / sides
    ring = radius * math.sqrt(step / math.sin(step)) * np.exp(1j * step * np.arange(sides + 1))
    plan, z = np.meshgrid(ring, np.linspace(bottom, top, rows + 1), indexing="ij")
    p = np.stack([plan.real, plan.imag, z], axis=2)
    return np.stack([p[:-1, :-1], p[1:, :-1], p[1:, 1:], p[:-1, 1:]], axis=2).reshape(-1, 4, 3)


def disc_mass(longer: float, shorter: float) -> float:
    """An elliptic disc's added mass broadside on, over the density: 4π a b² / 3E(e) (Lamb)."""
    return 4 / 3 * np.pi * longer * shorter**2 / special.ellipe(1 - (shorter / longer) ** 2)


def pile_force(radius: float, water: Water, omega: float) -> float:
    """MacCamy and Fuchs: 4ρg tanh kh / (k² |H₁′(ka)|), in a wave of unit amplitude."""
    k = water.wavenumber(omega)
    weight = water.density * water.gravity
    return 4 * weight * math.tanh(k * water.depth) / (k**2 * abs(special.h1vp(1, k * radius)))


def pile_surge(radius: float, water: Water, omega: float, flooded: bool = False) -> complex:
    """A + iB/ω of a pile in surge, by the modes of the depth. A flooded one has water inside too.

    Each mode Z(z) adds −ρπa (∫Z dz)²/∫Z² dz × R(a)/R′(a), with R its radial function outside,
    and the same with the other sign inside.
    """
    h, k, deep = water.depth, water.wavenumber(omega), omega**2 / water.gravity

    def root(n: int) -> float:
        def gap(x: float) -> float:
            return x * math.sin(x) + deep * h * math.cos(x)

        return optimize.brentq(gap, (n - 0.5) * np.pi, n * np.pi) / h

    kappa = np.array([root(n) for n in range(1, 200)])
    rates = np.r_[-1j * k, kappa]
    shares = (np.sin(rates * h) / rates) ** 2 / (h / 2 + np.sin(2 * rates * h) / (4 * rates))
    x = rates * radius
    ratios = 2 * special.kve(1, x) / (special.kve(0, x) + special.kve(2, x))
    ratios += flooded * 2 * special.ive(1, x) / (special.ive(0, x) + special.ive(2, x))
    return complex(water.density * np.pi * radius * np.sum(shares * ratios / rates))


def heave_plate_mass(column: float, plate: float, draught: float, cells: int) -> float:
    """A column on a thin disc in heave at infinite frequency, over the density.

    It is found by finite volumes in (r, z), with so many cells in each stretch of the grid.
    """
    s = np.linspace(0, 1, cells + 1)
    outward = 16 * draught * (np.expm1(2.5 * s) / np.expm1(2.5)) ** 2
    across = column + (plate - column) * (1 - np.cos(np.pi * s[:-1])) / 2
    r = np.r_[column * s[:-1], across, plate + outward]
    z = np.r_[-outward[:0:-1], draught * s**2] - draught
    radii, heights, rings = (r[1:] + r[:-1]) / 2, (z[1:] + z[:-1]) / 2, np.pi * np.diff(r**2)
    solid = (radii < column)[:, None] & (heights > -draught)
    radial = 2 * np.pi * r[1:-1, None] * np.diff(z) / np.diff(radii)[:, None]
    upward = rings[:, None] / np.diff(heights)
    upward[radii < plate, cells - 1] = 0
    number = np.arange(solid.size).reshape(solid.shape)
    one = np.r_[number[:-1].ravel(), number[:, :-1].ravel()]
    other = np.r_[number[1:].ravel(), number[:, 1:].ravel()]
    flows = np.r_[radial.ravel(), upward.ravel()] * ~(solid.flat[one] | solid.flat[other])
    links = sparse.coo_array((flows, (one, other)), (solid.size,) * 2)
    links = links + links.T
    diagonal = links.sum(axis=1).reshape(solid.shape) + solid
    diagonal[:, -1] += rings / -heights[-1]
    flux = np.zeros(solid.shape)
    flux[:, cells - 1 : cells + 1] = np.outer(rings * (radii < plate), [1, -1])
    flux[solid] = 0
    matrix = sparse.diags_array(diagonal.ravel()) - links
    return float(flux.ravel() @ spsolve(matrix.tocsc(), flux.ravel()))
