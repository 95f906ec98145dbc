"""The ship above the water in each state, as one file of arrays beside the VTK files."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from bemfem.base.fields import Upperworks

_STILL = ("vertices", "faces", "deck", "points", "house")


def write_upperworks(states: Sequence[Upperworks], path: Path) -> list[list[int]]:
    """Returns each state's place in the file. What states share is written once."""
    ships = list({id(state.points): state for state in states}.values())
    arrays: dict[str, Any] = {}
    for number, ship in enumerate(ships):
        arrays |= {f"{name}_{number}": getattr(ship, name) for name in _STILL}
        own = [state.displacement for state in states if state.points is ship.points]
        arrays[f"displacement_{number}"] = np.array(own)
    np.savez(path, **arrays)
    numbers = [[state.points is ship.points for ship in ships].index(True) for state in states]
    return [[number, numbers[:index].count(number)] for index, number in enumerate(numbers)]


def read_upperworks(path: Path, places: Sequence[Sequence[int]]) -> list[Upperworks]:
    with np.load(path, allow_pickle=False) as file:
        arrays = dict(file)
    return [
        Upperworks(
            **{name: arrays[f"{name}_{ship}"] for name in _STILL},
            displacement=arrays[f"displacement_{ship}"][state],
        )
        for ship, state in places
    ]
