"""Charts of the records, and of their peaks along the hull."""

from __future__ import annotations

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.result import Chart, Curve, Plot
from bemfem.seas.elastic.courses import title_of
from bemfem.seas.elastic.showing import plot_of
from bemfem.seas.whipping.records import Records

_MOST_POINTS = 1500
_LOADS = ("wave", "force")


def charts(result: Records) -> list[Chart]:
    (name, cut), window = result.main, result.window
    shaken = int(np.max(result.peaks("acceleration"), axis=0).argmax())
    plots = [_record(result, name, cut, slice(None))] if result.train else []
    plots += [_record(result, name, cut, window), _record(result, "acceleration", shaken, window)]
    others = [key for key in (*_LOADS, "heave", "pitch") if key in result.elastic]
    plots += [_record(result, key, 0, window) for key in others]
    caption = "Sagging, up and bow down are positive. The wave is that at the centre of gravity."
    found = [Chart("whipping", "Records in time", plots, caption, columns=2)]
    if len(result.cuts) > 2:
        keys = [key for key in (name, "shear_force", "acceleration") if key in result.elastic]
        along = [_along(result, key) for key in keys]
        found.append(Chart("whipping_along", "Peaks along the hull", along))
    return found


def _record(result: Records, name: str, cut: int, steps: slice) -> Plot:
    ships = {"rigid": result.rigid, "elastic": result.elastic}  # the latter is drawn on top
    curves, title = [], title_of(name)
    for label, records in ({"": result.elastic} if name in _LOADS else ships).items():
        values = records[name].reshape(len(result.time), -1)[steps, cut]
        kept = _extremes(values)
        curves.append(
            Curve(label, result.time[steps][kept], values[kept], colour=int(label == "rigid"))
        )
    if result.elastic[name].ndim == 2:
        title += f" at x = {result.cuts[cut]:.4g} m"
    return plot_of(name, title, "Time [s]", curves)


def _along(result: Records, name: str) -> Plot:
    order, curves = np.argsort(result.cuts), []
    for colour, label in enumerate(("elastic", "rigid")):
        up, down = result.peaks(name, rigid=bool(colour), steady=result.regular)
        curves.append(Curve(label, result.cuts[order], up[order], colour=colour))
        curves.append(Curve("", result.cuts[order], -down[order], colour=colour))
    title = title_of(name) + ", sagging positive" * (name == "bending_moment")
    return plot_of(name, title, "x [m]", curves)


def _extremes(values: Array) -> Array:
    """The steps that a plot needs: in a long record, the highest and lowest of each stretch."""
    if len(values) <= 2 * _MOST_POINTS:
        return np.arange(len(values))
    size = -(-len(values) // _MOST_POINTS)
    stretches = np.pad(values, (0, -len(values) % size), "edge").reshape(-1, size)
    starts = size * np.arange(len(stretches))
    return np.union1d(starts + stretches.argmax(axis=1), starts + stretches.argmin(axis=1))
