"""A ship in time, for the viewer."""

from typing import NamedTuple

from bemfem.base.arrays import Array


class Film(NamedTuple):
    """The whole hull at rest, in water axes, and its state at each `time`.

    `rigid`, `bending` and `colour` are (time, x): the rise by heave and pitch, that by bending, and
    the quantity that `legend` names. `sea` is (time, sea_x). `peak` is the frame of greatest load.
    """

    title: str
    vertices: Array
    faces: Array
    time: Array
    x: Array
    rigid: Array
    bending: Array
    colour: Array
    legend: str
    sea_x: Array
    sea: Array
    peak: int
