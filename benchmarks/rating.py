"""The cost of one rating by both standards, beside copying its finished results: python benchmarks/rating.py

Gears and their critical sections are kept between ratings. So each figure is also given with another torque at every
call, and with another face width, for which nothing kept serves.
"""

import subprocess
import sys
import time
import timeit
import tomllib
from copy import deepcopy
from itertools import count
from pathlib import Path

from peer import best_time

import pipeline
from pipeline.jobs.loading import load_design
from pipeline.rating.standards import rate_engagement

EXAMPLES = Path(__file__).parent.parent / "examples"
_CALLS = count(1)


def milliseconds(action, number=10):
    """CPU time, which other programs on the machine change least."""
    return 1000 * min(timeit.repeat(action, timer=time.process_time, number=number, repeat=5)) / number


def varied(case, table, key):
    """Gives at each call a case that has not been rated yet."""
    given = getattr(getattr(load_design(case).case, table), key)
    return lambda: case | {table: case[table] | {key: given * (1 + 1e-6 * next(_CALLS))}}


def measure(case):
    """`case` gives the case for each call."""
    return {
        "both standards": milliseconds(lambda: rate_engagement(load_design(case()).engagements[0])),
        "all results": milliseconds(lambda: pipeline.rate(case(), advice=False)),
        "with advice": milliseconds(lambda: pipeline.rate(case()), 2),
    }


def show(path):
    case = tomllib.loads(path.read_text(encoding="utf-8"))
    kinds = {
        "the same case": lambda: case,
        "another torque": varied(case, "load", "torque" if "torque" in case["load"] else "power"),
        "new gears": varied(case, "pair", "face_width"),
    }
    results, command = pipeline.rate(case, advice=False), [sys.executable, "-m", "pipeline", "rate", path]
    copying = milliseconds(lambda: deepcopy(results))
    seconds = best_time(lambda: subprocess.run(command, check=True, capture_output=True))[0]
    print(f"{path.stem}, ms: copying all results {copying:.1f}, the command {1000 * seconds:.0f}")
    for kind, each in kinds.items():
        print(f"  {kind:16}" + ", ".join(f"{title} {value:.1f}" for title, value in measure(each).items()))


if __name__ == "__main__":
    for name in ("pump", "iso-example-1", "iso-example-6"):
        show(EXAMPLES / f"{name}.toml")
