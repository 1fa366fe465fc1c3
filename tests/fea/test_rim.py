import importlib.util
import shutil
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from cases import analysis_of, changed, example

from fea.elasticity import Body, Elastic
from fea.errors import SolverError
from fea.mesh.section import Mesh, mesh_segment
from fea.plane.hub import key_forces, moment, on_shaft, seated
from fea.plane.rim import HUB_TEETH, free_rim, keyed_hub
from fea.plane.root import RootAnalysis, tooth_forces
from fea.store import STORE, Store
from fea.supports import Fixing
from geometry.cad.edges import EdgeName
from pipeline.analysis.phase import FeAnalysis
from pipeline.analysis.rim import harmless_tension, rim_results
from pipeline.analysis.setup import fe_options
from pipeline.analysis.solution import Found
from pipeline.jobs.loading import load_design
from pipeline.report.sections.rim import rim_sections
from pipeline.report.solved import Solved
from pipeline.report.writers.html import page
from pipeline.results.gather import engagement_results

STEEL = Elastic(206000, 0.3)
SHEET = Elastic(206000, 0.3, plane_stress=True)
INNER, OUTER = 10.0, 20.0


def loaded(analysis, index):
    return analysis.model, index, analysis.hpstc_load(index)


def quarter_ring():
    """Its inside is the bore, and its cut 1 is on the y axis."""
    nodes = np.linspace(INNER, OUTER, 25)[:, None] * np.exp(1j * np.linspace(0, np.pi / 2, 49))
    n = np.arange(nodes.size).reshape(nodes.shape)
    halves = [[0, 0], [2, 0], [2, 2], [1, 0], [2, 1], [1, 1]], [[0, 0], [2, 2], [0, 2], [1, 1], [1, 2], [0, 1]]
    triangles = [
        [n[i + a, j + b] for a, b in half] for i in range(0, 24, 2) for j in range(0, 48, 2) for half in halves
    ]
    edges = {("bore", 0, 0): n[0], ("blank", 0, 0): n[-1], ("cut", 0, -1): n[:, 0], ("cut", 0, 1): n[:, -1]}
    lines = {EdgeName(*name): np.column_stack([row[:-1:2], row[2::2], row[1::2]]) for name, row in edges.items()}
    return Mesh(nodes.ravel(), np.array(triangles), lines)


def outside_traction(mesh, traction):
    """Radial + 1j * tangential, by Simpson's rule."""
    lines, forces = mesh.lines[EdgeName("blank")], np.zeros(len(mesh.nodes), complex)
    np.add.at(forces, lines, traction * mesh.nodes[lines] * np.pi / 2 / len(lines) * np.array([1, 1, 4]) / 6)
    return np.concatenate([forces.real, forces.imag])


@pytest.mark.parametrize("bore", ["free", "sliding"])
def test_sliding_faces_give_lame_s_cylinder(bore):
    """u = A r + B / r, under a radial tension of 100 outside; inside, no stress or no displacement."""
    mesh, nu = quarter_ring(), SHEET.poisson
    inside = [1 + nu, -(1 - nu) / INNER**2] if bore == "free" else [INNER, 1 / INNER]
    a, b = np.linalg.solve([inside, [1 + nu, -(1 - nu) / OUTER**2]], [0, 100 * (1 - nu**2) / 206000])
    found = [1, 1j] @ Body(mesh, SHEET, Fixing(bore, "sliding")).solve(outside_traction(mesh, 100)).reshape(2, -1)
    assert found == pytest.approx(a * mesh.nodes + b / mesh.nodes.conj(), abs=1e-4 * a * OUTER)


def test_a_sliding_bore_carries_no_torque():
    mesh = quarter_ring()
    body, forces = Body(mesh, SHEET, Fixing("sliding", "held")), outside_traction(mesh, 10j)
    reactions = (body.stiffness @ body.solve(forces) - forces).reshape(2, -1)
    on_cuts = np.isin(np.arange(len(mesh.nodes)), mesh.nodes_of("cut"))
    assert moment(mesh, reactions * on_cuts) == pytest.approx(-10 * OUTER**2 * np.pi / 2)
    assert np.abs(reactions * ~on_cuts).max() > 0.1


@pytest.mark.parametrize("fixing", [Fixing("free", "free"), Fixing("sliding", "free")])
def test_a_mechanism_is_refused(fixing):
    with pytest.raises(SolverError, match="free to move"):
        Body(quarter_ring(), SHEET, fixing)


def test_a_model_s_fixing_reaches_its_segments():
    model, index, load = loaded(analysis_of(wheel={"bore": 165}), 1)
    free = RootAnalysis(replace(model, teeth=5, fixing=Fixing(bore="free")), index).solve(load)
    assert free.peak == pytest.approx(free_rim(model, index, load).solved.root.tension, rel=0.005)
    assert free.compression < 1.3 * RootAnalysis(model, index).solve(load).compression


@pytest.fixture(scope="module")
def hub():
    model, _, load = loaded(analysis_of(example("pump")), 0)
    gear = model.pair.pinion
    mesh = mesh_segment(gear, HUB_TEETH, keyed=True)
    tooth = tooth_forces(gear, mesh, load)
    key, body = key_forces(mesh, moment(mesh, tooth)), on_shaft(mesh, STEEL)
    return body, tooth, key, seated(body, tooth + key)


def test_the_key_carries_the_torque_and_the_shaft_only_pushes(hub):
    body, tooth, key, displacement = hub
    mesh, bore = body.mesh, body.mesh.nodes_of("bore")
    torque = 7527 / (1200 * np.pi / 30) * 1000 / 36
    arm = (np.sqrt(10**2 - 3**2) + 12.8 - 0.25) / 2  # to the middle of the wall's flat
    on_wall = key.reshape(2, -1)[1]
    assert on_wall.sum() == pytest.approx(torque / arm, rel=1e-3)
    assert mesh.nodes[on_wall != 0].imag == pytest.approx(3)  # pushed away from the key
    outward = mesh.nodes[bore] / 10
    reaction = ([1, 1j] @ (body.stiffness @ displacement - tooth - key).reshape(2, -1))[bore] / outward
    gap = (([1, 1j] @ displacement.reshape(2, -1))[bore] / outward).real
    assert np.abs(reaction.imag).max() < 1e-6
    assert (reaction * outward).sum() == pytest.approx(-([1, 1j] @ (tooth + key).reshape(2, -1)).sum())
    assert gap.min() > -1e-12
    assert gap.max() > 1e-4
    assert abs(reaction.real @ gap) < 1e-6 * reaction.real.sum() * gap.max()


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("ccx"), reason="needs CalculiX")
def test_calculix_agrees_on_the_keyed_gear(hub, tmp_path):
    """The bore's nodes that touch the shaft slide, and the others are free: none may then sink into the shaft."""
    spec = importlib.util.spec_from_file_location("peer", Path(__file__).parents[2] / "benchmarks" / "peer.py")
    peer = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(peer)
    body, tooth, key, displacement = hub
    mesh, bore, thickness = body.mesh, body.mesh.nodes_of("bore"), 0.01
    nodes, forces = mesh.nodes, thickness * (tooth + key).reshape(2, -1)
    gap = (([1, 1j] @ displacement.reshape(2, -1)) * nodes.conj()).real[bore] / 10
    pin = body.held[0]
    deck = ["*NODE", *(f"{n}, {at.real:.12e}, {at.imag:.12e}, 0" for n, at in enumerate(nodes, 1))]
    deck += ["*ELEMENT, TYPE=CPE6, ELSET=GEAR"]
    deck += [", ".join(map(str, (n, *row))) for n, row in enumerate(mesh.anticlockwise + 1, 1)]
    deck += ["*MATERIAL, NAME=STEEL", "*ELASTIC", "206000., 0.3", "*SOLID SECTION, ELSET=GEAR, MATERIAL=STEEL"]
    deck += [f"{thickness}", "*EQUATION"]
    for node in bore[gap < 1e-3 * gap.max()]:
        terms = sorted(enumerate((nodes[node].real, nodes[node].imag), 1), key=lambda term: -abs(term[1]))
        deck += ["2", ", ".join(f"{node + 1}, {freedom}, {factor:.12e}" for freedom, factor in terms)]
    deck += ["*BOUNDARY", f"{pin + 1}, 2, 2", "*STEP", "*STATIC", "*CLOAD"]
    deck += [f"{node + 1}, {axis + 1}, {forces[axis, node]:.12e}" for axis, node in np.argwhere(forces)]
    fields = peer.run_calculix("\n".join([*deck, "*NODE FILE", "U", "*EL FILE", "S", "*END STEP", ""]), tmp_path)[1]
    their_gap = np.array([fields["DISP"][node + 1][:2] @ [nodes[node].real, nodes[node].imag] for node in bore]) / 10
    assert their_gap == pytest.approx(gap, abs=0.01 * gap.max())
    ours = keyed_hub(*loaded(analysis_of(example("pump")), 0))[1].solved
    for kind, peaks in (("keyway corner", ours.corner), ("fillet", ours.root)):
        theirs = peer.largest_principal([fields["STRESS"][node + 1] for node in mesh.nodes_of(kind)]).max()
        assert peaks.tension == pytest.approx(theirs, rel=0.01)


@pytest.mark.parametrize(("teeth", "bore"), [(60, 20), (400, 6)])
@pytest.mark.slow
def test_a_far_keyway_leaves_the_root_alone(teeth, bore):
    pressed, driven = keyed_hub(*loaded(analysis_of(wheel={"teeth": teeth, "bore": bore, "keyway": True}), 1))
    for found in (pressed, driven):
        assert found.solved.root.tension == pytest.approx(found.reference.root.tension, rel=0.01)


@pytest.mark.slow
@pytest.mark.parametrize("ring", [False, True])
def test_thinning_a_rim_raises_its_compression_and_range(ring):
    def rim(depths):
        wheel = {"internal": True, "outer_diameter": 187.5 + 13.5 * depths} if ring else {"bore": 172.5 - 13.5 * depths}
        return free_rim(*loaded(analysis_of(wheel=wheel), 1))

    thick, thin = rim(4), rim(0.5)
    assert thick.solved.root.tension == pytest.approx(thick.reference.root.tension, rel=0.02)
    assert thin.solved.root.compression < 1.3 * thick.solved.root.compression
    assert thin.solved.stress_range > 1.3 * thick.solved.stress_range >= 1.3 * thick.solved.root.tension
    assert thin.error < 0.01


def test_another_load_scales_the_stored_rim(tmp_path, monkeypatch):
    model, index, load = loaded(analysis_of(wheel={"bore": 160}, fea={"refinement": 0.5}), 1)
    direct, token = free_rim(model, index, load).solved, STORE.set(Store(tmp_path, ""))
    try:
        rim_results(model, index, load._replace(force=3 * load.force), 100.0)
        monkeypatch.delattr("fea.plane.rim.Body")
        found = rim_results(model, index, load, 100.0)
    finally:
        STORE.reset(token)
    (rim,) = found.value
    assert (rim.root.tension, rim.inner.compression) == pytest.approx((direct.root.tension, direct.inner.compression))
    assert rim.stress_range == pytest.approx(direct.stress_range)
    assert found.fields["wheel_rim"].displacement == pytest.approx(direct.field.nodal().displacement, abs=1e-9)


@pytest.mark.slow
def test_a_keyway_warns_only_if_its_tension_is_a_fair_share_of_the_strength(tmp_path):
    case = {"pinion": {"bore": 28, "keyway": True}, "fea": {"refinement": 0.5}}
    model, index, load = loaded(analysis_of(**case), 0)
    duty = load_design(changed(**case, load={"application_factor": 2})).duty
    token = STORE.set(Store(tmp_path, ""))
    try:
        corner = rim_results(model, index, load, 100.0).value[1].corner.tension
        for share, expected in ((0.1, "fe.low_keyway_tension"), (0.15, "fe.rim_tension")):
            tension = share * duty.members[0].material.tensile_strength / 2
            scaled = load._replace(force=load.force * tension / corner)
            found = rim_results(model, index, scaled, 0.9 * tension, harmless_tension(duty, 0))
            assert [one.id for one in found.warnings if "tension" in one.id] == [expected]
    finally:
        STORE.reset(token)


def test_a_thick_or_solid_gear_has_no_entry():
    analysis = analysis_of(pinion={"teeth": 8, "profile_shift": 0.5}, wheel={"bore": 40})
    assert [rim_results(*loaded(analysis, index), 100.0) for index in (0, 1)] == [Found([], [], {})] * 2


@pytest.mark.slow
def test_results_warnings_and_report():
    design = load_design(
        changed(example("pump"), wheel={"bore": 106}, fea={"recommend_relief": False, "positions": 12})
    )
    engagement = design.engagements[0]
    solution = FeAnalysis(engagement.duty, fe_options(engagement, design.case.fea)).solve()
    assert {"pinion_keyway_press_fit", "pinion_keyway_key", "wheel_rim"} <= set(solution.fields)
    corner = solution.results.pinion.rim[1].corner.tension
    assert any(f"{corner:.4g} MPa in a corner" in warning for warning in solution.warnings)
    assert any("stress range" in warning for warning in solution.warnings)
    assert not any("its bore fixed" in warning for warning in solution.warnings)
    results = engagement_results(design, engagement, solution).results
    text = page("", rim_sections(Solved(results, solution.fields)), "")
    assert f"{results.agma.value('K_B', 'pinion'):.3f}" in text
    assert text.count("<img") == 3
    assert "wheel_rim.vtu is not beside the results" in page("", rim_sections(Solved(results, {})), "")
