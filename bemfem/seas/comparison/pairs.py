"""One quantity by strips and in 3D, and where the two agree."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from bemfem.base.arrays import Array

# Values that pass through zero are judged against no less than this share of their peak.
FLOOR = 0.2


@dataclass(frozen=True, eq=False)
class Axis:
    name: str
    unit: str
    values: Array

    @property
    def label(self) -> str:
        return f"{self.name} [{self.unit}]" if self.unit else self.name

    def for_reader(self) -> Axis:
        """Wave frequencies as periods."""
        return Axis("Period", "s", 2 * np.pi / self.values) if self.unit == "rad/s" else self

    def spans(self, chosen: Array) -> str:
        """The runs of chosen values, in words."""
        if not chosen.any():
            return "nowhere"
        if chosen.all():
            return "everywhere"
        starts, stops = np.flatnonzero(np.diff(np.r_[0, chosen, 0])).reshape(-1, 2).T
        runs = [
            " to ".join(dict.fromkeys(map(_rounded, sorted(self.values[[start, stop - 1]]))))
            for start, stop in zip(starts, stops, strict=True)
        ]
        runs = runs[:: 1 if self.values[0] < self.values[-1] else -1]
        return f"{', '.join(runs)} {self.unit or self.name.lower()}"


def _rounded(value: float) -> str:
    return f"{value:.3g}" if abs(value) < 100 else f"{value:.0f}"


@dataclass(frozen=True, eq=False)
class Pair:
    """One quantity by both methods. `group` and `key` place it in the summary."""

    group: str
    key: str
    title: str
    unit: str
    axis: Axis
    strip: Array
    bem: Array

    @property
    def difference(self) -> Array:
        """(strip − 3D) / 3D."""
        size = np.abs(self.bem)
        floor = 0.0 if self.group == "modes" else FLOOR * size.max()
        return (self.strip - self.bem) / np.maximum(size, floor)

    @property
    def worst(self) -> float:
        return float(max(self.difference, key=abs))
