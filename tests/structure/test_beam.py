"""The finite elements against exact solutions of uniform beams."""

import numpy as np
import pytest
from scipy.linalg import expm
from scipy.optimize import brentq

from bemfem import Girder, InputError, PointMass, Weight
from bemfem.structure.girder.dry import dry_modes
from bemfem.structure.girder.horizontal import HorizontalModel
from bemfem.structure.girder.vertical import VerticalModel

E, G = 206e9, 206e9 / 2.6
LENGTH, MASS, INERTIA, SHEAR_AREA, ROTARY = 100.0, 8e4, 15.0, 0.25, 6e5


def uniform(**changes):
    columns = {"mass": MASS, "vertical_inertia": INERTIA, "vertical_shear_area": SHEAR_AREA}
    return Girder([0, LENGTH], **columns | {"vertical_rotary_inertia": ROTARY} | changes)


def elastic(model, count=4):
    modes = dry_modes(model, count)
    return np.sqrt(modes.omega_squared[modes.rigid_count :])


def free_free(transfer, highest, count=4):
    """The lowest ω at which no force at one end gives none at the other.

    `transfer` carries the state (displacements, then forces) along the whole beam.
    """

    def residual(omega):
        matrix = transfer(omega)
        half = len(matrix) // 2
        return np.linalg.det(matrix[half:, :half])

    grid = np.linspace(highest / 100, highest, 600)
    changes = np.flatnonzero(np.diff(np.sign([residual(omega) for omega in grid])))
    return np.array([brentq(residual, *grid[i : i + 2], xtol=1e-13) for i in changes[:count]])


def timoshenko(omega, length=LENGTH, mass=MASS, inertia=INERTIA):
    """For the state (w, θ, Q/E, M/E)."""
    rates = np.zeros((4, 4))
    rates[0, 1], rates[0, 2], rates[1, 3] = 1, E / (G * SHEAR_AREA), 1 / inertia
    rates[2, 0], rates[3, 1], rates[3, 2] = -mass * omega**2 / E, -ROTARY * omega**2 / E, -1
    return expm(rates * length)


@pytest.mark.parametrize("degree", [1, 2, 3])
def test_frequencies_converge_at_twice_the_degree(degree):
    exact = free_free(timoshenko, 80)
    coarse, fine = (elastic(VerticalModel(uniform(), n, degree)) / exact - 1 for n in (12, 24))
    assert np.log2(coarse / fine) == pytest.approx(2 * degree, abs=0.25)


@pytest.mark.parametrize("shear_area", [1e3, 1e6])
def test_a_beam_stiff_in_shear_does_not_lock(shear_area):
    roots = [brentq(lambda x: np.cos(x) * np.cosh(x) - 1, a, a + 1) for a in (4, 7.5)]
    euler = np.square(roots) * np.sqrt(E * INERTIA / MASS) / LENGTH**2
    girder = uniform(vertical_shear_area=shear_area, vertical_rotary_inertia=0.0)
    assert elastic(VerticalModel(girder, 6), 2) == pytest.approx(euler, rel=2e-4)


def test_a_step_and_a_point_mass():
    def transfer(omega):
        jump = np.eye(4)
        jump[2, 0], jump[3, 1] = -5e5 * omega**2 / E, -2e7 * omega**2 / E
        forward = timoshenko(omega, 28.7, 5e4, 6.0) @ jump @ timoshenko(omega, 34.0, 5e4, 6.0)
        return forward @ timoshenko(omega, 37.3)

    girder = Girder(
        [0, 37.3, 37.3, LENGTH],
        mass=[MASS, MASS, 5e4, 5e4],
        vertical_inertia=[INERTIA, INERTIA, 6, 6],
        vertical_shear_area=SHEAR_AREA,
        vertical_rotary_inertia=ROTARY,
        point_masses=[PointMass(71.3, 5e5, vertical_rotary_inertia=2e7)],
    )
    assert elastic(VerticalModel(girder)) == pytest.approx(free_free(transfer, 80), rel=1e-7)


def test_a_taper_is_the_limit_of_steps():
    def transfer(omega):
        matrix = np.eye(4)
        for share in (np.arange(40) + 0.5) / 40:
            step = timoshenko(omega, LENGTH / 40, MASS * (1 - share / 2), INERTIA * (1 + share))
            matrix = step @ matrix
        return matrix

    girder = uniform(mass=[MASS, MASS / 2], vertical_inertia=[INERTIA, 2 * INERTIA])
    (found,) = elastic(VerticalModel(girder), 1)
    exact = brentq(lambda omega: np.linalg.det(transfer(omega)[2:, :2]), 0.8 * found, 1.2 * found)
    assert found == pytest.approx(exact, rel=5e-4)


@pytest.mark.parametrize("centre", [None, 42.0, 24.0])
def test_a_weight_keeps_its_mass_and_centre(centre):
    model = VerticalModel(uniform(mass=0.0, weights=[Weight("cargo", 2e6, 20, 60, centre)]))
    heave, turn = model.space.straight(deflection=(1, 0)), model.space.straight(deflection=(0, 1))
    assert heave @ model.mass @ heave == pytest.approx(2e6)
    assert turn @ model.mass @ heave == pytest.approx(2e6 * (centre or 40))


TORSION, POLAR = 4.0, 4e6


def twisting(offset, warping=None):
    return uniform(
        horizontal_inertia=INERTIA,
        horizontal_shear_area=SHEAR_AREA,
        horizontal_rotary_inertia=ROTARY,
        torsion_constant=TORSION,
        warping_constant=warping,
        polar_inertia=POLAR,
        mass_centre=6.0,
        shear_centre=6.0 - offset,
    )


def test_with_no_offset_bending_and_torsion_are_apart():
    shaft = np.pi / LENGTH * np.sqrt(G * TORSION / POLAR) * np.arange(1, 6)
    exact = np.sort([*free_free(timoshenko, 80), *shaft])[:6]
    assert elastic(HorizontalModel(twisting(0.0)), 6) == pytest.approx(exact, rel=1e-7)


@pytest.mark.parametrize("offset", [0.0, 8.0])
def test_the_uniform_coupled_beam_with_warping(offset):
    warping = 900.0

    def transfer(omega):
        """The state is (v at the shear centre, ψ, φ, φ′) and the forces that work on them."""
        inertia = omega**2 / E * np.diag([MASS, ROTARY, POLAR + MASS * offset**2, 0])
        inertia[0, 2] = inertia[2, 0] = -(omega**2) / E * MASS * offset
        inertia[3, 3] = -G * TORSION / E
        slopes = np.zeros((4, 4))
        slopes[0, 1] = slopes[2, 3] = 1
        flexibility = np.diag([E / (G * SHEAR_AREA), 1 / INERTIA, 0, 1 / warping])
        return expm(LENGTH * np.block([[slopes, flexibility], [-inertia, -slopes.T]]))

    found = elastic(HorizontalModel(twisting(offset, warping)), 5)
    assert found == pytest.approx(free_free(transfer, 70, 5), rel=1e-5)


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"vertical_inertia": [1.0, -1.0]}, "row 2"),
        ({"mass": np.nan}, "finite"),
        ({"stiffness": 1.0}, "no column"),
        ({"torsion_constant": 1.0}, "shear_centre"),
        ({"point_masses": [PointMass(101, 1)]}, "off the girder"),
    ],
)
def test_an_impossible_girder_is_refused(changes, said):
    with pytest.raises(InputError, match=said):
        uniform(**changes)
