"""Straight panels on a section, graded to its corners, its waterline and the waves."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.errors import InputError
from bemfem.bem2d.outline import Span, is_closed, spans
from bemfem.geometry.sections.section import Section

DEFAULT_PANELS = 48
FEWEST_PANELS = 4
MOST_PANELS = 2000
GAUSS = 0.5 + np.array([-0.5, 0.5]) / math.sqrt(3)

_MOST_UNASKED = 400
_PLATE_THICKNESS = 1e-6  # of the girth, given to a plate that was drawn with none
_SAMPLES = (1 - np.cos(np.pi * (1 - np.cos(np.linspace(0, np.pi, 161))) / 2)) / 2


@dataclass(frozen=True, eq=False)
class Panels:
    """Nodes y + iz, and the two nodes of each panel. The potential is linear between nodes.

    `lids` holds the two y at which each floating piece meets the surface, and the lowest
    wavenumber ω²/g at which that piece can have an irregular frequency.
    """

    nodes: Array
    ends: Array
    lids: Array

    def __len__(self) -> int:
        return len(self.ends)

    @cached_property
    def chords(self) -> Array:
        return self.nodes[self.ends[:, 1]] - self.nodes[self.ends[:, 0]]

    @cached_property
    def points(self) -> Array:
        """Two Gauss points a panel."""
        return (self.nodes[self.ends[:, :1]] + self.chords[:, None] * GAUSS).ravel()

    @cached_property
    def normals(self) -> Array:
        return np.repeat(-1j * self.chords / np.abs(self.chords), 2)

    @cached_property
    def weights(self) -> Array:
        return np.repeat(np.abs(self.chords) / 2, 2)

    @cached_property
    def interpolation(self) -> Array:
        """The (points, nodes) matrix that takes nodal values to the Gauss points."""
        matrix = np.zeros((len(self), 2, len(self.nodes)))
        rows = np.arange(len(self))
        matrix[rows, :, self.ends[:, 0]] = 1 - GAUSS
        matrix[rows, :, self.ends[:, 1]] = GAUSS
        return matrix.reshape(-1, len(self.nodes))

    @cached_property
    def mirror(self) -> tuple[Array, Array] | None:
        """The index of each node's and each Gauss point's image in y = 0, if all have one."""
        images = []
        for places in (self.nodes, self.points):
            distance = np.abs(places[:, None] + places.conj())
            if distance.min(axis=1).max() > 1e-8 * self.weights.sum():
                return None
            images.append(distance.argmin(axis=1))
        return images[0], images[1]

    def coarseness(self, wavenumber: float) -> float:
        """The longest panel that the waves reach, in wavelengths."""
        top = self.nodes.imag[self.ends].max(axis=1)
        reached = np.abs(self.chords) * np.exp(wavenumber * top)
        return float(reached.max() * wavenumber / (2 * np.pi))


def is_wet(section: Section) -> bool:
    return bool(_wet_contours(section))


def panel_section(
    section: Section,
    count: int | None = None,
    wavenumber: float = 0.0,
    depth: float = math.inf,
    refinement: float = 1.0,
) -> Panels:
    """About `count` panels on the whole section, for waves up to `wavenumber`.

    With no count, the default is raised as far as corners, waves and a near sea bed require.
    `refinement` multiplies either.
    """
    if count is not None and not FEWEST_PANELS <= count <= MOST_PANELS:
        raise InputError(
            f"a section cannot have {count} panels",
            f"Give {FEWEST_PANELS} to {MOST_PANELS}, or leave the number out",
        )
    contours = _wet_contours(section)
    if not contours:
        raise InputError("the section has no part below the waterline", "Raise the waterline")
    girths = np.array([_girth(contour) for contour in contours])
    pieces = [spans(contour, most_corners=16) for contour in contours]
    # A small piece, such as a rudder, needs more than its share by length.
    shares = np.sqrt(girths / girths.max())
    demands = [
        np.maximum(
            share * _shape_demand(span, girth), _water_demand(span, girth, wavenumber, depth)
        )
        for piece, girth, share in zip(pieces, girths, shares, strict=True)
        for span in piece
    ]
    total = sum(demand.sum() for demand in demands)
    scale = min(1.0, _MOST_UNASKED / total) if count is None else count / total
    remaining = iter(demands)
    polygons = [
        np.concatenate(
            [_nodes(span, refinement * scale * next(remaining))[:-1] for span in piece]
            + [piece[-1].points[-1:]]
        )
        for piece in pieces
    ]
    return _joined(polygons, [is_closed(contour) for contour in contours])


def _girth(contour: Array) -> float:
    return float(np.hypot(*np.diff(contour, axis=0).T).sum())


def _wet_contours(section: Section) -> list[Array]:
    """The contours, without specks and films that have no depth."""
    girths = [_girth(contour) for contour in section.contours]
    return [
        contour
        for contour, girth in zip(section.contours, girths, strict=True)
        if girth > max(1e-5 * max(girths), 1e-9) and -contour[:, 1].min() > 1e-8 * girth
    ]


def _shape_demand(span: Span, girth: float) -> Array:
    """Panels wanted between successive samples of a span, for length, bends and corners.

    The potential goes as r^(2/3) at a right angle and r^(1/2) at the tip of a plate. Nodes at
    r ∝ i³ restore the order of convergence of a smooth section.
    """
    length = span.girth[-1]
    along = _SAMPLES * length
    first, last = (abs(sharpness) for sharpness in span.sharpness)
    wanted = (
        0.4 * along / girth
        + 0.07 * np.interp(along, span.bend_girth, span.bend)
        + 0.17 * (first * np.cbrt(along / girth) - last * np.cbrt((length - along) / girth))
    )
    return DEFAULT_PANELS * np.diff(wanted)


def _water_demand(span: Span, girth: float, wavenumber: float, depth: float) -> Array:
    """Panels wanted for ten a wavelength near the surface, and none over half the depth.

    Over a part that faces up from a small submergence d, waves shorten to k = √(K/d).
    """
    along = _SAMPLES * span.girth[-1]
    points, steps = span.at(along), np.diff(along)
    submergence = np.maximum(-(points[:-1] + points[1:]).imag / 2, 1e-9 * girth)
    upward = np.maximum(-np.diff(points).real / steps, 0)
    shoaled = np.sqrt(max(wavenumber, 1 / girth) * upward / submergence)
    per_length = np.minimum(np.maximum(wavenumber / 0.6, shoaled / 0.25), 2 / submergence)
    return steps * np.maximum(per_length, 2 / depth)


def _nodes(span: Span, demand: Array) -> Array:
    wanted = np.concatenate([[0.0], np.cumsum(demand)])
    count = max(1, round(wanted[-1]))
    along = np.interp(np.linspace(0, wanted[-1], count + 1), wanted, _SAMPLES) * span.girth[-1]
    nodes = span.polygon(along)
    # Keeping the area must not lift a node out of the water.
    return np.where(nodes.imag < 0, nodes, span.at(along))


def _joined(polygons: list[Array], closed: list[bool]) -> Panels:
    nodes, ends, lids = [], [], []
    start = 0
    for polygon, is_loop in zip(polygons, closed, strict=True):
        polygon = _with_thickness(_with_facing_nodes(polygon), is_loop)
        first = np.arange(len(polygon) - 1)
        nodes.append(polygon[:-1] if is_loop else polygon)
        ends.append(start + np.column_stack([first, (first + 1) % len(nodes[-1])]))
        start += len(nodes[-1])
        if not is_loop:
            lids.append([polygon[0].real, polygon[-1].real, _first_irregular(polygon)])
    return Panels(np.concatenate(nodes), np.concatenate(ends), np.reshape(lids, (-1, 3)))


def _with_facing_nodes(polygon: Array) -> Array:
    """Give the two faces of a thin part the same nodes. Unmatched faces lock each other."""
    steps = np.diff(polygon)
    local = (polygon[:, None] - polygon[:-1]) / steps  # each node, along and across each panel
    margin = np.abs(local.imag) + _PLATE_THICKNESS * np.abs(steps).sum() / np.abs(steps)
    faces = np.minimum(local.real, 1 - local.real) > margin
    places = np.unique((np.arange(len(steps)) + local.real)[faces].round(9))
    before = places.astype(int)
    return np.insert(polygon, before + 1, polygon[before] + (places - before) * steps[before])


def _with_thickness(polygon: Array, closed: bool) -> Array:
    """Part the two faces of a plate, where the integral equation would be singular."""
    steps = np.diff(polygon)
    gap = _PLATE_THICKNESS * np.abs(steps).sum()
    tangents = steps / np.abs(steps)
    before = np.concatenate([tangents[-1:] if closed else tangents[:1], tangents])
    after = np.concatenate([tangents, tangents[:1] if closed else tangents[-1:]])
    outward = -0.5j * (before + after)
    facing = (outward[:, None] * outward.conj()).real < 0.5
    touching = (facing & (np.abs(polygon[:, None] - polygon) < gap)).sum(axis=1) > facing.diagonal()
    shift = gap * outward * touching
    return polygon + np.where(polygon.imag < -2 * gap, shift, shift.real)


def _first_irregular(polygon: Array) -> float:
    """ω²/g of the first irregular frequency of the enclosing box, which is a lower bound."""
    wavenumber = np.pi / np.ptp(polygon.real)
    return float(wavenumber / np.tanh(-wavenumber * polygon.imag.min()))
