"""What the tables of case.toml have in common."""

from __future__ import annotations

import math
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, ClassVar, Self, TypeVar

import numpy as np
from pydantic import BeforeValidator, Field, model_validator

from bemfem.base import limits
from bemfem.base.arrays import Array
from bemfem.base.errors import InputError
from bemfem.base.inputs import (
    Settings,
    unit,
)

if TYPE_CHECKING:
    from bemfem.base.result import Result
    from bemfem.case.inputs import Inputs


class AnalysisTable(Settings):
    """A table that asks for an analysis. Its `key` names it in case.toml and summary.json.

    `results` gives the meaning of each key that it adds to summary.json, for the reference.
    """

    key: ClassVar[str]
    results: ClassVar[dict[str, str]] = {}

    def prepare(self, inputs: Inputs) -> None:
        """Begin what can go on while the case is checked. The checks meet any error again."""

    def check(self, inputs: Inputs) -> None:
        """Raise InputError for whatever can be found wrong without solving."""

    def run(self, inputs: Inputs) -> Result:
        raise NotImplementedError

    def main_results(self) -> dict[str, str]:
        """The summary keys that a sweep shows unasked, with their units."""
        return {}

    def export(self, result: Any, folder: Path) -> None:
        """Write any files beyond the result's summary, tables, charts and fields."""


def analyses(inputs: Inputs) -> dict[str, AnalysisTable]:
    """The tables of a case that ask for an analysis, in the order of its file."""
    return {key: table for key, table in inputs.tables.items() if isinstance(table, AnalysisTable)}


def spread(values: Any) -> Any:
    """A list from a list, one number, or the range {start, stop, count}."""
    if isinstance(values, int | float | str):
        return [values]
    if not isinstance(values, dict):
        return values
    if set(values) != {"start", "stop", "count"}:
        raise ValueError("a range is written { start = 0.2, stop = 2.0, count = 10 }")
    start, stop, count = values["start"], values["stop"], values["count"]
    if type(count) is not int or not 2 <= count <= limits.FREQUENCIES:
        raise ValueError(f"a range's count must be a whole number from 2 to {limits.FREQUENCIES}")
    if not all(type(end) in (int, float) and math.isfinite(end) for end in (start, stop)):
        raise ValueError("a range's start and stop must be finite numbers")
    return np.linspace(start, stop, count).tolist()


_Entry = TypeVar("_Entry")
_SOME = Field(min_length=1, max_length=limits.FREQUENCIES)
Values = Annotated[list[_Entry], _SOME, BeforeValidator(spread)]
_Rate = Annotated[float, Field(ge=0, strict=True)]


class Frequencies(Settings):
    """Wave frequencies, in one of three measures."""

    omega: Values[Annotated[_Rate, unit("rad/s")]] | None = None
    """Angular frequencies, rad/s: a list, or `{ start, stop, count }`."""
    frequency_hz: Values[Annotated[_Rate, unit("Hz")]] | None = None
    """Frequencies in Hz, in place of `omega`."""
    period: Values[Annotated[_Rate, unit("s")]] | None = None
    """Periods in s, in place of `omega`."""

    @model_validator(mode="after")
    def _one_measure(self) -> Self:
        if sum(given is not None for given in (self.omega, self.frequency_hz, self.period)) > 1:
            raise ValueError("give only one of omega, frequency_hz and period")
        return self

    @property
    def has_frequencies(self) -> bool:
        return bool(self.omega or self.frequency_hz or self.period)

    def angular_frequencies(self) -> Array:
        """In rad/s, in the order given."""
        if self.period:
            return np.array(
                [2 * math.pi / period if period else math.inf for period in self.period]
            )
        if self.frequency_hz:
            return 2 * math.pi * np.array(self.frequency_hz)
        if self.omega:
            return np.array(self.omega)
        raise InputError(
            "no frequencies are given", "Add omega, frequency_hz or period, such as omega = [0.5]"
        )
