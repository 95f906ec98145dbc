"""The wetted surface of a model: its own outer skin, or a hull that coincides with it."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.errors import InputError
from bemfem.base.messages import collect, note, warn
from bemfem.base.water import Water
from bemfem.geometry.hull import Hull
from bemfem.geometry.remeshing.nearest import Target
from bemfem.geometry.repair.bed import settled
from bemfem.geometry.repair.faces import WELD, at, drop_degenerate, extent, weld
from bemfem.geometry.repair.waterline import Immersion
from bemfem.geometry.sheets.fitting import fitted
from bemfem.geometry.surfaces.clipping import drop_unused
from bemfem.geometry.surfaces.outside import Regions
from bemfem.geometry.surfaces.surface import Surface
from bemfem.structure.imported.model import FiniteElementModel

_SMALL_SHEETS = 0.02  # of the wetted area
_DEEPEST = 20  # times its own size: a waterline further above a model is in the wrong unit
# Gaps between a hull and a model, over the side of a square of the hull's mean section.
_NOTICED, _REFUSED = 0.03, 0.05  # at any point, and as a root mean square


@dataclass(frozen=True, eq=False)
class _OwnSkin(Surface):
    """A surface that is known to be this model's."""

    model: FiniteElementModel = field(compare=False)


class Wetted(NamedTuple):
    """`skin` faces the sea and is closed under the water. `sheets` have the sea on both sides.

    `mended` says that the skin is not just the model's own faces, and `leaky` that the sheets may
    be a hull that the sea gets into.
    """

    skin: Surface
    sheets: Surface
    mended: bool = False
    leaky: bool = False


def model_hull(
    model: FiniteElementModel,
    waterline: float = 0.0,
    *,
    trim: float = 0.0,
    panels: int | None = None,
    water: Water = Water(),
    flooded: bool = False,
) -> Hull:
    """The model's outer skin, found among its decks, bulkheads and tanks, afloat as a hull.

    The water is at z = `waterline`, in metres and the hull's axes. It is meshed in about `panels`
    panels, whatever the size of the elements. Shells with the sea on both sides are thin plates.
    If they nearly enclose a space, as a pipe does, say that it is `flooded`. A model that ends at
    the bed of the `water` stands on it.
    """
    _require_afloat(model, waterline)
    found = wetted_faces(model, waterline, water.depth, flooded)
    _require_tight(found, waterline)
    skin = settled(found.skin, waterline, water.depth)
    own, sheets = _OwnSkin(skin.vertices, skin.faces, model), found.sheets or None
    hull = fitted(Hull(own, waterline, trim, panels, sheets=sheets), water)
    low, high = model.points[:, 2].min(), model.points[:, 2].max()
    if hull.floats and high < waterline - 1e-3 * (high - low):
        warn(
            f"The model, which runs from z = {low:.5g} to {high:.5g} m, is wholly under water. "
            "If it should float, set `waterline`."
        )
    if found.mended:
        _require_coincident(hull, model)
    return hull


def wetted_faces(
    model: FiniteElementModel, waterline: float, depth: float = math.inf, flooded: bool = False
) -> Wetted:
    """Curved faces come as several flat ones."""
    patches = model.basis.nodal.patches
    corners = weld(Surface(patches.points, patches.nodes[:, :4]))
    own = _distinct(corners)
    regions = Regions(Surface(corners.vertices, corners.faces[own]))
    sea, bodies = regions.wetted(waterline)
    sea = regions.with_topsides(sea, waterline)

    def facets(which: Array) -> Surface:
        if not which.any():
            return corners.select(own[which])
        vertices, faces = patches.facets(own[which])
        over = ~sea[0, which].repeat(len(faces) // which.sum())
        faces = np.where(over[:, None], faces[:, [1, 0, 3, 2]], faces)
        return drop_degenerate(weld(Surface(*drop_unused(vertices, faces))))

    found = Wetted(facets(sea[0] != sea[1]), facets(sea[0] & sea[1]))
    if bodies > 1 or (len(found.sheets) and not flooded):
        # Parts may overlap or lie within one another, and what seems a sheet may be a skin with a
        # crack in it. If repair finds neither, the sheets are real.
        from bemfem.geometry.repair.steps import repair

        try:
            with collect() as messages:
                mended = repair(facets(sea[0] | sea[1]), waterline, None, depth)
        except InputError:
            found = found._replace(leaky=not flooded)
        else:
            before, after = (
                _immersed(part, waterline).volumes.sum() for part in (found.skin, mended.skin)
            )
            if after and (bodies > 1 or after > 1.001 * before):
                messages.repeat()
                return Wetted(mended.skin, mended.sheets, mended=True)
    note(f"Of the model's {len(own):,} faces, {sea.any(axis=0).sum():,} are its outer skin.")
    return found


def _distinct(surface: Surface) -> Array:
    """The faces that have an area, and only one of any that lie on the same corners."""
    rows = np.sort(np.where(surface.is_triangle[:, None] & (np.arange(4) == 3), -1, surface.faces))
    first = np.sort(np.unique(rows.view("V32").ravel(), return_index=True)[1])
    return first[surface.areas[first] > (WELD * surface.size) ** 2]


def _immersed(surface: Surface, waterline: float) -> Immersion:
    return Immersion.of(surface, waterline) if len(surface) else Immersion(*np.zeros((2, 0)))


def _require_afloat(model: FiniteElementModel, waterline: float) -> None:
    nodal = model.basis.nodal
    heights = nodal.points[nodal.faces[:, :4], 2]
    low, high = heights.min(), heights.max()
    if not low + WELD * nodal.size < waterline <= max(high + _DEEPEST * nodal.size, 0):
        raise InputError(
            f"the waterline, z = {waterline:g}, misses the model, which runs from "
            f"z = {round(low, 6) + 0.0:.5g} to {high:.5g} m",
            "Give the height of the water in metres, in the model's own axes with z up",
            place="structure.waterline",
        )


def _require_tight(found: Wetted, waterline: float) -> None:
    area, wetted = (_immersed(part, waterline).areas.sum() for part in (found.sheets, found.skin))
    if found.leaky and area > _SMALL_SHEETS * wetted:
        raise InputError(
            f"{area:.3g} m² of the model, {extent(found.sheets.corners)}, has the sea on both "
            f"sides. It looks as if the sea gets inside, with the waterline at z = {waterline:g}",
            "If it should, set flooded = true. Otherwise put the waterline below every opening, "
            "close the skin, set `mirror` for a half, or give the wetted surface as [hull]",
        )


def require_fit(hull: Hull, model: FiniteElementModel) -> None:
    """Refuse a hull that the model's modes cannot be carried over to."""
    if not (isinstance(hull.form, _OwnSkin) and hull.form.model is model):
        _require_afloat(model, hull.waterline)
        _require_coincident(hull, model)
        _name_sheets(hull, model)


def _require_coincident(hull: Hull, model: FiniteElementModel) -> None:
    """Every panel must lie on the model, and no wet node outside the panels."""
    mesh, nodal = hull.mesh().whole, model.basis.nodal
    centres = hull.to_hull(mesh.centres)
    gaps = np.linalg.norm(model.basis.interpolation(centres) @ nodal.points - centres, axis=1)
    points, areas = hull.to_water(nodal.points), nodal.patches.node_areas
    wet = (points[:, 2] < 0) & (areas > 0)
    triangles = np.vstack([mesh.faces[:, :3], mesh.faces[:, [0, 2, 3]]])
    feet, normals = Target(mesh.vertices[triangles], np.tile(mesh.normals, (2, 1))).project(
        points[wet]
    )
    arms = points[wet] - feet
    beyond = np.linalg.norm(arms, axis=1) * (np.einsum("px,px->p", arms, normals) > 0)
    size = max(hull.length, hull.beam, np.ptp(centres[:, 2]))
    scale = np.sqrt(hull.hydrostatics.volume / size or mesh.areas.sum() / 20)
    for what, whole, gap, weights, places in (
        ("hull lies", "off the model", gaps, mesh.areas, centres),
        ("model stands", "outside the hull", beyond, areas[wet], nodal.points[wet]),
    ):
        if gap.max(initial=0) <= _NOTICED * scale:
            continue
        finding = f"the {what} up to {gap.max():.3g} m {whole}, at {at(places[gap.argmax()])}"
        remedy = "Check that both have the same axes, units and origin"
        if weights @ gap**2 > (_REFUSED * scale) ** 2 * mesh.areas.sum():
            raise InputError(f"the hull and the model do not coincide: {finding}", remedy)
        share = weights[gap > _NOTICED * scale].sum() / mesh.areas.sum()
        warn(
            f"The hull and the model differ by more than {_NOTICED * scale:.2g} m over {share:.1%} "
            f"of the wetted area: {finding}. {remedy}."
        )


def _name_sheets(hull: Hull, model: FiniteElementModel) -> None:
    """Say what of a model is a sheet in the sea, which a hull round it would pass over."""
    if hull.sheets or hull.grounded:
        return
    with collect():
        found = wetted_faces(model, hull.waterline)
    if (
        len(found.sheets)
        and _immersed(found.skin, hull.waterline).volumes.sum() > 0.9 * hull.hydrostatics.volume
    ):
        warn(
            f"The model has sheets of no thickness in the sea, {extent(found.sheets.corners)}. "
            "They get no added mass, unless the hull has them too."
        )
