"""Charts drawn with matplotlib."""

import io
import math
import textwrap
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import replace
from os import PathLike
from typing import IO, Any, TypedDict, Unpack

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter

from bemfem.base.child import ChildError
from bemfem.base.result import Chart, Plot
from bemfem.formats.exports.plain import one_line

_STYLE: Any = {
    "font.size": 9,
    "axes.titlesize": 10,
    "axes.titley": 1.0,  # a fixed place spares matplotlib a costly search
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.formatter.limits": (-3, 5),
    "axes.formatter.useoffset": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "bemfem",
    # Users' names stay text, whatever their matplotlibrc says.
    "text.parse_math": False,
    "text.usetex": False,
    "axes.formatter.use_mathtext": False,
}
_LINES: dict[str, dict[str, Any]] = {
    "line": {"linewidth": 1.4},
    "dashed": {"linewidth": 1.2, "linestyle": "--"},
    "points": {"linestyle": "", "marker": "o", "markersize": 4},
}
# Inches: the margins round each pair of axes, and a row of the legend.
_LEFT, _RIGHT, _BELOW, _ABOVE, _LEGEND_ROW = 0.75, 0.2, 0.55, 0.45, 0.2


class SaveOptions(TypedDict, total=False):
    """The usual arguments of matplotlib's `savefig`, which is given any others too."""

    format: str
    dpi: float
    transparent: bool
    bbox_inches: str
    metadata: Mapping[str, str | None]


def save_chart(
    chart: Chart, target: str | PathLike[str] | IO[str], **options: Unpack[SaveOptions]
) -> None:
    """Write a chart as PNG, SVG or PDF, by the file's extension."""
    with matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")
        _figure([_legible(plot) for plot in chart.plots]).savefig(target, **options)


def chart_svgs(charts: Sequence[Chart]) -> list[str | ChildError]:
    """A chart that cannot be drawn gives its error, and does not cost the others."""
    no_metadata = dict.fromkeys(("Date", "Creator", "Type", "Format"))
    pictures: list[str | ChildError] = []
    for chart in charts:
        try:
            save_chart(chart, text := io.StringIO(), format="svg", metadata=no_metadata)
            pictures.append(text.getvalue())
        except Exception as error:
            pictures.append(ChildError(repr(error)))
    return pictures


def _legible(plot: Plot) -> Plot:
    """Names on one line each, without the characters that are not allowed in SVG."""
    return replace(
        plot,
        title=one_line(plot.title),
        x_label=one_line(plot.x_label),
        y_label=one_line(plot.y_label),
        curves=[replace(curve, label=one_line(curve.label)) for curve in plot.curves],
        bands=[(one_line(name), start, stop) for name, start, stop in plot.bands],
    )


def _labels(plot: Plot) -> list[str]:
    return list(dict.fromkeys(curve.label for curve in plot.curves if curve.label))


def _figure(plots: Sequence[Plot]) -> Figure:
    """A grid of plots. Those with the same curves share one legend; others each have their own."""
    count = len(plots)
    columns = 1 if count <= 1 else 2 if count in (2, 4) else 3
    rows = max(1, math.ceil(count / columns))
    width = 10.5 if columns > 1 else 8.0
    labels = [_labels(plot) for plot in plots]
    common = all(names == labels[0] for names in labels)
    longest = max((len(name) for names in labels for name in names), default=0)
    across = max(1, int((width if common else width / columns) / (0.065 * longest + 0.65)))
    legend = _LEGEND_ROW * math.ceil(max(map(len, labels), default=0) / across) + 0.1
    cell = (width / columns, (4.2, 3.3, 2.8)[columns - 1] + (0 if common else legend))
    height = rows * cell[1] + (legend if common else 0)
    figure = Figure(figsize=(width, height))
    below = _BELOW + (0 if common else legend)
    for index, plot in enumerate(plots):
        left, bottom = index % columns * cell[0], height - (index // columns + 1) * cell[1]
        axes = figure.add_axes(
            (
                (left + _LEFT) / width,
                (bottom + below) / height,
                (cell[0] - _LEFT - _RIGHT) / width,
                (cell[1] - below - _ABOVE) / height,
            )
        )
        handles = _draw(axes, plot, cell[0])
        if handles and (not common or index == 0):
            anchor = (0.5, legend) if common else ((left + cell[0] / 2) / width, bottom + legend)
            figure.legend(
                list(handles.values()),
                # Older versions leave out a label that starts with an underscore.
                [f" {name}" if name.startswith("_") else name for name in handles],
                loc="upper center",
                bbox_to_anchor=(anchor[0], anchor[1] / height),
                ncols=across,
                frameon=False,
                fontsize=8,
                borderaxespad=0,
            )
    return figure


def _draw(axes: Axes, plot: Plot, inches: float) -> dict[str, Any]:
    """Draw one plot, and return a line for each label."""
    handles: dict[str, Any] = {}
    for index, curve in enumerate(plot.curves):
        colour = index if curve.colour is None else curve.colour
        x, y = np.asarray(curve.x, dtype=float), np.asarray(curve.y, dtype=float)
        if curve.style == "area":
            axes.fill(x, y, color=f"C{colour % 10}", alpha=0.12, linewidth=0)
            continue
        style = _LINES["points" if np.isfinite(x + y).sum() == 1 else curve.style]
        (line,) = axes.plot(x, y, color=f"C{colour % 10}", **style)
        if curve.label:
            handles.setdefault(curve.label, line)
    for name, start, stop in plot.bands:
        axes.axvspan(start, stop, color="0.5", alpha=0.18, linewidth=2 * (start == stop))
        where = axes.get_xaxis_transform()
        axes.text((start + stop) / 2, 1, name, transform=where, ha="center", va="bottom", size=8)
    for axis, log, scale in (
        (axes.xaxis, plot.log_x, axes.set_xscale),
        (axes.yaxis, plot.log_y, axes.set_yscale),
    ):
        if log:
            scale("log")
            axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
            axis.set_minor_formatter(FuncFormatter(lambda value, _, axis=axis: _minor(axis, value)))
    if plot.equal_axes:
        axes.set_aspect("equal", adjustable="datalim")
    axes.set_title(textwrap.fill(plot.title, int(11 * inches)), pad=14)
    axes.set(xlabel=plot.x_label, ylabel=plot.y_label)
    axes.grid(color="0.9", linewidth=0.6)
    return handles


def _minor(axis: Any, value: float) -> str:
    """Label 2 and 5 between the powers of ten, on a short logarithmic axis."""
    low, high = axis.get_view_interval()
    return f"{value:g}" if high < 100 * low and f"{value:e}"[0] in "25" else ""
