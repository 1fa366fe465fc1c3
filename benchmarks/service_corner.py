"""The worst root stresses in service, beside those of a mesh that resolves the ends of the face.

python benchmarks/service_corner.py [SEED or NAME...]: synthetic helical pairs that pass both standards, and `NAMED`.
python benchmarks/service_corner.py refine: the corners of two chamfered pairs, from mesh to mesh.
"""

import sys
from dataclasses import replace

import numpy as np
from cycles import example

from fea.spatial.cycle import SpatialCycle
from fea.system.corners import ResolvedEnds
from fea.system.roots import principal, root_sections
from fea.system.service import InService
from pipeline import rate
from pipeline.analysis.service.model import perfect, service_model
from pipeline.analysis.service.phase import service_results
from pipeline.analysis.service.tolerances import scatter, worst
from pipeline.analysis.solution import fe_model
from pipeline.jobs.loading import load_design
from pipeline.jobs.resources import Resources
from pipeline.rating.standards import rate_engagement
from pipeline.records.gears import GEARS

SEEDS, POSITIONS, SLICES = range(12), 24, 24
CHAMFER = {"end_chamfer": 0.3}


def starter(**both):
    return example("starter", pair={"face_width": 18, "helix_angle": 15}, load={"power": 25}, pinion=both, wheel=both)


CHAMFERED = {
    "chamfer": starter(**CHAMFER),
    "narrow": {
        "pair": {"module": 3, "face_width": 12, "helix_angle": 20},
        "pinion": {"teeth": 20, **CHAMFER},
        "wheel": {"teeth": 25, **CHAMFER},
        "load": {"torque": 40, "speed": 0},
    },
}
NAMED = {"sharp": starter(), "end-relief": starter(end_relief="10 um")} | CHAMFERED
NAMED |= {name: example(name) for name in ("pump", "pump-helical")}


def ordinary(seed):
    """The starter with other gears, at 85 % of the load that it can carry. Every second pinion is the wider."""
    draw = np.random.default_rng(seed)
    module, teeth = float(draw.choice([2, 2.5, 3, 4, 5])), int(draw.integers(19, 30))
    mate, hard = int(teeth * draw.uniform(1.5, 4)), seed % 3 != 2
    gear = {"accuracy_grade": int(draw.choice([6, 6, 7] if hard else [7, 8]))}
    gear |= {} if hard else {"material": {"name": "42CrMo4", "grade": 2}, "roughness": "0.8 um"}
    width = round(module * draw.uniform(8, 13))
    case = example(
        "starter",
        pair={"module": module, "face_width": width, "helix_angle": float(draw.choice([10, 12, 15, 20, 25]))},
        pinion=gear | {"teeth": teeth, "face_width": width + seed % 2 * module},
        wheel=gear | {"teeth": mate},
        load={"speed": float(draw.choice([730, 980, 1450]))},
    )
    low, high = 0.1, 3000
    while high > 1.01 * low:
        case["load"]["power"] = power = (low * high) ** 0.5
        low, high = (power, high) if rate(case, advice=False)["verdict"]["passes"] else (low, power)
    case["load"]["power"] = 0.85 * low
    return case


class AtTheRoot(ResolvedEnds):
    """Reads the same sections of the fillet as the model in service."""

    def _peaks(self, index, states):
        influence, found = self.cycle.influences[index], []
        sections, points = root_sections(influence), len(influence.fillet.arc)
        for lines in states:
            teeth = [(lines, int(own)) for own in np.unique(lines.pairs[lines.forces > 0])]
            moved = influence.fillet_displacements(self.cycle.nodal_forces(index, teeth))
            found.append(principal([sections @ (part @ moved).reshape(points, -1) for part in influence.fillet.mohr]))
        return np.array([each.max() for each in found])


def in_service(case):
    design = load_design(case)
    arguments = design, design.engagements[0], fe_model(design.duty, design.case.fea.model_copy(update={"model": "3d"}))
    return arguments, *service_results(*arguments)


def compare(name, case):
    (design, engagement, nominal), service, messages = in_service(case)
    model = service_model(design, engagement, nominal)
    designed = model.solve(service.stress_load_factor * design.duty.normal_force)
    loaded = worst(designed, scatter(engagement, rate_engagement(engagement)).corners(), 1).loaded
    fine = replace(model.model, pair=perfect(designed.pair), scale=1.0, layers=1.0, fine_ends=True)
    cycle = SpatialCycle(fine, POSITIONS, SLICES)
    for index, role in enumerate(GEARS):
        measures = InService.root_stress, InService.corner_stress
        telling = [loaded[i] for i in {int(np.argmax([one(each, index) for each in loaded])) for one in measures}]
        root, anywhere = (max(kind(cycle).peak(index, each) for each in telling) for kind in (AtTheRoot, ResolvedEnds))
        own = service.of(role)
        print(
            f"{name}, {role}: {own.root_stress:.0f} MPa, resolved {root:.0f} ({own.root_stress / root - 1:+.1%}); "
            f"at_edge {own.at_edge}, with {anywhere / own.root_stress:.2f} times as much anywhere in the fillet"
        )
    print("  warnings:", [one.id for one in messages if one.severity != "note"], flush=True)


def refine():
    for name, case in CHAMFERED.items():
        for refinement in 0.71, 1, 1.4:
            service = in_service({**case, "fea": {"refinement": refinement}})[1]
            for role in GEARS:
                own = service.of(role)
                print(f"{name} at {refinement}, {role}: root {own.root_stress:.0f}, corner {own.corner_stress:.0f} MPa")


if __name__ == "__main__":
    with Resources(workers=1).in_use():
        if sys.argv[1:] == ["refine"]:
            refine()
        else:
            for name in sys.argv[1:] or [*map(str, SEEDS), *NAMED]:
                compare(name, NAMED.get(name) or ordinary(int(name)))
