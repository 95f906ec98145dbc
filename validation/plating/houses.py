"""Deckhouses on a hull that stands still: as tiers of a girder, and as plates."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from bemfem import Girder, Tier
from bemfem.base.arrays import Array
from validation.plating.grid import Grid, Plating, divided

BASE, HEIGHT = 16.0, 2.8


def house(
    count: int, length: float, breadth: float, step: float = 0.0, set_in: float = 0.0, **keys: Any
) -> list[Tier]:
    """Each tier is shorter by `step` and narrower by `set_in`. It weighs 300 kg/m² of deck."""
    tiers = []
    for n in range(count):
        end, broad = length - n * step, breadth - n * set_in
        sizes = 0.0, end, BASE + n * HEIGHT, HEIGHT, 0.007 * broad, 0.008, 300 * end * broad
        tiers.append(Tier(f"tier {n + 1}", *sizes, breadth=broad, end_thickness=0.007, **keys))
    return tiers


def standing(tiers: Sequence[Tier], family: str, count: int = 1) -> Array:
    """The lowest frequencies in Hz, on a girder too stiff and heavy to move."""
    still = Girder(
        [-10, 40],
        mass=1e8,
        area=1e7,
        **dict.fromkeys(("vertical_inertia", "horizontal_inertia", "torsion_constant"), 1e9),
        **dict.fromkeys(("vertical_shear_area", "horizontal_shear_area"), 1e6),
        **dict.fromkeys(("vertical_rotary_inertia", "polar_inertia"), 1e10),
        **dict.fromkeys(("neutral_axis", "shear_centre", "mass_centre"), 7.0),
        tiers=tiers,
    )
    return still.dry_modes(family, count).frequency_hz[3:]


def house_plating(tiers: Sequence[Tier], size: float) -> tuple[Plating, Array]:
    """The port half in elements of about this size, and the nodes at its foot."""
    grid = Grid(
        divided([0, *((tier.breadth or 0) / 2 for tier in tiers)], size),
        divided([BASE, *(tier.top for tier in tiers)], size),
    )
    xs = divided([x for tier in tiers for x in (tier.start, tier.end, *tier.bulkheads)], size)
    for tier in tiers:
        grid.house(xs, tier)
    plating = grid.plating()
    return plating, np.flatnonzero(plating.points[:, 2] == BASE)
