"""Charts of a 3D solution."""

from math import pi, radians, sin

import numpy as np
from matplotlib.figure import Figure

from geometry.arrays import Reals
from pipeline.analysis.results import WorstContact
from pipeline.report.charts.plane import draw_pressure, roll_angle
from pipeline.report.charts.style import COLOURS, GREY, Values, numbers, plotter, quantities
from pipeline.report.presentation import converted, labelled, tr, unit
from pipeline.report.solved import Plotted, present


def _across() -> str:
    return labelled(tr("Across the face"), "mm")


def contact_pattern(solved: Plotted, figure: Figure) -> None:
    detail, pinion, axes = present(solved.fea.spatial), solved.gears[0], figure.subplots()
    plot, heights = plotter(axes, "mm", "mm"), labelled(tr("Diameter on the {gear}", gear=pinion.name), "mm")

    def diameters(rolls: Values) -> Reals:
        return np.hypot(2 * numbers(rolls), present(pinion.geometry.base_diameter))

    pressure = np.ma.masked_equal(converted(np.array(detail.pattern.pressure), "MPa"), 0)
    rows = converted(diameters(detail.pattern.roll), "mm")
    top = 1.05 * converted(detail.worst.pressure, "MPa") if detail.worst else None
    filled = axes.pcolormesh(quantities(detail.z, "mm"), rows, pressure, cmap="viridis", vmin=0, vmax=top)
    figure.colorbar(filled, ax=axes, label=unit("MPa"), extend="max")
    for line in detail.lines:
        loaded = numbers(line.line_load) > 0
        plot(numbers(line.z)[loaded], diameters(line.roll)[loaded], color="white", lw=1.5)
    if detail.worst:
        plot(detail.worst.z, diameters(detail.worst.roll), "o", mfc="none", mec="red", ms=10, mew=1.5)
    axes.axhline(converted(present(pinion.geometry.working_diameter), "mm"), color=GREY, ls="-.", lw=0.7)
    axes.set(xlabel=_across(), ylabel=heights, ylim=rows[[0, -1]])


def _between_positions(solved: Plotted, z: Reals, load: Reals) -> Reals:
    """The mean over the stretch of face that a line of contact crosses from one solved position to the next.

    A section of a helical face is in contact at a whole number of positions, so their mean is a saw. The sections
    beside it meet the positions in between.
    """
    geometry, positions = solved.geometry, len(solved.fea.transmission_error.values)
    if not geometry.helix_angle:
        return load
    reach = pi * geometry.module / abs(sin(radians(geometry.helix_angle))) / positions / 2
    reaches = np.minimum(reach, np.minimum(z - z.min(), z.max() - z))  # the ends keep their own values
    return np.interp(z[:, None] + np.outer(reaches, np.linspace(-1, 1, 41)), z, load).mean(axis=1)


def line_loads(solved: Plotted, figure: Figure) -> None:
    detail, (lines, face, share) = present(solved.fea.spatial), figure.subplots(1, 3)
    for line in detail.lines:
        plotter(lines, "mm", "N/mm")(line.z, line.line_load)
    lines.set(title=tr("Along each tooth's line of contact"), xlabel=_across(), ylabel=unit("N/mm"))
    z, load, plot = numbers(detail.z), numbers(detail.face_load), plotter(face, "mm", "N/mm")
    plot(z, load, ".", color=GREY, ms=5)
    plot(z, _between_positions(solved, z, load), color=COLOURS["fea"])
    face.axhline(converted(solved.fea.line_load, "N/mm"), color=GREY, ls=":")
    face.set(title=tr("Mean over the cycle"), xlabel=_across(), ylabel=tr("{unit} of face", unit=unit("N/mm")))
    share.plot(roll_angle(solved.geometry, detail.roll), 100 * numbers(detail.load_share), color="k")
    share.set(title=tr("One tooth pair's share"), xlabel=labelled(tr("Roll angle at mid-face"), "deg"), ylabel="%")
    for axes in (lines, face, share):
        axes.set_ylim(0, 1.05 * axes.get_ylim()[1])


def root_across_face(solved: Plotted, figure: Figure) -> None:
    for axes, gear in zip(figure.subplots(1, 2, sharey=True), solved.gears, strict=True):
        plot = plotter(axes, "mm", "MPa")
        plot(gear.face.z, gear.face.root_stress, color=COLOURS["fea"], label=tr("FE, largest in the cycle"))
        plot(gear.face.z, gear.face.at_peak, "--", color=GREY, label=tr("FE, when it peaks"))
        plot(gear.fea.root_stress_point[2], gear.fea.root_stress, "o", color=COLOURS["fea"], ms=4)
        for key, stress in gear.nominal.items():
            label = tr("{standard}, nominal", standard=key.upper())
            axes.axhline(converted(stress, "MPa"), color=COLOURS[key], label=label)
        axes.set(title=gear.title, xlabel=_across())
    figure.axes[0].set(ylabel=labelled(tr("Root stress"), "MPa"), ylim=(0, None))
    figure.legend(*figure.axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=4)


def worst_contact(contact: WorstContact, pinion: str, figure: Figure) -> None:
    axes = figure.subplots()
    draw_pressure(axes, contact, pinion)
    axes.set_ylabel(labelled(tr("Pressure"), "MPa"))
    axes.legend()
