"""The few shapes in which a section gives way, and its energies in them.

A prismatic length of hull moves as Σ shape(y, z) q(x). The first three shapes are the beam's. Then
come warpings, which are lengthwise, and distortions, which lie in the section's plane:

- the distortions are the lowest modes of one frame, with most mass where cargo and water bear,
  and its deflections under the walls' shear in the first few shapes, as beside a bulkhead,
  and under the push of any pillars that are not smeared;
- each distortion, and the twist, has the warping that relieves its shear (Vlasov);
- the beam's bending, and the first of those warpings, each have their own shear lag.

The plating is in plane stress. Poisson's contraction in all the shapes left out is condensed away,
so few shapes do not stiffen the hull. The strain energy a metre is
½ q′ᵀ K₁₁ q′ + qᵀ K₀₁ q′ + ½ qᵀ (K₀₀ + K_frame) q.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import linalg, sparse
from scipy.sparse.linalg import splu

from bemfem.base.arrays import Array
from bemfem.structure.scantlings.beam import BEAM, beam_shapes, sloping
from bemfem.structure.scantlings.framing import Framing
from bemfem.structure.scantlings.section import ThinSection, quadratic

LAGS, _SHEARED = 2, 3
_LOADED = 4.0  # how much heavier than other plating the bottom and the wetted sides are taken


@dataclass(frozen=True, eq=False)
class Shapes:
    """Of one section in one plane, with stiffnesses over E.

    Without `distortions` it keeps its shape, and only warps. The beam's deflection and twist are
    those of the ship's sides. `drift` is the slope along x of each node's y and z.
    """

    section: ThinSection
    framing: Framing
    symmetric: bool
    poisson: float
    distortions: int
    drift: Array | None = None

    @property
    def fields(self) -> int:
        return BEAM + self._warpings + self.distortions

    @property
    def _warpings(self) -> int:
        first = self.distortions + (not self.symmetric)
        return first + 1 + min(LAGS, first)

    @property
    def warping(self) -> slice:
        return slice(BEAM, BEAM + self._warpings)

    @property
    def distortion(self) -> slice:
        return slice(BEAM + self._warpings, self.fields)

    @cached_property
    def sides(self) -> Array:
        """Whether each edge is of the ship's side, as the section was drawn."""
        drawn = self.framing.section
        y = drawn.nodes[drawn.elements[:, 2], 0] * (drawn.thickness > 0)
        outer = (y >= 0.8 * y.max()) & (drawn.cells.room.max(axis=1) == np.inf)
        upright = outer & (np.abs(drawn.tangents[:, 1]) > 0.7)
        return upright if upright.any() else y == y.max()

    def _on_nodes(self, per_edge: Array) -> Array:
        section = self.section
        parts = np.outer(per_edge * section.lengths, [1, 1, 4]) / 6
        return np.bincount(section.elements.ravel(), parts.ravel(), len(section.nodes))

    @cached_property
    def _frame(self) -> tuple[sparse.csc_array, Array, Array]:
        """Its stiffness, the unknowns that move, and a mass for choosing its shapes."""
        drawn, stiffness = self.framing.section, self.framing.stiffness(self.section, self.poisson)
        z = drawn.nodes[drawn.elements[:, 2], 1]
        up = (z - z.min()) / np.ptp(z)
        shell = (drawn.cells.room.max(axis=1) == np.inf) & (up < 0.6)
        loaded = shell | ((np.abs(drawn.tangents[:, 0]) > 0.7) & (up < 0.3))
        density = (1 + _LOADED * loaded) * np.where(self.framing.assumed & ~shell, 0.1, 1.0)
        mass = np.zeros(self.framing.size)
        mass[: 2 * len(drawn.nodes)] = np.repeat(self._on_nodes(density * (drawn.thickness > 0)), 2)
        free = self.framing.allowed(self.symmetric) & (stiffness.diagonal() > 0)
        return stiffness, np.flatnonzero(free), mass * free

    @cached_property
    def _flexibility(self) -> sparse.linalg.SuperLU:
        """For loads that balance. A slight spring holds the frame as a whole."""
        stiffness, free, mass = self._frame
        spring = 1e-12 * stiffness.diagonal().max() * mass / mass.max()
        return splu((stiffness + sparse.diags_array(spring)).tocsc()[free][:, free])

    def _deflected(self, loads: Array) -> Array:
        found, free = np.zeros(loads.shape), self._frame[1]
        found[free] = self._flexibility.solve(loads[free])
        return found

    @cached_property
    def _distorted(self) -> Array:
        """(frame's unknowns, distortions), with any rigid motion left in."""
        section, mass = self.section, self._frame[2]
        count = 2 * len(section.nodes)
        pushes = self.framing.pillar_loads(section)[:count] * (mass[:count, None] > 0)
        pushes = pushes[:, np.abs(pushes).max(axis=0) > 1e-6]
        modes = max(self.distortions - _SHEARED - pushes.shape[1], 0)
        root, beam = (
            np.sqrt(mass[:count, None]),
            beam_shapes(section.nodes, self.symmetric, BEAM)[:, 1:],
        )
        beam = beam[..., beam.any(axis=(0, 1))].reshape(count, -1)
        rigid = np.linalg.qr(root * beam)[0]

        def under(scaled_loads: Array) -> tuple[Array, Array, Array]:
            """The loads, brought into balance by inertia; the deflection; and that times `root`."""
            loads = np.zeros((len(mass), scaled_loads.shape[1]))
            loads[:count] = root * np.linalg.qr(scaled_loads - rigid @ (rigid.T @ scaled_loads))[0]
            moved = root * (shapes := self._deflected(loads))[:count]
            return loads, shapes, moved - rigid @ (rigid.T @ moved)

        trial = np.random.default_rng(0).standard_normal((count, modes + 5)) * (root > 0)
        for _ in range(4):  # subspace iteration
            loads, shapes, trial = under(trial)
        lowest = shapes @ linalg.eigh(trial.T @ trial, shapes.T @ loads)[1][:, ::-1][:, :modes]
        sliding = self._tangential(
            np.hstack([beam, lowest[:count]])[:, :_SHEARED].reshape(len(section.nodes), 2, -1)
        )
        tangents = section.plating[:, None] * section.tangents[section.gauss[0]]
        flows = np.tensordot(self._values.T, tangents[..., None] * sliding[:, None], 1).reshape(
            count, -1
        )
        loads = np.hstack([flows, pushes])
        sheared = under(loads * np.divide(1, root, out=0 * root, where=root > 0))[1]
        found = np.hstack([lowest, sheared])[:, : self.distortions]
        return found / np.linalg.norm(root * found[:count], axis=0)

    @cached_property
    def _values(self) -> Array:
        return self.section.fibres.values[: len(self.section.plating)]

    def _tangential(self, nodal: Array) -> Array:
        """(Gauss points, fields): the motion along the girth, of (nodes, 2, fields)."""
        tangents = self.section.tangents[self.section.gauss[0]]
        return np.einsum("px,pxf->pf", tangents, np.tensordot(self._values, nodal, 1))

    @cached_property
    def _basis(self) -> tuple[Array, Array]:
        """`nodal`, and the distortions as the frame's unknowns."""
        section, nodes = self.section, len(self.section.nodes)
        beam, nodal = (
            beam_shapes(section.nodes, self.symmetric, BEAM),
            np.zeros((nodes, 3, self.fields)),
        )
        rigid = beam[:, 1:, beam[:, 1:].any(axis=(0, 1))].reshape(2 * nodes, -1)
        area = self._on_nodes(section.thickness * section.copies)
        moved = self._distorted[: 2 * nodes]

        def less_rigid(shapes: Array, weights: Array) -> Array:
            weighted = np.repeat(weights, 2)[:, None] * rigid
            return shapes - rigid @ np.linalg.solve(weighted.T @ rigid, weighted.T @ shapes)

        moved = less_rigid(moved, area)
        scale = np.linalg.inv(np.linalg.cholesky(moved.T @ (np.repeat(area, 2)[:, None] * moved))).T
        moved = moved @ scale * np.sqrt(area.sum())
        nodal[:, 1:, self.distortion] = less_rigid(moved, self._on_nodes(self.sides)).reshape(
            nodes, 2, -1
        )

        _, fibre_area, _, values = section.fibres
        plane = beam[:, 0, beam[:, 0].any(axis=0)]
        inertia = values.T @ (fibre_area[:, None] * values)

        def less_plane(shapes: Array, of: Array = plane) -> Array:
            return shapes - of @ np.linalg.solve(of.T @ inertia @ of, of.T @ (inertia @ shapes))

        twist = beam[:, 1:, 2:BEAM][..., : int(not self.symmetric)]
        sliding = self._tangential(np.concatenate([twist, nodal[:, 1:, self.distortion]], axis=2))
        first = less_plane(
            section.warping(
                -section.slopes.T @ (section.plating[:, None] * sliding), self.symmetric
            )
        )
        bending = less_plane(plane[:, :1], plane[:, 1:])
        lags = section.warping(inertia @ np.hstack([bending, first[:, :LAGS]]), self.symmetric)
        free = section.free_nodes(self.symmetric)
        root = np.sqrt(area[free, None] / area.sum())
        apart = (
            np.linalg.qr(root * np.hstack([plane, first, lags])[free])[0][:, plane.shape[1] :]
            / root
        )
        nodal[free, 0, self.warping] = apart
        nodal[:, 0, self.warping] = less_plane(nodal[:, 0, self.warping])
        return nodal, self._distorted @ scale * np.sqrt(area.sum())

    @property
    def nodal(self) -> Array:
        """(nodes, 3, fields): all but the beam's shapes, each of about unit root mean square."""
        return self._basis[0]

    def on_plating(self, edge: Array, share: Array) -> Array:
        """(points, 3, fields): `nodal` along these edges."""
        return np.einsum("pn,pnxf->pxf", quadratic(share), self.nodal[self.section.elements[edge]])

    @cached_property
    def _at_fibres(self) -> Array:
        points, _, _, values = self.section.fibres
        return beam_shapes(points, self.symmetric, self.fields) + np.tensordot(
            values, self.nodal, 1
        )

    @cached_property
    def strains(self) -> tuple[Array, Array, Array]:
        """Lengthwise at the fibres, from q′; and shear at the Gauss points, from q and from q′."""
        whole = beam_shapes(self.section.nodes, self.symmetric, self.fields) + self.nodal
        return (
            self._at_fibres[:, 0],
            self.section.slopes @ whole[:, 0],
            self._tangential(whole[:, 1:]),
        )

    @cached_property
    def stiffness(self) -> tuple[Array, Array, Array, Array]:
        """K₁₁, K₀₁, K₀₀ and K_frame."""
        section, poisson, (stretch, lean, slide) = self.section, self.poisson, self.strains
        shear = section.plating[:, None] / (2 + 2 * poisson)
        plating = stretch[: len(shear)]
        k11 = stretch.T @ (section.fibres.area[:, None] * stretch) + slide.T @ (shear * slide)
        k11 += plating.T @ (section.plating[:, None] * plating) * poisson**2 / (1 - poisson**2)
        k11[2, 2] += (not self.symmetric) * section.open_torsion / (2 + 2 * poisson)
        k01, frame = lean.T @ (shear * slide), np.zeros((self.fields,) * 2)

        own, kept = self.distortion, self._basis[1]
        frame[own, own] = kept.T @ (self._frame[0] @ kept)
        squeeze = self.framing.girth_loads(section, plating * poisson / (1 - poisson**2))
        k01[own] += (coupling := kept.T @ squeeze)
        k11 += coupling.T @ np.linalg.solve(
            frame[own, own], coupling
        ) - squeeze.T @ self._deflected(squeeze)
        k11, k01, k00 = self.tapering + np.array([k11, k01, lean.T @ (shear * lean)])
        return (k11 + k11.T) / 2, k01, k00, frame

    @cached_property
    def tapering(self) -> Array:
        """What K₁₁, K₀₁ and K₀₀ gain where the plating closes in towards an end."""
        if self.drift is None:
            return np.zeros((3, self.fields, self.fields))
        return sloping(self.section, self.drift, self.symmetric, self.poisson, self.strains)

    @cached_property
    def bulkhead(self) -> Array:
        """The stiffness of one of unit thickness, in every space that has no web."""
        whole = self.framing.plane_stress(
            self.section, 1.0 * (self.framing.webs == 0), self.poisson
        )
        moved = np.zeros((self.framing.size, self.fields))
        moved[:, self.distortion] = self._basis[1]
        inner = self.framing.allowed(self.symmetric) & (whole.diagonal() > 0)
        inner[self._frame[1]] = False
        if inner.any():
            moved[inner] = 0
            moved[inner] = -splu(whole[inner][:, inner]).solve(whole[inner] @ moved)
        return moved.T @ (whole @ moved)

    @cached_property
    def pillars(self) -> dict[float, Array]:
        """The stiffness of those at one x, by their spacing."""
        found, own, kept = {}, self.distortion, self._basis[1]
        for spacing in set(self.framing.pillars.tolist()) - {0}:
            matrix = found[spacing] = np.zeros((self.fields,) * 2)
            whole = self.framing.pillar(self.section, self.poisson, spacing)
            matrix[own, own] = kept.T @ (whole @ kept)
        return found

    @cached_property
    def mass(self) -> Array:
        """Of 1 kg that lies as the lengthwise material does."""
        moved, weight = self._at_fibres, self.section.fibres.weight
        flat = (np.sqrt(weight / weight.sum())[:, None, None] * moved).reshape(-1, self.fields)
        return flat.T @ flat
