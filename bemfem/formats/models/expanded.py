"""Shells and beams that CalculiX has expanded into solids, taken back to their middles.

The solids overlap and gape wherever plates meet at an angle, and stiffeners stand through the skin,
so their outer faces are no hull. They are known by their nodes' numbers: three in a row through a
shell's thickness, and up to eight in a row round a beam.
"""

import numpy as np
from scipy.sparse import csr_array
from scipy.spatial import KDTree

from bemfem.base.arrays import Array
from bemfem.base.messages import note
from bemfem.formats.models.contents import Contents
from bemfem.geometry.surfaces.edges import groups

# The shell that each solid may be, and the solid's nodes under and over each of the shell's.
_SHELLS = {
    "hexahedron": ("quad", np.c_[0:4, 4:8]),
    "wedge": ("triangle", np.c_[0:3, 3:6]),
    "hexahedron20": ("quad8", np.c_[np.r_[0:4, 8:12], np.r_[4:8, 12:16]]),
    "wedge15": ("triangle6", np.c_[np.r_[0:3, 6:9], np.r_[3:6, 9:12]]),
}
_ENDS = np.array([[0, 3, 7, 4], [1, 2, 6, 5]])  # of a beam
_JOINED = 0.75  # of the thickness: middles this near are one node, as where shells are offset

Blocks = list[tuple[str, Array]]


def collapsed(contents: Contents) -> Contents:
    """The same, if nothing in it was expanded. New nodes have the number 0."""
    solids, parts = _parted(contents)
    if not parts:
        return contents
    around = np.vstack([rows.reshape(-1, 4) for _, rows in parts])
    around, back = np.unique(around, axis=0, return_inverse=True)
    middles = contents.points[around].mean(axis=1)
    reach = _JOINED * np.linalg.norm(
        np.diff(contents.points[around[:, [0, 2]]], axis=1)[:, 0], axis=1
    )
    starts = np.cumsum([rows.shape[0] * rows.shape[1] for _, rows in parts])[:-1]
    cells = [
        (kind, nodes.reshape(rows.shape[:2]))
        for (kind, rows), nodes in zip(parts, np.split(back.ravel(), starts), strict=True)
    ]
    for _, nodes in cells:  # no element may be joined to itself
        sides = np.linalg.norm(middles[nodes][:, :, None] - middles[nodes][:, None], axis=3)
        np.minimum.at(reach, nodes, 0.3 * np.where(sides > 0, sides, np.inf).min(axis=2))
    distance, other = KDTree(middles).query(middles, k=range(1, min(len(middles), 8) + 1))
    one, rank = np.nonzero(distance <= np.minimum(reach[:, None], reach[other]))
    label = groups(len(middles), one, other[one, rank])

    count, shares = len(contents.points), 0.25 / np.bincount(label)[label]
    mean = csr_array(
        (shares.repeat(4), (label.repeat(4), around.ravel())), (label.max() + 1, count)
    )
    for index, mode in enumerate(contents.modes):
        contents.modes[index] = np.vstack([mode, mean @ mode], dtype=np.float32)
    contents.points = np.vstack([contents.points, mean @ contents.points])
    contents.numbers = np.r_[contents.numbers, np.zeros(mean.shape[0], np.int64)]
    contents.cells = [*solids, *((kind, count + label[nodes]) for kind, nodes in cells)]
    expanded = sum(len(nodes) for _, nodes in cells)
    note(f"Took {expanded:,} expanded shells and beams back to their middles.")
    return contents


def _parted(contents: Contents) -> tuple[Blocks, Blocks]:
    """The other elements; and the shells and beams, with four nodes round each of their own."""
    numbers, others, shells, beams = contents.numbers, [], [], []
    for kind, rows in contents.cells:
        own = np.ones(len(rows), bool)
        if kind in _SHELLS:
            flat, pairs = _SHELLS[kind]
            own = (np.diff(numbers[rows[:, pairs]]) != 2).any(axis=(1, 2))
            shells.append((flat, rows[~own][:, pairs[:, [0, 0, 1, 1]]]))
        if kind.startswith("hexahedron"):
            beam = (np.diff(numbers[rows[:, _ENDS]]) == 1).all(axis=(1, 2))
            beams.append(("line", rows[beam][:, _ENDS]))
            own &= ~beam
        others.append((kind, rows[own]))
    # True solids may be numbered alike by chance. But they stand in several layers, or leave no
    # room below their numbers for the nodes that they were expanded from.
    under, over = (
        np.unique(np.concatenate([[], *(numbers[rows[..., side]].ravel() for _, rows in shells)]))
        for side in (0, 2)
    )
    if not len(under) or np.isin(under, over).any() or under[0] <= max(3, len(under) / 4):
        return contents.cells, []
    return others, [(kind, rows) for kind, rows in shells + beams if len(rows)]
