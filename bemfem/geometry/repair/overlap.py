"""Bodies that touch or overlap: appendages are joined to the hull, and large overlaps refused."""

from collections import defaultdict

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.errors import InputError
from bemfem.base.messages import note
from bemfem.geometry.repair.edges import Patches
from bemfem.geometry.repair.faces import WELD, drop_degenerate, extent, weld
from bemfem.geometry.repair.rays import RayTarget
from bemfem.geometry.repair.waterline import Immersion
from bemfem.geometry.surfaces.surface import Surface

APPENDAGE = 0.1  # of the largest body's volume: a body up to this may overlap it
_MOST_CUTS = 200_000


def unite(surface: Surface, waterline: float) -> Surface:
    """Cut outward-facing bodies along the lines where they meet, and drop the buried parts."""
    patches, immersion = Patches.of(surface, waterline), Immersion.of(surface, waterline)
    volumes = np.abs(np.bincount(patches.label, immersion.volumes))
    body = np.where(patches.wet, patches.label, -1)[surface.triangle_faces]
    corners, tolerance = surface.vertices[surface.triangles], WELD * surface.size
    near, cutters = _encounters(corners, body, tolerance)
    if not len(near):
        return surface

    pieces = [_cut(corners[n], corners[cutters[n]], tolerance) for n in near]
    owner = np.repeat(near, [len(parts) for parts in pieces])
    parts = Surface.from_corners(np.concatenate(pieces))
    centres = parts.corners[:, :3].mean(axis=1)
    lift = 10 * tolerance * parts.area_vectors / parts.areas[:, None]
    target = RayTarget.of(surface)
    buried, shared = target.enclosures(centres + lift) > 0, target.enclosures(centres - lift) > 1
    overlap = shared & (centres[:, 2] < waterline)
    sizes = np.sort(volumes[np.unique(body[owner[overlap]])])
    doubled = parts.areas[overlap & ~buried].sum() / immersion.areas.sum()
    if (sizes[:-1] > APPENDAGE * volumes.max()).any() or doubled > APPENDAGE:
        raise _overlap_error(parts.corners[overlap])

    # Where two skins lie flush, the largest body's is kept.
    buried |= shared & (body[owner] != volumes.argmax())
    if not buried.any():
        return surface
    note(
        f"Joined bodies that meet {extent(parts.corners[buried])}, "
        f"and dropped {parts.areas[buried].sum():.3g} m² of buried surface."
    )
    touched = np.isin(np.arange(len(surface)), surface.triangle_faces[owner[buried]])
    recut = np.isin(np.arange(len(corners)), owner[buried])
    halves = Surface.from_corners(corners[touched[surface.triangle_faces] & ~recut])
    rest = surface.select(~touched).joined(halves).joined(parts.select(recut[owner] & ~buried))
    return drop_degenerate(weld(rest))


def _overlap_error(points: Array) -> InputError:
    return InputError(
        f"Bodies overlap {extent(points)}",
        "Unite them in CAD, move them apart or remove one. Only an appendage of up to "
        f"{APPENDAGE:.0%} of the hull's volume is joined to it unasked",
    )


def _encounters(
    corners: Array, body: Array, tolerance: float
) -> tuple[Array, dict[int, list[int]]]:
    """The triangles that are near another body, and for each the triangles that may cross it."""
    low, high = corners.min(axis=1) - tolerance, corners.max(axis=1) + tolerance

    def near(some: Array, others: Array) -> Array:
        within = (low[some] <= high[others].max(axis=0)) & (high[some] >= low[others].min(axis=0))
        return some[within.all(axis=1)]

    bodies, counts = np.unique(body[body >= 0], return_counts=True)
    bodies = bodies[np.argsort(-counts, kind="stable")]
    earlier = np.flatnonzero(body == bodies[0])
    involved = np.zeros(len(corners), bool)
    cutters: dict[int, list[int]] = defaultdict(list)
    cuts = 0
    for label in bodies[1:]:
        own = np.flatnonzero(body == label)
        others, earlier = near(earlier, own), np.r_[earlier, own]
        if not len(others):
            continue
        involved[others] = involved[own] = True
        for block in np.array_split(own, len(own) // 64 + 1):
            close = near(others, block)
            meet = (low[block, None] <= high[close]) & (high[block, None] >= low[close])
            rows, columns = np.nonzero(meet.all(axis=2))
            one, other = block[rows], close[columns]
            for cut, cutter in ((one, other), (other, one)):
                crossing = _crosses(corners[cut], corners[cutter], tolerance)
                for n, m in zip(cut[crossing].tolist(), cutter[crossing].tolist(), strict=True):
                    cutters[n].append(m)
                cuts += crossing.sum()
            if cuts > _MOST_CUTS:
                raise _overlap_error(corners[list(cutters)])
    return np.flatnonzero(involved), cutters


def _heights(points: Array, triangles: Array) -> Array:
    """Of (..., n, 3) points above the planes of (..., 3, 3) triangles."""
    origin = triangles[..., :1, :]
    normal = np.cross(triangles[..., 1:2, :] - origin, triangles[..., 2:, :] - origin)
    size = np.maximum(np.linalg.norm(normal, axis=-1), 1e-300)
    return ((points - origin) * normal).sum(axis=-1) / size


def _crosses(cut: Array, cutter: Array, tolerance: float) -> Array:
    """Whether the cutter's plane divides a triangle, and the cutter reaches the triangle's."""
    across, reach = _heights(cut, cutter), _heights(cutter, cut)
    divides = (across.min(axis=1) < -tolerance) & (across.max(axis=1) > tolerance)
    return divides & (reach.min(axis=1) <= tolerance) & (reach.max(axis=1) >= -tolerance)


def _cut(triangle: Array, cutters: Array, tolerance: float) -> Array:
    """Triangles that tile one, none of them crossed by a cutter."""
    polygons = [triangle]
    for cutter in cutters:
        low, high = cutter.min(axis=0) - tolerance, cutter.max(axis=0) + tolerance
        polygons = [
            half
            for polygon in polygons
            for half in (
                _halves(polygon, _heights(polygon, cutter), tolerance)
                if (polygon.min(axis=0) <= high).all() and (polygon.max(axis=0) >= low).all()
                else [polygon]
            )
        ]
    fans = np.array([p[[0, n, n + 1]] for p in polygons for n in range(1, len(p) - 1)])
    if len(fans) == 1:
        return fans[: int(np.cross(*(triangle[1:] - triangle[0])).any())]
    return fans[Surface.from_corners(fans).areas > tolerance**2]


def _halves(polygon: Array, heights: Array, tolerance: float) -> list[Array]:
    """A convex polygon's parts above and below a plane."""
    heights = np.where(np.abs(heights) <= tolerance, 0, heights)
    if heights.min() >= 0 or heights.max() <= 0:
        return [polygon]
    above, below = [], []
    for n, (point, height) in enumerate(zip(polygon, heights, strict=True)):
        if height * heights[n - 1] < 0:
            crossing = point + (polygon[n - 1] - point) * height / (height - heights[n - 1])
            above.append(crossing)
            below.append(crossing)
        if height >= 0:
            above.append(point)
        if height <= 0:
            below.append(point)
    return [np.array(above), np.array(below)]
