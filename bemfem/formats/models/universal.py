"""Universal files (.unv, .uff), as Simcenter, I-DEAS, Permas and Code_Aster write them."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.errors import InputError
from bemfem.base.messages import note, warn
from bemfem.formats.hulls.axes import Axes
from bemfem.formats.models.bulk_text import numbers_in, pieces
from bemfem.formats.models.contents import Contents, require_one_set, unknown_elements
from bemfem.structure.imported.cells import beams, bounding_faces
from bemfem.structure.imported.frame import Units
from bemfem.structure.imported.nodal import complex_modes

# By their numbers of nodes. A middle node stands between its corners, and layers follow in turn.
_SHELLS = {
    3: ("triangle", [0, 1, 2]),
    4: ("quad", [0, 1, 2, 3]),
    6: ("triangle6", [0, 2, 4, 1, 3, 5]),
    8: ("quad8", [0, 2, 4, 6, 1, 3, 5, 7]),
}
_SOLIDS = {
    4: ("tetra", [0, 1, 2, 3]),
    5: ("pyramid", [0, 1, 2, 3, 4]),
    6: ("wedge", [0, 1, 2, 3, 4, 5]),
    8: ("hexahedron", [0, 1, 2, 3, 4, 5, 6, 7]),
    10: ("tetra10", [0, 2, 4, 9, 1, 3, 5, 6, 7, 8]),
    15: ("wedge15", [0, 2, 4, 9, 11, 13, 1, 3, 5, 10, 12, 14, 6, 7, 8]),
    20: ("hexahedron20", [0, 2, 4, 6, 12, 14, 16, 18, 1, 3, 5, 7, 13, 15, 17, 19, 8, 9, 10, 11]),
}
_LINES = {2: ("line", [0, 1]), 3: ("line3", [0, 2, 1])}
_FAMILIES = dict.fromkeys(range(11, 33), _LINES)  # by an element's descriptor
_FAMILIES |= dict.fromkeys([*range(41, 77), *range(91, 97)], _SHELLS)
_FAMILIES |= dict.fromkeys([101, 104, *range(111, 119), 312], _SOLIDS)
_NO_SURFACE = range(121, 200)  # rigid links, springs, dampers, gaps and masses
_ELEMENT_FIELDS = {2412: (6, 3), 780: (8, 5)}  # before the nodes, and the more that a beam has
_DISPLACEMENTS = (0, 1, 8, 93, 95, 96)  # or vectors of no stated kind
_DECISIVE = 4  # times the stretch


class _Mode(NamedTuple):
    number: int
    hertz: float
    modal_mass: float
    nodes: Array
    values: Array
    omits_zeros: bool


def read_universal(path: Path) -> Contents:
    nodes, elements, modes, systems, units = [], [], [], dict[int, Axes](), None
    unused, are_complex = Counter[int](), False
    for kind, text in _datasets(path):
        lines = text.split(b"\n", 11)  # the headings, and then the rest
        if kind in (15, 781, 2411):  # number, two systems, colour, and x, y and z in the part's
            nodes.append(numbers_in(text).reshape(-1, 7))
        elif kind in _ELEMENT_FIELDS:
            elements.append((kind, numbers_in(text).astype(np.int64).tolist()))
        elif kind == 164:  # the file's units in a metre and in a newton
            length, force = numbers_in(lines[1])[:2].tolist()
            if not (length > 0 and force > 0):
                raise ValueError("its units have no size")
            units = Units(1 / length, length / force)
        elif kind == 2420:
            systems |= _systems(text.splitlines())
        elif kind in (55, 2414):
            are_complex |= int(lines[5 if kind == 55 else 8].split()[1]) in (3, -3, 7)
            if mode := _mode(kind, lines):
                modes.append(mode)
            else:
                unused[kind] += 1
        elif kind not in (151, 2400):  # titles
            unused[kind] += 1
    if not modes:
        if are_complex:
            raise complex_modes("the modes are complex")
        raise InputError("the file has no modes", "Write normal modes, as dataset 2414 or 55")
    require_one_set([mode.number for mode in modes if mode.number])
    table = np.vstack([np.empty((0, 7)), *nodes])
    contents = Contents(table[:, 0].astype(np.int64), table[:, 4:], units=units)
    for kind, words in elements:
        _add_elements(contents, words, *_ELEMENT_FIELDS[kind])
    _add_modes(contents, modes)
    _turn(contents, table[:, 2].astype(int).tolist(), systems)
    if unused:
        note(f"These datasets are not used: {', '.join(f'{n} of {k}' for k, n in unused.items())}.")
    return contents


def _datasets(path: Path) -> Iterator[tuple[int, bytes]]:
    """Each stands between two lines of −1, and starts with its number."""
    parts = pieces(path, rb" {0,4}-1 *\r?(?=\n|\Z)")
    next(parts)
    for part in parts:
        if part and not part.isspace():
            if next(parts, None) is None:
                raise ValueError("its last dataset has no end")
            heading, _, text = part.lstrip().partition(b"\n")
            yield int(heading.split()[0].rstrip(b"b")), text


def _systems(lines: list[bytes]) -> dict[int, Axes]:
    """Each has its label and kind, its name, its three axes and its origin."""
    found = {}
    for start in range(2, len(lines), 6):
        label, kind = map(int, lines[start].split()[:2])
        rows = numbers_in(b"\n".join(lines[start + 2 : start + 6])).reshape(4, 3)
        found[label] = Axes("RCS"[kind], rows[3], rows[:3])
    return found


def _mode(kind: int, lines: list[bytes]) -> _Mode | None:
    """None for any other result."""
    if kind == 2414 and int(lines[2]) != 1:  # not at the nodes
        return None
    start = 5 if kind == 55 else 8
    _, analysis, _, quantity, form, count = map(int, lines[start].split())
    if analysis != 2 or quantity not in _DISPLACEMENTS or count not in (3, 6):
        return None
    words = numbers_in(b"\n".join(lines[start + 1 :]))
    if kind == 55:
        first = 2 + int(words[0])
        number, (hertz, mass), end = words[3], words[first : first + 2], first + int(words[1])
    else:
        first = len(b"\n".join(lines[9:11]).split())
        number, hertz, mass, end = words[5], words[first + 1], words[first + 3], first + 12
    paired = form in (5, 6)
    table = words[end:].reshape(-1, 1 + count * (1 + paired))
    values = table[:, 1:].astype(np.float32)
    values = values.view(np.complex64) if paired else values
    return _Mode(int(number), hertz, mass, table[:, 0].astype(np.int32), values, kind == 55)


def _add_modes(contents: Contents, modes: list[_Mode]) -> None:
    omitted = 0
    while modes:
        mode = modes.pop(0)
        contents.add_mode(mode.nodes, mode.values, mode.hertz, mode.modal_mass)
        if mode.omits_zeros:
            absent = ~np.isin(contents.numbers, mode.nodes)
            contents.modes[-1][absent], omitted = 0, max(omitted, absent.sum())
    if omitted:
        warn(
            f"Up to {omitted:,} of the {len(contents.numbers):,} nodes have no values in a mode. "
            "Dataset 55 means by this that they stand still. If they do not, write all the nodes."
        )


def _add_elements(contents: Contents, words: list[int], fields: int, for_beams: int) -> None:
    found, place = defaultdict(list), 0
    while place < len(words):
        number, descriptor, count = words[place], words[place + 1], words[place + fields - 1]
        place += fields + for_beams * (_FAMILIES.get(descriptor) is _LINES) + max(count, 0)
        found[descriptor, count].append(words[place - count : place])
        contents.last_element = max(contents.last_element, number)
    if place > len(words):
        raise ValueError("an element lacks some of its nodes")
    for (descriptor, count), rows in found.items():
        if count in _FAMILIES.get(descriptor, {}):
            kind, order = _FAMILIES[descriptor][count]
            contents.add_cells(kind, np.array(rows)[:, order])
        elif descriptor in _NO_SURFACE:
            contents.others.add("masses, springs or the like")
        else:
            unknown_elements(f"{len(rows):,} with the descriptor {descriptor}")


def _turn(contents: Contents, labels: list[int], systems: dict[int, Axes]) -> None:
    """Programs differ on whether results are in the nodes' own systems, and the file does not say.

    Modes that are read in the wrong ones stretch the elements far more.
    """
    if missing := set(labels) - {0, 1, *systems}:
        raise InputError(
            f"nodes move in the coordinate system {min(missing)}, which the file does not define",
            "Write the systems as dataset 2420, or everything in the global one",
        )
    basic = Axes()
    contents.set_frames([systems.get(label, basic) for label in labels])
    if contents.frames is None:
        return
    frames, corners = contents.frames.astype(np.float32), bounding_faces(contents.cells)[:, :4]
    sides = np.dstack([corners, np.roll(corners, 1, axis=1)]).reshape(-1, 2)
    a, b = np.vstack([sides, beams(contents.cells)]).T

    def turned(mode: Array) -> Array:
        return np.einsum("pxl,pl->px", frames, mode)

    def stretch(mode: Array) -> float:
        along = np.einsum("px,px->p", mode[a] - mode[b], contents.points[a] - contents.points[b])
        return float(np.nansum(np.abs(along) ** 2)) + 1e-100

    ratio = np.median([stretch(turned(mode)) / stretch(mode) for mode in contents.modes[:9]])
    if ratio > _DECISIVE:
        note("The modes fit the mesh in the global axes, so the nodes' own systems are not used.")
        return
    contents.modes = [turned(mode) for mode in contents.modes]
    if ratio > 1 / _DECISIVE:
        warn(
            "The modes are taken to be in the nodes' own coordinate systems, though they fit the "
            "mesh about as well in the global one. Check their shapes, or write the model without "
            "local systems."
        )
