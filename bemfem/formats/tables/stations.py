"""From the values of a table of offsets to points along each station."""

from collections.abc import Sequence

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.errors import InputError
from bemfem.formats.tables.source import TableFile


def section_points(
    x: Array, z: Array, breadths: Array, lines: Sequence[tuple[Array, Array]]
) -> Array:
    """Each station from its lowest half-breadth up. Blanks below and above it are off the hull.

    `lines` gives further (y, z) at each station, which take their place by height.
    """
    for name, positions in (("station at x", x), ("waterline at z", z)):
        values, counts = np.unique(positions, return_counts=True)
        if (counts > 1).any():
            raise InputError(f"The {name} = {values[counts.argmax()]:g} is given twice", "Keep one")
    z, breadths = np.sort(z), breadths[:, np.argsort(z)]
    points = []
    for index, (station, y) in enumerate(zip(x, breadths, strict=True)):
        given = np.flatnonzero(~np.isnan(y))
        if len(given) and len(given) <= np.ptp(given):
            gap = given[np.flatnonzero(np.diff(given) > 1)[0]] + 1
            raise InputError(
                f"The station at x = {station:g} has no half-breadth at z = {z[gap]:g}",
                "Fill it in, with 0 where the hull has no breadth, as above a bulb",
            )
        more = [(heights[index], widths[index]) for widths, heights in lines]
        section = [(z[n], y[n]) for n in given] + [p for p in more if not np.isnan(p).any()]
        section.sort(key=lambda point: (point[0], abs(point[1])))
        points += [(station, width, height) for height, width in section]
    return np.reshape(points, (-1, 3))


def require_proportions(points: Array, source: TableFile) -> None:
    """Catch half-breadths or heights in millimetres beside stations in metres."""
    length, *others = np.ptp(points, axis=0) if len(points) else np.zeros(3)
    for axis, size in zip("yz", others, strict=True):
        if size > 400 and size > 5 * length > 0:
            advice = source.advice(f'units = {{ {axis} = "mm" }}')
            raise InputError(
                f"The offsets span {length:.6g} m in x, but {size:.6g} m in {axis}",
                f"If {axis} is in millimetres, say so in a head or title, or {advice}",
            )
