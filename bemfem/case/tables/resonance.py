"""The [resonance] table."""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated, ClassVar

from pydantic import Field

from bemfem.base.inputs import (
    Positive,
    ShaftSpeed,
)
from bemfem.case.tables.base import AnalysisTable
from bemfem.case.tables.conditions import modes_by_condition, require_modes

if TYPE_CHECKING:
    from bemfem.case.inputs import Inputs
    from bemfem.vibration.resonance.result import ResonanceResult

Count = Annotated[int, Field(strict=True, ge=1)]


class ResonanceTable(AnalysisTable):
    """Critical speeds, margins and a Campbell diagram, for every mode and loading condition."""

    key: ClassVar[str] = "resonance"
    results: ClassVar[dict[str, str]] = {
        "verdict": "The outcome in words.",
        "outcome": "At the service speed: `resonant`, `clear` or `not established`.",
        "clear": "Whether the outcome is `clear`.",
        "doubts": "Each reason why the service speed cannot be called clear, resonance apart.",
        "least_margin": "The smallest margin at the service speed, as a share.",
        "clear_speeds": "The [low, high] ranges that keep the margin from the whole band of "
        "uncertainty of every listed mode, rpm.",
        "nominal_speeds": "Those that keep it from the frequencies as calculated, rpm.",
        "unchecked_above.<excitation>": "The speed at which it passes the known modes, rpm.",
        "crossings": "For each mode, condition and excitation: `critical_speed` and its "
        "`critical_band` (rpm), `margin` (critical over service speed, less one) and `state`: "
        "`resonant` at the service speed, `uncertain` if only the band reaches it, within the "
        "margin of some speed `in range`, or `clear`.",
    }

    shaft_speed: tuple[ShaftSpeed, ShaftSpeed]
    """The propeller shaft's lowest and highest speeds, rpm."""
    service_speed: ShaftSpeed
    """Its usual speed, rpm."""
    blades: Count | None = None
    """The propeller's number of blades."""
    blade_harmonics: list[Count] = Field(default=[1])
    """The multiples of blade rate that count."""
    shaft_orders: list[Positive] = Field(default=[1])
    """Cycles a turn of the shaft, as from an unbalanced propeller."""
    engine_orders: list[Positive] = Field(default=[])
    """Cycles a turn of the engine."""
    gear_ratio: Positive = 1.0
    """The engine's speed over the shaft's."""
    margin: Annotated[Positive, Field(lt=1)] = 0.1
    """The least gap wanted between a natural and an exciting frequency, over the exciting one."""

    def check(self, inputs: Inputs) -> None:
        from bemfem.vibration.resonance.solve import exciting_orders
        from bemfem.vibration.shaft import checked_speeds

        require_modes(inputs)
        checked_speeds(self.shaft_speed, self.service_speed, self.key)
        exciting_orders(**self.model_dump(exclude={"shaft_speed", "service_speed", "margin"}))

    def run(self, inputs: Inputs) -> ResonanceResult:
        from bemfem.vibration.resonance.solve import resonance

        return resonance(modes_by_condition(inputs), **self.model_dump())

    def main_results(self) -> dict[str, str]:
        return {"least_margin": ""}


TABLE = ResonanceTable
