"""The Python API of gearfea. Everything else in the three packages is internal and may change."""

import sys

from geometry.errors import InputError
from pipeline import loaded  # noqa: F401  # now, before the files can change
from pipeline.api import inspect, optimize, rate, run, solid, step, study, write_reports
from pipeline.moved import OldNames

__all__ = ["InputError", "inspect", "optimize", "rate", "run", "solid", "step", "study", "write_reports"]

sys.meta_path.append(OldNames())
