"""The [conditions] table."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated, Any, ClassVar, Literal, Self

from pydantic import BeforeValidator, ConfigDict, Field, model_validator

from bemfem.base.errors import InputError
from bemfem.base.inputs import (
    Coordinate,
    Finite,
    Settings,
    listed,
)
from bemfem.base.messages import collect, note, warn
from bemfem.base.work import track
from bemfem.case.tables.base import AnalysisTable
from bemfem.structure.girder.masses import PointMass, Weight

if TYPE_CHECKING:
    from bemfem.case.inputs import Inputs
    from bemfem.vibration.conditions import Condition, ConditionsResult

Files = Annotated[list[str], BeforeValidator(listed)]


class ConditionTable(Settings):
    """One loading condition. Its weights come on top of the girder table's mass."""

    weights: Files = Field(default=[])
    """Tables of weights. Their columns are the keys of an item."""
    items: list[Weight] = Field(default=[])
    """Weights given here."""
    table: str | None = None
    """A girder table in place of that of [girder]."""
    waterline: Coordinate | Literal["float"] | None = None
    """Height of the water at mid-length, m. `"float"` finds the draught and trim that the weight
    gives. By default the hull's."""
    trim: Finite = 0.0
    """Slope of the water along x, positive by the bow, m/m."""
    draught_aft: Coordinate | None = None
    """Above the hull's lowest point, at the girder's aft end, m. With `draught_fore`, in place of
    `waterline` and `trim`."""
    draught_fore: Coordinate | None = None
    """The same at the girder's forward end, m."""

    @model_validator(mode="after")
    def _one_trim(self) -> Self:
        if self.trim and self.waterline == "float":
            raise ValueError('waterline = "float" finds the trim. Remove `trim`')
        if (self.draught_aft is None) != (self.draught_fore is None):
            raise ValueError("one draught does not fix the trim. Give draught_aft and draught_fore")
        if self.draught_aft is not None and (self.trim or self.waterline is not None):
            raise ValueError("the draughts fix the waterline and the trim. Remove those two keys")
        return self

    def build(self, inputs: Inputs, key: str) -> Condition:
        from bemfem.formats.tables.weights import read_weights
        from bemfem.loading.floating import at_draughts, float_hull
        from bemfem.loading.plausibility import question_weights
        from bemfem.vibration.conditions import Condition

        girder = inputs.built("girder")
        if self.table is not None:
            inputs.path(self.table, place=f"{key}.table")
            girder = inputs.table("girder").model_copy(update={"table": self.table}).build(inputs)
        lists: dict[str, Sequence[Weight | PointMass]] = {"its items": self.items}
        for name in self.weights:
            with inputs.document.blaming(f"{key}.weights"):
                lists[name] = read_weights(inputs.path(name))
                girder = girder.with_weights(lists[name])
        for number, item in enumerate(self.items, start=1):
            with inputs.document.blaming(f"{key}.items.{number}"):
                girder = girder.with_weights([item])
        hull, water = inputs.built("hull"), inputs.water
        with inputs.document.blaming(f"{key}.weights"):
            question_weights(key.partition(".")[2], lists, girder, hull, water)
        with inputs.document.blaming(f"{key}.{'draught_aft' if self.draught_aft else 'waterline'}"):
            if self.waterline == "float":
                hull = float_hull(hull, water, girder.total_mass, girder.centre_of_gravity_x)
            elif self.draught_aft is not None and self.draught_fore is not None:
                hull = at_draughts(
                    hull, (girder.aft, self.draught_aft), (girder.fore, self.draught_fore)
                )
            else:
                waterline = hull.waterline if self.waterline is None else self.waterline
                hull = hull.at(waterline, self.trim)
            hull.require_afloat(water)
        return Condition(hull, girder)


class ConditionsTable(AnalysisTable):
    """Loading conditions, each a table with a name of your choice.

    [modes], [resonance] and [response] cover them all. Other analyses use the first.
    """

    model_config = ConfigDict(extra="allow")
    __pydantic_extra__: dict[str, ConditionTable]

    key: ClassVar[str] = "conditions"
    entry: ClassVar[type[Settings]] = ConditionTable
    results: ClassVar[dict[str, str]] = {
        "<name>.mass": "kg.",
        "<name>.centre_of_gravity_x": "m.",
        "<name>.volume": "Displaced volume, m³.",
        "<name>.waterline": "Height of the water at mid-length, m.",
        "<name>.trim": "Slope of the water along x, positive by the bow.",
        "<name>.draught_aft": "Above the hull's lowest point, at the girder's aft end, m.",
        "<name>.draught_fore": "The same at its forward end, m.",
        "<name>.modes": "As `modes`, in this condition.",
    }

    def build(self, inputs: Inputs) -> dict[str, Condition]:
        entries = self.__pydantic_extra__
        if not entries or not all(name.strip() for name in entries):
            raise InputError("no condition is named", "Add a table such as [conditions.ballast]")
        return {name: entry.build(inputs, f"conditions.{name}") for name, entry in entries.items()}

    def check(self, inputs: Inputs) -> None:
        inputs.built("conditions")
        if table := inputs.table("modes"):
            _in_each(inputs, table.check)

    def run(self, inputs: Inputs) -> ConditionsResult:
        from bemfem.vibration.conditions import ConditionsResult

        modes = modes_by_condition(inputs) if inputs.table("modes") else {}
        return ConditionsResult(inputs.built("conditions"), modes)

    def main_results(self) -> dict[str, str]:
        return {"*.modes.*.frequency_hz.bem": "Hz"}


def require_modes(inputs: Inputs) -> Any:
    if table := inputs.table("structure") or inputs.table("modes"):
        return table
    raise InputError("this analysis stands on the hull's modes", "Add a [modes] table")


def modes_by_condition(inputs: Inputs) -> dict[str, Any]:
    """The `Vibration` of the case's structure in each loading condition."""
    if inputs.table("structure") is not None:
        return {"design": inputs.result("structure")}
    if inputs.table("conditions") is None:
        return {"design": inputs.result("modes")}
    return _in_each(inputs, lambda loaded: loaded.result("modes"))


def _in_each(inputs: Inputs, step: Any) -> dict[str, Any]:
    """A step in every condition. What only a later one says is marked with its name."""
    first, *later = inputs.built("conditions")
    with collect() as common:
        values = {first: step(inputs)}
    common.repeat()
    for name in track(later, "Loading conditions"):
        with collect() as messages:
            values[name] = step(inputs.in_condition(name))
        for say, texts in ((note, messages.notes), (warn, messages.warnings)):
            for text in texts:
                if text not in common.notes + common.warnings:
                    say(f"In the condition {name}: {text}")
    return values


TABLE = ConditionsTable
