"""CalculiX results (.frd), as text or binary."""

import re
from collections import defaultdict
from pathlib import Path
from typing import BinaryIO

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.errors import InputError
from bemfem.formats.models.contents import Contents, require_one_set
from bemfem.formats.models.expanded import collapsed
from bemfem.structure.imported.cells import node_count
from bemfem.structure.imported.nodal import complex_modes

_KINDS = (
    "hexahedron wedge tetra hexahedron20 wedge15 tetra10 triangle triangle6 quad quad8 line line3"
)
_KIND_OF = dict(enumerate(_KINDS.split(), start=1))
_NUMBER = re.compile(rb"[-+]?\d\.\d+E[-+]\d{2,3}(?![\d.])|[-+]?\d\.\d+E[-+]\d\d|NAN|-?INF")
_DIGITS = [1, 3, 4, 5, 6, 7, 10, 11]  # of a number such as -1.23456E+07


def read_frd(path: Path) -> Contents:
    contents: Contents | None = None
    numbers, number, modal_mass, header = list[int](), 0, 0.0, b""
    with path.open("rb") as file:
        while line := file.readline():
            key = line[:24].split()[:1]
            if key == [b"2C"]:
                contents = Contents(*_rows(file, line, 3))
            elif key == [b"3C"] and contents:
                _add_elements(contents, file, line)
            elif key == [b"1PGM"]:
                modal_mass = float(line.split()[1])
            elif key == [b"1PMODE"]:
                number = int(line.split()[1])
            elif line.startswith(b"  100C"):
                header = line
            elif key == [b"-4"] and contents:
                name, count = line.split()[1], int(line.split()[2])
                given = sum(not file.readline().rstrip().endswith(b"1ALL") for _ in range(count))
                if name in (b"DISPI", b"PDISP") and b"MODAL" in header:
                    raise complex_modes("the modes are complex, as of cyclic symmetry or rotation")
                nodes, values = _rows(file, header, given)
                if name == b"DISP" and b"MODAL" in header:
                    contents.add_mode(nodes, values[:, :3], float(header[12:24]), modal_mass)
                    numbers.append(number or len(numbers))
            elif key == [b"9999"]:
                break
        else:
            raise InputError("the file is cut short", "Let CalculiX finish, or copy the file again")
    if contents is None:
        raise InputError("the file has no nodes", "Ask for *NODE FILE with U in a *FREQUENCY step")
    require_one_set(numbers)
    return collapsed(contents)


def _rows(file: BinaryIO, header: bytes, columns: int) -> tuple[Array, Array]:
    """A block's node numbers and values. Its header ends in 0 or 1 for text, 2 or 3 if binary."""
    count, form = int(header[24:36]), int(header.split()[-1])
    if form >= 2:
        kind = np.dtype([("node", "<i4"), ("values", "<f4" if form == 2 else "<f8", (columns,))])
        table = np.frombuffer(file.read(count * kind.itemsize), kind, count)
        return table["node"].astype(np.int64), table["values"].astype(float)
    if columns != 3:  # never displacements, so only passed over
        while (line := file.readline()) and not line.startswith(b" -3"):
            pass
        return np.empty(0, np.int64), np.empty((0, columns))
    start, end = file.tell(), 13 if form else 8
    width = len(file.readline())
    file.seek(start)
    if end + 36 < width <= end + 38:
        block = np.frombuffer(file.read(count * width), np.uint8)
        if block.size == count * width and file.readline().startswith(b" -3"):
            block = block.reshape(count, width)
            if (values := _regular(block[:, end : end + 36].reshape(-1, 12))) is not None:
                return (block[:, 3:end] & 15) @ 10 ** np.arange(end - 4, -1, -1), values.reshape(
                    -1, 3
                )
        file.seek(start)
    nodes, rows = [], []
    while (line := file.readline()).startswith(b" -1"):
        nodes.append(int(line[3:end]))
        rows.append([float(word) for word in _NUMBER.findall(line[end:].upper())])
    return np.array(nodes, np.int64), np.array(rows).reshape(len(nodes), 3)


def _regular(fields: Array) -> Array | None:
    """Numbers from rows of twelve characters, by arithmetic, which is many times quicker."""
    digits = fields[:, _DIGITS] - np.uint8(ord("0"))
    if (digits > 9).any() or (fields[:, 2] != ord(".")).any() or (fields[:, 8] != ord("E")).any():
        return None
    power = (10 * digits[:, 6] + digits[:, 7]).astype(int) * np.where(
        fields[:, 9] == ord("-"), -1, 1
    )
    size = digits[:, :6] @ 10.0 ** np.arange(5, -1, -1) * (10.0 ** np.arange(-104, 95))[power + 99]
    return np.where(fields[:, 0] == ord("-"), -size, size)


def _add_elements(contents: Contents, file: BinaryIO, header: bytes) -> None:
    count, form = int(header[24:36]), int(header.split()[-1])
    found = defaultdict(list)
    for _ in range(count):
        if form >= 2:
            number, code, _, _ = np.frombuffer(file.read(16), "<i4").tolist()
            kind = _KIND_OF[code]
            nodes = np.frombuffer(file.read(4 * node_count(kind)), "<i4").tolist()
        else:
            width, nodes, line = 10 if form else 5, [], file.readline()
            number, kind = int(line[3 : 3 + width]), _KIND_OF[int(line[3 + width : 8 + width])]
            while len(nodes) < node_count(kind) and (line := file.readline().rstrip()):
                nodes += [int(line[n : n + width]) for n in range(3, len(line), width)]
        found[kind].append(nodes)
        contents.last_element = max(contents.last_element, number)
    for kind, rows in found.items():
        contents.add_cells(kind, rows, uprights_first=True)
