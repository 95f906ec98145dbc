"""The table [comparison]."""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated, ClassVar

import numpy as np
from pydantic import Field

from bemfem.base.inputs import (
    Angle,
    Positive,
    Share,
)
from bemfem.case.tables.base import AnalysisTable, Frequencies, Values

if TYPE_CHECKING:
    from bemfem.case.inputs import Inputs
    from bemfem.seas.comparison.result import ComparisonResult

_Nodes = Annotated[list[Annotated[int, Field(ge=2, le=20, strict=True)]], Field(min_length=1)]


class ComparisonTable(Frequencies, AnalysisTable):
    """Strip theory against the 3D solver, for the ship at rest. It needs no keys, and `bemfem
    compare` runs it on any case with a hull. The default frequencies are 16, with wavelengths from
    5 ship lengths down to about two beams."""

    key: ClassVar[str] = "comparison"
    results: ClassVar[dict[str, str]] = {
        "tolerance": "The relative difference that counts as agreement",
        "omega": "Wave frequencies in rising order, rad/s",
        "x": "The middles of 20 equal segments of the hull, m",
        "nodes": "The nodes of each mode",
        "<group>.<quantity>.strip": "Strip theory's values, in SI units. Over `omega`: "
        "`added_mass` and `damping` by motion, and the amplitudes `excitation` and `motion` by "
        "motion and heading, such as `heave_180`; given a girder, also `loads`, such as "
        "`bending_moment_180` amidships and `shear_force_180` a quarter of the length from the "
        "bow. Over `x`: `along_length`, in sway and heave at "
        "infinite frequency. Over `nodes`: `modes`, with `j` and, given a girder, `frequency_hz`",
        "<group>.<quantity>.bem": "The 3D values",
        "<group>.<quantity>.difference": "Strip less 3D, over the 3D value or, outside `modes`, "
        "over a fifth of its peak if that is more",
        "<group>.<quantity>.within": "True where the difference is within the tolerance",
    }

    headings: Values[Angle] = Field([180.0, 120.0])
    """Directions of the waves, degrees. 180 is head seas."""
    nodes: _Nodes = Field([2, 3, 4, 5])
    """The vertical modes to compare, by their numbers of nodes."""
    roll_damping_ratio: Share = 0.05
    """Extra roll damping in both methods, as a fraction of critical."""
    tolerance: Annotated[Positive, Field(lt=1)] = 0.05
    """The relative difference that counts as agreement."""

    def check(self, inputs: Inputs) -> None:
        from bemfem.seas.seakeeping.conditions import Conditions

        omega = self.angular_frequencies() if self.has_frequencies else np.ones(1)
        Conditions(np.zeros(1), np.array(self.headings), omega, inputs.water, inputs.hull.length)
        inputs.built("loading")

    def run(self, inputs: Inputs) -> ComparisonResult:
        from bemfem.seas.comparison.solve import compare

        return compare(
            inputs.hull,
            self.angular_frequencies() if self.has_frequencies else None,
            water=inputs.water,
            loading=inputs.built("loading"),
            girder=inputs.girder if inputs.table("girder") else None,
            headings=self.headings,
            nodes=self.nodes,
            roll_damping_ratio=self.roll_damping_ratio,
            tolerance=self.tolerance,
        )

    def main_results(self) -> dict[str, str]:
        return {"modes.*.difference": ""}


TABLE = ComparisonTable
