"""Results as plain text."""

import re
import textwrap
from collections.abc import Iterable, Iterator

from pipeline.report.document import Block, Bullets, Table
from pipeline.report.plain import blanked
from pipeline.report.presentation import tr, worded
from pipeline.report.sections.advice import (
    advice_sections,
    influence_sentence,
    lines_to_type,
    telling,
    ways_caption,
    ways_to_pass,
)
from pipeline.report.sections.answer import nominal_table, safety_table
from pipeline.report.sections.differences import differences_section
from pipeline.report.sections.failure import failure_sections, failure_tables
from pipeline.report.sections.flank import flank_sections
from pipeline.report.sections.life import brief_lives, life_sections
from pipeline.report.sections.listings import assumptions_table, sheets_section
from pipeline.report.sections.messages import labelled_message, message_lists, shown_messages
from pipeline.report.sections.own_gear import ideal_tables, own_gear_sections
from pipeline.report.sections.sizing import brief_sizing, sizing_sections
from pipeline.report.sections.train import least_safeties, train_section
from pipeline.report.sections.verdict import verdict_section
from pipeline.results.verdict import verdict_of
from pipeline.results.whole import Results, TrainResults

WIDTH, SCREEN = 100, 40  # columns and lines
MOST_INFLUENCES = 3
_UNBROKEN = re.compile(r" (?== )|(?<= =) |(?<=\d) (?=%|MPa|psi)")  # the spaces of "S_H = 1.2", "12 %" and "5 MPa"


def _wrapped(text: str, indent: str = "") -> str:
    lines = textwrap.fill(_UNBROKEN.sub("\0", text), WIDTH, subsequent_indent=indent, break_on_hyphens=False)
    return lines.replace("\0", " ")


def _table(table: Table, *, narrow: bool = False) -> str:
    """If `narrow`, a last column of words is wrapped to the screen's width."""
    lines = [[blanked(str(cell)) for cell in row] for row in (table.head, *table.rows)]
    for column in range(len(table.head)):
        width, pad = max(len(line[column]) for line in lines), str.rjust if table.numeric(column) else str.ljust
        for line in lines:
            line[column] = pad(line[column], width)
    rows = [("  " + "  ".join(line)).rstrip() for line in lines]
    if narrow and not table.numeric(len(table.head) - 1):
        indent = " " * min(2 + sum(len(cell) + 2 for cell in lines[0][:-1]), WIDTH - 30)
        rows = [_wrapped(row, indent) for row in rows]
    return "\n".join(filter(None, [blanked(table.caption), *rows]))


def _block(block: Block) -> str:
    if isinstance(block, Table):
        return _table(block) if block.rows else ""
    if isinstance(block, Bullets):
        mark = "" if block.labelled else tr("warning") + ": " if block.warning else "- "
        return "\n".join(_wrapped(mark + blanked(item), "  ") for item in block.items)
    return _wrapped(blanked(block)) if isinstance(block, str) else ""


def as_text(blocks: Iterable[Block]) -> str:
    return "\n\n".join(filter(None, map(_block, blocks))) + "\n"


def _ratings(results: Results) -> list[Block]:
    if isinstance(results, TrainResults):
        return list(train_section(results).blocks)
    return [safety_table(results), *failure_tables(results, results.tables.target)]


def _verdict(results: Results) -> str:
    return "\n".join(filter(None, map(_block, verdict_section(results).blocks)))


def _ways_to_pass(results: Results) -> Iterator[str]:
    if ways := ways_to_pass(verdict_of(results)):
        yield ways_caption() + ":"
    for name, edits in ways:
        line = f"- {name}:"
        for typed in lines_to_type(edits):  # a line to type is never broken
            if len(line) + len(typed) + 2 > WIDTH:
                yield line
                line = " "
            line += f" {typed};"
        yield line.removesuffix(";")


def _to_find_out(results: Results, most: int = MOST_INFLUENCES) -> str:
    weakest, influences = verdict_of(results).weakest, telling(results)[:most]
    if not (weakest and influences):
        return ""
    sentences = [influence_sentence(one, weakest) for one in influences]
    return tr("What to find out next") + ":\n" + _block(Bullets(sentences))


def summary(results: Results) -> str:
    """After `gearfea run`."""
    blocks = [block for one in results.engagements for block in (worded(one.name), nominal_table(one))]
    blocks += [table for one in results.engagements for table in ideal_tables(one)]
    rest = as_text([*blocks, *_ratings(results), *message_lists(results.messages)])
    opening = _verdict(results), "\n".join(_ways_to_pass(results)), _to_find_out(results)
    return "\n\n".join([*filter(None, opening), rest])


def _asked_for(results: Results) -> list[str]:
    """The answers to the case's own questions in [sizing] and [life]."""
    return [
        (f"{blanked(worded(one.name))}\n" if isinstance(results, TrainResults) else "") + _table(table)
        for one in results.engagements
        for table in (*brief_sizing(one), *brief_lives(one))
    ]


def one_screen(results: Results) -> str:
    """For `gearfea rate`. The verdict, the changes that pass and the warnings are never left out.

    The rest comes while it fits: the safety factors, what the case asks for, the influences, other tables, the notes.
    """
    messages = shown_messages(results.messages)
    lines = [_block(Bullets([labelled_message(one)], labelled=True)) for one in messages]
    grave = sum(one.severity != "note" for one in messages)
    opening = [_verdict(results), "\n".join(_ways_to_pass(results))]
    influences, tables, said = list[str](), list[str](), lines[:grave]

    def text(closing: str) -> str:
        return "\n\n".join(filter(None, [*opening, *influences, *tables, "\n".join(said), closing])) + "\n"

    def added(part: list[str], more: str) -> bool:
        part.append(more)
        if not (fits := text("--full").count("\n") <= SCREEN):
            part.pop()
        return fits

    if isinstance(results, TrainResults):
        safeties, others = least_safeties(results), []
    else:
        safeties, others = safety_table(results), failure_tables(results, results.tables.target)
    added(tables, _table(safeties))
    unanswered = [answer for answer in _asked_for(results) if not added(tables, answer)]
    for most in range(MOST_INFLUENCES, 0, -1):
        if added(influences, _to_find_out(results, most)):
            break
    for table in others:
        added(tables, _table(table, narrow=True))
    left = sum(not added(said, line) for line in lines[grave:])
    if unanswered:
        return text(tr("--full prints the whole calculation, with all the answers to [sizing] and [life]."))
    if left:
        return text(tr("--full prints the whole calculation, every default and more notes ({count}).", count=left))
    return text(tr("--full prints the whole calculation and every default."))


def calculation(results: Results) -> str:
    """For `gearfea rate --full`. The verdict opens it, and comes again where the terminal leaves it in view."""
    blocks: list[Block] = [assumptions_table(results)]
    for engagement in results.engagements:
        parts = [sheets_section(engagement), differences_section(engagement), *flank_sections(engagement)]
        parts += [
            *failure_sections(engagement, results.tables.target),
            *life_sections(engagement),
            *sizing_sections(engagement),
            *own_gear_sections(engagement),
        ]
        blocks += [worded(engagement.name), *(block for section in parts for block in section.blocks)]
    advice = (block for section in advice_sections(results) for block in section.blocks)
    verdict, rest = _verdict(results), as_text([*blocks, *_ratings(results), *advice, *message_lists(results.messages)])
    return f"{verdict}\n\n{rest}\n{verdict}\n"
