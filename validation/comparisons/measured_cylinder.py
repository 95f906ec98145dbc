"""Price, Randall and Temarel's closed cylinder: from CalculiX's dry modes to measured wet ones."""

import csv
import tempfile
from pathlib import Path

import numpy as np

import bemfem
from bemfem.base.arrays import Array
from bemfem.base.result import Column, Table
from validation.comparison import Check, Comparison, data
from validation.measured_modes import against_measured
from validation.shell_models import calculix_deck, cylinder, solve

LENGTH, RADIUS, DEPTH = 1.284, 0.357 / 2, 20.0
SIZE, MODES = 32, 100
_X, _ANGLE = np.mgrid[0.5:24, 0:32].reshape(2, -1) * [[LENGTH / 24], [2 * np.pi / 32]]
_NORMALS = np.c_[0 * _X, np.cos(_ANGLE), np.sin(_ANGLE)]
_POINTS = RADIUS * _NORMALS + np.c_[_X, 0 * _X, 0 * _X - DEPTH]


def identified(displacement: Array, name: str) -> int:
    """The mode most like "m1n2": one half wave along the wall, and two whole ones round it."""
    along, around = int(name[1]), int(name[3])
    shape = np.sin(along * np.pi * _X / LENGTH) * np.exp(1j * around * _ANGLE)
    radial = np.einsum("px,pxk->pk", _NORMALS, displacement)
    return int(np.argmax(np.abs(shape @ radial) / np.linalg.norm(radial, axis=0)))


def run() -> Comparison:
    with data("measured/lab_bodies_frequencies.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if row["case"] == "price_randall_cylinder"]
    with tempfile.TemporaryDirectory() as folder:
        deck = calculix_deck(cylinder(SIZE, DEPTH), MODES)
        model = bemfem.read_model(solve(deck, Path(folder, "cylinder.inp")))
    water = bemfem.Water(density=1000.0)
    result = bemfem.model_modes(bemfem.model_hull(model, panels=8000), model, water=water)
    names = [row["mode"] for row in rows]
    in_air = model.dry_modes().displacement(_POINTS)[..., len(model.rigid_names) :]
    dry = model.frequency_hz[[identified(in_air, name) for name in names]]
    chosen = [identified(result.displacement(_POINTS), name) for name in names]
    wet = result.frequency_hz()[chosen]
    compared, off = against_measured(rows, dry, wet, "Hz", (".0f", ".1f"))
    columns = [
        Column("mode", "", names),
        *compared,
        Column("panels' error", "%", 100 * result.errors["panels"][chosen], ".1f"),
    ]
    caption = "m counts half waves along the wall, and n whole waves round it."
    return Comparison(
        title="A closed cylinder under water, measured",
        source="Price, Randall and Temarel (1988), as Monterrubio and Krysl quote them "
        "(J. Vib. Acoust. 141, 021008, 2019).",
        published="A free steel cylinder 1.284 m long and 0.357 m across, with walls and ends of "
        "3 mm, E 207 GPa, ν 0.29 and density 7,750 kg/m³, in fresh water.",
        assumed=f"The depth is not given, so the water is unbounded ({DEPTH:g} m deep). CalculiX "
        f"gives {MODES} dry modes, with {SIZE} quadratic shells round the cylinder. Nothing is "
        "tuned.",
        checks=[
            Check("Wet frequency, mean error", np.abs(off[1]).mean(), 5.0, "%"),
            Check("Wet frequency, worst error", off[1, np.abs(off[1]).argmax()], 10.0, "%"),
        ],
        tables=[Table("cylinder", "Natural frequencies", columns, caption=caption)],
        remarks="Published calculations of these wet frequencies are from 10% low to 3% high. The "
        "dry error is the shell model's, and passes into the wet one.",
    )
