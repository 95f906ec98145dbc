"""The hull girder: mass and stiffness along the ship, in the hull's own axes."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Self, cast

import numpy as np
from numpy.typing import ArrayLike

from bemfem.base.arrays import Array, frozen
from bemfem.base.errors import InputError
from bemfem.structure.girder.masses import PointMass, Weight
from bemfem.structure.girder.tiers import Tier, stack
from bemfem.structure.seam import require_within

REQUIRED = {"x": "m", "mass": "kg/m", "vertical_inertia": "m^4", "vertical_shear_area": "m^2"}
OPTIONAL = {
    "vertical_rotary_inertia": "kg m^2/m",
    "neutral_axis": "m",
    "area": "m^2",
    "horizontal_inertia": "m^4",
    "horizontal_shear_area": "m^2",
    "horizontal_rotary_inertia": "kg m^2/m",
    "torsion_constant": "m^4",
    "warping_constant": "m^6",
    "polar_inertia": "kg m^2/m",
    "shear_centre": "m",
    "mass_centre": "m",
    "deck_modulus": "m^3",
    "keel_modulus": "m^3",
    "side_modulus": "m^3",
}
MASS_COLUMNS = (
    "mass",
    "mass_centre",
    "vertical_rotary_inertia",
    "horizontal_rotary_inertia",
    "polar_inertia",
)
_SIGNED = ("x", "neutral_axis", "shear_centre", "mass_centre")
_HORIZONTAL = ("horizontal_inertia", "horizontal_shear_area")
_STIFFNESSES = ("vertical_inertia", "vertical_shear_area", "area", *_HORIZONTAL, "torsion_constant")
NEEDS = {
    "horizontal_inertia": _HORIZONTAL,
    "horizontal_shear_area": _HORIZONTAL,
    "torsion_constant": (*_HORIZONTAL, "polar_inertia", "shear_centre", "mass_centre"),
    "warping_constant": ("torsion_constant",),
}


class Fault(NamedTuple):
    """What is wrong with one entry of a girder table. Rows count from zero."""

    row: int
    column: str
    problem: str
    remedy: str


def find_fault(columns: Mapping[str, Array]) -> Fault | None:
    """The first entry that no girder can have."""
    x = columns["x"]
    inner = (x > x[0]) & (x < x[-1])
    for name, values in columns.items():
        tests = [(~np.isfinite(values), "Give a finite number")]
        if name in _STIFFNESSES:
            # A stiffness may taper to nothing at an end, but a zero elsewhere parts the girder.
            parted = (values == 0) & (inner | (np.count_nonzero(values) == 0))
            tests.append(((values < 0) | parted, "Give a positive value"))
        elif name not in _SIGNED:
            tests.append((values < 0, "Give a value of zero or more"))
        for wrong, remedy in tests:
            if wrong.any():
                row = int(wrong.argmax())
                return Fault(row, name, f"{name} is {values[row]:g}", remedy)
    steps = np.diff(x)
    if (steps < 0).any():
        row = int((steps < 0).argmax()) + 1
        problem = f"x goes back from {x[row - 1]:g} to {x[row]:g}"
        return Fault(row, "x", problem, "List the rows in order of x")
    if (thrice := (steps[1:] == 0) & (steps[:-1] == 0)).any():
        row = int(thrice.argmax()) + 2
        problem = f"x = {x[row]:g} is given three times"
        return Fault(row, "x", problem, "Give it twice for a step, or else once")
    if x[-1] == x[0]:
        return Fault(len(x) - 1, "x", "the girder has no length", "Give a row for each end")
    return None


@dataclass(frozen=True, eq=False, init=False)
class Properties:
    """The data of a `Girder`."""

    x: Array
    columns: Mapping[str, Array]
    youngs_modulus: float
    poisson_ratio: float
    point_masses: tuple[PointMass, ...]
    weights: tuple[Weight, ...]
    tiers: tuple[Tier, ...]

    def __init__(
        self,
        x: ArrayLike,
        *,
        youngs_modulus: float = 206e9,
        poisson_ratio: float = 0.3,
        point_masses: Iterable[PointMass] = (),
        weights: Iterable[Weight] = (),
        tiers: Iterable[Tier] = (),
        columns: Mapping[str, ArrayLike] | None = None,
        **named: ArrayLike | None,
    ) -> None:
        given = {k: v for k, v in {**(columns or {}), **named}.items() if v is not None}
        table = _checked_table(x, given)
        items = [item.carried() for item in weights]
        values = {
            "x": table.pop("x"),
            "columns": table,
            "youngs_modulus": float(youngs_modulus),
            "poisson_ratio": float(poisson_ratio),
            "point_masses": (*point_masses, *(i for i in items if isinstance(i, PointMass))),
            "weights": tuple(item for item in items if isinstance(item, Weight)),
            "tiers": tuple(tiers),
        }
        for name, value in values.items():
            object.__setattr__(self, name, value)
        self._check_material()
        self._check_items()

    def _check_material(self) -> None:
        if not 0 < self.youngs_modulus < math.inf:
            raise InputError(f"youngs_modulus is {self.youngs_modulus:g}", "Give it in Pa")
        if not -1 < self.poisson_ratio <= 0.5:
            raise InputError(
                f"poisson_ratio is {self.poisson_ratio:g}", "Give a value above -1, up to 0.5"
            )

    def _check_items(self) -> None:
        extents = [("a point mass", point.x, point.x) for point in self.point_masses]
        extents += [(f'the weight "{w.name}"', w.start, w.end) for w in self.weights]
        extents += [(f'the tier "{t.name}"', t.start, t.end) for t in self.tiers]
        slack = 1e-9 * self.length
        for name, start, end in extents:
            if start < self.aft - slack or end > self.fore + slack:
                raise InputError(
                    f"{name} reaches x = {start if start < self.aft else end:g} m, off the "
                    f"girder, which runs from {self.aft:g} to {self.fore:g} m",
                    "Move it, or extend the girder table",
                )
        if self.stretches:
            _require_columns(self.columns, ("area", "neutral_axis"), "a superstructure")
            for tier in self.tiers:
                axis = self.at("neutral_axis", [(tier.start + tier.end) / 2])[0]
                if tier.base <= axis:
                    raise InputError(
                        f'the tier "{tier.name}" has its base at z = {tier.base:g} m, not above '
                        f"the neutral axis at z = {axis:g} m",
                        "Give the z of the deck that it stands on, in the hull's axes",
                    )

    @property
    def aft(self) -> float:
        return float(self.x[0])

    @property
    def fore(self) -> float:
        return float(self.x[-1])

    @property
    def length(self) -> float:
        return self.fore - self.aft

    @property
    def shear_modulus(self) -> float:
        return self.youngs_modulus / (2 * (1 + self.poisson_ratio))

    @property
    def has_torsion(self) -> bool:
        return "torsion_constant" in self.columns

    @property
    def stretches(self) -> bool:
        """Whether the hull stretches as it bends, as under a tier that carries load."""
        return any(piece.share for piece in stack(self.tiers, self.length))

    def require(self, names: Sequence[str], purpose: str) -> None:
        """Refuse a girder that lacks any of these columns."""
        _require_columns(self.columns, names, purpose)

    def require_on(self, x: ArrayLike) -> Array:
        return require_within(self, x)

    def at(self, column: str, x: ArrayLike) -> Array:
        """A column's values at any x: the forward one at a step, and zero if it is not given."""
        if column not in self.columns:
            if column not in OPTIONAL:
                raise KeyError(column)
            return np.zeros(np.shape(x))
        return np.interp(np.asarray(x, float), self.x, self.columns[column])

    @property
    def spread_masses(self) -> tuple[Weight, ...]:
        """The weights, and the masses of the tiers."""
        return (*self.weights, *(tier.weight for tier in self.tiers))

    def mass_per_metre(self, x: ArrayLike) -> Array:
        """Of the table, the weights and the tiers: all but the point masses."""
        x = np.asarray(x, float)
        return self.at("mass", x) + sum(item.per_metre(x) for item in self.spread_masses)

    @property
    def corners(self) -> Array:
        """The x just either side of each row and each weight's ends. All is linear between them."""
        edges = np.array([*self.x, *(x for item in self.spread_masses for x in item.support)])
        inset = 1e-9 * self.length
        return np.unique(np.r_[edges - inset, edges + inset].clip(self.aft, self.fore))

    @property
    def total_mass(self) -> float:
        table = np.trapezoid(self.columns["mass"], self.x)
        items: list[PointMass | Weight] = [*self.point_masses, *self.spread_masses]
        return float(table + sum(item.mass for item in items))

    @property
    def centre_of_gravity_x(self) -> float:
        self.require_mass()
        a, b, mass = self.x[:-1], self.x[1:], self.columns["mass"]
        moment = np.sum((b - a) * (mass[:-1] * (2 * a + b) + mass[1:] * (a + 2 * b))) / 6
        moment += sum(point.mass * point.x for point in self.point_masses)
        moment += sum(item.mass * item.centre_x for item in self.spread_masses)
        return float(moment / self.total_mass)

    def require_mass(self) -> None:
        if self.total_mass <= 0:
            raise InputError("the girder has no mass", "Fill in its mass column, or add weights")

    def with_weights(self, items: Iterable[Weight | PointMass]) -> Self:
        """The same girder, also carrying these."""
        items = list(items)
        return self.changed(
            weights=(*self.weights, *(i for i in items if not isinstance(i, PointMass))),
            point_masses=(*self.point_masses, *(i for i in items if isinstance(i, PointMass))),
        )

    def changed(self, **changes: ArrayLike | Iterable[Weight | PointMass | Tier] | None) -> Self:
        """A copy with some columns or other arguments replaced. None removes a column."""
        return replace(self, **cast(dict[str, Any], changes))


def _require_columns(columns: Mapping[str, Any], names: Sequence[str], purpose: str) -> None:
    if missing := [name for name in names if name not in columns]:
        raise InputError(
            f"{purpose} needs the girder's {' and '.join(missing)}",
            f"Add {'that column' if len(missing) == 1 else 'those columns'} to the girder table",
        )


def _checked_table(x: ArrayLike, given: Mapping[str, ArrayLike]) -> dict[str, Array]:
    table = {"x": frozen(x)}
    if table["x"].ndim != 1 or len(table["x"]) < 2:
        raise InputError("the girder has fewer than two rows", "Give a row for each end")
    for name, values in given.items():
        if name not in REQUIRED | OPTIONAL:
            known = ", ".join([*REQUIRED, *OPTIONAL])
            raise InputError(f'a girder has no column "{name}"', f"Use {known}")
        if np.shape(values) not in ((), table["x"].shape):
            raise InputError(
                f"the girder has {len(table['x'])} values of x and {np.size(values)} of {name}",
                "Give one value a row, or one for all",
            )
        table[name] = frozen(np.broadcast_to(np.asarray(values, float), table["x"].shape))
    _require_columns(table, list(REQUIRED), "every analysis")
    for name, needs in NEEDS.items():
        if name in table:
            _require_columns(table, needs, name)
    if fault := find_fault(table):
        raise InputError(f"{fault.problem} in row {fault.row + 1} of the girder", fault.remedy)
    return table
