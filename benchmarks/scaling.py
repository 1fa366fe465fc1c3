"""A helical mesh cycle at ten times the unknowns, the face width and the positions: python benchmarks/scaling.py

Each line is one cold process on one thread (POSIX). The memory includes the libraries'.
"""

from cycles import cold_cycle, example
from measure import state_of_machine


def helical(width=12, refinement=0.7):
    return example(
        "pump-helical", pair={"face_width": width}, load={"power": width / 5}, fea={"refinement": refinement}
    )


if __name__ == "__main__":
    state_of_machine()
    runs = {
        "12 mm wide, refinement 0.7, 20 positions": (helical(), 20),
        "refinement 2.4": (helical(refinement=2.4), 20),
        "120 mm wide": (helical(width=120), 20),
        "200 positions": (helical(), 200),
    }
    print("| Model | Unknowns | s | GB | Times the first's unknowns, time, memory |\n" + "|---" * 5 + "|")
    first = None
    for label, run in runs.items():
        cost = cold_cycle(*run)
        first = first or cost
        growth = ", ".join(
            f"{getattr(cost, key) / getattr(first, key):.1f}" for key in ("unknowns", "seconds", "memory")
        )
        print(f"| {label} | {cost.unknowns:,} | {cost.seconds:.1f} | {cost.memory / 1e9:.2f} | {growth} |", flush=True)
