"""The fillet's stress in service with the ends of the face resolved, as in `fea.spatial.ends`.

The coarser solution in service says how the shafts yield. With that as a gap, each helix's contact is solved again.
"""

from dataclasses import replace
from functools import cached_property

import numpy as np
from scipy.interpolate import make_interp_spline

from fea.spatial.cycle import Lines, Places, SpatialCycle
from fea.system.service import InService
from geometry.arrays import Reals

CLOSER = np.array([-1, 1]) / 2  # of the last step between positions
HALVINGS = 4


class ResolvedEnds:
    """`cycle` has fine ends, and the pair of the flanks in service: one without small modifications."""

    def __init__(self, cycle: SpatialCycle) -> None:
        self.cycle = cycle

    @cached_property
    def _places(self) -> dict[float, Places]:
        return {phase: self.cycle.places(phase) for phase in np.arange(self.cycle.positions) / self.cycle.positions}

    def lines(self, like: InService, helix: int, phase: float) -> Lines:
        """Of one helix, the upper as the lower's mirror image, with the load, gaps and shafts of `like`."""
        cycle, model = self.cycle, like.model
        at, own = self._places.get(phase) or cycle.places(phase), slice(None, None, (1, -1)[helix])
        shafts = like.shaft_gap(phase)[own][: len(model.flanks.across)]
        lead = model.lead_gap(like.pair, like.deviations, cycle.across)[own][: len(cycle.across)]
        lead = lead + make_interp_spline(model.flanks.across, shafts, k=1)(cycle.across)
        gap = at.touch.gap + lead[at.slices] + model.tooth_gap(like.deviations, at.rolls, at.pairs)
        return cycle.lines(phase, like.force / model.helices, like.pair, replace(at, touch=replace(at.touch, gap=gap)))

    def _peaks(self, index: int, states: list[Lines]) -> Reals:
        return self.cycle.root_stress(index, states).across.max(axis=(0, 2))

    def _closed_in(self, index: int, like: InService, helix: int) -> float:
        """The peak at a corner is brief. A tooth has another number after a pitch, so the phase does not wrap."""
        step = 1 / self.cycle.positions
        stresses = self._peaks(index, [self.lines(like, helix, phase) for phase in self._places])
        best = stresses.max(), stresses.argmax() * step
        for halving in range(HALVINGS):
            phases = best[1] + CLOSER * step / 2**halving
            found = self._peaks(index, [self.lines(like, helix, phase) for phase in phases])
            best = max(best, *zip(found, phases, strict=True))
        return float(best[0])

    def peak(self, index: int, like: InService) -> float:
        """Anywhere in this gear's fillets."""
        return max(self._closed_in(index, like, helix) for helix in range(like.model.helices))
