"""What resonance, response and the viewer ask of the modes of any structure."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.fields import Upperworks
from bemfem.base.result import HullField, Result
from bemfem.base.water import Water
from bemfem.geometry.hull import Hull
from bemfem.structure.seam import DryModes, Structure
from bemfem.vibration.modes.panels import Flow
from bemfem.vibration.modes.wet import WetModes

_FIRST_BASIS, _LAST_BASIS = 30, 200  # of dry modes, where nobody says how many


class Family(NamedTuple):
    """Those up to `asked_hz` were asked for."""

    modes: WetModes
    method: str
    asked_hz: float = 0.0


class Vibration(Result):
    """The modes of a structure in the water."""

    hull: Hull
    water: Water

    @property
    @abstractmethod
    def structure(self) -> Structure: ...

    @abstractmethod
    def solved(self) -> Mapping[str, Family]:
        """Those of the structure's families that were asked for, each by its best method."""

    @abstractmethod
    def immersed(self, dry: DryModes) -> WetModes:
        """The wet modes that these dry ones give, by 3D panels."""

    def unseen(self, hertz: float) -> list[str]:
        """A sentence on each kind of mode that may lie below this, and that is not found."""
        return self.structure.unseen(hertz)

    @cached_property
    def _by_panels(self) -> dict[str, WetModes]:
        return {name: found.modes for name, found in self.solved().items() if found.method == "bem"}

    def rigid_hz(self) -> dict[str, float]:
        """Afloat, of the rigid motions in the families that have been solved so far."""
        wet = {name: one.modes for name, one in self.solved().items() if one.method != "dry"}
        return {
            motion: float(modes.frequency_hz[column])
            for modes in (self._by_panels | wet).values()
            for motion, column in modes.rigid.items()
            if column not in getattr(modes, "unanswered", ())
        }

    def up_to(self, family: str, hertz: float) -> Family:
        """By 3D panels, with dry modes added until the wet ones have settled past `hertz`."""
        modes = self._by_panels.get(family)
        count = len(modes.elastic) if modes else 0
        while modes is None or (modes.settled_hz <= hertz and count < _LAST_BASIS):
            growth = 1.2 * hertz / modes.settled_hz if modes and modes.settled_hz else 2
            count = int(np.clip(count * np.clip(growth, 1.5, 4), _FIRST_BASIS, _LAST_BASIS))
            dry = self.structure.dry_modes(family, count)
            if modes and len(dry.omega_squared) <= len(modes.omega_squared):
                break
            modes = self._by_panels[family] = self.immersed(dry)
        return Family(modes, "bem", self.solved().get(family, Family(modes, "")).asked_hz)

    def states(self, name: str, family: Family, columns: Sequence[int]) -> list[HullField]:
        """Any of a family's modes for the viewer, with no pressures."""
        return [self.field(f"{name}-{column}", family, column, None) for column in columns]

    def field(
        self,
        name: str,
        family: Family,
        column: int,
        flow: Flow | None,
        sign: float = 1.0,
        size: float | None = None,
        upper: Upperworks | None = None,
    ) -> HullField:
        """One mode on the wetted hull, over its `size`: by default its greatest displacement there.

        Pressure is ρ ω² φ. `upper` is the mode above the water, before its sign and size.
        """
        modes, mesh = family.modes, self.hull.mesh().whole
        coordinates = sign * modes.coordinates[:, [column]]
        moved = modes.dry.combined(coordinates).displacement(self.hull.to_hull(mesh.vertices))[
            ..., 0
        ]
        size = size or float(np.linalg.norm(moved, axis=1).max())
        hertz = float(modes.frequency_hz[column])
        pressure: Array | None = None
        if flow is not None:
            potential = flow.potential @ coordinates[:, 0]
            pressure = self.water.density * modes.omega_squared[column] * potential / size
        return HullField(
            name,
            family.method,
            f"{modes.title(column)} mode, {hertz:#.4g} Hz",
            mesh.vertices,
            mesh.faces,
            moved / size,
            pressure,
            modes.descriptions[column].nodes.tolist(),
            {"frequency_hz": hertz},
            upper=upper and replace(upper, displacement=upper.displacement * float(sign / size)),
        )
