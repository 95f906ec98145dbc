"""The results of a case's variants, gathered into one table and one chart."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase
from functools import cached_property
from typing import Any

import numpy as np

from bemfem.base.figures import figure, figures, measure
from bemfem.base.result import Chart, Column, Conclusion, Curve, Plot, Result, Table, Tone

# The lists along which a result can run, with the label of an entry and of the whole axis.
_AXES = {
    "nodes": ("{:g} nodes", "nodes"),
    "omega": ("ω {:.4g}", "ω [rad/s]"),
    "durations": ("{:.4g} s", "duration [s]"),
}
_FEW = 8  # entries: a longer result is plotted along its own axis, one curve a variant
_PLOTS = 12


@dataclass(frozen=True)
class VariantResult:
    summary: dict[str, Any]
    warnings: list[str]
    error: str = ""
    bad_input: bool = False

    @property
    def failed(self) -> bool:
        return bool(self.error)


@dataclass(frozen=True)
class _Series:
    """One result of one variant: a number, or a list along `axis`."""

    values: list[float]
    axis: str
    along: list[float]

    def by_label(self) -> dict[str, float]:
        label = _AXES.get(self.axis, ("{:g}" if self.axis else "",))[0]
        return {label.format(x): y for x, y in zip(self.along, self.values, strict=True)}


def label(change: Mapping[str, Any]) -> str:
    return ", ".join(f"{key} = {_text(value)}" for key, value in change.items())


@dataclass(frozen=True)
class SweepResult(Result):
    """`show` holds dotted summary keys, in which * stands for any name, each with its unit."""

    covers = "none"
    changes: Sequence[Mapping[str, Any]]
    variants: Sequence[VariantResult]
    show: Mapping[str, str]
    units: Mapping[str, str]

    @property
    def status(self) -> int:
        failures = [variant.bad_input for variant in self.variants if variant.failed]
        return 0 if not failures else 2 if all(failures) else 1

    def summary(self) -> dict[str, Any]:
        return {
            "values": {key: [change[key] for change in self.changes] for key in self.changes[0]},
            "variants": [
                {"error": variant.error or None, "warnings": variant.warnings, **variant.summary}
                for variant in self.variants
            ],
        }

    @cached_property
    def series(self) -> dict[tuple[str, str], dict[int, _Series]]:
        """By (key, unit), then by variant."""
        found: dict[tuple[str, str], dict[int, _Series]] = {}
        for pattern, unit in self.show.items():
            for index, variant in enumerate(self.variants):
                for key, series in _matching(variant.summary, pattern.split("."), "", {}):
                    found.setdefault((key, unit), {})[index] = series
        return found

    def conclusions(self) -> list[Conclusion]:
        count, failed = len(self.variants), sum(variant.failed for variant in self.variants)
        ranges = []
        for (key, unit), variants in self.series.items():
            for entry, values in self._entries(variants).items():
                if known := [value for value in values if np.isfinite(value)]:
                    size, shown = measure(key, unit, max(map(abs, known)))
                    span = f"{figure(min(known) / size)} to {figure(max(known) / size)} {shown}"
                    name = f"{key}, {entry}," if entry else key
                    ranges.append(f"{name} runs from {span.strip()}.")
        if failed:
            return [Conclusion("bad", f"{failed} of {count} variants failed.", ranges[:_FEW])]
        headline = f"{count} variants ran: they differ in {', '.join(self.changes[0])}."
        return [Conclusion("plain", headline, ranges[:_FEW])]

    def tables(self) -> list[Table]:
        columns = []
        for key in self.changes[0]:
            values = [change[key] for change in self.changes]
            shown = values if _numeric(values) else [_text(value) for value in values]
            columns.append(Column(key, self.units.get(key, ""), shown, "g"))
        for (key, unit), variants in self.series.items():
            for entry, values in self._entries(variants).items():
                columns.append(Column(f"{key.replace('.', ' ')} {entry}".strip(), unit, values))
        if self.status:
            columns.append(
                Column("state", "", ["failed" * v.failed or "ran" for v in self.variants])
            )
        marks: list[Tone] = ["bad" if variant.failed else "plain" for variant in self.variants]
        return [Table("sweep", "Variants", columns, len(columns) <= 14, marks=marks)]

    def charts(self) -> list[Chart]:
        plots = [self._plot(*name, variants) for name, variants in self.series.items()]
        return [Chart("sweep", "Variants", plots[:_PLOTS])] if plots else []

    def _entries(self, variants: Mapping[int, _Series]) -> dict[str, list[float]]:
        entries: dict[str, list[float]] = {}
        for index, series in variants.items():
            for entry, value in series.by_label().items():
                entries.setdefault(entry, [np.nan] * len(self.changes))[index] = value
        return entries

    def _plot(self, key: str, unit: str, variants: Mapping[int, _Series]) -> Plot:
        y_label = f"[{unit}]" if unit else ""
        first, *others = self.changes[0]
        x = [change[first] for change in self.changes]
        sample = next(iter(variants.values()))
        if len(sample.values) > _FEW or not _numeric(x):
            style: Any = "line" if len(sample.values) > 1 else "points"
            curves = [
                Curve(label(self.changes[index]), series.along, series.values, style)
                for index, series in variants.items()
            ]
            return Plot(key, _AXES.get(sample.axis, ("", "entry"))[1], y_label, curves)
        groups: dict[str, list[int]] = {}
        for index in np.argsort(x, kind="stable"):
            groups.setdefault(label({k: self.changes[index][k] for k in others}), []).append(index)
        curves = []
        for entry, values in self._entries(variants).items():
            for name, members in groups.items():
                points = np.take(x, members), np.take(values, members)
                text, colour = ", ".join(filter(None, (entry, name))), len(curves) // 2
                curves += [
                    Curve(text, *points, "line", colour),
                    Curve("", *points, "points", colour),
                ]
        x_unit = self.units.get(first)
        return Plot(key, f"{first} [{x_unit}]" if x_unit else first, y_label, curves)


def _matching(
    value: Any, pattern: list[str], key: str, axes: dict[str, Any]
) -> Iterator[tuple[str, _Series]]:
    """The numbers at or below a dotted key. `axes` gathers the `_AXES` met on the way."""
    if isinstance(value, dict):
        axes = axes | {name: value[name] for name in _AXES if isinstance(value.get(name), list)}
        for name, item in value.items():
            if not pattern or fnmatchcase(name, pattern[0]):
                yield from _matching(item, pattern[1:], f"{key}.{name}".lstrip("."), axes)
    elif isinstance(value, list) and value and isinstance(value[0], list | dict):
        items = {str(number): item for number, item in enumerate(value, start=1)}
        yield from _matching(items, pattern, key, axes)
    elif not pattern:
        values = value if isinstance(value, list) else [value]
        values = [np.nan if item is None else item for item in values]
        if values and _numeric(values):
            axis, along = "entry" * isinstance(value, list), list(range(1, len(values) + 1))
            for name, entries in axes.items():
                if axis and len(entries) == len(values):
                    axis, along = name, entries
            yield key, _Series(values, axis, [float(x) for x in along])


def _numeric(values: Sequence[Any]) -> bool:
    return all(type(value) in (int, float) for value in values)


def _text(value: Any) -> str:
    """As a case could have it."""
    return figures([value], "g")[0].replace(",", "_") if isinstance(value, float) else str(value)
