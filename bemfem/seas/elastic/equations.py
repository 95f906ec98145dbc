"""The motions and loads of a ship in regular waves, and the frequencies at which it resonates."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import linalg

from bemfem.base.arrays import Array
from bemfem.base.errors import InputError
from bemfem.geometry.motions import NAMES
from bemfem.seas.elastic.methods import Hydrodynamics
from bemfem.seas.elastic.ship import RIGID, ROLL, SWAY, Ship, critical_roll_damping

_MOST_STEPS = 8
_MIXED = 0.5  # of the greatest rigid motion in a mode: another this large is named too


class Resonance(NamedTuple):
    """In rad/s. `damping_ratio` is that of the structure and the water together."""

    name: str
    omega: float
    damping_ratio: float
    elastic: bool


def require_ratios(**ratios: float) -> None:
    for name, value in ratios.items():
        if not 0 <= value <= 1:
            raise InputError(f"{name} is {value}", "Give a fraction of critical, such as 0.02")


@dataclass(frozen=True, eq=False)
class Dynamics:
    """`damping_ratio` is that of each dry mode, and `roll_damping` is in N m s/rad."""

    ship: Ship
    water: Hydrodynamics
    damping_ratio: float = 0.0
    roll_damping_ratio: float = 0.0
    roll_damping: float = 0.0

    @cached_property
    def stiffness(self) -> Array:
        """(rows, modes). The structure's own forces are inside it, so no cut's row has them."""
        return self.water.stiffness + self._in_modes(self.ship.omega_squared)

    @cached_property
    def damping(self) -> Array:
        return self._in_modes(2 * self.damping_ratio * np.sqrt(self.ship.omega_squared))

    def _in_modes(self, diagonal: Array) -> Array:
        return np.eye(self.ship.rows, self.ship.count) * diagonal

    def _with_ship(self, mass: Array, encounter: Array) -> Array:
        """(encounter, rows, modes): all the inertia, and i/ω times all the damping, from the
        water's."""
        ship = self.ship
        mass += ship.inertia
        critical = critical_roll_damping(self.stiffness[ROLL, ROLL], mass.real, SWAY, ROLL)
        friction = self.roll_damping_ratio * critical + self.roll_damping * ship.scale[ROLL] ** 2
        mass.imag[..., ROLL] += np.outer(friction / encounter, ship.roll_friction)
        modes = np.arange(ship.count)
        mass.imag[:, modes, modes] += self.damping.diagonal() / encounter[:, None]
        return mass

    def impedance(self, speed: float, encounter: Array) -> Array:
        """(encounter, rows, modes)."""
        matrix = self._with_ship(self.water.mass(speed, encounter), encounter)
        matrix *= -(encounter**2)[:, None, None]
        matrix += self.stiffness
        return matrix

    def responses(
        self, impedance: Array, force: Array, encounter: Array, modes: Array
    ) -> dict[str, Array]:
        """With only these modes free."""
        ship = self.ship
        motion = np.zeros((len(force), ship.count), complex)
        square = impedance[:, modes[:, None], modes]
        motion[:, modes] = np.linalg.solve(square, force[:, modes, None])[..., 0]
        loads = force[:, ship.count :] - (impedance[:, ship.count :] @ motion[..., None])[..., 0]
        return ship.responses(motion, -(encounter**2)[:, None] * motion, loads)

    def resonances(self, speed: float, lowest: float, highest: float) -> list[Resonance]:
        """Those within these frequencies, each with the added mass at its own. Of those above, the
        lowest elastic one is given too."""
        roots, shapes = self._modes(speed, highest, highest)
        found: list[Resonance] = []
        for root, shape in zip(roots, shapes.T, strict=True):
            if root.real < lowest / 3:
                continue
            for _ in range(_MOST_STEPS):
                last = root
                others, vectors = self._modes(speed, max(root.real, lowest), highest)
                best = np.abs(np.linalg.solve(vectors, shape)).argmax()
                root, shape = others[best], vectors[:, best]
                if abs(root - last) < max(1e-4 * abs(root), 0.05 * abs(root.imag)):
                    break
            elastic = bool(np.linalg.norm(shape[RIGID:]) > np.linalg.norm(shape[:RIGID]))
            if lowest <= root.real and (elastic or root.real <= highest):
                ratio = float(-root.imag / abs(root))
                found.append(
                    Resonance(self._name(shape, elastic), float(root.real), ratio, elastic)
                )
            if elastic and root.real > highest:
                break
        return sorted(found, key=lambda resonance: resonance.omega)

    def _water_at(self, speed: float, omega: float, highest: float) -> Array:
        """Past the `highest` frequency solved, it nears its limit: as 1/ω² in added mass, and as
        1/ω³ in damping."""
        mass = self.water.mass(speed, np.array([min(omega, highest)]))
        if omega <= highest:
            return mass
        terms = self.water.terms(np.array([highest]))[1]
        ends = (1j * speed / np.array([[highest], [omega]])) ** np.arange(len(terms))
        there, here = np.tensordot(ends, terms, 1)
        gap, near = mass - there, highest / omega
        return here + near**2 * gap.real + 1j * near**4 * gap.imag

    def _modes(self, speed: float, omega: float, highest: float) -> tuple[Array, Array]:
        """Complex frequencies, rising, and their shapes, with the water as it is at `omega`."""
        count = self.ship.count
        mass = self._with_ship(self._water_at(speed, omega, highest), np.array([omega]))[0, :count]
        # The structure's damping is viscous, so it must be taken at each mode's own frequency.
        mass.imag -= self.damping[:count] / omega
        state = np.linalg.solve(mass, np.c_[self.stiffness[:count], -1j * self.damping[:count]])
        squares, shapes = linalg.eig(state[:, :count])
        drag = np.linalg.solve(shapes, state[:, count:] @ shapes).diagonal()
        roots = np.sqrt(squares + drag**2 / 4) + drag / 2
        order = np.argsort(roots.real)
        return roots[order], shapes[:, order]

    def _name(self, shape: Array, elastic: bool) -> str:
        if not elastic:
            # Roll drags sway and yaw with it, but they have no spring.
            sizes = np.abs(shape[2:5])
            return " and ".join(np.array(NAMES[2:5])[sizes > _MIXED * sizes.max()])
        families = self.ship.families
        parts = np.split(shape[RIGID:], np.cumsum([family.count for family in families])[:-1])
        family, part = max(zip(families, parts, strict=True), key=lambda p: np.linalg.norm(p[1]))
        real = (part / part[np.abs(part).argmax()]).real
        (description,) = family.dry.describe(family.columns @ real[:, None])
        return f"{description.name} {description.direction}"
