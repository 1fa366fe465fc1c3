"""Two gears that vibrate against each other in torsion, as one mass on the line of action.

    m x'' + max(F(x, t) + c x', 0) = F_0,    and m x'' = F_0 while the flanks are apart

x is the approach, and F(x, t) is the static force at that approach and that roll position, from the finite elements.
The shafts are taken as so soft that they pass on a steady torque, and the backlash as so large that the back flanks
never touch. A *ratio* is the mesh frequency over the natural frequency: ISO's N.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from math import ceil, pi, sqrt
from typing import NamedTuple

import numpy as np

from geometry.arrays import Flags, Indices, Reals

# Under the slowest ratio the ringing of one tooth pair dies before the next, and K_v - 1 falls in proportion to the
# speed. Over the fastest the mass stands all but still, and the force stays what it is there.
SLOWEST, FASTEST = 0.05, 4.0
STEPS = 48  # to the shorter of the natural period and the mesh period
SETTLING = 7.0  # time constants, before the force is read
RINGING = 6  # natural periods that are read after the last pitch
TABLE = 960  # entries to a pitch, so that a step needs no interpolation
KNOCKS = np.array([-6.0, -4.0, -2.0, 2.0, 4.0, 6.0])  # the outcome depends on the instant, so several are tried
LONGEST = 4  # pitches: a longer excitation has a higher slowest ratio, which bounds the work


@dataclass(frozen=True)
class Excitation:
    """The static engagement under the steady force. Arrays are (pitches, positions), evenly through each base pitch.

    The first pitch repeats. Any others pass once, in its place: they are the way of one faulty tooth through the mesh.
    """

    force: float  # N
    approach: Reals  # mm: the transmission error
    deflection: Reals  # mm: by how much the approach must fall to part the flanks
    stiffness: Reals  # N/mm: the slope of the force against the approach

    def table(self) -> Reals:
        """First touch, deflection and stiffness, by straight lines between the positions; shape (3, entries)."""
        given = np.array([self.approach - self.deflection, self.deflection, self.stiffness])
        following = np.roll(given[:, :, :1], -1, axis=1)
        following[:, 0] = given[:, 0, :1]
        closed = np.concatenate([given, following], axis=2)
        before, part = np.divmod(np.arange(TABLE) * given.shape[2], TABLE)
        return (closed[..., before] + part / TABLE * np.diff(closed)[..., before]).reshape(3, -1)


def _share(values: Reals) -> Reals:
    """Clipped to the range from 0 to 1. On short arrays `numpy.clip` is several times slower."""
    return np.minimum(np.maximum(values, 0.0), 1.0)


class Response(NamedTuple):
    """Once the start has died away."""

    factor: Reals  # K_v: the largest force over the steady one
    separates: Flags  # whether the flanks lose contact
    opening: Reals  # mm: how far at most. Below the slowest ratio it is that ratio's


@dataclass(frozen=True)
class Oscillator:
    mass: float  # kg, of both gears, reduced to the line of action
    stiffness: float  # N/mm: the mean through a cycle, which sets the natural frequency and the damper
    damping: float  # share of the critical

    @property
    def natural_frequency(self) -> float:
        """Hz."""
        return sqrt(1000 * self.stiffness / self.mass) / (2 * pi)

    def response(self, excitations: Sequence[Excitation], ratios: Reals, knock: Reals | float = 0.0) -> Response:
        """Shape (excitations, ratios). The gears start in static equilibrium.

        Once flanks part, one speed may have two steady vibrations. `knock` looks for the larger: it starts the gears
        with the speed that would swing the force by so many times the steady one.
        """
        shape = len(excitations), len(ratios)
        which, every, knocks = (
            np.broadcast_to(each, shape).ravel() for each in (np.arange(shape[0])[:, None], ratios, knock)
        )
        slowest = SLOWEST * np.array([max(len(each.approach) / LONGEST, 1) for each in excitations])[which]
        most, least, gap = self._extremes(excitations, which, np.clip(every, slowest, FASTEST), knocks)
        share = np.minimum(every / slowest, 1)
        factor, separates = 1 + share * np.maximum(most - 1, 0), share * (1 - least) >= 1
        opening = separates * gap * np.array([each.force / self.stiffness for each in excitations])[which]
        return Response(factor.reshape(shape), separates.reshape(shape), opening.reshape(shape))

    def _extremes(
        self, excitations: Sequence[Excitation], which: Indices, ratios: Reals, knocks: Reals
    ) -> tuple[Reals, Reals, Reals]:
        """The largest and the least force, and the widest gap, by central differences, for all cases at once.

        Time is in radians of the natural vibration, force in F_0, and length in F_0 over the mean stiffness.
        """
        touch, deflection, slope = np.hstack(
            [
                each.table() * np.array([[self.stiffness / each.force]] * 2 + [[1 / self.stiffness]])
                for each in excitations
            ]
        )
        # Up to the static force, F is the power law through first touch with the static slope. Beyond, it is straight.
        table = np.array([touch, deflection, slope, slope * deflection])
        sizes = TABLE * np.array([len(each.approach) for each in excitations])
        starts, sizes = (np.cumsum(sizes) - sizes)[which], sizes[which]
        step, damper = 2 * pi / (STEPS * np.maximum(ratios, 1)), 2 * self.damping
        advance = TABLE * ratios * step / (2 * pi)
        settled = np.ceil(np.where(knocks, 3, 1) * SETTLING / self.damping / step)  # nothing damps a bounce in flight
        steps = ceil((settled + (np.maximum(sizes - TABLE, TABLE) / advance) + RINGING * 2 * pi / step).max())

        def entries(number: int) -> Indices:
            """The faulty tooth arrives when the vibration has settled."""
            at = np.rint(TABLE + (number - settled) * advance).astype(np.intp)
            return starts + np.where((at >= 0) & (at < sizes), at, at % TABLE)

        x, velocity = (touch + deflection)[entries(0)], knocks.astype(float)
        most, least, gap = np.zeros(len(x)), np.full(len(x), np.inf), np.zeros(len(x))
        half, implicit = step / 2, 1 + damper * step / 2
        for number in range(steps):
            first, static, stiffness, power = table.take(entries(number), axis=1)
            closed = x - first
            elastic = _share(closed / static) ** power + stiffness * np.maximum(closed - static, 0)
            # `velocity` is half a step behind, and the damper needs it now.
            force = (elastic + damper * (velocity + half)) / implicit
            # An impact switches the damper on within a step: count the part of the step that is in contact.
            force = np.maximum(force, 0) * _share(0.5 + closed / (step * np.abs(velocity) + 1e-12))
            velocity += step * (1 - force)
            x += step * velocity
            steady = number >= settled
            np.maximum(most, force, out=most, where=steady)
            np.minimum(least, force, out=least, where=steady)
            np.maximum(gap, -closed, out=gap, where=steady)
        return most, least, gap
