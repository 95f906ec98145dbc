"""Wavefront OBJ: its polygons, whatever else it says of colours, textures, normals and groups."""

import re
from collections import Counter

import numpy as np

from bemfem.base import limits
from bemfem.base.errors import InputError
from bemfem.formats.hulls.elements import account_for
from bemfem.formats.hulls.lines import Line
from bemfem.geometry.surfaces.polygons import faces_of
from bemfem.geometry.surfaces.surface import Surface

_NOT_FACES = {"p": "points", "l": "lines", "curv": "curves"}


def read_obj(text: str) -> Surface:
    """Vertices count from 1, or back from the latest if negative. A backslash continues a line."""
    points: list[list[float]] = []
    polygons: list[list[int]] = []
    places: list[int] = []
    others: Counter[str] = Counter()
    words: list[str] = []
    for number, row in enumerate(re.sub(r"#.*", "", text).split("\n"), 1):
        words += row.split()
        if words and words[-1].endswith("\\") and words[0] in ("v", "f", "fo"):
            words = " ".join(words)[:-1].split()
            continue
        keyword, line, words = "".join(words[:1]).lower(), Line(number, words[1:]), []
        if keyword == "v":
            points.append(_point(line))
        elif keyword in ("f", "fo"):
            polygons.append(_polygon(line, len(points)))
            places.append(number)
        elif keyword in _NOT_FACES:
            others[_NOT_FACES[keyword]] += 1
        elif keyword in ("surf", "call"):
            what = "a free-form surface" if keyword == "surf" else "a call to another file"
            raise line.error(
                f"This is {what}, which is not read", "Export one polygon mesh, or IGES or STEP"
            )
    account_for(others, len(polygons))
    limits.require_within(len(polygons), limits.SURFACE_FACES, "faces", "Export a coarser surface")
    for number, polygon in zip(places, polygons, strict=True):
        if min(polygon) < 0 or max(polygon) >= len(points):
            raise InputError(
                f"The face uses a vertex that is not among the file's {len(points):,}",
                "Export the hull again",
                place=f"line {number}",
            )
    vertices = np.array(points)
    return Surface(vertices, faces_of(vertices, polygons))


def _point(line: Line) -> list[float]:
    """Any numbers after the third are a weight, which polygons ignore, or a colour."""
    try:
        x, y, z = map(float, line.words[:3])  # "nan" too, which matters only if a face uses it
    except ValueError:
        commas = [word.replace(",", ".") for word in line.words]
        return Line(line.number, commas).values(3, "a vertex")
    return [x, y, z]


def _polygon(line: Line, latest: int) -> list[int]:
    try:
        numbers = [int(word.partition("/")[0]) for word in line.words]
    except ValueError:
        numbers = []
    if len(numbers) < 3:
        raise line.error("This is not a face", "Give the numbers of three or more vertices")
    return [number - 1 if number >= 0 else latest + number for number in numbers]
