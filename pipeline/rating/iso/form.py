"""The critical section of a tooth and the load on it, by method B (ISO 6336-3, 6).

Formulas 26 to 61 describe the fillet that a rack or a shaper cutter generates, so the generated tooth answers for them.
Only the ring of the 2006 edition has formulas of its own.
"""

from functools import lru_cache
from math import acos, cos, hypot, pi, sin, sqrt, tan
from typing import NamedTuple

from geometry.cutter import FilletPoint
from geometry.errors import InputError
from geometry.gear import Gear
from geometry.messages import Message, Quantity, Text, doubtful

SHARPEST = 1e-3  # modules: a fillet radius of 0 would make Y_S infinite
SHORTEST_ARM = 0.1  # modules


class Section(NamedTuple):
    """In the virtual spur gear, in mm."""

    chord: float  # s_Fn
    fillet_radius: float  # rho_F
    height: float  # from the axis, along the tooth's centre line
    source: Text
    warnings: tuple[Message, ...] = ()


class Load(NamedTuple):
    """At the outer point of single contact of the virtual spur gear."""

    angle: float  # alpha_Fen
    height: float  # where its line crosses the tooth's centre line


def _tangent_point(spur: Gear) -> tuple[FilletPoint, bool]:
    """The point, and whether the fillet has it; if not, the fillet's end stands for it."""
    point = spur.fillet_tangent(pi / 3 if spur.internal else pi / 6)
    if point is None or spur.sign * (point.radius - spur.form_radius) > 0:
        return spur.fillet(spur.form_parameter), False
    return point, True


def critical_point(gear: Gear) -> FilletPoint:
    """Where the 30 degree tangent touches the fillet (60 in a ring), on the virtual spur gear."""
    return _tangent_point(gear.as_cut.virtual_spur())[0]


def generated_section(spur: Gear) -> Section:
    point, found = _tangent_point(spur)
    degrees = 60 if spur.internal else 30
    radius = max(abs(point.curvature_radius), SHARPEST * spur.module)
    if found:
        source = Text("the generated fillet at its {degrees} deg tangent", degrees=degrees)
        if spur.measured:
            source = Text("the measured fillet at its {degrees} deg tangent", degrees=degrees)
        return Section(2 * point.half_chord, radius, point.height, source)
    warning = doubtful(
        "iso.no_tangent",
        "the {degrees} degree tangent does not touch the fillet, as ISO's Y_F and Y_S require. They are taken at the "
        "fillet's end; check the root by finite elements.",
        degrees=degrees,
    ).under(Text(spur.name))
    return Section(2 * point.half_chord, radius, point.height, Text("the end of the generated fillet"), (warning,))


def ring_section_2006(spur: Gear, cutter_teeth: float, cutter_shift: float) -> Section | None:
    """A rack with a larger tip radius, rho_fPv, stands for the shaper cutter. None if its tangent is not found.

    The 2006 text was not at hand: this form reproduces a KISSsoft report. In it, rho_F takes the teeth as positive.
    """
    rack, alpha, z, m = spur.rack, spur.pressure_angle, spur.teeth, spur.module
    depth = max(cutter_shift + rack.dedendum - rack.root_radius, 0.0)
    rho = rack.root_radius + depth**1.95 / (3.156 * 1.036**cutter_teeth)
    e = pi / 4 - rack.dedendum * tan(alpha) - (1 - sin(alpha)) * rho / cos(alpha)
    g = rho - rack.dedendum + spur.generating_shift
    h = -2 / z * (pi / 2 - e) - pi / 6
    theta = pi / 3
    for _ in range(100):
        previous, theta = theta, -2 * g / z * tan(theta) - h
        if abs(theta - previous) < 1e-10:
            break
    else:
        return None
    offset = g / cos(theta) - rho
    chord = z * sin(theta - pi / 6) + offset
    divisor = cos(theta) * (z * cos(theta) ** 2 - 2 * g)
    if chord <= 0 or divisor <= 0:
        return None
    height = (z * cos(theta - pi / 6) - sqrt(3) * offset) / 2
    radius = max(rho + 2 * g * g / divisor, SHARPEST)
    return Section(chord * m, radius * m, height * m, Text("the 60 deg tangent of ISO 6336-3:2006's substitute rack"))


@lru_cache(maxsize=64)  # the same gears are often rated again
def rated_tooth(gear: Gear, edition: int) -> tuple[Gear, Section]:
    """The virtual spur gear, and its critical section."""
    spur = gear.virtual_spur()
    return spur, critical_section(gear, spur, edition)


def critical_section(gear: Gear, spur: Gear, edition: int) -> Section:
    """s_Fn and rho_F of `gear`, whose virtual spur gear is `spur`."""
    try:
        generated = generated_section(spur)
    except ValueError:
        raise InputError(
            f"{gear.name}.cutter", "it cannot generate the virtual spur gear that ISO 6336 rates. Give it fewer teeth."
        ) from None
    if edition == 2019 or gear.shaper is None or gear.measured:
        return generated
    section = ring_section_2006(spur, gear.shaper.teeth, gear.shaper.profile_shift)
    if section is None:
        warning = doubtful(
            "iso.ring_unsolved", "the ring formulas of ISO 6336-3:2006 have no solution; those of 2019 are used."
        ).under(Text(gear.name))
        return generated._replace(warnings=(*generated.warnings, warning))
    if section.fillet_radius > 1.1 * generated.fillet_radius:
        warning = doubtful(
            "iso.ring_fillet",
            "ISO 6336-3:2006 puts rho_F at {radius:.3gu}, but the cutter leaves {cut:.3gu}. That understates Y_S; "
            "the 2019 edition takes the cut fillet.",
            radius=Quantity(section.fillet_radius, "mm"),
            cut=Quantity(generated.fillet_radius, "mm"),
        ).under(Text(gear.name))
        return section._replace(warnings=(warning,))
    return section


def outer_load(gear: Gear, spur: Gear, active_tip_roll: float, eps_alpha_n: float) -> Load:
    """Formulas 21 to 25, from the active tip, and kept on the involute between the fillet and that tip."""
    tip = spur.roll_at(spur.reference_radius + gear.radius_at(active_tip_roll) - gear.reference_radius)
    inwards = pi * gear.module * cos(gear.pressure_angle) * max(eps_alpha_n - 1, 0.0)
    roll = min(tip + inwards, spur.form_roll) if gear.internal else max(tip - inwards, spur.form_roll)
    radius = hypot(roll, spur.base_radius)
    angle = acos(spur.base_radius / radius) - spur.sign * spur.half_angle(radius)
    return Load(angle, spur.base_radius / cos(angle))
