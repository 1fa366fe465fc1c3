import compileall
import gc
import json
import os
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest
from filelock import FileLock
from hypothesis import HealthCheck, settings
from threadpoolctl import threadpool_limits

from fea.store import STORE
from pipeline.jobs.resources import CACHE_VARIABLE, user_store

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")

ROOT = Path(__file__).parent.parent


def pytest_configure():
    """Compiles the product, as installing it does. Where bytecode is not kept, each of the tests' commands would."""
    if "PYTEST_XDIST_WORKER" not in os.environ:
        for package in ("geometry", "fea", "pipeline"):
            compileall.compile_dir(ROOT / package, quiet=1)


def pytest_collection_finish():
    gc.freeze()  # the collector need not walk the libraries and the collected tests again


@pytest.fixture(scope="session")
def common_folder(tmp_path_factory):
    """One folder for all of pytest's workers."""
    base = tmp_path_factory.getbasetemp()
    return base.parent if "PYTEST_XDIST_WORKER" in os.environ else base


@pytest.fixture(autouse=True, scope="session")
def one_blas_thread():
    """As the product's finite-element stage has it."""
    import scipy.linalg  # noqa: F401  (it brings a BLAS of its own)

    with threadpool_limits(1):
        yield


@pytest.fixture(autouse=True, scope="session")
def shared_store(common_folder):
    """One temporary store for the session and all its processes, in place of the user's.

    pytest's own workers fill the cores, so a run in this process starts none unless it is asked to.
    """
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv(CACHE_VARIABLE, str(common_folder / "store"))
        patch.setattr("pipeline.jobs.workers.cores", lambda: 1)
        token = STORE.set(user_store())
        yield
        STORE.reset(token)


@pytest.fixture(scope="session")
def pump_run(common_folder):
    """The README's command, run once by the worker that needs it first."""
    out, printed = common_folder / "pump", common_folder / "pump.json"
    with FileLock(common_folder / "pump.lock"):
        if not printed.exists():
            command = [sys.executable, "-m", "pipeline", "run", "examples/pump.toml", "--out", out]
            done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True)
            printed.write_text(json.dumps({"stdout": done.stdout, "stderr": done.stderr}))
    results = json.loads((out / "results.json").read_text(encoding="utf-8"))
    return SimpleNamespace(out=out, results=results, **json.loads(printed.read_text()))


def pytest_collection_modifyitems(items):
    """A test that waits for the pump's run is slow too."""
    for item in items:
        if "pump_run" in item.fixturenames:
            item.add_marker(pytest.mark.slow)
