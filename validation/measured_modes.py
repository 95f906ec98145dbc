"""Dry and wet frequencies beside those that were measured."""

from collections.abc import Mapping, Sequence

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.result import Column


def against_measured(
    rows: Sequence[Mapping[str, str]], dry: Array, wet: Array, unit: str, formats: tuple[str, str]
) -> tuple[list[Column], Array]:
    """A table's columns, and the per cent by which the dry and the wet ones are off.

    `formats` are those of the measured and of the found frequencies.
    """
    measured = [np.array([float(row[f"{k}_measured"]) for row in rows]) for k in ("dry", "wet")]
    off = 100 * (np.array([dry, wet]) / measured - 1)
    ratio = 100 * (wet / dry * measured[0] / measured[1] - 1)
    columns = []
    for state, seen, found, miss in zip(("dry", "wet"), measured, (dry, wet), off, strict=True):
        columns += [
            Column(f"{state}, measured", unit, seen, formats[0]),
            Column(f"{state}, found", unit, found, formats[1]),
            Column(f"{state}, off", "%", miss, "+.1f"),
        ]
    return [*columns, Column("wet over dry, off", "%", ratio, "+.1f")], off
