"""The result of the wet-mode analysis."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from bemfem.base.arrays import Array
from bemfem.base.errors import InputError
from bemfem.base.fields import Upperworks
from bemfem.base.result import Chart, Conclusion, HullField, Table
from bemfem.base.water import Water
from bemfem.geometry.hull import Hull
from bemfem.structure.girder.dry import GirderModes
from bemfem.structure.girder.girder import Girder
from bemfem.structure.seam import DryModes
from bemfem.vibration.modes.basis import ModeSet, solve_in_basis
from bemfem.vibration.modes.checks import is_multihull
from bemfem.vibration.modes.direction import DirectionModes, columns_up_to, shares_of
from bemfem.vibration.modes.family import Family, Vibration
from bemfem.vibration.modes.panels import solve_flow
from bemfem.vibration.modes.strip import WetSections
from bemfem.vibration.modes.upperworks import AboveWater
from bemfem.vibration.modes.views import (
    band_conclusions,
    direction_conclusion,
    direction_tables,
    energy_table,
    girder_chart,
    shape_chart,
)
from bemfem.vibration.modes.waves import at_own_frequencies

_OTHERS = 12  # the most modes with no number of nodes that are kept for the viewer, in a plane


@dataclass(frozen=True, eq=False)
class ModesResult(Vibration):
    """Wherever a method may be named, the default is the best of those that were run."""

    hull: Hull
    girder: Girder
    water: Water
    directions: Mapping[str, DirectionModes]
    sections: WetSections

    @property
    def structure(self) -> Girder:
        return self.girder

    def solved(self) -> dict[str, Family]:
        families = {}
        for family, covered in self.girder.families.items():
            if asked := [name for name in self.directions if name in covered]:
                found, top = self[asked[0]], max(self.frequency_hz(name).max() for name in asked)
                families[family] = Family(found.best, found.best_method, float(top))
        return families

    def unseen(self, hertz: float) -> list[str]:
        twin = "Modes of the deck between the hulls are not checked: a girder has none"
        return super().unseen(hertz) + [twin] * is_multihull(self.hull)

    def immersed(self, dry: DryModes) -> ModeSet:
        assert isinstance(dry, GirderModes)
        flow, spring = solve_flow(self.hull, self.water, dry), self.sections.spring(dry)
        most = {
            motion: max(count for known, count in found.best.labels if known == motion)
            for found in self.directions.values()
            for motion, _ in found.best.labels
            if found.best.model.plane == dry.model.plane and motion in dry.model.motions
        }
        modes = solve_in_basis(dry, flow.added_mass, spring, most)
        if any(found.own_frequency for found in self.directions.values()):
            columns = list(modes.labels.values())
            return at_own_frequencies(self.sections, dry, modes, columns, by_panels=True)
        return modes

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
        bending = [
            found for name, found in self.directions.items() if name in ("vertical", "horizontal")
        ]
        return {
            "nodes": list((bending or list(self.directions.values()))[0].nodes),
            "mass": self.girder.total_mass,
            "displacement": self.water.density * self.hull.hydrostatics.volume,
            **{name: found.summary() for name, found in self.directions.items()},
            **self._lateral(),
        }

    def _lateral(self) -> dict[str, Any]:
        """Horizontal bending and torsion mix, so their modes are also listed as they come."""
        asked = [self[name] for name in ("horizontal", "torsional") if name in self.directions]
        if not asked:
            return {}
        listed = {method: columns_up_to(asked, method) for method in asked[0].methods}
        best, columns = asked[0].best, listed[asked[0].best_method]
        entry = {
            "frequency_hz": {m: asked[0].methods[m].frequency_hz[at] for m, at in listed.items()},
            "names": [best.title(column) for column in columns],
            "strain_energy": shares_of([best.descriptions[column] for column in columns]),
        }
        return {"lateral": entry}

    def conclusions(self) -> list[Conclusion]:
        asked = list(self.directions.values())
        return [*map(direction_conclusion, asked), *band_conclusions(asked, self.girder.advice)]

    def tables(self) -> list[Table]:
        tables = [table for found in self.directions.values() for table in direction_tables(found)]
        for family, covered in self.girder.families.items():
            if asked := [found for name, found in self.directions.items() if name in covered]:
                tables.append(energy_table({"horizontal": "lateral"}.get(family, family), asked))
        return tables

    def charts(self) -> list[Chart]:
        shapes = [shape_chart(found) for found in self.directions.values()]
        return [*shapes, girder_chart(self.girder, self.directions), *self.girder.drawings()]

    def fields(self) -> list[HullField]:
        """Modes that have no number of nodes, such as a deckhouse's, come after all the rest."""
        named = [
            (found, method, found.columns(method))
            for found in self.directions.values()
            for method in dict.fromkeys([found.best_method, "strip", "dry"])
            if method in found.methods
        ]
        planes = {found.best.model.plane: found for found in self.directions.values()}
        others = [(f, f.best_method, f.other_columns[:_OTHERS]) for f in planes.values()]
        wanted = [entry for entry in named + others if entry[2]]
        # All at once, since a model keeps its operators for the last points alone.
        upper = [self._above.motion(found.methods[method], at) for found, method, at in wanted]
        return [
            field
            for entry, states in zip(wanted, upper, strict=True)
            for field in self._fields(*entry, states)
        ]

    def states(self, name: str, family: Family, columns: Sequence[int]) -> list[HullField]:
        upper = self._above.motion(family.modes, columns)
        return [
            self.field(f"{name}-{column}", family, column, None, upper=above)
            for column, above in zip(columns, upper, strict=True)
        ]

    @cached_property
    def _above(self) -> AboveWater:
        return AboveWater(self.hull, self.girder)

    def _fields(
        self, found: DirectionModes, method: str, columns: list[int], upper: list[Upperworks]
    ) -> Iterator[HullField]:
        modes, flow = found.methods[method], found.flow if method == "bem" else None
        family, stem = Family(modes, method), f"modes_{found.direction}"
        if columns != found.columns(method):
            for number, (column, above) in enumerate(zip(columns, upper, strict=True), start=1):
                yield self.field(
                    f"{stem}_other-{number}_{method}", family, column, flow, upper=above
                )
            return
        bow = np.sign(np.sum(found.unit_vectors(method) * modes.vectors[:, columns], axis=0))
        for index, count in enumerate(found.nodes):
            name = f"{stem}_{count}_{method}"
            field = self.field(name, family, columns[index], flow, bow[index], upper=upper[index])
            j = {} if flow is None or found.j is None else {"j": float(found.j[index])}
            label = f"{count}-node {found.direction} mode,{field.label.partition(',')[2]}"
            yield replace(field, label=label, details={**field.details, **j})
