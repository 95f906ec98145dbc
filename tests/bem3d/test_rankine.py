import numpy as np
import pytest
from scipy.integrate import dblquad
from scipy.special import k0

from bemfem.base.errors import SolverError
from bemfem.bem3d import symmetry
from bemfem.bem3d.gmres import gmres
from bemfem.bem3d.images import Images, rigid_surface, soft_ends, soft_surface
from bemfem.bem3d.rankine.dense import influence_block, panel_records
from bemfem.geometry.panels.mesh import Mesh
from tests.bem3d.limit_bodies import box, spheroid

TURN = np.linalg.qr(np.random.default_rng(1).normal(size=(3, 3)))[0]
TURN *= np.linalg.det(TURN)


def influence(points, mesh, images=None):
    return influence_block(points, panel_records(mesh), images or Images.identity())


def point_sum(images, points, source):
    distances = np.linalg.norm(images.of_points(points) - source, axis=2)
    return 1 / distances @ images.weights[0]


@pytest.mark.parametrize("corners", [[0, 1, 2, 3], [0, 1, 2, 2], [1, 0, 2, 2]])
@pytest.mark.parametrize("distance", [0.2, 1.0, 3.0, 5.5, 12.0])
def test_panel_integrals_match_quadrature(corners, distance):
    flat = np.array([[0, 0, 0], [1.2, 0.1, 0], [0.9, 0.8, 0], [0.1, 0.6, 0]])
    mesh = Mesh(flat @ TURN + 7, [corners])
    point = mesh.centres[0] + distance * mesh.radii[0] * np.array([0.6, -0.48, 0.64]) @ TURN
    a, b, c, d = mesh.corners[0]
    u, weights = np.polynomial.legendre.leggauss(80)
    u, v = (u[:, None, None] + 1) / 2, (u[:, None] + 1) / 2
    offset = point - (a + u * (b - a) + v * (d - a) + u * v * (a - b + c - d))
    area = np.cross(b - a + v * (a - b + c - d), d - a + u * (a - b + c - d)) @ mesh.normals[0]
    area *= np.outer(weights, weights) / 4
    r = np.linalg.norm(offset, axis=2)
    source, dipole = influence(point[None], mesh)
    tolerance = 1e-9 if distance < 5 else 0.2 / distance**3
    assert source.item() == pytest.approx((area / r).sum(), rel=tolerance / 4)
    assert dipole.item() == pytest.approx(
        (area * (offset @ mesh.normals[0]) / r**3).sum(), tolerance
    )


@pytest.mark.parametrize("x, y", [(0.5, 0.5), (0.5, 0), (0, 0), (1.5, 0), (0.3, 1.2)])
def test_points_in_the_plane_of_a_panel(x, y):
    square = Mesh(np.array([[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0]]) @ TURN, [[0, 1, 2, 3]])

    def rectangle(a, b):
        if a * b == 0:
            return 0
        return np.sign(a * b) * dblquad(lambda s, t: 1 / np.hypot(s, t), 0, abs(a), 0, abs(b))[0]

    exact = sum(rectangle(a, b) for a in (x, 1 - x) for b in (y, 1 - y))
    source, dipole = influence(np.array([[x, y, 0]]) @ TURN, square)
    assert source.item() == pytest.approx(exact, rel=1e-6)
    assert dipole.item() == 0


def test_solid_angle_of_a_thin_plate_from_outside_on_and_inside():
    plate = box(1, 1, 1.001, 6, 6, 1, top=-1.0).whole
    top = plate.normals[:, 2] > 0.5
    for lift, expected in [(1e-6, 0), (0, -2 * np.pi), (-1e-6, -4 * np.pi)]:
        _, dipole = influence(plate.centres[top] + [0, 0, lift], plate)
        assert dipole[0].sum(axis=1) == pytest.approx(expected, abs=1e-4)


def test_mirror_images_are_the_panels_of_the_whole_body():
    quarter = spheroid(4, 2.0)
    mesh = Mesh(quarter.vertices + np.array([3, 1, 0]), quarter.faces, 3.0, 1.0)
    field = np.random.default_rng(0).normal(size=(len(mesh.whole), 2))
    parts = symmetry.split(mesh, field)
    for split, whole in zip(
        influence(mesh.centres, mesh, symmetry.mirror_images(mesh)),
        influence(mesh.whole.centres, mesh.whole),
        strict=True,
    ):
        assert symmetry.join(mesh, split @ parts) == pytest.approx(whole[0] @ field, abs=1e-10)


RANGES = np.array([0.1, 0.5, 1, 2, 5, 20, 100])
POINTS = np.column_stack([RANGES, 0 * RANGES, 0 * RANGES - 0.95])


def test_soft_surface_matches_its_eigenfunction_series():
    k = (np.arange(400) + 0.5) * np.pi
    exact = 4 * k0(np.outer(RANGES, k)) @ (np.sin(0.95 * k) * np.sin(0.9 * k))
    assert point_sum(soft_surface(1.0), POINTS, [0, 0, -0.9]) == pytest.approx(exact, abs=2e-5)


def test_rigid_surface_matches_its_eigenfunction_series_but_for_a_constant():
    k = np.arange(1, 400) * np.pi
    exact = 4 * k0(np.outer(RANGES, k)) @ (np.cos(0.95 * k) * np.cos(0.9 * k)) - 2 * np.log(RANGES)
    assert np.ptp(point_sum(rigid_surface(1.0, 100.0), POINTS, [0, 0, -0.9]) - exact) < 1e-3


@pytest.mark.parametrize("length", [0.5, 6.0])
def test_soft_ends_match_their_eigenfunction_series(length):
    k = np.arange(1, 600) * np.pi / length
    modes = np.sin(k * 0.3 * length) * np.sin(k * 0.85 * length)
    exact = 4 / length * (k0(0.2 * k) - k0(np.hypot(0.2, 1.0) * k)) @ modes
    images = soft_surface(np.inf) * soft_ends(2.0, 2.0 + length, 1.0)
    point, source = np.array([[2 + 0.3 * length, 0.2, -0.5]]), [2 + 0.85 * length, 0, -0.5]
    assert point_sum(images, point, source) == pytest.approx(exact, abs=1e-5)


@pytest.mark.parametrize("unit", [1, 1j])
def test_gmres_solves_through_restarts(unit):
    random = np.random.default_rng(0)
    matrix = np.diag(np.geomspace(1, 300, 200)) + 0.05 * unit * random.normal(size=(200, 200))
    right = unit * random.normal(size=(200, 3)) * [1, 0, 1e6]
    solution = gmres(lambda x: matrix @ x, right, tolerance=1e-11)
    assert solution == pytest.approx(np.linalg.solve(matrix, right), rel=1e-6)


def test_gmres_refuses_to_return_an_unconverged_answer():
    with pytest.raises(SolverError, match="did not converge"):
        gmres(lambda x: np.roll(x, 1, axis=0), np.eye(100, 1), cycles=2)
