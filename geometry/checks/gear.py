"""Whether one gear can be cut: its cutter, tooth and body."""

from dataclasses import replace
from math import floor

import numpy as np

from geometry import adjustable
from geometry.cutter import ShaperFillet
from geometry.errors import Adjustable, InputError
from geometry.gear import CORNER_RADIUS, Gear
from geometry.messages import Message, Quantity, Text, doubtful
from geometry.outline import rounding_points

THIN_TIP = 0.2  # modules


def check_gear(gear: Gear) -> list[Message]:
    if not gear.measured:
        _check_cutter(gear)
    _check_tooth(gear)
    _check_body(gear)
    _check_end_chamfer(gear)
    warnings = []
    if gear.undercut:
        needed = gear.profile_shift - gear.undercut_margin * np.sin(gear.transverse_pressure_angle) / gear.module
        warnings.append(
            doubtful(
                "geometry.undercut",
                "the teeth are undercut; the involute starts at diameter {form:.3fu}. A profile shift of {shift:.3f} "
                "avoids it.",
                form=Quantity(2 * gear.form_radius, "mm"),
                shift=np.ceil(needed * 1000) / 1000,
            ).under(Text(gear.name))
        )
    if gear.sharp_root and not gear.measured:
        warnings.append(_sharp_root(gear).under(Text(gear.name)))
    if gear.tip_thickness < THIN_TIP * gear.module:
        warnings.append(
            doubtful(
                "geometry.thin_tip",
                "the tip is only {thickness:.3f} modules thick; under {least} it may chip or harden through.",
                thickness=gear.tip_thickness / gear.module,
                least=THIN_TIP,
            ).under(Text(gear.name))
        )
    return warnings


def _sharp_root(gear: Gear) -> Message:
    if gear.unrated_root:
        return doubtful(
            "geometry.sharp_root",
            "its cutter leaves a sharp corner in the root. The stress there is singular, so the root is not rated. "
            "Give the rack.root_radius that the part will have.",
        )
    return doubtful(
        "geometry.sharp_root_rated",
        "its cutter leaves a sharp corner in the root, where the stress is singular. Its root stresses, S_F and root "
        "life mean nothing: the standards take a radius of at least {radius} modules, and FE's stress is that of its "
        "mesh. Give the rack.root_radius that the part will have.",
        radius=CORNER_RADIUS,
    )


def _pointed_cutter(gear: Gear) -> InputError:
    return InputError(
        f"{gear.name}.rack.dedendum",
        "the cutter's teeth are pointed before they reach {dedendum:g} modules. Lower the dedendum or the "
        "pressure angle.",
        dedendum=gear.rack.dedendum,
    ).trying(*adjustable.depth(gear, -1.5))


def _check_cutter(gear: Gear) -> None:
    key, rack = f"{gear.name}.rack", gear.rack
    if gear.root_radius <= 0:
        raise InputError(
            f"{key}.dedendum", "the tooth spaces reach the axis. Lower it, or raise the profile shift."
        ).trying(*adjustable.depth(gear, -2), adjustable.shift(gear, 3))
    if gear.shaper and gear.shaper.teeth >= gear.teeth:
        raise InputError(
            f"{gear.name}.cutter.teeth", "the cutter needs fewer teeth than the ring's {teeth:g}.", teeth=gear.teeth
        ).trying(Adjustable(f"{gear.name}.cutter.teeth", gear.teeth, 5, 1))
    if isinstance(gear.fillet, ShaperFillet):
        if gear.fillet.half_land < 0:
            if replace(gear, rack=replace(rack, root_radius=0.0)).fillet.half_land < 0:
                raise _pointed_cutter(gear)
            raise InputError(
                f"{key}.root_radius",
                "the fillets overlap: a radius of {radius:g} modules does not fit on the shaper cutter's "
                "tip. Lower it or the dedendum, or give the cutter more teeth.",
                radius=rack.root_radius,
            ).trying(adjustable.root_radius(gear), *adjustable.depth(gear, -1))
        return
    full = gear.cutting_rack.full_radius(gear.pressure_angle)
    if full < 0:
        raise _pointed_cutter(gear)
    if rack.root_radius > full + 1e-9:
        raise InputError(
            f"{key}.root_radius",
            "the fillets overlap: {radius:g} modules is more than the full radius of this rack. Use {full:g} or less.",
            radius=rack.root_radius,
            full=floor(full * 1e4) / 1e4,
        ).trying(adjustable.root_radius(gear))


def _standard_tip(gear: Gear) -> Adjustable:
    """For a tip that is far out: the values from the standard one on, downwards."""
    standard = replace(gear, tip_radius=gear.standard_tip_radius)
    return adjustable.tip(standard, -2)._replace(value=2 * standard.tip_radius + gear.sign * 1e-4 * gear.module)


def _check_tooth(gear: Gear) -> None:
    tip_key, tip = f"{gear.name}.tip_diameter", 2 * gear.tip_radius
    if gear.tip_radius <= gear.base_radius:
        raise InputError(
            tip_key,
            "the tip circle ({tip:.3f} mm) lies inside the base circle ({base:.3f} mm), where there is no "
            "involute. Enlarge it, or change the profile shift.",
            tip=tip,
            base=2 * gear.base_radius,
        ).trying(_standard_tip(gear), adjustable.shift(gear, 2 * gear.sign))
    if gear.sign * (gear.tip_radius - gear.form_radius) <= 0.01 * gear.module:
        raise InputError(
            tip_key,
            "the tip circle ({tip:.3f} mm) leaves no involute beyond the fillet, which ends at {form:.3f} mm. "
            "Check the tip diameter, profile shift and thinning.",
            tip=tip,
            form=2 * gear.form_radius,
        ).trying(_standard_tip(gear), adjustable.shift(gear, 2))
    if gear.tip_thickness <= 1e-3 * gear.module:
        raise InputError(
            tip_key,
            "the teeth are pointed: their flanks meet before the tip circle ({tip:.3f} mm). Shorten the tip, or "
            "lower {gear}.profile_shift or thinning.",
            tip=tip,
            gear=gear.name,
        ).trying(
            adjustable.tip(gear, -2),
            _standard_tip(gear),
            adjustable.shift(gear, -2),
            adjustable.length(gear, "thinning", gear.thinning, 0.0),
        )
    edge = "tip_chamfer" if gear.modifications.tip_chamfer else "tip_rounding"
    if getattr(gear.modifications, edge) and (
        gear.sign * (gear.tip_roll - gear.form_roll) <= 0.01 * gear.module
        or not rounding_points(gear, np.ones(1))[0].imag > 5e-4 * gear.module
    ):
        raise InputError(f"{gear.name}.{edge}", "it does not fit on the tip. Make it smaller.").trying(
            adjustable.length(gear, edge, getattr(gear.modifications, edge), 0.0)
        )
    if gear.undercut and min(point.half_chord for point in gear.fillet_points(24)) <= 0.01 * gear.module:
        raise InputError(
            f"{gear.name}.profile_shift", "the undercut cuts the teeth off. Raise the profile shift or the tooth count."
        ).trying(adjustable.shift(gear, 3))


def _check_body(gear: Gear) -> None:
    root = Text("the root circle ({root:.3f} mm)", root=2 * gear.root_radius)
    least = 0.05 * gear.module
    if gear.internal:
        if gear.rim_thickness <= least:
            raise InputError(
                f"{gear.name}.outer_diameter", "it leaves no rim outside {root}. Enlarge it.", root=root
            ).trying(
                adjustable.length(gear, "outer_diameter", 2 * gear.root_radius, 2 * (gear.root_radius + gear.module))
            )
    elif gear.bore / 2 >= gear.root_radius - least:
        raise InputError(
            f"{gear.name}.bore",
            "a bore of {bore:g} mm cuts through {root}. Make it smaller.",
            bore=gear.bore,
            root=root,
        ).trying(adjustable.length(gear, "bore", 2 * gear.root_radius, 0.0))
    elif gear.keyway and gear.keyway.reach >= gear.root_radius - least:
        raise InputError(
            f"{gear.name}.keyway",
            "the keyway's corners reach diameter {reach:.3f} mm and cut through {root}. Use a smaller bore, or "
            "no keyway.",
            reach=2 * gear.keyway.reach,
            root=root,
        ).trying(adjustable.length(gear, "bore", gear.bore, 0.0))


def _check_end_chamfer(gear: Gear) -> None:
    rim = gear.root_radius - gear.keyway.reach if gear.keyway else gear.rim_thickness
    most = min(gear.module / 2, gear.helix_width / 5, rim / 2)
    if gear.end_chamfer > most:
        raise InputError(
            f"{gear.name}.end_chamfer",
            "the limit is {most:.3g} mm: half a module, a fifth of the face and half of the rim. Make it smaller.",
            most=most,
        )
