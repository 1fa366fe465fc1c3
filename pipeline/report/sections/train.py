"""The sections on a whole train."""

from dataclasses import replace
from math import inf

from pipeline.rating.results import TrainSummary
from pipeline.records.gears import GEARS
from pipeline.report.document import Block, Bullets, Cell, Number, Section, Table
from pipeline.report.links import factor_row
from pipeline.report.names import gear_name
from pipeline.report.presentation import labelled, term, tr, worded
from pipeline.report.sections.answer import rated_cell, targets_note
from pipeline.report.sections.failure import failure_tables
from pipeline.results.whole import TrainEngagement, TrainResults


def _shafts(train: TrainSummary) -> Table:
    rows: list[list[Cell]] = []
    for stage in train.stages:
        roles = {stage.input: tr("input"), stage.output: tr("output")}
        for count, (name, shaft) in enumerate(stage.shafts.items()):
            rows.append(
                [
                    "" if count else worded(stage.name),
                    term(name),
                    roles.get(name, "" if name in ("planet", "idler") else tr("fixed")),
                    Number(shaft.teeth),
                    Number(shaft.speed, "rpm", 6),
                    Number(shaft.torque, "N m", 5),
                    Number(shaft.cycles, digits=3),
                ]
            )
    head = [
        tr("Stage"),
        tr("Member"),
        tr("Role"),
        tr("Teeth"),
        labelled(tr("Speed"), "rpm"),
        labelled(tr("Torque"), "N m"),
        tr("Load cycles"),
    ]
    return Table(tr("Speeds, positive in the input's sense, and torques"), head, rows)


def _rated(results: TrainResults, engagement: TrainEngagement, gear: str) -> list[Cell]:
    target = results.tables.target
    return [
        rated_cell(sheet, symbol, gear, getattr(target, symbol), factor_row(engagement, sheet, symbol))
        for symbol in ("S_F", "S_H")
        for sheet in (engagement.agma, engagement.iso)
    ]


def _rated_head() -> list[str]:
    return [tr("Root, AGMA"), tr("Root, ISO"), tr("Contact, AGMA"), tr("Contact, ISO")]


def _safeties(results: TrainResults) -> Table:
    rows: list[list[Cell]] = [
        [worded(one.name) if gear == "pinion" else "", gear_name(one, gear), *_rated(results, one, gear)]
        for one in results.engagements
        for gear in GEARS
    ]
    head = [tr("Mesh"), tr("Gear"), *_rated_head()]
    return Table(tr("Each mesh's safety factors"), head, rows, note=targets_note(results.engagements[0]))


def least_safeties(results: TrainResults) -> Table:
    """A line for each mesh. A root that is out of the standards' range counts as the weaker."""

    def rank(cell: Cell) -> float:
        return 0.0 if not isinstance(cell, Number) else inf if cell.value is None else cell.value

    rows: list[list[Cell]] = []
    for one in results.engagements:
        both = zip(*(_rated(results, one, gear) for gear in GEARS), strict=True)
        rows.append([worded(one.name), *(min(cells, key=rank) for cells in both)])
    return Table("", [tr("Least safety factors"), *_rated_head()], rows)


def _other_modes(results: TrainResults) -> list[Table]:
    """The first has the note for all."""
    tables = [
        replace(table, caption=f"{worded(one.name)}. {table.caption}")
        for one in results.engagements
        for table in failure_tables(one, results.tables.target)
    ]
    return [*tables[:1], *(replace(table, note="") for table in tables[1:])]


def _delivered(train: TrainSummary) -> str:
    output = train.output
    if train.ratio is None:
        return tr(
            "The rack moves {travel:.5gu} in a turn of the input, at {speed:.4gu}. It delivers {force:.5gu} and "
            "{power:.4gu}, at an assumed efficiency of {efficiency:.1%}.",
            travel=Number(output.rack_travel, "mm"),
            speed=Number(output.rack_speed, "m/s"),
            force=Number(output.rack_force, "N"),
            power=Number(output.power, "kW"),
            efficiency=train.efficiency,
        )
    ratio = abs(train.ratio)
    return tr(
        "The train {changes} the speed {ratio:.5g} times and delivers {power:.4gu}, at an assumed efficiency of "
        "{efficiency:.1%}.",
        changes=tr("reduces") if ratio >= 1 else tr("increases"),
        ratio=max(ratio, 1 / ratio),
        power=Number(output.power, "kW"),
        efficiency=train.efficiency,
    )


def train_section(results: TrainResults) -> Section:
    train = results.train
    facts = [
        tr(
            "By {standard} the weakest is the {gear} of {engagement}, with a {mode} safety factor of {safety}.",
            standard=key.upper(),
            gear=weak.gear,
            engagement=worded(weak.engagement),
            mode=term(weak.mode),
            safety=Number(weak.safety, digits=3),
        )
        for key, weak in train.weakest.items()
        if weak
    ]
    facts.append(_delivered(train))
    facts += [
        tr(
            "{stage}: {planets} planets assemble at equal spacing, {gap:.4gu} apart.",
            stage=worded(stage.name),
            planets=stage.planets,
            gap=Number(stage.neighbour_gap, "mm"),
        )
        for stage in train.stages
        if stage.neighbour_gap
    ]
    blocks: list[Block] = [Bullets(facts), _shafts(train), _safeties(results), *_other_modes(results)]
    return Section(tr("The train"), blocks)
