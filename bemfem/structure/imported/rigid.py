"""A model's rigid motions, and what they tell of its mass.

Rigid modes of unit modal mass are sums R c of the six motions R, with Σ c cᵀ the inverse of the
rigid body's mass matrix. So they give its mass, centre and inertia, though no mass is in the file.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Protocol

import numpy as np
from scipy import linalg

from bemfem.base.arrays import Array
from bemfem.base.errors import InputError
from bemfem.base.messages import note, warn
from bemfem.structure.imported.nodal import Nodal

NAMES = ("surge", "sway", "heave", "roll", "pitch", "yaw")
_STRAINED = 0.02  # a mode that departs from a rigid motion by more than this is elastic
_SHIFTED = 0.1  # unless it has no frequency, and departs by less than this
_SPRUNG = 0.03  # of the first elastic frequency: a rigid mode above this is no round-off
_MOMENTUM = 0.05  # the most of a rigid motion that a free body's elastic mode may hold
_MISFIT = 0.02


class RigidBody(Protocol):
    @property
    def mass(self) -> float: ...

    @property
    def centre_of_gravity(self) -> tuple[float, float, float]: ...

    @property
    def gyradii(self) -> tuple[float, float, float]: ...


def motions(arms: Array) -> Array:
    """(points, 3, 6): each unit motion, about the point that `arms` start from."""
    axes = np.broadcast_to(np.eye(3), (len(arms), 3, 3))
    return np.concatenate([axes, np.cross(axes, arms[..., None], axis=1)], axis=2)


@dataclass(frozen=True, eq=False)
class Rigid:
    """Each column of `sums` (6, names) is a rigid mode, as factors on the motions about `origin`.

    They are orthonormal in mass. `in_file` says that they were among the modes given.
    """

    origin: Array
    sums: Array
    names: tuple[str, ...]
    in_file: bool = False

    def displacement(self, points: Array) -> Array:
        return motions(points - self.origin) @ self.sums


def find_rigid(
    nodal: Nodal, hertz: Array, supported: bool, body: RigidBody | None
) -> tuple[Rigid, Array]:
    """The exact rigid modes that the model is free in, and a mask of the given elastic ones."""
    weights = nodal.patches.node_areas / nodal.patches.node_areas.sum()
    origin = weights @ nodal.points
    scale = np.repeat([1, 1 / nodal.size], 3)  # so that turns count about as much as shifts
    fields = motions(nodal.points - origin) * scale
    sums, misfits = _fitted(nodal, fields, weights)
    elastic = _straining(hertz, _are_rigid(hertz, misfits), supported)
    found = sums[:, ~elastic]
    if (
        found.shape[1] > 6
        or np.linalg.matrix_rank(np.c_[found, 0 * scale], rtol=1e-4) < (~elastic).sum()
    ):
        raise InputError(
            f"{found.shape[1]} modes are rigid, and they repeat one another",
            "Give each mode once, from one analysis",
        )
    mass = None if nodal.masses is None else _products(fields, nodal.masses)
    free = found if supported or found.shape[1] == 6 else _freedoms(nodal, fields, elastic, mass)
    if free.shape[1] <= found.shape[1]:
        rigid = _in_order(origin, scale, found, np.eye(found.shape[1]), in_file=True)
        _require_one_body(rigid)
        return rigid, elastic
    if mass is None and body is not None:
        free, about_centre = np.eye(6), np.eye(6)  # a few modes may be still in some way by chance
        about_centre[:3] = motions(np.array([body.centre_of_gravity]) - origin)[0]
        own = body.mass * np.r_[1, 1, 1, np.square(body.gyradii)]
        mass = (about_centre * scale).T @ (own[:, None] * about_centre * scale)
    if mass is None:
        raise InputError(
            f"nothing holds the model in {free.shape[1]} rigid motions, and {found.shape[1]} of "
            "them are among its modes. The water couples them to the elastic ones",
            "Solve again from zero frequency, or give the mass, centre_of_gravity and gyradii "
            "as [loading]. If it stands on springs, set supported = true",
        )
    rigid = _in_order(origin, scale, free, free.T @ mass @ free)
    note(f"The rigid modes were left out. Made {', '.join(rigid.names)} from the model's mass.")
    return rigid, elastic


def _products(fields: Array, weights: Array) -> Array:
    return np.tensordot(weights[:, None, None] * fields, fields, ((0, 1), (0, 1)))


def _fitted(nodal: Nodal, fields: Array, weights: Array) -> tuple[Array, Array]:
    """The rigid motion nearest each mode, and the share of the mode that it leaves.

    Every node counts a little, so that a mast's mode is not taken for the hull's recoil.
    """
    weights = weights + 0.1 / len(weights)
    overlaps = nodal.products(weights, fields)
    sums = np.linalg.lstsq(_products(fields, weights), overlaps)[0]
    shares = np.sum(sums * overlaps, axis=0) / np.diag(nodal.products(weights))
    return sums, np.sqrt(np.abs(1 - shares))


def _are_rigid(hertz: Array, misfits: Array) -> Array:
    """A mode of no frequency may be a little off, where results are not quite at their nodes."""
    first = hertz[misfits > _SHIFTED].min(initial=np.abs(hertz).max())
    shifted = (misfits > _STRAINED) & (misfits <= _SHIFTED) & (np.abs(hertz) < 1e-3 * first)
    if shifted.any():
        warn(
            f"Modes of no frequency are up to {misfits[shifted].max():.0%} off a rigid motion, and "
            "are taken as rigid. Offset beams do this in CalculiX's OUTPUT=2D. Otherwise check "
            "that no part is loose, and that the mesh is that of these results."
        )
    return (misfits <= _STRAINED) | shifted


def _straining(hertz: Array, is_rigid: Array, supported: bool) -> Array:
    """Which modes keep their own shape and frequency."""
    top = np.abs(hertz).max()
    if (loose := ~is_rigid & (hertz <= 1e-5 * top)).any():
        raise InputError(
            f"{loose.sum()} of the modes have no frequency, or a negative one, but are not rigid",
            "Join the model's loose parts. Check too that the mesh is that of these results, and "
            "that they are in its axes",
        )
    first = hertz[~is_rigid].min(initial=np.inf)
    sprung = is_rigid & (hertz > (_SPRUNG * first if first < np.inf else 1e-3 * top))
    if supported:
        return ~is_rigid | sprung
    if is_rigid.all():
        raise InputError(
            f"all {len(hertz)} modes are rigid motions",
            "Solve for more. If it is a stiff body on springs, set supported = true",
        )
    if sprung.any():
        warn(
            f"The model's rigid modes reach {hertz[sprung].max():.3g} Hz, against {first:.3g} Hz "
            "for its first elastic one. It is taken as free, with buoyancy for its only spring. "
            "If it stands on real springs, set supported = true."
        )
    return ~is_rigid


def _freedoms(nodal: Nodal, fields: Array, elastic: Array, mass: Array | None) -> Array:
    """(6, n): the motions that move no support.

    The elastic modes of a free body have no momentum, which nodal masses can show.
    """
    held = fields[nodal.still]
    values, vectors = np.linalg.eigh(held.T @ held)
    free = vectors[:, values <= 1e-9 * values.max()]
    if nodal.still.all(axis=1).any():
        free = free[:, :0]  # a clamped edge of a shell would pass for a hinge
    if nodal.masses is None or mass is None:
        return free
    momenta = nodal.products(nodal.masses, fields)[:, elastic]
    for basis in (np.eye(6), free):
        if not basis.size:
            return basis
        along = basis.T @ momenta
        shares = np.sum(along * np.linalg.lstsq(basis.T @ mass @ basis, along)[0], axis=0)
        if shares.max() < _MOMENTUM**2:
            return basis
    raise InputError(
        f"no node holds the model, but an elastic mode is {np.sqrt(shares.max()):.0%} rigid motion",
        "Give the modes of the free body with its own masses. If it stands on springs, set "
        "supported = true",
    )


def _in_order(
    origin: Array, scale: Array, basis: Array, mass: Array, in_file: bool = False
) -> Rigid:
    """Gram–Schmidt from surge to yaw, which makes the body turn about its centre of gravity."""
    count = basis.shape[1]
    if not count:
        return Rigid(origin, basis, ())
    own = np.sort(linalg.qr(linalg.orth(basis).T, pivoting=True)[2][:count])
    change = np.linalg.inv(basis[own])
    try:
        root = np.linalg.cholesky(change.T @ mass @ change)
    except np.linalg.LinAlgError:
        raise InputError(
            "the model's masses give it no inertia about some axis",
            "Give its rigid modes too, or masses that are not all in one line",
        ) from None
    sums = scale[:, None] * basis @ change @ np.linalg.inv(root).T
    return Rigid(origin, sums, tuple(NAMES[n] for n in own), in_file)


def _require_one_body(rigid: Rigid) -> None:
    """A body has one mass in every direction, which modes of any other scaling would not give."""
    shifts = rigid.sums[:3, [name in NAMES[:3] for name in rigid.names]]
    masses = 1 / np.linalg.eigvalsh(shifts.T @ shifts)
    if len(masses) > 1 and np.ptp(masses) > _MISFIT * masses.max():
        raise InputError(
            f"the rigid modes give the model a mass of {masses.min():.4g} kg in one direction and "
            f"{masses.max():.4g} kg in another",
            "Give modes of unit modal mass, or their `modal_masses`, from a model without water",
        )


def fitted_masses(nodal: Nodal, rigid: Rigid) -> Array | None:
    """Lumps that are as even over the plating as they can be, and give the rigid modes unit mass.

    Their whole mass, centre and inertia are right. Where each one lies is a guess.
    """
    if not set(rigid.names) & set(NAMES[:3]):
        return None
    moved, (i, j) = rigid.displacement(nodal.points), np.triu_indices(len(rigid.names))
    terms = np.einsum("pxi,pxj->pij", moved, moved)[:, i, j]
    even = nodal.patches.node_areas / (nodal.patches.node_areas @ terms[:, 0])
    tilt = np.linalg.lstsq((even * terms.T) @ terms, (i == j) - even @ terms, rcond=1e-7)[0]
    return even * (1 + terms @ tilt)
