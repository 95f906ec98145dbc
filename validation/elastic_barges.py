"""Two references for elastic barges: WAMIT's own modes as a structure, and a sum by Capytaine."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from bemfem.base.arrays import Array
from bemfem.structure.seam import Description, Masses, on_girder


@dataclass(frozen=True, eq=False)
class GivenModes:
    """A uniform barge from x = 0 that only rises and falls, in `shapes` of unit modal mass.

    It is both a structure and its dry modes, with as much of each as `springing` asks for.
    """

    x: Array
    shapes: Array
    omega_squared: Array
    mass: float
    aft = 0.0
    rigid_names = ()

    @property
    def fore(self) -> float:
        return float(self.x[-1])

    @property
    def families(self) -> dict[str, list[str]]:
        return {"vertical": ["vertical"]}

    def afloat(self, waterline: float) -> GivenModes:
        return self

    def dry_modes(self, family: str, count: int) -> GivenModes:
        return self

    def combined(self, coordinates: Array) -> GivenModes:
        return replace(self, shapes=self.shapes @ coordinates)

    def displacement(self, points: Array) -> Array:
        found = self.rotation(points)
        found[:, 2] = np.transpose([np.interp(points[:, 0], self.x, s) for s in self.shapes.T])
        return found

    def rotation(self, points: Array) -> Array:
        return np.zeros((len(points), 3, self.shapes.shape[1]))

    def momentum(self, x: Array) -> Array:
        """WAMIT was given no inertia between these modes and the rigid ones."""
        return np.zeros((len(x), 6, self.shapes.shape[1]))

    def describe(self, coordinates: Array) -> list[Description]:
        return [Description("given", "vertical", np.empty(0), {}, (1, 1))] * coordinates.shape[1]

    def masses(self, cuts: Array | tuple[()] = ()) -> Masses:
        x = self.fore * (np.arange(160) + 0.5) / 160
        return Masses(on_girder(x), np.full(160, self.mass / 160), np.zeros((160, 3)), False)

    def section_moduli(self, x: Array) -> dict[str, Array]:
        return {}

    centres = section_moduli


def capytaine_moments(sizes: Array, x: Array, masses: Array, omega: Array) -> Array:
    """The midship moment of a rigid box in fresh water and head waves of unit amplitude.

    `sizes` are its length, beam and draught. Its `masses` lie on the waterline, at `x` from
    amidships. The moment is the work of all forces in a turn of the fore half alone.
    """
    import capytaine as cpt

    def fields(points: Array) -> Array:
        pitch = np.c_[-points[:, 2], 0 * points[:, 0], points[:, 0]]
        shifts = np.broadcast_to(np.eye(3)[[0, 2], None], (2, *points.shape))
        return np.array([*shifts, pitch, pitch * (points[:, :1] > 0)])

    mesh = cpt.mesh_parallelepiped(
        sizes, (0, 0, -sizes[2] / 2), resolution=(64, 12, 4), missing_sides={"top"}
    )
    wet, lumps = fields(mesh.faces_centers), fields(on_girder(x, 0.0, 0.0))
    names = ("surge", "heave", "pitch", "fore half")
    body = cpt.FloatingBody(mesh, dofs=dict(zip(names, wet, strict=True)))
    inertia = np.einsum("ipx,jpx,p->ij", lumps, lumps[:3], masses)
    fluxes = np.einsum("mpx,px,p->mp", wet, mesh.faces_normals, mesh.faces_areas)
    stiffness = -1000 * 9.81 * fluxes @ wet[:3, :, 2].T
    solver, found = cpt.BEMSolver(method="direct"), []
    for rate in omega:
        same = {"body": body, "omega": rate, "rho": 1000}
        moved = [solver.solve(cpt.RadiationProblem(radiating_dof=n, **same)) for n in names[:3]]
        impedance = stiffness - rate**2 * inertia - [[m.forces[n] for m in moved] for n in names]
        waves = cpt.DiffractionProblem(wave_direction=np.pi, **same)
        parts = solver.solve(waves).forces, cpt.bem.airy_waves.froude_krylov_force(waves)
        force = np.array([parts[0][name] + parts[1][name] for name in names])
        found.append(abs(force[3] - impedance[3] @ np.linalg.solve(impedance[:3], force[:3])))
    return np.array(found)
