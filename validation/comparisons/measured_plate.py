"""Lindholm's cantilever plate: from CalculiX's dry modes to measured wet ones, by dipoles."""

import csv
import tempfile
from pathlib import Path

import numpy as np

import bemfem
from bemfem.base.result import Column, Table
from validation.comparison import Check, Comparison, data
from validation.measured_modes import against_measured
from validation.shell_models import calculix_deck, plate, solve

SIZE, MODES, DEPTH = 16, 40, 200.0


def run() -> Comparison:
    with data("measured/lab_bodies_frequencies.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if row["case"] == "lindholm_plate"]
    with tempfile.TemporaryDirectory() as folder:
        deck = calculix_deck(plate(SIZE, DEPTH), MODES)
        model = bemfem.read_model(solve(deck, Path(folder, "plate.inp")), supported=True)
    water, count = bemfem.Water(density=1000.0), len(rows)
    result = bemfem.model_modes(bemfem.model_hull(model), model, water=water, count=count)
    dry, wet = (2 * np.pi * result.frequency_hz(state)[:count] for state in ("dry", "bem"))
    compared, off = against_measured(rows, dry, wet, "rad/s", (".2f", ".2f"))
    columns = [
        Column("mode", "", [row["mode"] for row in rows]),
        *compared,
        Column("panels' error", "%", 100 * result.errors["panels"][:count], ".1f"),
    ]
    return Comparison(
        title="A cantilever plate under water, measured",
        source="Lindholm and others (1965), as Monterrubio and Krysl quote them "
        "(J. Vib. Acoust. 141, 021008, 2019).",
        published="A square steel plate clamped along one edge, scaled to a side of 10 m and a "
        "thickness of 0.238 m, with E 206 GPa, ν 0.3 and density 7,850 kg/m³, in fresh water.",
        assumed=f"Neither the depth nor the clamp's shape is given, so the plate is alone in "
        f"unbounded water ({DEPTH:g} m deep), and has no thickness for the water. CalculiX gives "
        f"{MODES} dry modes, with {SIZE} × {SIZE} quadratic shells. Nothing is tuned.",
        checks=[
            Check("Wet frequency, mean error", np.abs(off[1]).mean(), 10.0, "%"),
            Check("Wet frequency, worst error", off[1, np.abs(off[1]).argmax()], 15.0, "%"),
        ],
        tables=[Table("plate", "Natural frequencies", columns)],
        remarks="Published calculations of these wet frequencies are 3 to 14% high, which sets "
        "the tolerances. The dry error is that of a shell model with a perfect clamp, and passes "
        "into the wet one: the ratio of wet to dry is the fairer test of the water.",
    )
