"""The table [collision]."""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated, ClassVar, Literal

from pydantic import BeforeValidator, Field

from bemfem.base.errors import InputError, located
from bemfem.base.inputs import (
    Duration,
    Length,
    NonNegative,
    PositiveMass,
    Speed,
)
from bemfem.case.tables.base import AnalysisTable, Values, spread
from bemfem.case.tables.loading import stated_loading

if TYPE_CHECKING:
    from bemfem.base.result import Result
    from bemfem.case.inputs import Inputs
    from bemfem.seas.collision.force import ForceHistory

_Durations = Annotated[
    list[Annotated[Duration, Field(le=1e6)]],
    Field(min_length=1, max_length=1000),
    BeforeValidator(spread),
]
_FEW = Field(max_length=100)


class CollisionTable(AnalysisTable):
    """Motora's equivalent added masses of the hull when it is struck square amidships.

    The ship's mass is that of `[loading]` or the girder, or else the displacement.
    """

    key: ClassVar[str] = "collision"
    results: ClassVar[dict[str, str]] = {
        "method": "`strip` or `bem`.",
        "mass": "The struck ship's mass, kg.",
        "durations": "The durations, s.",
        "acceleration.<force>": "A list over `durations`, for `step`, `ramp` and any `history`: "
        "the added mass that gives the final acceleration, over the ship's mass.",
        "velocity.<force>": "The same for the final velocity.",
        "energy.<force>": "The same for the work done on the ship and the water.",
        "short_limit": "Sway added mass at infinite frequency, over the ship's mass.",
        "long_limit": "The same at zero frequency.",
        "speeds": "The striking speeds, m/s.",
        "penetrations": "The penetrations, m.",
        "impacts.<force>.duration": "[speed][penetration], s.",
        "impacts.<force>.added_mass": "[speed][penetration]: the equivalent for energy, over the "
        "ship's mass.",
        "impacts.<force>.absorbed_energy": "[speed][penetration], J, if `striking_mass` is given.",
        "minorsky_energy": "A list over `speeds`: absorbed energy with a fixed ratio of 0.4, J.",
        "history.<name>": "For the force history as given: its `duration` in s, the ratios for "
        "`acceleration`, `velocity` and `energy`, and the ship's `final_speed` in m/s.",
        "checks.sum_rule": "The right side of Motora's eq. 14 over its left; it should be 1.",
        "checks.time_domain": "The largest relative gap between the equivalent masses from the "
        "frequency domain and the time domain.",
        "checks.tail_share": "The part of eq. 14's integral from above the frequencies solved.",
    }

    method: Literal["strip", "bem"] = "strip"
    """Where the sway coefficients come from: sections, or the 3D solver."""
    durations: _Durations | None = None
    """How long the collision lasts, s. A list or a range. Default: 0.25, 0.5, 1, 2 and 4."""
    history: str | None = None
    """A table with the columns `time` (s) and `force` (N). It is solved as given, and its shape is
    stretched to each duration. A repeated time is a jump."""
    speeds: Annotated[Values[Annotated[Speed, Field(gt=0)]], _FEW] | None = None
    """Striking speeds, m/s. Default: 6 to 26 knots, as in Motora's table."""
    penetrations: Annotated[Values[Length], _FEW] | None = None
    """Depths of penetration, m. Default: 2 to 10, as in Motora's table."""
    striking_mass: PositiveMass | None = None
    """Mass of the striking ship, kg. With it, the absorbed energy is found."""
    striking_added_mass: NonNegative = 0.0
    """Surge added mass of the striking ship, as a fraction of its mass."""

    def check(self, inputs: Inputs) -> None:
        if self.striking_added_mass and self.striking_mass is None:
            raise InputError(
                "the striking ship has an added mass but no mass",
                "Add striking_mass, in kg",
                place="collision.striking_added_mass",
            )
        self._history(inputs)
        self._mass(inputs)

    def run(self, inputs: Inputs) -> Result:
        from bemfem.seas.collision.solve import DURATIONS, PENETRATIONS, SPEEDS, collision

        return collision(
            inputs.hull,
            self.durations or DURATIONS,
            water=inputs.water,
            method=self.method,
            mass=self._mass(inputs),
            history=self._history(inputs),
            speeds=self.speeds or SPEEDS,
            penetrations=self.penetrations or PENETRATIONS,
            striking_mass=self.striking_mass,
            striking_added_mass=self.striking_added_mass,
        )

    def main_results(self) -> dict[str, str]:
        return {"energy.*": ""}

    def _mass(self, inputs: Inputs) -> float:
        loading = stated_loading(inputs)
        return loading.mass if loading else inputs.water.density * inputs.hull.hydrostatics.volume

    def _history(self, inputs: Inputs) -> ForceHistory | None:
        if self.history is None:
            return None
        from bemfem.formats.tables.seas import read_forces
        from bemfem.seas.collision.force import ForceHistory

        path = inputs.path(self.history, place="collision.history")
        time, force = read_forces(path)
        with located(path):
            return ForceHistory(time, force)


TABLE = CollisionTable
