"""What surrounds a hull in a scene: the water, the light and the camera."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
import pyvista

from bemfem.base.arrays import Array
from bemfem.base.fields import HullField

INK = "#1c2733"
# Degrees forward of the starboard beam, and above the horizon.
VIEWS = {
    "side": (15, 17),
    "above": (10, 62),
    "quarter": (40, 20),
    "below": (22, -26),
}
_LENS = 14.0  # degrees: a long lens keeps the ends to one scale
_FILLED = (0.9, 0.66)  # of the window's width and height, which leaves room for the words


def view_of(field: HullField, moved: Array) -> str:
    """The one of VIEWS that shows this state best. `moved` is the whole ship's displacement."""
    reach = np.abs(moved).max(axis=0)
    depth, rise = field.vertices[:, 2], np.abs(field.displacement[:, 2])
    at_water = rise[depth >= depth.max() - 0.2 * np.ptp(depth)].max()
    afloat = depth.max() > 0.01 * depth.min()
    if "bottom" in field.label or (afloat and rise.max() > max(3 * at_water, 0.8 * reach.max())):
        return "below"
    if any(word in field.label for word in ("torsion", "roll")):
        return "quarter"
    return "above" if reach.argmax() == 1 else "side"


def colour_bar(title: str) -> Any:
    place = {"position_x": 0.58, "position_y": 0.05, "width": 0.36, "height": 0.07}
    fonts = {"title_font_size": 15, "label_font_size": 13, "color": INK}
    return place | fonts | {"title": f"{title}\n", "fmt": "%.6g", "n_labels": 3}


def set_stage(plotter: pyvista.Plotter, vertices: Array) -> None:
    low, high = vertices.min(axis=0), vertices.max(axis=0)
    centre, size = (low + high) / 2, high - low
    margin = 0.07 * size.max()
    water = pyvista.Plane(
        center=(*centre[:2], 0), i_size=size[0] + margin, j_size=size[1] + 2 * margin
    )
    plotter.add_mesh(water, color="#5aa7d8", opacity=0.2, lighting=False, reset_camera=False)
    plotter.set_background("white")
    plotter.add_axes(viewport=(0, 0.05, 0.14, 0.25), color=INK)


def aim(plotter: pyvista.Plotter, vertices: Array, view: str) -> None:
    """From one of VIEWS, near enough for the vertices to fill the window."""
    ahead, above = np.radians(VIEWS[view])
    toward = np.array([np.sin(ahead), -np.cos(ahead), np.tan(above)]) * np.cos(above)
    right = np.array([np.cos(ahead), np.sin(ahead), 0])
    axes = np.array([right, np.cross(toward, right), toward])
    seen = vertices @ axes.T
    middle = (seen.min(axis=0) + seen.max(axis=0)) / 2
    seen, (width, height) = seen - middle, plotter.window_size
    slopes = math.tan(math.radians(_LENS / 2)) * np.array([width / height, 1]) * _FILLED
    distance = (np.abs(seen[:, :2]) / slopes + seen[:, 2:]).max()
    plotter.camera_position = [middle @ axes + distance * toward, middle @ axes, (0, 0, 1)]
    plotter.camera.view_angle = _LENS
    plotter.reset_camera_clipping_range()
