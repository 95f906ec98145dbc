"""Strip theory beside the 3D solver: where they agree, as tables and charts."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.figures import figure
from bemfem.base.result import Chart, Column, Conclusion, Curve, Plot, Result, Table, Tone
from bemfem.seas.comparison.pairs import FLOOR, Pair
from bemfem.seas.comparison.verdict import conclusions, summary_table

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

    def conclusions(self) -> list[Conclusion]:
        return conclusions(self.pairs, self.tolerance)

    def tables(self) -> list[Table]:
        waves = [pair for pair in self.pairs if pair.axis.unit == "rad/s"]
        return [
            self._verdict(),
            summary_table(self.pairs, self.tolerance),
            self._modes(),
            _side_by_side("comparison_waves", "Strip and 3D in waves", waves),
            _side_by_side("comparison_along", _GROUPS["along_length"], self._group("along_length")),
        ]

    def _verdict(self) -> Table:
        percent = f"{100 * self.tolerance:g}%"
        worst = [100 * pair.worst for pair in self.pairs]
        columns = [
            Column("Quantity", "", [pair.title for pair in self.pairs]),
            Column(f"Within {percent}", "", [p.axis.spans(self.within(p)) for p in self.pairs]),
            Column("Worst", "%", worst, "+.1f"),
        ]
        periods = [pair.axis.for_reader().spans(self.within(pair)) for pair in self.pairs]
        shown = [columns[0], replace(columns[1], values=periods), columns[2]]
        marks: list[Tone] = ["good" if self.within(p).all() else "plain" for p in self.pairs]
        longest, shortest = map(figure, self.pairs[0].axis.for_reader().values[[0, -1]])
        caption = (
            f"At rest, in waves of {shortest} to {longest} s, about the centre of gravity. "
            f"A difference is over the 3D value, or over {FLOOR:.0%} of its peak if that is more."
        )
        title = f"Where strip theory is within {percent} of 3D"
        return Table("comparison", title, columns, False, caption, marks, shown, unfolded=True)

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
        return Plot(
            pair.title, pair.axis.label, f"[{pair.unit}]" if pair.unit else pair.key.upper(), curves
        )


def _side_by_side(name: str, title: str, pairs: Sequence[Pair]) -> Table:
    axis = pairs[0].axis
    columns = [Column(axis.name, axis.unit, axis.values)]
    for pair in pairs:
        columns.append(Column(f"{pair.title}, strip", pair.unit, pair.strip))
        columns.append(Column(f"{pair.title}, 3D", pair.unit, pair.bem))
    return Table(name, title, columns)
