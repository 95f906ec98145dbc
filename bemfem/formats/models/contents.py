"""What any reader finds in a file of modes, with the nodes known by their own numbers."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from importlib import import_module
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from bemfem.base.arrays import Array
from bemfem.base.errors import InputError
from bemfem.base.messages import note, warn
from bemfem.formats.hulls.axes import Axes
from bemfem.structure.imported.cells import CORNERS, shape_of
from bemfem.structure.imported.frame import Units

_TOP_FIRST = {"hexahedron20": np.r_[:12, 16:20, 12:16], "wedge15": np.r_[:9, 12:15, 9:12]}


@dataclass
class Contents:
    """`cells` hold rows of `points`. Each mode has a row for each point, NaN where it has none.

    Modes are in the model's axes. `frames` holds the directions that the file had them in, and
    `peaks` each mode's greatest value there. Nastran multiplies masses by `mass_factor`.
    """

    numbers: Array
    points: Array
    cells: list[tuple[str, Array]] = field(default_factory=list)
    modes: list[Array] = field(default_factory=list)
    frequency_hz: list[float] = field(default_factory=list)
    modal_masses: list[float] = field(default_factory=list)
    masses: Array | None = None
    frames: Array | None = None
    units: Units | None = None
    last_element: int = 0
    mass_factor: float = 1.0
    peaks: list[float] = field(default_factory=list)
    others: set[str] = field(default_factory=set)

    def __post_init__(self) -> None:
        if not len(self.numbers):
            raise InputError("the file has no nodes", "Write the mesh with the modes")
        self._order = np.argsort(self.numbers, kind="stable")
        self._sorted = self.numbers[self._order]
        if len(twice := self._sorted[1:][np.diff(self._sorted) == 0]):
            raise InputError(f"node {twice[0]} is given twice", "Number each node once")

    def rows(self, numbers: Array) -> Array:
        """−1 for a number that is no node's."""
        places = np.searchsorted(self._sorted, numbers).clip(max=len(self._sorted) - 1)
        return np.where(self._sorted[places] == numbers, self._order[places], -1)

    def add_cells(self, kind: str, numbers: ArrayLike, uprights_first: bool = False) -> None:
        """Node 0 stands for a middle node that is absent.

        The order is meshio's, unless the middles of the upright edges come before the top face's.
        """
        given = np.asarray(numbers, np.int64)
        if uprights_first and kind in _TOP_FIRST:
            given = given[:, _TOP_FIRST[kind]]
        rows = self.rows(given)
        lacking = (rows < 0) & (
            (given != 0) | (np.arange(given.shape[1]) < CORNERS[shape_of(kind)])
        )
        if lacking.any():
            raise InputError(
                f"an element uses node {given[lacking][0]}, which the mesh does not have",
                "Write the whole model",
            )
        self.cells.append((kind, rows))

    def add_mode(
        self,
        numbers: Array,
        values: Array,
        hertz: float,
        modal_mass: float = 0.0,
        local: bool = False,
    ) -> None:
        """`values` has 3 or 6 columns, along each node's `frames` if `local`."""
        rows = slice(None) if np.array_equal(numbers, self.numbers) else self.rows(numbers)
        if isinstance(rows, np.ndarray) and (strange := numbers[rows < 0]).size:
            raise InputError(
                f"mode {len(self.modes) + 1} has results at {strange.size:,} nodes that the mesh "
                f"does not have, such as node {strange[0]}",
                "Give the mesh that these modes were found on",
            )
        kind = np.complex64 if np.iscomplexobj(values) else np.float32
        mode = np.full((len(self.numbers), values.shape[1]), np.nan, kind)
        mode[rows] = values
        self.peaks.append(float(np.abs(values).max(initial=0)))
        mode = np.ascontiguousarray(mode[:, :3])
        if local and self.frames is not None:
            mode[:, :3] = np.einsum("pxl,pl->px", self.frames, mode[:, :3])
        self.modes.append(mode)
        self.frequency_hz.append(hertz)
        self.modal_masses.append(modal_mass)

    def set_frames(self, systems: Sequence[Axes]) -> None:
        """From the system of each node's displacements."""
        members = defaultdict(list)
        for row, axes in enumerate(systems):
            members[axes].append(row)
        if any(axes.kind != "R" or (axes.directions != np.eye(3)).any() for axes in members):
            self.frames = np.empty((len(systems), 3, 3))
            for axes, rows in members.items():
                self.frames[rows] = axes.frames(self.points[rows])

    def account(self) -> None:
        if listed := ", ".join(sorted(self.others)):
            note(f"Elements that have no surface to wet: {listed}.")


def hertz_of(eigenvalue: float) -> float:
    """Negative for a negative ω², as round-off leaves in a rigid mode."""
    return float(np.sign(eigenvalue) * np.sqrt(abs(eigenvalue)) / (2 * np.pi))


def require_one_set(mode_numbers: Sequence[int]) -> None:
    if len(set(mode_numbers)) < len(mode_numbers):
        raise InputError(
            "the file holds more than one set of modes", "Write one frequency analysis to a file"
        )


def unknown_elements(kinds: str) -> None:
    warn(
        f"Elements of a kind that is not known are left out: {kinds}. Any plating of theirs is too."
    )


def library(module: str, package: str) -> Any:
    try:
        return import_module(module)
    except ImportError:
        raise InputError(
            f"reading this file needs the package {package}",
            f"Install it with `pip install {package}`, or bemfem with its extra `models`",
        ) from None
