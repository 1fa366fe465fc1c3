"""This checkout beside one of the release: python benchmarks/against_release.py RELEASE [PART...] [--repeats N]

Both get the release's example files and this interpreter, and take turns. Each figure is of a fresh process, from its
start to its end, into an empty folder. A first run has an empty store.
"""

import argparse
import compileall
import shutil
import sys
import tempfile
import tomllib
from functools import partial
from itertools import product
from pathlib import Path

import tomli_w
from measure import command_cost, speed_up, spread, state_of_machine

HERE = Path(__file__).resolve().parent.parent
CASES = "pump", "pump-helical", "wind-turbine", "iso-example-7"
ONCE = ("iso-example-7",)  # the release takes minutes
NOMINAL = {"fea": {"service": False}}
SHAFT = {"sections": [{"length": 160, "diameter": 20}], "gear_at": 60, "bearings": [{"at": 10}, {"at": 150}]}
CHANGES = {
    "torque": {"load": {"power": "9 kW"}},
    "relief": {"pinion": {"tip_relief": "10 um"}},
    "shaft": {"pinion": {"shaft": SHAFT}},
    "tolerance": {"wheel": {"accuracy_grade": 8}},
}
VARIED = {"pinion.teeth": lambda i: 20 + i, "pair.module": lambda i: 3 + i / 20}  # one gear is new, or both
# Each call has another face width, so that no gear kept from the last one serves.
RATE = """
import itertools, sys, timeit, tomllib, pipeline
case, calls = tomllib.load(open(sys.argv[1], "rb")), itertools.count(1)
width = pipeline.rate(case)["case"]["pair"]["face_width"]
quick = {"advice": False} if sys.argv[2] == "without" and pipeline.rate.__kwdefaults__ else {}
def rate():
    pipeline.rate(case | {"pair": case["pair"] | {"face_width": width * (1 + 1e-6 * next(calls))}}, **quick)
print(1000 * min(timeit.repeat(rate, number=20, repeat=5)) / 20)
"""


def merged(case, changes):
    return case | {name: case.get(name, {}) | keys for name, keys in changes.items()}


def gearfea(checkout, command, case, *flags, store=None):
    with tempfile.TemporaryDirectory() as folder:
        (file := Path(folder) / "case.toml").write_text(tomli_w.dumps(case), encoding="utf-8")
        words = [sys.executable, "-m", "pipeline", command, file, "--out", Path(folder) / "out", *flags]
        return command_cost(words, checkout, {"GEARFEA_CACHE": str(store or Path(folder) / "store")})


def row(label, theirs, ours):
    times = [[cost.seconds for cost in costs] for costs in (theirs, ours)]
    memory = [
        f"{max(cost.memory for cost in costs) / 1e9:.1f} ({max(cost.largest for cost in costs) / 1e9:.1f})"
        for costs in (theirs, ours)
    ]
    print("|", " | ".join([label, *map(spread, times), speed_up(*times), *memory]), "|", flush=True)


def whole_runs(release, name, repeats):
    case = tomllib.loads((release / "examples" / f"{name}.toml").read_text(encoding="utf-8"))
    costs = {}
    for _ in range(1 if name in ONCE else repeats):
        with tempfile.TemporaryDirectory() as folder:
            first, copy = Path(folder) / "first", Path(folder) / "copy"
            runs = {
                "release": gearfea(release, "run", case),
                "nominal": gearfea(HERE, "run", merged(case, NOMINAL)),
            }
            if name.startswith("pump"):
                runs["nominal, one worker"] = gearfea(HERE, "run", merged(case, NOMINAL), "--workers", "1")
                runs["in service"] = gearfea(HERE, "run", case, store=first)
                runs["again unchanged"] = gearfea(HERE, "run", case, store=first)
            for what, change in CHANGES.items() if name == "pump-helical" else ():
                shutil.copytree(first, copy)
                runs[f"again with another {what}"] = gearfea(HERE, "run", merged(case, change), store=copy)
                shutil.rmtree(copy)
        for label, cost in runs.items():
            costs.setdefault(label, []).append(cost)
    theirs = costs.pop("release")
    for label, ours in costs.items():
        row(f"{name}, {label}", theirs, ours)


def side_by_side(label, release, measure, repeats):
    theirs, ours = zip(*((measure(release), measure(HERE)) for _ in range(repeats)), strict=True)
    print(f"| {label} | {spread(theirs)} | {spread(ours)} | {speed_up(theirs, ours)} | | |", flush=True)


def ratings(release, repeats):
    for name, advice in product(("pump", "iso-example-1"), ("with", "without")):
        command = [sys.executable, "-c", RATE, release / "examples" / f"{name}.toml", advice]
        side_by_side(
            f"{name}, a rating {advice} advice, ms",
            release,
            lambda checkout, command=command: float(command_cost(command, checkout).output),
            repeats,
        )


def study_design(checkout, helix_angle, rows, key):
    """Seconds for each further design, on one worker: the difference of two studies leaves the start-up out."""
    case = {"pair": {"module": 3, "face_width": 30, "helix_angle": helix_angle}, "wheel": {"teeth": 60}}
    case |= {"pinion": {"teeth": 20}, "load": {"torque": 100, "speed": 1000}}
    seconds = []
    for count in (1, 1 + rows):
        vary = {key: [VARIED[key](i) for i in range(count)]}
        cost = gearfea(checkout, "study", case | {"study": {"analysis": "root", "vary": vary}}, "--workers", "1")
        if not cost.output.startswith(f"{count} ok"):
            sys.exit(f"The study did not solve every row: {cost.output}")
        seconds.append(cost.seconds)
    return (seconds[1] - seconds[0]) / rows


def studies(release, repeats):
    for kind, helix_angle, rows in (("spur", 0, 10), ("helical", 15, 2)):
        for key in VARIED:
            measure = partial(study_design, helix_angle=helix_angle, rows=rows, key=key)
            side_by_side(f"a {kind} design in a study of {key}", release, measure, repeats)


def main():
    others = {"ratings": ratings, "studies": studies}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("release", type=Path, help="the folder of a checkout")
    parser.add_argument("parts", nargs="*", default=[*CASES, *others], help=f"of {', '.join([*CASES, *others])}")
    parser.add_argument("--repeats", type=int, default=3)
    arguments = parser.parse_args()
    for checkout, package in product((arguments.release, HERE), ("geometry", "fea", "pipeline")):
        compileall.compile_dir(checkout / package, quiet=1)  # as installing does
    state_of_machine()
    print("| Run | Release, s | Now, s | Speed-up | Release, GB (largest process) | Now, GB |\n" + "|---" * 6 + "|")
    for part in arguments.parts:
        if part in others:
            others[part](arguments.release.resolve(), arguments.repeats)
        else:
            whole_runs(arguments.release.resolve(), part, arguments.repeats)


if __name__ == "__main__":
    main()
