"""The stretch of a record round its greatest peak, as a film for the viewer."""

from __future__ import annotations

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.figures import measure
from bemfem.base.film import Film
from bemfem.geometry.forms.lines import Lines
from bemfem.geometry.hull import Hull
from bemfem.geometry.surfaces.grids import cells, join
from bemfem.seas.elastic.ship import RIGID
from bemfem.seas.whipping.records import Records

_STATIONS, _GIRTH, _FRAMES = 81, 40, 120
_WAVES, _VIBRATIONS = 2, 8  # periods that are shown
_FEWEST_CUTS = 5  # for the moment along the hull to be known


def film_of(records: Records, title: str) -> Film:
    ship, (name, cut), train = records.ship, records.main, records.train
    steps, (low, high) = _steps(records), ship.hull.extent[:, 0]
    x = np.linspace(low, high, _STATIONS)
    rise, motion = ship.rise(x).T, records.motion[steps]
    rigid, bending = motion[:, :RIGID] @ rise[:RIGID], motion[:, RIGID:] @ rise[RIGID:]
    colour, legend = bending, "bending deflection [m]"
    if name == "bending_moment" and len(ship.cuts) >= _FEWEST_CUTS:
        order, moments = np.argsort(ship.cuts), records.elastic[name][steps]
        size, unit = measure("", "N m", np.abs(moments).max())
        along = np.r_[ship.aft, ship.cuts[order], ship.fore]
        colour = np.array([np.interp(x, along, np.pad(row[order], 1)) for row in moments]) / size
        legend = f"sagging moment [{unit}]"
    sea_x = low + (high - low) * np.linspace(-0.12, 1.12, 2 * _STATIONS)
    sea = train.elevation(sea_x, steps) if train else np.zeros((len(steps), len(sea_x)))
    peak = int(np.abs(records.elastic[name][steps, cut]).argmax())
    time = records.time[steps]
    return Film(
        title, *_surface(ship.hull), time, x, rigid, bending, colour, legend, sea_x, sea, peak
    )


def _steps(records: Records) -> Array:
    """Evenly spaced, with one on the peak."""
    (name, cut), train, count = records.main, records.train, len(records.time)
    seconds = _WAVES * train.met if train else _VIBRATIONS * 2 * np.pi / records.resonance
    length = int(np.fmin(seconds / records.time[1], count))
    first = count - length if records.regular else 0
    peak = first + int(np.abs(records.elastic[name][first:, cut]).argmax())
    start, stride = np.clip(peak - length // 3, 0, count - length), -(-length // _FRAMES)
    return np.arange(start + (peak - start) % stride, start + length, stride)


def _surface(hull: Hull) -> tuple[Array, Array]:
    """From keel to deck."""
    form = hull.form
    if isinstance(form, Lines):
        x = form.length * (1 - np.cos(np.linspace(0, np.pi, _STATIONS))) / 2
        halves = form.half_sections(x)
        halves = halves[:, np.unique(np.linspace(0, halves.shape[1] - 1, _GIRTH).astype(int))]
        port = np.dstack([np.broadcast_to(x[:, None], halves.shape[:2]), halves])
        starboard = port * [1, -1, 1]
        ends = [np.stack([port[end], starboard[end]]) for end in (0, -1)]
        vertices, faces = join([cells(grid) for grid in (port, starboard, *ends)])[:2]
    else:
        vertices, faces = form.vertices, form.faces
    return hull.to_water(vertices).astype(np.float32), faces.astype(np.int32)
