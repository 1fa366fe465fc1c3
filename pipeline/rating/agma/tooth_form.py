"""The geometry factor for bending strength of an external gear, AGMA 908-B89 clause 5.

A helical gear is rated as its virtual spur gear of z / cos^3(beta) teeth.
"""

from functools import lru_cache
from math import asin, atan, cos, degrees, sin, sqrt, tan
from typing import NamedTuple

from geometry.cutter import FilletPoint, Rack, RackFillet
from geometry.errors import InputError
from geometry.gear import CORNER_RADIUS, Gear
from geometry.grinding import GroundFillet
from geometry.measured import MeasuredFillet
from geometry.messages import Message, Text, doubtful
from geometry.pair import Pair, Path
from geometry.roots import root_between
from pipeline.rating.agma.contact import (
    full_overlap,
    helical_overlap_factor,
    load_sharing_ratio,
    on_involutes,
    scope_warnings,
)
from pipeline.rating.sheet import Value

TIP, HPSTC = Text("tip"), Text("highest point of single contact")
_BRACKETS = (0.4, 0.55, 0.7, 0.8, 0.88, 0.94, 0.98, 0.995)
_MEASURED_BRACKETS = tuple(step / 20 for step in range(1, 21))


class Section(NamedTuple):
    """Where Lewis's parabola touches the fillet of the virtual spur gear; mm and radians."""

    point: FilletPoint
    h_F: float
    rho_F: float
    load_angle: float
    load_place: Text
    oblique: bool  # rated as a helical tooth with full overlap
    warnings: tuple[Message, ...] = ()

    @property
    def s_F(self) -> float:
        return 2 * self.point.half_chord


def _virtual(gear: Gear) -> Gear:
    return gear.as_spur(gear.teeth / cos(gear.helix_angle) ** 3)


def _normal_working_angle(pair: Pair) -> float:
    return asin(cos(pair.base_helix_angle) * sin(pair.working_pressure_angle))


def _highest_single_roll(pair: Pair, path: Path, index: int, spur: Gear) -> float:
    """On `spur`, the virtual gear of gear `index`."""
    if not pair.helix_angle:
        return pair.wheel_roll(on_involutes(pair, path.lpstc)) if index else on_involutes(pair, path.hpstc)
    mate = _virtual(pair.gears[1 - index])
    line_of_action = (mate.base_radius + mate.sign * spur.base_radius) * tan(_normal_working_angle(pair))
    lost = pair.nominal_path.end - path.end if index else path.start - pair.nominal_path.start
    start = mate.sign * (line_of_action - mate.tip_roll) + lost / cos(pair.base_helix_angle)
    return min(max(start + spur.base_radius * spur.pitch_angle, 0.0), spur.tip_roll)


def _section(spur: Gear, roll: float, place: Text, oblique: bool) -> Section | None:
    """None if the load acts so low that no parabola fits."""
    load_angle = roll / spur.base_radius - spur.base_half_angle
    apex = spur.base_radius / cos(load_angle)
    # The method follows the trochoid of the cutter's tip arc even past the form circle, as it must on stout teeth.
    # A cutter with upright flanks generates all of it, turned about the axis.
    rack = Rack(dedendum=spur.rack.dedendum, root_radius=spur.rack.root_radius, root_aspect=spur.rack.root_aspect)
    measured = spur.fillet
    trochoid: RackFillet | MeasuredFillet
    if isinstance(measured, MeasuredFillet):
        trochoid, least_radius, brackets = measured, measured.least_radius, _MEASURED_BRACKETS
    else:
        trochoid = RackFillet(rack, spur.teeth, spur.module, 0.0, 0.0, spur.generating_shift)
        least_radius, brackets = trochoid(0.0).curvature_radius, _BRACKETS
        if rack.root_aspect != 1:
            least_radius = min(point.curvature_radius for point in spur.fillet_points(20))
    turn = trochoid.half_land - spur.fillet.half_land

    def misfit(t: float) -> float:
        """0 where the parabola is tangent."""
        radius, angle, slope, _ = trochoid(t)
        angle, slope = angle + turn, slope - turn
        return 2 * (apex - radius * cos(angle)) * sin(slope) - radius * sin(angle) * cos(slope)

    if misfit(0.0) <= 0:
        return None
    low = 0.0
    for high in brackets:
        if (crossed := misfit(high) < 0) or high == 1:  # a measured fillet's end stands for a tangent beyond it
            radius, angle, slope, curvature = trochoid(root_between(misfit, low, high) if crossed else high)
            point = FilletPoint(radius, angle + turn, slope - turn, curvature)
            rho_F = max(least_radius, CORNER_RADIUS * spur.module)
            section = Section(point, apex - point.height, rho_F, load_angle, place, oblique)
            sound = section.s_F > 0 and section.h_F > 0 and _stress_per_load(section, spur) > 0
            return section if sound else None
        low = high
    return None


def _stress_per_load(section: Section, gear: Gear, C_h: float = 1.0) -> float:
    """Bending less compression, for a unit load on a unit face, in units of the module."""
    s_F = section.s_F
    return gear.module * cos(section.load_angle) * (6 * section.h_F / (s_F * s_F * C_h) - tan(section.load_angle) / s_F)


@lru_cache(maxsize=64)  # the same gears are often rated again
def critical_section(pair: Pair, path: Path, index: int, tip_loading: bool = False) -> Section | None:
    """The section that sets Y_J. None for a ring, and for a tooth too stubby for the method.

    With an overlap ratio up to 1, a helical gear takes the weaker of two: its virtual spur gear's, and that of a
    helical gear one axial pitch wide.
    """
    gear = pair.gears[index]
    if gear.internal:
        return None
    spur = _virtual(gear)
    oblique = _section(spur, spur.tip_roll, TIP, True) if pair.helix_angle else None
    if oblique and tooth_form_factor(pair, oblique).value <= 0:
        oblique = None
    if full_overlap(pair):
        return oblique
    straight = None if tip_loading else _section(spur, _highest_single_roll(pair, path, index, spur), HPSTC, False)
    if straight is None:
        straight = _section(spur, spur.tip_roll, TIP, False)
        if straight and not tip_loading:
            warning = doubtful(
                "agma.tip_load", "no Lewis parabola fits under single contact, so Y_J is for a load at the tip."
            ).under(Text(gear.name))
            straight = straight._replace(warnings=(warning,))
    if straight is None or oblique is None:
        return straight or oblique
    return min(straight, oblique, key=lambda section: section_strength(pair, path, index, section))


def section_strength(pair: Pair, path: Path, index: int, section: Section) -> float:
    """Y_J from the geometry alone, with none of its parts given."""
    C_psi, m_N = helical_overlap_factor(pair, path).value, load_sharing_ratio(pair, path).value
    Y, K_f = tooth_form_factor(pair, section).value, stress_correction_factor(pair.gears[index], section).value
    return bending_geometry_factor(pair, path, index, section, Y, K_f, C_psi, m_N).value


def lewis_point(pair: Pair, index: int, tip_loading: bool = False) -> FilletPoint:
    """The end of the critical section of an external gear; of a helical one, on its virtual spur gear."""
    section = critical_section(pair, pair.nominal_path, index, tip_loading)
    if section is None:
        raise InputError(pair.gears[index].name, "AGMA 908 has no critical section for a ring or so stubby a tooth.")
    return section.point


def tooth_form_factor(pair: Pair, section: Section) -> Value:
    """Y, with Wellauer and Seireg's helical factor C_h and the helix angle factor K_psi."""
    gear, C_h, K_psi = pair.pinion, 1.0, 1.0
    if section.oblique:
        omega = degrees(atan(tan(pair.helix_angle) * sin(gear.pressure_angle))) / 100
        C_h = 1 / (1 - sqrt(omega * (1 - omega)))
        K_psi = cos(atan(tan(pair.base_helix_angle) / cos(pair.working_pressure_angle))) * cos(pair.helix_angle)
    return Value(
        K_psi * cos(_normal_working_angle(pair)) / _stress_per_load(section, gear, C_h),
        "K_psi cos(phi_nr) / (m_n cos(phi_nL) (6 h_F / (s_F^2 C_h) - tan(phi_nL) / s_F)); "
        f"phi_nL = {degrees(section.load_angle):.2f} deg, C_h = {C_h:.4g}, K_psi = {K_psi:.4g}",
    )


def stress_correction_factor(gear: Gear, section: Section) -> Value:
    """K_f, after Dolan and Broghamer; AGMA 908 applies it from 14.5 to 25 degrees of pressure angle."""
    phi = gear.pressure_angle
    H, L, M = 0.331 - 0.436 * phi, 0.324 - 0.492 * phi, 0.261 + 0.545 * phi
    return Value(
        max(H + (section.s_F / section.rho_F) ** L * (section.s_F / section.h_F) ** M, 1.0),
        f"H + (s_F / rho_F)^L (s_F / h_F)^M; H = {H:.3f}, L = {L:.3f}, M = {M:.3f}",
    )


def bending_geometry_factor(
    pair: Pair, path: Path, index: int, section: Section, Y: float, K_f: float, C_psi: float, m_N: float
) -> Value:
    """Y_J, AGMA 908's J."""
    gear, warnings = pair.gears[index], (*section.warnings, *scope_warnings(pair))
    if not 14.49 < degrees(gear.pressure_angle) < 25.01:
        warnings += (
            doubtful(
                "agma.pressure_angle",
                "K_f and Y_J are extrapolated: AGMA 908 has pressure angles from 14.5 to 25 degrees.",
            ),
        )
    if isinstance(gear.fillet, GroundFillet):
        warnings += (
            doubtful(
                "agma.grinding_notch", "AGMA 908 has no grinding notch: Y_J is that of the fillet as it was cut."
            ).under(Text(gear.name)),
        )
    if gear.rack.root_aspect != 1:
        warnings += (
            doubtful(
                "agma.elliptic_root",
                "AGMA 908 knows only round cutter tips. K_f takes the elliptic fillet's least radius. Go by the finite "
                "elements.",
            ).under(Text(gear.name)),
        )
    if section.oblique and not full_overlap(pair):
        m_N = cos(pair.base_helix_angle) / path.contact_ratio
        formula = Text(
            "Y / (K_f m_N) of a gear one axial pitch wide, m_N = {m_N:.4f}: less than by low overlap", m_N=m_N
        )
        return Value(Y / (K_f * m_N), formula, warnings=warnings)
    formula = Text("Y C_psi / (K_f m_N), load at the {place}", place=section.load_place)
    return Value(Y * C_psi / (K_f * m_N), formula, warnings=warnings)
