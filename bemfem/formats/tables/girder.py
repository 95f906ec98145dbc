"""Girder tables: mass and stiffness along the ship."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import product

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.errors import InputError, located
from bemfem.formats.tables.account import counted
from bemfem.formats.tables.columns import EXACT
from bemfem.formats.tables.layout import Layout
from bemfem.formats.tables.reader import TableData, load_table
from bemfem.formats.tables.sheets import read_sheets
from bemfem.formats.text import FilePath
from bemfem.structure.girder.girder import Girder
from bemfem.structure.girder.masses import PointMass
from bemfem.structure.girder.properties import MASS_COLUMNS, NEEDS, OPTIONAL, REQUIRED, find_fault
from bemfem.structure.girder.tiers import Tier

_INERTIA = "i, inertia, moment inertia, second moment, second moment area, area moment inertia, moi"
_SHEAR_AREA = "as, shear area, effective shear area, a shear, ka"
_VERTICAL, _HORIZONTAL = "vertical, vertical bending", "horizontal, horizontal bending, lateral"
_WEIGHT = "weight, wt, w, m, steel weight, steel mass, hull weight, hull mass, lightweight"


def _each(firsts: str, seconds: str) -> str:
    return ", ".join(f"{a} {b}" for a, b in product(firsts.split(","), seconds.split(",")))


# With x forward and z up, vertical bending is about y, and its shear force is along z.
_LAYOUT = Layout(
    REQUIRED,
    OPTIONAL,
    instead={("x",): [{"start": "m", "end": "m"}], ("mass",): [{"segment_mass": "kg"}]},
    synonyms={
        "mass": f"{_WEIGHT}, distributed mass, distributed weight, linear mass, "
        + _each(
            "mass, weight, wt",
            "per metre, per meter, per m, m, length, per length, per unit length, distribution",
        ),
        "segment_mass": f"mass, {_WEIGHT}",
        "vertical_inertia": f"{_INERTIA}, iyy, iy, iv, ina, "
        + _each(_VERTICAL, f"{_INERTIA}, iyy, iy"),
        "horizontal_inertia": "izz, iz, ih, " + _each(_HORIZONTAL, f"{_INERTIA}, izz, iz"),
        "vertical_shear_area": f"{_SHEAR_AREA}, asz, az, av, avz, asv, "
        + _each(_VERTICAL, f"{_SHEAR_AREA}, asz, az"),
        "horizontal_shear_area": "asy, ay, ah, avy, ash, "
        + _each(_HORIZONTAL, f"{_SHEAR_AREA}, asy, ay"),
        "vertical_rotary_inertia": "rotary inertia, rotatory inertia",
        "neutral_axis": "na, zna, zn, na height, neutral axis height, vertical na",
        "area": "a, " + _each("section, sectional, cross section, cross sectional, steel", "area"),
        "torsion_constant": "j, it, jt, torsional constant, st venant constant",
        "warping_constant": "iw, cw, iww, iω, sectorial moment inertia",
        "polar_inertia": "polar mass inertia, polar mass moment inertia, roll inertia",
        "deck_modulus": "z deck, zd, w deck, sm deck, section modulus deck",
        "keel_modulus": "z keel, zk, z bottom, zb, w bottom, sm keel, sm bottom, bottom modulus, "
        "section modulus keel, section modulus bottom",
        "shear_centre": "sc, zs, zsc, shear centre height",
        "mass_centre": "vcg, kg, zg, zcg, centre mass, vertical centre gravity",
    },
    in_hull_axes=True,
)


def read_girder(
    path: FilePath,
    *,
    youngs_modulus: float = 206e9,
    poisson_ratio: float = 0.3,
    point_masses: Iterable[PointMass] = (),
    tiers: Iterable[Tier] = (),
) -> Girder:
    """Read a table with the columns of `Girder`. Its rows may run from either end.

    With `start` and `end` in place of `x`, each row is a uniform segment.
    """
    table = load_table(read_sheets(path), path, _LAYOUT)
    _drop_incomplete(table)
    rows, columns = _at_points(table) if "x" in table.columns else _in_segments(table)
    if fault := find_fault(columns):
        raise table.error(int(rows[fault.row]), fault.column, fault.problem, fault.remedy)
    x = columns.pop("x")
    with located(table.file):
        bare = Girder(x, columns=columns)
    table.account.close(
        f"{counted(len(table), 'row')} from x = {x[0]:.6g} to {x[-1]:.6g} m, "
        f"{bare.total_mass / 1e3:,.7g} t in all"
    )
    return bare.changed(
        youngs_modulus=youngs_modulus,
        poisson_ratio=poisson_ratio,
        point_masses=point_masses,
        tiers=tiers,
    )


def _drop_incomplete(table: TableData) -> None:
    """A column under a designer's head, such as J, may be there without those that it needs."""
    for key, needs in NEEDS.items():
        absent = [name for name in needs if name not in table.columns]
        if key in table.columns and absent and table.matches[key].level < EXACT:
            table.account.doubt(
                f"the column {table.matches[key].column.shown} is left out: as {key}, it needs "
                f"{', '.join(absent)} too."
            )
            table.drop(key)


def _at_points(table: TableData) -> tuple[Array, dict[str, Array]]:
    """The table's row for each of the girder's, and the girder's columns."""
    if "segment_mass" in table.columns:
        raise InputError(
            f"The unit '{table.scales['segment_mass'].head.unit}' cannot be converted to kg/m",
            "Give the mass a metre, as t/m, or give each row a `start` and `end` in place of x",
            table.file,
            f"column {table.matches['segment_mass'].column.shown}",
        )
    x = table.columns["x"]
    rows = np.arange(len(x))[:: -1 if x[0] > x[-1] else 1]
    return rows, {name: values[rows] for name, values in table.columns.items()}


def _in_segments(table: TableData) -> tuple[Array, dict[str, Array]]:
    columns = dict(table.columns)
    ends = np.sort([columns.pop("start"), columns.pop("end")], axis=0).T
    order = np.argsort(ends[:, 0], kind="stable")
    ends = ends[order]
    gaps = np.r_[0, np.abs(ends[1:, 0] - ends[:-1, 1])]
    if (wrong := (gaps > 1e-6 * np.ptp(ends)) | (ends[:, 0] == ends[:, 1])).any():
        start, end = ends[wrong.argmax()]
        problem = f"The segment from x = {start:g} to {end:g} m does not carry on from the last"
        raise table.error(int(order[wrong.argmax()]), "", problem, "Leave no gap or overlap")
    ends[1:, 0] = ends[:-1, 1]
    if "segment_mass" in columns:
        columns["mass"] = columns.pop("segment_mass") / np.diff(ends)[np.argsort(order), 0]
    rows = np.repeat(order, 2)
    return rows, {"x": ends.ravel()} | {name: values[rows] for name, values in columns.items()}


def read_mass(path: FilePath) -> dict[str, Array]:
    """The columns of a girder table that a girder from scantlings takes: those of its mass."""
    others = REQUIRED | OPTIONAL
    layout = replace(_LAYOUT, required={k: others.pop(k) for k in ("x", "mass")}, optional=others)
    table = load_table(read_sheets(path), path, layout)
    if unused := [key for key in table.columns if key in others and key not in MASS_COLUMNS]:
        table.account.doubt(
            f"the sections give the stiffness, so {', '.join(unused)} are left out."
        )
        for key in unused:
            table.drop(key)
    rows, columns = _at_points(table) if "x" in table.columns else _in_segments(table)
    if fault := find_fault(columns):
        raise table.error(int(rows[fault.row]), fault.column, fault.problem, fault.remedy)
    total = np.trapezoid(columns["mass"], columns["x"])
    table.account.close(f"{counted(len(table), 'row')}, {total / 1e3:,.7g} t in all")
    return columns
