"""The mesh of a Nastran deck, and the modes of a punch file."""

import re
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.errors import InputError, located
from bemfem.base.messages import note, warn
from bemfem.formats.hulls.nastran_cards import Card, read_cards
from bemfem.formats.hulls.nastran_grids import Grids
from bemfem.formats.models.bulk_text import numbers_in, pieces
from bemfem.formats.models.contents import (
    Contents,
    hertz_of,
    require_one_set,
    unknown_elements,
)
from bemfem.formats.text import FilePath, read_text
from bemfem.structure.imported.cells import node_count
from bemfem.structure.imported.nodal import complex_modes

# Each element with all the nodes that it may have. They follow its number and its property's.
KINDS = {
    **dict.fromkeys(("CTRIA3", "CTRIAR"), "triangle"),
    **dict.fromkeys(("CQUAD4", "CQUADR", "CSHEAR"), "quad"),
    **dict.fromkeys(("CQUAD8", "CQUAD", "CQUAD9"), "quad8"),
    **dict.fromkeys(("CBAR", "CBEAM", "CBEAM3", "CBEND", "CROD", "CTUBE", "CONROD"), "line"),
    **dict.fromkeys(("CPYRAM", "CPYRA"), "pyramid13"),
    "CTRIA6": "triangle6",
    "CTETRA": "tetra10",
    "CPENTA": "wedge15",
    "CHEXA": "hexahedron20",
}
_NO_SURFACE = re.compile(r"C(ELAS|DAMP|MASS|ONM|BUSH|GAP|VISC|WELD|FAST|SEAM|BARAO).*|RB(E|AR).*")
_DECKS = (".bdf", ".nas", ".dat")
_EIGENVALUE = re.compile(rb"\$EIGENVALUE\s*=\s*(\S+?)\s*MODE\s*=\s*(\d+)")


@dataclass(frozen=True)
class Deck:
    """The input that goes with the `results`: the one `named`, or else the one beside them."""

    results: Path
    named: FilePath | None

    def read(self) -> tuple[Contents, float]:
        """The mesh, and the modal mass that the deck asks for: 1, or 0 if it is not known."""
        path = self._beside() if self.named is None else Path(self.named)
        with located(path):
            cards = read_cards(read_text(path), path)
            return _mesh(cards), _modal_mass(cards)

    def _beside(self) -> Path:
        stem = Path(self.results.name.removesuffix(".gz")).stem
        kinds = [kind + packed for kind in _DECKS for packed in ("", ".gz")]
        tried = [self.results.with_name(stem + k) for kind in kinds for k in (kind, kind.upper())]
        if not (found := [path for path in tried if path.is_file()]):
            raise InputError(
                "these results hold no mesh", "Give the Nastran input that they came from as `deck`"
            )
        note(f"The mesh is that of {found[0].name}.")
        return found[0]


def _mesh(cards: list[Card]) -> Contents:
    grids = Grids(cards)
    points, outputs = grids.placed(), grids.outputs()
    if not points:
        raise InputError("the deck has no GRID cards", "Give the input with its bulk data")
    contents = Contents(np.array(list(outputs), np.int64), np.array([points[n] for n in outputs]))
    contents.set_frames(list(outputs.values()))
    elements, unknown = defaultdict(list), set()
    for card in cards:
        name = card.words[0]
        if name in KINDS:
            first = 2 if name == "CONROD" else 3
            fields = range(first, first + node_count(KINDS[name]))
            elements[KINDS[name]].append([card.integer(n, blank=0) for n in fields])
            contents.last_element = max(contents.last_element, card.integer(1))
        elif _NO_SURFACE.fullmatch(name):
            contents.others.add(name)
        elif re.fullmatch(r"C(?!ORD|END|SET)[A-Z0-9]+", name):
            unknown.add(name)
        elif name == "PARAM" and card.field(1) == "WTMASS":
            contents.mass_factor = card.real(2)
        elif name == "MFLUID":
            warn(
                "The deck has an MFLUID. If the modes were found with the sea in it, the water is "
                "counted twice: give those of the dry model."
            )
    for kind, rows in elements.items():
        contents.add_cells(kind, rows, uprights_first=True)
    if unknown:
        unknown_elements(", ".join(sorted(unknown)))
    return contents


def _modal_mass(cards: list[Card]) -> float:
    """The NORM of a method is MASS unless it says otherwise."""
    fields = {"EIGRL": 8, "EIGR": 9}
    norms = {
        "MAX" if "NORM=MAX" in "".join(card.words) else card.field(fields[card.words[0]]) or "MASS"
        for card in cards
        if card.words[0] in fields
    }
    return float(norms == {"MASS"})


def no_modes(are_complex: bool, request: str) -> InputError:
    if are_complex:
        return complex_modes("the modes are complex")
    return InputError("the file has no modes", f"Run SOL 103 with {request}")


def read_punch(path: Path, deck: Deck) -> Contents:
    """Each mode is some lines that start with $, and then two lines for each point."""
    contents, modal_mass = deck.read()
    numbers, header, are_complex = [], b"", False
    for piece in pieces(path, rb"\$"):
        line, _, body = piece.partition(b"\n")
        header += b"$" + line.upper()
        if not body or body.isspace():
            continue
        if re.search(rb"\$(EIGENVECTOR|DISPLACEMENTS)(?! *\(SOL)", header):
            if re.search(rb"\$EIGENVALUE\s*=\s*\(", header):
                are_complex = True
            elif found := _EIGENVALUE.search(header):
                hertz = hertz_of(numbers_in(found[1])[0])
                contents.add_mode(*_grid_rows(body), hertz, modal_mass, local=True)
                numbers.append(int(found[2]))
        header = b""
    if not numbers:
        raise no_modes(are_complex, "DISPLACEMENT(PUNCH) = ALL")
    require_one_set(numbers)
    return contents


def _grid_rows(body: bytes) -> tuple[Array, Array]:
    """Scalar points are passed over, and so is a line's own number after column 72."""
    if b"S" in body:
        body = re.sub(rb"(?m)^ *\d+ +S .*(\n-CONT-.*)*", b"", body)
    count = body.count(b"G")
    values = numbers_in(body.replace(b"-CONT-", b" " * 6).replace(b"G", b" "), 72)
    if not count or len(values) not in (4 * count, 7 * count):
        raise ValueError("a grid lacks some of its displacements")
    table = values.reshape(count, -1)
    return table[:, 0].astype(np.int64), table[:, 1:]
