import math

import numpy as np
import pytest
from pytest import approx

from bemfem.base.errors import InputError
from bemfem.base.water import Water
from bemfem.bem3d.limit.solve import solve_limit
from bemfem.formats.hulls.reader import read_hull
from bemfem.geometry.forms.shapes import ship
from bemfem.geometry.hull import Hull
from bemfem.geometry.hydrostatics import enclosed_volume
from bemfem.geometry.panels.quality import mesh_quality
from bemfem.geometry.remeshing.nearest import Target
from bemfem.geometry.surfaces.surface import Surface
from tests.geometry.bodies import barge_with_bilge_keels, block, leak, lumpy_ellipsoid, tube

BODIES = {
    "twelve triangles": (lambda: block(80, 10, 8), 5, ("x", "y")),
    "long slivers": (lambda: tube(1, 30, 400), 0.2, ("x", "y")),
    "twin hulls": (lambda: block(40, 3, 4, 6).joined(block(40, 3, 4, -6)), 2, ("x", "y")),
    "outrigger": (lambda: block(40, 4, 4).joined(tube(0.5, 15, 24, y=6, z=2)), 2, ()),
    "bilge keels": (barge_with_bilge_keels, 6, ("x", "y")),
    "dome": (lambda: lumpy_ellipsoid([50, 8, 6], 60, dome=0.4), 0, ("y",)),
    "submerged": (lambda: lumpy_ellipsoid([3, 1, 1]), 4, ("x", "y")),
}


@pytest.mark.parametrize("name", BODIES)
def test_any_triangulation_becomes_a_closed_mesh_of_the_same_body(name):
    make, waterline, symmetry = BODIES[name]
    hull = Hull.from_surface(make(), waterline, panels=2000)
    mesh, figures = hull.mesh(), hull.hydrostatics
    quality = mesh_quality(mesh)
    assert quality.symmetry == symmetry
    assert quality.panels == approx(2000, rel=0.06)
    assert quality.triangles < 0.35 * quality.panels
    assert not quality.faulty.any()
    assert leak(mesh) == 0
    assert enclosed_volume(mesh) == approx(figures.volume, rel=2e-4)
    assert mesh.whole.areas.sum() == approx(figures.wetted_area, rel=3e-3)
    waterplane = -mesh.whole.areas @ mesh.whole.normals[:, 2]
    assert waterplane == approx(figures.waterplane_area, rel=5e-3, abs=1e-9)


def test_a_box_keeps_its_edges_and_is_graded_to_them():
    mesh = Hull.from_surface(block(80, 10, 8), 5).mesh()
    assert np.abs(mesh.normals).max(axis=1) == approx(1, abs=1e-9)
    _, y, z = mesh.centres.T
    bottom = z < -4.999
    assert mesh.areas[bottom & (y > 4.5)].mean() < 0.6 * mesh.areas[bottom & (y < 2)].mean()


def test_added_mass_on_remeshed_hemispheres_converges_at_second_order():
    hull = Hull.from_surface(lumpy_ellipsoid([1, 1, 1], 90), 0)
    errors = []
    for panels in (200, 3200):
        mesh = hull.mesh(panels)
        heave = solve_limit(mesh, Water(1), mesh.whole.normals[:, 2:]).added_mass[0, 0]
        errors.append(abs(heave / (hull.hydrostatics.volume / 2) - 1))
    assert errors[1] < 2e-3
    assert math.log(errors[0] / errors[1], 4) > 1.6


def test_projection_finds_the_nearest_point_on_the_side_asked_for():
    surface = block(4, 0.2, 2)
    target = Target(surface.corners[:, :3], surface.area_vectors)
    points = np.random.default_rng(0).uniform([-3, 0.2, -3], [7, 3, 5], (200, 3))
    assert target.project(points)[0] == approx(points.clip([0, -0.1, 0], [4, 0.1, 2]))
    assert target.project(np.array([[2, 0.05, 1]]), np.array([0, -1, 0]))[0][0] == approx(
        [2, -0.1, 1]
    )


def test_ready_panels_are_kept_and_their_symmetry_is_found():
    mesh = ship(100, 16, 6, block_coefficient=0.7, transom=0.5).mesh(2000)
    surface = Surface(mesh.whole.vertices, mesh.whole.faces)
    hull = Hull.from_surface(surface)
    assert hull.ready
    assert (hull.mesh().mirror_x, hull.mesh().mirror_y) == (None, 0)
    assert hull.mesh().centres == approx(mesh.centres)
    assert not Hull.from_surface(surface, panels=500).ready

    dented = surface.vertices.copy()
    dented[np.abs(dented - [50, 4, -6]).sum(axis=1).argmin(), 2] += 0.05
    assert Hull.from_surface(Surface(dented, surface.faces), remesh=False).mesh().mirror_y is None


def test_a_waterline_that_misses_a_surface_gives_its_range():
    closed = block(80, 10, 8)
    open_deck = closed.select(closed.corners[..., 2].min(axis=1) < 8)
    for surface, waterline in ((closed, -1), (open_deck, 9)):
        with pytest.raises(InputError, match="from z = 0 to 8"):
            Hull.from_surface(surface, waterline)


def test_the_tanker_comes_back_as_its_own_half(data):
    mesh = read_hull(data / "hulls/tanker.gdf").mesh()
    assert (len(mesh), mesh.mirror_x, mesh.mirror_y) == (2375, None, 0)


def test_a_cfd_surface_of_a_real_ship(data):
    hull = read_hull(data / "hulls/DTC-scaled.stl.gz", scale=59.407, waterline=14.5)
    mesh = hull.mesh()
    assert (len(mesh), mesh.mirror_y) == (approx(2500, rel=0.05), 0)
    assert enclosed_volume(mesh) == approx(173_400, rel=1e-3)
    assert leak(mesh) == 0
    assert not mesh_quality(mesh).faulty.any()


def test_groups_are_scipys_connected_components():
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    from bemfem.geometry.surfaces.edges import groups

    for links in (0, 300, 1000, 3000):
        first, second = np.random.default_rng(links).integers(0, 2000, (2, links))
        graph = coo_array((np.ones(links), (first, second)), shape=(2000, 2000))
        expected = connected_components(graph, directed=False)[1]
        assert np.array_equal(groups(2000, first, second), expected)
