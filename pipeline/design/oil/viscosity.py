"""Kinematic viscosity against temperature (ASTM D341), and the viscosity index (ASTM D2270). mm2/s and Celsius."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from math import exp, log, log10, sqrt

import numpy as np

# Rows of D2270's table: the viscosity at 100 degrees, and at 40 those of the oils of index 0 (L) and 100 (H).
_REFERENCE_OILS = np.log([
    (2, 7.994, 6.394), (3, 15.49, 12.15), (4, 25.32, 19.56), (4.5, 31.96, 23.81), (5, 40.23, 28.49),
    (5.5, 49.09, 33.34), (6, 57.97, 38.19), (6.5, 67.12, 43.18), (7, 78, 48.57), (8, 100, 59.6), (10, 147.7, 82.87),
    (12, 201.9, 108), (15, 296.5, 149.7), (20, 493.2, 229.5), (25, 736.5, 320.9), (30, 1023, 421.7),
    (40, 1730, 651.8), (50, 2618, 919.6), (70, 4905, 1558),
]).T  # fmt: skip
INDEX_FROM = 2.0  # the viscosity at 100 degrees under which the index is undefined


def _reference_oils(at_100: float) -> tuple[float, float]:
    """L and H. Under the table's start they stay in proportion."""
    if at_100 > 70:
        return 0.8353 * at_100**2 + 14.67 * at_100 - 216, 0.1684 * at_100**2 + 11.85 * at_100 - 97
    low, high = (exp(np.interp(log(at_100), _REFERENCE_OILS[0], row)) for row in _REFERENCE_OILS[1:])
    scale = min(at_100 / INDEX_FROM, 1)
    return low * scale, high * scale


def _at_40(at_100: float, index: float) -> float:
    low, high = _reference_oils(at_100)
    if index <= 100:
        return low - index / 100 * (low - high)
    return high / max(at_100, INDEX_FROM) ** log10(1 + 0.00715 * (index - 100))


def _walther(viscosity: float) -> float:
    return log10(log10(viscosity + 0.7 + exp(-1.47 - 1.84 * viscosity - 0.51 * viscosity**2)))


def _log_kelvin(temperature: float) -> float:
    return log10(temperature + 273.15)


def _rising_to(function: Callable[[float], float], target: float, low: float, high: float) -> float:
    """Bisects on a log scale, and ends on a bound if the target is beyond it."""
    for _ in range(50):
        middle = sqrt(low * high)
        low, high = (middle, high) if function(middle) < target else (low, middle)
    return low


@dataclass(frozen=True)
class Curve:
    """D341's straight line through two points, each a temperature and a viscosity."""

    first: tuple[float, float]
    second: tuple[float, float]

    @classmethod
    @lru_cache(maxsize=64)  # a study asks for the same oil in every row
    def of_index(cls, point: tuple[float, float], index: float) -> "Curve":
        """The oil of this viscosity index that passes through the point."""

        def oil(at_100: float) -> Curve:
            return cls((40, _at_40(at_100, index)), (100, at_100))

        temperature, viscosity = point
        found = oil(_rising_to(lambda at_100: oil(at_100).at(temperature), viscosity, 0.25, 1e5))
        return cls(point, found.second if temperature < 70 else found.first)

    @cached_property
    def _ends(self) -> list[tuple[float, float]]:
        """On the chart's own scales."""
        return [(_log_kelvin(temperature), _walther(viscosity)) for temperature, viscosity in (self.first, self.second)]

    def at(self, temperature: float) -> float:
        (t_1, nu_1), (t_2, nu_2) = self.first, self.second
        if temperature in (t_1, t_2):
            return nu_1 if temperature == t_1 else nu_2
        (x_1, y_1), (x_2, y_2) = self._ends
        part = (_log_kelvin(temperature) - x_1) / (x_2 - x_1)
        z = 10 ** (10 ** min(y_1 + part * (y_2 - y_1), 1.3)) - 0.7  # solid by then
        return z - (exp(-0.7487 - 3.295 * z + 0.6119 * z**2 - 0.3193 * z**3) if z < 10 else 0)

    @property
    def index(self) -> float:
        at_40, at_100 = self.at(40), self.at(100)
        low, high = _reference_oils(at_100)
        if at_40 >= high:
            return 100 * (low - at_40) / (low - high)
        return 100 + (10 ** (log(high / at_40) / log(max(at_100, INDEX_FROM))) - 1) / 0.00715
