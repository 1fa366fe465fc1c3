"""Gears from the user's own files: as they were recognised, and beside the ideal generated gear."""

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

from pipeline.comparison.own_gear import OwnGear
from pipeline.design.measured.description import about
from pipeline.design.measured.results import Inspection, RecognisedGear, ToothSide
from pipeline.report.document import Block, Cell, Difference, Number, Picture, Section, Table
from pipeline.report.names import gear_name
from pipeline.report.presentation import MODULE, capital, labelled, phrase, term, tr, worded
from pipeline.report.sections.messages import message_lists, message_sections
from pipeline.results.whole import EngagementResults

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_CONFIDENCE = {
    "given": phrase("The module and the pressure angle are those that were given."),
    "high": phrase("Confidence is high: no other usual module and pressure angle come near."),
    "medium": phrase(
        "Confidence is medium: the pitch is unusual, the flank is no close involute, or another pair fits."
    ),
    "low": phrase("Confidence is low: another pair fits about as well, or the flank is far from any involute."),
}
_HANDS = {"right": phrase("right hand"), "left": phrase("left hand"), None: phrase("spur")}


def _row(label: str, value: float | None, unit: str = "mm", digits: int = 5) -> list[Cell]:
    return [labelled(label, unit) if unit else label, Number(value, unit, digits)]


def _sizes(gear: RecognisedGear, caption: str) -> Table:
    kind = tr("double helical") if gear.double_helical else term(_HANDS[gear.hand])
    rows = [
        _row(tr("Teeth"), gear.teeth, ""),
        _row(f"{tr('Helix angle')}, {kind}", abs(gear.helix_angle), "deg"),
        _row(tr("Face width"), gear.face_width),
        *([_row(tr("Gap between the helices"), gear.gap)] if gear.gap else []),
        _row(tr("Tip diameter"), gear.tip_diameter),
        _row(tr("Reference diameter"), gear.reference_diameter),
        _row(tr("Base diameter"), gear.base_diameter),
        _row(tr("Root diameter"), gear.root_diameter),
        _row(tr("Normal tooth thickness"), gear.tooth_thickness, digits=4),
        _row(tr("Least radius of the root"), gear.root_radius, digits=3),
        _row(tr("Outside diameter"), gear.rim_diameter) if gear.internal else _row(tr("Bore"), gear.bore),
    ]
    if gear.keyway:
        rows += [
            _row(tr("Keyway width"), gear.keyway.width, digits=4),
            _row(tr("Keyway depth"), gear.keyway.depth, digits=4),
        ]
    return Table(caption, ["", tr("Measured")], rows)


def _pitches(gear: RecognisedGear) -> Table:
    pitches = gear, *gear.alternatives
    rows: list[list[Cell]] = [
        [labelled(tr("Normal module"), MODULE), *(Number(one.module, MODULE, 5) for one in pitches)],
        [labelled(tr("Diametral pitch"), "1/in"), *(Number(one.diametral_pitch, "1/in", 5) for one in pitches)],
        [labelled(tr("Circular pitch"), "mm"), *(Number(one.circular_pitch, "mm", 5) for one in pitches)],
        [labelled(tr("Pressure angle"), "deg"), *(Number(one.pressure_angle, "deg") for one in pitches)],
        [tr("Profile shift"), *(Number(round(one.profile_shift, 3), digits=3) for one in pitches)],
        [labelled(tr("Thinning"), "mm"), *(Number(round(one.thinning, 4), "mm", 3) for one in pitches)],
        [
            labelled(tr("Flank deviation"), "um"),
            *(Number(round(1000 * one.flank_deviation, 2), "um", 3) for one in pitches),
        ],
    ]
    head = ["", tr("Taken"), *(tr("Or") for _ in gear.alternatives)]
    return Table(tr("An involute fixes only its base circle, so module and pressure angle are a reading"), head, rows)


def _draw(gear: RecognisedGear, ideal: ToothSide | None, figure: "Figure") -> None:
    from pipeline.report.charts.own_gear import tooth_and_deviation

    tooth_and_deviation(gear, ideal, figure)


def _picture(gear: RecognisedGear, ideal: ToothSide | None = None) -> Picture:
    plot = partial(_draw, gear, ideal)
    return Picture(tr("The tooth's transverse section, and its flank against the involute."), plot)


def _recognised(gear: RecognisedGear, caption: str) -> Iterator[Block]:
    yield _sizes(gear, caption)
    centre, axis = (
        "; ".join(f"{Number(value, unit):.5g}" for value in own) for own, unit in ((gear.centre, "mm"), (gear.axis, ""))
    )
    yield tr("In the file its middle is at ({centre}), and its axis along ({axis}).", centre=centre, axis=axis)
    yield _pitches(gear)
    yield term(_CONFIDENCE[gear.confidence])


def _title(gear: RecognisedGear) -> str:
    return capital(worded(about(gear)))


def inspection_blocks(results: Inspection) -> list[Block]:
    """For the terminal."""
    return [
        *(block for gear in results.gears for block in _recognised(gear, _title(gear))),
        *message_lists(results.messages),
    ]


def inspection_contents(results: Inspection) -> list[Section]:
    gears = [Section(_title(gear), [_picture(gear), *_recognised(gear, tr("Sizes"))]) for gear in results.gears]
    return [*gears, *message_sections(results.messages)]


def _beside_ideal(own: OwnGear, name: str) -> Table:
    rows: list[list[Cell]] = []
    at_a_corner = {"fea": tr("singular"), "rho": tr("sharp")} | dict.fromkeys(("agma", "iso"), tr("out of range"))
    for label, unit, key in (
        (tr("Root diameter"), "mm", "root_diameter"),
        (tr("Fillet radius at ISO's section"), "mm", "rho_F"),
        (tr("Nominal root stress by FE"), "MPa", "fea_root_stress"),
        (tr("Root stress by FE in the mesh cycle"), "MPa", "fea_cycle_root_stress"),
        (tr("Nominal root stress by AGMA"), "MPa", "agma_root_stress"),
        (tr("Nominal root stress by ISO"), "MPa", "iso_root_stress"),
        (tr("Root safety factor by AGMA"), "", "agma_safety"),
        (tr("Root safety factor by ISO"), "", "iso_safety"),
        (tr("Transmission error, peak to peak"), "mm", "transmission_error"),
    ):
        measured, ideal = getattr(own.measured, key), getattr(own.ideal, key, None)
        if measured is not None or ideal is not None:
            void = at_a_corner.get(key.partition("_")[0]) if own.recognised.sharp_root and not measured else None
            change = Difference(measured / ideal if measured and ideal else None)
            shown = void or Number(measured, unit)
            rows.append([labelled(label, unit) if unit else label, shown, Number(ideal, unit), change])
    caption = tr("The file of {gear} beside the ideal gear", gear=name)
    return Table(caption, ["", tr("In the file"), tr("Ideal"), tr("Difference")], rows)


def ideal_tables(results: EngagementResults) -> list[Table]:
    return [_beside_ideal(own, gear_name(results, role)) for role, own in (results.own_gears or {}).items()]


def own_gear_sections(results: EngagementResults) -> list[Section]:
    """One for each gear that has a file."""
    sections = []
    for role, own in (results.own_gears or {}).items():
        name = gear_name(results, role)
        method = tr(
            "The ideal gear has the same involute, thickness, tip and body, and the root that its basic rack generates."
        )
        if not own.ideal:
            method = tr("No ideal gear is shown: its basic rack cannot cut it, or it would not mesh.")
        elif own.recognised.internal:
            method += " " + tr(
                "ISO's formulas give a helical ring, and in the 2006 edition any ring, a rounder fillet than is cut. "
                "Where no cutter fits the file's root, part of the difference by ISO is not the file's: compare by FE."
            )
        blocks: list[Block] = [method, _beside_ideal(own, name), _picture(own.recognised, own.ideal_side)]
        title = tr("The file of {gear}: {file}", gear=name, file=own.file)
        sections.append(Section(title, [*blocks, *_recognised(own.recognised, tr("Sizes"))]))
    return sections
