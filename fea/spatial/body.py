"""A swept gear, fixed at its bore. A vector of unknowns holds x, y and z of each node in turn."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from scipy import sparse

from fea.elasticity import Elastic
from fea.mesh.surface import Surface
from fea.spatial.cholesky import Cholesky, Matrices, eliminate, flexibility
from fea.spatial.dissection import Dissection, Traffic
from fea.spatial.field import SpatialField
from fea.spatial.sweep import Sweep
from fea.spatial.web import filled_elements
from fea.spatial.wedge import element_stiffness, nodal_gradients
from geometry.arrays import Flags, Indices, Reals
from geometry.gear import Gear
from geometry.outline import flank_normals
from geometry.web import Web


def _turns(angles: Reals) -> Reals:
    cos, sin, zero = np.cos(angles), np.sin(angles), 0 * angles
    return np.moveaxis(np.array([[cos, -sin, zero], [sin, cos, zero], [zero, zero, zero + 1]]), -1, 0)


class SpatialBody:
    """It is planned when made, and assembled and factorised when it is loaded.

    Of a double helical gear it is the lower helix, and `mirrored`: the body's upper end stays plane.
    """

    def __init__(
        self, gear: Gear, sweep: Sweep, elastic: Elastic, mirrored: bool = False, web: Web | None = None
    ) -> None:
        self.gear, self.sweep, self.elastic = gear, sweep, elastic
        self.traffic = Traffic()  # to be set before the first use, if there will be many loads
        self._kept: Cholesky | None = None
        self.filled: Flags = filled_elements(web, gear, sweep) if web else np.ones(len(sweep.elements), dtype=bool)
        fixed = np.isin(sweep.origins, sweep.section.nodes_of("bore", "cut"))
        if web and gear.internal:
            low, high = web.span(gear)
            fixed &= (sweep.z > low - 2e-3 * gear.module) & (sweep.z < high + 2e-3 * gear.module)
        self.free: Flags = np.zeros((sweep.node_count, 3), dtype=bool)
        self.free[sweep.elements[self.filled]] = True
        self.free[fixed] = False
        if mirrored:
            joined = gear.sign * (np.abs(sweep.xy) - gear.root_radius) < (1e-6 if gear.gap else np.inf)
            self.free[joined & (sweep.planes == 2 * sweep.layers), 2] = False

    @property
    def size(self) -> int:
        return self.free.size

    @cached_property
    def dissection(self) -> Dissection:
        return Dissection(self.sweep, self.filled, self.free, self.traffic)

    def _kinds(self) -> tuple[list[Reals], Indices, Reals]:
        """Layers of one thickness are one layer turned: their nodes, each layer's kind, and its turn from that."""
        sweep = self.sweep
        thickness = np.round(np.diff(sweep.levels) / sweep.levels[-1], 10)
        if sweep.lift is not None:  # a layer that a chamfer bends is of its own kind
            bent = sweep.lift[1:].any(axis=1) | sweep.lift[:-1].any(axis=1)
            thickness[bent] = -1.0 - np.flatnonzero(bent)
        _, firsts, kinds = np.unique(thickness, return_index=True, return_inverse=True)
        layers = sweep.elements.reshape(sweep.layers, -1, 15)
        turns = _turns(sweep.twist * (sweep.levels[:-1] - sweep.levels[firsts[kinds]]))
        return [sweep.nodes[layers[first]] for first in firsts], kinds, turns

    @cached_property
    def _frames(self) -> Reals:
        """Of each node: axes that turn with the helix. In them, the layers of a kind have the same stiffness."""
        levels = self.sweep.levels
        return _turns(self.sweep.twist * np.interp(self.sweep.planes / 2, np.arange(len(levels)), levels))

    @cached_property
    def _into_frames(self) -> sparse.csr_matrix:
        nodes = np.arange(len(self._frames) + 1)
        turn = sparse.bsr_matrix((self._frames.swapaxes(1, 2), nodes[:-1], nodes)).tocsr()
        turn.eliminate_zeros()
        return turn

    def _matrices(self) -> Matrices:
        """In the nodes' frames."""
        coordinates, kinds, _ = self._kinds()
        count = len(coordinates[0])
        stiffness = np.empty((len(coordinates), count, 45, 45))
        for kind, nodes in enumerate(coordinates):
            axes = self._frames[self.sweep.elements[count * np.argmax(kinds == kind)]]
            stiffness[kind] = element_stiffness(nodes, self.elastic, axes).reshape(-1, 45, 45)
        return lambda elements: stiffness[kinds[elements // count], elements % count]

    def flexibility(self, readings: Sequence[sparse.spmatrix], loads: sparse.spmatrix) -> list[Reals]:
        """What each reading sees of each load; shape (loads, readings). All are (unknowns, columns).

        Each call is a factorisation. The readings come in tables, each of a kind, and so do the results.
        """
        steps = eliminate(self.dissection, self._matrices())
        steps = self._kept.keeping(steps) if self._kept else steps
        return flexibility(
            self.dissection, steps, [self._into_frames @ each for each in readings], self._into_frames @ loads
        )

    def keep(self) -> Cholesky:
        """Holds the next factorisation, until `release`, so that `solve` needs none of its own."""
        self._kept = self._kept or Cholesky(self.dissection)
        return self._kept

    def solve(self, loads: sparse.spmatrix) -> Reals:
        """Displacements (mm) under a few sets of nodal forces (N), a column each.

        It is for whole fields, and slow for many loads: `SpatialInfluence.fillet_displacements` serves root stress.
        """
        turned, matrices = (self._into_frames @ loads).toarray(), self._matrices()
        return self._into_frames.T @ np.column_stack([self._factors().solve(load, matrices) for load in turned.T])

    def solve_roughly(self, loads: sparse.spmatrix) -> Reals:
        """As `solve`, but for many loads at once and to about four digits."""
        return self._into_frames.T @ self._factors().roughly((self._into_frames @ loads).astype(np.float32).toarray())

    def _factors(self) -> Cholesky:
        if not (factors := self.keep()).ready:
            for _ in factors.keeping(eliminate(self.dissection, self._matrices())):
                pass
        return factors

    def release(self) -> None:
        """Frees the factorisation; a later `solve` makes it again."""
        self._kept = None

    def pushes(self, flank: Surface, along: Reals, z: Reals) -> sparse.csc_matrix:
        """Nodal forces of a unit force normal to a working flank at each point; shape (unknowns, points)."""
        sampling, gear = self.sweep.sampling(flank, along, z), self.gear
        lean = self.sweep.twist * gear.base_radius
        across = flank_normals(gear, sampling @ self.sweep.xy)
        inward = -np.column_stack([across.real, across.imag, np.full(len(z), -lean)]) / np.hypot(1, lean)
        values = sampling.data[:, None] * np.repeat(inward, np.diff(sampling.indptr), axis=0)
        unknowns = 3 * sampling.indices[:, None] + np.arange(3)
        return sparse.csc_matrix((values.ravel(), unknowns.ravel(), 3 * sampling.indptr), (self.size, len(z)))

    def field(self, displacement: Reals) -> SpatialField:
        """Each node takes the mean of its elements' stresses."""
        sweep, moved = self.sweep, displacement.reshape(-1, 3)
        coordinates, kinds, turns = self._kinds()
        slopes = [nodal_gradients(nodes) for nodes in coordinates]
        total = np.zeros((sweep.node_count, 3, 3))
        layers, material = sweep.elements.reshape(sweep.layers, -1, 15), sweep.elements[self.filled]
        for elements, filled, kind, turn in zip(
            layers, self.filled.reshape(sweep.layers, -1), kinds, turns, strict=True
        ):
            own = (turn @ (slopes[kind] @ moved[elements][:, None])).swapaxes(2, 3)
            np.add.at(total, elements[filled], own[filled])
        gradient = total / np.maximum(np.bincount(material.ravel(), minlength=len(total)), 1)[:, None, None]
        swelling = np.einsum("nii->n", gradient)[:, None, None] * np.eye(3)
        stress = self.elastic.lame * swelling + self.elastic.shear_modulus * (gradient + gradient.transpose(0, 2, 1))
        return SpatialField(sweep.nodes, material, moved, stress)
