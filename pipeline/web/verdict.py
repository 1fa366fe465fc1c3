"""The verdict and the influences for the form, in the presentation's words."""

from typing import Any

from pipeline.comparison.verdict.results import Alternative, Influence
from pipeline.report.presentation import worded
from pipeline.report.sections.advice import influence_name, influences_caption, shown_value, telling, ways_to_pass
from pipeline.report.sections.verdict import headline, shown_safety, verdict_points
from pipeline.results.verdict import verdict_of
from pipeline.results.whole import Results


def _end(influence: Influence, end: Alternative | None) -> dict[str, Any] | None:
    if end is None:
        return None
    safety = f"{end.weakest.symbol} {shown_safety(end.weakest)}"
    return {"value": shown_value(influence, end.value), "safety": safety, "passes": end.passes}


def _influence(influence: Influence) -> dict[str, Any]:
    return {
        "key": influence.key,
        "name": influence_name(influence),
        "assumed": shown_value(influence, influence.assumed),
        "reason": worded(influence.reason),
        "worse": _end(influence, influence.worse),
        "better": _end(influence, influence.better),
    }


def worded_verdict(results: Results) -> dict[str, Any]:
    verdict = verdict_of(results)
    return {
        "passes": verdict.passes,
        "headline": headline(results),
        "paragraphs": verdict_points(results),
        "ways": [way._asdict() for way in ways_to_pass(verdict)],
        "caption": influences_caption(verdict.weakest) if verdict.weakest else "",
        "influences": [_influence(one) for one in telling(results)],
    }
