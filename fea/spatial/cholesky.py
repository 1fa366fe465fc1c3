"""A multifrontal Cholesky factorisation, K = L L', on a nested dissection of the elements.

Of the sparse solvers that come as wheels for every platform, SuperLU takes minutes for these models and CHOLMOD's
bindings are slow with hundreds of loads. Here nearly all the work is dense LAPACK, and the memory is known beforehand.

What readings R see of loads F is R' inv(K) F = (inv(L) R)' (inv(L) F). Both factors come from forward substitution,
which visits only the fronts above a load and keeps pace with the factorisation, so that L need not be kept. Only at
the top of the tree, where more loads have gathered than there are readings, is it less work to solve for the readings.

Matrices are lower triangles in C order. LAPACK works in place on their transposes, as upper triangles.
"""

import io
import tempfile
import weakref
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack
from functools import cached_property
from itertools import accumulate, pairwise
from typing import IO, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.linalg import blas, lapack

from fea.errors import SolverError
from fea.spatial.dissection import Dissection, Front
from fea.store import scratch_file
from fea.tasks import announce
from geometry.arrays import Flags, Indices, Reals
from geometry.messages import Text

Matrices = Callable[[Indices], Reals]  # the stiffness of the elements asked for, with the unknowns of a node together
LOADS_AT_ONCE = 512
LARGEST_WHOLE = 96  # unknowns: a larger block is factorised by halves
FRONT_OVERHEAD = 100  # gathering a front takes about as long as eliminating this many of its unknowns
LARGEST_IN_MEMORY = 50e6  # bytes of a kept factorisation, or of arrays that wait; more goes to a temporary file
SETTLED = 1e-6  # the last correction of a solution, relative to it; what is left is far less
MOST_CORRECTIONS = 30


class Step(NamedTuple):
    """One front's columns of L. The next step overwrites the arrays."""

    front: Front
    inverse: Reals  # of the triangle on the diagonal
    below: Reals  # (border, own)
    places: list[Indices]  # of each child's border among this front's unknowns


def _singular() -> SolverError:
    return SolverError(Text("the 3D stiffness matrix is singular: an element is inverted."))


def _stacks(fronts: Sequence[Front]) -> tuple[list[int], list[int]]:
    """Where each front's update starts, and the sizes of the two stacks on which odd and even depths wait."""
    starts: list[int] = []
    waiting: list[int] = []
    tops, sizes = [0, 0], [0, 0]
    for front in fronts:
        side = front.depth % 2
        starts.append(tops[side])
        tops[side] += len(front.border) ** 2
        sizes[side] = max(sizes[side], tops[side])
        if front.elements is None:
            del waiting[-1]
            tops[1 - side] = waiting.pop()
        waiting.append(starts[-1])
    return starts, sizes


def _panel_size(front: Front) -> int:
    return front.own * (front.own + len(front.border))


def _kept_size(front: Front) -> int:
    return front.own * (front.own + 1) // 2 + front.own * len(front.border)


def memory(dissection: Dissection) -> tuple[int, int]:
    """Bytes: of a `Cholesky`, which count even in a file, since that may be in memory; and besides while it is made."""
    fronts = dissection.fronts
    return 4 * sum(map(_kept_size, fronts)), 8 * (sum(_stacks(fronts)[1]) + max(map(_panel_size, fronts)))


def _extend_add(panel: Reals, update: Reals, places: Indices, child: Reals) -> None:
    """Adds a child's update. Its places rise in runs, and slices are several times faster than index arrays."""
    own = panel.shape[1]
    breaks = (places[1:] - places[:-1] != 1) | (places[1:] == own)
    edges = [0, *(np.flatnonzero(breaks) + 1).tolist(), len(places)] if len(places) else []
    runs = [(start, end, int(places[start])) for start, end in pairwise(edges)]
    for number, (start, end, place) in enumerate(runs):
        target, shift = (panel, 0) if place < own else (update, own)
        strip, added = target[:, place - shift : place - shift + end - start], child[:, start:end]
        if (end - start) * (len(places) - start) < 1000 * (len(runs) - number):
            strip[places[start:] - shift] += added[start:]
            continue
        for low, high, row in runs[number:]:
            strip[row - shift : row - shift + high - low] += added[low:high]


def _invert_factor(matrix: Reals) -> None:
    """In place, to the inverse of its Cholesky factor. By halves, since LAPACK has half the speed of the products."""
    if len(matrix) <= LARGEST_WHOLE:
        if lapack.dpotrf(matrix.T, overwrite_a=1)[1]:
            raise _singular()
        lapack.dtrtri(matrix.T, overwrite_c=1)
        return
    half = len(matrix) // 2
    first, below, second = matrix[:half, :half].copy(), matrix[half:, :half].copy(), matrix[half:, half:].copy()
    _factorise(first, below, second)
    _invert_factor(second)
    blas.dtrmm(1.0, first.T, below.T, overwrite_b=1)
    blas.dtrmm(-1.0, second.T, below.T, side=1, overwrite_b=1)
    matrix[:half, :half], matrix[half:, :half], matrix[half:, half:] = first, below, second


def _factorise(own: Reals, below: Reals, update: Reals) -> None:
    """In place: the first two become those of a `Step`, and the last the Schur complement."""
    _invert_factor(own)
    if len(below):
        blas.dtrmm(1.0, own.T, below.T, trans_a=1, overwrite_b=1)
        blas.dsyrk(-1.0, below.T, 1.0, update.T, trans=1, overwrite_c=1)


def eliminate(dissection: Dissection, matrices: Matrices) -> Iterator[Step]:
    """The factorisation, front by front. All of it happens in three arrays, since fresh memory is slow to get."""
    starts, sizes = _stacks(dissection.fronts)
    stacks, panels = [np.empty(size) for size in sizes], np.empty(max(map(_panel_size, dissection.fronts)))
    waiting: list[tuple[Indices, Reals]] = []
    work = np.cumsum([(front.own + FRONT_OVERHEAD) * len(front.unknowns) ** 2.0 for front in dissection.fronts])
    shares, told = (work / work[-1]).tolist(), 0.0
    for front, start, share in zip(dissection.fronts, starts, shares, strict=True):
        own, rest = front.own, len(front.border)
        size, unknowns = own + rest, front.unknowns
        panel = panels[: size * own].reshape(size, own)
        update = stacks[front.depth % 2][start : start + rest**2].reshape(rest, rest)
        places = []
        if front.elements is None:
            panel[:], update[:] = 0.0, 0.0
            for border, child in (waiting.pop(), waiting.pop()):
                places.append(np.searchsorted(unknowns, border))
                _extend_add(panel, update, places[-1], child)
        else:
            numbers = dissection.numbers[dissection.elements[front.elements]].reshape(-1, 45)
            local = np.where(numbers < 0, size, np.searchsorted(unknowns, numbers))
            flat = (local[:, :, None] * (size + 1) + local[:, None, :]).ravel()
            summed = np.bincount(flat, matrices(front.elements).ravel(), (size + 1) ** 2).reshape(size + 1, size + 1)
            panel[:], update[:] = summed[:size, :own], summed[own:size, own:size]
        inverse, below = panel[:own], panel[own:]
        if own:
            _factorise(inverse, below, update)
        waiting.append((front.border, update))
        yield Step(front, inverse, below, places)
        if share > told + 0.02:
            announce(told := share)


class _Rows(NamedTuple):
    """Of a table of loads, in which only these `columns` are not 0."""

    columns: slice
    values: Reals


def _overlap(first: slice, second: slice) -> bool:
    return bool(first.start < second.stop and second.start < first.stop)


class _Forward:
    """The forward substitution of a few loads, (unknowns, loads), that enter the elimination one after another."""

    def __init__(self, loads: sparse.csr_matrix, columns: Indices, first: int) -> None:
        """They are the `columns` of their table, and follow `first` loads of other groups."""
        self.loads, self.columns, self.first = loads, columns, first
        self._rows = np.repeat(np.arange(loads.shape[0]), np.diff(loads.indptr))
        self._waiting: list[_Rows | None] = []

    def among_all(self, columns: slice) -> slice:
        return slice(self.first + columns.start, self.first + columns.stop)

    def advance(self, step: Step) -> _Rows | None:
        """The front's own rows of inv(L) F, if a load has reached it."""
        front, loads = step.front, self.loads
        children = [(places, rows) for places in step.places if (rows := self._waiting.pop())]
        entries = slice(loads.indptr[front.start], loads.indptr[front.end])
        if not children and entries.start == entries.stop:
            self._waiting.append(None)
            return None
        entering = loads.indices[entries]
        reached = np.concatenate([entering, *([rows.columns.start, rows.columns.stop - 1] for _, rows in children)])
        low, high = int(reached.min()), int(reached.max()) + 1
        block = np.zeros((front.own + len(front.border), high - low))
        for number, (places, rows) in enumerate(children):
            columns = slice(rows.columns.start - low, rows.columns.stop - low)
            if number and _overlap(rows.columns, children[0][1].columns):
                block[places, columns] += rows.values
            else:  # mostly the two children's loads are different ones, and this is the faster
                block[places, columns] = rows.values
        block[self._rows[entries] - front.start, entering - low] += loads.data[entries]
        own, rest = block[: front.own], block[front.own :]
        if own.size:
            blas.dtrmm(1.0, step.inverse.T, own.T, side=1, overwrite_b=1)
        if own.size and rest.size:
            blas.dgemm(-1.0, own.T, step.below.T, 1.0, rest.T, overwrite_c=1)
        self._waiting.append(_Rows(slice(low, high), rest))
        return _Rows(slice(low, high), own)

    def stop(self, step: Step) -> list[_Rows | None]:
        """In place of `advance`: the loads that each of this front's children passes on."""
        children = [self._waiting.pop() for _ in step.places]
        self._waiting.append(None)
        return children


def _in_groups(dissection: Dissection, table: sparse.spmatrix, first: int = 0) -> list[_Forward]:
    """The columns of a table, in groups of neighbours. Those that act on fixed unknowns alone are left out."""
    numbers = dissection.numbers.ravel()
    loads = table.tocsr()[np.argsort(numbers)[len(numbers) - dissection.size :]].tocsc()
    loads.sum_duplicates()
    felt = np.flatnonzero(np.diff(loads.indptr))
    order = felt[np.argsort(loads.indices[loads.indptr[felt]], kind="stable")]
    groups = {start: order[start : start + LOADS_AT_ONCE] for start in range(0, len(order), LOADS_AT_ONCE)}
    return [_Forward(loads[:, columns].tocsr(), columns, first + start) for start, columns in groups.items()]


def _places(groups: Sequence[_Forward], count: int) -> Indices:
    """Where each of a table's `count` columns is among all loads; -1 if it was left out."""
    places = np.full(count, -1)
    for group in groups:
        places[group.columns] = group.first + np.arange(len(group.columns))
    return places


def _crowded(dissection: Dissection, forces: Sequence[_Forward], most: int) -> Flags:
    """The fronts that more than `most` loads reach, and so all above them."""
    entering = np.zeros(dissection.size + 1)
    for force in forces:
        loads = force.loads.tocsc()
        entering[1:] += np.bincount(loads.indices[loads.indptr[:-1]], minlength=dissection.size)
    before = np.cumsum(entering)
    counts: list[float] = []
    waiting: list[float] = []
    for front in dissection.fronts:
        below = waiting.pop() + waiting.pop() if front.elements is None else 0.0
        counts.append(below + before[front.end] - before[front.start])
        waiting.append(counts[-1])
    return np.array(counts) > most


_Shelved = Callable[[], Reals]


class _Shelf:
    """Keeps arrays for later: the first `LARGEST_IN_MEMORY` bytes in memory, and the rest in a temporary file."""

    def __init__(self, files: ExitStack) -> None:
        self._files, self._room = files, LARGEST_IN_MEMORY

    @cached_property
    def _file(self) -> IO[bytes]:
        return self._files.enter_context(tempfile.TemporaryFile())

    def put(self, array: Reals) -> _Shelved:
        """Gives what fetches it."""
        if array.nbytes <= self._room:
            self._room -= array.nbytes
            kept = array.copy()
            return lambda: kept
        place, shape = self._file.tell(), array.shape
        self._file.write(array.ravel().data)

        def read() -> Reals:
            found = np.empty(shape)
            self._file.seek(place)
            self._file.readinto(found.ravel().data)  # type: ignore[attr-defined]
            return found

        return read


def _backward(top: Sequence[tuple[Front, _Shelved, _Shelved]], ranks: Indices, x: Reals) -> None:
    """In place, on the unknowns of the top fronts, whose rows in `x` are their `ranks`."""
    for front, inverse, below in reversed(top):
        own = x[ranks[front.start] : ranks[front.start] + front.own]
        if len(front.border):
            blas.dgemm(-1.0, x[ranks[front.border]].T, below().T, 1.0, own.T, trans_b=1, overwrite_c=1)
        blas.dtrmm(1.0, inverse().T, own.T, side=1, trans_a=1, overwrite_b=1)


def _gathered(table: Reals, rows: Indices, columns: Indices) -> Reals:
    """Row by row, which is several times faster than `numpy.ix_`."""
    found = np.empty((len(rows), len(columns)))
    for row, into in zip(rows.tolist(), found, strict=True):
        table[row].take(columns, out=into, mode="wrap")
    return found


def flexibility(
    dissection: Dissection, steps: Iterable[Step], readings: Sequence[sparse.spmatrix], loads: sparse.spmatrix
) -> list[Reals]:
    """R' inv(K) F, shape (loads, readings), for each table of `readings`. All are (unknowns, columns)."""
    *firsts, count = accumulate((table.shape[1] for table in readings), initial=0)
    by_table = [_in_groups(dissection, table, first) for table, first in zip(readings, firsts, strict=True)]
    gauges, forces = [gauge for groups in by_table for gauge in groups], _in_groups(dissection, loads)
    crowded = _crowded(dissection, forces, count)
    on_top = np.repeat(crowded, [front.own for front in dissection.fronts])
    ranks = np.cumsum(on_top) - 1
    # In the order of the groups. The last row and column stay 0, for what they leave out.
    found, responses = np.zeros((loads.shape[1] + 1, count + 1)), np.zeros((on_top.sum(), count + 1))
    top: list[tuple[Front, _Shelved, _Shelved]] = []
    passed: list[tuple[Indices, list[tuple[slice, _Shelved]]]] = []  # to the top fronts: on which unknowns, which loads

    def take(step: Step, at_top: bool, shelf: _Shelf) -> None:
        seen = [(gauge.among_all(rows.columns), rows.values) for gauge in gauges if (rows := gauge.advance(step))]
        if at_top:
            for places, *by_group in zip(step.places, *(force.stop(step) for force in forces), strict=True):
                arriving = [(force, rows) for force, rows in zip(forces, by_group, strict=True) if rows]
                tables = [(force.among_all(rows.columns), shelf.put(rows.values)) for force, rows in arriving]
                passed.append((ranks[step.front.unknowns[places]], tables))
        else:
            for force in forces:
                if loaded := force.advance(step):
                    for columns, values in seen:
                        found[force.among_all(loaded.columns), columns] += loaded.values.T @ values
        if at_top and step.front.own:
            top.append((step.front, shelf.put(step.inverse), shelf.put(step.below)))
            for columns, values in seen:
                responses[ranks[step.front.start : step.front.end], columns] = values

    with ExitStack() as files:
        shelf = _Shelf(files)
        for at_top, step in zip(crowded, steps, strict=True):
            take(step, at_top, shelf)
        del step  # and the factorisation's arrays with it
        _backward(top, ranks, responses)
        for unknowns, tables in passed:
            if len(unknowns) and tables:
                moved = responses[unknowns]
                for rows, values in tables:
                    blas.dgemm(1.0, moved.T, values().T, 1.0, found[rows].T, trans_b=1, overwrite_c=1)
    for force in forces if len(responses) else ():
        direct = force.loads[on_top].T.tocsr()
        loaded = np.flatnonzero(np.diff(direct.indptr))
        found[force.first + loaded] += direct[loaded] @ responses
    del top[:], passed[:]
    of_loads = _places(forces, loads.shape[1])
    columns = [_places(groups, table.shape[1]) for groups, table in zip(by_table, readings, strict=True)]
    return [_gathered(found, of_loads, own) for own in columns]


class Cholesky:
    """L in single precision, for a few whole solutions. Iterative refinement brings them to double precision."""

    def __init__(self, dissection: Dissection) -> None:
        self._dissection = dissection
        self._file: IO[bytes] | None = None
        self._closing: weakref.finalize[[], Cholesky] | None = None

    @property
    def ready(self) -> bool:
        return self._file is not None

    def adopt(self, file: IO[bytes]) -> None:
        """Takes the factors that another of the same body handed over."""
        self._file, self._closing = file, weakref.finalize(self, file.close)

    def hand_over(self) -> IO[bytes]:
        assert self._file and self._closing
        self._closing.detach()
        file, self._file = self._file, None
        return file

    def keeping(self, steps: Iterable[Step]) -> Iterator[Step]:
        """The steps of `eliminate`, which are kept as they pass."""
        small = memory(self._dissection)[0] < LARGEST_IN_MEMORY
        file: IO[bytes] = io.BytesIO() if small else scratch_file()
        self._closing = weakref.finalize(self, file.close)
        for step in steps:
            if step.front.own:
                file.write(lapack.dtrttp(step.inverse.T)[0].astype(np.float32).data)
                file.write(step.below.astype(np.float32).ravel().data)
            yield step
        self._file = file

    def _factors(self, front: Front, place: int) -> tuple[NDArray[np.float32], NDArray[np.float32]]:
        """The front's transposed inverse, and what is below that."""
        assert self._file
        self._file.seek(place)
        values, split = (
            np.frombuffer(self._file.read(4 * _kept_size(front)), np.float32),
            front.own * (front.own + 1) // 2,
        )
        return lapack.stpttr(front.own, values[:split])[0], values[split:].reshape(-1, front.own)

    def roughly(self, loads: Reals) -> Reals:
        """For many vectors of nodal forces, a column each, in single precision: good enough for a field to look at."""
        fronts = [front for front in self._dissection.fronts if front.own]
        stored = list(zip(fronts, accumulate((4 * _kept_size(front) for front in fronts), initial=0), strict=False))
        numbers = self._dissection.numbers.ravel()
        x = np.zeros((self._dissection.size + 1, loads.shape[1]), dtype=np.float32)
        x[numbers] = loads
        x[-1] = 0.0
        for front, place in stored:
            if x[front.start : front.end].any():
                inverse, below = self._factors(front, place)
                x[front.start : front.end] = own = inverse.T @ x[front.start : front.end]
                x[front.border] -= below @ own
        for front, place in reversed(stored):
            inverse, below = self._factors(front, place)
            x[front.start : front.end] = inverse @ (x[front.start : front.end] - below.T @ x[front.border])
        return x[numbers]

    def _forces(self, displacement: Reals, matrices: Matrices) -> Reals:
        groups = [front.elements for front in self._dissection.fronts if front.elements is not None]
        unknowns = (3 * self._dissection.elements[:, :, None] + np.arange(3)).reshape(-1, 45)
        forces = np.zeros((*unknowns.shape, 1))
        for group in groups:
            forces[group] = matrices(group) @ displacement[unknowns[group], None]
        return np.bincount(unknowns.ravel(), forces.ravel(), len(displacement)).astype(float)

    def solve(self, load: Reals, matrices: Matrices) -> Reals:
        """For one vector of nodal forces; held unknowns stay 0."""
        displacement = self.roughly(load[:, None])[:, 0].astype(float)
        for _ in range(MOST_CORRECTIONS):
            correction = self.roughly((load - self._forces(displacement, matrices))[:, None])[:, 0]
            displacement += correction
            if np.abs(correction).max() <= SETTLED * np.abs(displacement).max():
                return displacement
        raise _singular()
