"""Compiled loops that read the wave Green function's table and fill matrices from it."""

import math
from typing import NamedTuple

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.compiled import inline, kernel

TERMS = 6  # of a quintic
WAVE_BEYOND = 2.0  # the kR from which Y₀ is kept apart; an edge of the cells of both tables
BESSEL_CELLS = 8  # a unit of kR
BESSEL_END = 256  # the kR at which Hankel's expansion takes over
TILE = 64


class Table(NamedTuple):
    """See `green`."""

    wavenumber: float
    scales: tuple[float, float, float]  # the inverse widths of the first cells in R, s and d
    by_sum: Array
    by_difference: Array  # has no cells in deep water
    bessel: Array


@inline
def _cell(length: float, scale: float) -> tuple[int, float, float]:
    """The cell of a length, the position in it from 0 to 1, and the inverse of its width.

    With four cells an octave, the exponent and first two bits of a float number the cell, and
    the other bits are the position.
    """
    x = length * scale
    if x < 1:
        return 0, x, scale
    bits = np.float64(x).view(np.int64)
    per_width = scale * np.int64((2048 - (bits >> 52)) << 52).view(np.float64)
    return int(bits >> 50) - 4 * 1023 + 1, (bits & (2**50 - 1)) * 2.0**-50, per_width


@inline
def _quintic(powers: Array, at: np.uint64, u: float) -> tuple[float, float]:
    """A polynomial and its derivative, by Horner's rule."""
    value, slope = powers[at], 0.0
    for n in range(1, TERMS):
        slope = slope * u + value if n > 1 else value
        value = value * u + powers[at + np.uint64(n)]
    return value, slope


@kernel
def _add_cells(
    cells: Array, scales: tuple[float, float], pairs: Array, row: int, out: Array, count: int
) -> None:
    """Add a function of R and of pairs[row] to `out`, whose last four rows serve as scratch."""
    powers, across = cells.reshape(-1), cells.shape[1]
    for p in range(count):  # apart from the next loop, so that it vectorises
        i, out[4, p], out[5, p] = _cell(pairs[0, p], scales[0])
        j, out[6, p], out[1 + row, p] = _cell(pairs[row, p], scales[1])
        out[7, p] = np.int32((i * across + j) * TERMS**2)
    for p in range(count):
        at, u, v = np.uint64(np.int64(out[7, p])), out[4, p], out[6, p]
        value, by_v = _quintic(powers, at, v)
        by_u = 0.0
        for m in range(1, TERMS):
            term, slope = _quintic(powers, at + np.uint64(m * TERMS), v)
            by_u = by_u * u + value if m > 1 else value
            value, by_v = value * u + term, by_v * u + slope
        out[0, p] += value
        out[1, p] += by_u * out[5, p]
        out[1 + row, p] *= by_v


@kernel
def look_up(table: Table, pairs: Array, out: Array, count: int) -> None:
    """Read the table at the first `count` columns of `pairs`, whose rows are R, s and d.

    The rows of `out` are A + B; its derivatives in R, s and d; the real and imaginary parts of
    i J₀ − Y₀; and those of its derivative in R.
    """
    k, scales, by_sum, by_difference, bessel = table
    for row in range(4):
        for p in range(count):
            out[row, p] = 0.0
    for row in range(1, 3 if by_difference.size else 2):
        cells = by_sum if row == 1 else by_difference
        _add_cells(cells, (scales[0], scales[row]), pairs, row, out, count)
    for p in range(count):
        x = k * pairs[0, p]
        if x < BESSEL_END:
            cell = int(x * BESSEL_CELLS)
            for part in range(2):
                at = np.uint64((2 * cell + part) * TERMS)
                value, slope = _quintic(bessel, at, x * BESSEL_CELLS - cell)
                out[4 + part, p], out[6 + part, p] = value, k * BESSEL_CELLS * slope
        else:  # modulus and phase, good to 1/x³
            size = math.sqrt(2 / (np.pi * x)) * (1 - 1 / (16 * x * x))
            phase, rate = x + np.pi / 4 - 1 / (8 * x), 1 + 1 / (8 * x * x)
            real, imaginary = size * math.cos(phase), size * math.sin(phase)
            out[4, p], out[6, p] = real, k * (-rate * imaginary - real / (2 * x))
            out[5, p], out[7, p] = imaginary, k * (rate * real - imaginary / (2 * x))


@inline
def _influences(
    table: Table,
    rows: Array,
    count: int,
    panel: Array,
    pairs: Array,
    parts: Array,
    out: Array,
) -> None:
    """Between one panel and the `count` in `rows`, as real and imaginary rows of `out`: the wave
    part, and its normal derivative times the area at that panel, and the same at the others."""
    x, y, z, nx, ny, nz = panel[0], panel[1], panel[2], panel[3], panel[4], panel[5]
    profile, slope = panel[6], panel[7]
    for p in range(count):
        pairs[0, p] = math.sqrt((x - rows[0, p]) ** 2 + (y - rows[1, p]) ** 2)
        pairs[1, p] = -(z + rows[2, p])
        pairs[2, p] = abs(z - rows[2, p])
    look_up(table, pairs, parts, count)
    if z == 0:  # a point of the lid is given no real effect on itself
        for p in range(count):
            if pairs[0, p] == 0 and pairs[1, p] == 0:
                parts[0, p] = parts[1, p] = parts[2, p] = parts[3, p] = 0.0
    for p in range(count):
        dx, dy, per_r = x - rows[0, p], y - rows[1, p], 1 / (pairs[0, p] + 1e-100)
        pairs[0, p] = (dx * nx + dy * ny) * per_r
        pairs[1, p] = -(dx * rows[3, p] + dy * rows[4, p]) * per_r
    for p in range(count):
        by_d = parts[3, p] if z > rows[2, p] else -parts[3, p]
        pairs[2, p] = pairs[0, p] * parts[1, p] + nz * (by_d - parts[2, p])
        parts[1, p] = pairs[1, p] * parts[1, p] - rows[5, p] * (by_d + parts[2, p])
    for part in range(2):
        local = 1.0 - part
        for p in range(count):
            wave, wave_r = parts[4 + part, p], parts[6 + part, p] * profile * rows[6, p]
            out[part, p] = local * parts[0, p] + wave * profile * rows[6, p]
            out[2 + part, p] = (
                local * pairs[2, p] + pairs[0, p] * wave_r + nz * slope * rows[6, p] * wave
            )
            out[4 + part, p] = (
                local * parts[1, p]
                + pairs[1, p] * wave_r
                + rows[5, p] * rows[7, p] * profile * wave
            )


@kernel
def fill(
    table: Table,
    panels: Array,
    signs: Array,
    flux: Array,
    groups: Array,
    wanted: Array,
    starts: Array,
    matrices: Array,
    potentials: Array,
) -> None:
    """Take the wave dipoles from `matrices`, and add the sources' `potentials`.

    G is symmetric, so each pair is evaluated once: a call fills the tiles on and below the
    diagonal in the columns that begin at `starts`, and their transposes.

    panels (copies, n, 8): centre, normal times area, depth profile and its slope
    signs (classes, copies); flux (classes, fields, n); matrices (classes, n, n)
    groups (n), rising; wanted (copies, groups, groups), symmetric: the pairs that count
    potentials (classes, fields, 2, n): real and imaginary parts
    """
    copies, n = panels.shape[:2]
    rows, pairs, parts = np.zeros((8, TILE)), np.zeros((3, TILE)), np.zeros((8, TILE))
    each, total = np.zeros((copies, 6, TILE)), np.zeros((6, TILE))
    counted = np.zeros((copies, TILE))
    transposed = np.zeros((copies, TILE, 2, TILE), np.float32)
    for start in starts:
        count = min(TILE, n - start)
        for p in range(count):
            for item in range(8):
                rows[item, p] = panels[0, start + p, item]
        for first in range(start, n, TILE):
            width = min(TILE, n - first)
            needed = 0.0
            for copy in range(copies):
                for one in range(groups[first], groups[first + width - 1] + 1):
                    for other in range(groups[start], groups[start + count - 1] + 1):
                        needed += wanted[copy, one, other]
            if not needed:
                continue
            for q in range(width):
                j = first + q
                for copy in range(copies):
                    needed = 0.0
                    for p in range(count):
                        counted[copy, p] = wanted[copy, groups[j], groups[start + p]]
                        needed += counted[copy, p]
                    if needed:
                        _influences(table, rows, count, panels[copy, j], pairs, parts, each[copy])
                for c in range(copies):
                    for item in range(6):
                        for p in range(TILE):
                            total[item, p] = counted[0, p] * each[0, item, p]
                    for copy in range(1, copies):
                        sign = signs[c, copy]
                        for item in range(6):
                            for p in range(TILE):
                                total[item, p] += sign * counted[copy, p] * each[copy, item, p]
                    line = matrices[c, j, start:]
                    for p in range(count):
                        line[p] -= complex(total[4, p], total[5, p])
                    for p in range(TILE):
                        transposed[c, q, 0, p], transposed[c, q, 1, p] = total[2, p], total[3, p]
                    for field in range(flux.shape[1]):
                        theirs = flux[c, field, start:]
                        own = flux[c, field, j] if first > start else 0.0
                        for part in range(2):
                            at_rows, here = potentials[c, field, part, start:], 0.0
                            for p in range(count):
                                here += total[part, p] * theirs[p]
                                at_rows[p] += total[part, p] * own
                            potentials[c, field, part, j] += here
            for c in range(copies if first > start else 0):
                for p in range(count):
                    line = matrices[c, start + p, first:]
                    for q in range(width):
                        line[q] -= complex(transposed[c, q, 0, p], transposed[c, q, 1, p])


@kernel
def add_block(
    table: Table, points: Array, panels: Array, signs: Array, layer: int, out: Array
) -> None:
    """Add the wave part (layer 0), or its dipoles (layer 1), to `out` (classes, panels, points).

    `points` is (n, 8). The other arguments are as for `fill`.
    """
    rows, pairs, parts = np.zeros((8, TILE)), np.zeros((3, TILE)), np.zeros((8, TILE))
    each = np.zeros((6, TILE))
    for start in range(0, len(points), TILE):
        count = min(TILE, len(points) - start)
        for p in range(count):
            for item in range(8):
                rows[item, p] = points[start + p, item]
        for j in range(panels.shape[1]):
            for copy in range(len(panels)):
                _influences(table, rows, count, panels[copy, j], pairs, parts, each)
                real, imaginary = each[2 * layer], each[2 * layer + 1]
                for c in range(len(signs)):
                    line, sign = out[c, j, start:], signs[c, copy]
                    for p in range(count):
                        line[p] += complex(sign * real[p], sign * imaginary[p])
