"""The contact at one point of a line of contact, on 3D meshes that resolve it there.

Each gear is one tooth, fine around the point and cut off a few modules to either side. The line carries the load that
the mesh cycle found at the point. The pressure across it is unknown, and closes the exact gap at the point.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import ceil, cos
from typing import NamedTuple

import numpy as np
from scipy import sparse

from fea.contact.hertz import Hertz
from fea.contact.pressure import Flank, Pressure, flanks_at
from fea.mesh.section import SPATIAL, Mesh, Spot, mesh_segment
from fea.mesh.surface import gauss_points
from fea.model import Model
from fea.spatial.body import SpatialBody
from fea.spatial.meshing import unmodified
from fea.spatial.sweep import Sweep
from fea.store import remembered
from fea.tasks import results, start, watching
from fea.tooth import depth, working_flank
from geometry.arrays import Reals
from geometry.end_chamfer import flank_span
from geometry.gear import Gear
from geometry.outline import involute_points

# Pieces of the pressure to a half-width. With an even number the peak is about 1 % too high on any mesh.
ELEMENTS = 3, 5, 7, 9, 13
FINER = 1.25  # the mesh's elements to a piece of the pressure
STRIP = 1.2  # half-widths to each side, along which the surface has such elements
DRIFT = 0.6  # elements: how far the line of contact may climb from the point within its layer
THICKEST = 0.1  # modules, to each side of the point: its layer, where the line hardly climbs
TOLERANCE = 0.02
REACH = 2.0  # modules along the face
SIZES = replace(SPATIAL, sides=(), growth=0.4)


@dataclass(frozen=True)
class SpatialContact:
    hertz: Hertz
    x: Reals
    pressure: Reals
    unknowns: int
    elements: int  # to a half-width

    @property
    def peak(self) -> float:
        return float(self.pressure.max())


def _coarseness(elements: int) -> float:
    """Of the mesh away from the contact. It is 1 at the default refinement."""
    return min(ELEMENTS[1] / elements, 1.0) ** 0.5


def _section(gear: Gear, roll: float, a: float, elements: int) -> Mesh:
    """The pressure's finest waves die out within an element's depth, so the surface alone is fine."""
    a = float(f"{a:.3g}")  # gmsh would turn the load's round-off into another mesh
    size, arcs = a / (FINER * elements), np.linspace(-STRIP * a, STRIP * a, ceil(4 * STRIP * FINER * elements))
    strip = involute_points(gear, np.sqrt(np.maximum(roll**2 + 2 * gear.base_radius * arcs, 0.0)))
    spots = [Spot(complex(at), size, size / 2) for at in strip]
    return mesh_segment(unmodified(gear), 1, scale=2 * _coarseness(elements), sizes=SIZES, spots=spots)


def _levels(gear: Gear, roll: float, z: float, a: float, elements: int) -> Reals:
    """A thin layer holds the point, since the line runs obliquely through the elements. The others grow."""
    sides, (low, high), reach = [], flank_span(gear), REACH * gear.module
    first = 1 / max(abs(gear.twist * roll) * FINER * elements / (DRIFT * a), 1 / (THICKEST * gear.module))
    for room in (min(z - low, reach), min(high - z, reach)):
        steps = min(first, room / 2) * (1 + 2 * _coarseness(elements)) ** np.arange(30)
        sides.append([*steps[steps < 0.7 * room], room])
    return np.concatenate([z - np.array(sides[0][::-1]), z + np.array(sides[1])])


class Point(NamedTuple):
    """A loaded point of a line of contact."""

    model: Model
    roll: float
    heights: Sequence[float]  # its z on each gear
    line_load: float  # per millimetre of the line

    @property
    def hertz(self) -> Hertz:
        pair = self.model.pair
        radius = pair.relative_radius(self.roll) / cos(pair.base_helix_angle)
        return Hertz(self.line_load, radius, self.model.contact_modulus)

    def flanks(self, elements: int) -> tuple[Sequence[Flank], Pressure]:
        a = self.hertz.half_width
        flanks = flanks_at(self.model.pair, self.roll, a)
        return flanks, Pressure(flanks, a, elements, np.linspace(-2 * a, 2 * a, 8 * elements))


@remembered
def _compliance(point: Point, index: int, elements: int) -> tuple[Reals, int]:
    """Of one gear, with its number of unknowns."""
    flanks, pressure = point.flanks(elements)
    flank, elastic, z, a = flanks[index], point.model.elastic[index], point.heights[index], point.hertz.half_width
    gear = flank.gear
    roll = gear.roll_at(abs(flank.point))
    section, levels = _section(gear, roll, a, elements), _levels(gear, roll, z, a, elements)
    body = SpatialBody(gear, Sweep(section, levels, gear.sign * gear.twist), elastic)
    surface = working_flank(gear, section)

    def line(heights: Reals, weights: Reals) -> sparse.csc_matrix:
        rolls = np.maximum(roll + gear.twist * gear.base_radius * (heights - z), 0.0)
        depths = depth(gear, involute_points(gear, rolls))
        on = (depths > 0) & (depths < surface.breaks[-1])
        along = (depths[on, None] - flank.sense * pressure.x).ravel()
        shares = sparse.kron(weights[on, None], pressure.shapes)
        return body.pushes(surface, along, np.repeat(heights[on], len(pressure.x))) @ shares

    heights, weights = gauss_points(levels, 4)
    middle = np.searchsorted(levels, z)
    near, shares = gauss_points(levels[middle - 1 : middle + 1], 4)
    slant = cos(gear.base_helix_angle)
    # The gap is transverse, and deflections are normal to the flank.
    (seen,) = body.flexibility([line(near, shares / shares.sum())], line(heights, weights / slant))
    return seen.T / slant, body.size


class ContactMesh:
    """Making it offers both gears to the workers."""

    def __init__(self, point: Point, elements: int) -> None:
        self._point, self._elements = point, elements
        self.tasks = [start(_compliance, point, index, elements) for index in (0, 1)]

    def solve(self) -> SpatialContact:
        (first, count), (second, more) = results(self.tasks)
        pressure = self._point.flanks(self._elements)[1]
        forces, _ = pressure.solve(first + second, self._point.line_load)
        return SpatialContact(self._point.hertz, pressure.grid, forces / pressure.areas, count + more, self._elements)


class ContactSeries:
    """On a coarser mesh and on the model's. If they differ by over `TOLERANCE`, once more on a finer one."""

    def __init__(self, point: Point) -> None:
        rung = int(np.clip(np.searchsorted(ELEMENTS, 4 / point.model.scale - 1e-9), 1, len(ELEMENTS) - 1))
        self.point, self._finer = point, ELEMENTS[rung + 1 : rung + 2]
        fine, coarse = ContactMesh(point, ELEMENTS[rung]), ContactMesh(point, ELEMENTS[rung - 1])
        self._meshes = coarse, fine  # the longer tasks are offered first

    def solve(self) -> list[SpatialContact]:
        with watching([task for mesh in self._meshes for task in mesh.tasks]):
            series = [mesh.solve() for mesh in self._meshes]
        if abs(series[0].peak / series[1].peak - 1) > TOLERANCE:
            series += [ContactMesh(self.point, elements).solve() for elements in self._finer]
        return series
