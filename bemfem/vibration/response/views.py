"""Tables and charts of the forced response."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.figures import in_words, quantity
from bemfem.base.result import Chart, Column, Curve, Plot, Table, Tone, in_row_units
from bemfem.structure.seam import on_girder
from bemfem.vibration.response.loads import LEVELS
from bemfem.vibration.response.modal import ModalResponse, levels
from bemfem.vibration.response.readings import Responses

_PLACED = 8  # modes in the table of placement
_LOADS = {"force": "kN", "couple": "kN m"}
_TONES: dict[str, Tone] = {
    "at service": "bad",
    "in range": "bad",
    "elsewhere": "unsure",
    "never": "good",
}


def reading_table(result: Responses) -> Table:
    rows = result.readings
    columns = [
        Column("condition", "", [r.condition for r in rows]),
        Column("place", "", [r.place for r in rows]),
        Column("level", "", ["{} {} [{}]".format(r.direction, *LEVELS[r.level]) for r in rows]),
        Column("limit", "", [r.limit for r in rows], ".3g"),
        Column("at service", "", [r.at_service for r in rows], ".3g"),
        Column("worst", "", [r.worst for r in rows], ".3g"),
        Column("at", "rpm", [r.worst_speed for r in rows], ".1f"),
    ]
    title = "Forced response" + ", weighted as in ISO 20283-5" * result.weighted
    shown, caption = in_row_units(columns, "level", ["limit", "at service", "worst"]), ""
    if len({r.level for r in rows}) == 1:  # then the heading can say what is measured
        name, _, unit = shown[2].values[0].partition(" ")[2].rstrip("]").partition(" [")
        title += f": {name} [{unit}]"
        shown[2] = Column("direction", "", [r.direction for r in rows])
    if any(r.limit is not None for r in rows):
        shown.append(Column("limit exceeded", "", [r.state for r in rows]))
        caption = "Worst: at any speed in the range."
        if any(r.state == "elsewhere" for r in rows):
            caption += " Elsewhere: at another speed than the service speed."
    if len({r.level for r in rows}) == 1 and np.max(shown[5].values) >= 1:
        shown[4:6] = [replace(c, values=list(map(_shortened, c.values))) for c in shown[4:6]]
    shown = [column for column in shown if any(column.texts())]
    marks = [_TONES.get(r.state, "plain") for r in rows]
    return Table("response", title, columns, True, caption, marks, shown)


def _shortened(level: float | None) -> float | None:
    return round(level, 3) if level and level < 0.1 else level


def curve_table(chart: Chart) -> Table:
    name, _, unit = chart.plots[0].x_label.rstrip("]").partition(" [")
    curves = [(plot, c) for plot in chart.plots for c in plot.curves if c.style == "line"]
    columns = [Column(name, unit, np.asarray(curves[0][1].x))] + [
        Column(f"{plot.title}, {c.label}", plot.y_label.strip("[]"), np.asarray(c.y))
        for plot, c in curves
    ]
    return Table(chart.name, chart.title, columns)


def by_speed(result: Responses, direction: str) -> Chart:
    plots = []
    for level, (name, unit) in LEVELS.items():
        keys = [key for key, at in result.curves.items() if key[1] == direction and level in at]
        curves = [
            Curve(f"{key[2]} ({key[0]})", result.speeds, result.curves[key][level], "line", colour)
            for colour, key in zip((0, 1, 4, 9, 5, 6, 8) * len(keys), keys, strict=False)
        ]
        limits = {key[2]: result.places[key[2]].limits.get(level) for key in keys}
        for limit in filter(None, dict.fromkeys(limits.values())):
            places = in_words([place for place in limits if limits[place] == limit])
            label, ends = f"limit at {places}", result.speeds[[0, -1]]
            if len({*limits.values()} - {None}) > 1:
                label += f": {quantity(limit, unit)}"
            curves.append(Curve(label, ends, [limit] * 2, "dashed", tone="bad"))
        bands = [("service", s, s) for s in [result.service_speed] if s]
        if curves:
            labels = "shaft speed [rpm]", f"[{unit}]"
            plots.append(Plot(name, *labels, curves, log_y=True, bands=bands))
    title = f"{direction.capitalize()} response against speed"
    return Chart(f"response_{direction}_by_speed", title, plots)


def along_hull(result: Responses, direction: str) -> Chart:
    speed, x, along = result.service_speed or _worst_speed(result, direction), _stations(result), {}
    for condition in result.structures:
        families = [plane for key, plane in result.planes.items() if key[0] == condition]
        found = levels(families, on_girder(x), np.array([speed]), result.weighted)
        along[condition] = found[direction]
    plots = [
        Plot(name, "x [m]", f"[{unit}]", curves)
        for level, (name, unit) in LEVELS.items()
        if (curves := [Curve(c, x, at[level][:, 0]) for c, at in along.items() if level in at])
    ]
    title = f"{direction.capitalize()} response along the hull at {speed:.4g} rpm"
    return Chart(f"response_{direction}_along_hull", title, plots)


def placement_table(result: Responses, direction: str) -> Table:
    x = _stations(result)
    columns = [Column("x", "m", x)]
    for condition, plane in planes_of(result, direction).items():
        hertz, top = plane.modes.frequency_hz, plane.asked_hz or np.inf
        elastic = plane.modes.elastic[:_PLACED]
        low = list(elastic[: np.count_nonzero(hertz[elastic] <= top) + 1])  # and the next one up
        for gain, (load, unit) in zip(plane.placement(x, low), _LOADS.items(), strict=True):
            columns += [
                Column(f"A {load} at x ({condition}), {_head(plane, c)}", f"mm/({unit})", mm)
                for c, mm in zip(low, 1e6 * gain.T, strict=True)
            ]
    title = f"Placing a load: each {direction} mode's greatest deflection in resonance"
    return Table(f"response_{direction}_placement", title, columns)


def _head(plane: ModalResponse, column: int) -> str:
    about = plane.modes.descriptions[column]
    if (about.kind, about.direction) == ("hull", plane.direction):
        return f"{about.name.removesuffix('-node')} nodes"
    return f"{plane.modes.title(column)} at {plane.modes.frequency_hz[column]:.4g} Hz"


def placement_chart(result: Responses, direction: str) -> Chart:
    """A row of plots for each mode that matters, since the lowest mode would dwarf the rest."""
    x, plots = _stations(result), []
    for (condition, column), why in _that_matter(result, direction).items():
        plane = planes_of(result, direction)[condition]
        mode = f"{plane.modes.title(column)}, {plane.modes.frequency_hz[column]:#.3g} Hz"
        for gain, (load, unit) in zip(plane.placement(x, [column]), _LOADS.items(), strict=True):
            taken = plane.loads[:, :3] if load == "force" else plane.loads[:, 3:]
            at = [one.x for one, row in zip(plane.excitations, taken, strict=True) if row.any()]
            microns = 1e9 * gain[:, 0]
            curves = [
                Curve(f"a {load} at x", x, microns, colour=4 * (load == "couple")),
                Curve("where one acts now", at, np.interp(at, x, microns), "points", 1),
            ]
            plot = Plot(f"{mode} ({condition}): {why}", "x [m]", f"µm per {unit}", curves)
            plots.append(plot if at else replace(plot, curves=curves[:1]))
    return Chart(
        f"response_{direction}_placement",
        f"Placing a load: the {direction} modes that matter",
        plots,
        "The mode's greatest deflection if a load at x is in resonance with it. A load excites it "
        "least where its curve is lowest. These modes are the nearest to resonance at the service "
        "speed, and at the worst speed of each condition.",
        columns=2,
    )


def planes_of(result: Responses, direction: str) -> dict[str, ModalResponse]:
    """By condition: the families that are loaded in this direction."""
    return {key[0]: plane for key, plane in result.planes.items() if plane.direction == direction}


def _that_matter(result: Responses, direction: str) -> dict[tuple[str, int], str]:
    """By (condition, column): the modes in resonance nearest to service and to each worst peak."""
    planes = planes_of(result, direction)
    critical = [(name, *met) for name, p in planes.items() for met in p.critical_speeds]
    found = {}
    if (service := result.service_speed) and critical:
        found[min(critical, key=lambda met: abs(met[2] - service))[:2]] = "at service"
    for condition in planes:
        worst = _worst_speed(result, direction, condition)
        if own := [met for met in critical if met[0] == condition]:
            nearest = min(own, key=lambda met: abs(met[2] - worst))[:2]
            found.setdefault(nearest, "the worst")
    return found


def _worst_speed(result: Responses, direction: str, condition: str | None = None) -> float:
    velocities = [
        curves["velocity_mm_s"]
        for key, curves in result.curves.items()
        if key[1] == direction and condition in (None, key[0])
    ]
    return float(result.speeds[np.max(velocities, axis=0).argmax()])


def _stations(result: Responses) -> Array:
    structures = result.structures.values()
    return np.linspace(max(s.aft for s in structures), min(s.fore for s in structures), 201)
