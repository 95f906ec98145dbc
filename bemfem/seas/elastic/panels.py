"""The water's forces on an elastic ship at rest, by 3D panels."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property

import numpy as np

from bemfem.base import limits, work
from bemfem.base.arrays import Array
from bemfem.bem3d.limit.solve import solve_limit
from bemfem.bem3d.waves.incident import incident_pressure
from bemfem.bem3d.waves.solve import WaveSolution, solve_waves
from bemfem.geometry.hydrostatics import side_midpoints
from bemfem.geometry.panels.mesh import Mesh
from bemfem.seas.elastic.ship import Ship

_KEPT_BYTES = 2e8  # of pressures, between one solve and the next
_VALUES_AT_ONCE = 2e6


class PanelWater:
    """Solved at the rising frequencies `nodes`, and splined in ln ω between them.

    What is splined of the diffracted wave is its pressure over the incident wave's phase along the
    hull, which changes slowly. The incident wave's own force is found anew at each frequency.
    Unless it is `splined`, that pressure is not kept, and only the nodes' `diffraction` is known.
    With `interpolate`, many close nodes are themselves found from solutions at some of them.
    """

    def __init__(
        self,
        ship: Ship,
        mesh: Mesh,
        nodes: Array,
        headings: Array,
        *,
        splined: bool = True,
        interpolate: bool = False,
    ) -> None:
        self.ship, self.mesh, self.nodes, self.headings = ship, mesh, nodes, headings.tolist()
        whole, water, kept = mesh.whole, ship.water, len(nodes) * splined
        limits.require_memory(
            len(whole) * (150 * (ship.rows + 2 * ship.count) + 16 * kept * len(headings)),
            f"The loads on {len(whole):,} panels",
            "Reduce hull.panels, or ask for fewer cuts or headings",
        )
        ahead = ship.ahead(whole.corners[..., 0].min(axis=1), whole.corners[..., 0].max(axis=1))
        self._velocity = np.einsum("pxm,px->pm", ship.displacement(whole.centres), whole.normals)
        self._fluxes = ship.in_rows(self._velocity * whole.areas[:, None], ahead)
        # Moments in long waves are small differences of large terms, which centroids would miss.
        self._points, areas = side_midpoints(whole)
        moved = ship.displacement(self._points)
        self._exact_fluxes = ship.in_rows(
            np.einsum("pxm,px->pm", moved, areas), np.tile(np.repeat(ahead, 3, axis=0), (2, 1))
        )
        self.stiffness = ship.weight_stiffness()
        self.stiffness -= water.density * water.gravity * self._exact_fluxes.T @ moved[:, 2]

        self.solutions: list[WaveSolution] = []
        self.masses = np.zeros((len(nodes), ship.rows, ship.count), complex)
        self.diffraction = np.zeros((len(headings), len(nodes), ship.rows), complex)
        self._scattered = np.zeros((len(headings), kept, len(whole)), complex)
        size = 16 * len(nodes) * len(whole) * (ship.count + len(headings))
        for batch in np.array_split(nodes, 1 + int(size / _KEPT_BYTES)):
            self._solve(batch, np.radians(headings), interpolate)

    def _solve(self, batch: Array, angles: Array, interpolate: bool) -> None:
        water, centres = self.ship.water, self.mesh.whole.centres
        for found in solve_waves(
            self.mesh,
            water,
            self._velocity,
            batch,
            angles,
            keep_pressure=True,
            interpolate=interpolate,
        ):
            assert found.potential is not None and found.wave_pressure is not None
            node, omega = len(self.solutions), found.omega
            self.masses[node] = -water.density * self._fluxes.T @ found.potential
            scattered = found.wave_pressure - incident_pressure(water, omega, centres, angles)
            self.diffraction[:, node] = -_times(scattered.T, self._fluxes)
            if self._scattered.size:
                along = water.wavenumber(omega) * np.outer(np.cos(angles), centres[:, 0])
                self._scattered[:, node] = scattered.T * np.exp(-1j * along)
            self.solutions.append(replace(found, potential=None, wave_pressure=None))

    @cached_property
    def limit(self) -> Array:
        """(rows, modes): the added mass at infinite frequency."""
        flow = work.shared(solve_limit, self.mesh, self.ship.water, self._velocity)
        return -self.ship.water.density * self._fluxes.T @ flow.potential

    @cached_property
    def _spline(self) -> Callable[[Array], Array]:
        from scipy.interpolate import make_interp_spline

        count = len(self.nodes)
        return make_interp_spline(np.log(self.nodes), np.eye(count), min(3, count - 1))

    def _shares(self, omega: Array) -> Array:
        if len(self.nodes) == 1:
            return np.ones((len(omega), 1))
        return self._spline(np.log(omega.clip(self.nodes[0], self.nodes[-1])))

    def mass(self, speed: float, encounter: Array) -> Array:
        """(encounter, rows, modes): A + iB/ω."""
        return np.tensordot(self._shares(encounter), self.masses, 1)

    def terms(self, omega: Array) -> tuple[Array, Array]:
        return self.mass(0.0, omega)[:, None], self.limit[None]

    def force(self, speed: float, heading: float, omega: Array, encounter: Array) -> Array:
        """(omega, rows), in waves of unit amplitude with a crest at x = y = 0."""
        k = np.array([self.ship.water.wavenumber(rate) for rate in omega.tolist()])
        along = np.outer(k * np.cos(np.radians(heading)), self.mesh.whole.centres[:, 0])
        scattered = self._shares(omega) @ self._scattered[self.headings.index(heading)]
        diffraction = -_times(scattered * np.exp(1j * along), self._fluxes)
        return self.froude_krylov(heading, omega) + diffraction

    def froude_krylov(self, heading: float, omega: Array) -> Array:
        water, angle, found = self.ship.water, np.radians([heading]), []
        for part in np.array_split(
            omega, 1 + int(len(omega) * len(self._points) / _VALUES_AT_ONCE)
        ):
            pressures = [incident_pressure(water, rate, self._points, angle) for rate in part]
            found.append(
                -_times(np.reshape(pressures, (-1, len(self._points))), self._exact_fluxes)
            )
        return np.vstack(found)


def _times(pressures: Array, fluxes: Array) -> Array:
    """Without making a complex copy of the fluxes."""
    real, imaginary = np.stack([pressures.real, pressures.imag]) @ fluxes
    return real + 1j * imaginary
