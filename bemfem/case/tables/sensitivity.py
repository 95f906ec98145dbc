"""The [sensitivity] table."""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated, ClassVar

from pydantic import Field

from bemfem.base.errors import InputError
from bemfem.case.tables.base import AnalysisTable
from bemfem.case.tables.conditions import require_modes

if TYPE_CHECKING:
    from bemfem.case.inputs import Inputs
    from bemfem.vibration.sensitivity import SensitivityResult


class SensitivityTable(AnalysisTable):
    """How each frequency of [modes] answers to mass and stiffness along the hull."""

    key: ClassVar[str] = "sensitivity"
    results: ClassVar[dict[str, str]] = {
        "edges": "The x of the segments' ends, m.",
        "x": "The points of `per_kilogram`, m.",
        "<direction>.nodes": "The numbers of nodes.",
        "<direction>.<property>": "[segment][nodes]: percent of frequency for 1% more spread "
        "`mass`, or `bending`, `shear`, `torsion` or `warping` stiffness, there.",
        "<direction>.whole.<property>": "The same along the whole hull: a list over `nodes`.",
        "<direction>.per_kilogram": "[x][nodes]: relative change of frequency for 1 kg added at x.",
    }

    segments: Annotated[int, Field(strict=True, ge=1, le=1000)] = 20
    """The number of equal segments of the girder."""

    def check(self, inputs: Inputs) -> None:
        require_modes(inputs)
        if inputs.table("modes") is None:
            raise InputError(
                "sensitivities need a girder's stiffness, which the modes of [structure] lack",
                "Remove [sensitivity], or add a [girder] and its [modes]",
            )

    def run(self, inputs: Inputs) -> SensitivityResult:
        from bemfem.vibration.sensitivity import sensitivity

        return sensitivity(inputs.result("modes"), segments=self.segments)


TABLE = SensitivityTable
