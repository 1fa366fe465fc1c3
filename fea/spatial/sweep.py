"""A section mesh swept along the helix into 15-node wedges."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from fea.mesh.section import Mesh
from fea.mesh.surface import Surface
from geometry.arrays import Indices, Points, Reals


def face_shapes(u: Reals, v: Reals) -> Reals:
    """Of an eight-node face on -1..1 by -1..1: the lower line's start, end and middle, the upper line's, the sides'."""

    def corner(a: Reals, b: Reals) -> Reals:
        return (1 + a) * (1 + b) * (a + b - 1) / 4

    lines = [shape for b in (-v, v) for shape in (corner(-u, b), corner(u, b), (1 - u * u) * (1 + b) / 2)]
    return np.stack([*lines, (1 - u) * (1 - v * v) / 2, (1 + u) * (1 - v * v) / 2], axis=-1)


@dataclass(frozen=True)
class Sweep:
    """Each level has all the section's nodes, and the middle of each layer has its corner nodes."""

    section: Mesh
    levels: Reals  # z
    twist: float  # radians a millimetre
    lift: Reals | None = None  # (levels, nodes of the section): added to z, to shape chamfered ends

    @cached_property
    def _corners(self) -> Indices:
        return np.unique(self.section.triangles[:, :3])

    @property
    def _stride(self) -> int:
        return len(self.section.nodes) + len(self._corners)

    @property
    def layers(self) -> int:
        return len(self.levels) - 1

    @property
    def node_count(self) -> int:
        return self.layers * self._stride + len(self.section.nodes)

    @cached_property
    def origins(self) -> Indices:
        """The node of the section that each node was swept from."""
        return np.resize(np.append(np.arange(len(self.section.nodes)), self._corners), self.node_count)

    @cached_property
    def planes(self) -> Indices:
        """Of each node: twice its level's number, or an odd number in the middle of a layer."""
        count = 2 * self.layers + 1
        return np.repeat(np.arange(count), np.resize([len(self.section.nodes), len(self._corners)], count))

    @cached_property
    def z(self) -> Reals:
        planes = np.interp(np.arange(2 * self.layers + 1) / 2, np.arange(self.layers + 1), self.levels)
        z = planes[self.planes]
        if self.lift is None:
            return z
        return z + (self.lift[self.planes // 2, self.origins] + self.lift[(self.planes + 1) // 2, self.origins]) / 2

    @cached_property
    def xy(self) -> Points:
        return self.section.nodes[self.origins] * np.exp(1j * self.twist * self.z)

    @cached_property
    def nodes(self) -> Reals:
        return np.column_stack([self.xy.real, self.xy.imag, self.z])

    def _between(self, corners: Indices) -> Indices:
        return len(self.section.nodes) + np.searchsorted(self._corners, corners)

    @cached_property
    def elements(self) -> Indices:
        """Layer by layer, in the order of CalculiX: lower and upper corners, their sides' middles, the risers'."""
        triangles = self.section.anticlockwise
        corners, middles, up = triangles[:, :3], triangles[:, 3:], self._stride
        layer = np.hstack([corners, corners + up, middles, middles + up, self._between(corners)])
        return (layer + up * np.arange(self.layers)[:, None, None]).reshape(-1, 15)

    def faces(self, lines: Indices, layers: Indices) -> Indices:
        """The nodes of the faces that these boundary lines sweep in these layers; shape (faces, 8)."""
        return np.hstack([lines, lines + self._stride, self._between(lines[:, :2])]) + self._stride * layers[:, None]

    def sampling(self, surface: Surface, along: Reals, z: Reals) -> sparse.csr_matrix:
        """Interpolates a nodal field at points of a swept surface; shape (points, nodes)."""
        elements, u = surface.locate(along)
        layers = np.clip(np.searchsorted(self.levels, z) - 1, 0, self.layers - 1)
        v = 2 * (z - self.levels[layers]) / np.diff(self.levels)[layers] - 1
        columns = self.faces(surface.lines[elements], layers).ravel()
        rows = 8 * np.arange(len(z) + 1)
        return sparse.csr_matrix((face_shapes(u, v).ravel(), columns, rows), (len(z), self.node_count))


def graded_levels(width: float, first: float, largest: float, growth: float = 2.0, thin: int = 1) -> Reals:
    """`thin` layers of `first` at both ends of the face, growing to `largest`, then scaled to fit."""
    half = [min(first, largest)]
    while 2 * sum(half) < width or len(half) < 2:
        half.append(min(half[-1] * (growth if len(half) >= thin else 1), largest))
    sizes = half + (half[-2::-1] if 2 * sum(half) - half[-1] >= width else half[::-1])
    return np.append(0.0, np.cumsum(sizes)) * width / sum(sizes)
