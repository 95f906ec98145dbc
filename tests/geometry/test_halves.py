"""Halves, quarters and open ends. The boat is 30 × 6 m, and floats 2 m deep with 300 m³."""

import numpy as np
import pytest

from bemfem.base.errors import InputError
from bemfem.base.messages import collect
from bemfem.geometry.hull import Hull
from bemfem.geometry.panels.quality import mesh_quality
from bemfem.geometry.repair.steps import repair
from bemfem.geometry.surfaces.grids import cells
from tests.geometry.bodies import leak
from tests.geometry.damage import sharp_hull
from tests.surfaces import box, ellipsoid, sheet, surface


def boat(aft=0.0, top=3.0, rake=0.0, stern=3.0, count=1):
    """The port half, with a wedge for a bow, and no transom or deck. Its keel is at z = 0."""
    x, girth = np.linspace(0, 30, 3 * count + 1), np.linspace(0, 2, 2 * count + 1)
    y = np.outer(np.interp(x, [0, 10, 20, 30], [stern, 3, 3, 0]), np.minimum(girth, 1))
    z = np.broadcast_to(top * np.maximum(girth - 1, 0), y.shape)
    x = x[:, None] - rake * z * np.maximum(1 - x / 10, 0)[:, None]
    return cells(np.dstack([x + aft, y, z]))


def both(corners):
    return np.concatenate([corners, corners[:, ::-1] * [1, -1, 1]])


def moved(corners, *shift):
    return corners + np.array(shift)


def quarter(corners):
    return corners[(corners.mean(axis=1)[:, :2] > 0).all(axis=1)]


def afloat(*parts, waterline=2.0, mirror=None):
    with collect() as messages:
        hull = Hull.from_surface(
            repair(surface(*parts), waterline, mirror).skin, waterline, remesh=False
        )
    return hull, " ".join(messages.warnings)


def rudder(x=-1.0, y=0.0):
    return box((x, y - 0.1, -1), (x + 1, y + 0.1, 3), (1, 1, 1))


@pytest.mark.parametrize(
    ("corners", "volume", "doubt"),
    [
        (boat(), 300, "taken as a transom"),
        (boat(aft=1), 300, "taken as a transom"),
        (both(boat()), 300, "taken as a transom"),
        (boat(top=2), 300, "taken as a transom"),
        (boat() * [-1, -1, 1], 300, "taken as a transom"),
        (boat(stern=2), 280, ""),
        (boat(aft=-15, rake=0.5), 306, ""),
        (boat(rake=-1.5, count=3), 282, ""),
        (both(moved(both(boat() * [1, 0.5, 1]), 0, 6, 0)), 300, "taken as a transom"),
        (moved(boat(aft=1), 0, 7, 0), 300, "cut at y = 7"),
    ],
)
def test_an_open_transom_is_closed(corners, volume, doubt):
    hull, warnings = afloat(corners)
    assert hull.hydrostatics.volume == pytest.approx(volume)
    assert doubt in warnings if doubt else not warnings
    assert leak(hull.mesh()) == 0


def test_a_cap_is_fit_to_solve_and_reaches_the_deck():
    hull, _ = afloat(boat(count=6))
    assert hull.at(2.9).hydrostatics.volume == pytest.approx(435)
    assert hull.mesh().mirror_y == 0
    assert not mesh_quality(hull.mesh()).faulty.any()


def test_a_transom_above_the_water_is_closed_too():
    corners = boat()
    corners[..., 2] = np.where(
        corners[..., 0] == 0, np.maximum(corners[..., 2], 2.2), corners[..., 2]
    )
    hull, warnings = afloat(corners)
    assert hull.at(2.5).hydrostatics.volume == pytest.approx(375 - 66)
    assert not warnings


def test_a_transom_with_a_deck_a_tunnel_or_cracks():
    deck = boat(top=0) + np.array([0, 0, 3])
    assert afloat(boat(), deck)[0].hydrostatics.volume == pytest.approx(300)
    ring = np.array([[0, 2.5], [2, 2.5], [2, 0], [3, 0], [3, 3]])
    tunnel = cells(np.stack([np.insert(ring, 0, x, axis=1) for x in (1, 21)]))
    assert afloat(tunnel)[0].hydrostatics.volume == pytest.approx(80)
    jitter = np.random.default_rng(0).uniform(-5e-4, 5e-4, boat(count=3).shape)
    hull, _ = afloat(boat(count=3) + jitter)
    assert hull.at(2.9).hydrostatics.volume == pytest.approx(435, rel=1e-3)


def test_a_cambered_transom_brings_a_warning():
    corners = boat(aft=1, count=4)
    corners[..., 0] -= (corners[..., 0] == 1) * 0.3 * (1 - corners[..., 1] ** 2 / 9)
    hull, warnings = afloat(corners)
    assert hull.hydrostatics.volume == pytest.approx(302.4, rel=0.001)
    assert "from flat" in warnings


@pytest.mark.parametrize(
    ("corners", "length"),
    [
        (box((0, 0, -1), (10, 2, 1), without="-x -y"), 20),
        (box((0, 0, -1), (40, 2, 0), without="-x -y +z"), 80),
        (quarter(ellipsoid(0, [10, 1, 1], 8)), 20),
        (quarter(sharp_hull()[:, [0, 1, 2, 2]]), 20),
        (moved(boat(top=2), 0, 0, -2) * [0.5, 1, 1], 30),
    ],
)
def test_a_quarter_is_completed_with_a_warning(corners, length):
    hull, warnings = afloat(corners, waterline=0.0)
    assert hull.length == pytest.approx(length)
    assert "doubles its length" in warnings


def test_a_quarter_of_something_round_is_in_no_doubt():
    hull, warnings = afloat(quarter(ellipsoid(0, [2, 2, 1], 8)), waterline=0.0)
    assert (hull.length, hull.beam, warnings) == (4, 4, "")


def test_a_quarter_of_a_platform():
    column = box((8, 8, -5), (12, 12, 3), (1, 1, 1))
    deck = box((0, 0, 2), (11, 11, 4), (1, 1, 1), without="-x -y")
    pontoon = box((0, 9, -5), (10, 11, -3), (1, 1, 1), without="-x")
    assert afloat(column, deck, waterline=0)[0].hydrostatics.volume == pytest.approx(320)
    assert afloat(column, deck, pontoon, waterline=0)[0].hydrostatics.volume == pytest.approx(448)


def test_what_is_above_the_water_shows_an_end():
    stubby = boat(count=3) * [0.4, 1, 1]
    assert afloat(stubby)[0].length == 24
    assert afloat(stubby, sheet((0, 0, 2), (0, 3, 0), (0, 0, 1), (3, 1)))[0].length == 12
    assert afloat(stubby, box((-2, 0, 3), (1, 2, 4), without="-y"))[0].length == 12


@pytest.mark.parametrize(("mirror", "volume"), [("y", 300), ("xy", 600)])
def test_the_key_settles_it(mirror, volume):
    for corners in (boat(), boat(aft=7), both(boat())):
        hull, warnings = afloat(corners, mirror=mirror)
        assert (hull.hydrostatics.volume, warnings) == (pytest.approx(volume), "")
    with pytest.raises(InputError, match='set mirror = "y"'):
        afloat(boat(), mirror="none")


def test_half_a_catamaran():
    demihull = box((0, 3, -1), (20, 5, 1.5), (1, 1, 1))
    hull, warnings = afloat(demihull, box((0, 0, 1.5), (20, 5, 2.5), without="-y"), waterline=0)
    assert hull.hydrostatics.volume == pytest.approx(80)
    assert "cut at y = 0 above the water" in warnings
    hull, warnings = afloat(demihull, waterline=0)
    assert hull.hydrostatics.volume == pytest.approx(40)
    assert "one of twins" in warnings
    assert afloat(demihull, waterline=0, mirror="y")[0].hydrostatics.volume == pytest.approx(80)


def test_a_rim_that_touches_the_plane_is_no_cut():
    flared = box((0, -2, -1), (20, 2, 1), without="+z")
    flared[..., 1] = flared[..., 1] * (0.9 + 0.1 * flared[..., 2]) + 2
    assert afloat(flared, waterline=0)[0].hydrostatics.volume == pytest.approx(68)


@pytest.mark.parametrize(
    ("rudders", "volume"),
    [
        ([rudder()], 300.6),
        ([rudder(x=3)], 300.2),
        ([rudder(3, 2)], 300.4),
        ([rudder(3, 2), rudder(3, -2)], 300.4),
    ],
)
def test_a_half_hull_with_whole_rudders(rudders, volume):
    assert afloat(boat(aft=1), *rudders)[0].hydrostatics.volume == pytest.approx(volume)


def test_a_half_hull_with_a_whole_transom_or_a_wall():
    transom = sheet((0, -3, 0), (0, 6, 0), (0, 0, 3))
    hull, warnings = afloat(boat(), transom)
    assert (hull.hydrostatics.volume, warnings) == (pytest.approx(300), "")
    wall = sheet((0, 0, 0), (30, 0, 0), (0, 0, 3), (3, 1))
    closed = sheet((0, 0, 0), (0, 3, 0), (0, 0, 3))
    assert afloat(boat(), wall, closed, rudder(-2))[0].hydrostatics.volume == pytest.approx(300.6)
