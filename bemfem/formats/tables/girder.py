"""Girder tables: mass and stiffness along the ship."""

from collections.abc import Iterable
from os import PathLike

import numpy as np

from bemfem.base.errors import located
from bemfem.formats.tables.reader import read_table
from bemfem.structure.girder.girder import Girder
from bemfem.structure.girder.masses import PointMass
from bemfem.structure.girder.properties import OPTIONAL, REQUIRED, find_fault
from bemfem.structure.girder.tiers import Tier


def read_girder(
    path: str | PathLike[str],
    *,
    youngs_modulus: float = 206e9,
    poisson_ratio: float = 0.3,
    point_masses: Iterable[PointMass] = (),
    tiers: Iterable[Tier] = (),
) -> Girder:
    """Read a table with the columns of `Girder`. Its rows may run from either end."""
    table = read_table(path, REQUIRED, OPTIONAL)
    rows = np.arange(len(table.columns["x"]))
    if table.columns["x"][0] > table.columns["x"][-1]:
        rows = rows[::-1]
    columns = {name: values[rows] for name, values in table.columns.items()}
    if fault := find_fault(columns):
        raise table.error(int(rows[fault.row]), fault.column, fault.problem, fault.remedy)
    with located(table.file):
        bare = Girder(columns.pop("x"), columns=columns)
    return bare.changed(
        youngs_modulus=youngs_modulus,
        poisson_ratio=poisson_ratio,
        point_masses=point_masses,
        tiers=tiers,
    )
