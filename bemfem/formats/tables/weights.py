"""A list of weights, as a designer keeps it."""

import math
import re

from bemfem.base.errors import InputError
from bemfem.formats.tables.reader import read_table
from bemfem.formats.text import FilePath
from bemfem.structure.girder.masses import PointMass, Weight

_NAMES = ("name", "item", "description")
_TOTAL = re.compile(r"(grand |sub[- ]?)?(totals?|sum)\b", re.IGNORECASE)


def weight_item(
    name: str, mass: float, start: float, end: float, centre: float | None, z: float | None
) -> Weight | PointMass:
    """An item with no extent is a point mass."""
    return PointMass(start, mass, z) if start == end else Weight(name, mass, start, end, centre, z)


def read_weights(path: FilePath) -> list[Weight | PointMass]:
    """A table of `mass` (kg), `start` and `end` (x, m); optionally `name`, `centre` and `z`."""
    optional = {"centre": "m", "z": "m"}
    required = {"mass": "kg", "start": "m", "end": "m"}
    table = read_table(path, required, optional, text=_NAMES, blanks=list(optional))
    names = next((table.text[key] for key in _NAMES if key in table.text), table.places)
    items = []
    for row in range(len(table)):
        values = {key: float(column[row]) for key, column in table.columns.items()}
        centre, z = (None if math.isnan(v := values.get(key, math.nan)) else v for key in optional)
        if _TOTAL.match(name := names[row]):
            problem = f'"{name}" looks like a sum of other rows, which would then count twice'
            raise table.error(row, "", problem, "Remove the row, or rename it")
        try:
            items.append(
                weight_item(name, values["mass"], values["start"], values["end"], centre, z)
            )
        except InputError as error:
            raise table.error(row, "", error.problem, error.remedy) from None
    return items
