"""The root stress in service: where the fillet is read, and what a force at each place does there.

The largest principal stress is not linear in the forces: a load at a corner of the tooth turns its direction. So the
three parts of Mohr's circle are kept, which are.
"""

from math import cos

import numpy as np
from scipy import sparse
from scipy.interpolate import CubicSpline

from fea.spatial.cycle import CORNER_ZONE, Places, SpatialCycle
from fea.spatial.influence import SpatialInfluence
from fea.tooth import peak_along
from geometry.arrays import Reals

LOWEST = 0.9  # of the peak under a load at the tip: a lower load moves the peak down, but no further than to this
SECTIONS = 3
LOW = 0.6  # of the flank's length, from the tip: a contact above this gives the fillet's top only bending


def principal(parts: Reals) -> Reals:
    """From the centre of Mohr's circle, and the two components of its radius, along the first axis."""
    return parts[0] + np.hypot(parts[1], parts[2])


def root_sections(influence: SpatialInfluence) -> Reals:
    """Weights on the fillet's Gauss points; shape (sections, arc).

    The first is the critical section, where the stress under an even load at the tip peaks. The others lie below it.
    """
    fillet, levels = influence.fillet, influence.body.sweep.levels
    z = np.linspace(levels[0], levels[-1], 4 * len(fillet.z))
    even = influence.nodal_forces(0 * z.astype(int), 0 * z, z, sparse.csr_matrix(np.ones((len(z), 1))))
    along = fillet.stress(influence.fillet_displacements(even))[:, :, 0] @ np.gradient(fillet.z)
    (peak,), (critical,) = peak_along(fillet.arc, along)
    lowest = max(fillet.arc[along >= LOWEST * min(peak, along.max())].max(), critical)
    return CubicSpline(fillet.arc, np.eye(len(fillet.arc)))(np.linspace(critical, lowest, SECTIONS))


def _gauges(influence: SpatialInfluence) -> tuple[sparse.csr_matrix, sparse.csr_matrix]:
    """The root's sections all across the face, and the fillet's top near the ends; (points, Gauss points)."""
    gear, arc, z = influence.gear, influence.fillet.arc, influence.fillet.z
    across = sparse.identity(len(z), format="csr")
    ends = np.minimum(z, gear.helix_width - z) < CORNER_ZONE[0] * gear.module + (gear.end_chamfer or 0.0)
    top = np.append(np.array([arc[1], -arc[0]]) / (arc[1] - arc[0]), np.zeros(len(arc) - 2))
    return sparse.kron(root_sections(influence), across, "csr"), sparse.kron([top], across[ends], "csr")


def root_influences(cycle: SpatialCycle, index: int, positions: list[Places]) -> tuple[list[Reals], list[Reals]]:
    """Of the root and of the fillet's top, at each position: MPa/N, shape (3, points on all tooth pairs, places).

    The top is read only on teeth that are touched low. In a ring, bending alone brings it near the root stress.
    """
    influence = cycle.influences[index]
    pairs, depths, z = np.hstack([[one.pairs, one.depths[index], one.z[index]] for one in positions])
    unit = sparse.identity(len(pairs)) / cos(influence.gear.base_helix_angle)
    on_teeth = ((1, -1)[index] * (pairs.astype(int) - own) for own in range(cycle.pairs))
    forces = [influence.nodal_forces(teeth, depths, z, unit).tocsr()[influence.loaded].T for teeth in on_teeth]
    borders = np.cumsum([len(one.pairs) for one in positions])[:-1]

    def read_by(gauges: sparse.csr_matrix) -> list[Reals]:
        parts = sparse.vstack([gauges @ part for part in influence.fillet.mohr])
        adjoint = influence.reciprocal(parts).astype(np.float32)
        stress = np.stack([(own.astype(np.float32) @ adjoint).T for own in forces], axis=1)
        return np.split(stress.reshape(3, -1, len(pairs)), borders, axis=-1)

    root, top = _gauges(influence)
    low = LOW * influence.flank(0).breaks[-1]
    touched = (np.isin(range(cycle.pairs), one.pairs[one.depths[index] > low]) for one in positions)
    tops = [own * np.tile(teeth, top.shape[0])[:, None] for own, teeth in zip(read_by(top), touched, strict=True)]
    return read_by(root), tops
