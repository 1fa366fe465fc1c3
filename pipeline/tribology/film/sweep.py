"""One tooth pair followed along the path of contact, with its oil."""

from collections.abc import Callable, Sequence
from functools import partial
from math import ceil, cos
from typing import NamedTuple

import numpy as np

from geometry.arrays import Reals
from geometry.pair import Pair
from pipeline.analysis.results import LineLoads
from pipeline.design.duty import Duty
from pipeline.design.oil.oil import Oil
from pipeline.tribology.film.friction import local_friction
from pipeline.tribology.film.path import ContactPoint, named_rolls, points_under, whole_line_load
from pipeline.tribology.film.sharing import rigid_shares

STEPS = 100
Sharing = Callable[[Reals], tuple[Reals, Reals]]  # from roll lengths to the largest and the mean shares


class Station(NamedTuple):
    point: ContactPoint  # where the load is largest across the face
    friction: float
    mean_load: float  # N/mm, across the face
    mean_friction: float  # at that load


def stations_along(pair: Pair, count: int = STEPS) -> Reals:
    """Roll lengths: even steps, the named points, and both sides of each step in the load."""
    path = pair.path
    pitches = path.base_pitch * np.arange(1, ceil(path.contact_ratio))
    steps = np.concatenate([path.start + pitches, path.end - pitches])
    beside = (steps[:, None] + 1e-6 * path.base_pitch * np.array([-1, 1])).ravel()
    rolls = np.concatenate([np.linspace(path.start, path.end, count + 1), beside, list(named_rolls(pair).values())])
    return np.unique(np.clip(rolls, path.start, path.end))


def fe_sharing(duty: Duty, loads: LineLoads) -> Sharing:
    largest, mean = loads.largest / whole_line_load(duty), loads.mean / whole_line_load(duty)
    return lambda rolls: (np.interp(rolls, loads.rolls, largest), np.interp(rolls, loads.rolls, mean))


def stations_at(duty: Duty, oil: Oil, sharing: Sharing, rolls: Reals, friction: float | None = None) -> list[Station]:
    """Just off a base circle, if the path reaches one. A given `friction` replaces the local law."""
    pair, margin = duty.pair, 1e-6 * duty.pair.path.base_pitch
    roughness = sum(member.roughness for member in duty.members) / 2
    diameter, point_under = 2 * min(map(pair.working_radius, pair.gears)), points_under(duty)

    def loaded(roll: float, share: float) -> tuple[ContactPoint, float]:
        point = point_under(roll, share)
        return point, friction or local_friction(point, oil, roughness, diameter)

    stations = []
    for roll, largest, mean in np.column_stack([rolls, *sharing(rolls)]).tolist():
        clear = max(roll, margin) if pair.wheel_roll(roll) > margin else pair.pinion_roll(margin)
        at_largest = loaded(clear, largest)
        at_mean, mean_friction = at_largest if mean == largest else loaded(clear, mean)
        stations.append(Station(*at_largest, at_mean.line_load, mean_friction))
    return stations


def _over_cycle(pair: Pair, stations: Sequence[Station], per_length: Sequence[float]) -> float:
    """The mean in time of a quantity per mm of line, summed over all lines. A pair enters every base pitch."""
    rolls, values = np.array([each.point.roll for each in stations]), np.array(per_length)
    integral = float(np.diff(rolls) @ (values[1:] + values[:-1]) / 2)
    return integral / pair.path.base_pitch * pair.face_width / cos(pair.base_helix_angle)


def sliding_loss(pair: Pair, stations: Sequence[Station], friction: float | None = None) -> float:
    """kW. With a `friction` of 1, this over the power is the gear loss factor H_V."""
    heat = [(friction or each.mean_friction) * each.mean_load * abs(each.point.sliding_speed) for each in stations]
    return _over_cycle(pair, stations, heat) / 1000


def rigid_loss(duty: Duty, oil: Oil, friction: float | None = None, steps: int = STEPS) -> float:
    """kW, of one engagement with rigid teeth. A given `friction` replaces the local law."""
    rolls = stations_along(duty.pair, steps)
    return sliding_loss(duty.pair, stations_at(duty, oil, partial(rigid_shares, duty.pair), rolls, friction))


def carried(duty: Duty, stations: Sequence[Station]) -> float:
    """The part of the load that lies on the path. Loaded teeth also touch beyond its ends."""
    force = _over_cycle(duty.pair, stations, [each.mean_load for each in stations])
    return force * cos(duty.pair.base_helix_angle) / duty.normal_force
