"""Responses by name, and against wave frequency on one course."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from bemfem.base.arrays import Array
from bemfem.geometry.motions import NAMES

UNITS = {
    **dict(zip(NAMES, ["m"] * 3 + ["rad"] * 3, strict=True)),
    **{"wave": "m", "force": "N", "deflection": "m", "acceleration": "m/s^2"},
    **dict.fromkeys(["shear_force", "horizontal_shear_force"], "N"),
    **dict.fromkeys(["bending_moment", "horizontal_bending_moment", "torque"], "N m"),
    **dict.fromkeys(["deck_stress", "keel_stress", "side_stress"], "Pa"),
}

_NIL = 1e-4


@dataclass(frozen=True, eq=False)
class Course:
    """At one speed and heading, and at the rising wave frequencies `omega`.

    Each of `amplitudes` is (omega,) or (omega, cuts), per metre of wave amplitude. `rigid` holds
    the same for a ship that does not bend, where the first is for one that does.
    """

    omega: Array
    encounter: Array
    amplitudes: Mapping[str, Array]
    rigid: Mapping[str, Array] = field(default_factory=dict)


def excited(parts: Sequence[Mapping[str, Array]]) -> list[str]:
    """The responses in these that symmetry does not make nil beside others of their unit."""
    sizes = {name: max(np.abs(part[name]).max() for part in parts) for name in parts[0]}
    return [
        name
        for name, size in sizes.items()
        if size >= _NIL * max(sizes[other] for other in sizes if UNITS[other] == UNITS[name])
    ]


def title_of(response: str, *, unit: bool = False) -> str:
    return response.replace("_", " ").capitalize() + f" [{UNITS[response]}]" * unit
