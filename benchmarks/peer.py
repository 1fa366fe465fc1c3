"""Runs CalculiX and reads its nodal results."""

import argparse
import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
from measure import speed_up, spread

from fea.processes import ONE_THREAD


def _children_seconds():
    times = os.times()
    return times.children_user + times.children_system


def run_calculix(deck, folder):
    """Returns its CPU seconds, which no other program lengthens, and {field name: {node: values}} of its last step."""
    if not shutil.which("ccx"):
        sys.exit("This benchmark needs CalculiX: apt-get install calculix-ccx")
    (Path(folder) / "job.inp").write_text(deck)
    start = _children_seconds()
    done = subprocess.run(["ccx", "job"], cwd=folder, capture_output=True, text=True, env=os.environ | ONE_THREAD)
    seconds = _children_seconds() - start
    if done.returncode or "*ERROR" in done.stdout:
        raise RuntimeError(done.stdout[-2000:])
    fields, current = {}, None
    for line in (Path(folder) / "job.frd").read_text().splitlines():
        if line.startswith(" -4"):
            current = fields[line.split()[1]] = {}
        elif line.startswith(" -1") and current is not None:
            current[int(line[3:13])] = np.array([float(line[i : i + 12]) for i in range(13, len(line), 12)])
    return seconds, fields


def largest_principal(stresses):
    """Of rows xx, yy, zz, xy, yz, zx."""
    return np.linalg.eigvalsh(np.array(stresses)[:, [[0, 3, 5], [3, 1, 4], [5, 4, 2]]])[:, -1]


def chosen_positions(count):
    """All of a cycle's, unless the command line asks for a quick look at a few."""
    parser = argparse.ArgumentParser()
    parser.add_argument("--sample", metavar="N", type=int, default=count, help="solve only N positions in CalculiX")
    return np.unique(np.linspace(0, count, parser.parse_args().sample, endpoint=False).astype(int))


def print_speed_up(theirs, ours, positions):
    """`theirs` are CalculiX's seconds for each position that it solved, and `ours` are whole cold cycles."""
    whole = positions * np.mean(theirs)
    basis = (
        "the whole cycle" if len(theirs) == positions else f"an estimate from {len(theirs)} of {positions} positions"
    )
    solving, with_loading = [run.seconds for run in ours], [run.seconds + run.loading for run in ours]
    print(f"CalculiX: {whole:.0f} s, {basis}, without meshing")
    print(f"gearfea, with meshing: {spread(solving)} s, a speed-up of {speed_up([whole], solving)}")
    print(f"  with loading its libraries: {spread(with_loading)} s, a speed-up of {speed_up([whole], with_loading)}")


def best_time(action, repeats=3):
    """The least of a few runs' seconds, and the last result."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        result = action()
        times.append(time.perf_counter() - start)
    return min(times), result
