"""Flank tolerances in um from the class: ISO 1328-1:2013 for the 2019 edition, and ISO 1328-1:1995 for 2006."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from math import floor, sqrt

from geometry.gear import Gear
from geometry.messages import Formula, Message, Quantity, Text, doubtful
from pipeline.rating.iso.tables import DIAMETER_RANGES, MODULE_RANGES, WIDTH_RANGES
from pipeline.rating.sheet import Value

DIAMETER, MODULE, WIDTH, CLASS = Text("reference diameter"), Text("module"), Text("face width"), Text("class")


def _range_mean(size: float, limits: Sequence[float]) -> float:
    if not limits[0] <= size <= limits[-1]:
        return size
    upper = max(bisect_left(limits, size - 1e-9), 1)
    return sqrt(limits[upper - 1] * limits[upper])


def _of_class(class_5: float, grade: float) -> float:
    """A step of sqrt(2) for each class; rounded to 1 um over 10 um, to 0.5 um from 5 um, and to 0.1 um below."""
    exact = class_5 * 2 ** ((grade - 5) / 2)
    steps = 1 if exact > 10 else 2 if exact >= 5 else 10
    return floor(exact * steps + 0.5) / steps


def _tolerance(class_5: float, grade: float, rule: Text) -> Value:
    formula = Text("{rule}, times sqrt(2)^({grade:g} - 5), rounded", rule=rule, grade=grade)
    return Value(_of_class(class_5, grade), formula)


def pitch_tolerance(gear: Gear, grade: float, edition: int) -> Value:
    """f_pT."""
    d, m = gear.tolerance_diameter, gear.module
    if edition == 2019:
        class_5 = 0.001 * d + 0.4 * m + 5
        return _tolerance(class_5, grade, Text("ISO 1328-1:2013: 0.001 d + 0.4 m_n + 5 in class 5"))
    class_5 = 0.3 * (_range_mean(m, MODULE_RANGES) + 0.4 * sqrt(_range_mean(d, DIAMETER_RANGES))) + 4
    return _tolerance(class_5, grade, Text("ISO 1328-1:1995: 0.3 (m_n + 0.4 sqrt(d)) + 4 in class 5"))


def profile_form_tolerance(gear: Gear, grade: float, edition: int) -> Value:
    """f_falpha."""
    d, m = gear.tolerance_diameter, gear.module
    if edition == 2019:
        return _tolerance(0.55 * m + 5, grade, Text("ISO 1328-1:2013: 0.55 m_n + 5 in class 5"))
    class_5 = 2.5 * sqrt(_range_mean(m, MODULE_RANGES)) + 0.17 * sqrt(_range_mean(d, DIAMETER_RANGES)) + 0.5
    return _tolerance(class_5, grade, Text("ISO 1328-1:1995: 2.5 sqrt(m_n) + 0.17 sqrt(d) + 0.5 in class 5"))


def profile_slope_tolerance(gear: Gear, grade: float, edition: int) -> float:
    """f_Halpha. ISO 6336 does not use it; the finite elements in service do."""
    d, m = gear.tolerance_diameter, gear.module
    if edition == 2019:
        return _of_class(0.4 * m + 0.001 * d + 4, grade)
    return _of_class(
        2 * sqrt(_range_mean(m, MODULE_RANGES)) + 0.14 * sqrt(_range_mean(d, DIAMETER_RANGES)) + 0.5, grade
    )


def helix_slope_tolerance(gear: Gear, grade: float, edition: int) -> Value:
    """f_Hbeta."""
    d, b = gear.tolerance_diameter, gear.helix_width
    if edition == 2019:
        class_5 = 0.05 * sqrt(d) + 0.35 * sqrt(b) + 4
        return _tolerance(class_5, grade, Text("ISO 1328-1:2013: 0.05 sqrt(d) + 0.35 sqrt(b) + 4 in class 5"))
    class_5 = 0.07 * sqrt(_range_mean(d, DIAMETER_RANGES)) + 0.45 * sqrt(_range_mean(b, WIDTH_RANGES)) + 3
    return _tolerance(class_5, grade, Text("ISO 1328-1:1995: 0.07 sqrt(d) + 0.45 sqrt(b) + 3 in class 5"))


def _shown(size: float, unit: str, what: Text) -> Formula:
    """A module stays in mm in any units."""
    if what in (MODULE, CLASS):
        return Formula(f"{size:.5g} {unit}".rstrip())
    return Formula("{size:.5gu}", size=Quantity(size, unit))


def range_warnings(gear: Gear, grade: float, edition: int) -> Iterator[Message]:
    """Where the gear lies outside the sizes and classes that ISO 1328-1 covers."""
    new = edition == 2019
    for what, size, least, most, unit in (
        (DIAMETER, gear.tolerance_diameter, 5, 15000 if new else 10000, "mm"),
        (MODULE, gear.module, 0.5, 70, "mm"),
        (WIDTH, gear.helix_width, 4, 1200 if new else 1000, "mm"),
        (CLASS, grade, 1, 11 if new else 12, ""),
    ):
        if not least <= size <= most:
            yield doubtful(
                "iso.tolerance_range",
                "a {what} of {size} is outside ISO 1328-1 ({least:g} to {most}); its tolerances are extrapolated. "
                "Give f_pT, f_falpha and f_Hbeta.",
                what=what,
                size=_shown(size, unit, what),
                least=least if what in (MODULE, CLASS) else Quantity(least, unit),
                most=_shown(most, unit, what),
            ).under(Text(gear.name))
