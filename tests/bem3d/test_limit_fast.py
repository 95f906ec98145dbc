import numpy as np
import pytest

from bemfem.base.water import Water
from bemfem.bem3d.hierarchy.tree import cluster_tree, interactions
from bemfem.bem3d.limit import solve as limit
from bemfem.bem3d.rankine.fast import FastBody
from bemfem.geometry.panels.mesh import Mesh
from tests.bem3d.limit_bodies import box, rigid, spheroid


def twin_hull():
    half = spheroid(20, 8.0, around=6).whole
    return Mesh(half.vertices + np.array([0, 1.2, 0]), half.faces, mirror_y=0.0)


@pytest.mark.parametrize(
    "mesh, depth, options",
    [
        (box(40, 5, 5, 24, 5, 5).whole, np.inf, {}),  # flat sides, whose blocks are partly zero
        (box(40, 5, 5, 50, 6, 6), 5.5, {}),
        (box(1, 1, 1.02, 18, 18, 2, top=-1.0), np.inf, {"omega": 0.0}),
        (twin_hull(), np.inf, {"end_planes": (-8.0, 8.0)}),
    ],
)
def test_fast_path_agrees_with_the_dense_one(monkeypatch, mesh, depth, options):
    x = mesh.whole.centres[:, :1] / np.ptp(mesh.vertices[:, 0])
    bending = mesh.whole.normals[:, 2:] * np.cos(np.pi * x * [2, 5, 9] + 1)
    fields = np.hstack([rigid(mesh, (0, 0, 1)), bending])
    dense = limit.solve_limit(mesh, Water(depth=depth), fields, **options).added_mass
    monkeypatch.setattr(limit, "DENSE_PANELS", 0)
    fast = limit.solve_limit(mesh, Water(depth=depth), fields, **options).added_mass
    errors = np.abs(fast - dense) / np.sqrt(np.outer(dense.diagonal(), dense.diagonal()))
    assert 0 < errors.max() < 1e-4


def test_blocks_cover_every_entry_once():
    mesh = box(40, 5, 5, 24, 5, 5).whole
    cover = np.zeros((len(mesh), len(mesh)), int)
    for (rows, _), columns in interactions(cluster_tree(mesh)).items():
        for cluster, _ in columns:
            cover[np.ix_(rows.panels, cluster.panels)] += 1
    assert np.all(cover == 1)


def test_a_small_share_of_a_large_matrix_is_stored():
    mesh = spheroid(250, 10.0, around=25)
    assert FastBody(mesh).dipoles.entries < 0.2 * len(mesh) ** 2
