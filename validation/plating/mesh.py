"""Meshing a ship: its plates, webs, frames, pillars, bulkheads, weights and house."""

import re
from collections.abc import Sequence

import numpy as np

from bemfem import Plate, Scantlings, Web
from bemfem.base.arrays import Array
from validation.plating.grid import DENSITY, Grid, Plating, centres, divided, ends, inside
from validation.plating.ships import Ship

_SIDES = {"up": (0, 1), "down": (0, -1), "inboard": (-1, 0), "outboard": (1, 0)}


def meshed(ship: Ship, size: float, across: int = 1, along: int = 1) -> Plating:
    """Elements of about `size` round the girth, each cut into `across`.

    Nodes lie only on web frames, since nothing else holds a membrane's normal. So to cut the
    elements `along` the ship, each frame is shared among that many thinner ones.
    """
    grid = Grid(*_grid_lines(ship, size, across), ship.lines)
    walls = {x: wall.thickness for wall in ship.bulkheads for x in wall.x}
    pieces = grid.pieces([p for section in ship.sections for p in section.plates if _slopes(p)])
    middles, stations = centres(pieces), []
    depth = max(max(p.z1, p.z2) for section in ship.sections for p in section.plates)
    webbed: dict[float, Array] = {}
    for section in ship.sections:
        assert section.start is not None and section.end is not None and section.web_spacing
        count = round((section.end - section.start) / section.web_spacing) * along
        xs = np.linspace(section.start, section.end, count + 1).round(5).tolist()
        stations += xs
        webs, flanges = _framing(section, middles, grid)
        for number, x in enumerate(xs):
            # An end keeps a whole web, of which the smeared length before it takes a part.
            share = 1 / along if 0 < number < count else (1 + 1 / along) / 2
            webbed[x] = webbed.get(x, 0) + share * webs
            for path, area in flanges:
                grid.bar(x, path, share * area)
        for plate in section.plates:
            if plate.thickness:
                grid.lengthwise(xs, plate, DENSITY)
                continue
            outer, wall = _sizes(plate.frame)
            apart = round((plate.frame_spacing or section.web_spacing) / section.web_spacing)
            area = np.pi * (outer - wall) * wall / (along if apart == 1 else 1)
            for x in xs if apart == 1 else xs[:: apart * along]:
                grid.bar(x, np.reshape(ends(plate), (2, 2)).tolist(), area)
    assert walls.keys() <= webbed.keys(), "each bulkhead must stand on a frame"
    cellular = np.any([_cells(section, middles) for section in ship.sections], axis=0)
    for x, webs in webbed.items():
        open_ = ~(cellular & (webs > 0)) & (middles[:, 1] < depth)
        grid.transverse(x, pieces, webs + walls.get(x, 0) * open_)
    for tier in ship.tiers:
        grid.house(np.unique(stations), tier)
    for item in ship.weights:
        grid.load(np.unique(stations), item)
    return grid.plating()


def _slopes(plate: Plate) -> bool:
    return plate.y1 != plate.y2 and plate.z1 != plate.z2


def _sizes(profile: str) -> list[float]:
    return [float(size) / 1e3 for size in re.findall(r"[\d.]+", profile)]


def _offset(plate: Plate) -> Array:
    """From a plate to the flange of its frames."""
    return np.array(_SIDES[plate.side or ""]) * _sizes(plate.frame)[0]


def _grid_lines(ship: Ship, size: float, across: int) -> list[Array]:
    """Through every corner. A sloping plate lies at 45°, and so runs from node to node."""
    plates = [plate for section in ship.sections for plate in section.plates]
    corners = [np.reshape(ends(plate), (2, 2)) for plate in plates]
    corners += [
        own + _offset(p) for p, own in zip(plates, corners, strict=True) if p.frame and p.thickness
    ]
    corners += [np.array([[(tier.breadth or 0) / 2, tier.top]]) for tier in ship.tiers]
    y, z = np.vstack(corners).T
    for plate in 2 * list(filter(_slopes, plates)):
        y1, z1, y2, z2 = ends(plate)
        shares = np.r_[(y - y1) / (y2 - y1), (z - z1) / (z2 - z1)].clip(0, 1)
        y, z = np.unique(np.r_[y, y1 + shares * (y2 - y1)]), np.r_[z, z1 + shares * (z2 - z1)]
    return [divided(cuts, size, across) for cuts in (y, z)]


def _cells(section: Scantlings, points: Array) -> Array:
    """The thickness of web at each point. Beside a sloping plate it is on the outboard side."""
    found = np.zeros(len(points))
    for web in section.webs:
        own = inside(web, points)
        for y1, z1, y2, z2 in map(ends, filter(_slopes, section.plates)):
            beside = inside(Web(y1, z1, y2, z2, web.thickness), points)
            own &= ~beside | (points[:, 0] > y1 + (points[:, 1] - z1) * (y2 - y1) / (z2 - z1))
        found[own] = web.thickness
    return found


def _framing(
    section: Scantlings, points: Array, grid: Grid
) -> tuple[Array, Sequence[tuple[list[list[float]], float]]]:
    """The thickness of web at each point, and the path and area of each frame's flange.

    A frame is a strip of web with a bar for its flange. It runs on into a sloping tank, where a
    bracket would.
    """
    webs, flanges = _cells(section, points), []
    knuckles = {end for p in filter(_slopes, section.plates) for end in (ends(p)[:2], ends(p)[2:])}
    for plate in section.plates:
        if plate.frame and plate.thickness:
            deep, thickness, breadth, flange = _sizes(plate.frame)
            start, end = np.reshape(ends(plate), (2, 2))
            step = deep * (end - start) / np.linalg.norm(end - start)
            start = start - step * (tuple(start) in knuckles)
            end = end + step * (tuple(end) in knuckles)
            strip = inside(Web(*start, *(end + _offset(plate)), thickness), points)
            webs = np.maximum(webs, thickness * strip)
            path = grid.along(*(start + _offset(plate)), *(end + _offset(plate)))
            flanges.append((path, breadth * flange))
    return webs, flanges
