"""The S175 container ship under way: our strip theory against ShipX's."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

import bemfem
from bemfem.base.arrays import Array
from bemfem.base.messages import collect
from bemfem.base.result import Chart, Column, Curve, Plot, Table
from bemfem.geometry.motions import rigid_displacement
from bemfem.seas.seakeeping.result import UNITS
from bemfem.seas.seakeeping.solve import DEFAULT_METHOD
from bemfem.strip.equations import Equations
from bemfem.strip.strips import MOTIONS, ROLL
from validation.comparison import Check, Comparison, data
from validation.shipx import Veres, read_veres

WATERLINE = 9.5
CENTRE_OF_GRAVITY = (-2.547, 0.0, 9.55)
GYRADII = (8.331, 42.0, 42.0)
ORIGIN = (-2.547, 0.0, WATERLINE)  # of Veres' results

ENCOUNTER = (0.25, 1.5)  # rad/s
HIGHEST_OMEGA = 1.05  # rad/s: waves of L/3
TOLERANCE = {"Added mass": 10.0, "Damping": 10.0, "Force": 8.0, "Motion": 8.0}  # % of the peak
SECTORS = {"head and bow": (120, 180), "beam": (70, 110), "quartering and following": (0, 60)}
_PAIRS = [(i, j) for i in range(5) for j in range(5) if i % 2 == j % 2]


def reference() -> Veres:
    return read_veres(*(data(f"shipx/s175.{end}") for end in ("re1", "re7.gz", "re8")))


def run() -> Comparison:
    theirs = reference()
    ours, encounter = _ours(theirs)
    kept = (np.abs(encounter) >= ENCOUNTER[0]) & (np.abs(encounter) <= ENCOUNTER[1])
    kept &= theirs.omega <= HIGHEST_OMEGA
    coefficients = list(_coefficient_gaps(ours, theirs, kept))
    waves = list(_wave_gaps(ours, theirs, kept))
    checks = [
        Check(f"{kind} in {name}", max(gaps), TOLERANCE[kind], "%") for kind, name, *gaps in waves
    ]
    for column, kind in ((1, "Added mass"), (3, "Damping")):
        own = [row[column : column + 2] for row in coefficients if row[0] in MOTIONS]
        checks.append(Check(f"{kind}, worst diagonal term", np.max(own), TOLERANCE[kind], "%"))
    coefficient_names = [
        f"{kind}, {speed}" for kind in ("Added mass", "Damping") for speed in ("at rest", "moving")
    ]
    return Comparison(
        title="S175 at 0 to 20 knots against ShipX",
        source="ShipX Veres 4.02, run and published by T. I. Fossen in the Marine Systems "
        "Simulator (MIT licence).",
        published="The offsets, the loading, and matrices, forces and motions at 5 speeds, 19 "
        "headings and 36 frequencies.",
        assumed="Nothing. For the motions, the roll inertia and damping that Veres adds to "
        "potential flow are read from its file and added to ours.",
        checks=checks,
        tables=[
            _table("shipx_waves", "Forces and motions", ["Kind", "Mode"], list(SECTORS), waves),
            _table("shipx_coefficients", "Coefficients", ["Term"], coefficient_names, coefficients),
        ],
        charts=[_coefficient_chart(ours, theirs, encounter), *_wave_charts(ours, theirs, kept)],
        remarks=f"Each figure is the greatest difference over the {kept.sum():,} conditions with "
        f"waves longer than L/3 and encounter frequencies of {ENCOUNTER[0]} to {ENCOUNTER[1]} "
        "rad/s in size. Forces and motions are compared as complex numbers, against the "
        "peak at the same speed. A coefficient is judged against the peak of its diagonal terms. "
        "Outside that range the programs part: at lower frequencies Veres' heave added mass stops "
        "growing, and at higher ones it overshoots the infinite-frequency limit.",
    )


def _ours(theirs: Veres) -> tuple[Veres, Array]:
    """Our results about Veres' origin, over sway to yaw, and the encounter frequencies."""
    hull = bemfem.read_hull(data("hulls/s175_offsets.csv"), waterline=WATERLINE)
    loading = bemfem.loading_for(hull, centre_of_gravity=CENTRE_OF_GRAVITY, gyradii=GYRADII)
    with collect():
        result = bemfem.seakeeping(
            hull, theirs.omega, loading=loading, speeds=theirs.speeds, headings=theirs.headings
        )
    found, encounter = result.motions[DEFAULT_METHOD], result.conditions.solved_encounter
    carry = np.eye(6)
    carry[:3] = rigid_displacement(np.array([CENTRE_OF_GRAVITY]), ORIGIN)[0].T
    carry = carry[1:, 1:]
    inertia, added_mass, damping, stiffness = (
        carry.T @ matrix @ carry
        for matrix in (loading.inertia[1:, 1:], found.added_mass, found.damping, found.stiffness)
    )
    forces, roll = found.excitation @ carry, np.diag(np.eye(5)[ROLL])
    equations = Equations(
        (added_mass + theirs.roll_inertia[..., None, None] * roll).reshape(-1, 5, 5),
        (damping + theirs.roll_damping[..., None, None] * roll).reshape(-1, 5, 5),
        stiffness.reshape(-1, 5, 5),
        forces.reshape(-1, 5),
    )
    motions = equations.solve(inertia, encounter.ravel()).reshape(forces.shape)
    ours = replace(theirs, motions=motions, forces=forces, added_mass=added_mass, damping=damping)
    return ours, encounter


def _wave_gaps(ours: Veres, theirs: Veres, kept: Array) -> Iterator[tuple]:
    for kind, field in (("Force", "forces"), ("Motion", "motions")):
        for index, name in enumerate(MOTIONS):
            reference = getattr(theirs, field)[..., index + 1] * kept
            gap = np.abs(getattr(ours, field)[..., index] * kept - reference)
            gap *= 100 / np.abs(reference).max(axis=(1, 2), keepdims=True)
            sectors = [(theirs.headings >= a) & (theirs.headings <= b) for a, b in SECTORS.values()]
            yield kind, name, *(gap[:, sector].max() for sector in sectors)


def _coefficient_gaps(ours: Veres, theirs: Veres, kept: Array) -> Iterator[tuple]:
    gaps = []
    for field in ("added_mass", "damping"):
        mask = kept[..., None, None]
        reference = getattr(theirs, field)[..., 1:, 1:] * mask
        gap = np.abs(getattr(ours, field) * mask - reference).max(axis=(1, 2))
        peak = np.sqrt(np.abs(reference).max(axis=(1, 2)).diagonal(axis1=1, axis2=2))
        gap *= 100 / (peak[:, :, None] * peak[:, None])
        gaps += [gap[0], gap[1:].max(axis=0)]
    for i, j in _PAIRS:
        yield _term(i, j), *(gap[i, j] for gap in gaps)


def _term(i: int, j: int) -> str:
    return MOTIONS[i] if i == j else f"{MOTIONS[i]}–{MOTIONS[j]}"


def _table(name: str, title: str, words: list[str], numbers: list[str], rows: list[tuple]) -> Table:
    columns = [
        Column(heading, "%" if heading in numbers else "", values, ".1f")
        for heading, values in zip(words + numbers, zip(*rows, strict=True), strict=True)
    ]
    return Table(name, f"{title}: greatest difference from ShipX, over the peak", columns)


def _coefficient_chart(ours: Veres, theirs: Veres, encounter: Array) -> Chart:
    plots = []
    for field in ("added_mass", "damping"):
        for i, j in ((0, 0), (1, 1), (2, 2), (3, 3), (4, 4), (1, 3)):
            curves = []
            for colour, (speed, label) in enumerate(((0, "at rest"), (-1, "20 knots"))):
                x = encounter[speed, 0]
                shown = (x >= ENCOUNTER[0]) & (x <= ENCOUNTER[1])
                own = getattr(ours, field)[speed, 0, shown, i, j]
                other = getattr(theirs, field)[speed, 0, shown, i + 1, j + 1]
                curves.append(Curve(label, x[shown], own, colour=colour))
                curves.append(Curve(f"ShipX, {label}", x[shown], other, "points", colour))
            title = f"{_term(i, j).capitalize()} {field.replace('_', ' ')}"
            plots.append(Plot(title, "Encounter frequency [rad/s]", "SI units", curves))
    return Chart("shipx_coefficients", "S175: coefficients", plots)


def _wave_charts(ours: Veres, theirs: Veres, kept: Array) -> Iterator[Chart]:
    shown = theirs.omega <= HIGHEST_OMEGA
    for field in ("forces", "motions"):
        plots = []
        for index, name in enumerate(MOTIONS):
            curves = []
            for colour, angle in enumerate((180, 150, 120, 90, 60)):
                at = (-1, int(np.abs(theirs.headings - angle).argmin()), shown)
                own, other = (
                    np.where(kept[at], np.abs(values[at]), np.nan)
                    for values in (
                        getattr(ours, field)[..., index],
                        getattr(theirs, field)[..., index + 1],
                    )
                )
                curves.append(Curve(f"{angle}°", theirs.omega[shown], own, colour=colour))
                curves.append(Curve("", theirs.omega[shown], other, "points", colour))
            force = "N/m" if UNITS[name] == "m/m" else "N m/m"
            unit = UNITS[name] if field == "motions" else force
            plots.append(Plot(name.capitalize(), "Wave frequency [rad/s]", unit, curves))
        yield Chart(f"shipx_{field}", f"S175 at 20 knots: {field}; points are ShipX's", plots)
