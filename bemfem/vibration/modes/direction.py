"""The modes of one direction, by every method that was asked for."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from bemfem.base.arrays import Array
from bemfem.structure.seam import Description
from bemfem.vibration.modes.basis import ModeSet
from bemfem.vibration.modes.panels import Flow


def shares_of(descriptions: Sequence[Description]) -> dict[str, list[float]]:
    """Each kind of strain energy, over these modes."""
    return {kind: [about.shares[kind] for about in descriptions] for kind in descriptions[0].shares}


@dataclass(frozen=True, eq=False)
class DirectionModes:
    """Arrays run over `nodes`.

    `errors` holds the relative error in frequency from each kind of discretisation. `j` is the 3D
    over the strip added mass in each 3D mode, and `flow` the 3D solution, both at infinite
    frequency. `strips` is x and the sections' added mass, and `kumai_factors` is Θ₁ and Θ₂.
    """

    direction: str
    nodes: tuple[int, ...]
    methods: Mapping[str, ModeSet]
    errors: Mapping[str, Array]
    j: Array | None
    flow: Flow | None
    strips: tuple[Array, Array] | None
    kumai_factors: tuple[float, float] | None
    own_frequency: bool

    @property
    def best_method(self) -> str:
        """The 3D one, or else the first corrected strip method, or else the first wet one."""
        rank = {"bem": 0, "strip": 2, "lewis": 3, "dry": 4}
        return min(self.methods, key=lambda method: rank.get(method, 1))

    @property
    def best(self) -> ModeSet:
        return self.methods[self.best_method]

    @property
    def wet_methods(self) -> list[str]:
        return [method for method in self.methods if method != "dry"]

    @property
    def total_error(self) -> Array:
        return np.sum(list(self.errors.values()), axis=0)

    def columns(self, method: str) -> list[int]:
        return [self.methods[method].columns[count] for count in self.nodes]

    def frequency_hz(self, method: str) -> Array:
        return self.methods[method].frequency_hz[self.columns(method)]

    def against_bem(self, method: str) -> Array:
        return self.frequency_hz(method) / self.frequency_hz("bem") - 1

    @property
    def rigid_names(self) -> list[str]:
        """The rigid motions that buoyancy restores."""
        wanted = {"vertical": ["heave", "pitch"], "torsional": ["roll"]}
        return wanted.get(self.direction, []) if self.wet_methods else []

    def rigid(self, method: str, quantity: str) -> dict[str, float]:
        """An attribute of the method's ModeSet, for each of `rigid_names`."""
        modes = self.methods[method]
        values = np.array(getattr(modes, quantity))
        values[list(modes.unanswered)] = np.nan
        return {name: float(values[modes.rigid[name]]) for name in self.rigid_names}

    @property
    def other_columns(self) -> list[int]:
        """Modes of the best method that have no name, and lie among or near those asked for."""
        modes = self.best
        ceiling = 1.05 * self.frequency_hz(self.best_method).max()
        named = {*modes.rigid.values(), *modes.labels.values()}
        return [int(c) for c in np.flatnonzero(modes.frequency_hz < ceiling) if c not in named]

    @property
    def descriptions(self) -> list[Description]:
        """Of the modes asked for, by the best method."""
        return [self.best.descriptions[column] for column in self.columns(self.best_method)]

    @property
    def band_hz(self) -> Array:
        """(nodes, 2): where the frequency of the whole ship is thought to lie."""
        return self.frequency_hz(self.best_method)[:, None] * [d.band for d in self.descriptions]

    def shapes(self, x: ArrayLike, method: str, quantity: str | None = None) -> Array:
        """(x, nodes) of a quantity of the beam model, by default the deflection or the twist."""
        modes = self.methods[method]
        return getattr(modes.model, quantity or modes.motion)(x) @ self.unit_vectors(method)

    def unit_vectors(self, method: str) -> Array:
        """The modes, scaled to a greatest deflection of 1 m, or twist of 1 rad."""
        modes = self.methods[method]
        vectors = modes.vectors[:, self.columns(method)]
        x = np.concatenate([modes.model.points, modes.model.space.nodes])
        values = getattr(modes.model, modes.motion)(x) @ vectors
        bow = values[-1]
        return vectors / np.abs(values).max(axis=0) * np.where(bow < 0, -1, 1)

    def node_positions(self, method: str) -> list[Array]:
        modes = self.methods[method]
        return [modes.surveys[modes.motion].nodes[column] for column in self.columns(method)]

    @property
    def effectiveness(self) -> dict[str, Array]:
        """Of each tier, in the modes of the best method."""
        model = self.best.model
        if self.direction != "vertical":
            return {}
        vectors = self.unit_vectors(self.best_method)
        return model.house.effectiveness(model.points, model.weights, vectors)

    def summary(self) -> dict[str, Any]:
        wet, model = self.wet_methods, self.best.model

        def by_method(quantity: str, methods: list[str]) -> dict[str, Array]:
            return {m: getattr(self.methods[m], quantity)[self.columns(m)] for m in methods}

        damped = [m for m in wet if m in ("strip", "bem")] if self.own_frequency else []
        rigid = {"frequency_hz": wet, "virtual_inertia": wet, "damping_ratio": damped}
        entries: dict[str, Any] = {
            "nodes": list(self.nodes),
            "frequency_hz": {m: self.frequency_hz(m) for m in self.methods},
            "frequency_cpm": {m: 60 * self.frequency_hz(m) for m in self.methods},
            "j": self.j,
            "error": {**self.errors, "total": self.total_error},
            "band_hz": self.band_hz,
            "strain_energy": shares_of(self.descriptions),
            "against_bem": {m: self.against_bem(m) for m in wet if m != "bem" and "bem" in wet},
            "virtual_inertia": by_method("virtual_inertia", wet),
            "damping_ratio": by_method("damping_ratio", damped),
            "node_positions": self.node_positions(self.best_method),
            "effectiveness": self.effectiveness,
            "other_hz": self.best.frequency_hz[self.other_columns],
            "other_names": [self.best.title(column) for column in self.other_columns],
            "kumai_factors": self.kumai_factors,
            "panels": self.flow and len(self.flow.mesh.whole),
            "elements": len(model.space.nodes) - 1,
            "basis": len(self.best.omega_squared) - len(self.best.rigid),
        }
        for name in self.rigid_names:
            entries[name] = {
                quantity: {m: self.rigid(m, quantity)[name] for m in methods}
                for quantity, methods in rigid.items()
                if methods
            }
        absent = [k for k, v in entries.items() if v is None or (isinstance(v, dict) and not v)]
        return {key: value for key, value in entries.items() if key not in absent}


def columns_up_to(asked: Sequence[DirectionModes], method: str) -> list[int]:
    """Every elastic mode of one family up to the highest asked for, by rising frequency."""
    modes, top = asked[0].methods[method], max(found.frequency_hz(method).max() for found in asked)
    return [int(column) for column in modes.elastic if modes.frequency_hz[column] <= top]
