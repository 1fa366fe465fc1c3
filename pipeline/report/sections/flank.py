"""The sections on the lubricated flank."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from pipeline.report.document import Block, Bullets, Cell, Explanation, Number, Picture, Section, Table
from pipeline.report.names import GEARS, gear_name
from pipeline.report.presentation import CELSIUS, labelled, phrase, term, tr, unit, worded
from pipeline.report.sections.listings import assumptions_table
from pipeline.report.sections.messages import message_lists, message_sections
from pipeline.results.flank import Lubricated, LubricatedCase, LubricatedTrain
from pipeline.results.whole import EngagementResults
from pipeline.tribology.film.results import AtPoint, FlankResults

if TYPE_CHECKING:
    from matplotlib.figure import Figure

POINTS = {"start": "A", "lpstc": "B", "pitch": "C", "hpstc": "D", "end": "E"}
# Words that the results hold.
_REGIMES = phrase("boundary"), phrase("mixed"), phrase("full film")
_OILS = phrase("mineral"), phrase("pao"), phrase("pag"), phrase("ester"), phrase("inhibited"), phrase("antiscuff")
_FEEDS = phrase("splash"), phrase("circulation")
_SHARING = {
    "rigid": phrase("spread evenly over the lines of contact of rigid teeth"),
    "fe": phrase("shared as the FE model finds"),
}


def _draw(flank: FlankResults, names: Mapping[str, str], figure: "Figure") -> None:
    from pipeline.report.charts import flank as flank_charts  # late, as the terminal needs no plotting

    flank_charts.along_path(flank, names, POINTS, figure)


def _number(value: float | None, name: str) -> Number:
    """Results hold as mm what is shown in um, and as a fraction what is shown in percent."""
    return Number(None if value is None else round({"um": 1000, "%": 100}.get(name, 1) * value, 9), name)


def _row(label: str, value: Number) -> list[Cell]:
    return [label, value, value.shown_unit]


def _points_table(points: Mapping[str, AtPoint], names: Mapping[str, str]) -> Table:
    lines = [
        *((tr("Radius of curvature, {gear}", gear=names[gear]), f"{gear}_radius", "mm") for gear in GEARS),
        (tr("Relative radius, normal"), "relative_radius", "mm"),
        (tr("Line load"), "line_load", "N/mm"),
        (tr("Hertz pressure"), "hertz_pressure", "MPa"),
        (tr("Hertz half-width"), "half_width", "um"),
        (tr("Rolling speed, sum of both flanks"), "rolling_speed", "m/s"),
        (tr("Sliding speed"), "sliding_speed", "m/s"),
        *((tr("Specific sliding, {gear}", gear=names[gear]), f"{gear}_specific_sliding", "") for gear in GEARS),
        (tr("Minimum film"), "film_thickness", "um"),
        (tr("Lambda"), "film_ratio", ""),
        (tr("Friction coefficient"), "friction", ""),
        (tr("Flash temperature"), "flash_temperature", "K"),
    ]
    rows: list[list[Cell]] = [
        [label, *(_number(getattr(point, key), name) for point in points.values()), unit(name)]
        for label, key, name in lines
    ]
    rows.append(
        [tr("Regime"), *(term(point.regime) if point.regime else tr("unloaded") for point in points.values()), ""]
    )
    caption = tr("At the points of the path, from A to E; C is the pitch point")
    return Table(caption, ["", *(POINTS[name] for name in points), tr("Unit")], rows)


def _summary_table(flank: FlankResults) -> Table:
    oil = flank.oil
    rows = [
        _row(tr("Thinnest film"), _number(flank.film_thickness, "um")),
        _row(tr("Composite roughness Rq"), _number(flank.composite_roughness, "um")),
        _row(
            tr("Least lambda: {regime}", regime=term(flank.regime)),
            Number(flank.film_ratio, digits=3),
        ),
        _row(tr("Highest Hertz pressure"), Number(flank.hertz_pressure, "MPa")),
        _row(tr("Highest flash temperature, over the tooth's own"), Number(flank.flash_temperature, "K")),
        _row(tr("Mean friction coefficient"), Number(flank.mean_friction, digits=3)),
        _row(tr("Power lost to sliding"), Number(flank.power_loss, "kW", 3)),
        _row(tr("Efficiency of the mesh"), _number(flank.efficiency, "%")),
        _row(tr("Viscosity at {heat:gu}", heat=Number(40, CELSIUS)), Number(oil.viscosity_40, "mm2/s")),
        _row(
            tr("Working viscosity, at {heat:gu}", heat=Number(oil.temperature, CELSIUS)),
            Number(oil.viscosity, "mm2/s"),
        ),
        _row(
            tr("Pressure-viscosity coefficient, {origin}", origin=term(oil.pressure_viscosity_origin)),
            Number(oil.pressure_viscosity, "1/GPa"),
        ),
    ]
    return Table(tr("Film, heat and loss"), ["", tr("Value"), tr("Unit")], rows)


def _choice_section(flank: FlankResults) -> Section:
    choice, oil = flank.choice, flank.oil
    grade = (
        " " + tr("Its grade is ISO VG {grade}, for a viscosity index of 240.", grade=choice.grade)
        if choice.grade
        else ""
    )
    text = tr(
        "At {speed:.3gu} and {heat:gu}, AGMA 9005 asks for {classes} oil, fed by {method}.{grade} Its tables "
        "do not know the load or the roughness, so check the film. Where meshes share their oil, the slowest "
        "usually decides.",
        speed=Number(choice.pitch_speed, "m/s"),
        heat=Number(oil.temperature, CELSIUS),
        classes=f" {tr('or')} ".join(map(term, choice.classes)),
        method=term(choice.method),
        grade=grade,
    )
    others = {tr("By AGMA 9005"): choice.table_oil, tr("The case's kind, as viscous when warm"): choice.same_kind}
    oils = [(f"{label}: VG {other.grade}", other, other, other.stages) for label, other in others.items() if other]
    rows: list[list[Cell]] = [
        [
            label,
            term(each.base),
            Number(round(each.viscosity_index)),
            Number(each.viscosity, "mm2/s"),
            _number(film.film_thickness, "um"),
            Number(film.film_ratio, digits=3),
            term(film.regime),
            *((Number(stages.scuffing), Number(stages.micropitting)) if stages else ()),
        ]
        for label, each, film, stages in (*oils, (tr("The case's oil"), oil, flank, choice.stages))
    ]
    head = [
        tr("Oil"),
        tr("Base"),
        tr("Viscosity index"),
        labelled(tr("Working viscosity"), "mm2/s"),
        labelled(tr("Film"), "um"),
        tr("Lambda"),
        tr("Regime"),
        *((tr("FZG stage"), tr("FVA 54 stage")) if choice.stages else ()),
    ]
    remarks = [*map(worded, choice.notes)]
    if choice.stages:
        remarks.append(
            Explanation(
                tr(
                    "The last two columns are the stages that each oil must reach against scuffing and micropitting, "
                    "for the targets or else a safety of 1. A dash means that no stage is enough."
                )
            )
        )
    notes = [Bullets(remarks)] if remarks else []
    return Section(tr("Choice of oil"), [text, Table(tr("The thinnest film with each oil"), head, rows), *notes])


def flank_sections(engagement: EngagementResults | Lubricated) -> list[Section]:
    if (flank := engagement.flank) is None:
        return []
    names: dict[str, str] = {gear: gear_name(engagement, gear) for gear in GEARS}
    text = Explanation(
        tr(
            "The load is nominal, and {shared}; each point shows the most loaded place across the face. The film "
            "is Dowson and Higginson's, and the flash temperature Blok's. The loss is that of sliding in this one "
            "mesh, without churning, bearings and seals.",
            shared=term(_SHARING[flank.load_sharing]),
        )
    )
    caption = tr("Along the path of contact. B and D are one base pitch from its ends, and C is the pitch point.")
    picture = Picture(caption, partial(_draw, flank, names), 6.6)
    blocks: list[Block] = [text, _summary_table(flank), _points_table(flank.points, names), picture]
    return [Section(tr("Sliding and the oil film"), blocks), _choice_section(flank)]


def flank_blocks(results: LubricatedCase) -> list[Block]:
    """Of `gearfea flank`, for the terminal."""
    blocks: list[Block] = [assumptions_table(results)]
    for engagement in results.engagements:
        blocks += [worded(engagement.name), *(block for part in flank_sections(engagement) for block in part.blocks)]
    return [*blocks, *message_lists(results.messages)]


def flank_contents(results: LubricatedCase) -> list[Section]:
    """Of `gearfea flank`, for its page."""
    sections = message_sections(results.messages)
    for engagement in results.engagements:
        part = worded(engagement.name) if isinstance(results, LubricatedTrain) else ""
        sections += [replace(section, part=part) for section in flank_sections(engagement)]
    return [*sections, Section(tr("Assumptions"), [assumptions_table(results)])]
