"""A case rated again with edits, by the same road as if they had been typed into its file."""

from collections.abc import Iterator
from copy import deepcopy
from typing import Any, NamedTuple

from geometry.errors import InputError
from pipeline.case.read import validate
from pipeline.case.tables.pair import GearTable, SharedKeys
from pipeline.case.tables.train import TrainCase
from pipeline.comparison.verdict.margin import Margin, margin
from pipeline.comparison.verdict.results import Edits
from pipeline.design.assumptions import set_dotted
from pipeline.design.duty import Engagement
from pipeline.design.materials.material import Material
from pipeline.design.resolve import Design, resolve

_NO_VERDICT = {"life", "sizing", "fea", "study", "design", "optimize"}  # no target depends on these tables


class CaseGear(NamedTuple):
    key: str
    table: GearTable
    material: Material


class CaseStage(NamedTuple):
    """The [pair], or one [[stage]]."""

    key: str
    table: SharedKeys
    engagements: list[Engagement]

    @property
    def gears(self) -> list[CaseGear]:
        prefix = "" if self.key == "pair" else f"{self.key}."
        members = {
            name: member
            for one in self.engagements
            for name, member in zip(one.gear_names, one.duty.members, strict=True)
        }
        return [CaseGear(prefix + name, member.table, member.material) for name, member in members.items()]


def case_stages(design: Design) -> Iterator[CaseStage]:
    case = design.case
    if isinstance(case, TrainCase):
        for table, stage in zip(case.stage, design.stages, strict=True):
            yield CaseStage(stage.engagements[0].key, table, list(stage.engagements))
    else:
        yield CaseStage("pair", case.pair, list(design.engagements))


class Trials:
    def __init__(self, design: Design, base: Margin) -> None:
        self.design, self.base = design, base
        given = design.case.model_fields_set - _NO_VERDICT
        self._given = {name: own for name, own in design.case if name in given and own is not None}
        self._known: dict[str, Margin | None] = {}

    def margin(self, edits: Edits, stage: str | None = None) -> Margin | None:
        """Of the whole case, or of the stage with that key. None if the edited case is refused."""
        name = repr((sorted(edits.items()), stage if self.design.stages else None))
        if name not in self._known:
            self._known[name] = self._rate(edits, stage)
        return self._known[name]

    def passes(self, edits: Edits, stage: str | None = None) -> bool:
        found = self.margin(edits, stage)
        return found is not None and found.passes

    def _edited(self, edits: Edits) -> dict[str, Any]:
        """The case's keys. A table or a stage that no edit reaches stays as it was validated."""
        case, reached = self.design.case, {key.partition(".")[0] for key in edits}
        names = {key.partition("[")[0] for key in reached}
        tables = self._given | case.model_dump(mode="json", include=names, exclude_unset=True, exclude_none=True)
        if isinstance(case, TrainCase):
            stages = enumerate(zip(tables["stage"], case.stage, strict=True), 1)
            tables["stage"] = [keys if f"stage[{number}]" in reached else own for number, (keys, own) in stages]
        for key, value in edits.items():
            set_dotted(tables, key, deepcopy(value))
        return tables

    def _rate(self, edits: Edits, stage: str | None) -> Margin | None:
        try:
            design = resolve(validate(type(self.design.case), self._edited(edits)))
            return margin(design, [one for one in design.engagements if stage in (None, one.key)])
        except InputError:
            return None
