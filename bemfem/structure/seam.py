"""What any structure offers the analyses, which never ask what kind it is.

Points are (n, 3) in the hull's axes. One whose z is NaN stands for the hull girder at that x.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import ArrayLike

from bemfem.base.arrays import Array
from bemfem.base.errors import InputError


class Shapes(Protocol):
    """Some displacement fields of a structure, along the last axis of every array."""

    def displacement(self, points: Array) -> Array:
        """(points, 3, shapes)."""

    def rotation(self, points: Array) -> Array:
        """(points, 3, shapes): of the cross-section at each point, about x, y and z."""

    def section_loads(self, x: Array) -> Mapping[str, Array]:
        """(x, shapes) of each that is known, from the strains: `vertical_` and `horizontal_`
        `bending_moment`, positive in sagging and with the ends to port."""

    def momentum(self, x: Array) -> Array:
        """(x, 6, shapes): ∫ u dm and ∫ r × u dm forward of each cut, with r from (x, 0, 0)."""

    def combined(self, coordinates: Array) -> Shapes:
        """Sums of these shapes, with a column of factors for each."""


class Description(NamedTuple):
    """What a mode is.

    `kind` is "hull", "hold bottom", "deckhouse" or the like, and `nodes` holds the x of those of
    its main motion. `shares` divides its strain energy. The true frequency is thought to lie
    within `band`, as factors on the one found, through the limits of the model alone.
    """

    kind: str
    direction: str
    nodes: Array
    shares: Mapping[str, float]
    band: tuple[float, float]
    named_nodes: int | None = None  # where some are too faint to be found

    @property
    def name(self) -> str:
        return (
            f"{self.named_nodes or len(self.nodes)}-node"
            if self.kind in ("hull", "axial")
            else self.kind
        )


class DryModes(Shapes, Protocol):
    """Modes in a vacuum, of unit modal mass and rising frequency, the rigid motions first."""

    @property
    def omega_squared(self) -> Array: ...

    @property
    def rigid_names(self) -> tuple[str, ...]: ...

    def describe(self, coordinates: Array) -> list[Description]:
        """Of sums of these modes, such as the wet ones."""

    def left_out(self, points: Array, loads: Array) -> Shapes | None:
        """The static deflection of all higher modes, under (points, 6) forces and couples."""


@dataclass(frozen=True, eq=False)
class Masses:
    """Lumps at `points`, each with its own `inertia` (n, 3) about x, y and z.

    A height that is not known is NaN. `broad` says whether the spread across the ship is known.
    """

    points: Array
    mass: Array
    inertia: Array
    broad: bool = True

    @property
    def centre(self) -> Array:
        return self.mass @ self.points / self.mass.sum()

    @property
    def gyradii(self) -> Array:
        """In roll, pitch and yaw, about the centre."""
        squares = self.mass @ (self.points - self.centre) ** 2
        return np.sqrt((squares.sum() - squares + self.inertia.sum(axis=0)) / self.mass.sum())


class Extent(Protocol):
    @property
    def aft(self) -> float: ...

    @property
    def fore(self) -> float: ...


class Structure(Extent, Protocol):
    """A plain girder, a girder from scantlings, or a finite-element model."""

    @property
    def families(self) -> Mapping[str, Sequence[str]]:
        """Sets of modes that are solved apart, each with those of the directions "vertical",
        "axial", "horizontal" and "torsional" that it covers."""

    @property
    def advice(self) -> str:
        """A sentence on what data would narrow the uncertainty of its frequencies."""

    def dry_modes(self, family: str, count: int) -> DryModes:
        """The rigid motions and the lowest `count` elastic modes, or as many as there are."""

    def masses(self, cuts: ArrayLike = ()) -> Masses | None:
        """Lumps that give the moments of the mass forward of each cut exactly."""

    def section_moduli(self, x: Array) -> Mapping[str, Array]:
        """m³ at each x, for any of "deck", "keel" and "side" that are known."""

    def centres(self, x: Array) -> Mapping[str, Array]:
        """z at each x, for any of "neutral_axis" and "shear_centre" that are known."""

    def afloat(self, waterline: float) -> Structure:
        """Itself, with a neutral axis on this waterline if its modes need one and it has none."""

    def probes(self, x: Array) -> Array:
        """Points whose worst vibration stands for the whole ship's at these x."""

    def unseen(self, hertz: float) -> list[str]:
        """A sentence on each kind of mode that may lie below this, and that it cannot show."""


def require_within(extent: Extent, x: ArrayLike) -> Array:
    """These positions as an array. Any that is off the structure is refused."""
    points, aft, fore = np.atleast_1d(np.asarray(x, float)), extent.aft, extent.fore
    off = ~(np.abs(points - (aft + fore) / 2) <= (fore - aft) * (0.5 + 1e-9))
    if off.any():
        raise InputError(
            f"x = {points[off][0]:g} m is off the girder, which runs from {aft:g} to {fore:g} m",
            "Give a position on the girder",
        )
    return points


def on_girder(x: ArrayLike, y: ArrayLike = 0.0, z: ArrayLike | None = None) -> Array:
    """Points at these x, on the hull girder itself unless a height is given."""
    return np.column_stack(np.broadcast_arrays(np.atleast_1d(x), y, np.nan if z is None else z))
