"""A girder built from its scantlings."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from bemfem.base.errors import InputError
from bemfem.base.messages import warn
from bemfem.base.result import Chart
from bemfem.structure.girder.girder import Girder
from bemfem.structure.girder.masses import PointMass, Weight
from bemfem.structure.girder.model import BeamModel
from bemfem.structure.girder.tiers import Tier, question_set_in
from bemfem.structure.scantlings.carrying import bearing
from bemfem.structure.scantlings.model import SectionedModel
from bemfem.structure.scantlings.properties import drawing
from bemfem.structure.scantlings.slices import Slice

_CARRIED = ("weights", "point_masses", "tiers")


class ScantlingGirder(Girder):
    """A `Girder` whose sections warp, sag and rack. Its columns are those of its plates."""

    slices: tuple[Slice, ...]
    bulkheads: tuple[tuple[float, float], ...]

    @classmethod
    def of(
        cls, beam: Girder, slices: Sequence[Slice], bulkheads: Iterable[tuple[float, float]]
    ) -> Self:
        made = object.__new__(cls)
        vars(made).update(vars(beam), slices=tuple(slices), bulkheads=tuple(bulkheads))
        return made

    def plain(self) -> Girder:
        """The beam with the same section properties and masses, whose sections keep their shape."""
        keys = ("youngs_modulus", "poisson_ratio", "columns", *_CARRIED)
        return Girder(self.x, **{key: getattr(self, key) for key in keys})

    def changed(self, **changes: ArrayLike | Iterable[Weight | PointMass | Tier] | None) -> Self:
        if other := [key for key in changes if key not in _CARRIED]:
            problem = f"the {other[0]} of a girder from scantlings comes from its plates"
            raise InputError(problem, "Change those, or take the girder's `plain()` beam")
        return self.of(self.plain().changed(**changes), self.slices, self.bulkheads)

    @property
    def advice(self) -> str:
        if not self.slices[0].distortions:
            return "Give the sections their webs or frames, to narrow the bands"
        return "A finite-element model of the whole ship, as [structure], would narrow the bands"

    @property
    def stretches(self) -> bool:
        return True

    def afloat(self, waterline: float) -> Self:
        self._question_weights()
        question_set_in(self.tiers, self.length)
        return self

    def model(self, family: str, elements: int = 40, degree: int = 3) -> BeamModel:
        plane = "horizontal" if family == "horizontal" else "vertical"
        return SectionedModel(self, self.slices, self.bulkheads, plane, elements, degree)

    @property
    def deck_height(self) -> float:
        y, z = next(s for s in self.slices if s.end >= self.aft + self.length / 2).section.nodes.T
        return float(z[y >= 0.9 * y.max()].max())

    def drawings(self) -> list[Chart]:
        """The slices at the ends and the quarters, as they were fitted to the lines."""
        places = self.aft + self.length * np.array([0.03, 0.15, 0.5, 0.85, 0.97])
        shown = {id(s.section): s for x in places for s in self.slices if s.start <= x < s.end}
        plots = [
            drawing(s.section, s.analysis.columns, f"x = {s.start:.4g} to {s.end:.4g} m")
            for s in shown.values()
        ]
        return [Chart("modes_sections", "The girder's sections", plots)]

    def _question_weights(self) -> None:
        if not self.slices[0].distortions:
            return
        resting = [item for item in self.weights if item.base is not None]
        for item in resting:
            part = next(part for part in self.slices if part.end >= item.centre_x)
            drawn, depth = part.framing.section, np.ptp(part.section.nodes[:, 1])
            gaps = (
                np.abs(s.at(*bearing(s, item)[:2])[:, 1] - item.base) for s in (drawn, part.section)
            )
            if (gap := min(float(np.median(gap)) for gap in gaps)) > 0.1 * depth:
                warn(
                    f'The weight "{item.name}" has its base at z = {item.base:g} m, {gap:.2g} m '
                    "from the nearest plating, which is taken to carry it. Correct its base."
                )
            if item.across is None and item.mass > 0.02 * self.total_mass:
                warn(
                    f'The weight "{item.name}" rests on the centreline alone, which overstates '
                    "the sag under it. Spread it with `across`."
                )
        # What lies out by the sides, as wing tanks do, rightly moves with them.
        wings = 0.7 * max(part.section.nodes[:, 0].max() for part in self.slices)
        inboard = (item for item in self.weights if not item.across or item.across[0] < wings)
        loose = sum(item.mass for item in inboard if item.base is None) / self.total_mass
        if loose > 0.4:
            warn(
                f"Weights that make up {loose:.0%} of the mass have no `base`, and move with the "
                "ship's sides. Cargo on the bottom lowers the higher modes: give its base."
            )
