"""Forced vibration against shaft speed."""

from collections.abc import Mapping, Sequence

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.errors import InputError
from bemfem.base.messages import warn
from bemfem.vibration.conditions import Loaded, by_condition
from bemfem.vibration.modes.family import Family, Vibration
from bemfem.vibration.response.loads import Excitation, Place
from bemfem.vibration.response.modal import ModalResponse
from bemfem.vibration.response.result import WHOLE_HULL, ResponseResult
from bemfem.vibration.shaft import Span, checked_speeds

# Speeds round each resonance, in units of its damping ratio, so that no peak is stepped over.
_ROUND_A_PEAK = np.array([-8, -4, -2, -1, -0.5, -0.2, 0, 0.2, 0.5, 1, 2, 4, 8])
_REACH = 1.2  # modes are found to this many times the highest excitation


def forced_response(
    modes: Loaded,
    excitations: Sequence[Excitation],
    *,
    damping_ratio: float | Sequence[float],
    shaft_speed: Sequence[float],
    service_speed: float | None = None,
    places: Sequence[Place] = (),
    weighted: bool = False,
) -> ResponseResult:
    """Steady vibration over a range of rpm, for a result of `wet_modes` or for several by name.

    `damping_ratio` is a share of critical: one for all modes, or one for each from the lowest up.
    `weighted` applies ISO 20283-5's frequency weights to velocity and acceleration.
    """
    span = checked_speeds(shaft_speed, service_speed, "response")
    ratios = np.atleast_1d(np.asarray(damping_ratio, float))
    if not (ratios.size and np.all((ratios >= 0) & (ratios < 1))):
        problem = f"the damping ratio is {damping_ratio}"
        raise InputError(problem, "Give a share of critical, such as 0.015 for 1.5%")
    if not excitations:
        raise InputError("nothing excites the hull", "Give at least one excitation")
    names = [place.name for place in places]
    if len(set(names)) < len(names):
        raise InputError("two places have one name", "Rename one", place="response.places")
    planes: dict[tuple[str, str], ModalResponse] = {}
    loaded = by_condition(modes)
    for condition, found in loaded.items():
        for load in excitations:
            load.require_fit(found.structure)
        for name, covered in found.structure.families.items():
            loads = np.array([_taken(load, covered) for load in excitations])
            if loads.any():
                top = (
                    span[1]
                    / 60
                    * max(e.order for e, row in zip(excitations, loads, strict=True) if row.any())
                )
                family = _reaching(found, name, top)
                direction = {"axial": "longitudinal"}.get(covered[0], covered[0])
                planes[condition, name] = ModalResponse(
                    family.modes, direction, excitations, loads, ratios.tolist(), family.asked_hz
                )
    if WHOLE_HULL not in names:
        places = [*places, Place(WHOLE_HULL)]
    structures = {condition: found.structure for condition, found in loaded.items()}
    speeds = _speeds(planes, span, service_speed)
    return ResponseResult.of(planes, structures, places, speeds, service_speed, weighted)


def _taken(load: Excitation, covered: Sequence[str]) -> Array:
    """What a family takes of a load. Off the centreline, one moves the other plane too."""
    taken = np.zeros(6)
    for direction, part in load.parts().items():
        aside = load.y and "horizontal" in covered and direction in ("vertical", "axial")
        taken += part * bool(direction in covered or aside)
    return taken


def _reaching(found: Vibration, name: str, hertz: float) -> Family:
    """By the method that was asked for, with 3D panels finding any more modes that are needed."""
    family = found.solved().get(name)
    if family is None or family.method == "bem":
        family = found.up_to(name, _REACH * hertz)
    if hertz > family.modes.settled_hz:
        warn(
            f"The {name} excitation reaches {hertz:.3g} Hz, and the modes have settled only up to "
            f"{family.modes.settled_hz:.3g} Hz. Ask for more modes.nodes."
        )
    if family.method == "dry":
        warn("This response is of the hull out of water. Add bem to modes.methods.")
    return family


def _speeds(
    planes: Mapping[tuple[str, str], ModalResponse], span: Span, service: float | None
) -> Array:
    speeds = [np.linspace(*span, 201), np.array([service or span[0]])]
    for (_, direction), plane in planes.items():
        for order in {load.order for load in plane.excitations}:
            critical = plane.natural * 30 / np.pi / order
            met = (critical >= span[0]) & (critical <= span[1])
            if (undamped := critical[met & (plane.damping_ratio <= 0)]).size:
                raise InputError(
                    f"order {order:g} meets a {direction} mode at {undamped[0]:.4g} rpm, where a "
                    "response with no damping has no bound",
                    "Give a damping ratio above zero",
                    place="response.damping_ratio",
                )
            near = critical[:, None] * (1 + np.outer(plane.damping_ratio, _ROUND_A_PEAK))
            speeds.append(near[(near >= span[0]) & (near <= span[1])])
    return np.unique(np.concatenate(speeds))
