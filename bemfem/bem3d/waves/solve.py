"""Radiation and diffraction by a body in waves, at any frequency and depth.

With the time factor exp(−iωt) and φ the potential for unit velocity, A + iB/ω = −ρ ∫ φ_j v_i dS.
The exciting force is −∫ p v_i dS, with p the pressure on the fixed body in a unit wave.
"""

import math
from collections.abc import Iterator, Sequence
from contextvars import ContextVar
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice, takewhile
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from bemfem.base import limits, work
from bemfem.base.arrays import Array
from bemfem.base.errors import InputError, SolverError
from bemfem.base.threads import in_parallel, one_blas_thread
from bemfem.base.water import Water
from bemfem.bem3d import symmetry
from bemfem.bem3d.limit.solve import require_solvable, solve_limit
from bemfem.bem3d.waves.between import probed, sweep_between
from bemfem.bem3d.waves.dense import DenseEquations, lane_count
from bemfem.bem3d.waves.equations import WaveEquations
from bemfem.bem3d.waves.incident import incident_pressure, radiated_damping
from bemfem.bem3d.waves.lid import PANELS_A_POINT, absorption, make_lid
from bemfem.bem3d.waves.solution import WaveSolution
from bemfem.geometry.panels.mesh import Mesh
from bemfem.geometry.sheets.panels import SheetedMesh, body_of

if TYPE_CHECKING:
    from bemfem.bem3d.sheets.waves import SheetedEquations

    _Equations = WaveEquations | SheetedEquations

DENSE_ENTRIES = 2e8  # with more in all the classes' matrices, hierarchical ones are used

_FAST_BYTES_A_ROW = 15_000  # as is usual for a ship
_LOWEST = 1e-12  # rad/s, short of where powers of the frequency underflow
_AS_INFINITE = 1e7  # K times the depth of the highest centroid: the limit holds to rounding error

# The equations, held from one round of an interpolated sweep to the next.
_held: ContextVar[list["_FiniteFrequencies"] | None] = ContextVar("held", default=None)


@dataclass(frozen=True, eq=False)
class _Problem:
    mesh: Mesh
    water: Water
    velocity: Array
    headings: Array
    keep_pressure: bool


def solve_waves(
    mesh: Mesh,
    water: Water,
    normal_velocity: Array,
    omegas: ArrayLike,
    headings: ArrayLike = (),
    *,
    keep_pressure: bool = False,
    interpolate: bool = False,
) -> list[WaveSolution]:
    """Solve for (whole panels, fields) of normal velocity, at each frequency in the order given.

    Frequencies are in rad/s, and may be 0 or inf. Headings are in radians. With `interpolate`, a
    long sweep is solved only at as many of its frequencies as keep the rest within 0.2%.
    """
    frequencies = np.asarray(omegas, float).ravel()
    problem = _Problem(
        mesh,
        water,
        np.asarray(normal_velocity, float),
        np.asarray(headings, float).ravel(),
        keep_pressure,
    )
    _validate(problem, frequencies)
    distinct, order = np.unique(frequencies, return_inverse=True)
    solve = partial(work.each, _sweep, problem, description="Waves")
    if not interpolate:
        solutions = solve(distinct.tolist())
    else:
        finite = [omega for omega in distinct.tolist() if not _is_limit(problem, omega)]
        solutions = solve(sorted(set(distinct.tolist()) - set(finite)))
        token = _held.set([])
        try:
            solutions += sweep_between(mesh, water, problem.headings, finite, solve)
        finally:
            _held.reset(token)
        solutions.sort(key=lambda solution: solution.omega)
    return [solutions[index] for index in order]


def expected_memory(panels: int, classes: int, columns: int = 7) -> int:
    """Bytes that a finite frequency needs, for the panels of a whole body and its lid.

    `classes` counts the mirror images that make the body, and `columns` the fields and headings.
    """
    size = math.ceil(panels / classes * (1 + 1 / PANELS_A_POINT))
    dense = panels**2 / classes <= DENSE_ENTRIES
    row = 12 * size if dense else _FAST_BYTES_A_ROW
    matrices = 8 * classes * size**2  # of one frequency, of which several may be solved at once
    spare = (lane_count(matrices) - 1) * matrices
    return size * (classes * row + (1000 + 200 * classes) * columns + 20_000) + spare


def require_memory(panels: int, classes: int, columns: int = 7) -> None:
    needed = expected_memory(panels, classes, columns)
    limits.require_memory(needed, f"Solving {panels:,} panels in waves", "Reduce hull.panels")


def _validate(problem: _Problem, frequencies: Array) -> None:
    require_solvable(problem.mesh, problem.water, problem.velocity)
    if len(bad := frequencies[~((frequencies == 0) | (frequencies >= _LOWEST))]):
        raise InputError(
            f"a frequency is {bad[0]:g} rad/s", f"Give 0, or a frequency from {_LOWEST:g} to inf"
        )
    if not np.isfinite(problem.headings).all():
        raise InputError("a heading is not a finite number", "Give finite angles")
    if not all(_is_limit(problem, omega) for omega in frequencies):
        columns = problem.velocity.shape[1] + len(problem.headings)
        require_memory(len(problem.velocity), len(problem.mesh.reflections), columns)


def _sweep(problem: _Problem, omegas: Sequence[float]) -> Iterator[WaveSolution]:
    if (held := _held.get()) is None:
        held = []
    done = 0
    while done < len(omegas):
        if _is_limit(problem, omegas[done]):
            held.clear()  # frees its matrices
            solutions = [_at_limit(problem, omegas[done])]
        else:
            if not held:
                held.append(_FiniteFrequencies(problem))
            finite = takewhile(lambda omega: not _is_limit(problem, omega), omegas[done:])
            solutions = held[0].solve_first(finite)
        done += len(solutions)
        for solution in solutions:
            bare = replace(solution, potential=None, wave_pressure=None)
            yield solution if problem.keep_pressure else bare


def _is_limit(problem: _Problem, omega: float) -> bool:
    shallowest = -problem.mesh.centres[:, 2].max()
    return omega == 0 or omega > math.sqrt(_AS_INFINITE * problem.water.gravity / shallowest)


def _at_limit(problem: _Problem, omega: float) -> WaveSolution:
    """An endless wave only lifts the water level, and a vanishing one does nothing."""
    whole, water, velocity = problem.mesh.whole, problem.water, problem.velocity
    limit = solve_limit(problem.mesh, water, velocity, omega=math.inf if omega else 0.0)
    head = water.density * water.gravity if omega == 0 else 0.0
    pressure = np.full((len(whole), len(problem.headings)), head, complex)
    force = -pressure.T @ (velocity * whole.areas[:, None])
    return WaveSolution(
        omega,
        limit.added_mass,
        np.zeros_like(limit.added_mass),
        force,
        np.zeros_like(force),
        np.zeros(velocity.shape[1]),
        limit.potential.astype(complex),
        pressure,
    )


class _FiniteFrequencies:
    """What a sweep keeps from one frequency to the next."""

    def __init__(self, problem: _Problem) -> None:
        self.problem, mesh = problem, problem.mesh
        parts = symmetry.split(mesh, problem.velocity)
        occupied = symmetry.occupied(parts)
        self.fields = [occupied.get(k, np.zeros(0, int)) for k in range(len(parts))]
        packed = np.zeros((len(parts), len(mesh), max(map(len, self.fields))))
        for k, fields in enumerate(self.fields):
            packed[k, :, : len(fields)] = parts[k][:, fields]
        kind: type[WaveEquations] = DenseEquations
        if len(parts) * len(body_of(mesh)) ** 2 > DENSE_ENTRIES:
            from bemfem.bem3d.waves.fast import FastEquations

            kind = FastEquations
        self.equations: _Equations
        self._twins: list[DenseEquations] = []
        if isinstance(mesh, SheetedMesh):
            from bemfem.bem3d.sheets.waves import SheetedEquations

            self.equations = SheetedEquations(kind, mesh, problem.water, packed)
        else:
            self.equations = kind(mesh, problem.water, make_lid(mesh), packed)

    def solve_first(self, omegas: Iterator[float]) -> list[WaveSolution]:
        """At the first frequency, and at as many after it as can be solved beside it."""
        own, batch = self.equations, [next(omegas)]
        if isinstance(own, DenseEquations) and own.is_ready_for(batch[0]):
            batch += takewhile(own.is_ready_for, islice(omegas, own.lanes - 1))
        else:
            self._twins = []
        if len(batch) == 1:
            return [self._solve(own, batch[0])]
        assert isinstance(own, DenseEquations)
        self._twins += [own.twin() for _ in range(len(batch) - 1 - len(self._twins))]
        lanes = [own, *self._twins][: len(batch)]
        with one_blas_thread():
            solutions = in_parallel(lambda pair: self._solve(*pair), zip(lanes, batch, strict=True))
        DenseEquations.pool(lanes)
        return solutions

    def _solve(self, equations: "_Equations", omega: float) -> WaveSolution:
        whole, water, velocity = self.problem.mesh.whole, self.problem.water, self.problem.velocity
        potential, pressure = self._panel_values(equations, omega)
        if not (np.isfinite(potential).all() and np.isfinite(pressure).all()):
            raise SolverError(
                f"The panel equations are singular at {omega:.4g} rad/s. "
                "Look for overlapping panels."
            )
        fluxes = velocity * whole.areas[:, None]
        coefficients = -water.density * fluxes.T @ potential
        incident = incident_pressure(water, omega, whole.centres, self.problem.headings)
        solution = WaveSolution(
            omega,
            coefficients.real,
            omega * coefficients.imag,
            -incident.T @ fluxes,
            (incident - pressure).T @ fluxes,
            radiated_damping(whole, water, omega, velocity, potential),
            potential,
            pressure,
        )
        return replace(solution, probes=probed(self.problem.mesh, solution))

    def _panel_values(self, equations: "_Equations", omega: float) -> tuple[Array, Array]:
        """The radiation potentials and the pressures in waves, on the whole mesh."""
        mesh, water, headings = self.problem.mesh, self.problem.water, self.problem.headings
        beta = absorption(mesh, omega**2 / water.gravity) if len(equations.lid) else 0.0
        radiation = equations.assemble(omega, beta)
        classes, size, _ = radiation.shape
        points = equations.points[:size]
        copies = [sign * points + shift for sign, shift in mesh.reflections]
        incident = np.array([incident_pressure(water, omega, at, headings) for at in copies])
        incident = np.tensordot(equations.signs / classes, incident, 1)
        waves = symmetry.occupied(incident)

        count = self.problem.velocity.shape[1]
        values = np.zeros((classes, len(mesh), count + len(headings)), complex)
        for k, fields in enumerate(self.fields):
            present = waves.get(k, fields[:0])
            right = np.hstack([radiation[k, :, : len(fields)], 4 * np.pi * incident[k][:, present]])
            if right.size:
                solution = equations.solve(k, right)
                values[k][:, np.append(fields, count + present)] = solution[: len(mesh)]
        joined = symmetry.join(mesh, values)
        return joined[:, :count], joined[:, count:]
