"""The table [modes]."""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated, ClassVar, Literal

from pydantic import Field

from bemfem.base.limits import MOST_NODES
from bemfem.case.tables.base import AnalysisTable

if TYPE_CHECKING:
    from bemfem.case.inputs import Inputs
    from bemfem.vibration.modes.result import ModesResult

Direction = Literal["vertical", "horizontal", "torsional", "axial"]
Method = Literal[
    "dry",
    "strip",
    "bem",
    "lewis",
    "strip_kim",
    "strip_kumai_1962",
    "strip_kumai_1959",
    "strip_taylor",
    "strip_lewis",
    "kumai",
    "all",
]
Nodes = Annotated[int, Field(strict=True, le=MOST_NODES)]


class ModesTable(AnalysisTable):
    """Natural frequencies and mode shapes of the hull girder. Needs [hull] and [girder]."""

    key: ClassVar[str] = "modes"
    results: ClassVar[dict[str, str]] = {
        "nodes": "The numbers of nodes of the bending modes.",
        "mass": "The girder's whole mass, kg.",
        "displacement": "The mass of water displaced, kg.",
        "<direction>.nodes": "The numbers of nodes, which the lists below run over.",
        "<direction>.frequency_hz.<method>": "Natural frequencies, Hz.",
        "<direction>.frequency_cpm.<method>": "The same in cycles a minute.",
        "<direction>.j": "3D over strip added mass at infinite frequency, in each `bem` mode.",
        "<direction>.error.<cause>": "Estimated relative error in frequency from `panels`, beam "
        "`elements` and the `basis` of dry modes, and their `total`.",
        "<direction>.band_hz": "[mode][low, high]: where the whole ship's frequency is thought to "
        "lie, through the limits of the model alone, Hz.",
        "<direction>.strain_energy.<kind>": "Each mode's share of `bending`, `shear`, `torsion`, "
        "`warping`, `axial`, `frames` and `deckhouse`, as far as the girder has them.",
        "lateral.frequency_hz.<method>": "Every elastic horizontal, torsional or coupled mode up "
        "to the highest asked for, rising, Hz.",
        "lateral.names": "Those modes by the best method. `lateral.strain_energy` goes with them.",
        "<direction>.against_bem.<method>": "Frequency over that by `bem`, less one.",
        "<direction>.virtual_inertia.<method>": "Kumai's virtual inertia coefficient: the water's "
        "kinetic energy over the ship's.",
        "<direction>.damping_ratio.<method>": "Damping by radiated waves, as a share of critical. "
        "With `own_frequency` only.",
        "<direction>.node_positions": "[mode][node]: the x of the nodes by the best method, m.",
        "<direction>.effectiveness.<tier>": "The stress in the tier's deck, over what plane "
        "sections would give it.",
        "<direction>.other_hz": "Frequencies of unnamed modes among those asked for, such as a "
        "deckhouse's, Hz.",
        "<direction>.other_names": "What each of those is.",
        "<direction>.kumai_factors": "Θ₁ and Θ₂, with the method `kumai`.",
        "<direction>.panels": "The number of panels on the whole hull.",
        "<direction>.elements": "The number of beam elements.",
        "<direction>.basis": "The number of elastic dry modes that wet modes are made of.",
        "<direction>.<rigid motion>.<quantity>.<method>": "`frequency_hz`, `virtual_inertia` and, "
        "with `own_frequency`, `damping_ratio`, of `heave` and `pitch` (vertical) or `roll` "
        "(torsional).",
    }

    nodes: list[Annotated[Nodes, Field(ge=2)]] = Field(default=[2, 3, 4, 5], min_length=1)
    """The bending modes to find, by their numbers of nodes."""
    directions: list[Direction] = Field(default=["vertical"], min_length=1)
    """The directions of vibration. Horizontal bending is coupled with torsion if the girder has
    torsion data."""
    methods: list[Method] = Field(default=["dry", "strip", "bem"], min_length=1)
    """How the water is allowed for. `dry`: not at all. `strip`: 2D panel sections, uncorrected.
    `bem`: 3D panels. `lewis`: Lewis-form sections, uncorrected. `strip_` and the name of a
    classical J: `strip` times that J. `kumai`: Lewis forms with Kumai's Θ₁, Θ₂ and added rotary
    inertia. `all`: every one."""
    torsional_nodes: list[Annotated[Nodes, Field(ge=1)]] = Field(default=[1, 2, 3], min_length=1)
    """The torsional modes to find, by the nodes of their twist."""
    axial_nodes: list[Annotated[Nodes, Field(ge=1)]] = Field(default=[1], min_length=1)
    """The axial modes to find, by the nodes of their stretch. They need the girder's `area`."""
    own_frequency: Annotated[bool, Field(strict=True)] = False
    """Whether `strip` and `bem` take the added mass at each mode's own frequency. They then give
    its radiation damping too. Otherwise the frequency is taken as infinite."""
    elements: Annotated[int, Field(strict=True, ge=3, le=2000)] | None = None
    """The least number of beam elements. Default: 40, or more for high modes."""
    basis: Annotated[int, Field(strict=True, ge=3, le=400)] | None = None
    """The number of dry modes that wet modes are made of. Default: enough to converge."""

    def prepare(self, inputs: Inputs) -> None:
        from bemfem.geometry.convergence import expect_panels

        if {"bem", "all"} & set(self.methods):
            expect_panels(inputs.hull)

    def check(self, inputs: Inputs) -> None:
        from bemfem.vibration.modes.checks import check_girder

        check_girder(inputs.hull, inputs.girder, inputs.water, self.directions)

    def run(self, inputs: Inputs) -> ModesResult:
        from bemfem.vibration.modes.solve import wet_modes

        return wet_modes(inputs.hull, inputs.girder, water=inputs.water, **self.model_dump())

    def main_results(self) -> dict[str, str]:
        method = "bem" if {"bem", "all"} & set(self.methods) else "*"
        return {f"{direction}.frequency_hz.{method}": "Hz" for direction in self.directions}


TABLE = ModesTable
