"""[estimates]"""

from __future__ import annotations

from typing import TYPE_CHECKING, ClassVar

from bemfem.base.errors import InputError
from bemfem.case.tables.base import AnalysisTable
from bemfem.vibration.estimates.particulars import UNITS, Particulars

if TYPE_CHECKING:
    from bemfem.base.result import Result
    from bemfem.case.inputs import Inputs


class EstimatesTable(Particulars, AnalysisTable):
    """Schlick's and Todd's estimates of the two-node vertical frequency, for early design.

    It needs no other table. Length, beam, draught and displacement default to those of `[hull]`.
    """

    key: ClassVar[str] = "estimates"
    results: ClassVar[dict[str, str]] = {
        "frequency_hz.<method>": "The two-node vertical frequency, Hz, by `todd_depth` and, given "
        "the inertia, by `schlick`, `todd_inertia` and `todd_detailed`.",
        "frequency_cpm.<method>": "The same in cycles a minute.",
        "virtual_inertia_factor": "The mass with its entrained water, over the mass.",
        "equivalent_depth": "Ljungberg's equivalent depth, m, whatever the units of the input.",
        "block_coefficient": "The block coefficient that the particulars imply.",
        "shear_factor": "Taylor's factor on the frequency of `todd_detailed`.",
    }

    def check(self, inputs: Inputs) -> None:
        self._particulars(inputs)

    def run(self, inputs: Inputs) -> Result:
        from bemfem.vibration.estimates.solve import estimate

        return estimate(self._particulars(inputs), inputs.water)

    def main_results(self) -> dict[str, str]:
        return {"frequency_hz.*": "Hz"}

    def _particulars(self, inputs: Inputs) -> Particulars:

        sizes = ("length", "beam", "draught", "displacement")
        ship = self.model_copy(update={key: self._dimension(inputs, key) for key in sizes}).in_si()
        try:
            ship.require_possible(inputs.water)
        except InputError as error:
            error.place = f"estimates.{error.place}"
            raise
        return ship

    def _dimension(self, inputs: Inputs, name: str) -> float:
        """As given, or else the hull's, in this table's units."""

        if name in self.model_fields_set:
            return getattr(self, name)
        if not inputs.has_hull:
            raise InputError(
                f"the estimates need the ship's {name}",
                f"Add {name}, or a [hull] table to take it from",
                place="estimates",
            )
        if name == "displacement":
            return inputs.water.density * inputs.hull.hydrostatics.volume / UNITS[self.units].mass
        return getattr(inputs.hull, name) / UNITS[self.units].length


TABLE = EstimatesTable
