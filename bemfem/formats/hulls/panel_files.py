"""Files of numbered nodes and panels: Nemoh, HAMS, Hydrostar and Salome."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import takewhile

from bemfem.base.errors import InputError
from bemfem.base.messages import note, warn
from bemfem.formats.hulls.elements import Elements
from bemfem.formats.hulls.lines import Line, Reader, split_lines
from bemfem.geometry.surfaces.surface import Surface

Panel = tuple[Line, list[int]]

_HYDROSTAR_MOVES = ("TRANS", "ROTA", "NODE0", "COEFZ0")
_SALOME_CORNERS = {203: 3, 206: 3, 207: 3, 204: 4, 208: 4, 209: 4}


@dataclass(frozen=True, eq=False)
class Panels:
    """A hull's faces, with the waterline and the plates of no thickness that its file may state."""

    surface: Surface
    waterline: float | None = None
    dipoles: Surface | None = None


def with_symmetry(surface: Surface, line: Line, first: int = 0) -> Surface:
    """Apply a line's pair of flags: 1 mirrors in x = 0, and in y = 0."""
    for axis, flag in enumerate(line.integers(first + 2, "the symmetry flags")[first:]):
        if flag not in (0, 1):
            raise line.error(f"The symmetry flag {flag} is not supported", "Give 0 or 1")
        if flag:
            surface = surface.with_mirror_image(axis)
    return surface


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


def read_hydrostar(text: str) -> Panels:
    """Keywords, with blocks of COORDINATES and of PANEL TYPE 0 (bare) or 1 (numbered)."""
    nodes: list[Line] = []
    panels: list[Panel] = []
    block, symmetry, numbered, waterline = "", 0, 0, None
    ranges: dict[str, list[list[int]]] = {"NUMPANEL": [], "NUMFPONT": []}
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
        elif keyword in ranges:
            ranges[keyword].append(numbers.integers(3, "a body's first and last panels")[1:])
        elif keyword == "ZFSURFACE":
            (waterline,) = Line(line.number, line.words[1:]).values(1, "the free surface's z")
        elif keyword.startswith(_HYDROSTAR_MOVES):
            warn(
                f"'{' '.join(line.words)}', on line {line.number}, is not applied: the nodes are "
                "taken as they stand. If it moves the hull, export the mesh after that move."
            )
    if block:
        raise InputError(f"The file ends among its {block}", "Export it again")
    surface = _surface(nodes, _hull_panels(panels, ranges["NUMPANEL"], ranges["NUMFPONT"]))
    for axis in (1, 0)[:symmetry]:
        surface = surface.with_mirror_image(axis)
    return Panels(surface, waterline)


def _hull_panels(panels: list[Panel], wet: list[list[int]], dry: list[list[int]]) -> list[Panel]:
    """Those given to the hull, under the water and above. The rest are tanks and free surfaces."""
    ranges = wet + dry
    if not wet or sum(last - first + 1 for first, last in wet) >= len(panels):
        return panels
    kept = [p for p in panels if any(a <= int(p[0].words[0]) <= b for a, b in ranges)]
    if left := len(panels) - len(kept):
        note(f"Left out {left:,} panels that neither NUMPANEL nor NUMFPONT gives to the hull.")
    return kept


def read_salome(text: str) -> Surface:
    """Counts of nodes and cells; nodes; cells, as a number, 100 × dimension + nodes, and nodes."""
    header, *lines = split_lines(text)
    node_count, cell_count = header.integers(2, "the numbers of nodes and cells")
    if len(lines) < node_count + cell_count:
        raise header.error(
            f"The Salome file declares {node_count:,} nodes and {cell_count:,} cells, "
            f"and holds {len(lines):,} rows",
            "Export the file again",
        )
    elements = _with_nodes(lines[:node_count])
    for line in lines[node_count:]:
        kind = line.integers(2, "a cell's number and type")[1]
        if kind in _SALOME_CORNERS:
            elements.faces.append((line, line.integers(2 + _SALOME_CORNERS[kind], "a face")[2:]))
        else:
            elements.others[f"of Salome's type {kind}"] += 1
    return elements.surface()


def _with_nodes(lines: Sequence[Line]) -> Elements:
    """Each line is a number and three coordinates."""
    elements = Elements()
    for line in lines:
        number, *point = line.values(4, "a node's number and coordinates")
        elements.add_node(line, number, point)
    return elements


def _surface(nodes: Sequence[Line], panels: list[Panel]) -> Surface:
    if not nodes or not panels:
        raise InputError("The file has no nodes or no panels", "Check that it is whole")
    return Elements(_with_nodes(nodes).nodes, panels).surface()
