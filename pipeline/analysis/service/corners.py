"""The stress at a loaded corner of a tooth in service, which the root stress leaves out."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from fea.errors import SolverError
from fea.model import Model
from fea.spatial.cycle import SpatialCycle
from fea.system.corners import ResolvedEnds
from fea.system.service import InService
from geometry.end_chamfer import chamfered_ends
from geometry.errors import InputError
from geometry.gear import Gear
from geometry.messages import Message, Quantity, note
from pipeline.analysis.memory import refuse_if_too_large
from pipeline.analysis.service.model import perfect
from pipeline.analysis.service.results import GearInService

POSITIONS, SLICES = 24, 24
LOADED = 0.8  # of the root stress, at the top of the fillet
ABOVE = 1.05  # of the root stress: a resolved corner with less is within the meshes' difference
MOST_RESOLVED = 3  # combinations of deviations that load the corner


@lru_cache(maxsize=1)
def _ends(model: Model) -> ResolvedEnds:
    """Without a web these are the nominal model's gears, so their compliance may be in the store."""
    cycle = SpatialCycle(model, POSITIONS, round(SLICES / model.scale))
    refuse_if_too_large(cycle)
    for influence in cycle.influences:
        influence.start(with_factors=influence.stored_with_factors)
    cycle.await_gears()
    for influence in cycle.influences:
        influence.body.release()
    return ResolvedEnds(cycle)


class Corner(NamedTuple):
    at_edge: bool
    stress: float | None = None


def corner(solutions: Sequence[InService], index: int, root_stress: float, scale: float) -> Corner:
    """Of one gear, whose `root_stress` these solutions give. `scale` is the nominal model's.

    There is no stress at a sharp end, where no mesh converges, or where the finer model does not fit or settle.
    """
    model = solutions[0].model.model
    if model.pair.gears[index].sharp_root:
        return Corner(False)
    ranked = sorted(solutions, key=lambda each: each.corner_stress(index), reverse=True)
    if all(chamfered_ends(model.pair.gears[index])):
        most = max(solutions, key=lambda each: each.root_stress(index))
        chosen = {each.deviations: each for each in (most, *ranked[:MOST_RESOLVED])}
        with suppress(InputError, SolverError, MemoryError):
            ends = _ends(replace(model, pair=perfect(model.pair), scale=scale, layers=1.0, fine_ends=True))
            stress = max(root_stress, *(ends.peak(index, like) for like in chosen.values()))
            return Corner(stress > ABOVE * root_stress, stress)
        return Corner(True)  # beside a chamfer, the coarse mesh cannot rule it out
    return Corner(ranked[0].corner_stress(index) > LOADED * root_stress)


def corner_notes(gear: Gear, found: GearInService) -> Iterator[Message]:
    if found.at_edge and found.corner_stress:
        yield note(
            "fe.service_corner",
            "with the worst of the tolerances, a contact at the chamfer of {gear} brings its fillet to {stress:.0fu}. "
            "The root stress in service leaves that out. Crowning or end_relief unloads the corner, best with "
            "tip_relief.",
            gear=gear.name,
            stress=Quantity(found.corner_stress, "MPa"),
        )
    elif found.at_edge:
        yield note(
            "fe.service_edge",
            "with the worst of the tolerances, contact may load a corner of {gear}. The top of the fillet may then "
            "have twice the root stress in service or more, and that stress leaves it out. It depends on the edge's "
            "shape: with an end_chamfer it is resolved, unless memory is short or two helices meet without a gap. "
            "Crowning or end_relief unloads the corner, best with tip_relief.",
            gear=gear.name,
        )
