from dataclasses import replace
from math import cos, pi, sin

import numpy as np
import pytest
from cases import changed, pair_of
from scipy import sparse
from scipy.integrate import dblquad
from scipy.sparse.linalg import spsolve

import pipeline
from fea.elasticity import Elastic
from fea.mesh.section import SPATIAL, mesh_segment
from fea.plane.cycle import CycleAnalysis
from fea.spatial.body import SpatialBody
from fea.spatial.cycle import SpatialCycle
from fea.spatial.fillet import SpatialFillet
from fea.spatial.half_space import cell_compliance
from fea.spatial.sweep import Sweep
from fea.spatial.wedge import element_stiffness
from fea.vtu import read_field
from pipeline.analysis.solution import fe_model
from pipeline.analysis.spatial import ripple_warnings, without_ripple
from pipeline.jobs.loading import load_design

STEEL = Elastic(200000, 0.3)


@pytest.fixture(scope="module")
def body():
    gear = pair_of(pair={"helix_angle": 25}).pinion
    section = mesh_segment(gear, 1, scale=2, sizes=SPATIAL)
    return SpatialBody(gear, Sweep(section, np.array([0, 1, 3, 5, 6.0]), gear.twist), STEEL)


def solved(refinement=0.65, positions=12, **changes):
    """The cycle, its states, and the force; on a mesh coarser than the default, to be quick."""
    design = load_design(changed(fea={"refinement": refinement}, **changes))
    cycle = SpatialCycle(fe_model(design.duty, design.case.fea), positions)
    force = design.duty.normal_force * design.duty.pair.helix_width / design.duty.pair.face_width
    return cycle, cycle.solve(force), force


def approach(states):
    return np.array([lines.approach for lines in states])


def face_load(cycle, states):
    return (
        np.mean([np.bincount(lines.slices, lines.forces, len(cycle.across)) for lines in states], axis=0) / cycle.widths
    )


@pytest.fixture(scope="module")
def helical():
    return solved(pair={"helix_angle": 20, "face_width": 30})


def test_the_face_load_without_its_ripple_is_that_of_many_positions(helical):
    cycle, states, force = helical
    many = [cycle.lines((step + 0.5) / 48, force) for step in range(48)]
    inner = slice(8, -8)
    smooth = without_ripple(cycle, face_load(cycle, states))
    assert smooth[inner] == pytest.approx(face_load(cycle, many)[inner], rel=0.005)


@pytest.mark.parametrize(
    ("helix_angle", "positions", "least"), [(0, 4, None), (5, 15, 16), (5, 16, None), (30, 4, 7), (30, 7, None)]
)
def test_a_ripple_that_stays_is_warned_of_with_the_positions_that_end_it(helix_angle, positions, least):
    """At 30 degrees the overlap ratio is 5 / pi, so ten ripples take 6.3 positions."""
    pair = pair_of(pair={"module": 3, "face_width": 30, "helix_angle": helix_angle})
    warnings = ripple_warnings(pair, positions)
    assert [f"fea.positions to {least} or more" in one for one in warnings] == ([True] if least else [])


def test_the_factorisation_agrees_with_superlu(body, monkeypatch):
    sweep = body.sweep
    unknowns = (3 * sweep.elements[:, :, None] + np.arange(3)).reshape(-1, 45)
    matrices = element_stiffness(sweep.nodes[sweep.elements], STEEL)  # every layer assembled where it stands
    matrix = sparse.csr_matrix((matrices.ravel(), (np.repeat(unknowns, 45), np.tile(unknowns, 45).ravel())))
    free = np.flatnonzero(body.free)
    loads = sparse.random(body.size, 3, 0.01, random_state=1, format="csc")
    expected = spsolve(matrix[free][:, free].tocsc(), loads.toarray()[free])
    assert body.solve(loads)[free] == pytest.approx(expected, abs=1e-9 * np.abs(expected).max())
    # More readings than are taken at once, some of them of held unknowns.
    seen = np.arange(0, body.size, 5)
    readings = [loads, sparse.identity(body.size, format="csc")[:, seen]]
    whole = np.zeros((body.size, 3))
    whole[free] = expected
    expected = whole.T @ sparse.hstack(readings)
    assert np.hstack(body.flexibility(readings, loads)) == pytest.approx(expected, abs=1e-9 * np.abs(whole).max())
    # More loads than readings, some of which wait in memory and some in a file.
    monkeypatch.setattr("fea.spatial.cholesky.LARGEST_IN_MEMORY", 1e6)
    assert body.flexibility([loads], readings[1])[0] == pytest.approx(whole[seen], abs=1e-9 * np.abs(whole).max())
    assert body.flexibility([loads], readings[1])[0] == pytest.approx(whole[seen], abs=1e-9 * np.abs(whole).max())


def test_a_uniform_strain_gives_hooke_s_stress_and_survives_the_vtu(body, tmp_path):
    strain = np.array([[1, 0.5, 0], [0.5, -2, 0.3], [0, 0.3, 4]]) * 1e-4
    field = body.field((body.sweep.nodes @ strain).ravel())
    stress = 200000 / 1.3 * (strain + 0.3 / 0.4 * np.trace(strain) * np.eye(3))
    assert field.stress == pytest.approx(np.broadcast_to(stress, field.stress.shape), abs=1e-6)
    field.nodal().write(tmp_path / "body.vtu")
    assert read_field(tmp_path / "body.vtu").stress[0] == pytest.approx(stress.flat[[0, 4, 8, 1, 5, 2]], abs=1e-6)


def test_the_fillet_reads_a_uniform_swelling(body):
    fillet = SpatialFillet(body)
    assert fillet.stress(1e-4 * body.sweep.nodes.reshape(-1, 1)[fillet.unknowns]) == pytest.approx(20 / 0.7)


def test_half_space_cells_against_the_square_s_closed_form_and_quadrature():
    cells = cell_compliance(np.array([0, 1, 3.0]), np.array([0, 1, 1.5]))
    assert cells[0, 0, 0, 0] == pytest.approx(4 * (np.arcsinh(1) - (2**0.5 - 1) / 3) / pi)
    overlap = dblquad(lambda v, u: min(u, 1, 3 - u) * min(v, 0.5, 1.5 - v) / np.hypot(u, v), 0, 3, 0, 1.5, epsabs=1e-7)
    assert cells[0, 1, 0, 1] == pytest.approx(overlap[0] / pi, rel=1e-5)


@pytest.mark.slow
def test_the_forces_balance_the_torque_on_both_gears(helical):
    cycle, states, force = helical
    pair = cycle.model.pair
    for index, gear in enumerate(pair.gears):
        nodes = cycle.influences[index].body.sweep.nodes
        forces = cycle.nodal_forces(index, [(states[5], 2)]).toarray().reshape(-1, 3)
        assert -np.cross(nodes, forces).sum(axis=0)[2] == pytest.approx(force * gear.base_radius, rel=1e-6)
        assert forces[:, 2].sum() == pytest.approx(
            force * gear.base_radius / gear.reference_radius * np.tan(gear.helix_angle)
        )


def test_the_compliance_gives_the_fillet_what_a_whole_solution_gives(helical, monkeypatch):
    monkeypatch.setattr("fea.spatial.cholesky.LARGEST_IN_MEMORY", 0)
    cycle, states, _ = helical
    influence, forces = cycle.influences[1], cycle.nodal_forces(1, [(states[5], 2)])
    whole = influence.body.solve(forces)[influence.fillet.unknowns]
    influence.body.release()
    assert influence.fillet_displacements(forces) == pytest.approx(whole, abs=1e-9 * np.abs(whole).max())


def test_the_far_field_does_not_depend_on_the_order_of_its_points(helical):
    influence, at = helical[0].influences[0], helical[0].places(0.3)
    points, some = (at.pairs, at.depths[0], at.z[0]), np.random.default_rng(1).permutation(len(at.pairs))[:20]
    expected = influence.far_field(*points)[np.ix_(some, some)]
    found = influence.far_field(*(values[some] for values in points))
    assert found == pytest.approx(expected, abs=1e-9 * np.abs(expected).max())


def test_known_compliances_need_no_mesher_and_no_factorisation(helical, monkeypatch):
    cycle, states, force = helical
    monkeypatch.delattr("fea.mesh.section.triangulate")
    monkeypatch.delattr("fea.spatial.body.Dissection")
    again = SpatialCycle(cycle.model, cycle.positions, known=cycle.influences)
    assert again.root_stress(0, again.solve(force)).peak == cycle.root_stress(0, states).peak


def test_the_two_hands_mirror_each_other(helical):
    (right, first, _), (left, second, _) = helical, solved(pair={"helix_angle": -20, "face_width": 30})
    assert approach(second) == pytest.approx(approach(first), rel=1e-3)
    assert face_load(left, second)[::-1] == pytest.approx(face_load(right, first), rel=5e-3)
    across = [
        cycle.root_stress(0, states).across.max(axis=(1, 2)) for cycle, states in ((right, first), (left, second))
    ]
    assert across[1][::-1] == pytest.approx(across[0], rel=5e-3)


@pytest.mark.slow
def test_a_wide_spur_gear_gives_plane_strain_and_a_small_helix_approaches_it():
    middles = []
    for angle in (0, 0.1, 2):
        cycle, states, force = solved(positions=20, pair={"helix_angle": angle, "face_width": 120})
        root = cycle.root_stress(0, states).across.max(axis=(1, 2))
        middles.append(np.interp(60, cycle.influences[0].fillet.z, root))
        if not angle:
            plane = CycleAnalysis(cycle.model).states(np.arange(20) / 20, force / 120)
            assert middles[0] == pytest.approx(plane.root_stress[0].max(), rel=0.03)
            assert approach(states).mean() == pytest.approx(plane.approach.mean(), rel=0.03)
    assert middles[1] == pytest.approx(middles[0], rel=0.01)
    assert abs(middles[1] - middles[0]) < abs(middles[2] - middles[0])


@pytest.mark.slow
def test_misalignment_tilts_the_load_and_crowning_centres_it():
    cycle, states, _ = solved(pair={"misalignment": "2 um"})
    tilted, stiffness = face_load(cycle, states), pipeline.rate(changed())["iso"]["c_gamma_alpha"]
    # A bed of springs gives 1 + F_beta c / (2 F / b).
    assert tilted[:24].sum() > tilted[24:].sum()
    assert tilted.max() / tilted.mean() == pytest.approx(1 + 2 * stiffness / (2 * tilted.mean()), rel=0.1)
    cycle, states, _ = solved(pinion={"crowning": "12 um"})
    crowned = face_load(cycle, states)
    assert crowned[0] == crowned[-1] == 0
    assert crowned == pytest.approx(crowned[::-1], rel=1e-3)
    assert crowned.argmax() in (23, 24)


@pytest.mark.slow
def test_a_helical_ring_s_contact_lines_are_as_long_as_the_geometry_says():
    cycle, states, force = solved(
        pair={"helix_angle": 15, "face_width": 3 * pi / sin(pi / 12)}, wheel={"internal": True}, load={"power": 0.01}
    )
    pair, slant = cycle.model.pair, cos(cycle.model.pair.base_helix_angle)
    lengths = [cycle.widths[lines.slices[lines.forces > 0]].sum() for lines in states]
    assert np.mean(lengths) == pytest.approx(pair.transverse_contact_ratio * pair.face_width, rel=0.02)
    assert np.ptp(approach(states)) < 0.1 * approach(states).mean()  # an overlap ratio of 1 runs smoothly
    nodes = cycle.influences[1].body.sweep.nodes
    forces = cycle.nodal_forces(1, [(states[3], 1)]).toarray().reshape(-1, 3)
    assert -np.cross(nodes, forces).sum(axis=0)[2] == pytest.approx(force * pair.wheel.base_radius, rel=1e-6)
    assert abs(forces[:, 2].sum()) == pytest.approx(force * (slant**-2 - 1) ** 0.5)


def test_a_double_helical_pair_is_a_little_stiffer_than_one_helix_alone(helical):
    _, states, _ = solved(pair={"helix_angle": 20, "face_width": 60, "double_helical": True}, load={"power": 10})
    assert 0.8 < approach(states).mean() / approach(helical[1]).mean() < 0.99


def test_a_model_too_large_is_refused_before_it_starts(monkeypatch, tmp_path):
    monkeypatch.setattr("pipeline.analysis.memory.available_memory", lambda: 2e8)
    stages = []
    with pytest.raises(pipeline.InputError, match=r"needs \d\.\d GB.*Lower fea.refinement"):
        pipeline.run(changed(pair={"helix_angle": 20}), tmp_path, progress=stages.append)
    assert stages == ["Loading the CAD kernel"]


@pytest.mark.slow
@pytest.mark.parametrize(("module", "width", "torque"), [(3, 6, 100), (5, 2, 20)])
def test_a_narrow_face_whose_contact_is_wider_than_its_slices(module, width, torque):
    pair = {"module": module, "face_width": width, "helix_angle": 15}
    _, states, _ = solved(pair=pair, load={"power": torque * 1000 / 9549})
    for lines in states:
        loads = lines.line_loads[lines.pairs == lines.pairs[lines.forces.argmax()]]
        assert np.abs(np.diff(loads[1:-1], 2)).max() < 0.25 * loads.max()  # no sawtooth


def test_only_a_gear_that_changed_is_meshed_again(helical):
    cycle = helical[0]
    softer = replace(cycle.model, elastic=(cycle.model.elastic[0], Elastic(1e5, 0.3)))
    pinion, wheel = SpatialCycle(softer, cycle.positions, known=cycle.influences).influences
    assert pinion.body.sweep.section is cycle.influences[0].body.sweep.section
    assert wheel.body.sweep.section is not cycle.influences[1].body.sweep.section


def test_single_precision_gives_a_field_to_four_digits(helical):
    cycle, states, _ = helical
    body, forces = cycle.influences[0].body, cycle.nodal_forces(0, [(states[0], 1)])
    exact, rough = (body.field(solve(forces)[:, 0]).stress for solve in (body.solve, body.solve_roughly))
    assert rough == pytest.approx(exact, abs=1e-4 * np.abs(exact).max())
