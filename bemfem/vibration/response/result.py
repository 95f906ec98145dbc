"""The result of the forced-response analysis."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Any

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.result import Chart, Column, Curve, Plot, Result, Table
from bemfem.structure.seam import Structure, on_girder
from bemfem.vibration.response.loads import LEVELS, Place
from bemfem.vibration.response.modal import ModalResponse, levels
from bemfem.vibration.shaft import Span, outside, spans_text

WHOLE_HULL = "whole hull"
_PLACED = 8  # modes in the chart of placement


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


@dataclass(frozen=True, eq=False)
class ResponseResult(Result):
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
    ) -> ResponseResult:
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

    @property
    def verdict(self) -> str:
        judged = [reading for reading in self.readings if reading.limit is not None]
        if not judged:
            return "No limits are given."
        if not any(reading.exceeded for reading in judged):
            return "Within every limit at every speed."
        text = ""
        if self.service_speed is not None:
            over = [r for r in judged if (r.at_service or 0) > (r.limit or 0)]
            where = "; ".join(
                f"{r.direction} {LEVELS[r.level][0]} at {r.place} ({r.condition})" for r in over
            )
            text = f"at the service speed of {self.service_speed:g} rpm"
            text = f"Over the limit {text}: {where}. " if over else f"Within every limit {text}. "
        if speeds := self.acceptable_speeds:
            return f"{text}Speeds within every limit: {spans_text(speeds)} rpm."
        return f"{text}No speed in the range is within every limit."

    def summary(self) -> dict[str, Any]:
        nested: dict[str, Any] = {}
        for (condition, direction, place), curves in self.curves.items():
            nested.setdefault(condition, {}).setdefault(direction, {})[place] = dict(curves)
        return {
            "verdict": self.verdict,
            "acceptable_speeds": self.acceptable_speeds,
            "readings": [asdict(reading) for reading in self.readings],
            "worst_velocity_mm_s": max(c["velocity_mm_s"].max() for c in self.curves.values()),
            "speeds": self.speeds,
            "levels": nested,
        }

    def tables(self) -> list[Table]:
        rows = self.readings
        columns = [
            Column("condition", "", [r.condition for r in rows]),
            Column("place", "", [r.place for r in rows]),
            Column("level", "", ["{} {} [{}]".format(r.direction, *LEVELS[r.level]) for r in rows]),
            Column("limit", "", [r.limit for r in rows], ".3g"),
            Column("at service", "", [r.at_service for r in rows], ".3g"),
            Column("worst", "", [r.worst for r in rows], ".3g"),
            Column("at", "rpm", [r.worst_speed for r in rows], ".1f"),
        ]
        title = "Forced response" + ", weighted as in ISO 20283-5" * self.weighted
        tables = [Table("response", title, columns, True, self.verdict)]
        for chart in self.charts():
            name, _, unit = chart.plots[0].x_label.rstrip("]").partition(" [")
            curves = [(plot, c) for plot in chart.plots for c in plot.curves if c.style == "line"]
            columns = [Column(name, unit, np.asarray(curves[0][1].x))] + [
                Column(f"{plot.title}, {c.label}", plot.y_label.strip("[]"), np.asarray(c.y))
                for plot, c in curves
            ]
            tables.append(Table(chart.name, chart.title, columns))
        return tables

    def charts(self) -> list[Chart]:
        return [
            chart
            for direction in dict.fromkeys(key[1] for key in self.curves)
            for chart in (self._by_speed(direction), *self._along_hull(direction))
        ]

    def _by_speed(self, direction: str) -> Chart:
        plots = []
        for level, (name, unit) in LEVELS.items():
            curves: list[Curve] = []
            keys = [key for key in self.curves if key[1] == direction and level in self.curves[key]]
            if not keys:
                continue
            for colour, key in enumerate(keys):
                label = f"{key[2]} ({key[0]})"
                curves.append(Curve(label, self.speeds, self.curves[key][level], "line", colour))
                if (limit := self.places[key[2]].limits.get(level)) is not None:
                    curves.append(Curve("", self.speeds[[0, -1]], [limit] * 2, "dashed", colour))
            bands = [("service", s, s) for s in [self.service_speed] if s]
            plots.append(
                Plot(name, "shaft speed [rpm]", f"[{unit}]", curves, log_y=True, bands=bands)
            )
        title = f"{direction.capitalize()} response against speed, with limits dashed"
        return Chart(f"response_{direction}_by_speed", title, plots)

    def _along_hull(self, direction: str) -> Iterator[Chart]:
        worst = np.max(
            [c["velocity_mm_s"] for key, c in self.curves.items() if key[1] == direction], 0
        )
        speed = self.service_speed or float(self.speeds[worst.argmax()])
        structures = self.structures.values()
        x = np.linspace(max(s.aft for s in structures), min(s.fore for s in structures), 201)
        along = {}
        for condition in self.structures:
            families = [plane for key, plane in self.planes.items() if key[0] == condition]
            along[condition] = levels(families, on_girder(x), np.array([speed]), self.weighted)
        planes = {key[0]: p for key, p in self.planes.items() if p.direction == direction}
        if not planes:
            return
        plots = [
            Plot(name, "x [m]", f"[{unit}]", curves)
            for level, (name, unit) in LEVELS.items()
            if (
                curves := [
                    Curve(c, x, at[direction][level][:, 0])
                    for c, at in along.items()
                    if level in at[direction]
                ]
            )
        ]
        title = f"{direction.capitalize()} response along the hull at {speed:.4g} rpm"
        yield Chart(f"response_{direction}_along_hull", title, plots)
        plots = []
        for condition, plane in planes.items():
            hertz = plane.modes.frequency_hz
            low = [
                c for c in plane.modes.elastic[:_PLACED] if hertz[c] <= (plane.asked_hz or np.inf)
            ]
            gains, names = plane.placement(x, low), [plane.modes.title(column) for column in low]
            for gain, load, unit in zip(gains, ("force", "couple"), ("kN", "kN m"), strict=True):
                curves = [Curve(name, x, 1e6 * gain[:, i]) for i, name in enumerate(names)]
                plots.append(
                    Plot(f"A {load} at x ({condition})", "x [m]", f"[mm/({unit})]", curves)
                )
        title = f"Placing a load: each {direction} mode's greatest deflection in resonance"
        yield Chart(f"response_{direction}_placement", title, plots)


def _above(x: Array, excess: Array) -> list[Span]:
    """Where a sampled curve is positive."""
    over = excess > 0
    i = np.flatnonzero(over[1:] != over[:-1])
    crossings = x[i] + (x[i + 1] - x[i]) * excess[i] / (excess[i] - excess[i + 1])
    ends = np.concatenate([x[:1][over[:1]], crossings, x[-1:][over[-1:]]]).tolist()
    return list(zip(ends[::2], ends[1::2], strict=True))
