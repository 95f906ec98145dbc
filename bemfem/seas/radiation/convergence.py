"""What a second solve, on a quarter of the panels, says of the first: Richardson's rule."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.messages import warn
from bemfem.base.water import Water
from bemfem.geometry.convergence import Coarser, coarser
from bemfem.geometry.hull import FEWEST_PANELS, Hull
from bemfem.geometry.panels.mesh import Mesh
from bemfem.seas.radiation.checks import LONGEST_PANEL, panel_lengths
from bemfem.seas.radiation.result import Coefficients

# The error falls as the panel size squared on smooth bodies, and more slowly at corners. The lower
# order overstates an error, and the higher seldom overshoots in removing it.
_SLOWEST, _QUICKEST = 1.5, 2.0
_GREATEST_CHANGE = 0.1  # of a motion's A + iB/ω, past which the meshes are not yet converging
_ARRAYS = ("added_mass", "damping", "froude_krylov", "diffraction", "radiated_damping")


@dataclass(frozen=True, eq=False)
class TwoMeshes:
    """`least` holds the masses below which a motion moves no water to speak of."""

    omega: Array
    least: Array
    fine: Coefficients
    coarse: Coefficients
    richardson: Coarser
    coarse_lengths: Array

    @classmethod
    def solved(
        cls,
        hull: Hull,
        panels: int,
        water: Water,
        omega: Array,
        least: Array,
        fine: Coefficients,
        solve: Callable[[Mesh], Coefficients],
    ) -> "TwoMeshes | None":
        """None if the hull has no coarser mesh of the same family."""

        def arrays(mesh: Mesh) -> list[Array]:
            found = solve(mesh)
            return [panel_lengths(mesh, water, omega), *(getattr(found, n) for n in _ARRAYS)]

        if hull.ready or panels < 8 * FEWEST_PANELS:
            return None
        if not (coarse := coarser(hull, panels, panels // 4, arrays)):
            return None
        lengths, *values = coarse.values
        return cls(omega, least, fine, Coefficients(*values), coarse, lengths)

    def errors(self) -> dict[str, Array]:
        """Of the finer mesh, over each motion's largest value."""
        rate, least = self.omega[self.omega < math.inf].max(initial=0.0), self.least
        errors, own, others = {}, self.fine.by_motion(), self.coarse.by_motion()
        strongest = (np.abs(own["excitation"]) / np.sqrt(least)).max(initial=0)
        # Values smaller than these are nil in all but rounding, and have no relative error.
        floors = {
            "added_mass": least,
            "damping": rate * least,
            "excitation": 0.01 * strongest * np.sqrt(least),
        }
        for name, values in own.items():
            if len(values):
                size = np.maximum(np.abs(values).max(axis=0), floors[name])
                change = np.abs(values - others[name]).max(axis=0)
                to_come = self.richardson.still_to_come(change, _SLOWEST)
                errors[name] = to_come / np.where(size > 0, size, 1)
        return errors

    def extrapolated(self) -> Coefficients:
        """Towards panels of no size, at each frequency where the coarser mesh is to be trusted."""
        rate = np.where(self.omega > 0, self.omega, 1.0)[:, None]
        fine, coarse = (
            own["added_mass"] + 1j * (own["damping"] / rate)
            for own in (self.fine.by_motion(), self.coarse.by_motion())
        )
        near = np.abs(fine - coarse) <= _GREATEST_CHANGE * np.maximum(np.abs(fine), self.least)
        trusted = near.all(axis=1) & (self.coarse_lengths <= LONGEST_PANEL)
        if not trusted.all():
            left = self.omega[~trusted]
            warn(
                f"The results at {len(left)} of the frequencies, from {left.min():.4g} to "
                f"{left.max():.4g} rad/s, are not extrapolated: a quarter of the panels is too "
                "coarse for the waves or the shape there. Raise hull.panels."
            )
        moved = {}
        for name in _ARRAYS:
            values, others = getattr(self.fine, name), getattr(self.coarse, name)
            finite = np.isfinite(values) & np.isfinite(others)
            change = np.subtract(values, others, out=np.zeros_like(values), where=finite)
            by_omega = trusted[:, None, None] if name in _ARRAYS[:2] else trusted[:, None]
            moved[name] = values + by_omega * self.richardson.still_to_come(change, _QUICKEST)
        return replace(self.fine, **moved)
