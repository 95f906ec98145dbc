"""Loading conditions, resonance, forced response and sensitivity."""

import numpy as np
import pytest
from scipy.linalg import eigh

import bemfem
from bemfem import Excitation, Place
from bemfem.bem3d.limit.solve import solve_limit
from bemfem.structure.girder.dry import GirderShapes
from bemfem.structure.girder.elements import gauss_points
from bemfem.vibration.modes.panels import normal_velocity
from bemfem.vibration.response.loads import comfort_weights

pytestmark = pytest.mark.filterwarnings("ignore::bemfem.ModelWarning")

HULL = bemfem.box(60, 10, 4)
GIRDER = bemfem.Girder(
    [0, 24, 24, 30, 30, 60],
    mass=[45e3, 42e3, 42e3, 41e3, 41e3, 38e3],
    vertical_inertia=3.0,
    vertical_shear_area=0.1,
    vertical_rotary_inertia=1e5,
    neutral_axis=3.0,
    horizontal_inertia=6.0,
    horizontal_shear_area=0.15,
    torsion_constant=1.0,
    warping_constant=20.0,
    polar_inertia=5e5,
    mass_centre=3.0,
    shear_centre=1.0,
)


def solve(girder=GIRDER, **options):
    return bemfem.wet_modes(HULL, girder, **{"nodes": [2, 3, 4], "methods": ["bem"]} | options)


@pytest.fixture(scope="module")
def modes():
    return solve(directions=["vertical", "horizontal"])


def test_modal_response_agrees_with_a_direct_solve(modes):
    """Every finite-element unknown gets its own added mass. Modes serve only to damp it."""
    model = modes.modes().model
    unknowns, mesh = np.eye(model.space.size), HULL.mesh()
    velocity = normal_velocity(HULL, mesh, GirderShapes(model, unknowns))
    added = solve_limit(mesh, modes.water, velocity).added_mass
    points, weights = gauss_points(model.space.nodes, 6)
    deflection = model.deflection(points).toarray()
    stiffness = model.stiffness + 1025 * 9.81 * 10 * deflection.T @ (weights[:, None] * deflection)
    mass = model.mass + (added + added.T) / 2
    squares, vectors = eigh(stiffness, mass)
    damping = mass @ vectors @ np.diag(2 * 0.02 * np.sqrt(squares)) @ vectors.T @ mass
    loads = [
        Excitation(x=7.0, order=4, force=2e4, reference_speed=100),
        Excitation(x=21.0, order=4, moment=3e5, phase=60),
    ]
    result = bemfem.forced_response(modes, loads, damping_ratio=0.02, shaft_speed=(20, 140))
    x, speeds = np.linspace(0, 60, 201), result.speeds[::7]
    levels = result.planes["design", "vertical"].levels(x, None, speeds, False)
    for column, speed in enumerate(speeds):
        omega = 4 * speed * np.pi / 30
        force = 2e4 * (speed / 100) ** 2 * model.deflection(7.0).toarray()[0]
        force = force + 3e5 * np.exp(1j * np.pi / 3) * model.rotation(21.0).toarray()[0]
        motion = np.linalg.solve(stiffness - 1j * omega * damping - omega**2 * mass, force)
        millimetres = 1e3 * np.abs(model.deflection(x) @ motion)
        direct = {
            "displacement_mm": millimetres,
            "velocity_mm_s": omega * millimetres / np.sqrt(2),
            "acceleration_mm_s2": omega**2 * millimetres / np.sqrt(2),
            "bending_moment": np.abs(model.bending_moment(x) @ motion),
        }
        for name, values in direct.items():
            assert levels[name][:, column] == pytest.approx(values, abs=0.01 * values.max())


def test_the_peak_is_found_and_placement_predicts_it(modes):
    critical = 60 * modes.frequency_hz()[0] / 2
    span = (0.8 * critical, 1.3 * critical)

    def response(x):
        place = Place("bow", 60.0, displacement_mm=1.0)
        load = Excitation(x=x, order=2, force=1e4)
        return bemfem.forced_response(
            modes, [load], damping_ratio=0.002, shaft_speed=span, places=[place]
        )

    result = response(30.0)
    bow = result.readings[0]
    assert bow.worst_speed == pytest.approx(critical, rel=1e-3)
    plane, x = result.planes["design", "vertical"], np.array([30.0, 60.0])
    gain = plane.placement(x, [modes.modes().columns[2]])[0][0, 0]
    assert bow.worst == pytest.approx(1e4 * gain * 1e3, rel=0.01)
    (low, high), (below, above) = bow.exceeded[0], result.acceptable_speeds
    assert low < critical < high and (below[1], above[0]) == (low, high)
    assert (
        response(modes["vertical"].node_positions("bem")[0][0]).readings[0].worst < bow.worst / 20
    )


def test_a_force_off_centre_is_a_force_and_a_torque(modes):
    def worst(**loads):
        load = Excitation(x=5.0, order=4, direction="horizontal", force=1e4, **loads)
        result = bemfem.forced_response(modes, [load], damping_ratio=0.02, shaft_speed=(40, 120))
        return result.readings[0].worst

    assert worst(z=1.0) == pytest.approx(worst(torque=2e4))
    assert worst(z=1.0) != pytest.approx(worst(), rel=0.01)


def test_comfort_weights():
    """Lloyd's Register, Ship Vibration and Noise Guidance Notes, table 3.3.1."""
    bands = 10 ** (np.array([-3, 0, 3, 6, 10, 13, 19]) / 10)  # third octaves, 0.5 to 80 Hz
    velocity, acceleration = comfort_weights(bands)
    assert velocity == pytest.approx([0.032, 0.147, 0.327, 0.573, 0.869, 0.961, 0.843], abs=2e-3)
    assert acceleration == pytest.approx([0.369, 0.833, 0.932, 0.818, 0.494, 0.274, 0.06], abs=2e-3)


def test_the_verdict_follows_the_margin(modes):
    critical = 60 * modes.frequency_hz()[0] / 4

    def judge(share):
        speeds = {
            "shaft_speed": (0.5 * critical, 1.15 * critical),
            "service_speed": share * critical,
        }
        return bemfem.resonance(modes, blades=4, **speeds)

    near, far = judge(0.95), judge(0.8)
    assert not near.clear and near.verdict.startswith("Resonant")
    assert "blade rate meets the 2-node vertical mode" in near.verdict
    assert near.summary()["least_margin"] == pytest.approx(1 / 0.95 - 1)
    (met,) = [c for c in far.crossings if (c.mode, c.excitation) == ("2-node", "blade rate")][:1]
    assert far.outcome == "clear" and far.verdict.startswith("Clear")
    assert far.nominal_speeds[0] == pytest.approx((0.5 * critical, critical / 1.1))
    assert far.clear_speeds[0][1] == pytest.approx(met.critical_band[0] / 1.1)


def test_a_band_that_reaches_the_service_speed_leaves_the_verdict_open(modes):
    speed = 60 * modes.frequency_hz()[2] / 1.08
    result = bemfem.resonance(
        modes, shaft_speed=(speed, 1.01 * speed), service_speed=speed, margin=0.001
    )
    assert result.outcome == "not established" and not result.clear
    assert "may meet" in result.verdict and "girder.sections" in result.verdict


def test_modes_are_found_up_to_the_highest_excitation_by_panels():
    speed = 60 * solve(nodes=[7]).frequency_hz()[0] / 5
    few = solve(nodes=[2], methods=["strip"])
    result = bemfem.resonance(few, shaft_speed=(10, speed), service_speed=speed, blades=5)
    (met,) = [c for c in result.crossings if abs(c.margin) < 1e-3]
    assert (met.mode, met.direction, result.outcome) == ("7-node", "vertical", "resonant")


def test_a_direction_without_data_is_never_clear():
    kept = ("mass", "vertical_inertia", "vertical_shear_area")
    bare = bemfem.Girder(GIRDER.x, columns={name: GIRDER.columns[name] for name in kept})
    result = bemfem.resonance(solve(bare), shaft_speed=(40, 50), service_speed=45)
    assert result.outcome == "not established" and "Horizontal modes are not" in result.verdict


@pytest.mark.parametrize(
    ("direction", "name", "columns"),
    [
        ("vertical", "mass", ["mass", "vertical_rotary_inertia"]),
        ("vertical", "bending", ["vertical_inertia"]),
        ("vertical", "shear", ["vertical_shear_area"]),
        ("horizontal", "bending", ["horizontal_inertia"]),
        ("horizontal", "torsion", ["torsion_constant"]),
        ("horizontal", "warping", ["warping_constant"]),
    ],
)
def test_sensitivity_against_finite_differences(modes, direction, name, columns):
    def frequency(step):
        factor = 1 + step * np.array([0, 0, 1, 1, 0, 0])
        girder = GIRDER.changed(**{key: GIRDER.columns[key] * factor for key in columns})
        return solve(girder, directions=[direction]).frequency_hz(direction)

    slope = np.log(frequency(0.01) / frequency(-0.01)) / 0.02
    found = bemfem.sensitivity(modes, segments=10).by_segment[direction][name][4]
    assert found == pytest.approx(slope, abs=0.01 * np.abs(slope).max())


def test_sensitivity_to_a_point_mass(modes):
    result = bemfem.sensitivity(modes)
    heavier = solve(GIRDER.with_weights([bemfem.PointMass(result.x[10], 1e3)]))
    change = heavier.frequency_hz() / modes.frequency_hz() - 1
    assert 1e3 * result.per_kilogram["vertical"][10] == pytest.approx(change, abs=1e-6)


CONDITIONS = """
[conditions.light]
[conditions.loaded]
weights = "cargo.csv"
waterline = "float"
"""


def test_a_condition_floats_to_its_weight(barge):
    case = barge(CONDITIONS)
    (case / "cargo.csv").write_text("name,mass [t],start,end,centre\nore,615,30,50,\n")
    found = bemfem.run_case(case)["conditions"]
    loaded = found["loaded"]
    # A box sinks by weight over ρLB, and trims by moment over ρBL³/12.
    assert loaded["waterline"] == pytest.approx(5.0, rel=1e-3)
    assert loaded["trim"] == pytest.approx(615e3 * 10 / (1025 * 10 * 60**3 / 12), rel=0.02)
    light, heavy = (found[name]["modes"]["vertical"]["frequency_hz"]["bem"] for name in found)
    assert np.all(np.array(heavy) < light)


RESPONSE = """
[response]
shaft_speed = [20, 100]
damping_ratio = 0.02
excitations = [{ x = 3.0, order = 4, force = 1e4 }]
"""
SINKING = """
[conditions.deep]
waterline = "float"
items = [{ name = "ore", mass = 9e6, start = 0, end = 60 }]
"""


@pytest.mark.parametrize(
    ("more", "said"),
    [
        (RESPONSE.replace("0.02", "0.0"), ["response.damping_ratio", "no damping"]),
        (RESPONSE.replace("3.0", "61.0"), ["response.excitations.1", "off the girder"]),
        (SINKING, ["conditions.deep.waterline", "sink"]),
        (SINKING.replace("9e6", "1e6") + "[water]\ndepth = 5.0", ["conditions.deep", "keel"]),
    ],
)
def test_an_impossible_case_is_refused(barge, command, more, said):
    status, _, errors = command("run", barge(more))
    assert status == 2 and all(words in errors for words in ["case.toml", "line", *said]), errors
