"""The section on thin rims and keyways, beside AGMA's K_B and ISO's Y_B."""

from functools import partial

from pipeline.analysis.results import Rim
from pipeline.report.charts.fields import rim_field
from pipeline.report.document import Block, Cell, Explanation, Number, Picture, Section, Symbol, Table
from pipeline.report.presentation import labelled, phrase, term, tr, unit
from pipeline.report.solved import Solved

_LABELS = {
    "free rim": phrase("rim free to bend"),
    "press fit": phrase("keyway, press fit"),
    "key": phrase("keyway, driven by the key"),
}
_METHODS = {
    "free rim": phrase(
        "A free rim is five teeth fixed only at their cut faces, as between spokes; its reference is the same "
        "model with a thick rim. A web or a shaft holds a rim better, and supports further apart hold it "
        "less."
    ),
    "key": phrase(
        "The keyway lies under the loaded tooth. In a press fit the bore is fixed, and the fit's own stress is "
        "left out. Driven by the key, the hub slides on a rigid shaft and may lift off it, and the key "
        "presses evenly on one wall. The reference is the whole gear with a fixed bore and no keyway. No "
        "standard here rates its corners."
    ),
}


def _stresses(label: str, rim: Rim) -> list[list[Cell]]:
    """A row for each place that this model has."""
    places = (
        (tr("Root of the loaded tooth"), rim.root),
        (tr("Roots of the neighbouring teeth"), rim.neighbours),
        (tr("Back of the rim") if rim.support == "free rim" else tr("Floor of the keyway"), rim.inner),
        (tr("Corners of the keyway"), rim.corner),
    )
    rows: list[list[Cell]] = [
        ["", place, Number(peaks.tension, "MPa"), Number(peaks.compression, "MPa"), ""]
        for place, peaks in places
        if peaks
    ]
    rows[0][0], rows[0][-1] = label, Number(100 * rim.error, digits=2)
    return rows


def _factors(solved: Solved, gear: str, rim: Rim) -> list[Cell]:
    allowed = solved.results.agma.find("K_B", gear), solved.results.iso.find("Y_B", gear)

    def marked(ratio: float | None) -> Number:
        return Number(ratio, alarm=ratio is not None and any(factor and ratio > 1.05 * factor for factor in allowed))

    return [
        Number(rim.backup_ratio, digits=3),
        Number(rim.reference.root.tension, "MPa"),
        marked(rim.ratio),
        Number(rim.stress_range, "MPa"),
        marked(rim.stress_range and rim.reference.stress_range and rim.stress_range / rim.reference.stress_range),
        *map(Number, allowed),
    ]


def rim_sections(solved: Solved) -> list[Section]:
    """None, unless a gear has a keyway or a thin rim."""
    cases = [
        (f"{gear.title}: {term(_LABELS[rim.support])}", gear, rim)
        for gear in solved.gears
        for rim in gear.fea.rim or ()
    ]
    if not cases:
        return []
    supports = {rim.support for _, _, rim in cases}
    blocks: list[Block] = [Explanation(term(text)) for support, text in _METHODS.items() if support in supports]
    caption = tr(
        "Largest and least stress in {unit}, with the whole nominal load at the highest point of single contact",
        unit=unit("MPa"),
    )
    head = [tr("Case"), tr("Place"), tr("Largest stress"), tr("Least stress")]
    head.append(labelled(tr("Mesh error"), "%"))
    rows = [row for label, _, rim in cases for row in _stresses(label, rim)]
    blocks.append(Table(caption, head, rows, note=tr("Tension is positive, and compression negative.")))
    blocks.append(
        Explanation(
            tr(
                "The next table sets the root against its reference model. The stress range is the largest swing at "
                "one point of the root, as the load passes from tooth to tooth. AGMA's K_B and ISO's Y_B are the "
                "ratios that the standards allow for."
            )
        )
    )
    caption = tr("The root against the reference. A marked ratio is over 5 % above what a standard allows for")
    head = [tr("Case"), tr("Rim thickness over tooth depth"), labelled(tr("Tension in the reference"), "MPa")]
    head += [tr("Tension over the reference's"), labelled(tr("Stress range"), "MPa"), tr("Range over the reference's")]
    head += [Symbol("AGMA K_B"), Symbol("ISO Y_B")]
    rows = [[label, *_factors(solved, gear.role, rim)] for label, gear, rim in cases]
    note = tr("The stress range is found only for a rim that is free to bend.") if supports != {"free rim"} else ""
    blocks.append(Table(caption, head, rows, note=note))
    for label, gear, rim in cases:
        caption = tr(
            "{case}. Principal stress; each scale just covers the peak named above it. The zone right under the "
            "load is greyed out.",
            case=label,
        )
        stem = f"{gear.role}_{rim.field}"
        blocks.append(solved.shown(Picture(caption, partial(rim_field, solved.with_only(stem), gear, rim)), stem))
    return [Section(tr("Rims and keyways"), blocks)]
