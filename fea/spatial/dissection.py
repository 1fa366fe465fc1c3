"""The order in which a swept mesh's unknowns are eliminated: a nested dissection.

All layers share one section, so only that is bisected. A part of the body is a region of the section through a run of
layers, and it is halved across the section or between two layers, whichever leads to less work in all. The work counts
the loads and readings that pass through each front, since there may be thousands.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache, reduce
from operator import or_
from typing import Literal, NamedTuple

import numpy as np

from fea.mesh.section import Mesh
from fea.spatial.bisection import Halves, bisected
from fea.spatial.sweep import Sweep
from fea.store import remembered
from geometry.arrays import Flags, Indices

LARGEST_LEAF = 40  # elements
PASSES = 10  # of regrouping
# The work that is not arithmetic, as the floating-point operations that take as long.
FRONT_WORK = 1e7  # the interpreter's, for one front
ENTRY_WORK = 80  # moving one entry of a matrix


@dataclass(frozen=True)
class Front:
    """It eliminates the unknowns `start` to `end`, which are coupled to those of `border`."""

    start: int
    end: int
    border: Indices
    depth: int  # in the tree of fronts
    elements: Indices | None  # of a leaf; any other front joins the last two that are still open

    @property
    def own(self) -> int:
        return self.end - self.start

    @property
    def unknowns(self) -> Indices:
        return np.concatenate([np.arange(self.start, self.end), self.border])


class Traffic(NamedTuple):
    """The nodes of the section whose unknowns, in every layer, will be a reading or a load each."""

    read: Sequence[int] = ()
    loaded: Sequence[int] = ()


class _Part(NamedTuple):
    """Of the body, as numbers of unknowns."""

    inner: int
    border: int
    reads: int
    loads: int


def _work(part: _Part, halves: Sequence[_Part], readings: int) -> float:
    """Of the front that joins the halves, in `fea.spatial.cholesky.flexibility`."""
    inner, border, reads, loads = part
    own = inner - sum(half.inner for half in halves)
    column = own * (own + 2 * border) + ENTRY_WORK * (own + border)  # the substitution of one load
    work = FRONT_WORK + ENTRY_WORK * (own + border) ** 2 + own * (2 * own**2 / 3 + own * border + border**2)
    if loads <= readings:
        return work + (reads + loads) * column + 2 * reads * loads * own
    passed = sum(half.loads * half.border for half in halves if half.loads <= readings)
    return work + (reads + readings) * column + 2 * readings * passed


@dataclass(frozen=True, eq=False)
class _Region:
    """Of the section. A set of nodes is an integer, with a bit for each node in a level and in a layer's middle."""

    nodes: int
    shared: int  # with the rest of the section
    triangles: list[int]
    halves: tuple["_Region", ...] = ()


def _joined(first: _Region, second: _Region, outside: int) -> _Region:
    """`outside` has those of their nodes that other regions have too."""
    nodes = first.nodes | second.nodes
    return _Region(nodes, nodes & outside, first.triangles + second.triangles, (first, second))


class _Planner:
    """Finds the tree of least work. `weights` are each section node's nodes in a layer, and 0 if it is fixed."""

    def __init__(self, section: Mesh, weights: Indices, layers: int, traffic: Traffic) -> None:
        self._section, self._weights, self._layers = section, weights, layers
        self._bits = [(0, 1, 3)[weight] << 2 * node for node, weight in enumerate(weights.tolist())]
        self._level = int("01" * len(weights), 2)
        self._read, self._loaded = map(self._set, traffic)
        self._readings = self._unknowns(self._read, layers, 2)
        self._part, self._better, self._best = cache(self._counted), cache(self._regrouped), cache(self._best_way)

    def _set(self, nodes: Iterable[int]) -> int:
        return reduce(or_, (self._bits[node] for node in nodes), 0)

    def _unknowns(self, nodes: int, count: int, ends: int) -> int:
        """In `count` layers, with those of so many of their two `ends`."""
        return 3 * (nodes.bit_count() * count + (nodes & self._level).bit_count() * (ends - 1))

    def _counted(self, region: _Region, count: int, ends: int) -> _Part:
        """For `count` layers, of whose two ends `ends` join other parts."""
        inside = region.nodes & ~region.shared
        inner, reads, loads = (
            self._unknowns(inside & some, count, 2 - ends) for some in (-1, self._read, self._loaded)
        )
        return _Part(inner, self._unknowns(region.nodes, count, 2) - inner, reads, loads)

    def _regions(self) -> _Region:
        @cache
        def of_triangle(triangle: int) -> int:
            return self._set(self._section.triangles[triangle].tolist())

        def nodes(halves: Halves) -> int:
            return reduce(or_, map(of_triangle, halves) if isinstance(halves, list) else map(nodes, halves))

        def region(halves: Halves, outside: int) -> _Region:
            if isinstance(halves, list):
                return _Region(nodes(halves), nodes(halves) & outside, halves)
            first, second = halves
            return _joined(region(first, outside | nodes(second)), region(second, outside | nodes(first)), outside)

        return region(bisected(self._section, self._weights), 0)

    def _joining(self, region: _Region) -> float:
        """The work of joining its halves through all layers."""
        whole, *halves = (self._part(one, self._layers, 0) for one in (region, *region.halves))
        return _work(whole, halves, self._readings)

    def _regrouped(self, region: _Region) -> _Region:
        """From the leaves up, a half changes places with a quarter of the other half where that saves work."""
        if not region.halves:
            return region
        halves = tuple(map(self._better, region.halves))
        best = region if halves == region.halves else _joined(halves[0], halves[1], region.shared)
        now, most = self._joining(best), 0.0
        for whole, split in (halves, halves[::-1]):
            for near, far in (split.halves, split.halves[::-1]) if split.halves else ():
                inner = _joined(whole, near, region.shared | far.nodes)
                outer = _joined(inner, far, region.shared)
                if (saved := now + self._joining(split) - self._joining(inner) - self._joining(outer)) > most:
                    best, most = outer, saved
        return best

    def _best_way(self, region: _Region, count: int, ends: int) -> tuple[float, Literal["leaf", "section", "layers"]]:
        def work(*halves: tuple[_Region, int, int]) -> float:
            own = _work(self._part(region, count, ends), [self._part(*half) for half in halves], self._readings)
            return own + sum(self._best(*half)[0] for half in halves)

        if len(region.triangles) * count <= LARGEST_LEAF:
            return work(), "leaf"
        options: list[tuple[float, Literal["section", "layers"]]] = []
        if region.halves:
            options.append((work(*((half, count, ends) for half in region.halves)), "section"))
        if count > 1:
            thinner, thicker = (region, count // 2, 1 + ends // 2), (region, count - count // 2, 1 + (ends > 0))
            options.append((work(thinner, thicker), "layers"))
        return min(options)

    def parts(self) -> list[tuple[int, list[int], int, int]]:
        parts, layers = [], self._layers

        def visit(region: _Region, low: int, high: int, depth: int) -> None:
            way = self._best(region, high - low, (low > 0) + (high < layers))[1]
            if way == "section":
                for half in region.halves:
                    visit(half, low, high, depth + 1)
            elif way == "layers":
                middle = (low + high + (high == layers)) // 2  # a free end takes the smaller half
                visit(region, low, middle, depth + 1)
                visit(region, middle, high, depth + 1)
            parts.append((depth, region.triangles if way == "leaf" else [], low, high))

        section = self._regions()
        for _ in range(PASSES):
            section = self._better(section)
        visit(section, 0, layers, 0)
        return parts


@remembered
def _parts(section: Mesh, weights: Indices, layers: int, traffic: Traffic) -> list[tuple[int, list[int], int, int]]:
    """Children first: each front's depth, its triangles if it is a leaf, and the levels between which it lies."""
    return _Planner(section, weights, layers, traffic).parts()


class Dissection:
    """Of the sweep's elements that are `filled`, and its unknowns that are `free`, shape (nodes, 3)."""

    def __init__(self, sweep: Sweep, filled: Flags, free: Flags, traffic: Traffic) -> None:
        self.elements = elements = sweep.elements
        moves = np.bincount(sweep.origins, free.any(axis=1)) > 0
        weights = moves * (1 + np.isin(np.arange(len(moves)), sweep.section.triangles[:, :3]))
        parts = _parts(sweep.section, weights, sweep.layers, traffic)
        cells = np.arange(len(elements)).reshape(sweep.layers, -1)
        groups = {at: cells[low:high, leaf] for at, (_, leaf, low, high) in enumerate(parts) if leaf}
        groups = {at: group[filled[group]] for at, group in groups.items()}

        # A node belongs to the lowest front above all its leaves: the first after the last of them that reaches back.
        touched = elements[np.concatenate(list(groups.values()))].ravel()
        leaves = np.repeat(list(groups), [15 * len(group) for group in groups.values()])
        first, last = np.zeros((2, len(free)), dtype=np.intp)
        last[touched], first[touched[::-1]] = leaves, leaves[::-1]
        earliest, parents = np.arange(len(parts)), np.arange(len(parts))
        waiting: list[int] = []
        for at in range(len(parts)):
            if at not in groups:
                right, left = waiting.pop(), waiting.pop()
                earliest[at], parents[[left, right]] = earliest[left], at
            waiting.append(at)
        owners = last.copy()
        while (short := earliest[owners] > first).any():
            owners[short] = parents[owners[short]]

        # Within a front, the nodes of one leaf stay together, so that a border is a few runs of numbers.
        order = np.lexsort((last, first, owners))
        rows, columns = np.nonzero(free[order])
        self.size = len(rows)
        self.numbers = np.full(free.shape, -1)  # of each node's unknowns; -1 where it is held
        self.numbers[order[rows], columns] = np.arange(self.size)
        ends = np.cumsum(np.bincount(owners[order[rows]], minlength=len(parts))).tolist()

        self.fronts: list[Front] = []
        borders: list[Indices] = []
        for at, ((depth, *_), start, end) in enumerate(zip(parts, [0, *ends], ends, strict=False)):
            near = self.numbers[elements[groups[at]]] if at in groups else np.append(borders.pop(), borders.pop())
            near = np.sort(near[near >= end])
            borders.append(near[np.diff(near, prepend=-1) > 0])
            self.fronts.append(Front(start, end, borders[-1], depth, groups.get(at)))
