"""The section on stiffness, transmission error and tip relief."""

import numpy as np
from matplotlib.figure import Figure

from pipeline.analysis.results import TipRelief
from pipeline.report.charts.style import COLOURS, numbers, quantities
from pipeline.report.document import Block, Cell, Number, Section, Table
from pipeline.report.presentation import current, labelled, tr
from pipeline.report.solved import Plotted, Solved


def _chart(solved: Plotted, figure: Figure) -> None:
    fea = solved.fea
    curves = {tr("As given"): fea.transmission_error}
    if fea.tip_relief:
        curves[tr("With the recommended relief")] = fea.tip_relief.after.transmission_error
    along, spectrum = figure.subplots(1, 2, width_ratios=(3, 2))
    for count, ((label, error), colour) in enumerate(zip(curves.items(), ("fea", "pinion"), strict=False)):
        values = quantities(1000 * numbers([*error.values, error.values[0]]), "um")
        along.plot(np.linspace(0, 1, len(values)), values, color=COLOURS[colour], label=label)
        orders = np.arange(1, len(error.harmonics) + 1)
        amplitudes = quantities(1000 * numbers(error.harmonics), "um")
        spectrum.bar(orders + 0.35 * (count - (len(curves) - 1) / 2), amplitudes, 0.35, color=COLOURS[colour])
    along.set(xlabel=tr("Through one mesh cycle"), ylabel=labelled(tr("Transmission error"), "um"))
    spectrum.set(xlabel=tr("Harmonic of the mesh frequency"), ylabel=labelled(tr("Amplitude"), "um"), xticks=orders)
    figure.legend(loc="outside lower center", ncols=2)


def _relief(solved: Solved, relief: TipRelief) -> list[Block]:
    sides = relief.before, relief.after
    ripples = [1000 * side.transmission_error.peak_to_peak for side in sides]
    if ripples[1] > 0.95 * ripples[0]:
        return [tr("No linear tip relief lowers the transmission error by 5 % or more at this load.")]
    rows: list[list[Cell]] = [
        [labelled(tr("Transmission error, peak to peak"), "um"), *(Number(ripple, "um", 3) for ripple in ripples)],
        [
            labelled(tr("Largest Hertz pressure off the edges"), "MPa"),
            *(Number(side.hertz_pressure, "MPa") for side in sides),
        ],
    ]
    rise = 0.0
    for gear in solved.gears:
        before, after = (side.of(gear.role).root_stress for side in sides)
        rise, stresses = max(rise, after / before - 1), (Number(before, "MPa"), Number(after, "MPa"))
        rows.append([labelled(tr("Root stress, {gear}", gear=gear.name), "MPa"), *stresses])
    amount, length = 1000 * relief.amount, relief.length
    text = tr(
        "The least transmission error at the nominal load comes with this linear tip relief on both gears: "
        "{toml}. At other loads it is less smooth, and it makes no allowance for pitch errors.",
        toml=f'tip_relief = {{ amount = "{amount:.3g} um", length = "{length:.4g} mm" }}',
    )
    if current().units == "us":
        text += " " + tr(
            "That line is for a case file, and means {amount:.3gu} over {length:.4gu}.",
            amount=Number(amount, "um"),
            length=Number(length, "mm"),
        )
    if rise > 0.05:
        text += " " + tr(
            "It raises the root stress by up to {rise:.0%}: weigh that against the quieter running.", rise=rise
        )
    note = tr("The two columns are found alike, and may differ a little from the stresses reported above.")
    head = ["", tr("As given"), tr("With the relief")]
    return [text, Table(tr("Before and after"), head, rows, note=note if solved.fea.spatial else "")]


def deflection_section(solved: Solved) -> Section:
    fea, iso = solved.fea, solved.results.iso
    text = tr(
        "The transmission error varies by {ripple:.3gu} along the line of action. The mean mesh stiffness is "
        "{stiffness:.3gu}, the wind-up of both gear bodies included; ISO's c_gamma_alpha is {c_alpha:.3gu} and "
        "its c_gamma_beta {c_beta:.3gu}.",
        ripple=Number(1000 * fea.transmission_error.peak_to_peak, "um"),
        stiffness=Number(fea.mesh_stiffness, "N/(mm um)"),
        c_alpha=Number(iso.find("c_gamma_alpha"), "N/(mm um)"),
        c_beta=Number(iso.find("c_gamma_beta"), "N/(mm um)"),
    )
    if fea.spatial:
        text += " " + tr(
            "Any crowning or misalignment leaves part of the face idle, which lowers FE's figure but not ISO's."
        )
    picture = solved.picture(tr("How far the driven gear lags, at nominal load."), _chart, 3.0)
    return Section(
        tr("Transmission error"), [text, picture, *(_relief(solved, fea.tip_relief) if fea.tip_relief else [])]
    )
