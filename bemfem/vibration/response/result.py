"""The result of the forced-response analysis."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Any

import numpy as np

from bemfem.base.result import Chart, Conclusion, Result, Table
from bemfem.vibration.response import views
from bemfem.vibration.response.loads import LEVELS
from bemfem.vibration.response.readings import Reading, Responses
from bemfem.vibration.shaft import spans_text

WHOLE_HULL = "whole hull"
_FLANK = 1.1
_SLIGHT = 0.01  # of the greatest velocity in any direction


@dataclass(frozen=True, eq=False)
class ResponseResult(Responses, Result):
    """Steady vibration over a range of shaft speeds."""

    covers = "every"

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

    def conclusions(self) -> list[Conclusion]:
        judged = [reading for reading in self.readings if reading.limit is not None]
        if not judged:
            worst = max(self.readings, key=lambda reading: reading.worst)
            return [Conclusion("plain", "No limits are given for the vibration.", [str(worst)])]
        worst = max(judged, key=lambda reading: reading.worst / (reading.limit or np.inf))
        headline, *details = re.split(r"(?<=\.) (?=Speeds within|No speed)", self.verdict)
        details.append(str(worst))
        if any(reading.state in ("at service", "in range") for reading in judged):
            return [Conclusion("bad", headline, details)]
        if shifts := list(self._shifts_onto_service(judged)):
            details.append(
                f"An error of {min(shifts):.1%} in a natural frequency would put the service "
                "speed over a limit, and that is within the mode's model band."
            )
            return [Conclusion("unsure", f"{headline[:-1]}, but not for certain.", details)]
        details.append("This is for the loads, the damping and the frequencies as they stand.")
        return [Conclusion("good", headline, details)]

    def _shifts_onto_service(self, judged: Sequence[Reading]) -> Iterator[float]:
        """The errors in frequency, within the bands, that bring a barred range to service."""
        service = self.service_speed or np.nan
        for (condition, _), plane in self.planes.items():
            barred = [span for r in judged if r.condition == condition for span in r.exceeded]
            for column, speed in plane.critical_speeds:
                low, high = plane.modes.descriptions[column].band
                for start, stop in barred:
                    # A peak just beyond the range of speeds also bars the end of it.
                    own = start / _FLANK <= speed <= stop * _FLANK
                    if own and start * low < service < stop * high:
                        yield min(abs(service / end - 1) for end in (start, stop))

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
        tables = [views.reading_table(self)]
        for direction, charts in self._charts.items():
            tables += map(views.curve_table, charts)
            if views.planes_of(self, direction):
                tables.append(views.placement_table(self, direction))
        return tables

    def charts(self) -> list[Chart]:
        """Those of a direction that hardly moves are left to the tables."""
        worst: dict[str, float] = {}
        for (_, direction, _), curves in self.curves.items():
            worst[direction] = max(worst.get(direction, 0), curves["velocity_mm_s"].max())
        over = {reading.direction for reading in self.readings if reading.exceeded}
        found = []
        for direction, charts in self._charts.items():
            if views.planes_of(self, direction):
                placement = views.placement_chart(self, direction)
                found += charts + [placement] * bool(placement.plots)
            elif direction in over or worst[direction] > _SLIGHT * max(worst.values()):
                found += charts
        return found

    @cached_property
    def _charts(self) -> dict[str, list[Chart]]:
        return {
            direction: [views.by_speed(self, direction)]
            + ([views.along_hull(self, direction)] if views.planes_of(self, direction) else [])
            for direction in dict.fromkeys(key[1] for key in self.curves)
        }
