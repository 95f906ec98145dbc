"""The verdict on a shaft's speeds, with its table and Campbell diagram."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from functools import cached_property
from typing import Any

from bemfem.base.result import Chart, Conclusion, HullField, Result, Table, Tone
from bemfem.vibration.modes.family import Family, Vibration
from bemfem.vibration.resonance.crossings import Crossing, Mode, barred, crossing
from bemfem.vibration.resonance.views import campbell_diagram, speed_tables
from bemfem.vibration.shaft import Span, outside, spans_text

_VIEWED = 6
_TONES: dict[str, Tone] = {"resonant": "bad", "not established": "unsure", "clear": "good"}


@dataclass(frozen=True, eq=False)
class ResonanceResult(Result):
    """`orders` gives each excitation's cycles a turn. Every mode up to `known_hz` is listed.

    `unseen` has a sentence on each kind of mode that the structure cannot show, and `advice` says
    what would narrow the bands. `solved` holds each condition's families of modes, for the viewer.
    """

    covers = "every"
    modes: Sequence[Mode]
    orders: Mapping[str, float]
    shaft_speed: Span
    service_speed: float
    margin: float
    known_hz: float
    unseen: Sequence[str]
    advice: str
    solved: Sequence[tuple[str, Vibration, Family]] = ()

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
        return str(self.conclusions()[0])

    def conclusions(self) -> list[Conclusion]:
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
        headline, *details = (f"{part[0].upper()}{part[1:]}." for part in sentences)
        return [Conclusion(_TONES[self.outcome], headline, details)]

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
        near = self._nearest("resonant") + self._nearest("uncertain") + self._nearest("in range")
        return speed_tables(near, self.crossings, self.service_speed, self.margin)

    def charts(self) -> list[Chart]:
        speeds = self.shaft_speed, self.service_speed
        return [campbell_diagram(self.modes, self.crossings, self.orders, *speeds, self.margin)]

    def fields(self) -> list[HullField]:
        """The resonant modes, which may lie far above those that were asked for."""
        met = {(c.condition, c.frequency_hz) for c in self._nearest("resonant")[:_VIEWED]}
        fields = []
        for number, (condition, found, family) in enumerate(self.solved):
            group = "resonant" + f" {condition}" * (condition != self.solved[0][0])
            hertz = family.modes.frequency_hz
            if columns := [c for c in family.modes.elastic if (condition, hertz[c]) in met]:
                states = found.states(f"resonance_{condition}_{number + 1}", family, columns)
                fields += [replace(one, group=group, condition=condition) for one in states]
        return fields


def _some(met: Sequence[Crossing]) -> str:
    return "; ".join(map(str, met[:3])) + (f"; and {len(met) - 3} more" if len(met) > 3 else "")
