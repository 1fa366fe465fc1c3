"""Where AGMA and ISO disagree on a safety factor: the largest causes, and FE's figure for each."""

from collections.abc import Iterator, Sequence
from math import log
from typing import Protocol

from geometry.messages import Text
from pipeline.analysis.results import FeResults
from pipeline.comparison.differences import Differences, Effect
from pipeline.comparison.safeties import Safety
from pipeline.comparison.stresses import Comparison
from pipeline.comparison.verdict.margin import Judged, Margin
from pipeline.comparison.verdict.results import Cause, Disagreement
from pipeline.records.gears import Role

APART = 1.15  # safeties in a higher ratio disagree, as do any two on either side of their target
TELLING = 1.03  # the least ratio that is named as a cause
MOST_CAUSES = 3


class Compared(Protocol):
    """The results of one engagement."""

    @property
    def differences(self) -> Differences | None: ...
    @property
    def fea(self) -> FeResults | None: ...
    @property
    def comparison(self) -> Comparison | None: ...


def _by_fe(results: Compared, symbol: str, gear: Role) -> float | None:
    """FE's counterpart of ISO's `symbol`. It has none of a strength."""
    if symbol == "sigma_F0" and results.comparison:
        return results.comparison.root[gear].fea
    service = results.fea.service if results.fea else None
    return getattr(service, symbol, None) if symbol.startswith("K_") else None


def _cause(results: Compared, effect: Effect, gear: Role, ratio: float) -> Cause:
    """A contact stress has the root of each load factor. The cause shows the factor itself."""
    power = 2 if "sqrt(" in effect.agma_factors + effect.iso_factors else 1
    symbol = effect.iso_factors.removeprefix("sqrt(").removesuffix(")").partition(" ")[0]
    return Cause(
        name=effect.name,
        ratio=ratio,
        agma=effect.agma**power,
        iso=effect.iso**power,
        unit="MPa" if symbol.startswith("sigma") else "",
        fea=_by_fe(results, symbol, gear),
    )


def _with_contact_ratio(hertz: Effect, sharing: Effect) -> Effect:
    """AGMA's Hertz stress holds a helix's load sharing, and ISO's does not. Apart, the two effects largely cancel."""
    iso = hertz.iso * sharing.iso
    return hertz.model_copy(update={"name": Text("nominal contact stress"), "iso": iso, "ratio": hertz.agma / iso})


def _explained(results: Compared, judged: Judged, agma: Safety, iso: Safety) -> Disagreement | None:
    gear, found = agma.gear, results.differences
    split = gear and found and (found.root if agma.mode == "root" else found.contact).of(gear)
    if not (gear and split):
        return None
    stress = split.stress if agma.mode == "root" else [_with_contact_ratio(*split.stress[:2]), *split.stress[2:]]
    causes = [_cause(results, effect, gear, 1 / effect.ratio) for effect in stress]
    causes += [_cause(results, effect, gear, effect.ratio) for effect in split.strength]
    sense = 1 if split.safety_ratio > 1 else -1
    telling = sorted((one for one in causes if one.ratio**sense > TELLING), key=lambda one: -abs(log(one.ratio)))
    service = results.fea.service if results.fea else None
    return Disagreement.from_parts(
        agma,
        engagement=judged.name or None,
        gear=judged.gear_of(agma),
        agma=agma.value,
        iso=iso.value,
        causes=telling[:MOST_CAUSES],
        iso_with_fea=getattr(service.of(gear), agma.symbol) if service else None,
        iso_with_fea_median=getattr(service.of(gear), f"{agma.symbol}_median") if service else None,
        fea_at_edge=service.at_edge if service and agma.mode == "root" else None,
    )


def _twins(judged: Judged) -> Iterator[tuple[Safety, Safety]]:
    """AGMA's and ISO's safety of the same gear and mode, at the nominal load."""
    known = {(one.standard, one.symbol, one.gear): one for one in judged.safeties if one.known and not one.at_peak}
    for (standard, symbol, gear), agma in known.items():
        if standard == "AGMA" and (iso := known.get(("ISO", symbol, gear))):
            yield agma, iso


def disagreement(engagements: Sequence[Compared], margin: Margin) -> Disagreement | None:
    """On the weakest gear and mode, or else on the weakest that one standard passes and the other fails."""
    twins = [
        (results, judged, agma, iso)
        for results, judged in zip(engagements, margin.engagements, strict=True)
        for agma, iso in _twins(judged)
    ]
    twins.sort(key=lambda found: min(found[2].reserve, found[3].reserve))
    for rank, (results, judged, agma, iso) in enumerate(twins):
        low, high = sorted(one.value or 0.0 for one in (agma, iso))
        if agma.passes != iso.passes or (rank == 0 and high > APART * low):
            return _explained(results, judged, agma, iso)
    return None
