"""The load factors in service, on coarse meshes."""

from dataclasses import replace
from math import pi

import numpy as np
import pytest
from service_corner import NAMED, in_service

from fea.spatial.cycle import SpatialCycle
from fea.system.corners import ResolvedEnds
from fea.system.roots import root_sections
from fea.system.service import Deviations, ServiceModel
from pipeline import rate
from pipeline.analysis.service.corners import _ends
from pipeline.analysis.service.model import perfect, service_model
from pipeline.analysis.service.phase import service_results
from pipeline.analysis.service.tolerances import worst
from pipeline.analysis.solution import fe_model
from pipeline.analysis.spatial import SpatialAnalysis
from pipeline.analysis.spatial_root import mesh_series
from pipeline.jobs.loading import load_design
from pipeline.jobs.studies.evaluate import evaluate

pytestmark = pytest.mark.slow

TRUE = {"deviations": {"helix_slope": 0, "profile_slope": 0, "pitch": 0}}
WIDE = {
    "pair": {"module": 3, "face_width": 120},
    "pinion": {"teeth": 20},
    "wheel": {"teeth": 60},
    "load": {"torque": 900, "speed": 500},
    "mounting": {"bearing_span": 180, "shaft_diameter": 50},
    "fea": {"refinement": 0.6},
}
NARROW = {
    "pair": {"module": 3, "face_width": 18},
    "pinion": {"teeth": 20} | TRUE,
    "wheel": {"teeth": 25} | TRUE,
    "load": {"torque": 100, "speed": 0},
    "fea": {"refinement": 0.5},
}
# The worst root stresses that benchmarks/service_corner.py finds with resolved ends, and whether a corner is loaded.
RESOLVED_ENDS = [("sharp", (593, 578), True), ("end-relief", (573, 526), False)]


def arguments(case=WIDE, **changes):
    design = load_design({name: table | changes.get(name, {}) for name, table in case.items()})
    return design, design.engagements[0], fe_model(design.duty, design.case.fea)


def solved(**changes):
    design, *rest = arguments(**changes)
    return service_model(design, *rest).solve(design.duty.normal_force)


def test_a_wide_pinion_is_loaded_as_the_closed_form_says():
    """ISO 6336-1 annex D, with the model's own mesh stiffness. It has no shear, and its teeth are loose springs."""
    found = solved()
    w, slender = found.force / 120, 120 / 60
    twist = 4 / pi * w / (0.39 * 206000) * slender**2
    bending = 2 / pi * w / 206000 * slender**4 * (180 / 120 - 7 / 12)
    rigid = ServiceModel(found.model.model, found.model.flanks).solve(found.force)
    assert found.face_load_factor == pytest.approx(
        1 + 2 / 3 * (twist + bending) / rigid.transmission_error.mean(), rel=0.1
    )
    assert found.face_load.argmax() == 0  # where the torque enters
    assert rigid.face_load_factor == pytest.approx(1, abs=0.05)


def test_the_factors_grow_with_the_tolerances_and_rate_iso_again():
    service, _ = service_results(*arguments())
    sample = service.sample
    assert service.K_Hbeta_deflection < sample.percentile_95.K_Hbeta < service.K_Hbeta
    # The deviations are as likely to help as to hurt.
    assert sample.median.K_Hbeta == pytest.approx(service.K_Hbeta_deflection, rel=0.02)
    assert sample.median.pinion.root_stress < sample.percentile_95.pinion.root_stress < service.pinion.root_stress
    assert service.pinion.S_H_median > service.pinion.S_H
    assert service.deflection.K_v == service.dynamics.K_v_perfect < sample.median.K_v < service.K_v
    assert service.tolerances.helix.tolerance == pytest.approx(0.016 + 0.017)  # class 7 of ISO 1328-1
    given = {"K_Hbeta": service.K_Hbeta, "K_Halpha": max(service.K_Halpha, 1)} | (
        {"K_v": service.K_v} if service.K_v else {}
    )
    assert rate(WIDE | {"iso": {"factors": given}})["iso"]["pinion"]["S_H"] == pytest.approx(service.pinion.S_H)


def test_a_measured_helix_slope_acts_as_that_modification_would():
    measured = {"deviations": TRUE["deviations"] | {"helix_slope": "-12 um"}}
    service, _ = service_results(*arguments(pinion=measured, wheel=TRUE))
    assert service.K_Hbeta == pytest.approx(solved(pinion={"helix_slope": "-12 um"}).face_load_factor, rel=2e-3)
    assert service.K_Hbeta < service.K_Hbeta_deflection
    assert (service.K_Halpha, service.K_Falpha) == pytest.approx((1, 1), abs=2e-3)


def test_a_new_tolerance_shaft_load_or_modification_factorises_nothing(monkeypatch):
    before = solved().face_load_factor
    monkeypatch.setattr("fea.spatial.body.eliminate", None)
    bearings = [{"at": 0, "clearance": "30 um"}, {"at": 40, "clearance": "10 um"}, {"at": 200, "stiffness": "500 N/um"}]
    shaft = {"sections": [{"length": 200, "diameter": 45}], "gear_at": 120, "bearings": bearings, "torque_at": 200}
    pinion = {"shaft": shaft, "crowning": "15 um", "tip_relief": "20 um", "accuracy_grade": 5} | TRUE
    service, _ = service_results(*arguments(pinion=pinion, wheel=TRUE, load={"torque": 600}))
    assert service.K_Hbeta_deflection < before


def test_the_map_of_pressure_is_hertzs_at_the_pitch_point():
    found = solved(load={"torque": 90})  # light, so that the next tooth's tip stays clear
    flank, pair = found.flank_map, found.pair
    row = np.abs(flank.rolls - pair.pitch_roll).argmin()
    assert flank.line_load[row] @ found.model.widths == pytest.approx(found.force)
    hertz = np.sqrt(flank.line_load[row] * 206000 / (2 * 0.91) / (pi * pair.relative_radius(flank.rolls[row])))
    assert flank.pressure[row] == pytest.approx(hertz)


def test_a_double_helical_pinion_floats_and_each_helix_is_the_nominal_one():
    design, engagement, nominal = arguments(
        pair={"face_width": 30, "helix_angle": 25, "double_helical": True, "gap": 6}
    )
    model, force = service_model(design, engagement, nominal), design.duty.normal_force / 4
    rigid = ServiceModel(model.model, model.flanks)
    tilted = rigid.solve(force, deviations=Deviations(tilt=0.004))
    assert [half.sum() for half in np.split(tilted.slice_forces, 2)] == pytest.approx([force / 2] * 2)
    # The helices' middles are 21 of 36 mm apart, and the float takes up the gap between them.
    assert tilted.axial_float == pytest.approx(
        0.004 * 21 / 36 / (2 * np.tan(design.duty.pair.base_helix_angle)), rel=0.1
    )

    cycle, even = SpatialCycle(model.model, len(model.flanks.gap), len(model.flanks.across)), rigid.solve(force)
    states = cycle.solve(force / 2)
    assert even.transmission_error == pytest.approx([lines.approach for lines in states], rel=0.01)
    assert even.root_stress(0) == pytest.approx(cycle.root_stress(0, states).peak, rel=0.03)


def test_a_model_that_is_too_large_is_left_out_with_a_warning(monkeypatch):
    monkeypatch.setattr("pipeline.analysis.memory.available_memory", lambda: 1e6)
    for pair in ({"face_width": 20}, {"face_width": 300, "helix_angle": 30}):
        service, (warning,) = service_results(*arguments(pair=pair))
        assert (service, warning.id) == (None, "fe.no_service")


def test_a_load_that_vibration_adds_spreads_over_more_of_the_face():
    """On loose springs that touch over part of the face, the peak grows with the root of the load."""
    design, *rest = arguments()
    model = service_model(design, *rest)
    designed = ServiceModel(model.model, model.flanks).solve(design.duty.normal_force / 20)
    _, static, loaded = worst(designed, [Deviations(helix=0.1)], 2).outcome
    assert loaded.line_load / static.line_load == pytest.approx(2**0.5, rel=0.1)


def test_a_proud_helical_tooth_leaves_no_dip_in_the_map():
    design, *rest = arguments(NARROW, pair={"helix_angle": 30}, load={"torque": 30})
    designed = service_model(design, *rest).solve(design.duty.normal_force)
    found = worst(designed, [Deviations(helix=sign * 0.05, pitch=0.06) for sign in (-1, 1)], 1)
    along = found.pressure[15:45, 1]
    assert (along[2:-2] > 0.97 * np.minimum(along[:-4], along[4:])).all()


@pytest.mark.parametrize(("name", "resolved", "flagged"), RESOLVED_ENDS)
def test_an_ordinary_helical_pair_has_the_root_stress_of_resolved_ends_and_no_warning(name, resolved, flagged):
    _, service, messages = in_service(NAMED[name])
    assert (service.pinion.root_stress, service.wheel.root_stress) == pytest.approx(resolved, rel=0.05)
    assert (service.pinion.at_edge, service.wheel.at_edge) == (flagged, flagged)
    assert ("fe.service_edge" in [one.id for one in messages]) == flagged
    assert all(one.severity == "note" for one in messages)


def test_bending_at_the_top_of_a_rings_fillet_is_not_taken_for_a_loaded_corner():
    """A ring's critical section lies just under its flank, so a load at its tip gives the top nine tenths as much."""
    ring = {"teeth": 70, "internal": True, "deviations": TRUE["deviations"] | {"helix_slope": 0.02, "pitch": 0.02}}
    service, messages = service_results(*arguments(NARROW, wheel=ring))
    assert service.wheel.at_edge is False
    assert "fe.service_edge" not in [one.id for one in messages]


def test_the_root_stress_follows_a_principal_direction_that_a_corner_load_turns():
    """Against the whole fillet, under the forces of the nominal solver. A fixed direction gives a quarter less."""
    design, *rest = arguments(NARROW, pair={"helix_angle": 25}, load={"torque": 30})
    model = service_model(design, *rest)
    like = model.solve(design.duty.normal_force, deviations=Deviations(helix=0.05))
    cycle = SpatialCycle(model.model, len(model.flanks.gap), 12)
    states = [ResolvedEnds(cycle).lines(like, 0, step / cycle.positions) for step in range(cycle.positions)]
    teeth = [(lines, int(own)) for lines in states for own in np.unique(lines.pairs[lines.forces > 0])]
    for index, influence in enumerate(cycle.influences):
        stress = influence.fillet.stress(influence.fillet_displacements(cycle.nodal_forces(index, teeth)))
        expected = np.tensordot(root_sections(influence), stress, 1).max()
        assert like.root_stress(index) == pytest.approx(expected, rel=0.01)


def test_solving_again_on_the_same_mesh_keeps_the_shafts_and_every_deviation():
    """The two solvers share only the bodies: one has the shafts as a compliance, and the other as a gap."""
    case = NARROW | {"mounting": {"bearing_span": 200, "shaft_diameter": 20, "pinion_offset": 50}}
    design, *rest = arguments(case)
    model = service_model(design, *rest)
    like = model.solve(design.duty.normal_force, deviations=Deviations(0.004, 0.003, 0.005, 0.005))
    ends = ResolvedEnds(SpatialCycle(replace(model.model, pair=perfect(like.pair)), 24, 12))
    assert like.face_load_factor > 1.5
    for position in range(0, 24, 5):
        expected = like.forces[position, model.flanks.real[position]]
        assert ends.lines(like, 0, position / 24).forces == pytest.approx(expected, abs=0.005 * expected.max())


def test_a_chamfer_leaves_no_short_slice_that_upsets_the_contact():
    pinion = {"end_chamfer": 0.3, "tip_relief": 0.02}
    pair, ring = {"helix_angle": 20, "face_width": 12}, {"teeth": 70, "internal": True}
    design, *rest = arguments(NARROW, pair=pair, pinion=pinion, wheel=ring)
    model = service_model(design, *rest)
    found = model.solve(design.duty.normal_force, deviations=Deviations(helix=0.02))
    assert found.slice_forces.sum() == pytest.approx(design.duty.normal_force)
    assert model.widths.min() > 0.9 * np.median(model.widths)


def test_a_chamfered_gear_has_its_corner_resolved_in_service(monkeypatch):
    """Without shafts or deviations, the nominal model resolves the same ends, with other slices and its own search."""
    pair = {"helix_angle": 20, "face_width": 9, "misalignment": 0.02}
    design, *rest = arguments(NARROW, pair=pair, wheel={"end_chamfer": 0.3}, load={"torque": 20}, fea={"positions": 8})
    service, warnings = service_results(design, *rest)
    analysis = SpatialAnalysis(design.duty, design.case.fea)
    (mesh,) = mesh_series(analysis.solver, analysis.force, lambda _: None, full=False)
    assert service.wheel.corner_stress == pytest.approx(mesh.roots[1].level.stress, rel=0.01)
    assert service.wheel.corner_stress > 1.1 * service.wheel.root_stress
    assert service.pinion.corner_stress is None  # its ends are sharp
    assert [one.id for one in warnings] == ["fe.service_corner"]
    _ends.cache_clear()
    monkeypatch.setattr("pipeline.analysis.memory.available_memory", lambda: 0)
    service, warnings = service_results(design, *rest)
    assert (service.wheel.corner_stress, [one.id for one in warnings]) == (None, ["fe.service_edge"])


def test_a_plastic_wheel_has_stresses_and_its_own_stiffness_but_no_safety_factor():
    """Solid steel gears have about 20 N/(mm um), by ISO 6336-1. Each gear's compliance goes with 1 / E."""
    case = NARROW | {"wheel": NARROW["wheel"] | {"material": "POM"}, "load": {"torque": 8, "speed": 500}}
    service, _ = service_results(*arguments(case))
    assert service.dynamics.stiffness == pytest.approx(20 * 2 * 2800 / (206000 + 2800), rel=0.25)
    assert service.pinion.root_stress == pytest.approx(rate(case)["iso"]["pinion"]["sigma_F0"], rel=0.1)
    assert (service.pinion.S_F > 1, service.wheel.S_F) == (True, None)


def test_a_study_at_rest_has_service_columns_and_no_vibration():
    row, _ = evaluate(NARROW | {"fea": NARROW["fea"] | {"service": True}}, "root")
    assert row["fea.service.K_v"] == row["fea.service.stress_load_factor"] == 1
    assert row["fea.service.pinion.root_stress"] == pytest.approx(row["fea.pinion.root_stress"], rel=0.1)
    assert not any(key.startswith("fea.service.") for key in evaluate(NARROW, "root")[0])


def test_both_meshes_of_an_idler_between_like_gears_are_alike():
    stage = NARROW["pair"] | {"pinion": NARROW["pinion"], "idler": NARROW["wheel"], "wheel": NARROW["pinion"]}
    design = load_design({"load": NARROW["load"], "fea": NARROW["fea"], "stage": [stage]})
    first, second = (service_results(design, one, fe_model(one.duty, design.case.fea))[0] for one in design.engagements)
    stresses = (sorted(gear.root_stress for gear in one.parts.values()) for one in (first, second))
    assert next(stresses) == pytest.approx(next(stresses), rel=0.01)
