"""A report's sections as a paginated PDF, set by Typst with the fonts that come with it and with matplotlib.

The template is fixed. All words reach it as JSON strings, so none is ever read as markup.
"""

import json
import re
import shutil
from collections.abc import Mapping, Sequence
from html import unescape
from importlib.resources import files
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import matplotlib
import typst

from pipeline.report.document import Block, Bullets, Cell, Cover, Number, Picture, Scene, Section, Symbol, Table
from pipeline.report.plain import blanked
from pipeline.report.presentation import current, tr
from pipeline.report.writers.html import typeset
from pipeline.report.writers.pictures import Drawn, draw_all

_WIDE = 24  # characters; a column with a longer text wraps, and shares the width that the others leave
_LONGEST_KEY = 49  # characters; `_plain` lets a longer word break
_LINE = 85  # characters of a table's head that fit across the page
_Runs = list[tuple[str, bool]]  # words, and whether they are a subscript


def _plain(text: str) -> str:
    """Without control characters, and with places where a very long word may break."""
    return re.sub(r"\S{30}(?=\S{20})", lambda match: match[0] + "\u200b", blanked(text))


def _runs(text: str, symbols: bool = True) -> _Runs:
    """Symbols are set as on the HTML page."""
    parts = [unescape(part) for part in re.split("</?sub>", str(typeset(text)))] if symbols else [text]
    return [(_plain(part), bool(index % 2)) for index, part in enumerate(parts) if part]


def _cell(cell: Cell) -> dict[str, Any]:
    text = str(cell)
    runs = _runs(text, isinstance(cell, Symbol))
    if isinstance(cell, Symbol) and len(runs) == 1 and re.fullmatch(r"\w{13,}", text):
        runs = [(re.sub(r"_(?=\w{5})", "_\n", text), False)]  # a key as a symbol would widen its whole column
    alarm = isinstance(cell, Number) and cell.alarm
    return {"runs": runs, "alarm": alarm, "long": len(text) > 500}


def _shares(table: Table) -> list[int]:
    """Of the width that the other columns leave; 0 for a column that is as wide as its text."""
    longest = [max(len(str(row[column])) for row in table.rows) for column in range(len(table.head))]
    unwrapped = sum(min(max(length, len(head)), _WIDE) for length, head in zip(longest, table.head, strict=True))
    if unwrapped > _LINE and any(len(head) > max(length, 12) for length, head in zip(longest, table.head, strict=True)):
        words = [max(map(len, head.split()), default=0) for head in table.head]  # the heads wrap
        return [max(min(length, _WIDE), word) + 3 for length, word in zip(longest, words, strict=True)]
    keys = [  # they have nowhere to wrap
        length <= _LONGEST_KEY and not any(" " in str(row[column]) for row in table.rows)
        for column, length in enumerate(longest)
    ]
    shares = [min(length, 70) if length > _WIDE and not key else 0 for length, key in zip(longest, keys, strict=True)]
    if any(shares) or (len(shares) > 5 and unwrapped > _LINE):
        return shares
    if len(shares) > 5 or table.numeric(0):  # no column of labels takes the spare width
        return [max(length, len(head)) + 3 for length, head in zip(longest, table.head, strict=True)]
    return [1, *shares[1:]]


def _table(table: Table) -> dict[str, Any]:
    columns = range(len(table.head))
    return {
        "kind": "table",
        "caption": _runs(table.caption),
        "head": [_runs(text, isinstance(text, Symbol)) for text in table.head],
        "rows": [[_cell(cell) for cell in row] for row in table.rows],
        "numeric": [table.numeric(column) for column in columns],
        "shares": _shares(table),
        "abreast": table.abreast,
        "note": _runs(table.note),
    }


def _blocks(blocks: Sequence[Block], names: Mapping[Picture, str]) -> list[dict[str, Any]]:
    items: list[dict[str, Any]] = []
    for block in (one.still if isinstance(one, Scene) else one for one in blocks):
        if isinstance(block, Table):
            items += [_table(one) for one in block.on_paper or [block] if one.rows]
        elif isinstance(block, Picture):
            items.append({"kind": "picture", "file": names[block], "caption": _runs(block.caption)})
        elif isinstance(block, Bullets) and block.items:
            items.append({"kind": "bullets", "items": [_runs(item) for item in block.items], "warning": block.warning})
        elif isinstance(block, str):
            items.append({"kind": "text", "runs": _runs(block)})
    return items


def _cover(cover: Cover, names: Mapping[Picture, str]) -> dict[str, Any]:
    entries, signers = (
        [(label, _plain(text or "")) for label, text in rows] for rows in (cover.entries, cover.signers)
    )
    picture = names[cover.gears.still] if cover.gears else None
    return {"entries": entries, "signers": signers, "signature": tr("Signature"), "picture": picture}


def pdf(
    title: str,
    content: Sequence[Section],
    footer: str,
    cover: Cover | None = None,
    pictures: Drawn | None = None,
    *,
    loose_sheets: bool = False,
) -> bytes:
    """With a `cover`, the first section, which opens with a headline, stands on the title page.

    `loose_sheets` gives each section a page of its own, and leaves out the title page with the contents.
    """
    drawn = pictures or draw_all(content, cover)
    names = {picture: f"{number}.png" for number, picture in enumerate(drawn)}
    language, _, region = current().language.partition("-")
    with TemporaryDirectory(prefix="gearfea-") as scratch:
        folder = Path(scratch)
        for picture, name in names.items():
            (folder / name).write_bytes(drawn[picture])
        data = {
            "title": _plain(title),
            "short_title": _plain(title if len(title) <= 100 else title[:99] + "…"),
            "subtitle": tr("Calculation report"),
            "contents": tr("Contents"),
            "footer": _plain(footer),
            "language": language,
            "region": region or None,
            "paper": "us-letter" if current().units == "us" else "a4",
            "loose_sheets": loose_sheets,
            "cover": cover and _cover(cover, names),
            "sections": [
                {
                    "title": _plain(section.title),
                    "level": 2 if section.part else 1,
                    "opens": "" if index and section.part == content[index - 1].part else _plain(section.part),
                    "blocks": _blocks(section.blocks, names),
                }
                for index, section in enumerate(content)
            ],
        }
        (folder / "report.json").write_text(json.dumps(data), encoding="ascii")
        (folder / "report.typ").write_bytes((files(__package__) / "templates" / "report.typ").read_bytes())
        for font in ("DejaVuSans.ttf", "DejaVuSans-Bold.ttf"):  # that of the pictures
            shutil.copy(Path(matplotlib.get_data_path(), "fonts", "ttf", font), folder)
        return typst.compile(str(folder / "report.typ"), root=scratch, font_paths=[scratch], ignore_system_fonts=True)
