"""The complex responses of an elastic ship in regular waves."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.errors import InputError
from bemfem.seas.elastic.courses import Course, excited
from bemfem.seas.elastic.equations import Resonance
from bemfem.seas.seakeeping.conditions import SURFING, Conditions


@dataclass(frozen=True, eq=False)
class Responses:
    """`elastic` and `rigid` hold each complex response, per metre of wave amplitude.

    Their axes are (speeds, headings, omega, cuts). The six motions of the centre of gravity have
    no cuts. Phases refer to a wave crest at that centre. `courses[speed][heading]` has the
    amplitudes at closer frequencies, crowded round `resonances[speed]`. `axes` has the z about
    which "bending" and "torque" are taken at each cut.
    """

    conditions: Conditions
    method: str
    cuts: Array
    elastic: Mapping[str, Array]
    rigid: Mapping[str, Array]
    courses: Sequence[Sequence[Course]]
    resonances: Sequence[Sequence[Resonance]]
    modes: int
    mode_change: float
    panels: int
    panels_up_to: float
    axes: Mapping[str, Array]

    def amplitude(self, response: str, *, rigid: bool = False) -> Array:
        """Of the elastic ship, or of the same ship if it were `rigid`."""
        if response not in self.elastic:
            raise InputError(f'there is no response "{response}"', f"Use {', '.join(self.elastic)}")
        return np.abs((self.rigid if rigid else self.elastic)[response])

    def peak(self, response: str, *, rigid: bool = False) -> Array:
        """(speeds, headings, cuts): the greatest amplitude at any frequency that is not flagged."""

        def greatest(course: Course) -> Array:
            values = (course.rigid if rigid else course.amplitudes)[response]
            return values[np.abs(course.encounter) >= SURFING * course.omega].max(0, initial=0)

        return np.array([[greatest(course) for course in row] for row in self.courses])

    @cached_property
    def shown(self) -> list[str]:
        """The responses at cuts that these waves excite."""
        return [name for name in excited([self.elastic]) if self.elastic[name].ndim == 4]
