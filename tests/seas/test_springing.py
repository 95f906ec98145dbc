"""The elastic ship in regular waves, against beam theory and the rigid ship's other solvers."""

from functools import cache

import numpy as np
import pytest

import bemfem
from bemfem.seas.elastic.ship import LOADS

pytestmark = pytest.mark.filterwarnings("ignore::bemfem.ModelWarning")

HULL = bemfem.box(80, 10, 3, panels=200)
OMEGA = [0.6, 0.9]


def girder(inertia=0.3, **more):
    columns = {"vertical_inertia": inertia, "vertical_shear_area": 1e3, "neutral_axis": 2.0}
    return bemfem.Girder([0, 80], mass=30750, deck_modulus=0.2, **columns, **more)


@cache
def oblique(method, speed):
    twisting = girder(
        horizontal_inertia=1.0,
        horizontal_shear_area=0.1,
        torsion_constant=0.3,
        polar_inertia=3e5,
        mass_centre=2.0,
        shear_centre=1.0,
    )
    options = {"cuts": [0, 39, 40, 41, 80], "modes": 16, "damping_ratio": 0.0}
    return bemfem.springing(
        HULL, twisting, OMEGA, method=method, speeds=speed, headings=140, **options
    )


METHODS = pytest.mark.parametrize(("method", "speed"), [("bem", 0), ("strip", 4)])


@METHODS
def test_loads_close_at_both_ends(method, speed):
    for name in LOADS:
        for rigid in (False, True):
            loads = oblique(method, speed).amplitude(name, rigid=rigid)
            assert loads[..., [0, -1]].max() < 1e-6 * loads.max(), name


@METHODS
def test_the_sum_of_forces_is_the_moment_that_bends_the_beam(method, speed):
    found = {name: values[0, 0] for name, values in oblique(method, speed).elastic.items()}
    curvature = found["deflection"][:, 1:4] @ [1, -2, 1]
    moment = found["bending_moment"][:, 2]
    assert girder().youngs_modulus * 0.3 * curvature == pytest.approx(moment, rel=0.01)
    assert found["deck_stress"][:, 2] == pytest.approx(-moment / 0.2)


@pytest.mark.parametrize(("method", "speed"), [("bem", 0), ("salvesen-tuck-faltinsen", 4)])
def test_a_stiff_ship_is_that_of_seakeeping(method, speed):
    course = {"speeds": speed, "headings": 150}
    rigid = bemfem.seakeeping(HULL, OMEGA, girder=girder(), methods=[method], **course)
    found = bemfem.springing(HULL, girder(3e3), OMEGA, cuts=rigid.loads.x[::10], **course)
    assert found.amplitude("heave") == pytest.approx(rigid.amplitude("heave"), rel=0.01)
    wanted = rigid.loads.bending_moment[..., ::10]
    assert found.elastic["bending_moment"] == pytest.approx(wanted, abs=0.01 * abs(wanted).max())


def test_loads_converge_in_the_number_of_modes():
    few, more, most = (
        bemfem.springing(HULL, girder(0.02), OMEGA, method="strip", cuts=25, modes=count).elastic[
            "bending_moment"
        ]
        for count in (2, 4, 16)
    )
    assert abs(more - most).max() < 0.1 * abs(few - most).max() < 0.01 * abs(most).max()


def test_a_resonance_is_found_between_the_frequencies_asked_for():
    options = {"speeds": 6, "cuts": 40, "damping_ratio": 0.005}
    sparse = bemfem.springing(HULL, girder(), [1.2, 2.6], **options)
    (mode,) = [one for one in sparse.resonances[0] if one.name == "2-node vertical"]
    met = mode.omega * np.linspace(0.9, 1.1, 200)
    omega = (np.sqrt(1 + 4 * 6 * met / 9.81) - 1) * 9.81 / (2 * 6)
    dense = bemfem.springing(HULL, girder(), omega, **options).amplitude("bending_moment")
    assert sparse.peak("bending_moment").item() == pytest.approx(dense.max(), rel=0.01)
    assert dense.max() > 2 * sparse.amplitude("bending_moment").max()
    assert "2-node vertical mode" in str(sparse.conclusions()[0])


def test_the_tables_fit_a_terminal_and_speak_the_reader_s_units():
    text = repr(oblique("strip", 4))
    assert max(map(len, text.splitlines())) <= 80
    assert "Bending moment [MN m]" in text and "[kn]" in text


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"cuts": [40, 90]}, "x = 90 m is off the hull"),
        ({"method": "bem", "speeds": 3}, "for a ship at rest"),
        ({"damping_ratio": 2}, "fraction of critical"),
    ],
)
def test_bad_input_is_refused(options, words):
    with pytest.raises(bemfem.InputError, match=words):
        bemfem.springing(HULL, girder(), OMEGA, **options)
