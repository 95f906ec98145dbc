"""The shell elements of a Nastran deck, in its basic coordinate system."""

import re
from pathlib import Path

from bemfem.base.messages import note
from bemfem.formats.hulls.elements import Elements
from bemfem.formats.hulls.nastran_cards import read_cards
from bemfem.formats.hulls.nastran_grids import Grids
from bemfem.geometry.surfaces.surface import Surface

# Each shell's number of corners, and the field of its offset ZOFFS (0 for none).
_SHELLS = {
    **dict.fromkeys(("CTRIA3", "CTRIAR"), (3, 7)),
    **dict.fromkeys(("CQUAD4", "CQUADR"), (4, 8)),
    **dict.fromkeys(("CQUAD", "CQUAD9", "CSHEAR"), (4, 0)),
    "CTRIA6": (3, 10),
    "CQUAD8": (4, 16),
}


def read_nastran(text: str, path: Path) -> Surface:
    cards = read_cards(text, path)
    elements, offset = Elements(), 0
    for card in cards:
        name = card.words[0]
        if name in _SHELLS:
            corners, offset_field = _SHELLS[name]
            elements.faces.append((card, [card.integer(3 + n) for n in range(corners)]))
            offset += bool(offset_field and card.field(offset_field).strip("+-0.E"))
        elif name.startswith(("GRID ", "CQUAD4 ", "CTRIA3 ")):
            raise card.error(
                f"'{name}' is not the name of a card", "Start the first field in column 9"
            )
        elif re.fullmatch(r"C(?!ORD|END)[A-Z0-9]+", name):  # connections, as elements are called
            elements.others[name] += 1
    elements.nodes = Grids(cards).placed()
    if offset:
        note(f"Took {offset:,} shells at their grid points, without their offsets ZOFFS.")
    return elements.surface()
