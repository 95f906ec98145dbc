"""Nine ships whose vertical frequencies Todd and Marwood measured at sea."""

from dataclasses import replace

import numpy as np

import bemfem
from bemfem.base.result import Chart, Column, Curve, Plot, Table
from bemfem.classical import todd
from bemfem.vibration.modes.result import ModesResult
from validation.comparison import Check, Comparison
from validation.todd_data import (
    LIGHT_MEASURED,
    LIGHT_SHARE,
    LIGHT_SHIP,
    MEASURED,
    PROHASKA,
    SHIPS,
    Ship,
)
from validation.todd_recipe import Assumptions, Rebuilt
from validation.todd_ships import SOURCE, solve

OBSERVED = np.array([MEASURED[number].two_node for number in SHIPS])

VARIANTS = {
    "weight spread evenly": Assumptions(buoyant_share=0.0),
    "weight following the buoyancy": Assumptions(buoyant_share=1.0),
    "illegible decks as short as the deck above": Assumptions(illegible_length=0.0),
    "illegible decks of full length": Assumptions(illegible_length=1.0),
    "tiers 5% of the length off midships": Assumptions(tier_offset=0.05),
    "uncalculated top decks half as thick": Assumptions(light_deck=0.003175),
    "no taper of the hull's section": Assumptions(end_inertia=1.0, end_shear_area=1.0),
    "hull's shear area 25% smaller": Assumptions(shear_area=0.75),
    "hull's shear area 25% larger": Assumptions(shear_area=1.25),
}


def run() -> Comparison:
    results = {number: solve(number) for number in SHIPS}
    ours = np.array([_cycles(result)[0] for result in results.values()])
    strip = np.array([_cycles(result, "strip")[0] for result in results.values()])
    todds = np.array([_todds_own(number) for number in SHIPS])
    errors = _errors(ours)
    columns = [
        Column("ship", "", list(SHIPS), "d"),
        Column("length", "ft", [ship.length for ship in SHIPS.values()], "g"),
        Column("measured", "1/min", OBSERVED, ".1f"),
        Column("ours", "1/min", ours, ".1f"),
        Column("our error", "%", errors, "+.1f"),
        Column("with strips alone", "%", _errors(strip), "+.1f"),
        Column("Todd's, by his 60% rule", "%", _errors(todds), "+.1f"),
        Column("tiers' effectiveness", "", [_effectiveness(r) for r in results.values()]),
    ]
    caption = "Mean and worst errors: " + "; ".join(
        f"{name} {np.abs(_errors(found)).mean():.1f}% and {np.abs(_errors(found)).max():.1f}%"
        for name, found in (("ours", ours), ("strips alone", strip), ("Todd's", todds))
    )
    curves = [
        Curve("3D panels, tiers by mechanics", list(SHIPS), errors, "points"),
        Curve("Todd's calculation", list(SHIPS), _errors(todds), "points"),
    ]
    plot = Plot("Two-node vertical frequency", "ship", "computed less measured [%]", curves)
    inherited = np.array([_inherited(ship) for ship in SHIPS.values()])
    guessed = np.abs(_errors(np.array([_by_deck_length(n) for n in SHIPS]))).mean()
    light = Rebuilt(SHIPS[LIGHT_SHIP])
    light_hull = light.lightened(LIGHT_SHARE)
    light_result = bemfem.wet_modes(light_hull, light.girder(light_hull), nodes=[2, 3])
    light_error = 100 * (_cycles(light_result)[0] / LIGHT_MEASURED.two_node - 1)
    higher = [(_cycles(results[n])[1], m.three_node) for n, m in MEASURED.items() if m.three_node]
    higher.append((_cycles(light_result)[1], LIGHT_MEASURED.three_node))
    three_node = max((100 * (ours / measured - 1) for ours, measured in higher), key=abs)
    return Comparison(
        title="Todd's ships",
        source=f"{SOURCE}, ships 14 to 22.",
        published="Dimensions, displacement, the depths of the decks and most of their lengths, "
        "Todd's calculated frequency to each deck, and the measured frequencies. All are "
        "model-transcribed from a scan.",
        assumed="Lines, weight curves, the pattern and taper of the structure, the tiers' "
        "positions and three of their lengths, by [one recipe](../todd-ships.md). Stiffness is "
        "recovered from Todd's calculated frequencies, never from measured ones. No constant is "
        "fitted, and nothing is adjusted ship by ship.",
        checks=[
            Check(
                "Two-node frequency (stiffness from Todd), mean error",
                np.abs(errors).mean(),
                4,
                "%",
            ),
            Check("Two-node frequency, worst error", np.abs(errors).max(), 10, "%"),
            Check("Ship 18 lightened, two-node frequency", light_error, 10, "%"),
            Check("Three-node frequency, worst error", three_node, 10, "%", known=26),
        ],
        tables=[
            Table("todd", "Two-node vertical frequencies", columns, caption=caption + "."),
            _other_modes(results, light_result),
            _ratios(results),
            _sensitivity(ours),
            _inputs(),
        ],
        charts=[Chart("todd", "Todd's ships", [plot])],
        remarks="**The two-node agreement is largely inherited.** The stiffness comes from Todd's "
        "own calculation: raising his calculated frequencies by 10% raises ours by "
        f"{inherited.min():.1f} to {inherited.max():.1f}%. Interpolating his figures by the "
        f"lengths of the decks, with no solver, has a mean error of {guessed:.1f}%. So this tests "
        "only what bemfem does differently: the 3D water, shear, taper and the superstructures. It "
        "is no prediction from scantlings: for that, see [whole ships as plates](plates.md).\n\n"
        "**The three-node frequencies are missed**, all on the low side. Shear cannot explain it "
        "on ships 15 and 18. Their measured ratios to the two-node frequency are above what the "
        "rebuilt hulls reach with no shear or rotary inertia at all, and lie between our three- "
        "and four-node modes. Todd could not measure these modes' profiles, so they may have been "
        "misnamed. That is not proven, and nothing is tuned to them. Sections that give way would "
        "lower our frequencies further.",
    )


def _cycles(result: ModesResult, method: str = "bem") -> np.ndarray:
    return 60 * result.frequency_hz("vertical", method)


def _errors(two_node: np.ndarray) -> np.ndarray:
    return 100 * (two_node / OBSERVED - 1)


def _todds_own(number: int) -> float:
    """To the highest deck that covers 60% of the length. His Table 3 takes the bridge decks."""
    levels = [level for level in SHIPS[number].levels if level.calculated]
    return [lv.calculated for lv in levels if (lv.share or 1) >= todd.EFFECTIVE_SHARE][-1]


def _inherited(ship: Ship) -> float:
    """The rise in our two-node frequency, in %, if Todd's calculated ones rise by 10%."""
    levels = [replace(lv, calculated=lv.calculated and 1.1 * lv.calculated) for lv in ship.levels]
    own, raised = (
        _cycles(bemfem.wet_modes(s.hull, s.girder(), nodes=[2], methods=["strip"]), "strip")[0]
        for s in (Rebuilt(ship), Rebuilt(replace(ship, levels=tuple(levels))))
    )
    return 100 * (raised / own - 1)


def _by_deck_length(number: int) -> float:
    """Todd's lowest figure, and the gain of each deck above it times its share of the length."""
    levels = [level for level in SHIPS[number].levels if level.calculated]
    gains = np.diff([level.calculated for level in levels])
    return levels[0].calculated + gains @ [level.share for level in levels[1:]]


def _ratios(results: dict[int, ModesResult]) -> Table:
    rows = []
    for number, measured in MEASURED.items():
        if measured.three_node:
            hull, girder = results[number].hull, results[number].girder
            areas = 1e4 * girder.columns["vertical_shear_area"]
            slender = girder.changed(vertical_shear_area=areas, vertical_rotary_inertia=0.0)
            ours, bound = (
                _cycles(bemfem.wet_modes(hull, own, nodes=[2, 3, 4])) for own in (girder, slender)
            )
            ratio = measured.three_node / measured.two_node
            rows.append((str(number), ratio, *ours[1:] / ours[0], bound[1] / bound[0]))
    names = "ship", "measured", "our three-node", "our four-node", "three-node, with no shear"
    columns = [
        Column(name, "", values, ".2f")
        for name, values in zip(names, zip(*rows, strict=True), strict=True)
    ]
    caption = "The last column's hull has no shear deflection and no rotary inertia."
    return Table(
        "todd_ratios", "Higher frequencies over the two-node one", columns, caption=caption
    )


def _effectiveness(result: ModesResult) -> str:
    tiers = result.summary()["vertical"].get("effectiveness", {})
    return ", ".join(f"{name} {values[0]:.2f}" for name, values in tiers.items())


def _other_modes(results: dict[int, ModesResult], light: ModesResult) -> Table:
    rows = [(str(n), 3, m.three_node, results[n]) for n, m in MEASURED.items() if m.three_node]
    for nodes, measured in ((2, LIGHT_MEASURED.two_node), (3, LIGHT_MEASURED.three_node)):
        rows.append((f"{LIGHT_SHIP}, at 57% load", nodes, measured, light))
    names, counts, observed, solved = zip(*rows, strict=True)
    ours, stiffer = np.zeros((2, len(rows)))
    for row, (count, result) in enumerate(zip(counts, solved, strict=True)):
        areas = 2 * result.girder.columns["vertical_shear_area"]
        girder = result.girder.changed(vertical_shear_area=areas)
        ours[row] = _cycles(result)[count - 2]
        stiffer[row] = _cycles(bemfem.wet_modes(result.hull, girder, nodes=[count]))[0]
    columns = [
        Column("ship", "", names),
        Column("nodes", "", counts, "d"),
        Column("measured", "1/min", observed, ".0f"),
        Column("ours", "1/min", ours, ".1f"),
        Column("our error", "%", 100 * (ours / observed - 1), "+.1f"),
        Column("with twice the shear area", "%", 100 * (stiffer / observed - 1), "+.1f"),
    ]
    return Table("todd_other", "Three-node modes, and ship 18's lighter condition", columns)


def _sensitivity(ours: np.ndarray) -> Table:
    ships = [Rebuilt(ship) for ship in SHIPS.values()]
    girders = {
        name: [Rebuilt(ship, assumed).girder() for ship in SHIPS.values()]
        for name, assumed in VARIANTS.items()
    }
    for name in list(VARIANTS)[:2]:
        girders[f"{name}, with the stiffness held"] = [
            ship.girder().changed(mass=other.columns["mass"])
            for ship, other in zip(ships, girders[name], strict=True)
        ]
    for rule in ("none", "full", "todd"):
        girders[f'tiers by the rule "{rule}"'] = [ship.girder(rule=rule) for ship in ships]

    def by_strips(variants: list[bemfem.Girder]) -> np.ndarray:
        pairs = zip(ships, variants, strict=True)
        solved = [bemfem.wet_modes(s.hull, g, nodes=[2], methods=["strip"]) for s, g in pairs]
        return np.array([_cycles(result, "strip")[0] for result in solved])

    with bemfem.computing(cache=False):  # each hull's sections serve all its variants
        base = by_strips([ship.girder() for ship in ships])
        ratios = np.array([by_strips(variants) / base for variants in girders.values()])
    errors = np.abs(_errors(ours * ratios))
    columns = [
        Column("change", "", list(girders)),
        Column("least shift", "%", 100 * (ratios.min(axis=1) - 1), "+.1f"),
        Column("greatest shift", "%", 100 * (ratios.max(axis=1) - 1), "+.1f"),
        Column("mean error", "%", errors.mean(axis=1), ".1f"),
        Column("worst error", "%", errors.max(axis=1), ".1f"),
    ]
    caption = (
        "Shifts are found with strip added mass, and applied to the 3D frequencies. The recipe "
        "recovers the stiffness with the same weight curve, so that its errors largely cancel. The "
        "rows with the stiffness held show what the curve would do to a ship of known scantlings."
    )
    return Table(
        "todd_sensitivity",
        "How far the unknowns move the two-node frequency",
        columns,
        caption=caption,
    )


def _inputs() -> Table:
    rows = []
    for number, ship in SHIPS.items():
        factor = Rebuilt(ship).virtual_inertia_factor
        rows.append((f"ship {number}: virtual inertia factor", ship.virtual_inertia_factor, factor))
    for name, inertia in Rebuilt(SHIPS[15]).inertias.items():
        quantity = f"ship 15: I to the {name} deck, 10⁶ in²ft²"
        rows.append((quantity, PROHASKA[name] / 1e6, inertia / todd.INCH2_FOOT2 / 1e6))
    names, published, rebuilt = zip(*rows, strict=True)
    columns = [
        Column("quantity", "", names),
        Column("published", "", published, ".3f"),
        Column("rebuilt", "", rebuilt, ".3f"),
        Column("difference", "%", 100 * (np.divide(rebuilt, published) - 1), "+.1f"),
    ]
    return Table("todd_inputs", "The rebuilt ships against figures that they do not use", columns)
