"""The [structure] table."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, ClassVar, Literal

from pydantic import BeforeValidator, Field

from bemfem.base.errors import InputError
from bemfem.base.inputs import Coordinate, Finite, NonNegative, Positive, listed
from bemfem.base.limits import PANELS
from bemfem.base.messages import note
from bemfem.case.tables.base import AnalysisTable

if TYPE_CHECKING:
    from bemfem.case.inputs import Inputs
    from bemfem.geometry.hull import Hull
    from bemfem.structure.imported.model import FiniteElementModel
    from bemfem.vibration.imported.result import ModelModesResult

Count = Annotated[int, Field(strict=True, ge=1)]
_READING = ("units", "bow", "up", "mirror", "modal_masses", "supported", "uncertainty")


class StructureTable(AnalysisTable):
    """Wet modes of a finite-element model. Without [hull], the wetted surface is its outer skin.

    The case's other analyses take their modes and their mass from it.
    """

    key: ClassVar[str] = "structure"
    results: ClassVar[dict[str, str]] = {
        "frequency_hz.<dry or bem>": "Every elastic mode, rising, Hz. The lists below run over "
        "the wet ones.",
        "names": "Such as `2-node vertical`, or `local vertical` where sections lose their shape.",
        "node_positions": "[mode][node]: the x of the nodes of the hull's main motion, m.",
        "made_of": "For each: the dry modes in it, by their numbers in the file or as rigid "
        "motions, with their shares of the structure's kinetic energy.",
        "virtual_inertia": "The water's kinetic energy over the structure's.",
        "error.<cause>": "Estimated relative error in frequency from the `panels` and from the "
        "`basis` of dry modes, and their `total`. Null where too few were given to tell.",
        "settled_hz": "Up to here, more dry modes would change no frequency by over 2%, Hz.",
        "rigid_hz": "Of `heave`, `roll` and `pitch`, with added mass at infinite frequency, Hz.",
        "mass": "The model's, kg. Null if its file does not show it.",
        "displacement": "The mass of water displaced, kg.",
        "panels": "The number of panels on the whole hull.",
    }

    file: str
    """A mesh and its dry modes: `.frd`, `.op2`, `.pch`, `.rst`, `.unv` or `.vtu`. It may be
    gzipped."""
    deck: str | None = None
    """The Nastran input that holds the mesh, for a punch file or an `.op2` without one. By default
    the `.bdf`, `.nas` or `.dat` of the same name."""
    waterline: Coordinate | None = None
    """Height of the water in the hull's axes, m. By default that of [hull], or else 0."""
    trim: Finite = 0.0
    """Slope of the water along x, positive by the bow, m/m."""
    units: str | None = None
    """The model's length and its mass or force, such as `"mm t"` or `"in lbf"`, and its time if
    that is not the second. By default what the file says, or else metres and kilograms."""
    bow: Literal["+x", "-x", "+y", "-y", "+z", "-z"] = "+x"
    """The model's axis that points forward."""
    up: Literal["z", "y", "x"] = "z"
    """The model's axis that points up."""
    mirror: Literal["none", "y", "x", "xy"] | None = None
    """The planes at which a half or a quarter ends, in the hull's axes. By default the modes show
    whether it is a half that ends at y = 0."""
    modal_masses: Annotated[list[Positive], BeforeValidator(listed), Field(min_length=1)] | None = (
        None
    )
    """The generalised mass of each mode in the file, or one for all, in the model's units. By
    default what the file says."""
    supported: Annotated[bool, Field(strict=True)] = False
    """Whether it is meant to stand on supports or springs, and not to float freely."""
    flooded: Annotated[bool, Field(strict=True)] = False
    """Whether the sea is meant to get in through any opening under water, as into a pipe. The
    shells that it reaches on both sides are then thin plates. Flat and open ones always are."""
    uncertainty: Annotated[NonNegative, Field(lt=1)] = 0.1
    """The share by which the model's own frequencies may be off, for [resonance]."""
    count: Count = 10
    """How many of the lowest wet modes are shown and judged. All are found."""
    panels: Annotated[int, Field(ge=16, le=PANELS, strict=True)] | None = None
    """Mesh the wetted surface in about this many. By default 5,000, or 15,000 where the modes
    that are shown need them."""
    matched_modes: Annotated[list[Count], BeforeValidator(listed)] = Field(default=[])
    """Wet modes, counted from 1. For each, the water is written as point masses that give the dry
    model that frequency."""
    first_element: Count | None = None
    """The number of the first of those masses. By default well past the model's elements."""
    dmig_nodes: Annotated[int, Field(strict=True, ge=8, le=20_000)] | None = None
    """Write the added mass as a Nastran DMIG, on at most this many of the wetted nodes."""

    def build(self, inputs: Inputs) -> FiniteElementModel:
        from bemfem.formats.models.reader import read_model
        from bemfem.loading.rigid import Loading

        if inputs.table("conditions") is not None:
            raise InputError(
                "a model's modes are those of one loading, so [conditions] cannot change it",
                "Solve the model in each, and sweep its `file` and `waterline` together",
                place="conditions",
            )
        stated = inputs.table("loading")
        keys = stated.model_dump(include={"mass", "centre_of_gravity", "gyradii"}) if stated else {}
        return read_model(
            inputs.path(self.file, place="structure.file"),
            deck=None if self.deck is None else inputs.path(self.deck, place="structure.deck"),
            loading=Loading(**keys) if keys and None not in keys.values() else None,
            **self.model_dump(include=set(_READING)),
        )

    def hull(self, inputs: Inputs) -> Hull:
        from bemfem.vibration.imported.skin import model_hull

        if (table := inputs.table("hull")) is None:
            model = inputs.built("structure")
            return model_hull(
                model,
                self.waterline or 0.0,
                trim=self.trim,
                panels=self.panels,
                water=inputs.water,
                flooded=self.flooded,
            )
        keys = self.model_dump(include={"waterline", "panels"}, exclude_none=True)
        for key, value in keys.items():
            if getattr(table, key) not in (None, value):
                raise InputError(
                    f"hull.{key} is {getattr(table, key):g}, and structure.{key} is {value:g}",
                    "Give it once",
                    place=f"structure.{key}",
                )
        with inputs.document.blaming("hull"):
            hull = table.model_copy(update=keys).build(inputs)
        return hull.at(hull.waterline, self.trim)

    def check(self, inputs: Inputs) -> None:
        from bemfem.vibration.imported.checks import check_balance
        from bemfem.vibration.imported.skin import require_fit

        model = inputs.built("structure")
        if inputs.table("girder") is not None:
            note(
                "The model of [structure] gives the other analyses their modes and mass. The "
                "girder serves only those that need a beam, such as [modes]."
            )
        if max(self.matched_modes, default=0) > len(model.frequency_hz):
            raise InputError(
                f"the model has {len(model.frequency_hz)} elastic modes",
                "Match one of those",
                place="structure.matched_modes",
            )
        require_fit(inputs.hull, model)
        check_balance(inputs.hull, model, inputs.water)

    def run(self, inputs: Inputs) -> ModelModesResult:
        from bemfem.vibration.imported.solve import model_modes

        return model_modes(
            inputs.hull, inputs.built("structure"), water=inputs.water, count=self.count
        )

    def main_results(self) -> dict[str, str]:
        return {"frequency_hz.bem": "Hz"}

    def export(self, result: ModelModesResult, folder: Path) -> None:
        from bemfem.formats.exports import finite_elements as exports

        exports.write_modal_matrices(result, folder)
        for mode in self.matched_modes:
            for kind in exports.MASS_FORMATS:
                path = folder / f"structure_masses_{mode}{kind}"
                exports.write_nodal_masses(result, path, mode, first_element=self.first_element)
        if self.dmig_nodes:
            exports.write_dmig(result, folder / "structure_dmig.bdf", nodes=self.dmig_nodes)


TABLE = StructureTable
