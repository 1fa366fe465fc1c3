from dataclasses import replace

import numpy as np
import pytest
from cases import changed, example
from pytest import approx

import fea.factors
import fea.spatial.body
import pipeline
from pipeline.jobs.studies.evaluate import evaluate
from pipeline.jobs.studies.files import write_study
from pipeline.jobs.studies.kinds import extrapolate, planned_rows
from pipeline.jobs.studies.plan import plan_study
from pipeline.jobs.studies.rows import Rows
from pipeline.results.study import Row

SIZES = np.array([2, 1.4, 1, 0.7, 0.5, 0.35, 0.25])


@pytest.mark.parametrize("order", [1, 2, 3.5])
def test_extrapolation_recovers_a_known_order_and_limit(order):
    fit = extrapolate(SIZES, 80 - 0.7 * SIZES**order)
    assert (fit.order, fit.extrapolated) == approx((order, 80))
    assert fit.band == approx(1.25 * 0.7 * 0.25**order)


@pytest.mark.parametrize("sign", [-1, 1])
def test_scatter_alone_gives_no_order_and_the_band_holds_the_truth(sign):
    fit = extrapolate(SIZES, 80 + 0.01 * sign * (-1) ** np.arange(7))
    assert fit.order is None
    assert abs(fit.extrapolated - 80) < fit.band


def studied(kind, case, tmp_path, rows=None):
    plan = plan_study(case | {"study": {"kind": kind}})
    plan = replace(plan, rows=Rows.listed(rows)) if rows else plan
    done = [Row(index + 1, "ok", evaluate(plan.case(index), kind)[0], ()) for index in range(plan.rows.count)]
    results = write_study(plan, {}, lambda: iter(done), tmp_path)
    assert "<img" in (tmp_path / "study.html").read_text(encoding="utf-8")
    return results.as_json()["summary"]


@pytest.mark.slow
def test_the_pump_converges_to_the_independent_value_and_to_hertz(tmp_path):
    found = studied("convergence", example("pump"), tmp_path, planned_rows("convergence", example("pump"))[:5])
    assert found["fea.pinion.root_stress_hpstc"]["extrapolated"] == approx(74.7, rel=0.003)
    assert found["fea.contact_pressure.pitch"]["extrapolated"] == approx(671.1, rel=0.003)


@pytest.mark.slow
def test_the_pump_s_sensitivity(tmp_path):
    found = studied("sensitivity", changed(example("pump"), fea={"refinement": 0.8, "positions": 20}), tmp_path)
    ratios = {name: variant["pinion"]["ratio"] for name, variant in found.items()}
    assert ratios["all teeth"] == approx(1, abs=0.005)
    assert ratios["plane stress"] == approx(1, abs=0.01)  # Michell: only the supports let the constants matter
    assert abs(ratios["1 tooth"] - 1) > abs(ratios["5 teeth"] - ratios["all teeth"])
    assert ratios["cut faces free"] != ratios["cut faces sliding"] != 1
    assert ratios["tangential load alone"] > 1.1


@pytest.mark.slow
@pytest.mark.parametrize("changes", [{}, {"pair": {"helix_angle": 15, "face_width": 12}, "fea": {"refinement": 0.5}}])
def test_a_change_of_load_alone_factorises_nothing(changes, monkeypatch):
    case = changed(**changes)
    fresh, _ = evaluate(changed(case, load={"power": 10}), "root")
    evaluate(changed(case, fea={"refinement": 0.55}), "root")
    evaluate(case, "root")
    monkeypatch.delattr(fea.factors, "splu")
    monkeypatch.delattr(fea.spatial.body, "flexibility")
    doubled, _ = evaluate(changed(case, load={"power": 10}), "root")
    assert doubled["fea.pinion.root_stress"] == approx(fresh["fea.pinion.root_stress"], rel=1e-9)
    with pytest.raises(NameError):
        evaluate(changed(case, pinion={"teeth": 21}), "root")


def test_a_row_has_the_numbers_of_a_single_rating():
    row, alone = evaluate(example("wind-turbine"), "standards")[0], pipeline.rate(example("wind-turbine"), advice=False)
    assert row["meshes[4].iso.pinion.S_H"] == alone["meshes"][3]["iso"]["pinion"]["S_H"]
    assert row["train.weakest.agma.mesh"] == "High-speed stage"
