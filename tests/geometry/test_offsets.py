import math

import numpy as np
import pytest
from pytest import approx

from bemfem.base.errors import InputError
from bemfem.geometry.hull import Hull
from bemfem.geometry.hydrostatics import enclosed_volume
from tests.geometry.bodies import leak


def lofted(stations, waterline):
    rows = [(x, y, z) for x, points in stations.items() for y, z in points]
    return Hull.from_offsets(*np.transpose(rows), waterline)


def rectangle(half_beam, keel=0.0, deck=6.0):
    return [(0, keel), (half_beam, keel), (half_beam, deck)]


def require_sound_mesh(hull):
    mesh = hull.mesh(600)
    assert leak(mesh) == 0
    assert enclosed_volume(mesh) == approx(hull.hydrostatics.volume, rel=2e-3)


def test_fairing_recovers_a_wigley_hull_from_seven_stations():
    z = np.linspace(0, 1, 41)
    stations = {x: np.c_[(1 - x**2) * z * (2 - z) / 5, z / 4] for x in np.linspace(-1, 1, 7)}
    hull = lofted(stations, 0.25)
    assert hull.hydrostatics.block_coefficient == approx(4 / 9, rel=1e-3)  # straight lines: −2.8%
    assert hull.section(0.5).waterline_beam == approx(0.3, rel=1e-3)


def test_a_raked_barge_keeps_its_straight_rakes_and_transoms():
    hull = lofted({0: rectangle(5, 2), 10: rectangle(5), 50: rectangle(5), 60: rectangle(5, 2)}, 3)
    assert hull.hydrostatics.volume == approx(10 * (60 * 3 - 20))
    assert [s.area for s in hull.sections([0, 5, 30])] == approx([10, 20, 30], rel=1e-4)
    require_sound_mesh(hull)


def test_a_stem_given_as_a_line_makes_a_wedge():
    hull = lofted({0: rectangle(5), 40: rectangle(5), 50: [(0, 0), (0, 6)]}, 3)
    assert hull.hydrostatics.volume == approx(3 * (400 + 50))
    require_sound_mesh(hull)


def test_a_chine_runs_between_stations_that_have_different_points():
    aft, fore = [(0, 0), (4, 0.5), (4, 4)], [(4, 4), (4, 3), (4, 2.5), (2, 1.25), (0, 0)]
    hull = lofted({0: aft, 20: fore}, 2)
    (contour,) = hull.section(10).contours
    assert np.abs(contour - [4, -0.5]).sum(axis=1).min() < 1e-9
    assert hull.section(10).area == approx(4 * 1.5 + 8 * 0.5)
    require_sound_mesh(hull)


def test_a_bulb_stands_ahead_of_the_stem():
    angle = np.linspace(0, math.pi, 17)
    bulb = np.c_[1.5 * np.sin(angle), 1.5 - 1.5 * np.cos(angle)]
    flared = [*bulb, (0, 4), (2, 7)]
    stations = {0: rectangle(5, deck=7), 30: rectangle(5, deck=7), 46: flared, 48: bulb}
    hull = lofted(stations | {50: [(0, 1.5)]}, 5)
    assert len(hull.section(46).contours) == 2
    ahead = hull.section(48)
    assert (ahead.area, ahead.waterline_beam) == approx((36 * math.sin(math.pi / 16), 0), rel=5e-3)
    tip = hull.section(49.5)
    assert tip.centroid[1] == approx(1.5 - 5, abs=0.05)
    assert tip.area > ahead.area / 20
    require_sound_mesh(hull)


def test_offsets_of_one_of_twin_hulls():
    demihull = [(4, 3), (4, 0), (6, 0), (6, 3)]
    hull = lofted({0: demihull, 30: demihull[::-1]}, 2)
    assert (hull.hydrostatics.volume, hull.beam) == approx((240, 12))
    require_sound_mesh(hull)


def test_twin_hulls_that_close_to_stems():
    demihull, stem = [(4, 3), (4, 0), (6, 0), (6, 3)], [(5, 3), (5, 0), (5, 3)]
    hull = lofted({0: demihull, 30: demihull, 40: stem}, 2)
    assert hull.hydrostatics.volume == approx(240 + 40)
    require_sound_mesh(hull)


@pytest.mark.parametrize(
    ("stations", "waterline", "words"),
    [
        ({0: rectangle(5)}, 3, "only one station"),
        ({0: rectangle(5), 9: rectangle(5)}, 7, "from z = 0 to 6"),
        ({0: rectangle(5), 9: rectangle(5, deck=2)}, 3, "at x = 9, the section stops"),
        ({0: rectangle(5), 9: [(0, 0), (-1, 1), (5, 6)]}, 3, "both sides"),
        ({0: rectangle(0), 9: rectangle(0)}, 3, "no volume"),
    ],
)
def test_bad_offsets_are_refused(stations, waterline, words):
    with pytest.raises(InputError, match=words):
        lofted(stations, waterline)


def test_s175_displaces_what_shipx_says(data):
    table = np.loadtxt(data / "hulls/s175_offsets.csv", delimiter=",", skiprows=1)
    hull = Hull.from_offsets(*table[:, 1:].T, 9.5)
    assert 1.025 * hull.hydrostatics.volume == approx(24610, rel=3e-3)
    require_sound_mesh(hull)


KEEL, PORT, STARBOARD = [(0, 0)], [(2, 1), (2, 3)], [(-2, 1), (-2, 3)]


@pytest.mark.parametrize(
    "outline",
    [
        STARBOARD[::-1] + KEEL + PORT,
        KEEL + PORT + STARBOARD[::-1],
        KEEL + PORT + [(0, 3)] + STARBOARD[::-1] + KEEL,
        PORT + STARBOARD[::-1] + KEEL,
        PORT[1:] + STARBOARD[::-1] + KEEL + PORT,
        KEEL + PORT + KEEL + STARBOARD,
        PORT[::-1] + KEEL + STARBOARD[::-1] + KEEL,
        [(0, 0), (2, 1), (-2, 1), (2, 2), (-2, 2), (2, 3), (-2, 3)],
        [(0, 0), (2, 1), (-2, 1), (2, 3), (-2, 3)],
        [(-2, 3), (-2, 1), (-1, 0.5), (0, 0), (2, 1), (2, 1.5), (2, 3)],
        KEEL + STARBOARD,
    ],
)
def test_sections_of_both_sides(outline):
    hull = lofted({0: outline, 20: KEEL + PORT}, 2)
    assert hull.hydrostatics.volume == approx(20 * 6)


def test_both_sides_of_twin_hulls_and_of_a_submerged_body():
    demihull = [(4, 3), (4, 0), (6, 0), (6, 3)]
    both = demihull + [(-y, z) for y, z in demihull]
    assert lofted({0: both, 30: both}, 2).hydrostatics.volume == approx(240)
    square = [(1, -3), (1, -1), (-1, -1), (-1, -3)]
    assert lofted({0: square, 10: square}, 0).hydrostatics.volume == approx(40)
