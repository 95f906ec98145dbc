"""The [response] table."""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated, ClassVar, Literal

from pydantic import BeforeValidator, Field

from bemfem.base.errors import InputError
from bemfem.case.tables.base import AnalysisTable, Finite, NonNegative, Positive, Settings, spread
from bemfem.case.tables.conditions import modes_by_condition, require_modes

if TYPE_CHECKING:
    from bemfem.case.inputs import Inputs
    from bemfem.vibration.response.result import ResponseResult

Ratios = Annotated[list[Annotated[NonNegative, Field(lt=1)]], BeforeValidator(spread)]


class ExcitationTable(Settings):
    """Harmonic loads at one point. Each is an amplitude."""

    x: Finite
    """Where they act, m."""
    order: Positive
    """Cycles a turn of the propeller shaft."""
    direction: Literal["vertical", "horizontal"] = "vertical"
    """The plane that they bend."""
    force: Finite = 0.0
    """Up or to port, N."""
    moment: Finite = 0.0
    """A couple that lifts the bow or turns it to port, N m."""
    torque: Finite = 0.0
    """About +x, N m. It needs the horizontal direction and torsion data."""
    z: Finite | None = None
    """Height of a horizontal force, m. By default the mass centre."""
    phase: Finite = 0.0
    """Their lag behind other loads of the same order, degrees."""
    reference_speed: Positive | None = None
    """The speed at which the amplitudes hold, rpm. If given, they grow with speed squared;
    otherwise they are fixed."""


class PlaceTable(Settings):
    """Where vibration is judged, and the most that is allowed there."""

    name: str = Field(min_length=1)
    """Its name in the results."""
    x: Finite | tuple[Finite, Finite] | None = None
    """A point or a stretch [start, end], m. By default the whole hull."""
    z: Finite | None = None
    """Its height, m. It matters where the hull twists."""
    displacement_mm: Positive | None = None
    """Limit on the peak displacement, mm."""
    velocity_mm_s: Positive | None = None
    """Limit on the r.m.s velocity, mm/s."""
    acceleration_mm_s2: Positive | None = None
    """Limit on the r.m.s acceleration, mm/s²."""
    bending_moment: Positive | None = None
    """Limit on the peak bending moment, N m."""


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
        "levels.<condition>.<direction>.<place>.<level>": "A list over `speeds`. The levels are "
        "named as the limits are. A case without conditions has the one condition `design`.",
    }

    damping_ratio: Ratios = Field(min_length=1)
    """Modal damping as a share of critical. One number, or one for each elastic mode of a plane
    from the lowest up, the last serving the rest."""
    excitations: list[ExcitationTable] = Field(min_length=1)
    """The loads."""
    places: list[PlaceTable] = Field(default=[])
    """Where to judge the vibration. The worst over the whole hull is always given."""
    shaft_speed: tuple[Positive, Positive] | None = None
    """The lowest and highest speeds, rpm. By default those of [resonance]."""
    service_speed: Positive | None = None
    """The usual speed, rpm. By default that of [resonance]."""
    weighted: Annotated[bool, Field(strict=True)] = False
    """Whether velocity and acceleration get the frequency weights of ISO 6954:2000."""

    def check(self, inputs: Inputs) -> None:
        from bemfem.vibration.response.loads import Excitation
        from bemfem.vibration.shaft import checked_speeds

        directions = require_modes(inputs).directions
        checked_speeds(*self._speeds(inputs), self.key)
        for number, load in enumerate(self.excitations, start=1):
            with inputs.document.blaming(f"response.excitations.{number}"):
                Excitation(**load.model_dump())
                inputs.girder.require_on([load.x])
                if load.direction not in directions:
                    problem = f"there are no {load.direction} modes for it to excite"
                    raise InputError(problem, "Add that direction to modes.directions")
        for number, place in enumerate(self.places, start=1):
            with inputs.document.blaming(f"response.places.{number}.x"):
                inputs.girder.require_on([] if place.x is None else place.x)

    def run(self, inputs: Inputs) -> ResponseResult:
        from bemfem.vibration.response.loads import Excitation, Place
        from bemfem.vibration.response.solve import forced_response

        shaft_speed, service_speed = self._speeds(inputs)
        return forced_response(
            modes_by_condition(inputs),
            [Excitation(**load.model_dump()) for load in self.excitations],
            damping_ratio=self.damping_ratio,
            shaft_speed=shaft_speed,
            service_speed=service_speed,
            places=[Place(**place.model_dump()) for place in self.places],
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
