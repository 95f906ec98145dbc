"""Cholesky's factor of a long, thin structure's matrix."""

import numpy as np
from scipy import linalg, sparse
from scipy.sparse.csgraph import reverse_cuthill_mckee

from bemfem.base.arrays import Array


class BandedFactor:
    """A = UᵀU, with the unknowns reordered to keep U in a narrow band."""

    def __init__(self, matrix: sparse.csr_array) -> None:
        self.order = reverse_cuthill_mckee(matrix + matrix.T, symmetric_mode=True)
        self.place = np.argsort(self.order)
        entries = matrix.tocoo()
        rows, columns = self.place[entries.row], self.place[entries.col]
        upper, width = rows <= columns, np.abs(columns - rows).max()
        band = np.zeros((width + 1, matrix.shape[0]), order="F")
        band[width + rows[upper] - columns[upper], columns[upper]] = entries.data[upper]
        self.band = linalg.cholesky_banded(band, overwrite_ab=True, check_finite=False)

    def forward(self, loads: Array) -> Array:
        """U⁻ᵀ loads."""
        return linalg.lapack.dtbtrs(self.band, loads[self.order], trans="T")[0]

    def backward(self, values: Array) -> Array:
        """U⁻¹ values."""
        return linalg.lapack.dtbtrs(self.band, values)[0][self.place]
