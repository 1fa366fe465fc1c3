"""The rating phase: one mesh by both standards, and the sheets as results."""

from contextlib import suppress
from dataclasses import dataclass
from typing import Any, TypeVar

from geometry.errors import InputError
from geometry.messages import Message, Text, note
from pipeline.case.tables.agma import AgmaTable
from pipeline.case.tables.iso import IsoTable
from pipeline.design.duty import Duty, Engagement
from pipeline.rating import agma, iso
from pipeline.rating.accuracy import accuracy_grades
from pipeline.rating.agreement import one_sided_factors, uncovered_materials
from pipeline.rating.iso import IsoSheet
from pipeline.rating.results import SheetResults, Symbols
from pipeline.rating.sheet import Sheet, as_text
from pipeline.records.gears import GEARS, Role

Options = TypeVar("Options", AgmaTable, IsoTable)


@dataclass(frozen=True)
class Ratings:
    """The standards call the smaller gear the pinion. If the case does not, `duty` and the sheets are `swapped`."""

    duty: Duty
    agma: Sheet
    iso: IsoSheet
    swapped: bool

    @property
    def roles(self) -> tuple[Role, Role]:
        """The results' names for the sheets' gears 0 and 1."""
        return (GEARS[1], GEARS[0]) if self.swapped else GEARS

    @property
    def warnings(self) -> list[Message]:
        messages = [text.under(sheet.key.upper()) for sheet in (self.agma, self.iso) for text in sheet.warnings]
        messages += [*uncovered_materials(self.duty, self.agma, self.iso), *one_sided_factors(self.agma, self.iso)]
        messages += self.iso.lead.warnings() if self.iso.lead else ()
        if self.swapped:
            swap = note(
                "rating.swapped",
                "{gear} is the smaller gear, so the standards' formulas take it as their pinion. "
                "Z_B and [mounting] refer to it. The results for each gear keep the case's names.",
                gear=self.duty.pair.pinion.name,
            )
            messages.insert(0, swap)
        if self.duty.pair.misalignment:
            messages.append(
                note(
                    "rating.misalignment",
                    "The misalignment enters FE only. The standards take theirs from K_Hma and f_ma.",
                )
            )
        return messages

    def results(self, listing: bool = True) -> dict[str, SheetResults]:
        """The `listing` has each factor's name, formula and origin."""
        return {one.key: SheetResults.model_validate(self.values_of(one, listing)) for one in (self.agma, self.iso)}

    def values_of(self, sheet: Sheet, listing: bool) -> dict[str, Any]:
        """The fields of `SheetResults`, for any sheet of this engagement."""
        values: dict[int | None, Symbols] = {0: {}, 1: {}, None: {}}
        for (symbol, index), factor in sheet.factors.items():
            values[index][symbol] = factor.value
        own = {"standard": sheet.title, self.roles[0]: values[0], self.roles[1]: values[1]}
        gears = enumerate(self.duty.pair.gears)
        sharp = [self.roles[i] for i, gear in gears if gear.unrated_root and "sigma_F" not in values[i]]
        remarks = {"factors": _listing(sheet, self.roles) if listing else None, "sharp_roots": sharp or None}
        return own | values[None] | remarks


def _listing(sheet: Sheet, roles: tuple[Role, Role]) -> list[dict[str, Any]]:
    """The fields of each `ListedFactor`. Validating them with their sheet is quicker than one by one."""
    return [
        {
            "symbol": symbol,
            "gear": None if index is None else roles[index],
            "name": sheet.terms[symbol].name,
            "value": value,
            "unit": sheet.terms[symbol].unit,
            "formula": as_text(formula),
            "origin": origin,
        }
        for symbol, index, value, formula, origin in sheet.factors.values()
    ]


def _swapped(options: Options) -> Options:
    factors = {key: value[::-1] if isinstance(value, tuple) else value for key, value in options.factors.items()}
    pairs = {name: value[::-1] for name, value in options if isinstance(value, tuple)}
    return options.model_copy(update=pairs | {"factors": factors})


def _smaller_first(engagement: Engagement) -> tuple[Duty, AgmaTable, IsoTable]:
    duty, agma_options, iso_options = engagement.duty, engagement.agma, engagement.iso
    if duty.pair.ratio < 1:
        return duty.swapped(), _swapped(agma_options), _swapped(iso_options)
    return duty, agma_options, iso_options


def _other_dynamic_factor(engagement: Engagement) -> float:
    """ISO's K_v of a planet's other mesh; 1 if there is none. That mesh's own rating reports its errors."""
    if (other := engagement.other_at_this_load()) is not None:
        duty, agma_options, iso_options = _smaller_first(other)
        with suppress(InputError):
            return iso.own_dynamic_factor(duty, iso_options, accuracy_grades(duty, agma_options))
    return 1.0


def rate_engagement(engagement: Engagement) -> Ratings:
    duty, agma_options, iso_options = _smaller_first(engagement)
    try:
        by_iso = iso.rate(duty, iso_options, accuracy_grades(duty, agma_options), _other_dynamic_factor(engagement))
        return Ratings(duty, agma.rate(duty, agma_options, by_iso.lead), by_iso, engagement.duty.pair.ratio < 1)
    except InputError as error:
        cause = Text("in {engagement}: {cause}", engagement=engagement.name, cause=error.cause)
        raise InputError(error.key, cause) if engagement.name else error from None
