"""Results as WAMIT's numeric files: coefficients (.1), exciting forces (.3) and stiffness (.hst).

With L the length scale and r the number of rotations among a row's indices, added mass is over
ρL^(3+r), damping over ρωL^(3+r), and forces and stiffness over ρgL^(2+r). Shapes follow the rigid
motions as modes 7 and up, and count as translations. WAMIT's time factor is exp(+iωt), so its
forces are the conjugates of ours. Rows that a method does not find, such as surge by strips, are
left out.

RAFT takes the two lowest periods of a .1 file for zero and infinite frequency, whatever they are
(`readHydro`). OpenFAST stops without both, and adds the weight's stiffness itself (HydroDyn's
manual, "Floating Systems Modeled with Potential Flow").
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Literal

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.errors import BemfemError, InputError
from bemfem.base.messages import collect, note, warn

if TYPE_CHECKING:
    from bemfem.seas.radiation.result import RadiationResult

Row = tuple[float, ...]
Blocks = dict[float, list[Array]]  # by period: added mass, then any damping over ω

_ZERO = -1.0
_LIMITS = {_ZERO: 0.0, 0.0: math.inf}  # the periods that stand for these frequencies


def write_wamit(
    result: RadiationResult,
    stem: str | PathLike[str],
    *,
    length_scale: float = 1.0,
    layout: Literal["openfast", "plain"] | None = None,
) -> list[Path]:
    """Write STEM.1, STEM.hst and, if there are wave forces, STEM.3. The origin is the centre.

    The `layout` "openfast" suits RAFT too: it solves for zero and infinite frequency where the
    result lacks them, and leaves the weight out of the stiffness. "plain" writes the result as it
    is. So does the default, which warns if those programs would misread the files.
    """
    if not 0 < length_scale < math.inf:
        raise InputError(f"the length scale is {length_scale}", "Give a positive length in m")
    if layout not in ("openfast", "plain", None):
        raise InputError(f"there is no layout {layout!r}", 'Choose "openfast" or "plain"')
    blocks, stiffness, length = _blocks(result), result.stiffness, float(length_scale)
    if layout == "openfast":
        blocks = _limits(result, [period for period in _LIMITS if period not in blocks]) | blocks
        stiffness = _without_weight(result)
        _note_departures(result)
    blocks = _bounded(blocks)
    if layout != "plain":
        _warn_of_misreading(blocks, weighed=layout is None and result.loading is not None)
    written = []
    for suffix, rows in (
        (".1", _coefficients(result, blocks, length)),
        (".3", _forces(result, length)),
        (".hst", _stiffness(result, stiffness, length)),
    ):
        if text := "".join(_line(row) for row in rows if not math.isnan(row[-1])):
            written.append(Path(f"{stem}{suffix}"))
            written[-1].write_text(text, encoding="ascii")
    return written


def _blocks(result: RadiationResult) -> Blocks:
    return {
        period: [result.added_mass[at]]
        + ([result.damping[at] / result.omega[at]] if period > 0 else [])
        for period, at in _frequencies(result)
    }


def _limits(result: RadiationResult, periods: list[float]) -> Blocks:
    if not (periods and result.solve_added_mass):
        return {}
    try:
        with collect():  # what is said of these frequencies does not bear on the result
            found = result.solve_added_mass(np.array([_LIMITS[period] for period in periods]))
    except BemfemError as error:
        warn(f"The limits of frequency could not be solved for the WAMIT files: {error}")
        return {}
    return {period: [matrix] for period, matrix in zip(periods, found, strict=True)}


def _bounded(blocks: Blocks) -> Blocks:
    """In the file's order, with no infinite added mass."""
    blocks = {period: blocks[period] for period in _LIMITS if period in blocks} | blocks
    if _ZERO not in blocks or not (unbounded := np.isinf(blocks[_ZERO][0])).any():
        return blocks
    if (longest := max(blocks)) <= 0:
        note("The WAMIT files leave out zero frequency, where some added mass is infinite.")
        return {period: block for period, block in blocks.items() if period != _ZERO}
    note(
        "Where an added mass is infinite at zero frequency, the WAMIT files give its value at "
        f"{2 * math.pi / longest:.4g} rad/s, the lowest frequency solved."
    )
    return blocks | {_ZERO: [np.where(unbounded, blocks[longest][0], blocks[_ZERO][0])]}


def _without_weight(result: RadiationResult) -> Array:
    matrix = result.stiffness.copy()
    matrix[:6, :6] = result.hydrostatics.stiffness(result.water, result.centre)
    return matrix


def _note_departures(result: RadiationResult) -> None:
    if result.loading:
        note("The .hst file leaves out the weight's stiffness, since OpenFAST adds it.")
    height = result.hydrostatics.plane.to_water(result.centre)[2]
    if abs(height) > 1e-3 * result.hydrostatics.draught:
        note(
            f"The WAMIT files turn about a centre at z = {height:.4g} m from the waterline. Give "
            "OpenFAST that as PtfmRefzt. RAFT needs the centre on the waterline."
        )


def _warn_of_misreading(blocks: Blocks, weighed: bool) -> None:
    remedy = 'Write it with layout="openfast", or with layout="plain" for other programs.'
    if max(blocks, default=0) > 0 and not _LIMITS.keys() <= blocks.keys():
        warn(
            "The .1 file lacks zero or infinite frequency, so RAFT would take other frequencies "
            f"for them, and OpenFAST would stop. {remedy}"
        )
    if weighed:
        warn(
            f"The .hst file holds the weight's stiffness, which OpenFAST would add again. {remedy}"
        )


def _line(row: Row) -> str:
    return "".join(f"{v:6d}" if isinstance(v, int) else f" {v + 0.0:13.6E}" for v in row) + "\n"


def _frequencies(result: RadiationResult) -> list[tuple[float, int]]:
    """Each distinct period and its place. −1 (zero frequency) and 0 (infinite) come first."""
    omegas, places = np.unique(result.omega, return_index=True)
    periods = [2 * math.pi / omega if omega else _ZERO for omega in omegas]
    return sorted(zip(periods, places, strict=True), key=lambda pair: pair[0] > 0)


def _coefficients(result: RadiationResult, blocks: Blocks, length: float) -> Iterator[Row]:
    scale = result.water.density * length ** (3 + np.add.outer(result.rotations, result.rotations))
    for period, matrices in blocks.items():
        for i, j in np.ndindex(scale.shape):
            yield (period, i + 1, j + 1, *(matrix[i, j] / scale[i, j] for matrix in matrices))


def _forces(result: RadiationResult, length: float) -> Iterator[Row]:
    scale = result.water.density * result.water.gravity * length ** (2 + result.rotations)
    forces = result.excitation.conj() / scale
    for period, place in _frequencies(result):
        if period > 0:
            for heading, row in zip(result.headings, forces[:, place], strict=True):
                for i, x in enumerate(row, 1):
                    yield (period, heading, i, abs(x), np.angle(x, deg=True), x.real, x.imag)


def _stiffness(result: RadiationResult, stiffness: Array, length: float) -> Iterator[Row]:
    scale = length ** (2 + np.add.outer(result.rotations, result.rotations))
    matrix = stiffness / (result.water.density * result.water.gravity * scale)
    for i, j in np.ndindex(matrix.shape):
        yield (i + 1, j + 1, matrix[i, j])
