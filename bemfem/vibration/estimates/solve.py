"""The two-node vertical frequency in early design, from principal particulars alone."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from pydantic import ValidationError

from bemfem.base.arrays import Array
from bemfem.base.inputs import explained
from bemfem.base.messages import note
from bemfem.base.result import Chart, Column, Conclusion, Curve, Plot, Result, Table
from bemfem.base.water import Water
from bemfem.classical import todd
from bemfem.classical.todd_iteration import Iteration, iterate
from bemfem.vibration.estimates.particulars import Particulars, warn_outside

STATIONS = 801
METHODS = {
    "schlick": "Schlick: I and displacement, no water",
    "todd_inertia": "Todd: I and virtual mass",
    "todd_depth": "Todd: equivalent depth and virtual mass",
    "todd_detailed": "Todd's iteration, with Taylor's shear factor",
}


@dataclass(frozen=True, eq=False)
class DetailedEstimate:
    """The curves of Todd's iteration, in m and kg/m, and its outcome before shear."""

    x: Array
    weight: Array
    added_mass: Array
    iteration: Iteration
    shear_factor: float


@dataclass(frozen=True, eq=False)
class EstimatesResult(Result):
    """`frequency_hz` has an entry for each method whose inputs were given. All values are SI."""

    frequency_hz: dict[str, float]
    virtual_inertia_factor: float
    equivalent_depth: float
    block_coefficient: float
    detailed: DetailedEstimate | None

    @property
    def frequency_cpm(self) -> dict[str, float]:
        return {method: 60 * value for method, value in self.frequency_hz.items()}

    def summary(self) -> dict[str, Any]:
        summary = {
            "frequency_hz": self.frequency_hz,
            "frequency_cpm": self.frequency_cpm,
            "virtual_inertia_factor": self.virtual_inertia_factor,
            "equivalent_depth": self.equivalent_depth,
            "block_coefficient": self.block_coefficient,
        }
        if self.detailed:
            summary["shear_factor"] = self.detailed.shear_factor
        return summary

    def conclusions(self) -> list[Conclusion]:
        ends = min(self.frequency_hz.values()), max(self.frequency_hz.values())
        hertz, cpm = (
            " to ".join(dict.fromkeys(f"{factor * end:{style}}" for end in ends))
            for factor, style in ((1, "#.3g"), (60, ".0f"))
        )
        headline = f"Early estimates of the two-node vertical frequency: {hertz} Hz ({cpm} cpm)."
        detail = "They come from formulas. With a girder, [modes] gives a figure to design by."
        return [Conclusion("plain", headline, [detail])]

    def tables(self) -> list[Table]:
        depth = self.equivalent_depth
        caption = (
            f"Virtual inertia factor {self.virtual_inertia_factor:.3f}; "
            f"equivalent depth {depth:.2f} m ({depth / todd.FOOT:.1f} ft)."
        )
        columns = [
            Column("method", "", list(self.frequency_hz)),
            Column("frequency", "Hz", list(self.frequency_hz.values()), ".3f"),
            Column("cycles", "1/min", list(self.frequency_cpm.values()), ".1f"),
            Column("basis", "", [METHODS[method] for method in self.frequency_hz]),
        ]
        title = "Estimates of the two-node vertical frequency"
        tables = [Table("estimates", title, columns, headline=True, caption=caption)]
        if detailed := self.detailed:
            every = slice(None, None, (STATIONS - 1) // 40)
            curves = [
                Column("x", "m", detailed.x[every]),
                Column("mass", "kg/m", detailed.weight[every]),
                Column("added mass", "kg/m", detailed.added_mass[every]),
                Column("profile", "", detailed.iteration.profile[every]),
            ]
            tables.append(Table("estimates_curves", "The curves of Todd's iteration", curves))
        return tables

    def charts(self) -> list[Chart]:
        if not (detailed := self.detailed):
            return []
        masses = [
            Curve("ship", detailed.x, detailed.weight / 1000),
            Curve("entrained water", detailed.x, detailed.added_mass / 1000),
        ]
        profile = [Curve("profile", detailed.x, detailed.iteration.profile)]
        plots = [
            Plot("Mass", "x [m]", "mass [t/m]", masses),
            Plot("Two-node profile", "x [m]", "deflection", profile),
        ]
        return [Chart("estimates", "Todd's iteration", plots)]


def estimates(
    *,
    length: float,
    beam: float,
    draught: float,
    depth: float,
    displacement: float,
    inertia: float | None = None,
    decks: Sequence[tuple[float, float]] = (),
    ship_type: str = "cargo",
    virtual_inertia_factor: float | None = None,
    weight_curve: Sequence[float] | None = None,
    youngs_modulus: float | None = None,
    units: str = "si",
    water: Water = Water(),
) -> EstimatesResult:
    """Schlick's and Todd's estimates of the two-node vertical frequency.

    `units` is "si" (m, kg, m⁴, Pa) or "imperial" (ft, long tons, in²ft², psi). `depth` is to the
    highest continuous deck, and `decks` holds (depth, share of the length) of each deck above it.
    `inertia` is the midship section's second moment, with the decks that cover 60% of the length
    or more; without it only the depth formula is given. `weight_curve` holds weights to any scale
    at equally spaced stations from aft to fore.
    """
    keys = {name: value for name, value in locals().items() if name != "water"}
    try:
        given = Particulars.model_validate(keys | {"decks": [todd.Deck(*deck) for deck in decks]})
    except ValidationError as error:
        raise explained(error, "Ship") from None
    return estimate(given.in_si(), water)


def estimate(ship: Particulars, water: Water) -> EstimatesResult:
    ship.require_possible(water)
    ship.warn_of_range(water)

    factor = ship.virtual_inertia_factor or todd.virtual_inertia_factor(ship.beam, ship.draught)
    virtual_mass = factor * ship.displacement
    depth = todd.equivalent_depth(ship.depth, ship.decks)
    parameter = todd.depth_parameter(ship.beam, depth, virtual_mass, ship.length)
    found = {"todd_depth": todd.depth_formula(parameter, ship.ship_type)}
    detailed = None
    if ship.inertia is None:
        note("Without the midship section's inertia, only Todd's depth formula can be estimated.")
    else:
        dry = todd.inertia_parameter(ship.inertia, ship.displacement, ship.length)
        found["schlick"] = todd.schlick(dry, ship.ship_type)
        found["todd_inertia"] = todd.inertia_formula(dry / math.sqrt(factor))
        detailed = _detailed(ship, ship.inertia, factor, water)
        found["todd_detailed"] = detailed.iteration.frequency * detailed.shear_factor
    for method in ("todd_inertia", "todd_depth"):
        if method in found:
            warn_outside(f"The {method} estimate", 60 * found[method], (65, 260), " a minute")
    ordered = {method: found[method] for method in METHODS if method in found}
    return EstimatesResult(ordered, factor, depth, ship.block_coefficient(water), detailed)


def _detailed(ship: Particulars, inertia: float, factor: float, water: Water) -> DetailedEstimate:
    """Without lines, the entrained water follows the square of a typical waterline's breadth.

    Without a weight curve, half the weight is spread evenly and half follows the buoyancy.
    """
    s = np.linspace(0, 1, STATIONS)
    x = s * ship.length
    block = ship.block_coefficient(water)
    if ship.weight_curve is None:
        weight = _typical_curve(s, block) + block
    else:
        weight = np.interp(s, np.linspace(0, 1, len(ship.weight_curve)), ship.weight_curve)
    added = _typical_curve(s, (1 + 2 * block) / 3) ** 2
    weight = weight * ship.displacement / np.trapezoid(weight, x)
    added = added * (factor - 1) * ship.displacement / np.trapezoid(added, x)
    iteration = iterate(x, weight + added, (ship.youngs_modulus or todd.STEEL) * inertia)
    depth = todd.effective_depth(ship.depth, ship.decks)
    return DetailedEstimate(
        x, weight, added, iteration, todd.shear_factor(ship.length, ship.beam, depth)
    )


def _typical_curve(s: Array, fullness: float) -> Array:
    """A parabola of the order that makes its mean `fullness`, with 1 amidships."""
    if fullness > 1 - 1e-6:
        return np.ones_like(s)
    return 1 - np.abs(2 * s - 1) ** (fullness / (1 - fullness))
