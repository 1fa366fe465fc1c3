"""A session that stays open while the package is upgraded."""

import os
import shutil
import subprocess
import sys

import pytest

from pipeline.loaded import ROOT

SESSION = """
import sys
import pipeline
from fea import startup

def upgrade():
    with open(startup.__file__, "a") as file:
        file.write("\\n_NEW_OBJECTS = 1")

if sys.argv[1] == "before":  # and before any module that takes a digest is loaded
    upgrade()
from fea.store import STORE, remembered
from pipeline.jobs.product import product
from pipeline.jobs.resources import Resources

@remembered
def value():
    return startup._NEW_OBJECTS

with Resources(1).in_use():
    print(value(), product()["source"])
    if sys.argv[1] == "during":
        upgrade()
"""


@pytest.mark.slow
def test_old_code_stores_nothing_that_new_code_would_read(tmp_path):
    for package in ("geometry", "fea", "pipeline"):
        shutil.copytree(ROOT / package, tmp_path / package)

    def session(upgraded):
        environment = os.environ | {"GEARFEA_CACHE": str(tmp_path / "store")}
        command = [sys.executable, "-c", SESSION, upgraded]
        done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True, check=True)
        return *done.stdout.split(), done.stderr

    old_value, old_source, warning = session("before")
    new_value, new_source, silence = session("during")
    assert (old_value, new_value) == ("30000", "1")
    assert old_source != new_source
    assert "Restart" in warning and not silence
    assert list((tmp_path / "store").iterdir()) == []  # a worker that started late may have had the newest code
