import math

import numpy as np
import pytest

import bemfem
from bemfem.base.errors import InputError
from bemfem.base.messages import collect
from bemfem.base.water import Water
from bemfem.geometry.forms import shapes
from bemfem.seas.radiation import checks
from bemfem.seas.radiation.solve import radiation

WATER = Water()

# The barge below is coarse on purpose, and says so.
pytestmark = pytest.mark.filterwarnings("ignore::bemfem.base.messages.ModelWarning")


@pytest.fixture(scope="module")
def barge():
    return shapes.box(40, 8, 2, panels=600)


def test_default_panels_pass_every_check():
    with collect() as messages:
        result = radiation(shapes.box(40, 8, 2), [0.5, 1.0], headings=[135])
    assert messages.warnings == []
    assert len(result.checks) == 5


def test_frequencies_keep_their_order(barge):
    mixed = radiation(barge, [math.inf, 1.0, 0, 0.5, 1.0], headings=[135])
    rising = radiation(barge, [0, 0.5, 1.0, math.inf], headings=[135], estimate_error=False)
    assert mixed.added_mass == pytest.approx(rising.added_mass[[3, 2, 0, 1, 2]])
    assert mixed.excitation == pytest.approx(rising.excitation[:, [3, 2, 0, 1, 2]])
    assert mixed.centre == pytest.approx([20, 0, 2])
    assert mixed.excitation[0, 2, 2] == pytest.approx(mixed.stiffness[2, 2])


def test_moving_the_centre_transforms_every_result(barge):
    arm, heading, omega = np.array([7.0, -3.0, 1.5]), 130.0, 1.1
    first = radiation(barge, omega, headings=[heading])
    second = radiation(barge, omega, headings=[heading], centre=first.centre + arm)
    carry = np.eye(6)
    carry[:3, 3:] = np.cross(np.eye(3), -arm).T
    for name in ("added_mass", "damping"):
        expected = carry.T @ getattr(first, name)[0] @ carry
        assert getattr(second, name)[0] == pytest.approx(expected, rel=1e-3, abs=20)
    along = arm[0] * math.cos(math.radians(heading)) + arm[1] * math.sin(math.radians(heading))
    delay = np.exp(-1j * WATER.wavenumber(omega) * along)
    assert second.excitation[0, 0] == pytest.approx(first.excitation[0, 0] @ carry * delay, 1e-3)


@pytest.mark.parametrize("method", ["bem", "strip"])
def test_a_level_shape_is_heave(barge, method):
    table = {"x": [40, 0], "lift": [1, 1]}
    result = radiation(barge, [0.8, math.inf], headings=[160], shapes=table, method=method)
    assert result.dofs[6] == "lift"
    for values in (result.added_mass[:, 2], result.damping[:, 2], result.excitation[0]):
        assert values[:, 6] == pytest.approx(values[:, 2], rel=1e-4)
    assert result.stiffness[6, [2, 6]] == pytest.approx(result.stiffness[2, 2])


def test_strips_agree_with_panels_on_a_slender_hull_in_short_waves():
    hull = shapes.elliptic_cylinder(60, 2, 1, panels=2000)
    panels, strips = (radiation(hull, 2.5, headings=[95], method=m) for m in ("bem", "strip"))
    for k in (1, 2):
        assert strips.added_mass[0, k, k] == pytest.approx(panels.added_mass[0, k, k], rel=0.05)
        assert strips.excitation[0, 0, k] == pytest.approx(panels.excitation[0, 0, k], rel=0.08)
    assert np.isnan(strips.added_mass[0, 0, 0])
    assert "surge" not in [plot.title for chart in strips.charts() for plot in chart.plots]


def test_the_error_estimate_bounds_the_true_error_closely():
    result = radiation(shapes.ellipsoid(2, 2, 1, panels=600), [0, math.inf])
    exact = WATER.density * math.pi / 3
    error = abs(result.added_mass[0, 0, 0] / exact - 1)
    assert error < result.errors["added_mass"][0] < 4 * error


def test_stored_pressures_add_up_to_the_forces(barge):
    result = radiation(barge, [0.5, 1.2, 1.4, math.inf], headings=[150], pressures=1)
    fields = {field.label: field for field in result.fields()}
    whole = barge.mesh().whole
    lift = -whole.areas * whole.normals[:, 2]
    assert len(fields) == 7
    assert lift @ fields["waves 150°"].pressure == pytest.approx(result.excitation[0, 1, 2])
    expected = 1.2**2 * result.added_mass[1, 2, 2] + 1.2j * result.damping[1, 2, 2]
    assert lift @ fields["heave"].pressure == pytest.approx(expected)


def test_coarse_panels_are_reported_with_value_limit_and_remedy(barge):
    with collect() as messages:
        radiation(barge, [1.0, 6.0, 7.0])
    assert any(
        text.startswith("At 7 rad/s the panels are too coarse")
        and "limit is 0.17, and is passed at 2 frequencies" in text
        and "hull.panels" in text
        for text in messages.warnings
    )


def test_default_panels_are_refined_for_short_waves_but_not_for_hopeless_ones():
    hull = shapes.box(80, 10, 5)
    usual = hull.mesh()
    omega = np.sqrt(0.2 / checks.panel_lengths(usual, WATER, np.ones(1)))
    finer = checks.mesh_for_waves(hull, WATER, omega)
    assert checks.panel_lengths(finer, WATER, omega) < checks.LONGEST_PANEL
    assert checks.mesh_for_waves(hull, WATER, np.array([0.5, 50.0])) is usual


@pytest.mark.parametrize(
    "spoilt, place, value, name",
    [
        (0, (0, 1), 0.2, "added_mass_asymmetry"),
        (1, (1, 0), 0.2, "damping_asymmetry"),
        (1, (1, 1), -0.01, "negative_damping"),
        (2, (1,), 0.9, "energy_mismatch"),
    ],
)
def test_each_check_catches_its_own_fault(spoilt, place, value, name):
    def failed():
        found = checks.coefficient_checks(np.ones(1), ("a", "b"), *arrays, np.full(2, 1e-3))
        return [check.name for check in found if check.values[0] > check.limit]

    arrays = [np.diag([-1.0, 1.0])[None], np.eye(2)[None], np.ones((1, 2))]
    assert failed() == []  # a negative added mass is no fault
    arrays[spoilt][0][place] = value
    assert failed()[0] == name


@pytest.mark.parametrize(
    "options, match",
    [
        ({"omega": [-1.0]}, "frequencies"),
        ({"omega": []}, "frequencies"),
        ({"headings": [math.nan]}, "headings"),
        ({"centre": [1, 2]}, "centre"),
        ({"method": "fem"}, "no method"),
        ({"water": Water(depth=1.5)}, "keel"),
        ({"shapes": {"x": [0, 40]}}, "named column"),
        ({"shapes": {"x": [-20, 20], "a": [1, 2]}}, "wetted hull runs"),
        ({"shapes": {"x": [0, 30, 20, 40], "a": [1, 2, 3, 4]}}, "out of order"),
        ({"shapes": {"x": [0, 40], "Heave": [1, 2]}}, "rigid motion"),
        ({"shapes": {"x": [0, 40], "a": [0, 0]}}, "all zero"),
    ],
)
def test_bad_input_is_refused(barge, options, match):
    with pytest.raises(InputError, match=match):
        radiation(barge, **{"omega": 1.0} | options)


def test_extrapolation_removes_most_of_the_error_and_says_where_it_cannot():
    """A hemisphere's heave added mass at infinite frequency is half its displacement."""
    hull, omega = bemfem.ellipsoid(2.0, 2.0, 1.0, panels=300), [math.inf, 8.0]
    with collect() as messages:
        plain, better = (bemfem.radiation(hull, omega, extrapolate=on) for on in (False, True))
    before, after = (r.added_mass[0, 2, 2] / (1025 * math.pi / 3) - 1 for r in (plain, better))
    assert abs(after) < 0.3 * abs(before)
    assert np.array_equal(plain.damping[1], better.damping[1])
    assert any("from 8 to 8 rad/s, are not extrapolated" in text for text in messages.warnings)
    with pytest.raises(InputError, match="extrapolated"):
        bemfem.radiation(hull, omega, method="strip", extrapolate=True)
