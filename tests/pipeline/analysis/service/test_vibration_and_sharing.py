"""K_v and K_gamma from the contact in service."""

from math import pi

import pytest
from cases import changed
from cycles import example

from fea.spatial.cycle import SpatialCycle
from fea.system.excitation import rotor
from fea.system.flanks import condensed
from fea.system.service import PERFECT, Deviations, ServiceModel
from geometry.errors import InputError
from pipeline.analysis.service.dynamics import dynamics
from pipeline.analysis.service.model import service_model
from pipeline.analysis.service.planets import planets
from pipeline.analysis.service.tolerances import scatter
from pipeline.analysis.solution import fe_model
from pipeline.design.planets import pin_tolerance
from pipeline.jobs.loading import load_design
from pipeline.rating.standards import rate_engagement

SPUR = changed(load={"power": 30}, fea={"refinement": 0.5})
STAGE = {
    "module": 2,
    "face_width": 16,
    "planets": 4,
    "sun": {"teeth": 24},
    "planet": {"teeth": 24},
    "ring": {"teeth": 72},
}


def vibration(case, tolerances=(PERFECT,)):
    design = load_design(case)
    model = service_model(design, design.engagements[0], fe_model(design.duty, design.case.fea))
    return dynamics(design.duty, model.solve(design.duty.normal_force), list(tolerances), design.case.fea.damping)


def at_speed(speed, **changes):
    return changed(SPUR, **changes) | {"load": {"torque": 280, "speed": speed}}


def train(**keys):
    return load_design({"load": {"torque": 200, "speed": 500}, "fea": {"refinement": 0.5}, "stage": [STAGE | keys]})


def test_the_mass_is_that_of_a_disc_to_the_middle_of_the_teeth():
    design = load_design(changed(wheel={"bore": 80}))
    gear = design.duty.pair.wheel
    inertia = pi / 2 * 7.8e-6 * 36 * (((gear.tip_radius + gear.root_radius) / 2) ** 4 - 40**4)
    mass = rotor(fe_model(design.duty, design.case.fea), 1, 7800).mass
    assert mass == pytest.approx(inertia / gear.base_radius**2, rel=1e-4)


@pytest.mark.slow
def test_the_resonance_is_near_that_of_iso_however_the_wheel_is_fixed():
    """A bore of 40 mm halves the static stiffness, but a vibration does not wind the body up."""
    solid, bored = (vibration(at_speed(1000, wheel=wheel))[0] for wheel in ({}, {"bore": 40}))
    iso = rate_engagement(load_design(at_speed(1000)).engagements[0]).iso
    assert solid.resonance_speed == pytest.approx(iso["n_E1"], rel=0.1)
    assert bored.resonance_speed == pytest.approx(solid.resonance_speed, rel=0.05)


@pytest.mark.slow
def test_a_spur_pairs_factor_does_not_rest_on_the_number_of_positions():
    """With only the 24 positions of the other factors, it is 9 % lower."""
    design = load_design(example("starter", fea={"refinement": 0.5}))
    engagement = design.engagements[0]
    model, ratings = (
        service_model(design, engagement, fe_model(design.duty, design.case.fea)),
        rate_engagement(engagement),
    )
    doubled = ServiceModel(model.model, condensed(SpatialCycle(model.model, 48, 12)))
    force, tolerances = ratings.iso["K_A"] * design.duty.normal_force, scatter(engagement, ratings).corners()
    ours, closer = (dynamics(design.duty, one.solve(force), tolerances, None)[0].K_v for one in (model, doubled))
    assert ours == pytest.approx(closer, rel=0.02)


@pytest.mark.slow
@pytest.mark.parametrize(("thinning", "expected"), [(0, "fe.flanks_part"), (0.002, "fe.flanks_separate")])
def test_flanks_that_part_get_a_warning_only_if_they_cross_the_backlash(thinning, expected):
    case = changed(SPUR, wheel={"thinning": thinning}) | {"load": {"torque": 30, "speed": 1500}}
    found, messages = vibration(case, [PERFECT, Deviations(profile=0.02, pitch=0.025)])
    assert 0.004 < found.opening < 0.1
    assert [one.id for one in messages] == [expected]


@pytest.mark.slow
def test_rest_deviations_and_the_resonance():
    rough = [PERFECT, Deviations(profile=0.01, pitch=0.015)]
    assert vibration(at_speed(0), rough)[0].K_v == 1
    slow, warnings = vibration(at_speed(2000), rough)
    assert 1 < slow.K_v_perfect < slow.K_v
    assert not warnings
    resonant, damped = (
        vibration(at_speed(0.95 * slow.resonance_speed, fea={"damping": damping})) for damping in (0.05, "30 %")
    )
    assert {"fe.resonance", "fe.flanks_separate"} <= {warning.id for warning in resonant[1]}
    assert damped[0].K_v < 2 < resonant[0].K_v


@pytest.mark.slow
def test_both_meshes_of_a_stage_have_one_mesh_load_factor():
    design = train(pin_errors=["5 um", 0, 0, 0], planet_bearing_stiffness="200 N/um")
    sun, ring = (planets(design, engagement)[0] for engagement in design.engagements)
    pair, force = design.engagements[0].duty.pair, design.engagements[0].duty.normal_force
    misfit = sun.path_stiffness * 2 * 5 * pair.pinion.base_radius / pair.pinion.reference_radius / force
    assert sun == ring
    assert [sun.K_gamma, sun.K_gamma_rigid_sun] == pytest.approx([1 + misfit / 4, 1 + 3 * misfit / 4], rel=1e-4)
    # ISO's 20 N/(mm um) for each mesh, in series with the bearing
    assert sun.path_stiffness == pytest.approx(1 / (2 / (20 * 16) + 3.53 / 200), rel=0.1)


@pytest.mark.parametrize(("distance", "it7"), [(38.7, 25), (98, 35), (355, 57), (894, 90)])
def test_the_usual_pin_tolerance_is_half_of_it7(distance, it7):
    """ISO 286's table, at the geometric middles of its ranges."""
    assert 2000 * pin_tolerance(distance) == pytest.approx(it7, rel=0.02)


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"pin_errors": [0, 0.01]}, "each of the 4 planets"),
        ({"pin_errors": [0, 0, 0, 0], "pin_tolerance": 0.01}, "either"),
        ({"sun_support": "rigid", "sun_stiffness": 50}, "either"),
    ],
)
def test_contradictory_keys_are_refused(keys, cause):
    with pytest.raises(InputError, match=cause):
        train(**keys)
