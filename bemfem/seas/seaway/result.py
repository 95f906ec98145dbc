"""Statistics in irregular seas, as numbers, tables and charts."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.errors import InputError
from bemfem.base.result import Chart, Column, Curve, Plot, Result, Table
from bemfem.seas.elastic.courses import UNITS, excited, title_of
from bemfem.seas.seaway.spectra import Sea, SeaState

_MOST_CURVES = 8


class Statistics(NamedTuple):
    """Of one response. The first three are (seas, speeds, headings), and the others (speeds,).

    Each has a last axis of cuts, where the response has one.
    """

    std: Array
    mean_period: Array
    maximum: Array
    long_term: Array | None
    damage: Array | None


class Counted(NamedTuple):
    """The spectral damage over that by rainflow counting, and the places where it was found."""

    response: str
    sea: SeaState
    speed: int
    heading: int
    cut: int
    seconds: float
    ratio: float


@dataclass(frozen=True, eq=False)
class Source:
    """The statistics of one result in regular waves. `rigid` is empty unless its ship bends."""

    speeds: Array
    headings: Array
    cuts: Array
    heading_shares: Array | None
    responses: Mapping[str, Statistics]
    rigid: Mapping[str, Statistics]
    counted: Counted | None

    @cached_property
    def shown(self) -> list[str]:
        parts = [s.std if s.long_term is None else s.long_term for s in self.responses.values()]
        return excited([dict(zip(self.responses, parts, strict=True))])

    def x_of(self, index: Sequence[Any], axes: int) -> float:
        return float(self.cuts[index[axes]]) if len(index) > axes else np.nan

    def springing_share(self, name: str) -> Array:
        """Of the damage: what the rigid ship would not have."""
        own, rigid = (np.asarray(part[name].damage) for part in (self.responses, self.rigid))
        return np.where(own > 1e-12 * own.max(), 1 - rigid / own, np.nan)


@dataclass(frozen=True, eq=False)
class SeawayResult(Result):
    """`result["bending_moment"].std` picks a statistic: springing's, if it was given."""

    seas: Sequence[Sea]
    duration: float
    years: float
    sources: Mapping[str, Source]

    def __getitem__(self, response: str) -> Statistics:
        known = {
            k: v for name in sorted(self.sources) for k, v in self.sources[name].responses.items()
        }
        if response not in known:
            raise InputError(f'there is no response "{response}"', f"Use {', '.join(known)}")
        return known[response]

    def summary(self) -> dict[str, Any]:
        return {
            "significant_height": [sea.significant_height for sea in self.seas],
            "peak_period": [sea.peak_period for sea in self.seas],
            **{name: self._source(source) for name, source in self.sources.items()},
        }

    def _source(self, source: Source) -> dict[str, Any]:
        found = {"speeds": source.speeds, "headings": source.headings, "cuts": source.cuts}
        entry: dict[str, Any] = found | {k: self._entry(v) for k, v in source.responses.items()}
        if source.heading_shares is not None:
            entry["heading_shares"] = source.heading_shares
        if source.rigid:
            entry["rigid"] = {name: self._entry(values) for name, values in source.rigid.items()}
        for name, values in source.responses.items():
            if values.damage is not None:
                entry[name]["springing_share"] = source.springing_share(name)
        if source.counted:
            entry["rainflow_ratio"] = source.counted.ratio
        return entry

    def _entry(self, statistics: Statistics) -> dict[str, Any]:
        entry = {k: v for k, v in statistics._asdict().items() if v is not None and v.size}
        if statistics.damage is not None:
            entry["life"] = self.years / statistics.damage
        return entry

    def tables(self) -> list[Table]:
        found = []
        for name, source in self.sources.items():
            if self.seas:
                found += [self._worst(name, source), self._all(name, source)]
            if source.heading_shares is not None:
                found.append(self._long_term(name, source))
            if source.counted:
                found.append(self._fatigue(source, source.counted))
        return found

    def _worst(self, key: str, source: Source) -> Table:
        rows = []
        for name in source.shown:
            values = source.responses[name]
            at = np.unravel_index(values.maximum.argmax(), values.maximum.shape)
            place = source.speeds[at[1]], source.headings[at[2]], source.x_of(at, 3)
            rows.append(
                (title_of(name, unit=True), *(v[at] for v in values[:3]), at[0] + 1, *place)
            )
        heads = [("Response", ""), ("Std", ""), ("Period", "s"), ("Maximum", ""), ("Sea", "")]
        heads += [("Speed", "m/s"), ("Heading", "deg"), ("x", "m")]
        caption = (
            f"The maximum is the most probable in {self.duration / 3600:.3g} h, by linear theory. "
            "Each row is where that is greatest."
        )
        return Table(f"seaway_{key}", f"In a seaway: {key}", _columns(heads, rows), True, caption)

    def _all(self, key: str, source: Source) -> Table:
        rows = []
        for name in source.shown:
            values = source.responses[name]
            for at in np.ndindex(values.std.shape):
                sea, course = self.seas[at[0]], (source.speeds[at[1]], source.headings[at[2]])
                place = sea.significant_height, sea.peak_period, *course, source.x_of(at, 3)
                rows.append((title_of(name, unit=True), *place, *(v[at] for v in values[:3])))
        heads = [("Response", ""), ("Hs", "m"), ("Tp", "s"), ("Speed", "m/s"), ("Heading", "deg")]
        heads += [("x", "m"), ("Std", ""), ("Period", "s"), ("Maximum", "")]
        return Table(f"seaway_{key}_all", f"Every sea state: {key}", _columns(heads, rows))

    def _long_term(self, key: str, source: Source) -> Table:
        rows = []
        for name in source.shown:
            values = np.asarray(source.responses[name].long_term)
            at = np.unravel_index(values.argmax(), values.shape)
            rigid = [np.asarray(source.rigid[name].long_term)[at]] if source.rigid else []
            place = source.speeds[at[0]], source.x_of(at, 1)
            rows.append((title_of(name, unit=True), values[at], *place, *rigid))
        heads = [("Response", ""), ("Amplitude", ""), ("Speed", "m/s"), ("x", "m")]
        heads += [("Rigid", "")] * bool(source.rigid)
        caption = (
            "By linear theory, with no whipping, and with the speed and headings kept in every sea."
        )
        title = f"Passed once in {self.years:g} years: {key}"
        return Table(f"seaway_{key}_long_term", title, _columns(heads, rows), True, caption)

    def _fatigue(self, source: Source, counted: Counted) -> Table:
        rows = []
        for name in source.shown:
            if (damage := source.responses[name].damage) is not None:
                for speed, cut in enumerate(damage.argmax(axis=1)):
                    worst, share = damage[speed, cut], source.springing_share(name)[speed, cut]
                    place = source.speeds[speed], source.cuts[cut]
                    rows.append((title_of(name), *place, worst, self.years / worst, 100 * share))
        heads = [("Stress", ""), ("Speed", "m/s"), ("x", "m"), ("Damage", ""), ("Life", "years")]
        caption = (
            "From springing is the share of the damage that a rigid ship would not have. In the "
            f"most damaging sea ({counted.sea.significant_height:.3g} m, "
            f"{counted.sea.peak_period:.3g} s, heading {source.headings[counted.heading]:g}°), "
            f"the damage from the spectrum is {counted.ratio:.2f} times that by rainflow counting "
            f"of {counted.seconds / 3600:.3g} simulated hours."
        )
        columns = _columns([*heads, ("From springing", "%")], rows)
        title = f"Fatigue in {self.years:g} years, at the worst cut"
        return Table("seaway_fatigue", title, columns, True, caption)

    def charts(self) -> list[Chart]:
        found = []
        for key, source in self.sources.items():
            if self.seas and len(source.headings) > 1:
                title = f"Standard deviation against heading, at the worst speed and cut: {key}"
                plots = [self._by_heading(source, n) for n in source.shown if "stress" not in n]
                found.append(Chart(f"seaway_{key}", title, plots))
            if source.heading_shares is not None and (plots := self._along(source)):
                title = f"{self.years:g} years along the hull, at the worst speed: {key}"
                found.append(Chart(f"seaway_{key}_long_term", title, plots))
        return found

    def _by_heading(self, source: Source, name: str) -> Plot:
        std, order = source.responses[name].std, np.argsort(source.headings)
        worst = std.reshape(*std.shape[:3], -1).max(axis=(1, 3))
        curves = [
            Curve(
                f"{sea.significant_height:.3g} m, {sea.peak_period:.3g} s",
                source.headings[order],
                y[order],
            )
            for sea, y in zip(self.seas[:_MOST_CURVES], worst, strict=False)
        ]
        return Plot(title_of(name), "Heading [deg]", UNITS[name], curves)

    def _along(self, source: Source) -> list[Plot]:
        order, plots = np.argsort(source.cuts), []
        for name in source.shown:
            field = "long_term" if source.responses[name].damage is None else "damage"
            if len(order) < 3 or getattr(source.responses[name], field).ndim < 2:
                continue
            own = getattr(source.responses[name], field).max(axis=0)[order]
            curves = [Curve("elastic" * bool(source.rigid), source.cuts[order], own)]
            if source.rigid:
                rigid = getattr(source.rigid[name], field).max(axis=0)[order]
                curves.append(Curve("rigid", source.cuts[order], rigid, "dashed"))
            label = "Fatigue damage" if field == "damage" else UNITS[name]
            plots.append(Plot(title_of(name), "x [m]", label, curves))
        return plots


def _columns(heads: Sequence[tuple[str, str]], rows: Sequence[Sequence[Any]]) -> list[Column]:
    values = zip(*rows, strict=True)
    return [Column(*head, list(column)) for head, column in zip(heads, values, strict=True)]
