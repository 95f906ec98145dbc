"""The water round a model as mass on its own nodes, in the units and axes of its file."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy import linalg, optimize, sparse
from scipy.spatial import KDTree

from bemfem.base import work
from bemfem.base.arrays import Array
from bemfem.base.errors import InputError
from bemfem.base.limits import require_memory
from bemfem.base.messages import warn
from bemfem.bem3d.limit.solve import solve_limit
from bemfem.vibration.imported.result import ModelModesResult

_FIELDS_AT_ONCE = 400
_NEIGHBOURS = 8
_TRUSTED_ERROR = 0.01
_STEADYING = 0.2  # of a mode's mean square: where it moves less, the water is spread evenly


class NodalMatrix(NamedTuple):
    """A row for each node in `numbers` and its direction, 1 to 3, in `components`.

    `frequency_hz` is what the dry model has with this mass, and no buoyancy.
    """

    numbers: Array
    components: Array
    mass: Array
    frequency_hz: Array


def nodal_matrix(result: ModelModesResult, most_nodes: int) -> NodalMatrix:
    """−ρ Vᵀ S φ(V), where V gives the panels' normal velocities from the nodes' velocities.

    It is full. With more than `most_nodes` wetted nodes, an even spread of them stands for all.
    """
    hull, model, mesh = result.hull, result.model, result.flow.mesh
    source, whole = model.source, mesh.whole
    centres = hull.to_hull(whole.centres)
    weights = model.basis.interpolation(centres)
    wetted = _numbered(result, np.flatnonzero(abs(weights).sum(axis=0) > 1e-9))
    numbers, first = np.unique(source.numbers[wetted], return_index=True)
    if len(numbers) > most_nodes:
        numbers = np.sort(numbers[_spread(model.points[wetted[first]], most_nodes)])
        wetted = np.flatnonzero(np.isin(source.numbers, numbers))
        weights = _fitted_weights(model.points[wetted], centres)
    else:
        weights = weights[:, wetted]
    entries = weights.tocoo()
    nodes = wetted[entries.col]
    along = entries.data[:, None] * np.einsum(
        "px,pxl->pl", whole.normals[entries.row], source.frames[nodes]
    )
    columns = 3 * np.searchsorted(numbers, source.numbers[nodes])[:, None] + np.arange(3)
    velocity = sparse.csc_array(
        (along.ravel(), (entries.row.repeat(3), columns.ravel())), (len(whole), 3 * len(numbers))
    )
    sizes = abs(velocity).max(axis=0).toarray().ravel()
    pushing = np.flatnonzero(sizes > 1e-6)
    require_memory(24 * len(pushing) ** 2, f"A matrix on {len(numbers):,} nodes", "Ask for fewer")
    velocity, mass = velocity[:, pushing], np.empty((len(pushing),) * 2)
    for start in work.track(range(0, len(pushing), _FIELDS_AT_ONCE), "Added mass of the nodes"):
        part = slice(start, start + _FIELDS_AT_ONCE)
        potential = solve_limit(mesh, result.water, velocity[:, part].toarray()).potential
        mass[:, part] = -result.water.density * velocity.T @ (whole.areas[:, None] * potential)
    mass = (mass + mass.T) / 2

    own = wetted[np.unique(source.numbers[wetted], return_index=True)[1]]
    moved = np.einsum(
        "pxl,pxk->plk", source.frames[own], result.modes.dry.displacement(model.points[own])
    )
    moved = moved.reshape(3 * len(own), -1)[pushing]
    hertz, wanted = (
        _without_buoyancy(result, added) for added in (moved.T @ mass @ moved, result.added_mass)
    )
    if (miss := np.abs(hertz / wanted - 1).max()) > _TRUSTED_ERROR:
        warn(
            f"On {len(numbers):,} nodes the added-mass matrix gives frequencies up to {miss:.1%} "
            f"off, more than {_TRUSTED_ERROR:.0%}. Allow it more nodes."
        )
    scale = source.copies * source.units.mass
    return NodalMatrix(numbers[pushing // 3], pushing % 3 + 1, mass / scale, hertz)


def _without_buoyancy(result: ModelModesResult, added_mass: Array) -> Array:
    dry = result.modes.dry
    values = linalg.eigvalsh(np.diag(dry.omega_squared), np.eye(len(added_mass)) + added_mass)
    return np.sqrt(values[len(dry.rigid_names) :][: result.count]) / (2 * np.pi)


def _numbered(result: ModelModesResult, nodes: Array) -> Array:
    if not result.model.source.numbers[nodes].all():
        raise InputError(
            "the results are of expanded shells, whose nodes are not those of the input",
            "To take the water back to CalculiX, write them with *NODE FILE, OUTPUT=2D",
        )
    return nodes


def _spread(points: Array, count: int) -> list[int]:
    """Each is the farthest from those before it."""
    chosen, gaps = [0], np.full(len(points), np.inf)
    while len(chosen) < count:
        gaps = np.minimum(gaps, ((points - points[chosen[-1]]) ** 2).sum(axis=1))
        chosen.append(int(gaps.argmax()))
    return chosen


def _fitted_weights(nodes: Array, points: Array) -> sparse.csr_array:
    """(points, nodes): the value at each point of a linear fit to the nearest nodes."""
    gaps, near = KDTree(nodes).query(points, k=range(1, min(_NEIGHBOURS, len(nodes)) + 1))
    terms = np.dstack([gaps**0, (nodes[near] - points[:, None]) / gaps[:, -1:, None]])
    weighted = terms / (0.01 + (gaps / gaps[:, -1:]) ** 2)[..., None] ** 2
    matrix = weighted.transpose(0, 2, 1) @ terms + 1e-6 * np.diag([0, 1, 1, 1])
    weights = np.einsum("pnt,pt->pn", weighted, np.linalg.inv(matrix)[:, 0])
    rows = np.arange(len(points)).repeat(near.shape[1])
    return sparse.csr_array((weights.ravel(), (rows, near.ravel())), (len(points), len(nodes)))


def matched_masses(result: ModelModesResult, mode: int) -> tuple[Array, Array]:
    """Node numbers, and point masses that give the dry model this wet mode's frequency.

    Each starts as the water's force along the node's motion, over its acceleration. All are then
    scaled together. They act in every direction, so they are right for this mode alone.
    """
    modes, model, mesh = result.modes, result.model, result.flow.mesh.whole
    if not 1 <= mode <= len(modes.elastic):
        raise InputError(f"there is no wet mode {mode}", f"Choose from 1 to {len(modes.elastic)}")
    column = modes.elastic[mode - 1]
    shape = modes.coordinates[:, column]
    # Each panel goes to its nearest node, and each node of the skin to its nearest panel.
    plated = np.flatnonzero(model.basis.nodal.patches.node_areas)
    centres = result.hull.to_hull(mesh.centres)
    gaps, panel = KDTree(centres).query(model.points[plated])
    arms = model.points[plated] - centres[panel]
    height = np.abs(np.einsum("px,px->p", arms, mesh.normals[panel]))
    on_skin = (gaps < mesh.radii[panel]) & (height < 0.05 * mesh.radii[panel])
    panels = np.r_[np.arange(len(mesh)), panel[on_skin]]
    nodes = plated[np.r_[KDTree(model.points[plated]).query(centres)[1], np.flatnonzero(on_skin)]]
    areas = mesh.areas[panels] / np.bincount(panels)[panels]
    nodes, place = np.unique(_numbered(result, nodes), return_inverse=True)

    moved = modes.dry.displacement(model.points[nodes])
    motion = (moved @ shape)[place]
    push = -result.water.density * (result.flow.potential @ shape)[panels]
    energy = areas * push * np.einsum("px,px->p", motion, mesh.normals[panels])
    squares = (motion**2).sum(axis=1)
    floor, even = _STEADYING * np.average(squares, weights=areas), energy.sum() / (areas @ squares)
    masses = np.bincount(place, (energy + even * floor * areas) / (squares + floor)).clip(0)
    matrix = np.einsum("p,pxi,pxj->ij", masses, moved, moved, optimize=True)

    def followed(scale: float) -> tuple[float, float]:
        """ω² over the wet one, less 1, and the likeness of the shapes."""
        inertia = np.eye(len(shape)) + scale * matrix
        values, vectors = linalg.eigh(np.diag(modes.dry.omega_squared), inertia)
        likeness = (shape @ inertia @ vectors) ** 2 / (shape @ inertia @ shape)
        return values[likeness.argmax()] / modes.omega_squared[column] - 1, likeness.max()

    if not followed(0)[0] > 0 > followed(10)[0]:
        raise InputError(
            f"no masses give wet mode {mode} its frequency, which buoyancy raises more than the "
            "water's mass lowers it",
            "Match another mode",
        )
    scale = optimize.brentq(lambda trial: followed(trial)[0], 0, 10, rtol=1e-6)
    miss, likeness = followed(scale)
    if abs(miss) > 1e-3 or likeness < 0.8:
        warn(
            f"With point masses, wet mode {mode} mixes with its neighbours: the nearest is "
            f"{likeness:.0%} like it, and {abs(miss) / 2:.1%} off in frequency. Use the DMIG."
        )
    numbers, place = np.unique(model.source.numbers[nodes], return_inverse=True)
    masses = np.bincount(place, scale * masses) / (model.source.copies * model.source.units.mass)
    return numbers[masses > 0], masses[masses > 0]
