import numpy as np
import pytest
from pytest import approx

from bemfem.base.errors import InputError
from bemfem.base.messages import ModelWarning
from bemfem.base.water import Water
from bemfem.geometry.forms.shapes import box, ellipsoid, ship
from bemfem.geometry.hull import Hull
from bemfem.geometry.surfaces.surface import Surface
from bemfem.loading.floating import float_hull
from tests.geometry.bodies import block

WATER = Water(1000)


@pytest.mark.parametrize("hull", [box(80, 10, 5), Hull(block(80, 10, 10), 5)])
def test_a_box_sinks_and_trims_as_the_closed_form_says(hull):
    floated = float_hull(hull, WATER, 2.4e6, 37)
    assert (floated.waterline, floated.trim) == approx((3, -3 * 12 * 3 / 80**2), rel=1e-5)


@pytest.mark.parametrize(("share", "centre"), [(0.3, 47), (1.4, 49)])
def test_the_sections_of_a_floated_ship_carry_its_weight(share, centre):
    hull = ship(100, 16, 6, block_coefficient=0.65, transom=0.6)
    mass = share * 1000 * hull.hydrostatics.volume
    floated = float_hull(hull, WATER, mass, centre)
    x = np.linspace(floated.aft, floated.fore, 101)
    buoyancy = 1000 * np.array([section.area for section in floated.sections(x)])
    assert np.trapezoid(buoyancy, x) == approx(mass, rel=1e-3)
    assert np.trapezoid(buoyancy * x, x) == approx(mass * centre, rel=1e-3)


def test_a_hull_drawn_to_its_waterline_is_taken_as_wall_sided():
    mesh = box(80, 10, 5).mesh(200).whole
    hull = Hull.from_surface(Surface(mesh.vertices, mesh.faces), remesh=False)
    with pytest.warns(ModelWarning, match="wall-sided"):
        assert float_hull(hull, WATER, 4.4e6, 40).waterline == approx(0.5)


@pytest.mark.parametrize(
    ("hull", "mass", "centre", "words"),
    [
        (box(80, 10, 5), 8.1e6, 40, "sinks the ship"),
        (box(80, 10, 5), 7e6, 50, "sinks the ship"),
        (Hull(block(80, 10, 10), 5), 8.1e6, 40, "sinks the ship"),
        (ellipsoid(2, 2, 1), 4300, 1, "sinks the ship"),
        (box(80, 10, 5), -1, 40, "positive mass"),
        (box(80, 10, 5), 4e6, 90, "outside the hull"),
    ],
)
def test_weights_that_cannot_float_are_refused(hull, mass, centre, words):
    with pytest.raises(InputError, match=words):
        float_hull(hull, WATER, mass, centre)
