import numpy as np
import pytest
from scipy.special import kv

from bemfem.base import limits
from bemfem.base.errors import InputError
from bemfem.base.messages import ModelWarning
from bemfem.base.water import Water
from bemfem.bem3d.limit.solve import solve_limit
from bemfem.geometry.panels.mesh import Mesh
from tests.bem3d.limit_bodies import box, grid, patches, rigid, spheroid

UNIT = Water(density=1.0)


def diagonal(mesh, water=UNIT, **options):
    return np.diag(solve_limit(mesh, water, rigid(mesh), **options).added_mass)


def lamb(half_length):
    """Half of a prolate spheroid's added mass in surge, sway and yaw."""
    volume = 2 / 3 * np.pi * half_length
    if half_length == 1:
        return volume / 2, volume / 2, None
    e2 = 1 - half_length**-2
    alpha = 2 * (1 - e2) / e2**1.5 * (np.arctanh(e2**0.5) - e2**0.5)
    beta = 1 - alpha / 2
    turning = e2**2 * (beta - alpha) / ((2 - e2) * (2 * e2 - (2 - e2) * (beta - alpha)))
    inertia = volume * (half_length**2 + 1) / 5
    return volume * alpha / (2 - alpha), volume * beta / (2 - beta), inertia * turning


@pytest.mark.parametrize("half_length", [1.0, 6.0])
def test_sphere_and_spheroid_converge_at_second_order(half_length):
    along, across, turning = lamb(half_length)
    exact = np.array([along, across, across, turning or 1, turning or 1])
    errors = []
    for n in (6, 12, 24):
        mesh = spheroid(n, half_length)
        zero, infinite = diagonal(mesh, omega=0.0), diagonal(mesh)
        found = np.array([zero[0], zero[1], infinite[2], infinite[4], zero[5]])
        errors.append(np.abs(found / exact - 1)[: 5 if turning else 3])
    orders = np.log2(errors[1] / errors[2])
    assert np.all((orders > 1.7) & (orders < 2.4))
    assert errors[2].max() < 0.005


@pytest.mark.parametrize("omega", [0.0, np.inf])
@pytest.mark.parametrize("depth", [np.inf, 1.3])
def test_symmetry_changes_nothing_for_any_field(omega, depth):
    mesh, water = spheroid(5, 3.0), Water(depth=depth)
    fields = np.random.default_rng(0).normal(size=(len(mesh.whole), 3))
    fields -= np.average(fields, axis=0, weights=mesh.whole.areas)
    fields[:, 2] = 0
    split, whole = (solve_limit(m, water, fields, omega=omega) for m in (mesh, mesh.whole))
    assert split.potential == pytest.approx(whole.potential, abs=1e-5)


def test_iteration_agrees_with_factorisation():
    mesh = spheroid(18, 4.0)
    assert diagonal(mesh.whole)[[0, 1, 2, 4, 5]] == pytest.approx(
        diagonal(mesh)[[0, 1, 2, 4, 5]], rel=2e-5
    )


def test_depth_raises_added_mass_and_fades_into_deep_water():
    mesh = spheroid(6, 4.0)
    heave = [diagonal(mesh, Water(1.0, depth=h))[2] for h in (1.1, 2.0, 8.0, 500.0, np.inf)]
    assert heave[0] > heave[1] > heave[2] > heave[3]
    assert heave[3] == pytest.approx(heave[4], rel=1e-5)


def test_long_barge_over_a_small_clearance_matches_a_series():
    """Amidships the flow is plane: eigenfunctions under the keel are matched to those outside."""
    b, draught, depth = 2.0, 0.95, 1.0
    gap = depth - draught
    outer, inner = (np.arange(4000) + 0.5) * np.pi / depth, np.arange(60) * np.pi / gap
    overlap = sum(np.sinc((outer[:, None] + s * inner) * gap / np.pi) for s in (1, -1)) * gap / 2
    impedance = overlap.T @ (overlap * (2 / depth / outer)[:, None])
    norms = np.where(inner == 0, gap, gap / 2)
    signs = (-1.0) ** np.arange(60)
    particular = np.append(gap**2 / 6 - b**2 / 2, signs[1:] / inner[1:] ** 2)
    slopes = inner * np.tanh(inner * b)
    shares = np.linalg.solve(
        np.diag(norms) + impedance * slopes, impedance[:, 0] * b / gap - particular
    )
    mean = gap / 2 - b**2 / (6 * gap) + shares[0]
    mean += (signs * shares * slopes)[1:] @ inner[1:] ** -2.0 / b

    mesh = box(30.0, b, draught, 8, 40, 24)
    whole = mesh.whole
    heave = rigid(mesh)[:, 2:3]
    potential = solve_limit(mesh, Water(depth=depth), heave).potential[:, 0]
    keel = (whole.normals[:, 2] < -0.5) & (np.abs(whole.centres[:, 0]) < 10)
    assert np.average(potential[keel], weights=whole.areas[keel]) == pytest.approx(mean, rel=0.005)


def test_zero_frequency_in_finite_depth_is_infinite_only_with_a_net_flux():
    mesh = spheroid(6, 4.0)
    with pytest.warns(ModelWarning, match="infinite added mass"):
        shallow, deep = (diagonal(mesh, Water(1.0, depth=h), omega=0.0) for h in (1.3, 300.0))
    assert shallow[2] == np.inf
    finite = [0, 1, 4, 5]
    assert deep[finite] == pytest.approx(diagonal(mesh, omega=0.0)[finite], rel=1e-4)
    assert np.all(shallow[finite] > deep[finite])


@pytest.mark.parametrize("whole", [False, True])
def test_end_planes_give_the_exact_wave_on_a_circular_cylinder(whole):
    x, girth = np.linspace(0, 3, 31), np.linspace(0, np.pi / 2, 17)[:, None]
    side = grid(x, np.sin(girth), -np.cos(girth))
    radius = np.array([0, 1.0])
    cap = grid(3, radius * np.sin(girth), -radius * np.cos(girth))[::-1]
    mesh = patches([side, cap], mirror_x=0.0, mirror_y=0.0)
    k = np.array([1, 2, 3]) * np.pi / 6
    fields = mesh.whole.normals[:, 2:] * np.sin(k * (mesh.whole.centres[:, :1] + 3))
    solution = solve_limit(mesh.whole if whole else mesh, UNIT, fields, end_planes=(-3.0, 3.0))
    exact = 3 * np.pi / 2 * kv(1, k) / (k * kv(0, k) + kv(1, k))
    assert np.diag(solution.added_mass) == pytest.approx(exact, rel=0.004)


def test_end_planes_need_not_share_the_body_s_symmetry():
    mesh = spheroid(5, 3.0)
    planes = {"end_planes": (-3.0, 4.0)}
    assert diagonal(mesh, **planes) == pytest.approx(diagonal(mesh.whole, **planes), 1e-5, 1e-6)


def test_bad_input_is_refused(monkeypatch):
    mesh = spheroid(3)
    fields = rigid(mesh)
    raised = Mesh(mesh.vertices + np.array([0, 0, 0.5]), mesh.faces, 0.0, 0.0)
    for match, arguments, options in [
        ("not a limit", (mesh, UNIT, fields), {"omega": 1.0}),
        ("36 rows", (mesh, UNIT, fields[:9]), {}),
        ("keel", (mesh, Water(depth=0.9), fields), {}),
        ("above the free surface", (raised, UNIT, fields), {}),
        ("past the end planes", (mesh, UNIT, fields), {"end_planes": (-0.5, 1.0)}),
    ]:
        with pytest.raises(InputError, match=match):
            solve_limit(*arguments, **options)
    monkeypatch.setattr(limits, "available_memory", lambda: 1000)
    with pytest.raises(InputError, match="GB of memory"):
        solve_limit(mesh, UNIT, fields)
