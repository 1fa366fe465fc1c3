"""FE beside the standards, as bars."""

from collections.abc import Sequence
from textwrap import fill
from typing import NamedTuple

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from pipeline.report.document import Difference, Number
from pipeline.report.presentation import converted, labelled, tr

_FE, _AGMA, _ISO = "#c3cad2", "#86d3bb", "#e6b5d1"  # pale, as the figures are written on the bars
_WIDTH = 0.27


class Group(NamedTuple):
    """Nominal stresses at one place, in MPa."""

    label: str
    fea: float | None
    error: float | None  # FE's, relative
    agma: float | None
    iso: float | None


def _bars(axes: Axes, title: str, groups: Sequence[Group]) -> None:
    for place, group in enumerate(groups):
        bars = [(group.fea, _FE), (group.agma, _AGMA), (group.iso, _ISO)]
        bars_given = [(stress, colour) for stress, colour in bars if stress]
        for number, (stress, colour) in enumerate(bars_given):
            x, top = place + _WIDTH * (number - (len(bars_given) - 1) / 2), converted(stress, "MPa")
            axes.bar(x, top, 0.92 * _WIDTH, color=colour)
            words = str(Number(stress, "MPa"))
            if colour == _FE and group.error is not None:
                axes.errorbar(x, top, top * group.error, color="black", capsize=4, lw=1)
                words += f" ± {Number(100 * group.error, digits=2)} %"
            elif colour != _FE and group.fea:
                words += "  " + tr("(FE {difference})", difference=str(Difference(group.fea / stress)))
            axes.annotate(words, (x, 0), (0, 5), textcoords="offset points", rotation=90, ha="center", size=8.5)
    axes.set_xticks(range(len(groups)), [fill(group.label, 19) for group in groups])
    axes.set(ylabel=labelled(title, "MPa"), xlim=(-0.55, len(groups) - 0.45))


def beside_standards(root: Sequence[Group], contact: Sequence[Group], figure: Figure) -> None:
    left, right = figure.subplots(1, 2, width_ratios=(len(root), max(len(contact), 1)))
    _bars(left, tr("Root stress"), root)
    _bars(right, tr("Contact stress"), contact)
    keys = (tr("FE"), _FE), ("AGMA", _AGMA), ("ISO", _ISO)
    patches = [Patch(color=colour, label=name) for name, colour in keys]
    figure.legend(handles=patches, loc="outside upper center", ncols=3)
