"""The panels of an Aqwa deck with one structure."""

import re

from bemfem.base.errors import InputError
from bemfem.base.messages import warn
from bemfem.formats.hulls.elements import Elements
from bemfem.formats.hulls.lines import Line
from bemfem.formats.hulls.panel_files import Panels
from bemfem.formats.numerals import is_number

_MIRRORS = {"SYMX": 1, "SYMY": 0}  # symmetry about the x axis mirrors y
_CORNERS = {"TPPL": 3, "QPPL": 4}


def read_aqwa(text: str) -> Panels:
    units = re.search(r"(?m)^\*.*Unit System *:.*, *(\w+)", text)
    if units and units[1] != "m":
        warn(f"The Aqwa deck's lengths are in {units[1]}. Check that `scale` turns them to metres.")
    try:
        return _read_cards(text)
    except InputError as error:
        error.problem = f"This Aqwa deck cannot be read. {error.problem}"
        raise


def _read_cards(text: str) -> Panels:
    """Cards are named in columns 7 to 10, and data categories in 11 to 14.

    Under COOR, a node has its number in columns 7 to 11, and x, y and z in ten columns each from
    21. Under ELM1, an element has a count and then its nodes, each in brackets.
    """
    elements, category, waterline = Elements(), "", None
    mirrors: dict[int, Line] = {}
    for number, row in enumerate(text.upper().split("\n"), 1):
        if row.startswith("*") or not row.strip():
            continue
        card, line = row[6:10].strip(), Line(number, re.findall(r"\(\s*([^)]*?)\s*\)", row))
        if heading := re.fullmatch(r"\s*\d*\s+(COOR|ELM\d+|EL\d\d)\b.*", row):
            if heading[1] != "COOR" and elements.faces:
                raise _several(line)
            category = heading[1]
        elif card == "STRC" and elements.nodes:
            raise _several(line)
        elif category == "COOR" and row[6:11].strip() not in ("", "NOD5", "STRC"):
            _add_node(elements, row, number)
        elif category.startswith("EL") and card in _CORNERS:
            sets, *corners = line.integers(1 + _CORNERS[card], f"{card}'s count and nodes")
            if sets != 1:
                raise _generated(line)
            elements.faces.append((line, corners))
        elif category.startswith("EL") and card in _MIRRORS:
            mirrors[_MIRRORS[card]] = line
        elif category.startswith("EL") and card == "ZLWL":
            (waterline,) = line.values(1, "the height of the waterline")
        elif category.startswith("EL") and card:
            elements.others[card] += 1
        if row[:4].strip() == "END":
            category = ""
    surface = elements.surface().select(slice(None))
    for axis, line in mirrors.items():
        low, high = surface.bounds[:, axis]
        if min(-low, high) > 1e-3 * surface.size:
            raise line.error(
                f"The card mirrors in {'xy'[axis]} = 0, but there are panels on both sides",
                "Remove the card, or one side",
            )
        surface = surface.with_mirror_image(axis)
    return Panels(surface, waterline)


def _add_node(elements: Elements, row: str, number: int) -> None:
    coordinates = row[20:].split()
    if len(coordinates) != 3 or not all(map(is_number, coordinates)):  # fields may touch
        coordinates = [row[n : n + 10].strip() or "0" for n in (20, 30, 40)]
    line = Line(number, [row[6:11].strip(), *coordinates])
    node, *point = line.values(4, "a node's number and coordinates")
    if row[11:20].strip(" 0"):
        raise _generated(line)
    elements.add_node(line, node, point)


def _several(line: Line) -> Exception:
    return line.error("It holds several structures", "Export one structure")


def _generated(line: Line) -> Exception:
    return line.error(
        "The card generates several nodes or panels",
        "Export the deck with each one written out",
    )
