"""A hull cut into sections along its length, and the flow round each."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import ArrayLike

from bemfem.base.arrays import Array
from bemfem.base.threads import in_parallel, one_blas_thread, thread_count
from bemfem.base.water import Water, checked_frequencies
from bemfem.base.work import each
from bemfem.bem2d.panels import Panels, is_wet
from bemfem.bem2d.solver import SectionSolution, panels_for, solve_panels
from bemfem.geometry.hull import Hull
from bemfem.geometry.sections.section import Section

_INSET = 1e-5  # of the length: how far inside an end its section is cut


def solve_sections(
    sections: Sequence[Section], water: Water, omegas: ArrayLike, *, panels: int | None = None
) -> list[SectionSolution | None]:
    """Sway, heave and roll about y = z = 0; None where dry. Each shape is solved once."""
    omega = checked_frequencies(omegas)
    distinct: list[Panels] = []
    places: list[int | None] = []
    for section in sections:
        if not is_wet(section):
            places.append(None)
            continue
        mesh = panels_for(section, water, omega, panels)
        place = next((i for i, other in enumerate(distinct) if _same(mesh, other)), len(distinct))
        if place == len(distinct):
            distinct.append(mesh)
        places.append(place)
    if np.isinf(omega).all():  # too quick to be worth keeping or sharing out
        solutions = [solve_panels(mesh, water, omega) for mesh in distinct]
    else:
        solutions = each(_solve_each, (water, omega), distinct, "Sections")
    return [None if place is None else solutions[place] for place in places]


def coefficients(solutions: Sequence[SectionSolution | None], count: int) -> tuple[Array, Array]:
    """Added mass and damping, each (frequencies, strips, 3, 3)."""
    added_mass, damping = np.zeros((2, count, len(solutions), 3, 3))
    for strip, solution in enumerate(solutions):
        if solution is not None:
            added_mass[:, strip], damping[:, strip] = solution.added_mass, solution.damping
    return added_mass, damping


def added_mass_curve(hull: Hull, water: Water, *, panels: int | None = None) -> tuple[Array, Array]:
    """x, and the (n, 3, 3) added mass a metre at infinite frequency, about y = z = 0.

    Stations are added where a straight line between their neighbours would miss the curve.
    """

    def solve(x: Array) -> Array:
        solutions = solve_sections(cut_inside(hull, x), water, [math.inf], panels=panels)
        return coefficients(solutions, 1)[0][0]

    length = hull.fore - hull.aft
    x = hull.aft + length * (1 - np.cos(np.linspace(0, np.pi, 33))) / 2
    x[-1] = hull.fore
    added_mass = solve(x)
    for _ in range(4):
        misses = _interpolation_errors(x, added_mass[:, [0, 1], [0, 1]])
        worst = np.argsort(-misses)[:16]
        worst = worst[misses[worst] > 2e-5]
        if not len(worst):
            break
        new = (x[worst] + x[worst + 1]) / 2
        order = np.argsort(np.concatenate([x, new]))
        x = np.concatenate([x, new])[order]
        added_mass = np.concatenate([added_mass, solve(new)])[order]
    return x, added_mass


def _interpolation_errors(x: Array, values: Array) -> Array:
    """The trapezium rule's error h³ f″/12 on each interval, as a part of length × peak."""
    steps = np.diff(x) / (x[-1] - x[0])
    slopes = np.diff(values / np.abs(values).max(axis=0), axis=0) / steps[:, None]
    curvature = 2 * np.abs(np.diff(slopes, axis=0)).max(axis=1) / (steps[:-1] + steps[1:])
    curvature = np.pad(curvature, 1, mode="edge")
    return steps**3 * (curvature[:-1] + curvature[1:]) / 24


def cut_inside(hull: Hull, x: Array) -> list[Section]:
    inset = _INSET * (hull.fore - hull.aft)
    return hull.sections(np.clip(x, hull.aft + inset, hull.fore - inset))


def _same(one: Panels, other: Panels) -> bool:
    return (
        one.nodes.shape == other.nodes.shape
        and np.abs(one.nodes - other.nodes).max() < 1e-8 * one.weights.sum()
        and np.array_equal(one.ends, other.ends)
    )


def _solve_each(inputs: tuple[Water, Array], meshes: Sequence[Panels]) -> Iterator[SectionSolution]:
    water, omega = inputs
    batch = 4 * thread_count()
    for start in range(0, len(meshes), batch):
        with one_blas_thread():
            solutions = in_parallel(
                lambda mesh: solve_panels(mesh, water, omega), meshes[start : start + batch]
            )
        yield from solutions
