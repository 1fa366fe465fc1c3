"""The deviations that an engagement may have, and the load factors that they give. Running-in is not counted."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from math import cos
from typing import NamedTuple

import numpy as np

from fea.system.service import Deviations, InService
from geometry.arrays import Reals
from pipeline.analysis.service.results import Band, Tolerances
from pipeline.case.tables.shaft import DeviationsTable
from pipeline.design.duty import Engagement
from pipeline.rating.iso.tolerances import profile_slope_tolerance
from pipeline.rating.standards import Ratings

SEED, SAMPLE_SIZE = 0, 50
DRAWS_FOR_EACH = 100
NEAR = 0.85  # of the largest root stress


class Peaks(NamedTuple):
    """Of one mesh cycle, or the largest of several."""

    face_load_factor: float
    line_load: float
    pressure: float
    pinion_root: float
    wheel_root: float

    @classmethod
    def of(cls, *solutions: InService) -> "Peaks":
        return cls(*np.max([_peaks(solved) for solved in solutions], axis=0))

    @classmethod
    def closely(cls, *solutions: InService) -> "Peaks":
        """With the root stresses between the positions too, where a solution comes near the largest."""
        found, roots = cls.of(*solutions), []
        for index, largest in enumerate((found.pinion_root, found.wheel_root)):
            near = (solved.closer for solved in solutions if solved.root_stress(index) >= NEAR * largest)
            roots.append(max(largest, *(solved.root_stress(index) for solved in near)))
        return found._replace(pinion_root=roots[0], wheel_root=roots[1])


def _peaks(solved: InService) -> list[float]:
    roots = solved.root_stress(0), solved.root_stress(1)
    return [solved.face_load_factor, solved.peak_line_load, solved.peak_pressure, *roots]


class Outcome(NamedTuple):
    """The first two are at the load of the factors."""

    across: Peaks  # with the deviations across the face alone
    whole: Peaks  # with those of pitch and profile too
    loaded: Peaks  # the same at the load that vibration and the planets' errors add up to


class Scatter(NamedTuple):
    """Each deviation of each gear, in the order of `Deviations`; shape (4, 2), mm."""

    known: Reals
    tolerance: Reals

    @property
    def summed(self) -> Tolerances:
        helix, alignment, profile, pitch = (
            Band(known=known, tolerance=tolerance)
            for known, tolerance in zip(self.known.sum(axis=1), self.tolerance.sum(axis=1), strict=True)
        )
        return Tolerances(helix=helix, alignment=alignment, profile=profile, pitch=pitch)

    def at(self, shares: Reals) -> Deviations:
        """With each deviation at this share of its tolerance, from -1 to 1."""
        helix, tilt, profile, pitch = (self.known + shares * self.tolerance).sum(axis=1)
        return Deviations(float(helix), float(tilt), float(profile), float(pitch))

    def corners(self, share: float = 1.0) -> list[Deviations]:
        """With every deviation at this share of its tolerance, either way."""
        signs = (np.array([across, across, profile, 1])[:, None] for across in (-1, 1) for profile in (-1, 1))
        return list(dict.fromkeys(self.at(share * each) for each in signs))

    def excitation(self, deviations: Deviations) -> float:
        """The share of the tolerances of profile and pitch that these use; 1 if both were measured."""
        known, tolerance = self.known[2:].sum(axis=1), self.tolerance[2:].sum()
        return float(np.abs([deviations.profile, deviations.pitch] - known).sum() / tolerance) if tolerance else 1.0

    def sample(self) -> list[Deviations]:
        """Evenly spaced ranks, by misalignment, of many more draws: so a small sample has the right percentiles."""
        shares = np.random.default_rng(SEED).uniform(-1, 1, (SAMPLE_SIZE * DRAWS_FOR_EACH, 4, 2))
        shares[:, 3] = np.abs(shares[:, 3])  # sooner or later, each gear's worst tooth meets the other's
        order = np.argsort((shares * self.tolerance)[:, :2].sum(axis=(1, 2)), kind="stable")
        return [self.at(own) for own in shares[order[DRAWS_FOR_EACH // 2 :: DRAWS_FOR_EACH]]]


def scatter(engagement: Engagement, ratings: Ratings) -> Scatter:
    """As measured, or else ISO's tolerances. Adjustment at assembly halves those across the face, as in ISO 6336-1."""
    duty, known, tolerance = engagement.duty, np.zeros((4, 2)), np.zeros((4, 2))
    for index, (gear, member) in enumerate(zip(duty.pair.gears, duty.members, strict=True)):
        sheet, own, measured = ratings.iso, index ^ ratings.swapped, member.table.deviations or DeviationsTable()
        profile = profile_slope_tolerance(gear, sheet["tolerance_class", own], engagement.iso.edition)
        along = cos(gear.transverse_pressure_angle)
        for row, value, allowed, gap in (
            (0, measured.helix_slope, sheet["f_Hbeta", own], 1.0),
            (2, measured.profile_slope, profile, (1.0, -1.0)[index]),
            (3, measured.pitch, sheet["f_pT", own], along),
        ):
            if value is None:
                tolerance[row, index] = abs(gap) * allowed / 1000
            else:
                known[row, index] = gap * value
    tolerance[1, 0] = duty.mounting.alignment_tolerance or 0.0
    if duty.mounting.adjusted:
        tolerance[:2] /= 2
    return Scatter(known, tolerance)


def _across(like: InService, deviations: Deviations) -> InService:
    return like.model.solve(like.force, like.pair, deviations._replace(profile=0.0, pitch=0.0), like)


def _with_teeth(like: InService, deviations: Deviations, proud: int) -> InService:
    return like.model.solve(like.force, like.pair, deviations._replace(proud=proud), like)


def at_load(like: InService, further: float) -> InService:
    """Solved again: more load spreads over more of the flanks, so the stresses grow less than in proportion."""
    return like.model.solve(further * like.force, like.pair, like.deviations, like)


class Worst(NamedTuple):
    outcome: Outcome
    lopsided: InService  # the solution with the largest K_Hbeta
    telling: set[int]  # the places of the proud tooth pair that give the peaks
    pressure: Reals  # MPa, by roll length and z: at each place of the flank, the largest of all combinations
    loaded: list[InService]  # every combination


def worst(designed: InService, extremes: Sequence[Deviations], further: float) -> Worst:
    """Each peak is the largest of all combinations. `designed` has no deviations, and `further` multiplies its load."""
    across = [_across(designed, each) for each in extremes]
    whole = [
        _with_teeth(like, each, proud)
        for like, each in zip(across, extremes, strict=True)
        for proud in range(designed.model.period if each.pitch else 1)
    ]
    loaded = [at_load(solved, further) for solved in (*whole, *across)]
    peaks = np.array([_peaks(solved) for solved in loaded])
    # A tooth has another number after each pitch, so a map can be interpolated only from the largest of all loads.
    envelope = replace(loaded[0], forces=np.max([solved.forces for solved in loaded], axis=0))
    highest = Peaks.closely(*loaded)._replace(pressure=envelope.peak_pressure)
    return Worst(
        outcome=Outcome(Peaks.closely(*across), Peaks.closely(*whole, *across), highest),
        lopsided=max(across, key=lambda solved: solved.face_load_factor),
        telling={whole[best].deviations.proud for best in peaks[: len(whole), 1:].argmax(axis=0)},
        pressure=envelope.flank_map.pressure,
        loaded=loaded,
    )


def sampled(
    designed: InService, sets: Sequence[tuple[Deviations, float]], telling: set[int], peaks: Callable[..., Peaks]
) -> list[Outcome]:
    """Each gear set has its deviations, and its own multiple of the load. `peaks` reads solutions."""
    outcomes, across = dict[tuple[Deviations, float], Outcome](), designed
    for each, further in dict.fromkeys(sets):
        across = _across(across, each)
        whole = [_with_teeth(across, each, proud) for proud in telling]
        loaded = peaks(*(at_load(solved, further) for solved in whole))
        outcomes[each, further] = Outcome(peaks(across), peaks(across, *whole), loaded)
    return [outcomes[each] for each in sets]


def percentile(values: Sequence[Outcome] | Reals, percent: float) -> Reals:
    """Of each peak or factor on its own."""
    return np.percentile(values, percent, axis=0, method="hazen")
