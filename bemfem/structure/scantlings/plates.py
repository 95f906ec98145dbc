"""The scantlings of a ship, as a designer gives them."""

from collections.abc import Sequence
from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from bemfem.base.errors import InputError
from bemfem.base.inputs import Coordinate, Distance, Length, Modulus, declared, listed
from bemfem.structure.girder.masses import require_extent
from bemfem.structure.scantlings.profiles import profile

ALUMINIUM = 70e9, 2700.0  # Pa and kg/m³
_THICKEST = 0.3  # m: a plate thicker than this was given in millimetres
_FARTHEST = 500.0  # m: and so was one that reaches farther than this


@declared()
class Plate:
    """A lengthwise plate of the port half, by its mid-line, with what stiffens it.

    One with both ends at one point is a single stiffener, on the plate that passes there. One of
    no thickness is a pillar or a strut: only its `frame` counts.
    """

    y1: Coordinate
    """One end, m."""
    z1: Coordinate
    y2: Coordinate
    """The other end, m."""
    z2: Coordinate
    thickness: Distance
    """In m. One on the centreline has its whole thickness."""
    name: str = ""
    radius: Coordinate | None = None
    """Makes it an arc that bulges outwards, as a bilge does, or inwards if negative, m."""
    stiffener: str = ""
    """The profile of its longitudinals, such as "HP 200x9"."""
    spacing: Length | None = None
    """Between its longitudinals, m."""
    count: Annotated[int, Field(ge=1, le=1000)] | None = None
    """In place of `spacing`: so many longitudinals, which divide it evenly. By default one."""
    side: Literal["up", "down", "inboard", "outboard"] | None = None
    """Where its stiffeners and frames stand. By default in the smaller space beside it."""
    frame: str = ""
    """The profile of its frames or deck beams."""
    frame_spacing: Length | None = None
    """Between those, m. By default the section's `web_spacing`."""
    material: Literal["steel", "aluminium"] = "steel"
    youngs_modulus: Modulus | None = None
    """In Pa. By default that of its material, which for steel is the girder's."""

    def __post_init__(self) -> None:
        for name in filter(None, (self.stiffener, self.frame)):
            profile(name)
        if self.thickness > _THICKEST:
            remedy = 'Give it in metres, or head the column "thickness [mm]"'
            raise InputError(f"{self} is {self.thickness:g} m thick", remedy)
        if max(abs(self.y1), abs(self.y2), abs(self.z2 - self.z1)) > _FARTHEST:
            remedy = 'Give its ends in metres, or head their columns with "[mm]"'
            raise InputError(f"{self} reaches over {_FARTHEST:g} m", remedy)
        if self.is_point and not self.stiffener:
            raise InputError(f"{self} has no length", "Correct its ends, or give its stiffener")
        if not (self.thickness or self.is_point or (self.frame and not self.stiffener)):
            raise InputError(
                f"{self} has no thickness", "Give one, or for a pillar its frame alone"
            )
        if (self.spacing or self.count) and not self.stiffener:
            raise InputError(
                f"{self} has a spacing or a count, but no stiffener", "Add its profile"
            )
        if self.spacing and self.count:
            raise InputError(f"{self} has both a spacing and a count", "Give one of them")
        if max(self.spacing or 0, self.frame_spacing or 0) > 50:
            raise InputError(f"{self} has a spacing of over 50 m", 'Head the column with "[mm]"')

    @property
    def is_point(self) -> bool:
        return (self.y1, self.z1) == (self.y2, self.z2)

    def __str__(self) -> str:
        named, start = f' "{self.name}"' * bool(self.name), f"({self.y1:g}, {self.z1:g})"
        if self.is_point:
            return f"the {'stiffener' if self.stiffener else 'plate'}{named} at {start}"
        return f"the plate{named} from {start} to ({self.y2:g}, {self.z2:g})"


@declared()
class Web:
    """A rectangle of the port half, whose closed cells have a transverse plate at each web frame.

    One that fills no cell is a deep frame on the plating along its longer side.
    """

    y1: Coordinate
    z1: Coordinate
    y2: Coordinate
    z2: Coordinate
    thickness: Annotated[Length, Field(le=_THICKEST)]
    """In m, less an allowance for its openings."""

    def __str__(self) -> str:
        return f"the web from ({self.y1:g}, {self.z1:g}) to ({self.y2:g}, {self.z2:g})"


@declared(kw_only=True)
class Scantlings:
    """One cross-section, and the length of the hull that is built to it."""

    plates: Sequence[Plate]
    """A table of the port half's lengthwise plates."""
    start: Coordinate | None = None
    """The x of its aft end, m. By default the hull's, or the end of the section before it."""
    end: Coordinate | None = None
    """The x of its forward end, m."""
    webs: Sequence[Web] = ()
    """A table of rectangles `y1, z1, y2, z2, thickness`, whose closed cells have a transverse
    plate every `web_spacing`."""
    web_spacing: Length | None = None
    """Between web frames, m."""
    x: Coordinate | None = None
    """Where it is drawn, m. By default the fullest station of its own breadth."""
    baseline: Coordinate = 0.0
    """The z in the hull's axes from which its plates and webs are measured, m."""
    taper: Annotated[bool, Field(strict=True)] = True
    """Whether it is fitted to the hull's lines at other stations."""

    def __post_init__(self) -> None:
        if self.start is not None and self.end is not None:
            require_extent("a section", self.start, self.end)
        if self.webs and self.web_spacing is None:
            raise InputError("a section has webs but no web_spacing", "Add it, in m")


@declared()
class Bulkhead:
    """Closes what the webs leave open, up to the deck. It adds no mass."""

    x: Annotated[Sequence[Coordinate], BeforeValidator(listed)]
    """Where it stands, m: one x, or a list."""
    thickness: Annotated[Length, Field(le=_THICKEST)]
    """In m. For a corrugated one, the plating's times its projected over its developed width."""
