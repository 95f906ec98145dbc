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
from bemfem.base.figures import figure, in_words
from bemfem.base.result import Chart, Column, Conclusion, Curve, Plot, Result, Table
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

    @property
    def _tonnes(self) -> float:
        """A round mass, near 1% of the ship's."""
        return float(10.0 ** round(np.log10(self.modes.girder.total_mass / 1e5)))

    def conclusions(self) -> list[Conclusion]:
        found = []
        for direction, parts in self.by_segment.items():
            stiff = {name: values for name, values in parts.items() if name != "mass"}
            modes: dict[str, list[int]] = {}
            for index, count in enumerate(self.modes[direction].nodes):
                best = max(stiff, key=lambda name: stiff[name][:, index].sum())
                modes.setdefault(_TITLES[best], []).append(count)
            ways = [
                f"{name} with {in_words([*map(str, counts)])} nodes"
                for name, counts in modes.items()
            ]
            headline = f"What raises a {direction} frequency most: {'; '.join(ways)}."
            found.append(Conclusion("plain", headline))
        return found

    def charts(self) -> list[Chart]:
        """One for each mode, so that whichever matters can be read alone."""
        return [
            self._chart(direction, index)
            for direction in self.by_segment
            for index in range(len(self.modes[direction].nodes))
        ]

    def _chart(self, direction: str, index: int) -> Chart:
        added = 1e5 * self._tonnes * self.per_kilogram[direction][:, index]
        parts = {name: values[:, index] for name, values in self.by_segment[direction].items()}
        largest = max(np.abs(values).max() for values in parts.values())
        steps = np.repeat(self.edges, 2)[1:-1]
        stiffer = [
            Curve(_TITLES[name], steps, 10 * np.repeat(values, 2), colour=colour)
            for colour, (name, values) in enumerate(parts.items())
            if np.abs(values).max() > 0.02 * largest
        ]
        length = figure(self.edges[1] - self.edges[0])
        labels = "x [m]", "change in frequency [%]"
        plots = [
            Plot(f"{figure(self._tonnes)} t added at x", *labels, [Curve("", self.x, added)]),
            Plot(f"10% more in one segment of {length} m", *labels, stiffer),
        ]
        count, hertz = self.modes[direction].nodes[index], self.modes.frequency_hz(direction)[index]
        title = f"Moving the {count}-node {direction} mode, at {hertz:#.4g} Hz"
        return Chart(f"sensitivity_{direction}" + f"_{count}" * bool(index), title, plots)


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
