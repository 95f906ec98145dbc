"""The shell, membrane and rigid elements of an Abaqus deck, where its instances put them."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import reduce
from pathlib import Path

import numpy as np

from bemfem.base import limits
from bemfem.base.arrays import Array
from bemfem.base.messages import note
from bemfem.formats.hulls.axes import Axes, right_handed
from bemfem.formats.hulls.elements import Elements, account_for
from bemfem.formats.hulls.includes import Includes
from bemfem.formats.hulls.lines import Line
from bemfem.geometry.surfaces.surface import Surface

# The digit is the number of nodes. Meshers also use the plane types for any surface.
_FACE = re.compile(r"(?:S|DS|STRI|M3D|R3D|SFM3D|F3D|CPS|CPE|CAX)([34689])[A-Z0-9]*")
_GENERATORS = ("NGEN", "NFILL", "NCOPY", "NMAP", "ELGEN", "ELCOPY")


@dataclass
class _Block:
    """A keyword with its parameters, and the data lines under it."""

    line: Line
    keyword: str
    parameters: dict[str, str]
    data: list[Line] = field(default_factory=list)

    def name(self, parameter: str) -> str:
        return self.parameters.get(parameter, "").upper()


def read_abaqus(text: str, path: Path) -> Surface:
    parts: dict[str, Elements] = {}
    unused: set[str] = set()
    model = current = Elements()
    placed: list[tuple[Elements, list[Line]]] = [(model, [])]
    axes = Axes()
    for block in _blocks(text, path):
        if block.keyword == "PART":
            current = parts[block.name("NAME")] = Elements()
            unused.add(block.name("NAME"))
        elif block.keyword == "INSTANCE":
            if (part := parts.get(block.name("PART"))) is None:
                raise block.line.error(
                    f"There is no part '{block.name('PART')}' for this instance",
                    "Define it earlier in the deck",
                )
            unused.discard(block.name("PART"))
            # An instance may bring a mesh of its own.
            current = Elements(dict(part.nodes), list(part.faces), part.others.copy())
            placed.append((current, block.data))
            count = sum(len(elements.faces) for elements, _ in placed)
            limits.require_within(count, limits.SURFACE_FACES, "faces", "Export fewer instances")
        elif block.keyword in ("ENDPART", "ENDINSTANCE"):
            current = model
        elif block.keyword == "SYSTEM":
            axes = _system(block.data)
        elif block.keyword == "NODE":
            _add_nodes(current, block, axes)
        elif block.keyword == "ELEMENT":
            _add_elements(current, block)
        elif block.keyword in _GENERATORS:
            raise block.line.error(
                f"*{block.keyword} makes or moves nodes or elements, and is not read",
                "Export the deck with every node and element written out",
            )
        if block.keyword in ("PART", "INSTANCE", "ENDPART", "ENDINSTANCE"):
            axes = Axes()

    if len(placed) == 1:  # with no assembly, parts stand in their own axes
        placed += [(part, []) for part in parts.values()]
    elif unused:
        note(f"Left out parts that have no instance: {', '.join(sorted(unused))}.")
    others = sum((elements.others for elements, _ in placed), Counter[str]())
    account_for(others, sum(len(elements.faces) for elements, _ in placed))
    surfaces = [
        _positioned(Elements(elements.nodes, elements.faces).surface(), lines)
        for elements, lines in placed
        if elements.faces
    ]
    return reduce(Surface.joined, surfaces)


def _numbers(line: Line, count: int, first: int = 0) -> Array:
    """Blank and missing numbers are zero."""
    words = [*line.words[first:], *[""] * count][:count]
    return np.array([line.value(word) if word else 0.0 for word in words])


def _add_nodes(elements: Elements, block: _Block, axes: Axes) -> None:
    kind = block.name("SYSTEM") or "R"
    if kind not in ("R", "C"):
        raise block.line.error(
            f"Nodes with SYSTEM={kind} are not read", "Give them as x, y, z, or with SYSTEM=C"
        )
    given = np.reshape([_numbers(line, 3, first=1) for line in block.data], (-1, 3))
    for line, point in zip(block.data, replace(axes, kind=kind).place(given).tolist(), strict=True):
        elements.add_node(line, line.integers(1, "a node's number")[0], point)


def _add_elements(elements: Elements, block: _Block) -> None:
    kind = block.name("TYPE")
    face = _FACE.fullmatch(kind)
    words: list[str] = []
    for line in block.data:
        words += filter(None, line.words)
        # A comma at the end carries the element over, unless it has all its nodes.
        is_whole = face and len(words) > int(face[1])
        if not (line.words[-1] or is_whole or line is block.data[-1]):
            continue
        if face:
            corners = 3 if face[1] in "36" else 4
            numbers = replace(line, words=words).integers(1 + corners, f"an element of {kind}")
            elements.faces.append((line, numbers[1:]))
        else:
            elements.others[kind] += 1
        words = []


def _system(lines: list[Line]) -> Axes:
    """The origin, a point on the x axis, and one in the xy plane; without that, z stays upright."""
    if not lines:
        return Axes()
    origin, on_x = _numbers(lines[0], 6).reshape(2, 3)
    if not any(lines[0].words[3:]):
        return Axes(origin=origin)
    along = on_x - origin
    if len(lines) > 1:
        return Axes("R", origin, right_handed(along, _numbers(lines[1], 3) - origin, lines[0]))
    return Axes("R", origin, right_handed(along * [1, 1, 0], np.cross([0, 0, 1], along), lines[0]))


def _positioned(surface: Surface, lines: list[Line]) -> Surface:
    """An instance is first moved, and then turned about an axis from a to b, by degrees."""
    points = surface.vertices
    if len(lines) > 2 or (lines and any(lines[0].words[3:])):
        raise lines[0].error(
            "This is not the position of an instance", "Give a translation, and then any rotation"
        )
    if lines:
        points = points + _numbers(lines[0], 3)
    if len(lines) == 2 and (angle := np.radians(_numbers(lines[1], 7)[6])):
        a, b = _numbers(lines[1], 6).reshape(2, 3)
        if (a == b).all():
            raise lines[1].error("The axis of rotation has no length", "Give two points on it")
        axis, arms = (b - a) / np.linalg.norm(b - a), points - a
        sideways = np.cross(axis, arms)  # Rodrigues' formula
        points = points + np.sin(angle) * sideways + (1 - np.cos(angle)) * np.cross(axis, sideways)
    return Surface(points, surface.faces)


def _blocks(text: str, path: Path) -> list[_Block]:
    blocks: list[_Block] = []
    for item in _items(text, [path], Includes()):
        if isinstance(item, _Block):
            blocks.append(item)
        elif blocks:
            blocks[-1].data.append(item)
    return blocks


def _items(text: str, within: list[Path], includes: Includes) -> Iterator[_Block | Line]:
    """Keywords and data lines, with included files in their places."""
    stripped = enumerate((row.strip() for row in text.split("\n")), 1)
    rows = [(number, row) for number, row in stripped if row and not row.startswith("**")][::-1]
    while rows:
        number, row = rows.pop()
        if not row.startswith("*"):
            words = row.split(",") if "," in row else row.split()
            yield Line(number, [word.strip() for word in words], within[-1])
            continue
        while row.endswith(",") and rows and rows[-1][1][0].isalpha():
            row += rows.pop()[1]
        keyword, *settings = re.findall(r'(?:"[^"]*"|[^,])+', row)
        pairs = (setting.partition("=") for setting in settings)
        block = _Block(
            Line(number, [row], within[-1]),
            "".join(keyword[1:].upper().split()),
            {key.strip().upper(): value.strip(' \t"') for key, _, value in pairs},
        )
        if block.keyword != "INCLUDE":
            yield block
        if block.keyword in ("INCLUDE", "NODE", "ELEMENT") and "INPUT" in block.parameters:
            path, content = includes.read(block.parameters["INPUT"], block.line, within)
            yield from _items(content, [*within, path], includes)
