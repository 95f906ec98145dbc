"""Local damage is mended where it is, and never condemns the hull."""

import numpy as np
import pytest
from hypothesis import given, strategies as st

from bemfem.base.errors import InputError
from bemfem.base.messages import collect
from bemfem.base.water import Water
from bemfem.bem3d.limit.solve import solve_limit
from bemfem.geometry.hull import Hull
from bemfem.geometry.repair.steps import repair
from bemfem.geometry.repair.waterline import Immersion
from bemfem.geometry.surfaces.grids import cells
from bemfem.geometry.surfaces.surface import Surface
from tests.geometry.damage import KINDS, damaged, pinched, sharp_hull
from tests.surfaces import box, ellipsoid, triangulated

seeds = st.integers(0, 2**32)
BOX = triangulated(box((0, -4, -3), (20, 4, 2), (2, 2, 2)))[:, :3]
SOUND = [BOX, sharp_hull(), triangulated(ellipsoid(0, [10, 2, 1.5], 6))[:, :3]]


def figures(surface):
    immersion = Immersion.of(surface, 0.0)
    return immersion.volumes.sum(), immersion.areas.sum()


def mended(surface):
    with collect():
        return repair(surface, 0.0).skin


@pytest.mark.parametrize("kind", dict.fromkeys(KINDS))
def test_each_kind_of_damage_to_a_box(kind):
    surface = damaged(BOX, np.random.default_rng(1), 4, 0.06, kinds=[kind])
    volume, area = figures(mended(surface))
    assert volume == pytest.approx(480, rel=1e-4)
    assert area == pytest.approx(328, rel=1e-3)  # a fold that leaves the surface closed may stay


@given(seeds, st.sampled_from(range(len(SOUND))), st.integers(1, 6))
def test_any_local_damage_leaves_the_volume_and_area(seed, hull, places):
    volume, area = figures(Surface.from_corners(SOUND[hull]))
    found = figures(mended(damaged(SOUND[hull], np.random.default_rng(seed), places, 0.04)))
    assert found[0] == pytest.approx(volume, rel=2e-4)
    assert found[1] == pytest.approx(area, rel=3e-3)


def test_a_tangled_sharp_stem_leaves_the_added_mass():
    random, sound = np.random.default_rng(0), sharp_hull(80, 8)
    surface = damaged(pinched(sound, random, 0.3), random, 10, 0.01, sound[..., 0].min(axis=1) > 9)
    masses = []
    for hull in (Hull(mended(surface)), Hull(mended(Surface.from_corners(sound)))):
        mesh = hull.mesh(400)
        masses.append(solve_limit(mesh, Water(), mesh.whole.normals[:, 1:]).added_mass.diagonal())
    assert masses[0] == pytest.approx(masses[1], rel=0.02)


def test_a_surface_with_one_side_throughout_is_refused():
    angle, across = np.meshgrid(np.linspace(0, 2 * np.pi, 13), [-1, 1], indexing="ij")
    radius = 3 + across * np.cos(angle / 2)
    band = np.dstack([radius * np.cos(angle), radius * np.sin(angle), across * np.sin(angle / 2)])
    with pytest.raises(InputError, match="no inside and outside"):
        mended(Surface.from_corners(triangulated(cells(band - [0, 0, 5]))))
