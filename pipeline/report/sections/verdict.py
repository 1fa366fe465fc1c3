"""What opens every report: the verdict in plain sentences."""

import re
from collections.abc import Iterator
from math import floor, log10

from pipeline.comparison.safeties import flank_safeties
from pipeline.comparison.verdict.results import (
    Capacity,
    Cause,
    Disagreement,
    Verdict,
    Weakest,
)
from pipeline.report.document import Anchor, Bullets, Linked, Number, Section
from pipeline.report.links import factor_row
from pipeline.report.presentation import capital, converted, phrase, term, tr, worded
from pipeline.report.sections.messages import listed, merged
from pipeline.results.verdict import verdict_of
from pipeline.results.whole import Results, TrainResults

STEEP = 0.5  # a capacity under this share of the weakest's reserve is explained
_MODES = {
    "root": phrase("tooth breakage"),
    "contact": phrase("pitting"),
    "scuffing": phrase("scuffing"),
    "micropitting": phrase("micropitting"),
    "flank_fracture": phrase("flank fracture"),
}


def shown_safety(weakest: Weakest) -> Number:
    """One just under its target gets the digits that show it."""
    value, target = weakest.safety, weakest.target
    digits = next((count for count in range(3, 9) if value >= target or float(f"{value:.{count}g}") < target), 9)
    return Number(value, digits=digits, alarm=value < target)


def _place(found: Weakest | Disagreement) -> str:
    gear = tr("the {gear}", gear=found.gear) if found.gear else tr("the pair")
    return f"{gear} ({worded(found.engagement)})" if found.engagement else gear


def headline(results: Results) -> str:
    verdict = verdict_of(results)
    subject = tr("The train") if isinstance(results, TrainResults) else tr("The pair")
    if verdict.standing == "passes on assumptions":
        return tr("{subject} meets its targets, but that rests on assumed inputs.", subject=subject)
    if verdict.standing == "fails on assumptions":
        return tr("{subject} misses its targets, but only on assumed inputs.", subject=subject)
    if verdict.passes:
        return tr("{subject} meets its targets.", subject=subject)
    if verdict.weakest and verdict.weakest.reserve < 1:
        return tr("{subject} misses its targets.", subject=subject)
    return tr("{subject} does not pass: a target could not be checked.", subject=subject)


def _weakest(weakest: Weakest) -> str:
    mode = term(_MODES[weakest.mode])
    return tr(
        "The weakest is {place}, in {mode}: {symbol} = {safety} by {standard}, for a target of {target:g}.",
        place=_place(weakest),
        mode=tr("{what} at the peak torque", what=mode) if weakest.at_peak else mode,
        symbol=weakest.symbol,
        safety=shown_safety(weakest),
        standard=weakest.standard,
        target=weakest.target,
    )


def _at_most(value: float, unit: str = "", digits: int = 3) -> str:
    """Rounded down in the unit that is shown, so that the figure holds too."""
    shown = converted(value, unit)
    step = 10.0 ** (floor(log10(shown) + 1e-9) + 1 - digits)
    return f"{Number(value * floor(shown / step + 1e-6) * step / shown, unit, digits):u}"


def _capacity(capacity: Capacity) -> str:
    torque = _at_most(capacity.torque, "N m")
    load = f"{_at_most(capacity.power, 'kW')} ({torque})" if capacity.power else torque
    share = _at_most(100 * capacity.share, digits=2 + (capacity.share >= 1))
    if "load.peak_torque" in capacity.edits:
        return tr("It could carry {load}, {share} % of its load and of its peak torque.", load=load, share=share)
    return tr("It could carry {load}, {share} % of its load.", load=load, share=share)


def _far_from_reserve(capacity: Capacity, weakest: Weakest | None) -> Iterator[str]:
    """A reader who squares S_H expects far more."""
    if not weakest or weakest.standard != "ISO" or weakest.mode not in ("root", "contact"):
        return
    if capacity.share < STEEP * weakest.reserve < STEEP:
        yield tr(
            "At the present load factors it would be {share} %, but ISO's factors rise as the load falls.",
            share=_at_most(100 * weakest.reserve, digits=2),
        )


def _cause(cause: Cause) -> str:
    agma, iso, fea = (Number(value, cause.unit, 3) for value in (cause.agma, cause.iso, cause.fea))
    figures = f"AGMA {agma:u}, ISO {iso:u}" + ("" if cause.fea is None else f", {tr('FE')} {fea:u}")
    return f"{worded(cause.name)} ({figures})"


def _disagreement(found: Disagreement) -> Iterator[str]:
    yield tr(
        "For {place}, the standards disagree on {mode} by a factor of {ratio}: {symbol} is {agma} by AGMA and {iso} "
        "by ISO.",
        mode=term(_MODES[found.mode]),
        place=_place(found),
        ratio=Number(max(found.agma, found.iso) / (min(found.agma, found.iso) or 1), digits=3),
        symbol=found.symbol,
        agma=Number(found.agma, digits=3),
        iso=Number(found.iso, digits=3),
    )
    if found.causes:
        yield tr("The main causes: {causes}.", causes="; ".join(map(_cause, found.causes)))
    if found.iso_with_fea is not None and found.iso_with_fea_median is not None:
        yield tr(
            "With FE's load factors, ISO's {symbol} would be {median} for the median gear set, and {safety} for the "
            "worst of the tolerances.",
            symbol=found.symbol,
            median=Number(found.iso_with_fea_median, digits=3),
            safety=Number(found.iso_with_fea, digits=3),
        )
    if found.fea_at_edge:
        yield tr("That leaves out the higher stress beside a loaded corner of a tooth.")


def _without_target(results: Results) -> Iterator[str]:
    """What counts in no check, but a reader must know: the least safety under 1, and a mode that no oil prevents."""
    unsafe, hopeless = list[tuple[float, str]](), dict[str, str]()
    for one in results.engagements:
        where = f" ({worded(one.name)})" if isinstance(results, TrainResults) else ""
        for safety in flank_safeties(one, results.tables.target):
            mode, found = term(_MODES[safety.mode]) + where, getattr(one, safety.mode)
            if safety.target is not None:
                continue
            if safety.value is None and found.stage_needed is None:
                hopeless.setdefault(safety.mode, mode)
            elif safety.value is not None and safety.value < 1:
                figure = f"{safety.symbol} = {Number(safety.value, digits=3)}"
                if safety.lacks:
                    figure = tr("{figure}, with an assumed case depth", figure=figure)
                unsafe.append((safety.value, tr("No target covers {mode}, where {figure}.", mode=mode, figure=figure)))
    if unsafe:
        yield min(unsafe)[1]
    for mode in hopeless.values():
        yield tr("No target covers {mode}, which no oil's test stage would rule out.", mode=mode)


def _reservations(results: Results, verdict: Verdict) -> Iterator[str]:
    if verdict.standing == "passes on assumptions":
        doubts = (one for one in results.influences or () if any(not end.passes for end in one.ends))
        names = list(dict.fromkeys(worded(one.name) for one in doubts))
        yield tr("It would fail within the usual range of: {inputs}.", inputs=listed(names))
    if verdict.standing == "fails" and results.influences and not verdict.unchecked:
        yield tr("No usual value of the assumed inputs saves it.")
    if verdict.changes == [] and not verdict.if_confirmed:
        yield tr("No moderate change of the gears is enough.")
    yield from _without_target(results)
    if verdict.passes and any(message.severity == "fails" for message in results.messages):
        yield tr("It does fail in a way that has no target: see the messages.")


def verdict_points(results: Results) -> list[str]:
    """What follows the `headline`, as a list with one matter an item."""
    verdict = verdict_of(results)
    points = [_weakest(verdict.weakest)] if verdict.weakest else []
    if verdict.capacity:
        points.append(" ".join([_capacity(verdict.capacity), *_far_from_reserve(verdict.capacity, verdict.weakest)]))
    elif verdict.standing and not verdict.unchecked:
        points.append(tr("No lower load makes it pass."))
    points += [*_reservations(results, verdict), *map(capital, merged(verdict.unchecked or ()))]
    return [*points, *(_disagreement(verdict.disagreement) if verdict.disagreement else ())]


def _rated_figures(results: Results) -> Iterator[tuple[str, Anchor]]:
    """The verdict's safety factors, each as a pattern whose group is the figure, with the row of its formula."""
    verdict = verdict_of(results)
    for one in results.engagements:
        sheets, name = {"AGMA": one.agma, "ISO": one.iso}, one.name if isinstance(results, TrainResults) else None
        figures = []
        if (weakest := verdict.weakest) and weakest.engagement == name and not weakest.at_peak:
            figures.append((shown_safety(weakest), weakest.standard, weakest.symbol))
        if (found := verdict.disagreement) and found.engagement == name:
            figures.append((Number(found.agma, digits=3), "AGMA", found.symbol))
            figures.append((Number(found.iso, digits=3), "ISO", found.symbol))
        for figure, standard, symbol in figures:
            if standard in sheets:
                yield rf" ({re.escape(str(figure))}) \w+ {standard}", factor_row(one, sheets[standard], symbol)


def verdict_section(results: Results) -> Section:
    """The headline, and the points as a list."""
    figures = list(_rated_figures(results))

    def linked(text: str) -> Linked:
        spans = {found.span(1): [row] for pattern, row in figures for found in re.finditer(pattern, text)}
        return Linked(text, dict(sorted(spans.items())), {})

    return Section(tr("Verdict"), [headline(results), Bullets([*map(linked, verdict_points(results))])])
