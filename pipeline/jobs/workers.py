"""How many processes compute, and the first of them. It starts before any slow import, so this module has none."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from importlib import import_module

from fea.processes import ONE_THREAD, Child, cores
from geometry.errors import InputError

MOST_WORKERS = 1024


def worker_count(workers: int | None) -> int:
    if workers is not None and not (isinstance(workers, int) and 1 <= workers <= MOST_WORKERS):
        raise InputError("--workers", "it must be a whole number from 1 to {most}.", most=MOST_WORKERS)
    return workers or cores()


@contextmanager
def early_worker(workers: int | None, module: str) -> Iterator[list[Child]]:
    """For `Resources.warm`: a worker, if there may be one, that imports `module` while this process does the same."""
    warm = [Child(partial(_load, module), ONE_THREAD)] if worker_count(workers) > 1 else []
    try:
        for worker in warm:
            with suppress(OSError):  # the run does without it
                worker.start()
        yield warm
    finally:
        for worker in warm:
            worker.close()


def _load(module: str) -> None:
    import_module(module)
