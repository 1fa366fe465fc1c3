"""The smooth, dry contact at one point of the path of contact, at nominal load."""

from collections.abc import Callable
from math import cos, pi
from typing import NamedTuple

import numpy as np

from fea.contact.hertz import Hertz
from geometry.errors import InputError
from geometry.messages import Text
from geometry.pair import Pair
from pipeline.design.duty import Duty
from pipeline.tribology.film.sharing import rigid_shares

LETTERS = {"a": "start", "b": "lpstc", "c": "pitch", "d": "hpstc", "e": "end"}


class ContactPoint(NamedTuple):
    """Lengths are in mm and speeds in m/s. Pairs of values are the pinion's and the wheel's."""

    roll: float  # the pinion's roll length
    radii: tuple[float, float]  # of curvature, transverse; a ring's is positive too
    relative_radius: float  # normal to the line of contact
    line_load: float  # N/mm of that line
    contact_modulus: float  # MPa: 1 / sum((1 - nu^2) / E)
    speeds: tuple[float, float]  # of each flank past the contact

    @property
    def hertz(self) -> Hertz:
        return Hertz(self.line_load, self.relative_radius, self.contact_modulus)

    @property
    def hertz_pressure(self) -> float:
        return self.hertz.pressure if self.line_load else 0.0

    @property
    def half_width(self) -> float:
        return self.hertz.half_width

    @property
    def rolling_speed(self) -> float:
        """The sum of both flanks' speeds: twice the speed that draws the oil in."""
        return self.speeds[0] + self.speeds[1]

    @property
    def sliding_speed(self) -> float:
        """The pinion's flank less the wheel's."""
        return self.speeds[0] - self.speeds[1]

    @property
    def specific_sliding(self) -> tuple[float, float]:
        """Negative on each gear's dedendum."""
        return self.sliding_speed / self.speeds[0], -self.sliding_speed / self.speeds[1]


def named_rolls(pair: Pair) -> dict[str, float]:
    """The pinion's roll length at those of the points A to E that lie on the path of contact."""
    path = pair.path
    rolls = (path.start, path.lpstc, pair.pitch_roll, path.hpstc, path.end)
    return {name: roll for name, roll in zip(LETTERS.values(), rolls, strict=True) if path.start <= roll <= path.end}


def _roll_at(pair: Pair, at: str | float) -> float:
    path, named = pair.path, named_rolls(pair)
    word = str(at).strip().lower()
    name = LETTERS.get(word, word)
    if name in named:
        return named[name]
    fix = Text(
        "Use one of {names}, or the pinion's roll length from {start:.4f} to {end:.4f} mm.",
        names=", ".join(named),
        start=path.start,
        end=path.end,
    )
    if name in LETTERS.values():
        raise InputError("--at", Text("the {name} point is off this pair's path of contact. {fix}", name=name, fix=fix))
    try:
        roll = float(word.removesuffix("mm"))
    except ValueError:
        cause = Text("'{word}' is not a point of the path of contact. {fix}", word=word[:40], fix=fix)
        raise InputError("--at", cause) from None
    if not path.start - 1e-4 <= roll <= path.end + 1e-4:
        raise InputError("--at", Text("{roll:g} mm is off the path of contact. {fix}", roll=roll, fix=fix))
    return min(max(roll, path.start), path.end)


def whole_line_load(duty: Duty) -> float:
    """N/mm, if one line of contact across the whole face carried all the load."""
    return duty.normal_force / duty.pair.face_width


def contact_point(duty: Duty, at: str | float) -> ContactPoint:
    """`at` is start, lpstc, pitch, hpstc or end, their letter A to E, or the pinion's roll length in mm.

    The line load is the largest across the face between rigid teeth: see `rigid_shares`.
    """
    roll = _roll_at(duty.pair, at)
    return points_under(duty)(roll, float(rigid_shares(duty.pair, np.array([roll]))[0][0]))


def points_under(duty: Duty) -> Callable[[float, float], ContactPoint]:
    """Gives the contact at a roll length of the pinion, under a share of `whole_line_load`."""
    pair, load, turning = duty.pair, whole_line_load(duty), duty.speed * pi / 30e3
    materials, lean, ratio = [member.material for member in duty.members], cos(pair.base_helix_angle), pair.ratio
    modulus = 1 / sum((1 - material.poisson**2) / material.youngs_modulus for material in materials)

    def point(roll: float, share: float) -> ContactPoint:
        radii = pair.rolls(roll)
        if min(radii) <= 0:
            raise InputError(
                "--at", Text("the contact there is on a base circle, where Hertz's pressure has no limit.")
            )
        speeds = turning * radii[0], turning * radii[1] / ratio
        return ContactPoint(roll, radii, pair.relative_radius(roll) / lean, load * share, modulus, speeds)

    return point
