"""The surface to be remeshed: its triangles, and the sharp curves and corners to keep."""

import numpy as np

from bemfem.base.arrays import Array
from bemfem.geometry.panels.mesh import Mesh
from bemfem.geometry.remeshing.nearest import Target
from bemfem.geometry.remeshing.topology import area_vectors, dot, norm, sum_at, unit
from bemfem.geometry.surfaces.edges import Edges, groups
from bemfem.geometry.surfaces.grids import distinct

_SHARP = np.radians(28)
_CREASE = np.radians(8)  # between two broad facets
_CORNER = np.radians(35)


class Original:
    """Lengths are in units of `unit_length`, from an `origin` on the free surface and any mirrors.

    The unit is the side of 1/2,500 of the whole wetted area. Points are rounded and sorted, so
    that moving, scaling or renumbering a hull leaves its mesh as it was.
    """

    def __init__(self, mesh: Mesh) -> None:
        planes = (mesh.mirror_x, mesh.mirror_y, 0.0)
        low = mesh.vertices.min(axis=0)
        self.has_plane = np.array([plane is not None for plane in planes])
        self.origin = np.array([low[i] if p is None else p for i, p in enumerate(planes)])
        self.unit_length = float(np.sqrt(mesh.areas.sum() * len(mesh.reflections) / 2500))
        points = np.round((mesh.vertices - self.origin) / self.unit_length * 2**22) / 2**22
        self.points, self.triangles = _in_order(points, mesh.faces)
        self.edges = Edges.of(self.triangles)

        corners = self.points[self.triangles]
        self.lengths = norm(self.points[self.edges.b] - self.points[self.edges.a])
        self._areas = norm(area_vectors(corners))
        self.normals = self._reliable_normals(corners)
        self.bends = self._bends()
        self.curve, self.corner = self._curves(self._sharp())

        self.surface = Target(corners, self.normals)
        sharp = self.curve > 0
        ends = np.column_stack([self.edges.a, self.edges.b, self.edges.b])[sharp]
        self.curves = Target(self.points[ends], labels=self.curve[sharp]) if len(ends) else None

    def planes_of(self, points: Array) -> Array:
        """A bit for each bounding plane that a point lies in."""
        return ((points == 0) & self.has_plane) @ np.array([1, 2, 4])

    def _reliable_normals(self, corners: Array) -> Array:
        """A sliver's normal is noise, so it takes that of the face across its longest side."""
        edges, normals = self.edges, unit(area_vectors(corners))
        of_side = edges.of_side.reshape(-1, 3)
        sides = self.lengths[of_side]
        slivers = np.flatnonzero(self._areas < 1e-4 * sides.max(axis=1) + 1e-12)
        ranked = np.take_along_axis(of_side[slivers], np.argsort(sides[slivers]), axis=1)
        longest = np.where(edges.inner[ranked[:, 2]], ranked[:, 2], ranked[:, 1])
        neighbours = edges.left[longest] + edges.right[longest] - slivers
        for _ in range(3):
            normals[slivers] = normals[neighbours]
        return normals

    def _bends(self) -> Array:
        """The angle through which the surface turns at each edge, or into its mirror image."""
        edges = self.edges
        left, right = self.normals[edges.left], self.normals[edges.right]
        start, end = self.points[edges.a], self.points[edges.b]
        mirror = (start == 0) & (end == 0) & self.has_plane & [True, True, False]
        right = np.where(mirror & ~edges.inner[:, None], -right, right)
        return np.arctan2(dot(np.cross(left, right), unit(end - start)), dot(left, right))

    def _sharp(self) -> Array:
        """Open edges, and sharp ones that are part of something longer than a panel."""
        edges, angles = self.edges, np.abs(self.bends)
        broad = np.minimum(self._areas[edges.left], self._areas[edges.right]) > self.lengths
        sharp = edges.inner & ((angles > _SHARP) | ((angles > _CREASE) & broad))
        chains = groups(len(self.points), edges.a[sharp], edges.b[sharp])[edges.a]
        turning = np.bincount(chains, self.lengths * angles * sharp)
        return ~edges.inner | (sharp & (turning[chains] > 0.6))

    def _curves(self, sharp: Array) -> tuple[Array, Array]:
        """The number of each edge's curve (0 for none), and a mask of the points that end them."""
        count = len(self.points)
        which = np.tile(np.flatnonzero(sharp), 2)
        a, b = self.edges.a[sharp], self.edges.b[sharp]
        here, there = np.r_[a, b], np.r_[b, a]
        valence = np.bincount(here, minlength=count)
        kink = norm(sum_at(here, unit(self.points[there] - self.points[here]), count))
        planes = self.planes_of(self.points)
        corner = (valence > 0) & ((valence != 2) | (kink > 2 * np.sin(_CORNER / 2)))
        corner[here[planes[here] & ~planes[there] != 0]] = True

        passing = ~corner[here]
        pairs = which[passing][np.argsort(here[passing])].reshape(-1, 2)
        return (groups(len(sharp), *pairs.T) + 1) * sharp, corner


def _in_order(points: Array, faces: Array) -> tuple[Array, Array]:
    """Welded points and their triangles, in an order that depends on position alone."""
    points, numbers = distinct(points)
    faces = _lowest_first(numbers[faces])

    # Split along the other diagonal where this one would fold the face.
    halves = area_vectors(points[faces[:, :3]]), area_vectors(points[faces[:, [0, 2, 3]]])
    folded = dot(*halves) < 0
    faces[folded] = np.roll(faces[folded], 1, axis=1)
    triangles = np.concatenate([faces[:, :3], faces[:, [0, 2, 3]]])
    triangles = _lowest_first(triangles[(triangles != triangles[:, [1, 2, 0]]).all(axis=1)])
    return points, triangles[np.lexsort(triangles.T[::-1])]


def _lowest_first(faces: Array) -> Array:
    sides = faces.shape[1]
    return np.take_along_axis(faces, (np.arange(sides) + faces.argmin(axis=1)[:, None]) % sides, 1)
