"""Uniting bodies that touch or overlap.

Triangles are cut where another body meets them, so that each piece is wholly in the sea or wholly
buried. Rays tell which: from the sea one sees only the fronts of faces, and from inside, backs.
"""

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.errors import InputError
from bemfem.base.messages import note
from bemfem.geometry.repair.cutting import Frames, Segment, divided, traces
from bemfem.geometry.repair.edges import is_wet, split_at_seams
from bemfem.geometry.repair.faces import WELD, drop_degenerate, extent, weld
from bemfem.geometry.repair.rays import RayTarget
from bemfem.geometry.surfaces.edges import Edges, groups
from bemfem.geometry.surfaces.surface import Surface

Cuts = dict[int, list[Segment]]  # by triangle

FLUSH = 9.3 * WELD  # of the hull's size: faces this close lie on each other. Not a round number
_MOST_PAIRS = 3_000_000  # of triangles whose boxes meet
_RAYS, _BOUNCES = 9, 5
_SAMPLES = 9  # triangles that speak for a region that no other body meets


def unite(surface: Surface, body: Array, waterline: float) -> Surface:
    """The outer skin of outward-facing bodies. `body` labels each face."""
    solid = _solid(surface, body, waterline)[surface.triangle_faces]
    triangles, face = surface.triangles[solid], surface.triangle_faces[solid]
    # Where two skins lie flush, the larger body's is kept.
    rank = np.argsort(np.argsort(np.bincount(body, surface.areas), kind="stable"))[body[face]]
    corners, size = surface.vertices[triangles], surface.size
    if rank.min() == rank.max():
        return surface

    one, other = _neighbours(corners, rank, FLUSH * size)
    frames = Frames.of(corners)
    cuts, touched, covers = _meetings(frames, corners, one, other, rank, size)
    # A body that stops at the water, or has lost its deck, buries nothing above it.
    heights = corners[..., 2] - waterline
    crossed = (heights.min(axis=1) < -WELD * size) & (heights.max(axis=1) > WELD * size)
    crossed = np.flatnonzero(crossed & (touched | _has_rim(surface, waterline)))
    _add_cuts(cuts, crossed, traces(frames.corners[crossed], heights[crossed])[0])
    touched[crossed] = True
    pieces, owner = _pieces(frames, cuts, touched, WELD * size)
    covered = _covered(frames, pieces.mean(axis=1), owner, covers)
    region, samples = _regions(triangles, touched, heights.mean(axis=1) < 0)
    target = RayTarget.of(Surface(surface.vertices, triangles))
    points = np.r_[pieces.mean(axis=1), corners[samples.ravel()].mean(axis=1)]
    normals = frames.axes[np.r_[owner, samples.ravel()], 2]
    inside = _is_inside(target, points, normals, FLUSH * size)
    buried = inside[: len(pieces)] | covered
    sunk = ~touched & (inside[len(pieces) :].reshape(samples.shape).mean(axis=1) > 0.5)[region]
    lost = Surface.from_corners(np.r_[pieces[buried], corners[sunk]])
    if not len(lost):
        return surface
    note(
        f"Joined bodies that meet {extent(lost.corners)}, "
        f"and dropped {lost.areas.sum():.3g} m² of buried surface."
    )
    recut = sunk | np.isin(np.arange(len(corners)), owner[buried])
    changed = np.isin(np.arange(len(surface)), face[recut])
    parts = np.r_[corners[changed[face] & ~recut], pieces[recut[owner] & ~buried]]
    united = surface.select(~changed).joined(Surface.from_corners(parts))
    united = drop_degenerate(weld(united), quietly=True)
    for width in (WELD / 1000, 2 * WELD, 2 * FLUSH):  # the surest matches first
        united = _stitched(united, width)
    return united


def _solid(surface: Surface, body: Array, waterline: float) -> Array:
    """The faces of bodies that are wet or closed. Dry sheets have no inside."""
    edges = surface.edges
    wet = np.bincount(body, is_wet(surface, waterline)[surface.faces].any(axis=1)) > 0
    closed = np.bincount(body[edges.face], (edges.uses == 1)[edges.of_side]) == 0
    return (wet | closed)[body]


def _neighbours(corners: Array, body: Array, margin: float) -> tuple[Array, Array]:
    """Pairs of triangles of different bodies whose boxes meet, each both ways round.

    Space is halved again and again, until a cell holds one body or few triangles.
    """
    low, high = corners.min(axis=1) - margin, corners.max(axis=1) + margin
    centres, keys, count = (low + high) / 2, [np.zeros(0, np.int64)], 0
    waiting = [np.arange(len(corners))]
    while waiting:
        held = waiting.pop()
        if not len(held) or body[held].min() == body[held].max():
            continue
        if len(held) > 200:
            middle = np.median(centres[held], axis=0)
            below, above = low[held] <= middle, high[held] >= middle
            work = below.sum(axis=0) ** 2 + above.sum(axis=0) ** 2
            if work.min() < 0.9 * len(held) ** 2:
                waiting += [held[side[:, work.argmin()]] for side in (below, above)]
                continue
        for block in np.array_split(held, len(held) // 200 + 1):
            meet = ((low[block, None] <= high[held]) & (high[block, None] >= low[held])).all(axis=2)
            rows, columns = np.nonzero(meet & (body[block, None] != body[held]))
            keys.append(block[rows] << 32 | held[columns])
            count += len(rows)
            if count > _MOST_PAIRS:
                raise InputError(
                    f"Bodies overlap {extent(corners[held])}, in too many faces to be joined",
                    "Unite them in CAD, remove any that is there twice, or export them coarser",
                )
    pairs = np.unique(np.concatenate(keys))
    return pairs >> 32, pairs & (2**32 - 1)


def _meetings(
    frames: Frames, corners: Array, one: Array, other: Array, rank: Array, size: float
) -> tuple[Cuts, Array, Array]:
    """Lines to cut each triangle on; a mask of those that are met; and pairs (covered, cover)."""
    tolerance, flush = WELD * size, FLUSH * size
    places, heights = frames.local(one, corners[other])
    level = np.abs(heights) <= flush
    is_flush = level.all(axis=1) | (np.abs(frames.local(other, corners[one])[1]) <= flush).all(1)
    heights[(np.abs(heights) <= tolerance) | (level & (level.sum(axis=1) == 2)[:, None])] = 0
    segments, passes = traces(places, heights)
    passes &= ~is_flush
    facing = np.einsum("tx,tx->t", frames.axes[one, 2], frames.axes[other, 2])
    covers = is_flush & (facing > 0.5) & (rank[other] > rank[one])
    rims = np.stack([places[covers], np.roll(places[covers], -1, axis=1)], axis=2).reshape(-1, 2)
    which, segments = np.r_[one[passes], one[covers].repeat(3)], np.r_[segments[passes], rims]

    touched = np.zeros(len(corners), bool)
    touched[which[frames.clipped(which, segments, flush)[1]]] = touched[one[is_flush]] = True
    segments, through = frames.clipped(which, segments, 0.0)
    through &= np.abs(segments[:, 1] - segments[:, 0]) > tolerance
    through &= frames.insets(which, segments).max(axis=1).min(axis=1) > tolerance
    cuts: Cuts = {}
    _add_cuts(cuts, which[through], segments[through])
    return cuts, touched, np.stack([one[covers], other[covers]])


def _has_rim(surface: Surface, waterline: float) -> bool:
    edges, level = surface.edges, np.abs(surface.vertices[:, 2] - waterline) <= WELD * surface.size
    return bool((level[edges.a] & level[edges.b] & (edges.surplus() != 0)).any())


def _add_cuts(cuts: Cuts, triangles: Array, segments: Array) -> None:
    for triangle, (a, b) in zip(triangles.tolist(), segments.tolist(), strict=True):
        if a != b:
            cuts.setdefault(triangle, []).append((a, b))


def _pieces(frames: Frames, cuts: Cuts, touched: Array, tolerance: float) -> tuple[Array, Array]:
    """The corners of the pieces of the triangles that are met, and the triangle of each."""
    fans, owners = [], []
    for triangle in np.flatnonzero(touched).tolist():
        for ring in divided(frames.corners[triangle].tolist(), cuts.get(triangle, []), tolerance):
            fans += [[ring[0], ring[n], ring[n + 1]] for n in range(1, len(ring) - 1)]
            owners += [triangle] * (len(ring) - 2)
    owner = np.array(owners, np.int64)
    return frames.spatial(owner, np.array(fans, complex).reshape(-1, 3)), owner


def _covered(frames: Frames, centres: Array, owner: Array, covers: Array) -> Array:
    """Which pieces lie under a flush triangle that outranks theirs. Both lists are by triangle."""
    first, last = (np.searchsorted(covers[0], owner, side) for side in ("left", "right"))
    covered = np.zeros(len(owner), bool)
    waiting = np.flatnonzero(first < last)
    while len(waiting):
        cover = covers[1, first[waiting]]
        places = frames.local(cover, centres[waiting, None])[0]
        covered[waiting] = frames.insets(cover, places).min(axis=(1, 2)) >= 0
        first[waiting] += 1
        waiting = waiting[~covered[waiting] & (first[waiting] < last[waiting])]
    return covered


def _regions(triangles: Array, touched: Array, wet: Array) -> tuple[Array, Array]:
    """The region of each triangle that is not met, and a row of samples from each region."""
    one, other, _ = Edges.of(triangles).links().T
    free = ~touched[one] & ~touched[other] & (wet[one] == wet[other])
    region = np.where(touched, -1, groups(len(triangles), one[free], other[free]))
    _, region, counts = np.unique(region, return_inverse=True, return_counts=True)
    places = (np.cumsum(counts) - counts)[:, None] + np.outer(
        counts, np.arange(_SAMPLES)
    ) // _SAMPLES
    return region, np.argsort(region, kind="stable")[places]


def _is_inside(target: RayTarget, points: Array, normals: Array, lift: float) -> Array:
    """Whether more rays from before each point end on the back of a face than get away.

    Rays stay level, so that decks may be open. One that meets a front goes on from there.
    Where all are trapped between fronts, the count of bodies that they leave decides. That count
    alone would be spoilt by the faces that bodies share.
    """
    random = np.random.default_rng(0)
    point = np.arange(len(points)).repeat(_RAYS)
    origins, normals, votes = points[point], normals[point], np.zeros(len(points))
    for bounce in range(_BOUNCES):
        angles = random.uniform(0, 2 * np.pi, len(point))
        directions = np.c_[np.cos(angles), np.sin(angles), np.full(len(point), -1e-12)]
        directions[np.einsum("rx,rx->r", directions, normals) < 0] *= -1
        origins = origins + lift * normals
        distance, normals, behind, exits = target.cast(origins, directions)
        hit = np.isfinite(distance)
        votes += np.bincount(point, np.where(hit, behind, -1), len(points))
        if not bounce:
            enclosures = np.median(exits.reshape(-1, _RAYS), axis=1)
        live = hit & ~behind
        origins = origins[live] + distance[live, None] * directions[live]
        point, normals = point[live], normals[live]
    return np.where(votes == 0, enclosures, votes) > 0


def _stitched(surface: Surface, width: float) -> Surface:
    """Give each face the vertices that hang on its sides, as a fan about its centre."""
    edges = surface.edges.unpaired()
    split = split_at_seams(edges, surface, width)
    count = len(surface)
    hung = np.bincount(split.face, minlength=count) > np.bincount(edges.face, minlength=count)
    paired = surface.edges.select(surface.edges.uses > 1)
    sides = np.concatenate([np.c_[s.start, s.end, s.face] for s in (split, paired)])
    start, end, face = sides[hung[sides[:, 2]]].T
    hub = len(surface.vertices) + (np.cumsum(hung) - 1)[face]
    corners = surface.corners[hung]
    centres = np.where(surface.is_triangle[hung, None], corners[:, :3].mean(1), corners.mean(1))
    faces = np.r_[surface.faces[~hung], np.c_[start, end, hub, hub]]
    return Surface(np.r_[surface.vertices, centres], faces)
