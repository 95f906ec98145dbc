"""Masses that a girder carries beyond those of its table."""

from __future__ import annotations

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.errors import InputError
from bemfem.base.inputs import Coordinate, Distance, Inertia, Mass, declared


def require_extent(owner: str, start: float, end: float) -> None:
    if end <= start:
        raise InputError(
            f"{owner} runs from x = {start:g} to {end:g} m",
            "Give an end that is forward of the start",
        )


@declared()
class PointMass:
    """A mass at one point, such as an engine."""

    x: Coordinate
    """Its position, m."""
    mass: Mass
    """In kg. A negative one is a deduction."""
    z: Coordinate | None = None
    """Its height, m. Default: the neutral axis in bending, and the mass centre in torsion."""
    vertical_rotary_inertia: Inertia = 0.0
    """About a transverse axis through its own centre, kg m²."""
    horizontal_rotary_inertia: Inertia = 0.0
    """About a vertical axis through its own centre, kg m²."""
    polar_inertia: Inertia = 0.0
    """About a lengthwise axis through its own centre, kg m²."""
    base: Coordinate | None = None
    """The z of the plating that carries it, m. Default: it moves with the ship's sides."""
    name: str = ""
    """Its name in messages."""

    def __post_init__(self) -> None:
        for key in ("vertical_rotary_inertia", "horizontal_rotary_inertia", "polar_inertia"):
            if (value := getattr(self, key)) < 0 <= self.mass:
                problem = f"the {key} of the point mass at x = {self.x:g} m is {value:g}"
                raise InputError(problem, "Give zero or more")


@declared()
class Weight:
    """One item of weight."""

    name: str
    """Its name in messages."""
    mass: Mass
    """Its mass, kg. A negative one is a deduction."""
    start: Coordinate
    """The x of its aft end, m."""
    end: Coordinate
    """The x of its forward end, m. If equal to `start`, it is a point mass."""
    centre: Coordinate | None = None
    """The x of its centre, m. By default it is spread evenly. A centre in the middle third gives a
    trapezium, and one outside it a triangle."""
    z: Coordinate | None = None
    """The height of its centre, m. By default half its `height` above its `base`, or with no base
    it lies with the girder's own mass."""
    across: tuple[Distance, Distance] | None = None
    """[inner, outer]: it is spread evenly over that range of y on both sides, m. By default it
    lies on the centreline."""
    height: Distance = 0.0
    """Its vertical extent, m."""
    base: Coordinate | None = None
    """The z of the plating that carries it, m. Default: it moves with the ship's sides."""

    def __post_init__(self) -> None:
        owner = f'the weight "{self.name}"'
        if self.start != self.end:
            require_extent(owner, self.start, self.end)
        if not (self.start < self.centre_x < self.end or self.start == self.centre_x == self.end):
            raise InputError(
                f"{owner} has its centre at x = {self.centre:g} m, which is not inside its "
                f"extent of {self.start:g} to {self.end:g} m",
                "Correct the centre or the extent",
            )
        if self.across and self.across[0] > self.across[1]:
            problem = f"{owner} lies across y = {self.across[0]:g} to {self.across[1]:g} m"
            raise InputError(problem, "Give the inner distance from the centreline first")
        if self.z is None and self.base is not None:
            object.__setattr__(self, "z", self.base + self.height / 2)

    @property
    def centre_x(self) -> float:
        return (self.start + self.end) / 2 if self.centre is None else self.centre

    @property
    def spread(self) -> tuple[float, float]:
        """The mean of y², and of (z − its centre)², over its mass."""
        inner, outer = self.across or (0.0, 0.0)
        return (inner**2 + inner * outer + outer**2) / 3, self.height**2 / 12

    def carried(self) -> Weight | PointMass:
        """Itself, or the point mass that it is if it has no length."""
        if self.start < self.end:
            return self
        across, up = (self.mass * square for square in self.spread)
        return PointMass(
            self.start, self.mass, self.z, up, across, across + up, self.base, self.name
        )

    @property
    def support(self) -> tuple[float, float]:
        """The part of the extent that carries mass."""
        centre = self.centre_x
        return (
            max(self.start, self.end - 3 * (self.end - centre)),
            min(self.end, self.start + 3 * (centre - self.start)),
        )

    def per_metre(self, x: Array) -> Array:
        start, end = self.support
        length, middle = end - start, (start + end) / 2
        slope = 12 * (self.centre_x - middle) / length**2
        inside = (x >= start) & (x <= end)
        return np.where(inside, self.mass / length * (1 + slope * (x - middle)), 0.0)
