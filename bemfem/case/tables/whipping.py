"""The table [whipping]."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, ClassVar, Self

from pydantic import Field, model_validator

from bemfem.base.errors import InputError, located
from bemfem.base.inputs import Coordinate, Length, Speed
from bemfem.case.tables.base import AnalysisTable
from bemfem.case.tables.seaway import Spectrum
from bemfem.case.tables.springing import Elastic
from bemfem.seas.seaway.spectra import Period
from bemfem.seas.whipping.loads import Wave

if TYPE_CHECKING:
    from bemfem.case.inputs import Inputs
    from bemfem.seas.whipping.plan import Load
    from bemfem.seas.whipping.result import WhippingResult


class HeadSea(Spectrum):
    """A long-crested irregular sea from ahead."""

    significant_height: Length | None = None
    """In m."""
    peak_period: Period | None = None
    """In s."""
    seed: Annotated[int, Field(ge=0, strict=True)] = 0
    """Of the random phases. Another gives another record of the same sea."""


class WhippingTable(Elastic, AnalysisTable):
    """The elastic ship in time, under one of three loads: a force `history`, a regular `wave` or an
    irregular `sea`. Waves come from ahead, and press on the hull as it is wetted at each instant,
    with slamming. It needs a [girder] or a [structure]."""

    key: ClassVar[str] = "whipping"
    results: ClassVar[dict[str, str]] = {
        "method": "`bem` or `strip`",
        "modes": "The number of dry elastic modes",
        "cuts": "Their x, m",
        "duration": "Of the record, s",
        "time_step": "s",
        "resonance_omega": "Of the lowest elastic mode in the water, rad/s",
        "bending_moment.<peak>": "[cut]: `sagging` and `hogging`, the greatest in the record, as "
        "positive numbers and without the still-water moment; and `std`. N m",
        "<response>.<peak>": "The same, as `positive`, `negative` and `std`, for `shear_force`, "
        "`deflection`, `acceleration`, `deck_stress` and `keel_stress`; and, with no [cut], "
        "`heave`, `pitch`, and the `wave` at the centre of gravity or the `force`",
        "rigid.<response>.<peak>": "The same with no whipping: for a ship that does not bend",
        "steady.<response>.<peak>": "The peaks over the last periods of a regular wave, with "
        "`rigid` too",
        "steady.change": "Between those peaks and the ones of the periods before, as a share",
        "linear.bending_moment.<size>": "[cut]: by linear theory, its `amplitude` in the wave or "
        "its `std` in the sea, N m",
        "linear.gap": "The share by which the equations in time would miss that in small waves",
        "water_on_deck": "The greatest height of the wave over the top of the hull, m",
    }

    history: str | None = None
    """A table with the columns `time` (s, from 0) and `force` (N, upward)."""
    x: Coordinate | None = None
    """Where that force acts, m."""
    wave: Wave | None = None
    """A regular wave, as `{ height = 12.0, period = 13.0 }`."""
    sea: HeadSea | None = None
    """An irregular sea, as `{ significant_height = 9.0, peak_period = 13.0 }`."""
    speed: Annotated[Speed, Field(ge=0, le=1e3)] = 0.0
    """Ahead, m/s."""
    duration: Period | None = None
    """Of the record, s. Default: ten vibrations past a history, 25 periods of a wave, or 1,000 peak
    periods of a sea. Waves grow from calm water over its first few periods."""
    time_step: Period | None = None
    """In s. Default: short enough for the load and for the lowest elastic mode."""

    @model_validator(mode="after")
    def _one_load(self) -> Self:
        if sum(given is not None for given in (self.history, self.wave, self.sea)) != 1:
            raise ValueError("give one load: history with x, wave, or sea")
        if (self.history is None) != (self.x is None):
            raise ValueError("history and x, where its force acts, go together")
        return self

    def check(self, inputs: Inputs) -> None:
        from bemfem.seas.elastic.basis import rough_resonance
        from bemfem.seas.elastic.ship import checked_cuts
        from bemfem.seas.whipping.plan import planned

        hull, water, structure = inputs.hull, inputs.water, inputs.structure
        self.check_ship(inputs, self.key, self.speed)
        with inputs.document.blaming("whipping.x"):
            checked_cuts(hull, structure, self.x, 2)
        load, resonance = self._load(inputs), rough_resonance(hull, water, structure)
        planned(hull, water, load, resonance, self.speed, self.duration, self.time_step, 0)

    def run(self, inputs: Inputs) -> WhippingResult:
        from bemfem.seas.whipping.solve import whipping

        return whipping(
            inputs.hull,
            inputs.structure,
            self._load(inputs),
            self.duration,
            water=inputs.water,
            loading=inputs.built("loading"),
            x=self.x,
            speed=self.speed,
            method=self.method,
            cuts=self.cuts,
            damping_ratio=self.damping_ratio,
            modes=self.modes,
            time_step=self.time_step,
            seed=self.sea.seed if self.sea else 0,
        )

    def main_results(self) -> dict[str, str]:
        return {"bending_moment.sagging": "N m", "bending_moment.hogging": "N m"}

    def export(self, result: WhippingResult, folder: Path) -> None:
        from bemfem.formats.exports.film import FILM, write_film

        result.to_xarray().to_netcdf(folder / "whipping.nc")
        write_film(result.film(), folder / FILM)

    def _load(self, inputs: Inputs) -> Load:
        from bemfem.formats.tables.seas import read_forces
        from bemfem.seas.collision.force import History

        if self.history is not None:
            path = inputs.path(self.history, place="whipping.history")
            with located(path):
                return History(*read_forces(path))
        if self.wave:
            return self.wave
        assert self.sea
        with inputs.document.blaming("whipping.sea"):
            sea = self.sea
            if not (
                seas := sea.seas(inputs, "whipping.sea", sea.significant_height, sea.peak_period)
            ):
                raise InputError("the sea has no height", "Give significant_height and peak_period")
        return seas[0]


TABLE = WhippingTable
