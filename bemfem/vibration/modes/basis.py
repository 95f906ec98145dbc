"""Wet modes as sums of dry ones: the small eigenproblem, and the naming of its solutions."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import linalg

from bemfem.base.arrays import Array
from bemfem.base.errors import SolverError
from bemfem.structure.girder.dry import DryModes
from bemfem.structure.girder.model import BeamModel
from bemfem.structure.girder.nodes import Label, Survey, identify, survey


@dataclass(frozen=True, eq=False)
class ModeSet:
    """Every mode of one plane of the girder by one method, rigid motions included.

    `basis` (unknowns, n) holds dry modes of `model`, orthonormal in its mass, rigid ones first.
    In that basis the mass is I + `added_mass` and the stiffness diag(`dry_omega_squared`) +
    `spring`. Each column of `coordinates` is a mode of unit modal mass, water included, and
    `vectors` is the same in the model's unknowns. `omega_squared`, `damping_ratio` (by radiated
    waves) and `virtual_inertia` (the water's kinetic energy over the ship's) go with the columns.

    `columns` gives the column for each number of nodes of `motion`, "deflection" or "twist", and
    `rigid` that of each rigid motion. Where the added mass depends on the mode, as with a
    classical J or at its own frequency, those columns each solve their own problem, and are only
    nearly orthogonal to the rest.
    """

    model: BeamModel
    basis: Array
    dry_omega_squared: Array
    added_mass: Array
    spring: Array
    omega_squared: Array
    coordinates: Array
    damping_ratio: Array
    virtual_inertia: Array
    rigid: Mapping[str, int]
    labels: Mapping[Label, int]
    surveys: Mapping[str, Survey]
    motion: str = "deflection"
    unanswered: frozenset[int] = frozenset()  # columns for which the method has no added mass

    @property
    def frequency_hz(self) -> Array:
        """NaN for a rigid motion that is unstable."""
        return np.sqrt(np.where(self.omega_squared < 0, np.nan, self.omega_squared)) / (2 * np.pi)

    @cached_property
    def vectors(self) -> Array:
        return self.basis @ self.coordinates

    @property
    def columns(self) -> dict[int, int]:
        return {n: column for (motion, n), column in self.labels.items() if motion == self.motion}

    @property
    def stiffness(self) -> Array:
        return np.diag(self.dry_omega_squared) + self.spring

    def followed(self, column: int, added_mass: Array) -> tuple[float, Array]:
        """ω² and the coordinates that a mode takes under another added mass.

        A smaller matrix stands for the leading part of the basis.
        """
        size = len(added_mass)
        values, coordinates = _eigen(self.stiffness[:size, :size], added_mass)
        mass = np.eye(size) + _symmetric(added_mass)
        overlaps = self.coordinates[:size, column] @ mass @ coordinates
        best = int(np.abs(overlaps).argmax())
        return float(values[best]), coordinates[:, best] * np.sign(overlaps[best])

    def with_own(self, column: int, added_mass: Array, damping: Array | None = None) -> ModeSet:
        """The same set, with one mode solved again under an added mass and damping of its own."""
        value, mode = self.followed(column, added_mass)
        changed = {
            name: getattr(self, name).copy()
            for name in ("omega_squared", "coordinates", "damping_ratio", "virtual_inertia")
        }
        changed["omega_squared"][column] = value
        changed["coordinates"][:, column] = mode
        changed["virtual_inertia"][column] = mode @ added_mass @ mode / (mode @ mode)
        if damping is not None:
            changed["damping_ratio"][column] = mode @ damping @ mode / (2 * np.sqrt(value))
        return replace(self, **changed)


def solve_in_basis(
    dry: DryModes, added_mass: Array, spring: Array, most: Mapping[str, int]
) -> ModeSet:
    """Solve, and name the modes with up to `most` nodes of each motion."""
    model, added_mass = dry.model, _symmetric(added_mass)
    if added_mass.any() or spring.any():
        values, coordinates = _eigen(np.diag(dry.omega_squared) + spring, added_mass)
    else:
        values, coordinates = dry.omega_squared, np.eye(len(spring))
    coordinates = coordinates * _signs(model, dry.vectors @ coordinates)
    surveys = {motion: survey(model, motion, dry.vectors @ coordinates) for motion in most}
    rigid = _rigid_columns(list(model.rigid_motions()), coordinates)
    elastic = np.setdiff1d(np.arange(len(values)), list(rigid.values()))
    return ModeSet(
        model,
        dry.vectors,
        dry.omega_squared,
        added_mass,
        spring,
        values,
        coordinates,
        np.zeros(len(values)),
        np.sum(coordinates * (added_mass @ coordinates), axis=0) / np.sum(coordinates**2, axis=0),
        rigid,
        identify(surveys, values, elastic, most),
        surveys,
    )


def _symmetric(matrix: Array) -> Array:
    """Collocation leaves an added mass a little unsymmetric, which no energy can show."""
    return (matrix + matrix.T) / 2


def _eigen(stiffness: Array, added_mass: Array) -> tuple[Array, Array]:
    try:
        values, coordinates = linalg.eigh(
            stiffness, np.eye(len(stiffness)) + _symmetric(added_mass)
        )
    except linalg.LinAlgError as error:
        raise SolverError(
            "The added mass of some mode is negative. Look for faulty panels with `bemfem check`, "
            "or ask for more with hull.panels."
        ) from error
    values[np.abs(values) < 1e-14 * values.max()] = 0.0  # round-off in motions with no spring
    return values, coordinates


def _signs(model: BeamModel, vectors: Array) -> Array:
    """Those that make each mode move the bow up or to port, or else twist it positively."""
    bow = [model.girder.fore]
    deflection, twist = (model.deflection(bow) @ vectors)[0], (model.twist(bow) @ vectors)[0]
    return np.where(np.where(np.abs(deflection) > np.abs(twist), deflection, twist) < 0, -1.0, 1.0)


def _rigid_columns(names: list[str], coordinates: Array) -> dict[str, int]:
    """Give each rigid motion the mode that has most of it, the clearest match first."""
    shares = coordinates[: len(names)] ** 2 / np.sum(coordinates**2, axis=0)
    found = {}
    for _ in names:
        row, column = np.unravel_index(shares.argmax(), shares.shape)
        found[names[row]] = int(column)
        shares[row], shares[:, column] = -1, -1
    return {name: found[name] for name in names}
