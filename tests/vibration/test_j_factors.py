import numpy as np
import pytest

import bemfem
from bemfem.base.messages import collect
from bemfem.geometry.surfaces.surface import Surface


def test_between_planes_the_panels_give_kims_series():
    hull = bemfem.elliptic_cylinder(9, 2, 0.55, panels=2500)
    result = bemfem.j_factors(hull, nodes=[0, 1, 2, 5], shape="cosine", ends="planes")
    assert result.extrapolated
    assert np.all(np.abs(result.j["bem"] - result.j["kim"]) < result.error)
    assert result.error.max() < 0.002


def test_open_ends_add_water():
    hull = bemfem.elliptic_cylinder(9, 2, 0.55, panels=1000)
    result = bemfem.j_factors(hull, nodes=[2], shape="cosine")
    assert 0.03 < result.j["bem"][0] - result.j["kim"][0] < 0.08


def test_the_spheroid_in_any_order_of_nodes():
    hull = bemfem.ellipsoid(5, 1, 0.5, panels=2500)
    result = bemfem.j_factors(hull, nodes=[4, 0, 2], shape="legendre")
    assert result.j["bem"] == pytest.approx(result.j["lewis"], abs=5e-4)
    assert np.isnan(result.j["kumai_1959"]).tolist() == [False, True, False]
    # A half circle's added mass is its displaced mass.
    assert result.strip_added_mass[1] == pytest.approx(1025 * np.pi * 5 / 12, rel=5e-4)


def test_ready_panels_away_from_the_origin_know_their_error():
    mesh = bemfem.ellipsoid(5, 1, 0.5).mesh(600).whole
    vertices, inverse = np.unique(mesh.vertices.round(12) + 0.0, axis=0, return_inverse=True)
    surface = Surface(vertices + np.array([-40, 0, 0]), inverse.ravel()[mesh.faces])
    with collect():
        result = bemfem.j_factors(
            bemfem.Hull.from_surface(surface, remesh=False), nodes=[0, 2], shape="legendre"
        )
    assert not result.extrapolated
    miss = np.abs(result.j["bem"] - result.j["lewis"])
    assert np.all(miss < 1.5 * result.error) and np.all(result.error < 0.02)


def test_too_few_panels_warn():
    with pytest.warns(bemfem.ModelWarning, match="hull.panels"):
        bemfem.j_factors(bemfem.box(80, 10, 5, panels=300), nodes=[20])


def test_shallow_water_has_no_classical_value_and_a_smaller_j():
    hull = bemfem.box(60, 10, 4, panels=2000)
    deep = bemfem.j_factors(hull, nodes=[3])
    shallow = bemfem.j_factors(hull, nodes=[3], water=bemfem.Water(depth=5.5))
    assert list(shallow.j) == ["bem"]
    assert shallow.j["bem"] < deep.j["bem"]


@pytest.mark.parametrize(
    "options", [{"nodes": []}, {"nodes": [-1]}, {"nodes": [2.5]}, {"shape": "sine"}, {"ends": "x"}]
)
def test_bad_options_are_refused(options):
    with pytest.raises(bemfem.InputError, match=next(iter(options))):
        bemfem.j_factors(bemfem.box(60, 10, 4), **options)
