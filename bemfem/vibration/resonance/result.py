"""The verdict on a shaft's speeds, with its table and Campbell diagram."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Any

from bemfem.base.result import Chart, Column, Curve, Plot, Result, Table
from bemfem.vibration.resonance.crossings import Crossing, Mode, barred, crossing
from bemfem.vibration.shaft import Span, outside, spans_text

_HEADLINE_ROWS = 12


@dataclass(frozen=True, eq=False)
class ResonanceResult(Result):
    """`orders` gives each excitation's cycles a turn. Every mode up to `known_hz` is listed.

    `unseen` has a sentence on each kind of mode that the structure cannot show, and `advice` says
    what would narrow the bands.
    """

    modes: Sequence[Mode]
    orders: Mapping[str, float]
    shaft_speed: Span
    service_speed: float
    margin: float
    known_hz: float
    unseen: Sequence[str]
    advice: str

    @cached_property
    def crossings(self) -> list[Crossing]:
        """Of every mode with every excitation, by rising speed."""
        found = [
            crossing(mode, name, order, self.shaft_speed, self.service_speed, self.margin)
            for mode in self.modes
            for name, order in self.orders.items()
        ]
        return sorted(found, key=lambda met: met.critical_speed)

    def _nearest(self, *states: str) -> list[Crossing]:
        met = [c for c in self.crossings if c.state in states or not states]
        return sorted(met, key=lambda c: abs(c.margin))

    def _keeping_from(self, critical: list[Span]) -> list[Span]:
        critical += [(speed, math.inf) for speed in self.unchecked.values()]
        return outside(self.shaft_speed, (barred(span, self.margin) for span in critical))

    @property
    def clear_speeds(self) -> list[Span]:
        """Ranges of speed, in rpm, that keep the margin from the whole band of each listed mode."""
        return self._keeping_from([c.critical_band for c in self.crossings])

    @property
    def nominal_speeds(self) -> list[Span]:
        """Those that keep it from the frequencies as calculated."""
        return self._keeping_from([(c.critical_speed,) * 2 for c in self.crossings])

    @property
    def unchecked(self) -> dict[str, float]:
        """Excitations that come near the top of the known modes, and the speed that reaches it."""
        speeds = {name: 60 * self.known_hz / order for name, order in self.orders.items()}
        top = self.shaft_speed[1] * (1 + self.margin)
        return {name: speed for name, speed in speeds.items() if speed < top}

    @property
    def doubts(self) -> list[str]:
        """Why the service speed cannot be called clear, resonance apart."""
        found = [_some(met)] if (met := self._nearest("uncertain")) else []
        top = self.service_speed * (1 + self.margin)
        if beyond := [name for name, speed in self.unchecked.items() if speed < top]:
            found.append(
                f"Modes above {self.known_hz:.3g} Hz are not checked against {', '.join(beyond)}"
            )
        return [*found, *self.unseen]

    @property
    def outcome(self) -> str:
        """At the service speed: "resonant", "clear" or "not established"."""
        if self._nearest("resonant"):
            return "resonant"
        return "not established" if self.doubts else "clear"

    @property
    def clear(self) -> bool:
        return self.outcome == "clear"

    @property
    def verdict(self) -> str:
        text = f"{self.outcome.capitalize()} at the service speed of {self.service_speed:g} rpm"
        if self.outcome == "resonant":
            sentences = [f"{text}: {_some(self._nearest('resonant'))}", *self.unseen]
        else:
            sentences = [text, *self.doubts]
            if not self._nearest("uncertain"):
                sentences += [f"At the nearest, {met}" for met in self._nearest()[:1]]
        margin = f"a margin of {self.margin:.0%}"
        if speeds := self.clear_speeds:
            sentences.append(
                f"Speeds that keep {margin} from the modes found, with their uncertainty: "
                f"{spans_text(speeds)} rpm"
            )
        elif speeds := self.nominal_speeds:
            sentences.append(
                f"No speed is sure to keep {margin}; {spans_text(speeds)} rpm would, if the "
                "frequencies were exact"
            )
        else:
            sentences.append(
                f"No speed in the range keeps {margin}, so judge the ship by its forced response"
            )
        if self.advice and self._nearest("uncertain"):
            sentences.append(self.advice)
        return " ".join(f"{part[0].upper()}{part[1:]}." for part in sentences)

    def summary(self) -> dict[str, Any]:
        return {
            "verdict": self.verdict,
            "outcome": self.outcome,
            "clear": self.clear,
            "doubts": self.doubts,
            "least_margin": min((abs(met.margin) for met in self.crossings), default=math.nan),
            "clear_speeds": self.clear_speeds,
            "nominal_speeds": self.nominal_speeds,
            "unchecked_above": self.unchecked,
            "crossings": [asdict(met) for met in self.crossings],
        }

    def tables(self) -> list[Table]:
        met = self._nearest("resonant") + self._nearest("uncertain") + self._nearest("in range")
        title = "Critical speeds in or near the shaft's range"
        if len(met) > _HEADLINE_ROWS:
            title += f": the nearest {_HEADLINE_ROWS} of {len(met)}"
        shown = sorted(met[:_HEADLINE_ROWS], key=lambda c: c.critical_speed)
        return [
            Table("critical_speeds", title, _columns(shown), True, self.verdict),
            Table("margins", "Every mode against every excitation", _columns(self.crossings)),
        ]

    def charts(self) -> list[Chart]:
        conditions = dict.fromkeys(mode.condition for mode in self.modes)
        return [Chart("campbell", "Campbell diagram", [self._campbell(c) for c in conditions])]

    def _campbell(self, condition: str) -> Plot:
        low, high = self.shaft_speed
        ceiling = 1.15 * max(mode.frequency_hz for mode in self.modes)
        directions = list(dict.fromkeys(mode.direction for mode in self.modes))
        curves = []
        for mode in self.modes:
            if mode.condition == condition:
                colour, hertz = directions.index(mode.direction), mode.frequency_hz
                edges = [hertz * mode.band[0]] * 2 + [hertz * mode.band[1]] * 2
                curves += [
                    Curve("", [low, high, high, low], edges, "area", colour),
                    Curve(f"{mode.direction} modes", [low, high], [hertz] * 2, "dashed", colour),
                ]
        for colour, (name, order) in enumerate(self.orders.items(), start=len(directions)):
            top = max(low, min(high, 60 * ceiling / order))
            line = [order * low / 60, order * top / 60] if top > low else [math.nan] * 2
            curves.append(Curve(name, [low, top], line, "line", colour))
            met = [
                (c.critical_speed, c.frequency_hz)
                for c in self.crossings
                if (c.condition, c.excitation) == (condition, name)
                and low <= c.critical_speed <= high
            ]
            curves.append(Curve("", [m[0] for m in met], [m[1] for m in met], "points", colour))
        band = [self.service_speed * (1 + sign * self.margin) for sign in (-1, 1)]
        service = (f"service ± {self.margin:.0%}", band[0], band[1])
        return Plot(condition, "shaft speed [rpm]", "frequency [Hz]", curves, bands=[service])


def _some(met: Sequence[Crossing]) -> str:
    return "; ".join(map(str, met[:3])) + (f"; and {len(met) - 3} more" if len(met) > 3 else "")


def _columns(crossings: Sequence[Crossing]) -> list[Column]:
    return [
        Column("critical speed", "rpm", [c.critical_speed for c in crossings], ".1f"),
        Column("margin", "%", [100 * c.margin for c in crossings], "+.1f"),
        Column("condition", "", [c.condition for c in crossings]),
        Column("mode", "", [f"{c.mode} {c.direction}" for c in crossings]),
        Column("frequency", "Hz", [c.frequency_hz for c in crossings], ".3f"),
        Column("excitation", "", [c.excitation for c in crossings]),
        Column("state", "", [c.state for c in crossings]),
        Column("from", "rpm", [c.critical_band[0] for c in crossings], ".0f"),
        Column("to", "rpm", [c.critical_band[1] for c in crossings], ".0f"),
    ]
