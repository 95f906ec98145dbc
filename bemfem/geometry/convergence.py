"""The error that a mesh leaves, from a coarser one of the same hull, by Richardson's rule."""

from collections.abc import Callable
from typing import NamedTuple

from bemfem.base.arrays import Array
from bemfem.base.errors import BemfemError
from bemfem.base.messages import collect
from bemfem.geometry.hull import DEFAULT_PANELS, FEWEST_PANELS, Hull
from bemfem.geometry.panels.mesh import Mesh

_COARSENING = 3  # in the number of panels


class Coarser(NamedTuple):
    """Some values on a coarser mesh, and how many times as many panels the finer one has."""

    values: list[Array]
    ratio: float

    def still_to_come(self, change: Array, order: float) -> Array:
        """From the change on refining, if errors fall as the panels' size to this power."""
        return change / (self.ratio ** (order / 2) - 1)


def coarser(
    hull: Hull, fine: int, asked: int, solve: Callable[[Mesh], list[Array]]
) -> Coarser | None:
    """Solved on about `asked` panels. None if the hull allows no mesh well under `fine` panels."""
    if hull.sheets:  # which add panels to those that are asked for
        asked = asked * (hull.panels or DEFAULT_PANELS) // len(hull.mesh().whole)
    try:
        with collect():  # what is said of this mesh does not bear on the result
            mesh = hull.mesh(max(asked, FEWEST_PANELS))
            ratio = fine / len(mesh.whole)
            return Coarser(solve(mesh), ratio) if ratio > 1.5 else None
    except BemfemError:
        return None


def judged_counts(hull: Hull) -> tuple[int, int]:
    """The panels asked of the hull's usual mesh, and of a coarser one that judges it."""
    asked = hull.panels or DEFAULT_PANELS
    return asked, max(asked // _COARSENING, FEWEST_PANELS)


def expect_panels(hull: Hull) -> None:
    """Let those two meshes be made while other work goes on."""
    if not hull.ready:
        hull.expect_meshes(judged_counts(hull))
