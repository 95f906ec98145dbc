"""A ship's mass and where it lies, and whether the hull floats upright under it."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.errors import InputError
from bemfem.base.figures import figure, tonnes
from bemfem.base.messages import collect, note, warn
from bemfem.base.water import Water
from bemfem.geometry.hull import Hull
from bemfem.structure.seam import Masses, Structure

ROLL_GYRADIUS = 0.35  # of the beam
PITCH_GYRADIUS = 0.25  # of the length; yaw too
LEAST_DEFAULT_GM = 0.05  # of the beam

# How far from balance a loading may be: (without a warning, at all).
MASS_EXCESS = (0.01, 0.10)  # of the displacement
HEEL = (0.5, 5.0)  # degrees
TRIM = (0.05, 0.5)  # sinkage at the ends, of the draught


@dataclass(frozen=True)
class Loading:
    """Mass in kg, its centre in the hull's axes, and roll, pitch and yaw gyradii about it in m."""

    mass: float
    centre_of_gravity: tuple[float, float, float]
    gyradii: tuple[float, float, float]

    def __post_init__(self) -> None:
        if not 0 < self.mass < math.inf:
            raise InputError(
                f"the mass is {self.mass}", "Give a positive mass in kg", place="loading.mass"
            )
        for name in ("centre_of_gravity", "gyradii"):
            values = np.asarray(getattr(self, name), dtype=float)
            if values.shape != (3,) or not np.isfinite(values).all():
                raise InputError(
                    f"{name} is {values.tolist()}",
                    "Give three finite lengths in m",
                    place=f"loading.{name}",
                )
            object.__setattr__(self, name, tuple(values.tolist()))
        if min(self.gyradii) <= 0:
            raise InputError(
                f"the gyradii are {list(self.gyradii)}",
                "Give three positive lengths in m",
                place="loading.gyradii",
            )

    @property
    def inertia(self) -> Array:
        """The 6 × 6 mass matrix about the centre of gravity, whose axes are taken as principal."""
        return self.mass * np.diag([1.0, 1.0, 1.0, *np.square(self.gyradii)])

    def stiffness(self, hull: Hull, water: Water) -> Array:
        """The 6 × 6 restoring matrix about the centre of gravity."""
        centre = np.array(self.centre_of_gravity)
        return hull.hydrostatics.stiffness(water, centre, self.mass, centre)

    def metacentric_heights(self, hull: Hull, water: Water) -> tuple[float, float]:
        """Transverse and longitudinal GM, with the hull free to rise as it inclines."""
        matrix = self.stiffness(hull, water)
        turning = np.diag(matrix)[3:5].copy()
        if matrix[2, 2] > 0:
            turning -= matrix[2, 3:5] ** 2 / matrix[2, 2]
        transverse, longitudinal = turning / (water.density * water.gravity)
        volume = hull.hydrostatics.volume
        return float(transverse / volume), float(longitudinal / volume)

    def require_upright(self, hull: Hull, water: Water) -> None:
        """Refuse a loading under which the hull would not rest at its waterline."""
        self._require_buoyancy(hull, water)
        transverse, longitudinal = self.metacentric_heights(hull, water)
        if (least := min(transverse, longitudinal)) <= 0:
            height = self.centre_of_gravity[2]
            raise InputError(
                f"the ship cannot float upright: its metacentric height is {least:.3g} m",
                f"Lower the centre of gravity from z = {height:.4g} m to below the metacentre, "
                f"at z = {height + least:.4g} m",
                place="loading.centre_of_gravity",
            )
        buoyancy = hull.hydrostatics.buoyancy_centre
        ahead, aside, _ = np.abs(np.subtract(self.centre_of_gravity, buoyancy))
        heel = math.degrees(math.atan(aside / transverse))
        _judge(
            heel,
            HEEL,
            f"its centre of gravity, {aside:.3g} m off centre, would heel it by about {heel:.2g}°",
            f"Put the centre of gravity at y = {round(buoyancy[1], 4) + 0.0:.4g} m",
            "centre_of_gravity",
        )
        sinkage = ahead / longitudinal * hull.length / 2
        _judge(
            sinkage / hull.draught,
            TRIM,
            f"its centre of gravity, {ahead:.3g} m from the centre of buoyancy, would trim one "
            f"end down by about {sinkage:.2g} m",
            f"Put the centre of gravity at x = {buoyancy[0]:.5g} m, or trim the hull",
            "centre_of_gravity",
        )

    def _require_buoyancy(self, hull: Hull, water: Water) -> None:
        displacement = water.density * hull.hydrostatics.volume
        excess = self.mass / displacement - 1
        _judge(
            abs(excess),
            MASS_EXCESS,
            f"its mass, {tonnes(self.mass)}, is {abs(excess):.1%} "
            f"{'more' if excess > 0 else 'less'} than the "
            f"{tonnes(displacement)} that it displaces",
            "Change the hull's waterline, or leave the mass out to use the displacement",
            "mass",
        )


def _judge(value: float, limits: tuple[float, float], finding: str, remedy: str, key: str) -> None:
    if value > limits[1]:
        raise InputError(
            f"the ship cannot float upright at this waterline: {finding}",
            remedy,
            place=f"loading.{key}",
        )
    if value > limits[0]:
        warn(f"The ship is taken as upright at its waterline, but {finding}. {remedy}.")


def loading_for(
    hull: Hull,
    *,
    water: Water = Water(),
    mass: float | None = None,
    centre_of_gravity: Sequence[float] | None = None,
    gyradii: Sequence[float] | None = None,
    girder: Structure | None = None,
) -> Loading:
    """A loading that floats `hull` upright, with defaults for whatever is not given.

    A `girder`, or any other structure, gives its own mass, centre and gyradii as far as it knows
    them. Otherwise the mass is the displacement; the centre of gravity is on the waterline over
    the centre of buoyancy, or lower for a metacentric height of 5% of the beam; and the gyradii
    are 0.35 B in roll and 0.25 L in pitch and yaw.
    """
    hull.require_afloat(water)
    given: dict[str, Any] = {
        "mass": mass,
        "centre_of_gravity": centre_of_gravity,
        "gyradii": gyradii,
    }
    given = {key: value for key, value in given.items() if value is not None}
    loading = Loading(
        water.density * hull.hydrostatics.volume,
        _stable_centre(hull, water),
        (ROLL_GYRADIUS * hull.beam, *[PITCH_GYRADIUS * hull.length] * 2),  # type: ignore[arg-type]
    )
    if girder is not None and (masses := girder.masses()) is not None:
        loading = _of_structure(hull, water, masses, loading, given)
    if centre_of_gravity is None:
        note(f"The centre of gravity is taken as {_listed(loading.centre_of_gravity)} m.")
    if gyradii is None:
        note(f"The gyradii are taken as {_listed(loading.gyradii)} m.")
    loading = replace(loading, **given)
    loading.require_upright(hull, water)
    return loading


def _of_structure(
    hull: Hull, water: Water, masses: Masses, usual: Loading, given: Mapping[str, Any]
) -> Loading:
    """What the structure does not know stays as `usual`. Keys that are `given` are compared."""
    points, height = masses.points.copy(), usual.centre_of_gravity[2]
    placed = ~np.isnan(points[:, 2])
    if masses.mass[placed].sum() > masses.mass.sum() / 2:
        height = masses.mass[placed] @ points[placed, 2] / masses.mass[placed].sum()
    else:
        placed[:] = False
    points[~placed, 2] = height
    masses = replace(masses, points=points)
    roll, pitch, yaw = masses.gyradii
    roll = roll if masses.broad and roll > 0 else usual.gyradii[0]
    own = Loading(float(masses.mass.sum()), tuple(masses.centre), (roll, pitch, yaw))
    for key, value in given.items():
        known = {"mass": True, "centre_of_gravity": placed.any(), "gyradii": masses.broad}[key]
        size = 0.02 * np.abs(value if key != "centre_of_gravity" else hull.beam)
        if known and np.any(np.abs(np.subtract(getattr(own, key), value)) > size):
            warn(
                f"loading.{key} is {_listed(value)}, but the structure's masses give "
                f"{_listed(getattr(own, key))}. The modes use those, and motions the loading: "
                "remove the key, or correct the weights."
            )
    try:
        with collect():
            replace(own, **given).require_upright(hull, water)
    except InputError as error:
        warn(
            f"With the structure's own masses {error.problem}. Its mass and centre are left aside "
            "for those of a ship in balance: correct the weights or the waterline."
        )
        return replace(usual, gyradii=own.gyradii)
    return own


def _stable_centre(hull: Hull, water: Water) -> tuple[float, float, float]:
    x, y, _ = hull.hydrostatics.buoyancy_centre
    surface = float(hull.to_hull(np.array([x, y, 0.0]))[2])
    trial = Loading(water.density * hull.hydrostatics.volume, (x, y, surface), (1.0, 1.0, 1.0))
    spare = min(trial.metacentric_heights(hull, water)) - LEAST_DEFAULT_GM * hull.beam
    return float(x), float(y), surface + min(spare, 0.0)


def _listed(values: Any) -> str:
    text = ", ".join(figure(round(value, 6), 4).replace(",", "") for value in np.atleast_1d(values))
    return f"[{text}]" if np.ndim(values) else text
