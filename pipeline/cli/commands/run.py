"""Do the whole job: STEP, finite elements, ratings and report."""

import argparse

from pipeline.cli.commands import add_case, add_out
from pipeline.cli.commands._options import add_reports, checked, chosen_reports, listed
from pipeline.cli.commands._progress import Progress


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_case(parser)
    add_out(parser)
    add_reports(parser)
    parser.add_argument("--workers", metavar="N", type=int, help="processes that compute (default: one a core)")
    parser.add_argument("--no-cache", action="store_true", help="use nothing of earlier runs, and keep nothing")


def main(arguments: argparse.Namespace) -> int:
    from pipeline.jobs.workers import early_worker

    with early_worker(arguments.workers, "pipeline.jobs.run") as warm:
        from pipeline.jobs.loading import load_design
        from pipeline.jobs.resources import Resources
        from pipeline.jobs.run import run_job
        from pipeline.report.writers.terminal import summary

        progress = Progress()
        resources = Resources(arguments.workers, not arguments.no_cache, progress.share, warm)
        reports = chosen_reports(arguments).with_page()
        results = run_job(load_design(arguments.case), arguments.out, progress.phase, reports, resources)
    progress.phase("Done")
    print(summary(results))
    print(listed(arguments.out / name for name in reports.names(results)))
    return checked(arguments, results)
