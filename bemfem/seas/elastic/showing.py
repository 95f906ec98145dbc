"""Responses of mixed kinds in a reader's units: degrees, MN m and MPa."""

from __future__ import annotations

import math
from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from bemfem.base.figures import figure, knots, measure
from bemfem.base.result import Column, Curve, Plot, Table
from bemfem.seas.elastic.courses import UNITS, title_of

_SHORT = {"horizontal_bending_moment": "Horiz. moment", "horizontal_shear_force": "Horiz. shear"}
_SEAS = {0: "following seas", 90: "beam seas", 180: "head seas", 270: "beam seas"}


def _measure(response: str, largest: float) -> tuple[float, str]:
    unit = UNITS[response].replace("^2", "²")
    return (math.pi / 180, "deg") if unit == "rad" else measure("", unit, largest)


def amount(response: str, value: float) -> str:
    """Such as "409 MN m"."""
    size, unit = _measure(response, abs(value))
    return f"{figure(value / size)} {unit}"


def on_course(speed: float, heading: float) -> str:
    """Such as "at 18 kn in head seas"."""
    pace = f"at {knots(speed)}" if speed else "at rest"
    seas = _SEAS.get(heading % 360)  # type: ignore[call-overload]
    return f"{pace} in {seas}" if seas else f"{pace} on a heading of {heading:g}°"


def by_response(table: Table, responses: Sequence[str], sized: Collection[str]) -> Table:
    """For a table with a row for each response, whose `sized` columns are in that row's unit."""
    largest = np.max([c.values for c in table.columns if c.name in sized], axis=0)
    sizes, units = zip(*map(_measure, responses, largest), strict=True)
    titles = [f"{_SHORT.get(r, title_of(r))} [{u}]" for r, u in zip(responses, units, strict=True)]
    rest = [
        replace(column, values=np.divide(column.values, sizes)) if column.name in sized else column
        for column in table.columns[1:]
    ]
    return replace(table, shown=[Column("Response", "", titles), *rest])


def plot_of(response: str, title: str, x: str, curves: Sequence[Curve], per: str = "") -> Plot:
    """From curves in SI units."""
    size, unit = _measure(response, max(np.nanmax(np.abs(c.y), initial=0) for c in curves))
    return Plot(title, x, unit + per, [replace(c, y=np.divide(c.y, size)) for c in curves])
