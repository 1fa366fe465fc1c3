"""A section mesh, halved again and again along short cuts."""

import numpy as np
from scipy import linalg, sparse

from fea.mesh.section import Mesh
from geometry.arrays import Flags, Indices, Reals

SMALLEST_REGION = 8  # triangles
SMALLEST_SPECTRAL = 32  # triangles: in a smaller region straight cuts do as well
LARGEST_SPECTRAL = 1200

Halves = list[int] | tuple["Halves", "Halves"]  # a few triangles, or two parts


def _cut(local: Indices, weights: Indices, coordinates: Reals) -> tuple[Indices, Indices]:
    """The two groups of triangles between which a cut crosses the least weight of nodes for its balance."""
    size, ways = coordinates.shape
    orders = np.argsort(coordinates, axis=0, kind="stable").T
    nodes = (local[orders] + len(weights) * np.arange(ways)[:, None, None]).ravel()
    ranks, weights = np.arange(len(nodes)) // local.shape[1], np.tile(weights, ways)
    first, last = np.empty((2, len(weights)), dtype=np.intp)
    last[nodes], first[nodes[::-1]] = ranks, ranks[::-1]
    crossed = np.cumsum(np.bincount(first, weights, ways * size) - np.bincount(last, weights, ways * size))
    places = np.arange(max(size // 10, 1), size - size // 10)
    cost = crossed.reshape(ways, size)[:, places - 1] / (places * (size - places))
    way, place = divmod(int(cost.argmin()), len(places))
    return orders[way, : places[place]], orders[way, places[place] :]


def _modes(local: Indices, free: Flags) -> Reals:
    """Blends of the smoothest eigenvectors of the triangles' graph, whose level lines are short cuts (Fiedler)."""
    touches = sparse.csr_matrix((np.ones(local.size), local.ravel(), np.arange(0, local.size + 1, 6)))[:, free]
    links = (touches @ touches.T).toarray()
    modes = linalg.eigh(np.diag(links.sum(axis=1)) - links, subset_by_index=[1, 3])[1]
    blends = np.arange(8) * np.pi / 8
    return np.column_stack([modes[:, :2] @ [np.cos(blends), np.sin(blends)], modes[:, 2]])


def bisected(section: Mesh, weights: Indices) -> Halves:
    """Cuts are tried along straight lines, circles and rays, and along each region's own modes.

    A cut is as long as the `weights` of its nodes.
    """
    triangles = section.triangles
    centres = section.nodes[triangles].mean(axis=1)
    directions = [(centres * np.exp(1j * np.pi * step / 12)).real for step in range(12)]
    coordinates = np.column_stack([*directions, np.abs(centres), np.angle(centres), np.angle(-centres)])

    def halves(group: Indices) -> Halves:
        if len(group) <= SMALLEST_REGION:
            return list(group.tolist())
        nodes, local = np.unique(triangles[group], return_inverse=True)
        ways, local = coordinates[group], local.reshape(-1, 6)
        if SMALLEST_SPECTRAL <= len(group) <= LARGEST_SPECTRAL:
            ways = np.hstack([ways, _modes(local, weights[nodes] > 0)])
        first, second = _cut(local, weights[nodes], ways)
        return halves(group[first]), halves(group[second])

    return halves(np.arange(len(triangles)))
