"""The first section: FE, AGMA and ISO side by side, and why they differ."""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from pipeline.analysis.results import FeResults
from pipeline.comparison.stresses import Stresses
from pipeline.rating.results import SheetResults
from pipeline.report.document import (
    Anchor,
    Bullets,
    Cell,
    Difference,
    Explanation,
    Number,
    Picture,
    Section,
    Table,
    safety,
)
from pipeline.report.links import factor_row
from pipeline.report.names import GEARS, gear_name, place_name
from pipeline.report.presentation import capital, labelled, tr, unit
from pipeline.report.solved import Solved, present
from pipeline.results.whole import EngagementResults


class _Compared(NamedTuple):
    label: str
    brief: str  # under its bars
    stresses: Stresses
    error: float | None  # FE's, relative
    letter: str  # "F" in the root and "H" in the contact, as in the standards' symbols


def _root(label: str, brief: str, row: Stresses, error: float | None) -> _Compared:
    label = tr("{label} (sharp: FE singular, standards out of range)", label=label) if row.fea is None else label
    return _Compared(label, brief, row, error, "F")


def _stress(value: float | None, source: Anchor | None = None) -> Number:
    return Number(value, "MPa", source=source)


def _compared(results: EngagementResults) -> Iterator[_Compared]:
    comparison, fea = present(results.comparison), present(results.fea)
    for role in GEARS:
        gear, name = fea.of(role), gear_name(results, role)
        error = gear.hpstc.error if gear.hpstc else present(gear.face).error
        yield _root(tr("Root stress, {gear}", gear=name), name.capitalize(), comparison.root[role], error)
    for role, row in (comparison.root_3d or {}).items():
        name, error = gear_name(results, role), present(fea.of(role).face).error
        yield _root(tr("Root stress in 3D, {gear}", gear=name), f"{name.capitalize()}, 3D", row, error)
    for place, row in comparison.contact.items():
        label, brief = tr("Contact, {place}", place=place_name(place)), place_name(place)
        if fea.pressure_methods.get(place) == "hertz":
            label = tr("{label} (FE: Hertz's formula on its load)", label=label)
        error = fea.spatial.worst.error if place == "worst" and fea.spatial and fea.spatial.worst else None
        yield _Compared(label, capital(brief), row, error, "H")


def chart_key() -> str:
    return tr(
        "Nominal stresses, with every load factor 1. An error bar is FE's change from a coarser mesh; where there is "
        "none, no second mesh was solved. In brackets: how far FE lies from that standard."
    )


def answer_chart(results: EngagementResults, name: str = "") -> Picture:
    """`name` is the engagement's, in a train, whose charts share one key."""
    from pipeline.report.charts.comparison import Group, beside_standards  # late: the terminal shows the tables alone

    def plotted(letter: str) -> list[Group]:
        return [
            Group(brief, row.fea, error, *(beside.nominal if beside else None for beside in (row.agma, row.iso)))
            for _, brief, row, error, own in _compared(results)
            if own == letter and (row.fea or row.agma or row.iso)
        ]

    return Picture(name or chart_key(), partial(beside_standards, plotted("F"), plotted("H")), 2.9 if name else 3.4)


def nominal_table(results: EngagementResults) -> Table:
    rows: list[list[Cell]] = []
    for label, _, row, _, letter in _compared(results):
        stresses = [
            _stress(beside.nominal if beside else None, factor_row(results, sheet, f"sigma_{letter}0"))
            for beside, sheet in ((row.agma, results.agma), (row.iso, results.iso))
        ]
        differences = [Difference(beside.fea_ratio if beside else None) for beside in (row.agma, row.iso)]
        rows.append([label, _stress(row.fea), *stresses, *differences])
    head = ["", tr("FE"), "AGMA", "ISO", tr("FE vs AGMA"), tr("FE vs ISO")]
    caption = tr("Nominal stresses in {unit}: every load factor is 1", unit=unit("MPa"))
    if present(results.fea).spatial:
        caption += "; " + tr("3D FE spreads the load by itself")
    return Table(caption, head, rows)


def service_table(results: EngagementResults) -> Table:
    rows: list[list[Cell]] = []
    for label, _, row, _, letter in _compared(results):
        rows.append([label])
        for beside, sheet in ((row.agma, results.agma), (row.iso, results.iso)):
            own, by_fea = (beside.service, beside.fea_service) if beside else (None, None)
            rows[-1] += [_stress(own, factor_row(results, sheet, f"sigma_{letter}")), _stress(by_fea)]
    head = ["", "AGMA", tr("FE with AGMA's factors"), "ISO", tr("FE with ISO's factors")]
    return Table(tr("Service stresses in {unit}: each standard's own load factors", unit=unit("MPa")), head, rows)


def rated_cell(sheet: SheetResults, symbol: str, gear: str, target: float | None, source: Anchor | None = None) -> Cell:
    """A safety factor, or without a `target` a stress. A sharp root has neither."""
    if symbol.endswith("_F") and gear in (sheet.sharp_roots or ()):
        return tr("out of range")
    value = sheet.of(gear).get(symbol)
    return _stress(value, source) if target is None else safety(value, target, source)


def targets_note(results: EngagementResults) -> str:
    root, contact = (results.iso.value(f"S_{letter}min") for letter in "FH")
    return tr(
        "The targets are S_F = {root:g} and S_H = {contact:g}. What falls short is red.", root=root, contact=contact
    )


def safety_table(results: EngagementResults) -> Table:
    def rated(symbol: str, target: float | None = None) -> list[Cell]:
        sources = [(sheet, factor_row(results, sheet, symbol)) for sheet in (results.agma, results.iso)]
        return [rated_cell(sheet, symbol, gear, target, source) for sheet, source in sources for gear in GEARS]

    rows: list[list[Cell]] = []
    for letter, stress, factor in (
        ("F", tr("Root stress"), tr("Root safety factor")),
        ("H", tr("Contact stress"), tr("Contact safety factor")),
    ):
        rows.append([labelled(stress, "MPa"), *rated(f"sigma_{letter}")])
        target = results.iso.value(f"S_{letter}min")
        rows.append([factor, *rated(f"S_{letter}", target)])
        if results.peak:
            peaks = [(sheet, gear) for sheet in (results.peak.agma, results.peak.iso) for gear in GEARS]
            stress, factor = (tr("{what} at the peak torque", what=what) for what in (stress, factor))
            stresses = (rated_cell(sheet, f"sigma_{letter}", gear, None) for sheet, gear in peaks)
            rows.append([labelled(stress, "MPa"), *stresses])
            rows.append([factor, *(rated_cell(sheet, f"S_{letter}", gear, target) for sheet, gear in peaks)])
    head = ["", *(f"{standard} {gear_name(results, gear)}" for standard in ("AGMA", "ISO") for gear in GEARS)]
    return Table(tr("Rating in service"), head, rows, note=targets_note(results))


def singular_roots(solved: Solved) -> list[str]:
    """For each section that shows FE root stresses."""
    return [
        tr("The root of {gear} is singular: its stresses here hold only for these meshes.", gear=gear.name)
        for gear in solved.gears
        if gear.fea.singular
    ]


def both(first: str, second: str) -> str:
    return tr("{first} and {second}", first=first, second=second)


def _both(sheet: SheetResults, symbol: str) -> str:
    return both(*(str(Number(sheet.find(symbol, gear), digits=3)) for gear in GEARS))


def held_diameters(fea: FeResults, rack: bool) -> str:
    pinion, wheel = (Number(fea.of(gear).held_diameter, "mm") for gear in GEARS)
    return both(f"{pinion:.4gu}", tr("the rack's back")) if rack else both(f"{pinion:.4g}", f"{wheel:.4gu}")


def _spur_reasons(fea: FeResults, agma: SheetResults, iso: SheetResults) -> list[str]:
    peaks = [_stress(fea.of(gear).root_stress) for gear in GEARS]
    cycle = tr("That counts the neighbours, which still help as the teeth deflect, and any relief or friction.")
    if fea.spatial:
        cycle = tr("That is in 3D; the rows that are not in 3D are for an even load.")
    in_cycle = tr(
        "Over the mesh cycle the FE root stress peaks at {peaks}. {remark}",
        peaks=both(str(peaks[0]), format(peaks[1], "u")),
        remark=cycle,
    )
    return [
        Explanation(
            tr(
                "Root stress: all three put the whole load at each gear's highest point of single contact. FE is the "
                "largest principal stress in the fillet; AGMA's is F_t / (b m_t Y_J); ISO's is sigma_F0, without the "
                "rim factor."
            )
        ),
        Explanation(
            tr(
                "AGMA takes the section where Lewis's parabola touches the fillet and subtracts the radial "
                "compression. Its K_f ({K_f}) is a fatigue notch factor, below the elastic concentration that FE "
                "finds.",
                K_f=_both(agma, "K_f"),
            ),
            "K_f",
        ),
        Explanation(
            tr(
                "ISO takes the section at the 30 degree tangent (60 in a ring) and counts bending alone. Its Y_S "
                "({Y_S}) is one fit for the notch, shear and compression together.",
                Y_S=_both(iso, "Y_S"),
            ),
            "Y_S",
        ),
        *([] if fea.pinion.singular or fea.wheel.singular else [in_cycle]),
        Explanation(
            tr(
                "Contact: AGMA's stress is Hertz's at the smaller gear's lowest point of single contact. ISO "
                "multiplies Hertz's by Z_eps = {Z_eps:.3f} for load sharing, while FE puts the whole load on one "
                "tooth pair.",
                Z_eps=iso.value("Z_eps"),
            ),
            "Z_eps",
        ),
    ]


def _helical_reasons(iso: SheetResults) -> list[str]:
    return [
        Explanation(
            tr(
                "Root stress: FE is the largest principal stress in the fillet over the mesh cycle, with the load "
                "shared along the lines of contact as the teeth deflect. AGMA's is F_t / (b m_t Y_J) and ISO's is "
                "sigma_F0."
            )
        ),
        Explanation(
            tr(
                "Both standards rate a virtual spur tooth. AGMA loads its tip and corrects by C_h and the least "
                "length of the lines of contact. ISO corrects by Y_beta = {Y_beta:.3f}, and since 2019 by f_eps.",
                Y_beta=iso.value("Y_beta"),
            ),
            "Y_beta",
        ),
        Explanation(
            tr(
                "Contact: FE is Hertz's formula on the local load, the largest across the face; the highest pressure "
                "clear of the edges is resolved on a fine mesh. AGMA spreads the load evenly over the shortest lines "
                "of contact, and ISO uses Z_eps and Z_beta. ISO's Z_B allows for the worst point, which neither "
                "standard locates."
            )
        ),
    ]


def _reasons(results: EngagementResults) -> list[str]:
    fea, agma, iso = present(results.fea), results.agma, results.iso
    reasons = _helical_reasons(iso) if results.geometry.helix_angle else _spur_reasons(fea, agma, iso)
    if fea.spatial:
        reasons.append(
            tr(
                "In 3D the load across the face peaks at {factor:.2f} times its mean. K_H and K_Hbeta allow for that "
                "too, so a 3D stress with the standards' factors counts it twice.",
                factor=fea.spatial.face_load_factor,
            )
        )
    if results.geometry.transverse_contact_ratio >= 2 and not results.geometry.helix_angle:
        reasons.append(
            tr(
                "With a contact ratio over 2 there is no single contact, and the FE root stress in the table is an "
                "upper bound. ISO allows for the second pair by f_eps = 0.7: compare it with the mesh cycle's."
            )
        )
    if fea.model == "plane stress":
        reasons.append(tr("The standards' contact stress is for plane strain. Plane stress gives about 5 % less."))
    for key, sheet in (("AGMA", agma), ("ISO", iso)):
        if given := dict.fromkeys(factor.symbol for factor in sheet.factors or () if factor.origin == "given"):
            reasons.append(
                tr(
                    "Given in the case, and not found from the geometry: {standard}'s {symbols}.",
                    standard=key,
                    symbols=", ".join(given),
                )
            )
    return reasons


def answer_section(results: EngagementResults) -> Section:
    """Without its chart, which stands before all the tables of a report."""
    blocks = nominal_table(results), Bullets(_reasons(results)), service_table(results), safety_table(results)
    return Section(tr("FE beside AGMA and ISO"), blocks)
