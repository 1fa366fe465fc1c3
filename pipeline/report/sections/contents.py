"""Which sections a report has, in which order."""

from dataclasses import replace
from itertools import zip_longest

from geometry.pair import Pair
from pipeline.case.tables.pair import TargetTable
from pipeline.report.charts.drawings import gears_in_mesh
from pipeline.report.document import Section
from pipeline.report.presentation import tr, worded
from pipeline.report.scenes.gears import drawn_design
from pipeline.report.sections.advice import advice_sections
from pipeline.report.sections.answer import answer_chart, answer_section, chart_key, safety_table
from pipeline.report.sections.cycle import cycle_sections
from pipeline.report.sections.deflection import deflection_section
from pipeline.report.sections.differences import differences_section
from pipeline.report.sections.dynamics import dynamics_sections
from pipeline.report.sections.failure import failure_sections, failure_tables
from pipeline.report.sections.flank import flank_sections
from pipeline.report.sections.life import life_sections
from pipeline.report.sections.listings import dimension_tables, input_sections, sheets_section
from pipeline.report.sections.messages import message_sections
from pipeline.report.sections.own_gear import own_gear_sections
from pipeline.report.sections.plane import plane_sections
from pipeline.report.sections.repeats import without_repeats
from pipeline.report.sections.service import service_section
from pipeline.report.sections.sizing import sizing_sections
from pipeline.report.sections.spatial import spatial_sections
from pipeline.report.sections.train import train_section
from pipeline.report.sections.verdict import verdict_section
from pipeline.report.solved import Fields, Solved
from pipeline.results.whole import EngagementResults, Results, TrainResults


def _gears(engagement: EngagementResults, solved: Solved | None) -> Section:
    caption = tr("The gears in mesh, and the path of contact from A to E.")
    picture = [solved.picture(caption, gears_in_mesh, 4.2)] if solved else []
    return Section(tr("The gears"), [*picture, *dimension_tables(engagement)])


def _engagement_sections(
    engagement: EngagementResults, fields: Fields, target: TargetTable, pair: Pair | None
) -> list[Section]:
    solved = Solved(engagement, fields) if engagement.fea else None
    return [
        answer_section(engagement) if solved else Section(tr("The rating"), [safety_table(engagement)]),
        *(cycle_sections(solved, pair) if solved and pair else []),
        _gears(engagement, solved),
        *own_gear_sections(engagement),
        *([service_section(solved, solved.fea.service)] if solved and solved.fea.service else []),
        *dynamics_sections(engagement),
        *(spatial_sections(solved, solved.fea.spatial) if solved and solved.fea.spatial else []),
        *(plane_sections(solved) if solved and solved.fea.contact else []),
        *([deflection_section(solved)] if solved else []),
        differences_section(engagement),
        *flank_sections(engagement),
        *failure_sections(engagement, target),
        *life_sections(engagement),
        *sizing_sections(engagement),
        sheets_section(engagement),
    ]


def sections(results: Results, fields: Fields) -> list[Section]:
    """The verdict, the figures behind it, the advice, the messages, and then the detail."""
    design = drawn_design(results)
    pairs = [one.duty.pair for one in design.engagements] if design else []
    if isinstance(results, TrainResults):
        charts = [answer_chart(one, worded(one.name)) for one in results.engagements if one.fea]
        answers = [Section(tr("FE beside AGMA and ISO"), [chart_key(), *charts])] if charts else []
        answers.append(train_section(results))
        detail = []
        for engagement, pair in zip_longest(results.engagements, pairs):
            prefix = engagement.file_prefix or ""
            own = {stem.removeprefix(prefix): field for stem, field in fields.items() if stem.startswith(prefix)}
            detail += [
                replace(one, part=worded(engagement.name))
                for one in _engagement_sections(engagement, own, results.tables.target, pair)
            ]
        detail = without_repeats(detail)
    else:
        answer, *detail = _engagement_sections(results, fields, results.tables.target, pairs[0] if pairs else None)
        charts = [answer_chart(results)] if results.fea else []
        answers = [replace(answer, blocks=[*charts, *answer.blocks, *failure_tables(results, results.tables.target)])]
    opening = [verdict_section(results), *answers, *advice_sections(results), *message_sections(results.messages)]
    return [*opening, *detail, *input_sections(results, [[gear.name for gear in pair.gears] for pair in pairs])]
