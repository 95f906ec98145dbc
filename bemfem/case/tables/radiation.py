"""The table [radiation]."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, ClassVar, Literal

from pydantic import BeforeValidator, Field

from bemfem.base.arrays import Array
from bemfem.base.errors import located
from bemfem.base.inputs import (
    Angle,
    Length,
    Point,
)
from bemfem.case.tables.base import AnalysisTable, Frequencies, spread
from bemfem.case.tables.loading import stated_loading

if TYPE_CHECKING:
    from bemfem.case.inputs import Inputs
    from bemfem.seas.radiation.result import RadiationResult


class RadiationTable(AnalysisTable, Frequencies):
    """Added mass, radiation damping, wave forces and hydrostatic stiffness of the hull at rest.

    Frequencies may include 0 and `inf`. The stiffness counts the weight that `[loading]` or the
    girder gives; with neither, the weight acts at `centre`, where it adds nothing.
    """

    key: ClassVar[str] = "radiation"
    results: ClassVar[dict[str, str]] = {
        "method": "The method used.",
        "omega": "The angular frequencies in the order given, rad/s.",
        "solved": "A list over `omega`: false where the results were interpolated.",
        "headings": "The wave headings, degrees.",
        "dofs": "The names of the motions and forces: `surge` to `yaw`, then the shapes.",
        "centre": "The point to which rotations, moments and wave phases refer, m.",
        "panels": "The number of panels on the whole hull; null for `strip`.",
        "added_mass.<force>.<motion>": "A list over `omega`, in kg, kg m or kg m².",
        "damping.<force>.<motion>": "A list over `omega`, in the units of added mass over s.",
        "stiffness.<force>.<motion>": "The hydrostatic stiffness, in those units over s².",
        "excitation.<force>.amplitude": "[heading][omega], in N or N m for each metre of wave "
        "amplitude.",
        "excitation.<force>.phase": "[heading][omega]: the degrees by which the force lags the "
        "wave's crest at `centre`.",
        "checks.<check>.value": "A list over `omega` for each self-check: `panel_length`, "
        "`added_mass_asymmetry`, `damping_asymmetry`, `negative_damping` and `energy_mismatch`.",
        "checks.<check>.limit": "The value above which that check warns.",
        "error.<quantity>.<motion>": "The estimated discretisation error in `added_mass`, "
        "`damping` or `excitation`, over that motion's largest value. Absent for ready panels.",
    }

    headings: Annotated[list[Angle], Field(max_length=720), BeforeValidator(spread)] = Field(
        default_factory=list
    )
    """Wave headings, degrees. 0 is following seas and 180 head seas. A list or a range."""
    centre: Point | None = None
    """The point [x, y, z] for rotations, moments and wave phases, m. Default: on the waterline at
    mid-length."""
    shapes: str | None = None
    """A table of further motions. It has `x` and one named column of vertical deflection a shape,
    linear between rows."""
    method: Literal["bem", "strip"] = "bem"
    """The 3D panel method, or strip theory for slender hulls, which leaves surge null."""
    estimate_error: bool = True
    """Whether to solve again on a quarter of the panels, to estimate the error."""
    extrapolate: Annotated[bool, Field(strict=True)] = False
    """Whether that second solve also corrects the added mass, damping and wave forces, by
    Richardson's rule. `error` is still that before the correction. Not for ready panels."""
    interpolate: Annotated[bool, Field(strict=True)] = True
    """Whether `bem` may solve a sweep of 30 frequencies or more at only some of them, and
    interpolate the rest to within 0.2%."""
    pressures: Annotated[int, Field(ge=0, le=100, strict=True)] = 1
    """At how many of the frequencies to store the pressure on the hull."""
    exports: tuple[Literal["netcdf", "wamit"], ...] = ("netcdf", "wamit")
    """Files for other programs. `radiation.nc` is in Capytaine's layout, and `radiation.1`, `.3`
    and `.hst` are in WAMIT's."""
    length_scale: Length = 1.0
    """The length that makes the WAMIT files dimensionless, m."""
    wamit_layout: Literal["openfast", "plain"] = "openfast"
    """Whom the WAMIT files suit. `openfast`, which suits RAFT too, adds zero and infinite frequency
    and leaves the weight out of the stiffness. `plain` holds the results as they are."""
    netcdf_about: Literal["centre_of_gravity", "centre"] = "centre_of_gravity"
    """The point for rotations in `radiation.nc`. BEMIO takes it to be the centre of gravity, which
    is that of `[loading]`, or else `centre`."""

    def check(self, inputs: Inputs) -> None:
        self.angular_frequencies()
        self._shapes(inputs)

    def run(self, inputs: Inputs) -> RadiationResult:
        from bemfem.seas.radiation.solve import radiation

        return radiation(
            inputs.hull,
            self.angular_frequencies(),
            water=inputs.water,
            headings=self.headings,
            centre=self.centre,
            shapes=self._shapes(inputs),
            method=self.method,
            loading=stated_loading(inputs),
            pressures=self.pressures,
            estimate_error=self.estimate_error,
            interpolate=self.interpolate,
            extrapolate=self.extrapolate,
        )

    def main_results(self) -> dict[str, str]:
        return {"added_mass.heave.heave": "kg", "damping.heave.heave": "kg/s"}

    def export(self, result: RadiationResult, folder: Path) -> None:
        from bemfem.formats.exports.capytaine import write_netcdf
        from bemfem.formats.exports.wamit import write_wamit

        if "netcdf" in self.exports:
            write_netcdf(result, folder / "radiation.nc", about=self.netcdf_about)
        if "wamit" in self.exports:
            stem = folder / "radiation"
            write_wamit(result, stem, length_scale=self.length_scale, layout=self.wamit_layout)

    def _shapes(self, inputs: Inputs) -> dict[str, Array] | None:
        from bemfem.formats.tables.reader import read_table
        from bemfem.seas.radiation.motions import Shapes

        hull = inputs.hull
        if self.shapes is None:
            return None
        path = inputs.path(self.shapes, place="radiation.shapes")
        columns = read_table(path, {"x": "m"}, others="m").columns
        with located(path):
            Shapes.from_columns(columns, hull)
        return columns


TABLE = RadiationTable
