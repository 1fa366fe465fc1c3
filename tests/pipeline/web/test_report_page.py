"""A run's report in Chromium, opened from its file."""

import re
from contextlib import closing
from io import BytesIO

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect
from scipy.ndimage import uniform_filter


@pytest.fixture
def report(chromium, pump_run):
    """A script error, or a request for anything but the file, fails the test."""
    faults, address = [], (pump_run.out / "report.html").as_uri()
    with closing(chromium.new_context(viewport={"width": 1280, "height": 800})) as context:
        page = context.new_page()
        page.on("pageerror", lambda error: faults.append(error.stack))
        page.on("request", lambda sent: sent.url.startswith((address, "data:", "blob:")) or faults.append(sent.url))
        page.goto(address)
        yield page
    assert not faults


def under_load(page):
    figure = page.locator("section figure.scene")
    figure.scroll_into_view_if_needed()
    return figure


def pixels(canvas):
    return np.asarray(Image.open(BytesIO(canvas.screenshot())).convert("RGB"), dtype=int)[3:-3, 3:-3]


def test_the_first_screen_has_the_title_block_the_gears_and_the_verdict(report):
    for part in (
        report.get_by_text("Case digest"),
        report.locator("header canvas"),
        report.locator("#section-1 li").last,
    ):
        expect(part).to_be_in_viewport(ratio=1)
    assert report.locator("#section-2 > :is(figure, div)").first.evaluate("node => node.tagName") == "FIGURE"


@pytest.mark.slow
def test_each_view_is_whole_in_its_frame_and_fills_it(report):
    figure = under_load(report)
    for view in range(4):
        figure.get_by_label("View").select_option(index=view)
        drawn = (pixels(figure.locator("canvas")) < 250).any(axis=2)
        assert not drawn[[0, -1]].any()
        assert not drawn[:, [0, -1]].any()
        assert max(drawn.any(axis=0).mean(), drawn.any(axis=1).mean()) > 0.7


@pytest.mark.slow
def test_the_probe_finds_the_root_stress_where_the_picture_is_darkest(report, pump_run):
    figure = under_load(report)
    figure.get_by_label("View").select_option(label="The loaded flanks of the pinion")
    canvas = figure.locator("canvas")
    green = uniform_filter(pixels(canvas)[..., 1], 5)  # not at an edge, where half a pixel changes the reading
    y, x = np.unravel_index(green.argmin(), green.shape)
    canvas.hover(position={"x": int(x) + 2.5, "y": int(y) + 2.5})
    expect(figure.locator("output")).to_contain_text("pinion")
    reading = float(re.search(r"([\d.]+) MPa", figure.locator("output").inner_text())[1])
    assert reading == pytest.approx(pump_run.results["fea"]["pinion"]["root_stress"], rel=0.1)
    figure.get_by_role("combobox", name="Stress").select_option(label="Least principal stress")
    expect(figure.locator(".ticks span").last).to_have_text(re.compile(r"^-\d"))


def test_the_cycle_plays_and_pauses(report):
    figure = under_load(report)
    slider = figure.get_by_role("slider")
    slider.fill("0")
    first = pixels(figure.locator("canvas"))
    figure.get_by_role("button", name="Play").click()
    expect(slider).not_to_have_value("0")
    slider.fill("6")
    expect(figure.get_by_role("button")).to_have_text("Play")
    assert (pixels(figure.locator("canvas")) != first).any(axis=2).mean() > 0.02


def test_without_webgl_the_stills_stay(report):
    report.add_init_script("HTMLCanvasElement.prototype.getContext = () => null")
    report.reload()
    expect(under_load(report).locator("img")).to_be_visible()
    expect(report.locator("canvas")).to_have_count(0)


def test_a_rated_number_leads_to_its_formula_and_on_to_its_input(report):
    report.get_by_role("row", name="Contact safety factor").first.get_by_role("link").nth(2).click()
    row = report.locator("tr:target")
    for symbol, name in (("σH", "SH"), ("KA", "σH"), ("load.driven", "KA"), (None, "load.driven")):
        expect(row).to_be_in_viewport()
        expect(row.locator("td").first).to_have_text(name)
        if symbol:
            row.locator("a").filter(has_text=re.compile(f"^{symbol}$")).first.click()
    expect(row).to_contain_text("light shock")
