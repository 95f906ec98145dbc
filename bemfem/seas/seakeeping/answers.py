"""The motions and loads that each method gives."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.errors import InputError
from bemfem.geometry.motions import NAMES
from bemfem.loading.rigid import Loading
from bemfem.seas.elastic.courses import Course
from bemfem.seas.seakeeping.conditions import Conditions
from bemfem.strip.theories import COEFFICIENTS, THEORIES

UNITS = dict(zip(NAMES, ["m/m"] * 3 + ["rad/m"] * 3, strict=True))
LOAD_UNITS = {"shear_force": "N/m", "bending_moment": "N m/m"}
COEFFICIENT_UNITS = {
    **{"a": "kg", "b": "kg/s", "c": "N/m", "d": "kg m", "e": "kg m/s", "h": "N"},
    **{"A": "kg m^2", "B": "kg m^2/s", "C": "N m", "D": "kg m", "E": "kg m/s", "H": "N"},
}


@dataclass(frozen=True, eq=False)
class WaveLoads:
    """Complex vertical loads at the cuts `x`, (speeds, headings, omega, x), per metre of wave.

    The shear force is the net upward load forward of the cut. A sagging moment is positive.
    """

    x: Array
    shear_force: Array
    bending_moment: Array


@dataclass(frozen=True, eq=False)
class Motions:
    """One method's answer. Every array starts with the axes (speeds, headings, omega).

    `response` is the complex motion of the result's centre in each of `dofs`, and `motions["roll"]`
    picks one. `excitation` and the [force][motion] matrices are about the centre of gravity, and
    `damping` is that of the theory alone. Phases refer to a wave crest at the result's centre.
    By panels, `solved` is (omega), and false where the water's forces were interpolated.
    """

    dofs: tuple[str, ...]
    response: Array
    excitation: Array
    added_mass: Array
    damping: Array
    stiffness: Array
    loads: WaveLoads | None = None
    solved: Array | None = None

    def __getitem__(self, motion: str) -> Array:
        if motion not in self.dofs:
            raise InputError(f'this method has no "{motion}"', f"Use {', '.join(self.dofs)}")
        return self.response[..., self.dofs.index(motion)]

    @property
    def coefficients(self) -> dict[str, Array]:
        """The twelve of heave and pitch, by Kwon's letters."""
        places = self.dofs.index("heave"), self.dofs.index("pitch")
        found = {
            letter: getattr(self, kind)[..., force, motion]
            for kind, rows in COEFFICIENTS.items()
            for force, row in zip(places, rows, strict=True)
            for motion, letter in zip(places, row, strict=True)
        }
        return {letter: found[letter] for letter in COEFFICIENT_UNITS}


@dataclass(frozen=True, eq=False)
class Answers:
    """`motions` holds each method's answer; `centre` is the point whose motion is given."""

    conditions: Conditions
    loading: Loading
    centre: Array
    motions: Mapping[str, Motions]

    def amplitude(self, motion: str, method: str | None = None) -> Array:
        """(speeds, headings, omega), in m/m or rad/m. The method defaults to the first."""
        method = method or next(iter(self.motions))
        if method not in self.motions:
            raise InputError(f'"{method}" was not run', f"Use {', '.join(self.motions)}")
        return np.abs(self.motions[method][motion])

    @property
    def dofs(self) -> list[str]:
        """The motions that any method gives."""
        return [name for name in NAMES if any(name in m.dofs for m in self.motions.values())]

    @property
    def loads_by_method(self) -> dict[str, WaveLoads]:
        """Those by strips come first."""
        order = sorted(self.motions.items(), key=lambda item: item[0] == "bem")
        return {name: motions.loads for name, motions in order if motions.loads}

    @property
    def loads(self) -> WaveLoads | None:
        """By strips, or else by panels. Each of `motions` has its own."""
        return next(iter(self.loads_by_method.values()), None)

    @property
    def compares_theories(self) -> bool:
        return any(name in THEORIES for name in self.motions)

    @property
    def courses(self) -> list[list[Course]]:
        """[speed][heading], by the first method."""
        conditions, motions = self.conditions, next(iter(self.motions.values()))
        omega, order = np.unique(conditions.omega, return_index=True)
        found = {name: motions[name] for name in motions.dofs}
        found |= {name: getattr(motions.loads, name) for name in LOAD_UNITS if motions.loads}
        return [
            [
                Course(omega, met[order], {k: np.abs(v[s, h, order]) for k, v in found.items()})
                for h, met in enumerate(row)
            ]
            for s, row in enumerate(conditions.encounter)
        ]

    @property
    def cuts(self) -> Array:
        return self.loads.x if self.loads else np.empty(0)

    def greatest(self, values: Array, axis: int | tuple[int, ...]) -> Array:
        """The greatest amplitude outside the flagged conditions; NaN if all are flagged."""
        flagged = self.conditions.flagged.reshape(values.shape[:3] + (1,) * (values.ndim - 3))
        return np.fmax.reduce(np.where(flagged, np.nan, np.abs(values)), axis=axis)
