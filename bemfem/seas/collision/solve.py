"""The added mass of a ship that is struck square amidships, and the energy that crushes it."""

import math
from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from bemfem.base.arrays import Array
from bemfem.base.errors import InputError
from bemfem.base.messages import note, warn
from bemfem.base.water import KNOT, Water
from bemfem.geometry.hull import Hull
from bemfem.seas.collision.force import RAMP, STEP, ForceHistory
from bemfem.seas.collision.response import LONGEST, SwayResponse
from bemfem.seas.collision.result import CollisionResult, Impacts
from bemfem.seas.collision.sway import spread, sway_coefficients

METHODS = ("strip", "bem")
SPEEDS = tuple(KNOT * knots for knots in (6, 10, 14, 18, 22, 26))  # those of Motora's Table 2
PENETRATIONS = (2.0, 4.0, 6.0, 8.0, 10.0)
DURATIONS = (0.25, 0.5, 1.0, 2.0, 4.0)
MINORSKY = 0.4
MOST_VALUES = 1000

_AGREEMENT = 0.01
_SUM_RULE = 0.02
_TAIL = 0.1


def collision(
    hull: Hull,
    durations: ArrayLike = DURATIONS,
    *,
    water: Water = Water(),
    method: str = "strip",
    mass: float | None = None,
    history: ForceHistory | None = None,
    speeds: ArrayLike = SPEEDS,
    penetrations: ArrayLike = PENETRATIONS,
    striking_mass: float | None = None,
    striking_added_mass: float = 0.0,
) -> CollisionResult:
    """Motora's equivalent added masses, for collisions that last `durations`, in s.

    They are found for a step of force, a ramp, and the shape of any `history`; and again for each
    striking speed in m/s and penetration in m. `mass` defaults to the displacement. With the
    `striking_mass` in kg, and its surge added mass as a fraction of that, the result also has
    the energy that the two structures absorb.
    """
    if method not in METHODS:
        raise InputError(f"there is no method {method!r}", "Give strip or bem")
    times = _listed(durations, "durations", "s", zero=True)
    speed, depth = _listed(speeds, "speeds", "m/s"), _listed(penetrations, "penetrations", "m")
    if mass is None:
        mass = water.density * hull.hydrostatics.volume
    _listed(mass, "mass", "kg")
    striker = None
    if striking_mass is not None:
        _listed(striking_mass, "striking_mass", "kg")
        _listed(striking_added_mass, "striking_added_mass", "parts of its mass", zero=True)
        striker = striking_mass * (1 + striking_added_mass)
    forces = {"step": STEP, "ramp": RAMP} | ({"history": history} if history else {})
    lasting = {name: force.duration_for(speed[:, None], depth) for name, force in forces.items()}
    _require_feasible(times, lasting, history)

    sway = sway_coefficients(hull, water, method)
    response = SwayResponse(sway, mass)

    def equivalent(force: ForceHistory, spans: Array) -> Array:
        masses = [response.by_transform(force, span).masses() for span in spans.ravel()]
        return np.reshape(masses, (*spans.shape, 3)) / mass - 1

    impacts = {}
    for name, force in forces.items():
        ratios = equivalent(force, lasting[name])
        energy = None
        if striker is not None:
            masses = mass * (1 + ratios)
            energy = absorbed_energy(striker, speed[:, None], masses[..., 1], masses[..., 2])
        impacts[name] = Impacts(lasting[name], ratios[..., 2], energy)
    minorsky = mass * (1 + MINORSKY)
    natural = math.sqrt(hull.draught / water.gravity)
    curve = spread(natural, max(times.max(), 8 * natural), 101)
    result = CollisionResult(
        method=method,
        mass=mass,
        sway=sway,
        response=response,
        durations=times,
        ratios={name: equivalent(force, times) for name, force in forces.items()},
        time_domain={
            name: np.array([response.in_time(force, t).masses() for t in times]) / mass - 1
            for name, force in forces.items()
        },
        curve_durations=curve,
        curves={name: equivalent(force, curve) for name, force in forces.items()},
        speeds=speed,
        penetrations=depth,
        impacts=impacts,
        minorsky=None if striker is None else absorbed_energy(striker, speed, minorsky, minorsky),
        history=history,
    )
    _check(result)
    return result


def absorbed_energy(
    striker: float, speed: Array, by_velocity: Array | float, by_energy: Array | float
) -> Array:
    """The work of crushing, in J, until both ships move at one speed.

    `by_velocity` and `by_energy` are the struck ship's mass with those equivalent added masses.
    The first sets the common speed; the second, the work done on the struck ship and the water.
    """
    common = speed * striker / (striker + by_velocity)
    return (striker * speed**2 - (striker + by_energy) * common**2) / 2


def _listed(values: ArrayLike, name: str, unit: str, zero: bool = False) -> Array:
    array = np.atleast_1d(np.array(values, float))
    if array.ndim != 1 or not 0 < len(array) <= MOST_VALUES:
        raise InputError(f"{name} is not a list of 1 to {MOST_VALUES} numbers", f"Give {unit}")
    wrong = ~np.isfinite(array) | (array < 0 if zero else array <= 0)
    if wrong.any():
        wanted = "zero or more" if zero else "above zero"
        raise InputError(f"{name} cannot be {array[wrong][0]:g}", f"Give {unit}, {wanted}")
    return array


def _require_feasible(
    times: Array, lasting: Mapping[str, Array], history: ForceHistory | None
) -> None:
    if lasting["step"].size > 10 * MOST_VALUES:
        raise InputError(
            f"{lasting['step'].size:,} pairs of speed and penetration is past the limit of "
            f"{10 * MOST_VALUES:,}",
            "Give fewer",
        )
    longest = max(times.max(), *(spans.max() for spans in lasting.values()))
    longest = max(longest, history.duration if history else 0)
    if longest > LONGEST:
        raise InputError(
            f"a collision of {longest:.3g} s is past the limit of {LONGEST:.0e} s",
            "Check the durations, speeds and penetrations",
        )


def _check(result: CollisionResult) -> None:
    remedy = "Raise hull.panels, or use the strip method."
    if result.method == "strip":
        remedy = "Look for a sharp resonance in the sway coefficients, as between twin hulls."
    if abs(miss := result.response.sum_rule - 1) > _SUM_RULE:
        warn(
            f"The sway coefficients miss Motora's sum rule by {miss:+.1%}, over the limit of "
            f"{_SUM_RULE:.0%}. {remedy}"
        )
    if result.disagreement > _AGREEMENT:
        warn(
            f"The collision's solutions in frequency and in time differ by "
            f"{result.disagreement:.1%}, over the limit of {_AGREEMENT:.0%}. {remedy}"
        )
    if result.response.tail_share > _TAIL:
        warn(
            f"{result.response.tail_share:.0%} of the water's memory lies above "
            f"{result.sway.omega[-1]:.3g} rad/s, where the damping is extrapolated; the limit is "
            f"{_TAIL:.0%}. {remedy}"
        )
    reversed_ = result.ratios["step"][:, 0] < -1
    if reversed_.any():
        warn(
            f"After {result.durations[reversed_][0]:.3g} s of a steady push the ship is slowing, "
            "so its equivalent mass for acceleration is below zero. Use that for energy."
        )
    if result.history and not result.history.last_force:
        note("The force history ends at zero, so it has no equivalent mass for acceleration.")
