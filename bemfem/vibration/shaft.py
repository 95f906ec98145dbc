"""A shaft's range of speed, and parts of that range."""

import math
from collections.abc import Iterable, Sequence

from bemfem.base.errors import InputError

Span = tuple[float, float]

_SLIVER = 0.01  # of the whole range


def checked_speeds(speeds: Sequence[float], service: float | None, table: str) -> Span:
    if len(speeds) != 2 or not 0 < speeds[0] < speeds[1] < math.inf:
        raise InputError(
            f"the shaft's speeds are {list(speeds)}",
            "Give the lowest and then the highest, in rpm, both above zero",
            place=f"{table}.shaft_speed",
        )
    if service is not None and not speeds[0] <= service <= speeds[1]:
        raise InputError(
            f"the service speed, {service:g} rpm, is outside {speeds[0]:g} to {speeds[1]:g} rpm",
            "Correct it, or widen shaft_speed",
            place=f"{table}.service_speed",
        )
    return float(speeds[0]), float(speeds[1])


def outside(whole: Span, barred: Iterable[Span]) -> list[Span]:
    """What is left of a span, less slivers too narrow to run in."""
    left, (start, stop) = [], whole
    for low, high in [*sorted(barred), (stop, stop)]:
        if min(low, stop) - start > _SLIVER * (stop - whole[0]):
            left.append((start, min(low, stop)))
        start = max(start, high)
    return left


def spans_text(spans: Iterable[Span]) -> str:
    return ", ".join(f"{low:.1f} to {high:.1f}" for low, high in spans)
