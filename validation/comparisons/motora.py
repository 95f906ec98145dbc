"""Motora's ship in a collision, rebuilt from the particulars in his Table 1.

`python -m validation.comparisons.motora` writes its offsets for the example case.
"""

import numpy as np

import bemfem
from bemfem.base.result import Chart, Column, Curve, Plot, Table
from bemfem.base.water import KNOT
from bemfem.classical.lewis import LewisForm
from bemfem.seas.collision.result import CollisionResult
from validation.comparison import ROOT, Check, Comparison

SCALE = 58
LENGTH, BEAM, DEPTH, DRAUGHT = SCALE * np.array([2.0, 0.3276, 0.2276, 0.119])
LIMIT = 0.382  # m(∞)/m

# Table 2, model-transcribed: rows are 6 to 26 knots, and columns 2 to 10 m of penetration.
TABLE_2 = {
    "step": [
        [0.562, 0.830, 0.935, 0.934, 0.930],
        [0.460, 0.623, 0.787, 0.905, 0.935],
        [0.504, 0.522, 0.650, 0.763, 0.864],
        [0.415, 0.475, 0.562, 0.663, 0.751],
        [0.409, 0.449, 0.511, 0.583, 0.670],
        [0.403, 0.435, 0.480, 0.543, 0.608],
    ],
    "ramp": [
        [0.424, 0.553, 0.683, 0.700, 0.828],
        [0.392, 0.448, 0.526, 0.610, 0.683],
        [0.388, 0.410, 0.459, 0.514, 0.575],
        [0.385, 0.396, 0.424, 0.465, 0.507],
        [0.384, 0.390, 0.405, 0.431, 0.468],
        [0.384, 0.389, 0.399, 0.416, 0.440],
    ],
}
DURATIONS_AT_18_KNOTS = {"step": 0.865, "ramp": 0.649}  # for 4 m of penetration


def generic_ship() -> bemfem.Hull:
    return bemfem.ship(
        LENGTH,
        BEAM,
        DRAUGHT,
        depth=DEPTH,
        block_coefficient=0.664,
        midship_coefficient=0.988,
        waterplane_coefficient=0.826,
        lcb=LENGTH / 2 - SCALE * 0.0396,
    )


def offsets() -> np.ndarray:
    """Rows of x, y, z: the generic ship's breadths and areas, as Lewis sections."""
    xs = LENGTH * (1 - np.cos(np.linspace(0, np.pi, 25))) / 2
    rows = []
    for x, section in zip(xs, generic_ship().sections(xs), strict=True):
        y, z = LewisForm.nearest(section.waterline_beam, DRAUGHT, section.area).points(21)
        y, z = np.append(y, y[-1]), np.append(z + DRAUGHT, DEPTH)
        rows.append(np.column_stack([np.full(len(y), x), y, z]))
    return np.abs(np.vstack(rows)).round(3)


def run() -> Comparison:
    hull = bemfem.Hull.from_offsets(*offsets().T, DRAUGHT)
    result = bemfem.collision(hull, [0.25, 0.5, 1, 2, 4, 8, 1000])
    generic = bemfem.collision(generic_ship())
    gaps = [result.impacts[name].added_mass - table for name, table in TABLE_2.items()]
    step, ramp = (result.impacts[name].added_mass[3, 1] for name in TABLE_2)
    late = np.abs(result.ratios["step"][-1] / result.long_limit - 1).max()
    checks = [
        Check("m(∞)/m against the paper's 0.382", 100 * (result.short_limit / LIMIT - 1), 5, "%"),
        Check("Sum rule, eq. 14", 100 * (result.response.sum_rule - 1), 0.5, "%"),
        Check("Time domain against frequency domain", 100 * result.disagreement, 1, "%"),
        Check("A collision of 1,000 s against m(0)", 100 * late, 0.5, "%"),
        *(
            Check(
                f"Duration of a {name} at 18 knots and 4 m",
                100 * (result.impacts[name].duration[3, 1] / duration - 1),
                0.5,
                "%",
            )
            for name, duration in DURATIONS_AT_18_KNOTS.items()
        ),
    ]
    return Comparison(
        title="Motora's ship in a collision",
        source="S. Motora, M. Fujino, M. Sugiura and M. Sugita, Equivalent added mass of ships in "
        "collisions, from J. Soc. Naval Architects of Japan 126 (1969).",
        published="The dimensions, form coefficients and centre of buoyancy of Table 1, at 58 "
        "times the model's size; m(∞)/m; and Table 2, model-transcribed.",
        assumed="The lines, which the paper does not give. Breadths and areas are those of the "
        "built-in `ship`, with a level keel and pointed ends. Sections are Lewis forms, since the "
        "paper uses Tasai's section coefficients. The mass is the displacement at the listed "
        "block coefficient; the listed 53.0 kg is 2.4% more.",
        checks=checks,
        tables=[_table(result)],
        charts=[_chart(result)],
        remarks=f"m(∞)/m is {result.short_limit:.3f}. It depends on the unknown lines: with the "
        f"built-in ship's own superelliptic sections it is {generic.short_limit:.3f}, which is "
        f"{1 - generic.short_limit / LIMIT:.1%} below the paper.\n\n"
        f"Table 2 is shown, not checked. Ours differs from it by {np.min(gaps):+.2f} to "
        f"{np.max(gaps):+.2f}, and is higher for long collisions. The paper replaces its "
        "integrand by a few straight lines, and disagrees with itself: at 18 knots and 4 m the "
        "table has 0.475 for a step and 0.396 for a ramp, and the text 0.57 and 0.47. We find "
        f"{step:.2f} and {ramp:.2f}. Its 0.504 at 14 knots and 2 m breaks its own trend.",
    )


def _table(result: CollisionResult) -> Table:
    knots, penetration = np.meshgrid(result.speeds / KNOT, result.penetrations, indexing="ij")
    columns = [
        Column("speed", "kn", knots.ravel()),
        Column("penetration", "m", penetration.ravel()),
    ]
    for name, table in TABLE_2.items():
        columns.append(Column(f"{name}, paper", "", np.ravel(table), ".3f"))
        columns.append(Column(f"{name}, ours", "", result.impacts[name].added_mass.ravel(), ".3f"))
    return Table("motora", "Table 2: added mass for energy, over the ship's mass", columns)


def _chart(result: CollisionResult) -> Chart:
    plots = []
    for name, table in TABLE_2.items():
        duration, ours = result.impacts[name].duration.ravel(), result.impacts[name].added_mass
        order = np.argsort(duration)
        curves = [
            Curve("bemfem", duration[order], ours.ravel()[order]),
            Curve("Table 2", duration, np.ravel(table), "points"),
        ]
        plots.append(Plot(name.capitalize(), "Duration [s]", "Added mass / ship's mass", curves))
    return Chart("motora", "Equivalent added mass for energy", plots)


if __name__ == "__main__":
    path = ROOT / "cases" / "collision" / "offsets.csv"
    np.savetxt(path, offsets(), "%g", ",", header="x,y,z", comments="")
