"""How a plane mesh is supported: nodes that are held, and nodes that slide along a direction."""

from dataclasses import dataclass, field
from typing import Literal

import numpy as np
from scipy import sparse

from fea.errors import SolverError
from fea.mesh.section import Mesh
from geometry.arrays import Indices, Points
from geometry.messages import Text

Hold = Literal["held", "sliding", "free"]


def along(mesh: Mesh, nodes: Indices, directions: Points) -> sparse.csr_matrix:
    """A column for each node: its unit direction, as a vector of unknowns."""
    rows, columns = np.concatenate([nodes, nodes + len(mesh.nodes)]), np.tile(np.arange(len(nodes)), 2)
    parts = np.concatenate([directions.real, directions.imag])
    return sparse.csr_matrix((parts, (rows, columns)), (2 * len(mesh.nodes), len(nodes)))


def outwards(mesh: Mesh, nodes: Indices) -> Points:
    return mesh.nodes[nodes] / np.abs(mesh.nodes[nodes])


@dataclass(frozen=True)
class Supports:
    """No node is both held and sliding."""

    held: Indices
    sliding: Indices = field(default_factory=lambda: np.empty(0, dtype=np.intp))
    directions: Points = field(default_factory=lambda: np.empty(0, dtype=complex))  # of unit length

    def _check(self, mesh: Mesh) -> None:
        nodes = mesh.nodes[np.concatenate([self.held, self.held, self.sliding])] / np.abs(mesh.nodes).max()
        barred = np.concatenate([np.repeat([1, 1j], len(self.held)), 1j * self.directions])
        rigid = np.column_stack([barred.real, barred.imag, (barred * nodes.conj()).imag])
        if len(rigid) < 3 or np.linalg.matrix_rank(rigid, tol=1e-9) < 3:
            raise SolverError(Text("the supports leave the gear free to move. Hold its bore or its cut faces."))

    def motions(self, mesh: Mesh) -> sparse.csr_matrix:
        """The displacements that the supports allow, a column each. Node by node, they factorise best."""
        self._check(mesh)
        count = len(mesh.nodes)
        free = np.delete(np.arange(count), np.concatenate([self.held, self.sliding]))
        unknowns = sparse.identity(2 * count, format="csc")[:, np.add.outer(free, [0, count]).ravel()]
        return sparse.hstack([unknowns, along(mesh, self.sliding, self.directions)], format="csr")


@dataclass(frozen=True)
class Fixing:
    """Supports by the edge. A sliding edge moves along itself only; `bore` is the outside of a ring."""

    bore: Hold = "held"
    cut: Hold = "held"

    def on(self, mesh: Mesh) -> Supports:
        def nodes(kind: str, hold: Hold) -> Indices:
            return mesh.nodes_of(kind) if getattr(self, kind) == hold else np.empty(0, dtype=np.intp)

        around, radial = nodes("bore", "sliding"), nodes("cut", "sliding")
        held = np.unique(np.concatenate([nodes("bore", "held"), nodes("cut", "held"), np.intersect1d(around, radial)]))
        around, radial = np.setdiff1d(around, held), np.setdiff1d(radial, held)
        directions = np.concatenate([1j * outwards(mesh, around), outwards(mesh, radial)])
        return Supports(held, np.concatenate([around, radial]), directions)


HELD = Fixing()
