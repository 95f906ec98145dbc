"""A PyVista scene of the ship in time, in its waves."""

from __future__ import annotations

import numpy as np
import pyvista

from bemfem.base.film import Film
from bemfem.formats.exports.plain import one_line
from bemfem.views.bodies import surface
from bemfem.views.ship import decked
from bemfem.views.stage import INK, aim, colour_bar

_BENDING = 0.012  # the greatest that is drawn, over the ship's length
_MOST_FACES = 15_000


class FilmScene:
    """Heave, pitch and the waves are to scale. Bending is magnified, by a factor that is stated."""

    def __init__(self, film: Film, plotter: pyvista.Plotter) -> None:
        self.film, self.plotter = film, plotter
        length = np.ptp(film.x)
        wanted = _BENDING * length / (np.abs(film.bending).max() or np.inf)
        self._factor = max(float(f"{wanted:.1g}"), 1.0)
        hull = surface(film.vertices, film.faces).clean(polys_to_lines=False).triangulate()
        if hull.n_cells > _MOST_FACES:
            hull = hull.decimate(1 - _MOST_FACES / hull.n_cells)
        corners = decked(np.array(hull.points, float), hull.regular_faces[:, [0, 1, 2, 2]])
        self._hull = surface(corners.reshape(-1, 3), np.arange(3 * len(corners)).reshape(-1, 3))
        self._rest = np.array(self._hull.points, float)
        self._hull.point_data[film.legend] = np.zeros(len(self._rest))
        limit = float(f"{np.abs(film.colour).max() or 1.0:.3g}")
        plotter.add_mesh(
            self._hull,
            scalars=film.legend,
            cmap="coolwarm",
            clim=(-limit, limit),
            scalar_bar_args=colour_bar(film.legend),
            ambient=0.4,
            diffuse=0.65,
        )
        y = self._rest[:, 1]
        across = [y.min() - 0.04 * length] * 2 + [y.max() + 0.04 * length]
        # The surface, and a wall of water down from its near edge.
        floor = 1.3 * (self._rest[:, 2].min() - np.abs(film.sea).max())
        grid = np.meshgrid(film.sea_x, across, [floor], indexing="ij")
        self._sea = pyvista.StructuredGrid(*grid)
        plotter.add_mesh(self._sea, color="#3f94cc", opacity=0.3, lighting=False)
        self._profile = pyvista.lines_from_points(np.array(self._sea.points[: len(film.sea_x)]))
        plotter.add_mesh(self._profile, color="#1f6fb4", line_width=2)
        plotter.set_background("white")
        plotter.add_text(one_line(film.title), position="upper_left", font_size=11, color=INK)
        self._note = plotter.add_text(
            "", position=(0.004, 0.91), viewport=True, font_size=8, color="#5b6875"
        )
        reach = np.abs(film.rigid + self._factor * film.bending).max() * np.array([0, 0, 0.7])
        aim(plotter, np.vstack([self._rest + reach, self._rest - reach, self._sea.points]), "side")
        self.show(film.peak)

    def show(self, frame: int) -> None:
        """Each section rises, and turns with the slope of the hull."""
        film, frame = self.film, frame % len(self.film.time)
        rise = film.rigid[frame] + self._factor * film.bending[frame]
        up, slope, colour = (
            np.interp(self._rest[:, 0], film.x, values)
            for values in (rise, np.gradient(rise, film.x), film.colour[frame])
        )
        self._hull.points = self._rest + np.c_[-slope * self._rest[:, 2], 0 * up, up]
        self._hull[film.legend][:] = colour
        self._sea.points[len(film.sea_x) :, 2] = np.tile(film.sea[frame], 2)
        self._profile.points[:, 2] = film.sea[frame]
        self._note.input = (
            f"t = {film.time[frame]:.2f} s. Bending is drawn {self._factor:g} times its size; "
            "heave, pitch and waves are to scale."
        )
