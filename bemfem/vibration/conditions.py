"""One ship in several loading conditions."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from bemfem.base.errors import InputError
from bemfem.base.result import Chart, Column, Curve, HullField, Plot, Result, Table
from bemfem.geometry.hull import Hull
from bemfem.structure.girder.girder import Girder
from bemfem.vibration.modes.family import Vibration
from bemfem.vibration.modes.result import ModesResult

Loaded = Vibration | Mapping[str, Vibration]


class Condition(NamedTuple):
    hull: Hull
    girder: Girder


def by_condition(modes: Loaded) -> Mapping[str, Vibration]:
    """Modes that come alone are those of the condition "design"."""
    named = {"design": modes} if isinstance(modes, Vibration) else modes
    if not named:
        raise InputError("no loading condition is given", "Pass a result of wet_modes")
    return named


@dataclass(frozen=True, eq=False)
class ConditionsResult(Result):
    """`modes` is empty if they were not asked for."""

    covers = "every"
    conditions: Mapping[str, Condition]
    modes: Mapping[str, ModesResult]

    def _figures(self, name: str) -> dict[str, float]:
        hull, girder = self.conditions[name]
        keel = hull.extent[0, 2]
        aft, fore = hull.plane.height([girder.aft, girder.fore]) - keel
        return {
            "mass": girder.total_mass,
            "centre_of_gravity_x": girder.centre_of_gravity_x,
            "volume": hull.hydrostatics.volume,
            "waterline": hull.waterline,
            "trim": hull.trim,
            "draught_aft": aft,
            "draught_fore": fore,
        }

    def summary(self) -> dict[str, Any]:
        modes = {name: {"modes": found.summary()} for name, found in self.modes.items()}
        return {name: self._figures(name) | modes.get(name, {}) for name in self.conditions}

    def tables(self) -> list[Table]:
        figures = [self._figures(name) for name in self.conditions]

        def column(heading: str, unit: str, key: str, scale: float, style: str) -> Column:
            return Column(heading, unit, [scale * entry[key] for entry in figures], style)

        afloat = [
            Column("condition", "", list(self.conditions)),
            column("mass", "t", "mass", 1e-3, ".6g"),
            column("LCG", "m", "centre_of_gravity_x", 1, ".2f"),
            column("volume", "m³", "volume", 1, ".6g"),
            column("draught aft", "m", "draught_aft", 1, ".2f"),
            column("draught fore", "m", "draught_fore", 1, ".2f"),
        ]
        caption = "Draughts are at the girder's ends."
        tables = [Table("conditions", "Loading conditions", afloat, True, caption)]
        if self.modes:
            first = next(iter(self.modes.values())).directions
            modes = [(direction, n) for direction, found in first.items() for n in found.nodes]
            columns = [
                Column("direction", "", [direction for direction, _ in modes]),
                Column("nodes", "", [count for _, count in modes], "d"),
            ]
            for name, found in self.modes.items():
                hertz = np.concatenate([found.frequency_hz(direction) for direction in first])
                columns.append(Column(name, "Hz", hertz, ".3f"))
            tables.append(Table("condition_modes", "Frequencies in each condition", columns, True))
        return tables

    def charts(self) -> list[Chart]:
        masses, waterlines = [], []
        for name, (hull, girder) in self.conditions.items():
            x = girder.corners
            masses.append(Curve(name, x, girder.mass_per_metre(x) / 1e3))
            waterlines.append(Curve(name, x[[0, -1]], hull.plane.height(x[[0, -1]])))
        plots = [
            Plot("Mass, without point masses", "x [m]", "mass [t/m]", masses),
            Plot("Waterline", "x [m]", "z [m]", waterlines),
        ]
        return [Chart("conditions", "Weights and waterlines", plots)]

    def fields(self) -> list[HullField]:
        """Of the best method, in the conditions after the first."""
        return [
            replace(
                field, name=f"{field.name}_{name}", group=f"{field.group} {name}", condition=name
            )
            for name, found in list(self.modes.items())[1:]
            for field in found.fields()
            if field.group in {modes.best_method for modes in found.directions.values()}
        ]
