"""The ratio of horizontal to vertical two-node frequency on four of Todd's ships."""

import numpy as np

import bemfem
from bemfem.base.result import Column, Table
from validation.comparison import Check, Comparison
from validation.todd_data import LIGHT_MEASURED, LIGHT_SHARE, LIGHT_SHIP, MEASURED, SHIPS
from validation.todd_recipe import Rebuilt
from validation.todd_ships import SOURCE, solve


def run() -> Comparison:
    rows = [(str(n), measured, solve(n)) for n, measured in MEASURED.items() if measured.horizontal]
    light = Rebuilt(SHIPS[LIGHT_SHIP])
    hull = light.lightened(LIGHT_SHARE)
    result = bemfem.wet_modes(
        hull, light.girder(hull), nodes=[2], directions=["vertical", "horizontal"]
    )
    rows.append((f"{LIGHT_SHIP}, at 57% load", LIGHT_MEASURED, result))
    names, measured, results = zip(*rows, strict=True)
    theirs = np.array([m.horizontal / m.two_node for m in measured])
    horizontal = np.array([60 * r.frequency_hz("horizontal")[0] for r in results])
    ours = horizontal / [60 * r.frequency_hz("vertical")[0] for r in results]
    errors = 100 * (ours / theirs - 1)

    def amidships(column: str) -> list[float]:
        return [r.girder.at(column, [r.hull.length / 2])[0] for r in results]

    columns = [
        Column("ship", "", names),
        Column("assumed horizontal I", "m⁴", amidships("horizontal_inertia"), ".1f"),
        Column("assumed shear area", "m²", amidships("horizontal_shear_area"), ".2f"),
        Column("horizontal, measured", "1/min", [m.horizontal for m in measured], ".0f"),
        Column("horizontal, ours", "1/min", horizontal, ".1f"),
        Column("ratio, measured", "", theirs, ".2f"),
        Column("ratio, ours", "", ours, ".2f"),
        Column("ratio's error", "%", errors, "+.1f"),
    ]
    return Comparison(
        title="Todd's horizontal frequencies",
        source=f"{SOURCE}, Table 5.",
        published="The measured frequencies, and the inputs of [the recipe](../todd-ships.md). "
        "The paper gives nothing of the ships' horizontal stiffness.",
        assumed="The horizontal stiffness is that of the recipe's idealised midship section, with "
        "unbroken decks, scaled to the vertical second moment and tapered in the same way. A tier "
        "counts where it stands, from nothing at its ends to all of it one beam in. There is no "
        "torsion. Nothing is fitted.",
        checks=[Check("Ratio, worst of all five rows", np.abs(errors).max(), 20, "%", known=37)],
        tables=[Table("todd_horizontal", "Horizontal over vertical two-node frequency", columns)],
        remarks="**This check is missed**, on ship 18 at 57% load, so the horizontal "
        "frequencies are not validated at sea. The comparison is rough. Every "
        "ratio is too high, most on the two cargo ships. That is the direction in which two "
        "omissions work: hatchways cut the decks that carry the horizontal shear, and coupling "
        "with torsion lowers the lowest horizontal mode. On lightening ship 18, the measured ratio "
        "falls and ours rises. Todd expected a rise too, and did not explain the fall.",
    )
