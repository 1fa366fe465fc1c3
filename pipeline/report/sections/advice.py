"""What follows the verdict: the changes that pass, and what to find out next."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from pipeline.comparison.verdict.results import (
    Alternative,
    Influence,
    Typed,
    Verdict,
    Weakest,
)
from pipeline.report.document import Block, Cell, Section, Symbol, Table
from pipeline.report.presentation import capital, current, decimal_mark, term, tr, worded
from pipeline.report.sections.verdict import shown_safety
from pipeline.results.verdict import verdict_of
from pipeline.results.whole import Results

TELLING = 1.01  # an influence with less effect is not shown


def as_typed(value: Typed) -> str:
    """In TOML."""
    if isinstance(value, Mapping):
        return "{ " + ", ".join(f"{key} = {as_typed(item)}" for key, item in value.items()) + " }"
    if isinstance(value, str):
        return f'"{value}"'
    return str(value).lower() if isinstance(value, bool) else f"{value:.12g}"


def lines_to_type(edits: Mapping[str, Typed]) -> list[str]:
    return [f"{key} = {as_typed(value)}" for key, value in edits.items()]


class Way(NamedTuple):
    name: str
    edits: Mapping[str, Typed]


def ways_to_pass(verdict: Verdict) -> list[Way]:
    """Each passes by itself: first what to confirm, then what to change, and last a lower load."""
    changes = filter(None, [verdict.if_confirmed, *(verdict.changes or ())])
    ways = [Way(worded(change.name), change.edits) for change in changes]
    return [*ways, Way(tr("a lower load"), verdict.capacity.edits)] if verdict.capacity and not verdict.passes else ways


def ways_caption() -> str:
    """What is to be typed stays SI, also where the figures around it are not."""
    if current().units == "us":
        return tr("The smallest changes that pass, each by itself (a bare number is in mm, kW, N m or N)")
    return tr("The smallest changes that pass, each by itself")


def changes_table(verdict: Verdict) -> Table:
    rows = [
        ["" if count else capital(name), line]
        for name, edits in ways_to_pass(verdict)
        for count, line in enumerate(lines_to_type(edits))
    ]
    head = [tr("What changes"), tr("Type into the case")]
    return Table(ways_caption(), head, rows)


def telling(results: Results) -> list[Influence]:
    return [one for one in results.influences or () if one.effect >= TELLING]


def influence_name(influence: Influence) -> str:
    return capital(worded(influence.name))


def shown_value(influence: Influence, value: Typed) -> str:
    """As a case file has it, and so in SI. A grade comes with ISO's name for it."""
    if influence.key.endswith(".grade") and value in (1, 2):
        return f"{value} ({'ML' if value == 1 else 'MQ'})"
    text = value if isinstance(value, str) else as_typed(value)
    return decimal_mark(text) if text[:1].isdigit() else term(text)


def influence_sentence(influence: Influence, weakest: Weakest) -> str:
    def outcome(end: Alternative) -> str:
        value = shown_value(influence, end.value)
        return tr(
            "with {value}, {symbol} = {safety}",
            value=value,
            symbol=end.weakest.symbol,
            safety=shown_safety(end.weakest),
        )

    ends = [
        end for end in reversed(influence.ends) if abs(end.weakest.reserve - weakest.reserve) > 1e-3 * weakest.reserve
    ]
    return tr(
        "{name}, assumed {value}: {outcomes}.",
        name=influence_name(influence),
        value=shown_value(influence, influence.assumed),
        outcomes="; ".join(map(outcome, ends or influence.ends)),
    )


def influences_caption(weakest: Weakest) -> str:
    return tr(
        "The weakest safety, now {symbol} = {safety}, over the usual range of each assumed input",
        symbol=weakest.symbol,
        safety=shown_safety(weakest),
    )


def influences_table(influences: Sequence[Influence], weakest: Weakest) -> Table:
    def cells(influence: Influence, end: Alternative | None) -> list[Cell]:
        if end is None:
            return ["", ""]
        other = "" if end.weakest.symbol == weakest.symbol else f" ({end.weakest.symbol})"
        return [shown_value(influence, end.value) + other, shown_safety(end.weakest)]

    rows: list[list[Cell]] = [
        [
            f"{influence_name(one)} ({one.key})",
            shown_value(one, one.assumed),
            *cells(one, one.worse),
            *cells(one, one.better),
            worded(one.reason),
        ]
        for one in influences
    ]
    head = [
        tr("Input"),
        tr("Assumed"),
        tr("At worst"),
        Symbol(weakest.symbol),
        tr("At best"),
        Symbol(weakest.symbol),
        tr("Usual range"),
    ]
    return Table(influences_caption(weakest), head, rows)


def advice_sections(results: Results) -> list[Section]:
    """The changes that pass and the ranked assumptions, if there are any."""
    verdict = verdict_of(results)
    blocks: list[Block] = [table] if (table := changes_table(verdict)).rows else []
    if verdict.weakest and (influences := telling(results)):
        blocks.append(influences_table(influences, verdict.weakest))
    return [Section(tr("What to find out or change"), blocks)] if blocks else []
