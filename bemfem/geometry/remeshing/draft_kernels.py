"""The loops of a `Draft` that whole arrays do slowly.

A vertex is a row of its position, its sizes along the axes, and its bits of bounding planes.
"""

import math

from bemfem.base.arrays import Array
from bemfem.base.compiled import inline, kernel

LONG, SHORT, TINY = 1.4, 0.68, 0.25
ALIGNED = 0.85  # cosine of the angle by which a triangle may lean from the surface under it
_SIZES, _PLANES = 3, 6


@inline
def _length(vertices: Array, a: int, b: int) -> float:
    total = 0.0
    for x in range(3):
        size = vertices[a, _SIZES + x] + vertices[b, _SIZES + x]
        total += ((vertices[b, x] - vertices[a, x]) / size) ** 2
    return 2 * math.sqrt(total)


@inline
def _alignment(vertices: Array, p: int, q: int, r: int, facing: Array) -> float:
    """The cosine of a triangle's lean; −2 if flat in a bounding plane, or of no area."""
    a, b, c = vertices[p], vertices[q], vertices[r]
    ux, uy, uz = b[0] - a[0], b[1] - a[1], b[2] - a[2]
    vx, vy, vz = c[0] - a[0], c[1] - a[1], c[2] - a[2]
    x, y, z = uy * vz - uz * vy, uz * vx - ux * vz, ux * vy - uy * vx
    size = math.sqrt(x * x + y * y + z * z)
    in_plane = int(a[_PLANES]) & int(b[_PLANES]) & int(c[_PLANES])
    if in_plane or size <= 1e-6 * (ux * ux + uy * uy + uz * uz):
        return -2.0
    return (x * facing[0] + y * facing[1] + z * facing[2]) / size


@kernel
def measure(vertices: Array, triangles: Array, facing: Array, out: Array) -> None:
    """Each triangle's alignment, and its roundness: its area over the sum of the squares of its
    sides, measured against the local sizes."""
    for t in range(len(triangles)):
        p, q, r = triangles[t, 0], triangles[t, 1], triangles[t, 2]
        uu = uv = vv = 0.0
        for x in range(3):
            size = vertices[p, _SIZES + x] + vertices[q, _SIZES + x] + vertices[r, _SIZES + x]
            u = (vertices[q, x] - vertices[p, x]) / size
            v = (vertices[r, x] - vertices[p, x]) / size
            uu, uv, vv = uu + u * u, uv + u * v, vv + v * v
        out[0, t] = _alignment(vertices, p, q, r, facing[t])
        out[1, t] = math.sqrt(abs(uu * vv - uv * uv)) / (uu + vv - uv + 1e-300)


@kernel
def collapse(
    vertices: Array, corners: Array, facing: Array, pairs: Array, lists: Array, following: Array
) -> None:
    """Slide the first vertex of each pair on to the second, in turn, wherever that is sound.

    `corners` are the triangles' vertices in one row. They are renumbered, and a lost triangle's
    become −1. The rows of `lists` come filled with −1. They hold each vertex's first corner, from
    which `following` leads to its others; a mark; and the vertex that it has become, if any.
    """
    first, mark, target = lists[0], lists[1], lists[2]
    for corner in range(len(corners)):
        following[corner], first[corners[corner]] = first[corners[corner]], corner
    for n in range(len(pairs)):
        gone, kept = pairs[n, 0], pairs[n, 1]
        if target[gone] >= 0 or target[kept] >= 0:  # their lists are out of date
            continue
        neighbours = shared = uses = 0
        longest = stretched = 0.0
        lean = leaning = ALIGNED
        for moves in range(2):
            corner = first[gone if moves else kept]
            while corner >= 0:
                t = corner // 3
                q, r = corners[3 * t + (corner + 1) % 3], corners[3 * t + (corner + 2) % 3]
                corner = following[corner]
                if q < 0:
                    continue
                for other in (q, r):
                    if mark[other] != 2 * n + moves:
                        neighbours += 1
                        if moves:
                            shared += mark[other] == 2 * n
                            longest = max(longest, _length(vertices, gone, other))
                            stretched = max(stretched, _length(vertices, kept, other))
                        mark[other] = 2 * n + moves
                if moves:
                    lean = min(lean, _alignment(vertices, gone, q, r, facing[t]))
                    if q == kept or r == kept:
                        uses += 1
                    else:
                        leaning = min(leaning, _alignment(vertices, kept, q, r, facing[t]))
        # Detail far below the size of a panel may go, so long as nothing turns over.
        if _length(vertices, gone, kept) < TINY:
            lean = min(lean, 0.4)
        # The surface keeps its topology only if the two share no neighbours but the edge's own.
        if shared != uses or not uses or neighbours <= 6 or leaning < lean:
            continue
        if stretched >= (1.15 * longest if longest > LONG else 1.1 * LONG):
            continue
        target[gone] = target[kept] = kept
        corner = first[gone]
        while corner >= 0:
            start = corner - corner % 3
            if corners[start] == kept or corners[start + 1] == kept or corners[start + 2] == kept:
                corners[start] = corners[start + 1] = corners[start + 2] = -1
            elif corners[corner] >= 0:
                corners[corner] = kept
            corner = following[corner]
