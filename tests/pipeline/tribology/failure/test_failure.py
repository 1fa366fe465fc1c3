"""Scuffing, micropitting and flank fracture beyond the published cases of tests/validation/."""

from math import cos, pi, sqrt

import numpy as np
import pytest
from cases import PLAIN, changed, example, pair_of, results_of

from geometry.errors import InputError
from pipeline.analysis.setup import fe_options
from pipeline.comparison.safeties import targeted
from pipeline.jobs.loading import load_design
from pipeline.jobs.studies.evaluate import evaluate
from pipeline.rating.standards import rate_engagement
from pipeline.report.presentation import Presentation, presented
from pipeline.report.sections.failure import failure_tables
from pipeline.report.writers.terminal import calculation
from pipeline.results.gather import engagement_results
from pipeline.results.verdict import target_findings
from pipeline.tribology.failure.basis import LOAD_FACTORS
from pipeline.tribology.failure.contacts import LocalPressures, whole_path
from pipeline.tribology.failure.phase import FlankRater
from pipeline.tribology.failure.remarks import needed_depth
from pipeline.tribology.failure.sharing import load_share

STEEL = {"treatment": "carburized", "hardness": "700 HV", "core_hardness": "340 HV", "grade": 2}
GEARS = {"material": STEEL | {"case_depth": 0.6}, "accuracy_grade": 5, "roughness": "0.4 um"}
UNTESTED = changed(PLAIN, GEARS, load={"power": 60, "speed": 2000}, lubricant={"grade": 220})
CASE = changed(UNTESTED, lubricant={"scuffing_stage": 12, "micropitting_stage": 10})
RING = {"internal": True, "teeth": 70}
KINDS = {"spur": {}, "helical": {"pair": {"helix_angle": 25}}, "ring": {"wheel": RING}}


def rated(case=CASE, **changes):
    return results_of(changed(case, **changes))


def ids(results):
    return [message.id for message in results.messages]


def figures(results, gears=("pinion", "wheel")):
    fracture = [results.flank_fracture.value("A_max", gear) for gear in gears]
    return [results.scuffing.value("S_B"), results.micropitting.value("S_lambda"), *fracture]


@pytest.mark.parametrize("relieved", [(False, False), (True, True), (True, False), (False, True)])
def test_the_spur_teeth_in_contact_carry_the_whole_load(relieved):
    pair = pair_of()
    rolls = np.linspace(pair.path.start, pair.path.lpstc, 9)[:-1] + 1e-3
    assert sum(load_share(pair, rolls + ahead, relieved, 7) for ahead in (0, pair.path.base_pitch)) == pytest.approx(1)


@pytest.mark.parametrize("kind", KINDS)
def test_the_flash_temperature_is_blok_s(kind):
    case = changed(CASE, **KINDS[kind], iso={"factors": {"X_J": 1}})
    found, duty = results_of(case).scuffing, load_design(case).duty
    pair, value = duty.pair, found.value
    roll = (1 + value("Gamma")) * pair.pitch_roll
    v_1, v_2 = (duty.speed * pi / 30e3 * radius for radius in (roll, pair.wheel_roll(roll) / pair.ratio))
    load = value("X_Gamma") * value("w_Bt") / cos(pair.pinion.transverse_pressure_angle)
    half_width = sqrt(8 * load * pair.relative_radius(roll) / cos(pair.base_helix_angle) / (pi * value("E_r")))
    blok = 1.11 * value("mu_mB") * 1000 * load * abs(sqrt(v_1) - sqrt(v_2)) / (13780 * sqrt(2 * half_width / 1000))
    assert value("theta_flmax") == pytest.approx(blok, rel=0.005 if kind != "helical" else 0.05)


def test_a_ring_s_loss_factor_is_the_film_s_integral():
    results = rated(wheel=RING)
    assert results.micropitting.value("H_V") == pytest.approx(results.flank.loss_factor, rel=0.01)


def test_the_names_of_the_gears_do_not_matter():
    case = changed(CASE, pinion={"tip_relief": "60 um", "material": STEEL | {"case_depth": 0.4}})
    turned = changed(case, pair={"input": "wheel"}, load={"speed": 2000 / 3})
    first, second = results_of(case), results_of(turned | {"pinion": case["wheel"], "wheel": case["pinion"]})
    assert figures(second, ("wheel", "pinion")) == pytest.approx(figures(first))
    assert np.add(first.scuffing.map.roll, second.scuffing.map.roll) == pytest.approx(pair_of(case).line_of_action)


def test_spray_new_flanks_and_relief():
    plain, spray, new = rated(), rated(lubricant={"method": "spray"}), rated(lubricant={"running_in": 0})
    assert spray.scuffing.value("theta_MC") - 70 == pytest.approx(1.2 * (plain.scuffing.value("theta_MC") - 70))
    assert new.scuffing.value("X_E") == pytest.approx(1 + 30 * 0.4 / (22.5 * np.sin(pi / 9)))
    assert new.scuffing.value("mu_mB") == pytest.approx(plain.scuffing.value("mu_mB") / 0.6**0.25)
    relieved = rated(gears={"tip_relief": "40 um"})
    assert all(np.greater(figures(relieved)[:2], figures(plain)[:2]))


@pytest.mark.parametrize(("mode", "symbol", "least"), [("scuffing", "S_B", 4), ("micropitting", "S_lambda", 1.5)])
def test_without_the_oil_s_stage_the_one_that_is_needed_is_the_first_to_pass(mode, symbol, least):
    results = rated(UNTESTED, target={symbol: least})
    needed = getattr(results, mode).stage_needed
    assert getattr(results, mode).find(symbol) is None
    assert getattr(results.flank.choice.stages, mode) == needed
    assert "failure.stage_unknown" in ids(results)
    assert f"lubricant.{mode}_stage" in next(one for one in target_findings(results) if symbol in one)
    for stage, misses in ((needed - 1, True), (needed, False)):
        results = rated(UNTESTED, target={symbol: least}, lubricant={f"{mode}_stage": stage})
        assert any(symbol in one for one in target_findings(results)) == misses


def test_a_mode_counts_in_the_check_only_with_its_target():
    case = changed(CASE, lubricant={"scuffing_stage": 1}, target={"S_F": 0.1, "S_H": 0.1})
    assert "failure.unsafe" in ids(results_of(case))
    assert not list(target_findings(results_of(case)))
    results = rated(case, target={"S_int": 1.8, "S_FF": 0.5})
    assert [one.id for one in target_findings(results)] == ["target.missed"]
    listed = targeted(results, results.tables.target)
    assert [(one.mode, one.gear) for one in listed if one.passes is False] == [("scuffing", None)]
    assert len(listed) == 8 + 3


def test_an_assumed_case_depth_is_no_pass_and_a_sound_pair_has_no_warning():
    case = changed(PLAIN, GEARS | {"material": STEEL}, load={"power": 15})
    results = results_of(case)
    assert results.flank_fracture.assumed_depth == ["pinion", "wheel"]
    assert not results.scuffing and not [one for one in ids(results) if one.startswith(("fracture", "failure"))]
    assert [one.id for one in target_findings(rated(case, target={"S_FF": 1}))] == ["target.needs_input"] * 2


def test_the_case_depth_that_would_do_is_the_least_that_does():
    def fracture(depth):
        large = changed(CASE, pair={"module": 10, "face_width": 120}, load={"power": 1500}, target={"S_FF": 1.3})
        return rated(large, pinion={"material": STEEL | {"case_depth": depth}}).flank_fracture

    needed = fracture(0.3).value("CHD_needed", "pinion")
    assert fracture(needed - 0.01).value("S_FF", "pinion") < 1.3 <= fracture(needed).value("S_FF", "pinion")


def test_a_lightly_loaded_large_tooth_is_not_exposed_in_its_middle():
    large = changed(CASE, pair={"module": 14, "face_width": 160}, load={"power": 100})
    assert rated(large, pinion={"material": STEEL | {"case_depth": 1.8}}).flank_fracture.value("A_max", "pinion") < 0.8


def test_a_measured_profile_on_lang_s_curve_rates_as_its_depth_does():
    depths = np.linspace(0, 3, 61)
    lang = 340 + 360 * 10 ** (-(0.0381 + 0.2662 * depths / 0.6) * depths / 0.6)
    profile = [{"depth": depth, "hardness": f"{hardness:.2f} HV"} for depth, hardness in zip(depths, lang, strict=True)]
    found = rated(pinion={"material": STEEL | {"hardness_profile": profile}}).flank_fracture
    assert found.value("CHD", "pinion") == pytest.approx(0.6 * 0.8686, rel=0.002)  # where that curve has 550 HV
    assert found.value("A_max", "pinion") == pytest.approx(found.value("A_max", "wheel"), rel=0.02)


@pytest.mark.parametrize(
    ("points", "others", "cause"),
    [
        ([(0.1, 700), (0.5, 600)], {}, "through 550 HV"),
        ([(0.5, 700), (0.1, 400)], {}, "deeper"),
        ([(0.1, 700), (1, 400)], {"case_depth": 1}, "case_depth"),
    ],
)
def test_a_bad_profile_is_refused(points, others, cause):
    profile = [{"depth": depth, "hardness": f"{hardness} HV"} for depth, hardness in points]
    with pytest.raises(InputError, match=f"pinion.material.hardness_profile: .*{cause}"):
        rated(pinion={"material": STEEL | {"hardness_profile": profile, **others}})


def test_every_factor_may_be_given_and_one_without_effect_is_named():
    given = {"lambda_gfp": 0.2, "X_Gamma": 0.5, "K_material": [1.0, 0.5], "theta_S": 300}
    results = rated(UNTESTED, iso={"factors": given})
    assert results.micropitting.value("S_lambda") == pytest.approx(results.micropitting.value("lambda_GFmin") / 0.2)
    assert results.scuffing.value("S_B") == pytest.approx(230 / (results.scuffing.value("theta_Bmax") - 70))
    pinion, wheel = (results.flank_fracture.value("A_max", gear) - 0.04 for gear in ("pinion", "wheel"))
    assert wheel == pytest.approx(2 * pinion, rel=0.01)
    assert "iso.unused_factor" not in ids(results)
    assert "iso.unused_factor" in ids(rated(PLAIN, iso={"factors": {"X_S": 1.2}}))


def test_what_cannot_be_rated_is_said():
    results = rated(wheel={"material": {"treatment": "tin bronze", "case_depth": 1}}, target={"S_B": 2})
    assert results.scuffing is None and "A_max" not in results.flank_fracture.wheel
    assert {"failure.not_covered", "fracture.not_carburized"} <= set(ids(results))
    assert any("gives no S_B" in one and one.severity == "fails" for one in target_findings(results))


def test_gears_at_rest_are_not_rated():
    results = results_of(CASE | {"load": {"torque": 100, "speed": 0}})
    assert not (results.scuffing or results.micropitting or results.flank_fracture)
    assert {"failure.not_covered", "fracture.not_carburized"} <= set(ids(results))


def test_outside_the_range_the_limit_is_named():
    results = rated(gears={"rack": {"addendum": 1.35}}, pinion={"teeth": 40}, load={"speed": 100, "power": 5})
    assert {"failure.contact_ratio", "scuffing.speed", "micropitting.speed"} <= set(ids(results))


def test_a_train_s_sun_is_warmed_by_every_planet_and_the_report_marks_what_is_unchecked():
    results = results_of(example("wind-turbine"))
    assert [one.scuffing.value("X_mp") for one in results.engagements] == [2, 2, 1, 1]
    assert {"X_mp", "X_G"} <= set(results.engagements[1].scuffing.unchecked)
    assert "for n = 3 mating gears. Not checked against a published figure" in calculation(results)
    with presented(Presentation("pt-BR", "us")):
        assert "Fratura de flanco, sol" in calculation(results)


def test_an_idler_is_warmed_by_both_its_mates():
    gears = {name: GEARS | {"teeth": teeth} for name, teeth in (("pinion", 20), ("idler", 31), ("wheel", 60))}
    stage = {"module": 3, "face_width": 30, **gears}
    results = results_of({"stage": [stage], "load": CASE["load"], "lubricant": CASE["lubricant"]})
    assert [one.scuffing.value("X_mp") for one in results.engagements] == [1.5, 1.5]


def test_a_rack_is_the_limit_of_a_large_wheel_and_its_cool_teeth_are_named():
    same_load = {"factors": {"w_Bt": 400}}  # a large wheel has wider tolerances than a rack
    rack, wheel = (rated(wheel={"teeth": teeth}, iso=same_load) for teeth in ("rack", 2000))
    assert figures(rack) == pytest.approx(figures(wheel), rel=0.05)
    assert "micropitting.rack" in ids(rack)
    assert "micropitting.rack" not in ids(rated(wheel={"teeth": "rack"}, iso={"factors": {"theta_M": 90}}))


def unused(results):
    return " ".join(one for one in results.messages if one.id == "case.unused")


def test_a_fracture_target_without_a_carburized_gear_that_turns_is_said_to_have_no_effect():
    target = {"S_FF": 1.2}
    assert "target.S_FF" in unused(rated(gears={"material": "42CrMo4"}, target=target))
    assert "target.S_FF" in unused(results_of(CASE | {"load": {"torque": 100, "speed": 0}, "target": target}))
    assert "target.S_FF" not in unused(rated(target=target))


def test_which_gear_drives_counts_without_the_oil_s_stage_too():
    assert "pair.input" not in unused(rated(UNTESTED, pair={"input": "wheel"}))


def test_an_exposure_set_by_the_end_of_the_search_is_doubted_and_no_thinner_case_is_urged():
    found = results_of(example("wind-turbine")).engagements[2]
    fracture = found.flank_fracture
    assert fracture.value("y_max", "pinion") == pytest.approx(3 * fracture.value("CHD", "pinion"))
    assert any("where the search ends" in remark for remark in fracture.remarks)
    assert "Do not thin" in needed_depth(fracture.pinion, None)
    assert "fracture.search_end" not in ids(rated())


def test_a_study_s_row_has_the_same_figures():
    row, _ = evaluate(CASE, "standards")
    keys = "scuffing.S_B", "micropitting.S_lambda", "flank_fracture.pinion.A_max", "flank_fracture.wheel.A_max"
    assert [row[key] for key in keys] == figures(results_of(CASE))


@pytest.mark.parametrize("swapped", [False, True])
def test_method_a_is_method_b_under_the_same_pressure_and_finds_the_loaded_end(swapped):
    case = CASE | {"pinion": CASE["wheel"], "wheel": CASE["pinion"]} if swapped else CASE
    design = load_design(case)
    engagement, pair = design.engagements[0], design.duty.pair
    rolls = whole_path(pair)
    load = load_share(pair, rolls, (False, False), 5) * design.duty.normal_force / pair.face_width
    modulus = results_of(case).scuffing.value("E_r")
    hertz = np.sqrt(modulus * load / (2 * pi * np.array([pair.relative_radius(roll) for roll in rolls])))
    pressures = LocalPressures(rolls, np.arange(3.0), hertz[:, None] * [0, 0.5, 1], LOAD_FACTORS, in_service=False)
    found = FlankRater(design, engagement, rate_engagement(engagement), pressures).results()
    assert figures(type(found)(*(mode.method_A for mode in found[:3]), [])) == pytest.approx(figures(found), rel=1e-3)
    unloaded, half, whole = found.scuffing.method_A.map.values
    assert set(unloaded) == {None}
    assert max(half) < max(whole) == pytest.approx(found.scuffing.value("theta_Bmax"))


@pytest.mark.slow
def test_a_run_rates_by_method_a_with_the_pressure_in_service_or_else_the_nominal_one():
    from pipeline.analysis.phase import FeAnalysis, in_service, with_service

    design = load_design(changed(CASE, pair={"face_width": 18}, fea={"refinement": 0.5, "recommend_relief": False}))
    engagement = design.engagements[0]
    nominal = FeAnalysis(engagement.duty, fe_options(engagement, design.case.fea)).solve(scope="root")
    even, served = (
        engagement_results(design, engagement, one).results
        for one in (nominal, with_service(nominal, in_service(design, engagement)))
    )
    assert (even.scuffing.pressure, served.scuffing.pressure) == ("nominal", "service")
    single = pair_of(CASE).pitch_roll  # one tooth pair carries the whole load there, by either method
    by_B, by_A = (found.maps["pinion"] for found in (even.flank_fracture, even.flank_fracture.method_A))
    assert np.interp(single, by_A.roll, by_A.values[0]) == pytest.approx(
        np.interp(single, by_B.roll, by_B.values[0]), rel=0.01
    )
    assert served.flank_fracture.method_A.value("p_dyn", "pinion") <= np.max(served.fea.service.patterns.worst) + 1e-6
    assert served.micropitting.method_A.map.z == served.fea.service.face.z
    assert served.scuffing.method_A.value("S_B") < even.scuffing.method_A.value("S_B")
    (table,) = failure_tables(served, design.case.target)
    assert table.head[-3:] == ["Method A", "Target", "What it needs by method B"]  # it may not be enough for method A
