"""Functions called in a child process, so that a crash, a hang or a cancellation costs that call alone.

The child is a fresh interpreter on every system, and never imports the caller's script. That rules out
`multiprocessing` and pebble, which need a `__main__` guard. loky needs none, but has no time limit or progress for a
call, and leaves its workers behind when the parent is killed: adding these would take as much code as this.
"""

import faulthandler
import json
import os
import pickle
import signal
import subprocess
import sys
import threading
import time
import traceback
import weakref
from collections.abc import Callable, Mapping
from contextlib import suppress
from math import inf
from queue import Empty, SimpleQueue
from typing import IO, Any, Self, TypeVar, TypeVarTuple

import psutil

from fea.errors import OUT_OF_MEMORY, SolverError
from fea.startup import quick_imports
from geometry.messages import Text

START_SECONDS = 300.0
ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")  # an environment
_WAKE_SECONDS = 0.25  # a longer wait would hold Ctrl-C back on Windows
_GRACE_SECONDS = 60.0
_START = f"import json, sys; sys.path[:] = json.loads(sys.argv[1]); from {__name__} import _serve; _serve()"
_Arguments = TypeVarTuple("_Arguments")
_Result = TypeVar("_Result")


class EndedError(SolverError):
    """The child crashed, or was stopped, before it answered."""

    def __init__(self, status: int) -> None:
        super().__init__(Text("its process ended with status {status}.", status=status))
        self.status = status

    def __reduce__(self) -> tuple[type[Self], tuple[int]]:
        return type(self), (self.status,)


class TimeLimitError(SolverError):
    """The child was silent for too long, and was stopped."""


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def why_failed(error: Exception) -> str:
    """Why a call failed, in a line for the user."""
    if isinstance(error, MemoryError):
        return OUT_OF_MEMORY
    if isinstance(error, ImportError) and "shared object" in str(error):
        error = SolverError.missing_library(str(error))
    return error.args[0] if isinstance(error, SolverError) else f"{type(error).__name__}: {error}"


def _packet(*parts: object) -> bytes:
    """Pickled twice, so that what cannot be unpickled leaves the line in order."""
    return pickle.dumps(pickle.dumps(parts))


def _send(pipe: IO[bytes], packet: bytes) -> None:
    """`_listen` finds a broken line."""
    with suppress(OSError, ValueError):
        pipe.write(packet)
        pipe.flush()


def _listen(pipe: IO[bytes], inbox: SimpleQueue[bytes], when_closed: Callable[[], object]) -> None:
    """A pipe closes when the process at its other end ends, even by kill -9."""
    try:
        with suppress(EOFError, OSError, pickle.UnpicklingError), pipe:
            while True:
                inbox.put(pickle.load(pipe))
    finally:
        when_closed()


def _kill_family(pid: int) -> None:
    """A process and its descendants. Its process group also holds those that it orphaned by a crash."""
    family = []
    with suppress(psutil.Error):
        family = [*psutil.Process(pid).children(recursive=True), psutil.Process(pid)]
    for member in family:
        with suppress(psutil.Error):
            member.kill()
    if sys.platform != "win32":
        with suppress(OSError):
            os.killpg(pid, signal.SIGKILL)


class _Process:
    """One life of a child, as its parent sees it."""

    def __init__(self, prepare: Callable[[], object], environment: Mapping[str, str]) -> None:
        self._popen = subprocess.Popen(
            [sys.executable, "-P", "-c", _START, json.dumps(list(map(str, sys.path)))],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env={**os.environ, **environment},
            start_new_session=True,
        )
        assert self._popen.stdin
        self.requests, self._prepared = self._popen.stdin, False
        _send(self.requests, _packet(START_SECONDS, prepare, ()))
        self._parent = os.getpid()
        self._inbox = inbox = SimpleQueue[bytes]()
        threading.Thread(target=_listen, args=(self._popen.stdout, inbox, lambda: inbox.put(b"")), daemon=True).start()

    @property
    def usable(self) -> bool:
        """A fork of the parent must start a child of its own, and leave this one alone."""
        return self._parent == os.getpid() and self._popen.poll() is None

    def receive(self, seconds: float) -> tuple[str, Any]:
        waited = 0.0  # summed, not read from a clock, so that the time under Ctrl-Z does not count
        while waited < seconds:
            try:
                packet = self._inbox.get(timeout=min(_WAKE_SECONDS, seconds - waited))
            except Empty:
                waited += _WAKE_SECONDS
                continue
            if not packet:
                raise EndedError(self._popen.wait())
            return pickle.loads(packet)
        raise TimeLimitError(Text("its process did not answer in {seconds:g} s.", seconds=seconds))

    def await_start(self) -> None:
        while not self._prepared:
            kind, value = self.receive(START_SECONDS)
            if kind == "error":
                raise value
            self._prepared = kind == "result"

    def kill(self) -> None:
        if self._parent == os.getpid():
            _kill_family(self._popen.pid)
            self._popen.wait()
            with suppress(OSError):
                self.requests.close()


class Child:
    """A process that takes one call at a time. It starts on first use, and anew after it has ended.

    It ends with its parent, however that ends. `prepare` is called in it at each start, to load what is slow.
    """

    def __init__(self, prepare: Callable[[], object] = os.getpid, environment: Mapping[str, str] | None = None) -> None:
        self._prepare, self._environment = prepare, environment or {}
        self._process: _Process | None = None
        self._kill: Callable[[], object] = lambda: None
        self.closed = False
        self._changing, self._calling = threading.RLock(), threading.Lock()

    def _started(self) -> _Process:
        with self._changing:
            if self.closed:
                raise SolverError(Text("it was cancelled."))
            if not (self._process and self._process.usable):
                self.stop()
                self._process = _Process(self._prepare, self._environment)
                self._kill = weakref.finalize(self, self._process.kill)  # once, and at the latest on exit
            return self._process

    def start(self) -> None:
        """Returns at once. Call it early, and the child prepares while other work goes on."""
        self._started()

    def call(
        self,
        function: Callable[[*_Arguments], _Result],
        *arguments: *_Arguments,
        seconds: float = inf,
        progress: Callable[[Any], object] = lambda _: None,
    ) -> _Result:
        """Returns what `function` returns in the child, or raises what it raises. All of these travel as pickles.

        `progress` gets each value that the function passes to `tell`. `seconds` limits the time to the next such
        value, or else to the answer; the child's start does not count.
        """
        request = _packet(seconds, function, arguments)  # if this fails, the child stays
        with self._calling:
            process = self._started()
            try:
                process.await_start()
                _send(process.requests, request)
                kind, value = process.receive(seconds)
                while kind == "progress":
                    progress(value)
                    kind, value = process.receive(seconds)
            except BaseException:
                self.stop()
                raise
        if kind == "error":
            raise value
        return value

    def stop(self) -> None:
        """Kills the child with all its descendants. A call on another thread then raises `EndedError`."""
        with self._changing:
            self._kill()

    def close(self) -> None:
        """As `stop`, and refuses all later calls."""
        with self._changing:
            self.closed = True
            self.stop()


class _Parent:
    """As the child sees it."""

    def __init__(self) -> None:
        self.requests, self.answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
        self._nowhere = os.open(os.devnull, os.O_RDWR)
        os.dup2(self._nowhere, 0)
        os.dup2(self._nowhere, 1)  # whatever the kernels print must stay off the line
        self._seconds, self._renewed = inf, 0.0

    def _limit(self, seconds: float) -> None:
        """For a kernel that hangs holding the interpreter's lock, so that the parent's death goes unheard."""
        self._seconds, self._renewed = seconds, time.monotonic()
        faulthandler.dump_traceback_later(min(seconds + _GRACE_SECONDS, 4e6), exit=True, file=self._nowhere)

    def tell(self, value: object) -> None:
        if time.monotonic() - self._renewed > _GRACE_SECONDS / 2:
            self._limit(self._seconds)
        _send(self.answers, _packet("progress", value))

    def answer(self, request: bytes) -> None:
        try:
            seconds, function, arguments = pickle.loads(request)
            self._limit(seconds)
            _send(self.answers, _packet("result", function(*arguments)))
        except Exception as error:
            _send(self.answers, _packet("error", _portable(error)))
        faulthandler.cancel_dump_traceback_later()


_parent: _Parent | None = None


def tell(value: object) -> None:
    """In a child, hands a value to the `progress` of the call. Elsewhere it does nothing."""
    if _parent:
        _parent.tell(value)


def _portable(error: Exception) -> Exception:
    """With the child's traceback as a note. An error that does not survive pickling becomes a `SolverError`."""
    try:
        copy: Exception = pickle.loads(pickle.dumps(error))
    except Exception:
        copy = SolverError(why_failed(error))
    copy.add_note("In a child process:\n" + "".join(traceback.format_tb(error.__traceback__)))
    return copy


@quick_imports()
def _serve() -> None:
    global _parent
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent decides
    _parent, inbox = _Parent(), SimpleQueue[bytes]()
    listening = (_parent.requests, inbox, lambda: _kill_family(os.getpid()))
    threading.Thread(target=_listen, args=listening, daemon=True).start()
    try:
        while True:
            _parent.answer(inbox.get())
    finally:
        os._exit(1)  # as after `sys.exit` in a function; a usual exit would wait on the listener's pipe
