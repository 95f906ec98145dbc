"""A binary tree of clusters of panels, and the pairs of them that tile the influence matrix."""

from __future__ import annotations

import math
from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from bemfem.base.arrays import Array
from bemfem.geometry.panels.mesh import Mesh

LEAF_PANELS = 128
_REACH_RADII = 2.0
_MOST_UNEVEN = 8  # a child has at least this fraction of its parent's panels


@dataclass(frozen=True, eq=False)
class Cluster:
    """Panels in the box from `low` to `high`, whose field is smooth beyond `reach` of `centre`."""

    panels: Array
    low: tuple[float, ...]
    high: tuple[float, ...]
    centre: tuple[float, ...]
    radius: float
    reach: float
    children: tuple[Cluster, ...]

    def clears(self, other: Cluster, reflected: bool = False) -> bool:
        """Whether the other lies wholly beyond this one's reach. If so, its images do too.

        With `reflected`, that is asked of the other's image in z = 0.
        """
        x, y, z = self.centre
        centre = (x, y, -z if reflected else z)
        nearest = map(min, map(max, centre, other.low), other.high)
        to_box = math.dist(centre, tuple(nearest))
        return max(to_box, math.dist(centre, other.centre) - other.radius) >= self.reach

    def levels(self) -> list[list[Cluster]]:
        """This cluster and all within it, by generation, the smallest first."""
        levels = [[self]]
        while children := [child for cluster in levels[-1] for child in cluster.children]:
            levels.append(children)
        return levels[::-1]


# A cluster, and whether its skeleton stands in for its panels.
Side = tuple[Cluster, bool]


def cluster_tree(mesh: Mesh, panels: Array | None = None) -> Cluster:
    """Halve the panels across their longest extent, again and again."""
    panels = np.arange(len(mesh)) if panels is None else panels
    corners = mesh.corners[panels].reshape(-1, 3)
    low, high = corners.min(axis=0), corners.max(axis=0)
    centre = (low + high) / 2
    radius = float(np.linalg.norm(corners - centre, axis=1).max())
    children: tuple[Cluster, ...] = ()
    if len(panels) > LEAF_PANELS:
        centres = mesh.centres[panels]
        along = centres[:, np.ptp(centres, axis=0).argmax()]
        below = int(np.count_nonzero(along < (along.min() + along.max()) / 2))
        cut = min(
            max(below, len(panels) // _MOST_UNEVEN), len(panels) - len(panels) // _MOST_UNEVEN
        )
        parts = np.split(panels[np.argsort(along, kind="stable")], [cut])
        children = tuple(cluster_tree(mesh, part) for part in parts)
    # A parent's skeleton is drawn from its children's, so it holds only where theirs do.
    reach = max([_REACH_RADII * radius, *(math.dist(centre, c.centre) + c.reach for c in children)])
    box = (tuple(point.tolist()) for point in (low, high, centre))
    return Cluster(panels, next(box), next(box), next(box), radius, reach, children)


def interactions(root: Cluster, reflected: bool = False) -> dict[Side, list[Side]]:
    """For each group of rows, its groups of columns. Every entry is covered once.

    `reflected` is for a kernel that is singular only at a point's image in z = 0.
    """
    pairs = defaultdict(list)
    waiting = [(root, root)]
    while waiting:
        rows, columns = waiting.pop()
        few_rows, few_columns = rows.clears(columns, reflected), columns.clears(rows, reflected)
        split_rows = rows.children and not few_rows
        split_columns = columns.children and not few_columns
        if split_rows and (not split_columns or rows.radius >= columns.radius):
            waiting += [(child, columns) for child in rows.children]
        elif split_columns:
            waiting += [(rows, child) for child in columns.children]
        else:
            pairs[rows, few_rows].append((columns, few_columns))
    return dict(pairs)
