"""A long sweep of frequencies, from solutions at some of them.

The forces are checked, and so is the pressure round the waterline. A narrow resonance, as in a
moonpool, disturbs the pressure beside it much farther from its frequency than it does the forces:
by the root of its strength, and not the strength itself.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.water import Water
from bemfem.bem3d.waves.sampling import FEWEST, Sample, refine, weights
from bemfem.bem3d.waves.solution import WaveSolution
from bemfem.geometry.panels.mesh import Mesh

_FEWEST_ASKED = 30  # frequencies; a shorter sweep has too few to spare
_FIRST_PHASE = 1.5  # radians that a wave's phase at the body's ends may turn between the first
_PROBES, _PROBED = 16, 0.25  # random sums of pressures, and the share of the panels in them
_SMALL = 3e-3  # of the added mass or of the greatest force: less is judged against this

Solve = Callable[[list[float]], list[WaveSolution]]


def probed(mesh: Mesh, solution: WaveSolution) -> Array:
    """(probes, fields and headings): a few numbers that change with any waterline pressure."""
    assert solution.potential is not None and solution.wave_pressure is not None
    heights = mesh.whole.centres[:, 2]
    upper = np.flatnonzero(heights >= np.quantile(heights, 1 - _PROBED))
    mixing = np.random.default_rng(0).standard_normal((_PROBES, len(upper)))
    return mixing @ np.hstack([solution.potential[upper], solution.wave_pressure[upper]])


def sweep_between(
    mesh: Mesh, water: Water, headings: Array, omegas: Sequence[float], solve: Solve
) -> list[WaveSolution]:
    """At rising, finite frequencies. Those that were interpolated are marked."""
    omega, plan = np.array(omegas), mesh.whole.centres[:, :2]
    k = np.array([water.wavenumber(rate) for rate in omegas])
    first = _first_places(omega, k * np.linalg.norm(np.ptp(plan, axis=0)) / 2)
    if len(omega) < _FEWEST_ASKED or len(first) < FEWEST:
        return solve(list(omegas))
    # Waves are interpolated with their crest amidships, wherever the origin is.
    middle = (plan.min(axis=0) + plan.max(axis=0)) / 2
    phases = np.exp(1j * np.outer(k, middle @ [np.cos(headings), np.sin(headings)]))
    found: dict[int, WaveSolution] = {}

    def samples(places: list[int]) -> list[Sample]:
        found.update(zip(places, solve(omega[places].tolist()), strict=True))
        return [_sample(found[place], phases[place]) for place in places]

    solved = refine(omega, first, samples)
    for place in sorted(set(range(len(omega))) - set(found)):
        window, shares = weights(omega[solved], omega[place])
        near = solved[window]
        turns = shares[:, None] * phases[place] / phases[near]
        found[place] = _blend([found[other] for other in near], omegas[place], shares, turns)
    return [found[place] for place in range(len(omega))]


def _first_places(omega: Array, phase: Array) -> Array:
    """Close enough that no hump of the curves falls between them, and closer at the ends."""
    if len(omega) < 2:
        return np.arange(len(omega))
    across = np.arccos(1 - 2 * (omega - omega[0]) / np.ptp(omega)) / np.pi
    count = (phase - phase[0]) / _FIRST_PHASE + (FEWEST + 1) * across
    wanted = np.linspace(0, count[-1], min(int(count[-1]) + 2, 2 * len(omega)))
    return np.unique(np.rint(np.interp(wanted, count, np.arange(len(omega)))).astype(int))


def _sample(solution: WaveSolution, phases: Array) -> Sample:
    assert solution.probes is not None
    added_mass, damping = solution.added_mass, solution.damping / solution.omega
    mass = np.hypot(np.diag(added_mass), np.diag(damping)) + 1e-300
    least = np.maximum(np.abs(np.diag(damping)), _SMALL * mass)
    force = (solution.froude_krylov + solution.diffraction) / phases[:, None]
    floor = _SMALL * np.sqrt(mass) * (np.abs(force) / np.sqrt(mass)).max(initial=0)
    probes = solution.probes / np.append(np.ones(len(mass)), phases)
    pairs = [
        (added_mass, np.sqrt(np.outer(mass, mass))),
        (damping, np.sqrt(np.outer(least, least))),
        (force, np.maximum(np.abs(force), 0.1 * np.abs(force).max(axis=0, initial=0) + floor)),
        (probes, np.broadcast_to(np.abs(probes).max(axis=0), probes.shape)),
    ]
    return Sample(*(np.concatenate([pair[k].ravel() for pair in pairs]) for k in (0, 1)))


def _blend(near: list[WaveSolution], omega: float, shares: Array, turns: Array) -> WaveSolution:
    """`turns` are the shares (solutions, headings) in the waves."""

    def total(name: str, factors: Array) -> Array:
        parts = (factor * getattr(one, name) for factor, one in zip(factors, near, strict=True))
        return np.asarray(sum(parts))

    over_omega = shares * omega / np.array([one.omega for one in near])
    blend = WaveSolution(
        omega,
        total("added_mass", shares),
        total("damping", over_omega),
        total("froude_krylov", turns[..., None]),
        total("diffraction", turns[..., None]),
        total("radiated_damping", over_omega),
        is_solved=False,
    )
    if near[0].potential is None:
        return blend
    return replace(
        blend, potential=total("potential", shares), wave_pressure=total("wave_pressure", turns)
    )
