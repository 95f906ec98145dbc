"""A model's arrays, checked, and completed where it is a half."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import get_args

import numpy as np
from numpy.typing import ArrayLike

from bemfem.base.arrays import Array
from bemfem.base.errors import InputError
from bemfem.base.messages import warn
from bemfem.structure.imported.cells import Cells, beams, bounding_faces, checked_blocks
from bemfem.structure.imported.faces import Faces
from bemfem.structure.imported.frame import Mirror

_STILL = 1e-6  # of a mode's greatest displacement
_CHANCE = 0.7  # unrelated values give 1, and a wave of six elements 0.5
_ENOUGH_FACES = 100


@dataclass(frozen=True, eq=False)
class Nodal:
    """`modes` is (nodes, 3, modes), in single precision. `Source` explains the last two."""

    points: Array
    faces: Array
    beams: Array
    modes: Array
    masses: Array | None
    numbers: Array
    frames: Array

    @cached_property
    def patches(self) -> Faces:
        return Faces(self.points, self.faces)

    @cached_property
    def size(self) -> float:
        return float(np.ptp(self.points[self.faces[:, :4].ravel()], axis=0).max())

    @cached_property
    def still(self) -> Array:
        """(nodes, 3): the displacements that are zero in every mode, as at a support."""
        sizes = np.abs(self.modes)
        return (sizes <= _STILL * sizes.max(axis=(0, 1))).all(axis=2)

    def products(self, weights: Array, fields: Array | None = None) -> Array:
        """Σ weight u_i·φ_j over the nodes, for (nodes, 3, i) fields or the modes themselves."""
        fields = self.modes if fields is None else fields
        total = np.zeros((fields.shape[2], self.modes.shape[2]))
        for start in range(0, len(weights), 10_000):
            part = slice(start, start + 10_000)
            weighted = weights[part, None, None] * fields[part]
            total += np.tensordot(weighted, self.modes[part].astype(float), ((0, 1), (0, 1)))
        return total


def gathered(
    points: ArrayLike,
    cells: Cells,
    modes: Sequence[ArrayLike] | Array,
    order: Array,
    turn: Array,
    masses: ArrayLike | None,
    numbers: ArrayLike | None,
    frames: ArrayLike | None,
) -> tuple[Nodal, bool]:
    """The nodes with a face, a beam or a mass, and the modes in this order, in the hull's axes.

    Also, whether every mode is scaled to a size of 1.
    """
    points = _checked_points(points)
    count = len(points)
    blocks = checked_blocks(cells, count)
    faces, lines = bounding_faces(blocks), beams(blocks)
    if not len(faces) or not Faces(points, faces).areas.any():
        raise InputError(
            "the model has no shells or solids, so nothing for the water to press on",
            "Write its elements too. For a model of beams alone, give their table as [girder]",
        )
    numbers = np.arange(1, count + 1) if numbers is None else _each("numbers", numbers, (count,))
    used = np.zeros(count + 1, bool)
    used[faces] = used[lines] = True
    if masses is not None:
        masses = _each("masses", masses, (count,)).astype(float)
        if not masses.sum() > 0:
            raise InputError("the nodal masses add up to nothing", "Give them, or leave them out")
        used[:-1] |= masses != 0
    kept = np.flatnonzero(used[:-1])
    stack, unit_scaled = np.empty((len(order), len(kept), 3), np.float32), True
    for row, index in zip(stack, order, strict=True):
        mode = _real_mode(modes[index], index + 1, count)
        unit_scaled = unit_scaled and _is_unit_scaled(mode)
        moved = mode[kept, :3]
        if len(lacking := np.flatnonzero(~(np.abs(moved) < 1e30).all(axis=1))):
            raise InputError(
                f"mode {index + 1} has no finite displacement at {len(lacking):,} of the mesh's "
                f"{len(kept):,} nodes, such as node {numbers[kept[lacking[0]]]}",
                "Write the displacements of all nodes, from the analysis of this very mesh",
            )
        row[:] = moved @ turn.T
        if not row.any():
            raise InputError(f"mode {index + 1} does not move", "Leave it out, with its frequency")
    renumbered = np.append(np.cumsum(used[:-1]) - 1, -1)
    frames = np.eye(3) if frames is None else _each("frames", frames, (count, 3, 3))[kept]
    return Nodal(
        points[kept] @ turn.T,
        renumbered[faces],
        renumbered[lines],
        np.ascontiguousarray(stack.transpose(1, 2, 0)),
        None if masses is None else masses[kept],
        numbers[kept].astype(np.int64),
        np.broadcast_to(turn @ frames, (len(kept), 3, 3)),
    ), unit_scaled


def _each(name: str, values: ArrayLike, shape: tuple[int, ...]) -> Array:
    found = np.asarray(values)
    if found.shape != shape or found.dtype.kind not in "fiu" or not np.isfinite(found).all():
        raise InputError(
            f"the {name} have the shape {found.shape}, and must be finite with the shape {shape}",
            "Give one for each point",
        )
    return found


def _checked_points(points: ArrayLike) -> Array:
    found = np.asarray(points, float)
    if found.ndim != 2 or found.shape[1] != 3 or not (np.abs(found) < 1e12).all():
        raise InputError(
            f"the points have the shape {found.shape}, or are not finite",
            "Give a row of x, y and z for each",
        )
    return found


def checked_frequencies(frequency_hz: ArrayLike, count: int) -> Array:
    if not count:
        raise InputError("there are no modes", "Run a frequency analysis that writes displacements")
    found = np.atleast_1d(np.asarray(frequency_hz))
    if found.shape != (count,) or found.dtype.kind not in "fiu" or not np.isfinite(found).all():
        raise InputError(
            f"there are {count} modes and {found.size} frequencies, which must be real and finite",
            "Give one frequency in Hz for each mode",
        )
    return found.astype(float)


def _real_mode(mode: ArrayLike, number: int, points: int) -> Array:
    """(points, 3 or 6). One stored as complex is taken if all of it moves in phase."""
    found = np.asarray(mode)
    if found.shape not in ((points, 3), (points, 6)):
        raise InputError(
            f"mode {number} has the shape {found.shape}, and the mesh has {points:,} points",
            "Give three displacements at each point of the mesh that the modes were found on",
        )
    if np.iscomplexobj(found):
        found = found * np.exp(-0.5j * np.angle(np.nansum(found**2)))
        if np.nanmax(np.abs(found.imag)) > 1e-4 * np.nanmax(np.abs(found)):
            raise complex_modes(f"mode {number} is complex")
    return found.real


def complex_modes(problem: str) -> InputError:
    return InputError(problem, "Give the real modes of the undamped structure, in a vacuum")


def _is_unit_scaled(mode: Array) -> bool:
    """Whether its greatest component, its greatest displacement or its whole length is 1."""
    squares = np.nan_to_num(mode) ** 2
    lengths = squares[:, :3].sum(axis=1)
    measures = squares.max(), squares[:, :3].max(), lengths.max(), lengths.sum(), squares.sum()
    return bool(np.abs(np.subtract(measures, 1)).min() < 2e-4)


def require_smooth(nodal: Nodal) -> None:
    """Values that belong to other nodes differ from neighbour to neighbour as if by chance."""
    corners = nodal.faces[:: len(nodal.faces) // 5000 + 1]
    if len(corners) < _ENOUGH_FACES:
        return
    one, other = (nodal.modes[corners[:, n], :, :12].astype(float) for n in (0, 1))
    middle = one.mean(axis=0)  # a shift of the whole is the same in any order
    spread = np.sum((one - middle) ** 2 + (other - middle) ** 2, axis=(0, 1))
    varied = spread > 1e-4 * np.sum(one**2, axis=(0, 1))
    jumps = np.sum((one - other) ** 2, axis=(0, 1))
    if varied.sum() > 2 and (jumps > _CHANCE * spread)[varied].all():
        raise InputError(
            "the lowest modes all jump about from each node to the next",
            "Check that the mesh is that of these results, with its nodes in the same order",
        )


def parities(nodal: Nodal, mirror: Mirror | None) -> dict[int, int]:
    """The axes to mirror in, each with 1 for symmetric modes and −1 for antisymmetric ones."""
    if mirror not in (None, *get_args(Mirror)):
        raise InputError(f'the mirror is "{mirror}"', 'Give "none", "y", "x" or "xy"')
    if mirror is None:
        # A flat plate's modes have no sideways motion anywhere, which shows nothing.
        parity = 0 if nodal.still[:, 1].all() else _parity(nodal, 1)
        if parity:
            warn(
                f"The model ends at y = 0, where it is held as {'a ' if parity > 0 else 'an anti'}"
                'symmetric half: added its mirror image. Set mirror = "y", or "none" if whole.'
            )
        return {1: parity} if parity else {}
    found = {axis: _parity(nodal, axis) for axis in (1, 0) if "xy"[axis] in mirror}
    for axis, parity in found.items():
        if not parity:
            raise InputError(
                f"the model does not end at {'xy'[axis]} = 0 with modes that are all symmetric "
                "there, or all antisymmetric",
                "Hold its nodes on that plane in one of the two ways, or give the whole model",
            )
    return found


def _parity(nodal: Nodal, axis: int) -> int:
    """0 unless the model ends where coordinate `axis` is zero, and is held there as a half."""
    across, slack = nodal.points[:, axis], 1e-5 * nodal.size
    on_plane = np.abs(across) <= slack
    if (across.min() < -slack and across.max() > slack) or not 3 <= on_plane.sum() < len(across):
        return 0
    still = np.asarray(nodal.still[on_plane].all(axis=0))
    return int(still[axis]) - int(np.delete(still, axis).all())


def mirrored(nodal: Nodal, axis: int, parity: int) -> Nodal:
    """The whole, whose modes have twice the modal mass of the half's."""
    off = np.abs(nodal.points[:, axis]) > 1e-5 * nodal.size
    flip = 1 - 2 * np.eye(3, dtype=np.int8)[axis]
    count, points = len(off), np.where(off[:, None] | (flip > 0), nodal.points, 0.0)
    image = np.append(np.where(off, count + np.cumsum(off) - 1, np.arange(count)), -1)

    def doubled(cells: Array) -> Array:
        return np.vstack([cells, image[cells][(image[cells] != cells).any(axis=1)]])

    masses = nodal.masses
    return replace(
        nodal,
        points=np.vstack([points, flip * points[off]]),
        faces=doubled(nodal.faces),
        beams=doubled(nodal.beams),
        modes=np.vstack([nodal.modes, parity * flip[:, None] * nodal.modes[off]]),
        masses=None if masses is None else np.r_[masses * (2 - off), masses[off]],
        numbers=np.r_[nodal.numbers, nodal.numbers[off]],
        frames=np.vstack([nodal.frames, parity * flip[:, None] * nodal.frames[off]]),
    )
