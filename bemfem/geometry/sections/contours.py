"""Oriented line segments in (y, z), joined into the contours of a section."""

import numpy as np

from bemfem.base.arrays import Array

Point = tuple[float, float]


def mirrored(segments: Array, plane: float = 0.0) -> Array:
    """(n, 2, 2) segments of a half section, together with their images in y = plane."""
    segments = segments[(segments[..., 0] != plane).any(axis=1)]
    return np.concatenate([segments, segments[:, ::-1] * [-1, 1] + [2 * plane, 0]])


def below_water(segments: Array) -> Array:
    """The parts of the segments under z = 0."""
    segments = segments[(segments[..., 1] < 0).any(axis=1)]
    for end in (0, 1):
        dry = segments[:, end, 1] > 0
        top, bottom = segments[dry, end], segments[dry, 1 - end]
        share = bottom[:, 1] / (bottom[:, 1] - top[:, 1])
        segments[dry, end, 0] = bottom[:, 0] + share * (top[:, 0] - bottom[:, 0])
        segments[dry, end, 1] = 0.0
    return segments


def chain(segments: Array) -> tuple[Array, ...]:
    """Contours from wetted segments in any order, from starboard to port.

    Ends that do not meet, as in a mesh with hanging nodes, join the nearest loose start.
    """
    segments = segments[(segments[:, 0] != segments[:, 1]).any(axis=1)]
    if not len(segments):
        return ()
    size = float(np.ptp(segments.reshape(-1, 2), axis=0).max())
    contours = [_simplified(np.array(run), size) for run in _bridged(_runs(segments))]
    solid = [c for c in contours if abs(enclosed_area(c)) > 1e-12 * size**2]
    return tuple(sorted(solid, key=lambda c: (c[:, 0].min(), c[:, 1].min())))


def enclosed_area(points: Array) -> float:
    """Of the polygon closed by a straight line; positive if anticlockwise."""
    y, z = (points - points[0]).T
    return float(y[:-1] @ z[1:] - y[1:] @ z[:-1]) / 2


def _runs(segments: Array) -> list[list[Point]]:
    """Follow segments that share their ends exactly, stopping at the free surface."""
    following: dict[Point, list[Point]] = {}
    for y0, z0, y1, z1 in segments.reshape(-1, 4).tolist():
        following.setdefault((y0, z0), []).append((y1, z1))
    ends = {end for group in following.values() for end in group}
    runs = []
    # Loose starts come first. What is left are loops, which start at their highest point.
    for start in sorted(following, key=lambda p: (p in ends, -p[1], p[0])):
        while following[start]:
            run = [start, following[start].pop()]
            while run[-1][1] < 0 and following.get(run[-1]):
                run.append(following[run[-1]].pop())
            runs.append(run)
    return runs


def _bridged(runs: list[list[Point]]) -> list[list[Point]]:
    """Close the gaps between runs, the narrowest first."""
    while True:
        tails = [run for run in runs if run[-1][1] < 0 and run[-1] != run[0]]
        heads = [run for run in runs if run[0][1] < 0 and run[-1] != run[0]]
        if not tails and not heads:
            return runs
        last = np.array([run[-1] for run in tails]).reshape(-1, 2)
        first = np.array([run[0] for run in heads]).reshape(-1, 2)
        gaps = np.linalg.norm(last[:, None] - first, axis=2)
        depths = -np.r_[last[:, 1], first[:, 1]]
        if depths.min() < gaps.min(initial=np.inf):  # the free surface is nearer than any partner
            index = int(depths.argmin())
            if index < len(tails):
                tails[index].append((tails[index][-1][0], 0.0))
            else:
                head = heads[index - len(tails)]
                head.insert(0, (head[0][0], 0.0))
            continue
        i, j = np.unravel_index(gaps.argmin(), gaps.shape)
        if tails[i] is heads[j]:
            tails[i].append(tails[i][0])
        else:
            tails[i].extend(heads[j])
            runs = [run for run in runs if run is not heads[j]]


def _simplified(points: Array, size: float) -> Array:
    """Without points that repeat, or that lie on the line through their neighbours."""
    apart = np.r_[True, np.abs(np.diff(points, axis=0)).max(axis=1) > 1e-9 * size]
    last, points = points[-1], points[apart]
    points[-1] = last
    if len(points) < 3:
        return points
    steps = np.diff(points, axis=0) @ [1, 1j]
    return points[np.r_[True, np.abs(np.angle(steps[1:] / steps[:-1])) > 1e-8, True]]
