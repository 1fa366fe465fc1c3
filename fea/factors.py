"""The factors L D L' of a plane stiffness matrix, and products with its inverse that use only the part they need."""

import numpy as np
from scipy import sparse
from scipy.linalg.blas import dtrsm
from scipy.sparse.csgraph import breadth_first_order
from scipy.sparse.linalg import splu

from geometry.arrays import Indices, Reals

_LOADS_AT_ONCE = 16  # they stay in the cache
_BLOCK = 96  # unknowns that are eliminated together, for all loads at once


def _reached(upper: sparse.csr_matrix, touched: sparse.csr_matrix) -> Indices:
    """The unknowns that a forward substitution reaches from those with a row in `touched`, in order."""
    size, links = upper.shape[0], np.append(upper.indices, np.flatnonzero(np.diff(touched.indptr)).astype(np.int32))
    graph = sparse.csr_matrix((np.ones(len(links)), links, np.append(upper.indptr, len(links))), (size + 1, size + 1))
    return np.sort(breadth_first_order(graph, size, return_predecessors=False)[1:])


def _substituted(triangle: sparse.csr_matrix, loads: Reals, lower: bool) -> Reals:
    """The solution for a triangular matrix with a unit diagonal."""
    solved = np.zeros(loads.shape)
    for start in range(0, len(loads), _BLOCK)[:: 1 if lower else -1]:
        part = slice(start, start + _BLOCK)
        rows = triangle[part]
        left = loads[part] - rows @ solved
        solved[part] = dtrsm(1.0, rows[:, part].toarray().T, left.T, side=1, lower=not lower, diag=1).T
    return solved


class Factors:
    """Of a symmetric, positive definite matrix."""

    def __init__(self, matrix: sparse.csc_matrix) -> None:
        # The fronts of a plane mesh are small: SuperLU's panels and relaxed supernodes only slow it.
        self._lu = splu(
            matrix, "MMD_AT_PLUS_A", diag_pivot_thresh=0.0, relax=1, panel_size=1, options={"SymmetricMode": True}
        )

    def solve(self, loads: Reals | sparse.spmatrix) -> Reals:
        """For one load or a column each."""
        if isinstance(loads, np.ndarray):
            return self._lu.solve(loads)
        solved = loads.toarray(order="F")
        for start in range(0, solved.shape[1], _LOADS_AT_ONCE):
            solved[:, start : start + _LOADS_AT_ONCE] = self._lu.solve(solved[:, start : start + _LOADS_AT_ONCE])
        return solved

    def between(self, gauges: sparse.spmatrix, loads: sparse.spmatrix) -> Reals:
        """`gauges @ solve(loads)`, where both touch few unknowns.

        Such a load changes only the unknowns that are eliminated after it and coupled to it, and a reading depends on
        only those. The rest of the factors, which is most of them, is left out.
        """
        order, upper = np.argsort(self._lu.perm_c), self._lu.L.T
        loads, gauges = loads.tocsr()[order], gauges.T.tocsr()[order]
        loaded, read = _reached(upper, loads), _reached(upper, gauges)
        halfway = _substituted(upper[loaded][:, loaded].T.tocsr(), loads[loaded].toarray(), lower=True)
        _, source, target = np.intersect1d(loaded, read, assume_unique=True, return_indices=True)
        scaled = np.zeros((len(read), loads.shape[1]))
        scaled[target] = halfway[source] / self._lu.U.diagonal()[read[target], None]
        return gauges[read].T @ _substituted(upper[read][:, read], scaled, lower=False)
