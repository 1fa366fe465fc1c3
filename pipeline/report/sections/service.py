"""The section on the load factors by finite elements, beside the standards'."""

from collections.abc import Iterator

from pipeline.analysis.service.results import Band, Service
from pipeline.report.charts import service as charts
from pipeline.report.document import Block, Cell, Explanation, Number, Section, Symbol, Table, safety
from pipeline.report.links import factor_row
from pipeline.report.presentation import labelled, tr
from pipeline.report.sections.answer import rated_cell, singular_roots, targets_note
from pipeline.report.solved import Solved


def _factor(value: float | None) -> Number:
    return Number(value, digits=3)


def _reach(*bands: Band) -> Number:
    """The largest deviation within them."""
    return Number(1000 * (abs(sum(band.known for band in bands)) + sum(band.tolerance for band in bands)), "um", 3)


def _factors(solved: Solved, service: Service) -> Table:
    agma, iso, tolerances = solved.results.agma, solved.results.iso, service.tolerances
    across = tr(
        "{deflection} from shafts and modifications; the rest from {misalignment:u} of misalignment",
        deflection=_factor(service.K_Hbeta_deflection),
        misalignment=_reach(tolerances.helix, tolerances.alignment),
    )
    along = tr(
        "The peak line load, with {pitch:u} of pitch deviation and {profile:u} of profile slope",
        pitch=_reach(tolerances.pitch),
        profile=_reach(tolerances.profile),
    )
    sharing = tr("The pins' errors, on the meshes, the planets' bearings and the sun's support")
    rows = [
        ("K_A", "K_o", None, tr("FE takes ISO's")),
        *([("K_gamma", "K_gamma", service.K_gamma, sharing)] if service.K_gamma else []),
        ("K_v", "K_v", service.K_v, tr("Torsional vibration, excited by the transmission error and the deviations")),
        ("K_Hbeta", "K_H", service.K_Hbeta, across),
        ("K_Fbeta", "K_H", service.K_Fbeta, tr("The root stress under that load, over that on rigid shafts")),
        ("K_Halpha", "", service.K_Halpha, along),
        ("K_Falpha", "", service.K_Falpha, tr("The root stress with those deviations, over that without")),
    ]
    cells: list[list[Cell]] = [
        [Symbol(symbol), _factor(agma.find(agma_symbol)), _factor(iso.find(symbol)), _factor(own), cause]
        for symbol, agma_symbol, own, cause in rows
    ]
    caption = tr("Load factors. FE's are with the worst of the tolerances; AGMA has K_o and K_H")
    return Table(caption, [tr("Factor"), "AGMA", "ISO", tr("FE"), tr("What makes FE's")], cells)


def _spread(solved: Solved, service: Service) -> Table:
    columns = service.deflection, service.sample.median, service.sample.percentile_95, service
    iso = solved.results.iso
    rows: list[list[Cell]] = [
        [Symbol(symbol), *(_factor(getattr(one, symbol)) for one in columns), _factor(iso.find(symbol))]
        for symbol in ("K_gamma", "K_v", "K_Hbeta", "K_Fbeta", "K_Halpha", "K_Falpha")
        if getattr(service, symbol)
    ]
    for gear in solved.gears:
        if gear.fea.singular:
            continue
        stresses = *(one.of(gear.role).root_stress for one in columns), iso.find("sigma_F", gear.role)
        title = labelled(tr("Root stress, {gear}", gear=gear.name), "MPa")
        rows.append([title, *(Number(stress, "MPa") for stress in stresses)])
    stresses = *(one.contact_stress for one in columns), max(iso.value("sigma_H", gear.role) for gear in solved.gears)
    title = labelled(tr("Peak pressure, by Hertz's formula on the FE load"), "MPa")
    rows.append([title, *(Number(stress, "MPa") for stress in stresses)])
    caption = tr(
        "FE from perfect gears to the worst, with a sample of {size} gear sets. Each has the stresses of its own "
        "vibration and load sharing: the worst are at {load} times the nominal load",
        size=service.sample.size,
        load=_factor(service.stress_load_factor),
    )
    head = ["", tr("Without deviations"), tr("Median"), tr("95th percentile"), tr("Worst"), "ISO"]
    return Table(caption, head, rows)


def _safety(solved: Solved, service: Service) -> Table:
    iso = solved.results.iso
    rows: list[list[Cell]] = []
    for gear in solved.gears:
        own = service.of(gear.role)
        for symbol, again in (("S_F", (own.S_F_median, own.S_F)), ("S_H", (own.S_H_median, own.S_H))):
            least = iso.value(f"{symbol}min")
            by_iso = rated_cell(iso, symbol, gear.role, least, factor_row(solved.results, iso, symbol))
            by_fe = [by_iso if symbol == "S_F" and gear.fea.singular else safety(each, least) for each in again]
            rows.append([gear.title, Symbol(symbol), by_iso, *by_fe])
    head = [tr("Gear"), tr("Factor"), tr("With ISO's load factors"), tr("With FE's, median"), tr("With FE's, worst")]
    title = tr("ISO's safety factors. The verdict rests on the standards' own")
    return Table(title, head, rows, note=targets_note(solved.results))


def _corners(solved: Solved, service: Service) -> Iterator[str]:
    yield tr(
        "With the worst of the tolerances, contact may load a corner of a tooth. The root stresses and factors here "
        "leave out the higher stress at the top of the fillet beside it."
    )
    for gear in solved.gears:
        own = service.of(gear.role)
        if own.at_edge and own.corner_stress:
            stress = Number(own.corner_stress, "MPa", 3)
            yield tr("At the chamfer of the {gear} that is {stress:u}.", gear=gear.name, stress=stress)
        elif own.at_edge:
            yield tr("On the {gear} that may be twice the root stress or more, by the edge's shape.", gear=gear.name)


def _model(solved: Solved, service: Service) -> str:
    sentences = [
        tr(
            "The 3D contact is solved together with the shafts, at {load} times the nominal load. Running-in is not "
            "counted, and the housing is rigid.",
            load=_factor(service.load_factor),
        )
    ]
    for gear in solved.gears:
        if service.of(gear.role).shaft == "none":
            sentences.append(tr("The {gear} has no shaft in the case, so nothing bends it.", gear=gear.name))
    if service.axial_float is not None:
        shift = Number(1000 * service.axial_float, "um", 3)
        name = solved.gears[0].name
        sentences.append(
            tr("Both helices carry the same load, as the {gear} floats by {shift:u}.", gear=name, shift=shift)
        )
    return " ".join(sentences)


def service_section(solved: Solved, service: Service) -> Section:
    blocks: list[Block] = [
        _model(solved, service),
        _factors(solved, service),
        _spread(solved, service),
        Explanation(
            tr(
                "The worst has every deviation of both gears at its limit at once, which few gear sets come near. ISO "
                "adds smaller deviations and subtracts running-in. The stresses are elastic, and come from one coarse "
                "mesh without an error estimate. In two checks against CalculiX the root stresses were within 5 %, and "
                "under a loaded corner they can be 8 % low."
            )
        ),
        Explanation(
            tr(
                "K_Halpha and K_Falpha are what each column's peak adds to its factor across the face, so they need "
                "not rise from the median to the worst."
            )
        ),
        *singular_roots(solved),
        *([" ".join(_corners(solved, service))] if service.at_edge else []),
        _safety(solved, service),
    ]
    if service.pinion.line or service.wheel.line:
        blocks.append(
            solved.picture(tr("The shafts on their bearings, and how they bend."), charts.bent_shafts, in_service=True)
        )
    patterns = tr(
        "The contact pattern of gears without deviations: at {share} % of the nominal load, as in a check with "
        "marking compound, and in service. The pressure is Hertz's formula on the FE load.",
        share=round(100 * service.patterns.assembly_load),
    )
    blocks += [
        solved.picture(
            tr("The gap that opens across the face, and the load there."), charts.gap_and_load, 3.4, in_service=True
        ),
        solved.picture(patterns, charts.contact_patterns, 3.0, in_service=True),
    ]
    return Section(tr("Load factors in service"), blocks)
