"""The sections on a plane finite-element solution."""

from functools import partial

from pipeline.analysis.results import PlaneCycle, PrescribedRoot
from pipeline.report.charts import drawings, fields
from pipeline.report.charts import plane as charts
from pipeline.report.document import Block, Cell, Difference, Number, Section, Table
from pipeline.report.names import place_name
from pipeline.report.presentation import labelled, term, tr, unit
from pipeline.report.sections.answer import both, held_diameters, singular_roots
from pipeline.report.sections.rim import rim_sections
from pipeline.report.solved import Solved, present


def _model(solved: Solved) -> Section:
    fea = solved.fea
    text = tr(
        "Linear elastic, {model}, at nominal load spread evenly over the common face width: {load:.4gu}. Root "
        "and contact stress come from segments of {teeth} teeth, fixed at diameters {held}, with their cut "
        "faces {faces}.",
        model=tr("plane stress") if fea.model == "plane stress" else tr("plane strain"),
        load=Number(fea.line_load, "N/mm"),
        teeth=tr("all") if all(present(fea.teeth) >= gear.geometry.teeth for gear in solved.gears) else fea.teeth,
        held=held_diameters(fea, bool(solved.geometry.rack)),
        faces={"held": tr("fixed in place"), "sliding": tr("free to slide"), "free": tr("free")}[
            present(fea.cut_faces)
        ],
    )
    if fea.cycle:
        friction = tr("a friction coefficient of {friction:g}", friction=fea.friction or 0)
        text += " " + tr(
            "The mesh cycle takes {teeth} teeth on the whole body of each gear, with {friction}.",
            teeth=fea.cycle.teeth,
            friction=friction if fea.friction else tr("no friction"),
        )
    caption = tr("The root-stress meshes near the teeth: curved six-node triangles.")
    return Section(tr("The plane model"), [text, solved.picture(caption, fields.meshes, 3.0, field="root")])


def _root(solved: Solved) -> Section:
    stress = tr(
        "Largest principal stress with the whole load at the highest point of single contact. The scale just "
        "covers the fillet's peak, which is circled. The zone right under the load is greyed out: this mesh does not "
        "resolve the contact."
    )
    run = tr("Stress along the loaded fillet, with each standard's nominal stress at its own section.")
    pictures = [
        solved.picture(stress, fields.root_fields, field="root"),
        solved.picture(tr("The critical sections and their chords."), drawings.critical_sections, 3.6),
        solved.picture(run, charts.fillet_runs, 3.0),
    ]
    return Section(tr("Root stress"), pictures)


def _prescribed(solved: Solved, loads: list[PrescribedRoot]) -> Section:
    directions = {"normal": tr("whole force"), "tangential": tr("tangential part")}
    rows: list[list[Cell]] = [
        [
            f"{number}: {term(load.gear)}, {directions[load.direction]}",
            Number(load.force, "N"),
            Number(load.load_diameter / 2, "mm", 5),
            Number(load.friction, digits=3),
            Number(load.stress, "MPa"),
            Number(load.compression, "MPa"),
            Number(100 * load.error, digits=1),
        ]
        for number, load in enumerate(loads, 1)
    ]
    head = [tr("Load"), labelled(tr("Normal force"), "N"), labelled(tr("Radius"), "mm"), tr("Friction")]
    head += [labelled(tr("Tension"), "MPa"), labelled(tr("Compression"), "MPa"), labelled(tr("Mesh error"), "%")]
    picture = solved.picture(tr("Stress along the loaded fillet."), charts.prescribed_runs, 3.0)
    return Section(tr("Prescribed loads"), [Table(tr("Peak fillet stresses"), head, rows), picture])


def _path(solved: Solved, cycle: PlaneCycle) -> Section:
    rigid = solved.geometry.transverse_contact_ratio
    text = tr(
        "Under load the contact ratio is {loaded:.2f}, against {rigid:.2f} for rigid teeth.",
        loaded=cycle.loaded_contact_ratio,
        rigid=rigid,
    )
    caption = tr(
        "One tooth pair through the mesh. A and E end the path of contact, {inner}, and C is the pitch point. "
        "Beyond A and E a corner touches, and no pressure is shown.",
        inner=tr("B and D end single contact") if rigid < 2 else tr("B and D are one base pitch from E and A"),
    )
    return Section(tr("Along the path of contact"), [text, solved.picture(caption, charts.along_path, 5.4)])


def _contact(solved: Solved) -> Section:
    if not (contacts := solved.fea.resolved):
        return Section(tr("Contact pressure"), [tr("No contact was resolved; see the warnings.")])
    rows: list[list[Cell]] = []
    shear = tr("Largest shear in the {gear}", gear=solved.gears[0].name)
    for place, contact in contacts.items():
        hertz = contact.hertz
        for where, label, name, found, exact in (
            (place_name(place).capitalize(), tr("Peak pressure"), "MPa", contact.pressure, hertz.pressure),
            ("", tr("Half-width"), "mm", contact.half_width, hertz.half_width),
            ("", shear, "MPa", contact.pinion.shear, hertz.shear),
            ("", tr("Depth of that shear"), "mm", contact.pinion.shear_depth, hertz.shear_depth),
        ):
            rows.append([where, label, Number(found, name), Number(exact, name), unit(name), Difference(found / exact)])
    first = next(iter(contacts))
    caption = tr(
        "Largest shear stress in the plane, under the contact at the {place}. It exceeds Hertz's because the "
        "tooth's bending adds to it.",
        place=place_name(first),
    )
    blocks: list[Block] = [
        solved.picture(tr("Pressure on meshes that resolve the contact."), charts.against_hertz, 3.0),
        Table(
            tr("The whole load on one tooth pair"),
            [tr("Place"), tr("Quantity"), tr("FE"), "Hertz", tr("Unit"), tr("FE vs Hertz")],
            rows,
        ),
        solved.picture(caption, partial(fields.contact_fields, first), 3.2, f"contact_{first}"),
    ]
    return Section(tr("Contact pressure"), blocks)


def _convergence(solved: Solved) -> Section:
    rows: list[list[Cell]] = []
    for gear in solved.gears:
        segment = tr("{gear}, segment", gear=gear.title)
        models = [(segment, one.fillet_size, Number(one.unknowns), one.stress) for one in gear.hpstc.convergence]
        if whole := gear.fea.root_stress_hpstc_whole_body:
            models.append((tr("{gear}, whole body", gear=gear.title), None, Number(None), whole))
        for label, size, unknowns, stress in models:
            change = Difference(stress / gear.hpstc.stress)
            rows.append([label, Number(size, "mm", 3), unknowns, Number(stress, "MPa", 5), change])
    text = tr(
        "The estimated mesh errors of the root stresses are {errors}: the whole change from a mesh of twice "
        "the element size.",
        errors=both(*(f"{Number(100 * gear.hpstc.error, '%'):.2fu}" for gear in solved.gears)),
    )
    head = [tr("Model"), labelled(tr("Element size in the fillet"), "mm"), tr("Unknowns")]
    head += [labelled(tr("Root stress"), "MPa"), tr("Against the reported stress")]
    table = Table(tr("Load at the highest point of single contact"), head, rows)
    return Section(tr("Convergence"), [text, *singular_roots(solved), table])


def plane_sections(solved: Solved) -> list[Section]:
    fea = solved.fea
    return [
        _model(solved),
        _root(solved),
        *([_prescribed(solved, fea.loads)] if fea.loads else []),
        *rim_sections(solved),
        *([_path(solved, fea.cycle)] if fea.cycle else []),
        _contact(solved),
        _convergence(solved),
    ]
