"""From elements to the faces that bound them. Names and the order of nodes are meshio's."""

from collections.abc import Iterable, Mapping
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from bemfem.base.arrays import Array
from bemfem.base.errors import InputError

Cells = Mapping[str, ArrayLike] | Iterable[Any]
"""Rows of point numbers by kind, pairs of a kind and its rows, or meshio's blocks."""

# Each shape's faces, and its edges in the order of their middle nodes.
_SHAPES = {
    "triangle": ("012", "01 12 20"),
    "quad": ("0123", "01 12 23 30"),
    "tetra": ("013 123 203 021", "01 12 20 03 13 23"),
    "pyramid": ("0321 014 124 234 304", "01 12 23 30 04 14 24 34"),
    "wedge": ("012 354 0341 1452 2530", "01 12 20 34 45 53 03 14 25"),
    "hexahedron": ("0321 4567 0154 1265 2376 3047", "01 12 23 30 45 56 67 74 04 15 26 37"),
}
CORNERS = {"vertex": 1, "line": 2, "triangle": 3, "quad": 4}
CORNERS |= {"tetra": 4, "pyramid": 5, "wedge": 6, "hexahedron": 8}
_QUADRATIC = "line3 triangle6 triangle7 quad8 quad9 tetra10 pyramid13 pyramid14 wedge15 wedge18"
_KINDS = (*CORNERS, *_QUADRATIC.split(), "hexahedron20", "hexahedron27")


def shape_of(kind: str) -> str:
    return kind.rstrip("0123456789")


@cache
def node_count(kind: str) -> int:
    return int(kind.removeprefix(shape_of(kind)) or CORNERS[kind])


def checked_blocks(cells: Cells, points: int) -> list[tuple[str, Array]]:
    """Only a node that is no corner may be absent, as −1."""
    blocks = []
    listed: Iterable[Any] = cells.items() if isinstance(cells, Mapping) else cells
    for block in listed:
        kind, given = (block.type, block.data) if hasattr(block, "data") else block
        if kind not in _KINDS:
            raise InputError(f"cells of the kind '{kind}' are not read", f"Use {', '.join(_KINDS)}")
        rows = np.asarray(given)
        if not rows.size:
            continue
        if rows.shape[1:] != (node_count(kind),) or rows.dtype.kind not in "iu":
            raise InputError(
                f"the {kind} cells have the shape {rows.shape} and the type {rows.dtype}",
                f"Give a row of {node_count(kind)} whole numbers for each",
            )
        if rows.max() >= points or rows.min() < -1 or rows[:, : CORNERS[shape_of(kind)]].min() < 0:
            raise InputError(
                f"the {kind} cells use points from {rows.min()} to {rows.max()}, and there are "
                f"{points:,} points",
                "Count the points from 0",
            )
        blocks.append((kind, rows.astype(np.int64)))
    return blocks


def bounding_faces(blocks: list[tuple[str, Array]]) -> Array:
    """(faces, 8): every shell, and each face of a solid that no other solid shares.

    A row has four corners and then the middle of each side, or −1. A triangle repeats its last
    corner.
    """
    shells, solids = [np.empty((0, 8), np.int64)], [np.empty((0, 8), np.int64)]
    for kind, rows in blocks:
        if (shape := shape_of(kind)) not in _SHAPES:
            continue
        rings, edges = (text.split() for text in _SHAPES[shape])
        middles = {frozenset(e): CORNERS[shape] + n for n, e in enumerate(edges) if kind != shape}
        padded = np.c_[rows, np.full(len(rows), -1)]
        for ring in (ring.ljust(4, ring[-1]) for ring in rings):
            sides = [middles.get(frozenset(ring[n] + ring[n - 3]), -1) for n in range(4)]
            (shells if len(rings) == 1 else solids).append(padded[:, [*map(int, ring), *sides]])
    faces = _proper(np.vstack(solids))
    _, group, uses = np.unique(_keys(faces), return_inverse=True, return_counts=True)
    faces = np.vstack([_proper(np.vstack(shells)), faces[uses[group] == 1]])
    return faces[np.sort(np.unique(_keys(faces), return_index=True)[1])]


def beams(blocks: list[tuple[str, Array]]) -> Array:
    """(n, 2): the ends of the elements that are lines."""
    ends = [rows[:, :2] for kind, rows in blocks if shape_of(kind) == "line"]
    return np.vstack([np.empty((0, 2), np.int64), *ends])


def _proper(faces: Array) -> Array:
    """Elements may be collapsed by repeating nodes. Their faces become triangles, or nothing."""
    repeats = faces[:, :4] == np.roll(faces[:, :4], -1, axis=1)
    real = (repeats.sum(axis=1) < 2) & (faces[:, :2] != faces[:, 2:4]).all(axis=1)
    faces, repeats = faces[real], repeats[real]
    faces[:, 4:][repeats] = -1
    turn = (
        np.arange(4) + np.where(repeats.any(axis=1), repeats.argmax(axis=1) - 2, 0)[:, None]
    ) % 4
    return np.take_along_axis(faces, np.c_[turn, turn + 4], axis=1)


def _keys(faces: Array) -> Array:
    """The same for faces with the same corners."""
    corners = faces[:, :4].copy()
    corners[corners[:, 2] == corners[:, 3], 3] = -1
    return np.sort(corners, axis=1).view("V32").ravel()
