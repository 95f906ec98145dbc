"""Charts drawn with matplotlib."""

import io
import math
import textwrap
import warnings
from collections.abc import Mapping, Sequence
from os import PathLike
from typing import IO, Any, TypedDict, Unpack

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from bemfem.base.child import ChildError
from bemfem.base.figures import figure as in_figures
from bemfem.base.result import Chart, Curve, Plot
from bemfem.views.legible import legible

_STYLE: Any = {
    "font.size": 9,
    "axes.titlesize": 10,
    "axes.titley": 1.0,  # a fixed place spares matplotlib a costly search
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.formatter.limits": (-11, 12),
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
    "bar": {"linewidth": 5, "alpha": 0.35, "solid_capstyle": "butt"},
}
_TONES = {"bad": "#c62828", "unsure": "#c77c00", "good": "#2e8b47", "plain": "#6b7783"}
# Inches: the margins round each pair of axes, and a row of the legend.
_LEFT, _RIGHT, _BELOW, _ABOVE, _LEGEND_ROW = 0.8, 0.15, 0.65, 0.45, 0.2
_TAG_ROW, _TAG_LETTER = 0.14, 0.062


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
        _figure([legible(plot) for plot in chart.plots], chart.columns).savefig(target, **options)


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


def _labels(plot: Plot) -> list[str]:
    return list(dict.fromkeys(curve.label for curve in plot.curves if curve.label))


def _share_a_legend(plots: Sequence[Plot]) -> bool:
    """They can if all have the same labels, or if each label has one look, which is its alone."""
    looks = {
        (curve.label, (_colour(curve, index), curve.style))
        for plot in plots
        for index, curve in enumerate(plot.curves)
        if curve.label
    }
    distinct = len(looks) == len(dict(looks)) == len(set(dict(looks).values()))
    return distinct or all(_labels(plot) == _labels(plots[0]) for plot in plots)


def _title(plot: Plot, inches: float) -> list[str]:
    return textwrap.wrap(plot.title, int(11 * inches))


def _figure(plots: Sequence[Plot], columns: int) -> Figure:
    """A grid of plots. They share one legend if they can; otherwise each has its own."""
    count = len(plots)
    columns = min(columns or (2 if count == 4 else 3), max(count, 1))
    rows = max(1, math.ceil(count / columns))
    width = (7.5, 9.5, 9.5)[min(columns, 3) - 1]
    labels = [_labels(plot) for plot in plots]
    if common := _share_a_legend(plots):
        labels = [list(dict.fromkeys(name for names in labels for name in names))]
    longest = max((len(name) for names in labels for name in names), default=0)
    across = max(1, int((width if common else width / columns) / (0.065 * longest + 0.65)))
    legend = _LEGEND_ROW * math.ceil(max(map(len, labels), default=0) / across) + 0.1
    tags = [[curve.tag for curve in plot.curves if curve.tag] for plot in plots]
    right = _RIGHT + _TAG_LETTER * max((len(tag) + 2 for row in tags for tag in row), default=0)
    tall = 2.6 if count > columns else (3.8, 3.1, 2.7)[min(columns, 3) - 1]
    if any(tags):
        tall = max(4.6, _BELOW + _ABOVE + 1.2 * _TAG_ROW * max(map(len, tags)))
    lines = max((len(_title(plot, width / columns)) for plot in plots), default=1)
    above = _ABOVE + _LEGEND_ROW * max(lines - 1, 0)
    cell = (width / columns, tall + above - _ABOVE + (0 if common else legend))
    height = rows * cell[1] + (legend if common else 0)
    figure = Figure(figsize=(width, height))
    below = _BELOW + (0 if common else legend)
    handles: dict[str, Any] = {}
    for index, plot in enumerate(plots):
        left, bottom = index % columns * cell[0], height - (index // columns + 1) * cell[1]
        axes = figure.add_axes(
            (
                (left + _LEFT) / width,
                (bottom + below) / height,
                (cell[0] - _LEFT - right) / width,
                (cell[1] - below - above) / height,
            )
        )
        handles = (handles if common else {}) | _draw(axes, plot, cell[0])
        _write_tags(axes, [c for c in plot.curves if c.tag], _TAG_ROW / (tall - _BELOW - _ABOVE))
        if handles and (not common or index == count - 1):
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
        colour = _colour(curve, index)
        x, y = np.asarray(curve.x, dtype=float), np.asarray(curve.y, dtype=float)
        if curve.style == "area":
            axes.fill(x, y, color=colour, alpha=0.12, linewidth=0)
            continue
        style = _LINES["points" if np.isfinite(x + y).sum() == 1 else curve.style]
        (line,) = axes.plot(x, y, color=colour, **style)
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
            axis.set_major_formatter(FuncFormatter(lambda value, _: in_figures(value)))
            axis.set_minor_formatter(FuncFormatter(lambda value, _, axis=axis: _minor(axis, value)))
    if plot.y_range:
        axes.set_ylim(plot.y_range)
    x_label = plot.x_label
    if x_label.endswith("[rad/s]") and not plot.log_x:
        x_label += " and period"
        axes.xaxis.set_major_locator(MaxNLocator(int(1.7 * inches), steps=[1, 2, 2.5, 5, 10]))
        axes.xaxis.set_major_formatter(FuncFormatter(_with_period))
    elif x_label.lower() in ("nodes", "mode"):
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    if plot.equal_axes:
        axes.set_aspect("equal", adjustable="datalim")
    axes.set_title("\n".join(_title(plot, inches)), pad=14)
    axes.set(xlabel=x_label, ylabel=plot.y_label)
    axes.grid(color="0.9", linewidth=0.6)
    return handles


def _colour(curve: Curve, index: int) -> str:
    if curve.tone:
        return _TONES[curve.tone]
    return f"C{(index if curve.colour is None else curve.colour) % 10}"


def _write_tags(axes: Axes, curves: Sequence[Curve], row: float) -> None:
    """In the right margin, level with each curve's end, but a `row` of the axes' height apart."""
    if not curves:
        return
    low, high = axes.get_ylim()
    ends = np.array([(np.asarray(curve.y)[-1] - low) / (high - low) for curve in curves])
    order, steps = np.argsort(ends), row * np.arange(len(curves))
    # The mean of pushing them up from the lowest and down from the highest keeps them apart.
    up = np.maximum.accumulate(ends[order] - steps)
    down = np.minimum.accumulate((ends[order] - steps)[::-1])[::-1]
    places = np.clip((up + down) / 2, 0, 1 - steps[-1]) + steps
    for index, place in zip(order, places, strict=True):
        curve = curves[index]
        style: Any = {"transform": axes.transAxes, "color": _colour(curve, 7)}
        axes.plot([1, 1.03], [ends[index], place], linewidth=0.6, clip_on=False, **style)
        axes.text(1.04, place, curve.tag, size=7.5, va="center", **style)


def _with_period(omega: float, _: int) -> str:
    return f"{omega:.4g}\n{in_figures(math.tau / omega)} s" if omega > 1e-9 else "0"


def _minor(axis: Any, value: float) -> str:
    """Label 2 and 5 between the powers of ten, on a short logarithmic axis."""
    low, high = axis.get_view_interval()
    return in_figures(value) if high < 100 * low and f"{value:e}"[0] in "25" else ""
