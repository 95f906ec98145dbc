"""Thin plates and piles, against exact flows and the identities of waves."""

import math
from dataclasses import replace

import numpy as np
import pytest

from bemfem import Water
from bemfem.base.messages import collect
from bemfem.bem3d.limit import solve as limit
from bemfem.bem3d.waves import solve as waves
from bemfem.geometry.hull import Hull
from bemfem.geometry.motions import rigid_normal_velocity
from bemfem.geometry.repair.steps import repair
from bemfem.geometry.sheets.fitting import fitted
from tests.surfaces import box, sheet, surface
from validation.thin_bodies import disc_mass, fan, pile_force, pile_surge, tube

X, Y, Z = np.eye(3)
DEEP, SHALLOW = Water(density=1.0), Water(density=1.0, depth=4.0)
BARGE = box((-2, -1, -1), (2, 1, 0), (16, 8, 4), "+z")
KEELS = [
    sheet((-1, 0, -1.5), 2 * X, Z / 2),
    *(sheet((-1, y, -1), 2 * X, y * Y / 2) for y in (1, -1)),
]


def meshed(plates, body=None, water=DEEP, panels=1200):
    """The body keeps its own panels."""
    sheets = surface(*plates)
    with collect():
        skin = sheets.select(slice(0)) if body is None else repair(surface(body), 0.0).skin
        return fitted(Hull(skin, 0.0, 0.0, panels, body is not None, sheets), water).mesh()


def rigid(mesh, centre=(0, 0, 0)):
    return rigid_normal_velocity(mesh.whole.centres, mesh.whole.normals, np.array(centre))


def added_mass(mesh, centre=(0, 0, 0), water=DEEP, omega=math.inf):
    return limit.solve_limit(mesh, water, rigid(mesh, centre), omega=omega).added_mass


def test_a_disc_converges_on_its_exact_added_mass():
    meshes = [meshed([fan(-50 * Z, X, Y)], panels=n) for n in (300, 1200, 4800)]
    found = np.array([added_mass(mesh, -50 * Z).diagonal()[2:4] for mesh in meshes])
    errors = 1 - found / [8 / 3, 16 / 45]
    sizes = [len(mesh.whole) ** -0.5 for mesh in meshes]
    assert (errors > 0).all() and errors[-1, 0] < 0.004 and errors[-1, 1] < 0.012
    assert np.polyfit(np.log(sizes), np.log(errors[:, 0]), 1)[0] > 1.6


def test_a_tilted_ellipse_with_no_symmetry():
    first, second = np.array([0.8, 0.6, 0]), np.array([-0.36, 0.48, 0.8])
    mesh, normal = meshed([fan(-50 * Z, 2 * first, second)]), np.cross(first, second)
    assert len(mesh.reflections) == 1
    exact = disc_mass(2, 1) * np.outer(normal, normal)
    assert added_mass(mesh)[:3, :3] == pytest.approx(exact, rel=0.015)


def test_the_surface_and_the_bed_are_mirrors():
    piercing = added_mass(meshed([fan(0 * Z, X, Z)]), omega=0.0)
    water = replace(DEEP, depth=40.0)
    standing = added_mass(meshed([fan(-40 * Z, X, Z, 0.5)], water=water), water=water)
    assert (piercing[1, 1], standing[1, 1]) == pytest.approx((4 / 3, 4 / 3), rel=0.012)
    # Where the potential is zero, half a disc rolls as the whole one does about its diameter.
    assert added_mass(meshed([fan(0 * Z, X, Z)]))[3, 3] == pytest.approx(8 / 45, rel=0.04)


@pytest.mark.parametrize(("y", "turn"), [(0, 0.5), (0.7, 0.5), (0.7, 1)])
def test_a_fin_on_a_broad_bottom_is_half_a_disc(y, turn):
    """On the centreplane, across the body's panels, and passing through them."""
    body = box((-30, -20, -30), (30, 20, 0), (12, 8, 3), "+z")
    mesh = meshed([fan(np.array([0, y, -30]), 2 * X, -Z, turn)], body, panels=3000)
    on_fin = np.tile(np.arange(len(mesh)) >= len(mesh.body), len(mesh.reflections))
    found = limit.solve_limit(mesh, DEEP, rigid(mesh)[:, 1:2] * on_fin[:, None]).added_mass
    assert found.item() == pytest.approx(disc_mass(2, 1) / 2, rel=0.02)


@pytest.mark.parametrize("y", [0, 0.3])
def test_plates_join_whether_or_not_they_share_edges(y):
    stem, across = sheet((-1, y, -20), 2 * X, Z), sheet((-1, -1, -20), 2 * X, 2 * Y, (3, 3))
    halves = [sheet((-1, y, -20), 2 * X, (side - y) * Y) for side in (1, -1)]
    shared, crossing = (
        added_mass(meshed([stem, *flange]), -20 * Z).diagonal()[1:] for flange in (halves, [across])
    )
    assert crossing == pytest.approx(shared, rel=0.015)
    assert shared[0] > 1.25 * added_mass(meshed([stem]))[1, 1]  # the flange is an end plate


@pytest.mark.parametrize("water", [DEEP, replace(DEEP, depth=2.5)])
def test_keels_in_waves_keep_reciprocity_energy_and_haskind_s_relation(water):
    mesh, omega = meshed(KEELS, BARGE, water, 600), 2.0
    assert len(mesh.reflections) == 4
    (found,) = waves.solve_waves(mesh, water, rigid(mesh), [omega], np.arange(16) * np.pi / 8)
    forces = np.mean(np.abs(found.froude_krylov + found.diffraction) ** 2, axis=0)
    scale = water.wavenumber(omega) / (4 * water.gravity * water.group_velocity(omega))
    assert found.damping.diagonal() == pytest.approx(found.radiated_damping, rel=0.04)
    assert found.damping.diagonal() == pytest.approx(scale * forces, rel=0.04)
    sizes = np.sqrt(np.outer(*[found.added_mass.diagonal()] * 2))
    assert np.abs((found.added_mass - found.added_mass.T) / sizes).max() < 0.01


def test_symmetry_and_hierarchical_matrices_change_nothing(monkeypatch):
    def solved(mesh):
        found = waves.solve_waves(mesh, DEEP, rigid(mesh), [4.0, math.inf], [0.5])
        return np.array([np.abs([*s.added_mass.diagonal(), *s.diffraction[0]]) for s in found])

    mesh, lopsided = (
        meshed([KEELS[0] + shift], BARGE, panels=600) for shift in (0, 0.004 * (X + Y))
    )
    assert (len(mesh.reflections), len(lopsided.reflections)) == (4, 1)
    dense = solved(mesh)
    assert solved(lopsided) == pytest.approx(dense, rel=0.03)
    monkeypatch.setattr(limit, "DENSE_PANELS", 0)
    monkeypatch.setattr(waves, "DENSE_ENTRIES", 0)
    assert solved(mesh) == pytest.approx(dense, rel=1e-3)


def surge_of(mesh, omega):
    found = waves.solve_waves(mesh, SHALLOW, rigid(mesh)[:, :1], omega, [0.0])
    forces = [abs(s.froude_krylov + s.diffraction).item() for s in found]
    return [s.added_mass.item() + 1j * s.damping.item() / s.omega for s in found], forces


@pytest.mark.parametrize("bottom", [False, True])
def test_a_broad_pile_has_maccamy_and_fuchs_s_force_at_its_irregular_frequency(bottom):
    radius, wall = 8.0, tube(8.0, -4, 0, 64, 8)
    base = fan(-4 * Z, wall[0, 0, 0] * X, wall[0, 0, 0] * Y, sides=64)
    with collect():
        skin = repair(surface(wall, *[base] * bottom), 0.0, None, 4.0).skin
        mesh = fitted(Hull(skin, ready=True), SHALLOW).mesh()
    assert (len(mesh), len(mesh.reflections)) == (128, 4)
    inside = 3.831706 / radius  # the first zero of J₁
    omega = [0.5, math.sqrt(9.81 * inside * math.tanh(4 * inside))]
    coefficients, forces = surge_of(mesh, omega)
    assert forces == pytest.approx([pile_force(radius, SHALLOW, w) for w in omega], rel=0.015)
    assert coefficients == pytest.approx([pile_surge(radius, SHALLOW, w) for w in omega], rel=0.015)


def test_a_flooded_pile_has_the_water_inside_too():
    omega = [0.8, 2.0]
    coefficients, forces = surge_of(meshed([tube(2, -4, 1)], water=SHALLOW, panels=2500), omega)
    assert forces == pytest.approx([pile_force(2, SHALLOW, w) for w in omega], rel=0.02)
    assert coefficients == pytest.approx([pile_surge(2, SHALLOW, w, True) for w in omega], rel=0.02)
