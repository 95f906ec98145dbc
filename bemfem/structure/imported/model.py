"""A finite-element model as a structure."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from bemfem.base.arrays import Array
from bemfem.base.errors import InputError
from bemfem.base.messages import note, warn
from bemfem.structure.imported import nodal as arrays
from bemfem.structure.imported.cells import Cells
from bemfem.structure.imported.frame import (
    Bow,
    Mirror,
    Source,
    Units,
    Up,
    settled_units,
    turn_to_hull,
)
from bemfem.structure.imported.nodal import Nodal
from bemfem.structure.imported.rigid import RigidBody, find_rigid, fitted_masses
from bemfem.structure.imported.scaling import checked_modal_masses, modal_masses_of
from bemfem.structure.imported.shapes import Basis, ModelModes
from bemfem.structure.seam import Masses, on_girder, require_within

FAMILY = "coupled"
UNCERTAINTY = 0.1
_ACROSS = {1: ("vertical", "axial"), -1: ("horizontal", "torsional")}


class FiniteElementModel:
    """A mesh of shells and solids, and its modes in a vacuum, from arrays.

    - `points` is (n, 3). `cells` gives rows of point numbers, from 0, under meshio's names such as
      "quad", "triangle6", "tetra10" or "line".
    - `modes` has an (n, 3) array of displacements for each of `frequency_hz`. They have unit modal
      mass, or come with their `modal_masses` or with the `masses` of the points.
    - `units` is a length and a mass or a force, such as "mm t". `bow` and `up` name its axes.
    - `mirror` is "y" for a half that ends at y = 0, "x", "xy" or "none". By default the modes say
      whether it is such a half.
    - A free body needs its rigid modes, or its `masses`, or its `loading` (a `Loading`, in SI and
      the hull's axes). `supported` says that it is meant to stand on supports or springs.
    - `uncertainty` is the share by which the model's own frequencies may be off.
    - For the exports alone: `numbers` are the nodes' own, `frames` (n, 3, 3) has columns for the
      directions that the other program moves them in, and `last_element` is its highest element.
    """

    def __init__(
        self,
        points: ArrayLike,
        cells: Cells,
        modes: Sequence[ArrayLike] | Array,
        frequency_hz: ArrayLike,
        *,
        masses: ArrayLike | None = None,
        modal_masses: ArrayLike | None = None,
        units: str | Units | None = None,
        bow: Bow = "+x",
        up: Up = "z",
        mirror: Mirror | None = None,
        supported: bool = False,
        loading: RigidBody | None = None,
        uncertainty: float = UNCERTAINTY,
        numbers: ArrayLike | None = None,
        frames: ArrayLike | None = None,
        last_element: int = 0,
    ) -> None:
        if not 0 <= uncertainty < 1:
            raise InputError(f"the uncertainty is {uncertainty}", "Give a share, such as 0.05")
        hertz = arrays.checked_frequencies(frequency_hz, len(modes))
        order = np.argsort(hertz, kind="stable")
        if modal_masses is not None:
            modal_masses = checked_modal_masses(modal_masses, len(order))[order]
        nodal, unit_scaled = arrays.gathered(
            points, cells, modes, order, turn_to_hull(bow, up), masses, numbers, frames
        )
        arrays.require_smooth(nodal)
        sizes = modal_masses_of(nodal, modal_masses, unit_scaled)
        self._parities = arrays.parities(nodal, mirror)
        for axis, parity in self._parities.items():
            nodal, sizes = arrays.mirrored(nodal, axis, parity), 2 * sizes
        own = settled_units(units, nodal.size, _rough_mass(nodal, sizes))
        nodal.modes[:] /= np.sqrt(sizes * own.mass).astype(np.float32)
        nodal = replace(
            nodal,
            points=nodal.points * own.length,
            masses=None if nodal.masses is None else nodal.masses * own.mass,
        )
        hertz = hertz[order] / own.time
        rigid, elastic = find_rigid(nodal, hertz, supported, loading)
        nodal = replace(nodal, modes=np.compress(elastic, nodal.modes, axis=2))
        nodal.modes.setflags(write=False)
        self.basis = Basis(nodal, rigid, hertz[elastic], uncertainty)
        last_element = last_element or len(nodal.faces) + len(nodal.beams)
        copies = 2 ** len(self._parities)
        self.source = Source(
            own, nodal.numbers, nodal.frames, order[elastic] + 1, copies, last_element
        )
        free = {"sway"} if self._parities.get(1) == -1 else {"heave"}
        if not (supported or free & set(rigid.names)):
            warn(
                "The model stands on supports, and is taken to stand on them in the water too. If "
                "it should float, solve it without them. If not, set supported = true."
            )
        if nodal.masses is None and modal_masses is None:
            self._say_what_vouches()

    def _say_what_vouches(self) -> None:
        """For the unit modal mass of modes that came with no masses of either kind."""
        rigid, lumps = self.basis.rigid, self._lumps
        if lumps is not None:
            rough = np.diag(self.basis.nodal.products(lumps))[:3]
            if np.abs(np.log(np.abs(rough))).min() > np.log(5):
                raise InputError(
                    f"with the model's {lumps.sum():.4g} kg spread over its plating, its first "
                    f"elastic mode has a modal mass of about {rough[0]:.2g}",
                    "Give modes of unit modal mass. If they are, set modal_masses = 1",
                )
        if lumps is not None and rigid.in_file and len(rigid.names) >= 3:
            note(f"The rigid modes have unit modal mass for a body of {lumps.sum():,.6g} kg.")
        else:
            warn(
                "Nothing in the model shows that its modes have unit modal mass, so that is "
                "assumed. If they do, set modal_masses = 1."
            )

    def __repr__(self) -> str:
        return (
            f"FiniteElementModel({len(self.points):,} nodes, {len(self.rigid_names)} rigid and "
            f"{len(self.frequency_hz)} elastic modes)"
        )

    @property
    def points(self) -> Array:
        """The nodes, in metres and the hull's axes."""
        return self.basis.nodal.points

    @property
    def rigid_names(self) -> tuple[str, ...]:
        """The rigid motions that it is free in."""
        return self.basis.rigid.names

    @property
    def frequency_hz(self) -> Array:
        """Of the dry elastic modes, rising."""
        return np.sqrt(self.basis.omega_squared[len(self.rigid_names) :]) / (2 * np.pi)

    @property
    def aft(self) -> float:
        return float(self.points[:, 0].min())

    @property
    def fore(self) -> float:
        return float(self.points[:, 0].max())

    @property
    def families(self) -> Mapping[str, Sequence[str]]:
        return {FAMILY: _ACROSS.get(self._parities.get(1, 0), _ACROSS[1] + _ACROSS[-1])}

    @property
    def advice(self) -> str:
        return (
            "A model's own error cannot be known from its modes. The bands of "
            f"±{self.basis.uncertainty:.0%} are an assumption: set structure.uncertainty from a "
            "mesh study or a measurement"
        )

    def dry_modes(self, family: str = FAMILY, count: int | None = None) -> ModelModes:
        every = np.eye(len(self.basis.omega_squared))
        return ModelModes(self.basis, every[:, : count and len(self.rigid_names) + count])

    @cached_property
    def _lumps(self) -> Array | None:
        nodal = self.basis.nodal
        return fitted_masses(nodal, self.basis.rigid) if nodal.masses is None else nodal.masses

    def masses(self, cuts: ArrayLike = ()) -> Masses | None:
        """Without nodal masses, only the whole body's are known, and nothing at a cut."""
        own = self.basis.nodal.masses is not None
        if self._lumps is None or (np.size(cuts) and not own):
            return None
        some = self._lumps != 0
        broad = own or "roll" in self.rigid_names
        return Masses(self.points[some], self._lumps[some], np.zeros((some.sum(), 3)), broad)

    def section_moduli(self, x: Array) -> Mapping[str, Array]:
        return {}

    def centres(self, x: Array) -> Mapping[str, Array]:
        return {}

    def afloat(self, waterline: float) -> FiniteElementModel:
        return self

    def probes(self, x: Array) -> Array:
        """The hull girder, and in each section the keel and the two uppermost corners."""
        x, stations = require_within(self, x), self.basis.sections.x
        points = self.points[self.basis.nodal.patches.node_areas > 0]
        found = []
        for station in np.unique(stations[np.abs(stations - x[:, None]).argmin(axis=1)]):
            gaps = np.abs(points[:, 0] - station)
            near = points[gaps <= max((stations[1] - stations[0]) / 2, gaps.min())]
            y, z = near[:, 1], near[:, 2]
            found += [near[np.argmax(h)] for h in (z + y / 100, z - y / 100, -z - abs(y) / 100)]
        return np.vstack([on_girder(x), found])

    def unseen(self, hertz: float) -> list[str]:
        return [
            f"Modes that are {'antisymmetric' if parity > 0 else 'symmetric'} about "
            f"{'xy'[axis]} = 0 are not checked: the model is a half"
            for axis, parity in self._parities.items()
        ]


def _rough_mass(nodal: Nodal, modal_masses: Array) -> float:
    """If mass lay evenly over the plating, 1/m would be the mean square of a mode of unit mass."""
    if nodal.masses is not None:
        return float(nodal.masses.sum())
    areas = nodal.patches.node_areas
    squares = areas @ np.sum(nodal.modes[..., :6].astype(float) ** 2, axis=1) / areas.sum()
    return float(np.median(modal_masses[:6] / squares.clip(1e-300)))
