"""A plot as a reader should see it."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from bemfem.base.figures import measure
from bemfem.base.result import Plot
from bemfem.formats.exports.plain import one_line

_NOISE = 1e-9  # a plot of nothing greater is one of rounding error, and is drawn as zero


def legible(plot: Plot) -> Plot:
    """In a reader's units, with names on one line each and no character that SVG forbids."""
    x_size, x_label = _measured(plot.x_label, [curve.x for curve in plot.curves])
    y_size, y_label = _measured(plot.y_label, [curve.y for curve in plot.curves])
    if not plot.log_y and _largest([curve.y for curve in plot.curves]) < _NOISE:
        y_size = math.inf
    curves = [
        replace(
            curve,
            label=one_line(curve.label),
            x=np.asarray(curve.x, float) / x_size,
            y=np.asarray(curve.y, float) / y_size,
            tag=one_line(curve.tag),
        )
        for curve in plot.curves
    ]
    return replace(
        plot,
        title=one_line(plot.title),
        x_label=one_line(x_label),
        y_label=one_line(y_label),
        curves=curves,
        bands=[(one_line(name), a / x_size, b / x_size) for name, a, b in plot.bands],
        y_range=plot.y_range and (plot.y_range[0] / y_size, plot.y_range[1] / y_size),
    )


def _measured(label: str, series: Sequence[Any]) -> tuple[float, str]:
    """For a label that is a unit, or ends with one in brackets: a better unit's size and label."""
    found = re.fullmatch(r"(.*\[)(.*)(\])", label)
    before, unit, after = found.groups() if found else ("", label, "")
    size, unit = measure(before, unit, _largest(series))
    return size, before + unit + after


def _largest(series: Sequence[Any]) -> float:
    sizes = np.abs(np.concatenate([[0.0], *(np.asarray(values, float) for values in series)]))
    return float(sizes[np.isfinite(sizes)].max())
