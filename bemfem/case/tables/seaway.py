"""The table [seaway]."""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated, Any, ClassVar, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from bemfem.base.errors import InputError
from bemfem.base.inputs import Length, NonNegative, Positive, Settings, Share
from bemfem.case.tables.base import AnalysisTable, Values
from bemfem.seas.seaway.spectra import Peakedness, Period, Sea, SeaState

if TYPE_CHECKING:
    from bemfem.case.inputs import Inputs
    from bemfem.seas.seaway.result import SeawayResult

_SOURCES = ("seakeeping", "springing")
_NAMED = {"jonswap": 3.3, "pierson-moskowitz": 1.0}
_FEW = Field(max_length=200)


class Spectrum(Settings):
    """The shape of a sea's spectrum."""

    spectrum: str = "jonswap"
    """`jonswap`, `pierson-moskowitz`, or a table with the columns `omega` (rad/s) and `density`
    (m² s/rad), or `frequency_hz` and `density` (m²/Hz). A table is one sea state."""
    gamma: Peakedness | None = None
    """The enhancement of JONSWAP's peak. Default: 3.3."""

    @property
    def _name(self) -> str:
        return self.spectrum.lower().replace(" ", "-").replace("_", "-")

    @property
    def peakedness(self) -> float:
        return self.gamma or _NAMED[self._name]

    @property
    def tabulated(self) -> bool:
        return self._name not in _NAMED

    @model_validator(mode="after")
    def _one_shape(self) -> Self:
        if self.tabulated and "." not in self.spectrum:
            raise ValueError(
                f'there is no spectrum "{self.spectrum}": give jonswap, pierson-moskowitz or a file'
            )
        if self.gamma not in (None, 1) and self._name != "jonswap":
            raise ValueError("gamma is for the jonswap spectrum alone")
        return self

    def seas(self, inputs: Inputs, table: str, heights: Any, periods: Any) -> list[Sea]:
        """Those that these pair up as. One height or one period serves all the others."""
        if self.tabulated:
            from bemfem.formats.tables.seas import read_spectrum

            if heights or periods:
                raise InputError(
                    "a tabulated spectrum has its own height and period",
                    "Leave significant_height and peak_period out",
                )
            return [read_spectrum(inputs.path(self.spectrum, place=f"{table}.spectrum"))]
        counts = [0 if given is None else np.size(given) for given in (heights, periods)]
        if not any(counts):
            return []
        if counts[0] != counts[1] and min(counts) != 1:
            raise InputError(
                f"significant_height has {counts[0]} values and peak_period has {counts[1]}",
                "Give one of each for every sea state",
            )
        return [SeaState(h, t, self.peakedness) for h, t in np.broadcast(heights, periods)]


class SeawayTable(Spectrum, AnalysisTable):
    """Statistics in irregular seas, of every response in the case's [seakeeping] (by its first
    method) and [springing]: in given sea states, over the ship's life, and in fatigue."""

    key: ClassVar[str] = "seaway"
    results: ClassVar[dict[str, str]] = {
        "significant_height": "Of each sea state, m",
        "peak_period": "Of each sea state, s",
        "<table>.<axis>": "For `seakeeping` and `springing`: their `speeds`, `headings` and "
        "`cuts`, and the `heading_shares` of the ship's life",
        "<table>.<response>.std": "[sea state][speed][heading], and [cut] where there are cuts: "
        "the standard deviation, in SI units",
        "<table>.<response>.mean_period": "The same for the zero-crossing period on board, s",
        "<table>.<response>.maximum": "The same for the most probable maximum in `duration`",
        "<table>.<response>.long_term": "[speed][cut]: the amplitude passed once in `years`",
        "springing.<stress>.damage": "[speed][cut]: Miner's sum over `years`",
        "springing.<stress>.life": "[speed][cut]: the years to a sum of 1",
        "springing.<stress>.springing_share": "[speed][cut]: of that damage, the part that a rigid "
        "ship would not have. It is negative where bending relieves the load",
        "springing.rigid.<response>.<statistic>": "The same for a ship that does not bend",
        "springing.rainflow_ratio": "The damage from the spectrum over that by rainflow counting "
        "of a simulated record, for the stress, sea and course that do the most",
    }

    significant_height: Annotated[Values[Length], _FEW] | None = None
    """Of each sea state, m."""
    peak_period: Annotated[Values[Period], _FEW] | None = None
    """Of each sea state, s. The two lists pair up."""
    spreading: Annotated[Positive, Field(le=100)] | None = None
    """The n of a short-crested sea, spread as cosⁿ over ±90° about each heading. The headings must
    then be close together, as from 0 to 180 in steps of 30. Default: long-crested."""
    duration: Period = 10800.0
    """Of a sea state, for its most probable maximum, s."""
    scatter: str | None = None
    """A scatter diagram: a grid with the periods across the top and the significant heights down
    the side, or a table with the columns `height`, `period` and `occurrences`."""
    scatter_period: Literal["peak", "zero-crossing", "mean", "energy"] | None = None
    """Which period the diagram is by: Tp, T₀₂, T₀₁ or T₋₁₀. Default: as its heads say."""
    years: Positive = 25.0
    """The ship's life, for the extreme and the fatigue damage."""
    at_sea: Annotated[Share, Field(gt=0)] = 1.0
    """The share of that time that is spent at sea."""
    heading_weights: Values[NonNegative] | None = None
    """The time on each heading, in any unit. Default: waves come equally from all round."""
    sn_curve: str | None = None
    """A table of S-N curves, log₁₀ N = log a − m log₁₀ S with the range S in MPa. Its columns are
    `m1` and `log_a1`, and optionally `curve` (a name), `m2`, `log_a2`, `knee_cycles` and
    `thickness_exponent`."""
    sn_name: str | None = None
    """The curve to use, if the table has several."""
    stress_concentration: Positive = 1.0
    """The detail's stress over the hull girder's."""
    thickness: Annotated[Length, Field(le=0.5)] | None = None
    """Of the detail's plate, for the curve's `thickness_exponent`, m."""

    @model_validator(mode="after")
    def _nothing_idle(self) -> Self:
        needs = {
            "scatter": ("scatter_period", "years", "at_sea", "heading_weights", "sn_curve"),
            "sn_curve": ("sn_name", "stress_concentration", "thickness"),
        }
        for needed, keys in needs.items():
            if getattr(self, needed) is None and (idle := self.model_fields_set & set(keys)):
                raise ValueError(f"{min(idle)} needs `{needed}` too")
        if self.scatter and self.tabulated:
            raise ValueError("a scatter diagram needs the spectrum jonswap or pierson-moskowitz")
        return self

    def check(self, inputs: Inputs) -> None:
        from bemfem.seas.seaway.solve import heading_shares, require_fatigue, require_frequencies
        from bemfem.seas.seaway.spectra import spread_shares

        given = self._given(inputs)
        if not given["seas"] and not self.scatter:
            remedy = "Give significant_height and peak_period, or a scatter diagram"
            raise InputError("there is no sea", remedy)
        for name in self._sources(inputs):
            table = inputs.table(name)
            if (omega := table.omega_for(inputs, name)) is not None:
                require_frequencies(name, omega)
            with inputs.document.blaming("seaway.spreading"):
                spread_shares(np.array(table.headings), self.spreading)
            if self.scatter:
                with inputs.document.blaming("seaway.heading_weights"):
                    heading_shares(np.array(table.headings), self.heading_weights)
        if self.sn_curve:
            structure = inputs.structure if inputs.table("springing") else None
            with inputs.document.blaming("seaway.sn_curve"):
                require_fatigue(True, bool(structure and structure.section_moduli(np.empty(0))))

    def run(self, inputs: Inputs) -> SeawayResult:
        from bemfem.seas.seaway.solve import seaway

        return seaway(
            [inputs.result(name) for name in self._sources(inputs)],
            spreading=self.spreading,
            duration=self.duration,
            years=self.years,
            at_sea=self.at_sea,
            heading_weights=self.heading_weights,
            stress_concentration=self.stress_concentration,
            thickness=self.thickness,
            **self._given(inputs),
        )

    def main_results(self) -> dict[str, str]:
        if self.scatter:
            return {"*.bending_moment.long_term": "N m", "springing.*.life": "years"}
        return {"*.heave.std": "m", "*.pitch.std": "rad", "*.bending_moment.std": "N m"}

    def _sources(self, inputs: Inputs) -> list[str]:
        if not (names := [name for name in _SOURCES if inputs.table(name) is not None]):
            raise InputError(
                "there are no responses to take statistics of", "Add [seakeeping] or [springing]"
            )
        return names

    def _given(self, inputs: Inputs) -> dict[str, Any]:
        from bemfem.formats.tables.scatter import read_scatter
        from bemfem.formats.tables.seas import read_sn_curve

        given: dict[str, Any] = {
            "seas": self.seas(inputs, self.key, self.significant_height, self.peak_period)
        }
        if self.scatter:
            path = inputs.path(self.scatter, place="seaway.scatter")
            given["scatter"] = read_scatter(path, self.scatter_period, self.peakedness)
        if self.sn_curve:
            path = inputs.path(self.sn_curve, place="seaway.sn_curve")
            given["sn_curve"] = read_sn_curve(path, self.sn_name)
        return given


TABLE = SeawayTable
