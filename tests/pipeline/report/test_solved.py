"""The sections and charts of a finite-element solution, on the pump's results with single values changed."""

import re
import tomllib
from copy import deepcopy

import pytest
from cases import changed
from matplotlib.figure import Figure
from pydantic import ValidationError

from pipeline import rate
from pipeline.analysis.drawing import drawing_results
from pipeline.jobs.loading import load_design
from pipeline.rating.standards import rate_engagement
from pipeline.report.charts import drawings, plane
from pipeline.report.document import Picture, Table
from pipeline.report.presentation import Presentation, presented
from pipeline.report.sections.deflection import deflection_section
from pipeline.report.sections.plane import plane_sections
from pipeline.report.sections.rim import rim_sections
from pipeline.report.solved import Solved
from pipeline.results.whole import PairResults

SI, BRAZIL = Presentation(), Presentation("pt-BR", "us")


@pytest.fixture
def pump(pump_run):
    return deepcopy(pump_run.results)


def solved(results):
    return Solved(PairResults.from_json(results), {})


def blocks(sections, kind):
    return [block for section in sections for block in section.blocks if isinstance(block, kind)]


@pytest.mark.parametrize("shown", [SI, BRAZIL])
def test_the_tip_relief_can_be_pasted_from_any_report(pump, shown):
    with presented(shown):
        text = " ".join(blocks([deflection_section(solved(pump))], str))
    typed = tomllib.loads(re.search(r"tip_relief = \{.*?\}", text)[0])["tip_relief"]
    assert float(typed["length"].removesuffix(" mm")) == pytest.approx(pump["fea"]["tip_relief"]["length"], 1e-3)
    assert float(typed["amount"].removesuffix(" um")) == pytest.approx(1000 * pump["fea"]["tip_relief"]["amount"], 5e-3)


def test_letters_that_would_overprint_share_a_label(pump):
    path = pump["geometry"]["path"]
    path["lpstc"] = path["pitch"] - 0.01
    for draw, place in ((plane.along_path, 0), (drawings.gears_in_mesh, 1)):
        draw(solved(pump), figure := Figure())
        assert [text.get_text() for text in figure.axes[place].texts] == ["A", "B C", "D", "E"]


@pytest.mark.parametrize(("ratio", "single"), [(1.9, True), (2.1, False)])
def test_the_paths_caption_knows_a_contact_ratio_over_2(pump, ratio, single):
    pump["geometry"]["transverse_contact_ratio"] = ratio
    captions = [picture.caption for picture in blocks(plane_sections(solved(pump)), Picture)]
    assert any("end single contact" in caption for caption in captions) == single


@pytest.mark.parametrize(("swing", "marked"), [(110.0, False), (130.0, True)])  # K_B and Y_B are 1.134
def test_a_rims_range_ratio_is_marked(pump, swing, marked):
    entry = pump["fea"]["pinion"]["rim"][0]
    entry["stress_range"], entry["reference"]["stress_range"] = swing, 100.0
    table = blocks(rim_sections(solved(pump)), Table)[1]
    assert table.rows[0][table.head.index("Range over the reference's")].alarm == marked


def test_the_critical_sections_of_400_teeth_keep_their_words_in_view(pump):
    """The FE peak and load are synthetic: they stand at ISO's section."""
    case = changed(pinion={"teeth": 400}, wheel={"teeth": 400})
    engagement = load_design(case).engagements[0]
    drawing = drawing_results(engagement.duty.pair, rate_engagement(engagement), False)
    pump |= {"geometry": rate(case)["geometry"], "drawing": drawing.as_json()}
    point = [drawing.wheel.sections["iso"].x, drawing.wheel.sections["iso"].y]
    for gear in ("pinion", "wheel"):
        pump["fea"][gear]["hpstc"] |= {"point": point, "load_point": point, "line_load": [0, -1]}
    with presented(BRAZIL):
        drawings.critical_sections(solved(pump), figure := Figure(figsize=(10, 4.4), layout="constrained"))
    figure.draw_without_rendering()
    words = [item for axes in figure.axes for item in (axes.get_legend(), *axes.texts) if item]
    assert len(words) == 6
    for item in words:
        assert all(figure.bbox.contains(*corner) for corner in item.get_window_extent().corners())


def test_results_without_part_of_their_model_are_refused(pump):
    del pump["fea"]["wheel"]["hpstc"]
    with pytest.raises(ValidationError, match="part of a model's results is missing"):
        solved(pump)
