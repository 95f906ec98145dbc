"""The mesh and the modes of a Nastran .op2 file, as MSC, Simcenter and MYSTRAN write it."""

from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.errors import InputError
from bemfem.formats.hulls.nastran_cards import Card
from bemfem.formats.hulls.nastran_grids import Grids
from bemfem.formats.models.contents import Contents, hertz_of, require_one_set, unknown_elements
from bemfem.formats.models.nastran import KINDS, Deck, no_modes
from bemfem.formats.models.op2_records import reals, records
from bemfem.structure.imported.cells import CORNERS, node_count, shape_of

# A record of the mesh starts with three words, of which the first names its card.
_GRID, _EIGRL = 4501, 308
_SYSTEMS = {1701: "CORD1C", 1801: "CORD1R", 1901: "CORD1S"}
_SYSTEMS |= {2001: "CORD2C", 2101: "CORD2R", 2201: "CORD2S"}
# Each element, and the numbers of words that it has in different versions.
_ELEMENTS = {
    **dict.fromkeys((2958, 14600), ("CQUAD4", (14, 15))),
    **dict.fromkeys((8009, 15401), ("CQUADR", (14, 15))),
    **dict.fromkeys((4701, 15901), ("CQUAD8", (17, 16, 18))),
    **dict.fromkeys((9200, 15301), ("CTRIAR", (13, 14))),
    **dict.fromkeys((4801, 15801), ("CTRIA6", (14, 13, 15))),
    5959: ("CTRIA3", (13, 14)),
    9108: ("CQUAD", (11, 12)),
    3101: ("CSHEAR", (6,)),
    5508: ("CTETRA", (12,)),
    17200: ("CPYRAM", (16, 15)),
    4108: ("CPENTA", (17,)),
    7308: ("CHEXA", (22,)),
    2408: ("CBAR", (16,)),
    5408: ("CBEAM", (18,)),
    3001: ("CROD", (4,)),
    3701: ("CTUBE", (4,)),
    1601: ("CONROD", (8,)),
}
_NO_SURFACE = {*range(201, 1502, 100), 1908, 2608, 3901, 4001, 4601, 5201, 5551, 5608}
_RIGID = range(6661, 6665)  # by the third word, since one shares its first with CPYRAM
_VECTORS = r"B?(OUGV?1|OPHIG)"  # with B they are in the basic system
_REAL_MODES, _COMPLEX_MODES = 2, 9


class _StoredCard(Card):
    def error(self, problem: str, remedy: str) -> InputError:
        return InputError(problem, remedy)  # it has no line


def read_op2(path: Path, deck: Deck) -> Contents:
    grids, elements, masses, asked = list[Array](), list[Array](), dict[int, float](), 0.0
    for record in records(path, r"GEOM[12]S?|LAMA|DYNAMICS?"):
        words = record.words
        if not record.index or len(words) <= 3:
            continue
        if record.table.startswith("GEOM"):
            (grids if "1" in record.table else elements).append(words)
        elif record.table == "LAMA":
            if record.index == 2:  # number, order, ω², ω, Hz, mass and stiffness
                table = words.reshape(-1, 7)
                masses |= zip(table[:, 0].tolist(), reals(table[:, 5]).tolist(), strict=True)
        elif words[0] == _EIGRL:
            asked = float("MASS" in record.text and "MAX" not in record.text)
    own = _points(grids) if any(words[0] == _GRID for words in grids) else None
    if own and elements and deck.named is None:
        contents = own
        for words in elements:
            _add_elements(contents, words)
    else:
        contents, asked = deck.read()
        if own:
            _require_same(own, contents)
    _add_modes(contents, path, lambda number: masses.get(number, asked))
    return contents


def _add_modes(contents: Contents, path: Path, modal_mass: Callable[[int], float]) -> None:
    """Records come in pairs: what the result is, and then eight words for each point."""
    numbers, table, analyses, basic, heading = [], "", set(), False, np.empty(0, int)
    for record in records(path, _VECTORS):
        if not record.index:
            basic = "B" in (record.table[0], record.text[:1])
        elif record.index % 2:
            heading = record.words
            analyses.add(heading[0] // 10)
        elif heading[0] // 10 == _REAL_MODES and heading[1] in (1, 7) and heading[9] == 8:
            if record.table != (table := table or record.table):
                continue  # the same modes again, in other axes
            rows, number = record.words.reshape(-1, 8), int(heading[4])
            rows = rows[rows[:, 1] == 1]  # grids, not scalar points
            hertz = hertz_of(reals(heading[5:6])[0])
            contents.add_mode(
                rows[:, 0] // 10, reals(rows[:, 2:]), hertz, modal_mass(number), local=not basic
            )
            numbers.append(number)
    if not numbers:
        raise no_modes(_COMPLEX_MODES in analyses, "DISPLACEMENT(PLOT) = ALL and PARAM,POST,-1")
    require_one_set(numbers)


def _rows(words: Array, widths: Sequence[int], fits: Callable[[Array], bool], name: str) -> Array:
    """A record's cards. Their width is not stated, so it is the one at which they make sense."""
    for width in widths:
        if (len(words) - 3) % width == 0:
            rows = words[3:].reshape(-1, width)
            if (rows[:, 0] >= 0).all() and fits(rows):
                return rows
    raise InputError(f"the file's {name} cards cannot be read", "Give the Nastran input as `deck`")


def _points(found: list[Array]) -> Contents:
    """Coordinates are of one word each, or of two in newer files of 32 bits."""
    cards, tables = list[Card](), []

    def card(*fields: object) -> Card:
        return _StoredCard(0, [str(field) for field in fields])

    def small(columns: Array) -> bool:
        return bool(((columns >= 0) & (columns < 10**8)).all())

    for words in found:
        name = _SYSTEMS.get(words[0], "")
        if words[0] == _GRID:
            rows = _rows(words, (8, 11), lambda r: small(r[:, [0, 1, -3, -2, -1]]), "GRID")
            places = reals(rows[:, 2:-3], 8 * (rows.shape[1] == 11))
            tables.append(np.c_[rows[:, :2], places, rows[:, -3]])
        elif name.startswith("CORD1"):
            cards += [card(name, row[0], *row[3:]) for row in _rows(words, (6,), small, name)]
        elif name:
            rows = _rows(words, (13, 22), lambda r: small(r[:, :4]) and small(r[:, 1:3] - 1), name)
            places = reals(rows[:, 4:], 8 * (rows.shape[1] == 22))
            cards += [card(name, r[0], r[3], *p) for r, p in zip(rows, places, strict=True)]
    table = np.vstack(tables)
    numbers, inputs, outputs = table[:, [0, 1, 5]].astype(np.int64).T
    defining = [int(word) for c in cards if c.words[0][4] == "1" for word in c.words[2:]]
    for row in np.flatnonzero(np.isin(numbers, defining)):
        cards.append(card("GRID", numbers[row], inputs[row], *table[row, 2:5]))
    grids, points = Grids(cards), table[:, 2:5].copy()
    systems = {n: grids.system(n, card("GRID")) for n in np.union1d(inputs, outputs).tolist()}
    for number in np.unique(inputs).tolist():
        points[inputs == number] = systems[number].place(points[inputs == number])
    contents = Contents(numbers, points)
    contents.set_frames([systems[number] for number in outputs.tolist()])
    return contents


def _add_elements(contents: Contents, words: Array) -> None:
    if words[0] in _NO_SURFACE or words[2] in _RIGID:
        contents.others.add("masses, springs or the like")
        return
    if words[0] not in _ELEMENTS:
        unknown_elements(f"those of the record {tuple(words[:3].tolist())}")
        return
    name, widths = _ELEMENTS[words[0]]
    kind, first = KINDS[name], 1 if name == "CONROD" else 2
    corners = slice(first, first + CORNERS[shape_of(kind)])
    rows = _rows(words, widths, lambda r: bool((contents.rows(r[:, corners]) >= 0).all()), name)
    contents.add_cells(kind, rows[:, first : first + node_count(kind)], uprights_first=True)
    contents.last_element = max(contents.last_element, int(rows[:, 0].max(initial=0)))


def _require_same(own: Contents, deck: Contents) -> None:
    rows = deck.rows(own.numbers)
    gaps = np.where(rows < 0, np.inf, np.abs(deck.points[rows] - own.points).max(axis=1))
    if gaps.max() > 1e-4 * np.abs(own.points).max():
        raise InputError(
            f"grid {own.numbers[gaps.argmax()]} is not in the deck where the results have it",
            "Give the deck that these modes were found on, or none",
        )
