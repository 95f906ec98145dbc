"""Lewis's vibrating spheroid: the panel method against the exact solution."""

import numpy as np

import bemfem
from bemfem.base.result import Chart, Column, Curve, Plot, Table
from validation.comparison import Check, Comparison

SLENDERNESS = (2, 4, 6, 8, 10, 14)  # L/B
NODES = (0, 1, 2, 3, 4, 5)


def run() -> Comparison:
    results = [
        bemfem.j_factors(bemfem.ellipsoid(length, 1, 0.5), nodes=NODES, shape="legendre")
        for length in SLENDERNESS
    ]
    exact, panels = (np.array([r.j[method] for r in results]) for method in ("lewis", "bem"))
    misses = np.abs(panels - exact)
    estimates = np.array([result.error for result in results])
    names = ["heave", "pitch", *(f"{n} nodes" for n in NODES[2:])]
    columns = [
        Column("L/B", "", SLENDERNESS, "d"),
        *(Column(name, "", exact[:, k], ".4f") for k, name in enumerate(names)),
        Column("panels' worst miss", "", misses.max(axis=1), ".5f"),
    ]
    curves = []
    for k, name in enumerate(names):
        curves.append(Curve(name, SLENDERNESS, exact[:, k], colour=k))
        curves.append(Curve("", SLENDERNESS, panels[:, k], "points", colour=k))
    plot = Plot("Exact (lines) and panels (points)", "L/B", "J", curves)
    return Comparison(
        title="Lewis's spheroid",
        source="The problem of F. M. Lewis (1929), as Kim describes it: a half-immersed spheroid "
        "whose sections translate. It is solved here in spheroidal harmonics.",
        published="No figures are taken over: the solution is exact.",
        assumed="Nothing. The deflection is P′ₙ₊₁ along the length, and the settings are default.",
        checks=[
            Check(f"Panels less exact, worst of {misses.size}", misses.max(), 0.002),
            Check("Panels' miss over their own error estimate", (misses / estimates).max(), 1.0),
        ],
        tables=[Table("spheroid", "J of a spheroid, exact", columns)],
        charts=[Chart("spheroid", "Lewis's spheroid", [plot])],
    )
