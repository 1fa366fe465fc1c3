"""Calls that may be made early, on another core. The code that asks for their results stays a plain sequence.

`start` offers a call to the workers. If none has taken it when its result is asked for, or if it failed there, it is
made here. So results, errors and the names of phases come in the same order with any number of workers, and with none.
"""

import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path
from typing import Any, Generic, Literal, TypeVar, TypeVarTuple

import psutil
from threadpoolctl import threadpool_limits

from fea.errors import SolverError
from fea.processes import ONE_THREAD, Child, tell
from fea.store import STORE, Store, is_remembered

PROCESS_BYTES = 8e8  # a worker with its libraries, its mesher and a plane model
_WAKE_SECONDS = 0.1
_Arguments = TypeVarTuple("_Arguments")
_Result = TypeVar("_Result")
Meter = Callable[[float | None], None]  # is told the share done of what the run waits for, and None after it


def available_memory() -> float:
    """Bytes. In a container, its own limit counts too."""
    available = psutil.virtual_memory().available
    with suppress(OSError, ValueError):
        available = min(
            available, int(Path("/sys/fs/cgroup/memory.max").read_text()) - psutil.Process().memory_info().rss
        )
    return float(available)


_LISTENER = ContextVar[Callable[[Any], None]]("_LISTENER", default=lambda _: None)


def announce(news: str | float) -> None:
    """From within a task: the name of a phase that begins, or the share of the task that is done."""
    _LISTENER.get()(news)


@contextmanager
def _set(variable: ContextVar[Any], value: object) -> Iterator[None]:
    token = variable.set(value)
    try:
        yield
    finally:
        variable.reset(token)


def _in_worker(store: Store | None, function: Callable[..., object], arguments: tuple[Any, ...]) -> object:
    """A remembered value goes back through the store."""
    with _set(STORE, store), _set(_LISTENER, tell):
        value = function(*arguments)
    return None if is_remembered(function) else value


class Task(Generic[_Result]):
    """Made by `start`."""

    def __init__(self, function: Callable[..., _Result], arguments: tuple[Any, ...], urgent: bool) -> None:
        self.function, self.arguments, self.urgent = function, arguments, urgent
        self.state: Literal["offered", "running", "left", "done"] = "left"  # left: to be called where it is asked for
        self.share = 0.0
        self._pool = _POOL.get()
        self._phases: list[str] = []
        self._told = 0  # of the phases, so that a call that is made again repeats none
        self._value: Any = None

    def _hear(self, news: str | float) -> None:
        if isinstance(news, str):
            self._phases.append(news)
        else:
            self.share = max(self.share, news)
            if self._pool:
                self._pool.show()

    def _tell(self, progress: Callable[[Any], None]) -> None:
        for phase in self._phases[self._told :]:
            self._told += 1
            progress(phase)

    def _call(self, worker: Child | None, store: Store | None, listener: Callable[[Any], None]) -> None:
        self._phases = []
        if worker:
            self._value = worker.call(_in_worker, store, self.function, self.arguments, progress=listener)
        else:
            with _set(_LISTENER, listener):
                self._value = self.function(*self.arguments)
        self.state = "left" if worker and is_remembered(self.function) else "done"
        self._hear(1.0)

    def attempt(self, worker: Child | None = None, store: Store | None = None) -> None:
        """Before its turn. If it fails, perhaps for want of memory that others hold, it is called again in its turn."""
        try:
            self._call(worker, store, self._hear)
        except Exception:
            self.state = "left"

    def result(self, progress: Callable[[Any], None] = lambda _: None) -> _Result:
        """What the call returns or raises. `progress` is told its phases."""

        def hear(news: str | float) -> None:
            self._hear(news)
            self._tell(progress)

        while self._pool and not self._pool.withdraw(self):
            self._tell(progress)
            self._pool.help_or_wait(self)
        self._tell(progress)
        if self.state != "done":
            self._call(None, None, hear)
        return self._value


class _Pool:
    """This process, and workers that start when there is something to do. A thread here feeds each."""

    def __init__(self, size: int, spare: list[Child], meter: Meter) -> None:
        self.size, self._spare, self._meter, self._store = size, spare, meter, STORE.get()
        self.watched: Sequence[Task[Any]] = ()
        self._offered: list[Task[Any]] = []
        self._threads: list[threading.Thread] = []
        self._busy: set[Child] = set()
        self._idle = 0
        self._changed = threading.Condition()

    def offer(self, task: Task[Any]) -> None:
        with self._changed:
            task.state = "offered"
            self._offered.append(task)
            if self._idle < len(self._offered) and (number := len(self._threads) + 2) <= self.size:
                worker = self._spare.pop() if self._spare else Child(environment=ONE_THREAD)
                self._idle += 1
                self._threads.append(threading.Thread(target=self._feed, args=(worker, number), daemon=True))
                self._threads[-1].start()
            self._changed.notify_all()

    def withdraw(self, task: Task[Any]) -> bool:
        """False while a worker has it."""
        with self._changed:
            if task.state == "offered":
                self._offered.remove(task)
                task.state = "left"
            return task.state != "running"

    def _take(self, only_urgent: bool = False) -> Task[Any] | None:
        task = max(self._offered, key=lambda task: task.urgent, default=None)
        if not task or (only_urgent and not task.urgent):
            return None
        self._offered.remove(task)
        task.state = "running"
        return task

    def help_or_wait(self, awaited: Task[Any]) -> None:
        """It takes on nothing that can wait while an urgent task is awaited, since that would hold up the sequence."""
        with self._changed:
            if awaited.state != "running":
                return
            if not (task := self._take(awaited.urgent)):
                self._changed.wait(_WAKE_SECONDS)
        if task:
            with threadpool_limits(1):
                task.attempt()

    def _feed(self, worker: Child, number: int) -> None:
        with suppress(OSError, SolverError):  # without this worker, the others do its share
            worker.start()
            while True:
                with self._changed:
                    self._changed.wait_for(lambda: self._offered or number > self.size)
                    if number > self.size or not (task := self._take()):
                        break
                    self._idle -= 1
                    self._busy.add(worker)
                task.attempt(worker, self._store)
                with self._changed:
                    self._idle += 1
                    self._busy.remove(worker)
                    self._changed.notify_all()
        if self.size:  # it makes room in the memory
            worker.close()
        elif not worker.closed:
            self._spare.append(worker)

    def shrink(self, size: int) -> None:
        with self._changed:
            self.size = min(self.size, size)
            self._changed.notify_all()

    def show(self) -> None:
        with self._changed:
            watched = self.watched
            self._meter(sum(task.share for task in watched) / len(watched) if watched else None)

    def close(self) -> None:
        with self._changed:
            self.shrink(0)
            for worker in self._busy:
                worker.close()
        for thread in self._threads:
            thread.join()


_POOL = ContextVar[_Pool | None]("_POOL", default=None)


@contextmanager
def processes(count: int, meter: Meter = lambda _: None, warm: list[Child] | None = None) -> Iterator[None]:
    """Within it, tasks run in up to `count` processes, this one included. Remembered ones need `STORE` set before.

    The workers end with the block, unless there is a list to keep them `warm` in for the next.
    """
    spare = [] if warm is None else warm
    pool = _Pool(count, spare, meter)
    try:
        with _set(_POOL, pool):
            reserve(0.0, available_memory())
            yield
    finally:
        pool.close()
        while warm is None and spare:
            spare.pop().close()


def reserve(needed: float, available: float) -> None:
    """Keeps only as many processes as could each take `needed` of the `available` bytes."""
    if pool := _POOL.get():
        pool.shrink(max(int(available / (needed + PROCESS_BYTES)), 1))


def _missing(store: Store | None, function: Callable[..., object], arguments: tuple[Any, ...]) -> bool:
    return store is not None and not store.has(store.key(function, arguments, {}))


def start(function: Callable[[*_Arguments], _Result], *arguments: *_Arguments, urgent: bool = True) -> Task[_Result]:
    """The function and its arguments must be fit to pickle, and stay unchanged. `urgent` tasks are taken first."""
    task, pool, store = Task(function, arguments, urgent), _POOL.get(), STORE.get()
    if pool and pool.size > 1 and (not is_remembered(function) or _missing(store, function, arguments)):
        pool.offer(task)
    return task


@contextmanager
def watching(tasks: Sequence[Task[Any]]) -> Iterator[None]:
    """Within it, the meter shows how far these tasks are."""
    pool = _POOL.get()
    if not pool or pool.watched:
        yield
        return
    pool.watched = tasks
    try:
        pool.show()
        yield
    finally:
        pool.watched = ()
        pool.show()


def results(tasks: Sequence[Task[_Result]]) -> list[_Result]:
    with watching(tasks):
        return [task.result() for task in tasks]
