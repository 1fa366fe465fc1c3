"""The sections on a 3D finite-element solution."""

from functools import partial

from pipeline.analysis.results import SpatialDetail
from pipeline.report.charts import spatial as charts
from pipeline.report.document import Block, Cell, Difference, Explanation, Number, Picture, Section, Symbol, Table
from pipeline.report.presentation import labelled, tr
from pipeline.report.sections.answer import held_diameters, singular_roots
from pipeline.report.solved import Solved


def _model(solved: Solved, detail: SpatialDetail) -> Section:
    text = tr(
        "Linear elastic, frictionless, at nominal load, with quadratic wedges. Each gear is its whole body with "
        "{teeth} of its teeth. They are fixed at diameters {diameters}. Shafts and bearings are rigid: their "
        "deflection enters only as the case's misalignment.",
        teeth=detail.teeth,
        diameters=held_diameters(solved.fea, bool(solved.geometry.rack)),
    )
    if solved.geometry.double_helical:
        text += " " + tr("The lower helix is modelled, with half the torque.")
    return Section(tr("The 3D model"), [text])


def _contact(solved: Solved, detail: SpatialDetail) -> Section:
    rows: list[list[Cell]] = [
        [tr("FE: the largest load on the face over the mean"), "", Number(detail.face_load_factor, digits=3)],
        ["AGMA", Symbol("K_H"), Number(solved.results.agma.find("K_H"), digits=3)],
        ["ISO", Symbol("K_Hbeta"), Number(solved.results.iso.find("K_Hbeta"), digits=3)],
    ]
    caption = tr(
        "The contact pattern: Hertz's formula on FE's local load, as the lines of contact pass. White are "
        "those at the highest pressure clear of the edges, which is circled. At the flank's edges the true pressure "
        "is singular."
    )
    loads = tr(
        "The load at that position, and through the cycle. The dots are the mean of the solved positions. On a helix "
        "they scatter with the count of positions in contact, which the line evens out."
    )
    blocks: list[Block] = [
        solved.picture(caption, charts.contact_pattern),
        solved.picture(loads, charts.line_loads, 3.0),
        Table(tr("Load across the face"), ["", tr("Factor"), tr("Value")], rows),
        Explanation(tr("The standards' factors also allow for manufacturing errors and for the deflection of shafts.")),
    ]
    if worst := detail.worst:
        caption = tr(
            "The highest pressure clear of the edges, on 3D meshes that resolve it: {pressure:.4gu}, {difference} "
            "from Hertz's {hertz:.4gu} for its load.",
            pressure=Number(worst.pressure, "MPa"),
            difference=Difference(worst.pressure / worst.hertz.pressure),
            hertz=Number(worst.hertz.pressure, "MPa"),
        )
        if worst.error is not None:
            caption += " " + tr("Coarser meshes change it by {error:.1%}.", error=worst.error)
        blocks.append(Picture(caption, partial(charts.worst_contact, worst, solved.gears[0].name), 2.6))
    return Section(tr("Contact across the face"), blocks)


def _root(solved: Solved) -> Section:
    rows: list[list[Cell]] = [
        [gear.title, Number(one.unknowns), Number(one.stress, "MPa"), Difference(one.stress / gear.fea.root_stress)]
        for gear in solved.gears
        for one in gear.face.convergence
    ]
    caption = tr("The peak along the fillet in each section. The result is marked.")
    head = [tr("Gear"), tr("Unknowns"), labelled(tr("Root stress"), "MPa"), tr("Against the reported stress")]
    if ends := [level.ends for gear in solved.gears for level in gear.face.convergence if level.ends is not None]:
        head.append(labelled(tr("Near the ends"), "MPa"))
        rows = [[*row, Number(stress, "MPa")] for row, stress in zip(rows, ends, strict=True)]
    table = Table(tr("The error estimate: the change from a coarser mesh"), head, rows)
    picture = solved.picture(caption, charts.root_across_face)
    return Section(tr("Root stress across the face"), [*singular_roots(solved), picture, table])


def spatial_sections(solved: Solved, detail: SpatialDetail) -> list[Section]:
    return [_model(solved, detail), _contact(solved, detail), _root(solved)]
