"""Marching Cummins's equation in time.

Each step is exact for a force that is straight across it. So stiff modes need no short steps, and
no frequency or damping is falsified. The error is of second order, from the forces alone.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import linalg

from bemfem.base import work
from bemfem.base.arrays import Array
from bemfem.base.errors import SolverError
from bemfem.seas.elastic.ship import HEAVE, PITCH, RIGID, SURGE, Ship
from bemfem.seas.whipping.memory import Convolution, Cummins
from bemfem.seas.whipping.sections import Immersion

UPRIGHT = [SURGE, HEAVE, PITCH]

_MOORING = 0.01  # of the frequency of a wave as long as the ship
_SLOPE_STEP = 1e-4  # of the length


@dataclass(frozen=True, eq=False)
class Wetting:
    """`waves` is (steps, 4, stations), as `section_forces` takes them, of wavenumber near `k`."""

    immersion: Immersion
    waves: Array
    k: float
    speed: float


class Record(NamedTuple):
    """Each mode's motion and acceleration and the cuts' rows, by step, and the highest that the
    water stood on each station."""

    motion: Array
    acceleration: Array
    loads: Array
    highest: Array


class March:
    """The ship is free in surge, heave and pitch, and in its elastic modes if it `bends`.

    A very soft mooring, which acts on all its mass alike, keeps it from drifting in surge.
    """

    def __init__(self, ship: Ship, equation: Cummins, wetting: Wetting | None, bends: bool) -> None:
        self.ship, self.wetting, self.step = ship, wetting, equation.step
        self.free = np.r_[UPRIGHT, RIGID : ship.count if bends else RIGID].astype(int)
        self.rows = np.r_[self.free, ship.count : ship.rows]
        part = (..., self.rows[:, None], self.free)
        self.mass, self.memory = equation.mass[part], equation.memory[part]
        damping, stiffness = equation.damping[part], equation.stiffness[part]
        self.slow = _MOORING * math.sqrt(2 * np.pi * ship.water.gravity / ship.hull.length)
        damping[:, 0] += self.slow * ship.inertia[self.rows, SURGE]
        stiffness[:, 0] += self.slow**2 * ship.inertia[self.rows, SURGE]
        self.resisting = np.c_[stiffness, damping]
        count = len(self.free)
        # From a state and its force to the accelerations.
        self.accelerating = np.linalg.solve(
            self.mass[:count], np.c_[-self.resisting[:count], np.eye(count)]
        )

    def _stepping(self, block: int) -> tuple[Array, Array, Array]:
        n = len(self.free)
        rates = np.zeros((4 * n, 4 * n))  # of ξ, v, the force, and its change over the step
        rates[:n, n : 2 * n] = self.step * np.eye(n)
        rates[n : 2 * n, : 3 * n] = self.step * self.accelerating
        rates[2 * n : 3 * n, 3 * n :] = np.eye(n)
        omega = np.maximum(np.sqrt(self.ship.omega_squared[self.free]), 1 / self.step)
        scale = np.r_[omega, np.ones(n), np.full(2 * n, self.step)]
        whole = (linalg.expm(scale[:, None] * rates / scale) / scale[:, None] * scale)[: 2 * n]
        onward, pushing = whole[:, : 3 * n].copy(), whole[:, 3 * n :].copy()
        onward[:, 2 * n :] -= pushing
        return onward, pushing, np.ascontiguousarray(-self.memory[: block + 1, :n])

    def _stations(self) -> tuple[tuple[Array, ...], Array, Array, Array]:
        """The kernel's `coupling`, `tables` and `constants`, and the stations' work in the cuts."""
        ship, wetting, n = self.ship, self.wetting, len(self.free)
        if wetting is None:
            x, widths, speed = np.empty(0), np.empty(0), 0.0
            tables, constants = np.zeros((0, 2, 7)), np.zeros(7)
            rise = slope = np.zeros((0, n))
            rows = np.zeros((0, len(self.rows)))
        else:
            x, widths, tables = (
                wetting.immersion.x,
                wetting.immersion.widths,
                wetting.immersion.tables,
            )
            water, levels, speed = ship.water, wetting.immersion.levels, wetting.speed
            constants = np.array(
                [
                    water.density,
                    water.gravity,
                    wetting.k,
                    speed,
                    self.step,
                    levels[0],
                    levels[1] - levels[0],
                ]
            )
            step = _SLOPE_STEP * ship.hull.length
            rise, behind, before = (ship.rise(x + shift) for shift in (0, -step, step))
            rows = ship.in_rows(rise * widths[:, None], ship.ahead(x))[:, self.rows]
            rise, slope = rise[:, self.free], (before - behind)[:, self.free] / (2 * step)
        turning = np.where(self.free < RIGID, -2 * speed * slope, 0)
        moving = np.block([[rise, 0 * rise], [-speed * slope, rise], [0 * rise, turning]])
        loading, rigid = rows[:, :n].T, self.accelerating[1:3]
        coupling = moving, loading, rigid, rigid[:, 2 * n :] @ loading, rise[:, 1:3]
        return tuple(map(np.ascontiguousarray, coupling)), tables, constants, rows[:, n:]

    def solve(self, linear: Array) -> Record:
        """From the (steps, rows) forces of linear theory."""
        from bemfem.seas.whipping.kernel import advance

        steps, n = len(linear), len(self.free)
        block = int(np.clip(3 * math.sqrt(len(self.memory)), 64, 512))
        stepping, (coupling, tables, constants, on_cuts) = self._stepping(block), self._stations()
        states, forces = np.zeros((steps, 2 * n)), linear[:, self.free].astype(float, order="C")
        loads = linear[:, self.ship.count :].astype(float)
        wetting, highest = np.zeros((block + 1, 2, len(tables))), np.full(len(tables), -np.inf)
        earlier = Convolution(self.memory[:, :n], block)
        for start in work.track(range(1, steps, block), "Time steps"):
            stop = min(start + block, steps)
            forces[start:stop] -= earlier(states[:, n:], start)
            waves = (
                self.wetting.waves[start:stop] if self.wetting else np.zeros((stop - start, 4, 0))
            )
            span = slice(start - 1, stop)
            advance(
                stepping,
                coupling,
                tables,
                constants,
                waves.astype(float, order="C"),
                states[span],
                forces[span],
                wetting,
            )
            self._require_bounded(states[start:stop, :n], start)
            loads[start:stop] += wetting[1 : 1 + stop - start, 0] @ on_cuts
            highest = np.maximum(highest, wetting[1 : 1 + stop - start, 1].max(axis=0))
            wetting[0] = wetting[-1]

        acceleration = (
            states @ self.accelerating[:, : 2 * n].T + forces @ self.accelerating[:, 2 * n :].T
        )
        loads -= acceleration @ self.mass[n:].T + states @ self.resisting[n:].T
        remembered = Convolution(self.memory[:, n:], len(self.memory))
        for start in range(0, steps, remembered.block):
            loads[start : start + remembered.block] -= remembered(states[:, n:], start)
        motion, quickening = np.zeros((2, steps, self.ship.count), np.float32)
        motion[:, self.free], quickening[:, self.free] = states[:, :n], acceleration
        return Record(motion, quickening, loads.astype(np.float32), highest)

    def _require_bounded(self, motion: Array, start: int) -> None:
        """Modes have unit mass, so their norm gives the mean displacement of the ship."""
        sizes = np.abs(motion[:, 1:]).max(axis=1) / math.sqrt(self.ship.loading.mass)
        if (wild := ~(sizes < self.ship.hull.length / 2)).any():
            raise SolverError(
                f"The record diverges: after {(start + wild.argmax()) * self.step:.4g} s the ship "
                "has moved by half its length. Check the size of the load, shorten "
                f"whipping.time_step from {self.step:.3g} s, or raise whipping.damping_ratio."
            )
