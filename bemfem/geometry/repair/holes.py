"""Finding holes under the water: small ones are closed, and large ones refused."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.errors import InputError
from bemfem.base.messages import note, warn
from bemfem.geometry.repair.edges import GAP, SEAM, split_at_seams, wet_edges
from bemfem.geometry.repair.faces import WELD, at, counted, drop_degenerate, extent, sheet_error
from bemfem.geometry.repair.waterline import Immersion
from bemfem.geometry.surfaces.edges import Edges
from bemfem.geometry.surfaces.polygons import fill
from bemfem.geometry.surfaces.surface import Surface

# Shares of the wetted area.
ONE_HOLE = 0.005
ALL_HOLES = 0.02
WORTH_A_WARNING = 0.001

_LONGEST = 500  # edges round a hole, past which it is not worth seeking a better patch


@dataclass(frozen=True, eq=False)
class _Hole:
    """A loop of open edges. `area` is that of a patch over its part under the water.

    The patch is a fan about its centre, or `triangles` of its own points where a fan would fold.
    """

    loop: Array
    points: Array
    area: float
    is_crack: bool
    triangles: Array | None

    @classmethod
    def of(cls, loop: list[int], surface: Surface, waterline: float) -> "_Hole":
        points = surface.vertices[loop]
        wet = np.minimum(points, [np.inf, np.inf, waterline])
        spokes = wet - wet.mean(axis=0)
        fan = np.cross(spokes, np.roll(spokes, -1, axis=0)) / 2
        girth = np.linalg.norm(wet - np.roll(wet, 1, axis=0), axis=1).sum()
        net, area = np.linalg.norm(fan.sum(axis=0)), np.linalg.norm(fan, axis=1).sum()
        # A crack's two sides run together, however it winds.
        is_crack = 2 * net < girth * min(GAP * surface.size, girth / 100)
        triangles = None
        if not is_crack and 4 < len(loop) < _LONGEST and (fan @ fan.sum(axis=0)).min() < 0:
            for trial in (fill(points), _zipped(points)):
                if (covered := Surface(wet, trial).areas.sum()) < 0.98 * area:
                    area, triangles = covered, trial
        area = net if is_crack else area
        return cls(np.array(loop), points, float(area), bool(is_crack), triangles)


def _zipped(points: Array) -> Array:
    """Triangles over a loop of any shape, by cutting off the corner with the shortest chord."""
    ring, triangles = np.arange(len(points)), []
    while len(ring) > 2:
        chords = np.linalg.norm(points[np.roll(ring, 1)] - points[np.roll(ring, -1)], axis=1)
        tip = int(chords.argmin())
        triangles.append(ring.take([tip - 1, tip, tip + 1], mode="wrap"))
        ring = np.delete(ring, tip)
    return np.array(triangles)


def close_holes(surface: Surface, waterline: float) -> Surface:
    """The surface must have its normals in agreement."""
    edges = surface.edges.select(wet_edges(surface, waterline) & ~surface.edges.inner).uncancelled()
    for width in (10 * WELD, GAP / 5, SEAM):  # the surest matches first
        edges = split_at_seams(edges, surface, width).uncancelled()
    holes = [_Hole.of(loop, surface, waterline) for loop in _loops(edges)]
    if not holes:
        return surface
    wetted = Immersion.of(surface, waterline).areas.sum()
    worst = max(holes, key=lambda hole: hole.area)
    total = sum(hole.area for hole in holes)
    if worst.area > ONE_HOLE * wetted or total > ALL_HOLES * wetted:
        raise _refusal(surface, waterline, holes, worst, wetted)

    small = [hole for hole in holes if not hole.is_crack]
    if cracks := len(holes) - len(small):
        note(f"Left {counted(cracks, 'narrow crack')} between patches open.")
    if not small:
        return surface
    area, largest = sum(hole.area for hole in small), max(small, key=lambda hole: hole.area)
    text = (
        f"Closed {counted(len(small), 'small hole')} under the water, {area:.3g} m² in all "
        f"({area / wetted:.2%} of the wetted area), the largest at {at(largest.points.mean(0))}."
    )
    if area > WORTH_A_WARNING * wetted:
        warn(f"{text} If the hull is not flat there, close it in the file.")
    else:
        note(text)
    return _filled(surface, small)


def _loops(edges: Edges) -> Iterator[list[int]]:
    """Simple loops of vertices. One that leaves the water ends where it does so."""
    onward = defaultdict(list)
    surplus: dict[int, int] = defaultdict(int)
    for start, end in zip(edges.start.tolist(), edges.end.tolist(), strict=True):
        onward[start].append(end)
        surplus[start] += 1
        surplus[end] -= 1
    for start in sorted(onward, key=lambda vertex: -surplus[vertex]):
        while onward[start]:
            path = {start: 0}  # ordered, with each vertex's place
            vertex = start
            while onward[vertex]:
                vertex = onward[vertex].pop()
                if vertex in path:
                    loop = [path.popitem()[0] for _ in range(len(path) - path[vertex])]
                    yield loop[::-1]
                path[vertex] = len(path)
            if len(path) > 2:
                yield list(path)


def _filled(surface: Surface, holes: list[_Hole]) -> Surface:
    vertices, faces = list(surface.vertices), [surface.faces]
    for hole in holes:
        loop = hole.loop[::-1]
        if hole.triangles is not None:
            faces.append(hole.loop[hole.triangles][:, [2, 1, 0, 0]])
        elif len(loop) <= 4:
            faces.append(np.r_[loop, loop[-1]][None, :4])
        else:
            hub = np.full(len(loop), len(vertices))
            vertices.append(hole.points.mean(axis=0))
            faces.append(np.stack([loop, np.roll(loop, -1), hub, hub], axis=1))
    return drop_degenerate(Surface(np.array(vertices), np.concatenate(faces)))


def _refusal(
    surface: Surface, waterline: float, holes: list[_Hole], worst: _Hole, wetted: float
) -> InputError:
    spread = np.linalg.svd(surface.vertices - surface.vertices.mean(axis=0), compute_uv=False)
    if spread[-1] < GAP * spread[0]:
        return sheet_error(surface.vertices)
    top = surface.bounds[1, 2]
    if top < waterline and worst.points[:, 2].max() > top - GAP * surface.size:
        return InputError(
            f"The waterline, z = {waterline:g}, is above the hull's open top, at z = {top:.5g}",
            "Set `waterline` no higher than that, or give a hull with its topsides",
        )
    total = sum(hole.area for hole in holes)
    others = f"; {len(holes):,} holes make {total / wetted:.1%} in all" if len(holes) > 1 else ""
    remedy = "Close it in the file, or lower the waterline"
    if np.ptp(np.r_[worst.points[:, 2], surface.bounds[0, 2]]) < GAP * surface.size:
        depth = waterline - surface.bounds[0, 2]
        remedy += f". If the body stands on the sea bed, set the water's depth to {depth:.6g} m"
    elif worst.area > 0.1 * wetted:
        remedy += '. If it is a half, set mirror = "y". If it is a thin plate, name it as `sheets`'
    return InputError(
        f"There is a hole below the waterline, {extent(worst.points)}: about {worst.area:.3g} m², "
        f"or {worst.area / wetted:.1%} of the wetted area{others}. Holes are closed unasked up to "
        f"{ONE_HOLE:.1%} each and {ALL_HOLES:.0%} in all",
        remedy,
    )
