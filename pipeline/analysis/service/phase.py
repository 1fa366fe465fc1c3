"""One engagement in service: on its shafts, with its tolerances, at its speed."""

from collections.abc import Iterator, Mapping, Sequence
from math import prod

import numpy as np

from fea.errors import OUT_OF_MEMORY, SolverError
from fea.model import Model
from fea.system.service import Deviations, InService, ServiceModel
from geometry.arrays import Reals
from geometry.errors import InputError
from geometry.messages import Message, Quantity, doubtful, note
from pipeline.analysis.service import face
from pipeline.analysis.service.corners import corner, corner_notes
from pipeline.analysis.service.dynamics import dynamic_factors, dynamics
from pipeline.analysis.service.model import perfect, service_model
from pipeline.analysis.service.planets import planets
from pipeline.analysis.service.results import Dynamics, Factors, GearInService, Planets, RootInService, Sample, Service
from pipeline.analysis.service.tolerances import (
    SEED,
    Outcome,
    Peaks,
    Scatter,
    Worst,
    at_load,
    percentile,
    sampled,
    scatter,
    worst,
)
from pipeline.analysis.service.webs import web_messages
from pipeline.design.duty import Duty, Engagement
from pipeline.design.resolve import Design
from pipeline.rating.standards import Ratings, rate_engagement
from pipeline.records.gears import GEARS

FACTORS = "K_Hbeta", "K_Fbeta", "K_Halpha", "K_Falpha"
LARGEST_FACTOR = 100  # that ISO's sheet takes
EXTREME = 2.0  # the worst root stress over ISO's, above which the user is told what it stands for
UNEVEN = 1.3  # K_Hbeta from twist alone, above which an unknown shaft's bending will matter too


def _factors(outcome: Outcome, even: Peaks, loads: Mapping[str, float]) -> Factors:
    """`even` is of rigid shafts and straight flanks. `loads` are K_v, and K_gamma among planets.

    The transverse factors are what pitch and profile add to the face's, so the product of the two gives the peak.
    """
    across, whole, loaded = outcome
    k_f_beta, k_f = (
        max(one.pinion_root / even.pinion_root, one.wheel_root / even.wheel_root) for one in (across, whole)
    )
    return Factors(
        **loads,
        K_Hbeta=across.face_load_factor,
        K_Fbeta=k_f_beta,
        K_Halpha=whole.line_load / across.line_load,
        K_Falpha=k_f / k_f_beta,
        contact_stress=loaded.pressure,
        pinion=RootInService(root_stress=loaded.pinion_root),
        wheel=RootInService(root_stress=loaded.wheel_root),
    )


def _sample(
    duty: Duty, designed: InService, deviations: Scatter, vibration: Dynamics, sharing: Planets | None
) -> tuple[list[Deviations], dict[str, Reals]]:
    """The gear sets, with each one's K_v and K_gamma. K_v is interpolated from three shares of the tolerances."""
    sets = deviations.sample()
    partly = dynamic_factors(duty, designed, vibration, [deviations.corners(share) for share in (0, 0.5)])
    shares = [deviations.excitation(each) for each in sets]
    loads = {"K_v": np.interp(shares, (0, 0.5, 1), np.minimum([*partly, vibration.K_v], vibration.K_v))}
    return sets, loads | ({"K_gamma": np.array(sharing.K_gamma_sample)} if sharing else {})


def _rated_again(engagement: Engagement, factors: Mapping[str, float]) -> Ratings:
    """ISO's method A: its own stresses and limits, with load factors from a closer analysis."""
    given = {symbol: float(np.clip(value, 1, LARGEST_FACTOR)) for symbol, value in factors.items()}
    return rate_engagement(engagement.with_factors(iso=given))


def _gear(
    design: Design, designed: InService, index: int, found: Worst, rated: Sequence[Ratings], scale: float
) -> GearInService:
    """`rated` is by the worst factors, and by the median's."""
    again, usual = rated
    twist, bending = face.shaft_gaps(designed, index)
    root_stress = (found.outcome.loaded.pinion_root, found.outcome.loaded.wheel_root)[index]
    at_edge, corner_stress = corner(found.loaded, index, root_stress, scale)
    return GearInService(
        root_stress=root_stress,
        at_edge=at_edge,
        corner_stress=corner_stress,
        shaft=design.seats[designed.pair.gears[index].name].origin,
        twist=twist,
        bending=bending,
        line=face.shaft_line(designed.model.shafts[index], designed.slice_forces),
        S_F=again.iso.get("S_F", index ^ again.swapped),
        S_H=again.iso.get("S_H", index ^ again.swapped),
        S_F_median=usual.iso.get("S_F", index ^ usual.swapped),
        S_H_median=usual.iso.get("S_H", index ^ usual.swapped),
    )


def _warnings(engagement: Engagement, service: Service, designed: InService) -> Iterator[Message]:
    duty = engagement.duty
    smaller = int(duty.pair.ratio < 1)
    gear = duty.pair.gears[smaller]
    unknown = (service.pinion, service.wheel)[smaller].shaft == "none" and not duty.sharing
    straight = perfect(designed.pair, keep_reliefs=True)
    twisted = designed.model.solve(designed.force, straight, like=designed).face_load_factor
    if unknown and twisted > UNEVEN and not duty.pair.misalignment and not duty.crowned:
        yield doubtful(
            "fe.no_shaft",
            "without any bending of shafts, K_Hbeta is already {K_Hbeta:.2f}. Give {gear}.shaft or "
            "mounting.bearing_span.",
            K_Hbeta=twisted,
            gear=gear.name,
        )
    claimed = duty.mounting.crowned or engagement.iso.helix_modification not in (None, "none")
    if claimed and not any(each.modifications.has_lead for each in duty.pair.gears):
        yield doubtful(
            "fe.crowning_unknown",
            "the standards count on modified helices, but the gears have no crowning, helix_slope or end_relief. "
            "FE's load factors are those of straight flanks.",
        )


def _extremes(duty: Duty, ratings: Ratings, service: Service) -> Iterator[Message]:
    """Of the gear whose worst root stress is furthest above ISO's."""
    over = [
        0.0 if gear.sharp_root else service.of(GEARS[i]).root_stress / ratings.iso["sigma_F", i ^ ratings.swapped]
        for i, gear in enumerate(duty.pair.gears)
    ]
    index = int(np.argmax(over))
    if over[index] > EXTREME:
        median, high, most = (
            Quantity(each.of(GEARS[index]).root_stress, "MPa")
            for each in (service.sample.median, service.sample.percentile_95, service)
        )
        yield note(
            "fe.worst_tolerances",
            "with every deviation at its limit and no running-in, the elastic root stress of {gear} in service is "
            "{most:.0fu}, {over:.1f} times ISO's. Within the tolerances its median is {median:.0fu}, and its 95th "
            "percentile {high:.0fu}. Measured deviations take the tolerances' place.",
            gear=duty.pair.gears[index].name,
            most=most,
            over=over[index],
            median=median,
            high=high,
        )
    for gear, role in zip(duty.pair.gears, GEARS, strict=True):
        yield from corner_notes(gear, service.of(role))


def _solved(design: Design, engagement: Engagement, nominal: Model) -> tuple[Service, list[Message]]:
    model = service_model(design, engagement, nominal)
    duty, ratings = engagement.duty, rate_engagement(engagement)
    load_factor = ratings.iso["K_A"] * ratings.iso["K_gamma"]
    force, deviations = load_factor * duty.normal_force, scatter(engagement, ratings)
    designed = model.solve(force)
    rigid = ServiceModel(model.model, model.flanks).solve(force, perfect(designed.pair, keep_reliefs=True))
    even = Peaks.closely(rigid)

    tried = [*deviations.corners(0), *deviations.corners()]
    vibration, of_vibration = dynamics(duty, designed, tried, design.case.fea.damping)
    sharing, of_sharing = planets(design, engagement)
    replaced = ratings.iso["K_gamma"] if sharing else 1  # FE's K_gamma takes the place of ISO's in the stresses
    loads = {"K_v": vibration.K_v} | ({"K_gamma": sharing.K_gamma} if sharing else {})
    further = prod(loads.values()) / replaced
    extreme = worst(designed, deviations.corners(), further)
    found = _factors(extreme.outcome, even, loads)

    least = dict.fromkeys(loads, 1.0) | {"K_v": vibration.K_v_perfect}
    plain = Outcome(*map(Peaks.closely, (designed, designed, at_load(designed, vibration.K_v_perfect / replaced))))
    deflection = _factors(plain, even, least)
    sets, own = _sample(duty, designed, deviations, vibration, sharing)
    multiples = np.prod(list(own.values()), axis=0) / replaced
    peaks = Peaks.of if len(set(sets)) > 1 else Peaks.closely  # which would double the time for many gear sets
    sample = sampled(designed, list(zip(sets, multiples, strict=True)), extreme.telling, peaks)
    median, high = (
        _factors(
            Outcome(*map(Peaks._make, percentile(sample, percent))),
            peaks(rigid),
            {symbol: float(percentile(values, percent)) for symbol, values in own.items()},
        )
        for percent in (50, 95)
    )
    factors = {symbol: getattr(found, symbol) for symbol in FACTORS} | loads
    again = [_rated_again(engagement, {key: getattr(each, key) for key in factors}) for each in (found, median)]
    service = Service(
        **factors,
        K_Hbeta_deflection=deflection.K_Hbeta,
        transmission_error=np.ptp(designed.transmission_error),
        contact_stress=found.contact_stress,
        pinion=_gear(design, designed, 0, extreme, again, nominal.scale),
        wheel=_gear(design, designed, 1, extreme, again, nominal.scale),
        load_factor=load_factor,
        stress_load_factor=load_factor * further,
        running_in=False,
        deflection=deflection,
        tolerances=deviations.summed,
        sample=Sample(size=len(sample), seed=SEED, median=median, percentile_95=high),
        face=face.across_face(designed, extreme.lopsided),
        patterns=face.patterns(designed, duty.normal_force, extreme.pressure),
        dynamics=vibration,
        planets=sharing,
        axial_float=extreme.lopsided.axial_float if model.helices == 2 else None,
    )
    own_warnings = *_warnings(engagement, service, designed), *_extremes(duty, ratings, service)
    return service, [*own_warnings, *web_messages(duty, model), *of_vibration, *of_sharing]


def service_results(design: Design, engagement: Engagement, nominal: Model) -> tuple[Service | None, list[Message]]:
    """None, with a warning, where the model cannot be built. `nominal` is the engagement's model in 3D."""
    try:
        return _solved(design, engagement, nominal)
    except InputError as error:
        cause = error.cause
    except SolverError as error:
        cause = error.args[0]
    except MemoryError:
        cause = OUT_OF_MEMORY
    return None, [doubtful("fe.no_service", "the load factors in service are left out: {cause}", cause=cause)]
