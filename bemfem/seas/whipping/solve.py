"""The elastic ship in time, and the same ship if it were rigid."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from bemfem.base import limits
from bemfem.base.arrays import Array
from bemfem.base.errors import InputError
from bemfem.base.messages import warn
from bemfem.base.threads import one_blas_thread
from bemfem.base.water import Water
from bemfem.geometry.hull import Hull
from bemfem.loading.rigid import Loading, loading_for
from bemfem.seas.elastic.basis import elastic_modes, rough_resonance
from bemfem.seas.elastic.equations import Dynamics, require_ratios
from bemfem.seas.elastic.methods import AtRest, Hydrodynamics, by_strips, checked_method, mesh_for
from bemfem.seas.elastic.ship import RIGID, VERTICAL_LOADS, Ship, checked_cuts, required_masses
from bemfem.seas.seakeeping.conditions import Conditions
from bemfem.seas.seakeeping.solve import frequencies_of
from bemfem.seas.whipping.loads import HEAD_SEAS, Blow, RegularTrain, Train
from bemfem.seas.whipping.march import UPRIGHT, March, Record, Wetting
from bemfem.seas.whipping.memory import Cummins
from bemfem.seas.whipping.plan import Load, Plan, planned
from bemfem.seas.whipping.records import Linear
from bemfem.seas.whipping.result import WhippingResult
from bemfem.seas.whipping.sections import Immersion
from bemfem.structure.seam import Structure

CUTS = 11

_LONGEST_WAVE = 30  # ship lengths
_FADE, _FADE_PERIODS = 14.0, 6.0  # the memory lasts this many √(L/g), or periods of the waves
_LINEAR_GAP = 0.02
_AWASH = 0.03  # of the draught: water on deck that is worth a warning
_LEFT_OUT = ("surge", "sway", "roll", "yaw", "side_stress")


def whipping(
    hull: Hull,
    structure: Structure,
    load: Load,
    duration: float | None = None,
    *,
    water: Water = Water(),
    loading: Loading | None = None,
    x: float | None = None,
    speed: float = 0.0,
    method: Literal["bem", "strip"] | None = None,
    cuts: ArrayLike | None = None,
    damping_ratio: float = 0.02,
    modes: int | None = None,
    time_step: float | None = None,
    seed: int = 0,
) -> WhippingResult:
    """Records of the vertical motion and loads at each cut, over `duration` seconds.

    The `load` is a regular `Wave` from ahead; a `SeaState` or `WaveSpectrum` from ahead, with
    random phases from `seed`; or the arrays (time, force) of an upward force at `x`. By default
    the `method` is "bem" at rest and "strip" under way, and there are 11 `cuts`. `damping_ratio` is
    that of each dry mode, and `modes` their number.
    """
    require_ratios(damping_ratio=damping_ratio)
    hull.require_afloat(water)
    course = Conditions(np.array(speed), np.array(HEAD_SEAS), np.ones(1), water, hull.length)
    name, cuts = checked_method(method, speed), checked_cuts(hull, structure, cuts, CUTS)
    resonance = rough_resonance(hull, water, structure)
    plan = planned(hull, water, load, resonance, speed, duration, time_step, seed)
    if isinstance(plan.load, Blow) == (x is None):
        raise InputError(
            "x goes with a force history, and with nothing else", "Give both or neither"
        )
    point = None if x is None else checked_cuts(hull, structure, x, 1)
    loading = loading or loading_for(hull, water=water, girder=structure)
    loading.require_upright(hull, water)
    families = elastic_modes(hull, water, structure, plan.fastest, modes, lateral=False)
    masses = required_masses(hull, structure, loading, cuts)
    ship = Ship(hull, water, loading, structure, masses, families, cuts, VERTICAL_LOADS)
    if name == "strip":
        course.check_strip_range()
    return _Run(ship, plan, name, speed, damping_ratio, resonance).solve(point)


class _Run:
    def __init__(
        self, ship: Ship, plan: Plan, method: str, speed: float, damping: float, resonance: float
    ) -> None:
        self.ship, self.plan, self.method, self.speed = ship, plan, method, speed
        self.train = train = plan.load if isinstance(plan.load, Train) else None
        hull, water, step = ship.hull, ship.water, plan.time[1]
        self.fade = max(
            _FADE * math.sqrt(hull.length / water.gravity),
            _FADE_PERIODS * train.met if train else 0,
        )
        self.lags = step * np.arange(
            math.ceil(min(self.fade, math.inf if train else plan.time[-1]) / step) + 1
        )
        limits.require_memory(
            len(plan.time)
            * ((3000 if isinstance(train, RegularTrain) else 1500) * bool(train) + 60 * ship.rows)
            + 100 * len(self.lags) * ship.rows * ship.count,
            f"A record of {len(plan.time):,} steps",
            "Shorten the duration, lengthen time_step, or ask for fewer cuts or modes",
        )
        lowest = float(frequencies_of(_LONGEST_WAVE * hull.length, water))
        highest = 7 * math.sqrt(2 * water.gravity / hull.beam)
        highest = float(np.clip(1.5 * resonance, highest, 2 * highest))
        if train:
            met = train.encounter(train.omega[[0, -1]])
            lowest, highest = min(lowest, 0.7 * met[0]), max(highest, 1.3 * met[1])
        self.span = lowest, highest
        self.dynamics = Dynamics(ship, self._water(), damping)

    def _water(self) -> Hydrodynamics:
        ship, train = self.ship, self.train
        if self.method == "strip":
            return by_strips(ship, *self.span)
        peak = np.array([2 * np.pi / train.period] if train else [])
        mesh = mesh_for(ship.hull, ship.water, peak.max(initial=0.0))
        flow = AtRest(ship, mesh, self.span, peak, np.array([HEAD_SEAS] if train else []))
        flow.say(train.omega[-1] if train else 0.0)
        return flow

    def solve(self, point: Array | None) -> WhippingResult:
        ship, time, train = self.ship, self.plan.time, self.train
        equation = Cummins.of(self.dynamics, self.speed, self.span, self.lags, self.fade)
        wetting, linear, extra = None, None, {}
        if isinstance(self.plan.load, Blow):
            assert point is not None
            extra["force"] = self.plan.load.samples(time)
            forces = np.outer(extra["force"], ship.in_rows(ship.rise(point), ship.ahead(point)))
        else:
            assert train
            met = 2 * np.pi / train.met
            matched = np.arange(ship.count if isinstance(train, RegularTrain) else RIGID)
            equation = equation.matched(self._impedance(np.array([met]))[0], met, matched)
            transfer = self._wave_forces(train)
            forces, linear = train.record(transfer), self._linear(train, equation, transfer)
            k = train.wavenumbers(train.omega)
            extra["wave"] = train.record(np.exp(-1j * k * ship.centre[0])[:, None])[:, 0]
            wetting = self._wetting(train)
        with one_blas_thread():
            elastic, rigid = (
                March(ship, equation, wetting, bends).solve(forces) for bends in (True, False)
            )
            resonances = self.dynamics.resonances(self.speed, *self.span)
        over = self._over_deck(wetting, elastic)
        result = WhippingResult(
            self.method,
            ship,
            time,
            self._named(elastic) | extra,
            self._named(rigid) | extra,
            elastic.motion,
            train,
            linear,
            next((one.omega for one in resonances if one.elastic), math.nan),
            over,
        )
        result.report()
        return result

    def _impedance(self, encounter: Array) -> Array:
        return self.dynamics.impedance(self.speed, encounter)

    def _wave_forces(self, train: Train) -> Array:
        """(waves, rows). Those of a sea are splined, with their phases from amidships."""
        from scipy.interpolate import CubicSpline

        def exact(omega: Array) -> Array:
            return self.dynamics.water.force(self.speed, HEAD_SEAS, omega, train.encounter(omega))

        hull, k = self.ship.hull, train.wavenumbers(train.omega)
        counts = np.maximum(np.diff(k) * hull.length, np.diff(np.log(train.omega)) / 0.02)
        places = np.searchsorted(np.cumsum(np.append(0, counts)), np.arange(counts.sum()))
        places = np.union1d(places, len(k) - 1).astype(int)
        if len(places) == len(k):
            return exact(train.omega)
        shift = np.exp(0.5j * k * (hull.aft + hull.fore))[:, None]
        known = exact(train.omega[places]) * shift[places]
        return CubicSpline(train.omega[places], known)(train.omega) / shift

    def _linear(self, train: Train, equation: Cummins, transfer: Array) -> Linear:
        """The response by linear theory, and the gap to that of the equation in time."""
        stride = 1 + len(train.omega) // 1500
        waves = transfer[::stride] * np.abs(train.amplitudes[::stride, None]) * math.sqrt(stride)
        met = train.encounter(train.omega[::stride])
        free = np.r_[UPRIGHT, RIGID : self.ship.count]
        name = "bending_moment" if self.ship.loads else "deflection"

        def sizes(impedance: Callable[[Array], Array]) -> Array:
            parts = [
                self.dynamics.responses(impedance(met[i]), waves[i], met[i], free)[name]
                for i in np.array_split(np.arange(len(met)), 1 + len(met) // 100)
            ]
            return np.linalg.norm(np.vstack(parts), axis=0)

        wanted, found = sizes(self._impedance), sizes(equation.impedance)
        ship = self.ship
        floor = 1e-4 * train.height * (ship.loading.mass * ship.water.gravity if ship.loads else 1)
        gap = float(np.abs(found - wanted).max() / max(wanted.max(), floor))
        if gap > _LINEAR_GAP:
            warn(
                f"In small waves this record's {name.replace('_', ' ')} would differ from linear "
                f"theory's by {gap:.1%}, more than {_LINEAR_GAP:.0%}, since the waves' memory is "
                "not fully resolved. Raise hull.panels."
            )
        return Linear(name, wanted / (1 if isinstance(train, RegularTrain) else math.sqrt(2)), gap)

    def _wetting(self, train: Train) -> Wetting:
        ship, k = self.ship, train.mean_wavenumber
        walled, fine = self.plan.walled, isinstance(train, RegularTrain)
        immersion = Immersion.of(ship.hull, ship.water, ship.cuts, k, walled=walled, fine=fine)
        return Wetting(immersion, train.surface(immersion.x), k, self.speed)

    def _over_deck(self, wetting: Wetting | None, record: Record) -> float:
        if wetting is None:
            return 0.0
        decks = wetting.immersion.decks
        over = np.where(decks > 0.3 * decks.max(), record.highest - decks, 0)
        if over.max() > _AWASH * self.ship.hull.draught:
            warn(
                f"The wave stands up to {over.max():.3g} m over the top of the hull, at x = "
                f"{wetting.immersion.x[over.argmax()]:.4g} m. That water counts by its weight on a "
                "closed deck alone. If the ship's sides are higher, give them in the hull."
            )
        return float(max(over.max(), 0))

    def _named(self, record: Record) -> dict[str, Array]:
        found = self.ship.responses(record.motion, record.acceleration, record.loads)
        return {name: v.astype(np.float32) for name, v in found.items() if name not in _LEFT_OUT}
