"""The results as an XLSX workbook. Numbers are numbers, unrounded, and text is never a formula."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from io import BytesIO
from typing import Any

from openpyxl import Workbook
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter

from pipeline.report.document import Block, Bullets, Cell, Difference, Number, Table
from pipeline.report.names import GEARS, gear_name
from pipeline.report.plain import blanked
from pipeline.report.presentation import labelled, tr, worded
from pipeline.report.sections.advice import advice_sections
from pipeline.report.sections.answer import nominal_table, safety_table, service_table
from pipeline.report.sections.data_sheet import data_sheets
from pipeline.report.sections.failure import failure_sections, failure_tables
from pipeline.report.sections.listings import (
    assumptions_table,
    dimension_tables,
    formula_note,
    made_with,
    sheet_table,
)
from pipeline.report.sections.messages import labelled_message, shown_messages
from pipeline.report.sections.train import train_section
from pipeline.report.sections.verdict import headline, verdict_points
from pipeline.results.whole import EngagementResults, Results, TrainResults

_LONGEST_TEXT = 32_767  # that a cell holds
_SCREEN = 110  # characters
_LINE, _TALLEST_ROW = 15, 409  # points
_BOLD, _ALARM = Font(bold=True), Font(bold=True, color="B00020")
_HEAD = PatternFill("solid", fgColor="E8EDF2")
_Curve = tuple[str, str, Sequence[float | None]]  # words, unit and values


def _number_format(number: Number) -> str:
    """As many decimals as the report prints."""
    mantissa, _, exponent = str(number).replace(",", ".").partition("e")
    decimals = "0" * len(mantissa.partition(".")[2])
    return f"0.{decimals}".rstrip(".") + ("E+00" if exponent else "")


def _put(cell: Any, content: Cell) -> None:
    if isinstance(content, Number):
        cell.value, cell.number_format = content.shown, _number_format(content)
        if content.alarm:
            cell.font = _ALARM
    elif isinstance(content, Difference):
        cell.value, cell.number_format = None if content.ratio is None else content.ratio - 1, "+0.0%;-0.0%"
    elif content:
        cell.value = blanked(content)[:_LONGEST_TEXT]
        cell.data_type, cell.quotePrefix = "s", content[0] in "=+-@"


def _wrap(sheet: Any, lines: Sequence[int]) -> None:
    """Sentences span the first columns, up to a screen's width. A merged row does not find its own height."""
    columns, width = 0, 0.0
    while lines and width < _SCREEN:
        columns += 1
        width += sheet.column_dimensions[get_column_letter(columns)].width
    for line in lines:
        cell = sheet.cell(line, 1)
        sheet.merge_cells(start_row=line, end_row=line, start_column=1, end_column=columns)
        cell.alignment = Alignment(wrap_text=True, vertical="top")
        sheet.row_dimensions[line].height = min(_LINE * (len(cell.value or "") // int(width) + 1), _TALLEST_ROW)


def _fill(sheet: Any, blocks: Iterable[Block]) -> None:
    line, widths, sentences = 1, dict[int, int](), list[int]()
    for block in blocks:
        if isinstance(block, Table):
            _put(sheet.cell(line, 1), block.caption)
            sheet.cell(line, 1).font = _BOLD
            for count, row in enumerate((block.head, *block.rows)):
                line += 1
                for column, content in enumerate(row, 1):
                    _put(cell := sheet.cell(line, column), content)
                    widths[column] = max(widths.get(column, 0), len(str(content)))
                    if not count:
                        cell.font, cell.fill = _BOLD, _HEAD
                        cell.alignment = Alignment(horizontal="right" if block.numeric(column - 1) else "left")
                    elif isinstance(content, str):
                        cell.alignment = Alignment(indent=int(column > 1))
            line += 2
        elif isinstance(block, Bullets) and block.items:
            for item in block.items:
                _put(sheet.cell(line, 1), item)
                sentences.append(line)
                line += 1
            line += 1
        elif isinstance(block, str) and block:
            _put(sheet.cell(line, 1), block)
            sheet.cell(line, 1).font = Font(bold=True, size=13)
            line += 2
    for column, width in widths.items():
        sheet.column_dimensions[get_column_letter(column)].width = min(width + 4, 70)
    _wrap(sheet, sentences)


def _curve_table(caption: str, *curves: _Curve) -> Table:
    head = [labelled(words, name) if name else words for words, name, _ in curves]
    columns = [[Number(value, name, 5) for value in values] for _, name, values in curves]
    return Table(caption, head, list(zip(*columns, strict=True)))


def _curves(engagement: EngagementResults) -> Iterator[Table]:
    if not (fea := engagement.fea):
        return
    roots = {gear: f"{tr('Root stress')}, {gear_name(engagement, gear)}" for gear in GEARS}
    yield _curve_table(
        tr("Through one pitch"),
        (tr("Position"), "", range(1, len(fea.stiffness) + 1)),
        (tr("Transmission error"), "mm", fea.transmission_error.values),
        (tr("Mesh stiffness"), "N/(mm um)", fea.stiffness),
    )
    if cycle := fea.cycle:
        yield _curve_table(
            tr("One tooth pair through the mesh"),
            (tr("Roll angle"), "deg", cycle.roll_angle),
            (tr("Share of the load"), "", cycle.load_share),
            (tr("Hertz's pressure"), "MPa", cycle.hertz_pressure),
            *((roots[gear], "MPa", cycle.of(gear).root_stress) for gear in GEARS),
        )
    if spatial := fea.spatial:
        curves = (tr("Roll length"), "mm", spatial.roll), (tr("Share of the load"), "", spatial.load_share)
        yield _curve_table(tr("One tooth pair through the mesh"), *curves)
        yield _curve_table(tr("Load across the face"), ("z", "mm", spatial.z), (tr("Load"), "N/mm", spatial.face_load))
    for gear, own in fea.parts.items():
        if own.face:
            curves = ("z", "mm", own.face.z), (roots[gear], "MPa", own.face.root_stress)
            yield _curve_table(tr("Root stress across the face"), *curves)
        if own.hpstc:
            fillet = own.hpstc.fillet
            curves = (tr("Length along the fillet"), "mm", fillet.arc), (roots[gear], "MPa", fillet.stress)
            yield _curve_table(tr("Load at the highest point of single contact"), *curves)


def _answer(engagement: EngagementResults) -> list[Block]:
    compared = [nominal_table(engagement), service_table(engagement)] if engagement.fea else []
    return [*compared, safety_table(engagement)]


def _assumptions(results: Results) -> Table:
    table = assumptions_table(results)
    rows = [
        [key, Number(entry.value, digits=6) if type(entry.value) in (int, float) else text, *rest]
        for (key, text, *rest), entry in zip(table.rows, results.assumptions, strict=True)
    ]
    return replace(table, rows=rows)


def _sheets(results: Results) -> dict[str, Sequence[Block]]:
    """The names are the product's own. A train's meshes stand one under another, each under its name."""

    def by_engagement(blocks_of: Callable[[EngagementResults], Iterable[Block]]) -> list[Block]:
        return [block for one in results.engagements for block in (worded(one.name), *blocks_of(one))]

    def other_modes(one: EngagementResults) -> list[Block]:
        detail = (block for section in failure_sections(one, results.tables.target) for block in section.blocks)
        return [*failure_tables(one, results.tables.target), *detail]

    train = [results.name, *train_section(results).blocks] if isinstance(results, TrainResults) else []
    warnings = list(map(labelled_message, shown_messages(results.messages)))
    closing = (
        [tr("Warnings and notes: {count}. They have a sheet of their own.", count=len(warnings))] if warnings else []
    )
    closing.append(made_with(results.versions))
    verdict = headline(results), Bullets(verdict_points(results))
    return {
        tr("Summary"): [*verdict, *train, *by_engagement(_answer), Bullets(closing)],
        tr("Warnings"): [Bullets(warnings or [tr("There are no warnings.")])],
        **{tr("Advice"): section.blocks for section in advice_sections(results)},
        tr("Geometry"): by_engagement(dimension_tables),
        tr("Gear data"): [block for sheet in data_sheets(results) for block in (sheet.title, *sheet.blocks)],
        "AGMA": [Bullets(formula_note()), *by_engagement(lambda one: [sheet_table(one, one.agma)])],
        "ISO": [Bullets(formula_note()), *by_engagement(lambda one: [sheet_table(one, one.iso)])],
        **(
            {tr("Flank failure"): [Bullets(formula_note()), *by_engagement(other_modes)]}
            if any(map(other_modes, results.engagements))
            else {}
        ),
        **({tr("FE curves"): by_engagement(_curves)} if results.engagements[0].fea else {}),
        tr("Assumptions"): [_assumptions(results)],
    }


def workbook(results: Results) -> bytes:
    book, stream = Workbook(), BytesIO()
    book.remove(book.worksheets[0])
    book.properties.creator = "gearfea"
    for name, blocks in _sheets(results).items():
        _fill(book.create_sheet(name), blocks)
    book.save(stream)
    return stream.getvalue()
