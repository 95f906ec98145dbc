"""The seas of a ship's life, and the greatest response in them."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from bemfem.base.arrays import Array, frozen
from bemfem.base.errors import InputError
from bemfem.seas.seaway.spectra import PERIODS, SeaState, period_over_peak

YEAR = 365.25 * 86400  # s


@dataclass(frozen=True, eq=False)
class Scatter:
    """How often each sea occurs: `occurrences` is (heights, periods), as counts or shares.

    Heights are significant ones in m, and periods are in s. The `period` is the "peak", the
    "zero-crossing" (T₀₂), the "mean" (T₀₁) or the "energy" (T₋₁₀) period of a JONSWAP spectrum
    with this `gamma`.
    """

    heights: Array
    periods: Array
    occurrences: Array
    period: str = "peak"
    gamma: float = 3.3

    def __post_init__(self) -> None:
        for name in ("heights", "periods", "occurrences"):
            object.__setattr__(self, name, frozen(getattr(self, name)))
        if self.period not in PERIODS:
            raise InputError(f'there is no period "{self.period}"', f"Use {', '.join(PERIODS)}")
        if self.occurrences.shape != (self.heights.size, self.periods.size):
            raise InputError(
                "the scatter diagram does not have a row for each height and a column for each "
                "period",
                "Give one number for every pair",
            )
        if not (np.isfinite(self.occurrences) & (self.occurrences >= 0)).all():
            raise InputError("the scatter diagram has a negative or endless entry", "Correct it")
        if not self.occurrences.any():
            raise InputError("the scatter diagram is empty", "Give how often each sea occurs")
        for name, values in (("wave height", self.heights), ("period", self.periods)):
            if (wrong := ~((values > 0) & (values < np.inf))).any():
                raise InputError(
                    f"the scatter diagram has a {name} of {values[wrong][0]:g}",
                    "Give the middle of each class, above zero",
                )
        SeaState(1.0, 1.0, self.gamma)

    @property
    def seas(self) -> list[SeaState]:
        """One of unit height for each period."""
        ratio = period_over_peak(self.period, self.gamma)
        return [SeaState(1.0, period / ratio, self.gamma) for period in self.periods]

    @property
    def cells(self) -> tuple[Array, Array, Array]:
        """Of each that occurs: its height, the place of its period, and its probability."""
        rows, columns = np.nonzero(self.occurrences)
        return self.heights[rows], columns, self.occurrences[rows, columns] / self.occurrences.sum()


@dataclass(frozen=True, eq=False)
class Lifetime:
    """`seconds` at sea, with these shares of them on each heading."""

    scatter: Scatter
    heading_shares: Array
    seconds: float

    def exposure(self, moments: Array) -> tuple[Array, Array]:
        """From the moments in `scatter.seas` to those in each cell, and the seconds spent in each.

        The last two are (orders, cells, speeds, headings, ...) and (cells, 1, headings, ...).
        """
        heights, periods, shares = self.scatter.cells
        more = [1] * (moments.ndim - 4)
        time = self.seconds * np.outer(shares, self.heading_shares)
        squares = (heights**2).reshape(-1, 1, 1, *more)
        return moments[:, periods] * squares, time.reshape(len(shares), 1, -1, *more)

    def extreme(self, moments: Array) -> Array:
        """(speeds, ...): the amplitude x that is passed once, Σ N exp(−x²/2m₀) = 1.

        The sum's logarithm is convex in x², so Newton's method rises to the root from below.
        """
        (m0, _, m2, _), time = self.exposure(moments)
        m0 = np.maximum(m0, 1e-30 * m0.max() + 1e-300)
        cycles = np.log(np.maximum(time * np.sqrt(m2 / m0) / (2 * np.pi), 1e-300))
        square = (2 * m0 * cycles).max(axis=(0, 2), keepdims=True).clip(0)
        for _ in range(8):
            passed = np.exp(cycles - square / (2 * m0))
            count = passed.sum(axis=(0, 2), keepdims=True)
            slope = (passed / count / (2 * m0)).sum(axis=(0, 2), keepdims=True)
            square = (square + np.log(count) / slope).clip(0)
        return np.sqrt(square[0, :, 0])
