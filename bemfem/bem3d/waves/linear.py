"""Solving one class's equations at frequency after frequency.

All right-hand sides share one search space, which starts from the last few frequencies' solutions
and grows by the residuals (block GCR). That takes about a third of the passes over the matrix that
GMRES takes. Where it would cost more than a factorisation, the matrix is factorised.
"""

from collections.abc import Sequence
from functools import partial

import numpy as np

from bemfem.base.arrays import Array
from bemfem.base.errors import SolverError
from bemfem.bem3d.gmres import Operator
from bemfem.bem3d.waves.split import SplitMatrix

TOLERANCE = 1e-5
# The damping lies in the imaginary part, which in long waves is far smaller than the real part.
# Its residual is held to this share of its own size, down to a floor set by the whole.
_IMAGINARY_TOLERANCE, _FLOOR = 1e-3, 1e-10
_REMEMBERED = 3  # frequencies
_MOST_SEEDS = 24
_MOST_PASSES = 150  # where there is no factorisation to turn to
_PASS = 4  # reading the matrix costs as much as multiplying it by this many columns


class _TooSlowError(Exception):
    """The iteration has stalled, or has cost as much as a factorisation."""


class SweepSolver:
    """For matrices near 2π I, whose first `lasting` unknowns are the same at every frequency."""

    def __init__(self, lasting: int) -> None:
        self._lasting = lasting
        self._earlier: list[Array] = []
        self._failures = 0

    def solve(self, matrix: Array | SplitMatrix, right: Array) -> Array:
        """May overwrite the matrix."""
        diagonal = matrix.diagonal()
        right = right.astype(diagonal.dtype)
        budget = len(matrix) // 5 - 80  # of products with a column
        if self._failures < 2 and budget > 8 * (_PASS + right.shape[1]):
            try:
                return self._iterated(partial(_product, matrix), diagonal, right, budget)
            except _TooSlowError:
                self._failures += 1
        if isinstance(matrix, SplitMatrix):
            matrix = matrix.whole()
        from scipy.linalg import lu_factor, lu_solve

        factors = lu_factor(matrix.T, overwrite_a=True, check_finite=False)
        return lu_solve(factors, right, trans=1, check_finite=False)

    def iterate(self, times: Operator, diagonal: Array, right: Array) -> Array:
        """For a matrix that is known by its products and, roughly, its diagonal."""
        budget = _MOST_PASSES * (_PASS + right.shape[1])
        try:
            return self._iterated(times, diagonal, right.astype(diagonal.dtype), budget)
        except _TooSlowError:
            raise SolverError(
                f"The panel equations did not converge to {TOLERANCE:.0e}. Look for overlapping "
                "panels, or plates and gaps much thinner than their panels. A smaller mesh is "
                "solved directly."
            ) from None

    def _iterated(self, times: Operator, diagonal: Array, right: Array, budget: int) -> Array:
        solution = _Iteration(times, diagonal, budget).solve(right, self._seeds(len(diagonal)))
        self._earlier = [solution[: self._lasting], *self._earlier][:_REMEMBERED]
        return solution

    @staticmethod
    def pool(solvers: "Sequence[SweepSolver]") -> None:
        """Let solvers that took successive frequencies each start from the latest of them all."""
        latest = [solver._earlier[0] for solver in reversed(solvers) if solver._earlier]
        earlier = [*latest, *solvers[0]._earlier[1:]][:_REMEMBERED]
        for solver in solvers:
            solver._earlier = earlier

    def _seeds(self, size: int) -> Array | None:
        if not self._earlier:
            return None
        seeds = np.hstack(self._earlier)[:, :_MOST_SEEDS]
        return np.linalg.qr(np.pad(seeds, ((0, size - self._lasting), (0, 0))))[0]


class _Iteration:
    """Holds search directions, and their products with the matrix, which are orthonormal."""

    def __init__(self, times: Operator, diagonal: Array, budget: int) -> None:
        self.times, self.budget = times, budget
        large = np.abs(diagonal) > 4 * np.pi  # as on the lid
        self.row_scales = 2 * np.pi / np.where(large, diagonal, 2 * np.pi)[:, None]
        self.directions = self.products = np.zeros((len(diagonal), 0), diagonal.dtype)

    def solve(self, right: Array, seeds: Array | None) -> Array:
        """Returns only a solution whose true residual meets the tolerances."""
        sizes = np.maximum(_norms(self.row_scales * right), 1e-30)
        right = self.row_scales * right / sizes
        if seeds is not None:
            self._extend(seeds)
        solution = self._reduce(right, TOLERANCE / 2)
        while True:
            residual = right - self._times(solution)
            targets = _FLOOR + _IMAGINARY_TOLERANCE * 2 * np.pi * _norms(solution.imag)
            if not np.all(_norms(residual) <= TOLERANCE):
                solution += self._reduce(residual, TOLERANCE / 2)
            elif np.any(_norms(residual.imag) > targets):
                targets = np.maximum(targets / 2, TOLERANCE * _norms(residual.imag))
                solution += self._reduce(1j * residual.imag, targets)
            else:
                return solution * sizes

    def _times(self, columns: Array) -> Array:
        self.budget -= _PASS + columns.shape[1]
        if self.budget < 0:
            raise _TooSlowError
        return self.row_scales * self.times(columns)

    def _reduce(self, residual: Array, targets: Array | float) -> Array:
        """The correction that takes each column's residual below its target."""
        correction = np.zeros_like(residual)
        while True:
            shares = (residual.conj().T @ self.products).conj().T
            residual = residual - self.products @ shares
            correction += self.directions @ shares
            excess = residual / targets
            if np.all(_norms(excess) <= 1):
                return correction
            self._extend(excess @ _orthonormalising(excess, 0.5))

    def _extend(self, directions: Array) -> None:
        products = self._times(directions)
        for _ in range(2):
            shares = (products.conj().T @ self.products).conj().T
            products = products - self.products @ shares
            directions = directions - self.directions @ shares
        mixing = _orthonormalising(products, 1e-3)
        self.products = np.hstack([self.products, products @ mixing])
        self.directions = np.hstack([self.directions, directions @ mixing])


def _product(matrix: Array | SplitMatrix, columns: Array) -> Array:
    return matrix @ columns if isinstance(matrix, SplitMatrix) else (columns.T @ matrix.T).T


def _norms(columns: Array) -> Array:
    return np.linalg.norm(columns, axis=0)


def _orthonormalising(columns: Array, least: float) -> Array:
    """M such that columns @ M is orthonormal, less what has singular values below `least`."""
    wide = columns.astype(complex)
    gram = wide.conj().T @ wide
    if not np.isfinite(gram).all():
        raise _TooSlowError
    squares, vectors = np.linalg.eigh(gram)
    kept = squares > max(least**2, 1e-8 * squares[-1])
    if not kept.any():
        raise _TooSlowError
    return (vectors[:, kept] / np.sqrt(squares[kept])).astype(columns.dtype)
