"""States of a ship, for VTK files and the viewer."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from bemfem.base.arrays import Array

LATTICE = (81, 2, 2)  # points in x, y and z


@dataclass(frozen=True, eq=False)
class Upperworks:
    """A ship above the water in one state, in water axes.

    `vertices` and `faces` are as much of the hull's own surface as reaches above the water. It
    moves as do the first of `points`, a LATTICE that spans it. The rest are the corners of the
    faces in `house`. `deck` is the deck's height at the lattice's ends, or NaN if it is not known.
    """

    vertices: Array
    faces: Array
    deck: Array
    points: Array
    house: Array
    displacement: Array


@dataclass(frozen=True, eq=False)
class ModelField:
    """A whole finite-element model in one state: `faces` of four vertices, and `beams` of two."""

    vertices: Array
    faces: Array
    beams: Array
    displacement: Array


@dataclass(frozen=True, eq=False)
class HullField:
    """One state of the whole wetted surface, in water axes, such as a mode of vibration.

    `group` is what a viewer steps between apart from `label`: a method, or a frequency.
    `displacement` is (vertices, 3), `pressure` is in Pa at each face and may be complex, and
    `nodes` holds the x of the points that stand still. `model` is the whole structure in that
    state, where its plates are known, and `upper` is otherwise the ship above the water.
    `condition` names the loading condition, in a case that has them.
    """

    name: str
    group: str
    label: str
    vertices: Array
    faces: Array
    displacement: Array
    pressure: Array | None = None
    nodes: Sequence[float] = ()
    details: Mapping[str, float] = field(default_factory=dict)
    model: ModelField | None = None
    upper: Upperworks | None = None
    condition: str = ""
