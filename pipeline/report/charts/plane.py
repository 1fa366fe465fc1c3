"""Charts of a plane solution."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from geometry.arrays import Reals
from pipeline.analysis.results import ResolvedContact, WorstContact
from pipeline.design.results import GeometryResults
from pipeline.report.charts.drawings import path_marks
from pipeline.report.charts.style import COLOURS, GREY, Values, merged_marks, numbers, plotter, points
from pipeline.report.names import place_name
from pipeline.report.presentation import labelled, tr
from pipeline.report.solved import Plotted, present


def roll_angle(geometry: GeometryResults, rolls: Values) -> Reals:
    return np.degrees(2 * numbers(rolls) / present(geometry.pinion.base_diameter))


def _mark_path(figure: Figure, geometry: GeometryResults) -> None:
    marks = {letter: float(roll_angle(geometry, roll)) for letter, roll in path_marks(geometry.path).items()}
    for axes in figure.axes:
        for angle in marks.values():
            axes.axvline(angle, color=GREY, lw=0.5, ls=":")
    top = figure.axes[0]
    for angle, label in merged_marks(marks, 0.02 * float(np.ptp(top.get_xlim()))).items():
        top.text(angle, 1.02, label, transform=top.get_xaxis_transform(), ha="center")


def along_path(solved: Plotted, figure: Figure) -> None:
    cycle, resolved = present(solved.fea.cycle), solved.fea.resolved.values()
    angle, shares = numbers(cycle.roll_angle), numbers(cycle.load_share)
    share, root, pressure = figure.subplots(3, 1, sharex=True)
    share.plot(angle, 100 * shares, color=COLOURS["fea"])
    share.set(ylabel=labelled(tr("Load share"), "%"), ylim=(0, 105))
    plot = plotter(root, "deg", "MPa")
    for gear in solved.gears:
        plot(angle, cycle.of(gear.role).root_stress, color=COLOURS[gear.role], label=gear.title)
        plot(gear.fea.root_stress_roll_angle, gear.fea.root_stress, "o", color=COLOURS[gear.role], ms=4)
    root.set(ylabel=labelled(tr("Root stress"), "MPa"), ylim=(0, None))
    root.legend()
    plot = plotter(pressure, "deg", "MPa")
    plot(angle, cycle.hertz_pressure, color=COLOURS["fea"], label=tr("Hertz, with the FE load share"))
    at = roll_angle(solved.geometry, [contact.roll for contact in resolved])
    plot(at, [contact.pressure for contact in resolved], "o", color=COLOURS["pinion"], label=tr("Resolved, whole load"))
    loaded = angle[shares > 0]
    abscissa = labelled(tr("Roll angle of the {gear}", gear=solved.gears[0].name), "deg")
    pressure.set(ylabel=labelled(tr("Contact pressure"), "MPa"), xlabel=abscissa)
    pressure.set(xlim=(loaded.min() - 0.08 * np.ptp(loaded), loaded.max() + 0.08 * np.ptp(loaded)), ylim=(0, None))
    pressure.legend(loc="lower center")
    _mark_path(figure, solved.geometry)


def fillet_runs(solved: Plotted, figure: Figure) -> None:
    for axes, gear in zip(figure.subplots(1, 2, sharey=True), solved.gears, strict=True):
        fillet, plot = gear.hpstc.fillet, plotter(axes, "mm", "MPa")
        plot(fillet.arc, fillet.stress, color=COLOURS["fea"], label=tr("FE"))
        for key, section in gear.drawing.sections.items():
            if section and key in gear.nominal:
                nearest = np.abs(points(fillet) - complex(section.x, section.y)).argmin()
                plot(fillet.arc[nearest], gear.nominal[key], "o", color=COLOURS[key], label=key.upper())
        axes.set(title=gear.title, xlabel=labelled(tr("Along the fillet from the involute"), "mm"))
        axes.legend()
    figure.axes[0].set_ylabel(labelled(tr("Stress"), "MPa"))


def prescribed_runs(solved: Plotted, figure: Figure) -> None:
    axes, loads = figure.subplots(), present(solved.fea.loads)
    for number, load in enumerate(loads, 1):
        plotter(axes, "mm", "MPa")(load.fillet.arc, load.fillet.stress, label=tr("Load {number}", number=number))
    axes.set(xlabel=labelled(tr("Along the fillet from the involute"), "mm"), ylabel=labelled(tr("Stress"), "MPa"))
    axes.legend(ncols=1 + len(loads) // 10)


def draw_pressure(axes: Axes, contact: ResolvedContact | WorstContact, pinion: str) -> None:
    hertz, around, plot = contact.hertz, np.linspace(0, np.pi, 100), plotter(axes, "mm", "MPa")
    plot(hertz.half_width * np.cos(around), hertz.pressure * np.sin(around), color=GREY, label="Hertz")
    plot(contact.profile.x, contact.profile.pressure, "o", color=COLOURS["fea"], ms=3, label=tr("FE"))
    axes.locator_params(axis="x", nbins=5)
    axes.set_xlabel(labelled(tr("Towards the {gear}'s tip", gear=pinion), "mm"))


def against_hertz(solved: Plotted, figure: Figure) -> None:
    contacts = solved.fea.resolved
    row = figure.subplots(1, len(contacts), sharey=True, squeeze=False)[0]
    for axes, (place, contact) in zip(row, contacts.items(), strict=True):
        draw_pressure(axes, contact, solved.gears[0].name)
        axes.set_title(place_name(place).capitalize())
    row[0].set_ylabel(labelled(tr("Pressure"), "MPa"))
    row[0].legend(loc="lower center")
