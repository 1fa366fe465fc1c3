"""The 3D model of a pair, through its mesh cycle."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache, partial
from math import ceil, cos
from typing import NamedTuple

import numpy as np

from fea.model import Model
from fea.plane.contact import NARROWEST
from fea.spatial.contact import TOLERANCE, ContactSeries, Point
from fea.spatial.cycle import Lines, SpatialCycle
from fea.spatial.ends import has_shaped_ends
from fea.store import STORE
from geometry.arrays import Reals
from geometry.messages import Message, Text, doubtful, note
from geometry.pair import Pair
from pipeline.analysis import results
from pipeline.analysis.memory import refuse_if_too_large
from pipeline.analysis.setup import rated_rolls
from pipeline.analysis.solution import (
    Found,
    MeshCycle,
    Progress,
    corner_warnings,
    deflection,
    fe_model,
    outcome,
    tip_relief,
)
from pipeline.analysis.spatial_root import SolvedMesh, mesh_series, root_results
from pipeline.case.tables.fea import FeaTable
from pipeline.design.duty import Duty

PATTERN_STEPS = 60
FEWEST_RIPPLES = 10  # across the face: a mean over a longer one would flatten the true peak
FEWEST_POSITIONS = 16  # that keep the ripple near 1 % where it cannot be averaged out


def _pattern(cycle: SpatialCycle, states: list[Lines], grid: Reals) -> Reals:
    """Hertz's pressure by the pinion's roll length and slice, as the lines of contact sweep over the flank."""
    table = [[lines.slices, lines.rolls, cycle.pressure(lines), lines.corner] for lines in states]
    slices, rolls, pressure, corner = np.concatenate(table, axis=1)
    pattern = np.zeros((len(grid), len(cycle.across)))
    for column in range(pattern.shape[1]):
        own = np.flatnonzero((slices == column) & (corner == 0))
        own = own[np.argsort(rolls[own])]
        pattern[:, column] = np.interp(grid, rolls[own], pressure[own]) if len(own) else 0.0
    return pattern


def _line_loads(cycle: SpatialCycle, grid: Reals, pattern: Reals) -> results.LineLoads:
    """Those that give the pattern's pressures by Hertz, so that the film and the pattern agree between positions."""
    pair = cycle.model.pair
    radii = np.array([pair.relative_radius(roll) for roll in grid]) / cos(pair.base_helix_angle)
    loads = np.pi * radii[:, None] * pattern**2 / cycle.model.contact_modulus
    return results.LineLoads(grid, loads.max(axis=1), np.average(loads, axis=1, weights=cycle.widths))


def without_ripple(cycle: SpatialCycle, face_load: Reals) -> Reals:
    """Each slice meets a helical line of contact at other rolls, so the mean over few positions has a ripple.

    Its period is the line's advance from one position to the next. The mean over that length is the whole cycle's.
    """
    pair, z = cycle.model.pair, cycle.across
    ripples = pair.overlap_ratio * cycle.positions
    if ripples < FEWEST_RIPPLES:
        return face_load
    period = pair.helix_width / ripples
    edges = np.append(z - cycle.widths / 2, z[-1] + cycle.widths[-1] / 2)
    carried = np.append(0.0, np.cumsum(face_load * cycle.widths))
    half = np.minimum(period / 2, np.minimum(z - edges[0], edges[-1] - z))
    return (np.interp(z + half, edges, carried) - np.interp(z - half, edges, carried)) / (2 * half)


def ripple_warnings(pair: Pair, positions: int) -> list[Message]:
    """A spur pair's slices all meet the same rolls, so it has no ripple."""
    if positions >= FEWEST_POSITIONS or not 0 < pair.overlap_ratio * positions < FEWEST_RIPPLES:
        return []
    warning = doubtful(
        "fe.few_positions",
        "with {positions} positions, the face load factor of this helical pair may be too high. "
        "Raise fea.positions to {least} or more.",
        positions=positions,
        least=ceil(min(FEWEST_POSITIONS, FEWEST_RIPPLES / pair.overlap_ratio)),
    )
    return [warning]


def _highest_clear_of_edges(cycle: SpatialCycle, states: list[Lines], force: float) -> tuple[Lines, Reals]:
    """The position with the largest pressure clear of all edges, and those pressures.

    It mostly lies at the border of that zone, so the search closes in between the positions.
    """

    def pressure(lines: Lines) -> Reals:
        return cycle.pressure(lines) * cycle.regular(lines)

    best = max(states, key=lambda lines: pressure(lines).max())
    phases = (best.phase + np.linspace(-1, 1, 21) / len(states)) % 1
    best = max((cycle.lines(phase, force, best.pair) for phase in phases), key=lambda lines: pressure(lines).max())
    return best, pressure(best)


def _line_load(cycle: SpatialCycle, force: float, like: Lines, place: int, z: float) -> float:
    """On another mesh than that of `like`: at its position, on the tooth pair of its `place`."""
    lines = cycle.lines(like.phase, force)
    on = lines.pairs == like.pairs[place]
    return float(np.interp(z, cycle.across[lines.slices[on]], lines.line_loads[on]))


def _started_contact(cycle: SpatialCycle, lines: Lines, pressures: Reals) -> ContactSeries | None:
    model, worst = cycle.model, pressures.argmax()
    roll, load, z = float(lines.rolls[worst]), float(lines.line_loads[worst]), cycle.across[lines.slices[worst]]
    if not pressures.any() or model.hertz(roll, load).half_width < 10 * NARROWEST * model.pair.pinion.module:
        return None
    return ContactSeries(Point(model, roll, [z + offset for offset in cycle.offsets], load))


def _resolved(started: ContactSeries | None, z: float, coarse_load: float) -> Found[results.WorstContact | None]:
    if not started:
        warning = doubtful(
            "fe.contact_unresolved",
            "no contact is clear of all edges and over {least:g} modules wide, so none is resolved.",
            least=20 * NARROWEST,
        )
        return Found(None, [warning])
    roll, load = started.point.roll, started.point.line_load
    series = started.solve()
    before, contact = series[-2:]
    # The pressure grows with the root of the line load, which has the error of the cycle's mesh.
    error = abs(before.peak / contact.peak - 1) + abs((coarse_load / load) ** 0.5 - 1)
    found = results.WorstContact(
        roll=roll,
        z=z,
        line_load=load,
        pressure=contact.peak,
        unknowns=contact.unknowns,
        hertz=contact.hertz,
        profile=contact,
        error=error,
        convergence=[
            results.ContactLevel(elements=one.elements, unknowns=one.unknowns, pressure=one.peak) for one in series
        ],
    )
    unconverged = doubtful(
        "fe.contact_unconverged_3d",
        "the highest pressure clear of the edges changes by {error:.1%} from coarser meshes. Raise fea.refinement.",
        error=error,
    )
    return Found(found, [unconverged] if error > 2 * TOLERANCE else [])  # each of its two parts may have that much


def _loaded_lines(cycle: SpatialCycle, lines: Lines) -> list[results.ContactLine]:
    return [
        results.ContactLine(z=cycle.across[lines.slices[on]], roll=lines.rolls[on], line_load=lines.line_loads[on])
        for on in lines.pairs == np.unique(lines.pairs[lines.forces > 0])[:, None]
    ]


class _Inputs(NamedTuple):
    """All that decides an analysis. No shaft or tolerance is among it."""

    model: Model
    positions: int
    line_load: float
    recommend_relief: bool
    friction: float


class SpatialAnalysis:
    """Unless its results are stored, making it meshes the gears and refuses a model that would not fit in memory."""

    def __init__(self, duty: Duty, options: FeaTable, earlier: "SpatialAnalysis | None" = None) -> None:
        """The compliance of a gear that an `earlier` analysis had serves again."""
        self.pair, self.line_load = duty.pair, duty.normal_force / duty.pair.face_width
        self.force = self.line_load * duty.pair.helix_width
        model = replace(fe_model(duty, options), fine_ends=has_shaped_ends(duty.pair))
        positions = options.positions or 24
        self._inputs = _Inputs(model, positions, self.line_load, options.recommend_relief, options.friction)
        self._store = store = STORE.get()
        self._key = store.key(SpatialAnalysis, (self._inputs,), {}) if store else ""
        self._solver: SpatialCycle | None = None
        if not (store and store.has(self._key)):
            self._solver = self._checked(earlier._solver if earlier else None)

    def _checked(self, earlier: SpatialCycle | None = None) -> SpatialCycle:
        model, positions = self._inputs.model, self._inputs.positions
        if earlier and (earlier.model, earlier.positions) == (model, positions):
            return earlier
        solver = SpatialCycle(model, positions, known=earlier.influences if earlier else ())
        refuse_if_too_large(solver)
        return solver

    @property
    def solver(self) -> SpatialCycle:
        self._solver = self._solver or self._checked()
        return self._solver

    @property
    def stored(self) -> bool:
        return self._solver is None

    def start(self) -> None:
        if self._solver:
            self._solver.start(with_factors=True)

    def _relieved(self, cycle: SpatialCycle, pair: Pair) -> results.Outcome:
        states = cycle.solve(self.force, pair)
        pressure = _highest_clear_of_edges(cycle, states, self.force)[1].max()
        roots = [cycle.root_stress(index, states).peak for index in (0, 1)]
        return outcome(np.array([lines.approach for lines in states]), pressure, roots)

    def _tip_relief(self, mesh: SolvedMesh, pressure: float) -> results.TipRelief:
        approach = np.array([lines.approach for lines in mesh.states])
        before = outcome(approach, pressure, [root.whole.peak for root in mesh.roots])
        some = [lines.problem for lines in mesh.states[:: max(len(mesh.states) // 12, 1)]]
        return tip_relief(self.pair, some, before, partial(self._relieved, mesh.cycle))

    def _omissions(self) -> Iterator[Message]:
        yield from ripple_warnings(self.pair, self._inputs.positions)
        if self.pair.pinion.double_helical and self.pair.misalignment:
            yield note(
                "fe.mirrored_misalignment",
                "the misalignment is applied across each helix, the upper as the lower's mirror image.",
            )
        if self._inputs.friction:
            yield note("fe.friction_unused", "the 3D model has no friction, so fea.friction has no effect.")

    def cycle(self, progress: Progress, full: bool) -> Found[MeshCycle]:
        """Unless `full`, it leaves out the second mesh, the fields and the resolved contact."""
        if not (full and self._store):
            return self._cycle(progress, full)
        try:
            phases, found = self._store.read(self._key)
        except KeyError:
            phases = []

            def noted(phase: Text) -> None:
                phases.append(phase)
                progress(phase)

            found = self._cycle(noted, full)
            if all(warning.id != "fe.root_unconverged_3d" for warning in found.warnings):  # more memory may mend that
                self._store.write(self._key, (phases, found))
            return found
        for phase in phases:
            progress(phase)
        return found

    def _cycle(self, progress: Progress, full: bool) -> Found[MeshCycle]:
        pair, force, relieving = self.pair, self.force, self._inputs.recommend_relief
        highest = cache(lambda mesh: _highest_clear_of_edges(mesh.cycle, mesh.states, force))
        relief_of = cache(lambda mesh: self._tip_relief(mesh, highest(mesh)[1].max()))
        meshes = mesh_series(self.solver, force, progress, full, meanwhile=relief_of if relieving else highest)
        cycle, states = meshes[-1].cycle, meshes[-1].states
        problems, approach = [lines.problem for lines in states], np.array([lines.approach for lines in states])
        worst_lines, regular = highest(meshes[-1])
        z, contact, coarse_load = cycle.across[worst_lines.slices[regular.argmax()]], None, 0.0
        if full:
            contact = _started_contact(cycle, worst_lines, regular)
            coarse_load = _line_load(meshes[-2].cycle, force, worst_lines, int(regular.argmax()), z) if contact else 0.0
            for influence in meshes[0].cycle.influences:  # the fields need the room
                influence.release()
        roots = [root_results(meshes, index) for index in (0, 1)]
        relief = None
        if relieving:
            progress(Text("3D: tip relief"))
            relief = relief_of(meshes[-1])
        deflected = deflection(pair, problems, approach, self.line_load, relief)
        resolved = None
        if full:
            progress(Text("3D: resolved contact"))
            resolved = _resolved(contact, z, coarse_load)
        worst = resolved.value if resolved else None

        slant, grid = cos(pair.base_helix_angle), np.linspace(pair.path.start, pair.path.end, PATTERN_STEPS)
        pattern = _pattern(cycle, states, grid)
        summed = np.mean([np.bincount(lines.slices, lines.forces, len(cycle.across)) for lines in states], axis=0)
        face_load = summed * slant / cycle.widths
        shares = np.array([np.bincount(lines.pairs, lines.forces, cycle.pairs) for lines in states]) * slant / force
        detail = results.SpatialDetail(
            teeth=cycle.teeth,
            z=cycle.across,
            face_load=face_load,
            face_load_factor=without_ripple(cycle, face_load)[cycle.clear_of_ends].max() / self.line_load,
            pattern=results.Pattern(roll=grid, pressure=np.round(pattern, 2)),
            load_share=shares.T.ravel(),
            roll=np.array([cycle.middle_rolls(lines.phase) for lines in states]).T.ravel(),
            loaded_pairs=(shares > 0).sum(axis=1).mean(),
            lines=_loaded_lines(cycle, worst_lines),
            worst=worst,
        )
        pressures: dict[results.Place, float | None] = {"lpstc": None, "hpstc": None}
        pressures["worst"] = worst.pressure if worst else regular.max() or None
        along_path = pattern[:, cycle.clear_of_ends].max(axis=1)
        for place, roll in rated_rolls(pair).items():
            pressures[place] = float(np.interp(roll, grid, along_path)) if grid[0] <= roll <= grid[-1] else None
        corners = corner_warnings(max(lines.forces[lines.corner].sum() for lines in states) * slant / force)
        peaks = [root.value for root in roots]
        found = MeshCycle(peaks, deflected.value, _line_loads(cycle, grid, pattern), pressures, detail)
        return Found(found, list(self._omissions())).after(deflected, Found(None, corners), *roots, resolved)
