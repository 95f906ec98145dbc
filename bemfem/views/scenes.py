"""PyVista scenes of the hull: in its modes and pressures, and as a mesh."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, Literal

import numpy as np
import pyvista

from bemfem.base.arrays import Array
from bemfem.base.errors import InputError
from bemfem.base.fields import HullField
from bemfem.base.result import Result
from bemfem.formats.exports.plain import one_line
from bemfem.geometry.panels.mesh import Mesh
from bemfem.geometry.panels.quality import mesh_quality
from bemfem.views.bodies import Bodies, bodies_of, surface
from bemfem.views.choice import Choice, caption, grouped, pressure_basis
from bemfem.views.stage import INK, aim, colour_bar, set_stage, view_of

Colour = Literal["deflection", "pressure"]

_AMPLITUDE = (0.022, 0.0, 0.07)  # the largest displacement drawn, over the ship's length or height
_TEXT = {"font_size": 11, "color": INK}
_NOTE = {"font_size": 8, "color": "#5b6875"}
_LIGHT: dict[str, Any] = {"ambient": 0.4, "diffuse": 0.65}


class ModeScene:
    """The ship in one of several states, with its outline at rest and its nodes marked.

    A finite-element model is shown whole. Coloured by pressure, a ship is grey above the water.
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
        self.groups, self.group = grouped(fields)
        self.index = 0
        self.colour = colour
        self._view = ""
        self._actors: list[Any] = []
        self._draw()
        set_stage(self.plotter, (self.field.model or self.field).vertices)

    @property
    def field(self) -> HullField:
        members = self.groups[self.group]
        return members[self.index % len(members)]

    def select(
        self,
        *,
        mode: int | None = None,
        method: str | None = None,
        nodes: int | None = None,
        name: str | None = None,
        condition: str | None = None,
    ) -> None:
        """Choose a mode by its `nodes`, by words of its `name` such as "torsional", or by both.

        Or `mode` counts from 1 within `method`, which may also be a wave frequency's label.
        """
        choice = Choice(mode, method, nodes, name, condition)
        self.group, self.index = choice.among(self.groups, self.group, self.index)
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
        for actor in self._actors:
            plotter.remove_actor(actor, render=False)
        for title in list(plotter.scalar_bars.keys()):
            plotter.remove_scalar_bar(title, render=False)
        self._actors = []
        self._moving: list[tuple[pyvista.PolyData, Array, Array]] = []
        bodies = bodies_of(field)
        ship, wet, beams = bodies.ship, bodies.wet, bodies.beams
        moved = np.vstack([body["moved"] for body in (ship, beams) if body.n_points])
        size = np.ptp(np.array(ship.points), axis=0)
        largest = np.linalg.norm(moved, axis=1).max() or 1.0
        self._scale = (_AMPLITUDE * size).max() / largest
        notes = ["The motion is exaggerated, and the grey outline is at rest."] * bool(moved.any())
        notes += ["The topsides are a sketch."] * bodies.invented
        if pressed := self.colour == "pressure" and field.pressure is not None:
            self._hull, self._scalars = wet, "pressure [kPa]"
            self._values = np.asarray(field.pressure) / 1e3
            wet.cell_data[self._scalars] = np.real(self._values).copy()
            self._add(bodies.dry, color="#b9c0c8", **_LIGHT)
            notes.insert(0, f"The pressure is for {pressure_basis(field)}.\n")
        else:
            axis = np.abs(moved).max(axis=0).argmax()
            self._hull = ship
            self._scalars = f"{('lengthwise', 'sideways', 'vertical')[axis]} deflection, relative"
            self._values = ship["moved"][:, axis] / (np.abs(moved).max() or 1.0)
            ship.point_data[self._scalars] = self._values.copy()
            if self.colour == "pressure":
                notes.insert(0, "This method gives no pressure: only the 3D one, bem, does.\n")
        local = np.abs(field.displacement).max() < 0.1 * largest  # the hull all but stands still
        self._draw_lines(bodies, () if local else field.nodes)
        limit = float(f"{np.abs(self._values).max() or 1.0:.3g}")
        colours: dict[str, Any] = {
            "scalars": self._scalars,
            "cmap": "coolwarm",
            "clim": (-limit, limit),
        }
        bar = colour_bar(self._scalars)
        self._add(self._hull, name="hull", scalar_bar_args=bar, **colours, **_LIGHT)
        self._write(caption(field), " ".join(notes).replace("\n ", "\n"))
        view = "below" if pressed else view_of(field, moved)
        if view != self._view:  # otherwise the camera stays where the user has put it
            swing = self._scale * ship["moved"]
            aim(plotter, np.vstack([ship.points + swing, ship.points - swing]), view)
            self._view = view
        self.set_phase(0.0)

    def _draw_lines(self, bodies: Bodies, nodes: Sequence[float]) -> None:
        """The ship's edges, at rest and moving; its beams; and a ring at each node."""
        ship = bodies.ship
        if ship["moved"].any():
            rest: Any = {"color": "#59636e", "line_width": 1.5}
            self._actors.append(self.plotter.add_silhouette(bodies.skin, **rest))
            self._add(bodies.edges.copy(), moves=False, **rest)
        self._add(bodies.edges, color=INK, line_width=1)
        self._add(bodies.beams, color="#7d8791")
        rings = [ship.slice("x", origin=(x, 0, 0)) for x in nodes]
        if rings := [ring for ring in rings if ring.n_points]:
            self._add(pyvista.merge(rings).tube(radius=0.0014 * ship.length), color="black")

    def _add(self, body: pyvista.PolyData, moves: bool = True, **style: Any) -> None:
        if body.n_cells:
            self._actors.append(
                self.plotter.add_mesh(body, reset_camera=False, render=False, **style)
            )
            if moves:
                self._moving.append((body, np.array(body.points), self._scale * body["moved"]))

    def _write(self, title: str, notes: str) -> None:
        title = one_line(title).replace("ω", "omega")
        self.plotter.add_text(title, name="caption", position="upper_left", render=False, **_TEXT)
        words = self.plotter.add_text(
            notes, position=(0.004, 0.94), viewport=True, name="notes", render=False, **_NOTE
        )
        words.prop.justification_vertical = "top"


def mesh_scene(mesh: Mesh, *, plotter: pyvista.Plotter | None = None) -> pyvista.Plotter:
    """A PyVista plotter with the whole mesh, its normals, and its faulty panels in red."""
    plotter = plotter or pyvista.Plotter()
    whole = mesh.whole
    faulty = mesh_quality(whole).faulty
    hull = surface(whole.vertices, whole.faces)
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
    set_stage(plotter, whole.vertices)
    aim(plotter, whole.vertices, "below")
    return plotter
