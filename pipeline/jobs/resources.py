"""What a run may use of the machine: its cores, and a folder that keeps values for later runs."""

import logging
import os
import platform
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from platformdirs import user_cache_path

from fea.processes import Child
from fea.store import MOST_BYTES, STORE, Store
from fea.tasks import Meter, processes
from pipeline.jobs.product import product
from pipeline.jobs.workers import worker_count
from pipeline.loaded import code_changed
from pipeline.records.envelope import installed

CACHE_VARIABLE = "GEARFEA_CACHE"  # the store's folder, or a word of `_OFF`
_OFF = "off", "0", "no", "false"
_RESTART = "gearfea or a library has changed since it was loaded. Restart: until then, runs use one core and no cache."


@cache
def _version() -> str:
    return repr([product(), installed("cadquery-ocp"), platform.python_version(), platform.machine()])


def user_store() -> Store | None:
    """None if it is turned off, or if its folder cannot be written."""
    setting = os.environ.get(CACHE_VARIABLE, "").strip()
    if setting.lower() in _OFF:
        return None
    with suppress(OSError, RuntimeError):  # the latter without a home folder
        folder = Path(setting).expanduser().absolute() if setting else user_cache_path("gearfea", appauthor=False)
        folder.mkdir(0o700, parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
        return Store(folder, _version())
    return None


def _tidy(store: Store) -> None:
    """After an upgrade in the middle of a run, new code may have written under the old code's keys."""
    store.trim(0 if code_changed() else MOST_BYTES)


@dataclass(frozen=True)
class Resources:
    workers: int | None = None  # processes that compute; by default one a core
    cache: bool = True
    meter: Meter = lambda _: None
    warm: list[Child] | None = None  # keeps the workers for the next run

    def __post_init__(self) -> None:
        worker_count(self.workers)

    @contextmanager
    def in_use(self) -> Iterator[None]:
        if code_changed():  # workers would run other code than this process, and no key would describe either
            logging.getLogger(__name__).warning(_RESTART)
            count, store = 1, None
        else:
            count, store = worker_count(self.workers), user_store() if self.cache else None
        with ExitStack() as stack:
            if store:
                store.trim()  # after a run that was killed
                stack.callback(_tidy, store)
            elif count > 1:  # the workers hand their values over in it
                folder = tempfile.TemporaryDirectory(prefix="gearfea-", ignore_cleanup_errors=True)
                store = Store(Path(stack.enter_context(folder)), "")
            stack.callback(STORE.reset, STORE.set(store))
            stack.enter_context(processes(count, self.meter, self.warm))
            yield
