"""Messages as they are shown: the gravest first, and twins as one. The results keep every sentence."""

import re
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from math import prod
from string import Formatter
from typing import NamedTuple, get_args

from geometry.messages import Formula, Message, Severity, Text
from pipeline.report.document import Bullets, Section
from pipeline.report.presentation import phrase, term, tr, worded

SEVERITIES: tuple[Severity, ...] = get_args(Severity)
_LABELS = {"fails": phrase("fails"), "doubtful": phrase("warning"), "note": phrase("note")}
_LONGEST_NAME = 30  # letters; a longer value is a sentence, and texts that differ in a sentence are no twins
_GEAR_NAMES = "pinion", "wheel", "sun", "planet", "ring", "idler"  # the plain values that are our own words
_KEY = re.compile(r"\S+\.([a-z]+_\w+)")  # of a case; twins may name the same one in different tables

# What AGMA, ISO and the geometry each say of one matter, in their own words.
_MATTERS = (
    ("agma.slender", "agma.slender_for_load", "iso.slender"),
    ("geometry.low_contact_ratio", "agma.low_contact_ratio", "iso.low_contact_ratio"),
    ("agma.thin_rim", "agma.keyway", "iso.thin_rim", "iso.rim_ruled_out"),
    ("agma.hardness_range", "iso.hardness_range"),
    ("agma.grinding_notch", "iso.grinding_notch", "iso.sharp_grinding_notch"),
    ("agma.overhung", "iso.offset"),
    ("agma.unlisted_material", "iso.not_covered"),
)
_MATTER = {name: names[0] for names in _MATTERS for name in names}


class Shown(NamedTuple):
    severity: Severity
    text: str


def listed(words: Sequence[str]) -> str:
    """As "a, b and c"; with semicolons if the words hold commas."""
    if len(words) < 2 or any("," in word for word in words):
        return "; ".join(words)
    return tr("{first} and {second}", first=", ".join(words[:-1]), second=words[-1])


def _shape(value: object) -> Hashable:
    """Twins have the same: they differ in places, figures and names alone."""
    if isinstance(value, Text) and (value.values or value.where or len(value) > _LONGEST_NAME):
        return value.template, len(value.where), tuple(map(_shape, value.values.values()))
    if isinstance(value, str) and (key := _KEY.fullmatch(value)):
        return key[1]
    return value if isinstance(value, str) and len(value) > _LONGEST_NAME else None


def _values(text: Text) -> Iterator[tuple[str, bool]]:
    """Each as it is shown, and whether it is a figure. Those of a nested text count as its own."""
    for _, name, spec, _ in Formatter().parse(text.template) if text.values else ():
        if not name:
            continue
        if isinstance(value := text.values[name], Text) and value.values and len(value) > _LONGEST_NAME:
            yield from _values(value)
        elif isinstance(value, str):
            yield term(value) if value in _GEAR_NAMES else worded(value), False
        else:
            percent = " %" if f"{{{name}:{spec}}} %" in text.template else ""
            yield worded(Formula(f"{{value:{spec}}}", value=value)) + percent, True


def _difference(first: Text, twin: Text) -> str | None:
    """What sets `twin` apart, as "wheel (62 um)". None if that takes more than its place, a name and a figure."""
    values = dict.fromkeys(own for own, other in zip(_values(twin), _values(first), strict=True) if own != other)
    names, figures = ([value for value, figure in values if figure is wanted] for wanted in (False, True))
    places = [worded(own) for own, other in zip(twin.where, first.where, strict=True) if own != other]
    if len(names) > 1 or len(figures) > 1 or not (places or names):
        return None
    return ", ".join(dict.fromkeys([*places, *names])) + "".join(f" ({figure})" for figure in figures)


def _sentences(twins: Sequence[Text]) -> str:
    """The same words under all their places; or else the first in full, and what is different in the others."""
    first, *others = twins
    places = [list(dict.fromkeys(map(worded, level))) for level in zip(*(one.where for one in twins), strict=True)]
    if prod(map(len, places)) == len(twins) and all(one.values == first.values for one in others):
        words = (Formula if isinstance(first, Formula) else Text)(first.template, **first.values)
        return worded(words.under(*map(listed, places)))
    differences = "; ".join(filter(None, (_difference(first, one) for one in others)))
    return f"{worded(first)} {tr('Likewise: {others}.', others=differences)}"


def merged(texts: Iterable[str]) -> list[str]:
    """Worded, in the order of the first of each kind."""
    kinds = defaultdict[Hashable, list[list[Text]]](list)
    for text in dict.fromkeys(texts):
        own = text if isinstance(text, Text) else Text(text)
        groups = kinds[own.template, len(own.where), tuple(map(_shape, own.values.values()))]
        if twins := next((group for group in groups if _difference(group[0], own)), None):
            twins.append(own)
        else:
            groups.append([own])
    return [_sentences(twins) for groups in kinds.values() for twins in groups]


def shown_messages(messages: Iterable[Message]) -> list[Shown]:
    matters = defaultdict[Hashable, list[Message]](list)
    for message in sorted(messages, key=lambda message: SEVERITIES.index(message.severity)):
        matters[_MATTER.get(message.id) or (message.severity, message.template, _shape(message))].append(message)
    return [
        Shown(own[0].severity, text)
        for own in matters.values()
        for text in ([" ".join(merged(own))] if own[0].id in _MATTER else merged(own))
    ]


def labelled_message(shown: Shown) -> str:
    return f"{term(_LABELS[shown.severity])}: {shown.text}"


def message_lists(messages: Iterable[Message]) -> list[Bullets]:
    """The failures and warnings, and apart from them the notes."""
    shown = shown_messages(messages)
    lists = (
        Bullets([labelled_message(one) for one in shown if (one.severity != "note") == grave], grave, labelled=True)
        for grave in (True, False)
    )
    return [one for one in lists if one.items]


def message_sections(messages: Iterable[Message]) -> list[Section]:
    lists = message_lists(messages)
    return [Section(tr("Warnings") if lists[0].warning else tr("Notes"), lists)] if lists else []
