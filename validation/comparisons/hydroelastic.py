"""Elastic bodies in waves: a model barge and a floating plate as measured, and WAMIT's barge."""

import csv
from importlib.util import find_spec

import numpy as np

import bemfem
from bemfem.base.arrays import Array
from bemfem.base.result import Chart, Column, Curve, Plot, Table
from validation.comparison import Check, Comparison, MissingDataError, data
from validation.elastic_barges import GivenModes, capytaine_moments

_Part = tuple[list[Check], Table, Chart]


def _columns(name: str) -> Array:
    return np.genfromtxt(data(name), delimiter=",", names=True)


def _model_barge() -> _Part:
    if not find_spec("capytaine"):
        raise MissingDataError("Capytaine is absent: install bemfem[benchmark]")
    with data("measured/model_barge.csv").open() as file:
        given = {row[0]: np.array(row[1].split(), float) for row in list(csv.reader(file))[1:]}
    length, beam, depth, mass = (given[k][0] for k in ("length", "breadth", "depth", "total_mass"))
    water, lumps = bemfem.Water(1000), given["point_masses"]
    places = given["point_mass_stations_of_20"] * length / 20
    girder = bemfem.Girder(
        x=[0, length],
        mass=(mass - lumps.sum()) / length,
        vertical_inertia=given["I_vertical"][0],
        vertical_shear_area=given["area"][0] * given["shear_area_fraction_vertical"][0],
        youngs_modulus=2.15e9,
        poisson_ratio=0.22,
        point_masses=[bemfem.PointMass(x, m) for x, m in zip(places, lumps, strict=True)],
    )
    hull = bemfem.box(length, beam, mass / (water.density * length * beam), depth=depth)
    measured = _columns("measured/model_barge_moments.csv")
    omega, runs = measured["omega_rad_s"], np.array([measured[f"CM_run{k}"] for k in (1, 2, 3)])
    ours, scale = {}, water.density * water.gravity * length**2 * beam
    for method in ("bem", "strip"):
        found = bemfem.springing(hull, girder, omega, water=water, method=method, cuts=length / 2)
        ours[method] = found.amplitude("bending_moment").ravel() / scale
    x = np.r_[places, length * (np.arange(400) + 0.5) / 400] - length / 2
    masses = np.r_[lumps, np.full(400, (mass - lumps.sum()) / 400)]
    peer = capytaine_moments(np.array([length, beam, hull.draught]), x, masses, omega) / scale
    mean, gap = runs.mean(axis=0), _worst(ours["bem"] / peer - 1)
    checks = [Check("Model barge by panels against Capytaine, worst wave", 100 * gap, 3, "%")]
    columns = [
        Column("wavelength / L", "", measured["lambda_over_L"]),
        Column("measured, mean", "", mean, ".4f"),
        Column("range of the runs", "%", 100 * np.ptp(runs, axis=0) / mean, ".0f"),
        Column("Capytaine", "", peer, ".4f"),
        *(Column(name, "", values, ".4f") for name, values in ours.items()),
        *(Column(f"{k} − measured", "%", 100 * (v / mean - 1), "+.0f") for k, v in ours.items()),
    ]
    ratios = measured["lambda_over_L"]
    curves = [Curve(name, ratios, values) for name, values in ours.items()]
    curves.append(Curve("measured", np.tile(ratios, 3), runs.ravel(), "points"))
    title = "The model barge's midship moment over ρgL²B × wave amplitude"
    plot = Plot("Head waves", "Wavelength / L", "Moment", curves)
    return checks, Table("barge", title, columns), Chart("barge", "The model barge", [plot])


def _floating_plate() -> _Part:
    length, beam, thickness, density = 300.0, 60.0, 2.0, 256.25
    water = bemfem.Water(1025, depth=58.5)
    girder = bemfem.Girder(
        x=[0, length],
        mass=density * beam * thickness,
        vertical_inertia=beam * thickness**3 / 12,
        vertical_shear_area=beam * thickness * 5 / 6,
        youngs_modulus=11.9e9,
        poisson_ratio=0.13,
    )
    hull = bemfem.box(length, beam, thickness * density / water.density, depth=thickness)
    measured = _columns("measured/floating_plate.csv")
    ratios = np.unique(measured["wavelength_over_length"])
    k, along = 2 * np.pi / (ratios * length), np.linspace(-1, 1, 81)
    omega = np.sqrt(water.gravity * k * np.tanh(k * water.depth))
    found = bemfem.springing(
        hull, girder, omega, water=water, cuts=length * (1 + along) / 2, damping_ratio=0.0
    )
    plots, gaps = [], []
    for ratio, ours in zip(ratios, found.amplitude("deflection")[0, 0], strict=True):
        rows = measured[measured["wavelength_over_length"] == ratio]
        gaps.append(np.interp(rows["position"], along, ours) - rows["deflection"])
        points = Curve("measured", rows["position"], rows["deflection"], "points")
        curves = [Curve("bemfem", along, ours), points]
        plots.append(Plot(f"Wavelength {ratio:g} L", "Position", "Deflection", curves))
    checks = [
        Check("Floating plate, r.m.s. of 90 points", np.sqrt(np.mean(np.square(gaps))), 0.08),
        Check("Floating plate, worst point", _worst(np.ravel(gaps)), 0.25),
    ]
    columns = [
        Column("wavelength / L", "", ratios),
        Column("greatest measured", "", [max(plot.curves[1].y) for plot in plots], ".2f"),
        Column("r.m.s. gap", "", np.sqrt(np.mean(np.square(gaps), axis=1)), ".3f"),
        Column("worst gap", "", [_worst(gap) for gap in gaps], "+.3f"),
    ]
    table = Table("plate", "The floating plate's deflection over the wave amplitude", columns)
    return checks, table, Chart("plate", "The floating plate, with waves from the right", plots)


def _wamit_barge() -> _Part:
    lines = data("wamit/barge.frc").read_text().splitlines()
    masses, springs = (np.loadtxt(lines[top : top + 10]).diagonal() for top in (5, 17))
    table = np.loadtxt(data("wamit/barge_shapes.csv"), delimiter=",", skiprows=1)
    x, shapes = table[:, 0], table[:, 1:]
    structure = GivenModes(x, shapes / np.sqrt(masses[6:]), springs[6:] / masses[6:], masses[0])
    rows = np.loadtxt(data("wamit/barge.4"), skiprows=1).reshape(-1, 10, 7)
    rows = rows[(rows[:, 0, 0] > 2.5) & (rows[:, 0, 0] < 30)]
    periods, motions, cuts = rows[:, 0, 0], rows[..., 5] - 1j * rows[..., 6], [0.0, 40.0, 80.0]
    theirs = motions[:, [2]] + motions[:, 6:] @ [np.interp(cuts, x, shape) for shape in shapes.T]
    hull, water = bemfem.box(80, 10, 5), bemfem.Water(1000, 9.81)
    loading = bemfem.Loading(masses[0], (40, 0, 2.5), (4, 80 / 12**0.5, 80 / 12**0.5))
    ours = bemfem.springing(
        hull,
        structure,
        2 * np.pi / periods,
        water=water,
        loading=loading,
        headings=0,
        cuts=cuts,
        damping_ratio=0.0,
    ).elastic["deflection"][0, 0]
    checks, plots, peaks = [], [], []
    for name, weights in (("deflection amidships", [0, 1, 0]), ("bending", [0.5, -1, 0.5])):
        own, wanted = ours @ weights, theirs @ weights
        gaps = np.abs(own - wanted) / np.abs(wanted).max()
        checks.append(Check(f"WAMIT's barge, {name}, worst period", 100 * gaps.max(), 3, "%"))
        peaks.append((name, np.abs(wanted).max(), np.abs(own).max(), periods[gaps.argmax()]))
        curves = [
            Curve("bemfem", periods, abs(own)),
            Curve("WAMIT", periods, abs(wanted), "points"),
        ]
        plots.append(Plot(name.capitalize(), "Period [s]", "m per m", curves, log_x=True))
    heads = [("response", ""), ("WAMIT's peak", ""), ("ours", ""), ("worst gap at", "s")]
    columns = [Column(*h, v) for h, v in zip(heads, zip(*peaks, strict=True), strict=True)]
    title = f"WAMIT's barge at {len(periods)} periods"
    return checks, Table("wamit", title, columns), Chart("wamit", "WAMIT's elastic barge", plots)


def _worst(gaps: Array) -> float:
    return float(gaps[np.abs(gaps).argmax()])


def run() -> Comparison:
    checks, tables, charts = zip(_model_barge(), _floating_plate(), _wamit_barge(), strict=True)
    panels, strips = (np.array(column.values) for column in tables[0].columns[-2:])
    return Comparison(
        title="Elastic bodies in waves, measured and by WAMIT",
        source="A 1.52 m model barge in head waves (santiagoerro/springing); Yago and Endo's "
        "floating plate, as read from their plots in oriolcg/MonolithicFEMVLFS.jl; and WAMIT 7.2 "
        "on a barge with four bending shapes (NREL, in WEC-Sim/WEC-Sim_Applications).",
        published="Sizes, masses and stiffnesses of all three, the plate's depth of water, and "
        "WAMIT's shapes. Nothing is fitted.",
        assumed="The model barge is in deep water, with its mass on the waterline. The plate is a "
        "beam that does not bend across its width, and the end that moves most faces the waves. "
        "Neither it nor WAMIT's barge has structural damping. Meshes and modes are the defaults.",
        checks=[check for part in checks for check in part],
        tables=tables,
        charts=charts,
        remarks="**The model barge's measurements are not met.** Panels are "
        f"{-panels.max():.0f} to {-panels.min():.0f}% below them, and strips are from "
        f"{-strips.min():.0f}% below to {strips.max():.0f}% above. Capytaine, with a sum of forces "
        "written apart from ours, gives the panels' values. So the gap lies between linear 3D "
        "theory and this test, and its cause is not known. The waves were as high as the "
        "draught.\n\n"
        "The plate's gaps are in wave amplitudes. Those of WAMIT's barge are between complex "
        "values, over the peak; its bending is the mean rise of the ends over that of the middle. "
        "The periods pass through the two-node resonance near 3 s, and through irregular "
        "frequencies that WAMIT's run did not remove. Only the symmetric motions are compared: "
        "that run's stiffness couples surge to the three-node shape, which therefore bends by 2% "
        "of the wave even at a period of 150 s.",
    )
