import math

import numpy as np
import pytest
from pytest import approx

from bemfem.base.errors import InputError
from bemfem.geometry.hull import Hull
from bemfem.geometry.sections.section import Section
from bemfem.geometry.surfaces.surface import Surface
from tests.geometry.bodies import block, tube


@pytest.mark.parametrize(
    ("y", "z"),
    [
        ([0, 3, 3], [0, 0, 5]),
        ([3, 3, 0], [5, 0, 0]),
        ([-3, -3], [0, 2]),
        ([3, 3, -3, -3], [5, 0, 0, 5]),
        ([0, 3, 3, 0], [0, 0, 5, 5]),
    ],
)
def test_a_rectangle_however_it_is_given(y, z):
    (contour,) = Section.from_points(y, z, 2).contours
    assert contour.tolist() == [[-3, 0], [-3, -2], [3, -2], [3, 0]]


def test_heel_moves_the_centre_of_area_to_starboard():
    section = Section.from_points([0, 3, 3], [0, 0, 5], 2, heel=10)
    angle = math.radians(10)
    along, up = -(3**2) / (3 * 2) * math.tan(angle), -1 + 3**2 / (6 * 2) * math.tan(angle) ** 2
    assert section.area == approx(12)
    assert section.centroid[0] == approx(along * math.cos(angle) - up * math.sin(angle))
    assert section.waterline_beam == approx(6 / math.cos(angle))


def test_a_half_section_may_be_one_of_twin_hulls():
    section = Section.from_points([4, 4, 6, 6], [3, 0, 0, 3], 2)
    assert len(section.contours) == 2
    assert (section.area, section.waterline_beam, section.draught) == approx((8, 4, 2))
    assert section.waterline_second_moment == approx(2 * (6**3 - 4**3) / 3)


@pytest.mark.parametrize(
    ("y", "z", "waterline", "words"),
    [
        ([0, 3, 3], [0, 0, 5], 6, "stops at z = 5"),
        ([0, 3, 3], [0, 0, 5], -1, "from z = 0 to 5"),
        ([0, 3, 1, 3, 3], [0, 2, 3, 0.5, 5], 4, "crosses itself"),
        ([0, 3, math.inf], [0, 0, 5], 2, "not a length"),
    ],
)
def test_bad_sections_are_refused(y, z, waterline, words):
    with pytest.raises(InputError, match=words):
        Section.from_points(y, z, waterline)


def test_a_slice_finds_floating_and_submerged_pieces():
    surface = block(20, 2, 4, y=5).joined(block(20, 4, 4, y=-3)).joined(tube(1, 10, 4, z=-3))
    hull = Hull.from_surface(surface, 3, remesh=False)
    aft, fore = hull.sections([5, 15])
    assert [(c[0] == c[-1]).all() for c in aft.contours] == [False, True, False]
    assert (aft.area, fore.area, aft.draught) == approx((20, 18, 7))
    assert fore.waterline_first_moment == approx(2 * 5 - 4 * 3)


def test_a_slice_bridges_faces_that_do_not_quite_meet():
    corners = tube(1, 10, 40).corners[:, :3]
    jitter = np.random.default_rng(1).normal(0, 1e-4, corners.shape)
    section = Hull(Surface.from_corners(corners + jitter), 0.3).section(4.0)
    exact = Hull(tube(1, 10, 40), 0.3).section(4.0)
    assert len(section.contours) == 1
    assert section.area == approx(exact.area, rel=1e-3)
