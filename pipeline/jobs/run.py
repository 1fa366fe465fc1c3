"""The whole job, phase by phase. All that can be wrong with a case is found before the slow imports.

What is independent is offered to the workers early, and its result is asked for in the order of the phases.
"""

import json
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from fea.mesh.mesher import MESHER
from fea.tasks import Task, announce, start
from geometry.messages import Text
from pipeline.analysis.setup import fe_options
from pipeline.case.tables.fea import FeaTable
from pipeline.comparison.own_gear import ideal_engagement
from pipeline.design.duty import Duty, Engagement
from pipeline.design.parts import PartList, part_list, size_warnings
from pipeline.design.resolve import Design
from pipeline.jobs.gear_files import check_files_survive
from pipeline.jobs.kept import also_keyed_by, kept_files
from pipeline.jobs.output import output_folder
from pipeline.jobs.product import report_makers
from pipeline.jobs.resources import Resources
from pipeline.records.envelope import json_text
from pipeline.report.writers.formats import Reports
from pipeline.results.gather import case_results, engagement_results, file_prefix, rating_results
from pipeline.results.whole import Results

if TYPE_CHECKING:
    from fea.vtu import SavedField
    from pipeline.analysis.phase import InService, Solution
    from pipeline.report.solved import Fields

Progress = Callable[[str], None]


def _solids(parts: PartList, folder: Path) -> list[str]:
    """The CAD kernel is loaded only in the process that calls this, and only if the store lacks the files."""

    def write(folder: Path) -> list[str]:
        from pipeline.analysis.solids import write_solids

        return write_solids(parts, folder)

    return kept_files(write, folder, ("solids", replace(parts, messages=())))


def _reports(reports: Reports, results: Results, fields: "Fields", folder: Path) -> list[str]:
    inputs = "reports", reports, json.dumps(results.as_json()), fields
    with also_keyed_by(report_makers()):
        return kept_files(partial(reports.write, results, fields), folder, inputs)


def _load_charts() -> None:
    import_module("pipeline.report.sections.contents")
    import_module("pipeline.report.writers.pictures")


def _load_solvers() -> None:
    import_module("pipeline.analysis.phase")


def _nominal(duty: Duty, options: FeaTable) -> "Solution":
    from pipeline.analysis.phase import FeAnalysis

    return FeAnalysis(duty, options).solve(announce)


def _solutions(
    design: Design, options: list[FeaTable], progress: Progress
) -> tuple[Iterator[tuple[Engagement, "Solution"]], bool]:
    """Every nominal model is checked now, and solved when its turn comes. Also whether the first is in the store."""
    from pipeline.analysis.phase import FeAnalysis

    engagements = design.engagements
    models = [(one.duty, own) for one, own in zip(engagements, options, strict=True)]
    checked = [FeAnalysis(*model) for model in models][:1]  # the first is solved here
    checked[0].start()
    nominal = [start(_nominal, *model, urgent=False) for model in models[1:]]

    def solved(engagement: Engagement) -> "Solution":
        if engagement.name:
            progress(engagement.name)
        solution = checked.pop().solve(progress) if checked else nominal.pop(0).result(progress)  # popped, to free it
        if ideal := ideal_engagement(engagement):
            progress(Text("The ideal gears, for comparison"))
            own = fe_options(ideal, design.case.fea).model_copy(update={"recommend_relief": False})
            solution = replace(solution, ideal=FeAnalysis(ideal.duty, own).solve(scope="root").results)
        return solution

    return ((engagement, solved(engagement)) for engagement in engagements), checked[0].stored


def _start_service(design: Design) -> "list[Task[InService]]":
    from pipeline.analysis.phase import in_service

    served = () if design.case.fea.service is False else design.engagements
    return [start(in_service, design, one, urgent=False) for one in served]


def _with_service(nominal: "list[Solution]", service: "list[Task[InService]]", progress: Progress) -> "list[Solution]":
    from pipeline.analysis.phase import with_service

    if not service:
        return nominal
    progress(Text("In service: shafts and tolerances"))
    return [with_service(solution, task.result()) for solution, task in zip(nominal, service, strict=True)]


def _gathered(design: Design, solutions: "list[Solution]", brief: bool = False) -> Results:
    solved = zip(design.engagements, solutions, strict=True)
    return case_results(design, [engagement_results(design, *one, brief=brief) for one in solved], brief=brief)


def run_job(
    design: Design,
    out: Path,
    progress: Progress,
    reports: Reports,
    resources: Resources | None = None,
    early: Callable[[Results], None] | None = None,
) -> Results:
    """`early` gets brief results as soon as the nominal stresses are known, before those in service and any report."""
    options = [fe_options(engagement, design.case.fea) for engagement in design.engagements]
    rating_results(design, advice=False)  # for its checks
    check_files_survive(design.sources, out)
    with output_folder(out) as draft, (resources or Resources()).in_use():
        progress(Text("Loading the CAD kernel"))
        parts = part_list(design)
        solids = None
        # A 3D model, nominal or in service, takes longest and goes first. The solids fill the time that is left over.
        if options[0].model == "3d" or design.case.fea.service is not False:
            MESHER.start()
            start(_load_solvers, urgent=False)
        else:
            solids = start(_solids, parts, draft, urgent=False)
        solutions, stored = _solutions(design, options, progress)
        if stored:  # this process is free for the model in service, and the report need not wait behind the solids
            solids = start(_solids, parts, draft, urgent=False)
        service = _start_service(design)
        solids = solids or start(_solids, parts, draft, urgent=False)
        start(_load_charts, urgent=False)

        progress(Text("Solids and STEP files"))
        for warning in size_warnings(parts):
            progress(warning)
        if solids.state in ("left", "done"):  # without workers this is their turn, and an error should come early
            solids.result()

        nominal, writing, fields = [], [], dict[str, "SavedField"]()
        for engagement, solution in solutions:
            own = {file_prefix(design, engagement) + stem: field for stem, field in solution.fields.items()}
            writing += [start(field.write, draft / f"{stem}.vtu", urgent=False) for stem, field in own.items()]
            fields |= own
            nominal.append(solution)
        if early:
            early(_gathered(design, nominal, brief=True))
        results = _gathered(design, _with_service(nominal, service, progress))

        progress(Text("Report"))
        written = _reports(reports, results, fields, draft)
        for task in writing:
            task.result()
        files = [*solids.result(), *(f"{stem}.vtu" for stem in fields), *written, "results.json"]
        results = results.model_copy(update={"files": files})
        (draft / "results.json").write_text(json_text(results.as_json()), encoding="utf-8")
    return results
