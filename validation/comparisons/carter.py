"""Todd's two formulas on eight ships that played no part in drawing them."""

import numpy as np

from bemfem.base.result import Column, Table
from bemfem.classical import todd
from validation.comparison import Check, Comparison

# Type, length in feet, √(I/Δ₁L³), √(BD³/Δ₁L³), and the observed cycles a minute.
SHIPS = (
    ("tanker", 490, 0.000391, 0.00085, 77.5),
    ("tanker", 483, 0.000402, 0.00088, 72.5),
    ("tanker", 460, 0.000405, 0.00088, 73),
    ("tanker", 420, 0.000451, 0.00096, 83),
    ("tanker", 500, 0.000365, 0.000785, 69),
    ("tanker", 460, 0.000406, 0.000865, 76),
    ("cargo", 433, 0.000625, 0.00158, 104),
    ("cargo", 412, 0.000522, 0.00134, 88),
)


def run() -> Comparison:
    kinds, lengths, by_inertia, by_depth, observed = zip(*SHIPS, strict=True)
    estimates = {
        "inertia": [todd.inertia_formula(parameter) for parameter in by_inertia],
        "depth": [todd.depth_formula(*pair) for pair in zip(by_depth, kinds, strict=True)],
    }
    columns = [
        Column("type", "", kinds),
        Column("length", "ft", lengths, "d"),
        Column("observed", "1/min", observed, ".1f"),
    ]
    checks = []
    for name, hertz in estimates.items():
        cycles = 60 * np.array(hertz)
        errors = 100 * (cycles / observed - 1)
        columns.append(Column(f"{name} formula", "1/min", cycles, ".1f"))
        columns.append(Column(f"{name} formula's error", "%", errors, "+.1f"))
        checks.append(Check(f"The {name} formula, mean error", np.abs(errors).mean(), 5, "%"))
        checks.append(Check(f"The {name} formula, worst error", np.abs(errors).max(), 10, "%"))
    return Comparison(
        title="Todd's formulas on Carter's ships",
        source='N. Carter, in the discussion of Todd and Marwood, "Ship vibration", Trans. N.E.C. '
        "Inst. 64 (1948).",
        published="Both formulas' parameters and the observed two-node frequencies, "
        "model-transcribed. Todd's lines are as Vedeler reads them in the same discussion.",
        assumed="Nothing.",
        checks=checks,
        tables=[Table("carter", "Two-node vertical frequencies", columns)],
        remarks="Todd found most of his own ships within 5% of his line. The tolerances allow that "
        "on average, and twice that at worst.",
    )
