"""Strip theory meets the 3D solver as a Wigley hull grows longer."""

import numpy as np

import bemfem
from bemfem.base.messages import collect
from bemfem.base.result import Chart, Column, Curve, Plot, Table
from bemfem.seas.comparison.result import ComparisonResult
from validation.comparison import Check, Comparison

BEAM, DRAUGHT = 10.0, 6.25
SLENDERNESS = (4, 6, 10, 14, 20)
FREQUENCIES = (0.5, 0.75, 1.0)  # ω²B/2g
PANELS = 6000

QUANTITIES = {
    "heave added mass": ("added_mass", "heave"),
    "heave damping": ("damping", "heave"),
    "pitch added mass": ("added_mass", "pitch"),
    "pitch damping": ("damping", "pitch"),
    "sway added mass": ("added_mass", "sway"),
    "yaw added mass": ("added_mass", "yaw"),
    "heave in beam seas": ("motion", "heave_90"),
    "two-node added mass": ("modes", "j"),
}
SLOWEST = "yaw added mass"


def run() -> Comparison:
    results = [_compare(ratio) for ratio in SLENDERNESS]
    gaps = {
        name: np.array([100 * np.abs(result[key].difference).max() for result in results])
        for name, key in QUANTITIES.items()
    }
    checks = [
        Check(f"Gap in {name}: L/B 20 over L/B 4", gap[-1] / gap[0], 1 / 3)
        for name, gap in gaps.items()
        if name != SLOWEST
    ]
    steps = gaps[SLOWEST][1:] / gaps[SLOWEST][:-1]
    checks.append(Check(f"Gap in {SLOWEST}: each hull's over the one before", steps.max(), 1))
    columns = [Column("L/B", "", SLENDERNESS, "d")]
    columns += [Column(name, "%", gap, ".1f") for name, gap in gaps.items()]
    curves = [Curve(name, SLENDERNESS, gap) for name, gap in gaps.items()]
    title = "Greatest difference of strip theory from 3D"
    return Comparison(
        title="Strip theory against 3D on Wigley hulls of L/B 4 to 20",
        source="Our two methods, which share no solver. Strip theory is the limit of a long hull.",
        published="Nothing.",
        assumed=f"B/T = {BEAM / DRAUGHT:g}, {PANELS:,} panels, and ω²B/2g of "
        f"{', '.join(map(str, FREQUENCIES))}. Only the length changes.",
        checks=checks,
        tables=[Table("slenderness", title, columns)],
        charts=[Chart("slenderness", title, [Plot("Wigley hull", "L/B", "%", curves, True, True)])],
        remarks="End effects fall as B/L or faster, so a hull five times as long should have a "
        "fifth of the gap. The checks allow a third, since the gap also swings with the ratio of "
        "wavelength to length. Yaw does not reach that: its added mass lies at the ends, where "
        "the hull is a plate of full draught that the water flows round, so it is only checked "
        "to fall at every step. The frequency is held against the beam, which makes the waves "
        "ever shorter than the ship.",
    )


def _compare(ratio: float) -> ComparisonResult:
    hull = bemfem.wigley(ratio * BEAM, BEAM, DRAUGHT, panels=PANELS)
    omega = np.sqrt(2 * bemfem.Water().gravity / BEAM * np.array(FREQUENCIES))
    with collect():
        return bemfem.compare(hull, omega, headings=90, nodes=[2])
