"""Two elastic gears in 3D through a mesh cycle. Each line of contact is cut into slices across the face."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from math import ceil, cos
from typing import Any

import numpy as np
from scipy import sparse

from fea.contact.hertz import half_width, peak_pressure
from fea.contact.position import Position
from fea.errors import SolverError
from fea.model import Model
from fea.spatial.ends import END_SLICE, SPREAD, contact_widths, graded_slices, spread_along
from fea.spatial.half_space import strip_compliance
from fea.spatial.influence import Plan, SpatialInfluence
from fea.tasks import Task, results
from fea.tooth import depth
from geometry.approach import Approach, closest_approach
from geometry.arrays import Flags, Indices, Reals
from geometry.end_chamfer import flank_span
from geometry.messages import Text
from geometry.outline import involute_points
from geometry.pair import Pair

LOADS_AT_ONCE = 256
FEWEST_SLICES, MOST_SLICES = 48, 200
NARROWEST_SLICE = 0.12  # modules: a narrow face gets fewer
END_ZONE = 0.4  # modules
CORNER_ZONE = 1.2, 0.6  # modules from an end of the face, and from the fillet
EDGE_ZONE = 0.1  # modules, or three half-widths if that is more: from a tip's edge


@dataclass(frozen=True)
class Places:
    """The slices that may touch at one roll position, in the order of their tooth pairs."""

    pairs: Indices
    slices: Indices
    rolls: Reals
    touch: Approach
    depths: Reals  # (2, slices)
    z: Reals  # (2, slices): from each gear's lower end
    radius: Reals
    lengths: Reals  # along the line of contact
    far: Reals  # the compliance of the far field
    on_one_line: Indices  # (2, any): each two slices of one tooth pair, once
    apart: Reals  # (2, any): how far they are from each other on each flank


@dataclass(frozen=True)
class Lines:
    """The slices that may touch at one roll position, and their loads."""

    phase: float
    pair: Pair  # with the reliefs that it was solved for
    pairs: Indices  # which tooth pair
    slices: Indices
    rolls: Reals  # of the pinion
    depths: Reals  # (2, slices): on each gear's flank
    radius: Reals  # of relative curvature, normal to the line
    problem: Position
    forces: Reals  # N, normal to the flank
    line_loads: Reals  # N/mm of the line of contact
    approach: float

    @property
    def corner(self) -> Flags:
        return self.problem.touch.corner


@dataclass(frozen=True)
class RootState:
    """One gear's root stress with each tooth pair of each position in turn on its tooth 0."""

    across: Reals  # (z, positions, tooth pairs): the peak along the fillet
    arc: Reals  # where in the fillet that is
    inner: Flags  # false where the stress is that of a contact beside it, at a sharp end of the face

    @property
    def worst(self) -> tuple[int, int, int]:
        z, position, pair = np.unravel_index((self.across * self.inner).argmax(), self.across.shape)
        return int(z), int(position), int(pair)

    @property
    def peak(self) -> float:
        return float(self.across[self.worst])


def _slice_edges(pair: Pair, positions: int, slices: int) -> Reals:
    """A step of the cycle moves the lines by whole slices, so that the slicing adds no ripple of its own."""
    count = pair.overlap_ratio * positions
    fewest = int(np.clip(pair.helix_width / (NARROWEST_SLICE * pair.pinion.module), 12, slices))
    if count:
        count *= ceil(fewest / count)
    if not 0 < count <= MOST_SLICES:
        count = MOST_SLICES if count else fewest
    inner = np.arange(int(count)) + (count - int(count) + 1) / 2 if count % 1 else np.arange(1, count)
    return np.concatenate([[0], inner, [count]]) * pair.helix_width / count


def _between_chamfers(edges: Reals, spans: Reals, sliver: float) -> Reals:
    """Cut back to where both flanks are whole, leaving no slice under `sliver` of the usual width.

    `spans` has each flank's lower and upper end.
    """
    low, high, least = spans[:, 0].max(), spans[:, 1].min(), sliver * np.median(np.diff(edges))
    return np.concatenate([[low], edges[(edges > low + least) & (edges < high - least)], [high]])


class SpatialCycle:
    """Making it meshes both gears. They are factorised at the first solution, once for any position and load.

    Neither happens to a gear whose compliance is `known` from the influences of an earlier cycle.
    """

    def __init__(
        self,
        model: Model,
        positions: int,
        slices: int = FEWEST_SLICES,
        known: Sequence[SpatialInfluence] = (),
    ) -> None:
        self.model, self.positions, pair = model, positions, model.pair
        path = pair.path
        self.pairs = ceil(path.contact_ratio + pair.overlap_ratio + 0.5)  # room for corners that touch under load
        self.teeth = 2 * self.pairs - 1
        self.first_roll = (path.start + path.end - self.pairs * path.base_pitch) / 2  # at mid-face
        self.offsets = [pair.face_offset(gear) for gear in pair.gears]
        spans = np.array([flank_span(gear) for gear in pair.gears]) - np.array(self.offsets)[:, None]
        # Unless the ends are resolved, a short slice at a chamfer draws load without bound: see `contact_widths`.
        sliver = 0.9 if any(gear.end_chamfer for gear in pair.gears) and not model.fine_ends else 0.4
        edges = _between_chamfers(_slice_edges(pair, positions, slices), spans, sliver)
        if model.fine_ends:
            edges = graded_slices(edges, END_SLICE * model.scale * pair.pinion.module)
        self.across, self.widths = (edges[1:] + edges[:-1]) / 2, np.diff(edges)
        self.clear_of_ends = np.minimum(self.across - edges[0], edges[-1] - self.across) > min(
            END_ZONE * pair.pinion.module, pair.helix_width / 10
        )
        plans = [
            Plan(gear, elastic, self.pairs - 1, model.scale, web, model.fine_ends, model.layers)
            for gear, elastic, web in zip(pair.gears, model.elastic, model.webs, strict=True)
        ]
        solved = {one.plan.unmodified: one for one in known}
        self.influences = tuple(
            SpatialInfluence(plan, compliance=one.compliance if (one := solved.get(plan.unmodified)) else None)
            for plan in plans
        )

    def start(self, with_factors: bool = False) -> None:
        """Lets the gears be solved side by side, while other work goes on. The factors serve for whole fields."""
        for influence in self.influences:
            influence.start(with_factors)

    @property
    def tasks(self) -> list[Task[Any]]:
        """Those that were started, and have not been awaited."""
        return [influence.task for influence in self.influences if influence.task]

    def await_gears(self) -> None:
        self.start()
        results(self.tasks)

    @cached_property
    def lead_gap(self) -> Reals:
        """Of each slice, in the transverse plane."""
        pair = self.model.pair
        gap = pair.misalignment * (self.across / pair.helix_width - (pair.misalignment < 0))
        for gear, offset in zip(pair.gears, self.offsets, strict=True):
            gap = gap + gear.modifications.lead((self.across + offset) / gear.helix_width)
        return gap

    def middle_rolls(self, phase: float) -> Reals:
        return self.first_roll + (phase + np.arange(self.pairs)) * self.model.pair.path.base_pitch

    def places(self, phase: float) -> Places:
        pair = self.model.pair
        pinion, slant = pair.pinion, cos(pair.base_helix_angle)
        climb = pinion.twist * pinion.base_radius * (self.across - pair.helix_width / 2)
        rolls = self.middle_rolls(phase)[:, None] + climb
        touch = closest_approach(pair, rolls)
        pairs, slices = np.nonzero(np.isfinite(touch.gap))
        touch, rolls = touch.at((pairs, slices)), rolls[pairs, slices]
        depths = np.array([depth(gear, points) for gear, points in zip(pair.gears, touch.points, strict=True)])
        across = np.add.outer(self.offsets, self.across[slices])
        radius, lengths = self.model.relative_radii(rolls) / slant, self.widths[slices] / slant
        gears = zip(self.influences, (1, -1), depths, across, strict=True)
        far = np.sum([influence.far_field(sense * pairs, down, z) for influence, sense, down, z in gears], axis=0)
        both = np.array(np.nonzero(np.triu(pairs[:, None] == pairs)))
        flat = [influence.laid_flat(*on) for influence, *on in zip(self.influences, depths, across, strict=True)]
        apart = np.abs([points[both[0]] - points[both[1]] for points in flat])
        return Places(pairs, slices, rolls, touch, depths, across, radius, lengths, far, both, apart)

    def compliance(self, places: Places, line_loads: Reals) -> Reals:
        """Normal to the flanks, with each contact as wide as that load makes it; mm/N."""
        model, lengths, (first, second) = self.model, places.lengths, places.on_one_line
        widths = half_width(line_loads, places.radius, model.contact_modulus)
        for on in places.pairs == np.unique(places.pairs)[:, None] if model.fine_ends else ():
            widths[on] = contact_widths(line_loads[on], lengths[on], places.radius[on], model.contact_modulus)
        softness = [1 / elastic.plane_modulus for elastic in model.elastic]
        near = np.zeros(places.far.shape)
        near[first, second] = near[second, first] = softness @ strip_compliance(
            places.apart, lengths, widths, first, second
        )
        return places.far + near

    def lines(self, phase: float, force: float, pair: Pair | None = None, at: Places | None = None) -> Lines:
        """`force` is the torque on this helix over the base radius.

        `pair` may have other reliefs than the model's, and `at` other gaps than this phase's `places`.
        """
        pair, at = pair or self.model.pair, at or self.places(phase)
        touch, lengths, slant, ones = at.touch, at.lengths, cos(pair.base_helix_angle), np.ones(len(at.rolls))
        problem = Position(touch, touch.gap + self.lead_gap[at.slices], at.far, ones, slant * ones, force)
        forces = force * ~touch.corner * lengths / lengths[~touch.corner].sum(initial=lengths.min())
        assumed = forces
        for step in range(80):
            assumed = forces if step < 5 else (assumed + forces) / 2  # damped, if it is slow to settle
            compliance = self.compliance(at, np.maximum(assumed / lengths, 0.02 * force / pair.helix_width))
            # Gaps and the approach are transverse, and deflections normal to the flank.
            problem, before = replace(problem, compliance=compliance / slant), forces
            forces, approach = problem.solve(pair, before if before.any() else None)
            if np.abs(forces - before).max() < 2e-3 * forces.max():
                where = at.pairs, at.slices, at.rolls, at.depths, at.radius
                return Lines(phase, pair, *where, problem, forces, forces / lengths, approach)
        raise SolverError(Text("the load along the lines of contact did not converge."))

    def solve(self, force: float, pair: Pair | None = None) -> list[Lines]:
        return [self.lines(step / self.positions, force, pair) for step in range(self.positions)]

    def pressure(self, lines: Lines) -> Reals:
        """Hertz's, for each slice's own load."""
        return peak_pressure(lines.line_loads, lines.radius, self.model.contact_modulus)

    def regular(self, lines: Lines) -> Flags:
        """The slices whose contact is clear of tips, of the kinks of linear reliefs and of the ends of the face."""
        pair = lines.pair
        widths = half_width(lines.line_loads, lines.radius, self.model.contact_modulus)
        clear = ~lines.corner & self.clear_of_ends[lines.slices]
        for gear, depths in zip(pair.gears, lines.depths, strict=True):
            clear &= depths > np.maximum(EDGE_ZONE * gear.module, 3 * widths)
            kinks = [gear.form_roll, *(relief.start for relief in gear.modifications.reliefs if relief.exponent == 1)]
            for kink in depth(gear, involute_points(gear, np.array(kinks))):
                clear &= np.abs(depths - kink) > 2 * widths
        return clear

    def nodal_forces(self, index: int, cases: list[tuple[Lines, int]]) -> sparse.csc_matrix:
        """A column for each position with the given tooth pair on tooth 0."""
        parts = []
        for column, (lines, own) in enumerate(cases):
            on = lines.forces > 0
            teeth, z = (1, -1)[index] * (lines.pairs[on] - own), self.across[lines.slices[on]] + self.offsets[index]
            depths, forces = lines.depths[index, on], lines.forces[on]
            if self.model.fine_ends:
                depths, z = spread_along(teeth, depths, z, self.widths[lines.slices[on]])
                teeth, forces = np.repeat(teeth, len(SPREAD)), np.repeat(forces / len(SPREAD), len(SPREAD))
            parts.append([teeth, depths, z, forces, np.full(len(z), column)])
        teeth, depths, z, forces, columns = np.concatenate(parts, axis=1)
        table = sparse.csr_matrix((forces, (np.arange(len(z)), columns.astype(int))), (len(z), len(cases)))
        return self.influences[index].nodal_forces(teeth.astype(int), depths, z, table)

    def root_stress(self, index: int, cycle: list[Lines]) -> RootState:
        influence = self.influences[index]
        places = [(p, int(i)) for p, lines in enumerate(cycle) for i in np.unique(lines.pairs[lines.forces > 0])]
        found = np.zeros((2, len(influence.fillet.z), len(cycle), self.pairs))
        for start in range(0, len(places), LOADS_AT_ONCE):
            some = places[start : start + LOADS_AT_ONCE]
            loads = self.nodal_forces(index, [(cycle[p], i) for p, i in some])
            moved = influence.fillet_displacements(loads)
            found[:, :, *np.transpose(some)] = influence.fillet.across(moved, to_involute=self.model.fine_ends)
        inner = np.ones(found.shape[1:], dtype=bool)
        for p, i in [] if self.model.fine_ends else places:
            inner[:, p, i] = ~self._beside_corner_load(index, cycle[p], i)
        return RootState(found[0], found[1], inner)

    def _beside_corner_load(self, index: int, lines: Lines, own: int) -> Flags:
        """The fillet's sections at an end of the face where this tooth is loaded just above the fillet.

        The tension there is the contact's, at the sharp edge. So low a load gives little bending stress.
        """
        influence = self.influences[index]
        gear, z = influence.gear, influence.fillet.z
        flank = float(depth(gear, involute_points(gear, np.array([gear.form_roll])))[0])
        reach, low = CORNER_ZONE[0] * gear.module, min(CORNER_ZONE[1] * gear.module, 0.3 * flank)
        on = (lines.pairs == own) & (lines.forces > 0) & (lines.depths[index] > flank - low)
        loaded = self.across[lines.slices[on]] + self.offsets[index]
        lower, upper = (loaded < reach).any(), (loaded > gear.helix_width - reach).any()
        return (lower & (z < reach)) | (upper & (z > gear.helix_width - reach))
