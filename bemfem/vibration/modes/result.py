"""The result of the wet-mode analysis."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from bemfem.base.arrays import Array
from bemfem.base.errors import InputError
from bemfem.base.result import Chart, HullField, Result, Table
from bemfem.base.water import Water
from bemfem.geometry.hull import Hull
from bemfem.structure.girder.properties import Girder
from bemfem.vibration.modes.basis import ModeSet
from bemfem.vibration.modes.direction import DirectionModes
from bemfem.vibration.modes.panels import hull_displacement
from bemfem.vibration.modes.views import direction_tables, girder_chart, shape_chart


@dataclass(frozen=True, eq=False)
class ModesResult(Result):
    """Wherever a method may be named, the default is the best of those that were run."""

    hull: Hull
    girder: Girder
    water: Water
    directions: Mapping[str, DirectionModes]

    def __getitem__(self, direction: str) -> DirectionModes:
        if direction not in self.directions:
            raise InputError(
                f"the {direction} modes were not asked for",
                f"Add them to the directions, which are {', '.join(self.directions)}",
            )
        return self.directions[direction]

    def _method(self, direction: str, method: str | None) -> str:
        found = self[direction]
        if method is not None and method not in found.methods:
            raise InputError(
                f'the {direction} modes were not found by the method "{method}"',
                f"Add it to the methods, which are {', '.join(found.methods)}",
            )
        return method or found.best_method

    def frequency_hz(self, direction: str = "vertical", method: str | None = None) -> Array:
        """One for each number of nodes."""
        return self[direction].frequency_hz(self._method(direction, method))

    def shapes(self, x: ArrayLike, direction: str = "vertical", method: str | None = None) -> Array:
        """(x, nodes): the deflection, or in torsion the twist, with a greatest value of 1."""
        return self[direction].shapes(x, self._method(direction, method))

    def modes(self, direction: str = "vertical", method: str | None = None) -> ModeSet:
        """Every mode in the direction's plane, with its finite-element model and matrices."""
        return self[direction].methods[self._method(direction, method)]

    def summary(self) -> dict[str, Any]:
        bending = [found for name, found in self.directions.items() if name != "torsional"]
        return {
            "nodes": list((bending or [self["torsional"]])[0].nodes),
            "mass": self.girder.total_mass,
            "displacement": self.water.density * self.hull.hydrostatics.volume,
            **{name: found.summary() for name, found in self.directions.items()},
        }

    def tables(self) -> list[Table]:
        return [table for found in self.directions.values() for table in direction_tables(found)]

    def charts(self) -> list[Chart]:
        shapes = [shape_chart(found) for found in self.directions.values()]
        return [*shapes, girder_chart(self.girder, self.directions)]

    def fields(self) -> list[HullField]:
        return [
            field
            for found in self.directions.values()
            for method in dict.fromkeys([found.best_method, "strip", "dry"])
            if method in found.methods
            for field in self._fields(found, method)
        ]

    def _fields(self, found: DirectionModes, method: str) -> Iterator[HullField]:
        """Each mode at a greatest displacement of 1 m. The pressure in it is ρ ω² φ."""
        mesh, modes = self.hull.mesh().whole, found.methods[method]
        vectors = found.unit_vectors(method)
        moved = hull_displacement(self.hull, modes.model, mesh.vertices, vectors)
        sizes = np.linalg.norm(moved, axis=1).max(axis=0)
        frequencies, pressures = found.frequency_hz(method), None
        if method == "bem" and found.flow is not None:
            potential = found.flow.potential @ (modes.basis.T @ (modes.model.mass @ vectors))
            pressures = self.water.density * (2 * np.pi * frequencies) ** 2 * potential / sizes
        for index, count in enumerate(found.nodes):
            details = {"frequency_hz": float(frequencies[index])}
            if method == "bem" and found.j is not None:
                details["j"] = float(found.j[index])
            yield HullField(
                f"modes_{found.direction}_{count}_{method}",
                method,
                f"{count}-node {found.direction} mode, {frequencies[index]:#.4g} Hz",
                mesh.vertices,
                mesh.faces,
                moved[..., index] / sizes[index],
                None if pressures is None else pressures[:, index],
                found.node_positions(method)[index].tolist(),
                details,
            )
