"""Quadrature of the wave part over panels that lie close to a point's image in the surface.

Elsewhere the centroid serves. Here the real part varies as ln r' in long waves and as −2/r' in
short ones, so each panel is halved until its pieces are small beside their distance.
"""

from dataclasses import dataclass

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.threads import in_parallel
from bemfem.bem3d.green.table import WaveGreen
from bemfem.geometry.panels.mesh import Mesh

# Between these distances, in a panel's radii, its correction fades out. A sudden end would treat
# the two faces of a thin plate differently.
_FULL_RADII, _NEAR_RADII = 3.0, 4.5
_SIDE_OVER_DISTANCE = 0.6
_MOST_HALVINGS = 30
_CHUNK = 16384

# The bilinear weights of a quadrilateral's corners at its four Gauss points.
_HIGH, _LOW = (1 + 3**-0.5) / 2, (1 - 3**-0.5) / 2
_GAUSS = np.array([np.roll([_HIGH**2, _HIGH * _LOW, _LOW**2, _HIGH * _LOW], k) for k in range(4)])


@dataclass(frozen=True, eq=False)
class NearField:
    """Pairs of a point and a panel of the whole mesh, with a rule for each.

    A rule includes the centroid with minus the panel's area, so it gives a correction.
    """

    points: Array
    normals: Array
    point_of_pair: Array
    panel_of_pair: Array
    pair_of_node: Array
    nodes: Array
    weights: Array

    @classmethod
    def build(cls, points: Array, whole: Mesh) -> "NearField":
        images = points * [1, 1, -1]
        at, panels = _near_pairs(images, whole)
        owners, pieces = _subdivide(images[at], whole.corners[panels])
        sides = np.roll(pieces, -1, axis=1) - pieces
        jacobians = np.einsum(
            "pcx,px->pc", np.cross(np.roll(sides, 1, axis=1), sides), whole.normals[panels[owners]]
        )
        nodes = np.concatenate([(_GAUSS @ pieces).reshape(-1, 3), whole.centres[panels]])
        nodes[:, 2] = -np.abs(nodes[:, 2])  # flattening a warped panel can lift a corner out
        pairs = np.concatenate([np.repeat(owners, 4), np.arange(len(at))])
        weights = np.concatenate([(jacobians @ _GAUSS.T / 4).ravel(), -whole.areas[panels]])
        radii = np.linalg.norm(images[at] - whole.centres[panels], axis=1) / whole.radii[panels]
        weights *= np.interp(radii, [_FULL_RADII, _NEAR_RADII], [1, 0])[pairs]
        return cls(points[at], whole.normals[panels], at, panels, pairs, nodes, weights)

    def corrections(self, green: WaveGreen) -> tuple[Array, Array]:
        """What the centroid misses of each pair's source and dipole integrals.

        The imaginary part is smooth. It keeps one rule for all pairs, and with that its low rank,
        on which a small damping depends.
        """
        values = np.empty((2, len(self.nodes)))

        def evaluate(start: int) -> None:
            chunk = slice(start, start + _CHUNK)
            pairs = self.pair_of_node[chunk]
            source, dipole = green(self.points[pairs], self.nodes[chunk], self.normals[pairs])
            values[0, chunk], values[1, chunk] = source.real, dipole.real

        in_parallel(evaluate, range(0, len(self.nodes), _CHUNK))
        source, dipole = (np.bincount(self.pair_of_node, self.weights * row) for row in values)
        return source, dipole


def _near_pairs(images: Array, whole: Mesh) -> tuple[Array, Array]:
    reach = _NEAR_RADII * whole.radii
    panels = np.flatnonzero(reach > -whole.centres[:, 2])
    panels = panels[np.argsort(whole.centres[panels, 0])]
    found = [np.zeros((2, 0), int)]
    for start in range(0, len(panels), 64):
        group = panels[start : start + 64]
        centres, radii = whole.centres[group], reach[group]
        low, high = (centres.T - radii).min(axis=1), (centres.T + radii).max(axis=1)
        within = np.flatnonzero(((images > low) & (images < high)).all(axis=1))
        offsets = images[within, None] - centres
        i, j = np.nonzero(np.einsum("ijx,ijx->ij", offsets, offsets) < radii**2)
        found.append(np.array([within[i], group[j]]))
    at, panels = np.hstack(found)
    return at, panels


def _subdivide(targets: Array, pieces: Array) -> tuple[Array, Array]:
    """The pair that each final piece belongs to, and its corners."""
    owners = np.arange(len(pieces))
    done_owners, done_pieces = [], []
    for _ in range(_MOST_HALVINGS):
        a, b, c, d = pieces.transpose(1, 0, 2)
        along, across, distance = (
            np.einsum("px,px->p", vector, vector)
            for vector in (b + c - a - d, c + d - a - b, (a + b + c + d) / 2 - 2 * targets[owners])
        )
        split = np.maximum(along, across) > _SIDE_OVER_DISTANCE**2 * distance
        if not split.any():
            break
        done_owners.append(owners[~split])
        done_pieces.append(pieces[~split])
        pieces, turn = pieces[split], (across > along)[split]
        pieces[turn] = np.roll(pieces[turn], 1, axis=1)
        a, b, c, d = pieces.transpose(1, 0, 2)
        ab, cd = (a + b) / 2, (c + d) / 2
        pieces = np.concatenate([np.stack([a, ab, cd, d], 1), np.stack([ab, b, c, cd], 1)])
        owners = np.tile(owners[split], 2)
    return np.concatenate([*done_owners, owners]), np.concatenate([*done_pieces, pieces])
