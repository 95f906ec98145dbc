"""Kumai's Tables 1 and 2: Θ₂ of circular and elliptic cylinders in two-node vibration."""

import math

import numpy as np

import bemfem
from bemfem.base.result import Column, Table
from bemfem.classical.j_methods import Proportions, kumai_1959, taylor
from validation.comparison import Check, Comparison

SLENDERNESS = (10, 9, 8, 7)  # l/a: half length over radius
TABLE_1 = np.array([0.869, 0.853, 0.833, 0.809])
TABLE_1_TAYLOR = np.array([0.890, 0.865, 0.843, 0.820])

# a/b, and Θ₂ with the major axis a level and upright, at l/a = 10.
TABLE_2 = ((1.0, 0.8688, 0.8688), (1.5, 0.8890, 0.8945), (math.inf, 0.9400, 0.9435))
FLAT = 1e-6  # b/a that stands for a plate


def run() -> Comparison:
    circles = [Proportions(length, 1, 0.5) for length in SLENDERNESS]
    three, whole = (np.array([kumai_1959(c, 2, terms) for c in circles]) for terms in (3, 100))
    endless = np.array([taylor(circle, 2) for circle in circles])
    hulls = [bemfem.elliptic_cylinder(c.length, c.beam, c.draught) for c in circles]
    panels = [bemfem.j_factors(hull, nodes=[2]).j["bem"][0] for hull in hulls]
    first = [
        Column("l/a", "", SLENDERNESS, "d"),
        Column("Kumai", "", TABLE_1, ".3f"),
        Column("ours, three terms", "", three, ".3f"),
        Column("ours, whole series", "", whole, ".3f"),
        Column("Taylor, in Kumai", "", TABLE_1_TAYLOR, ".3f"),
        Column("ours, endless cylinder", "", endless, ".3f"),
        Column("3D panels, open ends", "", panels, ".3f"),
    ]
    ratios, level, upright = (np.array(column) for column in zip(*TABLE_2, strict=True))
    minors = np.maximum(1 / ratios, FLAT)
    our_level = np.array([kumai_1959(Proportions(20, 2, b), 2) for b in minors])
    our_upright = np.array([kumai_1959(Proportions(20, 2 * b, 1), 2) for b in minors])
    second = [
        Column("a/b", "", ratios, "g"),
        Column("Kumai, first column", "", level, ".4f"),
        Column("ours, a level", "", our_level, ".4f"),
        Column("Kumai, second column", "", upright, ".4f"),
        Column("ours, a upright", "", our_upright, ".4f"),
    ]
    misses = np.abs([our_level - level, our_upright - upright])
    return Comparison(
        title="Kumai's cylinders",
        source='T. Kumai, "Virtual inertia coefficients for the vertical vibration of ships" '
        "(1959), Appendix I.",
        published="Tables 1 and 2, model-transcribed from a scan. Table 2 is only partly legible.",
        assumed="That Kumai stopped his series at three terms; that Table 2's two columns are for "
        "the major axis level and upright; and that its 0.94 belongs to the row of the flat "
        "plate, the row for a/b = 3.3 being illegible. Taylor's wavelength is taken as the "
        "cylinder's length, since Kumai does not state it.",
        checks=[
            Check("Table 1, worst difference", np.abs(three - TABLE_1).max(), 0.005),
            Check("Table 2, circle and a/b = 1.5", misses[:, :2].max(), 0.01),
            Check("Table 2, plate", misses[:, 2].max(), 0.02),
            Check("Taylor's column of Table 1", np.abs(endless - TABLE_1_TAYLOR).max(), 0.02),
        ],
        tables=[
            Table("kumai_table_1", "Table 1: circular cylinders", first),
            Table("kumai_table_2", "Table 2: elliptic cylinders", second),
        ],
        remarks="The tolerances are those of reproducing a hand calculation from a damaged text. "
        f"The whole series is {np.mean(whole - three):.2f} above its first three terms, but is no "
        "better, because its harmonics are not orthogonal over the bar. Both ignore the flow round "
        f"the ends, and so the panel method is {np.mean(TABLE_1 - panels):.2f} below Kumai's "
        "table. His own model tests also fell well below it, and he says that the ends are why.",
    )
