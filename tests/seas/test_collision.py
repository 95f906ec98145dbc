import math

import numpy as np
import pytest
from scipy.integrate import solve_ivp

import bemfem
from bemfem.base.messages import collect
from bemfem.seas.collision.force import RAMP, STEP
from bemfem.seas.collision.response import SwayResponse
from bemfem.seas.collision.solve import absorbed_energy
from bemfem.seas.collision.sway import SwayCoefficients, spread

PULSE = bemfem.ForceHistory([0, 0.2, 0.7, 1.0], [0, 3.0, 1.0, 2.0])


@pytest.fixture(scope="module")
def prism():
    hull = bemfem.elliptic_cylinder(80, 10, 5)
    return bemfem.collision(hull, [0, 0.5, 2, 2000], history=PULSE, striking_mass=2e6)


def test_both_limits_of_a_semicircle(prism):
    for ratios in prism.ratios.values():
        assert ratios[0] == pytest.approx([4 / math.pi**2] * 3, rel=2e-3)
        assert ratios[-1] == pytest.approx([1] * 3, rel=5e-3)


def test_the_sum_rule_and_the_time_domain(prism):
    assert prism.response.sum_rule == pytest.approx(1, abs=2e-3)
    assert prism.disagreement < 0.01


@pytest.mark.parametrize("history", [STEP, RAMP, PULSE])
def test_water_that_is_one_damped_oscillator(history):
    """A mass on a spring and a dashpot has exact coefficients, and three ordinary equations."""
    ship, limit, water, spring, dashpot, duration = 1.0, 0.4, 0.6, 1.5, 0.5, 3.0
    omega = spread(0.5, 3000, 300)
    link = spring - 1j * omega * dashpot
    mass = limit + water * link / (link - water * omega**2)
    # Its dashpot leaves the damping finite, so the frequencies run far past the collision's own.
    sway = SwayCoefficients(omega, mass.real, omega * mass.imag, limit, 0.5)

    def rates(time, state):
        speed, follower, stretch, _, _ = state
        force = np.interp(time / duration, history.time, history.force)
        pull = spring * stretch + dashpot * (speed - follower)
        return [
            (force - pull) / (ship + limit),
            pull / water,
            speed - follower,
            force,
            force * speed,
        ]

    end = solve_ivp(rates, (0, duration), [0] * 5, rtol=1e-9, atol=1e-12).y[:, -1]
    exact = [history.force[-1] / rates(duration, end)[0], end[3] / end[0], 2 * end[4] / end[0] ** 2]
    found = SwayResponse(sway, ship).by_transform(history, duration).masses()
    assert found == pytest.approx(exact, rel=3e-3)


def test_durations_from_speed_and_penetration(prism):
    ratio = prism.penetrations / prism.speeds[:, None]
    assert prism.impacts["step"].duration == pytest.approx(2 * ratio)
    assert prism.impacts["ramp"].duration == pytest.approx(1.5 * ratio)


def test_a_fixed_added_mass_absorbs_the_energy_of_a_plastic_impact(prism):
    struck = 1.4 * prism.mass
    assert prism.minorsky == pytest.approx(2e6 * struck / (2e6 + struck) * prism.speeds**2 / 2)
    assert absorbed_energy(1.0, 2.0, 1e12, 1e12) == pytest.approx(2.0)


def test_panels_come_near_strips_on_a_slender_hull(prism):
    hull = bemfem.elliptic_cylinder(80, 10, 5, panels=1200)
    with collect():
        found = bemfem.collision(hull, [0.5, 2], method="bem")
    strips = prism.ratios["step"][1:3, 2]
    assert np.all(found.ratios["step"][:, 2] < strips)
    assert found.ratios["step"][:, 2] == pytest.approx(strips, rel=0.12)
    assert found.disagreement < 0.01


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ({"durations": [-1]}, "durations cannot be -1"),
        ({"method": "guess"}, "strip or bem"),
        ({"speeds": [0]}, "speeds"),
    ],
)
def test_bad_input(options, said):
    with pytest.raises(bemfem.InputError, match=said):
        bemfem.collision(bemfem.box(20, 4, 2), **options)
