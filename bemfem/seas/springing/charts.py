"""Charts of the elastic and the rigid ship, against frequency and along the hull."""

from __future__ import annotations

import numpy as np

from bemfem.base.figures import knots
from bemfem.base.result import Chart, Curve
from bemfem.seas.elastic.courses import title_of
from bemfem.seas.elastic.showing import plot_of
from bemfem.seas.seakeeping.charts import spread
from bemfem.seas.seakeeping.conditions import SURFING
from bemfem.seas.springing.responses import Responses

_MOST_CURVES = 4


def charts(result: Responses) -> list[Chart]:
    found = [_against_frequency(result, speed) for speed in spread(result.conditions.speeds, 2)]
    return found + [_along(result)] * (len(result.cuts) > 2)


def _against_frequency(result: Responses, speed: int) -> Chart:
    conditions, plots = result.conditions, []
    headings = spread(np.abs((conditions.headings + 180) % 360 - 180), _MOST_CURVES)
    for name in [name for name in result.shown if "stress" not in name]:
        cut, curves = result.peak(name)[speed].max(axis=0).argmax(), []
        for colour, heading in enumerate(headings):
            course, label = result.courses[speed][heading], f"{conditions.headings[heading]:g}°"
            gaps = np.where(np.abs(course.encounter) < SURFING * course.omega, np.nan, 1)
            own, rigid = (gaps * part[name][:, cut] for part in (course.amplitudes, course.rigid))
            curves.append(Curve(label, course.omega, own, colour=colour))
            curves.append(Curve("rigid" * (not colour), course.omega, rigid, "dashed", colour))
        title = f"{title_of(name)} at x = {result.cuts[cut]:.4g} m"
        plots.append(plot_of(name, title, "Wave frequency [rad/s]", curves, " per m"))
    title = f"The elastic ship in regular waves at {knots(conditions.speeds[speed])}"
    return Chart(f"springing_{speed + 1}", title, plots)


def _along(result: Responses) -> Chart:
    order, plots = np.argsort(result.cuts), []
    for name in result.shown:
        own, rigid = (result.peak(name, rigid=r).max(axis=(0, 1))[order] for r in (False, True))
        x = result.cuts[order]
        curves = [Curve("elastic", x, own), Curve("rigid", x, rigid, "dashed")]
        plots.append(plot_of(name, title_of(name), "x [m]", curves, " per m"))
    return Chart("springing_along", "Greatest responses along the hull", plots)
