"""Finding the modes that a shaft's excitations can reach."""

import math
from collections.abc import Iterator, Sequence

from bemfem.base.errors import InputError
from bemfem.base.messages import note, warn
from bemfem.vibration.conditions import Loaded, by_condition
from bemfem.vibration.modes.family import Family
from bemfem.vibration.resonance.crossings import Mode
from bemfem.vibration.resonance.result import ResonanceResult
from bemfem.vibration.shaft import checked_speeds

_LOWEST_BAND = 0.5  # no model's frequencies are thought to be more than twice too high


def resonance(
    modes: Loaded,
    *,
    shaft_speed: Sequence[float],
    service_speed: float,
    blades: int | None = None,
    blade_harmonics: Sequence[int] = (1,),
    shaft_orders: Sequence[float] = (1,),
    engine_orders: Sequence[float] = (),
    gear_ratio: float = 1.0,
    margin: float = 0.1,
) -> ResonanceResult:
    """Critical speeds and margins, for a result of `wet_modes` or for several by name.

    Speeds are the propeller shaft's, in rpm; the engine turns `gear_ratio` times as fast. Every
    direction that the structure has data for is checked, by 3D panels and up to the highest
    excitation, whatever was asked of `wet_modes`.
    """
    orders = exciting_orders(blades, blade_harmonics, shaft_orders, engine_orders, gear_ratio)
    if not 0 < margin < 1:
        raise InputError(f"the margin is {margin}", "Give a share, such as 0.1 for 10%")
    loaded = by_condition(modes)
    span = checked_speeds(shaft_speed, service_speed, "resonance")
    per_rpm = max(orders.values()) * (1 + margin) / 60
    structures = [found.structure for found in loaded.values()]
    unseen = [text for one in loaded.values() for text in one.unseen(per_rpm * service_speed)]

    def judged(hertz: float) -> ResonanceResult:
        listed: list[Mode] = []
        known, solved = math.inf, []
        for condition, found in loaded.items():
            for name, covered in found.structure.families.items():
                family = found.up_to(name, hertz)
                solved.append((condition, found, family))
                known = min(known, family.modes.settled_hz)
                listed += _listed(condition, family, covered, per_rpm * span[1])
        gaps, advice = list(dict.fromkeys(unseen)), structures[0].advice
        return ResonanceResult(
            listed, orders, span, service_speed, margin, known, gaps, advice, solved
        )

    result = judged(per_rpm * span[1])
    if result.clear:  # then even a mode above those found must not be able to reach down
        result = judged(max(per_rpm * span[1], per_rpm * service_speed / _LOWEST_BAND))
    if any(f.method != "bem" for found in loaded.values() for f in found.solved().values()):
        note("The critical speeds are found by 3D panels, which modes.methods does not name.")
    if result.unchecked:
        reach = ", ".join(f"{name} above {rpm:.3g} rpm" for name, rpm in result.unchecked.items())
        warn(
            f"The structure gives modes up to {result.known_hz:.3g} Hz, and higher ones may be met "
            f"unseen by {reach}. Such modes need a finite-element model with more of them."
        )
    return result


def exciting_orders(
    blades: int | None,
    blade_harmonics: Sequence[int],
    shaft_orders: Sequence[float],
    engine_orders: Sequence[float],
    gear_ratio: float,
) -> dict[str, float]:
    """Cycles a turn of the shaft, by name. Excitations of one order share a name."""
    named = [(f"shaft order {k:g}", k) for k in shaft_orders]
    named += [(f"engine order {k:g}", k * gear_ratio) for k in engine_orders]
    if blades is not None:
        named += [("blade rate" + f" × {k}" * (k != 1), k * blades) for k in blade_harmonics]
    if not named or not all(0 < order < math.inf for _, order in named):
        raise InputError(
            f"the orders of excitation are {[order for _, order in named]}",
            "Give blades, engine_orders or shaft_orders, all above zero",
        )
    return {
        " and ".join(dict.fromkeys(name for name, k in named if k == order)): order
        for order in sorted({order for _, order in named})
    }


def _listed(condition: str, family: Family, covered: Sequence[str], reach: float) -> Iterator[Mode]:
    """The modes asked for, those whose bands come down to `reach`, and the first above it."""
    modes, passed = family.modes, False
    for column in modes.elastic:
        hertz, about = float(modes.frequency_hz[column]), modes.descriptions[column]
        if hertz > max(modes.settled_hz, family.asked_hz):
            return
        if list(covered) == ["axial"] and about.direction != "axial":
            continue  # the vertical family has it
        if not passed or hertz <= family.asked_hz or hertz * about.band[0] <= reach:
            yield Mode(condition, about.direction, about.name, hertz, about.band)
        passed |= hertz > reach
