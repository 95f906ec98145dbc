import math
import pickle

import numpy as np
import pytest
from pytest import approx

from bemfem.base.errors import InputError
from bemfem.base.water import Water
from bemfem.geometry.forms.shapes import box, ellipsoid, elliptic_cylinder, ship, wigley
from bemfem.geometry.hydrostatics import enclosed_volume
from bemfem.geometry.panels.mesh import Mesh
from bemfem.geometry.panels.quality import mesh_quality
from bemfem.loading.hydrostatics import RESULTS, hydrostatics
from tests.geometry.bodies import leak

COEFFICIENTS = {
    box: (1, 1),
    ellipsoid: (math.pi / 6, math.pi / 4),
    elliptic_cylinder: (math.pi / 4, 1),
    wigley: (4 / 9, 2 / 3),
}


@pytest.mark.parametrize("shape", COEFFICIENTS)
def test_form_coefficients_are_exact(shape):
    figures = shape(30, 4, 1.5).hydrostatics
    assert (figures.length, figures.beam, figures.draught) == approx((30, 4, 1.5))
    found = figures.block_coefficient, figures.waterplane_coefficient
    assert found == approx(COEFFICIENTS[shape], rel=5e-5)


@pytest.mark.parametrize("shape", COEFFICIENTS)
@pytest.mark.parametrize("panels", [300, 5000])
def test_meshes_are_closed_and_keep_the_volume(shape, panels):
    mesh = shape(30, 4, 1.5).mesh(panels)
    assert (mesh.mirror_x, mesh.mirror_y) == (15, 0)
    assert len(mesh.whole) == approx(panels, rel=0.08)
    assert enclosed_volume(mesh) == approx(180 * COEFFICIENTS[shape][0], rel=1e-4)
    assert leak(mesh) == 0
    assert not mesh_quality(mesh).faulty.any()


def test_a_hemisphere_has_its_centres_and_area():
    figures = ellipsoid(2, 2, 1).hydrostatics
    assert figures.wetted_area == approx(2 * math.pi, rel=5e-5)
    assert figures.buoyancy_centre == approx([1, 0, 5 / 8], abs=2e-5)
    assert figures.transverse_metacentre == approx(1, abs=5e-5)


@pytest.mark.parametrize("depth", [0.4, 1.5, 5.0])
def test_a_sphere_floats_at_any_depth_or_is_submerged(depth):
    hull = ellipsoid(2, 2, 1).at(depth)
    cap = min(depth, 2)
    assert hull.hydrostatics.volume == approx(math.pi * cap**2 * (3 - cap) / 3, rel=1e-3)
    assert hull.hydrostatics.waterplane_area == approx(math.pi * cap * (2 - cap), rel=2e-3)
    assert leak(hull.mesh(600)) == 0


def test_a_trimmed_box_is_a_wedge():
    hull = box(80, 10, 5).at(5, 0.02)
    assert hull.mesh(500).mirror_x is None
    assert hull.hydrostatics.buoyancy_centre[0] == approx(40 + 0.02 * 80**2 / (12 * 5))
    assert [s.area for s in hull.sections([-1, 0, 80])] == approx([0, 42, 58])
    assert hull.to_water([80, 0, 5.8]) == approx([80, 0, 0])


def test_stiffness_of_a_box_about_any_point():
    water = Water(1000, 10)
    stiffness = box(80, 10, 5).hydrostatics.stiffness(water, [30, 1, 5], 4e6, [40, 0, 3])
    expected = np.zeros((6, 6))
    expected[2:5, 2:5] = [
        [800, -800, -8000],
        [-800, 80 * 10**3 / 12 + 800 - 2000, 8000],
        [-8000, 8000, 10 * 80**3 / 12 + 80000 - 2000],
    ]
    assert stiffness == approx(1e4 * expected, abs=1e-2)


@pytest.mark.parametrize("block", [0.45, 0.6, 0.75, 0.87])
@pytest.mark.parametrize("transom", [0, 0.7])
def test_a_ship_meets_its_block_coefficient(block, transom):
    hull = ship(150, 24, 9, block_coefficient=block, transom=transom)
    assert hull.hydrostatics.volume == approx(block * 150 * 24 * 9, rel=5e-4)
    assert hull.section(0).waterline_beam == approx(24 * transom)
    assert leak(hull.mesh(800)) == 0


@pytest.mark.parametrize(
    "asked", [(0.48, 0.8, 0.76, 72.0), (0.65, 0.98, 0.8, 73.0), (0.85, 0.995, 0.92, 78.0)]
)
def test_a_ship_meets_every_coefficient(asked):
    names = "block_coefficient", "midship_coefficient", "waterplane_coefficient"
    hull = ship(150, 24, 9, **dict(zip(names, asked, strict=False)), lcb=asked[3], transom=0.4)
    found = [getattr(hull.hydrostatics, name) for name in names]
    assert [*found, hull.hydrostatics.buoyancy_centre[0]] == approx(asked, rel=1e-3)


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: box(80, -1, 5), "beam is -1"),
        (lambda: wigley(1, 0.1, math.nan), "draught is nan"),
        (lambda: box(80, 10, 5, depth=4), "less than its draught"),
        (lambda: box(80, 10, 5).at(11), "from z = 0 to 10"),
        (lambda: box(80, 10, 5).at(-1), "below the hull"),
        (lambda: box(80, 10, 5, panels=3), "at least"),
        (lambda: box(80, 10, 5).mesh(10**8), "past the limit"),
        (lambda: ship(90, 15, 5, block_coefficient=0.8, waterplane_coefficient=0.7), "no fair"),
        (lambda: ship(90, 15, 5, block_coefficient=0.7, lcb=0.5), "from the aft end"),
    ],
)
def test_bad_shapes_are_refused(make, words):
    with pytest.raises(InputError, match=words):
        make()


def test_a_hull_survives_pickling():
    hull = wigley(1, 0.1, 0.0625, panels=200)
    assert np.array_equal(pickle.loads(pickle.dumps(hull)).mesh().vertices, hull.mesh().vertices)


def test_the_analysis_reports_a_sectional_area_curve_that_sums_to_the_volume():
    result = hydrostatics(wigley(100, 10, 6.25), water=Water(1000))
    assert set(result.summary()) == set(RESULTS)
    assert result.summary()["displacement"] == approx(1000 * 6250 * 4 / 9, rel=1e-4)
    curve = result.charts()[1].plots[0].curves[0]
    assert np.trapezoid(curve.y, curve.x) == approx(result.volume, rel=1e-3)
    aft, fore = result.charts()[0].plots[0].curves
    assert (np.nanmin(aft.x), np.nanmax(aft.x), np.nanmax(fore.x)) == approx((-5, 0, 5), abs=1e-9)


def test_quality_names_each_fault():
    panels = {
        "sliver": [[0, 0, -1], [0, 1e-4, -1], [1, 1e-4, -1], [1, 0, -1]],
        "warped": [[0, 0, -1], [0, 1, -1], [1, 1, -2], [1, 0, -1]],
        "not convex": [[0, 0, -1], [0, 1, -1], [0.2, 0.2, -1], [1, 0, -1]],
        "in or above the free surface": [[0, 0, 0], [0, 1, 0], [1, 1, 0], [1, 0, 0]],
        "sound": [[0, 0, -1], [0, 1, -1], [2, 1, -1], [2, 0, -1]],
    }
    quality = mesh_quality(
        Mesh(np.reshape([*panels.values()], (-1, 3)), np.arange(20).reshape(5, 4))
    )
    found = {reason: np.flatnonzero(mask).tolist() for reason, mask in quality.reasons.items()}
    assert found == {reason: [index] for index, reason in enumerate(list(panels)[:4])}
    assert quality.aspect_ratios[4] == approx(2)
    assert quality.summary()["faulty"] == 4
