"""Closing a flat end that the file leaves open, such as a transom, upright or raked."""

from collections import defaultdict
from collections.abc import Iterator
from functools import reduce

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.messages import note, warn
from bemfem.geometry.repair.edges import GAP, SEAM, is_wet, open_edges, without_gaps
from bemfem.geometry.repair.faces import WELD, drop_degenerate, extent
from bemfem.geometry.repair.holes import ONE_HOLE
from bemfem.geometry.repair.waterline import Immersion
from bemfem.geometry.surfaces.edges import Edges, edge_keys, look_up
from bemfem.geometry.surfaces.polygons import fill
from bemfem.geometry.surfaces.surface import Surface

RAKE_DEGREES = 62.0  # from upright
CAMBER = 0.12  # of the opening's size: the farthest that its rim may be from a plane
_BEYOND = 0.1  # of the area in line with an opening: what may lie past it, such as a rudder


def cap_ends(surface: Surface, waterline: float) -> Surface:
    """Caps reach as high as the opening, so that the hull can float deeper or trim."""
    given, surface = surface, without_gaps(surface)
    edges = open_edges(surface)
    span = surface.vertices[edges.b] - surface.vertices[edges.a]
    length = np.linalg.norm(span, axis=1)
    across = np.abs(span[:, 0]) <= np.sin(np.radians(RAKE_DEGREES)) * length
    edges = edges.select(across | (length < GAP * surface.size))
    loops = (_without_deck_edge(chain, surface, waterline) for chain in _chains(edges, surface))
    caps = [cap for loop in loops if (cap := _cap(loop, edges, surface, waterline))]
    if not caps:
        return given
    is_dry = min(cap.bounds[0, 2] for cap in caps) > waterline  # then nothing wet need move
    return drop_degenerate(reduce(_attached, caps, given if is_dry else surface))


def _attached(surface: Surface, cap: Surface) -> Surface:
    """Both, with the cap using the surface's vertices where they are in the same place."""
    from scipy.spatial import KDTree

    distance, nearest = KDTree(surface.vertices, balanced_tree=False).query(cap.vertices)
    own = len(surface.vertices) + np.arange(len(cap.vertices))
    numbers = np.where(distance <= WELD * surface.size, nearest, own)
    faces = np.r_[surface.faces, numbers[cap.faces]]
    return Surface(np.r_[surface.vertices, cap.vertices], faces).select(slice(None))


def _chains(edges: Edges, surface: Surface) -> Iterator[Array]:
    """Runs of vertices, which may step over a crack. A closed one ends where it began."""
    if not len(edges):
        return
    from scipy.spatial import KDTree

    neighbours = defaultdict(list)
    for a, b in zip(edges.a.tolist(), edges.b.tolist(), strict=True):
        neighbours[a].append(b)
        neighbours[b].append(a)
    loose = [vertex for vertex, others in neighbours.items() if len(others) == 1]
    for i, j in sorted(KDTree(surface.vertices[loose]).query_pairs(SEAM * surface.size)):
        a, b = loose[i], loose[j]
        if len(neighbours[a]) == len(neighbours[b]) == 1 and neighbours[a] != [b]:
            neighbours[a].append(b)
            neighbours[b].append(a)
    for start in sorted(neighbours, key=lambda vertex: len(neighbours[vertex]) != 1):
        chain = [start]
        while neighbours[chain[-1]]:
            chain.append(neighbours[chain[-1]].pop())
            neighbours[chain[-1]].remove(chain[-2])
        if len(chain) > 2:
            yield np.array(chain)


def _without_deck_edge(chain: Array, surface: Surface, waterline: float) -> Array:
    """Less the level edges at each end, where the opening runs into that of the deck."""
    if chain[0] == chain[-1]:
        return chain[:-1]
    steps = np.diff(surface.vertices[chain], axis=0)
    wet = is_wet(surface, waterline)[chain]
    kept = np.flatnonzero(
        (np.abs(steps[:, 2]) > 0.3 * np.linalg.norm(steps, axis=1)) | wet[1:] | wet[:-1]
    )
    return chain[kept[0] : kept[-1] + 2] if len(kept) else chain[:0]


def _cap(loop: Array, edges: Edges, surface: Surface, waterline: float) -> Surface | None:
    """Faces that close a loop, if it is the rim of an end."""
    if len(loop) < 3:
        return None
    points, following = surface.vertices[loop], np.roll(loop, -1)
    arms = points - points.mean(axis=0)
    vector = np.cross(arms, np.roll(arms, -1, axis=0)).sum(axis=0) / 2
    area, size = np.linalg.norm(vector), np.ptp(points, axis=0).max()
    if area < GAP * surface.size * size or len(set(loop.tolist())) < len(loop):
        return None
    normal = vector / area
    camber = np.abs(arms @ normal).max() / size
    if abs(normal[0]) < np.cos(np.radians(RAKE_DEGREES)) or camber > CAMBER:
        return None

    # The hull must leave the plane from this rim, as a loose bulkhead does not.
    sides = look_up(edges.keys, edge_keys(loop, following))
    found = sides >= 0
    faces = edges.left[sides[found]]
    leaving = np.abs(surface.area_vectors[faces] @ normal) < 0.98 * surface.areas[faces]
    if leaving.mean() < 0.3:
        return None
    cap = _panels(points, normal)
    if camber > 1e-3:
        cap = _cambered(cap, len(points), 2 * camber * size)
    wetted = Immersion.of(surface, waterline).areas
    wet = Immersion.of(cap, waterline).areas.sum()
    centres, y = surface.corners.mean(axis=1), surface.corners[..., 1]
    inward = np.sign(np.sum((centres[faces] - points[found]) @ normal))
    beyond = inward * (centres - points.mean(axis=0)) @ normal < -(camber + GAP) * size
    in_line = (y.max(axis=1) >= points[:, 1].min()) & (y.min(axis=1) <= points[:, 1].max())
    areas = in_line * (wetted if wet else surface.areas)
    if areas @ beyond > _BEYOND * areas.sum():
        return None
    if wet <= ONE_HOLE * wetted.sum() and points[:, 2].max() <= waterline + WELD * surface.size:
        return None  # closed later, like any small hole
    text = f"Closed an open end or transom {extent(points)}, with {wet:.3g} m² under the water."
    if camber > 0.01 and wet > 0:
        warn(
            f"{text} Its rim is {camber * size:.2g} m from flat: check the cap, or close the file."
        )
    else:
        note(text)
    return cap.flipped() if (edges.a[sides[found]] == loop[found]).mean() > 0.5 else cap


def _cambered(cap: Surface, on_rim: int, most: float) -> Surface:
    """With its inner vertices moved along x, on to the parabola in y that fits the rim."""
    x, y, z = (cap.vertices - cap.vertices.mean(axis=0)).T
    terms = np.c_[np.ones(len(x)), y, z, y**2]
    fitted = terms @ np.linalg.lstsq(terms[:on_rim], x[:on_rim])[0]
    shifts = np.clip(fitted - x, -most, most) * (np.arange(len(x)) >= on_rim)
    return Surface(cap.vertices + np.outer(shifts, [1, 0, 0]), cap.faces)


def _panels(rim: Array, normal: Array) -> Surface:
    """Rings of panels about the centroid; or, if that cannot see all of the rim, triangles."""
    count = len(rim)
    sides = np.linalg.norm(np.roll(rim, -1, axis=0) - rim, axis=1)
    fan = np.cross(rim - rim[0], np.roll(rim, -1, axis=0) - rim[0]) @ normal
    hub = fan @ (rim + np.roll(rim, -1, axis=0) + rim[0]) / (3 * fan.sum())
    if (np.cross(rim - hub, np.roll(rim, -1, axis=0) - hub) @ normal <= 0).any():
        return Surface(rim, fill(rim))
    pitch = max(np.median(sides), sides.sum() / 100)
    if sides[-1] > 2 * sides[:-1].max():  # the chord across the top has no vertices of its own
        rim = np.r_[rim, np.linspace(rim[-1], rim[0], round(sides[-1] / pitch) + 1)[1:-1]]
        count = len(rim)
    rings = int(np.clip(np.linalg.norm(rim - hub, axis=1).mean() / pitch, 1, 6))
    shares = 1 - np.arange(rings)[:, None, None] / rings
    points = np.r_[rim, (hub + shares[1:] * (rim - hub)).reshape(-1, 3), hub[None]]
    grid = np.r_[np.arange(rings * count), np.full(count, rings * count)].reshape(-1, count)
    onward = np.roll(grid, -1, axis=1)
    return Surface(
        points, np.stack([grid[:-1], onward[:-1], onward[1:], grid[1:]], -1).reshape(-1, 4)
    )
