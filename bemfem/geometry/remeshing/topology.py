"""Neighbours and normals of a triangulation, as whole arrays."""

import numpy as np

from bemfem.base.arrays import Array


def dot(a: Array, b: Array) -> Array:
    return np.einsum("...x,...x->...", a, b)


def norm(vectors: Array) -> Array:
    return np.sqrt(dot(vectors, vectors))


def unit(vectors: Array) -> Array:
    return vectors / (norm(vectors)[..., None] + 1e-300)


def area_vectors(corners: Array) -> Array:
    """Twice the area times the normal, from (n, 3, 3) corners."""
    return np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])


def sum_at(index: Array, values: Array, count: int) -> Array:
    """Rows of `values`, added up by `index`."""
    return np.column_stack([np.bincount(index, column, count) for column in values.T])


def disjoint(claims: Array, priority: Array, rounds: int) -> Array:
    """Rows of `claims` that share no entry, chosen greedily from the lowest priority."""
    waiting = np.argsort(priority, kind="stable")
    taken = np.zeros(claims.max(initial=0) + 1, bool)
    chosen = [waiting[:0]]
    for _ in range(rounds):
        rank = np.arange(len(waiting))[:, None]
        first = np.full(len(taken), len(waiting))
        np.minimum.at(first, claims[waiting].ravel(), rank.repeat(claims.shape[1]))
        chosen.append(waiting[(first[claims[waiting]] == rank).all(axis=1)])
        taken[claims[chosen[-1]]] = True
        waiting = waiting[~taken[claims[waiting]].any(axis=1)]
    return np.concatenate(chosen)
