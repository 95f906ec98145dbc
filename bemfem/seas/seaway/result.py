"""Statistics in irregular seas, as numbers, tables and charts."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from bemfem.base.result import Chart, Column, Conclusion, Result, Table, Tone
from bemfem.seas.elastic.courses import title_of
from bemfem.seas.elastic.showing import by_response
from bemfem.seas.seaway import charts, verdict
from bemfem.seas.seaway.spectra import described
from bemfem.seas.seaway.statistics import Counted, Seaway, Source, Statistics


class SeawayResult(Seaway, Result):
    """Statistics in irregular seas, extremes and fatigue."""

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
            with np.errstate(divide="ignore", over="ignore"):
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
            height = self.seas[int(at[0])].significant_height
            rows.append((title_of(name, unit=True), *(v[at] for v in values[:3]), height, *place))
        heads = [("Response", ""), ("Std", ""), ("Period", "s", ".3g"), ("Maximum", "")]
        heads += [("Hs", "m", ".3g"), ("Speed", "m/s"), ("Heading", "deg"), ("x", "m")]
        caption = (
            f"The maximum is the most probable in {self.duration / 3600:.3g} h, by linear theory. "
            "Each row is in the sea, on the course and at the cut where that is greatest."
        )
        table = Table(f"seaway_{key}", f"In a seaway: {key}", _columns(heads, rows), True, caption)
        return by_response(table, source.shown, ("Std", "Maximum"))

    def _all(self, key: str, source: Source) -> Table:
        rows, names = [], []
        for name in source.shown:
            values = source.responses[name]
            names += [name] * values.std.size
            for at in np.ndindex(values.std.shape):
                sea, course = self.seas[at[0]], (source.speeds[at[1]], source.headings[at[2]])
                place = sea.significant_height, sea.peak_period, *course, source.x_of(at, 3)
                rows.append((title_of(name, unit=True), *place, *(v[at] for v in values[:3])))
        heads = [("Response", ""), ("Hs", "m"), ("Tp", "s"), ("Speed", "m/s"), ("Heading", "deg")]
        heads += [("x", "m"), ("Std", ""), ("Period", "s"), ("Maximum", "")]
        table = Table(f"seaway_{key}_all", f"Every sea state: {key}", _columns(heads, rows))
        return by_response(table, names, ("Std", "Maximum"))

    def _long_term(self, key: str, source: Source) -> Table:
        rows = []
        for name in source.shown:
            values = np.asarray(source.responses[name].long_term)
            at = np.unravel_index(values.argmax(), values.shape)
            rigid = [np.asarray(source.rigid[name].long_term)[at]] if source.rigid else []
            place = source.speeds[at[0]], source.x_of(at, 1)
            rows.append((title_of(name, unit=True), values[at], *rigid, *place))
        heads = [("Response", ""), ("Amplitude", "")] + [("Rigid", "")] * bool(source.rigid)
        heads += [("Speed", "m/s"), ("x", "m")]
        caption = (
            "By linear theory, with no whipping, and with the speed and headings kept in every sea."
        )
        title = f"Passed once in {self.years:g} years: {key}"
        table = Table(f"seaway_{key}_long_term", title, _columns(heads, rows), True, caption)
        return by_response(table, source.shown, ("Amplitude", "Rigid"))

    def _fatigue(self, source: Source, counted: Counted) -> Table:
        rows = []
        for name in source.shown:
            if (damage := source.responses[name].damage) is not None:
                for speed, cut in enumerate(damage.argmax(axis=1)):
                    worst, share = damage[speed, cut], source.springing_share(name)[speed, cut]
                    place = source.speeds[speed], source.cuts[cut]
                    rows.append((title_of(name), *place, worst, self.years / worst, 100 * share))
        heads = [("Stress", ""), ("Speed", "m/s"), ("x", "m"), ("Damage", "", ".3g")]
        heads += [("Life", "years", ".3g"), ("From springing", "%", ".0f")]
        caption = (
            "From springing is the share of the damage that a rigid ship would not have. In the "
            f"most damaging sea ({described(counted.sea)}, "
            f"heading {source.headings[counted.heading]:g}°), "
            f"the damage from the spectrum is {counted.ratio:.2f} times that by rainflow counting "
            f"of {counted.seconds / 3600:.3g} simulated hours."
        )
        marks: list[Tone] = ["bad" if row[3] > 1 else "plain" for row in rows]
        title = f"Fatigue in {self.years:g} years, at the worst cut"
        return Table("seaway_fatigue", title, _columns(heads, rows), True, caption, marks)

    def conclusions(self) -> list[Conclusion]:
        return verdict.conclusions(self)

    def charts(self) -> list[Chart]:
        return charts.charts(self)


def _columns(heads: Sequence[Sequence[str]], rows: Sequence[Sequence[Any]]) -> list[Column]:
    """Each head is a name and a unit, and perhaps a format."""
    pairs = zip(heads, zip(*rows, strict=True), strict=True)
    return [Column(name, unit, list(values), *style) for (name, unit, *style), values in pairs]
