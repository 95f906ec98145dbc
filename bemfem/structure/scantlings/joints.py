"""Joining plates wherever they meet or cross, and refusing those that cannot be meant."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from bemfem.base.arrays import Array
from bemfem.base.errors import InputError
from bemfem.base.messages import note, warn
from bemfem.structure.scantlings.plates import Plate

_NEAR_MISS = 0.012  # of the section's size: a free edge this near another plate is suspect


class Midlines(NamedTuple):
    """Straight `edges` between `vertices` (y, z), each of the plate that `owner` numbers.

    `stretch` is an edge's true length over its chord.
    """

    vertices: Array
    edges: Array
    owner: Array
    stretch: Array


def cross(a: Array, b: Array) -> Array:
    return a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]


def nearest_on(points: Array, start: Array, end: Array) -> tuple[Array, Array]:
    """(points, segments): the share along each segment of its nearest point, and the distance."""
    step, offset = end - start, points[:, None] - start
    share = (np.einsum("psx,sx->ps", offset, step) / np.sum(step**2, axis=1)).clip(0, 1)
    gap = offset - share[..., None] * step
    return share, np.hypot(gap[..., 0], gap[..., 1])


def port_half(plates: Sequence[Plate]) -> list[Plate]:
    """From a port half, a starboard half, or a whole section that is symmetric."""
    if not any(plate.thickness and not plate.is_point for plate in plates):
        raise InputError("the section has no plates", "Give y1, z1, y2, z2 and thickness for each")
    slack = 1e-4 * max(max(abs(p.y1), abs(p.y2)) for p in plates)
    port, starboard = (_side(plates, sign, slack) for sign in (1, -1))
    middle = [replace(p, y1=0.0, y2=0.0) for p in plates if max(abs(p.y1), abs(p.y2)) <= slack]
    if port and starboard:
        if not np.allclose(_moments(port), _moments(starboard), rtol=2e-3):
            odd = max(
                starboard + port, key=lambda p: _unmatched(p, port) + _unmatched(p, starboard)
            )
            raise InputError(
                f"the section has plates on both sides, and {odd} has no mirror image",
                "Give the port half alone: the ship is taken as symmetric",
            )
        note("A section's plates are given on both sides, which agree. The port half is used.")
    return (port or starboard) + middle


def _side(plates: Sequence[Plate], sign: int, slack: float) -> list[Plate]:
    found = []
    for plate in plates:
        (y1, z1), (y2, z2) = sorted([(sign * plate.y1, plate.z1), (sign * plate.y2, plate.z2)])
        if y2 > slack and y1 < -slack:
            count = plate.count and (plate.count + 1) // 2
            found.append(
                replace(
                    plate, y1=0.0, z1=z1 - y1 * (z2 - z1) / (y2 - y1), y2=y2, z2=z2, count=count
                )
            )
        elif y2 > slack:
            found.append(plate if sign > 0 else replace(plate, y1=-plate.y1, y2=-plate.y2))
    return found


def _moments(plates: Sequence[Plate]) -> Array:
    y1, z1, y2, z2, t = np.array([[p.y1, p.z1, p.y2, p.z2, p.thickness] for p in plates]).T
    area, low = t * np.hypot(y2 - y1, z2 - z1), min(z1.min(), z2.min())
    stiffened = sum(bool(plate.stiffener) for plate in plates)
    return np.array([area.sum(), area @ (y1 + y2), area @ (z1 + z2 - 2 * low + 1), stiffened])


def _unmatched(plate: Plate, others: Sequence[Plate]) -> float:
    own = _moments([plate])[:2]
    return min(float(np.abs(_moments([other])[:2] - own).sum()) for other in others)


def joined(plates: Sequence[Plate], chords: int) -> Midlines:
    """Of a port half. An arc has `chords` to a right angle."""
    start, end, owner, stretch = _segments(plates, chords)
    size = np.ptp(np.vstack([start, end]), axis=0).max()
    thickness = np.array([plates[number].thickness for number in owner])
    # Plates are often drawn to each other's faces, so ends may miss by a thickness or so.
    reach = np.clip(1.5 * thickness.max(), 1e-4 * size, 0.01 * size)
    _refuse_overlaps(plates, start, end, owner, reach)

    step = end - start
    turn = cross(step[:, None], step)
    with np.errstate(divide="ignore", invalid="ignore"):
        share = np.where(turn != 0, cross(start - start[:, None], step) / turn, -1.0)
    first, second = np.nonzero((share > 0) & (share < 1) & (share.T > 0) & (share.T < 1))
    points = np.vstack([start, end, start[first] + share[first, second, None] * step[first]])
    points[points[:, 0] < reach, 0] = 0.0
    vertices = points[:1]
    for point in points:
        if np.hypot(*(vertices - point).T).min() > reach:
            vertices = np.vstack([vertices, point])

    along, gap = nearest_on(vertices, start, end)
    edges: dict[tuple[int, int], int] = {}
    for segment in range(len(start)):
        on = np.flatnonzero(gap[:, segment] <= reach * (1 + 1e-9))
        for a, b in pairwise(on[np.argsort(along[on, segment])].tolist()):
            edges.setdefault((min(a, b), max(a, b)), segment)
    segments = list(edges.values())
    lines = Midlines(vertices, np.array(list(edges)), owner[segments], stretch[segments])
    for number in set(owner.tolist()) - set(lines.owner.tolist()):
        warn(f"{str(plates[number]).capitalize()} is no longer than it is thick, and is left out.")
    _require_one_piece(plates, lines)
    _question_free_edges(plates, lines, _NEAR_MISS * size)
    return lines


def _segments(plates: Sequence[Plate], chords: int) -> tuple[Array, Array, Array, Array]:
    ends = np.array([[p.y1 + 1j * p.z1, p.y2 + 1j * p.z2] for p in plates])
    middle = 1j * (ends.imag.min() + ends.imag.max()) / 2
    rows = []
    for number, plate in enumerate(plates):
        if not plate.is_point:
            points, stretch = (
                _arc(plate, ends, middle, chords) if plate.radius else (ends[number], 1.0)
            )
            rows += [(a.real, a.imag, b.real, b.imag, number, stretch) for a, b in pairwise(points)]
    table = np.array(rows)
    return table[:, :2], table[:, 2:4], table[:, 4].astype(int), table[:, 5]


def _arc(plate: Plate, ends: Array, middle: complex, chords: int) -> tuple[Array, float]:
    """Points as y + iz, among them the ends of any plates that stand on it."""
    a, b = complex(plate.y1, plate.z1), complex(plate.y2, plate.z2)
    radius, half = abs(plate.radius or 0.0), abs(b - a) / 2
    if half > 1.001 * radius:
        problem = f"{plate} has a radius of {radius:g} m, less than half the way between its ends"
        raise InputError(problem, "Give the ends of the arc itself, and its radius in m")
    normal = 1j * (b - a) / abs(b - a)
    inward = np.sign(((middle - (a + b) / 2) / normal).real or 1.0) * np.sign(plate.radius or 1.0)
    centre = (a + b) / 2 + inward * normal * np.sqrt(max(radius**2 - half**2, 0))
    sweep = inward * 2 * np.arcsin(min(half / radius, 1.0))
    met = ends[np.abs(np.abs(ends - centre) - radius) < max(2 * plate.thickness, 0.01 * radius)]
    shares = np.angle((met - centre) / (a - centre)) / sweep
    stops = np.unique(np.r_[0, shares[(shares > 0.02) & (shares < 0.98)].round(6), 1])
    count = abs(sweep) / (np.pi / 2) * chords
    spans = [
        np.linspace(p, q, int(np.ceil((q - p) * count - 0.01)) + 1)[1:] for p, q in pairwise(stops)
    ]
    points = centre + (a - centre) * np.exp(1j * sweep * np.concatenate([[0], *spans]))
    points[-1] = b
    return points, radius * abs(sweep) / np.abs(np.diff(points)).sum()


def _refuse_overlaps(
    plates: Sequence[Plate], start: Array, end: Array, owner: Array, reach: float
) -> None:
    length = np.hypot(*(end - start).T)
    direction = (end - start) / length[:, None]
    offsets = [points - start[:, None] for points in (start, end)]  # [of this, the other's end]
    along = np.array([np.einsum("ijx,ix->ij", offset, direction) for offset in offsets])
    aside = np.array([cross(direction[:, None], offset) for offset in offsets])
    shared = np.minimum(along.max(axis=0), length[:, None]) - along.min(axis=0).clip(0)
    lying = (np.abs(aside).max(axis=0) <= reach / 2) & (shared > 2 * reach)
    for one, other in np.argwhere(lying & (owner[:, None] != owner))[:1]:
        raise InputError(
            f"{plates[owner[one]]} overlaps {plates[owner[other]]} for {shared[one, other]:.3g} m",
            "Correct their ends. For a doubler, add the two thicknesses in one plate",
        )


def _require_one_piece(plates: Sequence[Plate], lines: Midlines) -> None:
    count = len(lines.vertices)
    plated = np.array([plates[number].thickness > 0 for number in lines.owner])
    for kept in (np.ones_like(plated), plated):
        edges = lines.edges[kept]
        graph = sparse.coo_array((np.ones(len(edges)), tuple(edges.T)), (count, count))
        piece = connected_components(graph, directed=False)[1][edges[:, 0]]
        loose = dict.fromkeys(lines.owner[kept][piece != np.bincount(piece).argmax()].tolist())
        if loose:
            named = "; ".join(str(plates[number]) for number in list(loose)[:4])
            more = f"; and {len(loose) - 4} more" if len(loose) > 4 else ""
            raise InputError(
                f"this joins nothing in the rest of the section: {named}{more}",
                "Bring its ends to the mid-lines of the plates that it meets",
            )
    if lines.vertices[lines.edges[plated], 0].min() > 0:
        raise InputError(
            f"no plate comes nearer the centreline than y = {lines.vertices[:, 0].min():g} m",
            "Run the bottom or a deck to y = 0, so that the two sides are joined",
        )
    if np.ptp(lines.vertices, axis=0).min() == 0:
        raise InputError("the section is one flat plate", "Give it both breadth and depth")


def _question_free_edges(plates: Sequence[Plate], lines: Midlines, near: float) -> None:
    """A gap that opens a cell changes the torsion constant a thousandfold."""
    ends = np.bincount(lines.edges.ravel(), minlength=len(lines.vertices))
    for vertex in np.flatnonzero(ends == 1):
        (own,) = np.flatnonzero((lines.edges == vertex).any(axis=1))
        point, root = lines.vertices[vertex], lines.edges[own].sum() - vertex
        gaps = nearest_on(point[None], *lines.vertices[lines.edges.T])[1][0]
        gaps[(lines.edges == root).any(axis=1) | (lines.owner == lines.owner[own])] = np.inf
        other, gap = str(plates[lines.owner[gaps.argmin()]]), gaps.min()
        if point[0] < min(gap, near) and lines.vertices[root, 0] > point[0]:
            other, gap = "the centreline", point[0]
        if point[0] > 0 and gap < near:
            text = str(plates[lines.owner[own]])
            warn(
                f"T{text[1:]} ends {gap * 1e3:.0f} mm short of {other}, and is not joined to it. "
                "If they meet, correct that end."
            )
