"""A cargo ship with fine ends and a counter stern: a single skin on frames, beams and pillars.

Its girder is given only the midship section and the offsets. Its plates follow the lines as a yard
might lay them, which is not as the girder assumes: the decks stay level, the frames keep their
depth, and girders and pillars keep their share of the breadth.
"""

import numpy as np

from bemfem import Bulkhead, Hull, Plate, Scantlings, Web, Weight
from bemfem.base.arrays import Array
from validation.plating.grid import Point
from validation.plating.ships import PANELS, Ship

LENGTH, HALF, DRAUGHT, DEPTH = 120.0, 10.0, 7.0, 12.0
TANK, TWEEN, FRAME, SPACING = 1.5, 8.5, 0.6, 2.0  # the bilge's radius is the tank's height
_CORNER = 1 - 0.5**0.5  # the height of the middle of the bilge, over its radius


def outline(x: float) -> tuple[Array, Array]:
    """y and z up a half section: a flat, a quarter of an ellipse, and a side that flares."""
    run, entrance = max(1 - x / 42, 0), max(1 - (LENGTH - x) / 45, 0)
    fine, keel = max(run, entrance), 4.5 * max(1 - x / 14, 0) ** 1.5
    breadth = HALF * (1 - 0.6 * run**2 - 0.98 * entrance**2)
    flat = (HALF - TANK) / HALF * breadth * (1 - fine**1.5) ** 2
    rise = TANK + (DRAUGHT - keel - TANK) * fine
    flare = 2.0 * run**2 + 4.0 * entrance**2 * (1.2 - entrance)
    angle = np.linspace(0, np.pi / 2, 25)
    y = np.r_[0, flat + (breadth - flat) * np.sin(angle), breadth + flare]
    return y, np.r_[keel, keel + rise * (1 - np.cos(angle)), DEPTH]


def _placed(x: float, y: float, z: float) -> Point:
    """Above the tank top by breadths at each height; below it, by blending the tank's edges."""
    shell_y, shell_z = outline(x)
    keel, under = shell_z[0], TWEEN - FRAME

    def breadth(height: float) -> float:
        return float(np.interp(height, shell_z[1:], shell_y[1:]))

    def level(height: float) -> float:
        side = breadth(height)
        return float(np.interp(y, [0, HALF - FRAME, HALF], [0, max(side - FRAME, side / 2), side]))

    if z >= TANK:
        height = float(np.interp(z, [TANK, under, DEPTH], [keel + TANK, under, DEPTH]))
        return x, level(height), height
    heights = keel + TANK * np.interp([0, z / TANK, 1], [0, 1], [_CORNER, 1])
    low, side, high = (np.array([breadth(height), height]) for height in heights)
    out = np.interp(y, [0, HALF - TANK, HALF], [0, (HALF - TANK) / (HALF - _CORNER * TANK), 1])
    bottom = np.array([out * low[0], np.interp(out * low[0], shell_y, shell_z)])
    up, near = z / TANK, max(y - HALF + TANK, 0) / TANK
    point = (1 - up) * (bottom - near * low) + up * ([level(high[1]), high[1]] - near * high)
    return x, *(point + near * side)


def tapered(pillars: float = SPACING) -> Ship:
    """With `pillars` so far apart."""
    frame, beam = "T 600x11+200x18", "T 600x10+200x16"
    inner = [
        Plate(0, TANK, HALF, TANK, 0.012),
        *(Plate(y, 0, y, TANK, 0.012) for y in (0, 4)),
        Plate(HALF, TANK, HALF, DEPTH, 0.013, frame=frame, side="inboard"),
        Plate(0, TWEEN, HALF, TWEEN, 0.008, frame=beam, side="down"),
        Plate(0, DEPTH, HALF, DEPTH, 0.013, frame=beam, side="down"),
    ]
    for floor, deck in ((TANK, TWEEN), (TWEEN, DEPTH)):  # a girder under each deck, on pillars
        under = deck - FRAME
        inner += [Plate(4, under, 4, deck, 0.014), Plate(3.75, under, 4.25, under, 0.03)]
        inner.append(Plate(4, floor, 4, under, 0, frame="O 200x32", frame_spacing=pillars))
    square = [Plate(0, 0, HALF, 0, 0.015), Plate(HALF, 0, HALF, TANK, 0.015)]
    round_ = [
        Plate(0, 0, HALF - TANK, 0, 0.015),
        Plate(HALF - TANK, 0, HALF, TANK, 0.015, radius=TANK),
    ]
    boxed, drawn = (
        Scantlings(
            plates=shell + inner,
            webs=[Web(0, 0, HALF, TANK, 0.011)],
            web_spacing=SPACING,
            start=0.0,
            end=LENGTH,
        )
        for shell in (square, round_)
    )
    stations = np.linspace(0, LENGTH, 61)
    y, z = np.hstack([outline(x) for x in stations])
    hull = Hull.from_offsets(np.repeat(stations, len(y) // 61), y, z, DRAUGHT, panels=PANELS)
    weights = [
        Weight(name, mass, start, end, base=base, across=(0, outer))
        for name, mass, start, end, base, outer in (
            ("stern", 4.0, 0, 14, DEPTH, 5.0),
            ("machinery", 10.0, 14, 30, TANK, 3.0),
            ("holds", 53.0, 30, 90, TANK, 7.5),
            ("fore hold", 8.0, 90, 108, TANK, 2.0),
            ("'tween deck", 23.0, 20, 100, TWEEN, 7.0),
            ("bow", 2.0, 100, 116, DEPTH, 2.0),
        )
    ]
    walls = [Bulkhead([0, 10, 30, 50, 70, 90, 110, 120], 0.009)]
    name = "tapered ship" + f", pillars {pillars:g} m apart" * (pillars > SPACING)
    return Ship(name, hull, [boxed], walls, weights, lines=_placed, drawn=[drawn]).laden()
