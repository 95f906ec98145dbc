"""The levels of vibration at each place, set against their limits."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.figures import quantity
from bemfem.structure.seam import Structure
from bemfem.vibration.response.loads import LEVELS, Place
from bemfem.vibration.response.modal import ModalResponse, levels
from bemfem.vibration.shaft import Span, outside


@dataclass(frozen=True)
class Reading:
    """One level at one place, over all speeds. `exceeded` holds the speeds above its limit."""

    condition: str
    direction: str
    place: str
    level: str
    limit: float | None
    at_service: float | None
    worst: float
    worst_speed: float
    exceeded: list[Span]

    @property
    def state(self) -> str:
        """Where the limit is exceeded."""
        if self.limit is None:
            return ""
        if not self.exceeded:
            return "never"
        if self.at_service is None:
            return "in range"
        return "elsewhere" if self.at_service <= self.limit else "at service"

    def __str__(self) -> str:
        name, unit = LEVELS[self.level]
        start = f"Against a limit of {quantity(self.limit, unit)}, the" if self.limit else "The"
        return (
            f"{start} {self.direction} {name} at {self.place} ({self.condition}) reaches "
            f"{quantity(self.worst, unit)} at {self.worst_speed:.1f} rpm."
        )


@dataclass(frozen=True, eq=False)
class Responses:
    """`planes` go by (condition, family), and `curves` by (condition, direction, place)."""

    planes: Mapping[tuple[str, str], ModalResponse]
    structures: Mapping[str, Structure]
    places: Mapping[str, Place]
    speeds: Array
    service_speed: float | None
    weighted: bool
    curves: Mapping[tuple[str, str, str], Mapping[str, Array]]

    @classmethod
    def of(
        cls,
        planes: Mapping[tuple[str, str], ModalResponse],
        structures: Mapping[str, Structure],
        places: Sequence[Place],
        speeds: Array,
        service_speed: float | None,
        weighted: bool,
    ) -> Self:
        curves = {}
        for condition, structure in structures.items():
            families = [plane for key, plane in planes.items() if key[0] == condition]
            for place in places:
                found = levels(families, place.points(structure), speeds, weighted)
                for direction, values in found.items():
                    curves[condition, direction, place.name] = {
                        name: at.max(axis=0) for name, at in values.items()
                    }
        named = {place.name: place for place in places}
        return cls(planes, structures, named, speeds, service_speed, weighted, curves)

    @cached_property
    def readings(self) -> list[Reading]:
        """Of each level that has a limit, and of velocity at a place that has none."""
        readings = []
        for (condition, direction, name), curves in self.curves.items():
            limits = self.places[name].limits
            for level in filter(curves.__contains__, limits or ["velocity_mm_s"]):
                limit = limits.get(level)
                values, service = curves[level], self.service_speed
                readings.append(
                    Reading(
                        *(condition, direction, name, level, limit),
                        None if service is None else float(np.interp(service, self.speeds, values)),
                        float(values.max()),
                        float(self.speeds[values.argmax()]),
                        [] if limit is None else _above(self.speeds, values - limit),
                    )
                )
        return readings

    @property
    def acceptable_speeds(self) -> list[Span]:
        """Ranges of speed, in rpm, that keep every limit in every condition."""
        barred = [span for reading in self.readings for span in reading.exceeded]
        return outside((float(self.speeds[0]), float(self.speeds[-1])), barred)


def _above(x: Array, excess: Array) -> list[Span]:
    """Where a sampled curve is positive."""
    over = excess > 0
    i = np.flatnonzero(over[1:] != over[:-1])
    crossings = x[i] + (x[i + 1] - x[i]) * excess[i] / (excess[i] - excess[i + 1])
    ends = np.concatenate([x[:1][over[:1]], crossings, x[-1:][over[-1:]]]).tolist()
    return list(zip(ends[::2], ends[1::2], strict=True))
