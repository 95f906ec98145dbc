import math

import numpy as np
import pytest

import bemfem
from bemfem.base.messages import collect
from bemfem.classical.j_methods import Proportions, lewis

DENSITY = 1025.0


def girder_for(hull, **changes):
    columns = {
        "mass": DENSITY * hull.hydrostatics.volume / hull.length,
        "vertical_inertia": 3.0,
        "vertical_shear_area": 0.1,
        "horizontal_inertia": 6.0,
        "horizontal_shear_area": 0.15,
    }
    return bemfem.Girder([hull.aft, hull.fore], **columns | changes)


@pytest.fixture(scope="module")
def cylinder():
    """Semicircular: its sections have the added mass of the water that they displace."""
    return bemfem.elliptic_cylinder(60, 8, 4, panels=1500)


def test_strips_on_a_uniform_hull_have_a_closed_form(cylinder):
    found = bemfem.wet_modes(
        cylinder,
        girder_for(cylinder),
        directions=["vertical", "horizontal"],
        methods=["dry", "strip", "lewis"],
    )
    mass = DENSITY * math.pi * 8
    for direction, added, spring in (
        ("vertical", 1, DENSITY * 9.81 * 8),
        ("horizontal", 4 / math.pi**2, 0),
    ):
        dry = 2 * np.pi * found.frequency_hz(direction, "dry")
        wet = np.sqrt((dry**2 + spring / mass) / (1 + added)) / (2 * np.pi)
        for method in ("strip", "lewis"):
            assert found.frequency_hz(direction, method) == pytest.approx(wet, rel=3e-4)
        assert [len(x) for x in found[direction].node_positions("strip")] == [2, 3, 4, 5]


def test_heave_and_pitch_are_those_of_the_rigid_body(cylinder):
    stiff = girder_for(cylinder, vertical_inertia=3e3, vertical_shear_area=100.0)
    found = bemfem.wet_modes(cylinder, stiff, nodes=[2]).summary()["vertical"]
    rigid = bemfem.radiation(cylinder, math.inf, estimate_error=False)
    mass = stiff.total_mass
    for name, index, inertia, spring in (
        ("heave", 2, mass, 8 * 60),
        ("pitch", 4, mass * 60**2 / 12, 8 * 60**3 / 12),
    ):
        omega = math.sqrt(DENSITY * 9.81 * spring / (inertia + rigid.added_mass[0, index, index]))
        assert 2 * np.pi * found[name]["frequency_hz"]["bem"] == pytest.approx(omega, rel=1e-4)


def test_the_error_estimate_covers_a_finer_solution():
    coarse, fine = (bemfem.box(60, 10, 4, panels=count) for count in (1000, 10_000))
    found = bemfem.wet_modes(coarse, girder_for(coarse))
    better = bemfem.wet_modes(fine, girder_for(fine), basis=50, elements=80)
    miss = np.abs(found.frequency_hz() / better.frequency_hz() - 1)
    assert np.all(miss < 1.2 * found["vertical"].total_error)
    assert np.all(found["vertical"].total_error < 0.02)


def test_ready_panels_have_an_estimate_too(tmp_path):
    coarse, fine = (bemfem.box(60, 10, 4, panels=count) for count in (600, 10_000))
    bemfem.write_mesh(coarse.mesh(), tmp_path / "box.gdf")
    ready = bemfem.read_hull(tmp_path / "box.gdf")
    with collect():
        found = bemfem.wet_modes(ready, girder_for(ready))
    miss = np.abs(
        found.frequency_hz() / bemfem.wet_modes(fine, girder_for(fine)).frequency_hz() - 1
    )
    assert ready.ready
    assert np.all(
        (miss < 1.2 * found["vertical"].total_error) & (found["vertical"].total_error < 0.05)
    )


def test_a_classical_j_scales_the_strip_added_mass(cylinder):
    found = bemfem.wet_modes(cylinder, girder_for(cylinder), nodes=[2, 3], methods=["all"])
    summary = found.summary()["vertical"]
    inertia = summary["virtual_inertia"]
    j = [lewis(Proportions(60, 8, 4), nodes) for nodes in (2, 3)]
    assert inertia["strip_lewis"] == pytest.approx(j * inertia["strip"], rel=1e-4)
    assert inertia["bem"] == pytest.approx(summary["j"] * inertia["strip"], rel=1e-3)
    assert set(summary["against_bem"]) == set(inertia) - {"bem"}
    assert all(np.abs(error).max() < 0.12 for error in summary["against_bem"].values())


def test_shallow_water_lowers_frequencies_and_tends_to_deep(cylinder):
    deep, far, near = (
        bemfem.wet_modes(cylinder, girder_for(cylinder), water=bemfem.Water(depth=h)).frequency_hz()
        for h in (math.inf, 200.0, 4.8)
    )
    assert far == pytest.approx(deep, rel=1e-4)
    assert np.all(near < 0.98 * deep)


def test_a_slow_mode_takes_the_added_mass_of_its_own_frequency(cylinder):
    girder = girder_for(cylinder, vertical_inertia=0.05)
    options = {"nodes": [2], "methods": ["dry", "strip"]}
    with pytest.warns(bemfem.ModelWarning, match="own_frequency"):
        bemfem.wet_modes(cylinder, girder, **options)
    found = bemfem.wet_modes(cylinder, girder, own_frequency=True, **options)
    dry, omega = (2 * np.pi * found.frequency_hz("vertical", m)[0] for m in ("dry", "strip"))
    section = bemfem.section_coefficients(cylinder.section(30), [omega]).summary()
    added, damping = (section[key]["heave"]["heave"][0] for key in ("added_mass", "damping"))
    mass = girder.total_mass / 60
    assert omega**2 * (mass + added) == pytest.approx(dry**2 * mass + DENSITY * 9.81 * 8, rel=2e-3)
    (ratio,) = found.summary()["vertical"]["damping_ratio"]["strip"]
    assert ratio == pytest.approx(damping / (2 * omega * (mass + added)), rel=0.02)


@pytest.mark.filterwarnings("ignore::bemfem.ModelWarning")
def test_panels_at_a_mode_s_own_frequency_agree_with_radiation(cylinder):
    girder = girder_for(cylinder, vertical_inertia=0.05)
    found = bemfem.wet_modes(cylinder, girder, nodes=[2], methods=["bem"], own_frequency=True)
    x, omega = np.linspace(0, 60, 121), 2 * np.pi * found.frequency_hz()[0]
    shape = found.shapes(x)[:, 0]
    waves = bemfem.radiation(cylinder, omega, shapes={"x": x, "bend": shape}, estimate_error=False)
    mass = girder.total_mass / 60 * np.trapezoid(shape**2, x)
    added, damping = waves.added_mass[0, 6, 6], waves.damping[0, 6, 6]
    summary = found.summary()["vertical"]
    # The prescribed shape does not turn its sections, and so leaves the flat ends still.
    assert summary["virtual_inertia"]["bem"][0] == pytest.approx(added / mass, rel=0.05)
    ratio = damping / (2 * omega * (mass + added))
    assert summary["damping_ratio"]["bem"][0] == pytest.approx(ratio, rel=0.15)


def test_a_round_hull_twists_about_its_axis_without_moving_water(cylinder):
    columns = {"torsion_constant": 1.0, "polar_inertia": 3e5, "shear_centre": 4.0}
    girder = girder_for(cylinder, mass_centre=4.0, **columns)
    with collect():
        found = bemfem.wet_modes(cylinder, girder, directions=["torsional", "horizontal"])
    shaft = np.arange(1, 4) / (2 * 60) * math.sqrt(girder.shear_modulus * 1.0 / 3e5)
    for method in ("dry", "strip", "bem"):
        assert found.frequency_hz("torsional", method) == pytest.approx(shaft, rel=2e-3)
    alone = bemfem.wet_modes(cylinder, girder_for(cylinder), directions=["horizontal"])
    assert found.frequency_hz("horizontal") == pytest.approx(alone.frequency_hz("horizontal"), 1e-3)


def test_coupled_modes_do_not_depend_on_the_origin_of_z(tmp_path):
    def solve(hull, keel):
        heights = {"mass_centre": keel + 3.0, "shear_centre": keel - 2.0}
        girder = girder_for(hull, torsion_constant=0.5, polar_inertia=5e5, **heights)
        with collect():
            found = bemfem.wet_modes(
                hull, girder, nodes=[2], directions=["horizontal", "torsional"]
            )
        return [found.frequency_hz(d, m)[0] for d in found.directions for m in ("strip", "bem")]

    box = bemfem.box(60, 10, 4, panels=1000)
    bemfem.write_mesh(box.mesh(), tmp_path / "box.gdf")
    assert solve(bemfem.read_hull(tmp_path / "box.gdf"), -4) == pytest.approx(solve(box, 0), 1e-3)


def test_a_girder_of_the_wrong_weight_is_doubted(cylinder):
    with pytest.warns(bemfem.ModelWarning, match="displacement"):
        bemfem.wet_modes(cylinder, girder_for(cylinder, mass=25.0), methods=["dry"])


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ({"nodes": [1]}, "nodes"),
        ({"methods": ["exact"]}, "bem"),
        ({"directions": ["torsional"]}, "torsion_constant"),
        ({"water": bemfem.Water(depth=3.0)}, "keel"),
    ],
)
def test_an_impossible_request_is_refused(cylinder, options, said):
    with pytest.raises(bemfem.InputError, match=said):
        bemfem.wet_modes(cylinder, girder_for(cylinder), **options)
