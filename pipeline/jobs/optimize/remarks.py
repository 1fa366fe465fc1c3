"""What the user is told of an optimised case: above all, whatever got worse."""

from collections.abc import Iterator

from geometry.messages import Formula, Message, Quantity, Text, doubtful, fails, joined, message, note
from pipeline.analysis.service.assumptions import service_assumptions
from pipeline.case.reading.scalars import RawTables
from pipeline.case.tables.optimize import Aim
from pipeline.design.resolve import Design
from pipeline.results.optimize import AIM_NAMES, Check, OptimizedEngagement

WORSE = 1.01
SHIFTED = 0.01  # of the standards' reserve


def _traded(one: OptimizedEngagement) -> list[Aim]:
    """The aims in which perfect gears lose, for the sake of those with deviations."""
    return [aim for aim, ratio in one.drawn_ratios.items() if ratio > WORSE * max(one.ratios[aim], 1)]


def _worse_if_perfect(one: OptimizedEngagement) -> Iterator[Message]:
    if traded := _traded(one):
        rises = (Formula("{aim} {change:+.0%}", aim=AIM_NAMES[aim], change=one.drawn_ratios[aim] - 1) for aim in traded)
        text = Text(
            "these flanks are for gears that use their class's tolerances, so perfect gears do worse with them than "
            "with the given ones ({rises}). If yours will be better than their class, as ground gears often are, give "
            "a finer accuracy_grade or their deviations, and optimise again.",
            rises=joined(rises),
        )
        overall = sum(weight * one.drawn_ratios[aim] for aim, weight in one.aims.items())
        yield message("optimize.worse_if_perfect", "doubtful" if overall > WORSE else "note", text)


def _worse_if_median(one: OptimizedEngagement) -> Iterator[Message]:
    """The score counts the worst gear set, which is rare. The usual one may pay for it."""
    old, new = one.before.gear_sets.get("median"), one.after.gear_sets.get("median")
    if old and new and (new.pressure > WORSE * old.pressure or new.root_stress > WORSE * old.root_stress):
        yield doubtful(
            "optimize.worse_if_median",
            "in service, the median gear set within the tolerances changes by {pressure:+.0%} in pressure and by "
            "{root:+.0%} in root stress.",
            pressure=new.pressure / old.pressure - 1,
            root=new.root_stress / old.root_stress - 1,
        )


def _worse(one: OptimizedEngagement) -> Iterator[Message]:
    """At the loads that were optimised for, each aim's largest rise that `_worse_if_perfect` does not name."""
    places = [one.shown_loads.index(load.share) for load in one.loads]
    for aim, after in one.after.figures.items():
        before = one.before.figures[aim]
        states = [(Text("at worst"), before.worst, after.worst)]
        states += [] if aim in _traded(one) else [(Text("as drawn"), before.drawn, after.drawn)]
        rises = (
            (new[at] / max(old[at], 1e-12), one.shown_loads[at], state) for state, old, new in states for at in places
        )
        rise, load, state = max(rises)
        if rise > WORSE:
            text = Text(
                "{aim} rises by up to {rise:.0%}: {state}, at {load:.0%} of the load. Over all loads and tolerances it "
                "changes by {change:+.0%}. To lower it, raise optimize.aims.{key}.",
                aim=AIM_NAMES[aim],
                rise=rise - 1,
                state=state,
                load=load,
                change=one.ratios[aim] - 1,
                key=aim,
            )
            yield message("optimize.worse", "doubtful" if one.ratios[aim] > WORSE else "note", text)
    old, new = one.before.service, one.after.service
    stresses = [key for key in new if key.endswith("stress") and new[key] > WORSE * old.get(key, new[key])]
    if stresses:
        yield doubtful(
            "optimize.worse_in_service",
            "in service, with the dynamic factor, these are higher than before: {keys}.",
            keys=joined(f"fea.service.{key}" for key in stresses),
        )


def _at_edge(one: OptimizedEngagement) -> Iterator[Message]:
    if one.after.at_edge:
        yield note(
            "optimize.service_edge",
            "with the worst of the tolerances, contact may still load a corner of the optimised flanks. The root "
            "stresses leave out the higher stress beside it. A finer accuracy_grade helps to unload that corner.",
        )


def on_engagement(one: OptimizedEngagement, searched: bool) -> Iterator[Message]:
    if searched and one.chosen is None:
        yield note("optimize.no_gain", "no modification that was tried is better, so the flanks stay as given.")
    if not one.after.service:
        yield doubtful("optimize.no_service", "the analysis in service failed. `gearfea run` gives the reason.")
    yield from _worse_if_perfect(one)
    yield from _worse_if_median(one)
    yield from _worse(one)
    yield from _at_edge(one)
    for gear in one.gears if one.chosen else ():
        for trace, what in ((gear.profile, Text("profile")), (gear.helix, Text("helix"))):
            if 0 < (depth := max(trace.removed) - min(trace.removed)) < trace.tolerance / 2:
                yield note(
                    "optimize.within_tolerance",
                    "the {what} is modified by {depth:.2gu}, and its slope tolerance is {tolerance:.2gu}. A finer "
                    "accuracy_grade would gain more.",
                    what=what,
                    depth=Quantity(1000 * depth, "um"),
                    tolerance=Quantity(1000 * trace.tolerance, "um"),
                ).under(Text(gear.name))


def on_slope(design: Design, place: int, edits: RawTables) -> Iterator[Message]:
    """A slope mirrors the twist, whose sign is that of the end where the torque enters. The case may not say which."""
    engagement = design.engagements[place]
    gears = engagement.duty.pair.gears
    if not any(edits.get(f"{gear.name}.helix_slope") for gear in gears):
        return
    assumed = {one.key.removesuffix(".torque_at") for one in service_assumptions(design)}
    shafts = (
        f"{gear.name}.shaft"
        for gear, role in zip(gears, engagement.gear_names, strict=True)
        if not (gear.internal or gear.bar or role in ("planet", "idler"))
    )
    if unknown := [key for key in shafts if key in assumed]:
        yield doubtful(
            "optimize.assumed_end",
            "the helix slope rests on an assumed end at which the torque enters or leaves. From the other end a gear "
            "twists the other way, and the slope may do harm. Before grinding, give torque_at in {keys}.",
            keys=joined(unknown),
        ).under(engagement.name)


def on_case(before: Check, after: Check, edits: RawTables) -> Iterator[Message]:
    figures = {"before": before.reserve, "after": after.reserve}
    if not after.passes:
        if before.passes:
            yield fails("optimize.misses", "The optimised case misses a [target] that the given one meets.")
        else:
            yield fails("optimize.missed_before", "The case misses its [target], as it did before. See `gearfea rate`.")
    if after.reserve < before.reserve * (1 - SHIFTED):
        yield doubtful(
            "optimize.lower_rating",
            "By the standards the weakest safety's reserve falls from {before:.2f} to {after:.2f}.",
            **figures,
        )
    for key in (key for key in edits if key.endswith("helix_modification")):
        yield note(
            "optimize.correction",
            "{key} is set, so that ISO rates the helix slope as a correction. It holds for this sense of torque only.",
            key=key,
        )
