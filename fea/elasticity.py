"""Plane linear elasticity, per millimetre of face width. A vector of unknowns holds all x, then all y."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import sparse
from skfem.quadrature import get_quadrature
from skfem.refdom import RefTri

from fea.element import Element
from fea.errors import SolverError
from fea.factors import Factors
from fea.mesh.section import Mesh
from fea.supports import HELD, Fixing, Supports
from geometry.arrays import Indices, Reals
from geometry.messages import Text

_NODES = np.array([[0, 1, 0, 0.5, 0.5, 0], [0, 0, 1, 0, 0.5, 0.5]]).T  # of the reference triangle
_POINTS, _WEIGHTS = get_quadrature(RefTri, 4)
_TRIANGLE = Element(_NODES, np.array([(i, j) for i in range(3) for j in range(3 - i)]), _POINTS.T, _WEIGHTS)


@dataclass(frozen=True)
class Elastic:
    youngs_modulus: float
    poisson: float
    plane_stress: bool = False

    @property
    def shear_modulus(self) -> float:
        return self.youngs_modulus / (2 * (1 + self.poisson))

    @property
    def lame(self) -> float:
        """Lame's first parameter, as the plane model sees it."""
        return 2 * self.shear_modulus * self.poisson / (1 - (1 if self.plane_stress else 2) * self.poisson)

    @property
    def plane_modulus(self) -> float:
        """Stress over strain along a free surface; the modulus of Hertz's formulas."""
        return self.youngs_modulus / (1 if self.plane_stress else 1 - self.poisson**2)


class Stress(NamedTuple):
    """At the nodes; MPa."""

    xx: Reals
    yy: Reals
    zz: Reals
    xy: Reals

    @property
    def shear(self) -> Reals:
        """The largest in the plane."""
        return np.hypot((self.xx - self.yy) / 2, self.xy)

    @property
    def largest_principal(self) -> Reals:
        """In the plane."""
        return (self.xx + self.yy) / 2 + self.shear

    @property
    def von_mises(self) -> Reals:
        mean = (self.xx + self.yy) / 2
        return np.sqrt((mean - self.zz) ** 2 + 3 * self.shear**2)


class Body:
    """A meshed gear, by default held at its rim and cut faces, and factorised once for any number of loads."""

    def __init__(self, mesh: Mesh, elastic: Elastic, supports: Fixing | Supports = HELD) -> None:
        self.mesh, self.elastic = mesh, elastic
        self._coordinates = np.column_stack([mesh.nodes.real, mesh.nodes.imag])[mesh.triangles]
        jacobians = _TRIANGLE.jacobians(self._coordinates, _NODES)
        if (jacobians.min(axis=1) * jacobians.max(axis=1) <= 0).any():
            raise SolverError(Text("the mesh has an inverted element. Raise fea.refinement."))
        self.supports = supports.on(mesh) if isinstance(supports, Fixing) else supports
        self.held = self.supports.held
        self._motions = self.supports.motions(mesh)
        self._factors = Factors(self._assemble(self._motions).tocsc())

    @property
    def size(self) -> int:
        return 2 * len(self.mesh.nodes)

    @cached_property
    def stiffness(self) -> sparse.csr_matrix:
        """Without the supports."""
        return self._assemble(sparse.identity(self.size, format="csr"))

    def _assemble(self, motions: sparse.csr_matrix) -> sparse.csr_matrix:
        """For these displacements, a column each, of which no two move the same unknown.

        A sparse product adds the elements up without sorting their entries.
        """
        matrices = _TRIANGLE.stiffness(self._coordinates, self.elastic.lame, self.elastic.shear_modulus)
        unknowns = np.add.outer(self.mesh.triangles, [0, len(self.mesh.nodes)]).reshape(-1, 12)
        columns, weights = np.zeros(self.size, dtype=np.int32), np.zeros(self.size)
        moving = np.diff(motions.indptr) > 0
        columns[moving], weights[moving] = motions.indices, motions.data
        values = (matrices.reshape(-1, 12, 12) * weights[unknowns][:, None]).ravel()
        rows = values, np.tile(columns[unknowns], 12).ravel(), np.arange(0, values.size + 1, 12, dtype=np.int32)
        return motions[unknowns.ravel()].T.tocsr() @ sparse.csr_matrix(rows, (unknowns.size, motions.shape[1]))

    def solve(self, loads: Reals | sparse.spmatrix) -> Reals:
        """Displacements (mm) under nodal forces (N/mm), for one load or a column each."""
        return self._motions @ self._factors.solve(self._motions.T @ loads)

    def readings(self, gauges: sparse.spmatrix, loads: sparse.spmatrix) -> Reals:
        """`gauges @ solve(loads)`, and several times quicker for many loads on a small part of the surface."""
        return self._factors.between(gauges @ self._motions, self._motions.T @ loads)

    def nodal_gradients(self, elements: Indices) -> Reals:
        """Of these elements' shape functions at their own nodes; shape (elements, at, 2, of)."""
        return _TRIANGLE.gradients(self._coordinates[elements], _NODES)[0]

    def stress(self, displacement: Reals) -> Stress:
        """Each node takes the mean of its elements' values."""
        triangles, count = self.mesh.triangles, len(self.mesh.nodes)
        local = displacement.reshape(2, count)[:, triangles]
        du = np.einsum("ien,eqjn->ijeq", local, _TRIANGLE.gradients(self._coordinates, _NODES)[0], optimize=True)
        shares = np.bincount(triangles.ravel())
        xx, yy, xy = (
            np.bincount(triangles.ravel(), strain.ravel()) / shares
            for strain in (du[0, 0], du[1, 1], du[0, 1] + du[1, 0])
        )
        mu, pressure = self.elastic.shear_modulus, self.elastic.lame * (xx + yy)
        across = np.zeros(count) if self.elastic.plane_stress else pressure
        return Stress(pressure + 2 * mu * xx, pressure + 2 * mu * yy, across, mu * xy)
