"""A gear's influence coefficients in 3D. As in the plane, the mesh gives the far field and a half-space the near.

A place on a working flank is its `depth` from the tip and its z. Forces are normal to the flank.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations_with_replacement, pairwise
from math import cos, tan
from typing import IO, NamedTuple

import numpy as np
from scipy import sparse
from scipy.interpolate import BSpline, make_interp_spline

from fea.elasticity import Elastic
from fea.mesh.section import Mesh
from fea.mesh.surface import Surface, gauss_points, hats
from fea.spatial.dissection import Traffic
from fea.spatial.ends import unresolved_knots
from fea.spatial.fillet import SpatialFillet
from fea.spatial.half_space import cell_compliance
from fea.spatial.meshing import swept_body, unmodified
from fea.store import STORE, remembered
from fea.tasks import Task, start
from fea.tooth import fillet_line, working_flank
from geometry.arrays import Indices, Points, Reals
from geometry.gear import Gear
from geometry.web import Web

ROWS_AT_ONCE = 192  # of the loaded unknowns: few of the loads act on so small a part of a flank
CLEAR_OF_FILLET = 0.15  # modules: a point load nearer to the fillet would leak its own singularity into it


class _Patches:
    """Hat functions on knots, each of unit area and made of three steps an interval. `skipped` knots have none.

    A natural spline joins values at their centres: it is `splines` times `coefficients` times the values.
    """

    def __init__(self, knots: Reals, skipped: Sequence[int] = ()) -> None:
        peaks = np.delete(knots, list(skipped))
        self.count = len(peaks)
        self.cells = np.interp(np.arange(3 * len(knots) - 2) / 3, np.arange(len(knots)), knots)
        middles = (self.cells[1:] + self.cells[:-1]) / 2
        shares = np.diff(self.cells)[:, None] * hats(peaks, middles).toarray()
        self.shares = shares / shares.sum(axis=0)  # (cells, patches)
        between = make_interp_spline(middles @ self.shares, np.eye(self.count), bc_type="natural")
        self.splines, self.coefficients = BSpline(between.t, np.eye(len(between.c)), 3), between.c
        self.points = gauss_points(self.cells, 2)[0]
        self.point_shares = sparse.csr_matrix(np.repeat(self.shares, 2, axis=0) / 2)


class _Line(NamedTuple):
    """Some `points` on one tooth, and the `splines` that are not 0 there."""

    tooth: int
    points: slice
    splines: slice
    weights: Reals  # (points, splines)


@dataclass(frozen=True)
class Compliance:
    """All that a gear's factorisation is needed for, but whole fields. No load, relief or mate changes it."""

    section: Mesh
    far: Reals  # (teeth, to, from): from tooth 0 to each from 0 on, less the half-space; in splines across by down
    fillet: Reals  # (flanks' unknowns, fillet's unknowns): mm/N


class Plan(NamedTuple):
    """All that decides a gear's compliance."""

    gear: Gear
    elastic: Elastic
    reach: int
    scale: float
    web: Web | None = None
    fine_ends: bool = False
    layers: float = 1.0

    @property
    def unmodified(self) -> "Plan":
        """It has the same compliance."""
        return self._replace(gear=unmodified(self.gear))


_Solved = tuple[Compliance, IO[bytes] | None]


@remembered
def _solved(plan: Plan, section: Mesh, with_factors: bool) -> _Solved:
    influence = SpatialInfluence(plan, section)
    factors = influence.body.keep() if with_factors else None
    return influence.compliance, factors.hand_over() if factors else None


class SpatialInfluence:
    """Of teeth -reach..reach. Unless it is given, the `compliance` is computed at its first use."""

    def __init__(self, plan: Plan, section: Mesh | None = None, compliance: Compliance | None = None) -> None:
        """With the `compliance` that the same plan gave before, nothing is meshed or factorised."""
        gear, elastic, reach, scale, web, fine_ends, layers = self.plan = plan
        section = compliance.section if compliance else section
        self.body = body = swept_body(gear, elastic, 2 * reach + 1, scale, web, section, fine_ends, layers)
        self.gear, self.reach, self._compliance = gear, reach, compliance
        self.task: Task[_Solved] | None = None
        self._flanks = {
            tooth: working_flank(self.gear, body.sweep.section, tooth) for tooth in range(-reach, reach + 1)
        }
        loaded = np.concatenate([flank.lines for flank in self._flanks.values()])
        read = fillet_line(gear, body.sweep.section)[0].lines
        body.traffic = Traffic(np.unique(read).tolist(), np.unique(loaded).tolist())
        down, across = unresolved_knots(body.sweep.layers) if fine_ends else ([], [])
        self._down, self._across = _Patches(self.flank(0).breaks, down), _Patches(body.sweep.levels, across)
        # The flank, laid flat, with z stretched so that the line of contact keeps its length at the pitch circle.
        climb = tan(self.gear.base_helix_angle) * tan(self.gear.transverse_pressure_angle)
        self._stretch = (cos(self.gear.base_helix_angle) ** -2 - climb**2) ** 0.5

    def start(self, with_factors: bool = False) -> None:
        """Looks for the compliance in the store, or offers it to a worker. The factors serve for whole fields."""
        if self._compliance or self.task:
            return
        if STORE.get():
            self.task = start(_solved, self.plan.unmodified, self.body.sweep.section, with_factors)
        elif with_factors:
            self.body.keep()

    @property
    def stored_with_factors(self) -> bool:
        """Whether `start` finds the compliance in the store if it asks for the factors too."""
        store, arguments = STORE.get(), (self.plan.unmodified, self.body.sweep.section, True)
        return bool(store and store.has(store.key(_solved, arguments, {})))

    def release(self) -> None:
        """Frees the compliance; a later use computes it again."""
        self._compliance = None

    def flank(self, tooth: int) -> Surface:
        return self._flanks[tooth]

    @cached_property
    def fillet(self) -> SpatialFillet:
        return SpatialFillet(self.body)

    @cached_property
    def loaded(self) -> Indices:
        """The unknowns of the working flanks, tooth by tooth. A spur gear has no axial forces."""
        sweep, layers = self.body.sweep, np.arange(self.body.sweep.layers)
        nodes = [
            np.unique(sweep.faces(np.tile(flank.lines, (len(layers), 1)), np.repeat(layers, len(flank.lines))))
            for flank in self._flanks.values()
        ]
        return (3 * np.concatenate(nodes)[:, None] + np.arange(3 if sweep.twist else 2)).ravel()

    @property
    def memory(self) -> int:
        """Bytes of the compliance."""
        return 8 * len(self.loaded) * (len(self.fillet.unknowns) + self._down.count * self._across.count)

    @property
    def compliance(self) -> Compliance:
        if self.task:
            (self._compliance, factors), self.task = self.task.result(), None
            if factors:
                self.body.keep().adopt(factors)
        self._compliance = self._compliance or self._solve()
        return self._compliance

    def _solve(self) -> Compliance:
        down, across, body = self._down, self._across, self.body
        along, z = (grid.ravel() for grid in np.meshgrid(down.points, across.points, indexing="ij"))
        shares = sparse.kron(down.point_shares, across.point_shares, format="csc")
        patches = [body.pushes(self.flank(tooth), along, z) @ shares for tooth in range(self.reach + 1)]
        unit, count = sparse.identity(body.size, format="csc"), shares.shape[1]
        own, fillet = body.flexibility([patches[0], unit[:, self.fillet.unknowns]], unit[:, self.loaded])
        far = (sparse.hstack(patches, format="csr")[self.loaded].T @ own).reshape(-1, count, count)
        cells = cell_compliance(down.cells, self._stretch * across.cells)
        near = np.einsum("abcd,ai,bk,cj,dl->ijkl", cells, *[down.shares] * 2, *[across.shares] * 2, optimize=True)
        far[0] -= near.reshape(count, count) / body.elastic.plane_modulus
        splines = np.einsum("za,db->zdba", across.coefficients, down.coefficients).reshape(-1, count)
        return Compliance(body.sweep.section, splines @ far @ splines.T, fillet)

    def fillet_displacements(self, forces: sparse.spmatrix) -> Reals:
        """Of `fillet.unknowns`, under `nodal_forces`: what `body.solve` would give there, for a product."""
        loads, fillet = forces.tocsr()[self.loaded], self.compliance.fillet
        moved = np.zeros((loads.shape[1], fillet.shape[1]))
        for first in range(0, len(fillet), ROWS_AT_ONCE):
            some = loads[first : first + ROWS_AT_ONCE].toarray()
            acting = np.flatnonzero(some.any(axis=0))
            moved[acting] += some[:, acting].T @ fillet[first : first + ROWS_AT_ONCE]
        return moved.T

    def reciprocal(self, gauges: sparse.spmatrix) -> Reals:
        """What `gauges` (any, fillet's unknowns) read of a unit force on each of `loaded`; shape (loaded, gauges)."""
        return self.compliance.fillet @ gauges.toarray().T

    def _lines(self, teeth: Indices, depths: Reals, z: Reals) -> Iterator[_Line]:
        down, across = self._down.splines(np.clip(depths, 0, self._down.cells[-1])), self._across.splines(z)
        for first, end in pairwise([0, *(np.flatnonzero(np.diff(teeth)) + 1), len(z)]):
            on, reached = slice(first, end), np.flatnonzero(across[first:end].any(axis=0))
            low, high = reached[0], reached[-1] + 1  # a line of contact crosses only some of the layers
            weights = (across[on, low:high, None] * down[on, None, :]).reshape(end - first, -1)
            yield _Line(teeth[first], on, slice(low * down.shape[1], high * down.shape[1]), weights)

    def far_field(self, teeth: Indices, depths: Reals, z: Reals) -> Reals:
        """Between points on the given teeth, mm/N. It is quickest if each tooth's points are together."""
        lines = sorted(self._lines(teeth, depths, z), key=lambda line: line.tooth)
        compliance = np.empty((len(z), len(z)))
        for earlier, later in combinations_with_replacement(lines, 2):
            far = self.compliance.far[later.tooth - earlier.tooth, later.splines, earlier.splines]
            if len(later.weights) < len(earlier.weights):
                block = later.weights @ far @ earlier.weights.T
            else:
                block = later.weights @ (far @ earlier.weights.T)
            compliance[later.points, earlier.points], compliance[earlier.points, later.points] = block, block.T
        return compliance

    def laid_flat(self, depths: Reals, z: Reals) -> Points:
        """These places of a flank on the half-space that gives the near field."""
        return depths + 1j * self._stretch * z

    def nodal_forces(self, teeth: Indices, depths: Reals, z: Reals, forces: sparse.spmatrix) -> sparse.csc_matrix:
        """Of `forces` (points, loads) at points on the given teeth."""
        length = self._down.cells[-1]
        depths = np.minimum(depths, max(length - CLEAR_OF_FILLET * self.gear.module, length / 2))
        total = sparse.csc_matrix((self.body.size, forces.shape[1]))
        for tooth in np.unique(teeth):
            on, flank = np.flatnonzero(teeth == tooth), self.flank(int(tooth))
            total += self.body.pushes(flank, depths[on], z[on]) @ forces.tocsr()[on]
        return total
