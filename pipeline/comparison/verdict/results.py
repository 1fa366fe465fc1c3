"""The results under `verdict` and `influences`. docs/reference/verdict.md lists the keys."""

from typing import Literal

from pydantic import Field

from pipeline.comparison.safeties import Mode, Standard
from pipeline.records.record import Name, Record, Words

Typed = bool | int | float | str | dict[str, int | str]  # a value as a case file holds it
Edits = dict[str, Typed]  # by dotted case key
Standing = Literal["passes", "passes on assumptions", "fails on assumptions", "fails", "unchecked"]


class Weakest(Record):
    """The safety factor that the least rise of load would bring to its target."""

    engagement: Name | None = Field(default=None, alias="mesh")  # in a train
    gear: str | None  # None if the mode is the pair's
    mode: Mode
    symbol: str
    standard: Standard
    at_peak: bool  # under load.peak_torque
    safety: float
    target: float
    reserve: float  # 1 at the target; `Safety.reserve` defines it


class Capacity(Record):
    """The highest load, to three digits, that was rated and met every target."""

    share: float  # of the case's load
    power: float  # kW
    torque: float  # N m, at the shaft that [load] describes
    edits: Edits


class Cause(Record):
    """One effect for which the standards allow differently."""

    name: Words
    ratio: float  # its part in AGMA's safety over ISO's
    agma: float
    iso: float
    unit: str
    fea: float | None = None


class Disagreement(Record):
    engagement: Name | None = Field(default=None, alias="mesh")
    gear: str
    mode: Mode
    symbol: str
    agma: float
    iso: float
    causes: list[Cause]  # the largest first
    iso_with_fea: float | None = None  # ISO's safety with FE's load factors
    iso_with_fea_median: float | None = None  # the same for the median gear set within the tolerances
    fea_at_edge: bool | None = None  # a loaded corner of a tooth may have more stress than `iso_with_fea` counts


class Change(Record):
    """Edits with which the case was rated again, and passed."""

    name: Words
    edits: Edits
    weakest: Weakest


class Verdict(Record):
    """A study's row has only `passes` and `weakest`."""

    passes: bool
    weakest: Weakest | None = None  # absent if nothing could be rated
    unchecked: list[Words] | None = None  # the targets that fail for want of a rating
    disagreement: Disagreement | None = None
    standing: Standing | None = None  # this and the rest take rating again
    capacity: Capacity | None = None
    if_confirmed: Change | None = None  # the fewest assumptions that would have to be better
    changes: list[Change] | None = None  # each passes by itself


class Alternative(Record):
    value: Typed
    passes: bool
    weakest: Weakest


class Influence(Record):
    """An assumed input, rated again at the ends of its usual range."""

    key: str  # the weakest gear's, if that is among `keys`
    keys: list[str]  # all that left it to the same default; they change together
    name: Words
    assumed: Typed
    reason: Words  # for the range
    worse: Alternative | None = None  # absent where the default is itself that end
    better: Alternative | None = None
    effect: float  # the highest reserve over the range, divided by the lowest

    @property
    def ends(self) -> list[Alternative]:
        return [end for end in (self.worse, self.better) if end]
