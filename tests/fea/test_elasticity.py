import numpy as np
import pytest
from cases import analysis_of, example, pair_of
from scipy import sparse
from scipy.interpolate import CubicSpline
from skfem import Basis, ElementTriP2, ElementVector, MeshTri2
from skfem.models.elasticity import lame_parameters, linear_elasticity

from fea.elasticity import Body, Elastic
from fea.mesh.section import mesh_segment
from fea.plane.root import RootAnalysis, ToothLoad, displacement_under
from fea.supports import Fixing
from fea.tooth import fillet_of

STEEL = Elastic(206000, 0.3)


@pytest.fixture(scope="module")
def gear():
    return pair_of(example("pump")).pinion


@pytest.mark.parametrize("plane_stress", [False, True])
def test_uniaxial_stress_is_recovered(gear, plane_stress):
    body = Body(mesh_segment(gear, scale=2), Elastic(200000, 0.25, plane_stress))
    along, across = (1, -0.25) if plane_stress else (1 - 0.25**2, -0.25 * 1.25)
    nodes = body.mesh.nodes
    stress = body.stress(np.concatenate([along * nodes.real, across * nodes.imag]) * 100 / 200000)
    for found, expected in zip(stress, (100, 0, 0 if plane_stress else 25, 0), strict=True):
        assert found == pytest.approx(expected, abs=1e-6)


def test_the_stiffness_is_scikit_fem_s_own_vector_form(gear):
    body = Body(mesh_segment(gear, scale=2), STEEL)
    nodes = body.mesh.nodes
    basis = Basis(MeshTri2(np.array([nodes.real, nodes.imag]), body.mesh.triangles.T), ElementVector(ElementTriP2()))
    stock = linear_elasticity(*lame_parameters(206000, 0.3)).assemble(basis)

    def field(x, y):
        return np.sin(x + 2 * y), np.cos(x * y / 9)

    ours, theirs = np.concatenate(field(nodes.real, nodes.imag)), basis.zeros()
    for component, freedoms in enumerate(basis.split_indices()):
        theirs[freedoms] = field(*basis.doflocs[:, freedoms])[component]
    assert ours @ body.stiffness @ ours == pytest.approx(theirs @ stock @ theirs, rel=1e-9)


@pytest.mark.parametrize("fixing", [Fixing(), Fixing("sliding", "sliding")])
def test_readings_are_those_of_the_whole_solution(gear, fixing):
    body = Body(mesh_segment(gear, scale=2), STEEL, fixing)
    gauges = fillet_of(gear, body).stress
    loads = sparse.identity(body.size, format="csc")[:, body.mesh.nodes_of("tip", "cut")]
    whole = gauges @ body.solve(loads)
    assert body.readings(gauges, loads) == pytest.approx(whole, abs=1e-10 * np.abs(whole).max())


def test_the_supports_balance_force_and_torque(gear):
    body = Body(mesh_segment(gear), STEEL)
    load = ToothLoad.normal(gear, 9.0, 70.0)
    x, y = (body.stiffness @ displacement_under(gear, body, load)).reshape(2, -1)[:, body.held]
    assert complex(x.sum(), y.sum()) == pytest.approx(-load.force, rel=1e-8)
    assert ((x + 1j * y) * body.mesh.nodes[body.held].conj()).imag.sum() == pytest.approx(
        70 * gear.base_radius, rel=1e-4
    )


def test_the_fillet_stress_converges_at_second_order_or_better():
    analysis = analysis_of(example("pump"))
    gear, roots = analysis.pair.pinion, RootAnalysis(analysis.model, 0)
    load = ToothLoad.normal(gear, analysis.hpstc[0], 70.0)

    def run(scale):
        fillet = fillet_of(gear, roots.body(scale))
        return fillet.arc, fillet.stress @ displacement_under(gear, roots.body(scale), load)

    finest, scales, errors = CubicSpline(*run(0.25)), (2, 1, 0.5), []
    for scale in scales:
        arc, stress = run(scale)
        smooth = (arc > 0.8) & (arc < 2.6)  # the curvature jumps at both ends of the fillet
        errors.append(np.sqrt(np.mean((stress - finest(arc))[smooth] ** 2)))
    assert np.polyfit(np.log(scales), np.log(errors), 1)[0] > 1.8


@pytest.mark.slow
@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"pinion": {"teeth": 10}},
        {"pinion": {"teeth": 150, "rack": {"root_radius": 0.0}}, "wheel": {"teeth": 150}},
        {"pinion": {"teeth": 40, "profile_shift": 0.9, "rack": {"root_radius": 0.1}}},
    ],
)
def test_the_default_mesh_is_within_half_a_percent(changes):
    default, fine = analysis_of(**changes), analysis_of(fea={"refinement": 4}, **changes)
    load = ToothLoad.normal(default.pair.pinion, default.hpstc[0], 100.0)
    found, converged = (RootAnalysis(each.model, 0).solve(load) for each in (default, fine))
    assert found.peak == pytest.approx(converged.peak, rel=0.005)
    assert 0 < found.error < 0.005
    assert found.peak == pytest.approx(found.field.stress.largest_principal[_near(found)].max(), rel=0.03)


def _near(root):
    return np.abs(root.field.nodes - root.point) < 0.3
