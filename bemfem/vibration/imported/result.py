"""The wet modes of a finite-element model."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from bemfem.base.arrays import Array
from bemfem.base.errors import InputError
from bemfem.base.figures import in_words
from bemfem.base.result import Chart, Column, Conclusion, Curve, HullField, ModelField, Plot, Table
from bemfem.base.water import Water
from bemfem.geometry.hull import Hull
from bemfem.structure.imported.model import FAMILY, FiniteElementModel
from bemfem.structure.imported.shapes import ModelShapes
from bemfem.structure.seam import DryModes
from bemfem.vibration.modes.family import Family, Vibration
from bemfem.vibration.modes.panels import Flow
from bemfem.vibration.modes.wet import WetModes

_LISTED = 0.02  # the least share of a dry mode that is named in a wet one


@dataclass(frozen=True, eq=False)
class ModelModesResult(Vibration):
    """Arrays run over the elastic modes, by rising frequency. The lowest `count` are shown.

    `errors` holds the relative error in frequency from the `panels` and from the `basis` of dry
    modes. That of the elements is the model's own, and is not known.
    """

    hull: Hull
    model: FiniteElementModel
    water: Water
    modes: WetModes
    flow: Flow
    errors: Mapping[str, Array]
    count: int

    @property
    def structure(self) -> FiniteElementModel:
        return self.model

    def solved(self) -> dict[str, Family]:
        return {FAMILY: Family(self.modes, "bem", float(self.frequency_hz()[self.count - 1]))}

    def immersed(self, dry: DryModes) -> WetModes:
        part = (slice(len(dry.omega_squared)),) * 2
        return WetModes.solved(dry, self.modes.added_mass[part], self.modes.spring[part])

    def _by(self, method: str) -> WetModes:
        if method not in ("dry", "bem"):
            raise InputError(f'a model\'s modes are not found by "{method}"', "Use dry or bem")
        nothing = 0 * self.modes.spring
        return self.modes if method == "bem" else WetModes.solved(self.modes.dry, nothing, nothing)

    def frequency_hz(self, method: str = "bem") -> Array:
        """In the water, or "dry". Each list rises, so a place in both need not be one mode."""
        modes = self._by(method)
        return modes.frequency_hz[modes.elastic]

    @property
    def names(self) -> list[str]:
        """Such as "2-node vertical", or "local vertical" where sections lose their shape."""
        return [self.modes.title(column) for column in self.modes.elastic]

    def displacement(self, points: ArrayLike) -> Array:
        """(points, 3, modes), for unit modal mass with the water included."""
        at = np.array(points, float, ndmin=2)
        return self.modes.shapes.displacement(at)[..., self.modes.elastic]

    @property
    def basis_names(self) -> list[str]:
        """The rigid motions, and then the number in the file of each elastic dry mode."""
        return [*self.model.rigid_names, *map(str, self.model.source.modes)]

    @property
    def added_mass(self) -> Array:
        """Between the dry modes of `basis_names`, whose own mass matrix is the identity."""
        return self.modes.added_mass

    @property
    def made_of(self) -> list[dict[str, float]]:
        """For each wet mode, the shares of the dry ones in the structure's kinetic energy."""
        squares, names = self.modes.coordinates[:, self.modes.elastic].T ** 2, self.basis_names
        return [
            {names[n]: float(row[n]) for n in np.argsort(-row) if row[n] >= min(_LISTED, row.max())}
            for row in squares / squares.sum(axis=1, keepdims=True)
        ]

    def summary(self) -> dict[str, Any]:
        modes, masses = self.modes, self.model.masses()
        return {
            "frequency_hz": {method: self.frequency_hz(method) for method in ("dry", "bem")},
            "names": self.names,
            "node_positions": [modes.descriptions[column].nodes for column in modes.elastic],
            "made_of": self.made_of,
            "virtual_inertia": modes.virtual_inertia[modes.elastic],
            "error": {**self.errors, "total": sum(self.errors.values())},
            "settled_hz": modes.settled_hz,
            "rigid_hz": {
                name: modes.frequency_hz[column]
                for name, column in modes.rigid.items()
                if name in ("heave", "roll", "pitch")
            },
            "mass": None if masses is None else masses.mass.sum(),
            "displacement": self.water.density * self.hull.hydrostatics.volume,
            "panels": len(self.flow.mesh.whole),
        }

    def conclusions(self) -> list[Conclusion]:
        pairs = list(zip(self.frequency_hz(), self.names, strict=True))[: min(self.count, 3)]
        listed = [f"{hertz:#.3g} Hz ({60 * hertz:.0f} cpm, {name})" for hertz, name in pairs]
        detail = "The error of the model's own elements is not known, and is not included."
        headline = f"The lowest natural frequencies afloat: {in_words(listed)}."
        return [Conclusion("plain", headline, [detail])]

    def tables(self) -> list[Table]:
        hertz, dry, elastic = self.frequency_hz(), self._by("dry"), self.modes.elastic
        squares = self.modes.coordinates[len(dry.rigid) :, elastic] ** 2
        made_of = [
            ", ".join(f"{k} ({v:.0%})" for k, v in list(m.items())[:3]) for m in self.made_of
        ]
        columns = [
            Column("mode", "", np.arange(len(hertz)) + 1, "d"),
            Column("name", "", self.names),
            Column("wet", "Hz", hertz, "#.4g"),
            Column("wet", "cpm", 60 * hertz, ".1f"),
            Column("dry", "Hz", self.model.frequency_hz[squares.argmax(axis=0)], "#.4g"),
            Column("made of", "", made_of),
            Column("error", "%", 100 * sum(self.errors.values(), 0 * hertz), ".2f"),
        ]
        caption = (
            "Made of: dry modes by their numbers in the file, and dry is the frequency of the "
            "first. Numerical error: from the panels and the lack of higher dry modes, blank where "
            "there are too few to tell. Model band: where the real ship's is taken to lie, "
            "by structure.uncertainty, since the elements' own error is not known."
        )
        shown = [replace(column, values=column.values[: self.count]) for column in columns]
        bands = hertz[:, None] * [self.modes.descriptions[column].band for column in elastic]
        band = [f"{low:#.3g}–{high:#.3g}" for low, high in bands[: self.count]]
        read = [
            *shown[:-1],
            replace(shown[-1], name="numerical error"),
            Column("model band", "Hz", band),
        ]
        del read[3]  # to fit a terminal
        more = [
            Column("virtual inertia", "", self.modes.virtual_inertia[elastic], ".3f"),
            *(Column(f"error, {cause}", "%", 100 * e, ".2f") for cause, e in self.errors.items()),
        ]
        given = [
            Column("mode in the file", "", self.model.source.modes, "d"),
            Column("name", "", [dry.title(column) for column in dry.elastic]),
            Column("frequency", "Hz", self.model.frequency_hz, "#.4g"),
            Column("added mass", "", np.diag(self.added_mass)[dry.elastic], ".3f"),
        ]
        return [
            Table(
                "structure", "Natural frequencies of the model", shown, True, caption, shown=read
            ),
            Table("structure_wet_modes", "Every wet mode", [*columns, *more]),
            Table(
                "structure_dry_modes", "Every dry mode", given, caption="Added mass: over its own."
            ),
        ]

    def charts(self) -> list[Chart]:
        hertz = self.frequency_hz()
        numbers, sections = np.arange(len(hertz)) + 1, self.model.basis.sections
        settled = int((hertz <= self.modes.settled_hz * (1 + 1e-9)).sum())
        rising = Plot(
            "",
            "mode",
            "frequency [Hz]",
            [
                Curve(n, numbers, self.frequency_hz(m), "points")
                for n, m in (("dry", "dry"), ("wet", "bem"))
            ],
            bands=[("not settled", settled + 0.5, len(hertz) + 0.5)],
        )
        plots, motion = [], self._shapes(self.modes, slice(self.count)).section_motion()
        for index, name in enumerate(self.names[: self.count]):
            if not len(self.modes.descriptions[self.modes.elastic[index]].nodes):
                continue
            moved = motion[:, :4, index] * [1, 1, 1, self.hull.beam / 2]
            labels = ("axial", "horizontal", "vertical", "twist × half beam")
            curves = [
                Curve(label, sections.x, values, colour=colour)
                for colour, (label, values) in enumerate(
                    zip(labels, moved.T / np.abs(moved).max(), strict=True)
                )
                if np.abs(values).max() > 0.05
            ]
            title = f"{index + 1}: {name}, {hertz[index]:#.4g} Hz"
            plots.append(Plot(title, "x [m]", "motion, greatest 1", curves))
        shapes = [Chart("structure_shapes", "The mean motion of the sections", plots)]
        return [Chart("structure", "Dry and wet frequencies", [rising]), *shapes * bool(plots)]

    def _shapes(self, modes: WetModes, which: slice) -> ModelShapes:
        return self.model.dry_modes().combined(modes.coordinates[:, modes.elastic[which]])

    def fields(self) -> list[HullField]:
        nodal, fields = self.model.basis.nodal, []
        points = self.hull.to_water(nodal.points)
        for method, flow in (("bem", self.flow), ("dry", None)):
            modes = self._by(method)
            shapes = self._shapes(modes, slice(self.count))
            for index, moved in enumerate(np.moveaxis(shapes.at_nodes(), 2, 0)):
                name, size = f"structure_{index + 1}_{method}", np.linalg.norm(moved, axis=1).max()
                field = self.field(
                    name, Family(modes, method), modes.elastic[index], flow, size=size
                )
                whole = ModelField(
                    points, nodal.faces[:, :4], nodal.beams, (moved / size).astype(np.float32)
                )
                fields.append(replace(field, label=f"{index + 1}: {field.label}", model=whole))
        return fields
