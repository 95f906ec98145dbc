"""Choosing which points of a long sweep to solve, and interpolating the rest.

The interpolant is Floater and Hormann's barycentric rational one, on the nearest solved points.
It has no real poles, so it can neither invent a resonance nor fit one by its flanks and misjudge
its peak. A resonance shows as an error instead, and points are solved until it is resolved.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from bemfem.base.arrays import Array

TOLERANCE = 2e-3  # across a gap twice as wide as those that are left
FEWEST = 9  # solved points
_WINDOW, _DEGREE = 10, 7
_AMPLIFICATION = 30.0  # of the solved values' own errors, among uneven points


class Sample(NamedTuple):
    """Values at one point, and the size against which each one's error is judged."""

    values: Array
    sizes: Array


def weights(nodes: Array, x: float) -> tuple[slice, Array]:
    """The nodes round x, which is between two of them, and their shares in the value there."""
    start = int(np.clip(np.searchsorted(nodes, x) - _WINDOW // 2, 0, max(len(nodes) - _WINDOW, 0)))
    window = slice(start, start + _WINDOW)
    near = (nodes[window] - x) / np.ptp(nodes[window])
    span = min(_DEGREE + 1, len(near))
    shares = np.zeros(len(near))
    for first in range(len(near) - span + 1):  # a blend of the polynomials through each span
        own = near[first : first + span]
        shares[first : first + span] += (-1) ** first / (own[:, None] - own + np.eye(span)).prod(1)
    shares /= near
    return window, shares / shares.sum()


def refine(x: Array, first: Array, solve: Callable[[list[int]], Sequence[Sample]]) -> Array:
    """The places in rising `x` that had to be solved, starting from those in `first`.

    Each solved point is left out in turn and foretold from the others. Where that misses, the gaps
    on both sides of it are halved, until they pass or hold no more points.
    """
    samples: dict[int, Sample] = {}
    new = sorted({0, len(x) - 1, *first.tolist()})
    while new:
        samples.update(zip(new, solve(new), strict=True))
        solved = np.array(sorted(samples))
        missed = _misses(x[solved], [samples[place] for place in solved])
        new = []
        for gap in np.flatnonzero(np.diff(solved) > 1):
            inside = np.arange(solved[gap] + 1, solved[gap + 1])
            middle = inside[np.abs(x[inside] - x[solved[gap : gap + 2]].mean()).argmin()]
            uneven = np.abs(weights(x[solved], x[middle])[1]).sum() > _AMPLIFICATION
            if missed[gap] or missed[gap + 1] or uneven:
                new.append(int(middle))
    return solved


def _misses(nodes: Array, samples: Sequence[Sample]) -> Array:
    """Whether each node is foretold badly. The two ends cannot be, and rest on their neighbours."""
    missed = np.zeros(len(nodes), bool)
    for node in range(1, len(nodes) - 1):
        others = np.delete(np.arange(len(nodes)), node)
        window, shares = weights(nodes[others], nodes[node])
        foretold = shares @ np.array([samples[other].values for other in others[window]])
        sizes = np.max([sample.sizes for sample in samples[node - 1 : node + 2]], axis=0)
        missed[node] = not np.all(np.abs(foretold - samples[node].values) <= TOLERANCE * sizes)
    return missed
