import math

import pytest

import bemfem

BARGE = bemfem.box(100, 10, 4)
DISPLACEMENT = 1025 * 4000
METACENTRE = 2 + 10**2 / (12 * 4)


def test_defaults_float_upright():
    loading = bemfem.loading_for(BARGE)
    assert loading.mass == pytest.approx(DISPLACEMENT)
    assert loading.centre_of_gravity == pytest.approx([50, 0, METACENTRE - 0.5])
    assert loading.gyradii == pytest.approx([3.5, 25, 25])
    assert bemfem.loading_for(bemfem.box(100, 20, 4)).centre_of_gravity[2] == pytest.approx(4)


def test_metacentric_heights_of_a_box():
    loading = bemfem.loading_for(BARGE, centre_of_gravity=[50, 0, 3])
    heights = loading.metacentric_heights(BARGE, bemfem.Water())
    assert heights == pytest.approx([METACENTRE - 3, 2 + 100**2 / 48 - 3])


def test_a_girder_gives_the_pitch_gyradius():
    girder = bemfem.Girder([0, 100], mass=41000, vertical_inertia=5, vertical_shear_area=0.2)
    assert bemfem.loading_for(BARGE, girder=girder).gyradii[1] == pytest.approx(100 / 12**0.5)


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"centre_of_gravity": [50, 0, 4.2]}, r"cannot float upright.*z = 4\.083"),
        ({"centre_of_gravity": [50, 0.5, 3]}, "heel it by about 25°"),
        ({"centre_of_gravity": [70, 0, 3]}, "trim.*x = 50"),
        ({"mass": DISPLACEMENT / 1000}, "99.9% less"),
        ({"mass": -1}, "positive"),
        ({"gyradii": [1, 0, 1]}, "positive"),
        ({"centre_of_gravity": [50, math.nan, 3]}, "finite"),
        ({"centre_of_gravity": [50, 3]}, "three"),
    ],
)
def test_impossible_loadings_are_refused(given, words):
    with pytest.raises(bemfem.InputError, match=words):
        bemfem.loading_for(BARGE, **given)


def test_a_small_imbalance_is_warned_of():
    with pytest.warns(bemfem.ModelWarning, match=r"3\.0% more"):
        bemfem.loading_for(BARGE, mass=1.03 * DISPLACEMENT)
