"""The results under `fea.service`, in mm, N and MPa. z runs from the middle of the face, upwards."""

from pipeline.design.shafts import ShaftOrigin
from pipeline.records.gears import PerGear
from pipeline.records.record import Record


class RootInService(Record):
    root_stress: float


class Factors(PerGear[RootInService]):
    """The load factors and the stresses of one set of deviations, or a statistic of many."""

    K_Hbeta: float
    K_Fbeta: float
    K_Halpha: float
    K_Falpha: float
    K_v: float | None = None  # with these deviations; the stresses include it
    K_gamma: float | None = None  # the same
    contact_stress: float  # Hertz's formula on FE's load


class Sample(Record):
    """Gear sets whose deviations are drawn evenly within their tolerances."""

    size: int
    seed: int
    median: Factors
    percentile_95: Factors


class Band(Record):
    """A deviation lies within `known` plus or minus `tolerance`."""

    known: float
    tolerance: float


class Tolerances(Record):
    """Of both gears together, as gaps along the line of action."""

    helix: Band
    alignment: Band
    profile: Band
    pitch: Band


class ShaftLine(Record):
    z: list[float]
    along: list[float]  # the deflection along the line of action, away from the mate
    across: list[float]  # at right angles to that
    bearings: list[float]  # their z
    reactions: list[float]
    shoulders: list[float]  # the z at which the diameter changes, with both ends
    diameters: list[float]


class GearInService(RootInService):
    at_edge: bool | None = None  # a contact at an end of the face may give the fillet's top more than the root stress
    corner_stress: float | None = None  # of a gear with an end chamfer: the largest anywhere in the fillet
    shaft: ShaftOrigin
    twist: list[float]  # the gap that it opens across the face, from its least
    bending: list[float]
    line: ShaftLine | None = None  # of a shaft on bearings
    S_F: float | None = None  # ISO's, with FE's load factors
    S_H: float | None = None
    S_F_median: float | None = None  # the same with the factors of the sample's median
    S_H_median: float | None = None


class AcrossFace(Record):
    z: list[float]
    modifications: list[float]  # their gap, with the case's misalignment
    load: list[float]  # N/mm, the mean over the cycle, without deviations
    worst_load: list[float]


class Patterns(Record):
    """Hertz's pressure for the local load, without deviations: by the pinion's roll length, then by z."""

    roll: list[float]
    assembly_load: float  # as a share of the nominal load
    assembly: list[list[float]]
    service: list[list[float]]
    worst: list[list[float]]  # the exception: each place with its worst deviations, at `stress_load_factor`


class SpeedCurve(Record):
    speed: list[float]  # rpm of the pinion
    K_v: list[float]
    K_v_perfect: list[float]
    separates: list[bool]


class Dynamics(Record):
    """The torsional model. "Perfect" is without deviations."""

    K_v: float
    K_v_perfect: float
    K_v_after_shock: float | None = None  # of a second steady vibration at the working speed
    separates: bool  # whether the flanks lose contact
    opening: float | None = None  # then how far, mm
    ratio: float  # of the working speed to the resonance's
    resonance_speed: float  # rpm of the pinion
    natural_frequency: float  # Hz
    mass: float  # kg, on the line of action
    stiffness: float  # N/(mm um)
    damping: float
    curve: SpeedCurve


class Planets(Record):
    """How the planets of a stage share the load. Stiffnesses are in N/um."""

    K_gamma: float
    K_gamma_floating_sun: float
    K_gamma_rigid_sun: float
    K_gamma_sample: list[float] | None = None  # with the pins' errors drawn evenly within their tolerance
    pin_errors: list[float]
    shares: list[float]
    bearing_stiffness: float
    path_stiffness: float


class Service(PerGear[GearInService]):
    """The load factors by FE, with the worst of the tolerances. They hold at `load_factor` times the nominal load."""

    K_Hbeta_deflection: float
    transmission_error: float | None = None  # mm, peak to peak, at `load_factor` and without deviations
    K_Hbeta: float
    K_Fbeta: float
    K_Halpha: float
    K_Falpha: float
    K_v: float | None = None
    K_gamma: float | None = None
    contact_stress: float  # Hertz's formula on FE's load
    load_factor: float  # ISO's K_A K_gamma
    stress_load_factor: float  # the worst stresses hold at this: K_A K_gamma K_v, with FE's factors where it has them
    running_in: bool  # whether it is counted
    deflection: Factors  # without deviations
    tolerances: Tolerances
    sample: Sample
    face: AcrossFace
    patterns: Patterns
    dynamics: Dynamics | None = None
    planets: Planets | None = None
    axial_float: float | None = None  # of a double helical pinion, with the worst of the tolerances

    @property
    def at_edge(self) -> bool:
        """Of either gear."""
        return bool(self.pinion.at_edge or self.wheel.at_edge)
