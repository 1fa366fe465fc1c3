"""Thin rims and keyways in the finite-element phase."""

from collections.abc import Iterator

from fea.model import Model
from fea.plane.rim import RIM_TEETH, TOLERANCE, RimStress, free_rim, has_thin_rim, keyed_hub
from fea.plane.root import ToothLoad
from fea.store import remembered
from geometry.gear import Gear
from geometry.messages import Message, Quantity, Text, doubtful, note
from pipeline.analysis.results import Rim, Support
from pipeline.analysis.solution import Found
from pipeline.design.duty import Duty
from pipeline.rating.iso.load import application_factor
from pipeline.records.gears import GEARS

CLEARLY_ABOVE = 1.05
HARMLESS = 1 / 8  # of the core's tensile strength: steel bears a pulsating tension of about five times this for ever
_CASES = {  # how its VTU file's stem ends, and how a warning starts
    "free rim": ("rim", Text("with its rim free to bend over {teeth} teeth", teeth=RIM_TEETH)),
    "press fit": ("keyway_press_fit", Text("with its keyway under the loaded tooth and its bore fixed")),
    "key": ("keyway_key", Text("with its keyway under the loaded tooth and the key carrying the torque")),
}


def _entry(gear: Gear, support: Support, found: RimStress) -> Rim:
    solved = found.solved
    return Rim(
        support=support,
        field=_CASES[support][0],
        backup_ratio=gear.rim_thickness / gear.tooth_depth,
        root=solved.root,
        neighbours=solved.neighbours,
        inner=solved.inner,
        corner=solved.corner,
        stress_range=solved.stress_range,
        reference=found.reference,
        ratio=max(solved.root.tension, (solved.neighbours or solved.root).tension) / found.reference.root.tension,
        error=found.error,
    )


def _tensions_above(limit: float, gear: Gear, rim: Rim) -> Text | None:
    back = Text("on the rim's outside") if gear.internal else Text("on the rim's inside")
    listed = None
    for peaks, place in (
        (rim.root, Text("in the root")),
        (rim.neighbours, Text("in the root of the next tooth")),
        (rim.inner, Text("on the keyway's floor") if gear.keyway else back),
        (rim.corner, Text("in a corner of the keyway")),
    ):
        if peaks and peaks.tension > limit:
            one = Text("{tension:.4gu} {place}", tension=Quantity(peaks.tension, "MPa"), place=place)
            listed = Text("{first} and {second}", first=listed, second=one) if listed else one
    return listed


def _warnings(gear: Gear, rim: Rim, held_stress: float, harmless: float) -> Iterator[Message]:
    about = {"support": _CASES[rim.support][1], "gear": gear.name}
    tensions = _tensions_above(CLEARLY_ABOVE * held_stress, gear, rim)
    in_root = any(peaks and peaks.tension > CLEARLY_ABOVE * held_stress for peaks in (rim.root, rim.neighbours))
    if tensions and gear.keyway and not in_root and not _tensions_above(harmless, gear, rim):
        yield note(
            "fe.low_keyway_tension",
            "{support}, {gear} has a tension of {tensions}. That is above the root stress, but under an eighth of "
            "the core's tensile strength.",
            **about,
            tensions=tensions,
        )
    elif tensions:
        yield doubtful(
            "fe.rim_tension",
            "{support}, {gear} has a tension of {tensions}, above the root stress of {held:.4gu} that is "
            "reported for a fixed bore.",
            **about,
            tensions=tensions,
            held=Quantity(held_stress, "MPa"),
        )
    swing, usual = rim.stress_range, rim.reference.stress_range
    if swing and usual and swing > CLEARLY_ABOVE * usual:
        yield doubtful(
            "fe.rim_stress_range",
            "{support}, {gear} has a stress range of {swing:.4gu} in the root, against {usual:.4gu} with a thick rim.",
            **about,
            swing=Quantity(swing, "MPa"),
            usual=Quantity(usual, "MPa"),
        )
    if rim.error >= 2 * TOLERANCE:
        yield doubtful(
            "fe.rim_unconverged",
            "{support}, {gear} has stresses that still change by {error:.1%} between the two finest meshes. "
            "Raise fea.refinement.",
            **about,
            error=rim.error,
        )


@remembered
def _under_unit_load(model: Model, index: int, roll: float) -> dict[Support, RimStress]:
    gear = model.pair.gears[index]
    load = ToothLoad.normal(gear, roll, 1.0)
    if gear.keyway:
        pressed, driven = keyed_hub(model, index, load)
        return {"press fit": pressed, "key": driven}
    return {"free rim": free_rim(model, index, load)} if has_thin_rim(gear) else {}


def harmless_tension(duty: Duty, index: int) -> float:
    """At the nominal load, with room for the other load factors and fretting; MPa."""
    member = duty.members[index]
    if not (member.material.steel and member.material.covered):
        return 0.0
    severity = application_factor(duty.service).value * (2 if member.reversed_bending else 1)
    return HARMLESS * member.material.tensile_strength / severity


def rim_results(
    model: Model, index: int, load: ToothLoad, held_stress: float, harmless: float = 0.0
) -> Found[list[Rim]]:
    """`load` is normal to the flank, and `held_stress` is the held segment's root stress under it."""
    gear, per_unit = model.pair.gears[index], _under_unit_load(model, index, load.roll)
    cases = {support: found.times(abs(load.force)) for support, found in per_unit.items()}
    rims = [_entry(gear, support, found) for support, found in cases.items()]
    fields = {f"{GEARS[index]}_{rim.field}": cases[rim.support].solved.field.nodal() for rim in rims}
    return Found(rims, [warning for rim in rims for warning in _warnings(gear, rim, held_stress, harmless)], fields)
