"""The section on scuffing, micropitting and flank fracture."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from pipeline.case.tables.pair import TargetTable
from pipeline.comparison.safeties import Safety, flank_safeties
from pipeline.records.gears import GEARS
from pipeline.report.document import (
    Block,
    Bullets,
    Cell,
    Difference,
    Explanation,
    Number,
    Picture,
    Section,
    Symbol,
    Table,
    safety,
)
from pipeline.report.links import factor_row
from pipeline.report.names import gear_name
from pipeline.report.presentation import CELSIUS, labelled, phrase, term, tr, unit, worded
from pipeline.report.sections.listings import sheet_table
from pipeline.report.sections.messages import merged
from pipeline.results.whole import EngagementResults
from pipeline.tribology.failure.fracture import EXPOSURE_LIMIT, USUAL_SAFETY
from pipeline.tribology.failure.remarks import MODES, needed_depth, needed_stage
from pipeline.tribology.failure.results import FractureResults, OilModeResults

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from pipeline.report.charts.failure import Panel

_NAMES = {
    "S_int": phrase("Scuffing, by integral temperature"),
    "S_B": phrase("Scuffing, by flash temperature"),
    "S_lambda": phrase("Micropitting"),
    "S_FF": phrase("Flank fracture"),
}


def _modes(results: EngagementResults) -> dict[str, OilModeResults | FractureResults]:
    return {mode: found for mode in MODES if (found := getattr(results, mode))}


def _oil_modes(results: EngagementResults) -> dict[str, OilModeResults]:
    return {mode: found for mode, found in _modes(results).items() if isinstance(found, OilModeResults)}


def _remark(results: EngagementResults, one: Safety) -> str:
    if one.gear and results.flank_fracture:
        depth = worded(needed_depth(results.flank_fracture.parts[one.gear], one.target))
        return f"{tr('At an assumed case depth.')} {depth}" if one.lacks else depth
    if found := _oil_modes(results).get(one.mode):
        return worded(needed_stage(one.mode, found.stage_needed))
    return tr("Not rated.")


def failure_tables(results: EngagementResults, target: TargetTable) -> list[Table]:
    """The answer: each mode's safety, and what the pair needs. Nothing if no mode was rated."""
    safeties = list(flank_safeties(results, target))
    by_A = any(one.method_A is not None for one in safeties)
    rows: list[list[Cell]] = []
    for one in safeties:
        label = term(_NAMES[one.symbol]) + (f", {gear_name(results, one.gear)}" if one.gear else "")
        least = one.target or (USUAL_SAFETY if one.gear else 1.0)
        source = factor_row(results, sheet, one.symbol) if (sheet := _modes(results).get(one.mode)) else None
        values = [safety(one.value, least, source), safety(one.method_A, least)][: 1 + by_A]
        rows.append([label, Symbol(one.symbol), *values, Number(one.target, digits=3), _remark(results, one)])
    needs = tr("What it needs by method B") if by_A else tr("What it needs")
    head = ["", tr("Symbol"), *(tr("Method B"), tr("Method A"))[: 1 + by_A], tr("Target"), needs]
    note = tr("Red is under the target, or without one under 1 (flank fracture: {usual:g}).", usual=USUAL_SAFETY)
    if by_A:
        note += " " + tr("Method B shares the load as the standard does; method A takes FE's local pressure.")
    return [Table(tr("The other ways a flank fails"), head, rows, note=note)] if rows else []


def _methods_table(results: EngagementResults) -> Iterator[Table]:
    lines = [
        (results.scuffing, "theta_flmax", None, tr("Highest flash temperature"), "K"),
        (results.scuffing, "theta_Bmax", None, tr("Highest contact temperature"), CELSIUS),
        (results.micropitting, "h_min", None, tr("Thinnest film"), "um"),
        (results.micropitting, "lambda_GFmin", None, tr("Least specific film thickness"), ""),
        *(
            (results.flank_fracture, symbol, gear, f"{label}, {gear_name(results, gear)}", name)
            for gear in GEARS
            for symbol, label, name in (
                ("p_dyn", tr("Pressure at the largest exposure"), "MPa"),
                ("A_max", tr("Largest exposure"), ""),
                ("CHD_needed", tr("Case depth that would do"), "mm"),
            )
        ),
    ]
    rows: list[list[Cell]] = []
    for mode, symbol, gear, label, name in lines:
        if mode and mode.method_A and (by_B := mode.find(symbol, gear)) is not None:
            by_A = mode.method_A.find(symbol, gear)
            ratio = by_A / by_B if by_A and by_B and name != CELSIUS else None
            rows.append([label, Number(by_B, name), Number(by_A, name), unit(name), Difference(ratio)])
    for key, found in _oil_modes(results).items():
        if found.method_A:
            stages = Number(found.stage_needed), Number(found.method_A.stage_needed)
            rows.append([f"{worded(MODES[key])}: {tr('stage needed')}", *stages, "", Difference(None)])
    if rows:
        head = ["", tr("Method B"), tr("Method A"), tr("Unit"), tr("A vs B")]
        note = tr(
            "These include the load factors and follow ISO's formulas, so they differ from the nominal figures under "
            "sliding and the oil film. A dash for a stage or a case depth means that none is enough."
        )
        yield Table(tr("The standards' load sharing beside FE's local pressure"), head, rows, note=note)


def _stages_table(results: EngagementResults, target: TargetTable) -> Iterator[Table]:
    columns = {key: own for found in _oil_modes(results).values() for key, own in (found.by_stage or {}).items()}
    stages = sorted({int(stage) for own in columns.values() for stage in own if int(stage) > 4})
    rows: list[list[Cell]] = [
        [Symbol(key), *(safety(own.get(str(stage)), getattr(target, key) or 1.0) for stage in stages)]
        for key, own in columns.items()
    ]
    if rows:
        yield Table(
            tr("Method B's safety, by the stage at which the oil fails its test"), ["", *map(str, stages)], rows
        )


def _explanations(results: EngagementResults) -> Iterator[str]:
    if results.scuffing:
        yield tr(
            "A stage or a depth that is needed meets the target, or without one a safety of 1 (flank fracture: 1.2). "
            "S_int under 1 is a high risk of scuffing, and over 2 a low one; KISSsoft asks 1.8, and 2 of S_B."
        )
        yield tr(
            "The flash temperature is Blok's. KISSsoft's has a further factor (rho / rho_C)^0.15, for which no source "
            "was found. Against three of its reports, S_B here is from 6 % lower to 3 % higher."
        )
        yield tr(
            "The 0.6 Ra of run-in flanks in mu_mB was not seen in a source, but agrees with those reports. The FZG "
            "test itself rates at S_B = 0.67 at stage 5, 0.97 at stage 8 and 1.14 at stage 12."
        )
    if results.micropitting:
        yield tr(
            "The 1.4 of lambda_GFP was not seen in a source, and the FVA 54 test's speed, roughness and load factors "
            "were set to agree with KISSsoft's reports. That test itself rates at S_lambda near 0.75."
        )
    pressure = next((found.pressure for found in _modes(results).values() if found.pressure), None)
    if pressure == "service":
        yield tr("Method A takes FE's local pressure in service, on the case's shafts and with its worst tolerances.")
    elif pressure:
        yield tr("Method A takes FE's local pressure between perfect gears, times the root of all ISO's load factors.")
    if pressure:
        yield tr(
            "Method A is not checked against a published figure, and does not count in --check. It keeps method B's "
            "mean friction, and leaves out a tip's edge beyond the path of contact."
        )


def _remarks(results: EngagementResults) -> Iterator[str]:
    for mode, found in _modes(results).items():
        if found.unchecked:
            symbols = ", ".join(found.unchecked)
            yield Explanation(
                tr("{mode}: not checked against a published figure: {symbols}.", mode=MODES[mode], symbols=symbols)
            )
        yield from (f"{worded(MODES[mode])}: {remark}" for remark in merged(found.remarks or ()))


def _panels(results: EngagementResults) -> list["Panel"]:
    from pipeline.report.charts.failure import Panel

    panels = []
    if (hot := results.scuffing) and hot.map:
        maps = hot.map, hot.method_A.map if hot.method_A else None
        panels.append(Panel(tr("Contact temperature"), CELSIUS, *maps, hot.find("theta_S")))
    if (film := results.micropitting) and film.map:
        maps = film.map, film.method_A.map if film.method_A else None
        panels.append(Panel(tr("Specific film thickness"), "", *maps, film.find("lambda_GFP"), low_is_bad=True))
    if fracture := results.flank_fracture:
        by_A = (fracture.method_A and fracture.method_A.maps) or {}
        for gear, own in (fracture.maps or {}).items():
            panels.append(
                Panel(f"{tr('Exposure')}, {gear_name(results, gear)}", "", own, by_A.get(gear), EXPOSURE_LIMIT)
            )
    return panels


def _along_path(results: EngagementResults, roll: str, figure: "Figure") -> None:
    from pipeline.report.charts import failure  # late, as the terminal needs no plotting

    failure.along_path(_panels(results), roll, figure)


def _flank_maps(results: EngagementResults, figure: "Figure") -> None:
    from pipeline.report.charts import failure

    failure.flank_maps([panel for panel in _panels(results) if panel.by_A], figure)


def _against_depth(results: EngagementResults, figure: "Figure") -> None:
    from pipeline.report.charts import failure

    fracture = results.flank_fracture
    assert fracture and fracture.depths
    by_A = (fracture.method_A and fracture.method_A.depths) or {}
    gears = {gear_name(results, gear).capitalize(): (own, by_A.get(gear)) for gear, own in fracture.depths.items()}
    failure.against_depth(gears, EXPOSURE_LIMIT, figure)


def _pictures(results: EngagementResults) -> Iterator[Picture]:
    roll = labelled(tr("Roll length of the {gear}", gear=gear_name(results, "pinion")), "mm")
    fracture, modes = results.flank_fracture, _modes(results).values()
    along_path, flank_maps = partial(_along_path, results, roll), partial(_flank_maps, results)
    against_depth = partial(_against_depth, results)

    rows = (len(_oil_modes(results)) + len(fracture.maps or () if fracture else ()) + 1) // 2
    yield Picture(tr("Along the path of contact, at the worst place across the face."), along_path, 0.4 + 2.6 * rows)
    if any(found.method_A for found in modes):
        caption = tr("Maps of the flank by method A. Bright is worse, and white has no load.")
        yield Picture(caption, flank_maps, 2.8 * rows)
    if fracture and fracture.depths:
        yield Picture(tr("The exposure against depth, under the most exposed contact."), against_depth, 3.0)


def failure_sections(results: EngagementResults, target: TargetTable) -> list[Section]:
    """The detail behind `failure_tables`."""
    if not _modes(results):
        return []
    blocks: list[Block] = [
        *_methods_table(results),
        *_stages_table(results, target),
        Bullets([*map(Explanation, _explanations(results)), *_remarks(results)]),
        *_pictures(results),
    ]
    for mode, sheet in _modes(results).items():
        table = sheet_table(results, sheet)
        blocks.append(replace(table, caption=f"{worded(MODES[mode])}: {table.caption}"))
    return [Section(tr("Scuffing, micropitting and flank fracture"), blocks)]
