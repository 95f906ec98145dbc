"""Hierarchical matrices in waves, against the dense solver."""

import numpy as np
import pytest

from bemfem import SolverError, Water
from bemfem.bem3d.waves import linear as waves_linear, solve as waves
from tests.bem3d.limit_bodies import box, rigid


def solve(mesh, depth, omegas):
    found = waves.solve_waves(mesh, Water(1, 1, depth), rigid(mesh, (0, 0, 1)), omegas, [0.6])
    return [[s.added_mass, s.damping, s.froude_krylov + s.diffraction] for s in found]


@pytest.mark.parametrize(
    ("mesh", "depth", "omegas"),
    [
        (box(10, 1, 1, 30, 3, 4).whole, np.inf, [0.2, 1.0, 1.6]),  # into irregular frequencies
        (box(20, 1, 1, 80, 4, 5), 1.5, [0.1, 1.5]),  # fourteen wavelengths long
        (box(2, 1, 6, 12, 6, 8, top=-5.0), np.inf, [0.5]),
    ],
)
def test_fast_path_agrees_with_the_dense_one(monkeypatch, mesh, depth, omegas):
    dense = solve(mesh, depth, omegas)
    monkeypatch.setattr(waves, "DENSE_ENTRIES", 0)
    for exact, fast in zip(dense, solve(mesh, depth, omegas), strict=True):
        for a, b in zip(exact, fast, strict=True):
            assert 0 < np.abs(a - b).max() < 2e-4 * np.abs(a).max()


def test_a_solve_that_does_not_converge_is_an_error(monkeypatch):
    monkeypatch.setattr(waves, "DENSE_ENTRIES", 0)
    monkeypatch.setattr(waves_linear, "_MOST_PASSES", 2)
    with pytest.raises(SolverError, match="did not converge"):
        solve(box(2, 1, 1, 8, 4, 4), np.inf, [1.0])
