"""The dynamic factor K_v of one engagement, at its working speed and against speed."""

from collections.abc import Iterator, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from fea.system.dynamics import KNOCKS, Excitation, Oscillator
from fea.system.excitation import excitation, rotor
from fea.system.flanks import is_abrupt
from fea.system.service import PERFECT, Deviations, InService
from geometry.messages import Message, Quantity, doubtful, note
from geometry.pair import Pair
from pipeline.analysis.service.results import Dynamics
from pipeline.case.tables.fea import DAMPING
from pipeline.design.duty import Duty

RESONANCE = 0.85, 1.15  # ISO's bounds of the main resonance
TWO_VIBRATIONS = 0.25, 1.25  # the ratios between which a second one is looked for
JUMP = 1.1  # a second vibration counts if it is larger by this factor
# The curve's ratios: close where the harmonics resonate, and on the resonance's fractions themselves.
RATIOS = np.unique(np.round([0, *np.geomspace(0.1, 2.5, 90), *(1 / np.arange(1, 7))], 3))


class Spring(NamedTuple):
    """An engagement as the torsional model sees it."""

    mass: float  # kg
    wind_up: float  # mm/N


def spring(duty: Duty, solved: InService) -> Spring:
    """A sun's inertia is shared among its planets, and their ring is taken as fixed, as in ISO 6336-1."""
    inverse = wind_up = 0.0
    for index, (gear, member, paths) in enumerate(zip(duty.pair.gears, duty.members, duty.paths, strict=True)):
        if not (gear.internal and duty.sharing):
            body = rotor(solved.model.model, index, member.material.density)
            inverse, wind_up = inverse + paths / body.mass, wind_up + body.wind_up
    return Spring(1 / inverse, wind_up)


def _closely(solved: InService) -> InService:
    """The suddenness of a change of stiffness decides how the gears ring, so the positions must resolve it."""
    return solved.closer if is_abrupt(solved.pair) else solved


def _deviated(like: InService, deviations: Deviations, wind_up: float) -> Excitation:
    model, force = like.model, like.force
    steady = model.solve(force, deviations=deviations._replace(pitch=0.0), like=like)
    places = range(model.period if deviations.pitch else 0)
    proud = [model.solve(force, deviations=deviations._replace(proud=place), like=steady) for place in places]
    return excitation(steady, proud, wind_up)


def _backlash(pair: Pair) -> float:
    """The least of the drawing. Of a pair drawn without any, the least that ISO/TR 10064-2 recommends; mm."""
    module = pair.pinion.module
    usual = 2 / 3 * (0.06 + 0.0005 * abs(pair.center_distance) + 0.03 * module)
    stated = any(gear.thinning for gear in pair.gears) or pair.backlash > 1e-3 * module
    return (pair.thickest() or pair).backlash if stated else min(usual, 0.1 * module)


def _warnings(found: Dynamics, pair: Pair, always: bool) -> Iterator[Message]:
    """`always`: the flanks part even without deviations."""
    if RESONANCE[0] < found.ratio <= RESONANCE[1]:
        yield doubtful(
            "fe.resonance",
            "the mesh runs near its torsional resonance at {speed:.0fu}. There K_v = {K_v:.2f} rests on the damping "
            "of {damping:g}: change the speed, or give a measured fea.damping.",
            speed=Quantity(found.resonance_speed, "rpm"),
            K_v=found.K_v,
            damping=found.damping,
        )
    if found.opening is not None and found.opening < _backlash(pair) and not always:
        yield note(
            "fe.flanks_part",
            "with the worst of the tolerances the flanks part by up to {opening:.3gu} at the working speed, and "
            "rattle. K_v = {K_v:.2f} includes that, if the backlash is larger. A finer accuracy_grade helps.",
            opening=Quantity(1000 * found.opening, "um"),
            K_v=found.K_v,
        )
    elif found.separates:
        yield doubtful(
            "fe.flanks_separate",
            "with the worst of the tolerances the flanks lose contact at the working speed, and hammer. K_v leaves "
            "out impacts on the back flanks.",
        )
    if found.K_v_after_shock:
        yield doubtful(
            "fe.second_vibration",
            "the working speed has a second steady vibration, with K_v = {K_v:.2f}. A shock or slowing down from the "
            "resonance can start it.",
            K_v=found.K_v_after_shock,
        )


def dynamic_factors(
    duty: Duty, perfect: InService, found: Dynamics, groups: Sequence[Sequence[Deviations]]
) -> list[float]:
    """The largest K_v of each group of deviations, at the working speed alone."""
    perfect = _closely(perfect)
    wind_up, every = spring(duty, perfect).wind_up, list(dict.fromkeys(chain(*groups)))
    oscillator = Oscillator(found.mass, 1000 * duty.pair.face_width * found.stiffness, found.damping)
    response = oscillator.response([_deviated(perfect, each, wind_up) for each in every], np.array([found.ratio]))
    return [max(float(response.factor[every.index(each), 0]) for each in group) for group in groups]


def dynamics(
    duty: Duty, perfect: InService, tolerances: list[Deviations], damping: float | None
) -> tuple[Dynamics, list[Message]]:
    """`perfect` has no deviations, and `tolerances` are the combinations to try."""
    perfect = _closely(perfect)
    mass, wind_up = spring(duty, perfect)
    excitations = [excitation(perfect, [], wind_up)]
    excitations += [_deviated(perfect, each, wind_up) for each in dict.fromkeys(tolerances) if each != PERFECT]
    oscillator = Oscillator(mass, float(excitations[0].stiffness.mean()), damping or DAMPING)
    resonance = 60 * oscillator.natural_frequency / duty.pair.pinion.teeth
    ratio = duty.speed / resonance
    curve = np.unique([*RATIOS, ratio])
    knocks = KNOCKS if TWO_VIBRATIONS[0] < ratio < TWO_VIBRATIONS[1] else KNOCKS[:0]
    ratios = np.append(curve, np.full(len(knocks), ratio))
    factors, separates, openings = oscillator.response(excitations, ratios, np.append(0 * curve, knocks))
    # The tolerances include no deviation at all, unless the gears were measured.
    own = slice(0 if PERFECT in tolerances else 1, None)
    worst, apart = factors[own].max(axis=0), np.logical_or.reduce(separates[own])
    working = np.searchsorted(curve, ratio)
    shocked = worst[len(curve) :].max(initial=1)
    found = Dynamics(
        K_v=worst[working],
        K_v_perfect=factors[0, working],
        K_v_after_shock=shocked if shocked > JUMP * worst[working] else None,
        separates=apart[working],
        opening=openings[own, working].max() if apart[working] else None,
        ratio=ratio,
        resonance_speed=resonance,
        natural_frequency=oscillator.natural_frequency,
        mass=mass,
        stiffness=oscillator.stiffness / (1000 * duty.pair.face_width),
        damping=oscillator.damping,
        curve={
            "speed": resonance * curve,
            "K_v": worst[: len(curve)],
            "K_v_perfect": factors[0, : len(curve)],
            "separates": apart[: len(curve)].tolist(),
        },
    )
    return found, list(_warnings(found, duty.pair, always=bool(separates[0, working])))
