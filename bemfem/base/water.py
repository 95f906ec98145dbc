"""The water that a hull floats in."""

import math
from typing import Annotated

import numpy as np
from numpy.typing import ArrayLike
from pydantic import Field

from bemfem.base import limits
from bemfem.base.arrays import Array
from bemfem.base.errors import InputError
from bemfem.base.figures import KNOT as KNOT
from bemfem.base.inputs import (
    Density,
    Number,
    declared,
    unit,
)


@declared()
class Water:
    """The water. By default it is deep sea water."""

    density: Density = 1025.0
    """In kg/m³."""
    gravity: Annotated[Number, Field(gt=0), unit("m/s^2")] = 9.81
    """In m/s²."""
    depth: Annotated[float, Field(gt=0, strict=True), unit("m")] = math.inf
    """From the free surface to a flat, rigid sea bed, m."""

    @property
    def deep(self) -> bool:
        return math.isinf(self.depth)

    def wavenumber(self, omega: float) -> float:
        """The root k of ω² = g k tanh kh."""
        deep = omega**2 / self.gravity
        if self.deep or omega == 0 or (y := deep * self.depth) > 20:
            return deep
        x = y / math.sqrt(math.tanh(y))  # within 5% for every y
        for _ in range(5):
            tanh = math.tanh(x)
            x -= (x * tanh - y) / (tanh + x * (1 - tanh**2))
        return x / self.depth

    def group_velocity(self, omega: float) -> float:
        """(ω/2k)(1 + 2kh/sinh 2kh), for 0 < ω < ∞."""
        k = self.wavenumber(omega)
        twice = 2 * k * self.depth
        return omega / (2 * k) * (1 + (twice / math.sinh(twice) if twice < 50 else 0))

    def decay(self, k: Array | float, z: Array) -> tuple[Array, Array]:
        """cosh k(z + h) and sinh k(z + h), each over cosh kh. In deep water both are exp(kz)."""
        direct = np.exp(k * z)
        if self.deep:
            return direct, direct
        echo, scale = np.exp(-k * (z + 2 * self.depth)), 1 + np.exp(-2 * k * self.depth)
        return (direct + echo) / scale, (direct - echo) / scale

    def require_clearance(self, draught: float) -> None:
        """Refuse a keel that is on or below the sea bed."""
        if draught >= self.depth:
            raise InputError(
                f"the keel is {draught:.4g} m down, but the water is only {self.depth:.4g} m deep",
                "Increase water.depth or reduce the draught",
            )


def checked_frequencies(omega: ArrayLike) -> Array:
    values = np.array(omega, float, ndmin=1)
    if values.ndim != 1 or not len(values) or not np.all(values >= 0):
        raise InputError(
            "the frequencies are not a list of numbers from 0 to inf",
            "Give one or more, in rad/s, with none negative",
        )
    limits.require_within(len(values), limits.FREQUENCIES, "frequencies", "Ask for fewer")
    return values
