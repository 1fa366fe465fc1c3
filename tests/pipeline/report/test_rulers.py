"""A picture with rulers is the one that matplotlib draws with its own axes."""

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from pipeline.report.charts.lettering import Canvas
from pipeline.report.charts.rulers import use_rulers


def _shared_and_logarithmic(figure):
    upper, lower = figure.subplots(2, sharex=True)
    upper.loglog([1, 50], [3, 4000])
    upper.grid()
    lower.set(xlabel="x", ylabel="y", title="title", ylim=(2, -1))
    lower.twinx().set(ylabel="twin", ylim=(0, 300))


def _named_ticks_and_a_colour_bar(figure):
    axes = figure.subplots()
    figure.colorbar(axes.pcolormesh([[1, 2], [3, 400]]), label="MPa")
    axes.set_xticks([0.5, 1.5], ["first", "the\nsecond"], rotation=20)
    axes.set(yticks=[], ylabel="no ticks")


def _powers_of_ten(figure):
    figure.subplots().plot([0, 3e7], [0, 2e-7])


@pytest.mark.parametrize("plot", [_shared_and_logarithmic, _named_ticks_and_a_colour_bar, _powers_of_ten])
def test_the_pixels_are_the_same(plot):
    def pixels(finish):
        canvas = FigureCanvasAgg(Figure(figsize=(4, 3), layout="constrained"))
        plot(canvas.figure)
        finish(canvas.figure)
        canvas.draw()
        return np.asarray(canvas.buffer_rgba()).astype(int)

    assert np.abs(pixels(use_rulers) - pixels(lambda _: None)).max() < 30


@pytest.mark.parametrize("rotation", [0, 90, 30])
def test_stamped_words_are_matplotlibs_own(rotation):
    """On a whole pixel, where a stamp stands."""

    def pixels(kind):
        canvas = kind(Figure(figsize=(2, 2), dpi=128, facecolor="yellow"))
        canvas.figure.text(0.25, 0.25, "Ângulo, µm (j)", color="#0072b2", rotation=rotation, rotation_mode="anchor")
        canvas.draw()
        return np.asarray(canvas.buffer_rgba()).astype(int)

    stamped, own = pixels(Canvas), pixels(FigureCanvasAgg)
    assert np.abs(stamped - own).sum() < 0.25 * np.abs(own - own[0, 0]).sum()
