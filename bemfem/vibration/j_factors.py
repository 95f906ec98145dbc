"""J factors: a vibrating hull's 3D added mass over its strip added mass, at infinite frequency.

Sections translate vertically by w(x) without turning, so J = A / ∫ m w² dx, with A from the 3D
panel method and m from 2D panel sections. The classical values stand beside it.
"""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from bemfem.base import work
from bemfem.base.arrays import Array
from bemfem.base.errors import BemfemError, InputError
from bemfem.base.figures import in_words
from bemfem.base.limits import MOST_NODES
from bemfem.base.messages import collect, note, warn
from bemfem.base.result import Chart, Column, Conclusion, Curve, Plot, Result, Table
from bemfem.base.water import Water
from bemfem.bem3d.limit.solve import solve_limit
from bemfem.classical.beam_shapes import SHAPES
from bemfem.classical.j_methods import J_DESCRIPTIONS, J_METHODS, Proportions, applies
from bemfem.geometry.convergence import coarser
from bemfem.geometry.forms.lines import Lines
from bemfem.geometry.hull import Hull
from bemfem.geometry.panels.mesh import Mesh
from bemfem.strip.sections import coefficients, solve_sections
from bemfem.strip.strips import Strips

ENDS = ("open", "planes")

_COARSENING = 3  # in the number of panels, from one mesh to the next
_YARDSTICK_PANELS = 3000  # the mesh of ours with which ready panels are compared
_SECTION_ERROR = 2e-4  # relative, of the strip added mass
_LARGE_ERROR = 0.01


@dataclass(frozen=True, eq=False)
class JFactorsResult(Result):
    """`j` holds "bem" and each classical method, over `nodes`; NaN where one has no such mode.

    `error` estimates the absolute error of "bem". `strip_added_mass` is ∫ m w² dx in kg, with
    w = 1 at the aft end.
    """

    nodes: tuple[int, ...]
    shape: str
    ends: str
    j: dict[str, Array]
    error: Array
    strip_added_mass: Array
    panels: int
    extrapolated: bool

    def summary(self) -> dict[str, Any]:
        return {
            "nodes": list(self.nodes),
            **self.j,
            "bem_error": self.error,
            "strip_added_mass": self.strip_added_mass,
            "panels": self.panels,
            "extrapolated": self.extrapolated,
        }

    def conclusions(self) -> list[Conclusion]:
        listed = [f"{j:.3f} with {n} nodes" for n, j in zip(self.nodes, self.j["bem"], strict=True)]
        return [Conclusion("plain", f"The factor J on strip added mass: {in_words(listed)}.")]

    def tables(self) -> list[Table]:
        bem, *classical = (Column(name, "", values, ".4f") for name, values in self.j.items())
        columns = [
            Column("nodes", "", self.nodes, "d"),
            bem,
            Column("error", "", self.error, ".4f"),
        ]
        caption = [
            f"bem: this hull in {self.panels:,} panels"
            + (", extrapolated" if self.extrapolated else "")
            + ", with its estimated error."
        ]
        caption += [f"{column.name}: {J_DESCRIPTIONS[column.name]}." for column in classical]
        return [Table("j_factors", self._title, columns + classical, True, " ".join(caption))]

    def charts(self) -> list[Chart]:
        order = np.argsort(self.nodes)
        nodes = np.array(self.nodes)[order]
        curves = [
            Curve(name, nodes, j[order], "points" if name == "bem" or len(nodes) == 1 else "line")
            for name, j in self.j.items()
        ]
        return [Chart("j_factors", self._title, [Plot("3D over strip", "nodes", "J", curves)])]

    @property
    def _title(self) -> str:
        ends = "open ends" if self.ends == "open" else "between end planes"
        return f"J factors: {self.shape} shapes, {ends}"


def j_factors(
    hull: Hull,
    *,
    nodes: Sequence[int] = (2, 3, 4, 5),
    shape: str = "free-free",
    ends: str = "open",
    water: Water = Water(),
) -> JFactorsResult:
    """J for each number of nodes along the wetted length; 0 is heave.

    `shape` is "free-free", "cosine" or "legendre". With `ends` = "planes" the potential is zero on
    the whole planes through both ends, as in Kim's problem.
    """
    counts = _checked(nodes, shape, ends)
    hull.require_afloat(water)
    if hull.sheets:
        warn("J compares the hull with its sections, so its thin plates are left out of both.")
        hull = replace(hull, sheets=None)

    def deflection(x: Array) -> Array:
        along = np.clip((x - hull.aft) / hull.length, 0, 1)
        return np.column_stack([SHAPES[shape](count, along) for count in counts])

    planes = (hull.aft, hull.fore) if ends == "planes" else None

    def solve(mesh: Mesh) -> Array:
        whole = mesh.whole
        velocity = deflection(whole.centres[:, 0]) * whole.normals[:, 2:]
        return work.shared(_added_masses, mesh, water, velocity, planes)

    cuts = Strips.of(hull, 80 + 2 * max(counts))
    solutions = solve_sections(cuts.sections, water, [math.inf])
    masses = coefficients(solutions, 1)[0][0, :, 1, 1]
    strip = (cuts.weights * masses) @ deflection(cuts.x) ** 2
    added, error, extrapolated = _converged(hull, solve)
    error = (error + _SECTION_ERROR * added) / strip
    if np.max(error) > _LARGE_ERROR:
        warn(
            f"The J factor for {counts[error.argmax()]} nodes may be {error.max():.3f} out, which "
            f"is more than {_LARGE_ERROR}. Ask for more panels with hull.panels."
        )
    found = {"bem": added / strip} | _classical(hull, water, counts)
    panels = len(hull.mesh().whole)
    return JFactorsResult(counts, shape, ends, found, error, strip, panels, extrapolated)


def _checked(nodes: Sequence[int], shape: str, ends: str) -> tuple[int, ...]:
    counts = np.atleast_1d(nodes).tolist()
    if not counts or not all(count in range(MOST_NODES + 1) for count in counts):
        raise InputError(f"the nodes are {counts}", f"List whole numbers from 0 to {MOST_NODES}")
    if shape not in SHAPES:
        raise InputError(f"the shape {shape!r} is unknown", f"Use one of {', '.join(SHAPES)}")
    if ends not in ENDS:
        raise InputError(f"the ends {ends!r} are unknown", f"Use one of {', '.join(ENDS)}")
    return tuple(int(count) for count in counts)


def _added_masses(
    mesh: Mesh, water: Water, velocity: Array, planes: tuple[float, float] | None
) -> Array:
    return solve_limit(mesh, water, velocity, end_planes=planes).added_mass.diagonal().copy()


def _converged(hull: Hull, solve: Callable[[Mesh], Array]) -> tuple[Array, Array, bool]:
    """The best value, its error, and whether it is extrapolated.

    Errors fall as 1/panels, so each pair of three meshes gives a limit by Richardson's rule. The
    finer limit is trusted to the gap between the two, plus a quarter of the step to it for the
    slower convergence at corners. Only the meshes of built-in shapes are regular enough to report
    that limit. Any other hull keeps its own panels' value, with the limit as the yardstick.
    """
    own = solve(hull.mesh())
    asked = _YARDSTICK_PANELS if hull.ready else len(hull.mesh().whole)
    steps: list[tuple[Array, Array]] = []
    with collect(), suppress(BemfemError):
        mesh = hull.mesh(asked if hull.ready else None)
        values, count = solve(mesh) if hull.ready else own, len(mesh.whole)
        while len(steps) < 2 and (
            coarse := coarser(hull, count, asked := asked // _COARSENING, lambda m: [solve(m)])
        ):
            steps.append((values, coarse.still_to_come(values - coarse.values[0], 2)))
            values, count = coarse.values[0], round(count / coarse.ratio)
    if len(steps) < 2:
        warn(
            "The error of the J factors is unknown, since coarser meshes of this hull could not "
            "be solved. Compare runs with different values of hull.panels."
        )
        return own, np.full(len(own), np.nan), False
    fine, rough = (value + step for value, step in steps)
    doubt = np.abs(fine - rough) + np.abs(steps[0][1]) / 4
    if isinstance(hull.form, Lines):
        return fine, doubt, True
    return own, np.abs(fine - own) + doubt, False


def _classical(hull: Hull, water: Water, nodes: Sequence[int]) -> dict[str, Array]:
    middle = hull.section((hull.aft + hull.fore) / 2)
    if not water.deep or len(middle.contours) != 1 or not middle.waterline_beam:
        note("The classical J factors are left out: they are for one floating hull in deep water.")
        return {}
    body = Proportions(hull.length, hull.beam, hull.draught)
    return {
        name: np.array([method(body, n) if applies(name, n) else np.nan for n in nodes])
        for name, method in J_METHODS.items()
        if applies(name, max(nodes))
    }
