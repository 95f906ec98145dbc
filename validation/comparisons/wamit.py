"""Bodies in waves: a tanker, a barge and a cylinder against WAMIT, and Hulme's hemisphere."""

import math
from dataclasses import dataclass

import numpy as np

import bemfem
from bemfem.base.arrays import Array
from bemfem.base.result import Chart, Column, Curve, Plot, Table
from bemfem.seas.radiation.result import RadiationResult
from validation.comparison import Check, Comparison, data

# Hulme (1982): A/ρ∇ and B/ρ∇ω of a hemisphere of radius a, in surge and in heave.
_KA = np.array([0.1, 0.5, 1.0, 1.6, 2.5, 3.0, 4.0, 5.0])
_HULME_MASS = (
    (0.5223, 0.6439, 0.5740, 0.3371, 0.1961, 0.1720, 0.1620, 0.1679),
    (0.8627, 0.5861, 0.4284, 0.3871, 0.3988, 0.4111, 0.4322, 0.4471),
)
_HULME_DAMPING = (
    (0.0010, 0.0987, 0.3535, 0.3929, 0.2769, 0.2237, 0.1510, 0.1073),
    (0.1816, 0.3391, 0.2484, 0.1469, 0.0674, 0.0452, 0.0219, 0.0116),
)
HEMISPHERE_OMEGA = np.sqrt(bemfem.Water().gravity * _KA)

_TITLES = {"added_mass": "added mass", "damping": "damping", "excitation": "exciting force"}
_TOLERANCES = {"added_mass": 2.0, "damping": 3.0, "excitation": 2.0}  # % of the peak


@dataclass(frozen=True)
class _Body:
    """`reference` is laid out as the result is, and holds NaN where the source gives nothing."""

    name: str
    result: RadiationResult
    reference: dict[str, Array]
    motions: list[int]
    plotted: tuple[int, int]
    tolerances: dict[str, float]

    def misses(self, quantity: str) -> float:
        """The worst difference in per cent of its curve's peak. Forces are compared as complex
        numbers, and a coupling is judged by the geometric mean of its two motions' peaks."""
        ours, theirs = getattr(self.result, quantity), self.reference[quantity]
        gaps, sizes = (
            np.nan_to_num(np.abs(values[..., self.motions])) for values in (ours - theirs, theirs)
        )
        if quantity == "excitation":
            return 100 * float((gaps / sizes.max(axis=(0, 1))).max())
        peaks = sizes[:, self.motions].max(axis=0).diagonal()
        return 100 * float((gaps[:, self.motions] / np.sqrt(np.outer(peaks, peaks))).max())

    def chart(self) -> Chart:
        plots, omega = [], self.result.omega
        shown = np.isfinite(omega)
        for k in self.plotted:
            for quantity, theirs in self.reference.items():
                ours = getattr(self.result, quantity)
                pair = [
                    np.abs(values[-1, :, k]) if quantity == "excitation" else values[:, k, k]
                    for values in (ours, theirs)
                ]
                curves = [
                    Curve("bemfem", omega[shown], pair[0][shown]),
                    Curve("reference", omega[shown], pair[1][shown], "points"),
                ]
                label = f"{_TITLES[quantity]} [SI]"
                plots.append(Plot(self.result.dofs[k], "ω [rad/s]", label, curves))
        return Chart(self.name, self.name.capitalize(), plots)


def hemisphere_series() -> dict[str, Array]:
    """(omega, motion) for a radius of 1 m in the default water. Only surge and heave are given."""
    values = np.full((2, len(_KA), 6), np.nan)
    values[..., [0, 2]] = np.transpose([_HULME_MASS, _HULME_DAMPING], (0, 2, 1))
    values *= bemfem.Water().density * 2 * math.pi / 3
    return {"added_mass": values[0], "damping": values[1] * HEMISPHERE_OMEGA[:, None]}


def _rows(name: str) -> list[list[float]]:
    lines = data(f"wamit/{name}").read_text().splitlines()
    return [[float(word) for word in line.split()] for line in lines if "WAMIT" not in line]


def _omega(period: float) -> float:
    return {-1: 0.0, 0: math.inf}.get(period) if period <= 0 else 2 * math.pi / period


def _against_wamit(
    name: str,
    hull: bemfem.Hull,
    water: bemfem.Water,
    wanted: list[float],
    motions: list[int],
    plotted: tuple[int, int],
    **options: object,
) -> _Body:
    """At the file's frequencies nearest to those wanted. Its length scale is 1 m."""
    rows = _rows(f"{name}.1")
    rates = np.unique([_omega(row[0]) for row in rows])
    omega = np.unique([rates[np.abs(np.arctan(rates) - math.atan(w)).argmin()] for w in wanted])
    result = bemfem.radiation(hull, omega, water=water, estimate_error=False, **options)
    places = {rate: place for place, rate in enumerate(omega)}
    added_mass, damping = np.full((2, *result.added_mass.shape), np.nan)
    for period, i, j, *values in rows:
        if (rate := _omega(period)) in places:
            at = places[rate], int(i) - 1, int(j) - 1
            added_mass[at] = water.density * values[0]
            damping[at] = water.density * rate * values[1] if period > 0 else 0
    reference = {"added_mass": added_mass, "damping": damping}
    if headings := result.headings.tolist():
        forces = reference["excitation"] = np.full(result.excitation.shape, np.nan, complex)
        for period, heading, i, _, _, real, imaginary in _rows(f"{name}.3"):
            if _omega(period) in places and heading in headings:
                at = headings.index(heading), places[_omega(period)], int(i) - 1
                forces[at] = water.density * water.gravity * complex(real, -imaginary)
    return _Body(name, result, reference, motions, plotted, _TOLERANCES)


def _bodies() -> list[_Body]:
    tanker = _against_wamit(
        "tanker",
        bemfem.read_hull(data("hulls/tanker.gdf")),
        bemfem.Water(1025, 9.80665),
        [0, *np.linspace(0.1, 0.96, 13), math.inf],
        [0, 1, 2, 3, 4, 5],
        (2, 3),
        headings=[30, 90, 150],
        centre=[0, 0, 0],
    )
    shapes = np.genfromtxt(data("wamit/barge_shapes.csv"), delimiter=",", names=True)
    barge = _against_wamit(
        "barge",
        bemfem.box(80, 10, 5),
        bemfem.Water(1000, 9.81),
        [0, *np.linspace(0.15, 1.3, 12), math.inf],
        [2, 6, 7, 8, 9],
        (2, 6),
        shapes={name: shapes[name] for name in shapes.dtype.names},
    )
    cylinder = _against_wamit(
        "cylinder",
        bemfem.read_hull(data("hulls/cylinder_with_lid.gdf")),
        bemfem.Water(1000, 9.81, 3.0),
        [0.04, 0.3, *np.linspace(0.8, 12, 20), math.inf],
        [0, 2, 4],
        (0, 2),
        headings=[0],
        centre=[0, 0, 0],
    )
    result = bemfem.radiation(bemfem.ellipsoid(2, 2, 1), HEMISPHERE_OMEGA, estimate_error=False)
    diagonal = np.where(np.eye(6), 1, np.nan)
    series = {name: values[..., None] * diagonal for name, values in hemisphere_series().items()}
    tolerances = {"added_mass": 0.5, "damping": 1.0}
    return [
        tanker,
        barge,
        cylinder,
        _Body("hemisphere", result, series, [0, 2], (0, 2), tolerances),
    ]


def run() -> Comparison:
    bodies = _bodies()
    checks = [
        Check(f"{b.name.capitalize()}, {_TITLES[name]}", b.misses(name), b.tolerances[name], "%")
        for b in bodies
        for name in b.reference
    ]
    omegas = [body.result.omega for body in bodies]
    columns = [
        Column("body", "", [body.name for body in bodies]),
        Column("panels", "", [body.result.panels for body in bodies], "d"),
        Column("frequencies", "", [len(omega) for omega in omegas], "d"),
        Column("highest finite ω", "rad/s", [omega[omega < math.inf].max() for omega in omegas]),
        Column("motions", "", [", ".join(b.result.dofs[k] for k in b.motions) for b in bodies]),
    ]
    return Comparison(
        title="Bodies in waves, against WAMIT and Hulme",
        source="WAMIT 6.3 on a tanker (NTNU, in cybergalactic/MSS); WAMIT 7.2 on a flexible barge "
        "(NREL, in WEC-Sim/WEC-Sim_Applications); WAMIT on a cylinder in 3 m of water "
        "(WEC-Sim/WEC-Sim); Hulme's 1982 series solution for a hemisphere, quoted at second hand.",
        published="The panels of the tanker and the cylinder, and the barge's sizes and shapes.",
        assumed="The barge and the hemisphere have our default meshes. The cylinder's own lid is "
        "dropped for ours.",
        checks=checks,
        tables=[Table("wamit_bodies", "What is compared", columns)],
        charts=[body.chart() for body in bodies],
        remarks="Each figure is the worst difference over the peak of its curve. Couplings are "
        "included, over the geometric mean of their two motions' peaks, and exciting forces are "
        "compared as complex numbers, so signs and phases count. The tanker and the barge stop "
        "short of their first irregular frequencies; the cylinder and the hemisphere pass through "
        "several.",
    )
