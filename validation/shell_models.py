"""Shell models of two laboratory bodies and a pontoon, and their dry modes by CalculiX or MYSTRAN.

    python -m validation.shell_models cylinder|plate|pontoon FOLDER [--size N] [--modes N]

writes NAME.inp there and runs `ccx` on it. The laboratory bodies are as Monterrubio and Krysl give
them (J. Vib. Acoust. 141, 021008, 2019).
"""

import argparse
import os
import shutil
import subprocess
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from validation.comparison import MissingDataError

# Places in an element, in halves of its sides: the corners, and then the middles.
_QUAD = [(0, 0), (2, 0), (2, 2), (0, 2), (1, 0), (2, 1), (1, 2), (0, 1)]
_TYPES = {3: "S3", 4: "S4", 6: "S6", 8: "S8R"}


@dataclass
class Shells:
    """Plating of one thickness and material, in SI. Nodes are numbered from 1."""

    thickness: float
    youngs_modulus: float
    poisson_ratio: float
    density: float
    quadratic: bool = True
    nodes: dict[tuple[float, ...], int] = field(default_factory=dict)
    elements: list[list[int]] = field(default_factory=list)
    clamped: list[int] = field(default_factory=list)

    def add(
        self, place: Callable[[float, float], tuple[float, ...]], rows: int, columns: int
    ) -> None:
        """A grid over place(s, t), each from 0 to 1. If t = 1 is a point, it ends in triangles."""
        for i, j in np.ndindex(rows, columns):
            ring = [
                self._node(place((i + s / 2) / rows, (j + t / 2) / columns))
                for s, t in _QUAD[: 8 if self.quadratic else 4]
            ]
            self.elements.append(list(dict.fromkeys(ring)))

    def _node(self, point: tuple[float, ...]) -> int:
        return self.nodes.setdefault(tuple(round(v, 9) + 0.0 for v in point), len(self.nodes) + 1)


def cylinder(size: int = 48, depth: float = 20.0, quadratic: bool = True) -> Shells:
    """Price, Randall and Temarel's, with closed ends, along x. `size` elements go round it."""
    length, radius = 1.284, 0.357 / 2
    shells = Shells(0.003, 207e9, 0.29, 7750.0, quadratic)

    def at(x: float, turn: float, share: float = 1.0) -> tuple[float, ...]:
        angle = 2 * np.pi * turn
        return x, share * radius * np.cos(angle), share * radius * np.sin(angle) - depth

    shells.add(lambda s, t: at(length * t, s), size, size // 2)
    shells.add(lambda s, t: at(0.0, -s, 1 - t), size, max(size // 8, 2))
    shells.add(lambda s, t: at(length, s, 1 - t), size, max(size // 8, 2))
    return shells


def plate(size: int = 16, depth: float = 200.0, quadratic: bool = True) -> Shells:
    """Lindholm's square cantilever at a scale of 10 m, level, and clamped along x = 0."""
    shells = Shells(0.238, 206e9, 0.3, 7850.0, quadratic)
    shells.add(lambda s, t: (10 * s, 10 * t - 5, -depth), size, size)
    shells.clamped = [number for point, number in shells.nodes.items() if point[0] == 0]
    return shells


def pontoon(size: int = 12, quadratic: bool = True) -> Shells:
    """An invented concrete box of 60 × 8 × 4 m in six cells. `size` elements go along it."""
    shells, across = Shells(0.3, 35e9, 0.2, 2500.0, quadratic), size // 6
    for side in (0, 1):
        shells.add(lambda s, t, z=4.0 * side: (60 * s, 8 * t - 4, z), size, across)
        shells.add(lambda s, t, y=8.0 * side - 4: (60 * s, y, 4 * t), size, across)
    for wall in range(7):
        shells.add(lambda s, t, x=10.0 * wall: (x, 8 * s - 4, 4 * t), across, across)
    return shells


PONTOON_DRAUGHT = 1664 * 0.3 * 2500 / (1025 * 60 * 8)  # from its 1,664 m² of walls


def calculix_deck(
    shells: Shells, modes: int, more: str = "", output: str = "NODE FILE, OUTPUT=2D"
) -> str:
    """`more` goes at the end of the model, before the step."""
    lines = ["*NODE"]
    lines += [f"{n}, {x:.9g}, {y:.9g}, {z:.9g}" for (x, y, z), n in shells.nodes.items()]
    for count, kind in _TYPES.items():
        if rows := [(n, *e) for n, e in enumerate(shells.elements, 1) if len(e) == count]:
            lines += [f"*ELEMENT, TYPE={kind}, ELSET=PLATING", *(str(row)[1:-1] for row in rows)]
    lines += [
        "*MATERIAL, NAME=PLATING",
        "*ELASTIC",
        f"{shells.youngs_modulus:g}, {shells.poisson_ratio}",
    ]
    lines += ["*DENSITY", f"{shells.density:g}"]
    lines += ["*SHELL SECTION, ELSET=PLATING, MATERIAL=PLATING", f"{shells.thickness:g}"]
    if shells.clamped:
        lines += ["*BOUNDARY", *(f"{node}, 1, 6" for node in shells.clamped)]
    lines += [*more.splitlines(), "*STEP", "*FREQUENCY", str(modes), f"*{output}", "U", "*END STEP"]
    return "\n".join(lines) + "\n"


def nastran_deck(shells: Shells, modes: int, more: str = "") -> str:
    """Of linear elements, for MYSTRAN, which also writes its matrices. `more` is bulk data.

    The nodes move by turns in the basic system, a rectangular one and a cylindrical one. A very
    weak spring holds each rotation, since these plates have no stiffness in drilling. The
    grids come in rising order, without which MYSTRAN 16 gives other frequencies with CONM2 cards.
    """
    ground = len(shells.nodes) + 1
    lines = ["SOL 103", "OUTPUT4 KGG,MGG,,,//-1/21 $", "CEND", "ECHO=NONE", "METHOD=1"]
    lines += ["DISP(PLOT)=ALL", "BEGIN BULK", "PARAM,POST,-1", f"EIGRL,1,,,{modes},,,-100.,MASS"]
    lines += ["CORD2R,1,0,1.,2.,3.,2.,3.,5.,+R", "+R,7.,2.,1."]
    lines += ["CORD2C,2,0,0.,-30.,0.,1.,-29.,9.,+C", "+C,7.,2.,1."]
    for (x, y, z), n in shells.nodes.items():
        held = "123456" * (n in shells.clamped)
        lines += [
            f"GRID*   {n:>16}{'':16}{x:16.9f}{y:16.9f}",
            f"*       {z:16.9f}{n % 3:>16}{held:>16}",
            *(f"CELAS2,{10**6 + 10 * n + c},1.,{n},{c},{ground},{c}" for c in (4, 5, 6)),
        ]
    lines.append(f"GRID,{ground},,0.,0.,0.,,123456")
    for number, nodes in enumerate(shells.elements, 1):
        name = {3: "CTRIA3", 4: "CQUAD4"}[len(nodes)]
        lines.append(",".join(map(str, (name, number, 1, *nodes))))
    lines.append(f"PSHELL,1,1,{shells.thickness},1,,1")
    lines.append(f"MAT1,1,{shells.youngs_modulus:.2E},,{shells.poisson_ratio},{shells.density}")
    return "\n".join([*lines, *more.splitlines(), "ENDDATA"]) + "\n"


def solve(deck: str, path: Path) -> Path:
    """Write a deck, run CalculiX on an .inp or MYSTRAN on a .bdf, and give the file of modes."""
    name, argument, results = (
        ("ccx", path.stem, ".frd") if path.suffix == ".inp" else ("mystran", path.name, ".OP2")
    )
    if not (program := shutil.which(name)):
        raise MissingDataError(f"`{name}` is not on the PATH")
    path.write_text(deck)
    path.with_suffix(results).unlink(missing_ok=True)
    run = subprocess.run(
        [program, argument],
        cwd=path.parent,
        env=os.environ | {"OMP_NUM_THREADS": "1"},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        errors="replace",
    )
    if run.returncode or "*ERROR" in run.stdout or not path.with_suffix(results).exists():
        raise RuntimeError(f"{name} failed:\n{run.stdout[-2000:]}")
    return path.with_suffix(results)


def main() -> None:
    bodies = {"cylinder": cylinder, "plate": plate, "pontoon": pontoon}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("body", choices=bodies)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--size", type=int, help="elements round the cylinder, or along a body")
    parser.add_argument("--modes", type=int, default=60)
    options = parser.parse_args()
    shells = bodies[options.body](*filter(None, [options.size]))
    options.folder.mkdir(parents=True, exist_ok=True)
    print(solve(calculix_deck(shells, options.modes), options.folder / f"{options.body}.inp"))


if __name__ == "__main__":
    main()
