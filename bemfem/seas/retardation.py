"""The water's memory of a motion, from its damping at each frequency."""

import numpy as np

from bemfem.base.arrays import Array

_TIMES_AT_ONCE = 2000


def cosine_transforms(omega: Array, spectra: Array, time: Array) -> Array:
    """(2/π) ∫ g cos ωt dω for each row g, exactly for a g that is straight between its points.

    Of a damping, this is the retardation function K(t) in Cummins's equation.
    """
    middles, halves = (omega[:-1] + omega[1:]) / 2, np.diff(omega) / 2
    found = []
    for cycles in np.array_split(time / np.pi, 1 + len(time) // _TIMES_AT_ONCE):
        inner = np.sinc(np.outer(middles, cycles)) * np.sinc(np.outer(halves, cycles))
        end = np.outer(spectra[:, -1], omega[-1] * np.sinc(omega[-1] * cycles))
        found.append(end - np.diff(spectra) @ (middles[:, None] * inner))
    return 2 / np.pi * np.hstack(found)
