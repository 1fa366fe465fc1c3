"""A task gives the same wherever it runs."""

import os
import time

import psutil
import pytest

from fea.tasks import announce, processes, reserve, results, start
from geometry.errors import InputError


def taken(task):
    deadline = time.monotonic() + 60
    while task.state == "offered":
        assert time.monotonic() < deadline
        time.sleep(0.01)
    return task


def test_without_workers_a_task_runs_here_and_only_when_asked():
    made = []
    with processes(1):
        task = start(made.append, 1)
        assert not made
        task.result(), task.result()
        assert start(os.getpid).result() == os.getpid()
    assert made == [1]


def test_a_worker_gives_values_errors_phases_and_shares():
    from pipeline.jobs.workers import worker_count

    phases, shares = [], []
    with processes(2, shares.append):
        assert taken(start(os.getpid)).result() != os.getpid()
        assert taken(start(os.getenv, "OPENBLAS_NUM_THREADS")).result() == "1"
        with pytest.raises(InputError, match="--workers"):
            taken(start(worker_count, 0)).result()
        first, second = taken(start(announce, "first")), taken(start(announce, "second"))
        second.result(phases.append), first.result(phases.append)
        assert results([start(abs, -number) for number in range(4)]) == [0, 1, 2, 3]
    assert phases == ["second", "first"]
    assert shares[-1] is None and max(filter(None, shares)) == 1


def test_the_task_of_a_worker_that_dies_is_done_here():
    with processes(2):
        worker = taken(start(os.getpid)).result()
        task = taken(start(eval, f"__import__('os').getpid() != {worker} or __import__('os')._exit(9)"))
        assert task.result() is True


def test_a_call_that_cannot_travel_is_made_here_and_the_worker_stays():
    with processes(2):
        worker = taken(start(os.getpid)).result()
        assert taken(start(lambda: os.getpid())).result() == os.getpid()
        assert taken(start(os.getpid)).result() == worker != os.getpid()


def test_an_error_ends_a_busy_worker_at_once():
    with pytest.raises(KeyboardInterrupt), processes(2):
        worker = taken(start(os.getpid)).result()
        taken(start(time.sleep, 600))
        raise KeyboardInterrupt
    assert not psutil.pid_exists(worker)


def test_workers_stay_warm_if_asked():
    warm, workers = [], []
    for _ in range(2):
        with processes(2, warm=warm):
            workers.append(taken(start(os.getpid)).result())
    warm.pop().close()
    assert workers[0] == workers[1] != os.getpid()


def test_no_worker_starts_where_the_memory_would_not_hold_it():
    with processes(8):
        reserve(needed=3e9, available=5e9)
        assert taken(start(os.getpid)).result() == os.getpid()
