"""Files of numbered nodes and panels: Nemoh, HAMS and Hydrostar."""

from collections.abc import Sequence
from itertools import takewhile

import numpy as np

from bemfem.base.errors import InputError
from bemfem.base.messages import note
from bemfem.formats.hulls.gdf import with_symmetry
from bemfem.formats.hulls.lines import Line, Reader, split_lines
from bemfem.geometry.surfaces.surface import Surface

Panel = tuple[Line, list[int]]


def read_nemoh(text: str) -> Surface:
    """2 and a flag for symmetry in y; nodes; a row of zeros; panels; a row of zeros."""
    reader = Reader(split_lines(text))
    header = reader.line("its header")
    flag = header.integers(2, "2 and the symmetry flag")[1]
    if flag not in (0, 1):
        raise header.error(f"The symmetry flag {flag} is not supported", "Give 0 or 1")
    rest = iter(reader.rest())
    nodes = list(takewhile(lambda line: line.value(line.words[0]), rest))
    rows = []
    for line in rest:
        if not line.value(line.words[0]):
            break
        rows.append((line, line.integers(4, "a panel's four nodes")))
    surface = _surface(nodes, rows)
    return surface.with_mirror_image(1) if flag else surface


def read_hams(text: str) -> Surface:
    """Counts of panels and nodes, and two symmetry flags; nodes; panels of 3 or 4 nodes."""
    reader = Reader([line for line in split_lines(text) if line.is_numeric])
    header = reader.line("the numbers of panels and nodes")
    panel_count, node_count = header.integers(2, "the numbers of panels and nodes")
    lines = reader.rest()
    if min(panel_count, node_count) < 1 or len(lines) != panel_count + node_count:
        raise header.error(
            f"The file declares {node_count:,} nodes and {panel_count:,} panels, "
            f"and holds {len(lines):,} rows",
            "Correct the counts, or export the file again",
        )
    panels = []
    for line in lines[node_count:]:
        corners = line.integers(2, "a panel's number and its count of corners")[1]
        if corners not in (3, 4):
            raise line.error(f"A panel has {corners} corners", "Give 3 or 4")
        panels.append((line, line.integers(2 + corners, "a panel")[2:]))
    return with_symmetry(_surface(lines[:node_count], panels), header, first=2)


def read_hydrostar(text: str) -> Surface:
    """Keywords, with blocks of COORDINATES and of PANEL TYPE 0 (bare) or 1 (numbered)."""
    nodes: list[Line] = []
    panels: list[Panel] = []
    block, symmetry, numbered, hull = "", 0, 0, []
    for line in split_lines(text):
        keyword = line.words[0].upper()
        numbers = Line(line.number, [w for w in line.words if w.lstrip("-").isdecimal()])
        if block == "nodes" and not keyword.startswith("END"):
            index = [str(len(nodes) + 1)] if len(line.words) == 3 else []
            nodes.append(Line(line.number, index + line.words))
        elif block == "panels" and not keyword.startswith("END"):
            count = min(max(len(line.words), 3 + numbered), 4 + numbered)
            values = line.integers(count, "a panel")
            number = values[0] if numbered else len(panels) + 1
            panels.append((Line(line.number, [str(number)]), values[numbered:]))
        elif keyword == "ENDFILE":
            break
        elif keyword.startswith("END"):
            block = ""
        elif keyword.startswith("COORDINATE"):
            block = "nodes"
        elif keyword in ("PANEL", "PANELS"):
            block, numbered = "panels", int(numbers.words[-1:] == ["1"])
        elif keyword.startswith("SYMMETRY"):
            symmetry = numbers.integers(max(len(numbers.words), 1), "the symmetry")[-1]
            if symmetry not in (0, 1, 2):
                raise line.error(f"The symmetry {symmetry} is not supported", "Give 0, 1 or 2")
        elif keyword == "NBBODY" and numbers.integers(1, "the number of bodies") != [1]:
            raise line.error("The file holds several bodies", "Export one body")
        elif keyword == "NUMPANEL":
            hull.append(numbers.integers(3, "a body's first and last panels")[1:])
    if block:
        raise InputError(f"The file ends among its {block}", "Export it again")
    surface = _surface(nodes, _hull_panels(panels, hull))
    for axis in (1, 0)[:symmetry]:
        surface = surface.with_mirror_image(axis)
    return surface


def _hull_panels(panels: list[Panel], ranges: list[list[int]]) -> list[Panel]:
    """Those that NUMPANEL gives to the hull. The rest are decks, tanks and free surfaces."""
    if not ranges or sum(last - first + 1 for first, last in ranges) >= len(panels):
        return panels
    kept = [p for p in panels if any(a <= int(p[0].words[0]) <= b for a, b in ranges)]
    note(f"Left out {len(panels) - len(kept):,} panels that NUMPANEL does not give to the hull.")
    return kept


def _surface(nodes: Sequence[Line], panels: Sequence[Panel]) -> Surface:
    """Node lines are a number and three coordinates; they may be numbered in any way."""
    if not nodes or not panels:
        raise InputError("The file has no nodes or no panels", "Check that it is whole")
    rows: dict[float, int] = {}
    vertices: list[list[float]] = []
    for line in nodes:
        number, *point = line.values(4, "a node's number and coordinates")
        if rows.setdefault(number, len(vertices)) != len(vertices):
            raise line.error(f"Node {number:g} is given twice", "Number each node once")
        vertices.append(point)
    faces = []
    for line, corners in panels:
        if len(corners) == 4 and corners[3] == 0 and 0 not in rows:
            corners = corners[:3]
        if missing := [corner for corner in corners if corner not in rows]:
            raise line.error(f"There is no node {missing[0]}", "Add it, or correct the panel")
        faces.append([rows[corner] for corner in [*corners, corners[-1]][:4]])
    return Surface(np.array(vertices), np.array(faces))
