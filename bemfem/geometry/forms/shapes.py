"""Built-in hulls. Each runs from x = 0 aft to x = length, with its keel at z = 0."""

import math
from dataclasses import dataclass

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.errors import InputError
from bemfem.geometry.forms.lines import Lines
from bemfem.geometry.forms.ship_lines import fit_ship
from bemfem.geometry.hull import Hull


def box(
    length: float,
    beam: float,
    draught: float,
    *,
    depth: float | None = None,
    panels: int | None = None,
) -> Hull:
    """A rectangular barge. Its depth defaults to twice the draught."""
    return Hull(_Box(*_dimensions(length, beam, draught, depth)), draught, panels=panels)


def ellipsoid(length: float, beam: float, draught: float, *, panels: int | None = None) -> Hull:
    """A whole ellipsoid, floating with its centre on the waterline."""
    return Hull(_Ellipsoid(*_dimensions(length, beam, draught)), draught, panels=panels)


def elliptic_cylinder(
    length: float, beam: float, draught: float, *, panels: int | None = None
) -> Hull:
    """A whole cylinder with flat ends, floating with its axis on the waterline."""
    return Hull(_Cylinder(*_dimensions(length, beam, draught)), draught, panels=panels)


def wigley(
    length: float,
    beam: float,
    draught: float,
    *,
    depth: float | None = None,
    panels: int | None = None,
) -> Hull:
    """Wigley's parabolic hull, y = (B/2)(1 − ξ²)(1 − ζ²), wall-sided above its draught."""
    return Hull(_Wigley(*_dimensions(length, beam, draught, depth)), draught, panels=panels)


def ship(
    length: float,
    beam: float,
    draught: float,
    *,
    block_coefficient: float,
    midship_coefficient: float | None = None,
    waterplane_coefficient: float | None = None,
    lcb: float | None = None,
    transom: float = 0.0,
    depth: float | None = None,
    panels: int | None = None,
) -> Hull:
    """A ship-like hull with the given form coefficients, wall-sided above its draught.

    Coefficients left out take values usual for the block coefficient. `lcb` is the x of the centre
    of buoyancy, in metres from the aft end. `transom` is the stern's breadth at the waterline as
    a fraction of the beam; 0 gives a pointed stern.
    """
    lines = fit_ship(
        _dimensions(length, beam, draught, depth),
        block_coefficient,
        midship_coefficient,
        waterplane_coefficient,
        lcb,
        transom,
    )
    return Hull(lines, draught, panels=panels)


def _dimensions(
    length: float, beam: float, draught: float, depth: float | None = None
) -> tuple[float, float, float, float]:
    depth = 2 * draught if depth is None else depth
    sizes = {"length": length, "beam": beam, "draught": draught, "depth": depth}
    for name, value in sizes.items():
        if not 1e-6 <= value <= 1e6:
            raise InputError(f"the hull's {name} is {value}", "Give a positive length in metres")
    if depth < draught:
        raise InputError(
            f"the hull's depth of {depth:g} m is less than its draught of {draught:g} m",
            "Give a depth of at least the draught",
        )
    if max(sizes.values()) > 1e4 * min(sizes.values()):
        raise InputError(
            f"a hull of {length:g} × {beam:g} × {draught:g} m is too slender to panel",
            "Give every dimension in metres, within a factor of 10,000 of the others",
        )
    return float(length), float(beam), float(draught), float(depth)


@dataclass(frozen=True)
class _Box(Lines):
    rectangular = True

    def half_sections(self, xs: Array) -> Array:
        section = np.array([[0, 0], [self.beam / 2, 0], [self.beam / 2, self.depth]])
        return np.tile(section, (len(xs), 1, 1))


@dataclass(frozen=True)
class _Cylinder(Lines):
    closed = True

    def _scale(self, xs: Array) -> Array:
        return np.ones(len(xs))

    def half_sections(self, xs: Array) -> Array:
        angle = np.linspace(0, math.pi, 257)
        ellipse = np.column_stack([self.beam / 2 * np.sin(angle), -self.draught * np.cos(angle)])
        return self._scale(xs)[:, None, None] * ellipse + [0, self.draught]


@dataclass(frozen=True)
class _Ellipsoid(_Cylinder):
    def _scale(self, xs: Array) -> Array:
        return np.sqrt(np.maximum(1 - (2 * xs / self.length - 1) ** 2, 0))


@dataclass(frozen=True)
class _Wigley(Lines):
    def half_sections(self, xs: Array) -> Array:
        height = np.linspace(0, 1, 129)
        breadth = self.beam / 2 * (1 - (2 * xs / self.length - 1) ** 2)
        y = np.outer(breadth, np.r_[height * (2 - height), 1])
        return np.dstack([y, np.broadcast_to(np.r_[self.draught * height, self.depth], y.shape)])
