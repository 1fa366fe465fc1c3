"""`gearfea optimize` against the textbook's answers, and its promises against a fresh analysis."""

import json
import tomllib
from functools import reduce
from math import pi
from types import SimpleNamespace

import numpy as np
import pytest

import pipeline
from geometry.errors import InputError
from pipeline.analysis.service.phase import service_results
from pipeline.analysis.solution import fe_model
from pipeline.case.write import to_toml
from pipeline.jobs.loading import load_design
from pipeline.jobs.optimize import remarks, tasks
from pipeline.jobs.optimize.drawing import ground_gears
from pipeline.jobs.optimize.edits import built, edited
from pipeline.jobs.optimize.flanks import search_flanks
from pipeline.jobs.optimize.plan import read_plan
from pipeline.jobs.optimize.root import Place, Tips
from pipeline.jobs.optimize.score import score
from pipeline.jobs.optimize.variables import Scales, ground_amount
from pipeline.results.optimize import Curve, OptimizeResults, Stresses

STEEL = {"material": {"name": "16MnCr5", "grade": 2}, "accuracy_grade": 5}


def case(width=30, torque=250, pinion=None, **optimize):
    return {
        "pair": {"module": 3, "face_width": width},
        "pinion": {"teeth": 23, **STEEL, **(pinion or {})},
        "wheel": {"teeth": 47, **STEEL},
        "load": {"torque": torque, "speed": 600},
        "fea": {"refinement": 0.6},
        "optimize": optimize,
    }


def descended(tables, start, trials):
    """From a point that owes nothing to the first guesses. Gives the choice as it would be written, and its pair."""
    problem = read_plan(tables).problems[0]
    survey = tasks.survey(problem.as_json())[0]
    task = {"problem": problem.as_json(), "survey": survey, "shape": "linear", "aims": problem.aims}
    chosen = tasks.Trials.model_validate(tasks.descend(task | {"point": start, "trials": trials})[0]).choice
    return chosen, built(problem.case, chosen.edits).duty.pair


@pytest.mark.slow
def test_one_load_gives_the_classic_long_relief():
    """It starts at single contact, and is as deep as one tooth pair deflects by ISO 6336-1's theoretical c'."""
    tables = case(loads=1, aims="transmission error", vary="tip_relief", tolerances=False)
    chosen, pair = descended(tables, [0.3, 0.4, 0.3, 0.4], 150)
    deflection = 250e3 / pair.pinion.base_radius / 30 * (0.04723 + 0.15551 / 23 + 0.25791 / 47) / 1000
    reliefs = [gear.modifications.tip_relief for gear in pair.gears]
    length = np.mean([abs(one.end - one.start) for one in reliefs])
    assert length == pytest.approx((pair.transverse_contact_ratio - 1) * pair.path.base_pitch, rel=0.12)
    assert np.mean([one.amount for one in reliefs]) == pytest.approx(deflection, rel=0.12)
    assert chosen.ratios["transmission_error"] < 0.2


class InProcess:
    """`Rounds` without the start of a worker."""

    runner = SimpleNamespace(say=print)

    def run(self, evaluator, work, answer):
        return [answer.model_validate(evaluator(one.as_json())[0]) for one in work]


def twist(gear, force):
    """The gap that an evenly loaded gear's torsion opens from end to end, on ISO 6336-1's diameter of annex E."""
    polar = pi * (2 * gear.root_radius + 0.4 * gear.module) ** 4 / 32
    return force * gear.base_radius**2 * gear.height / (2 * 206000 / 2.6 * polar)


@pytest.mark.slow
@pytest.mark.parametrize(("torque_at", "sign"), [(0, -1), (110, 1)])
def test_the_written_helix_correction_mirrors_a_twisted_pinion(torque_at, sign):
    """Under an even load the gap is g (2 u - u^2) from the driven end: a slope g and a crowning g / 4 mirror it.

    The wheel twists too, by a fifth as much. It has no shaft, so its torque leaves at the lower end.
    """
    shaft = {"sections": [{"length": 110, "diameter": 60}], "gear_at": 55, "torque_at": torque_at}
    shaft["bearings"] = [{"at": 4}, {"at": 106}]
    options = {"loads": 1, "aims": ["pressure", "root_stress"], "vary": ["crowning", "helix_slope"]}
    tables = case(100, 800, {"shaft": shaft}, tolerances=False, trials=40, **options)
    plan = read_plan(tables)
    winner = search_flanks(plan.problems[0], plan.design, InProcess()).winner
    for chosen in (winner, descended(tables, [0.0, 0.5 - sign * 0.3], 60)[0]):
        pinion, wheel = load_design(tomllib.loads(to_toml(edited(plan.case, chosen.edits)))).duty.pair.gears
        own, mate = (twist(gear, 800e3 / pinion.base_radius) for gear in (pinion, wheel))
        assert pinion.modifications.helix_slope == pytest.approx(sign * own - mate, rel=0.05)
        assert own / 8 < pinion.modifications.crowning < own / 2  # bending adds to it, and the free ends take from it
        assert chosen.ratios["root_stress"] < 0.9
    (said,) = remarks.on_slope(plan.design, 0, winner.edits)
    assert "give torque_at in wheel.shaft." in said and "wheel.shaft" in [one.key for one in plan.assumptions]


def test_a_slope_is_doubted_only_while_an_end_of_the_torque_is_assumed():
    shaft = {"sections": [{"length": 60, "diameter": 40}], "gear_at": 30, "bearings": [{"at": 4}, {"at": 56}]}

    def said(edits, **wheel_shaft):
        tables = case(pinion={"shaft": shaft | {"torque_at": 0}})
        tables["wheel"]["shaft"] = shaft | wheel_shaft
        return [one.id for one in remarks.on_slope(read_plan(tables).design, 0, edits)]

    assert said({"pinion.helix_slope": "5 um"}) == ["optimize.assumed_end"]
    assert not said({"pinion.helix_slope": "5 um"}, torque_at=60)
    assert not said({"pinion.helix_slope": None, "pinion.crowning": "5 um"})


@pytest.mark.slow
def test_the_flank_s_modes_can_be_the_aim():
    """Unrelieved tips carry load where the sliding is fastest, so relief must cool the contact."""
    tables = case(loads=1, aims=["scuffing", "micropitting"], vary="tip_relief", tolerances=False)
    chosen, _ = descended(tables | {"lubricant": {"grade": 220}}, [0.1, 0.5, 0.1, 0.5], 25)
    assert chosen.ratios["scuffing"] < 0.85 and chosen.ratios["micropitting"] < 0.85


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    """The search leaves the tolerances to the tutorial's test. The promised figures in service still have them."""
    out = tmp_path_factory.mktemp("optimize")
    tables = case(root="full round", trials=40, loads=[0.5, 1], shape="parabolic", tolerances=False)
    return tables, out, pipeline.optimize(tables, out, workers=1)


@pytest.mark.slow
@pytest.mark.parametrize(("refinement", "within"), [(0.6, 1e-6), (0.9, 0.05)])
def test_the_written_case_passes_and_keeps_its_promises(whole, refinement, within):
    tables, out, results = whole
    written = tomllib.loads((out / "optimized.toml").read_text())
    assert pipeline.rate(tables, advice=False)["verdict"]["passes"]
    assert pipeline.rate(written, advice=False)["verdict"]["passes"]
    design = load_design(written | {"fea": {"refinement": refinement, "model": "3d"}})
    service, _ = service_results(design, design.engagements[0], fe_model(design.duty, design.case.fea))
    (mesh,) = results["meshes"]
    for key in ("contact_stress", "pinion.root_stress", "wheel.root_stress", "K_Hbeta"):
        assert reduce(getattr, key.split("."), service) == pytest.approx(mesh["after"]["service"][key], rel=within)
    if refinement == tables["fea"]["refinement"]:
        median = service.sample.median
        stresses = median.contact_stress, max(median.pinion.root_stress, median.wheel.root_stress)
        assert stresses == pytest.approx(tuple(mesh["after"]["gear_sets"]["median"].values()), rel=within)
    assert score(mesh["ratios"], mesh["aims"]) < 0.95


@pytest.mark.slow
def test_the_round_tip_is_full_unless_the_mate_would_touch_the_fillet(whole):
    _, out, results = whole
    pair = load_design(out / "optimized.toml").duty.pair
    full = (pi / 4 - 1.25 * np.tan(pi / 9)) * np.cos(pi / 9) / (1 - np.sin(pi / 9))
    assert pair.pinion.rack.root_radius == pytest.approx(full, abs=1.5e-3)
    assert pair.pinion.form_roll < pair.nominal_path.start
    assert pair.wheel.form_roll < pair.wheel_roll(pair.nominal_path.end)
    assert all(0.85 < one["after"]["stress"] / one["before"]["stress"] < 0.97 for one in results["roots"])
    assert (out / "pinion_cutter.dxf").stat().st_size


@pytest.mark.slow
def test_it_resumes_without_solving_and_reports_in_portuguese(whole, monkeypatch):
    tables, out, results = whole
    monkeypatch.setattr("pipeline.jobs.studies.runner.run_locally", None)
    assert pipeline.optimize(tables, out, language="pt-BR", units="us") == results
    assert "Erro de transmissão" in (out / "optimize.html").read_text(encoding="utf-8")


@pytest.mark.slow
def test_what_gets_worse_is_said(whole):
    (mesh,) = OptimizeResults.from_json(json.loads((whole[1] / "optimize.json").read_text())).meshes
    old = mesh.before.figures["pressure"]
    figures = {"pressure": Curve(drawn=[1.2 * one for one in old.drawn], worst=old.worst)}
    worse = mesh.model_copy(update={"after": mesh.after.model_copy(update={"figures": figures}), "drawn_ratios": {}})
    assert any("Peak pressure rises by up to 20%: as drawn" in one for one in remarks.on_engagement(worse, True))


@pytest.mark.slow
@pytest.mark.parametrize(("before", "after", "severities"), [(0, 0, []), (1, 0, []), (1, 1, ["note"])])
def test_a_loaded_corner_is_said(whole, before, after, severities):
    (mesh,) = OptimizeResults.from_json(json.loads((whole[1] / "optimize.json").read_text())).meshes
    assert mesh.after.at_edge is False
    states = {
        name: getattr(mesh, name).model_copy(update={"at_edge": bool(own)})
        for name, own in (("before", before), ("after", after))
    }
    said = remarks.on_engagement(mesh.model_copy(update=states), True)
    assert [one.severity for one in said if "edge" in one.id] == severities


@pytest.mark.slow
def test_it_is_said_once_that_perfect_gears_lose(whole):
    (mesh,) = OptimizeResults.from_json(json.loads((whole[1] / "optimize.json").read_text())).meshes
    for ratio, severities in ((0.9, []), (1.4, ["doubtful"])):
        changed = mesh.model_copy(update={"drawn_ratios": dict.fromkeys(mesh.ratios, ratio)})
        said = [one for one in remarks.on_engagement(changed, True) if one.id == "optimize.worse_if_perfect"]
        assert [one.severity for one in said] == severities
    assert "perfect gears do worse" in said[0] and "Root stress +40%" in said[0]


@pytest.mark.slow
@pytest.mark.parametrize(("root_stress", "count"), [(90, 0), (120, 1)])
def test_it_is_said_when_the_median_gear_set_loses(whole, root_stress, count):
    (mesh,) = OptimizeResults.from_json(json.loads((whole[1] / "optimize.json").read_text())).meshes
    states = {
        name: getattr(mesh, name).model_copy(update={"gear_sets": {"median": Stresses(pressure=900, root_stress=own)}})
        for name, own in (("before", 100), ("after", root_stress))
    }
    said = remarks.on_engagement(mesh.model_copy(update=states), True)
    assert sum("by +20% in root stress" in one for one in said) == count


@pytest.mark.parametrize(("amount", "ground"), [(0.2, 0), (-0.7, 0), (0.9, 1), (5.31, 5.5), (-63.6, -64)])
def test_an_amount_is_one_that_can_be_ground(amount, ground):
    assert ground_amount(amount) == ground


@pytest.mark.slow
def test_the_drawing_has_round_amounts(whole):
    amounts = [1000 * one["amount"] for gear in whole[2]["meshes"][0]["gears"] for one in gear["modifications"]]
    assert amounts and all(abs(one) > 0.99 and 2 * one == pytest.approx(round(2 * one)) for one in amounts)


@pytest.mark.slow
def test_a_modification_that_gains_nothing_is_dropped():
    """Without shafts or deviations the face is evenly loaded, so any slope or crowning does harm."""
    tables = case(loads=1, aims="pressure", vary=["crowning", "helix_slope"], tolerances=False)
    chosen, _ = descended(tables, [0.2, 0.8], 2)
    assert chosen.edits == {key: None for key in chosen.edits}


@pytest.mark.parametrize(("teeth", "aspect", "full"), [(16, 1.0, True), (23, 0.9, True), (47, 0.5, False)])
def test_the_largest_tip_leaves_the_involute_whole(teeth, aspect, full):
    """An undercut pinion refuses small tips, and a tall ellipse is limited by the mate."""
    tables = case(torque=20, pinion={"teeth": teeth, "rack": {"root_radius": 0.3}})
    pair = built(tables, Tips(tables, Place(0, 0)).largest(aspect)).duty.pair
    assert (pair.pinion.fillet.half_land < 2e-4) == full
    assert pair.pinion.form_roll < pair.nominal_path.start


def test_a_spectrum_becomes_a_few_loads_weighted_by_their_turns():
    rows = [(500, 100, 1), (480, 100, 2), (250, 300, 1), (240, 100, 1), (100, 100, 3), (-200, 100, 5), (0, 100, 9)]
    spectrum = [{"torque": torque, "speed": speed, "hours": hours} for torque, speed, hours in rows]
    plan = read_plan(case() | {"life": {"spectrum": spectrum}})
    loads = [(one.share, one.weight) for one in plan.problems[0].loads]
    assert np.array(loads) == pytest.approx(np.array([(0.4, 0.3), (1.0, 0.4), (2.0, 0.3)]))
    assert [one.id for one in plan.messages] == ["optimize.reverse_torque"]


def on_a_rack(**optimize):
    return case(**optimize) | {"wheel": {"teeth": "rack", "tip_relief": "10 um", **STEEL}}


def test_a_rack_s_drawing_has_no_diameters():
    engagement = read_plan(on_a_rack()).design.engagements[0]
    _, rack = ground_gears(engagement)
    assert (rack.base_diameter, rack.modifications[0].diameter, rack.profile.at[0]) == (None, None, 0)
    assert rack.profile.at[-1] == pytest.approx(engagement.duty.pair.path.length, rel=1e-3)


def test_a_rack_alone_gets_only_profile_reliefs():
    plan = read_plan(on_a_rack(gears="wheel"))
    variables = tasks.variables_of(
        plan.problems[0], plan.design, Scales(deflection=0.01, slope=0, bow=0, across=0, along=0)
    )
    assert {one.key for one in variables.all} == {"wheel.tip_relief", "wheel.root_relief"}
    assert [one.id for one in plan.messages] == ["optimize.rack_lead"]
    with pytest.raises(InputError, match="only tip and root relief"):
        read_plan(on_a_rack(gears="wheel", vary=["crowning"]))


def test_a_planet_keeps_its_flanks():
    stage = {"module": 2, "face_width": 20, "planets": 3, "input": "sun", "fixed": "ring"}
    stage |= {"sun": {"teeth": 24}, "planet": {"teeth": 27}, "ring": {"teeth": 78}}
    plan = read_plan({"stage": [stage], "load": {"torque": 50, "speed": 900}})
    assert [(one.place, one.free) for one in plan.problems] == [(0, [0]), (1, [1])]


@pytest.mark.parametrize(
    ("options", "key"),
    [
        ({"aims": "scuffing"}, "optimize.aims.scuffing"),
        ({"aims": "noise"}, "optimize.aims.noise"),
        ({"aims": {"pressure": 0}}, "optimize.aims"),
        ({"loads": [50, 100]}, "optimize.loads[1]"),
        ({"loads": []}, "optimize.loads"),
        ({"vary": []}, "optimize.vary"),
        ({"gears": "sun"}, "optimize.gears"),
        ({"stages": 2}, "optimize.stages"),
    ],
)
def test_bad_options_are_refused_at_once(options, key):
    with pytest.raises(InputError) as refusal:
        read_plan(case(**options))
    assert refusal.value.key == key
