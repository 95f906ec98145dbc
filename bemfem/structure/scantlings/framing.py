"""What holds a section in shape: webs, frames and bulkheads, and their stiffness in its plane.

Webs and frames are smeared along the ship. A web or a bulkhead is in plane stress, on six-node
triangles. A frame is a Timoshenko beam to one side of the plating, which acts as its flange.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from bemfem.base.arrays import Array
from bemfem.base.errors import InputError
from bemfem.structure.girder.elements import gauss_points
from bemfem.structure.scantlings.joints import cross
from bemfem.structure.scantlings.pillars import spans, wide_spacings
from bemfem.structure.scantlings.plates import Scantlings, Web
from bemfem.structure.scantlings.profiles import Profile, built, profile
from bemfem.structure.scantlings.section import GAUSS, GAUSS_WEIGHTS, ThinSection, quadratic

ASSUMED_DEPTH, ASSUMED_SPACING = 1 / 25, 1 / 12  # of the section's size, where no frame is given
_BRACKET = 1 / 4  # of its own size: a small part, such as a deck girder, gets no deeper frame
_TRACE = 1e-4  # of a pillar is smeared, so that its own nodes follow its ends
_MIDSIDES = np.array([[0.5, 0.5, 0], [0, 0.5, 0.5], [0.5, 0, 0.5]])  # a rule exact for quadratics


@dataclass(frozen=True, eq=False)
class Framing:
    """`webs` is each triangle's thickness over the spacing. A row of `frames` is an edge's area,
    second moment and shear area a metre, and offset; those `assumed` were not given.
    `pillars` is the spacing of an edge that is a pillar too far from the next to be smeared.

    The unknowns are v and w at each node, the section's own first, and then the frames' rotations.
    """

    section: ThinSection
    webs: Array
    frames: Array
    assumed: Array
    pillars: Array

    @classmethod
    def of(cls, section: ThinSection, given: Scantlings) -> Framing:
        frames = np.zeros((len(section.edges), 4))

        def frame(edge: int, bar: Profile, spacing: float) -> None:
            modulus = section.materials[section.owner[edge], 0] / spacing
            sizes = modulus * np.array([bar.area, bar.inertia, bar.shear_area])
            frames[edge] = *sizes, section.side[edge] * bar.centroid * bool(section.thickness[edge])

        for edge, number in enumerate(section.owner):
            if (plate := section.plates[number]).frame:
                if not (spacing := plate.frame_spacing or given.web_spacing):
                    problem = f"{plate} has a frame but no spacing"
                    raise InputError(
                        problem, "Give it a frame_spacing, or the section a web_spacing"
                    )
                frame(edge, profile(plate.frame), spacing)
        webs, unused = _webbed(section, given.webs)
        for web in unused:
            depth = min(abs(web.y2 - web.y1), abs(web.z2 - web.z1))
            for edge in _along(section, web).tolist():
                frame(edge, built(depth, web.thickness), given.web_spacing or 1.0)

        triangles = section.cells.triangles[webs > 0]
        sides = {frozenset(pair) for k in range(3) for pair in triangles[:, [k, k - 1]].tolist()}
        held = np.array([frozenset(edge) in sides for edge in section.edges.tolist()])
        assumed = ~held & (frames[:, 0] == 0)
        size = max(2 * section.nodes[:, 0].max(), np.ptp(section.nodes[:, 1]))
        for edge, reach in _reaches(section, assumed).items():
            depth, thickness = min(ASSUMED_DEPTH * size, _BRACKET * reach), section.thickness[edge]
            frame(edge, built(depth, thickness, depth / 4, 2 * thickness), ASSUMED_SPACING * size)
        # A frame is bracketed to any web that it ends on: it bends on, one edge into the web.
        framed = np.flatnonzero(frames[:, 0] > 0)
        for edge in np.flatnonzero(frames[:, 0] == 0).tolist():
            if len(met := framed[np.isin(section.edges[framed], section.edges[edge]).any(axis=1)]):
                area, inertia, shear, offset = frames[met].max(axis=0)
                frames[edge] = 0, inertia + area * offset**2, shear, 0
        webs /= given.web_spacing or 1.0
        return cls(section, webs, frames, assumed, wide_spacings(section, given))

    @cached_property
    def _mesh(self) -> tuple[Array, Array]:
        """The six nodes of each triangle, and the two vertices that each node lies between."""
        section = self.section
        pairs = [(v, v) for v in range(section.edges.max() + 1)]
        pairs += [(min(a, b), max(a, b)) for a, b in section.edges.tolist()]
        numbers = {pair: number for number, pair in enumerate(pairs)}
        nodes = [
            [
                numbers.setdefault((min(p, q), max(p, q)), len(numbers))
                for p, q in ((a, a), (b, b), (c, c), (a, b), (b, c), (c, a))
            ]
            for a, b, c in section.cells.triangles.tolist()
        ]
        return np.array(nodes, int).reshape(-1, 6), np.array(list(numbers))

    @property
    def size(self) -> int:
        return 2 * len(self._mesh[1]) + len(self.section.nodes)

    def allowed(self, symmetric: bool) -> Array:
        """Whether the centreline lets each unknown move."""
        middle = ~self.section.vertices[self._mesh[1], 0].any(axis=1)
        moves = np.column_stack([~(middle & symmetric), ~(middle & (not symmetric))])
        return np.r_[moves.ravel(), moves[: len(self.section.nodes), 0]]

    def _assembled(self, unknowns: Array, blocks: Array) -> sparse.csc_array:
        rows, columns = np.broadcast_arrays(unknowns[:, :, None], unknowns[:, None])
        return sparse.csc_array((blocks.ravel(), (rows.ravel(), columns.ravel())), (self.size,) * 2)

    def plane_stress(
        self, section: ThinSection, thickness: Array, poisson: float
    ) -> sparse.csc_array:
        """Over E, for both sides, of triangles of these thicknesses on the lines of `section`."""
        kept = thickness > 0
        corners, drawn = (
            s.vertices[section.cells.triangles[kept]] for s in (section, self.section)
        )
        twice, own = (cross(*(c[:, 1:] - c[:, :1]).swapaxes(0, 1)) for c in (corners, drawn))
        twice = np.sign(own) * np.maximum(twice * np.sign(own), 0.02 * np.abs(own))  # if squashed
        opposite = np.roll(corners, 1, axis=1) - np.roll(corners, -1, axis=1)
        linear = opposite[..., ::-1] * [-1, 1] / twice[:, None, None]  # gradients of the shares
        share = _MIDSIDES[None, :, :, None]
        linear = linear[:, None]
        sides = 4 * (share * np.roll(linear, -1, axis=2) + np.roll(share, -1, axis=2) * linear)
        slopes = np.concatenate([(4 * share - 1) * linear, sides], axis=2)  # triangle, point, node
        strains = np.zeros((len(twice), 3, 3, 6, 2))
        strains[:, :, 0, :, 0], strains[:, :, 1, :, 1] = slopes[..., 0], slopes[..., 1]
        strains[:, :, 2] = slopes[..., ::-1]
        law = np.array([[1, poisson, 0], [poisson, 1, 0], [0, 0, (1 - poisson) / 2]]) / (
            1 - poisson**2
        )
        flat = strains.reshape(-1, 3, 3, 12)
        blocks = (flat.swapaxes(2, 3) @ (law @ flat)).sum(axis=1)
        unknowns = (2 * self._mesh[0][kept][..., None] + [0, 1]).reshape(-1, 12)
        return self._assembled(
            unknowns, blocks * (np.abs(twice) * thickness[kept] / 3)[:, None, None]
        )

    def _strains(self, section: ThinSection, share: Array) -> tuple[Array, Array, Array]:
        """(edges, points, 9) each: the plating's stretch, and the frame's curvature and shear."""
        values = quadratic(share)
        slopes = quadratic(share, slope=True) / section.lengths[:, None, None]
        stretch, tilt = (
            np.einsum("epn,ex->epnx", slopes, way).reshape(*slopes.shape[:2], 6)
            for way in (section.tangents, section.normals)
        )
        return (
            np.concatenate([stretch, 0 * slopes], axis=2),
            np.concatenate([0 * stretch, slopes], axis=2),
            np.concatenate([tilt, 0 * slopes - values], axis=2),
        )

    @cached_property
    def _edge_unknowns(self) -> Array:
        nodes = self.section.elements
        return np.hstack(
            [(2 * nodes[..., None] + [0, 1]).reshape(-1, 6), 2 * len(self._mesh[1]) + nodes]
        )

    def stiffness(self, section: ThinSection, poisson: float) -> sparse.csc_array:
        """Over E, a metre of length: of the webs, the frames, and the plating round the girth."""
        smeared = self._girth(section, poisson, np.where(self.pillars, _TRACE, 1.0))
        return smeared + self.plane_stress(section, self.webs, poisson)

    def pillar(self, section: ThinSection, poisson: float, spacing: float) -> sparse.csc_array:
        """Over E: of the pillars at one x, among those of this spacing."""
        return self._girth(section, poisson, spacing * (self.pillars == spacing))

    def pillar_loads(self, section: ThinSection) -> Array:
        """(unknowns, spans): the forces at the ends of each span of those pillars."""
        groups = spans(self.section, self.pillars)
        pull = self._strains(section, GAUSS)[0].swapaxes(1, 2) @ GAUSS_WEIGHTS
        loads = np.zeros((self.size, len(groups)))
        for column, edges in zip(loads.T, groups, strict=True):
            np.add.at(column, self._edge_unknowns[edges], (pull * section.lengths[:, None])[edges])
        return loads

    def _girth(self, section: ThinSection, poisson: float, factors: Array) -> sparse.csc_array:
        """Of the frames and the plating, with a factor on each edge."""
        share, weights = gauss_points(np.array([0.0, 1.0]), 2)  # which keeps frames from locking
        stretch, curvature, shear = self._strains(section, share)
        area, inertia, shear_area, offset = self.frames.T
        plating = section.thickness * section.materials[section.owner, 0] / (1 - poisson**2)
        lengths = factors * section.copies * section.lengths
        blocks: Any = sum(
            np.einsum("e,p,epi,epj->eij", size * lengths, weights, strain, strain)
            for size, strain in (
                (plating, stretch),
                (area, stretch - offset[:, None, None] * curvature),
                (inertia, curvature),
                (shear_area / (2 + 2 * poisson), shear),
            )
        )
        return self._assembled(self._edge_unknowns, blocks)

    def girth_loads(self, section: ThinSection, stresses: Array) -> Array:
        """The nodal forces of (Gauss points, cases) of stress round the girth."""
        forces = (section.plating[:, None] * stresses).reshape(
            -1, len(GAUSS_WEIGHTS), stresses.shape[1]
        )
        loads = np.zeros((self.size, stresses.shape[1]))
        np.add.at(
            loads, self._edge_unknowns, self._strains(section, GAUSS)[0].swapaxes(1, 2) @ forces
        )
        return loads


def _reaches(section: ThinSection, chosen: Array) -> dict[int, float]:
    """For each chosen edge, the size of the group of them that it is joined to."""
    edges, count = section.edges[chosen], len(section.vertices)
    graph = sparse.coo_array((np.ones(len(edges)), tuple(edges.T)), (count, count))
    group = connected_components(graph)[1]
    return {
        edge: np.ptp(section.vertices[group == number], axis=0).max()
        for edge, number in zip(np.flatnonzero(chosen).tolist(), group[edges[:, 0]], strict=True)
    }


def _inside(web: Web, points: Array, slack: float = 0.0) -> Array:
    low, high = np.sort(
        [[abs(web.y1) * (web.y1 * web.y2 >= 0), web.z1], [abs(web.y2), web.z2]], axis=0
    )
    return ((points >= low - slack) & (points <= high + slack)).all(axis=-1)


def _webbed(section: ThinSection, webs: Sequence[Web]) -> tuple[Array, list[Web]]:
    """The web's thickness in each triangle, and the rectangles that fill no cell.

    A cell has a web if rectangles cover half of it.
    """
    corners, cell = section.vertices[section.cells.triangles], section.cells.cell
    area = np.abs(cross(*(corners[:, 1:] - corners[:, :1]).swapaxes(0, 1)))
    samples = np.vstack([(1 + 3 * np.eye(3)) / 6, [[1 / 3] * 3]]) @ corners
    covered = np.array([_inside(web, samples).mean(axis=1) for web in webs]).reshape(-1, len(area))
    thickness = np.zeros(len(area))
    for number in np.unique(cell):
        parts = covered @ (area * (cell == number))
        if parts.sum() >= area[cell == number].sum() / 2:
            thickness[cell == number] = parts @ [web.thickness for web in webs] / parts.sum()
    used = covered @ (area * (thickness > 0)) > covered @ area / 2
    return thickness, [web for web, fills in zip(webs, used, strict=True) if not fills]


def _along(section: ThinSection, web: Web) -> Array:
    """The edges that run the longer way of a rectangle, within it."""
    sizes = np.abs([web.y2 - web.y1, web.z2 - web.z1])
    within = _inside(web, section.nodes[section.elements[:, 2]], 0.05 * sizes.min())
    edges = np.flatnonzero(within & (np.abs(section.tangents[:, sizes.argmax()]) > 0.7))
    if not len(edges) or not sizes.all():
        problem = f"{web} fills no closed cell, and lies along no plate"
        raise InputError(problem, "Give two opposite corners, in the axes of the plates")
    return edges
