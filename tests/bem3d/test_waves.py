"""Bodies in waves, against exact flows, identities and limits."""

import numpy as np
import pytest

from bemfem.base import limits
from bemfem.base.errors import InputError
from bemfem.base.messages import collect
from bemfem.base.threads import limited_threads
from bemfem.base.water import Water
from bemfem.bem3d.green.table import Extent, WaveGreen
from bemfem.bem3d.waves import solve as waves
from bemfem.bem3d.waves.lid import irregular_bound, make_lid
from bemfem.bem3d.waves.solve import solve_waves
from bemfem.geometry.panels.mesh import Mesh
from tests.bem3d.limit_bodies import box, grid, patches, rigid, spheroid

DEEP = Water(density=1, gravity=1)
SHALLOW = Water(density=1, gravity=1, depth=0.8)


def barge(n=1):
    return box(1, 0.6, 0.5, 6 * n, 4 * n, 5 * n)


def sloshing(m, n):
    """The barge's irregular frequency with m and n half waves along and across."""
    across = np.pi * np.hypot(m / 2, n / 1.2)
    return np.sqrt(across / np.tanh(0.5 * across))


def revolved(profile, counts, around=8):
    """A quarter of a body, from (radius, z) corners that run down its outside."""
    angle = np.linspace(0, np.pi / 2, around + 1)
    grids = []
    for start, stop, count in zip(profile, profile[1:], counts, strict=False):
        share = np.sin(np.linspace(0, np.pi / 2, count + 1))[:, None] ** 2
        r, z = (start + share * np.subtract(stop, start)).T[..., None]
        grids.append(grid(r * np.cos(angle), r * np.sin(angle), z))
    return patches(grids, mirror_x=0.0, mirror_y=0.0)


def ring():
    return revolved([(0.7, 0), (0.7, -0.5), (0.2, -0.5), (0.2, 0)], [8, 6, 8])


def twin():
    half = box(1, 0.25, 0.5, 8, 3, 6)
    half = Mesh(half.vertices, half.faces, mirror_y=0.0).whole
    return Mesh(half.vertices + np.array([0, 0.625, 0]), half.faces, mirror_x=0.0, mirror_y=0.0)


def solve(mesh, water, omegas, headings=(0.6,), **options):
    return solve_waves(mesh, water, rigid(mesh), omegas, headings, **options)


def forces(solution):
    damping = solution.damping / (solution.omega or 1)
    return np.vstack(
        [solution.added_mass + 1j * damping, solution.froude_krylov + solution.diffraction]
    )


def gap(first, second):
    return np.abs(first - second).max() / np.abs(second).max()


def source_error(mesh, water, omega, source):
    """The flow of a source within the body is exact. Give its normal velocity, and compare φ."""
    points, normals = mesh.whole.centres, mesh.whole.normals
    sources = np.tile(np.array(source, float), (len(points), 1))
    exact, velocity = WaveGreen.build(water, omega, Extent(0.01, 4, 0.8))(sources, points, normals)
    for z in [source[2], -source[2]] + ([] if water.deep else [-2 * water.depth - source[2]]):
        offsets = points - [*source[:2], z]
        distances = np.linalg.norm(offsets, axis=1)
        exact += 1 / distances
        velocity -= (offsets * normals).sum(axis=1) / distances**3
    parts = np.column_stack([velocity.real, velocity.imag])
    [solution] = solve_waves(mesh, water, parts, [omega], keep_pressure=True)
    error, areas = solution.potential @ [1, 1j] - exact, mesh.whole.areas
    return np.sqrt((areas @ np.abs(error) ** 2) / (areas @ np.abs(exact) ** 2))


@pytest.mark.parametrize("water", [DEEP, SHALLOW])
@pytest.mark.parametrize("omega", [0.7, sloshing(1, 1), sloshing(2, 1), sloshing(1, 2)])
def test_converges_to_an_exact_flow_through_irregular_frequencies(water, omega):
    errors = [source_error(barge(n), water, omega, (0.3, 0.1, -0.15)) for n in (1, 2)]
    assert errors[1] < 0.02
    assert errors[0] / errors[1] > 2.5


def test_without_the_lid_an_irregular_frequency_spoils_it(monkeypatch):
    monkeypatch.setattr(waves, "absorption", lambda *_: 0.0)
    assert source_error(barge(2), DEEP, sloshing(1, 1), (0.3, 0.1, -0.15)) > 0.1


@pytest.mark.parametrize(
    ("body", "source"),
    [(twin, (0.2, 0.625, -0.2)), (ring, (0.36, 0.27, -0.2))],
    ids=["twin", "ring"],
)
def test_twin_hulls_and_moonpools_have_no_irregular_frequency(body, source):
    """Both are 0.5 wide, which puts the first one near 2.5 rad/s."""
    omegas = np.linspace(2.46, 2.58, 7)
    errors = [source_error(body(), SHALLOW, omega, source) for omega in omegas]
    assert max(errors) < min(0.1, 1.5 * min(errors))


def test_the_lid_stays_out_of_the_sea():
    radii = np.linalg.norm(make_lid(ring()).points, axis=1)
    assert 0.2 < radii.min() < radii.max() < 0.7
    assert np.abs(np.abs(make_lid(twin().whole).points[:, 1]) - 0.625).max() < 0.25
    assert not len(make_lid(box(1, 1, 2, 4, 4, 4, top=-0.5)))
    assert not len(make_lid(box(1, 1, 2, 4, 4, 1, top=-0.01)))


def test_the_bound_is_exact_for_a_box_and_safe_for_a_cylinder():
    assert irregular_bound(barge()) == pytest.approx(sloshing(1, 1) ** 2)
    cylinder = revolved([(1, 0), (1, -0.5), (0, -0.5)], [2, 2])
    assert irregular_bound(cylinder) < 2.4048 / np.tanh(0.5 * 2.4048)


def test_no_step_where_the_lid_comes_in():
    omegas = np.sqrt(irregular_bound(barge()) / 2) * np.array([0.9999, 1.0001, 1.0003])
    before, at, after = (forces(solution) for solution in solve(barge(), DEEP, omegas))
    assert gap((before + after) / 2, at) < 1e-5


@pytest.mark.parametrize("water", [DEEP, SHALLOW])
def test_symmetry_lid_depth_and_limits_together(water):
    quarter = barge()
    shift = np.array([3.0, -2, 0])
    quarter = Mesh(quarter.vertices + shift, quarter.faces, mirror_x=3.0, mirror_y=-2.0)
    half = Mesh(quarter.vertices, quarter.faces, mirror_x=3.0).whole
    omegas = [np.inf, sloshing(1, 1), 0, 0.5, 6]
    with collect():
        runs = [
            [np.nan_to_num(forces(one), posinf=0, neginf=0) for one in solve(mesh, water, omegas)]
            for mesh in (quarter, Mesh(half.vertices, half.faces, mirror_y=-2.0), quarter.whole)
        ]
    for omega, four, two, one in zip(omegas, *runs, strict=True):
        # Each mesh has its own lid, so only there may they differ, within the panels' error.
        tolerance = 2e-2 if 1 < omega < np.inf else 1e-4
        assert gap(four, one) < tolerance
        assert gap(two, one) < tolerance


@pytest.mark.parametrize("water", [DEEP, Water(density=1, gravity=1, depth=1.3)])
@pytest.mark.parametrize("omega", [0.3, 1.7])
def test_energy_reciprocity_and_haskind(water, omega):
    mesh = spheroid(20, half_length=1.5)
    whole, velocity = mesh.whole, rigid(mesh, (0.3, 0.2, -0.4))
    [solution] = solve_waves(mesh, water, velocity, [omega], [0.6], keep_pressure=True)
    assert gap(np.diag(solution.damping), solution.radiated_damping) < 0.01
    assert gap(solution.added_mass, solution.added_mass.T) < 0.01
    assert gap(solution.damping, solution.damping.T) < 0.01

    k, (x, y, z) = water.wavenumber(omega), whole.centres.T
    h = min(water.depth, 30 / k)
    wave = np.exp(1j * k * (x * np.cos(0.6) + y * np.sin(0.6))) / np.cosh(k * h)
    along = whole.normals[:, :2] @ [np.cos(0.6), np.sin(0.6)]
    slope = k * (1j * along * np.cosh(k * (z + h)) + whole.normals[:, 2] * np.sinh(k * (z + h)))
    haskind = (wave * slope * whole.areas) @ solution.potential
    assert gap(solution.diffraction[0], haskind) < 0.02
    froude_krylov = -(wave * np.cosh(k * (z + h)) * whole.areas) @ velocity
    assert gap(solution.froude_krylov[0], froude_krylov) < 1e-10


@pytest.mark.parametrize("water", [DEEP, SHALLOW])
def test_high_frequencies_tend_to_the_limit(water):
    *short, limit = solve(barge(), water, [10, 30, 300, 1e4, 1e200, np.inf])
    gaps = [gap(solution.added_mass, limit.added_mass) for solution in short]
    assert gaps[0] > 5 * gaps[1]
    # Over a bed, the two solvers integrate the farther images by different rules.
    assert max(gaps[2:]) < (1e-4 if water.deep else 1e-3)


def test_low_frequencies_tend_to_the_limit():
    limit, long = solve(barge(), DEEP, [0, 1e-3])
    assert gap(forces(long), forces(limit)) < 1e-4


def test_finite_depth_passes_smoothly_into_deep_water():
    [deep] = solve(barge(), DEEP, [1])
    depths = [4, 8, 16, 32.9, 33.1, 1e4]
    gaps = [gap(forces(solve(barge(), Water(1, 1, h), [1])[0]), forces(deep)) for h in depths]
    assert gaps[0] > 5 * gaps[1]
    assert max(gaps[2:]) < 1e-5


def test_heave_in_very_long_waves_is_a_source_between_two_planes():
    k = 0.01 / SHALLOW.depth
    omega = np.sqrt(k * np.tanh(0.01))
    [solution] = solve(barge(), SHALLOW, [omega])
    assert solution.damping[2, 2] == pytest.approx(omega * 2.4**2 / (4 * 0.8), rel=2e-3)


def test_tiny_damping_keeps_its_accuracy_in_a_sweep():
    mesh = barge(3)
    solution = solve(mesh, DEEP, [0.01, 0.02, 0.03, 0.04], headings=())[-1]
    assert solution.damping[0, 0] < 1e-8 * solution.omega * solution.added_mass[0, 0]
    assert solution.damping[0, 0] == pytest.approx(solution.radiated_damping[0], rel=0.01, abs=0)


def test_a_thin_heave_plate():
    """Far down, a disc has Lamb's added mass 8a³/3, and radiates as a dipole of that strength."""
    profile = [(0, -6), (1, -6), (1, -6.002), (0, -6.002)]
    coarse, solution = (solve(revolved(profile, [n, 2, n]), DEEP, [0.5])[0] for n in (12, 24))
    mass = solution.added_mass[2, 2]
    # A sharp edge makes the error of first order in the panel size.
    assert 2 * mass - coarse.added_mass[2, 2] == pytest.approx(8 / 3, rel=0.015)
    dipole = 0.5 * 0.25**3 * np.exp(-2 * 0.25 * 6) * mass**2 / 2
    assert solution.damping[2, 2] == pytest.approx(dipole, rel=0.03)
    force = abs(solution.froude_krylov + solution.diffraction)[0, 2]
    assert force == pytest.approx(0.25 * np.exp(-0.25 * 6) * mass, rel=0.03)


def test_a_result_depends_neither_on_threads_nor_on_other_frequencies():
    mesh = barge(2).whole
    with limited_threads(3):
        swept = solve(mesh, SHALLOW, [2.0, 1.8, 1.9, 2.0])
    with limited_threads(1):
        [alone] = solve(mesh, SHALLOW, [2.0])
    assert [solution.omega for solution in swept] == [2.0, 1.8, 1.9, 2.0]
    assert gap(forces(swept[0]), forces(alone)) < 1e-4


def test_frequencies_solved_at_once_equal_those_solved_in_turn():
    """The last ones are shorter than the panels, which changes the part that threads share."""
    mesh, omegas = barge(), [0, 0.8, 1.2, 1.6, 2.0, 2.4, 6.0, 7.0, 8.0, np.inf]
    with limited_threads(3):
        together = solve(mesh, DEEP, omegas)
    with limited_threads(1):
        in_turn = solve(mesh, DEEP, omegas)
    for one, other in zip(together, in_turn, strict=True):
        assert gap(one.added_mass, other.added_mass) < 1e-4


def test_diffraction_alone_and_fields_that_move_nothing():
    mesh = barge()
    [solution] = solve_waves(
        mesh, DEEP, np.zeros((len(mesh.whole), 1)), [2], [0], keep_pressure=True
    )
    [full] = solve(mesh, DEEP, [2], [0], keep_pressure=True)
    assert not forces(solution).any()
    assert gap(solution.wave_pressure, full.wave_pressure) < 1e-5


@pytest.mark.parametrize("omega", [-1, np.nan, 1e-40])
def test_bad_frequencies_are_refused(omega):
    with pytest.raises(InputError, match="frequency"):
        solve(barge(), DEEP, [1, omega])


def test_a_keel_on_the_bed_is_refused():
    with pytest.raises(InputError, match="keel"):
        solve(barge(), Water(depth=0.5), [1])


def test_too_large_a_job_is_refused_up_front(monkeypatch):
    monkeypatch.setattr(limits, "available_memory", lambda: 1_000_000)
    with pytest.raises(InputError, match="memory"):
        solve(barge(), DEEP, [1])
