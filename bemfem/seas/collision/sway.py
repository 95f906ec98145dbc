"""A hull's sway added mass and damping over all frequencies, from solves at a chosen few."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.water import Water
from bemfem.geometry.hull import Hull

Solve = Callable[[Array], Array]
"""From frequencies to rows of (added mass, damping)."""


@dataclass(frozen=True, eq=False)
class SwayCoefficients:
    """In kg and kg/s at increasing `omega`, from zero; and the added mass at infinite frequency.

    They are smooth in asinh(ω / `scale`), which is linear near zero and logarithmic above.
    """

    omega: Array
    added_mass: Array
    damping: Array
    limit: float
    scale: float

    def at(self, omega: Array, degree: int = 3) -> tuple[Array, Array]:
        """Added mass and damping at any frequency.

        Both are even in ω, and splined as such. Above the last solve they follow the laws of short
        waves: the damping falls as 1/ω³, and the added mass nears its limit as 1/ω².
        """
        from scipy.interpolate import make_interp_spline

        top = self.omega[-1]
        places, values = (
            np.arcsinh(self.omega / self.scale),
            np.column_stack([self.added_mass, self.damping]),
        )
        spline = make_interp_spline(
            np.concatenate([-places[:0:-1], places]), np.vstack([values[:0:-1], values]), degree
        )
        added_mass, damping = spline(np.arcsinh(np.minimum(omega, top) / self.scale)).T
        fall = top / np.maximum(omega, top)
        return self.limit + (added_mass - self.limit) * fall**2, damping * fall**3


def spread(scale: float, highest: float, count: int) -> Array:
    """Numbers from zero, evenly spaced well below `scale` and geometrically above it."""
    return scale * np.sinh(np.linspace(0, math.asinh(highest / scale), count))


def sway_coefficients(hull: Hull, water: Water, method: str) -> SwayCoefficients:
    """By `strip` or `bem`. Frequencies are added where cubic and quintic splines disagree."""
    hull.require_afloat(water)
    natural = math.sqrt(water.gravity / hull.draught)
    if method == "strip":
        hull.warn_of_sheets("strip theory")
        top, tolerance, most = 6 * natural, 2e-4, 200
        solve = _strip(hull, water, top)
    else:
        top, tolerance, most = _resolved(hull, water), 2e-3, 48
        solve = _bem(hull, water)
    (still, _), (limit, _) = solve(np.array([0.0, math.inf]))
    scale = 0.5 * natural
    if not water.deep:
        # A hull that blocks the depth moves as a piston, down to where ω × added mass is small
        # beside a piston's damping, 2ρh √(gh) a metre.
        piston = 2 * water.density * hull.length * math.sqrt(water.gravity * water.depth**3)
        scale = min(scale, 0.5 * piston / still)
    omega = spread(scale, top, math.ceil(6 * math.asinh(top / scale)) + 1)[1:]
    rows = np.vstack([[0, still, 0], np.column_stack([omega, solve(omega)])])
    mass = water.density * hull.hydrostatics.volume
    while True:
        sway = SwayCoefficients(rows[:, 0], rows[:, 1], rows[:, 2], float(limit), scale)
        middles = (sway.omega[:-1] + sway.omega[1:]) / 2
        cubic, quintic = (
            mass + a + 1j * b / middles for a, b in map(sway.at, [middles] * 2, (3, 5))
        )
        misses = np.abs(cubic / quintic - 1)
        worst = np.argsort(-misses)[: min(12, max(0, most - len(rows)))]
        new = np.sort(middles[worst[misses[worst] > tolerance]])
        if not len(new):
            return sway
        rows = np.vstack([rows, np.column_stack([new, solve(new)])])
        rows = rows[np.argsort(rows[:, 0])]


def _strip(hull: Hull, water: Water, top: float) -> Solve:
    from bemfem.strip.sections import coefficients, solve_sections
    from bemfem.strip.strips import Strips

    cut = Strips.of(hull)

    def solve(omega: Array) -> Array:
        omega = np.append(omega, top)  # which sets the panels, so that every call has the same
        both = np.array(coefficients(solve_sections(cut.sections, water, omega), len(omega)))
        return (both[:, :-1, :, 0, 0] @ cut.weights).T

    return solve


def _bem(hull: Hull, water: Water) -> Solve:
    from bemfem.bem3d.waves.solve import solve_waves

    mesh = hull.mesh()

    def solve(omega: Array) -> Array:
        flows = solve_waves(mesh, water, mesh.whole.normals[:, 1:2], omega)
        return np.array([[flow.added_mass[0, 0], flow.damping[0, 0]] for flow in flows])

    return solve


def _resolved(hull: Hull, water: Water) -> float:
    """The frequency whose wave is six of the larger panels long, within 3 ≤ K × draught ≤ 8."""
    size = math.sqrt(np.quantile(hull.mesh().areas, 0.9))
    wavenumber = np.clip(2 * math.pi / (6 * size), 3 / hull.draught, 8 / hull.draught)
    return math.sqrt(water.gravity * wavenumber)
