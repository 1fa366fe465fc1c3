"""Sizes that check a tooth's thickness in the shop: the span over several teeth, and the size over two balls.

Both are of the thinned tooth and the unmodified involute, in mm.
"""

from math import acos, cos, floor, inf, log10, pi, sin, tan
from typing import NamedTuple

from geometry.gear import Gear
from geometry.involute import arc_inv, inv


class Span(NamedTuple):
    teeth: int
    length: float  # W_k, normal to the flanks
    roll: float  # where the anvils touch
    least_face_width: float  # of one helix


class OverBalls(NamedTuple):
    """Both balls lie in one transverse plane. On a spur gear, pins give the same size."""

    diameter: float
    size: float  # M_dK: over the balls, or between them in a ring
    roll: float  # where they touch
    centre_radius: float


def span(gear: Gear, teeth: int) -> Span:
    """Of an external gear. The anvils lie W_k sin(beta_b) apart along the axis, and each needs a seat."""
    lean = abs(gear.base_helix_angle)
    length = gear.base_radius * (2 * gear.base_half_angle + (teeth - 1) * gear.pitch_angle) * cos(lean)
    seat = 1.2 + 0.018 * length
    return Span(teeth, length, length * cos(lean) / 2, length * sin(lean) + seat * cos(lean) if lean else 0.0)


def _across(gear: Gear) -> float:
    """The distance between the balls' centres, over their radius from the axis."""
    return 2 * cos(pi / (2 * gear.teeth)) if gear.teeth % 2 else 2


def over_balls(gear: Gear, diameter: float) -> OverBalls | None:
    """None if such a ball cannot touch both involutes of a space."""
    lean = cos(gear.base_helix_angle)
    half_space = gear.pitch_angle / 2 - gear.base_half_angle
    involute = gear.sign * (diameter / (2 * gear.base_radius * lean) - half_space)
    if involute <= 0:
        return None
    angle = arc_inv(involute)
    centre = gear.base_radius / cos(angle)
    roll = gear.base_radius * tan(angle) - gear.sign * diameter / 2 * lean
    return OverBalls(diameter, centre * _across(gear) + gear.sign * diameter, roll, centre)


def thinning_to_balls(gear: Gear, diameter: float, size: float) -> float | None:
    """The further thinning that gives this size over balls. None if it puts their centres inside the base circle."""
    centre = (size - gear.sign * diameter) / _across(gear)
    if centre <= gear.base_radius:
        return None
    ball = diameter / (2 * gear.base_radius * cos(gear.base_helix_angle))
    half_space = ball - gear.sign * inv(acos(gear.base_radius / centre))
    return (gear.base_half_angle + half_space - gear.pitch_angle / 2) * gear.teeth * gear.module


def _true_involute(gear: Gear) -> tuple[float, float]:
    """The least and the greatest roll length between the fillet, the tip and any reliefs."""
    root, tip = gear.modifications.root_relief, gear.modifications.tip_relief
    ends = (root.start if root else gear.form_roll, tip.start if tip else gear.tip_roll)
    return (ends[1], ends[0]) if gear.internal else ends


def touches(gear: Gear, roll: float) -> bool:
    low, high = _true_involute(gear)
    return low < roll < high


def seated(gear: Gear, balls: OverBalls) -> bool:
    """Whether they rest on the involutes, relieved or not, and clear the root."""
    low, high = sorted((gear.form_roll, gear.tip_roll))
    return low < balls.roll < high and gear.sign * (balls.centre_radius - gear.root_radius) > balls.diameter / 2


def _middle(gear: Gear) -> float:
    """The roll length on the circle d + 2 x m, kept within the middle half of the true involute."""
    low, high = _true_involute(gear)
    aim = gear.roll_at(gear.reference_radius + gear.sign * gear.profile_shift * gear.module)
    return min(max(aim, (3 * low + high) / 4), (low + 3 * high) / 4)


def best_span(gear: Gear) -> Span | None:
    """The span that touches nearest mid-height, of those that fit the face if any does.

    None for a ring, or if no span touches the true involute.
    """
    if gear.internal:
        return None
    (low, high), middle = _true_involute(gear), _middle(gear)
    first, second = span(gear, 1).roll, span(gear, 2).roll
    fewest, most = (floor((roll - first) / (second - first)) + 1 for roll in (low, high))
    spans = [span(gear, teeth) for teeth in range(max(fewest + 1, 2), min(most + 1, int(gear.teeth)))]
    return min(spans, key=lambda one: (one.least_face_width > gear.helix_width, abs(one.roll - middle)), default=None)


def best_balls(gear: Gear) -> OverBalls | None:
    """Of a round diameter, clear of the root, nearest mid-height, and beyond the tips if any is."""
    middle = _middle(gear)
    decade = 10.0 ** floor(log10(gear.module / 10))
    step = max(size * decade for size in (1, 2.5, 5) if size == 1 or size * decade <= gear.module / 10)
    best, best_rank = None, (True, inf)
    for count in range(round(gear.module / step), round(4 * gear.module / step)):
        balls = over_balls(gear, round(count * step, 9))
        if balls is None or not (touches(gear, balls.roll) and seated(gear, balls)):
            continue
        rank = (not stands_proud(gear, balls), abs(balls.roll - middle))
        if rank < best_rank:
            best, best_rank = balls, rank
        elif not best_rank[0]:  # larger balls touch ever further from mid-height
            break
    return best


def chosen_span(gear: Gear) -> Span | None:
    return span(gear, gear.span_teeth) if gear.span_teeth else best_span(gear)


def chosen_balls(gear: Gear) -> OverBalls | None:
    return over_balls(gear, gear.ball_diameter) if gear.ball_diameter else best_balls(gear)


def stands_proud(gear: Gear, balls: OverBalls) -> bool:
    """Whether the balls reach beyond the tips, so that flat anvils find them."""
    return gear.sign * (balls.centre_radius - gear.tip_radius) + balls.diameter / 2 > 0
