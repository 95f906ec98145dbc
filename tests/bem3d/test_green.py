"""The tabulated Green function against adaptive quadrature of its defining integral."""

import numpy as np
import pytest
from scipy import integrate, special

from bemfem.base.water import Water
from bemfem.bem3d.green.table import Extent, WaveGreen


def by_quadrature(water, omega, r, z, zeta):
    """The wave part and its derivatives in R and ζ, on a path that passes below the pole.

    Past the pole, J₀ is split into Hankel functions, each taken along a ray on which it decays.
    """
    big_k, k, h = omega**2 / water.gravity, water.wavenumber(omega), water.depth
    s = -(z + zeta)

    def integrand(mu, bessel):
        if water.deep:
            value = 2 * big_k / (mu - big_k) * np.exp(-mu * s)
            by_zeta = mu * value
        else:
            heights = np.array([s, 4 * h - s, 2 * h - zeta + z, 2 * h + zeta - z])
            terms = np.exp(-mu * heights) * (mu + big_k)
            terms /= mu - big_k - (mu + big_k) * np.exp(-2 * mu * h)
            terms[0] -= np.exp(-mu * s)
            value, by_zeta = terms.sum(), mu * terms @ [1, -1, 1, -1]
        j0 = bessel(0, mu * r)
        return np.array([value * j0, -mu * value * bessel(1, mu * r), by_zeta * j0])

    def along(start, step, bessel, end=1.0):
        return integrate.quad_vec(
            lambda t: step * integrand(start + step * t, bessel), 0, end, epsrel=1e-8, epsabs=1e-13
        )[0]

    dip = k - 1j * min(k, 1 / max(r, 1e-30))
    total = along(0, dip, special.jv) + along(dip, 2 * k - dip, special.jv)
    if r <= s:
        return total + along(2 * k, 1 / s, special.jv, 40)
    up, down = (1 + 1j) / (r + s), (1 - 1j) / (r + s)
    rays = along(2 * k, up, special.hankel1, 40) + along(2 * k, down, special.hankel2, 40)
    return total + rays / 2


def from_table(green, r, z, zeta):
    points, sources = np.array([[0, 0, z]] * 2, float), np.array([[r, 0, zeta]] * 2, float)
    value, slopes = green(points, sources, np.array([[1.0, 0, 0], [0, 0, 1]]))
    return np.array([value[0], *slopes])


def worst_error(water, omega, extent, pairs):
    """Relative to the exact value or gradient, or to that of 1/r' where those pass through zero."""
    green = WaveGreen.build(water, omega, extent)
    errors = []
    for r, z, zeta in pairs:
        exact, image = by_quadrature(water, omega, r, z, zeta), 1 / np.hypot(r, z + zeta)
        error = from_table(green, r, z, zeta) - exact
        errors.append(abs(error[0]) / max(abs(exact[0]), image))
        errors.append(np.linalg.norm(error[1:]) / max(np.linalg.norm(exact[1:]), image**2))
    return max(errors)


def scattered(count, reach, draught, seed):
    rng = np.random.default_rng(seed)
    return [reach, -draught, -draught] * 10 ** (-4 * rng.random((count, 3)) ** 2)


def test_deep_water_right_up_to_the_surface():
    edges = [(0, 0, -1e-4), (1e-4, 0, 0), (2, 0, 0), (1.999999, 0, 0), (0, -30, -30), (300, 0, -1)]
    pairs = [*edges, *scattered(30, 40, 30, seed=1), *scattered(30, 4, 2, seed=2)]
    assert worst_error(Water(gravity=1), 1.0, Extent(1e-4, 300, 30), pairs) < 1e-5


@pytest.mark.parametrize("kh", [0.01, 0.3, 1, 2.5, 6, 15, 32.5, 50])
def test_finite_depth_from_surface_to_bed(kh):
    water, reach = Water(gravity=1, depth=1), min(400, 40 / kh)
    edges = [(0, -1, -1), (0, 0, -1), (1e-3, 0, 0), (2.01, 0, -0.9), (reach, 0, 0)]
    pairs = [*edges, *scattered(8, reach, 1, seed=3)]
    extent = Extent(1e-4, max(reach, 2.01), 1)
    assert worst_error(water, np.sqrt(kh * np.tanh(kh)), extent, pairs) < 1e-5


def test_far_away_only_the_ring_wave_is_left():
    green = WaveGreen.build(Water(gravity=1), 1.0, Extent(1, 1e7, 1), image=-1)
    ring = 2j * np.pi * np.exp(-0.5) * special.hankel1([0, 1, 0], 1e7) * [1, -1, 1]
    assert from_table(green, 1e7, -0.2, -0.3) == pytest.approx(ring, rel=1e-6)


def test_short_waves_leave_minus_twice_the_image():
    green = WaveGreen.build(Water(gravity=1), 1e4, Extent(0.1, 4, 2))
    exact = [-2 / 5, 2 * 4 / 125, -2 * 3 / 125]
    assert from_table(green, 4, -1, -2) == pytest.approx(exact, rel=1e-5)
