"""Charts of the statistics against heading, and along the hull."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from bemfem.base.result import Chart, Curve, Plot
from bemfem.seas.elastic.courses import title_of
from bemfem.seas.elastic.showing import plot_of
from bemfem.seas.seaway.spectra import Sea, described
from bemfem.seas.seaway.statistics import Seaway, Source

_MOST_CURVES = 8


def charts(result: Seaway) -> list[Chart]:
    found = []
    for key, source in result.sources.items():
        if result.seas and len(source.headings) > 1:
            title = f"Standard deviation against heading, at the worst speed and cut: {key}"
            plots = [_by_heading(source, n, result.seas) for n in source.shown if "stress" not in n]
            found.append(Chart(f"seaway_{key}", title, plots))
        if source.heading_shares is not None and (plots := _along(source)):
            title = f"{result.years:g} years along the hull, at the worst speed: {key}"
            found.append(Chart(f"seaway_{key}_long_term", title, plots))
    return found


def _by_heading(source: Source, name: str, seas: Sequence[Sea]) -> Plot:
    std, order = source.responses[name].std, np.argsort(source.headings)
    worst = std.reshape(*std.shape[:3], -1).max(axis=(1, 3))
    curves = [
        Curve(described(sea), source.headings[order], y[order])
        for sea, y in zip(seas[:_MOST_CURVES], worst, strict=False)
    ]
    return plot_of(name, title_of(name), "Heading [deg]", curves)


def _along(source: Source) -> list[Plot]:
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
        if field == "damage":
            plots.append(Plot(title_of(name), "x [m]", "Fatigue damage", curves))
        else:
            plots.append(plot_of(name, title_of(name), "x [m]", curves))
    return plots
