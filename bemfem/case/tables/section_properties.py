"""The table [section_properties]."""

from __future__ import annotations

from typing import TYPE_CHECKING, ClassVar

from bemfem.base.errors import located
from bemfem.base.inputs import Density, Modulus
from bemfem.case.tables.base import AnalysisTable

if TYPE_CHECKING:
    from bemfem.base.result import Result
    from bemfem.case.inputs import Inputs


class SectionPropertiesTable(AnalysisTable):
    """The beam properties of a thin-walled section, open or many-celled."""

    key: ClassVar[str] = "section_properties"
    results: ClassVar[dict[str, str]] = {
        "<column>": "Each column of the girder table, for the whole section, in its units. Shear "
        "areas are those that give the shear flow's strain energy, and masses are those of the "
        "lengthwise material. `top_modulus` is at the highest plate, such as a coaming.",
    }

    plates: str
    """A table `y1, z1, y2, z2, thickness` of the port half's plates, by their mid-lines, with any
    [stiffeners, radii and materials](scantlings.md#plates)."""
    youngs_modulus: Modulus = 206e9
    """Of steel, Pa. Other materials count in proportion to theirs."""
    steel_density: Density = 7850.0
    """In kg/m³."""

    def check(self, inputs: Inputs) -> None:
        inputs.result(self.key)

    def run(self, inputs: Inputs) -> Result:
        from bemfem.formats.tables.scantlings import read_plates
        from bemfem.structure.scantlings.properties import section_properties

        path = inputs.path(self.plates, place="section_properties.plates")
        with located(path):
            return section_properties(read_plates(path), **self.model_dump(exclude={"plates"}))

    def main_results(self) -> dict[str, str]:
        return {"vertical_inertia": "m⁴", "deck_modulus": "m³"}


TABLE = SectionPropertiesTable
