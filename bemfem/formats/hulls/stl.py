"""STL, text or binary. meshio reads it too, but takes several times as long on a CFD surface."""

import itertools
import re
from collections import defaultdict

import numpy as np

from bemfem.base import limits
from bemfem.base.errors import InputError
from bemfem.formats.hulls.lines import Line, split_lines
from bemfem.formats.text import FilePath, decode
from bemfem.geometry.surfaces.surface import Surface

_FACET = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("attributes", "<u2")])
_HEADER = 84  # bytes, ending with the number of facets


def is_binary_stl(content: bytes) -> bool:
    """Told by its length, since a binary file's title may start with "solid" too."""
    count = int.from_bytes(content[80:_HEADER], "little")
    return count > 0 and 0 <= len(content) - _HEADER - count * _FACET.itemsize < _FACET.itemsize


def read_stl(content: bytes, path: FilePath) -> Surface:
    if is_binary_stl(content):
        count = (len(content) - _HEADER) // _FACET.itemsize
        limits.require_within(count, limits.SURFACE_FACES, "faces", "Export a coarser surface")
        with np.errstate(invalid="ignore"):
            corners = np.frombuffer(content, _FACET, count, _HEADER)["corners"].astype(float)
        return Surface.from_corners(corners)
    try:
        text = decode(content, path).lower()
    except InputError:
        raise InputError(
            "The binary STL file's length does not match its count of triangles", "Export it again"
        ) from None
    text = re.sub(r"solid.*", "solid", text)  # less the names
    rows = re.findall(r"vertex[ \t]([^\n]*)", text)
    limits.require_within(len(rows) // 3, limits.SURFACE_FACES, "faces", "Export a coarser surface")
    if not rows or len(rows) % 3 or "endsolid" not in text[-2000:].replace(" ", ""):
        raise InputError("The STL file has no triangles, or is cut short", "Export it again")
    # Six triangles meet at most vertices, so each distinct row is read once.
    number: dict[str, int] = defaultdict(itertools.count().__next__)
    corners = np.fromiter(map(number.__getitem__, rows), np.int64, len(rows))
    try:
        points = np.loadtxt(list(number), usecols=(0, 1, 2), ndmin=2, comments=None)
    except ValueError:  # the slow reader takes decimal commas, and names a bad line
        points = np.empty(0)
    if len(points) == len(number):
        return Surface(points, corners.reshape(-1, 3))
    lines = [Line(n.number, n.words[1:]) for n in split_lines(text) if n.words[0] == "vertex"]
    points = np.array([line.values(3, "a vertex") for line in lines])
    if len(lines) != len(rows):
        raise InputError("The STL file's vertices are not one a line", "Export it again")
    return Surface.from_corners(points.reshape(-1, 3, 3))
