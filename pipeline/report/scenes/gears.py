"""The gears of a case as a scene, without stresses."""

from collections.abc import Callable
from functools import partial
from math import ceil, cos, pi, sin

import numpy as np

from geometry.arrays import Indices, Reals
from geometry.errors import InputError
from geometry.gear import Gear
from geometry.placement import Part, Placement
from geometry.surface import body_surface, tooth_surface
from pipeline.design.assembly import assembly_parts
from pipeline.design.resolve import Design, resolve
from pipeline.report.presentation import term, tr
from pipeline.report.scenes.model import Colour, Model, Piece, Shape, View
from pipeline.report.solved import present
from pipeline.results.whole import Results

_BLUE, _ORANGE, _YELLOW = (120, 175, 215), (238, 170, 115), (235, 212, 140)
_COLOURS: dict[str, Colour] = {"pinion": _BLUE, "sun": _BLUE, "wheel": _ORANGE, "planet": _YELLOW}
_OTHERS = (175, 200, 185)
RACK_TEETH = 7
LAYER_TWIST = 0.06  # radians


def drawn_design(results: Results) -> Design | None:
    """The saved case, resolved again for the shapes of its gears. None if this version would not build those gears."""
    try:
        design = resolve(results.tables)
    except InputError:
        return None
    built = [2 * one.duty.pair.pinion.root_radius for one in design.engagements]
    saved = [present(one.geometry.pinion.root_diameter) for one in results.engagements]
    return design if len(built) == len(saved) and np.allclose(built, saved, rtol=1e-3) else None


def camera(yaw: float, pitch: float, roll: float = 0.0) -> Reals:
    """The axes of a view from +z, with the gears turned by `roll`, from `yaw` to the right and `pitch` above."""

    def about(axis: int, angle: float) -> Reals:
        turn = np.array([[1, 0, 0], [0, cos(angle), -sin(angle)], [0, sin(angle), cos(angle)]])
        return np.roll(turn, axis, axis=(0, 1))

    return about(0, pitch) @ about(1, -yaw) @ about(2, roll)


def with_upper_helix(gear: Gear, points: Reals, triangles: Indices) -> tuple[Reals, Indices]:
    """A double helical gear's upper half mirrors the lower."""
    if not gear.double_helical:
        return points, triangles
    upper = points * [1, 1, -1] + [0, 0, gear.height]
    return np.vstack([points, upper]), np.vstack([triangles, triangles[:, ::-1] + len(points)])


def plain_shapes(gear: Gear) -> list[Shape]:
    """A tooth, and the body."""
    layers = max(ceil(abs(gear.twist) * gear.helix_width / LAYER_TWIST), 1)
    tooth, body = tooth_surface(gear, np.linspace(0, gear.helix_width, min(layers, 60) + 1)), body_surface(gear)
    return [
        Shape(*with_upper_helix(gear, tooth.points(gear.twist), tooth.triangles)),
        Shape(body.points(), body.triangles),
    ]


def tooth_numbers(gear: Gear, count: int = 0) -> Indices:
    """From tooth 0 on. Of a rack, `count` teeth and a few after and before them."""
    return np.r_[: count + RACK_TEETH, -RACK_TEETH:0] if gear.bar else np.arange(int(gear.teeth))


def origin(place: Placement) -> tuple[float, float, float]:
    return float(place.centre.real), float(place.centre.imag), float(place.height)


def _train_camera(design: Design) -> Reals:
    """With the shafts above each other, from the side and a little from the smaller end: no stage hides another."""
    first, *_, last = (
        max(gear.root_radius for one in stage.engagements for gear in one.duty.pair.gears) for stage in design.stages
    )
    return camera(-1.2 if last < first else 1.2 - pi, 0.15, pi / 2)


def _model(parts: list[tuple[str, Part]], axes: Reals) -> Model:
    shapes: list[Shape] = []
    pieces: list[Piece] = []
    first_shape: dict[str, int] = {}
    for stem, (role, gear, place) in parts:
        if stem not in first_shape:
            first_shape[stem] = len(shapes)
            shapes += plain_shapes(gear)
        teeth = Piece(
            term(role),
            first_shape[stem],
            _COLOURS.get(role, _OTHERS),
            origin(place),
            (place.turn + gear.pitch_angle * tooth_numbers(gear)).tolist(),
        )
        pieces += [teeth, teeth._replace(shape=teeth.shape + 1, turns=[] if gear.bar else [place.turn])]
    return Model(shapes, pieces, [View(tr("All gears"), list(range(len(pieces))), axes)])


def gears_builder(design: Design) -> Callable[[], Model]:
    """It holds the gears' shapes and places alone, so their picture is kept through a change of load or tolerance."""
    axes = _train_camera(design) if len(design.stages) > 1 else camera(-0.5, 0.45)
    return partial(_model, assembly_parts(design), axes)


def gears_model(design: Design) -> Model:
    """Every gear in its place, as in the assembly's STEP file."""
    return gears_builder(design)()
