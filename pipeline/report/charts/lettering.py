"""Words that are set once and then stamped. A report's pictures repeat the same few hundred figures and labels.

matplotlib shapes, measures and renders a text anew for each picture, which is a fifth of that picture's time. A stamp
stands on whole pixels, so a picture does not depend on those that the process has drawn before.
"""

from functools import lru_cache
from math import ceil
from typing import Any, NamedTuple

import numpy as np
from matplotlib.backend_bases import GraphicsContextBase
from matplotlib.backends.backend_agg import FigureCanvasAgg, RendererAgg
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.text import Text as Label
from matplotlib.transforms import IdentityTransform
from numpy.typing import NDArray

from geometry.arrays import Reals

_MOST = 2048  # texts that are remembered
_SCRAP = 1, 1  # the size of a renderer that only measures


class _Stamp(NamedTuple):
    pixels: NDArray[np.uint8]  # RGBA, from the bottom up
    left: int  # from the start of the baseline
    bottom: int


@lru_cache(_MOST)
def _size(words: str, font: FontProperties, dpi: float) -> tuple[float, float, float]:
    return RendererAgg(*_SCRAP, dpi).get_text_width_height_descent(words, font, False)


@lru_cache(_MOST)
def _stamp(words: str, font: FontProperties, dpi: float, colour: tuple[float, float, float]) -> _Stamp:
    width, height, descent = _size(words, font, dpi)
    margin = ceil(font.get_size_in_points() * dpi / 72 / 2)  # for glyphs that overhang
    below = margin + ceil(descent)
    scrap = RendererAgg(ceil(width) + 2 * margin, ceil(height) + 2 * margin + 1, dpi)
    ink = scrap.new_gc()
    ink.set_foreground(colour)
    scrap.draw_text(ink, margin, scrap.height - below, words, font, 0)
    return _Stamp(np.asarray(scrap.buffer_rgba())[::-1].copy(), -margin, -below)


class _Renderer(RendererAgg):
    """The fonts are copied, since they become keys and their owners may change them."""

    def get_text_width_height_descent(self, s: str, prop: FontProperties, ismath: Any) -> tuple[float, float, float]:
        return super().get_text_width_height_descent(s, prop, ismath) if ismath else _size(s, prop.copy(), self.dpi)

    def draw_text(
        self,
        gc: GraphicsContextBase,
        x: float,
        y: float,
        s: str,
        prop: FontProperties,
        angle: float,
        ismath: Any = False,
        mtext: Label | None = None,
    ) -> None:
        """`y` is from the top."""
        if ismath or angle not in (0, 90) or gc.get_alpha() * gc.get_rgb()[3] != 1:
            super().draw_text(gc, x, y, s, prop, angle, ismath, mtext)
            return
        pixels, left, bottom = _stamp(s, prop.copy(), self.dpi, gc.get_rgb()[:3])
        if angle:
            pixels, left, bottom = np.rot90(pixels, -1), -bottom - len(pixels), left
        self.draw_image(gc, round(x) + left, round(self.height - y) + bottom, pixels)


class Canvas(FigureCanvasAgg):
    """For a figure whose size is settled."""

    def __init__(self, figure: Figure) -> None:
        super().__init__(figure)
        self._stamping = _Renderer(*self.get_width_height(physical=True), figure.dpi)

    def get_renderer(self) -> RendererAgg:
        return self._stamping


@lru_cache(_MOST)
def _extent(words: str, font: FontProperties, dpi: float, style: tuple[tuple[str, Any], ...]) -> Reals:
    text = Label(text=words, fontproperties=font, transform=IdentityTransform(), **dict(style))
    text.set_figure(_scrap_figure(dpi))
    return text.get_window_extent().get_points()


@lru_cache
def _scrap_figure(dpi: float) -> Figure:
    return Canvas(Figure((0.1, 0.1), dpi)).figure


def extent(like: Label, words: str, **changes: Any) -> Reals:
    """The corners, in pixels about its anchor, that the text would have with these words and these `changes`."""
    style = {
        "ha": like.get_horizontalalignment(),
        "va": like.get_verticalalignment(),
        "rotation": like.get_rotation(),
        "rotation_mode": like.get_rotation_mode(),
        "parse_math": like.get_parse_math(),
    }
    assert like.figure
    return _extent(words, like.get_fontproperties().copy(), like.figure.dpi, tuple((style | changes).items()))
