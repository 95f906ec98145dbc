"""A finite-element model of 200,000 nodes and 100 modes, as a whole process from file to report.

    python -m validation.benchmarks.model [--quick] [--keep FOLDER]

The target on two cores is a minute and 4 GB. The ship has a double bottom, a deck, two lengthwise
bulkheads and 37 across. Its modes are made up: waves along the hull in four shapes of the section,
orthonormal in its masses. They cost what real ones do, and say nothing of a real ship.
"""

import argparse
import sys
import tempfile
from pathlib import Path

import numpy as np

from bemfem.base.arrays import Array
from bemfem.structure.imported.rigid import motions
from validation.benchmarks.measure import measure_command

LENGTH, BEAM, DEPTH, DRAUGHT = 300.0, 48.0, 24.0, 14.0


def half_breadth(x: Array, z: Array) -> Array:
    fullness = 1 - 0.85 * np.abs(2 * x / LENGTH - 1) ** 4
    return BEAM / 2 * fullness * (1 - 0.3 * np.exp(-z / 3))


def mesh(along: int, across: int, up: int) -> tuple[Array, Array]:
    """Points and quadrilaterals, on some planes of a grid that is fitted to the hull."""
    grid = np.arange((along + 1) * (across + 1) * (up + 1)).reshape(along + 1, across + 1, up + 1)
    planes = [grid[:, :, k] for k in (0, up // 8, up)]
    planes += [grid[:, j] for j in (0, across // 8, across - across // 8, across)]
    planes += [grid[i] for i in np.linspace(0, along, 39).astype(int)]
    quads = np.vstack(
        [np.dstack([p[:-1, :-1], p[1:, :-1], p[1:, 1:], p[:-1, 1:]]).reshape(-1, 4) for p in planes]
    )
    used, quads = np.unique(quads, return_inverse=True)
    i, j, k = np.unravel_index(used, grid.shape)
    x, z = LENGTH * i / along, DEPTH * k / up
    return np.c_[x, (2 * j / across - 1) * half_breadth(x, z), z], quads.reshape(-1, 4)


def modes(points: Array, count: int) -> tuple[Array, Array, Array]:
    """Masses, frequencies, and (modes, points, 3)."""
    x, y, z = points.T
    levels = np.meshgrid(np.linspace(0, LENGTH, 400), np.linspace(0, DRAUGHT, 400))
    masses = half_breadth(x, z) * np.exp(-z / 15)
    masses *= 1025 * 2 * half_breadth(*levels).mean() * LENGTH * DRAUGHT / masses.sum()
    sag = np.cos(np.pi * y / BEAM) * (1 - z / DEPTH)
    shapes = np.array(
        [[0 * x, 0 * x, x**0], [0 * x, x**0, 0 * x], [0 * x, -z, y], [0 * x, 0 * x, sag]]
    )
    fields = np.empty((count, len(x), 3))
    fields[:6] = motions(points).transpose(2, 0, 1)
    for index in range(count - 6):
        fields[6 + index] = (shapes[index % 4] * np.cos((2 + index // 4) * np.pi * x / LENGTH)).T
    flat = fields.reshape(count, -1)
    root = np.linalg.cholesky((flat * masses.repeat(3)) @ flat.T)
    hertz = np.r_[np.zeros(6), 0.7 + 0.15 * np.arange(count - 6)]
    return masses, hertz, (np.linalg.inv(root) @ flat).reshape(fields.shape)


def write_vtu(path: Path, points: Array, quads: Array, count: int) -> None:
    import pyvista

    masses, hertz, fields = modes(points, count)
    grid = pyvista.UnstructuredGrid({pyvista.CellType.QUAD: quads}, points)
    grid.point_data["mass"], grid.field_data["frequency_hz"] = masses, hertz
    for number, field in enumerate(fields, start=1):
        grid.point_data[f"mode_{number}"] = field.astype(np.float32)
    grid.save(path)


def write_frd(path: Path, points: Array, quads: Array, count: int) -> None:
    """As text, which is CalculiX's default and the largest of the formats."""
    _, hertz, fields = modes(points, count)
    rows = "".join(f" -1{n:10d}%12.5E%12.5E%12.5E\n" for n in range(1, len(points) + 1)) + " -3\n"
    with path.open("w") as file:
        file.write(f"    1C\n    2C{len(points):30d}{1:38d}\n" + rows % tuple(points.flat))
        file.write(f"    3C{len(quads):30d}{1:38d}\n")
        for number, (a, b, c, d) in enumerate((quads + 1).tolist(), start=1):
            file.write(f" -1{number:10d}    9    0    1\n -2{a:10d}{b:10d}{c:10d}{d:10d}\n")
        file.write(" -3\n")
        for number, (frequency, field) in enumerate(zip(hertz, fields, strict=True), start=1):
            file.write(f"    1PGM{1:28.6E}\n    1PMODE{number:26d}\n")
            file.write(
                f"  100CL  101{frequency:12.5E}{len(points):12d}{2:22d}{number:5d}MODAL      1\n"
            )
            file.write(" -4  DISP        3    1\n -5  D1\n -5  D2\n -5  D3\n")
            file.write(rows % tuple(field.ravel().tolist()))
        file.write(" 9999\n")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="a sixteenth of the nodes")
    parser.add_argument("--keep", type=Path, help="write the cases here, and do not run them")
    options = parser.parse_args()
    points, quads = mesh(*((130, 16, 8) if options.quick else (410, 64, 32)))
    print("| File | Nodes | Size, MB | Time, s | Memory, MB |\n|---|---|---|---|---|")
    for kind, write in (("vtu", write_vtu), ("frd", write_frd)):
        with tempfile.TemporaryDirectory() as scratch:
            folder = Path(options.keep or scratch, kind)
            folder.mkdir(parents=True, exist_ok=True)
            write(file := folder / f"ship.{kind}", points, quads, 100)
            keys = f'file = "{file.name}"\nwaterline = {DRAUGHT}'
            (folder / "case.toml").write_text(f"format = 1\n[structure]\n{keys}\n")
            if not options.keep:
                command = [sys.executable, "-m", "bemfem", "run", folder, "--no-cache"]
                run = measure_command(command, 1 if options.quick else 3)
                figures = (
                    f"{file.stat().st_size / 1e6:.0f} | {run.seconds:.1f} | {run.megabytes:.0f}"
                )
                print(f"| `.{kind}` | {len(points):,} | {figures} |", flush=True)


if __name__ == "__main__":
    main()
