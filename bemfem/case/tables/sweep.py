"""The [sweep] table."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, ClassVar

from pydantic import Field, field_validator

from bemfem.base import limits
from bemfem.base.errors import InputError
from bemfem.base.messages import warn
from bemfem.base.work import each
from bemfem.case.tables.base import AnalysisTable, analyses, spread

if TYPE_CHECKING:
    from bemfem.case.inputs import Inputs
    from bemfem.case.sweep import SweepResult


class SweepTable(AnalysisTable):
    """Runs the case's other analyses again for each variant, into one table and one chart."""

    key: ClassVar[str] = "sweep"
    results: ClassVar[dict[str, str]] = {
        "values.<key>": "Its value in each variant.",
        "variants": "For each variant: its whole summary, its `warnings`, and `error`, "
        "which is null unless it failed.",
    }

    vary: dict[str, list[Any]] = Field(min_length=1)
    """Any keys of the case, each with a list of values or `{ start, stop, count }`. Entries of a
    list count from 1, as in `girder.point_masses.1.mass`."""
    together: bool = False
    """Step through the lists side by side, in place of taking every combination."""
    show: list[str] | None = None
    """Keys of summary.json for the table and chart; `*` stands for any name. By default, the main
    results of each analysis."""

    @field_validator("vary", mode="before")
    @classmethod
    def _flatten(cls, vary: Any) -> Any:
        return dict(_dotted(vary)) if isinstance(vary, dict) else vary

    def changes(self) -> list[dict[str, Any]]:
        lengths = [len(values) for values in self.vary.values()]
        if 0 in lengths or (self.together and len(set(lengths)) > 1):
            remedy = "Give each key some values, and with `together` the same number"
            raise InputError(f"the lists have {lengths} values", remedy, place="sweep.vary")
        count = lengths[0] if self.together else math.prod(lengths)
        limits.require_within(count, limits.VARIANTS, "variants", "Vary fewer values")
        combine = zip if self.together else itertools.product
        return [dict(zip(self.vary, row, strict=True)) for row in combine(*self.vary.values())]

    def check(self, inputs: Inputs) -> None:
        from bemfem.case.schema import parse_tables
        from bemfem.case.variants import changed

        if any(key.partition(".")[0] in ("sweep", "title", "format") for key in self.vary):
            problem = "the sweep, title and format cannot be varied"
            raise InputError(problem, "Vary a key of another table", place="sweep.vary")
        for change in self.changes():
            parse_tables(changed(inputs.document, change))

    def run(self, inputs: Inputs) -> SweepResult:
        from bemfem.case.schema import unit_of
        from bemfem.case.sweep import SweepResult, label
        from bemfem.case.variants import Workshop, pack, solve_variants

        changes = self.changes()
        variants = each(solve_variants, Workshop(inputs.memo), pack(inputs, changes), "Variants")
        doubted: dict[str, list[str]] = {}
        for change, variant in zip(changes, variants, strict=True):
            if variant.failed:
                warn(f"The variant with {label(change)} failed: {variant.error}")
            for text in variant.warnings:
                doubted.setdefault(text, []).append(label(change))
        for text, labels in doubted.items():
            where = "every variant" if len(labels) == len(changes) else "; ".join(labels)
            warn(f"With {where}: {text}")
        main = {
            f"{key}.{name}": unit
            for key, table in analyses(inputs).items()
            for name, unit in table.main_results().items()
        } or {"hydrostatics.volume": "m³"}
        show = main if self.show is None else {key: main.get(key, "") for key in self.show}
        result = SweepResult(changes, variants, show, {key: unit_of(key) for key in self.vary})
        for key in self.show or ():
            if not SweepResult(changes, variants, {key: ""}, {}).series:
                warn(f"sweep.show: no variant has numbers at `{key}`. Take a key of summary.json.")
        return result


def _dotted(table: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in table.items():
        if isinstance(value, dict) and not {"start", "stop", "count"} & {
            name for name, item in value.items() if not isinstance(item, list | dict)
        }:
            yield from _dotted(value, f"{prefix}{key}.")
        else:
            values = spread(value)
            whole = isinstance(value, dict) and type(value["start"]) is type(value["stop"]) is int
            if whole and all(item.is_integer() for item in values):
                values = [int(item) for item in values]
            yield prefix + key, values


TABLE = SweepTable
