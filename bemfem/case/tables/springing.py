"""The table [springing]."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, ClassVar, Literal

from pydantic import Field

from bemfem.base.inputs import Coordinate, Settings, Share
from bemfem.case.tables.base import AnalysisTable, Values
from bemfem.case.tables.seakeeping import Courses

if TYPE_CHECKING:
    from bemfem.case.inputs import Inputs
    from bemfem.seas.springing.result import SpringingResult

_GRID = "[speed][heading][omega]"


class Elastic(Settings):
    """What the analyses of an elastic ship in waves share."""

    method: Literal["bem", "strip"] | None = None
    """3D panels, for a ship at rest, or strips. Default: `bem` at rest, and `strip` under way."""
    cuts: Values[Coordinate] | None = None
    """The x at which responses are found, m. Default: evenly from end to end, 21 for springing and
    11 for whipping."""
    damping_ratio: Share = 0.02
    """Of each dry elastic mode, as a fraction of critical. The water's damping is added to it."""
    modes: Annotated[int, Field(ge=1, le=200, strict=True)] | None = None
    """Dry elastic modes in each of the structure's families, such as a girder's vertical and
    horizontal ones. Default: enough for the frequencies of the load."""

    def check_ship(self, inputs: Inputs, table: str, speed: float) -> None:
        from bemfem.seas.elastic.basis import require_cover
        from bemfem.seas.elastic.methods import checked_method
        from bemfem.seas.elastic.ship import checked_cuts

        hull, structure = inputs.hull, inputs.structure
        require_cover(hull, structure)
        with inputs.document.blaming(f"{table}.method"):
            checked_method(self.method, speed)
        with inputs.document.blaming(f"{table}.cuts"):
            checked_cuts(hull, structure, self.cuts, 2)
        inputs.built("loading")


class SpringingTable(Elastic, Courses, AnalysisTable):
    """The ship's rigid and elastic modes together in regular waves: deflection, acceleration, loads
    and stress at each cut. It needs a [girder] or a [structure]. Frequencies are those of the
    waves; by default 50, from waves of 12 ship lengths to past the first resonance."""

    key: ClassVar[str] = "springing"
    results: ClassVar[dict[str, str]] = {
        "method": "`bem` or `strip`",
        "panels": "Their number, or 0 by strips",
        "panels_up_to": "The wave frequency above which strips take over from the panels, rad/s",
        "modes": "The number of dry elastic modes",
        "mode_change": "The greatest change in deflection or a moment, over its peak, on leaving "
        "out the last third of those modes",
        "speeds": "m/s",
        "headings": "Degrees",
        "omega": "Wave frequencies, rad/s",
        "encounter_omega": f"{_GRID}, rad/s; negative where the ship overtakes the waves",
        "flagged": f"{_GRID}: true where the ship nearly keeps pace with the waves",
        "cuts": "Their x, m",
        "axes.<load>": "[cut]: the z about which `bending` moments and `torque` are taken, m. They "
        "are the neutral axis and the shear centre, or the waterline if the structure has neither",
        "resonances.<key>": "[speed][mode]: the `name`, `omega` in rad/s and whole `damping_ratio` "
        "of each mode that these waves reach, and of the next elastic one",
        "<response>.amplitude": f"{_GRID}[cut], in SI units per metre of wave amplitude. The "
        "responses are the vertical `deflection` and `acceleration`, heave and pitch included; "
        "`shear_force`, `bending_moment`, `horizontal_shear_force`, `horizontal_bending_moment` "
        "and `torque`; `deck_stress`, `keel_stress` and `side_stress`, where there are section "
        "moduli; and, with no [cut], `surge` to `yaw` at the centre of gravity",
        "<response>.peak": "[speed][heading][cut]: the greatest that is not flagged, between the "
        "frequencies asked for as well as at them",
        "rigid.<response>.<key>": "The same for a ship that does not bend",
    }

    roll_damping_ratio: Share = 0.05
    """Roll damping beyond that of wave-making, as a fraction of critical."""

    def check(self, inputs: Inputs) -> None:
        self.check_courses(inputs, self.key)
        self.check_ship(inputs, self.key, self.speeds_for(inputs, self.key).max())

    def run(self, inputs: Inputs) -> SpringingResult:
        from bemfem.seas.springing.solve import springing

        return springing(
            inputs.hull,
            inputs.structure,
            self.omega_for(inputs, self.key),
            water=inputs.water,
            loading=inputs.built("loading"),
            speeds=self.speeds_for(inputs, self.key),
            headings=self.headings,
            method=self.method,
            cuts=self.cuts,
            damping_ratio=self.damping_ratio,
            roll_damping_ratio=self.roll_damping_ratio,
            modes=self.modes,
        )

    def main_results(self) -> dict[str, str]:
        return {"bending_moment.peak": "N m/m"}

    def export(self, result: SpringingResult, folder: Path) -> None:
        result.to_xarray().to_netcdf(folder / "springing.nc")


TABLE = SpringingTable
