"""The 3D root stress of a pair, on a series of meshes that ends when it has converged."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from math import degrees

import numpy as np
from scipy.interpolate import PchipInterpolator

from fea.errors import SolverError
from fea.spatial.cycle import CORNER_ZONE, Lines, RootState, SpatialCycle
from fea.spatial.frames import spatial_frames
from fea.tasks import watching
from fea.vtu import SavedField
from geometry.arrays import Reals
from geometry.errors import InputError
from geometry.gear import Gear
from geometry.messages import Message, Quantity, Text, doubtful, note
from pipeline.analysis import results
from pipeline.analysis.memory import refuse_if_too_large
from pipeline.analysis.solution import Found, Progress
from pipeline.records.gears import GEARS

STEP = 1.4  # between the element sizes of one mesh and the next
TOLERANCE = 0.02
MOST_REFINEMENTS = 2


@dataclass(frozen=True)
class RootSearch:
    """One gear's root stress through the cycle, and at closer positions around its peaks."""

    whole: RootState
    closer: RootState
    at_peak: Lines
    level: results.Level


@dataclass(frozen=True, eq=False)
class SolvedMesh:
    cycle: SpatialCycle
    states: list[Lines]
    roots: list[RootSearch]


def _near_ends(cycle: SpatialCycle, index: int, root: RootState) -> Reals:
    """Each position's largest stress near the ends of the common face, and beyond them."""
    pair, z = cycle.model.pair, cycle.influences[index].fillet.z - cycle.offsets[index]
    reach = min(CORNER_ZONE[0] * pair.pinion.module, pair.helix_width / 4)
    borders = PchipInterpolator(z, root.across)([reach, pair.helix_width - reach])
    return np.concatenate([root.across[(z < reach) | (z > pair.helix_width - reach)], borders]).max(axis=(0, 2))


def _search(cycle: SpatialCycle, index: int, states: list[Lines], force: float) -> RootSearch:
    def around(lines: Lines, steps: float) -> list[Lines]:
        phases = (lines.phase + np.linspace(-steps, steps, 9) / len(states)) % 1
        return [cycle.lines(phase, force) for phase in phases]

    whole = cycle.root_stress(index, states)
    positions = around(states[whole.worst[1]], 0.8)
    if cycle.model.fine_ends:  # the peak at an end is brief, so the search closes in twice
        first = around(states[_near_ends(cycle, index, whole).argmax()], 0.8)
        positions += around(first[_near_ends(cycle, index, cycle.root_stress(index, first)).argmax()], 0.16)
    closer = cycle.root_stress(index, positions)
    ends = min(_near_ends(cycle, index, closer).max(), closer.peak) if cycle.model.fine_ends else None
    level = results.Level(unknowns=cycle.influences[index].body.size, stress=closer.peak, ends=ends)
    return RootSearch(whole, closer, positions[closer.worst[1]], level)


def _solved(cycle: SpatialCycle, force: float) -> SolvedMesh:
    cycle.await_gears()
    states = cycle.solve(force)
    return SolvedMesh(cycle, states, [_search(cycle, index, states, force) for index in (0, 1)])


def _rescaled(cycle: SpatialCycle, factor: float) -> SpatialCycle:
    return SpatialCycle(replace(cycle.model, scale=factor * cycle.model.scale), cycle.positions)


def _errors(meshes: Sequence[SolvedMesh], index: int) -> tuple[float | None, float | None]:
    """The change between the last two meshes: of the peak, and of the stress near the ends."""
    if len(meshes) < 2:
        return None, None
    before, last = (mesh.roots[index].level for mesh in meshes[-2:])
    return abs(before.stress / last.stress - 1), abs(before.ends / last.ends - 1) if before.ends and last.ends else None


def _finer(meshes: Sequence[SolvedMesh]) -> SpatialCycle | None:
    """The next mesh, if the last misses the tolerance and the next fits in memory. None converges at a sharp root."""
    smooth = [index for index, one in enumerate(meshes[-1].cycle.influences) if not one.gear.sharp_root]
    if all((error or 0.0) <= TOLERANCE for index in smooth for error in _errors(meshes, index)):
        return None
    for influence in meshes[-1].cycle.influences:
        influence.body.release()
    finer = _rescaled(meshes[-1].cycle, 1 / STEP)
    try:
        refuse_if_too_large(finer)
    except InputError:
        return None
    return finer


def mesh_series(
    cycle: SpatialCycle,
    force: float,
    progress: Progress,
    full: bool,
    meanwhile: Callable[[SolvedMesh], object] = lambda _: None,
) -> list[SolvedMesh]:
    """From coarse to fine. Unless `full`, it is `cycle` alone. Only the default mesh refines itself.

    While a worker still has the coarser mesh, `meanwhile` gets that of `cycle`, which will most likely be the last.
    """

    def solved(mesh: SpatialCycle) -> SolvedMesh:
        mesh.start(with_factors=full)
        progress(Text("3D: mesh cycle, {size:,} unknowns", size=sum(each.body.size for each in mesh.influences)))
        return _solved(mesh, force)

    if not full:
        return [solved(cycle)]
    cycle.start(with_factors=True)
    progress(Text("3D: a coarser mesh, for the error estimate"))
    coarse = _rescaled(cycle, STEP)
    coarse.start()
    with watching([*cycle.tasks, *coarse.tasks]):
        fine = solved(cycle)  # the longer tasks go first, so that the processes end together
        if any(task.state == "running" for task in coarse.tasks):
            with suppress(SolverError):  # it is raised again in its turn, if this mesh is the last
                meanwhile(fine)
        meshes = [replace(_solved(coarse, force), states=[]), fine]  # only the finest mesh's are needed
    while cycle.model.scale == 1 and len(meshes) < 2 + MOST_REFINEMENTS and (finer := _finer(meshes)):
        meshes.append(solved(finer))
    return meshes


def _warnings(gear: Gear, face: results.Face, peak: float) -> Iterator[Message]:
    if (error := max(face.error or 0.0, face.ends_error or 0.0)) > TOLERANCE and not gear.sharp_root:
        yield doubtful(
            "fe.root_unconverged_3d",
            "the root stress of {gear} changes by {error:.1%} from a coarser mesh. Raise fea.refinement.",
            gear=gear.name,
            error=error,
        )
    if face.ends > 1.02 * peak and not gear.sharp_root:
        yield note(
            "fe.sharp_face_end",
            "where contact runs over the sharp end of the face of {gear}, the top of the fillet reaches about "
            "{stress:.0fu}, which the root stress leaves out. It depends on the edge's shape: give end_chamfer or "
            "end_relief, and the ends are resolved.",
            gear=gear.name,
            stress=Quantity(face.ends, "MPa"),
        )
    if gear.helix_angle and (gear.keyway or gear.rim_thickness < 1.2 * gear.tooth_depth):
        yield doubtful(
            "fe.rim_held",
            "the nominal 3D model fixes the whole rim of {gear}: it shows no thin rim or keyway.",
            gear=gear.name,
        )


def root_results(meshes: Sequence[SolvedMesh], index: int) -> Found[results.CyclePeak]:
    """Of the finest mesh. With more than one, as in a full analysis, it gives the fields too."""
    cycle, search = meshes[-1].cycle, meshes[-1].roots[index]
    influence, whole, root = cycle.influences[index], search.whole, search.closer
    gear, fillet, body = influence.gear, influence.fillet, influence.body
    z, position, own = root.worst
    fields: dict[str, SavedField] = {}
    if len(meshes) > 1:
        forces = cycle.nodal_forces(index, [(search.at_peak, own)])
        fields[f"{GEARS[index]}_cycle"], displacement = spatial_frames(cycle, index, meshes[-1].states, forces)
        body.release()
        fields[f"{GEARS[index]}_3d"] = body.field(displacement).nodal()
    point = np.interp(root.arc[root.worst], fillet.arc, fillet.points) * np.exp(1j * body.sweep.twist * fillet.z[z])
    envelope = np.max([(state.across * state.inner).max(axis=(1, 2)) for state in (whole, root)], axis=0)
    error, ends_error = _errors(meshes, index)
    face = results.Face(
        z=fillet.z,
        root_stress=envelope,
        at_peak=root.across[:, position, own],
        middle=np.interp(gear.helix_width / 2, fillet.z, envelope),
        ends=search.level.ends or (whole.across * ~whole.inner).max(),
        error=error,
        convergence=[mesh.roots[index].level for mesh in meshes],
        ends_error=ends_error,
    )
    roll = cycle.middle_rolls(search.at_peak.phase)[own]
    peak = results.CyclePeak(
        root_stress=root.peak,
        root_stress_roll_angle=degrees(roll / cycle.model.pair.pinion.base_radius),
        root_stress_point=[point.real, point.imag, fillet.z[z]],
        face=face,
    )
    return Found(peak, list(_warnings(gear, face, root.peak)), fields)
