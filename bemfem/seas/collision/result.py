"""The equivalent added masses of a struck ship, as numbers, tables and charts."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.figures import figure
from bemfem.base.result import Chart, Column, Conclusion, Curve, Plot, Result, Table
from bemfem.seas.collision.force import ForceHistory
from bemfem.seas.collision.response import KINDS, SwayResponse
from bemfem.seas.collision.sway import SwayCoefficients

_RATIO = "Added mass / ship's mass"


@dataclass(frozen=True, eq=False)
class Impacts:
    """Each is (speed, penetration): duration in s, added mass ratio for energy, and energy in J."""

    duration: Array
    added_mass: Array
    absorbed_energy: Array | None


@dataclass(frozen=True, eq=False)
class CollisionResult(Result):
    """Added masses are fractions of the ship's `mass`.

    `ratios`, `time_domain` and `impacts` have the keys "step", "ramp" and, if one was given,
    "history". The first two hold (durations, 3): for acceleration, velocity and energy.
    `minorsky` is the absorbed energy at each speed with a fixed ratio of 0.4.
    """

    method: str
    mass: float
    sway: SwayCoefficients
    response: SwayResponse
    durations: Array
    ratios: Mapping[str, Array]
    time_domain: Mapping[str, Array]
    curve_durations: Array
    curves: Mapping[str, Array]
    speeds: Array
    penetrations: Array
    impacts: Mapping[str, Impacts]
    minorsky: Array | None
    history: ForceHistory | None

    @property
    def short_limit(self) -> float:
        """The ratio for an instant collision: that at infinite frequency."""
        return self.sway.limit / self.mass

    @property
    def long_limit(self) -> float:
        """The ratio for an endless collision: that at zero frequency."""
        return float(self.sway.added_mass[0]) / self.mass

    @property
    def disagreement(self) -> float:
        """The largest relative gap between the equivalent masses of the two solutions."""
        gaps = [(1 + self.time_domain[name]) / (1 + ours) - 1 for name, ours in self.ratios.items()]
        return float(np.nanmax(np.abs(gaps)))

    def summary(self) -> dict[str, Any]:
        impacts = {
            name: {key: value for key, value in vars(impact).items() if value is not None}
            for name, impact in self.impacts.items()
        }
        summary = {
            "method": self.method,
            "mass": self.mass,
            "durations": self.durations,
            **{
                kind: {name: ratios[:, i] for name, ratios in self.ratios.items()}
                for i, kind in enumerate(KINDS)
            },
            "short_limit": self.short_limit,
            "long_limit": self.long_limit,
            "speeds": self.speeds,
            "penetrations": self.penetrations,
            "impacts": impacts,
            "checks": {
                "sum_rule": self.response.sum_rule,
                "time_domain": self.disagreement,
                "tail_share": self.response.tail_share,
            },
        }
        if self.minorsky is not None:
            summary["minorsky_energy"] = self.minorsky
        if self.history:
            summary["history"] = self._as_given(self.history)
        return summary

    def conclusions(self) -> list[Conclusion]:
        ratios = np.array([impact.added_mass for impact in self.impacts.values()])
        headline = (
            f"The struck ship's added mass, for the energy absorbed: {ratios.min():.2f} to "
            f"{ratios.max():.2f} of her own mass, where Minorsky takes 0.4."
        )
        details = ["That is over every speed, penetration and shape of the force."]
        if self.minorsky is not None:
            energies = np.array([impact.absorbed_energy for impact in self.impacts.values()])
            excess = energies / self.minorsky[:, None] - 1
            details.append(
                f"The energy absorbed differs from his by {excess.min():+.0%} to "
                f"{excess.max():+.0%}, and is at most {figure(energies.max() / 1e6)} MJ."
            )
        return [Conclusion("plain", headline, details)]

    def tables(self) -> list[Table]:
        ratios = [
            Column(f"{name} {kind}", "", values[:, i], ".3f")
            for name, values in self.ratios.items()
            for i, kind in enumerate(KINDS)
        ]
        durations = Column("duration", "s", self.durations)
        sway, (time, retardation) = self.sway, self._retardation()
        tables = [
            Table(
                "collision",
                "Collision: equivalent added mass over the ship's mass",
                [durations, *ratios],
                headline=True,
                caption=f"{self.short_limit:.3f} for an instant collision and "
                f"{self.long_limit:.3f} for an endless one; Minorsky takes 0.4. "
                f"The time-domain solution agrees to {self.disagreement:.2%}.",
                shown=_by_force(list(self.ratios), [durations], ratios),
            ),
            self._impact_table(),
            Table(
                "collision_sway",
                "Collision: sway coefficients",
                [
                    Column("omega", "rad/s", np.append(sway.omega, np.inf)),
                    Column("added mass", "kg", np.append(sway.added_mass, sway.limit)),
                    Column("damping", "kg/s", np.append(sway.damping, 0.0)),
                ],
            ),
            Table(
                "collision_retardation",
                "Collision: retardation function in sway",
                [Column("time", "s", time), Column("retardation", "kg/s²", retardation)],
            ),
        ]
        if self.history:
            given = self._as_given(self.history)
            units = {"duration": "s", "final_speed": "m/s"}
            columns = [Column(k.replace("_", " "), units.get(k, ""), [v]) for k, v in given.items()]
            title = "Collision: added mass ratios for the force history as given"
            tables.append(Table("collision_history", title, columns, headline=True))
        return tables

    def charts(self) -> list[Chart]:
        sway = self.sway
        omega = np.linspace(0, 1.25 * sway.omega[-1], 400)
        added_mass, damping = sway.at(omega)

        def solved(title: str, label: str, curve: Array, points: Array) -> Plot:
            curves = [
                Curve("spline and tail", omega, curve / self.mass),
                Curve("solved", sway.omega, points / self.mass, "points", colour=0),
            ]
            return Plot(title, "ω [rad/s]", label, curves)

        memory = [
            solved("Added mass", _RATIO, added_mass, sway.added_mass),
            solved("Damping", "Damping / ship's mass [1/s]", damping, sway.damping),
            Plot(
                "Retardation function", "Time [s]", "K [kg/s²]", [Curve("K", *self._retardation())]
            ),
        ]
        return [
            Chart("collision", "Equivalent added mass", [self._plot(name) for name in self.curves]),
            Chart("collision_sway", f"Sway by the {self.method} method", memory),
        ]

    def _as_given(self, history: ForceHistory) -> dict[str, float]:
        motion = self.response.by_transform(history, history.duration)
        ratios = dict(zip(KINDS, motion.masses() / self.mass - 1, strict=True))
        return {"duration": history.duration, **ratios, "final_speed": motion.velocity[-1]}

    def _retardation(self) -> tuple[Array, Array]:
        """The function until it has died away."""
        values = self.response.retardation
        count = np.flatnonzero(np.abs(values) > 2e-3 * values[0])[-1] + 1
        return self.response.time[:count], values[:count]

    def _impact_table(self) -> Table:
        count = len(self.penetrations)
        columns = [
            Column("speed", "m/s", np.repeat(self.speeds, count)),
            Column("penetration", "m", np.tile(self.penetrations, len(self.speeds))),
        ]
        for name, impact in self.impacts.items():
            columns.append(Column(f"{name} duration", "s", impact.duration.ravel(), ".3f"))
            columns.append(Column(f"{name} added mass", "", impact.added_mass.ravel(), ".3f"))
            if impact.absorbed_energy is not None:
                columns.append(Column(f"{name} energy", "MJ", impact.absorbed_energy.ravel() / 1e6))
        shown = _by_force(list(self.impacts), columns[:2], columns[2:])
        if self.minorsky is not None:
            columns.append(Column("Minorsky energy", "MJ", np.repeat(self.minorsky, count) / 1e6))
            shown += _repeated(columns[-1:], len(self.impacts))
        return Table(
            "collision_impacts",
            "Collision: by striking speed and penetration",
            columns,
            headline=self.minorsky is not None and len(self.speeds) * count <= 12,
            caption="Added mass is the equivalent for energy, over the ship's mass.",
            shown=shown,
        )

    def _plot(self, name: str) -> Plot:
        curves = [
            Curve(kind, self.curve_durations, values, colour=i)
            for i, (kind, values) in enumerate(zip(KINDS, self.curves[name].T, strict=True))
            if np.isfinite(values).any()
        ]
        marks = np.repeat(self.durations, len(KINDS)), self.time_domain[name].ravel()
        curves.append(Curve("time domain", *marks, "points", colour=3))
        curves.append(Curve("Minorsky", self.curve_durations[[0, -1]], [0.4, 0.4], "dashed", 4))
        long = bool(self.curve_durations[-1] > 500 * self.curve_durations[1])
        return Plot(name.capitalize(), "Duration [s]", _RATIO, curves, log_x=long)


def _by_force(
    forces: Sequence[str], keys: Sequence[Column], columns: Sequence[Column]
) -> list[Column]:
    """The columns of each force, which stand side by side, set one below another."""
    each = len(columns) // len(forces)
    stacked = [
        replace(
            column,
            name=column.name.partition(" ")[2],
            values=np.concatenate([other.values for other in columns[index::each]]),
        )
        for index, column in enumerate(columns[:each])
    ]
    names = Column("force", "", np.repeat(forces, len(keys[0].values)).tolist())
    return [names, *_repeated(keys, len(forces)), *stacked]


def _repeated(columns: Sequence[Column], times: int) -> list[Column]:
    return [replace(column, values=np.tile(column.values, times)) for column in columns]
