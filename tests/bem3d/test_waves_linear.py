import numpy as np
import pytest
import scipy.linalg

from bemfem.bem3d.waves.linear import SweepSolver

SIZE = 1200


def random(shape, seed):
    return np.random.default_rng(seed).normal(size=(*shape, 2)).view(complex)[..., 0]


def residuals(matrix, solution, right):
    return np.linalg.norm(matrix @ solution - right, axis=0) / np.linalg.norm(right, axis=0)


@pytest.fixture
def factorisations(monkeypatch):
    calls, factor = [], scipy.linalg.lu_factor
    monkeypatch.setattr(
        scipy.linalg, "lu_factor", lambda *args, **kw: calls.append(1) or factor(*args, **kw)
    )
    return calls


def test_iterates_with_dependent_and_unequal_columns(factorisations):
    solver, noise = SweepSolver(SIZE), random((SIZE, SIZE), 1) / np.sqrt(SIZE)
    right = random((SIZE, 2), 2) @ [[1, 0, 1e6], [0, 1e-6, 1e6]]
    for strength in (0.5, 0.55, 0.6, 0.6):
        matrix = 2 * np.pi * np.eye(SIZE) + strength * noise
        assert residuals(matrix, solver.solve(matrix.astype("F"), right), right).max() < 1e-5
    assert not factorisations


@pytest.mark.parametrize("kind", ["stalls", "crawls"])
def test_an_iteration_that_fails_gives_way_to_a_factorisation(kind, factorisations):
    matrix, right = 2 * np.pi * np.roll(np.eye(SIZE), 1, axis=0), np.eye(SIZE)[:, :1]
    if kind == "crawls":
        matrix = matrix + random((SIZE, SIZE), 3) / np.sqrt(SIZE)
    solution = SweepSolver(SIZE).solve(matrix.astype("F"), right)
    assert residuals(matrix, solution, right).max() < 1e-4
    assert factorisations
