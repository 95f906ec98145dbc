"""The [response] table."""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated, ClassVar

from pydantic import BeforeValidator, Field

from bemfem.base.errors import InputError
from bemfem.base.inputs import (
    NonNegative,
    ShaftSpeed,
)
from bemfem.case.tables.base import AnalysisTable, spread
from bemfem.case.tables.conditions import modes_by_condition, require_modes
from bemfem.vibration.response.loads import Excitation, Place

if TYPE_CHECKING:
    from bemfem.case.inputs import Inputs
    from bemfem.vibration.response.result import ResponseResult

Ratios = Annotated[list[Annotated[NonNegative, Field(lt=1)]], BeforeValidator(spread)]


class ResponseTable(AnalysisTable):
    """Steady vibration under harmonic loads, against shaft speed and along the hull."""

    key: ClassVar[str] = "response"
    results: ClassVar[dict[str, str]] = {
        "verdict": "The outcome in words.",
        "acceptable_speeds": "The [low, high] ranges that keep every limit, rpm.",
        "readings": "For each condition, direction, place and limit: the level `at_service`, the "
        "`worst` and its `worst_speed`, and the ranges of speed in which it is `exceeded`.",
        "worst_velocity_mm_s": "The greatest r.m.s. velocity anywhere, at any speed.",
        "speeds": "The shaft speeds solved, closer together round each resonance, rpm.",
        "levels.<condition>.<direction>.<place>.<level>": "A list over `speeds`, for `vertical`, "
        "`horizontal` and `longitudinal` motion wherever there is any. The levels are "
        "named as the limits are. A case without conditions has the one condition `design`.",
    }

    damping_ratio: Ratios = Field(min_length=1)
    """Modal damping as a share of critical. One number, or one for each elastic mode of a plane
    from the lowest up, the last serving the rest."""
    excitations: list[Excitation] = Field(min_length=1)
    """The loads."""
    places: list[Place] = Field(default=[])
    """Where to judge the vibration. The worst over the whole hull is always given."""
    shaft_speed: tuple[ShaftSpeed, ShaftSpeed] | None = None
    """The lowest and highest speeds, rpm. By default those of [resonance]."""
    service_speed: ShaftSpeed | None = None
    """The usual speed, rpm. By default that of [resonance]."""
    weighted: Annotated[bool, Field(strict=True)] = False
    """Whether velocity and acceleration get the frequency weights of ISO 20283-5, which are
    those of the withdrawn ISO 6954:2000."""

    def check(self, inputs: Inputs) -> None:
        from bemfem.vibration.shaft import checked_speeds

        require_modes(inputs)
        checked_speeds(*self._speeds(inputs), self.key)
        for number, load in enumerate(self.excitations, start=1):
            with inputs.document.blaming(f"response.excitations.{number}"):
                load.require_fit(inputs.structure)
        for number, place in enumerate(self.places, start=1):
            with inputs.document.blaming(f"response.places.{number}.x"):
                place.points(inputs.structure)

    def run(self, inputs: Inputs) -> ResponseResult:
        from bemfem.vibration.response.solve import forced_response

        shaft_speed, service_speed = self._speeds(inputs)
        return forced_response(
            modes_by_condition(inputs),
            self.excitations,
            damping_ratio=self.damping_ratio,
            shaft_speed=shaft_speed,
            service_speed=service_speed,
            places=self.places,
            weighted=self.weighted,
        )

    def _speeds(self, inputs: Inputs) -> tuple[tuple[float, float], float | None]:
        if self.shaft_speed:
            return self.shaft_speed, self.service_speed
        if (other := inputs.table("resonance")) is None:
            raise InputError("the shaft's speeds are not given", "Add shaft_speed = [low, high]")
        return other.shaft_speed, self.service_speed or other.service_speed

    def main_results(self) -> dict[str, str]:
        return {"worst_velocity_mm_s": "mm/s r.m.s."}


TABLE = ResponseTable
