"""The phases' findings, gathered into the whole results."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from geometry.messages import Message, Text, note
from pipeline.analysis.drawing import drawing_results
from pipeline.analysis.service.assumptions import service_assumptions
from pipeline.analysis.setup import fe_assumptions, fe_options
from pipeline.comparison.differences import differences
from pipeline.comparison.own_gear import own_gears
from pipeline.comparison.stresses import compare
from pipeline.comparison.verdict.advice import advised
from pipeline.comparison.verdict.results import Verdict
from pipeline.comparison.verdict.trials import Trials
from pipeline.design.assumptions import Assumption, resolved_case
from pipeline.design.dimensions import geometry_results, load_results
from pipeline.design.duty import Engagement
from pipeline.design.resolve import Design
from pipeline.rating.life.phase import life_results
from pipeline.rating.peak import peak_results
from pipeline.rating.sizing.phase import sizing_results
from pipeline.rating.standards import rate_engagement
from pipeline.rating.train import train_results
from pipeline.rating.unused import unused_keys
from pipeline.records.envelope import RESULTS_FORMAT, versions
from pipeline.records.gears import PerGear
from pipeline.results.verdict import judged, margin_of
from pipeline.results.whole import (
    CaseResults,
    EngagementResults,
    GearNames,
    PairResults,
    Results,
    TrainEngagement,
    TrainResults,
)
from pipeline.tribology.failure.phase import FlankRater
from pipeline.tribology.failure.pressures import local_pressures
from pipeline.tribology.film.phase import flank_results

if TYPE_CHECKING:
    from pipeline.analysis.phase import Solution


class Findings(NamedTuple):
    results: EngagementResults
    messages: list[Message]


def engagement_results(
    design: Design, engagement: Engagement, solution: "Solution | None" = None, *, brief: bool = False
) -> Findings:
    """The phases of one engagement, in order. `solution` is that of the finite elements, if they ran.

    If `brief`, as for a study's row, it has no listings or drawing, and lives only when the case has a [life] table.
    """
    duty, fea = engagement.duty, solution.results if solution else None
    ratings = rate_engagement(engagement)
    roots = None
    if fea:
        pinion, wheel = (None if gear.singular else gear.compared_root_stress for gear in (fea.pinion, fea.wheel))
        roots = PerGear[float | None](pinion=pinion, wheel=wheel)
    with_life = duty.speed > 0 and (not brief or design.case.life is not None)
    life, on_life = life_results(design.case.life, engagement, ratings, roots) if with_life else (None, [])
    sizing, on_sizing = sizing_results(design, engagement)
    loads = solution.line_loads if solution else None
    rater = FlankRater(design, engagement, ratings, local_pressures(fea) if fea else None, brief)
    failures = rater.results()
    needs = (lambda _: None) if brief else rater.stages_needed
    flank, on_flank = flank_results(design, engagement, loads, needs) if design.lubricated else (None, [])
    results = EngagementResults(
        geometry=geometry_results(duty.pair, inspected=not brief),
        load=load_results(duty),
        **ratings.results(listing=not brief),
        differences=None if brief else differences(ratings),
        peak=peak_results(engagement),
        life=life,
        sizing=sizing,
        flank=flank,
        scuffing=failures.scuffing,
        micropitting=failures.micropitting,
        flank_fracture=failures.flank_fracture,
        fea=fea,
        comparison=compare(ratings, fea) if fea else None,
        drawing=drawing_results(duty.pair, ratings, engagement.agma.tip_loading) if fea and not brief else None,
        own_gears=None if brief else own_gears(design, engagement, ratings, fea, solution.ideal if solution else None),
    )
    on_ratings = [
        one for one in ratings.warnings if one.id != "iso.unused_factor" or not failures.uses(one.values["symbol"])
    ]
    messages = [
        *on_ratings,
        *on_life,
        *on_sizing,
        *on_flank,
        *failures.messages,
        *(solution.warnings if solution else []),
    ]
    unrelieved = not any(gear.modifications.tip_relief for gear in duty.pair.gears)
    if fea and not brief and unrelieved and ratings.iso.is_given("C_a"):
        remark = note("fe.relief_for_iso", "iso.factors.C_a is for ISO alone. Give the gears a tip_relief to model it.")
        messages.append(remark.under(Text("FE")))
    return Findings(results, messages)


def file_prefix(design: Design, engagement: Engagement) -> str:
    """From the stage's number, never from its name: that is the user's text."""
    if not design.stages:
        return ""
    stage = engagement.key.replace("[", "").replace("]", "")
    meshes = {"pinion": "_", "idler": "_idler_mesh_", "sun": "_sun_mesh_", "planet": "_ring_mesh_"}
    return stage + meshes[engagement.gear_names[0]]


def _assumptions(design: Design, solved: bool, in_service: bool) -> list[Assumption]:
    if not solved:
        return [entry for entry in design.assumptions if not entry.key.startswith("fea.")]
    table = design.case.fea
    chosen = fe_assumptions(table, [fe_options(one, table) for one in design.engagements])
    return [*design.assumptions, *chosen, *(service_assumptions(design) if in_service else ())]


def _whole(design: Design, found: Sequence[Findings], brief: bool) -> Results:
    solved, own = found[0].results.fea is not None, list(zip(design.engagements, found, strict=True))
    unused = [] if brief else unused_keys(design, solved)
    in_service = any(its.results.fea and its.results.fea.service for its in found)
    header = CaseResults.from_parts(
        format=RESULTS_FORMAT,
        name=design.case.name,
        versions=versions("numpy", *(("scipy", "cadquery", "gmsh", "scikit-fem") if solved else ())),
        case={} if brief else resolved_case(design.case, design.assumptions),
        assumptions=[] if brief else _assumptions(design, solved, in_service),
        messages=[*design.warnings, *(text.under(one.name) for one, its in own for text in its.messages), *unused],
    )
    if not design.stages:
        # Both parts are validated, and the validator of the whole would take 30 ms to build.
        return PairResults.model_construct(**vars(header), **vars(found[0].results))
    engagements = [
        TrainEngagement.from_parts(
            its.results,
            name=one.name,
            gears=GearNames(pinion=one.gear_names[0], wheel=one.gear_names[1]),
            file_prefix=file_prefix(design, one) if solved and not brief else None,
        )
        for one, its in own
    ]
    sheets = {"agma": [one.agma for one in engagements], "iso": [one.iso for one in engagements]}
    return TrainResults.from_parts(header, train=train_results(design.stages, sheets), engagements=engagements)


def case_results(design: Design, found: Sequence[Findings], *, brief: bool = False, advice: bool = True) -> Results:
    """With `advice` the case is rated some 25 times more: for its capacity, its influences and changes that pass.

    If `brief`, it has no advice, case or assumptions, and its verdict only says whether it passes and what is weakest.
    """
    results = _whole(design, found, brief)
    margin = margin_of(results, design.case.target)
    verdict, influences = Verdict.from_parts(margin) if brief else judged(results, margin), None
    if advice and not brief:
        verdict, influences = advised(verdict, Trials(design, margin))
    return results.model_copy(update={"verdict": verdict, "influences": influences})


def rating_results(design: Design, *, advice: bool = True) -> Results:
    return case_results(design, [engagement_results(design, one) for one in design.engagements], advice=advice)
