"""A pair in service: its flanks, on their shafts, with any modifications and deviations, under any load.

Each of these is a change of gap, or an added compliance, in the small contact problem. Nothing is factorised here.
z runs from the middle of the face. The pinion's torque is anticlockwise, as everywhere in the geometry.
"""

from cmath import rect
from dataclasses import dataclass
from functools import cached_property, partial
from math import cos, pi, sqrt, tan
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from fea.contact.complementarity import TOLERANCE, Softening, solve_contacts
from fea.contact.hertz import peak_pressure
from fea.errors import SolverError
from fea.mesh.section import rim_radius
from fea.model import Model
from fea.spatial.cycle import EDGE_ZONE
from fea.system.flanks import Flanks, Kind
from fea.system.roots import principal
from fea.system.shaft import LoadedShaft, Shaft, ToothLoad, Yielding
from fea.system.wind_up import wind_up_correction
from geometry.arrays import Flags, Indices, Reals
from geometry.gear import Gear
from geometry.messages import Text
from geometry.pair import Pair

STRIP = 0.1  # of the face
MAP_STEPS = 60
CLEARANCE_STEPS = 60
LEAST_LOAD = 0.02  # of the mean: a contact is taken as no narrower than under this


class Deviations(NamedTuple):
    """Of both gears together, as gaps along the line of action; mm."""

    helix: float = 0.0  # opens towards the upper end, over each helix
    tilt: float = 0.0  # of the axes: opens towards the upper end, over the whole face
    profile: float = 0.0  # opens towards the pinion's root, over the path of contact
    pitch: float = 0.0  # by which one tooth pair stands proud of the others
    proud: int = 0  # which: from 0 to `ServiceModel.period`


PERFECT = Deviations()


@dataclass(frozen=True)
class FlankMap:
    """What each point of the flank meets as the lines of contact pass. Maps are (rolls, z)."""

    rolls: Reals  # the pinion's roll length, from A to E
    z: Reals
    line_load: Reals  # N/mm of the line of contact
    pressure: Reals  # MPa: Hertz's for that load


def torsion_diameter(gear: Gear) -> float:
    """Of the cylinder that twists as the toothed length does: ISO 6336-1 annex E."""
    return 2 * gear.root_radius + 0.4 * gear.module


def tooth_load(pair: Pair, index: int, z: Reals) -> ToothLoad:
    """On gear `index`, at places z from the middle of the face."""
    sense, gear = (1, -1)[index], pair.gears[index]
    lean = tan(pair.pinion.base_helix_angle) * (-np.sign(z) if gear.double_helical else np.ones(len(z)))
    lever = pair.working_radius(gear) * (-gear.sign if index else 1)
    return ToothLoad(z, -sense * rect(1, pi / 2 - pair.working_pressure_angle), complex(lever), sense * lean)


class ServiceModel:
    """A gear without a shaft is fixed inside, as in the nominal model. Making it takes milliseconds.

    The pinion of a double helical pair floats along its axis, so that both helices carry the same load. Arrays of
    places have the lower helix's first, and then their mirror images.
    """

    def __init__(self, model: Model, flanks: Flanks, shafts: tuple[Shaft | None, Shaft | None] = (None, None)) -> None:
        self.model, self.flanks, pair = model, flanks, model.pair
        self.helices = 2 if pair.pinion.double_helical else 1
        self.height = pair.face_width + pair.pinion.gap
        count = len(flanks.across)
        self.z = self._opposed(flanks.across - self.height / 2)
        self.widths = self.mirrored(flanks.widths)
        self.slices = np.hstack([flanks.slices, 2 * count - 1 - flanks.slices][: self.helices])
        self.period, self._given_shafts = flanks.period, shafts
        self.shafts = [
            LoadedShaft(shaft, tooth_load(pair, index, self.z)) if shaft else None for index, shaft in enumerate(shafts)
        ]
        modes = np.repeat(np.eye(self.helices), flanks.gap.shape[1], axis=0)
        self._modes = np.tile(modes, (len(flanks.gap), 1, 1))
        self._teeth = np.array([np.kron(np.eye(self.helices), matrix) for matrix in flanks.compliance])

    @cached_property
    def closer(self) -> "ServiceModel":
        """For what is briefer than a step. Between the positions of a helical pair, the slices add a ripple."""
        between = ServiceModel(self.model, self.flanks.closer or self.flanks, self._given_shafts)
        between.period = self.period
        return between

    def both(self, places: NDArray[Kind]) -> NDArray[Kind]:
        """An array of one helix's places, for all helices."""
        return np.tile(places, self.helices)

    def mirrored(self, slices: Reals) -> Reals:
        """An array of the lower helix's slices, for the whole face."""
        return np.concatenate([slices, slices[::-1]][: self.helices])

    def _opposed(self, slices: Reals) -> Reals:
        """As `mirrored`, with the other sign on the upper helix."""
        return np.concatenate([slices, -slices[::-1]][: self.helices])

    def radii(self, rolls: Reals) -> Reals:
        """Of relative curvature, normal to the line of contact."""
        return self.model.relative_radii(rolls) / cos(self.model.pair.base_helix_angle)

    def _sampling(self, rolls: Reals) -> sparse.csr_matrix:
        """Interpolates between the positions: from all places, flattened, to these rolls by all slices."""
        flanks, count = self.flanks, len(self.z)
        own_rolls, on_path = self.both(flanks.rolls).ravel(), self.both(flanks.real & ~flanks.corner)
        sampling = sparse.lil_matrix((len(rolls) * count, on_path.size))
        for column in range(count):
            own = np.flatnonzero(on_path & (self.slices == column))
            own = own[np.argsort(own_rolls[own])]
            weights = [np.interp(rolls, own_rolls[own], unit) for unit in np.eye(len(own))]
            sampling[np.ix_(column + count * np.arange(len(rolls)), own)] = np.transpose(weights)
        return sampling.tocsr()

    @cached_property
    def map_grid(self) -> tuple[Reals, sparse.csr_matrix]:
        path = self.model.pair.path
        rolls = np.linspace(path.start, path.end, MAP_STEPS)
        return rolls, self._sampling(rolls)

    @cached_property
    def regular_edges(self) -> tuple[Reals, sparse.csr_matrix]:
        """Where the regular zone starts and ends: a little way from each tip."""
        pair = self.model.pair
        pinion, wheel = (
            sqrt(max(gear.tip_roll**2 - gear.sign * 2 * gear.base_radius * EDGE_ZONE * gear.module, 0.0))
            for gear in pair.gears
        )
        rolls = np.clip([pair.pinion_roll(wheel), pinion], pair.path.start, pair.path.end)
        return rolls, self._sampling(rolls)

    @cached_property
    def regular(self) -> Flags:
        (start, end), flanks = self.regular_edges[0], self.flanks
        return self.both(flanks.real & (start <= flanks.rolls) & (flanks.rolls <= end))

    def lead_gap(self, pair: Pair, deviations: Deviations = PERFECT, across: Reals | None = None) -> Reals:
        """Of each slice without load: modifications, misalignment and deviations. `across` gives other slices."""
        across = self.flanks.across if across is None else across
        gap, z = np.zeros(len(across)), self._opposed(across - self.height / 2)
        for gear in pair.gears:
            gap += gear.modifications.lead((across + pair.face_offset(gear)) / gear.helix_width)
        helix = deviations.helix * self._opposed(across / pair.helix_width - 0.5)
        return self.mirrored(gap) + helix + (pair.misalignment + deviations.tilt) * z / self.height

    def tooth_gap(self, deviations: Deviations, rolls: Reals, pairs: Indices) -> Reals:
        """From the deviations of profile and pitch, at these rolls of these tooth pairs."""
        path = self.model.pair.path
        profile = deviations.profile * (0.5 - np.clip((rolls - path.start) / path.length, 0, 1))
        return profile - deviations.pitch * (pairs % self.period == deviations.proud)

    def _gap(self, pair: Pair, deviations: Deviations) -> Reals:
        flanks = self.flanks
        gap = np.where(flanks.real, flanks.gap, 1e3 * pair.pinion.module)
        for gear, rolls in zip(pair.gears, flanks.touching, strict=True):
            low, high = sorted((gear.form_roll, gear.tip_roll))
            gap = gap + gear.profile_gap(np.clip(rolls, low, high))
        gap += self.tooth_gap(deviations, flanks.rolls, flanks.pairs)
        return self.both(gap) + self.lead_gap(pair, deviations)[self.slices]

    @cached_property
    def _wind_up(self) -> Reals:
        total = np.zeros((len(self.z),) * 2)
        model = self.model
        for gear, elastic, web, loaded in zip(model.pair.gears, model.elastic, model.webs, self.shafts, strict=True):
            if loaded and not (gear.internal or web):
                radii = torsion_diameter(gear) / 2, rim_radius(gear), loaded.shaft.hollow / 2
                total += gear.base_radius**2 * wind_up_correction(self.z, gear.height, *radii, elastic.shear_modulus)
        return total

    def _yielding(self, forces: Reals) -> Yielding:
        shafts = list(filter(None, self.shafts))
        parts = [part for shaft in shafts for part in (shaft.bending(forces), shaft.twisting(forces.sum()))]
        offset = sum((part.offset for part in parts), np.zeros(len(self.z)))
        return Yielding(sum((part.compliance for part in parts), self._wind_up), offset)

    def _level(self, yielding: Yielding) -> Yielding:
        """Less the mean across the face, which only turns the gears. So the approach stays that of the teeth."""
        mean = np.eye(len(self.z)) - self.widths / self.widths.sum()
        return Yielding(mean @ yielding.compliance, mean @ yielding.offset)

    def shaft_gaps(self, forces: Reals) -> Reals:
        """What the shafts open under these forces on the places; shape (positions, z)."""
        yielding = self._level(self._yielding(self.slice_forces(forces)))
        on_slices = np.array([np.bincount(*each, len(self.z)) for each in zip(self.slices, forces, strict=True)])
        return on_slices @ yielding.compliance.T + yielding.offset

    def _with_shafts(self, yielding: Yielding) -> Reals:
        return self._teeth + yielding.compliance[self.slices[:, :, None], self.slices[:, None]]

    @cached_property
    def _without_clearance(self) -> tuple[Reals, Reals] | None:
        """The compliance between the places, and the slices' offset for each newton, where both are constant."""
        if not all(shaft.linear for shaft in filter(None, self.shafts)):
            return None
        yielding = self._level(self._yielding(self.widths / self.widths.sum()))
        return self._with_shafts(yielding), yielding.offset

    def slice_forces(self, forces: Reals) -> Reals:
        """The mean over the cycle of the forces on each slice."""
        return np.bincount(self.slices.ravel(), forces.ravel(), len(self.z)) / len(forces)

    @cached_property
    def flattening(self) -> Reals:
        """Of each place, mm/N: under a line load w, Hertz's contact flattens by w ln(1 / w) / (pi E*), and linearly."""
        return 1 / (pi * self.model.contact_modulus * cos(self.model.pair.base_helix_angle) * self.widths[self.slices])

    def softening(self, forces: Reals, total: float) -> Reals:
        """What the contacts' widths under `forces` add to each place's own compliance."""
        least = LEAST_LOAD * total / self.model.pair.face_width
        return self.flattening * np.log(self.flanks.line_load / np.maximum(forces / self.widths[self.slices], least))

    def solve(
        self, force: float, pair: Pair | None = None, deviations: Deviations = PERFECT, like: "InService | None" = None
    ) -> "InService":
        """`force` is the pinion's torque over its base radius. `pair` may have other reliefs, lead modifications and
        misalignment than the model's. Starting from a solution `like` this one saves time.
        """
        pair, flanks = pair or self.model.pair, self.flanks
        gap, widths = self._gap(pair, deviations), self.widths[self.slices]
        softening = partial(self.softening, total=force)

        def solved(compliance: Reals, offset: Reals, start: Reals) -> tuple[Reals, Reals]:
            gaps = gap + offset[self.slices]
            modes, total = self._modes, force / self.helices
            return solve_contacts(compliance, gaps, modes, modes, total, start > 0, Softening(softening, start))

        perfect = np.where(flanks.real, flanks.gap, np.inf)
        first = self.both(perfect <= perfect.min(axis=1, keepdims=True)) * widths
        forces = force * (like.forces / like.force if like else first / first.sum(axis=1, keepdims=True))
        if constant := self._without_clearance:
            forces, approach = solved(constant[0], force * constant[1], forces)
            return InService(self, pair, deviations, force, gap, forces, approach)
        for _ in range(CLEARANCE_STEPS):
            before = self.slice_forces(forces)
            yielding = self._level(self._yielding(before))
            forces, approach = solved(self._with_shafts(yielding), yielding.offset, forces)
            if np.abs(self.slice_forces(forces) - before).max() < TOLERANCE * before.max():
                return InService(self, pair, deviations, force, gap, forces, approach)
        raise SolverError(Text("the shafts did not settle within their bearings' clearances."))


@dataclass(frozen=True)
class InService:
    """One solution through a mesh cycle. Arrays of places are (positions, places); forces are transverse."""

    model: ServiceModel
    pair: Pair
    deviations: Deviations
    force: float
    gap: Reals  # without load
    forces: Reals
    approaches: Reals  # (positions, helices)

    @cached_property
    def closer(self) -> "InService":
        return self.model.closer.solve(self.force, self.pair, self.deviations)

    @property
    def transmission_error(self) -> Reals:
        """mm along the line of action, without the mean deflection of the shafts."""
        return self.approaches.mean(axis=1)

    @property
    def axial_float(self) -> float:
        """How far a double helical pinion shifts along its axis; mm."""
        lower, upper = self.approaches.mean(axis=0)
        return float(abs(upper - lower) / (2 * tan(self.pair.base_helix_angle)))

    @cached_property
    def slice_forces(self) -> Reals:
        return self.model.slice_forces(self.forces)

    @cached_property
    def _shaft_gaps(self) -> Reals:
        return self.model.shaft_gaps(self.forces)

    def shaft_gap(self, phase: float) -> Reals:
        """What the shafts open at each `model.z`, between the positions."""
        phases = np.arange(len(self.forces)) / len(self.forces)
        return np.array([np.interp(phase, phases, own) for own in self._shaft_gaps.T])

    @property
    def face_load(self) -> Reals:
        """N/mm at each `model.z`: the mean over the cycle."""
        return self.slice_forces / self.model.widths

    @property
    def face_load_factor(self) -> float:
        """K_Hbeta: the load on the most loaded tenth of a helix, over the mean.

        A tenth is the widest slice of ISO 6336-1 annex E. Within a module of an end the load depends on the edge.
        """
        model, strip = self.model, STRIP * self.pair.helix_width
        edges = np.append(0.0, np.cumsum(model.widths))
        carried = np.append(0.0, np.cumsum(self.slice_forces))
        starts = np.append(edges, edges - strip)
        most = (np.interp(starts + strip, edges, carried) - np.interp(starts, edges, carried)).max()
        return float(most / strip * self.pair.face_width / self.force)

    @cached_property
    def line_loads(self) -> Reals:
        """N/mm of the line of contact, normal to the flank."""
        return self.forces / self.model.widths[self.model.slices]

    @cached_property
    def _clear_of_tips(self) -> tuple[Reals, Reals]:
        """The line loads and the radii of curvature in the regular zone: at its places, and along its two edges."""
        model = self.model
        regular, (rolls, sampling) = model.regular, model.regular_edges
        edges = np.repeat(model.radii(rolls), len(model.z))
        loads = np.append(self.line_loads[regular], sampling @ self.line_loads.ravel())
        return loads, np.append(model.both(model.flanks.radius)[regular], edges)

    @property
    def peak_pressure(self) -> float:
        """Hertz's for the local load, clear of both tips. At a tip's edge the true pressure is singular."""
        return float(peak_pressure(*self._clear_of_tips, self.model.model.contact_modulus).max())

    @property
    def peak_line_load(self) -> float:
        """Clear of both tips."""
        return float(self._clear_of_tips[0].max())

    def _largest(self, influence: Reals) -> Reals:
        """At each position."""
        positions, *_, places = influence.shape
        forces = self.forces.reshape(positions, -1, places).transpose(0, 2, 1).astype(influence.dtype)
        parts = (influence.reshape(positions, -1, places) @ forces).reshape(positions, 3, -1)
        return principal(parts.swapaxes(0, 1)).max(axis=1).astype(float)

    def root_stresses(self, index: int) -> Reals:
        """At each position, the largest at and below the critical section of this gear's fillets."""
        return self._largest(self.model.flanks.root[index])

    @cached_property
    def _root_peaks(self) -> list[float]:
        return [float(self.root_stresses(index).max()) for index in (0, 1)]

    def root_stress(self, index: int) -> float:
        return self._root_peaks[index]

    def corner_stress(self, index: int) -> float:
        """At the top of the fillet, near an end of the face. A contact just above it adds its own tension there."""
        return max(float(each._largest(each.model.flanks.top[index]).max()) for each in (self, self.closer))

    @cached_property
    def flank_map(self) -> FlankMap:
        model, (rolls, sampling) = self.model, self.model.map_grid
        line_load = (sampling @ self.line_loads.ravel()).reshape(len(rolls), -1)
        pressure = peak_pressure(line_load, model.radii(rolls)[:, None], model.model.contact_modulus)
        return FlankMap(rolls, model.z, line_load, pressure)
