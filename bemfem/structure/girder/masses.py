"""Masses that a girder carries beyond those of its table."""

import math
from dataclasses import dataclass

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.errors import InputError


def require_numbers(owner: str, *, signed: bool, **values: float | None) -> None:
    """Refuse values that are not finite or, unless `signed`, that are negative."""
    for name, value in values.items():
        if value is not None and (not math.isfinite(value) or (value < 0 and not signed)):
            wanted = "a finite number" if signed else "a finite number, zero or more"
            raise InputError(f"the {name} of {owner} is {value:g}", f"Give {wanted}")


def require_extent(owner: str, start: float, end: float) -> None:
    require_numbers(owner, signed=True, start=start, end=end)
    if end <= start:
        raise InputError(
            f"{owner} runs from x = {start:g} to {end:g} m",
            "Give an end that is forward of the start",
        )


@dataclass(frozen=True)
class PointMass:
    """`mass` in kg at `x`, and at the height `z` if that is given.

    The rotary inertias, in kg m² about its own centre, act in vertical bending, horizontal
    bending and torsion.
    """

    x: float
    mass: float
    z: float | None = None
    vertical_rotary_inertia: float = 0.0
    horizontal_rotary_inertia: float = 0.0
    polar_inertia: float = 0.0

    def __post_init__(self) -> None:
        require_numbers("a point mass", signed=True, x=self.x, z=self.z)
        require_numbers(
            f"the point mass at x = {self.x:g} m",
            signed=False,
            mass=self.mass,
            vertical_rotary_inertia=self.vertical_rotary_inertia,
            horizontal_rotary_inertia=self.horizontal_rotary_inertia,
            polar_inertia=self.polar_inertia,
        )


@dataclass(frozen=True)
class Weight:
    """`mass` in kg spread from `start` to `end`, with its centre at x = `centre` and height `z`.

    It is spread evenly unless `centre` is given. A centre in the middle third gives a trapezium;
    one outside it gives a triangle on the part of the extent that keeps the centre.
    """

    name: str
    mass: float
    start: float
    end: float
    centre: float | None = None
    z: float | None = None

    def __post_init__(self) -> None:
        owner = f'the weight "{self.name}"'
        require_numbers(owner, signed=False, mass=self.mass)
        require_numbers(owner, signed=True, centre=self.centre, z=self.z)
        require_extent(owner, self.start, self.end)
        if self.centre is not None and not self.start < self.centre < self.end:
            raise InputError(
                f"{owner} has its centre at x = {self.centre:g} m, which is not inside its "
                f"extent of {self.start:g} to {self.end:g} m",
                "Correct the centre or the extent",
            )

    @property
    def centre_x(self) -> float:
        return (self.start + self.end) / 2 if self.centre is None else self.centre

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
