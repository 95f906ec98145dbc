"""[j_factors]"""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated, ClassVar, Literal

from pydantic import Field

from bemfem.base.limits import MOST_NODES
from bemfem.case.tables.base import AnalysisTable

if TYPE_CHECKING:
    from bemfem.base.result import Result
    from bemfem.case.inputs import Inputs

NodeCount = Annotated[int, Field(ge=0, le=MOST_NODES, strict=True)]


class JFactorsTable(AnalysisTable):
    """The hull's 3D added mass over its strip added mass in vertical vibration, by the panel
    method and by the classical series. Sections translate without turning."""

    key: ClassVar[str] = "j_factors"
    results: ClassVar[dict[str, str]] = {
        "nodes": "The numbers of nodes, along which the other lists run.",
        "bem": "J of this hull by the 3D panel method.",
        "bem_error": "The estimated absolute error of `bem`.",
        "<method>": "J by `kim`, `kumai_1962`, `kumai_1959`, `taylor` or `lewis`, each for its own "
        "body and shape with this hull's proportions. Given for one floating hull in deep water; "
        "`kumai_1959` is null below two nodes.",
        "strip_added_mass": "∫ m w² dx with w = 1 at the aft end, kg.",
        "panels": "The number of panels on the whole wetted surface.",
        "extrapolated": "Whether `bem` is extrapolated to infinitely many panels.",
    }

    nodes: list[NodeCount] = Field(default=[2, 3, 4, 5], min_length=1, max_length=41)
    """The number of nodes of each shape. 0 is heave."""
    shape: Literal["free-free", "cosine", "legendre"] = "free-free"
    """The deflection over the wetted length. The modes of a uniform free-free bar, cos(nπx/L), or
    the slope P′ₙ₊₁ of a Legendre polynomial."""
    ends: Literal["open", "planes"] = "open"
    """Whether water flows round the ends. With "planes" the potential is zero on the whole planes
    through both ends, as Kim assumes."""

    def check(self, inputs: Inputs) -> None:
        inputs.hull  # noqa: B018  (refuses a case without one)

    def run(self, inputs: Inputs) -> Result:
        from bemfem.vibration.j_factors import j_factors

        return j_factors(
            inputs.hull, nodes=self.nodes, shape=self.shape, ends=self.ends, water=inputs.water
        )

    def main_results(self) -> dict[str, str]:
        return {"bem": ""}


TABLE = JFactorsTable
