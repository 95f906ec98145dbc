"""A table's file and sheet, with what its user says of how to read it."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import field
from typing import Annotated, Literal

from pydantic import BeforeValidator, Field, StrictInt

from bemfem.base.errors import InputError
from bemfem.base.inputs import Coordinate, Length, Number, declared, listed
from bemfem.formats.text import FilePath, split_sheet

_Count = Annotated[StrictInt, Field(ge=1)]
_Choice = Annotated[list[_Count | str], BeforeValidator(listed)]
Option = str | float | Sequence[object] | Mapping[str, str | float] | None


@declared(kw_only=True)
class TableOptions:
    """How to read one table, where its own heads and titles do not say."""

    columns: dict[str, _Count | str] = field(default_factory=dict)
    """The head of each column, or its number from 1, as in `{ mass = "Wt", start = 3 }`."""
    units: dict[str, str] = field(default_factory=dict)
    """The unit of each column, in place of any in the file, as in `{ mass = "LT" }`. A position
    may be in `"frames"` or `"stations"`, and may have a datum: `"ft aft of FP"`."""
    ignore: _Choice = field(default_factory=list)
    """Columns to leave out, by head or number."""
    skip: _Choice = field(default_factory=list)
    """Rows to leave out: line numbers, ranges such as `"20-35"`, or the text of a cell."""
    keep: _Choice = field(default_factory=list)
    """Rows to read even if they look like totals or comments, named as in `skip`."""
    decimal: Literal[".", ","] | None = None
    """The decimal mark. The other mark then separates thousands."""
    frame_spacing: Length | list[tuple[Number, Length]] | None = None
    """In m. Where it varies, each spacing with the frame that it starts at:
    `[[0, 0.6], [12, 0.8]]`."""
    frame_zero: Coordinate | None = None
    """The x of frame 0, m. Default: the aft perpendicular."""
    station_spacing: Length | None = None
    """Between numbered stations, m. Station 0 is at the aft perpendicular."""
    aft_perpendicular: Coordinate | None = None
    """Its x in the hull's axes, m, for positions measured from it. Default: 0."""
    midships: Coordinate | None = None
    """Likewise, m. Default: midway between the perpendiculars."""
    forward_perpendicular: Coordinate | None = None
    """Likewise, m."""
    baseline: Coordinate | None = None
    """Its z in the hull's axes, m, for heights measured from it. Default: 0."""
    heights: dict[str, Coordinate] = field(default_factory=dict)
    """In a grid of offsets, the z of waterlines that are headed by a name, m: `{ DWL = 6.5 }`."""

    def __post_init__(self) -> None:
        if isinstance(self.frame_spacing, list):
            starts = [frame for frame, _ in self.frame_spacing]
            if not starts or starts != sorted(set(starts)):
                raise InputError(
                    "the frames of `frame_spacing` do not rise",
                    "List [frame, spacing] pairs from aft, as in [[0, 0.6], [12, 0.8]]",
                )


class TableFile:
    """A table and how to read it, for use in place of a path.

    `path` may name a sheet, as "book.xlsx#Laden". `options` are the keys of `[tables.<name>]`:

        read_weights(TableFile("book.xlsx#Laden", columns={"mass": "Wt"}, frame_spacing=0.8))
    """

    def __init__(self, path: FilePath, **options: Option) -> None:
        self.file, self.sheet = split_sheet(path)
        self.options = TableOptions(**options)  # type: ignore[arg-type]  # it checks them

    @staticmethod
    def of(path: FilePath) -> "TableFile":
        return path if isinstance(path, TableFile) else TableFile(path)

    def __fspath__(self) -> str:
        return os.fspath(self.file)

    def __str__(self) -> str:
        return f"{self.file}#{self.sheet}" if self.sheet else str(self.file)

    def hull_extent(self) -> tuple[float, float, float, float] | None:
        """The x of the ends, and the z of the keel and water, of the hull that it belongs to."""
        return None

    def advice(self, setting: str) -> str:
        """Where the user can write a setting such as "frame_spacing = 0.8"."""
        return f"set {setting} in a TableFile"
