"""PyVista scenes of the hull: in its modes and pressures, and as a mesh."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal

import numpy as np
import pyvista

from bemfem.base.arrays import Array
from bemfem.base.errors import InputError
from bemfem.base.result import HullField, ModelField, Result
from bemfem.formats.exports.plain import one_line
from bemfem.geometry.panels.mesh import Mesh
from bemfem.geometry.panels.quality import mesh_quality

Colour = Literal["deflection", "pressure"]

_AMPLITUDE = 0.025  # the largest displacement drawn, over the hull's length
_TEXT = {"font_size": 11, "color": "#1c2733"}
_BAR = {
    "position_x": 0.58,
    "position_y": 0.05,
    "width": 0.36,
    "height": 0.07,
    "fmt": "%.4g",
    "n_labels": 3,
    "title_font_size": 15,
    "label_font_size": 13,
    "color": _TEXT["color"],
}


class ModeScene:
    """The hull in one of several states, over the water plane, with its nodes marked.

    A finite-element model is shown whole, and in grey above the water when the colour is pressure.
    Give it a result, such as that of `wet_modes`, or the fields from `read_fields`. `plotter` is
    an ordinary PyVista plotter: call its `show` or `screenshot`.
    """

    def __init__(
        self,
        source: Result | Sequence[HullField],
        *,
        colour: Colour = "deflection",
        plotter: pyvista.Plotter | None = None,
    ) -> None:
        fields = source.fields() if isinstance(source, Result) else source
        if not fields:
            raise InputError("there is nothing to show", "Run a case with [modes] or [radiation]")
        self.plotter = plotter or pyvista.Plotter()
        self.groups: dict[str, list[HullField]] = {}
        for field in fields:
            self.groups.setdefault(field.group, []).append(field)
        self.group = next((name for name in self.groups if "bem" in name), fields[0].group)
        self.index = 0
        self.colour = colour
        self._draw()
        _set_stage(self.plotter, (self.field.model or self.field).vertices)

    @property
    def field(self) -> HullField:
        members = self.groups[self.group]
        return members[self.index % len(members)]

    def select(self, *, mode: int | None = None, method: str | None = None) -> None:
        """`mode` counts from 1 within `method`, which may also be a wave frequency's label."""
        if method is not None:
            matches = [name for name in self.groups if method in (name, *name.split())]
            if not matches:
                known = ", ".join(self.groups)
                raise InputError(f"there are no results for `{method}`", f"Choose from: {known}")
            self.group = matches[0]
        if mode is not None:
            if not 1 <= mode <= (count := len(self.groups[self.group])):
                raise InputError(f"there is no mode {mode}", f"Choose from 1 to {count}")
            self.index = mode - 1
        self._draw()

    def step(self, modes: int = 0, methods: int = 0) -> None:
        names = list(self.groups)
        self.group = names[(names.index(self.group) + methods) % len(names)]
        self.index = (self.index + modes) % len(self.groups[self.group])
        self._draw()

    def swap_colour(self) -> None:
        self.colour = "pressure" if self.colour == "deflection" else "deflection"
        self._draw()

    def set_phase(self, phase: float) -> None:
        """Move to the instant ωt = `phase`, in radians."""
        for body, rest, displacement in self._moving:
            body.points = rest + np.cos(phase) * displacement
        self._hull[self._scalars][:] = np.real(self._values * np.exp(-1j * phase))

    def _draw(self) -> None:
        field, plotter = self.field, self.plotter
        whole = field.model or field
        length = float(np.ptp(whole.vertices, axis=0).max())
        scale = _AMPLITUDE * length / (np.linalg.norm(whole.displacement, axis=1).max() or 1.0)
        pressed = self.colour == "pressure" and field.pressure is not None
        shown = field if pressed else whole
        self._hull = _surface(shown.vertices, shown.faces)
        self._moving = [(self._hull, shown.vertices, scale * shown.displacement)]
        plotter.remove_actor("structure", render=False)
        if field.model and (grey := _uncoloured(field.model, pressed)).n_cells:
            self._moving.append((grey, whole.vertices, scale * whole.displacement))
            plotter.add_mesh(
                grey,
                name="structure",
                color="#aab2bb",
                ambient=0.35,
                reset_camera=False,
                render=False,
            )
        if pressed and field.pressure is not None:
            self._scalars, self._values = "pressure [kPa]", field.pressure / 1e3
            self._hull.cell_data[self._scalars] = np.real(self._values).copy()
        else:
            axis = np.abs(whole.displacement).max(axis=0).argmax()
            self._scalars = f"{('surge', 'sideways', 'vertical')[axis]} deflection, relative"
            self._values = whole.displacement[:, axis] / (np.abs(whole.displacement).max() or 1.0)
            self._hull.point_data[self._scalars] = self._values.copy()
        limit = np.abs(self._values).max() or 1.0
        for title in list(plotter.scalar_bars.keys()):
            plotter.remove_scalar_bar(title, render=False)
        plotter.add_mesh(
            self._hull,
            name="hull",
            scalars=self._scalars,
            cmap="coolwarm",
            clim=(-limit, limit),
            ambient=0.35,
            diffuse=0.7,
            scalar_bar_args=_BAR | {"title": f"{self._scalars}\n"},
            reset_camera=False,
            render=False,
        )
        plotter.remove_actor("nodes", render=False)
        rest = _surface(field.vertices, field.faces)
        rings = [rest.slice("x", origin=(x, 0, 0)) for x in field.nodes]
        if rings := [ring for ring in rings if ring.n_points]:
            tubes = pyvista.merge(rings).tube(radius=0.0022 * length)
            plotter.add_mesh(tubes, name="nodes", color="black", reset_camera=False, render=False)
        caption = one_line(f"{field.label} ({field.group})").replace("ω", "omega")
        plotter.add_text(caption, name="caption", position="upper_left", **_TEXT)
        self.set_phase(0.0)


def mesh_scene(mesh: Mesh, *, plotter: pyvista.Plotter | None = None) -> pyvista.Plotter:
    """A PyVista plotter with the whole mesh, its normals, and its faulty panels in red."""
    plotter = plotter or pyvista.Plotter()
    whole = mesh.whole
    faulty = mesh_quality(whole).faulty
    hull = _surface(whole.vertices, whole.faces)
    hull.cell_data["faulty"] = faulty.astype(float)
    plotter.add_mesh(
        hull,
        scalars="faulty",
        cmap=["#dfe3e8", "#e02020"],
        clim=(0, 1),
        show_scalar_bar=False,
        show_edges=True,
        edge_color="#56616c",
        ambient=0.35,
    )
    shown = np.random.default_rng(0).permutation(len(whole))[:500]
    size = 0.015 * np.ptp(whole.vertices, axis=0).max()
    plotter.add_arrows(whole.centres[shown], whole.normals[shown], mag=size, color="#1f6fb4")
    caption = f"{len(whole):,} panels, {faulty.sum():,} faulty (red). Arrows are normals."
    plotter.add_text(caption, position="upper_left", **_TEXT)
    _set_stage(plotter, whole.vertices)
    return plotter


def _surface(vertices: Array, faces: Array) -> pyvista.PolyData:
    return pyvista.PolyData.from_regular_faces(np.array(vertices), np.array(faces))


def _uncoloured(model: ModelField, plating: bool) -> pyvista.PolyData:
    """A model's beams and, if asked, its plating above the water."""
    dry = (model.vertices[model.faces, 2].mean(axis=1) > 0) & plating
    faces, lines = (
        np.c_[np.full(len(rows), rows.shape[1]), rows].astype(int).ravel()
        for rows in (model.faces[dry], model.beams)
    )
    return pyvista.PolyData(np.array(model.vertices), faces=faces, lines=lines)


def _set_stage(plotter: pyvista.Plotter, vertices: Array) -> None:
    """The water plane, and a view from below the starboard bow."""
    low, high = vertices.min(axis=0), vertices.max(axis=0)
    centre, size = (low + high) / 2, high - low
    margin = 0.07 * size.max()
    water = pyvista.Plane(
        center=(*centre[:2], 0), i_size=size[0] + margin, j_size=size[1] + 2 * margin
    )
    plotter.add_mesh(water, color="#5aa7d8", opacity=0.22, lighting=False)
    plotter.set_background("white")
    plotter.add_axes(viewport=(0, 0.05, 0.14, 0.25), color="#1c2733")
    distance = 0.85 * size.max() + 2.4 * np.hypot(size[1], size[2])
    direction = np.array([0.35, -0.88, -0.33])
    plotter.camera_position = [centre + distance * direction, centre, (0, 0, 1)]
    plotter.reset_camera_clipping_range()
