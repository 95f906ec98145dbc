"""Write the hull files of this folder: python meshes/generate.py."""

from pathlib import Path

import numpy as np

from bemfem.formats.exports.meshes import write_mesh
from bemfem.geometry.forms import shapes
from bemfem.geometry.hull import Hull
from bemfem.geometry.panels.mesh import Mesh


def cargo_ship(path: Path) -> None:
    hull = shapes.ship(120, 18, 7, block_coefficient=0.70, transom=0.35, depth=10)
    _offsets(path, hull, [0, 1.5, 3, 6, 9, *range(12, 109, 6), 111, 114, 117, 118.5, 120])


def tanker(path: Path) -> None:
    hull = shapes.ship(176, 32, 11, block_coefficient=0.80, transom=0.45, depth=18)
    _offsets(path, hull, [0, 2, 4, *range(8, 169, 8), 172, 174, 176])


def container_ship(path: Path) -> None:
    """The sides open out above the water to a deck that is full aft, and rounded at the bow."""
    hull = shapes.ship(300, 42, 13, block_coefficient=0.64, transom=0.55, depth=13)
    rows, rise = [], np.linspace(0, 1, 7)[1:]
    for x in [0, 4, 8, *range(15, 286, 15), 292, 297, 300]:
        (outline,) = hull.form.half_sections(np.array([x], float))
        deck = 21 * np.sqrt(1 - max((x - 210) / 90, 0) ** 5)
        flare = outline[-1, 0] + (deck - outline[-1, 0]) * rise ** (1.1 if x > 150 else 0.7)
        points = np.vstack([_thinned(outline, 0.02), np.c_[flare, 13 + 14 * rise]])
        rows += [(x, y, z) for y, z in points]
    np.savetxt(path, np.round(rows, 3) + 0.0, "%g", ",", header="x,y,z", comments="")


def _offsets(path: Path, hull: Hull, stations: list[float]) -> None:
    """Points of half sections, with the stations closer together at the ends."""
    rows = []
    for x in stations:
        (outline,) = hull.form.half_sections(np.array([x], float))
        rows += [(x, y, z) for y, z in _thinned(outline, 0.008)]
    np.savetxt(path, np.round(rows, 3) + 0.0, "%g", ",", header="x,y,z", comments="")


def _thinned(points: np.ndarray, tolerance: float) -> np.ndarray:
    """The ends of a curve, and enough points between to keep the chords within `tolerance`."""
    offsets = (points - points[0]) @ [1, 1j]
    distances = np.abs((offsets * np.exp(-1j * np.angle(offsets[-1]))).imag)
    worst = distances.argmax()
    if distances[worst] <= tolerance:
        return points[[0, -1]]
    halves = _thinned(points[: worst + 1], tolerance), _thinned(points[worst:], tolerance)
    return np.vstack([halves[0][:-1], halves[1]])


def wigley_grid(path: Path) -> None:
    """Half-breadths y = (B/2)(1 − ξ²)(1 − ζ²) at stations and waterlines."""
    x, z = np.linspace(0, 100, 21), np.r_[np.linspace(0, 6.25, 11), 10]
    y = 5 * np.outer(1 - (x / 50 - 1) ** 2, 1 - np.minimum(z / 6.25 - 1, 0) ** 2)
    header = "x [m]," + ",".join(f"{height:g}" for height in z)
    np.savetxt(path, np.column_stack([x, y]).round(4), "%g", ",", header=header, comments="")


def catamaran(path: Path) -> None:
    """The port hull, from its inner deck edge round its keel to its outer one."""
    turn, rows = np.linspace(0, np.pi, 17), []
    for x in [0, 4, 8, 12, 16, 20, 24, 28, 32, 35, 38, 40]:
        half_breadth = 1.6 * (1 - (max(x - 16, 0) / 24) ** 2)
        y = 5 - half_breadth * np.r_[1, np.cos(turn), -1]
        rows += [
            (x, *point) for point in zip(y, np.r_[4, 1.6 - 1.6 * np.sin(turn), 4], strict=True)
        ]
    np.savetxt(path, np.round(rows, 3) + 0.0, "%g", ",", header="x,y,z", comments="")


def barge(path: Path) -> None:
    """A quarter of a box, centred on the origin."""
    mesh = shapes.box(60, 12, 3, panels=1000).mesh()
    centred = Mesh(mesh.vertices - [30, 0, 0], mesh.faces, mirror_x=0.0, mirror_y=0.0)
    write_mesh(centred, path, title="Barge 60 x 12 x 3 m")


RECIPES = {
    "tanker_offsets.csv": tanker,
    "cargo_ship_offsets.csv": cargo_ship,
    "container_ship_offsets.csv": container_ship,
    "wigley_grid.csv": wigley_grid,
    "catamaran_offsets.csv": catamaran,
    "barge.gdf": barge,
}

if __name__ == "__main__":
    for name, recipe in RECIPES.items():
        recipe(Path(__file__).parent / name)
