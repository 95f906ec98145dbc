"""The exports, taken as BEMIO, RAFT and OpenFAST take them."""

import math
import pickle

import numpy as np
import pytest
import xarray

import bemfem

HULL = bemfem.box(40, 8, 2, panels=100)
SHAPES = {"x": [0, 20, 40], "sag": [1.0, -1.0, 0.5]}
CASE = """\
format = 1
water.depth = 6.0
hull = { shape = "box", length = 40.0, beam = 8.0, draught = 2.0, panels = 100 }
loading = { centre_of_gravity = [20.0, 0.0, 3.0] }
[radiation]
omega = [0.3, 0.6]
headings = [90.0]
pressures = 0
"""
pytestmark = pytest.mark.filterwarnings("ignore::bemfem.ModelWarning")


def blocks(path):
    """Added mass over ρ by rising period, as RAFT sorts it."""
    table = np.loadtxt(path, usecols=range(4))
    periods, place = np.unique(table[:, 0], return_inverse=True)
    found = np.zeros((len(periods), 6, 6))
    found[place, table[:, 1].astype(int) - 1, table[:, 2].astype(int) - 1] = table[:, 3]
    assert list(table[:, 0] <= 0) == sorted(table[:, 0] <= 0, reverse=True)
    return periods.tolist(), found


@pytest.mark.parametrize("method", ["bem", "strip"])
def test_netcdf_equals_a_solve_about_the_centre_of_gravity(method):
    loading = bemfem.Loading(656e3, (19.0, 0.3, 3.5), (3, 10, 10))
    options = {"headings": [120.0], "shapes": SHAPES, "loading": loading, "method": method}
    result = bemfem.radiation(HULL, [0.8, math.inf], **options)
    direct = bemfem.radiation(HULL, [0.8, math.inf], centre=loading.centre_of_gravity, **options)
    found = bemfem.capytaine_dataset(result)
    assert found.rotation_center.values == pytest.approx([-1, 0.3, 1.5])
    assert found.center_of_mass.values == pytest.approx([-1, 0.3, 1.5])
    # The wave's crest stays at the dataset's origin, and reaches G a phase k · r later.
    lag = 0.8**2 / 9.81 * (-1 * math.cos(math.radians(120)) + 0.3 * math.sin(math.radians(120)))
    real, imaginary = found.excitation_force.values[:, :, 0]
    for ours, expected in [
        (found.added_mass.values, direct.added_mass),
        (found.radiation_damping.values, direct.damping),
        (found.hydrostatic_stiffness.values, direct.stiffness),
        (real[0] + 1j * imaginary[0], direct.excitation[0, 0] * np.exp(1j * lag)),
    ]:
        size = np.nanmax(np.abs(expected))
        np.testing.assert_allclose(ours, expected, rtol=1e-4, atol=1e-6 * size)
    assert abs(result.added_mass[0, 3, 3] / direct.added_mass[0, 3, 3] - 1) > 0.1
    assert np.isnan(real[1]).all()  # by which BEMIO drops infinite frequency


@pytest.mark.parametrize("omega", [[0.3, 0.6], [0, 0.3, 0.6, math.inf], [math.inf, 0.6, 0.3]])
@pytest.mark.parametrize(("method", "depth"), [("bem", 6.0), ("strip", math.inf)])
def test_the_first_two_blocks_are_zero_and_infinite_frequency(tmp_path, omega, method, depth):
    options = {"water": bemfem.Water(depth=depth), "method": method}
    result = pickle.loads(pickle.dumps(bemfem.radiation(HULL, omega, **options)))
    periods, found = blocks(bemfem.write_wamit(result, tmp_path / "a", layout="openfast")[0])
    assert periods == pytest.approx([-1, 0, 2 * math.pi / 0.6, 2 * math.pi / 0.3])
    expected = bemfem.radiation(HULL, [0, math.inf, 0.6, 0.3], **options).added_mass / 1025
    assert np.isinf(expected[0, 2, 2]) and np.isfinite(expected[0, 1, 1])
    expected = np.where(np.isinf(expected), expected[3], expected)
    assert found == pytest.approx(np.nan_to_num(expected), rel=1e-4, abs=1e-2)


def test_files_that_would_be_misread_come_with_a_warning(tmp_path):
    result = bemfem.radiation(HULL, [0.6], loading=bemfem.Loading(656e3, (20, 0, 3), (3, 9, 9)))
    with pytest.warns(bemfem.ModelWarning) as said:
        bemfem.write_wamit(result, tmp_path / "a")
    assert ["RAFT" in str(said[0].message), ".hst" in str(said[1].message)] == [True, True]


@pytest.mark.parametrize("as_they_are", [False, True])
def test_a_case_s_files_suit_those_programs_unless_it_says_otherwise(dry_barge, as_they_are):
    keys = 'wamit_layout = "plain"\nnetcdf_about = "centre"' * as_they_are
    (case := dry_barge()).joinpath("case.toml").write_text(CASE + keys)
    summary = bemfem.run_case(case)
    assert summary["radiation"]["omega"] == [0.3, 0.6]
    assert (blocks(case / "results/radiation.1")[0][:2] == [-1, 0]) != as_they_are
    # Roll stiffness over ρg about the waterline: I + V z_B, and −V z_G for the weight.
    roll = np.loadtxt(case / "results/radiation.hst")[3 * 6 + 3, 2]
    assert roll == pytest.approx(40 * 8**3 / 12 - 640 - 640 * as_they_are, rel=1e-5)
    assert any("weight's stiffness" in text for text in summary["notes"]) != as_they_are
    with xarray.open_dataset(case / "results/radiation.nc") as found:
        assert found.rotation_center.values[2] == pytest.approx(0 if as_they_are else 1)
