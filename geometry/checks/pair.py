"""Whether two gears can mesh: backlash, clearance, interference and contact ratio."""

from math import acos, pi

import numpy as np

from geometry import adjustable
from geometry.errors import Adjustable, InputError
from geometry.involute import inv
from geometry.messages import Message, Quantity, Text, doubtful, note
from geometry.outline import rounding_points
from geometry.pair import Pair, tight_center_distance

# All in modules.
SMALL_CLEARANCE = 0.1
LARGE_BACKLASH = 0.25
SHIFT_ROUNDING = 1e-3  # the overlap that profile shifts printed to three decimals can cause
TOUCH = 1e-5
RACK_TOUCH = 2e-4  # a rack's tip grazes the fillet that its like has cut, and the fillet is a polyline here
FILE_TOUCH = 2e-3  # into a measured root: less than a good gear's profile tolerance, so only a warning


def check_pair(pair: Pair, key: str = "pair") -> list[Message]:
    """Checks the mesh of two gears that passed `check_gear`. `key` is the table that holds the centre distance."""
    if thickest := pair.thickest():
        check_pair(thickest, key)
    warnings = _check_center_distance(pair, f"{key}.center_distance")
    module = pair.pinion.module
    for gear, mate, clearance in zip(pair.gears, pair.gears[::-1], pair.tip_clearances, strict=True):
        if clearance < 0:
            raise InputError(
                f"{gear.name}.tip_diameter",
                "the tips strike the root of {mate}, {depth:.3f} mm deep. Shorten them, or cut that deeper.",
                mate=mate.name,
                depth=-clearance,
            ).trying(adjustable.tip(gear, clearance / module - 1), *adjustable.depth(mate, 1))
        if clearance < SMALL_CLEARANCE * module:
            warnings.append(
                doubtful(
                    "geometry.tip_clearance",
                    "the tip clearance is {clearance:.3f} modules, under {least}.",
                    clearance=clearance / module,
                    least=SMALL_CLEARANCE,
                ).under(Text(gear.name))
            )
    warnings += _check_tips(pair, f"{key}.center_distance")
    ratio, total = pair.transverse_contact_ratio, pair.transverse_contact_ratio + pair.overlap_ratio
    lost = pair.nominal_path.contact_ratio - ratio
    if ratio <= 0 or total < 1:
        undercut = Text(" Undercut takes {lost:.3f} off it.", lost=lost) if lost > 5e-4 else ""
        loose = pair.backlash > LARGE_BACKLASH * module
        raise InputError(
            f"{key}.center_distance" if loose else f"{pair.pinion.name}.teeth",
            "the contact ratio is {ratio:.3f}, under 1, so the teeth lose contact.{undercut} Use more teeth, "
            "longer tips, other profile shifts or a smaller centre distance.",
            ratio=total if ratio > 0 else 0,
            undercut=undercut,
        ).trying(*_more_contact(pair), *(_tight_distance(pair, f"{key}.center_distance") if loose else []))
    if lost > 5e-4:
        warnings.append(_short_path(pair, lost).under(key))
    if ratio < 1.1:
        warnings.append(
            doubtful(
                "geometry.low_contact_ratio",
                "the transverse contact ratio is only {ratio:.3f}; 1.1 is the usual least.",
                ratio=ratio,
            ).under(key)
        )
    return warnings


def _short_path(pair: Pair, lost: float) -> Message:
    ratio = pair.transverse_contact_ratio
    if any(gear.undercut for gear in pair.gears):
        return doubtful(
            "geometry.short_path",
            "undercut shortens the path of contact; the transverse contact ratio falls from {nominal:.3f} to "
            "{ratio:.3f}.",
            nominal=ratio + lost,
            ratio=ratio,
        )
    return doubtful(
        "geometry.short_involute",
        "a tip reaches below the start of its mate's involute; the transverse contact ratio falls from "
        "{nominal:.3f} to {ratio:.3f}.",
        nominal=ratio + lost,
        ratio=ratio,
    )


def _more_contact(pair: Pair) -> list[Adjustable]:
    """No key gives a measured tooth more flank."""
    gears = sorted((gear for gear in pair.gears if not gear.measured), key=lambda gear: gear.teeth)
    longer = [adjustable.shift(gear, 2) for gear in gears] + [adjustable.tip(gear, 2) for gear in gears]
    return longer + [free for small in gears[:1] for free in (adjustable.shift(small, -2), adjustable.teeth(small, 20))]


def _tight_distance(pair: Pair, key: str) -> list[Adjustable]:
    """The centre distance, from that without backlash to a tenth of a module looser; if there is such a one."""
    pinion, wheel = pair.gears
    try:
        tight = tight_center_distance(pinion, wheel, pinion.generating_shift + wheel.generating_shift)
    except InputError:
        return []
    tight, looser = tight - wheel.datum, wheel.sign * pinion.module / 10
    return [adjustable.length(pinion, "", tight - looser / 1e4, tight + looser)._replace(key=key)]


def _check_center_distance(pair: Pair, key: str) -> list[Message]:
    pinion, wheel = pair.gears
    module, distance = pinion.module, pair.center_distance
    if not pair.has_line_of_action or pair.backlash < -SHIFT_ROUNDING * module:
        tight = tight_center_distance(pinion, wheel, pinion.generating_shift + wheel.generating_shift)
        raise InputError(
            key,
            "the teeth do not fit at a centre distance of {distance:g} mm: they mesh without backlash at "
            "{tight:.4f} mm. Use that, change the profile shifts, or thin the teeth.",
            distance=distance - wheel.datum,
            tight=tight - wheel.datum,
        ).trying(adjustable.shift(wheel, -3), adjustable.shift(pinion, -3), *_tight_distance(pair, key))
    if pair.backlash < -0.1 * SHIFT_ROUNDING * module:
        return [
            note(
                "geometry.overlap",
                "the teeth overlap by {overlap:.2fu}, which is within the rounding of the profile shifts. Real gears "
                "need thinning for backlash.",
                overlap=Quantity(-1000 * pair.backlash, "um"),
            ).under(key)
        ]
    if pair.backlash > LARGE_BACKLASH * module:
        return [
            doubtful(
                "geometry.large_backlash",
                "the backlash is {backlash:.3fu}, over {most} modules. Check the shifts.",
                backlash=Quantity(pair.backlash, "mm"),
                most=LARGE_BACKLASH,
            ).under(key)
        ]
    return []


def _interference(pair: Pair, index: int, depth: float, distance_key: str) -> InputError:
    """Of the mate's tips with the root of gear `index`. No key changes a measured root, so the gears must part."""
    gear, mate = pair.gears[index], pair.gears[1 - index]
    shorter = adjustable.tip(mate, -1)
    if mate.bar:
        shorter = Adjustable(f"{mate.name}.rack.addendum", mate.rack.addendum, 0.5, 0.01)
    if gear.measured:
        distance = pair.center_distance - pair.wheel.datum
        apart = adjustable.length(gear, "", distance, distance + pair.wheel.sign * gear.module)
        return InputError(
            shorter.key,
            "the tips strike the root of {gear}, {depth:.2f} um deep (interference): its file has too little undercut "
            "for this mate. Shorten the tips, or move the gears apart.",
            gear=gear.name,
            depth=1000 * depth,
        ).trying(shorter, apart._replace(key=distance_key))
    cures = shorter, adjustable.root_radius(gear), adjustable.shift(gear, 1)
    if mate.bar:
        return InputError(shorter.key, "the rack's tips strike the fillet of {gear}.", gear=gear.name).trying(*cures)
    limit = mate.radius_at(pair.wheel_roll(pair.path.start) if index == 0 else pair.path.end)
    return InputError(
        shorter.key,
        "the tips strike the fillet of {gear}, {depth:.2f} um deep (interference). Shorten them to "
        "diameter {limit:.3f} mm, or give {gear} a smaller root radius or a deeper dedendum.",
        gear=gear.name,
        depth=1000 * depth,
        limit=2 * limit,
    ).trying(*cures)


def _check_tips(pair: Pair, distance_key: str) -> list[Message]:
    nominal, path, warnings = pair.nominal_path, pair.path, []
    for index, overruns in enumerate((nominal.start < path.start, nominal.end > path.end)):
        gear, mate = pair.gears[index], pair.gears[1 - index]
        if overruns and (depth := _tip_into_fillet(pair, index)) > (RACK_TOUCH if mate.bar else TOUCH) * gear.module:
            if not gear.measured or depth > FILE_TOUCH * gear.module:
                raise _interference(pair, index, depth, distance_key)
            grazing = doubtful(
                "geometry.grazed_root",
                "its tips graze the root of {gear}, {depth:.2gu} deep (interference). That contact is left out. "
                "Shorten the tips, or move the gears apart.",
                gear=gear.name,
                depth=Quantity(1000 * depth, "um"),
            )
            warnings.append(grazing.under(Text(mate.name)))
    if pair.wheel.internal and not _ring_tips_clear(pair):
        raise InputError(
            f"{pair.wheel.name}.teeth",
            "the tips of pinion and ring strike each other as they leave the mesh (interference). Give the ring "
            "more teeth, or shorten the tips.",
        ).trying(adjustable.teeth(pair.wheel, 20), adjustable.tip(pair.wheel, -1), adjustable.shift(pair.wheel, -2))
    return warnings


def _tip_into_fillet(pair: Pair, index: int) -> float:
    """How deep the mate's tip corner sweeps into the fillet of gear `index`, measured along the circle."""
    gear, mate = pair.gears[index], pair.gears[1 - index]
    path = pair.nominal_path
    roll = (path.start, path.end)[index]
    steps = np.linspace(-1, 1, 401) * max(path.length, path.base_pitch)
    first, second = pair.turns(roll)
    turns = first + steps / pair.pinion.base_radius, second - pair.sign * steps / pair.wheel.base_radius
    outline = rounding_points(mate, np.linspace(0, 1, 12 if mate.modifications.tip_rounding else 1))[:, None]
    corner = (outline.conj() if mate.internal else outline) * np.exp(1j * turns[1 - index])
    seen = (corner + pair.centres[1 - index] - pair.centres[index]) * np.exp(-1j * turns[index])
    radius, angle = np.abs(seen), gear.sign * np.angle(seen)
    fillet = np.array([point[:2] for point in gear.fillet_points(120)])
    below = gear.sign * (gear.form_radius - radius) > 0
    depth = radius * (np.interp(gear.sign * radius, gear.sign * fillet[:, 0], fillet[:, 1]) - angle)
    return float(depth[below & (angle < pi / gear.teeth)].max(initial=0.0))


def _ring_tips_clear(pair: Pair) -> bool:
    """Where the tip circles cross, the ring's tip must have passed before the pinion's arrives."""
    pinion, ring = pair.gears
    a, r_1, r_2 = pair.center_distance, pinion.tip_radius, ring.tip_radius
    if r_1 - a >= r_2:
        return False
    if r_1 + a <= r_2:
        return True
    working = inv(pair.working_pressure_angle)
    pinion_turn = acos((r_2**2 - r_1**2 - a**2) / (2 * a * r_1)) + inv(acos(pinion.base_radius / r_1)) - working
    ring_needs = acos((a**2 + r_2**2 - r_1**2) / (2 * a * r_2)) + inv(acos(ring.base_radius / r_2)) - working
    return pinion_turn / pair.ratio >= ring_needs
