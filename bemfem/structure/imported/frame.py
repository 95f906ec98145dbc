"""The units and axes of a model's own file, against SI and the hull's."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Literal, NamedTuple, get_args

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.errors import InputError
from bemfem.base.messages import warn
from bemfem.base.units import converts, factor

Bow = Literal["+x", "-x", "+y", "-y", "+z", "-z"]
Up = Literal["z", "y", "x"]
Mirror = Literal["none", "y", "x", "xy"]

# A model's mass over its size cubed, in kg/m³: from a slender, hollow mast to a block of lead.
_DENSITIES = (0.02, 3e4)
_LONGEST = 600.0  # m: past this, a model that names no units is not believed to be in metres


class Units(NamedTuple):
    """The model's units in m, kg and s."""

    length: float = 1.0
    mass: float = 1.0
    time: float = 1.0

    @classmethod
    def named(cls, text: str) -> Units:
        """From a length, a mass or a force, and optionally a time, such as "mm t" or "in lbf s"."""
        words, sizes = re.split(r"[\s,;/-]+", "m kg" if text == "SI" else text.strip()), {}
        for word in filter(None, words):
            for target in ("m", "kg", "s", "N"):
                if converts(word, target):
                    sizes[target] = factor(word, target)
        if len(sizes) < len(words) or "m" not in sizes or not {"kg", "N"} & set(sizes):
            raise InputError(
                f'the units are "{text}"',
                'Give a length and then a mass or a force, such as "m kg", "mm t" or "in lbf"',
            )
        length, time = sizes["m"], sizes.get("s", 1.0)
        masses = [sizes["kg"]] if "kg" in sizes else []
        masses += [sizes["N"] * time**2 / length] if "N" in sizes else []
        if not np.isclose(masses[0], masses[-1]):
            raise InputError(
                f'the units "{text}" are not consistent', "Give the mass or the force, not both"
            )
        return cls(length, masses[0], time)


def settled_units(stated: str | Units | None, size: float, mass: float) -> Units:
    """Those stated, or else those that a model of this size and rough mass can be in.

    Metres and kilograms differ from millimetres and tonnes by 10¹² in density, so those two are
    never mistaken for each other.
    """

    def fits(units: Units) -> bool:
        return _DENSITIES[0] < mass * units.mass / (size * units.length) ** 3 < _DENSITIES[1]

    found = f"is {size:.4g} long, and its modes give it a mass of about {mass:.2g}"
    if stated is not None:
        units = Units.named(stated) if isinstance(stated, str) else stated
        if not fits(units):
            warn(
                f"The model {found}: in its units, {size * units.length:.4g} m and "
                f"{mass * units.mass:.2g} kg. Check `units`, and the modes' scaling."
            )
        return units
    if fits(Units()) and size < _LONGEST:
        return Units()
    if fits(Units(1e-3, 1e3)) and not fits(Units(1e-3, 1.0)):
        warn(f'The model {found}, so it is taken in millimetres and tonnes. Set units = "mm t".')
        return Units(1e-3, 1e3)
    raise InputError(
        f"the model {found}, which is unlikely in metres and kilograms",
        'Give its `units`, such as "mm t", "m t" or "m kg", and modes of unit modal mass',
    )


def turn_to_hull(bow: Bow, up: Up) -> Array:
    """Rows of forward, port and up, in the model's axes."""
    if bow not in get_args(Bow) or up not in get_args(Up) or bow[1] == up:
        raise InputError(
            f'the bow is "{bow}" and up is "{up}"', 'Give two different axes, such as "+x" and "z"'
        )
    forward, upward = np.eye(3)[["xyz".index(bow[1]), "xyz".index(up)]]
    forward = forward * (-1 if bow[0] == "-" else 1)
    return np.array([forward, np.cross(upward, forward), upward])


@dataclass(frozen=True, eq=False)
class Source:
    """The way back to the model's own file.

    Each node has its number there, and moves by its matrix in `frames` times the file's three
    displacements. A mirrored model has several `copies` of the file's nodes. `modes` holds the
    place in the file of each elastic mode, from 1, and `last_element` is the highest number of an
    element. Nastran multiplies the masses of its input by `mass_factor`, its WTMASS.
    """

    units: Units
    numbers: Array
    frames: Array
    modes: Array
    copies: int
    last_element: int
    mass_factor: float = 1.0
