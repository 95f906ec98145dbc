"""Rigid and elastic modes together, in regular waves."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from bemfem.base import limits, work
from bemfem.base.arrays import Array
from bemfem.base.messages import note, warn
from bemfem.base.threads import in_parallel, one_blas_thread, thread_count
from bemfem.base.water import Water
from bemfem.geometry.hull import Hull
from bemfem.loading.rigid import Loading, loading_for
from bemfem.seas.elastic.basis import elastic_modes, rough_resonance
from bemfem.seas.elastic.courses import Course
from bemfem.seas.elastic.equations import Dynamics, Resonance, require_ratios
from bemfem.seas.elastic.methods import AtRest, Hydrodynamics, by_strips, checked_method, mesh_for
from bemfem.seas.elastic.ship import RIGID, Ship, checked_cuts, required_masses
from bemfem.seas.seakeeping.conditions import LEAST_ENCOUNTER, Conditions
from bemfem.seas.springing.frequencies import Crowding, usual_frequencies
from bemfem.seas.springing.result import SpringingResult
from bemfem.structure.seam import Structure

CUTS = 21

_UNSETTLED = 0.02
_ENTRIES_AT_ONCE = 1e6  # of matrices


def springing(
    hull: Hull,
    structure: Structure,
    omega: ArrayLike | None = None,
    *,
    water: Water = Water(),
    loading: Loading | None = None,
    speeds: ArrayLike = 0.0,
    headings: ArrayLike = 180.0,
    method: Literal["bem", "strip"] | None = None,
    cuts: ArrayLike | None = None,
    damping_ratio: float = 0.02,
    roll_damping_ratio: float = 0.05,
    modes: int | None = None,
) -> SpringingResult:
    """Deflection, acceleration, loads and stress at each cut, per metre of wave amplitude.

    Speeds are in m/s, headings in degrees with 180 for head seas, and `omega` in rad/s. By default
    the waves run from 12 ship lengths to past the first resonance, the `method` is "bem" at rest
    and "strip" under way, and there are 21 `cuts`. `damping_ratio` is that of each dry mode, and
    `modes` the number of those in each of the structure's families.
    """
    require_ratios(damping_ratio=damping_ratio, roll_damping_ratio=roll_damping_ratio)
    hull.require_afloat(water)
    given = np.asarray(1.0 if omega is None else omega)
    conditions = Conditions(np.asarray(speeds), np.asarray(headings), given, water, hull.length)
    asked = conditions.omega if omega is not None else np.empty(0)
    if omega is None:
        resonance = rough_resonance(hull, water, structure)
        usual = usual_frequencies(hull, water, resonance, conditions.speeds)
        conditions = replace(conditions, omega=usual)
    name, x = checked_method(method, conditions.speeds), checked_cuts(hull, structure, cuts, CUTS)
    limits.require_memory(
        1500 * len(x) * np.prod(conditions.shape[:2]) * (len(conditions.omega) + 100),
        "The responses at every cut",
        "Ask for fewer cuts, speeds, headings or frequencies",
    )
    loading = loading or loading_for(hull, water=water, girder=structure)
    loading.require_upright(hull, water)

    span = _encounter_span(conditions)
    families = elastic_modes(hull, water, structure, span[1], modes)
    masses = required_masses(hull, structure, loading, x)
    ship = Ship(hull, water, loading, structure, masses, families, x)
    flow: Hydrodynamics
    if name == "bem":
        flow = AtRest(ship, mesh_for(hull, water, span[1]), span, asked, conditions.headings)
        flow.say(span[1])
        panels, reach = len(flow.panels.mesh.whole), flow.reach
    else:
        conditions.check_strip_range()
        flow, panels, reach = by_strips(ship, *span), 0, 0.0
    dynamics = Dynamics(ship, flow, damping_ratio, roll_damping_ratio)
    with one_blas_thread():
        resonances = [dynamics.resonances(speed, *span) for speed in conditions.speeds.tolist()]
        courses, elastic, rigid, change = _Sweep(dynamics, conditions, resonances).solve()
    _report(change, resonances[0], span[1])
    count, axes = ship.count - RIGID, ship.axes
    return SpringingResult(
        conditions, name, x, elastic, rigid, courses, resonances, count, change, panels, reach, axes
    )


def _encounter_span(conditions: Conditions) -> tuple[float, float]:
    """The least and the greatest size, between the frequencies asked for as well as at them."""
    omega = np.geomspace(conditions.omega.min(), conditions.omega.max(), 200)
    sizes = [
        np.abs(replace(conditions, speeds=speed, omega=omega).solved_encounter)
        for speed in conditions.speeds
    ]
    least = float(np.min(sizes))
    if (conditions.encounter < conditions.omega / 2).any():
        least = min(least, LEAST_ENCOUNTER * omega[0])
    return least, float(np.max(sizes))


def _report(change: float, resonances: list[Resonance], highest: float) -> None:
    if change > _UNSETTLED:
        warn(
            f"Leaving out the last third of the elastic modes changes a response by {change:.1%} "
            f"of its peak, more than {_UNSETTLED:.0%}. Raise springing.modes."
        )
    first = next((resonance for resonance in resonances if resonance.elastic), None)
    if first and first.omega > highest:
        note(
            f"The ship meets these waves at up to {highest:.3g} rad/s, below its lowest elastic "
            f"resonance: the {first.name} mode, near {first.omega:.3g} rad/s."
        )


Responses = dict[str, Array]


class _Sweep:
    """Every course, each at frequencies of its own."""

    def __init__(
        self, dynamics: Dynamics, conditions: Conditions, resonances: list[list[Resonance]]
    ) -> None:
        self.dynamics, self.conditions, self.resonances = dynamics, conditions, resonances
        ship = dynamics.ship
        self.crowding = Crowding(conditions.omega, ship.water, ship.hull.length)
        fewer = [np.arange(family.count) < 2 * family.count / 3 for family in ship.families]
        self.bases = (
            np.arange(ship.count),
            np.arange(RIGID),
            np.flatnonzero(np.concatenate([np.ones(RIGID, bool), *fewer])),
        )

    def solve(self) -> tuple[list[list[Course]], Responses, Responses, float]:
        """Also the elastic and the rigid ship at the frequencies asked for, and the greatest
        change that fewer modes make."""
        speeds, headings, _ = self.conditions.shape
        pairs, size = list(np.ndindex(speeds, headings)), thread_count()
        batches = [pairs[start : start + size] for start in range(0, len(pairs), size)]
        done = [
            found
            for batch in work.track(batches, "Courses")
            for found in in_parallel(lambda pair: self._course(*pair), batch)
        ]
        courses, elastic, rigid, changes = zip(*done, strict=True)
        gaps, peaks = np.max(changes, axis=0)

        def stacked(parts: tuple[Responses, ...]) -> Responses:
            shapes = {name: (speeds, headings, *values.shape) for name, values in parts[0].items()}
            return {name: np.reshape([p[name] for p in parts], shapes[name]) for name in shapes}

        return (
            [list(courses[row * headings : (row + 1) * headings]) for row in range(speeds)],
            stacked(elastic),
            stacked(rigid),
            float(np.max(gaps / peaks)),
        )

    def _course(self, row: int, column: int) -> tuple[Course, Responses, Responses, Array]:
        asked, ship = self.conditions, self.dynamics.ship
        speed, heading = float(asked.speeds[row]), float(asked.headings[column])
        omega = self.crowding.frequencies(speed, heading, self.resonances[row])
        own = replace(asked, speeds=np.array(speed), headings=np.array(heading), omega=omega)
        encounter = own.solved_encounter[0, 0]
        force = self.dynamics.water.force(speed, heading, omega, encounter)
        force /= own.elevation(ship.centre)[0, :, None]
        count = 1 + int(len(omega) * ship.rows * ship.count / _ENTRIES_AT_ONCE)
        split = partial(np.array_split, indices_or_sections=count)
        parts = [
            self._solved(speed, *part) for part in zip(split(encounter), split(force), strict=True)
        ]
        elastic, rigid, fewer = (
            {name: np.concatenate([part[name] for part in basis]) for name in basis[0]}
            for basis in zip(*parts, strict=True)
        )
        places = np.searchsorted(omega, asked.omega)
        sizes = [{name: np.abs(v) for name, v in found.items()} for found in (elastic, rigid)]
        return (
            Course(omega, own.encounter[0, 0], *sizes),
            {name: values[places] for name, values in elastic.items()},
            {name: values[places] for name, values in rigid.items()},
            self._change(sizes[0], fewer),
        )

    def _solved(self, speed: float, encounter: Array, force: Array) -> list[Responses]:
        impedance = self.dynamics.impedance(speed, encounter)
        return [self.dynamics.responses(impedance, force, encounter, free) for free in self.bases]

    def _change(self, sizes: Responses, fewer: Responses) -> Array:
        """(2, responses): the greatest change, and the peak. What symmetry or an end makes nil is
        judged against the scale of the ship."""
        ship = self.dynamics.ship
        moment = ship.water.density * ship.water.gravity * ship.hull.beam * ship.hull.length**2
        floors = {"deflection": 1e-2} | {n: 1e-4 * moment for n in ship.loads if "force" not in n}
        return np.array(
            [
                [np.abs(sizes[name] - np.abs(fewer[name])).max(), max(sizes[name].max(), floor)]
                for name, floor in floors.items()
            ]
        ).T
