"""Pictures of plane meshes and of the stresses on them."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.ticker import MaxNLocator
from matplotlib.tri import Triangulation

from geometry.arrays import Indices, Points, Reals
from pipeline.analysis.results import Place, Rim
from pipeline.report.charts.style import COLOURS, FILLS, STRESS_COLOURS, as_drawing, trace
from pipeline.report.document import Number
from pipeline.report.presentation import converted, tr, unit
from pipeline.report.solved import Plotted, SolvedGear

_AROUND = [0, 3, 1, 4, 2, 5]
_BLANK = 0.5  # modules around a load
_QUARTERS = [[0, 3, 5], [3, 1, 4], [5, 4, 2], [3, 4, 5]]


def _in_view(axes: Axes, triangles: Indices, nodes: Points) -> Indices:
    """Those that reach into the axes' limits, if these are set. The others would only cost time."""
    if axes.get_autoscale_on():
        return triangles
    corners = nodes[triangles]
    for along, (low, high) in ((np.real, axes.get_xlim()), (np.imag, axes.get_ylim())):
        inside = (along(corners).max(axis=1) > low) & (along(corners).min(axis=1) < high)
        triangles, corners = triangles[inside], corners[inside]
    return triangles


def _quarters(axes: Axes, triangles: Indices, nodes: Points) -> Triangulation:
    return Triangulation(nodes.real, nodes.imag, _in_view(axes, triangles, nodes)[:, _QUARTERS].reshape(-1, 3))


def _elements(axes: Axes, triangles: Indices, nodes: Points, fill: str, edge: str, width: float) -> None:
    outlines = nodes[_in_view(axes, triangles, nodes)[:, _AROUND]]
    path = Path.make_compound_path_from_polys(np.stack([outlines.real, outlines.imag], axis=-1))
    axes.add_artist(PathPatch(path, facecolor=fill, edgecolor=edge, linewidth=width, in_layout=False))


def _contours(axes: Axes, triangles: Indices, nodes: Points, values: Reals, top: float) -> None:
    """`values` and `top` are in MPa."""
    levels = np.asarray(MaxNLocator(14).tick_values(0, converted(top, "MPa")))
    shown = np.clip(converted(values, "MPa"), 0, levels[-1])
    colours = STRESS_COLOURS(np.linspace(0, 1, len(levels) - 1))
    filled = axes.tricontourf(_quarters(axes, triangles, nodes), shown, levels, colors=colours)
    axes.figure.colorbar(filled, ax=axes, label=unit("MPa"), shrink=0.85)


def _load(axes: Axes, triangles: Indices, nodes: Points, gear: SolvedGear, module: float) -> None:
    """The force as an arrow. The stress right under it depends on the mesh alone, so that zone is greyed out."""
    at, force = gear.upright * gear.hpstc.load_point, gear.upright * gear.hpstc.line_load
    axes.tricontourf(_quarters(axes, triangles, nodes), np.abs(nodes - at), [0, _BLANK * module], colors="#8a96a3")
    tail = at - 0.9 * module * force / abs(force)
    axes.annotate("", (at.real, at.imag), (tail.real, tail.imag), arrowprops={"arrowstyle": "-|>", "color": "k"})


def _circle(axes: Axes, *peaks: complex) -> None:
    trace(axes, np.array(peaks), "o", mfc="none", mec="#0072b2", mew=1.5, ms=9)


def _frame_teeth(axes: Axes, gear: SolvedGear, module: float, half_width: float, half_height: float) -> None:
    """Sizes are in modules; the tooth's tip is at the top."""
    tip = gear.upright * gear.drawing.side.x[-1]
    as_drawing(axes, tip - 1j * (half_height - 0.15) * module, half_width * module, half_height * module)


def meshes(solved: Plotted, figure: Figure) -> None:
    for axes, gear in zip(figure.subplots(1, 2), solved.gears, strict=True):
        field, fill, edge = solved.fields[f"{gear.role}_root"], FILLS[gear.role], COLOURS[gear.role]
        _frame_teeth(axes, gear, solved.geometry.module, 5.2, 3.6)
        _elements(axes, field.elements, gear.upright * field.xy, fill, edge, 0.25)
        axes.set_title(tr("{gear}: {count} elements", gear=gear.title, count=len(field.elements)))


def root_fields(solved: Plotted, figure: Figure) -> None:
    for axes, gear in zip(figure.subplots(1, 2), solved.gears, strict=True):
        field, root = solved.fields[f"{gear.role}_root"], gear.hpstc
        _frame_teeth(axes, gear, solved.geometry.module, 2.4, 1.9)
        _contours(axes, field.elements, gear.upright * field.xy, field.largest_principal, root.stress)
        _load(axes, field.elements, gear.upright * field.xy, gear, solved.geometry.module)
        _circle(axes, gear.upright * root.point)
        axes.set_title(f"{gear.title}: {Number(root.stress, 'MPa'):.4gu}")


def contact_fields(place: Place, solved: Plotted, figure: Figure) -> None:
    contact = solved.fea.resolved[place]
    a = converted(contact.hertz.half_width, "mm")
    for axes, gear in zip(figure.subplots(1, 2), solved.gears, strict=True):
        field, own = solved.fields[f"{gear.role}_contact_{place}"], contact.of(gear.role)
        nodes = converted(1j * (field.xy - own.point) / own.normal, "mm")
        axes.set(aspect="equal", xlim=(-2.5 * a, 2.5 * a), ylim=(-3.2 * a, 0.1 * a), xlabel=unit("mm"))
        _contours(axes, field.elements, nodes, field.largest_shear, own.shear)
        _elements(axes, field.elements, nodes, "none", "white", 0.15)
        axes.locator_params(axis="x", nbins=5)
        shear, depth = Number(own.shear, "MPa"), Number(own.shear_depth, "mm")
        axes.set_title(tr("{gear}: {shear:.4gu}, {depth:.3gu} deep", gear=gear.title, shear=shear, depth=depth))


def rim_field(solved: Plotted, gear: SolvedGear, rim: Rim, figure: Figure) -> None:
    field, root, corner = solved.fields[f"{gear.role}_{rim.field}"], rim.root, rim.corner
    nodes, stress = gear.upright * field.xy, field.largest_principal
    whole, near = figure.subplots(1, 2, width_ratios=(3, 2))
    _contours(whole, field.elements, nodes, stress, root.tension)
    _load(whole, field.elements, nodes, gear, solved.geometry.module)
    _circle(whole, *(gear.upright * peaks.point for peaks in (root, corner) if peaks))
    whole.set(aspect="equal", title=tr("Root: {stress:.4gu}", stress=Number(root.tension, "MPa")))
    whole.set_axis_off()
    if corner:
        reach = 0.15 * abs(corner.point.imag) + 0.5  # mm; the corner lies half the key's width off centre
        as_drawing(near, gear.upright * corner.point, reach, reach)
        _contours(near, field.elements, nodes, stress, max(corner.tension, 0.01 * root.tension))
        near.set_title(tr("Keyway corner: {stress:.4gu}", stress=Number(corner.tension, "MPa")))
    else:
        as_drawing(near, gear.upright * abs(root.point), 3 * solved.geometry.module, 3 * solved.geometry.module)
        _contours(near, field.elements, nodes, 2 * field.largest_shear - stress, -root.compression)
        _load(near, field.elements, nodes, gear, solved.geometry.module)
        near.set_title(tr("Compression in the root: {stress:.4gu}", stress=Number(-root.compression, "MPa")))
