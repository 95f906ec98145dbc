"""The [water] table."""

from __future__ import annotations

from typing import TYPE_CHECKING

from pydantic import RootModel

from bemfem.base.messages import warn
from bemfem.base.water import Water

if TYPE_CHECKING:
    from bemfem.case.inputs import Inputs


class WaterTable(RootModel[Water]):
    def build(self, inputs: Inputs) -> Water:
        if self.root.density < 500:
            warn(
                f"water.density is {self.root.density:g} kg/m³, under half that of water. "
                "If that is in t/m³, multiply it by 1000."
            )
        return self.root


TABLE = WaterTable
