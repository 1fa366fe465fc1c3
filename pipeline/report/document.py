"""A report's content, apart from its form. The terminal and the HTML page both show these blocks."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from math import ceil, floor, log10
from typing import TYPE_CHECKING, Any, Protocol

from pipeline.report.presentation import converted, decimal_mark, unit

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Anchor = tuple[str, ...]  # names a row of a table, for links


@dataclass(frozen=True)
class Number:
    """A value in the results' units, to so many significant digits. It prints in the presentation's units."""

    value: float | None
    unit: str = ""
    digits: int = 4
    alarm: bool = False
    upwards: bool = False  # a least size, which must not be rounded down
    source: Anchor | None = None  # the row that has its formula

    @property
    def shown(self) -> float | None:
        """The value in the presentation's units, unrounded."""
        return converted(self.value, self.unit)

    @property
    def shown_unit(self) -> str:
        return unit(self.unit)

    def _figures(self, spec: str) -> str:
        value = self.shown
        if value is None:
            return "-"
        if spec:
            text = format(value, spec)
            return f"{value:.0f}" if "e+" in text and abs(value) < 1e7 else text
        if isinstance(value, int) or value == 0:
            return str(int(value))
        if not 1e-4 <= abs(value) < 1e7:
            return f"{value:.{self.digits - 1}e}"
        rounded = value if self.upwards else float(f"{value:.{self.digits}g}")
        places = max(self.digits - 1 - floor(log10(abs(rounded))), 0)
        if self.upwards:
            value = ceil(round(value * 10**places, 6)) / 10**places
        return f"{value:.{places}f}"

    def __format__(self, spec: str) -> str:
        """A float's format takes the place of `digits`, and a final `u` adds the unit."""
        text = decimal_mark(self._figures(spec.removesuffix("u")))
        return f"{text} {self.shown_unit}".rstrip() if spec.endswith("u") else text

    def __str__(self) -> str:
        return format(self)


@dataclass(frozen=True)
class Difference:
    """A ratio, shown as the percentage by which it differs from 1."""

    ratio: float | None

    def __str__(self) -> str:
        return "-" if self.ratio is None else decimal_mark(f"{100 * (self.ratio - 1):+z.1f} %")


def diametral_pitch(module: float | None) -> Number:
    return Number(module and 25.4 / module, "1/in", 5)


def safety(value: float | None, target: float, source: Anchor | None = None) -> Number:
    return Number(value, digits=3, alarm=value is not None and value < target, source=source)


class Symbol(str):
    """A standard's symbol or formula in plain letters, as `sigma_F0`; a page may set it in Greek and subscripts."""


class Linked(Symbol):
    """A formula or a sentence that a page links to rows. Of each list of anchors, it takes the first that it has."""

    words: Mapping[tuple[int, int], Sequence[Anchor]]  # by their start and end
    inputs: Mapping[str, Sequence[Anchor]]  # by the case keys behind it, which it does not name

    def __new__(
        cls, text: str, words: Mapping[tuple[int, int], Sequence[Anchor]], inputs: Mapping[str, Sequence[Anchor]]
    ) -> "Linked":
        linked = super().__new__(cls, text)
        linked.words, linked.inputs = words, inputs
        return linked


class Explanation(str):
    """Words on a method, which a train's report gives once. A figure in them must stand in a table too."""

    topic: str  # tells the same words with another mesh's figures

    def __new__(cls, text: str, topic: str = "") -> "Explanation":
        explanation = super().__new__(cls, text)
        explanation.topic = topic or text
        return explanation


Cell = str | Number | Difference


@dataclass(frozen=True)
class Table:
    caption: str
    head: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    anchors: Sequence[Sequence[Anchor]] = ()  # of each row
    explaining: Sequence[int] = ()  # the columns that say how a row is found; a train's PDF gives them once
    on_paper: Sequence["Table"] | None = None  # what stands in for it in a PDF, in less room
    abreast: int = 1  # in a PDF its rows run on in so many columns
    note: str = ""  # under it, on a page or on paper: what its marks and dashes mean

    def numeric(self, column: int) -> bool:
        return any(not isinstance(row[column], str) for row in self.rows)


@dataclass(frozen=True)
class Bullets:
    items: Sequence[str]
    warning: bool = False
    labelled: bool = False  # each item begins with its severity


@dataclass(frozen=True, eq=False)
class Picture:
    caption: str
    plot: Callable[["Figure"], None]  # fit to pickle, so that a worker can draw it
    height: float = 3.6  # inches
    width: float = 10.0  # that of the page
    shaded: bool = False  # it needs more than 256 colours


class Viewable(Protocol):
    def as_json(self) -> Mapping[str, Any]: ...


@dataclass(frozen=True)
class Scene:
    """A 3D view that turns. Where it cannot, its still stands in."""

    still: Picture
    model: Callable[[], Viewable]


@dataclass(frozen=True)
class Cover:
    """The title block, as labels and their entries, and the gears beside it."""

    entries: Sequence[tuple[str, str | None]]
    signers: Sequence[tuple[str, str | None]]
    gears: Scene | None


Block = str | Table | Bullets | Picture | Scene


@dataclass(frozen=True)
class Section:
    title: str
    blocks: Sequence[Block]
    part: str = ""  # in a train, the mesh that it is about
