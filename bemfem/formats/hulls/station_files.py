"""Files of sections for strip programs: ShipX and pdstrip."""

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.errors import InputError
from bemfem.base.messages import note
from bemfem.formats.hulls.lines import Line, Reader, split_lines
from bemfem.formats.tables.offsets import Offsets


def read_shipx(text: str) -> Offsets:
    """Four lines of text; Lpp; then each station's number, x, count of points, and y z pairs."""
    reader = Reader(split_lines(text, titles=4))
    reader.line("the length between perpendiculars").values(1, "Lpp")
    stations = []
    while not reader.finished:
        line = reader.line("a station")
        if len(line.words) > 1 and Line(line.number, line.words[1:]).is_numeric:
            raise line.error("Expected a station's number", "Check the count of points before it")
        (x,) = reader.line("a station's x").values(1, "a station's x")
        count = _count(reader.line(f"the count of points at x = {x:g}"), 0)
        points = reader.values(2 * count, f"the points at x = {x:g}").reshape(-1, 2)
        stations.append((-x, _half(points, line)))
    note("ShipX measures x aft: turned it to point forward.")
    return _offsets(stations)


def read_pdstrip(text: str) -> Offsets:
    """The count of sections, T if they are halves, and a draught; then for each its x, counts of
    points and of gaps, the points that gaps follow, every y, and every z."""
    reader = Reader(split_lines(text))
    stations = []
    for _ in range(_count(reader.line("the count of sections"), 0)):
        line = reader.line("the last of its sections")
        (x,), count = line.values(1, "a section's x"), _count(line, 1)
        points = reader.values(2 * count, f"the points at x = {x:g}").reshape(2, -1).T
        gaps = line.values(3 + max(int(line.values(3, "a section")[2]), 0), "the gaps")[3:]
        if any(points[int(gap) - 1 : int(gap) + 1, 0].any() for gap in gaps):
            raise line.error(
                "The section has a gap off the centreline, as between twin hulls",
                "Give the hull as a table of offsets or as a surface",
            )
        stations.append((x, _half(points, line)))
    if not reader.finished:
        raise reader.line("").error("There are more sections than declared", "Correct the count")
    return _offsets(stations)


def _count(line: Line, position: int) -> int:
    (count,) = Line(line.number, line.words[position:]).integers(1, "a count")
    if count < 1:
        raise line.error(f"The count is {count}", "Give 1 or more")
    return count


def _half(points: Array, line: Line) -> Array:
    """The port half of a section that is given whole."""
    y = points[:, 0]
    tolerance = 1e-3 * np.abs(y).max()
    if not y.min() < -tolerance < tolerance < y.max():
        return points
    if np.abs(points - points[::-1] * [-1, 1]).max() > tolerance:
        raise line.error(
            "The section is given on both sides, and is not symmetric",
            "Give half sections, or give the hull as a surface",
        )
    return np.column_stack([np.abs(y), points[:, 1]])[len(points) // 2 :]


def _offsets(stations: list[tuple[float, Array]]) -> Offsets:
    xs = [x for x, _ in stations]
    if not xs:
        raise InputError("The file has no stations", "Check that it is whole")
    if len(set(xs)) < len(xs):
        twice = next(x for x in xs if xs.count(x) > 1)
        raise InputError(f"Two stations are at x = {twice:g}", "Move one a little, or remove it")
    return Offsets(np.concatenate([np.insert(points, 0, x, axis=1) for x, points in stations]))
