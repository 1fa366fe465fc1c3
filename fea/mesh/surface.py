"""Stretches of a mesh's boundary: where loads enter, and where surface strain is read."""

from collections.abc import Callable

import numpy as np
from scipy import sparse

from fea.mesh.section import Mesh
from geometry.arrays import Indices, Points, Reals


def _shapes(local: Reals) -> Reals:
    """Of a three-node line on -1..1; the last axis is start, end, middle."""
    return np.stack([local * (local - 1) / 2, local * (local + 1) / 2, 1 - local**2], axis=-1)


def _slopes(local: Reals) -> Reals:
    return np.stack([local - 0.5, local + 0.5, -2 * local], axis=-1)


def gauss_points(breaks: Reals, order: int) -> tuple[Reals, Reals]:
    """Points and weights that integrate between consecutive breaks."""
    local, weights = np.polynomial.legendre.leggauss(order)
    middle, half = (breaks[1:] + breaks[:-1])[:, None] / 2, np.diff(breaks)[:, None] / 2
    return (middle + half * local).ravel(), (half * weights).ravel()


def hats(knots: Reals, points: Reals) -> sparse.csr_matrix:
    """The piecewise linear function of each knot at each point; shape (points, knots)."""
    left = np.clip(np.searchsorted(knots, points) - 1, 0, len(knots) - 2)
    along = (points - knots[left]) / (knots[left + 1] - knots[left])
    rows = np.tile(np.arange(len(points)), 2)
    values = np.concatenate([1 - along, along])
    return sparse.csr_matrix((values, (rows, np.concatenate([left, left + 1]))), (len(points), len(knots)))


def in_direction(nodal: sparse.spmatrix, direction: complex) -> sparse.csc_matrix:
    """Nodal forces in x and y from nodal magnitudes; a column for each load."""
    return sparse.vstack([direction.real * nodal, direction.imag * nodal], format="csc")


class Surface:
    """A chain of line elements, ordered by a `coordinate` of position that rises along it."""

    def __init__(self, mesh: Mesh, lines: Indices, coordinate: Callable[[Points], Reals]) -> None:
        values = coordinate(mesh.nodes[lines])
        lines = np.where((values[:, 0] < values[:, 1])[:, None], lines, lines[:, [1, 0, 2]])
        self.lines = lines[np.argsort(values[:, 2])]
        self.points = mesh.nodes[self.lines]
        self._node_count = len(mesh.nodes)
        self._values = coordinate(self.points)
        self.breaks: Reals = np.append(self._values[:, 0], self._values[-1, 1])

    def _operator(self, elements: Indices, weights: Reals) -> sparse.csr_matrix:
        rows = weights.ravel(), self.lines[elements].ravel(), 3 * np.arange(len(elements) + 1)
        return sparse.csr_matrix(rows, (len(elements), self._node_count))

    def locate(self, values: Reals) -> tuple[Indices, Reals]:
        """The element that holds each coordinate, and the place in it from -1 to 1."""
        values = np.clip(values, self.breaks[0], self.breaks[-1])
        elements = np.clip(np.searchsorted(self.breaks, values) - 1, 0, len(self.lines) - 1)
        start, end, middle = self._values[elements].T
        slope, bend, rise = (end - start) / 2, (start + end) / 2 - middle, values - middle
        return elements, 2 * rise / (slope + np.sqrt(np.maximum(slope**2 + 4 * bend * rise, 0.0)))

    def sampling(self, values: Reals) -> sparse.csr_matrix:
        """Interpolates a nodal field at these coordinates; shape (values, nodes). Its transpose applies point loads."""
        elements, local = self.locate(values)
        return self._operator(elements, _shapes(local))

    def stretching(self) -> tuple[Points, sparse.csr_matrix]:
        """Points along the surface, and the operator that gives the strain along it there from displacements.

        The points are each element's two Gauss points, where a quadratic element's strain is most accurate.
        """
        elements = np.repeat(np.arange(len(self.lines)), 2)
        local = np.tile([-(3**-0.5), 3**-0.5], len(self.lines))
        tangents = (_slopes(local) * self.points[elements]).sum(axis=1)
        weights = _slopes(local) * (tangents / np.abs(tangents) ** 2)[:, None]
        blocks = [self._operator(elements, weights.real), self._operator(elements, weights.imag)]
        return (_shapes(local) * self.points[elements]).sum(axis=1), sparse.hstack(blocks, format="csr")
