"""Results as WAMIT's numeric files: coefficients (.1), exciting forces (.3) and stiffness (.hst).

With L the length scale and r the number of rotations among a row's indices, added mass is over
ρL^(3+r), damping over ρωL^(3+r), and forces and stiffness over ρgL^(2+r). Shapes follow the rigid
motions as modes 7 and up, and count as translations. WAMIT's time factor is exp(+iωt), so its
forces are the conjugates of ours. Rows that a method does not find, such as surge by strips, are
left out.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from bemfem.base.errors import InputError
from bemfem.base.messages import note

if TYPE_CHECKING:
    from bemfem.seas.radiation.result import RadiationResult

Row = tuple[float, ...]


def write_wamit(
    result: RadiationResult, stem: str | PathLike[str], *, length_scale: float = 1.0
) -> list[Path]:
    """Write STEM.1, STEM.hst and, if there are wave forces, STEM.3. The origin is the centre."""
    if not 0 < length_scale < math.inf:
        raise InputError(f"the length scale is {length_scale}", "Give a positive length in m")
    written = []
    for suffix, rows in ((".1", _coefficients), (".3", _forces), (".hst", _stiffness)):
        known = (row for row in rows(result, float(length_scale)) if not math.isnan(row[-1]))
        if text := "".join(map(_line, known)):
            written.append(Path(f"{stem}{suffix}"))
            written[-1].write_text(text, encoding="ascii")
    return written


def _line(row: Row) -> str:
    return "".join(f"{v:6d}" if isinstance(v, int) else f" {v + 0.0:13.6E}" for v in row) + "\n"


def _frequencies(result: RadiationResult) -> list[tuple[float, int]]:
    """Each distinct period and its place. −1 (zero frequency) and 0 (infinite) come first."""
    omegas, places = np.unique(result.omega, return_index=True)
    periods = [2 * math.pi / omega if omega else -1.0 for omega in omegas]
    return sorted(zip(periods, places, strict=True), key=lambda pair: pair[0] > 0)


def _coefficients(result: RadiationResult, length: float) -> Iterator[Row]:
    scale = result.water.density * length ** (3 + np.add.outer(result.rotations, result.rotations))
    for period, place in _frequencies(result):
        matrices = [result.added_mass[place] / scale]
        if np.isinf(matrices).any():
            note("The WAMIT files leave out zero frequency, where some added mass is infinite.")
            continue
        if period > 0:
            matrices.append(result.damping[place] / scale / result.omega[place])
        for i, j in np.ndindex(scale.shape):
            yield (period, i + 1, j + 1, *(matrix[i, j] for matrix in matrices))


def _forces(result: RadiationResult, length: float) -> Iterator[Row]:
    scale = result.water.density * result.water.gravity * length ** (2 + result.rotations)
    forces = result.excitation.conj() / scale
    for period, place in _frequencies(result):
        if period > 0:
            for heading, row in zip(result.headings, forces[:, place], strict=True):
                for i, x in enumerate(row, 1):
                    yield (period, heading, i, abs(x), np.angle(x, deg=True), x.real, x.imag)


def _stiffness(result: RadiationResult, length: float) -> Iterator[Row]:
    scale = length ** (2 + np.add.outer(result.rotations, result.rotations))
    matrix = result.stiffness / (result.water.density * result.water.gravity * scale)
    for i, j in np.ndindex(matrix.shape):
        yield (i + 1, j + 1, matrix[i, j])
