"""The section that shows both gears in 3D, with their stresses through the mesh cycle."""

from functools import partial
from math import radians

from geometry.pair import Pair
from pipeline.report.charts.stills import still
from pipeline.report.document import Picture, Scene, Section
from pipeline.report.presentation import tr
from pipeline.report.scenes.model import Model
from pipeline.report.scenes.stresses import at_peak, stress_model
from pipeline.report.solved import Plotted, Solved


def _model(solved: Plotted, pair: Pair) -> Model:
    """Results from before the cycle's fields were saved have each gear's 3D field at its peak."""
    fields = [
        solved.cycles.get(f"{gear.role}_cycle")
        or at_peak(
            pair,
            index,
            solved.fields[f"{gear.role}_3d"],
            radians(gear.fea.root_stress_roll_angle) * pair.pinion.base_radius,
        )
        for index, gear in enumerate(solved.gears)
    ]
    peaks = [gear.fea.root_stress for gear in solved.gears]
    return stress_model(pair, [gear.name for gear in solved.gears], fields, peaks)


def cycle_sections(solved: Solved, pair: Pair) -> list[Section]:
    """None, unless both gears' fields are there."""
    if all(f"{gear.role}_cycle" in solved.cycles for gear in solved.gears):
        caption = tr(
            "Stress at nominal load through the mesh cycle, first at the position nearest the peak. The scale ends at "
            "the largest stress in the roots. The contact's load is spread out here, so the flanks do not show the "
            "contact stress."
        )
    elif all(f"{gear.role}_3d" in solved.fields for gear in solved.gears):
        caption = tr(
            "Stress at nominal load, with each gear at the position where its own root stress peaks. The scale ends "
            "at the largest stress in the roots. This mesh does not resolve the contact stress."
        )
    else:
        return []
    model = partial(_model, solved.with_only(*solved.cycles, *(f"{gear.role}_3d" for gear in solved.gears)), pair)
    picture = Picture(caption, partial(still, model, [0, 2] if solved.fea.spatial else [0]), 3.6, shaded=True)
    return [Section(tr("The gears under load"), [Scene(picture, model)])]
