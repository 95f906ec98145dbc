"""Strip theory beside the 3D solver: where they agree, as tables and charts."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.result import Chart, Column, Curve, Plot, Result, Table

# Values that pass through zero are judged against no less than this share of their peak.
FLOOR = 0.2

_GROUPS = {
    "added_mass": "Added mass",
    "damping": "Damping",
    "excitation": "Wave force",
    "motion": "Motion",
    "loads": "Bending moment amidships, and shear force a quarter of the length from the bow",
    "along_length": "Added mass along the length",
    "modes": "Vertical vibration",
}


@dataclass(frozen=True, eq=False)
class Axis:
    name: str
    unit: str
    values: Array

    @property
    def label(self) -> str:
        return f"{self.name} [{self.unit}]" if self.unit else self.name

    def spans(self, chosen: Array) -> str:
        """The runs of chosen values, in words."""
        if not chosen.any():
            return "nowhere"
        if chosen.all():
            return "everywhere"
        starts, stops = np.flatnonzero(np.diff(np.r_[0, chosen, 0])).reshape(-1, 2).T
        runs = [
            " to ".join(dict.fromkeys(map(_rounded, self.values[[start, stop - 1]])))
            for start, stop in zip(starts, stops, strict=True)
        ]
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


@dataclass(frozen=True, eq=False)
class ComparisonResult(Result):
    """`result["added_mass", "heave"]` is one of the `pairs`."""

    pairs: Sequence[Pair]
    tolerance: float

    def __getitem__(self, name: tuple[str, str]) -> Pair:
        return {(pair.group, pair.key): pair for pair in self.pairs}[name]

    def within(self, pair: Pair) -> Array:
        """Where strip theory is within the tolerance of 3D."""
        return np.abs(pair.difference) <= self.tolerance

    def _group(self, group: str) -> list[Pair]:
        return [pair for pair in self.pairs if pair.group == group]

    def summary(self) -> dict[str, Any]:
        summary: dict[str, Any] = {"tolerance": self.tolerance}
        for pair in self.pairs:
            summary[pair.axis.name.lower()] = pair.axis.values
            summary.setdefault(pair.group, {})[pair.key] = {
                "strip": pair.strip,
                "bem": pair.bem,
                "difference": pair.difference,
                "within": self.within(pair),
            }
        return summary

    def tables(self) -> list[Table]:
        waves = [pair for pair in self.pairs if pair.axis.unit == "rad/s"]
        return [
            self._verdict(),
            self._modes(),
            _side_by_side("comparison_waves", "Strip and 3D in waves", waves),
            _side_by_side("comparison_along", _GROUPS["along_length"], self._group("along_length")),
        ]

    def _verdict(self) -> Table:
        percent = f"{100 * self.tolerance:g}%"
        worst = [100 * max(pair.difference, key=abs) for pair in self.pairs]
        columns = [
            Column("Quantity", "", [pair.title for pair in self.pairs]),
            Column(f"Within {percent}", "", [p.axis.spans(self.within(p)) for p in self.pairs]),
            Column("Worst", "%", worst, "+.1f"),
        ]
        omega = self.pairs[0].axis.values
        caption = (
            f"At rest, from {omega[0]:.3g} to {omega[-1]:.3g} rad/s, about the centre of gravity. "
            f"A difference is over the 3D value, or over {FLOOR:.0%} of its peak if that is more."
        )
        title = f"Where strip theory is within {percent} of 3D"
        return Table("comparison", title, columns, headline=True, caption=caption)

    def _modes(self) -> Table:
        j, *others = self._group("modes")
        columns = [Column("Nodes", "", j.axis.values, "d"), Column("J", "", j.bem, ".3f")]
        for pair in others:
            columns += [
                Column("Strip", pair.unit, pair.strip),
                Column("3D", pair.unit, pair.bem),
                Column("Difference", "%", 100 * pair.difference, "+.1f"),
            ]
        caption = "J is 3D over strip added mass, in " + (
            "each wet mode." if others else "the modes of a uniform free beam."
        )
        return Table("comparison_modes", _GROUPS["modes"], columns, headline=True, caption=caption)

    def charts(self) -> list[Chart]:
        return [
            Chart(f"comparison_{group}", f"{title}: strip theory and 3D", plots)
            for group, title in _GROUPS.items()
            if (plots := [self._plot(pair) for pair in self._group(group)])
        ]

    def _plot(self, pair: Pair) -> Plot:
        x, close = pair.axis.values, self.within(pair)
        curves = [
            Curve("3D", x, pair.bem),
            Curve("strip", x, pair.strip, "dashed"),
            Curve(f"within {100 * self.tolerance:g}%", x[close], pair.strip[close], "points"),
        ]
        return Plot(pair.title, pair.axis.label, pair.unit or pair.key.upper(), curves)


def _side_by_side(name: str, title: str, pairs: Sequence[Pair]) -> Table:
    axis = pairs[0].axis
    columns = [Column(axis.name, axis.unit, axis.values)]
    for pair in pairs:
        columns.append(Column(f"{pair.title}, strip", pair.unit, pair.strip))
        columns.append(Column(f"{pair.title}, 3D", pair.unit, pair.bem))
    return Table(name, title, columns)
