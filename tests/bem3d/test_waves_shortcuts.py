"""Skeletons and interpolated sweeps, against evaluating every pair and solving every frequency."""

import numpy as np
import pytest

import bemfem
from bemfem.base.messages import collect
from bemfem.base.threads import limited_threads
from bemfem.base.water import Water
from bemfem.bem3d.waves import between, dense, sampling
from bemfem.bem3d.waves.solve import solve_waves
from bemfem.bem3d.waves.split import SplitMatrix
from bemfem.geometry.panels.mesh import Mesh
from tests.bem3d.limit_bodies import box, rigid
from tests.bem3d.test_waves import DEEP, revolved

FORCES = ("added_mass", "damping", "diffraction")


def gap(found, expected, name):
    """The greatest difference, over the greatest value in its own field."""
    one, other = (np.array([getattr(s, name) for s in each]) for each in (found, expected))
    if name in ("added_mass", "damping"):
        one, other = np.einsum("wii->wi", one), np.einsum("wii->wi", other)
    axes = tuple(range(one.ndim - 1))
    sizes = np.abs(other).max(axis=axes)
    return (np.abs(one - other).max(axis=axes) / np.maximum(sizes, 1e-3 * sizes.max())).max()


@pytest.mark.parametrize(("depth", "headings"), [(np.inf, 1), (0.6, 20)])
def test_skeletons_change_nothing(depth, headings, monkeypatch):
    """With and without the lid; by iteration, and by factorising for many headings."""
    quarter = box(6, 0.5, 0.5, *((70, 4, 6) if headings == 1 else (44, 3, 5)))
    half = Mesh(quarter.vertices, quarter.faces, mirror_x=0.0).whole
    mesh, water = Mesh(half.vertices, half.faces, mirror_y=0.0), Water(1, 1, depth)
    problem = mesh, water, rigid(mesh), [0.4, 1.7], np.linspace(0.6, 3, headings)
    used = []
    for name in ("__matmul__", "whole"):
        real = getattr(SplitMatrix, name)
        monkeypatch.setattr(SplitMatrix, name, lambda *a, f=real, n=name: used.append(n) or f(*a))
    with limited_threads(2):
        found = solve_waves(*problem, keep_pressure=True)
    assert used.count("__matmul__" if headings == 1 else "whole") >= 2
    monkeypatch.setattr(dense, "FEWEST_FOR_A_SKELETON", np.inf)
    expected = solve_waves(*problem, keep_pressure=True)
    assert max(gap(found, expected, name) for name in FORCES) < 2e-4
    assert gap(found[:1], expected[:1], "damping") < 2e-4
    assert gap(found, expected, "wave_pressure") < 1e-3


def test_the_interpolant_is_that_of_scipy():
    from scipy.interpolate import FloaterHormannInterpolator

    nodes = np.sort(np.random.default_rng(1).uniform(0, 3, 10))
    expected = FloaterHormannInterpolator(nodes, np.cos(5 * nodes), d=7)(1.3)
    assert sampling.weights(nodes, 1.3)[1] @ np.cos(5 * nodes) == pytest.approx(expected)


def test_a_narrow_moonpool_resonance_is_found(monkeypatch):
    """The first frequencies alone would miss the peak of the deep, thin well."""
    mesh = revolved([(1, 0), (1, -1.2), (0.05, -1.2), (0.05, 0)], [5, 5, 8], around=3)
    omegas = np.union1d(np.linspace(0.3, 1.3, 41), np.linspace(0.88, 0.91, 41))
    problem = mesh, DEEP, rigid(mesh)[:, [0, 2]], omegas, [0.0]
    each = solve_waves(*problem)
    found = solve_waves(*problem, interpolate=True)
    assert max(gap(found, each, name) for name in FORCES) < 2e-3
    assert sum(solution.is_solved for solution in found) < 0.6 * len(omegas)

    monkeypatch.setattr(between, "refine", lambda x, first, solve: solve(list(first)) and first)
    assert gap(solve_waves(*problem, interpolate=True), each, "damping") > 0.1


def test_a_long_sweep_says_what_it_solved():
    hull, omega = bemfem.box(20, 8, 3, panels=100), [np.inf, *np.linspace(1.0, 0.3, 40), 0.3]
    options = {"headings": [150], "pressures": 3, "estimate_error": False}
    with collect() as messages:
        found = bemfem.radiation(hull, omega, **options)
    with collect() as others:
        each = bemfem.radiation(hull, omega, **options, interpolate=False)
    assert each.solved.all() and not others.notes
    assert f"solved at {found.solved.sum() - 1} of the 41" in messages.notes[0]
    for name in ("added_mass", "damping", "excitation"):
        one, other = getattr(found, name), getattr(each, name)
        assert one == pytest.approx(other, rel=2e-3, abs=1e-7 * np.abs(other).max())
    for one, other in zip(found.states, each.states, strict=True):
        assert one.pressure == pytest.approx(other.pressure, abs=1e-3 * abs(other.pressure).max())


def test_motions_and_loads_are_those_of_solving_each():
    hull = bemfem.box(40, 10, 3, panels=120)
    girder = bemfem.Girder(
        [0, 40], mass=[30750] * 2, vertical_inertia=[1] * 2, vertical_shear_area=[0.1] * 2
    )
    options = {"methods": "bem", "girder": girder, "headings": [120]}
    with collect():
        found, each = (
            bemfem.seakeeping(hull, np.linspace(0.3, 1, 40), **options, interpolate=choice)
            for choice in (True, False)
        )
    assert found.summary()["bem"]["solved"].sum() < 25
    one, other = found.motions["bem"], each.motions["bem"]
    assert one.response == pytest.approx(other.response, rel=2e-3, abs=1e-5)
    moment = other.loads.bending_moment
    assert one.loads.bending_moment == pytest.approx(moment, abs=2e-4 * np.abs(moment).max())
