"""Pictures of the geometry: the gears in mesh and the tooth's critical sections."""

from cmath import rect
from math import asin, pi, radians

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Polygon

from geometry.arrays import Points
from geometry.outline import rack_outline
from pipeline.analysis.results import GearDrawing
from pipeline.design.results import PathResults
from pipeline.report.charts.style import COLOURS, FILLS, GREY, as_drawing, merged_marks, points, trace
from pipeline.report.document import Number
from pipeline.report.presentation import converted, tr, unit
from pipeline.report.solved import Plotted, SolvedGear, present

_CIRCLE = np.exp(1j * np.linspace(0, 2 * pi, 721))


def path_marks(path: PathResults) -> dict[str, float]:
    return {"A": path.start, "B": path.lpstc, "C": path.pitch, "D": path.hpstc, "E": path.end}


def _tooth(drawing: GearDrawing) -> Points:
    side = points(drawing.side)
    return np.concatenate([side.conj(), side[::-1]])


def _body(drawing: GearDrawing) -> Points:
    radius, keyway = drawing.body_diameter / 2, drawing.keyway
    if not keyway:
        return radius * _CIRCLE
    lip, corner = asin(keyway.width / 2 / radius), complex(keyway.top, keyway.width / 2)
    return np.append(radius * np.exp(1j * np.linspace(lip, 2 * pi - lip, 180)), [corner.conjugate(), corner])


def _fill(axes: Axes, outline: Points, fill: str, edge: str) -> None:
    """`Axes.fill` would take each of the many sides for a curve, and search it for its extremes."""
    corners = np.column_stack([outline.real, outline.imag])
    axes.add_artist(Polygon(corners, facecolor=fill, edgecolor=edge, linewidth=0.8))
    axes.update_datalim(corners)


def _draw_rack(axes: Axes, gear: SolvedGear, length: float) -> None:
    drawing = gear.drawing
    outline = rack_outline(points(drawing.side), drawing.body_diameter / 2, length / 2)
    placed = converted(drawing.centre + rect(1, radians(drawing.turn)) * outline, "mm")
    _fill(axes, placed, FILLS[gear.role], COLOURS[gear.role])


def _draw_pair(axes: Axes, solved: Plotted) -> None:
    for gear in reversed(solved.gears):
        drawing, count = gear.drawing, gear.geometry.teeth
        if solved.geometry.rack and gear.role == "wheel":
            _draw_rack(axes, gear, present(solved.geometry.pinion.tip_diameter))
            continue
        teeth = (np.exp(2j * pi * np.arange(count) / count)[:, None] * _tooth(drawing)).ravel()
        loops = (_body(drawing), teeth) if gear.geometry.internal else (teeth, _body(drawing))
        for loop, fill in zip(loops, (FILLS[gear.role], "white"), strict=True):
            placed = converted(drawing.centre + rect(1, radians(drawing.turn)) * loop, "mm")
            _fill(axes, placed, fill, COLOURS[gear.role])
        circle = drawing.centre + present(gear.geometry.working_diameter) / 2 * _CIRCLE
        trace(axes, converted(circle, "mm"), "-.", color=GREY, lw=0.5)


def gears_in_mesh(solved: Plotted, figure: Figure) -> None:
    whole, close = figure.subplots(1, 2, width_ratios=(3, 2))
    geometry = solved.geometry
    for axes in (whole, close):
        _draw_pair(axes, solved)
    whole.set(aspect="equal", xlabel=unit("mm"))
    pitch_point, path = present(geometry.pinion.working_diameter) / 2, geometry.path
    direction = 1j * rect(1, -radians(geometry.working_pressure_angle))
    size = max(4.2 * geometry.transverse_module, 0.7 * (path.end - path.start))

    def place(roll: float) -> complex:
        return converted(pitch_point + (roll - path.pitch) * direction, "mm")

    marks = path_marks(path)
    trace(close, np.array([place(roll) for roll in marks.values()]), "o-", color="black", ms=3, lw=1)
    for roll, label in merged_marks(marks, 0.08 * size).items():
        close.annotate(label, (place(roll).real, place(roll).imag), (5, -3), textcoords="offset points")
    as_drawing(close, place((path.start + path.end) / 2), converted(0.9 * size, "mm"), converted(size, "mm"))


def critical_sections(solved: Plotted, figure: Figure) -> None:
    module = solved.geometry.module
    # The layout misjudges what hangs on axes of a fixed aspect, so titles and legends have rows of their own.
    grid = figure.subplots(3, 2, height_ratios=(1, 16, 4))
    for (above, axes, below), gear in zip(grid.T, solved.gears, strict=True):
        drawing, root, upright = gear.drawing, gear.hpstc, gear.upright
        tooth = upright * _tooth(drawing)
        floor = tooth[0].imag - 0.3 * module
        outline = np.append(tooth, [complex(tooth[-1].real, floor), complex(tooth[0].real, floor)])
        axes.fill(outline.real, outline.imag, facecolor=FILLS[gear.role], edgecolor="none")
        trace(axes, tooth, color=COLOURS[gear.role], lw=1)
        sections = [(key, complex(at.x, at.y)) for key, at in drawing.sections.items() if at]
        labels = {"agma": tr("AGMA: Lewis parabola"), "iso": tr("ISO: tangent"), "fea": tr("FE: peak stress")}
        for key, point in (*sections, ("fea", root.point)):
            chord = upright * np.array([point, point.conjugate()])
            label = f"{labels[key]}, {Number(2 * point.imag, 'mm'):.4gu}"
            trace(axes, chord, "o--" if key == "fea" else "o-", color=COLOURS[key], ms=3, lw=1, label=label)
        at, force = upright * root.load_point, upright * root.line_load
        tail = at - 0.9 * module * force / abs(force)
        axes.annotate("", (at.real, at.imag), (tail.real, tail.imag), arrowprops={"arrowstyle": "-|>", "color": "k"})
        top = tooth.imag.max() + 0.3 * module
        as_drawing(axes, 0.5j * (top + floor), 1.9 * module, (top - floor) / 2)
        above.text(0.5, 0.5, gear.title, ha="center", va="center", size=10)
        below.legend(*axes.get_legend_handles_labels(), loc="center")
        above.set_axis_off()
        below.set_axis_off()
