"""Where an excitation meets a mode.

An excitation of order k has k cycles a turn of the shaft, so it meets a mode of f Hz at the
critical speed 60 f / k rpm. The margin at a speed n is critical / n − 1: the natural frequency
over the exciting one, less one.
"""

from dataclasses import dataclass
from typing import NamedTuple

from bemfem.vibration.shaft import Span


class Mode(NamedTuple):
    """The true frequency is thought to lie within `band`, as factors on `frequency_hz`."""

    condition: str
    direction: str
    name: str
    frequency_hz: float
    band: tuple[float, float]


@dataclass(frozen=True)
class Crossing:
    """`state` is "resonant" within the margin at service, and "uncertain" if the `critical_band`
    reaches into that margin. Otherwise it is "in range" of some other speed, or "clear"."""

    condition: str
    direction: str
    mode: str
    frequency_hz: float
    excitation: str
    critical_speed: float
    margin: float
    state: str
    critical_band: Span

    def __str__(self) -> str:
        text = f"the {self.mode} {self.direction} mode ({self.condition})"
        if self.state == "uncertain":
            low, high = self.critical_band
            return f"{self.excitation} may meet {text} anywhere from {low:.0f} to {high:.0f} rpm"
        return (
            f"{self.excitation} meets {text} at {self.critical_speed:.1f} rpm ({self.margin:+.1%})"
        )


def barred(critical: Span, margin: float) -> Span:
    """The speeds that do not keep the margin from a range of critical speeds."""
    return critical[0] / (1 + margin), critical[1] / (1 - margin)


def crossing(
    mode: Mode, excitation: str, order: float, speeds: Span, service: float, margin: float
) -> Crossing:
    critical = 60 * mode.frequency_hz / order
    band = critical * mode.band[0], critical * mode.band[1]
    low, high = barred(band, margin)
    if abs(gap := critical / service - 1) < margin:
        state = "resonant"
    elif low < service < high:
        state = "uncertain"
    else:
        state = "in range" if low < speeds[1] and high > speeds[0] else "clear"
    return Crossing(*mode[:4], excitation, critical, gap, state, band)
