"""Writers of the test barge in other programs' formats, with its nodes in local systems."""

import struct

import numpy as np

from tests.imported.models import barge, barge_plates

KEYS = barge(barge_plates(rows=12))
NUMBERS = 7 + 3 * np.arange(len(KEYS["points"]))[::-1]
QUADS = NUMBERS[KEYS["cells"]["quad"]]
SQUARES = (2 * np.pi * KEYS["frequency_hz"]) ** 2

# Systems 1, 2 and 3 are rectangular, cylindrical and spherical. They share their origin and axes.
ORIGIN = np.array([3.0, -20.0, 1.0])
AXES = np.array([[2, 2, -1], [-1, 2, 2], [2, -1, 2]]) / 3
DEFINING = np.r_[ORIGIN, ORIGIN + AXES[2], ORIGIN + AXES[0]]
INPUT, OUTPUT = NUMBERS // 4 % 4, NUMBERS % 4


def coordinates(points, systems):
    x, y, z = AXES @ (points - ORIGIN).T
    across, azimuth = np.hypot(x, y), np.degrees(np.arctan2(y, x))
    spherical = np.c_[np.hypot(across, z), np.degrees(np.arctan2(across, z)), azimuth]
    return np.choose(
        systems[:, None], [points, np.c_[x, y, z], np.c_[across, azimuth, z], spherical]
    )


def local_modes():
    """Along the gradients of the coordinates, which are found by differences."""
    points = KEYS["points"]
    steps = [
        coordinates(points + 1e-6 * e, OUTPUT) - coordinates(points, OUTPUT) for e in np.eye(3)
    ]
    gradients = np.dstack(steps) / np.linalg.norm(steps, axis=0)[..., None]
    return np.einsum("plx,kpx->kpl", gradients, KEYS["modes"])


def deck(more=""):
    lines = ["SOL 103", "CEND", "BEGIN BULK", "EIGRL,1,,,12", more]
    for number, kind in enumerate("RCS", 1):
        a, b = (",".join(f"{v:.7f}" for v in part) for part in np.split(DEFINING, [6]))
        lines += [f"CORD2{kind},{number},0,{a}", f",{b}"]
    places = coordinates(KEYS["points"], INPUT)
    for number, given, (a, b, c), moved in zip(NUMBERS, INPUT, places, OUTPUT, strict=True):
        lines.append(f"GRID,{number},{given},{a:.7f},{b:.7f},{c:.7f},{moved}")
    lines += [f"CQUAD4,{n},1,{a},{b},{c},{d}" for n, (a, b, c, d) in enumerate(QUADS, 1)]
    return "\n".join([*lines, "ENDDATA\n"])


def punch(modes=None):
    lines = []
    for index, mode in enumerate(local_modes() if modes is None else modes):
        for title, values in (("$EIGENVECTOR", mode), ("$SPCF", 0 * mode[:2] + 5)):
            lines += ["$TITLE   = BARGE", title, "$REAL OUTPUT", "$SUBCASE ID =           1"]
            lines.append(f"$EIGENVALUE ={SQUARES[index]:15.7E}  MODE ={index + 1:6d}")
            for number, row in zip(NUMBERS, values, strict=False):
                lines.append(f"{number:10d}       G" + "".join(f"{v:18.6E}" for v in row))
                lines.append(f"{'-CONT-':18}" + 3 * f"{0:18.6E}")
            lines += [f"{9999:10d}       S{2:18.6E}", f"{'-CONT-':18}{3:18.6E}"]
    return "".join(f"{line:72}{n:8d}\n" for n, line in enumerate(lines, 1))


def op2(order="<", size=4, vectors="OUGV1", mesh=True, scale=1.0, analysis=2, double=False):
    whole, real = {4: "if", 8: "qd"}[size]

    def words(*values, real=real):
        return b"".join(
            struct.pack(order + (real if isinstance(v, float) else whole), v) for v in values
        )

    def blocks(*contents):
        return b"".join((mark := struct.pack(order + "i", len(c))) + c + mark for c in contents)

    def keys(*values):
        return blocks(*map(words, values))

    def table(name, *records):
        name = name.ljust(2 * size).encode()
        found = keys(2) + blocks(name) + keys(-1)
        for index, record in enumerate([words(*range(7)), name, *records], 2):
            for start in range(0, len(record), 800):  # long records come in pieces
                found += keys(len(piece := record[start : start + 800]) // size) + blocks(piece)
            found += keys(-index, 1, 0)
        return found + keys(0)

    content, precise = b"", "d" if double else real
    if mesh:
        places = coordinates(KEYS["points"], INPUT)
        grids = [
            words(n, given, *place, moved, 0, 0, real=precise)
            for n, given, place, moved in zip(NUMBERS, INPUT, places, OUTPUT, strict=True)
        ]
        systems = [
            words(key, 0, 0, n, n, 2, 0, *DEFINING, real=precise)
            for n, key in enumerate((2101, 2001, 2201), 1)
        ]
        quads = [
            words(n, 1, *q, 0, 0, 0, 0, *[-1.0] * (4 + double)) for n, q in enumerate(QUADS, 1)
        ]
        content += table("GEOM1", *systems, words(4501, 45, 1) + b"".join(grids))
        content += table("GEOM2", words(2958, 51, 177) + b"".join(quads))
    masses = [words(n, n, 0.0, 0.0, 0.0, scale**2, 0.0) for n in range(1, 13)]
    content += table("LAMA", words(*[0] * 146), b"".join(masses))
    records = []
    for index, mode in enumerate(KEYS["modes"] if vectors[0] == "B" else local_modes()):
        records.append(words(10 * analysis + 1, 7, 0, 1, index + 1, SQUARES[index], 0, 0, 1, 8))
        rows = [
            words(10 * n + 1, 1, *u, 0, 0, 0) for n, u in zip(NUMBERS, scale * mode, strict=True)
        ]
        records.append(b"".join(rows) + words(99991, 2, 2.0, 0, 0, 0, 0, 0))
    return content + table(vectors, *records) + keys(0)


def universal(results=2414, local=True, analysis=2):
    """In millimetres and tonnes."""

    def dataset(number, *rows):
        lines = [
            row
            if isinstance(row, str)
            else "".join(f"{v:13.5E}" if isinstance(v, float) else f"{v:10d}" for v in row)
            for row in rows
        ]
        return "\n".join(["    -1", f"{number:6d}", *lines, "    -1\n"])

    text = dataset(164, "        10mm (newton)", "  1.0D+03  1.0D+00  1.0D+00", "  2.7315D+02")
    systems = [r for n in (1, 2, 3) for r in ((n, n - 1, 2), "CS", *AXES, 1e3 * ORIGIN)]
    text += dataset(2420, [1], "Part", *systems)
    nodes = zip(NUMBERS, OUTPUT, 1e3 * KEYS["points"], strict=True)
    text += dataset(2411, *(r for n, moved, point in nodes for r in ((n, 0, moved, 11), point)))
    beam = (999, 21, 1, 1, 7, 2), (0, 1, 1), QUADS[0, :2]
    quads = [r for n, quad in enumerate(QUADS, 1) for r in ((n, 94, 1, 1, 7, 4), quad)]
    text += dataset(2412, *beam, *quads)
    modes = np.sqrt(1e3) * (local_modes() if local else KEYS["modes"])
    for n, (mode, hertz) in enumerate(zip(modes, KEYS["frequency_hz"], strict=True), 1):
        head = [*["NONE"] * 5, (1, analysis, 2, 8, 2, 3)]
        if results == 55:
            head += [(2, 4, 1, n), (hertz, 1.0, 0.0, 0.0)]
        else:
            head = [[n], "Mode", [1], *head, (0, 0, 1, 0, 0, n, 0, 0), (0, 0)]
            head += [(0.0, hertz, 0.0, 1.0, 0.0, 0.0), [0.0] * 6]
        values = [r for node, u in zip(NUMBERS, mode, strict=True) for r in ([node], u)]
        text += dataset(results, *head, *values)
    return text
