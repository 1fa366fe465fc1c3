"""All that the 3D bodies say about a pair, condensed onto the places where its flanks may touch.

It holds arrays alone, and depends on no load, shaft, deviation or small modification.
"""

from dataclasses import dataclass
from math import cos
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from fea.spatial.cycle import SpatialCycle
from fea.system.roots import root_influences
from geometry.arrays import Flags, Indices, Reals
from geometry.pair import Pair

REFERENCE_LOAD = 5e-4  # a usual line load, over the contact modulus and the module
ABRUPT = 0.25  # of the overlap ratio
Kind = TypeVar("Kind", bound=np.generic)


@dataclass(frozen=True)
class Flanks:
    """Of one helix. Arrays of places are (positions, places), padded with places that are not `real`."""

    across: Reals  # the slices' middles, from the lower end
    widths: Reals
    middle_rolls: Reals  # (positions, tooth pairs): the pinion's roll length at mid-face
    real: Flags
    pairs: Indices
    slices: Indices
    rolls: Reals  # of the pinion, were its involute long enough
    touching: Reals  # (2, positions, places): each gear's roll length where it is touched
    corner: Flags
    radius: Reals  # of relative curvature, normal to the line of contact
    gap: Reals  # of perfect flanks
    compliance: Reals  # (positions, places, places), mm/N: gaps and forces are transverse
    line_load: float  # N/mm: the contact's width in `compliance` is that of this load
    root: tuple[Reals, Reals]  # each gear's (positions, 3, points, places), MPa/N: see `fea.system.roots`
    top: tuple[Reals, Reals]  # the same, where the fillet meets the flank near the ends of the face
    closer: "Flanks | None" = None  # halfway between these positions; if `is_abrupt`, at each quarter of a step

    @property
    def period(self) -> int:
        """So many neighbouring tooth pairs can carry load at once."""
        own = max(int(np.ptp(pairs[real])) + 1 for pairs, real in zip(self.pairs, self.real, strict=True))
        return max(own, self.closer.period) if self.closer else own


def is_abrupt(pair: Pair) -> bool:
    """Whether a tooth pair may take up its load within one step between positions, as a spur pair's does."""
    return pair.overlap_ratio < ABRUPT


def _padded(parts: list[NDArray[Kind]], axes: int = 1) -> NDArray[Kind]:
    """Stacked, with zeros at the end of their last `axes` axes."""
    size = max(part.shape[-1] for part in parts)
    return np.array(
        [np.pad(part, [(0, 0)] * (part.ndim - axes) + [(0, size - part.shape[-1])] * axes) for part in parts]
    )


def condensed(cycle: SpatialCycle) -> Flanks:
    """This is where the gears are factorised, once."""
    cycle.await_gears()
    model, pair = cycle.model, cycle.model.pair
    load = REFERENCE_LOAD * model.contact_modulus * pair.pinion.module
    bases = np.array([gear.base_radius for gear in pair.gears])[:, None, None]
    parts = 4 if is_abrupt(pair) else 2
    phases = np.arange(parts * cycle.positions) / (parts * cycle.positions)
    every = [cycle.places(phase) for phase in phases]
    (pinion, pinion_top), (wheel, wheel_top) = (root_influences(cycle, index, every) for index in (0, 1))

    def at(steps: slice, closer: Flanks | None = None) -> Flanks:
        positions = every[steps]
        compliances = [cycle.compliance(one, np.full(len(one.pairs), load)) for one in positions]
        touching = np.abs(_padded([one.touch.points for one in positions])).swapaxes(0, 1)
        real = _padded([np.ones(len(one.pairs), dtype=bool) for one in positions])
        return Flanks(
            across=cycle.across,
            widths=cycle.widths,
            middle_rolls=np.array([cycle.middle_rolls(phase) for phase in phases[steps]]),
            real=real,
            pairs=_padded([one.pairs for one in positions]),
            slices=_padded([one.slices for one in positions]),
            rolls=_padded([one.rolls for one in positions]),
            touching=np.sqrt(np.maximum(touching**2 - bases**2, 0.0)),
            corner=_padded([one.touch.corner for one in positions]),
            radius=_padded([one.radius for one in positions]) + ~real,
            gap=_padded([one.touch.gap for one in positions]),
            compliance=_padded(compliances, axes=2) / cos(pair.base_helix_angle) ** 2,
            line_load=load,
            root=(_padded(pinion[steps]), _padded(wheel[steps])),
            top=(_padded(pinion_top[steps]), _padded(wheel_top[steps])),
            closer=closer,
        )

    return at(np.s_[::parts], closer=at(np.s_[:] if is_abrupt(pair) else np.s_[1::2]))
