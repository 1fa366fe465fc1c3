"""An isoparametric element of isotropic elasticity, in the plane or in space, for many elements at once."""

import numpy as np

from geometry.arrays import Indices, Reals

_IN_CACHE = 50_000  # numbers


def _energy_strains(size: int, lame: float, shear_modulus: float) -> Reals:
    """Measures of a displacement gradient whose squares add up to twice the strain energy; shape (any, size, size)."""
    one = np.eye(size)
    shear = np.einsum("ik,jl->ijkl", one, one) + np.einsum("il,jk->ijkl", one, one)
    elasticity = lame * np.multiply.outer(one, one) + shear_modulus * shear
    moduli, modes = np.linalg.eigh(elasticity.reshape(size**2, size**2))
    rotations = size * (size - 1) // 2  # the first modes, which take no energy
    return (modes[:, rotations:] * np.sqrt(moduli[rotations:])).T.reshape(-1, size, size)


def _monomials(points: Reals, powers: Indices) -> Reals:
    return np.prod(points[:, None, :] ** np.maximum(powers, 0), axis=-1)


class Element:
    """Its shape functions span the monomials with these `powers`, and it is integrated at `points` with `weights`.

    `nodes`, `powers` and `points` are (any, dimensions), and `coordinates` are (elements, nodes, dimensions).
    """

    def __init__(self, nodes: Reals, powers: Indices, points: Reals, weights: Reals) -> None:
        self._powers, self._points, self._weights = powers, points, weights
        self._coefficients = np.linalg.inv(_monomials(nodes, powers))

    def _slopes(self, points: Reals) -> Reals:
        """Of the shape functions in the reference element; shape (points, dimensions, nodes)."""
        powers, steps = self._powers, np.eye(points.shape[1], dtype=int)
        return np.stack([_monomials(points, powers - step) * (powers @ step) for step in steps], 1) @ self._coefficients

    def _mapping(self, coordinates: Reals, points: Reals) -> tuple[Reals, Reals]:
        """The Jacobian matrices' cofactors, (dimensions, dimensions, points, elements), and their determinants."""
        relative = np.ascontiguousarray((coordinates - coordinates[:, :1]).transpose(2, 1, 0))
        tangents = self._slopes(points).swapaxes(0, 1)[:, None] @ relative
        if len(tangents) == 2:
            (a, b), (c, d) = tangents
            cofactors = np.array([[d, -c], [-b, a]])
        else:
            turns = (1, 2), (2, 0), (0, 1)
            cofactors = np.array(
                [
                    [tangents[i, k] * tangents[j, m] - tangents[i, m] * tangents[j, k] for k, m in turns]
                    for i, j in turns
                ]
            )
        return cofactors, (tangents[0] * cofactors[0]).sum(axis=0)

    def jacobians(self, coordinates: Reals, points: Reals) -> Reals:
        """Shape (elements, points)."""
        return self._mapping(coordinates, points)[1].T

    def gradients(self, coordinates: Reals, points: Reals) -> tuple[Reals, Reals]:
        """Of the shape functions, (elements, points, dimensions, nodes), and the Jacobians."""
        cofactors, jacobians = self._mapping(coordinates, points)
        inverses = (cofactors / jacobians).transpose(2, 3, 1, 0).reshape(len(points), -1, len(cofactors))
        gradients = (inverses @ self._slopes(points)).reshape(len(points), len(coordinates), len(cofactors), -1)
        return gradients.swapaxes(0, 1), jacobians.T

    def stiffness(self, coordinates: Reals, lame: float, shear_modulus: float, axes: Reals | None = None) -> Reals:
        """Shape (elements, nodes, dimensions, nodes, dimensions).

        `axes` (nodes, dimensions, dimensions) has as columns the directions of each node's unknowns, in all elements.
        """
        count, nodes, size = coordinates.shape
        axes = np.tile(np.eye(size), (nodes, 1, 1)) if axes is None else axes
        strains = np.einsum("sij,ab,aik->jasbk", _energy_strains(size, lame, shear_modulus), np.eye(nodes), axes)
        strains = strains.reshape(size * nodes, -1)
        gradients, jacobians = self.gradients(coordinates, self._points)
        weighted = gradients * np.sqrt(np.abs(jacobians) * self._weights)[..., None, None]
        stiffness, step = (
            np.empty((count, nodes * size, nodes * size)),
            _IN_CACHE // len(self._points) // len(strains.T),
        )
        for start in range(0, count, step):
            some = weighted[start : start + step]
            rows = (some.reshape(-1, size * nodes) @ strains).reshape(len(some), -1, nodes * size)
            np.matmul(rows.swapaxes(1, 2).copy(), rows, out=stiffness[start : start + step])
        return stiffness.reshape(count, nodes, size, nodes, size)
