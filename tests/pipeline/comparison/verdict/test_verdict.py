"""The verdict against `--check`, and each of its claims typed into the case and rated afresh."""

import re
import tomllib
from copy import deepcopy
from functools import cache
from itertools import product
from pathlib import Path

import pytest
from cases import PLAIN, changed, example, results_of

from pipeline.comparison.verdict.margin import margin
from pipeline.design.assumptions import set_dotted
from pipeline.jobs.loading import load_design
from pipeline.jobs.studies.evaluate import evaluate
from pipeline.report.document import Table
from pipeline.report.presentation import LANGUAGES, UNIT_SYSTEMS, Presentation, presented
from pipeline.report.sections.advice import lines_to_type, ways_to_pass
from pipeline.report.sections.listings import sheets_section
from pipeline.report.sections.verdict import verdict_points, verdict_section
from pipeline.report.writers.terminal import one_screen
from pipeline.results.gather import rating_results
from pipeline.results.verdict import target_findings

GROUND = {"material": {"name": "16MnCr5", "grade": 2}, "accuracy_grade": 6}
HARD = changed(PLAIN, GROUND, load={"power": 20})
CASED = GROUND | {"material": GROUND["material"] | {"case_depth": 0.15}}
PLANETS = {"module": 2, "face_width": 20, "sun": {"teeth": 24}, "planet": {"teeth": 24}, "ring": {"teeth": 72}}
CASES = {
    "sound": HARD,
    "unstated": PLAIN,
    "helical pump": example("pump-helical"),
    "FZG rig": example("fzg-c"),
    "ring": changed(PLAIN, wheel={"internal": True}, load={"power": 25}),
    "rack": changed(HARD, wheel={"teeth": "rack"}, load={"power": 60}),
    "larger pinion": changed(HARD, pinion={"teeth": 60}, wheel={"teeth": 20}, load={"power": 150}),
    "inches": HARD | {"pair": {"diametral_pitch": 12, "face_width": "0.625 in"}},
    "double helical": changed(HARD, pair={"double_helical": True, "helix_angle": 28, "gap": 6}, load={"power": 90}),
    "fixed centres": changed(HARD, {"profile_shift": "auto"}, pair={"center_distance": 121}, load={"power": 60}),
    "at rest": HARD | {"load": {"torque": 2500, "speed": 0}},
    "by force": HARD | {"load": {"tangential_force": 20000, "speed": 1000}},
    "peak": changed(HARD, load={"peak_torque": 2000}),
    "scuffing": changed(HARD, lubricant={"scuffing_stage": 4}, target={"S_B": 2}),
    "micropitting": changed(HARD, lubricant={"micropitting_stage": 8}, target={"S_lambda": 1.2}),
    "fracture": changed(HARD, CASED, target={"S_FF": 1.3}),
    "plastic": changed(
        PLAIN,
        {"material": {"treatment": "plastic", "allowable_root_stress": 30, "allowable_contact_stress": 40}},
        load={"power": 2},
    ),
    "train": {
        "load": {"output_torque": 600, "speed": 1500},
        "stage": [
            PLANETS,
            {"module": 3, "face_width": 30, "pinion": {"teeth": 20} | GROUND, "wheel": {"teeth": 50} | GROUND},
        ],
    },
}
UNCHECKED = {
    "no allowables": changed(PLAIN, {"material": {"treatment": "plastic"}}),
    "no oil stage": changed(HARD, target={"S_int": 1.5}),
    "no case depth": changed(HARD, target={"S_FF": 1.0}),
}


EXAMPLES = [
    path.stem
    for path in sorted((Path(__file__).parents[4] / "examples").glob("*.toml"))
    if not path.stem.startswith(("study", "duty", "pump-helical", "fzg-c"))  # no cases to rate, or among CASES
]


@cache
def advised(name):
    return rating_results(load_design((CASES | UNCHECKED).get(name) or example(name)))


def typed(case, edits):
    """The case with the lines that the report prints."""
    case = deepcopy(case)
    for line in lines_to_type(edits):
        key, _, value = line.partition(" = ")
        set_dotted(case, key, tomllib.loads(f"value = {value}")["value"])
    return case


def passes_check(case):
    return not any(finding.severity == "fails" for finding in target_findings(results_of(case)))


def least_reserve(case):
    """From the sheets: root stress grows with the load, and contact stress with its square root."""
    results = results_of(case)
    sheets = [sheet for one in results.engagements for sheet in (one.agma, one.iso)]
    return min(
        value**power
        for sheet in sheets
        for gear in ("pinion", "wheel")
        for symbol, power in (("S_F", 1), ("S_H", 2))
        if (value := sheet.find(symbol, gear)) is not None
    )


@pytest.mark.slow
@pytest.mark.parametrize("name", CASES | UNCHECKED)
def test_the_verdict_the_quick_margin_and_a_study_s_row_all_agree_with_the_check(name):
    case, verdict = (CASES | UNCHECKED)[name], advised(name).verdict
    quick, (row, _) = margin(load_design(case)), evaluate(case, "standards")
    assert verdict.passes == quick.passes == row["verdict.passes"] == passes_check(case) == (name == "sound")
    assert quick.weakest == verdict.weakest
    assert row.get("verdict.weakest.safety") == (verdict.weakest and verdict.weakest.safety)
    assert not any(key.startswith(("influences", "verdict.capacity")) for key in row)


@pytest.mark.parametrize("name", CASES)
def test_each_named_change_passes_when_it_is_typed_in(name):
    verdict = advised(name).verdict
    assert verdict.passes or verdict.changes
    for way in ways_to_pass(verdict):
        assert passes_check(typed(CASES[name], way.edits)), way


@pytest.mark.parametrize("name", [name for name in CASES if name != "micropitting"])
def test_the_capacity_passes_and_a_little_more_does_not(name):
    edits = advised(name).verdict.capacity.edits
    assert passes_check(typed(CASES[name], edits))
    more = {key: value + 1 if key == "load.fzg_stage" else 1.011 * value for key, value in edits.items()}
    assert not passes_check(typed(CASES[name], more))


def test_a_change_is_the_smallest_of_its_kind():
    found = {key: value for change in advised("FZG rig").verdict.changes for key, value in change.edits.items()}
    assert not passes_check(typed(CASES["FZG rig"], {"pair.face_width": found["pair.face_width"] - 1}))
    [stage] = [one.edits for one in advised("scuffing").verdict.changes if "lubricant.scuffing_stage" in one.edits]
    assert stage == {"lubricant.scuffing_stage": advised("scuffing").scuffing.stage_needed}


@pytest.mark.slow
@pytest.mark.parametrize("name", ["unstated", "sound", "train"])
def test_the_ranking_agrees_with_rating_each_alternative(name):
    case, spreads = CASES[name], []
    for influence in advised(name).influences:
        ends = [end for end in (influence.worse, influence.better) if end]
        reserves = [least_reserve(typed(case, dict.fromkeys(influence.keys, end.value))) for end in ends]
        assert [end.weakest.reserve for end in ends] == pytest.approx(reserves)
        spreads.append(max(least_reserve(case), *reserves) / min(least_reserve(case), *reserves))
    assert len(spreads) > 5
    assert spreads == pytest.approx(sorted(spreads, reverse=True))


def test_what_the_case_states_is_no_influence():
    keys = {key for one in advised("sound").influences for key in one.keys}
    assert {"load.driven", "wheel.roughness"} <= keys
    assert not any(key.endswith((".grade", "accuracy_grade", "treatment")) for key in keys)


def test_a_failure_on_assumptions_is_told_from_a_failure():
    assert advised("unstated").verdict.standing == "fails on assumptions"
    assert advised("helical pump").verdict.standing == "fails"
    assert {advised(name).verdict.standing for name in UNCHECKED} == {"unchecked"}
    assert "needs lubricant.scuffing_stage" in " ".join(verdict_points(advised("no oil stage")))


def test_no_more_is_to_be_confirmed_than_is_enough():
    """The usual range reaches class 5."""
    pair = {"diametral_pitch": 8, "face_width": "1.25 in", "helix_angle": 15}
    gears = {name: {"teeth": z, "material": GROUND["material"]} for name, z in (("pinion", 22), ("wheel", 67))}
    case = gears | {"pair": pair, "load": {"power": "75 hp", "speed": 1750, "life": 10000}, "target": {"S_H": 1.1}}
    verdict = rating_results(load_design(case)).verdict
    assert verdict.if_confirmed.edits == {"pinion.accuracy_grade": 6, "wheel.accuracy_grade": 6}
    assert passes_check(typed(case, verdict.if_confirmed.edits))
    assert not any("pinion.accuracy_grade" in change.edits for change in verdict.changes)


@pytest.mark.parametrize(
    ("name", "mode", "gear"),
    [("larger pinion", "contact", "wheel"), ("scuffing", "scuffing", None), ("train", "contact", "sun")],
)
def test_the_weakest(name, mode, gear):
    weakest = advised(name).verdict.weakest
    assert (weakest.mode, weakest.gear, weakest.at_peak) == (mode, gear, False)
    assert advised("peak").verdict.weakest.at_peak


def test_the_causes_of_a_disagreement_are_the_sheets_own_figures():
    results = advised("helical pump")
    found = results.verdict.disagreement
    assert (found.agma, found.iso) == (results.agma.value("S_H", "pinion"), results.iso.value("S_H", "pinion"))
    material, between_teeth, across_face = found.causes
    assert across_face.iso == pytest.approx(results.iso.value("K_Hbeta"))
    assert (material.name, material.iso) == ("material", results.iso.value("sigma_Hlim", "pinion"))
    assert between_teeth.iso == pytest.approx(results.iso.value("K_Halpha"))


def test_a_nominal_contact_stress_is_named_as_a_cause_with_the_figures_of_the_sheets():
    results = rating_results(load_design(changed(HARD, pair={"helix_angle": 15}, load={"power": 60})))
    nominal = next(cause for cause in results.verdict.disagreement.causes if cause.unit and cause.name != "material")
    assert nominal.agma == pytest.approx(results.agma.value("sigma_H0"))
    assert nominal.iso == pytest.approx(results.iso.value("sigma_H0") * results.iso.value("Z_B"))


def test_each_point_of_the_verdict_starts_a_line_of_the_terminal():
    results = advised("wind-turbine")
    headline, *points = one_screen(results).split("\n\n")[0].split("\n- ")
    assert headline == "The train misses its targets, but only on assumed inputs."
    assert [" ".join(point.split()) for point in points] == verdict_points(results)
    assert max(point.count("\n") for point in points) == 1


def test_fe_has_its_say_on_the_causes(pump_run):
    found, service = pump_run.results["verdict"]["disagreement"], pump_run.results["fea"]["service"]
    assert [cause.get("fea") for cause in found["causes"]] == [service["K_Hbeta"], None, service["K_Halpha"]]
    assert found["iso_with_fea"] == service["pinion"]["S_H"]
    assert found["iso_with_fea_median"] == service["pinion"]["S_H_median"] > found["iso_with_fea"]
    assert pump_run.stdout.startswith("The pair misses its targets.")
    assert not (service["pinion"]["at_edge"] or service["wheel"]["at_edge"])


def test_the_verdict_names_an_unsafe_mode_that_has_no_target():
    results = results_of(example("wind-turbine"))
    said, least = " ".join(verdict_points(results)), results.engagements[-1].flank_fracture.find("S_FF", "pinion")
    assert f"flank fracture (High-speed stage), where S_FF = {least:.3f}, with an assumed case depth" in said
    assert "No target covers micropitting (High-speed stage)" in said
    assert "No target" not in " ".join(verdict_points(advised("sound")))


def test_a_capacity_far_under_the_reserve_is_explained():
    assert "At the present load factors it would be 8.0 %" in verdict_points(advised("helical pump"))[1]  # 0.283^2
    assert "present load factors" not in " ".join(verdict_points(advised("sound")))


@pytest.mark.parametrize("language", ["en", "pt-BR"])
@pytest.mark.parametrize("name", ["helical pump", "train"])
def test_the_verdict_s_safety_factors_link_to_their_rows(name, language):
    results = advised(name)
    with presented(Presentation(language)):
        _, points = verdict_section(results).blocks
        tables = [block for one in results.engagements for block in sheets_section(one).blocks]
        rows = {
            anchors[0]: row
            for table in tables
            if isinstance(table, Table)
            for anchors, row in zip(table.anchors, table.rows, strict=True)
        }
    links = [(text[start:end], rows[row]) for text in points.items for (start, end), (row,) in text.words.items()]
    assert len(links) == (3 if results.verdict.disagreement else 1)
    for figure, (symbol, _, pinion, *_) in links:
        assert (symbol, pinion.value) == ("S_H", pytest.approx(float(figure.replace(",", ".")), rel=0.005))


def test_results_without_a_verdict_get_one_in_their_report():
    old = advised("helical pump").model_copy(update={"verdict": None, "influences": None})
    headline, points = verdict_section(old).blocks
    weakest, disagreement, _ = points.items
    assert headline == "The pair misses its targets."
    assert "in pitting: S_H = 0.283 by ISO" in weakest
    assert "1.01 by AGMA" in disagreement


@pytest.mark.parametrize("name", [*CASES, *UNCHECKED, *EXAMPLES])
def test_it_fits_one_screen_with_its_safety_factors(name):
    results = advised(name)
    for language, units in product(LANGUAGES, UNIT_SYSTEMS):
        with presented(Presentation(language, units)):
            text = one_screen(results)
        assert text.startswith(("The pair", "The train") if language == "en" else ("O par", "O trem"))
        assert text.count("\n") <= 40
        assert max(map(len, text.splitlines())) <= 100
        assert re.search(r"^  .*AGMA.*  .*AGMA.*  .*ISO", text, re.MULTILINE)
        assert "[sizing]" not in text


def test_the_screen_has_a_line_for_each_mesh_and_the_answers_that_the_case_asks_for():
    def line(name, label):
        [found] = (one for one in one_screen(advised(name)).splitlines() if one.startswith(f"  {label}  "))
        return re.split(r"  +", found.strip())[1:]

    for mesh in advised("wind-turbine").engagements:
        least = min(mesh.iso.value("S_H", gear) for gear in ("pinion", "wheel"))
        assert float(line("wind-turbine", mesh.name)[-1]) == pytest.approx(least, rel=0.005)
    assert line("sizing", "Face width") == [f"{one.value:g} mm" for one in advised("sizing").sizing.face_width.values()]
    hours = advised("spectrum").life.spectrum.iso.pinion.contact.hours
    assert line("spectrum", "Contact, under the spectrum")[2] == f"{hours:.0f}"
