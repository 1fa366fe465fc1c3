"""Charts of an engagement in service."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from pipeline.report.charts.style import COLOURS, FILLS, GREY, Values, numbers, plotter, quantities
from pipeline.report.presentation import converted, labelled, tr, unit
from pipeline.report.solved import Plotted, present


def _across() -> str:
    return labelled(tr("From the middle of the face"), "mm")


def bent_shafts(solved: Plotted, figure: Figure) -> None:
    service = present(solved.fea.service)
    lines = [(gear, line) for gear in solved.gears if (line := service.of(gear.role).line)]
    grid = figure.subplots(2, len(lines), sharex="col", squeeze=False, height_ratios=(1, 1.6))
    for (gear, line), (outline, bent) in zip(lines, grid.T, strict=True):
        radii, shoulders = quantities(line.diameters, "mm") / 2, quantities(line.shoulders, "mm")
        outline.stairs(radii, shoulders, baseline=-radii, fill=True, color="#cccccc")
        half, tip = quantities([max(service.face.z), present(gear.geometry.tip_diameter) / 2], "mm")
        outline.fill_between([-half, half], -tip, tip, facecolor=FILLS[gear.role], edgecolor=COLOURS[gear.role])
        under = np.interp(line.bearings, line.shoulders[:-1], line.diameters) / 2
        plotter(outline, "mm", "mm")(line.bearings, -under, linestyle="none", marker=6, color="k", ms=9)
        outline.set(title=gear.title, ylabel=unit("mm"))
        plot = plotter(bent, "mm", "um")
        plot(line.z, 1000 * numbers(line.along), color=COLOURS[gear.role], label=tr("Along the line of action"))
        plot(line.z, 1000 * numbers(line.across), "--", color=GREY, label=tr("At right angles to it"))
        bent.axvspan(-half, half, color=FILLS[gear.role])
        bent.set(xlabel=_across(), ylabel=labelled(tr("Deflection"), "um"))
        bent.legend()


def gap_and_load(solved: Plotted, figure: Figure) -> None:
    service, (gaps, loads) = present(solved.fea.service), figure.subplots(1, 2)
    face = service.face

    def across(axes: Axes, values: Values, name: str, *style: str, **more: object) -> None:
        """The line breaks between two helices."""
        middle = [len(face.z) // 2] if solved.geometry.double_helical else []
        z, broken = (np.insert(numbers(each), middle, np.nan) for each in (face.z, values))
        plotter(axes, "mm", name)(z, broken, *style, **more)

    parts = [(face.modifications, ":", GREY, tr("Modifications and misalignment"))]
    for gear in solved.gears:
        own = service.of(gear.role)
        parts.append((own.twist, "-", COLOURS[gear.role], tr("{gear}: twist", gear=gear.title)))
        parts.append((own.bending, "--", COLOURS[gear.role], tr("{gear}: bending", gear=gear.title)))
    total = np.sum([part[0] for part in parts], axis=0)
    for gap, style, colour, label in parts:
        if any(gap):
            across(gaps, 1000 * numbers(gap), "um", style, color=colour, label=label)
    across(gaps, 1000 * (total - total.min()), "um", color=COLOURS["fea"], lw=2, label=tr("Together"))
    top = max(gaps.get_ylim()[1], converted(0.5, "um"))  # a smaller gap is noise, and should look flat
    gaps.set(xlabel=_across(), ylabel=labelled(tr("Gap between the flanks"), "um"), ylim=(None, top))
    across(loads, face.load, "N/mm", color=COLOURS["fea"], lw=2, label=tr("Without deviations"))
    across(loads, face.worst_load, "N/mm", "--", color=COLOURS["fea"], label=tr("Worst of the tolerances"))
    mean = np.full(len(face.z), service.load_factor * solved.fea.line_load)
    across(loads, mean, "N/mm", ":", color=GREY, label=tr("Even load"))
    loads.set(xlabel=_across(), ylabel=tr("{unit} of face", unit=unit("N/mm")), ylim=(0, None))
    for axes in (gaps, loads):
        axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2)


def contact_patterns(solved: Plotted, figure: Figure) -> None:
    service, pinion = present(solved.fea.service), solved.gears[0]
    patterns, z = service.patterns, quantities(service.face.z, "mm")
    rows = quantities(np.hypot(2 * numbers(patterns.roll), present(pinion.geometry.base_diameter)), "mm")
    titles = tr("At assembly"), tr("In service")
    for axes, title, pattern in zip(
        figure.subplots(1, 2, sharey=True), titles, (patterns.assembly, patterns.service), strict=True
    ):
        pressure = np.ma.masked_equal(quantities(np.array(pattern), "MPa"), 0)
        top = np.percentile(pressure.compressed(), 98)
        for helix in np.split(np.arange(len(z)), 2 if solved.geometry.double_helical else 1):
            filled = axes.pcolormesh(z[helix], rows, pressure[:, helix], cmap="viridis", vmin=0, vmax=top)
        figure.colorbar(filled, ax=axes, label=unit("MPa"), extend="max")
        axes.set(title=title, xlabel=_across())
    figure.axes[0].set_ylabel(labelled(tr("Diameter on the {gear}", gear=pinion.name), "mm"))
