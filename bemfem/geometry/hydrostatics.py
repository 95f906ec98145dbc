"""Volume, centres and waterplane of a floating body, by the divergence theorem."""

from __future__ import annotations

from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import ArrayLike

from bemfem.base.arrays import Array
from bemfem.base.water import Water
from bemfem.geometry.panels.mesh import Mesh

_MOMENTS: WeakKeyDictionary[Mesh, tuple[float, Array, Array]] = WeakKeyDictionary()


@dataclass(frozen=True)
class WaterPlane:
    """The free surface in hull axes: z = waterline + trim (x − origin).

    Water axes differ from the hull's by that shear, so that stations keep their x and volumes are
    exact. Slopes are in error by the trim, a few hundredths at most on a ship.
    """

    waterline: float
    trim: float = 0.0
    origin: float = 0.0

    def height(self, x: ArrayLike) -> Array:
        return self.waterline + self.trim * (np.asarray(x, float) - self.origin)

    def to_water(self, points: ArrayLike) -> Array:
        moved = np.array(points, float)
        moved[..., 2] -= self.height(moved[..., 0])
        return moved

    def to_hull(self, points: ArrayLike) -> Array:
        moved = np.array(points, float)
        moved[..., 2] += self.height(moved[..., 0])
        return moved


def surface_integrals(mesh: Mesh, about: Array) -> Array:
    """Over the whole body: S, then V (1, x, y, z), then waterplane (1, x, y, x², y², xy).

    x and y are measured from `about`. Exact for flat panels; a warped one counts as the mean of
    its two triangulations. A body of volume ∮ z n_z dS needs no lid, since z = 0 there.
    """
    area, origin, moments = _moments(mesh)
    total = np.zeros((4, 4))
    for sign, shift in mesh.reflections:
        move = np.diag([1.0, *sign])
        move[1:, 0] = sign * origin + shift - about
        total += move @ moments @ move.T
    (flux, x, y, z), (_, xx, xy, xz), (_, _, yy, yz), (*_, zz) = total
    return np.array([area * len(mesh.reflections), z, xz, yz, zz / 2, -flux, -x, -y, -xx, -yy, -xy])


def _moments(mesh: Mesh) -> tuple[float, Array, Array]:
    """The stored panels' area, an origin among them, and ∫ q qᵀ n_z dS for q = (1, x, y, z).

    A triangle adds its area times n_z (Σ q qᵀ + s sᵀ)/12, where s is the sum of its corners' q.
    """
    if mesh not in _MOMENTS:
        faces = mesh.faces
        single = faces[:, 2] == faces[:, 3]
        quads = faces[~single]
        corners = np.concatenate(
            [faces[:, :3], quads[:, [0, 2, 3]], quads[:, [0, 1, 3]], quads[:, [1, 2, 3]]]
        ).T
        weight = np.r_[np.where(single, 0.5, 0.25), np.full(3 * len(quads), 0.25)]
        origin = mesh.vertices[faces[:1, 0]].sum(axis=0) * [1, 1, 0]
        points = np.vstack([np.ones(len(mesh.vertices)), (mesh.vertices - origin).T])
        a, b, c = (points.take(corner, axis=1) for corner in corners)
        vectors = np.cross(b[1:] - a[1:], c[1:] - a[1:], axis=0) * weight
        moments = sum((q * vectors[2]) @ q.T for q in (a, b, c, a + b + c)) / 12
        _MOMENTS[mesh] = float(np.linalg.norm(vectors, axis=0).sum()), origin, np.asarray(moments)
    return _MOMENTS[mesh]


def side_midpoints(mesh: Mesh) -> tuple[Array, Array]:
    """Points on the stored panels, and their weights n dS, for a rule that is exact for quadratics.

    They are the midpoints of the sides of two triangles a panel.
    """
    corners = mesh.vertices[mesh.faces]
    p = np.concatenate([corners[:, :3], corners[:, [0, 2, 3]]])
    weights = np.repeat(np.cross(p[:, 1] - p[:, 0], p[:, 2] - p[:, 0]) / 6, 3, axis=0)
    return ((p + np.roll(p, 1, axis=1)) / 2).reshape(-1, 3), weights


def enclosed_volume(mesh: Mesh) -> float:
    return float(surface_integrals(mesh, np.zeros(3))[1])


def _ratio(part: float, whole: float) -> float:
    return part / whole if part else 0.0


@dataclass(frozen=True, eq=False)
class Hydrostatics:
    """Centres are in hull axes. Length, beam and draught are those of the wetted body.

    The waterplane's moments of area are about axes through the centre of flotation: transverse
    ∫ y² dA, longitudinal ∫ x² dA and product ∫ xy dA.
    """

    plane: WaterPlane
    length: float
    beam: float
    draught: float
    volume: float
    wetted_area: float
    waterplane_area: float
    largest_section_area: float
    buoyancy_centre: Array
    flotation_centre: Array
    transverse_moment: float
    longitudinal_moment: float
    product_moment: float

    @classmethod
    def from_integrals(
        cls, integrals: Array, about: Array, plane: WaterPlane, size: Array, section_area: float
    ) -> Hydrostatics:
        wetted, volume = integrals[:2]
        floating = integrals[5] > 1e-7 * wetted
        area, sx, sy, xx, yy, xy = integrals[5:] * floating
        buoyancy = integrals[2:5] / (volume or 1)  # thin plates alone have none
        x, y = (sx / area, sy / area) if floating else buoyancy[:2]
        return cls(
            plane=plane,
            length=float(size[0]),
            beam=float(size[1]),
            draught=float(size[2]),
            volume=float(volume),
            wetted_area=float(wetted),
            waterplane_area=float(area),
            largest_section_area=section_area,
            buoyancy_centre=plane.to_hull(about + buoyancy),
            flotation_centre=plane.to_hull(about + np.array([x, y, 0])),
            transverse_moment=float(yy - area * y**2),
            longitudinal_moment=float(xx - area * x**2),
            product_moment=float(xy - area * x * y),
        )

    @property
    def block_coefficient(self) -> float:
        return _ratio(self.volume, self.length * self.beam * self.draught)

    @property
    def midship_coefficient(self) -> float:
        """Of the largest section."""
        return _ratio(self.largest_section_area, self.beam * self.draught)

    @property
    def prismatic_coefficient(self) -> float:
        return _ratio(self.block_coefficient, self.midship_coefficient)

    @property
    def waterplane_coefficient(self) -> float:
        return _ratio(self.waterplane_area, self.length * self.beam)

    @property
    def transverse_metacentre(self) -> float:
        """Its z in hull axes."""
        return float(self.buoyancy_centre[2]) + _ratio(self.transverse_moment, self.volume)

    @property
    def longitudinal_metacentre(self) -> float:
        """Its z in hull axes."""
        return float(self.buoyancy_centre[2]) + _ratio(self.longitudinal_moment, self.volume)

    def stiffness(
        self,
        water: Water,
        centre: ArrayLike,
        mass: float | None = None,
        centre_of_gravity: ArrayLike | None = None,
    ) -> Array:
        """The 6 × 6 restoring matrix [force][motion] of buoyancy and weight about `centre`.

        Points are in hull axes. The mass defaults to the displacement, and its centre to `centre`,
        where the weight adds nothing.
        """
        origin = self.plane.to_water(centre)
        gravity_centre = centre if centre_of_gravity is None else centre_of_gravity
        mass = water.density * self.volume if mass is None else mass
        x, y, _ = self.plane.to_water(self.flotation_centre) - origin
        # Mass moments of the displaced water, less those of the body.
        moment = water.density * self.volume * (self.plane.to_water(self.buoyancy_centre) - origin)
        moment -= mass * (self.plane.to_water(gravity_centre) - origin)

        rise = np.array([1, y, -x])  # of the centre of flotation in heave, roll and pitch
        waterplane = self.waterplane_area * np.outer(rise, rise)
        waterplane[1:, 1:] += [
            [self.transverse_moment, -self.product_moment],
            [-self.product_moment, self.longitudinal_moment],
        ]
        matrix = np.zeros((6, 6))
        matrix[2:5, 2:5] = water.density * waterplane
        matrix[[3, 4], [3, 4]] += moment[2]
        matrix[3:5, 5] = -moment[:2]
        return water.gravity * matrix
