"""Any input gives a result or our own error, and answers change only as physics says."""

import numpy as np
from hypothesis import given, settings, strategies as st
from pytest import approx

from bemfem.base.errors import InputError
from bemfem.base.messages import collect
from bemfem.geometry.forms import shapes
from bemfem.geometry.hull import Hull
from bemfem.geometry.hydrostatics import enclosed_volume
from bemfem.geometry.sections.section import Section
from bemfem.geometry.surfaces.surface import Surface
from tests.geometry.bodies import lumpy_ellipsoid, prism

seeds = st.integers(0, 2**32)
numbers = st.one_of(st.integers(-2, 6).map(float), st.floats(-10, 10), st.floats())
BODY = lumpy_ellipsoid([20, 4, 3], 16, dome=0.3)


def require_sound(hull, panels=200):
    """Positive figures, and a mesh that keeps the volume or says that it does not."""
    with collect() as messages:
        mesh = hull.mesh(panels)
    volume = hull.hydrostatics.volume
    assert volume > 0
    assert np.isfinite(mesh.normals).all()
    assert mesh.vertices[:, 2].max() <= 0
    assert messages.warnings or enclosed_volume(mesh) == approx(volume, rel=0.01)


@settings(max_examples=4)
@given(seeds, st.floats(1e-2, 1e2), st.floats(-2, 2))
def test_moving_scaling_and_renumbering_change_nothing_else(seed, scale, waterline):
    random = np.random.default_rng(seed)
    shift = random.uniform(-100, 100, 3) * scale
    order = random.permutation(len(BODY.vertices))
    faces = np.argsort(order)[np.roll(random.permutation(BODY.triangles), seed % 3, axis=1)]
    one = Hull(BODY, waterline)
    two = Hull(Surface(BODY.vertices[order] * scale + shift, faces), waterline * scale + shift[2])

    first, second = one.hydrostatics, two.hydrostatics
    assert second.volume == approx(first.volume * scale**3)
    assert second.wetted_area == approx(first.wetted_area * scale**2)
    assert second.transverse_moment == approx(first.transverse_moment * scale**4)
    assert (second.buoyancy_centre - shift) / scale == approx(first.buoyancy_centre, abs=1e-7)
    assert two.section(3 * scale + shift[0]).area == approx(one.section(3).area * scale**2)
    assert two.mesh(300).areas / scale**2 == approx(one.mesh(300).areas, rel=1e-4)


@settings(max_examples=8)
@given(st.floats(-2.5, 4), st.floats(-0.1, 0.1))
def test_sections_add_up_to_the_volume_at_any_draught_and_trim(waterline, trim):
    hull = Hull(BODY, waterline, trim)
    x = np.linspace(hull.aft, hull.fore, 200)
    areas = [section.area for section in hull.sections(x)]
    assert np.trapezoid(areas, x) == approx(hull.hydrostatics.volume, rel=1e-3)


@settings(max_examples=200)
@given(st.lists(st.tuples(numbers, numbers), max_size=7), numbers, st.sampled_from([0, 20, 180]))
def test_any_points_give_a_section_or_an_input_error(points, waterline, heel):
    try:
        section = Section.from_points(*np.reshape(points, (-1, 2)).T, waterline, heel)
    except InputError:
        return
    assert section.area > 0
    for contour in section.contours:
        assert contour[:, 1].max() <= 0
        assert (contour[0] == contour[-1]).all() or not contour[[0, -1], 1].any()


@settings(max_examples=8)
@given(seeds)
def test_any_offsets_give_a_hull_or_an_input_error(seed):
    random = np.random.default_rng(seed)
    rows = []
    for x in random.choice(30, random.integers(2, 5), replace=False):
        z = np.sort(random.integers(0, 6, random.integers(1, 5)))
        z = np.r_[z, 6] if random.random() < 0.9 else random.permutation(z)
        rows += [(x, random.integers(0, 4), height) for height in z]
    try:
        hull = Hull.from_offsets(*np.transpose(rows), random.choice([2, 3.5, 6]))
    except InputError:
        return
    require_sound(hull)


@settings(max_examples=8)
@given(seeds, st.integers(3, 30), st.floats(0.05, 100), st.floats(-1, 1.5))
def test_any_prism_is_meshed_or_refused(seed, sides, length, waterline):
    random = np.random.default_rng(seed)
    angle = 2 * np.pi * (np.arange(sides) + random.uniform(0, 0.4, sides)) / sides
    ring = random.uniform(0.3, 1, (sides, 1)) * np.c_[np.cos(angle), np.sin(angle)]
    try:
        hull = Hull(prism(ring, 0, length), waterline)
    except InputError:
        assert waterline <= ring[:, 1].min() + 1e-3
        return
    require_sound(hull)


@settings(max_examples=20)
@given(
    st.sampled_from([shapes.box, shapes.ellipsoid, shapes.elliptic_cylinder, shapes.wigley]),
    st.tuples(*[st.floats(0.01, 100)] * 3),
    st.floats(-0.1, 2.5),
    st.floats(-1, 1),
)
def test_any_shape_at_any_attitude_is_meshed_or_refused(shape, sizes, depth, trim):
    try:
        hull = shape(*sizes).at(depth * sizes[2], trim * sizes[2] / sizes[0])
    except InputError:
        return
    require_sound(hull)
