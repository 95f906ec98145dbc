"""Added mass at infinite and zero frequency, where the free surface is a mirror.

Green's identity, collocated at the centroids of panels of constant potential, gives
(2π − dipole) φ = −source v, and the added mass is A[i, j] = −ρ ∫ v_i φ_j dS.
"""

import math
from dataclasses import dataclass

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.errors import InputError, SolverError
from bemfem.base.limits import require_memory
from bemfem.base.messages import warn
from bemfem.base.water import Water
from bemfem.bem3d import symmetry
from bemfem.bem3d.images import Images, rigid_surface, soft_ends, soft_surface
from bemfem.bem3d.limit.dense import dense_memory, solve_dense
from bemfem.bem3d.limit.fast import fast_memory, solve_fast
from bemfem.geometry.panels.mesh import Mesh
from bemfem.geometry.sheets.panels import SheetedMesh, body_of

DENSE_PANELS = 5000  # with more stored panels than this, hierarchical matrices are quicker

# A net flux below this share of ∫|v| dS is taken for the mesh's own leakage.
_NO_FLUX = 1e-3


@dataclass(frozen=True, eq=False)
class LimitSolution:
    """`potential` is (whole panels, fields), for unit velocity; `added_mass` is [force][motion]."""

    potential: Array
    added_mass: Array


def solve_limit(
    mesh: Mesh,
    water: Water,
    normal_velocity: Array,
    *,
    omega: float = math.inf,
    end_planes: tuple[float, float] | None = None,
) -> LimitSolution:
    """Solve for fields given as (whole panels, fields) of normal velocity, at omega = inf or 0.

    `end_planes` holds the potential at zero on two whole planes of x, between which the body lies.
    At zero frequency in finite depth, a field with a net flux has no potential (NaN), and the added
    mass between two such fields is infinite.
    """
    velocity = np.asarray(normal_velocity, float)
    if omega not in (0, math.inf):
        raise InputError(f"omega = {omega} is not a limit", "Give 0 or inf")
    require_solvable(mesh, water, velocity)
    require_memory(
        expected_memory(mesh, velocity.shape[1]),
        f"A mesh of {len(mesh.whole):,} panels",
        "Reduce hull.panels",
    )
    images = _surface_images(mesh, water, omega)
    if end_planes is None:
        potential = _potential(mesh, images, velocity)
    elif omega == 0:
        raise InputError("end planes apply at infinite frequency only", "Leave the ends open")
    elif isinstance(mesh, SheetedMesh):
        raise InputError(
            "end planes do not apply to a hull with thin plates", "Leave the ends open"
        )
    else:
        potential = _between_planes(mesh, images, velocity, *sorted(end_planes))
    fluxes = velocity * mesh.whole.areas[:, None]
    added_mass = -water.density * fluxes.T @ potential
    if not np.isfinite(added_mass).all():
        raise SolverError("The panel equations are singular. Look for overlapping panels.")
    if omega == 0 and not water.deep:
        _mark_unbounded(fluxes, potential, added_mass)
    return LimitSolution(potential, added_mass)


def expected_memory(mesh: Mesh, fields: int = 30) -> int:
    """Bytes that `solve_limit` is likely to need, which are the same at any depth."""
    if len(mesh) > DENSE_PANELS:
        return fast_memory(len(mesh), fields)
    return dense_memory(len(mesh), len(mesh.reflections), fields)


def require_solvable(mesh: Mesh, water: Water, velocity: Array) -> None:
    """Refuse panels that are not all in the water, or velocities that do not fit them."""
    if velocity.ndim != 2 or len(velocity) != len(mesh.whole) or not np.isfinite(velocity).all():
        raise InputError(
            f"the normal velocities have the shape {velocity.shape}, or are not finite",
            f"Give finite numbers in {len(mesh.whole)} rows, with a column for each field",
        )
    if not len(mesh) or not np.all(mesh.areas > 0):
        raise InputError("the mesh is empty or has panels of no area", "Repair or remesh the hull")
    if (top := mesh.centres[:, 2].max()) >= 0:
        raise InputError(
            f"a panel lies at z = {top:.4g} m, on or above the free surface",
            "Cut the mesh at the waterline and leave out any lid",
        )
    # A panel may stand on the bed, but not lie in it or pass through it.
    water.require_clearance(-mesh.centres[:, 2].min())
    water.require_clearance(-mesh.vertices[mesh.faces, 2].min() * (1 - 1e-9))


def _surface_images(mesh: Mesh, water: Water, omega: float) -> Images:
    if omega == 0:
        return rigid_surface(water.depth, math.hypot(*np.ptp(mesh.whole.centres, axis=0)))
    return soft_surface(water.depth)


def _potential(mesh: Mesh, images: Images, velocity: Array) -> Array:
    parts = symmetry.split(mesh, velocity)
    potential = np.zeros_like(parts)
    if classes := symmetry.occupied(parts):
        images = symmetry.mirror_images(mesh, list(classes)) * images
        solve = solve_fast if len(body_of(mesh)) > DENSE_PANELS else solve_dense
        velocities = {k: parts[k][:, at] for k, at in classes.items()}
        if isinstance(mesh, SheetedMesh):
            from bemfem.bem3d.sheets.limit import solve_with_sheets

            solutions = solve_with_sheets(mesh, images, velocities, solve)
        else:
            solutions = solve(mesh, images, list(velocities.values()))
        for (k, at), solution in zip(classes.items(), solutions, strict=True):
            potential[k][:, at] = solution
    return symmetry.join(mesh, potential)


def _between_planes(mesh: Mesh, images: Images, velocity: Array, aft: float, fore: float) -> Array:
    """Panels that lie in the planes are dry: they are dropped, and keep a potential of zero."""
    slack = 1e-6 * (fore - aft)
    corners = mesh.whole.vertices[mesh.whole.faces]
    first, last = corners[..., 0].min(), corners[..., 0].max()
    if not aft - slack <= first < last <= fore + slack < math.inf:
        raise InputError(
            f"the body runs from x = {first:.6g} to {last:.6g} m, "
            f"past the end planes at {aft:.6g} and {fore:.6g} m",
            "Put the planes at or beyond its ends",
        )
    if mesh.mirror_x is not None and abs(mesh.mirror_x - (aft + fore) / 2) > slack:
        half = Mesh(mesh.vertices, mesh.faces, mirror_x=mesh.mirror_x).whole
        mesh = Mesh(half.vertices, half.faces, mirror_y=mesh.mirror_y)
    wet = (mesh.centres[:, 0] > aft + slack) & (mesh.centres[:, 0] < fore - slack)
    kept = np.tile(wet, len(mesh.reflections))
    breadth = max(np.ptp(corners[..., 1]), -2 * corners[..., 2].min())
    potential = np.zeros_like(velocity)
    potential[kept] = _potential(
        Mesh(mesh.vertices, mesh.faces[wet], mesh.mirror_x, mesh.mirror_y),
        images * soft_ends(aft, fore, breadth),
        velocity[kept],
    )
    return potential


def _mark_unbounded(fluxes: Array, potential: Array, added_mass: Array) -> None:
    """Between two rigid planes a net flux spreads as ln R, so its energy has no bound."""
    net = fluxes.sum(axis=0)
    pumping = np.abs(net) > _NO_FLUX * np.abs(fluxes).sum(axis=0)
    if pumping.any():
        potential[:, pumping] = np.nan
        added_mass[np.ix_(pumping, pumping)] = np.outer(net[pumping], net[pumping]) * np.inf
        warn(
            "At zero frequency in finite depth, a motion that changes the displaced volume, such "
            "as heave, has an infinite added mass. Ask for a small frequency to get a finite one."
        )
