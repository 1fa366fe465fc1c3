"""A gear's influence coefficients: what a unit force anywhere on a working flank does to flanks and fillet.

The mesh gives the far field. The near field is the half-plane's, whose logarithm is taken out of the mesh's answer
for small patches of load and put back for the true width of the contact, so the flank needs no fine mesh.
"""

from dataclasses import dataclass
from functools import lru_cache
from math import pi

import numpy as np
from scipy import sparse
from scipy.interpolate import CubicSpline, RegularGridInterpolator

from fea.elasticity import Body, Elastic
from fea.mesh.section import Spot, mesh_segment, rim_radius
from fea.mesh.surface import gauss_points, hats
from fea.tooth import depth, fillet_of, peak_along, working_flank
from geometry.arrays import Points, Reals
from geometry.gear import Gear
from geometry.outline import involute_points

TIP_SIZE = 0.015  # modules: the tooth is softer near its corner than a half-plane
CLEAR_OF_FILLET = 0.15  # modules: a point load nearer to the fillet would leak its own singularity into it


def _mean_logarithm(knots: Reals) -> Reals:
    """The mean of ln|s - t| with s and t each distributed as the hat function of one inner knot."""
    left, right = np.diff(knots)[:-1], np.diff(knots)[1:]
    kinks = np.array([1 / left, -1 / left - 1 / right, 1 / right]) / ((left + right) / 2)

    def fourth_integral(x: Reals) -> Reals:
        return x**4 / 24 * (np.log(x) - 25 / 12)

    return 2 * (
        kinks[0] * kinks[1] * fourth_integral(left)
        + kinks[1] * kinks[2] * fourth_integral(right)
        + kinks[0] * kinks[2] * fourth_integral(left + right)
    )


def _components(vectors: Points) -> Reals:
    return np.stack([vectors.real, vectors.imag], axis=-1)


def _log_factor(elastic: Elastic) -> float:
    return 2 / (pi * elastic.plane_modulus)


def _wind_up(gear: Gear, elastic: Elastic, points: Points, loaded: Points) -> Reals:
    """On a small bore the body's wind-up dwarfs the rest. It is kept out of the tables and added back exactly."""
    twist = abs(rim_radius(gear) ** -2 - gear.root_radius**-2) / (4 * pi * elastic.shear_modulus)
    return twist * _components(1j * points)[..., :, None] * _components(1j * loaded)[..., None, :]


@dataclass(frozen=True)
class Compliance:
    """All that a gear's mesh is needed for in the cycle. Forces and displacements are in their own tooth's frame."""

    centres: Reals  # the depths of the patches of load on tooth 0
    own: Reals  # (centres, 2, 2): less the half-plane and the wind-up
    grid: Reals  # depths on any tooth
    across: Reals  # (teeth 1..reach, grid, centres, 2, 2): less the wind-up
    stress: Reals  # (grid, teeth -reach..reach, fillet points, 2): in the fillet of tooth 0
    fillet: Points
    arc: Reals


@lru_cache(maxsize=2)
def cycle_body(gear: Gear, elastic: Elastic, reach: int, scale: float) -> Body:
    """Teeth -reach..reach on the whole gear body. The last pair's are kept, for a next case that shares a gear."""
    tip = Spot(complex(involute_points(gear, np.array([gear.tip_roll]))[0]), TIP_SIZE * gear.module * scale)
    return Body(mesh_segment(gear, 2 * reach + 1, whole_body=True, scale=scale, spots=[tip]), elastic)


@lru_cache(maxsize=2)
def gear_compliance(gear: Gear, body: Body, reach: int) -> Compliance:
    """Of a `cycle_body`."""
    elastic = body.elastic
    fillet, flank = fillet_of(gear, body), working_flank(gear, body.mesh)
    along, weights = gauss_points(flank.breaks, 3)
    patches = (sparse.diags(weights) @ hats(flank.breaks, along))[:, 1:-1]
    patches = patches @ sparse.diags(1 / np.asarray(patches.sum(axis=0)).ravel())
    nodal, count = flank.sampling(along).T @ patches, patches.shape[1]
    loads = sparse.block_diag([nodal, nodal], format="csc")

    # By the gear's symmetry, tooth 0 acts on tooth k as any tooth does on the k-th after it.
    # By reciprocity, a strain gauge's reading is the displacement that its own operator causes as a load.
    grid, teeth = np.linspace(0, flank.breaks[-1], 25), range(-reach, reach + 1)
    sampling = sparse.vstack([working_flank(gear, body.mesh, tooth).sampling(grid) for tooth in teeth], format="csr")
    read = body.readings(
        sparse.vstack([loads.T, sparse.block_diag([sampling, sampling])]), sparse.hstack([loads, fillet.stress.T])
    )

    own = np.einsum("ikjk->kij", read[: 2 * count, : 2 * count].reshape(2, count, 2, count))
    near = -_log_factor(elastic) * _mean_logarithm(flank.breaks)
    middles = nodal.T @ body.mesh.nodes
    own = own - near[:, None, None] * np.eye(2) - _wind_up(gear, elastic, middles, middles)

    back = np.exp(-1j * np.array(teeth) * gear.pitch_angle)[:, None, None]
    x, y = read[2 * count :].reshape(2, len(teeth), len(grid), -1)
    responses, stress = np.split(_components((x + 1j * y) * back), [2 * count], axis=2)
    points = (sampling @ body.mesh.nodes).reshape(len(teeth), -1, 1) * back
    across = responses.reshape(len(teeth), len(grid), 2, count, 2).transpose(0, 1, 3, 4, 2)
    across = across[reach + 1 :] - _wind_up(gear, elastic, points[reach + 1 :], middles)
    return Compliance(patches.T @ along, own, grid, across, stress.swapaxes(0, 1), fillet.points, fillet.arc)


class Influence:
    """A gear's compliance at any point of its flanks. Points and directions are given in their own tooth's frame."""

    def __init__(self, gear: Gear, elastic: Elastic, compliance: Compliance) -> None:
        self.gear, self.compliance, self.reach, self._elastic = gear, compliance, len(compliance.across), elastic
        grid, centres = compliance.grid, compliance.centres
        clear = grid <= max(grid[-1] - CLEAR_OF_FILLET * gear.module, grid[4])
        self._own, self._stress = (
            CubicSpline(centres, compliance.own),
            CubicSpline(grid[clear], compliance.stress[clear]),
        )
        self._across = [
            RegularGridInterpolator((grid, centres), table, bounds_error=False, fill_value=None)
            for table in compliance.across
        ]

    def own(self, points: Points, half_widths: Reals) -> Reals:
        """Displacement at the middle of a Hertzian contact per unit force (N/mm); shape (..., 2, 2)."""
        # A contact at the tip's corner has its centre of pressure about half its half-width down the flank.
        centre = np.maximum(depth(self.gear, points), half_widths / 2)
        near = _log_factor(self._elastic) * (np.log(2 / half_widths) + 0.5)
        far = self._own(np.maximum(centre, self.compliance.centres[0])) + _wind_up(
            self.gear, self._elastic, points, points
        )
        return far + near[..., None, None] * np.eye(2)

    def across(self, teeth: int, points: Points, loaded: Points) -> Reals:
        """Displacement at `points` per unit force at `loaded`, which is `teeth` teeth before; shape (..., 2, 2)."""
        far = self._across[teeth - 1]((depth(self.gear, points), depth(self.gear, loaded)))
        return far + _wind_up(self.gear, self._elastic, points, loaded)

    def fillet_stresses(self, points: Points, forces: Points) -> Reals:
        """Along the fillet of tooth 0, with each force on each tooth; shape (..., teeth -reach..reach, fillet)."""
        depths, spline = depth(self.gear, points), self._stress
        clear = np.minimum(depths, spline.x[-1])  # nearer to the fillet, the coefficients go on in a straight line
        coefficients = spline(clear) + np.multiply.outer(depths - clear, spline(spline.x[-1], 1))
        return coefficients[..., 0] * forces.real[..., None, None] + coefficients[..., 1] * forces.imag[..., None, None]

    def peak(self, stresses: Reals) -> tuple[Reals, Reals]:
        """Of stresses (fillet, ...): the largest, and its arc length."""
        return peak_along(self.compliance.arc, stresses)

    def point_at(self, arc: float) -> complex:
        return complex(np.interp(arc, self.compliance.arc, self.compliance.fillet))


def work(first: Points, matrices: Reals, second: Points) -> Reals:
    """The displacement along `first` under the force `second`."""
    return np.einsum("...i,...ij,...j->...", _components(first), matrices, _components(second))
