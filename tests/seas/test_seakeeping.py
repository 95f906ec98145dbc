import numpy as np
import pytest
import xarray

import bemfem
from bemfem.base.messages import collect
from bemfem.bem2d.solver import solve_section

STF = "salvesen-tuck-faltinsen"
WATER = bemfem.Water()
BARGE = bemfem.box(100, 12, 4, panels=1000)
pytestmark = pytest.mark.filterwarnings("ignore::bemfem.ModelWarning")


@pytest.fixture(scope="module")
def ship():
    return bemfem.ship(100, 15, 5, block_coefficient=0.6, transom=0.6, lcb=48)


def beam(x, mass, **more):
    return bemfem.Girder(x, mass=mass, vertical_inertia=5, vertical_shear_area=0.2, **more)


@pytest.mark.parametrize(("method", "tolerance"), [(STF, 0.005), ("bem", 0.02)])
@pytest.mark.parametrize("depth", [np.inf, 40.0])
def test_a_ship_rides_a_long_wave_like_the_water(method, tolerance, depth):
    water, omega, angle = bemfem.Water(depth=depth), 0.02, np.radians(130)
    result = bemfem.seakeeping(BARGE, omega, water=water, headings=130, methods=method)
    motions, k = result.motions[method], water.wavenumber(omega)
    orbit = {
        "sway": 1j * np.sin(angle) / np.tanh(k * depth),
        "heave": 1,
        "roll": 1j * k * np.sin(angle),
        "pitch": -1j * k * np.cos(angle),
    }
    for name, exact in orbit.items():
        assert motions[name].item() == pytest.approx(exact, rel=tolerance), name


def test_strips_and_panels_agree_in_phase_on_a_slender_hull():
    hull = bemfem.wigley(100, 6, 3, panels=1200)
    result = bemfem.seakeeping(
        hull, [0.5, 0.8], headings=130, methods=[STF, "bem"], centre=[80, 2, 6]
    )
    for name in ("sway", "heave", "roll", "pitch", "yaw"):
        strip, panels = (motions[name] for motions in result.motions.values())
        assert np.abs(strip - panels).max() < 0.06 * np.abs(panels).max(), name


def test_vugts_is_the_default_theory_in_heave_and_pitch(ship):
    result = bemfem.seakeeping(
        ship, [0.6, 1.6], speeds=9, headings=[180, 0], methods=[STF, "vugts"], stations=11
    )
    assert result.conditions.encounter.min() < 0
    general, declared = result.motions.values()
    raised = result.loading.centre_of_gravity[2] - ship.hydrostatics.buoyancy_centre[2]
    for letter, values in declared.coefficients.items():
        if letter == "C":
            assert general.coefficients["C"] == pytest.approx(
                values - result.loading.mass * 9.81 * raised, rel=2e-3
            )
        else:
            assert general.coefficients[letter] == pytest.approx(values), letter
    assert general.excitation[..., 1] == pytest.approx(declared.excitation[..., 0])


def test_timman_newman_symmetry_in_all_five_motions():
    result = bemfem.seakeeping(
        bemfem.ellipsoid(100, 12, 4), 0.8, speeds=[0, 6], headings=90, stations=11
    )
    rest, moving = result.motions[STF].damping[:, 0, 0]
    coupling = (moving - rest)[:3, 3:]
    assert np.abs(coupling[[0, 1, 2], [1, 0, 1]]).min() > 1e5
    assert coupling == pytest.approx(-(moving - rest)[3:, :3].T, abs=1e-3 * np.abs(coupling).max())


def test_another_centre_moves_with_the_rigid_ship():
    given = {"speeds": 5, "headings": 140, "stations": 15}
    middle = bemfem.seakeeping(BARGE, 0.7, **given)
    arm = np.array([40.0, 5.0, 3.0])
    corner = bemfem.seakeeping(BARGE, 0.7, centre=middle.centre + arm, **given)
    sway, heave, *turn = middle.motions[STF].response.ravel()
    lag = WATER.wavenumber(0.7) * arm[:2] @ [np.cos(np.radians(140)), np.sin(np.radians(140))]
    moved = (np.array([0, sway, heave]) + np.cross(turn, arm)) * np.exp(-1j * lag)
    assert corner.motions[STF].response.ravel()[:2] == pytest.approx(moved[1:])


def test_the_damping_ratio_sets_the_height_of_the_roll_peak():
    """A circle makes no waves as it rolls, so a ratio ζ gives a peak that goes as 1/ζ."""
    hull = bemfem.elliptic_cylinder(100, 10, 5)
    loading = bemfem.loading_for(hull, centre_of_gravity=[50, 0, 4.8], gyradii=[4, 25, 25])
    given = {"loading": loading, "headings": 90, "stations": 5}
    omega = np.linspace(0.3, 0.4, 400)
    roll = (
        bemfem.seakeeping(hull, omega, roll_damping_ratio=0.02, **given).amplitude("roll").ravel()
    )
    natural = np.sqrt(9.81 * 0.2) / 4
    assert np.ptp(omega[roll > roll.max() / 2**0.5]) == pytest.approx(0.04 * natural, rel=0.05)
    damping = 0.04 * natural * loading.mass * 4**2
    same = bemfem.seakeeping(hull, omega, roll_damping=damping, **given).amplitude("roll")
    assert same.max() == pytest.approx(roll.max(), rel=0.01)


def test_keeping_pace_with_the_waves_is_finite_and_flagged():
    omega = 9.81 / 8 * np.array([0.5, 0.99, 1.0, 1.01, 1.5])
    with collect() as messages:
        result = bemfem.seakeeping(BARGE, omega, speeds=16, headings=60, methods=[STF, "vugts"])
    assert result.conditions.flagged.ravel().tolist() == [False, True, True, True, False]
    assert all(np.isfinite(motions.response).all() for motions in result.motions.values())
    assert any("3 of 5 conditions" in text for text in messages.warnings)
    assert any("Froude number reaches 0.51" in text for text in messages.warnings)
    assert result.summary()[STF]["sway"]["peak"] == result.amplitude("sway")[..., [0, 4]].max()


def test_wave_loads_close_at_both_ends_and_are_in_equilibrium(ship):
    girder = beam([-4, 45, 103], [15e3, 66e3, 15e3], point_masses=[bemfem.PointMass(-4, 2e4)])
    loads = bemfem.seakeeping(
        ship, [0.6, 0.8, 1.6], speeds=[0, 9], headings=[0, 140], girder=girder, stations=31
    ).loads
    for values in (loads.shear_force, loads.bending_moment):
        size = np.abs(values)
        assert (size[..., [0, -1]].max(axis=-1) < 1e-8 * size.max(axis=-1)).all()
    shear, moment = loads.shear_force[:, :, :2, 3:], loads.bending_moment[:, :, :2, 3:]
    slope = np.diff(moment) / np.diff(loads.x[3:])
    residual = slope + (shear[..., 1:] + shear[..., :-1]) / 2
    assert np.abs(residual).max() < 0.03 * np.abs(shear).max()


def test_a_uniform_barge_hogs_on_a_wave_of_its_own_length():
    k = 2 * np.pi / 100
    omega = np.sqrt(9.81 * k)
    section = solve_section(BARGE.section(50), WATER, omega)
    pressure = 1025 * 9.81 * np.exp(k * section.points[:, 1]) * section.normals[:, 1]
    lift = section.weights @ (pressure * (k * section.potential[0, :, 1] - 1))
    loads = bemfem.seakeeping(BARGE, omega, girder=beam([0, 100], 1025 * 48)).loads
    assert loads.bending_moment[0, 0, 0, 20] == pytest.approx(-2 * lift / k**2, rel=0.005)


def test_a_girder_that_is_not_the_loading_is_reported():
    loading = bemfem.loading_for(BARGE)
    with pytest.warns(bemfem.ModelWarning, match="adjusted to match"):
        bemfem.seakeeping(BARGE, 0.7, loading=loading, girder=beam([0, 100], 49200))
    with pytest.warns(bemfem.ModelWarning, match="no wave loads"):
        result = bemfem.seakeeping(BARGE, 0.7, loading=loading, girder=beam([0, 40], 1e5))
    assert result.loads is None


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"methods": "ogilvie"}, 'no theory "ogilvie". Did you mean "ogilvie-tuck"'),
        ({"methods": []}, "no method"),
        ({"methods": "bem", "speeds": [0, 2]}, "at rest"),
        ({"speeds": -1}, "speeds holds -1"),
        ({"omega": [0.5, np.inf]}, "omega holds inf"),
        ({"omega": 0}, "omega holds 0"),
        ({"headings": np.nan}, "headings holds nan"),
        ({"roll_damping": -1}, "roll_damping"),
        ({"loading": bemfem.Loading(1025 * 4800, (50, 0, 9), (4, 25, 25))}, "upright"),
    ],
)
def test_bad_input_is_explained(given, words):
    with pytest.raises(bemfem.InputError, match=words):
        bemfem.seakeeping(BARGE, **given)


def test_a_case_writes_labelled_results(tmp_path):
    (tmp_path / "case.toml").write_text(
        'format = 1\n[hull]\nshape = "box"\nlength = 100\nbeam = 12\ndraught = 4\n'
        f'[seakeeping]\nmethods = ["{STF}", "vossers"]\nknots = 10\nheadings = [180, 120]\n'
        "wavelength_ratios = [1, 2]\n"
    )
    summary = bemfem.run_case(tmp_path)["seakeeping"]
    assert summary["speeds"] == pytest.approx([5.14444], rel=1e-5)
    assert summary["omega"][0] == pytest.approx(np.sqrt(2 * np.pi * 9.81 / 100))
    with xarray.open_dataset(tmp_path / "results" / "seakeeping.nc") as dataset:
        size = np.hypot(*dataset.motion.sel(heading=120).values)
    assert size[0, 0, :, 2] == pytest.approx(summary[STF]["roll"]["amplitude"][0][1])
    assert np.isnan(size[1, 0, :, 2]).all()
    assert size[1, 0, :, 3] == pytest.approx(summary["vossers"]["pitch"]["amplitude"][0][1])
