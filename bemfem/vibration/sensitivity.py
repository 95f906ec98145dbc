"""How each frequency answers to mass and stiffness along the hull.

For a mode v of unit modal mass, water included, δ(ω²) = vᵀ(δK − ω² δM) v to first order
(Rayleigh). So δf/f is half the share of strain energy in the part that is stiffened, times the
relative change; and minus half the share of kinetic energy for mass, which takes its rotary
inertia with it. The draught is held.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.errors import InputError
from bemfem.base.result import Chart, Column, Curve, Plot, Result, Table
from bemfem.structure.girder.elements import energy, gauss_points
from bemfem.vibration.modes.result import ModesResult

_TITLES = {
    "mass": "mass",
    "bending": "bending stiffness",
    "shear": "shear stiffness",
    "torsion": "torsional stiffness",
    "warping": "warping stiffness",
    "axial": "section area",
    "deckhouse": "deckhouse stiffness",
    "frames": "transverse stiffness",
}


@dataclass(frozen=True, eq=False)
class SensitivityResult(Result):
    """`by_segment` is (segments, nodes) of d ln f / d ln property, by direction and property.

    `per_kilogram` is (x, nodes) of δf/f for a mass added at `x`.
    """

    modes: ModesResult
    edges: Array
    by_segment: Mapping[str, Mapping[str, Array]]
    x: Array
    per_kilogram: Mapping[str, Array]

    def summary(self) -> dict[str, Any]:
        return {"edges": self.edges, "x": self.x} | {
            direction: {
                "nodes": list(self.modes[direction].nodes),
                **parts,
                "whole": {name: values.sum(axis=0) for name, values in parts.items()},
                "per_kilogram": self.per_kilogram[direction],
            }
            for direction, parts in self.by_segment.items()
        }

    def tables(self) -> list[Table]:
        tables = []
        for direction, parts in self.by_segment.items():
            nodes = self.modes[direction].nodes
            whole = [Column("nodes", "", nodes, "d")]
            segments = [Column("from", "m", self.edges[:-1]), Column("to", "m", self.edges[1:])]
            for name, values in parts.items():
                whole.append(Column(_TITLES[name], "%", values.sum(axis=0), "+.3f"))
                segments += [
                    Column(f"{_TITLES[name]}, {count} nodes", "%", values[:, index], "+.4f")
                    for index, count in enumerate(nodes)
                ]
            title = f"Change in {direction} frequency for 1% more"
            tables += [
                Table(f"sensitivity_{direction}", f"{title} along the whole hull", whole, True),
                Table(f"sensitivity_{direction}_segments", f"{title} in one segment", segments),
            ]
        return tables

    def charts(self) -> list[Chart]:
        charts, middles = [], (self.edges[:-1] + self.edges[1:]) / 2
        tonnes = 10.0 ** round(np.log10(self.modes.girder.total_mass / 1e5))
        for direction, parts in self.by_segment.items():
            lines = {
                f"{tonnes:g} t added at x": (self.x, 1e5 * tonnes * self.per_kilogram[direction])
            }
            for name, values in parts.items():
                lines[f"1% more {_TITLES[name]} in a segment"] = middles, values
            labels = [f"{count} nodes" for count in self.modes[direction].nodes]
            plots = [
                Plot(
                    title,
                    "x [m]",
                    "change [%]",
                    [Curve(n, x, y[:, i]) for i, n in enumerate(labels)],
                )
                for title, (x, y) in lines.items()
            ]
            charts.append(
                Chart(f"sensitivity_{direction}", f"Change in {direction} frequency", plots)
            )
        return charts


def sensitivity(modes: ModesResult, *, segments: int = 20) -> SensitivityResult:
    """Of each frequency by the best method, over equal segments of the girder."""
    if not isinstance(segments, int) or segments < 1:
        raise InputError(f"the number of segments is {segments}", "Give a whole number from 1")
    girder = modes.girder
    edges = np.linspace(girder.aft, girder.fore, segments + 1)
    x = np.linspace(girder.aft, girder.fore, 101)
    by_segment, per_kilogram = {}, {}
    for direction in modes.directions:
        found = modes[direction]
        model, columns = found.best.model, found.columns(found.best_method)
        vectors, omega_squared = found.best.vectors[:, columns], found.best.omega_squared[columns]
        points, weights = gauss_points(np.union1d(edges, model.breaks), model.degree + 3)
        summed = weights * ((points >= edges[:-1, None]) & (points < edges[1:, None]))
        densities = {"mass": -model.kinetic_energy(points, vectors)} | {
            name: values / omega_squared
            for name, values in model.strain_energies(points, vectors).items()
        }
        by_segment[direction] = {name: summed @ values for name, values in densities.items()}
        per_kilogram[direction] = -energy(model.carried(x, np.ones(len(x)), None), vectors)
    return SensitivityResult(modes, edges, by_segment, x, per_kilogram)
