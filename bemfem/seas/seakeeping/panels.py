"""The equations of motion and the wave loads of a rigid ship at rest, from the 3D solver."""

import numpy as np

from bemfem.base.arrays import Array
from bemfem.geometry.motions import NAMES
from bemfem.seas.elastic.equations import Dynamics
from bemfem.seas.elastic.panels import PanelWater
from bemfem.seas.elastic.ship import RIGID, Ship
from bemfem.seas.radiation import checks
from bemfem.seas.seakeeping.conditions import Conditions
from bemfem.strip.equations import Equations


class ByPanels:
    """Every array runs over the conditions in turn, in a wave with its crest at x = y = 0."""

    def __init__(self, ship: Ship, conditions: Conditions, interpolate: bool) -> None:
        self.ship, self.conditions = ship, conditions
        omega, water = conditions.omega, ship.water
        mesh = checks.mesh_for_waves(ship.hull, water, omega)
        nodes, order = np.unique(omega, return_inverse=True)
        self.flow = PanelWater(
            ship, mesh, nodes, conditions.headings, splined=False, interpolate=interpolate
        )
        self.solved = np.array([found.is_solved for found in self.flow.solutions])[order]
        checks.note_interpolation(omega, self.solved)
        self.omega = conditions.listed()[2]
        force = self.flow.diffraction + [
            self.flow.froude_krylov(heading, nodes) for heading in conditions.headings
        ]
        self.force = np.tile(force[:, order].reshape(-1, ship.rows), (len(conditions.speeds), 1))
        self._check()

    def _check(self) -> None:
        mesh, water, omega = self.flow.mesh, self.ship.water, self.flow.nodes
        moved = self.ship.displacement(mesh.whole.centres).transpose(0, 2, 1)
        added_mass, damping, radiated = (
            np.array([getattr(solution, name) for solution in self.flow.solutions])
            for name in ("added_mass", "damping", "radiated_damping")
        )
        least = checks.least_masses(mesh, water, moved)
        for check in (
            checks.wavelength_check(mesh, water, omega),
            *checks.coefficient_checks(omega, NAMES, added_mass, damping, radiated, least),
        ):
            remedy = f"Raise hull.panels above {len(mesh.whole):,}, or leave out such frequencies"
            check.report(omega, remedy)

    def equations(self) -> Equations:
        """Six motions about the centre of gravity."""
        ship = self.ship
        mass = self.flow.masses[np.searchsorted(self.flow.nodes, self.omega), :RIGID]
        mass = mass / np.outer(ship.scale, ship.scale)
        stiffness = np.broadcast_to(ship.loading.stiffness(ship.hull, ship.water), mass.shape)
        damping = mass.imag * self.omega[:, None, None]
        return Equations(mass.real, damping, stiffness, self.force[:, :RIGID] / ship.scale)

    def loads(self, roll_damping: float, roll_damping_ratio: float) -> tuple[Array, Array]:
        """Shear force and bending moment. They balance with the motion of the ship's own lumps."""
        dynamics = Dynamics(self.ship, self.flow, 0.0, roll_damping_ratio, roll_damping)
        omega = self.conditions.omega
        impedance = dynamics.impedance(0.0, omega)
        parts = [
            dynamics.responses(impedance, force, omega, np.arange(RIGID))
            for force in self.force.reshape(-1, len(omega), self.ship.rows)
        ]
        shear, moment = (np.vstack([part[name] for part in parts]) for name in self.ship.loads)
        return shear, moment
