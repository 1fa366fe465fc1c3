"""An engagement with finite-element results, as its sections and charts read it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, TypeVar

from pipeline.analysis.results import Face, FeGear, FeResults, GearDrawing, LoadedRoot
from pipeline.design.results import GearDimensions, GeometryResults
from pipeline.records.gears import GEARS, Role
from pipeline.report.document import Picture
from pipeline.report.names import gear_name
from pipeline.report.presentation import tr
from pipeline.results.whole import EngagementResults, TrainEngagement

if TYPE_CHECKING:  # a report of ratings needs neither
    from matplotlib.figure import Figure

    from fea.vtu import CycleField, NodalField, SavedField

Fields = Mapping[str, "SavedField"]  # by the stem of their VTU file
Part = TypeVar("Part")


def present(part: Part | None) -> Part:
    """A part of the results that this model always gives."""
    assert part is not None
    return part


@dataclass(frozen=True)
class SolvedGear:
    role: Role
    name: str  # in the report's language
    geometry: GearDimensions
    fea: FeGear
    nominal: Mapping[str, float]  # the root stress by each standard that rates it, MPa
    drawing: GearDrawing

    @property
    def title(self) -> str:
        return self.name.capitalize()

    @property
    def upright(self) -> complex:
        """The turn that puts the tip of tooth 0 at the top."""
        return -1j if self.geometry.internal else 1j

    @property
    def hpstc(self) -> LoadedRoot:
        return present(self.fea.hpstc)

    @property
    def face(self) -> Face:
        return present(self.fea.face)


@dataclass
class Plotted:
    """What a chart may read. It is part of the picture's key in the store, so it holds no rating and no tolerance."""

    geometry: GeometryResults
    fea: FeResults
    gears: list[SolvedGear]
    fields: "dict[str, NodalField]"
    cycles: "dict[str, CycleField]"


class Solved(Plotted):
    def __init__(self, results: EngagementResults, fields: Fields) -> None:
        from fea.vtu import CycleField, NodalField

        self.results, self.geometry, self.fea = results, results.geometry, present(results.fea)
        self.fields = {stem: one for stem, one in fields.items() if isinstance(one, NodalField)}
        self.cycles = {stem: one for stem, one in fields.items() if isinstance(one, CycleField)}
        root, drawing = present(results.comparison).root, present(results.drawing)
        self.gears = []
        for role in GEARS:
            standards = {"agma": root[role].agma, "iso": root[role].iso}
            nominal = {key: beside.nominal for key, beside in standards.items() if beside}
            name, own = gear_name(results, role), self.fea.of(role)
            self.gears.append(SolvedGear(role, name, self.geometry.of(role), own, nominal, drawing.of(role)))

    def with_only(self, *stems: str, in_service: bool = False) -> Plotted:
        """Without the other fields, whose megabytes would travel with each picture to the process that draws it.

        It has `fea.service` only if `in_service`, so that another shaft or tolerance leaves the other pictures alone.
        """
        return Plotted(
            self.geometry,
            self.fea if in_service else self.fea.model_copy(update={"service": None}),
            self.gears,
            {stem: one for stem, one in self.fields.items() if stem in stems},
            {stem: one for stem, one in self.cycles.items() if stem in stems},
        )

    def shown(self, block: Picture, *stems: str) -> Picture | str:
        """A note stands in for a picture that needs a field whose file is missing."""
        prefix = self.results.file_prefix or "" if isinstance(self.results, TrainEngagement) else ""
        if missing := [f"{prefix}{stem}.vtu" for stem in stems if stem not in self.fields | self.cycles]:
            return tr("A picture is left out here, because {file} is not beside the results.", file=missing[0])
        return block

    def picture(
        self,
        caption: str,
        plot: Callable[[Plotted, "Figure"], None],
        height: float = 3.6,
        field: str = "",
        in_service: bool = False,
    ) -> Picture | str:
        """`field` ends the stem of the one that `plot` needs of each gear."""
        stems = [f"{role}_{field}" for role in GEARS if field]
        return self.shown(
            Picture(caption, partial(plot, self.with_only(*stems, in_service=in_service)), height), *stems
        )
