"""Shaft speeds at which the engine or the propeller meets a natural frequency.

An excitation of order k has k cycles a turn of the shaft, so it meets a mode of f Hz at the
critical speed 60 f / k rpm. The margin at a speed n is critical / n − 1: the natural frequency
over the exciting one, less one.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Any, NamedTuple

from bemfem.base.errors import InputError
from bemfem.base.messages import warn
from bemfem.base.result import Chart, Column, Curve, Plot, Result, Table
from bemfem.vibration.conditions import Loaded, by_condition
from bemfem.vibration.modes.result import ModesResult
from bemfem.vibration.shaft import Span, checked_speeds, outside, spans_text


class Mode(NamedTuple):
    condition: str
    direction: str
    name: str
    frequency_hz: float


@dataclass(frozen=True)
class Crossing:
    """`state` is "resonant" within the margin at service, else "in range" or "clear"."""

    condition: str
    direction: str
    mode: str
    frequency_hz: float
    excitation: str
    critical_speed: float
    margin: float
    state: str

    def __str__(self) -> str:
        return (
            f"{self.excitation} meets the {self.mode} {self.direction} mode ({self.condition}) "
            f"at {self.critical_speed:.1f} rpm ({self.margin:+.1%})"
        )


@dataclass(frozen=True, eq=False)
class ResonanceResult(Result):
    """`orders` gives each excitation's cycles a turn. Every mode up to `known_hz` is listed."""

    modes: Sequence[Mode]
    orders: Mapping[str, float]
    shaft_speed: Span
    service_speed: float
    margin: float
    known_hz: float

    @cached_property
    def crossings(self) -> list[Crossing]:
        """Of every mode with every excitation, by rising speed."""
        crossings = []
        for mode in self.modes:
            for name, order in self.orders.items():
                critical = 60 * mode.frequency_hz / order
                margin = critical / self.service_speed - 1
                low, high = self._barred(critical)
                met = low < self.shaft_speed[1] and high > self.shaft_speed[0]
                state = "resonant" if abs(margin) < self.margin else "in range" if met else "clear"
                crossings.append(Crossing(*mode, name, critical, margin, state))
        return sorted(crossings, key=lambda crossing: crossing.critical_speed)

    def _barred(self, critical: float) -> Span:
        return critical / (1 + self.margin), critical / (1 - self.margin)

    @property
    def clear_speeds(self) -> list[Span]:
        """Ranges of speed, in rpm, that keep the margin from every listed mode."""
        return outside(self.shaft_speed, (self._barred(c.critical_speed) for c in self.crossings))

    @property
    def clear(self) -> bool:
        return all(crossing.state != "resonant" for crossing in self.crossings)

    @property
    def unchecked(self) -> dict[str, float]:
        """Excitations that rise above the known modes, each with the speed at which it does."""
        speeds = {name: 60 * self.known_hz / order for name, order in self.orders.items()}
        return {name: speed for name, speed in speeds.items() if speed < self.shaft_speed[1]}

    @property
    def verdict(self) -> str:
        nearest = sorted(self.crossings, key=lambda crossing: abs(crossing.margin))
        at = f"at the service speed of {self.service_speed:g} rpm"
        if self.clear:
            text = f"Clear {at}. At the nearest, {nearest[0]}."
        else:
            hits = [str(crossing) for crossing in nearest if crossing.state == "resonant"]
            more = f"; and {len(hits) - 3} more" if len(hits) > 3 else ""
            text = f"Resonant {at}: {'; '.join(hits[:3])}{more}."
        if speeds := self.clear_speeds:
            text += f" Speeds that keep a margin of {self.margin:.0%}: {spans_text(speeds)} rpm."
        else:
            text += f" No speed in the range keeps a margin of {self.margin:.0%}."
        if self.unchecked:
            text += f" Modes above {self.known_hz:.3g} Hz are not checked against "
            text += f"{', '.join(self.unchecked)}."
        directions = {mode.direction for mode in self.modes}
        if "vertical" not in directions:
            text += " Vertical modes are not checked."
        elif directions == {"vertical"}:
            text += " Horizontal modes are not checked."
        return text

    def summary(self) -> dict[str, Any]:
        return {
            "verdict": self.verdict,
            "clear": self.clear,
            "least_margin": min(abs(crossing.margin) for crossing in self.crossings),
            "clear_speeds": self.clear_speeds,
            "unchecked_above": self.unchecked,
            "crossings": [asdict(crossing) for crossing in self.crossings],
        }

    def tables(self) -> list[Table]:
        met = [crossing for crossing in self.crossings if crossing.state != "clear"]
        title = "Critical speeds in or near the shaft's range"
        return [
            Table("critical_speeds", title, _columns(met), True, self.verdict),
            Table("margins", "Every mode against every excitation", _columns(self.crossings)),
        ]

    def charts(self) -> list[Chart]:
        conditions = dict.fromkeys(mode.condition for mode in self.modes)
        return [Chart("campbell", "Campbell diagram", [self._campbell(c) for c in conditions])]

    def _campbell(self, condition: str) -> Plot:
        low, high = self.shaft_speed
        ceiling = 1.15 * max(mode.frequency_hz for mode in self.modes)
        directions = list(dict.fromkeys(mode.direction for mode in self.modes))
        curves = [
            Curve(
                f"{mode.direction} modes",
                [low, high],
                [mode.frequency_hz] * 2,
                "dashed",
                directions.index(mode.direction),
            )
            for mode in self.modes
            if mode.condition == condition
        ]
        for colour, (name, order) in enumerate(self.orders.items(), start=len(directions)):
            top = max(low, min(high, 60 * ceiling / order))
            hertz = [order * low / 60, order * top / 60] if top > low else [math.nan] * 2
            curves.append(Curve(name, [low, top], hertz, "line", colour))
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


def resonance(
    modes: Loaded,
    *,
    shaft_speed: Sequence[float],
    service_speed: float,
    blades: int | None = None,
    blade_harmonics: Sequence[int] = (1,),
    shaft_orders: Sequence[float] = (1,),
    engine_orders: Sequence[float] = (),
    gear_ratio: float = 1.0,
    margin: float = 0.1,
) -> ResonanceResult:
    """Critical speeds and margins, for a result of `wet_modes` or for several by name.

    Speeds are the propeller shaft's, in rpm; the engine turns `gear_ratio` times as fast.
    """
    orders = exciting_orders(blades, blade_harmonics, shaft_orders, engine_orders, gear_ratio)
    if not 0 < margin < 1:
        raise InputError(f"the margin is {margin}", "Give a share, such as 0.1 for 10%")
    loaded = by_condition(modes)
    listed = [mode for name, found in loaded.items() for mode in _elastic_modes(name, found)]
    tops = [max(found.frequency_hz(d)) for found in loaded.values() for d in found.directions]
    span = checked_speeds(shaft_speed, service_speed, "resonance")
    result = ResonanceResult(listed, orders, span, service_speed, margin, float(min(tops)))
    if result.unchecked:
        reach = ", ".join(f"{name} above {rpm:.3g} rpm" for name, rpm in result.unchecked.items())
        warn(
            f"Modes are known up to {result.known_hz:.3g} Hz, and may be met unseen by {reach}. "
            "Ask for more modes.nodes."
        )
    if any(found[d].best_method == "dry" for found in loaded.values() for d in found.directions):
        warn("These critical speeds are of the hull out of water. Add bem to modes.methods.")
    return result


def exciting_orders(
    blades: int | None,
    blade_harmonics: Sequence[int],
    shaft_orders: Sequence[float],
    engine_orders: Sequence[float],
    gear_ratio: float,
) -> dict[str, float]:
    """Cycles a turn of the shaft, by name. Excitations of one order share a name."""
    named = [(f"shaft order {k:g}", k) for k in shaft_orders]
    named += [(f"engine order {k:g}", k * gear_ratio) for k in engine_orders]
    if blades is not None:
        named += [("blade rate" + f" × {k}" * (k != 1), k * blades) for k in blade_harmonics]
    if not named or not all(0 < order < math.inf for _, order in named):
        raise InputError(
            f"the orders of excitation are {[order for _, order in named]}",
            "Give blades, engine_orders or shaft_orders, all above zero",
        )
    return {
        " and ".join(dict.fromkeys(name for name, k in named if k == order)): order
        for order in sorted({order for _, order in named})
    }


def _elastic_modes(condition: str, found: ModesResult) -> Iterator[Mode]:
    """Every mode up to the highest asked for, also those between that were not."""
    seen = set()
    for direction, asked in found.directions.items():
        modes, ceiling = asked.best, 1.05 * found.frequency_hz(direction).max()
        plane = "vertical" if direction == "vertical" else "horizontal"
        labels = {column: label for label, column in modes.labels.items()}
        for column, hertz in enumerate(modes.frequency_hz.tolist()):
            if column in modes.rigid.values() or hertz > ceiling or (plane, column) in seen:
                continue
            seen.add((plane, column))
            motion, count = labels.get(column, ("", 0))
            kind = "torsional" if motion == "twist" else plane
            yield Mode(condition, kind, f"{count}-node" if count else "unnamed", hertz)


def _columns(crossings: Sequence[Crossing]) -> list[Column]:
    return [
        Column("critical speed", "rpm", [c.critical_speed for c in crossings], ".1f"),
        Column("margin", "%", [100 * c.margin for c in crossings], "+.1f"),
        Column("condition", "", [c.condition for c in crossings]),
        Column("mode", "", [f"{c.mode} {c.direction}" for c in crossings]),
        Column("frequency", "Hz", [c.frequency_hz for c in crossings], ".3f"),
        Column("excitation", "", [c.excitation for c in crossings]),
        Column("state", "", [c.state for c in crossings]),
    ]
