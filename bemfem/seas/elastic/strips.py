"""The water's forces on an elastic ship at any speed, by the strip theory of strip.equations."""

from __future__ import annotations

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.messages import warn
from bemfem.seas.elastic.ship import RIGID, Ship
from bemfem.strip.flow import STEPS, TOLERANCE, interpolation_error
from bemfem.strip.interpolation import FrequencyGrid
from bemfem.strip.lengths import Lengths, edges_through
from bemfem.strip.motions import girth_points, section_motions
from bemfem.strip.sections import coefficients, solve_sections
from bemfem.strip.wave_forces import wave_forces

_LENGTHS = 32
_SLOPE_STEP = 1e-4  # of the length


class StripWater:
    """For encounter frequencies from `lowest` to `highest` in size.

    With s = −iω, the force in each row is −(s² T₀ + s U T₁ + U² T₂) times the motion. `limits`
    holds those three at infinite frequency.
    """

    def __init__(self, ship: Ship, lowest: float, highest: float) -> None:
        self.ship, hull = ship, ship.hull
        count = max(_LENGTHS, *(family.count for family in ship.families), 0)
        self.strips = strips = Lengths.between(
            hull, edges_through(hull.aft, hull.fore, count, ship.cuts)
        )
        girths, step = girth_points(strips.sections), _SLOPE_STEP * hull.length
        x = strips.x.clip(hull.aft + step, hull.fore - step)
        self.motion, behind, before = (
            section_motions(at, girths, ship.displacement) for at in (strips.x, x - step, x + step)
        )
        self.motion[..., :RIGID], rigid_slope = self._rigid_motions()
        self.slope = (before - behind) / (2 * step)
        self.slope[..., :RIGID] = rigid_slope

        ahead = ship.ahead(strips.x)
        ahead[0] = ship.cuts <= hull.aft + 1e-6 * hull.length
        self._rows, self._row_slopes = (ship.in_rows(m, ahead) for m in (self.motion, self.slope))
        # Water leaves each row's part of the ship at its aft end, with the momentum U Q.
        self._exits = np.r_[
            np.full(ship.count, hull.aft), np.tile(ship.cuts.clip(hull.aft), len(ship.loads))
        ]
        self._leaving = strips.at(self._exits)[:, None] * ship.in_rows(self.motion, 1 + 0 * ahead)
        self._solve(lowest, highest)

    def _rigid_motions(self) -> tuple[Array, Array]:
        """Those of dry strips too, which have no girth to find them from. Strips have no surge."""
        motion, slope = self.strips.rigid_motions(self.ship.centre)
        width = ((0, 0), (0, 0), (1, 0))
        return np.pad(motion, width) * self.ship.scale, np.pad(slope, width) * self.ship.scale

    def _solve(self, lowest: float, highest: float) -> None:
        for self._step in STEPS[:2]:
            wanted = np.geomspace(
                lowest, highest, 2 + int(2 * np.log(highest / lowest) / self._step)
            )
            grid = FrequencyGrid.on_lattice(wanted, self._step)
            omega = np.append(grid.nodes, np.inf)
            self._solutions = solve_sections(self.strips.sections, self.ship.water, omega)
            added_mass, damping = coefficients(self._solutions, len(omega))
            mass = added_mass + 1j * damping / omega[:, None, None, None]
            rough = wanted[interpolation_error(self.strips, grid, mass[:-1]) > TOLERANCE]
            if not len(rough):
                break
        else:
            warn(
                f"The sections resonate sharply from {rough.min():.3g} to {rough.max():.3g} rad/s, "
                f"where interpolation errs by more than {TOLERANCE:.0%}. Distrust results there."
            )
        weights = self.strips.weights[:, None, None]
        plain, carried = (
            part.reshape(-1, self.ship.rows).T
            for part in (weights * self._rows, weights * self._row_slopes + self._leaving)
        )
        moved, sloped = (
            (mass @ part).reshape(len(omega), -1, self.ship.count)
            for part in (self.motion, self.slope)
        )
        terms = np.stack([plain @ moved, carried @ moved - plain @ sloped, -carried @ sloped], 1)
        self.nodes, self._terms, self.limits = grid.nodes, terms[:-1], terms[-1].real

    def _grid(self, encounter: Array) -> FrequencyGrid:
        size = np.abs(encounter).clip(self.nodes[1] * (1 + 1e-9), self.nodes[-2] * (1 - 1e-9))
        grid = FrequencyGrid.on_lattice(size, self._step)
        places = np.round(np.log(grid.nodes / self.nodes[0]) / self._step).astype(int)
        return FrequencyGrid(self.nodes, places[grid.index], grid.shares)

    @property
    def stiffness(self) -> Array:
        """The change of pressure, in axes that turn with each section, and the weight's part."""
        ship = self.ship
        sectional = np.zeros((len(self.strips.x), 3, 3))
        for matrix, s in zip(sectional, self.strips.sections, strict=True):
            first, second = s.waterline_first_moment, s.waterline_second_moment
            matrix[:, 1:] = [[0, -s.area], [s.waterline_beam, first], [first, second]]
            matrix[2, 2] += s.area * s.centroid[1]
        sectional *= ship.water.density * ship.water.gravity * self.strips.weights[:, None, None]
        buoyancy = np.tensordot(self._rows, sectional @ self.motion, ((0, 1), (0, 1)))
        return buoyancy + ship.weight_stiffness(lengthwise=False)

    def mass(self, speed: float, encounter: Array) -> Array:
        """(encounter, rows, modes): A + iB/ω, at frequencies that are negative in overtaking."""
        grid, size = self._grid(encounter), np.abs(encounter)
        shares = np.zeros((len(size), len(self.nodes)))
        np.put_along_axis(shares, grid.index, grid.shares, axis=1)
        powers = (1j * speed / size)[:, None] ** np.arange(3)
        found = np.tensordot(shares[..., None] * powers[:, None], self._terms, 2)
        found.imag[encounter < 0] *= -1
        return found

    def terms(self, omega: Array) -> tuple[Array, Array]:
        return self._grid(omega).interpolate(self._terms), self.limits

    def force(self, speed: float, heading: float, omega: Array, encounter: Array) -> Array:
        """(omega, rows), in waves of unit amplitude with a crest at x = y = 0."""
        water, angle = self.ship.water, np.radians(heading)
        froude_krylov, diffraction, _ = wave_forces(
            self.strips,
            self._solutions,
            water,
            omega,
            np.full(len(omega), angle),
            self._grid(encounter),
            encounter < 0,
        )
        k = np.cos(angle) * np.array([water.wavenumber(rate) for rate in omega.tolist()])
        weights, momentum = self.strips.wave(k)[..., None], 1j * diffraction / omega[:, None, None]
        load = froude_krylov - 1j * encounter[:, None, None] * momentum
        carried = np.tensordot(weights * momentum, self._row_slopes, 2)
        carried += np.tensordot(momentum, self._leaving, 2) * np.exp(1j * np.outer(k, self._exits))
        return np.tensordot(weights * load, self._rows, 2) + speed * carried
