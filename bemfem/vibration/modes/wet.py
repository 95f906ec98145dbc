"""Wet modes as sums of dry ones, for any structure."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
from scipy import linalg

from bemfem.base.arrays import Array
from bemfem.base.errors import SolverError
from bemfem.structure.seam import Description, DryModes, Shapes

_SETTLED = 0.02  # in frequency


@dataclass(frozen=True, eq=False)
class WetModes:
    """Every mode of one family by one method, rigid motions included.

    In the `dry` modes the mass is I + `added_mass` and the stiffness their ω² + `spring`. Each
    column of `coordinates` is a mode of unit modal mass, water included. `omega_squared`,
    `damping_ratio` (by radiated waves) and `virtual_inertia` (the water's kinetic energy over the
    ship's) go with the columns, and `rigid` gives the column of each rigid motion.

    Where the added mass depends on the mode, as with a classical J or at its own frequency, those
    columns each solve their own problem, and are only nearly orthogonal to the rest.
    """

    dry: DryModes
    added_mass: Array
    spring: Array
    omega_squared: Array
    coordinates: Array
    damping_ratio: Array
    virtual_inertia: Array
    rigid: Mapping[str, int]

    @classmethod
    def solved(cls, dry: DryModes, added_mass: Array, spring: Array) -> WetModes:
        added_mass = _symmetric(added_mass)
        if added_mass.any() or spring.any():
            values, modes = _eigen(np.diag(dry.omega_squared) + spring, added_mass)
        else:
            values, modes = dry.omega_squared, np.eye(len(spring))
        inertia = np.sum(modes * (added_mass @ modes), axis=0) / np.sum(modes**2, axis=0)
        rigid = _rigid_columns(list(dry.rigid_names), modes)
        return cls(dry, added_mass, spring, values, modes, np.zeros(len(values)), inertia, rigid)

    @property
    def frequency_hz(self) -> Array:
        """NaN for a rigid motion that is unstable."""
        return np.sqrt(np.where(self.omega_squared < 0, np.nan, self.omega_squared)) / (2 * np.pi)

    @cached_property
    def elastic(self) -> Array:
        """Columns, by rising frequency."""
        rising = np.argsort(self.omega_squared, kind="stable")
        return rising[~np.isin(rising, list(self.rigid.values()))]

    @cached_property
    def shapes(self) -> Shapes:
        return self.dry.combined(self.coordinates)

    @cached_property
    def descriptions(self) -> list[Description]:
        return self.dry.describe(self.coordinates)

    def title(self, column: int) -> str:
        return f"{self.descriptions[column].name} {self.descriptions[column].direction}"

    @property
    def trial_size(self) -> int:
        """The basis less its last third. What that third changes is more than what is left."""
        return len(self.rigid) + 2 * len(self.elastic) // 3

    @cached_property
    def settled_hz(self) -> float:
        """The frequency of the highest mode up to which more dry modes would change none much."""
        size = self.trial_size
        fewer = _eigen(self.stiffness[:size, :size], self.added_mass[:size, :size])[0]
        full = _eigen(self.stiffness, self.added_mass)[0][:size]
        moved = (fewer > (1 + _SETTLED) ** 2 * full) & (np.arange(size) >= len(self.rigid))
        last = moved.argmax() - 1 if moved.any() else -1
        return float(np.sqrt(max(full[last], 0)) / (2 * np.pi))

    @property
    def stiffness(self) -> Array:
        return np.diag(self.dry.omega_squared) + self.spring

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

    def with_own(self, column: int, added_mass: Array, damping: Array | None = None) -> Self:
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


def _rigid_columns(names: list[str], coordinates: Array) -> dict[str, int]:
    """Give each rigid motion the mode that has most of it, the clearest match first."""
    shares = coordinates[: len(names)] ** 2 / np.sum(coordinates**2, axis=0)
    found = {}
    for _ in names:
        row, column = np.unravel_index(shares.argmax(), shares.shape)
        found[names[row]] = int(column)
        shares[row], shares[:, column] = -1, -1
    return {name: found[name] for name in names}
