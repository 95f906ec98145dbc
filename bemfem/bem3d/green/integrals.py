"""The real part of the free-surface Green function on a grid, from its integrals and series.

With K = ω²/g, R the horizontal distance, s = −(z + ζ) and d = |z − ζ|, the Green function is

    deep water:  1/r + 1/r' + K F(KR, Ks)
    depth h:     1/r + 1/r" + T(R, s) + T(R, 4h − s) + T(R, 2h − d) + T(R, 2h + d)

    F(X, Y) = 2 ∫ exp(−μY) J₀(μX) / (μ − 1) dμ
    T(R, v) = ∫ (μ + K) exp(−μv) J₀(μR) / (μ − K − (μ + K) exp(−2μh)) dμ

where r' and r" are the distances to the images in the surface and in the bed. Every integrand
is a function of R times a function of depth, so a whole grid costs little more than its edges.
"""

import math

import numpy as np
from scipy import special

from bemfem.base.arrays import Array
from bemfem.base.water import Water

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(8)
_LAGUERRE = np.polynomial.laguerre.laggauss(24)
_SERIES_BEYOND = 2.0  # depths of water
_SERIES_TERMS = 6  # the next is below exp(−40)


def _gauss(breaks: Array) -> tuple[Array, Array]:
    """Nodes and weights, a row for each interval."""
    half = np.diff(breaks)[:, None] / 2
    return breaks[:-1, None] + half * (1 + _NODES), half * _WEIGHTS


def _geometric(start: float, stop: float) -> Array:
    """From start up to, but short of, stop."""
    return start * 1.5 ** np.arange(math.log(stop / start, 1.5))


def deep_wave(x: Array, y: Array) -> Array:
    """Re F on the grid x × y, both positive and y ascending.

    ∂F/∂Y + F = −2/√(X² + Y²) is integrated down from Re F(X, 0) = −π (H₀(X) + Y₀(X)).
    """
    large = x > 8
    surface = -2 * np.pi * special.y0(x)
    surface[~large] -= np.pi * (special.struve(0, x[~large]) - special.y0(x[~large]))
    surface[large] -= 2 / np.hypot(x[large, None], _LAGUERRE[0]) @ _LAGUERRE[1]

    # Across a wide gap, only the last stretch counts: the rest has decayed.
    gaps, back = np.diff(y, prepend=0.0), np.array([2.0, 5, 9, 14, 21, 30])
    stretches = (y[:, None] - back)[gaps[:, None] > back]
    breaks = np.unique(np.concatenate([[0], _geometric(x.min() / 2, y[-1]), stretches, y]))
    t, weights = _gauss(breaks)
    weights = -2 * weights * np.exp(t - breaks[1:, None])
    values = np.zeros((len(breaks), len(x)))
    values[0] = surface
    term = np.empty_like(values[1:])
    for node, weight in zip(t.T[..., None], weights.T[..., None], strict=True):
        np.sqrt(np.add(node**2, x**2, out=term), out=term)
        values[1:] += np.divide(weight, term, out=term)
    for step, decay in enumerate(np.exp(-np.diff(breaks))):
        values[step + 1] += decay * values[step]
    return values[np.searchsorted(breaks, y)].T


def wave_strength(water: Water, omega: float) -> float:
    """C in the travelling wave 2πi C f(z) f(ζ) H₀⁽¹⁾(kR), where f = cosh k(z + h) / cosh kh."""
    k = water.wavenumber(omega)
    return k * omega / (2 * water.group_velocity(omega)) * water.gravity / omega**2


def wave_profiles(water: Water, omega: float, s: Array, d: Array) -> tuple[Array, Array]:
    """2π C f(z) f(ζ), as a function of s plus a function of d."""
    k, h = water.wavenumber(omega), water.depth
    scale = 2 * np.pi * wave_strength(water, omega) / (1 + math.exp(-2 * k * h)) ** 2
    by_sum, by_difference = _exponentials(np.array([k]), h, s, d)
    return scale * by_sum[0], scale * by_difference[0]


def _exponentials(mu: Array, h: float, s: Array, d: Array) -> tuple[Array, Array]:
    mu = mu[:, None]
    return (
        np.exp(-mu * s) + np.exp(-mu * (4 * h - s)),
        np.exp(-mu * (2 * h - d)) + np.exp(-mu * (2 * h + d)),
    )


def real_part(water: Water, omega: float, r: Array, s: Array, d: Array) -> tuple[Array, Array]:
    """Re G less 1/r, 1/r' and 1/r", as a grid over r × s plus a grid over r × d."""
    deep_k = omega**2 / water.gravity
    by_sum, by_difference = np.zeros((len(r), len(s))), np.zeros((len(r), len(d)))
    near = r < _SERIES_BEYOND * water.depth
    by_sum[near] = deep_k * deep_wave(deep_k * r[near], deep_k * s)
    if not water.deep:
        from_bed, by_difference[near] = _bed_integrals(water, omega, r[near], s, d)
        by_sum[near] += from_bed
        by_sum[~near], by_difference[~near] = _mode_series(water, omega, r[~near], s, d)
    return by_sum, by_difference


def _bed_integrals(water: Water, omega: float, r: Array, s: Array, d: Array) -> tuple[Array, Array]:
    """What the bed adds to the deep-water function. The integrands decay like exp(−μh)."""
    h, deep_k, k = water.depth, omega**2 / water.gravity, water.wavenumber(omega)
    has_poles = k * h < 33
    end = (36 if has_poles else 32) / h
    breaks = np.concatenate([_geometric(min(deep_k, 1 / h), 1 / h), np.arange(1 / h, end, 1 / h)])
    if has_poles:  # a break at each pole keeps the nodes away from it
        poles = np.array([k, deep_k] if k - deep_k > 1e-3 * min(k, 1 / h) else [k])
        clear = np.abs(breaks[:, None] - poles) > 0.2 * np.minimum(poles, 1 / h)
        breaks = np.concatenate([breaks[clear.all(axis=1)], poles])
    mu, weights = (part.ravel() for part in _gauss(np.sort(np.append(breaks, [0, end]))))

    echo = np.exp(-2 * mu * h)
    whole = weights * (mu + deep_k) / (-mu * np.expm1(-2 * mu * h) - deep_k * (1 + echo))
    excess = whole * echo * (mu + deep_k) / (mu - deep_k)  # over the deep-water integrand
    bessel = special.j0(np.outer(r, mu))
    by_sum = bessel @ (
        excess[:, None] * np.exp(-np.outer(mu, s))
        + whole[:, None] * np.exp(-np.outer(mu, 4 * h - s))
    )
    by_difference = bessel @ (whole[:, None] * _exponentials(mu, h, s[:0], d)[1])
    if not has_poles:
        return by_sum, by_difference

    def missed(pole: float) -> Array:
        """What the rule misses of the principal value of J₀(μR)/(μ − pole)."""
        return (math.log(end / pole - 1) - weights @ (1 / (mu - pole))) * special.j0(pole * r)

    wave_sum, wave_difference = wave_profiles(water, omega, s, d)
    by_sum += np.outer(missed(k), wave_sum / np.pi)
    by_sum -= np.outer(missed(deep_k), 2 * deep_k * np.exp(-deep_k * s))
    return by_sum, by_difference + np.outer(missed(k), wave_difference / np.pi)


def _mode_series(water: Water, omega: float, r: Array, s: Array, d: Array) -> tuple[Array, Array]:
    """The travelling wave and the evanescent modes, whose wavenumbers have κ tan κh = −K."""
    h, deep_k = water.depth, omega**2 / water.gravity
    multiples = np.pi * np.arange(1, _SERIES_TERMS + 1)
    kappa = multiples / h
    for _ in range(24):  # each pass gains a factor of π or more
        kappa = (multiples - np.arctan(deep_k / kappa)) / h
    modes = 2 * special.k0(np.outer(r, kappa)) / (h - deep_k / (kappa**2 + deep_k**2))
    wave_sum, wave_difference = wave_profiles(water, omega, s, d)
    r = r[:, None]
    standing = special.y0(water.wavenumber(omega) * r)
    images = 1 / np.hypot(r, s) + 1 / np.hypot(r, 2 * h - s)
    return (
        modes @ np.cos(np.outer(kappa, 2 * h - s)) - standing * wave_sum - images,
        modes @ np.cos(np.outer(kappa, d)) - standing * wave_difference - 1 / np.hypot(r, d),
    )
