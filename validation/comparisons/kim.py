"""Kim's elliptic cylinders between end planes: the panel method against his exact series."""

from itertools import product

import numpy as np

import bemfem
from bemfem.base.result import Chart, Column, Curve, Plot, Table
from bemfem.classical.j_methods import Proportions, kim, kumai_1962
from validation.comparison import Check, Comparison

SLENDERNESS = (8, 10, 12, 14, 16)  # L/b, with b the half beam
BREADTHS = (2.0, 3.0, 4.0, 4.5)  # B/d
NODES = (2, 3, 4, 5, 6, 7)


def run() -> Comparison:
    cases = list(product(BREADTHS, SLENDERNESS))
    results = [
        bemfem.j_factors(
            bemfem.elliptic_cylinder(length, 2, 2 / breadth),
            nodes=NODES,
            shape="cosine",
            ends="planes",
        )
        for breadth, length in cases
    ]
    series, panels, one_term = (
        np.array([result.j[method] for result in results])
        for method in ("kim", "bem", "kumai_1962")
    )
    misses = np.abs(panels - series)
    estimates = np.array([result.error for result in results])
    columns = [
        Column("B/d", "", [breadth for breadth, _ in cases], "g"),
        Column("L/b", "", [length for _, length in cases], "d"),
        *(Column(f"{n} nodes", "", series[:, k], ".4f") for k, n in enumerate(NODES)),
        Column("panels' worst miss", "", misses.max(axis=1), ".5f"),
    ]
    rows = np.arange(len(cases)).reshape(len(BREADTHS), -1)
    plots = [_plot(BREADTHS[k], series[rows[k]], panels[rows[k]]) for k in (0, -1)]
    example = Proportions(12, 2, 2 / 2.4)
    return Comparison(
        title="Kim's elliptic cylinders",
        source='C. Y. Kim, "On the three-dimensional correction factor for the added mass in the '
        'vertical vibration of the ship" (in Korean), eq. 26.',
        published="The problem, its series and its range: L/b from 8 to 16, B/d from 2 to 4.5, and "
        "2 to 7 nodes. Kim gave his values only as figures, so the series is summed here.",
        assumed="Nothing. The panel method has Kim's planes of zero potential through both ends, "
        "and default settings.",
        checks=[
            Check(f"Panels less series, worst of {misses.size}", misses.max(), 0.003),
            Check("Panels' miss over their own error estimate", (misses / estimates).max(), 1.0),
        ],
        tables=[Table("kim", "J by Kim's series", columns)],
        charts=[Chart("kim", "Kim's series (lines) and the panel method (points)", plots)],
        remarks=f"Kumai's one-term approximation is up to {np.max(series - one_term):.3f} below "
        "the exact series over this range, when both are summed to convergence. For two nodes at "
        f"L/b = 12 and B/d = 2.4 the gap is {kim(example, 2) - kumai_1962(example, 2):.4f}, where "
        "Kim reports about 0.02. The terms fall only as 1/m³, so a short sum could explain that.",
    )


def _plot(breadth: float, series: np.ndarray, panels: np.ndarray) -> Plot:
    curves = []
    for k, nodes in enumerate(NODES):
        curves.append(Curve(f"{nodes} nodes", SLENDERNESS, series[:, k], colour=k))
        curves.append(Curve("", SLENDERNESS, panels[:, k], "points", colour=k))
    return Plot(f"B/d = {breadth:g}", "L/b", "J", curves)
