"""Each fault is put into a box of 20 × 4 m that floats 1 m deep."""

import numpy as np
import pytest
from hypothesis import given, settings, strategies as st

from bemfem.base.errors import InputError
from bemfem.base.messages import collect
from bemfem.geometry.hull import Hull
from bemfem.geometry.repair.steps import repair
from bemfem.geometry.repair.waterline import Immersion
from bemfem.geometry.surfaces.surface import Surface
from tests.geometry.bodies import leak, tube
from tests.surfaces import box, ellipsoid, sheet, surface, triangulated

VOLUME, AREA = 80.0, 128.0
WETTED = box(high=(10, 2, 0), without="+z")


def mended(*parts, waterline=0.0):
    """The repaired hull's hydrostatics, its notes and its warnings."""
    with collect() as messages:
        hull = Hull.from_surface(repair(surface(*parts), waterline).skin, waterline, remesh=False)
    return hull.hydrostatics, " ".join(messages.notes), " ".join(messages.warnings)


def notes_on_mending(*parts, volume=VOLUME, area=AREA, rel=1e-6):
    figures, notes, warnings = mended(*parts)
    assert (figures.volume, figures.wetted_area) == pytest.approx((volume, area), rel=rel)
    assert not warnings
    return notes


def outside(corners, low, high):
    centres = corners.mean(axis=1)
    return corners[~((centres > low) & (centres < high)).all(axis=1)]


@pytest.mark.parametrize("corners", [box(), WETTED, box(counts=(1, 1, 1)), triangulated(box())])
def test_a_sound_hull_is_left_alone(corners):
    assert notes_on_mending(corners) == ""
    assert len(repair(surface(corners), 0.0).skin) == len(corners)


@pytest.mark.parametrize("waterline", [-0.7, 0.0, 0.31])
def test_immersion_of_faces_that_the_waterline_cuts(waterline):
    immersion = Immersion.of(surface(box(counts=(3, 2, 1))), waterline)
    assert immersion.volumes.sum() == pytest.approx(80 * (1 + waterline))
    assert immersion.areas.sum() == pytest.approx(80 + 48 * (1 + waterline))


def test_inward_and_mixed_normals():
    assert "Turned all" in notes_on_mending(box()[:, ::-1])
    mixed = box()
    mixed[::3] = mixed[::3, ::-1]
    assert f"Turned {len(mixed[::3])} of" in notes_on_mending(mixed)


def test_duplicate_and_degenerate_faces():
    line = np.array([[[0, 0, -1], [1, 0, -1], [2, 0, -1], [2, 0, -1]]])
    notes = notes_on_mending(box(), box()[:5], box()[7:9, ::-1], line, np.zeros((1, 4, 3)))
    assert "7 duplicate" in notes
    assert "2 degenerate" in notes


@pytest.mark.parametrize("order", [[0, 0, 1, 2], [0, 1, 1, 2], [0, 1, 2, 0]])
def test_a_triangle_may_repeat_any_corner(order):
    assert notes_on_mending(triangulated(box())[:, order]) == ""


@pytest.mark.parametrize("order", [[0, 1, 3, 2], [0, 2, 1, 3]])
def test_panels_whose_sides_cross(order):
    assert "twisted" in notes_on_mending(WETTED[:, order])


def test_warped_panels_are_split():
    corners = WETTED.copy()
    corners[(corners == [0, 0, -1]).all(axis=2)] = [0, 0, -1.8]
    repaired = repair(surface(corners), 0.0).skin
    assert repaired.is_triangle.sum() == 8
    assert len(repaired) == len(corners) + 4


def test_a_lid_is_dropped():
    assert "160 panels lying in the free surface" in notes_on_mending(box(high=(10, 2, 0)))


def test_a_rim_just_under_the_water_is_levelled():
    assert "open rim" in notes_on_mending(box(high=(10, 2, -0.001), without="+z"))


def test_gaps_from_rounding_are_closed():
    jitter = np.random.default_rng(1).uniform(-5e-4, 5e-4, box().shape)
    assert "Closed gaps" in notes_on_mending(box() + jitter, rel=1e-3)


def test_patches_that_share_no_vertices_are_no_holes():
    aft = box(high=(1, 2, 1), counts=(5, 3, 3), without="+x")
    fore = box(low=(1, -2, -1), counts=(4, 7, 5), without="-x")
    assert notes_on_mending(aft, fore) == ""
    assert "Turned" in notes_on_mending(aft, fore[:, ::-1])


def test_a_curved_seam_between_unlike_patches():
    coarse, fine = (ellipsoid(0, [10, 2, 1], count) for count in (14, 22))
    aft, fore = coarse[coarse[..., 0].mean(1) < 0], fine[fine[..., 0].mean(1) > 0]
    figures, _, warnings = mended(aft, fore[:, ::-1])
    assert figures.volume == pytest.approx(2 / 3 * np.pi * 20, rel=0.01)
    assert not warnings


@pytest.mark.parametrize(
    ("corners", "copies"),
    [
        (box(low=(-10, 0, -1), without="-y"), 1),
        (box(high=(10, 0, 0), without="+y +z"), 1),
    ],
)
def test_halves_and_quarters_are_completed(corners, copies):
    assert notes_on_mending(corners).count("mirror image") == copies


def test_a_half_that_is_closed_along_its_centreplane():
    whole = ellipsoid(0, [10, 2, 1])
    half = whole[whole[..., 1].mean(axis=1) > 0]
    figures, _, warnings = mended(half, half[:, ::-1] * [1, 0, 1])
    assert figures.wetted_area == pytest.approx(mended(whole)[0].wetted_area)
    assert "taken as a half" in warnings


def test_a_whole_hull_beside_the_axis_is_not_mirrored():
    figures, _, warnings = mended(box(low=(0, 0, -1), high=(20, 4, 1)))
    assert figures.volume == pytest.approx(VOLUME)
    assert "one side of y = 0" in warnings


def test_a_hull_cut_at_x_alone_is_mirrored_with_a_warning():
    figures, _, warnings = mended(box(low=(0, -2, -1), without="-x"))
    assert figures.volume == pytest.approx(VOLUME)
    assert "doubles its length" in warnings


def test_holes_above_the_water_do_not_matter():
    assert notes_on_mending(outside(box(), (-8, -3, 0.5), (8, 3, 2))) == ""


@pytest.mark.parametrize(
    ("low", "high"),
    [
        ((1, 0, -2), (1.25, 0.25, -0.9)),
        ((1, 0, -2), (1.25, 0.5, -0.9)),
        ((1, 1, -0.25), (1.25, 3, 0.8)),
    ],
)
def test_small_holes_are_closed(low, high):
    holed = outside(box(counts=(80, 16, 8)), low, high)
    assert "Closed 1 small hole" in notes_on_mending(holed)


def test_a_larger_hole_is_closed_with_a_warning():
    figures, _, warnings = mended(outside(box(), (1, 0, -2), (2, 0.5, 0)))
    assert figures.volume == pytest.approx(VOLUME)
    assert "0.5 m²" in warnings
    assert "(1.5, 0.25, -1)" in warnings


@pytest.mark.parametrize(
    ("corners", "message"),
    [
        (outside(box(), (1, 0, -2), (4, 1, 0)), r"hole .* \(1, 0, -1\) and \(4, 1, -1\).* 3 m²"),
        (outside(box(), (1, 1, -0.5), (6, 3, 2)), r"hole .* \(1, 2, -0.5\)"),
        (outside(box(), (1, -3, -2), (2, 3, 2)), "hole"),
        (box(without="+y"), "hole"),
        (box(without="-z"), "hole"),
        (box(high=(10, 2, -0.5), without="+z"), "above the hull's open top, at z = -0.5"),
        (box(low=(-10, -2, 0.5)), "misses the hull, which runs from z = 0.5 to 1"),
        (box() * [1, 0, 0], "no|misses"),
        (box() * np.nan, "nan"),
    ],
)
def test_refusals(corners, message):
    with pytest.raises(InputError, match=message):
        repair(surface(corners), 0.0)


def test_decks_bulkheads_and_tanks_are_dropped():
    inner = [
        sheet((3, -2, -1), (0, 4, 0), (0, 0, 2), (8, 4)),  # shares the skin's edges
        sheet((-4.3, -2, -1), (0, 4, 0), (0, 0, 2), (3, 3)),
        sheet((-10, -2, -0.5), (20, 0, 0), (0, 4, 0), (20, 8)),
        box((5, -1, -0.4), (7, 1, 0.4), (2, 2, 2)),
    ]
    assert "inner structure" in notes_on_mending(box(without="+z"), *inner)
    assert "inner structure" in notes_on_mending(box()[:, ::-1], *inner)


def test_the_inner_skin_of_an_open_boat_is_dropped():
    gunwale = outside(box(), (-9, -1.5, 0.9), (9, 1.5, 2))
    inner = box((-9, -1.5, -0.5), (9, 1.5, 1), (18, 6, 3), without="+z")[:, ::-1]
    assert "inner structure" in notes_on_mending(gunwale, inner)


def test_a_moonpool_is_kept():
    hull = outside(box(), (-1, -0.5, -2), (1, 0.5, 2))
    well = box((-1, -0.5, -1), (1, 0.5, 1), (2, 2, 4), without="+z -z")[:, ::-1]
    assert notes_on_mending(hull, well, volume=78, area=132) == ""


def test_twin_hulls_are_oriented_apart():
    notes_on_mending(box() + np.array([0, 3, 0]), box()[:, ::-1] - [0, 3, 0], volume=160, area=256)


@pytest.mark.parametrize(
    ("parts", "skin", "sheets"),
    [
        ([sheet((0, 1, -1), (5, 0, 0), (0, 0, 2), (5, 4))], 0, 10),
        ([sheet((0, 0, -1), (5, 0, 0), (0, 2, 0), (5, 4))], 0, 10),
        ([box() * [1, 0, 1]], 0, 40),
        ([sheet((0, -1, -3), (2, 0, 0), (0, 2, 0)), sheet((0, 0, -4), (2, 0, 0), (0, 0, 2))], 0, 8),
        (
            [sheet((0, 1, -3), (2, 0, 0), (0, 2, 1)), sheet((0, 1, -3), (2, 0, 0), (0, -2, 1))],
            0,
            4 * 5**0.5,
        ),
        ([box(), sheet((-5, 0, -2), (10, 0, 0), (0, 0, 1), (10, 2))], 256, 10),
        ([box(), sheet((-9, 2, -0.5), (18, 0, 0), (0, 1, 0), (18, 2))], 256, 18),
        ([box(), sheet((10, -2, -0.5), (1, 0, 0), (0, 4, 0), (2, 8))], 256, 4),
        ([box(), sheet((0, 0, -1.1), (0.2, 0, 0), (0, 0, 0.1))], 256, 0),
    ],
)
def test_thin_plates_are_kept_apart_from_the_skin(parts, skin, sheets):
    with collect():
        found = repair(surface(*parts), 0.0)
    assert (found.skin.areas.sum(), found.sheets.areas.sum()) == pytest.approx((skin, sheets))


@pytest.mark.parametrize(("top", "without"), [(-0.6, ""), (-0.6, "+z"), (-1, ""), (-1, "+z")])
def test_a_rudder_is_joined_to_the_hull(top, without):
    rudder = box((-9.3, -0.1, -2), (-8.1, 0.1, top), (3, 1, 3), without)
    assert "Joined" in notes_on_mending(box(), rudder, volume=VOLUME + 0.24, area=AREA + 2.8)


def test_a_skeg_flush_with_the_bottom():
    skeg = box((-11, -0.2, -1), (-9.3, 0.2, -0.4), (3, 1, 2))
    notes_on_mending(box(), skeg, volume=VOLUME + 0.24, area=AREA + 2)


def test_a_dome_is_joined_to_the_hull():
    dome = triangulated(ellipsoid([7.1, 0, -1.2], 0.7, 8))
    alone = Immersion.of(surface(dome), -1.0)
    figures, notes, _ = mended(box(), dome[:, ::-1])
    assert figures.volume == pytest.approx(VOLUME + alone.volumes.sum(), rel=1e-6)
    disc = np.pi * (0.7**2 - 0.2**2)
    assert figures.wetted_area - AREA == pytest.approx(alone.areas.sum() - disc, rel=0.01)
    assert "Joined" in notes
    assert "hole" not in notes


def test_segments_that_touch_become_one_hull():
    notes_on_mending(box(high=(1, 2, 1)), box(low=(1, -2, -1)))
    notes_on_mending(box(high=(1, 2, 1), counts=(5, 3, 3)), box(low=(1, -2, -1), counts=(4, 7, 5)))


@pytest.mark.parametrize(
    ("other", "volume", "area"),
    [
        (box() + np.array([7.3, 0, 0]), 27.3 * 4, 27.3 * 6 + 8),
        (box() + np.array([7, 0, 0]), 27 * 4, 27 * 6 + 8),  # with faces in common
        (box() + np.array([5.2, 1.1, 0.2]), 80 + 0.8 * 37.08, 128 + 37.08 + 0.8 * 12.6),
        (box(counts=(7, 3, 3)), VOLUME, AREA),
        (box((-1, -6, -1), (1, 6, 0), (1, 1, 1)), 96, 128 + 16 + 16),
        (box((-1, -1, -1.01), (1, 1, 0.9)), 80.04, 128.08),  # all but hidden
    ],
)
def test_overlapping_bodies_are_united(other, volume, area):
    notes_on_mending(box(), other, volume=volume, area=area)


def test_twin_hulls_with_rudders():
    parts = [box((0, y - 1.5, -2), (30, y + 1.5, 1), (1, 1, 1)) for y in (-5, 5)]
    parts += [box((1, y - 0.1, -3.5), (2.5, y + 0.1, -1.8), (1, 1, 1)) for y in (-5, 5)]
    notes_on_mending(*parts, volume=360.9, area=444 + 2 * 5.1)


def test_columns_with_braces_float_at_any_draught():
    columns = [box((x - 2, -2, -10), (x + 2, 2, 8), (1, 1, 1)) for x in (-10, 10)]
    brace = tube(0.5, 20, 12)
    brace = brace.corners - [10, 0, 0]
    slope = brace + brace[..., :1] * [0, 0, 0.5]  # sheared, so that its sections keep their area
    with collect() as messages:
        united = repair(surface(*columns, brace - [0, 0, 8], slope, brace - [0, 0, -6]), 0.0).skin
        hull = Hull(united, 0.0)
        assert hull.hydrostatics.volume == pytest.approx(320 + 0.75 * (16 + 8))
        assert hull.at(7.0).hydrostatics.volume == pytest.approx(544 + 0.75 * 48)
        assert leak(hull.mesh(600)) == 0
    assert not messages.warnings


@settings(max_examples=15)
@given(st.integers(0, 2**32))
def test_any_boxes_are_united(seed):
    random = np.random.default_rng(seed)
    cells, parts = np.zeros((12, 12, 12), bool), []
    for _ in range(random.integers(2, 5)):
        low, sides = random.integers(1, 5, 3), random.integers(2, 7, 3)
        cells[tuple(map(slice, low, low + sides))] = True
        counts = sides if random.random() < 0.5 else (1, 1, 1)
        parts.append(box(low, low + sides, counts)[:, :: random.choice([1, -1])])
    with collect():
        immersion = Immersion.of(repair(surface(*parts), 5.0, "none").skin, 5.0)
    wet = cells[..., :5]
    assert immersion.volumes.sum() == pytest.approx(wet.sum())
    assert immersion.areas.sum() == pytest.approx(sum(np.diff(wet, axis=n).sum() for n in range(3)))


@given(st.integers(0, 2**32), st.floats(1e-2, 1e3), st.floats(-300, 300))
def test_moving_scaling_and_renumbering_change_only_what_they_should(seed, scale, shift):
    random = np.random.default_rng(seed)
    corners = triangulated(ellipsoid(0, [10, 2, 1], 6))
    before = mended(corners, waterline=0.3)[0]
    corners = random.permutation(corners)
    turned = random.random(len(corners)) < 0.5
    corners[turned] = corners[turned, ::-1]
    after = mended(scale * (corners + shift), waterline=scale * (0.3 + shift))[0]
    assert after.volume == pytest.approx(scale**3 * before.volume, rel=1e-7)
    assert after.wetted_area == pytest.approx(scale**2 * before.wetted_area, rel=1e-7)
    assert after.buoyancy_centre / scale - shift == pytest.approx(before.buoyancy_centre, abs=1e-7)


@given(st.integers(0, 2**32))
def test_any_faces_give_a_body_or_our_own_error(seed):
    random = np.random.default_rng(seed)
    points = random.integers(-2, 3, (random.integers(4, 12), 3)) * random.choice([1, 0.3], 3)
    scraps = Surface(points, random.integers(0, len(points), (random.integers(1, 9), 4)))
    for faces in (scraps, scraps.joined(surface(box(counts=(4, 2, 2))))):
        try:
            with collect():
                repaired = repair(faces, 0.0)
        except InputError:
            continue
        if len(repaired.skin):
            assert Immersion.of(repaired.skin, 0.0).volumes.sum() > 0
        else:
            assert Immersion.of(repaired.sheets, 0.0).areas.sum() > 0
