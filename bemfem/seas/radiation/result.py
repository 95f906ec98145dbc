"""The result of a radiation analysis, with its tables and charts."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.checks import Check
from bemfem.base.figures import figure, in_words, quantity
from bemfem.base.result import (
    Chart,
    Column,
    Conclusion,
    Curve,
    HullField,
    Plot,
    Result,
    Table,
    in_row_units,
)
from bemfem.base.water import Water
from bemfem.geometry.hydrostatics import Hydrostatics
from bemfem.loading.rigid import Loading

_CURVES_A_PLOT = 7
_ROUGH = 0.05
_MOTIONS_PLOTTED = 18
_COUPLINGS = ((0, 4), (1, 3), (2, 4), (1, 5))


@dataclass(frozen=True, eq=False)
class Coefficients:
    """What either method finds, shaped as in RadiationResult."""

    added_mass: Array
    damping: Array
    froude_krylov: Array
    diffraction: Array
    radiated_damping: Array | None = None
    solved: Array | None = None

    def by_motion(self) -> dict[str, Array]:
        """Each motion's own finite values, as (samples, motions)."""
        return {
            "added_mass": np.nan_to_num(np.einsum("wii->wi", self.added_mass), posinf=0),
            "damping": np.einsum("wii->wi", self.damping),
            "excitation": (self.froude_krylov + self.diffraction).reshape(-1, len(self.damping[0])),
        }


@dataclass(frozen=True, eq=False)
class RadiationResult(Result):
    """Forces in SI units, for the time factor exp(−iωt).

    `added_mass` and `damping` are (omega, force, motion) and `stiffness` is (force, motion), over
    `dofs`. The wave forces are complex, (heading, omega, force), in a wave of unit amplitude whose
    crest is at `centre` when t = 0. `errors` estimates each motion's discretisation error.
    Strip theory has no surge, so its entries are then NaN. `solve_added_mass` solves the same
    panels or strips at further frequencies, for files that must hold the limits.
    `solved` is false at each frequency that was interpolated.
    """

    omega: Array
    headings: Array
    dofs: tuple[str, ...]
    added_mass: Array
    damping: Array
    froude_krylov: Array
    diffraction: Array
    stiffness: Array
    centre: Array
    water: Water
    method: str
    hydrostatics: Hydrostatics
    loading: Loading | None = None
    panels: int | None = None
    checks: tuple[Check, ...] = ()
    errors: dict[str, Array] | None = None
    states: tuple[HullField, ...] = ()
    solve_added_mass: Callable[[Array], Array] | None = field(default=None, repr=False)
    solved: Array | None = None

    @property
    def excitation(self) -> Array:
        return self.froude_krylov + self.diffraction

    @property
    def rotations(self) -> Array:
        """1 for each of `dofs` that is an angle, and 0 for a length."""
        return np.isin(np.arange(len(self.dofs)), (3, 4, 5)).astype(int)

    def summary(self) -> dict[str, Any]:
        def named(values: Array) -> dict[str, Any]:
            return dict(zip(self.dofs, values, strict=True))

        def pairs(matrices: Array) -> dict[str, Any]:
            return {force: named(row) for force, row in named(matrices).items()}

        summary = {
            "method": self.method,
            "omega": self.omega,
            "solved": self.solved,
            "headings": self.headings,
            "dofs": list(self.dofs),
            "centre": self.centre,
            "panels": self.panels,
            "added_mass": pairs(self.added_mass.transpose(1, 2, 0)),
            "damping": pairs(self.damping.transpose(1, 2, 0)),
            "stiffness": pairs(self.stiffness),
            "checks": {c.name: {"value": c.values, "limit": c.limit} for c in self.checks},
        }
        if len(self.headings):
            summary["excitation"] = {
                name: {"amplitude": np.abs(force), "phase": np.angle(force, deg=True)}
                for name, force in named(self.excitation.transpose(2, 0, 1)).items()
            }
        if self.errors:
            summary["error"] = {name: named(values) for name, values in self.errors.items()}
        return summary

    def fields(self) -> list[HullField]:
        return list(self.states)

    def conclusions(self) -> list[Conclusion]:
        own = np.nan_to_num(np.abs(self.added_mass[:, [0, 2], [0, 2]]), posinf=0).max(axis=0)
        k = 2 if own[1] >= 1e-3 * own[0] else 0  # a pile on the sea bed moves no water in heave
        masses, details = self.added_mass[np.isfinite(self.added_mass[:, k, k]), k, k], []
        if (damping := self.damping[:, k, k]).max() > 0:
            period = figure(2 * np.pi / self.omega[damping.argmax()])
            details.append(f"Of the periods solved, {self.dofs[k]} is damped most at {period} s.")
        if self.errors:
            worst = [
                f"{errors.max():.1%} in {name.replace('_', ' ')} ({self.dofs[errors.argmax()]})"
                for name, errors in self.errors.items()
            ]
            details.append(f"The numerical error is estimated at up to {in_words(worst)}.")
        ends = [quantity(end, "kg") for end in np.sort(masses)[[0, -1]]] if len(masses) else []
        span = " to ".join(dict.fromkeys(ends)) or "without bound"
        displaced = quantity(self.water.density * self.hydrostatics.volume, "kg")
        headline = f"Added mass in {self.dofs[k]}: {span}, beside a displacement of {displaced}."
        found = [Conclusion("plain", headline, details)]
        rough = (
            [self.errors[name].max() for name in ("added_mass", "damping")] if self.errors else []
        )
        if (error := max(rough, default=0)) > _ROUGH:
            doubt = f"The coefficients are rough: their numerical error may reach {error:.0%}."
            found.append(Conclusion("unsure", doubt, ["Ask for more hull.panels."]))
        return found

    def _springs(self) -> list[Column]:
        """The entries of the stiffness that are more than rounding error, each with its unit."""
        sizes = np.sqrt(np.abs(np.nan_to_num(self.stiffness.diagonal())))
        least = np.maximum(1e-6 * np.outer(sizes, sizes), 1e-12 * sizes.max() ** 2)
        pairs = np.argwhere(np.abs(self.stiffness) > least)
        names = [
            f"{self.dofs[i]} from {self.dofs[j]} "
            f"[{('N', 'N m')[self.rotations[i]]}/{('m', 'rad')[self.rotations[j]]}]"
            for i, j in pairs
        ]
        columns = [Column("term", "", names), Column("value", "", self.stiffness[*pairs.T])]
        return in_row_units(columns, "term", ["value"])

    def tables(self) -> list[Table]:
        tables = [self._diagonal("added_mass", ""), self._diagonal("damping", "/s"), self._pairs()]
        if len(self.headings):
            tables.append(self._forces())
        stiffness = [Column("force", "", self.dofs)]
        stiffness += [Column(name, "", self.stiffness[:, k]) for k, name in enumerate(self.dofs)]
        measures = [Column(check.name, "", check.values, check.format) for check in self.checks]
        bounds = ", ".join(f"{check.limit:{check.format}}" for check in self.checks)
        return [
            *tables,
            Table("radiation_stiffness", "Hydrostatic stiffness", stiffness, shown=self._springs()),
            Table(
                "radiation_checks",
                "Self-checks",
                [Column("omega", "rad/s", self.omega), *measures],
                caption=f"Their limits are {bounds}.",
            ),
        ]

    def _mass_unit(self, force: int, motion: int) -> str:
        return ("kg", "kg m", "kg m²")[self.rotations[force] + self.rotations[motion]]

    def _diagonal(self, quantity: str, per: str) -> Table:
        matrices = getattr(self, quantity)
        columns = [Column("omega", "rad/s", self.omega)]
        columns += [
            Column(name, self._mass_unit(k, k) + per, matrices[:, k, k])
            for k, name in enumerate(self.dofs)
        ]
        x, y, z = self.centre.round(9) + 0.0
        caption = f"About ({x:.4g}, {y:.4g}, {z:.4g}) m, "
        caption += f"on {self.panels:,} panels." if self.panels else "by strip theory."
        if self.errors:
            worst = int(self.errors[quantity].argmax())
            caption += (
                f" The estimated error is largest in {self.dofs[worst]}, at "
                f"{self.errors[quantity][worst]:.1%} of its largest value."
            )
        title = quantity.replace("_", " ").capitalize()
        return Table(f"radiation_{quantity}", title, columns, len(self.omega) <= 60, caption)

    def _pairs(self) -> Table:
        frequency, force, motion = np.indices(self.added_mass.shape).reshape(3, -1)
        names = np.array(self.dofs)
        columns = [
            Column("omega", "rad/s", self.omega[frequency]),
            Column("force", "", names[force].tolist()),
            Column("motion", "", names[motion].tolist()),
            Column("added_mass", "", self.added_mass.ravel()),
            Column("damping", "", self.damping.ravel()),
        ]
        return Table("radiation_matrices", "Added mass and damping in full, in SI units", columns)

    def _forces(self) -> Table:
        forces = self.excitation.reshape(-1, len(self.dofs))
        columns = [
            Column("heading", "deg", np.repeat(self.headings, len(self.omega))),
            Column("omega", "rad/s", np.tile(self.omega, len(self.headings))),
        ]
        for k, name in enumerate(self.dofs):
            columns.append(Column(name, self._force_unit(k), np.abs(forces[:, k])))
            columns.append(Column(f"{name} phase", "deg", np.angle(forces[:, k], deg=True), ".1f"))
        caption = "The force is amplitude × cos(ωt − phase), with a crest at the centre at t = 0."
        return Table("radiation_excitation", "Wave exciting forces", columns, caption=caption)

    def _force_unit(self, force: int) -> str:
        return "N m/m" if self.rotations[force] else "N/m"

    def charts(self) -> list[Chart]:
        if np.isfinite(self.omega).sum() < 2:
            return []
        motions = np.flatnonzero(~np.isnan(self.damping[0].diagonal()))[:_MOTIONS_PLOTTED].tolist()
        own = [(k, k) for k in motions]
        coupled = [pair for pair in _COUPLINGS if self._couples(*pair)]
        charts = [
            Chart("radiation_added_mass", "Added mass", self._plots(own, "added_mass")),
            Chart("radiation_damping", "Radiation damping", self._plots(own, "damping")),
            Chart(
                "radiation_couplings",
                "Couplings",
                self._plots(coupled, "added_mass") + self._plots(coupled, "damping"),
            ),
            Chart(
                "radiation_excitation",
                "Wave exciting forces",
                [self._force_plot(k) for k in motions if self.excitation[..., k].any()],
            ),
        ]
        return [chart for chart in charts if chart.plots]

    def _couples(self, i: int, j: int) -> bool:
        sizes = np.abs(np.nan_to_num(self.added_mass, posinf=0, neginf=0)).max(axis=0)
        return bool(sizes[i, j] > 1e-3 * np.sqrt(sizes[i, i] * sizes[j, j]))

    def _curve(self, label: str, values: Array) -> Curve:
        order = np.argsort(self.omega)
        order = order[np.isfinite(self.omega + values)[order]]
        return Curve(label, self.omega[order], values[order])

    def _plots(self, pairs: Sequence[tuple[int, int]], quantity: str) -> list[Plot]:
        matrices, plots = getattr(self, quantity), []
        for i, j in pairs:
            curves = [self._curve(self.method, matrices[:, i, j])]
            if quantity == "added_mass" and np.isinf(self.omega).any():
                ends = self.omega.min(), self.omega[np.isfinite(self.omega)].max()
                limit = matrices[self.omega.argmax(), i, j]
                curves.append(Curve("infinite frequency", ends, (limit, limit), "dashed"))
            title = self.dofs[i] if i == j else f"{self.dofs[i]} from {self.dofs[j]}"
            unit = self._mass_unit(i, j) + ("/s" if quantity == "damping" else "")
            label = f"{quantity.replace('_', ' ')} [{unit}]"
            plots.append(Plot(title, "ω [rad/s]", label, curves))
        return plots

    def _force_plot(self, force: int) -> Plot:
        step = -(-len(self.headings) // _CURVES_A_PLOT)
        curves = [
            self._curve(f"{heading:g}°", np.abs(values[:, force]))
            for heading, values in zip(self.headings[::step], self.excitation[::step], strict=True)
        ]
        return Plot(self.dofs[force], "ω [rad/s]", f"amplitude [{self._force_unit(force)}]", curves)
