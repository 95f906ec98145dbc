"""The [hull] table."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING, Annotated, Literal

from pydantic import Field

from bemfem.base.errors import InputError
from bemfem.base.inputs import (
    Coordinate,
    Length,
    NonNegative,
    Positive,
    Settings,
)
from bemfem.base.limits import PANELS

if TYPE_CHECKING:
    from bemfem.case.inputs import Inputs
    from bemfem.geometry.hull import Hull

Coefficient = Annotated[float, Field(gt=0, le=1, strict=True)]

_DIMENSIONS = ("length", "beam", "draught")
_FORM = ("block_coefficient", "midship_coefficient", "waterplane_coefficient", "lcb", "transom")
# The keys that each shape needs, and those that it may have.
_SHAPES = {
    "box": (_DIMENSIONS, ("depth",)),
    "ellipsoid": (_DIMENSIONS, ()),
    "elliptic-cylinder": (_DIMENSIONS, ()),
    "wigley": (_DIMENSIONS, ("depth",)),
    "ship": ((*_DIMENSIONS, _FORM[0]), ("depth", *_FORM[1:])),
}


class HullTable(Settings):
    """The hull: a file, or a built-in shape that runs from x = 0 aft with its keel at z = 0."""

    file: str | None = None
    """Offsets, panels, a triangulated surface or CAD. It may be gzipped."""
    sheets: str | None = None
    """A mesh or CAD file of thin plates, such as bilge keels, in the same axes and units. They are
    added to the `file` or `shape`, or solved alone."""
    shape: Literal["box", "ellipsoid", "elliptic-cylinder", "wigley", "ship"] | None = None
    """A built-in shape, in place of a file. It needs `length`, `beam` and `draught`."""
    waterline: Coordinate | None = None
    """Height of the water in the hull's axes, m. By default 0 for a file, and a shape's draught."""
    scale: Positive = 1.0
    """Multiplies a file's coordinates. Use 0.001 for millimetres."""
    bow: Literal["+x", "-x"] = "+x"
    """Where a file's bow points. "-x" turns the hull about the z axis."""
    up: Literal["z", "y"] | None = None
    """A file's upward axis. By default z, with a warning if it looks to be y."""
    mirror: Literal["none", "y", "x", "xy"] | None = None
    """What a file leaves out: "y" for a half, "xy" for a quarter. By default its faces decide."""
    panels: Annotated[int, Field(ge=16, le=PANELS, strict=True)] | None = None
    """Remesh the whole wetted body to about this many. A panel file is otherwise used as it is."""
    length: Length | None = None
    """Length of a shape, m."""
    beam: Length | None = None
    """Breadth of a shape, m."""
    draught: Length | None = None
    """Design draught of a shape, m."""
    depth: Length | None = None
    """Height of the deck of a box, a Wigley hull or a ship, m. By default twice the draught."""
    block_coefficient: Coefficient | None = None
    """A ship's volume over length × beam × draught. A ship needs it."""
    midship_coefficient: Coefficient | None = None
    """A ship's largest section over beam × draught. By default usual for its block coefficient."""
    waterplane_coefficient: Coefficient | None = None
    """A ship's waterplane over length × beam. By default usual for its block coefficient."""
    lcb: Length | None = None
    """A ship's centre of buoyancy from its aft end, m. By default usual for its fullness."""
    transom: NonNegative | None = None
    """A ship's breadth at the aft end of the waterline over its beam. By default 0: pointed."""

    def build(self, inputs: Inputs) -> Hull:
        if (self.file is None) == (self.shape is None) and (self.shape or not self.sheets):
            raise InputError("The hull needs either `file` or `shape`", "Give one", place="hull")
        sheets = None if self.sheets is None else inputs.path(self.sheets, place="hull.sheets")
        if self.shape is not None and sheets is None:
            return self._built_in(self.shape)
        from bemfem.formats.hulls.reader import read_hull, read_sheets
        from bemfem.geometry.sheets.fitting import fitted

        if self.shape is not None and sheets is not None:
            hull = self._built_in(self.shape)
            inputs.water.require_clearance(hull.draught)
            return fitted(replace(hull, sheets=read_sheets(sheets)), inputs.water)
        self._allow(("file", "scale", "bow", "up", "mirror"), "a hull from a file")
        return read_hull(
            None if self.file is None else inputs.path(self.file, place="hull.file"),
            waterline=self.waterline or 0.0,
            scale=self.scale,
            bow=self.bow,
            panels=self.panels,
            mirror=self.mirror,
            up=self.up,
            water=inputs.water,
            sheets=sheets,
        )

    def _built_in(self, shape: str) -> Hull:
        from bemfem.geometry.forms import shapes

        needed, optional = _SHAPES[shape]
        self._allow(("shape", *needed, *optional), f'the shape "{shape}"')
        if missing := [key for key in needed if getattr(self, key) is None]:
            raise InputError(
                f'The shape "{shape}" needs {", ".join(missing)}', "Add it", place="hull.shape"
            )
        given = self.model_dump(include={*needed, *optional, "panels"}, exclude_none=True)
        hull: Hull = getattr(shapes, shape.replace("-", "_"))(**given)
        if self.waterline is None:
            return hull
        try:
            return hull.at(self.waterline)
        except InputError as error:
            error.place = "hull.waterline"
            raise

    def _allow(self, keys: tuple[str, ...], what: str) -> None:
        for key in self.model_dump(exclude_defaults=True):
            if key not in (*keys, "waterline", "panels", "sheets"):
                remedy = "Use `waterline`" if key == "draught" else "Remove it"
                raise InputError(f"`{key}` does not apply to {what}", remedy, place=f"hull.{key}")


TABLE = HullTable
