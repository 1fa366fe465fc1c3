"""Boussinesq's half-space under patches and strips of pressure. Divide by the plane-strain modulus for mm/N."""

import numpy as np

from geometry.arrays import Indices, Reals


def cell_compliance(x: Reals, y: Reals) -> Reals:
    """The mean deflection of each cell of a grid under a unit force spread over another; shape (x, x, y, y)."""
    # Each distance occurs at least twice.
    (a, rows), (b, columns) = (np.unique(np.abs(np.subtract.outer(v, v)).ravel(), return_inverse=True) for v in (x, y))
    a, b = a[:, None] + 1e-30, b + 1e-30
    integral = a * b * (a * np.arcsinh(b / a) + b * np.arcsinh(a / b)) / 2 - np.hypot(a, b) ** 3 / 6
    integral = integral.take(columns, axis=1)[rows].reshape(len(x), len(x), len(y), len(y))
    for axis in range(4):
        integral = np.diff(integral, axis=axis)
    return integral / (np.pi * np.multiply.outer(np.outer(np.diff(x), np.diff(x)), np.outer(np.diff(y), np.diff(y))))


def _strips(lengths: Reals, half_widths: Reals, first: Indices, second: Indices) -> tuple[Reals, Reals]:
    """The half-width and the length that stand for each two pieces."""
    roots = np.sqrt(np.exp(0.5) / 2 * half_widths)
    return roots[first] * roots[second], (lengths[first] + lengths[second]) / 2


def strip_compliance(distances: Reals, lengths: Reals, half_widths: Reals, first: Indices, second: Indices) -> Reals:
    """Between the pieces `first` and `second` of a line of Hertzian contact, which are `distances` apart.

    An even strip of the same mean logarithm stands for each.
    """
    strip, length = _strips(lengths, half_widths, first, second)

    def integral(to: Reals) -> Reals:
        return np.arcsinh(to) + to * np.arcsinh(1 / (np.abs(to) + 1e-30))

    return (integral((distances + length / 2) / strip) - integral((distances - length / 2) / strip)) / (np.pi * length)


def widening_shares(distances: Reals, lengths: Reals, half_widths: Reals) -> Reals:
    """How much of each piece's line load widens the contact at another. Along an endless line they add up to 1.

    They are the derivative of `strip_compliance` by the logarithm of the width.
    """
    pieces = np.arange(len(lengths))
    strip, length = _strips(lengths, half_widths, pieces[:, None], pieces)
    far, near = (
        to / strip * np.arcsinh(strip / (np.abs(to) + 1e-30)) for to in (distances + length / 2, distances - length / 2)
    )
    return (far - near) * lengths / (2 * length)
