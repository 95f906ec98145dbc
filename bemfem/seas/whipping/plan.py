"""What is settled before a record is solved: its load, its steps and its frequencies."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from bemfem.base import limits
from bemfem.base.arrays import Array
from bemfem.base.errors import InputError
from bemfem.base.messages import note, warn
from bemfem.base.water import Water
from bemfem.geometry.hull import Hull
from bemfem.seas.collision.force import History
from bemfem.seas.seaway.spectra import Sea
from bemfem.seas.whipping.loads import Blow, IrregularTrain, RegularTrain, Train, Wave, even_times
from bemfem.seas.whipping.sections import freeboard

MOST_STEPS = 20_000_000

Load = Wave | Sea | History | tuple[ArrayLike, ArrayLike]

_GENTLE = 0.1  # wave amplitude over draught, up to which missing topsides are taken as upright
_FEWEST_PERIODS, _FEWEST_STEPS = 3, 12  # of a regular wave; and steps in each of its periods


@dataclass(frozen=True, eq=False)
class Plan:
    """`fastest` is the highest frequency of the load that the modes should follow, and `walled`
    says that the hull is carried straight up from its waterline."""

    load: Blow | Train
    time: Array
    fastest: float
    walled: bool = False


def planned(
    hull: Hull,
    water: Water,
    load: Load,
    resonance: float,
    speed: float,
    duration: float | None,
    step: float | None,
    seed: int,
) -> Plan:
    """`resonance` is roughly the lowest in bending, rad/s."""
    for name, value in (("duration", duration), ("time_step", step)):
        if value is not None and not 0 < value < math.inf:
            raise InputError(f"{name} is {value}", "Give a positive time in s")
    natural = 2 * np.pi / resonance
    if isinstance(load, History | tuple):
        blow = Blow(load if isinstance(load, History) else History(*map(np.asarray, load)))
        duration = duration or float(blow.history.time[-1] + 10 * natural)
        wanted = np.clip(blow.rise / 15, natural / 1000, natural / 100)
        step = _checked(duration, step or np.clip(wanted, duration / 200_000, duration / 200))
        return Plan(blow, even_times(duration, step), np.pi / max(blow.rise, 5 * step))

    train = (
        RegularTrain(load, water, speed)
        if isinstance(load, Wave)
        else IrregularTrain(load, water, speed, seed)
    )
    usual = float(np.clip(natural / 40, train.met / 400, train.met / 100))
    duration = duration or (25 * train.met if isinstance(load, Wave) else 1000 * train.period)
    step = _checked(duration, step or usual)
    if step > train.met / _FEWEST_STEPS or duration < _FEWEST_PERIODS * train.met:
        raise InputError(
            f"a record of {duration:.4g} s in steps of {step:.3g} s cannot show waves that the "
            f"ship meets every {train.met:.4g} s",
            f"Give a duration of {15 * train.met:.3g} s or more, and leave time_step out",
        )
    if step > 2.5 * usual:
        warn(
            f"Steps of {step:.3g} s are long for this ship and sea, and will blunt the peaks. "
            f"Leave whipping.time_step out, for {usual:.3g} s."
        )
    if isinstance(train, RegularTrain):
        train.lay_out(duration, step)
    else:
        train.lay_out(duration, step, resonance)
    return Plan(train, train.time, 2 * np.pi / (20 * usual), _walled(hull, train.height / 2))


def _checked(duration: float, step: float) -> float:
    limits.require_within(
        math.ceil(min(duration / step, 1e18)),
        MOST_STEPS,
        "time steps",
        "Shorten the duration, or lengthen time_step",
    )
    return float(min(step, duration / 2))


def _walled(hull: Hull, amplitude: float) -> bool:
    if (height := freeboard(hull)) >= amplitude / 2:
        return False
    if amplitude > _GENTLE * hull.draught:
        raise InputError(
            f"the hull has no topsides for waves {2 * amplitude:.4g} m high: it ends "
            f"{max(height, 0):.3g} m above the water",
            "Give the hull up to its deck, since its flare sets the sagging moment; or use waves "
            f"under {2 * max(2 * height, _GENTLE * hull.draught):.3g} m",
        )
    note("The hull has no topsides, so in these low waves its sides are carried straight up.")
    return True
