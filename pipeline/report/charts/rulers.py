"""An axis whose first tick stands for all. The picture is the same, in far less time.

matplotlib makes five artists for each tick, and its constrained layout places and measures them all a dozen times.
"""

from collections.abc import Iterator
from itertools import compress
from typing import NamedTuple

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis, Tick
from matplotlib.backend_bases import RendererBase
from matplotlib.figure import Figure
from matplotlib.text import Text
from matplotlib.ticker import NullLocator, ScalarFormatter
from matplotlib.transforms import Bbox

from geometry.arrays import Reals
from pipeline.report.charts.lettering import extent

_PLAIN = 1e-3, 5e5  # axes that reach so far have their figures in full, without a power of ten at their end


class _Marks(NamedTuple):
    """The major or the minor ticks that are in view."""

    tick: Tick
    places: Reals
    words: list[str]


class _Ruler(Artist):
    """It takes the place of `axis`, whose locators, formatters, label and first ticks it uses."""

    def __init__(self, axes: Axes, axis: Axis) -> None:
        super().__init__()
        self._parent, self._axis, self._along = axes, axis, int(axis is axes.yaxis)
        self.set_zorder(axis.get_zorder())
        self.set_clip_on(False)

    def _marks(self) -> Iterator[_Marks]:
        axis, scale = self._axis, self._axis.get_transform()
        low, high = sorted(scale.transform(axis.get_view_interval()))
        slack = 1e-10 * (high - low)
        for minor, ticker in ((False, axis.major), (True, axis.minor)):
            if ticker.formatter is None or isinstance(ticker.locator, NullLocator):
                continue
            tick, places = (axis.minorTicks if minor else axis.majorTicks)[0], np.array(axis.get_ticklocs(minor=minor))
            scaled, words = scale.transform(places.astype(float)), ticker.formatter.format_ticks(list(places))
            if (shown := (low - slack <= scaled) & (scaled <= high + slack)).any():
                yield _Marks(tick, places[shown], list(compress(words, shown)))

    def _figures(self, marks: list[_Marks]) -> Iterator[tuple[Text, str, Reals]]:
        """Each with the label whose style it has, and its anchor in pixels."""
        for tick, places, words in marks:
            for label in (tick.label1, tick.label2):
                if label.get_visible():
                    points = np.full((len(places), 2), label.get_position(), dtype=float)
                    points[:, self._along] = places
                    anchors = label.get_transform().transform(points)
                    yield from ((label, own, anchor) for own, anchor in zip(words, anchors, strict=True) if own)

    def _arrange(self, marks: list[_Marks]) -> Reals:
        """Puts the axis's label beyond its ticks and figures. Returns the corners of these and the frame, in pixels."""
        across, point = 1 - self._along, self._parent.figure.dpi / 72
        frame = self._parent.bbox.get_points().copy()
        if marks:
            tick = marks[0].tick
            shown = np.array([-tick.tick1line.get_visible(), tick.tick2line.get_visible()])
            frame[:, across] += shown * tick.get_tick_padding() * point
        figures = [anchor + extent(label, words) for label, words, anchor in self._figures(marks)]
        corners, label, pad = np.vstack([frame, *figures]), self._axis.label, self._axis.labelpad * point
        far = self._axis.get_label_position() in ("top", "right")
        (label.set_x, label.set_y)[across](corners[:, across].max() + pad if far else corners[:, across].min() - pad)
        return corners

    def get_tightbbox(self, renderer: RendererBase | None = None) -> Bbox:
        """For the layout, which cannot make room for a label that is longer than its axis."""
        corners, label = self._arrange(list(self._marks())), self._axis.label
        if label.get_text():
            own = label.get_transform().transform(label.get_position()) + extent(label, label.get_text())
            own[:, self._along] = own[:, self._along].mean()
            corners = np.vstack([corners, own])
        return Bbox([corners.min(axis=0), corners.max(axis=0)])

    def _draw_lines(self, tick: Tick, places: Reals, renderer: RendererBase) -> None:
        for place in places if tick.gridline.get_visible() else ():
            tick.update_position(place)
            tick.gridline.draw(renderer)
        for side, line in enumerate((tick.tick1line, tick.tick2line)):
            points = np.full((2, len(places)), float(side))
            points[self._along] = places
            line.set_data(*points)
            line.draw(renderer)

    def draw(self, renderer: RendererBase) -> None:
        marks, ink = list(self._marks()), renderer.new_gc()
        for tick, places, _ in marks:
            self._draw_lines(tick, places, renderer)
        for label, words, anchor in self._figures(marks):
            if label.get_rotation() or "\n" in words or "$" in words:  # all but one plain, level line
                place = label.get_transform().inverted().transform(anchor)
                label.set(text=words, position=place)
                label.draw(renderer)
            else:
                x, y = anchor + extent(label, words)[0] - [0, extent(label, words, va="baseline")[0, 1]]
                ink.set_foreground(label.get_color())
                top = renderer.get_canvas_width_height()[1]
                renderer.draw_text(ink, x, top - y, words, label.get_fontproperties(), 0)
        if self._axis.label.get_text():
            self._arrange(marks)
            self._axis.label.draw(renderer)


def _is_usual(axes: Axes, axis: Axis) -> bool:
    """A title must make way for an axis on top, or for a power of ten. matplotlib sees to those."""
    if axis is axes.xaxis and (axis.get_label_position() == "top" or axis.majorTicks[0].label2.get_visible()):
        return False
    reach = np.abs(axes.get_xlim() if axis is axes.xaxis else axes.get_ylim()).max()
    return not isinstance(axis.get_major_formatter(), ScalarFormatter) or _PLAIN[0] < reach < _PLAIN[1]


def use_rulers(figure: Figure) -> None:
    """Call it when the figure is complete. All ticks of an axis must be styled alike."""
    for axes in figure.axes:
        for axis in (axes.xaxis, axes.yaxis):
            if not axes.axison:
                axis.set_visible(False)  # or it would be measured for the title's place
            elif axis.get_visible() and _is_usual(axes, axis):
                axes.add_artist(_Ruler(axes, axis))
                axis.set_visible(False)
                for spine in axes.spines.values():
                    spine.set_in_layout(spine.get_in_layout() and spine.axis is not axis)  # the ruler has its extent
