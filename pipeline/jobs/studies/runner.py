"""Rounds of rows in one folder: the journal gives those that it has, and workers or a cluster evaluate the others.

A study is one round. A search chooses each round from the rows before, so with the same seed it resumes by itself.
"""

import hashlib
import json
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from geometry.errors import InputError
from pipeline.case.reading.scalars import RawTables
from pipeline.jobs.product import product
from pipeline.jobs.studies.cluster import run_on_cluster
from pipeline.jobs.studies.journal import Journal, open_journal
from pipeline.jobs.studies.ledger import Ledger
from pipeline.jobs.studies.local import run_locally
from pipeline.jobs.studies.worker import BATCH_ROWS, Evaluator, Work, Worker
from pipeline.jobs.workers import worker_count
from pipeline.results.study import Row

ROUND_PAUSE = 10  # seconds. A shorter round shows no progress of its own.
KEY = "V16"  # a digest's type in numpy
_encode = json.JSONEncoder(sort_keys=True, default=repr).encode


def digest(value: object) -> bytes:
    return hashlib.sha256(_encode(value).encode()).digest()[:16]


def even_groups(wanted: NDArray[np.int64], workers: int) -> Iterator[Sequence[int]]:
    """For rows that share nothing: small enough that the workers end together."""
    size = max(min(BATCH_ROWS, len(wanted) // (8 * workers)), 1)
    return (wanted[start : start + size].tolist() for start in range(0, len(wanted), size))


@dataclass(frozen=True)
class _Round:
    evaluator: Evaluator
    tasks: Sequence[RawTables]
    seconds: float

    def case(self, index: int) -> RawTables:
        return self.tasks[index]


class Runner:
    """Its workers live from round to round, so each starts once."""

    def __init__(
        self, journal: Journal, workers: Sequence[Worker], scheduler: str | None, say: Callable[[str], None]
    ) -> None:
        self._journal, self._workers, self._scheduler, self.say = journal, workers, scheduler, say
        self.width, self.made_by = len(workers), product()
        self.kept = 0  # rows that `rows` took from the journal

    def ledger(self, work: Work, name: str, count: int, pause: float = 1) -> Ledger:
        """Of `count` rows. `name` tells the evaluator apart from others that take the same cases."""
        salt = digest(self.made_by).hex()
        keys = np.fromiter((digest([salt, name, work.case(index)]) for index in range(count)), KEY, count)
        return Ledger(self._journal, keys, self.say, pause)

    def complete(self, work: Work, groups: Iterator[Sequence[int]], ledger: Ledger) -> None:
        """Evaluates the rows that the ledger wants."""
        if not len(ledger.wanted):
            return
        if self._scheduler is None:
            run_locally(work, groups, self._workers[: len(ledger.wanted)], ledger)
        else:
            run_on_cluster(work, groups, self._scheduler, self.made_by, ledger)

    def rows(self, evaluator: Evaluator, tasks: Sequence[RawTables], seconds: float) -> list[Row]:
        """A row for each task. `evaluator` is a module's function, and `seconds` limits each task."""
        work = _Round(evaluator, tasks, seconds)
        ledger = self.ledger(work, f"{evaluator.__module__}.{evaluator.__name__}", len(tasks), ROUND_PAUSE)
        self.kept += len(tasks) - len(ledger.wanted)
        self.complete(work, even_groups(ledger.wanted, self.width), ledger)
        return list(ledger.rows())

    def rest(self) -> None:
        """Ends the workers' processes, which frees their memory. A further round starts them again."""
        for worker in self._workers:
            worker.stop()


@contextmanager
def open_runner(out: Path, workers: int | None, scheduler: str | None, say: Callable[[str], None]) -> Iterator[Runner]:
    """`say` is told the progress, in the current presentation."""
    if workers is not None and scheduler is not None:
        raise InputError("--workers", "a cluster brings its own workers. Give --workers or --scheduler.")
    count = worker_count(workers)
    with open_journal(out) as journal, ExitStack() as stack:
        pool = [stack.enter_context(closing(Worker())) for _ in range(count)]
        yield Runner(journal, pool, scheduler, say)
