"""Motions and wave loads in regular waves, by strip theories under way and in 3D at rest."""

from __future__ import annotations

import difflib
import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from bemfem.base.arrays import Array
from bemfem.base.errors import InputError
from bemfem.base.messages import warn
from bemfem.base.water import Water
from bemfem.geometry.hull import Hull
from bemfem.geometry.motions import NAMES, rigid_displacement
from bemfem.loading.lumps import balanced
from bemfem.loading.rigid import Loading, loading_for
from bemfem.seas.elastic.ship import VERTICAL_LOADS, Ship, critical_roll_damping, ends, ship_masses
from bemfem.seas.seakeeping.answers import Motions, WaveLoads
from bemfem.seas.seakeeping.conditions import Conditions
from bemfem.seas.seakeeping.result import SeakeepingResult
from bemfem.strip.equations import (
    Equations,
    heave_and_pitch,
    salvesen_tuck_faltinsen,
    with_axial_forces,
)
from bemfem.strip.flow import StripFlow, solve_flow
from bemfem.strip.loads import vertical_loads
from bemfem.strip.radiation import check_slenderness
from bemfem.strip.strips import MOTIONS, Strips
from bemfem.strip.theories import THEORIES
from bemfem.structure.seam import Structure

DEFAULT_METHOD = "salvesen-tuck-faltinsen"
METHODS = (DEFAULT_METHOD, "bem", *THEORIES)
CUTS = 41

_GREATEST_ROLL = 10.0  # times the wave's slope


def seakeeping(
    hull: Hull,
    omega: ArrayLike | None = None,
    *,
    water: Water = Water(),
    loading: Loading | None = None,
    speeds: ArrayLike = 0.0,
    headings: ArrayLike = 180.0,
    methods: str | Sequence[str] = DEFAULT_METHOD,
    centre: ArrayLike | None = None,
    roll_damping: float = 0.0,
    roll_damping_ratio: float = 0.0,
    girder: Structure | None = None,
    stations: int | None = None,
    interpolate: bool = True,
) -> SeakeepingResult:
    """Motions per metre of wave amplitude, at each speed, heading and wave frequency.

    Speeds are in m/s, headings in degrees with 180 for head seas, and `omega` in rad/s; by default
    the waves run from 5 ship lengths to a quarter. Motions are those of `centre`, by default the
    centre of gravity. `roll_damping` in N m s/rad and `roll_damping_ratio`, a fraction of
    critical, are added to the damping by waves. A `girder` gives the mass along the hull, and with
    it the shear force and bending moment. `interpolate` lets "bem" interpolate the water's forces
    in a long sweep, as in `radiation`.
    """
    omega = default_frequencies(hull, water) if omega is None else omega
    conditions = Conditions(
        np.asarray(speeds), np.asarray(headings), np.asarray(omega), water, hull.length
    )
    names = checked_methods(methods, conditions.speeds)
    for name, value in (("roll_damping", roll_damping), ("roll_damping_ratio", roll_damping_ratio)):
        if not 0 <= value < math.inf:
            raise InputError(f"{name} is {value}", "Give zero or more", place=f"seakeeping.{name}")
    hull.require_afloat(water)
    loading = loading or loading_for(hull, water=water, girder=girder)
    loading.require_upright(hull, water)
    point = np.asarray(loading.centre_of_gravity if centre is None else centre, float)
    if point.shape != (3,) or not np.isfinite(point).all():
        raise InputError(f"the centre is {point.tolist()}", "Give [x, y, z] in m")

    ship = _Ship(hull, loading, conditions, point, roll_damping, roll_damping_ratio)
    if names != ["bem"]:
        hull.warn_of_sheets("strip theory")
        flow = ship.flow(stations)
    motions = {
        name: ship.by_panels(girder, interpolate)
        if name == "bem"
        else ship.by_strips(name, flow, girder)
        for name in names
    }
    height = loading.metacentric_heights(hull, water)[0]
    return SeakeepingResult(conditions, loading, point, motions, height)


def frequencies_of(wavelengths: ArrayLike, water: Water) -> Array:
    """ω of waves with these lengths in metres."""
    k = 2 * np.pi / np.asarray(wavelengths, float)
    return np.sqrt(water.gravity * k * np.tanh(k * water.depth))


def default_frequencies(hull: Hull, water: Water) -> Array:
    longest, shortest = frequencies_of(hull.length * np.array([5.0, 0.25]), water)
    return np.linspace(longest, shortest, 40)


def checked_methods(methods: str | Sequence[str], speeds: ArrayLike) -> list[str]:
    names = list(dict.fromkeys([methods] if isinstance(methods, str) else methods))
    place, choices = "seakeeping.methods", ", ".join(METHODS)
    if not names:
        raise InputError("no method is named", f"Choose from {choices}", place=place)
    for name in names:
        if name not in METHODS:
            near = [DEFAULT_METHOD] if name.lower() in ("strip", "stf") else []
            near += difflib.get_close_matches(name.lower(), METHODS, 1)
            guess = f'Did you mean "{near[0]}"? ' if near else ""
            raise InputError(
                f'there is no theory "{name}"', f"{guess}Choose from {choices}", place=place
            )
    if "bem" in names and np.any(speeds):
        raise InputError(
            f'the method "bem" is for a ship at rest, but a speed is {np.max(speeds):.4g} m/s',
            f'Set speeds = [0.0], or use "{DEFAULT_METHOD}" alone',
            place=place,
        )
    return names


def _among(dofs: tuple[str, ...]) -> tuple[Array, ...]:
    """The index of these motions' part of a 6 × 6 matrix."""
    return np.ix_(*[[NAMES.index(name) for name in dofs]] * 2)


class _Ship:
    """Solves about the centre of gravity, and reports the motion of `point`."""

    def __init__(
        self,
        hull: Hull,
        loading: Loading,
        conditions: Conditions,
        point: Array,
        roll_damping: float,
        roll_damping_ratio: float,
    ) -> None:
        self.hull, self.loading, self.conditions = hull, loading, conditions
        self.roll_damping, self.roll_damping_ratio = roll_damping, roll_damping_ratio
        self.water = conditions.water
        self.point = hull.to_water(point)
        self.gravity_centre = hull.to_water(loading.centre_of_gravity)
        self.stiffness = dict(
            zip(NAMES, loading.stiffness(hull, self.water).diagonal(), strict=True)
        )
        self.encounter = conditions.solved_encounter.ravel()

    def flow(self, stations: int | None) -> StripFlow:
        check_slenderness(self.hull)
        self.conditions.check_strip_range()
        speed, heading, omega = self.conditions.listed()
        strips = Strips.of(self.hull, stations)
        return solve_flow(strips, self.water, omega, np.radians(heading), speed, self.encounter)

    def by_strips(self, name: str, flow: StripFlow, girder: Structure | None) -> Motions:
        if name in THEORIES:
            if abs(self.point[1] - self.gravity_centre[1]) > 1e-3 * self.hull.beam:
                warn(
                    "The theories of heave and pitch alone leave out the heave that roll gives a "
                    f'centre to one side. Use "{DEFAULT_METHOD}" for it.'
                )
            equations = heave_and_pitch(THEORIES[name], flow, self.water, self.gravity_centre)
            return self._solved(("heave", "pitch"), equations)
        centre, stiffness = self.gravity_centre, self.stiffness
        equations = salvesen_tuck_faltinsen(flow, self.water, centre, stiffness["roll"])
        motions = self._solved(
            MOTIONS, with_axial_forces(equations, flow, centre, stiffness["pitch"])
        )
        if girder is None:
            return motions
        # The loads count vertical forces alone, and balance with the motion that those give.
        return replace(motions, loads=self._loads(flow, self._response(MOTIONS, equations), girder))

    def by_panels(self, girder: Structure | None, interpolate: bool) -> Motions:
        from bemfem.seas.seakeeping.panels import ByPanels

        hull, loading = self.hull, self.loading
        cuts = np.linspace(*ends(hull, girder), CUTS) if girder else np.empty(0)
        masses = ship_masses(hull, girder, loading, cuts) if girder else None
        ship = Ship(hull, self.water, loading, girder, masses, (), cuts, VERTICAL_LOADS)
        panels = ByPanels(ship, self.conditions, interpolate)
        motions = replace(self._solved(NAMES, panels.equations()), solved=panels.solved)
        if masses is None:
            return motions
        loads = panels.loads(self.roll_damping, self.roll_damping_ratio)
        return replace(motions, loads=WaveLoads(cuts, *map(self._reported, loads)))

    def _response(self, dofs: tuple[str, ...], equations: Equations) -> Array:
        """(conditions, dofs), at the centre of gravity."""
        inertia = self.loading.inertia[_among(dofs)]
        damping = equations.damping + self._extra_damping(dofs, inertia + equations.added_mass)
        return replace(equations, damping=damping).solve(inertia, self.encounter)

    def _solved(self, dofs: tuple[str, ...], equations: Equations) -> Motions:
        transfer = np.eye(6)
        transfer[:3] = rigid_displacement(self.point[None], self.gravity_centre)[0].T
        square = (*self.conditions.shape, len(dofs), len(dofs))
        motions = Motions(
            dofs,
            self._reported(self._response(dofs, equations) @ transfer[_among(dofs)].T),
            self._reported(equations.excitation),
            equations.added_mass.reshape(square),
            equations.damping.reshape(square),
            equations.stiffness.reshape(square),
        )
        self._check_roll(motions)
        return motions

    def _reported(self, values: Array) -> Array:
        """By speed, heading and frequency, with phases from the wave's crest at `point`."""
        wave = self.conditions.elevation(self.point)
        return values.reshape(*self.conditions.shape, -1) / wave[..., None]

    def _extra_damping(self, dofs: tuple[str, ...], inertia: Array) -> Array:
        extra = np.zeros(inertia.shape)
        if "roll" in dofs:
            sway, roll = dofs.index("sway"), dofs.index("roll")
            critical = critical_roll_damping(self.stiffness["roll"], inertia, sway, roll)
            extra[:, roll, roll] = self.roll_damping + self.roll_damping_ratio * critical
        return extra

    def _check_roll(self, motions: Motions) -> None:
        if "roll" not in motions.dofs or self.roll_damping or self.roll_damping_ratio:
            return
        gain = np.abs(motions["roll"]) / self.conditions.wavenumbers * ~self.conditions.flagged
        if gain.max() > _GREATEST_ROLL:
            warn(
                f"Roll reaches more than {_GREATEST_ROLL:g} times the wave's slope, because only "
                "wave-making damps it. Add the damping of friction and eddies, such as "
                "roll_damping_ratio = 0.05."
            )

    def _loads(self, flow: StripFlow, response: Array, girder: Structure) -> WaveLoads | None:
        loading, centre = self.loading, self.gravity_centre
        cuts = np.linspace(*ends(self.hull, girder), CUTS)
        if (masses := girder.masses(cuts)) is None:
            return None
        x = masses.points[:, 0]
        turning = (
            masses.inertia[:, 1]
            + masses.mass * np.nan_to_num(masses.points[:, 2] - masses.centre[2]) ** 2
        )
        along = math.sqrt(max(loading.gyradii[1] ** 2 - turning.sum() / loading.mass, 1e-6))
        mass = balanced(x, masses.mass, loading.mass, centre[0], along)
        if mass is None:
            return None
        shear, moment = vertical_loads(flow, self.water, centre, response, (x, mass, turning), cuts)
        return WaveLoads(cuts, self._reported(shear), self._reported(moment))
