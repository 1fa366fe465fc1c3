"""A plane face in Open CASCADE's BREP format, for the mesher, which so need not wait seconds for cadquery to load.

Each figure is rounded as the kernel's own writer rounds it, since a mesh follows the last digit of its outline.
Each edge is also given as a curve on the plane. The kernel would otherwise project it anew at every point asked for.
"""

from cmath import rect
from collections.abc import Sequence
from math import floor, pi, radians, sqrt, tau
from typing import NamedTuple

import numpy as np
from scipy.interpolate import BSpline

from geometry.cad.pieces import Arc, Curve, Line, Spline
from geometry.cad.splines import DEGREE

_TOLERANCE = 1e-7  # mm, the kernel's
_SAME_ANGLE = 1e-9
_AXES = "0 0 1 1 0 -0 -0 1 0"  # z, x and y


class _Edge(NamedTuple):
    record: str  # in the table of curves
    flat: str  # in that of the curves on the plane
    bounds: tuple[float, float]  # of its parameter
    ends: tuple[complex, complex]
    middle: complex


def _xy(point: complex, digits: int = 17) -> str:
    return f"{point.real:.{digits}g} {point.imag:.{digits}g}"


def _records(before: str, points: Sequence[complex], after: str = "") -> tuple[str, str]:
    """In space and on the plane."""
    listed = list(map(_xy, points))
    return f"{before} {' 0 '.join(listed)} 0{after}", f"{before} {' '.join(listed)}{after}"


def _line(line: Line) -> _Edge:
    start, end = line
    run = end - start
    length = sqrt(run.real * run.real + run.imag * run.imag)
    direction = complex(run.real / length, run.imag / length)
    return _Edge(*_records("1", (start, direction)), (0, length), (start, end), start + run / 2)


def _arc(arc: Arc) -> _Edge:
    """It starts within the first turn. A solid's arc gets its angles through degrees, and so does this."""
    first, last = (radians(angle * 180 / pi) for angle in (arc.start, arc.end))
    first -= floor(first / tau) * tau
    if tau - first < _SAME_ANGLE:
        first -= tau
    last -= floor((last - first) / tau) * tau
    if last - first < _SAME_ANGLE:
        last += tau
    whole = arc.start == arc.end
    start, middle, end = (arc.centre + rect(arc.radius, angle) for angle in (first, (first + last) / 2, last))
    record, flat = (f"2 {_xy(arc.centre)} {axes} {arc.radius:.17g}" for axes in (f"0 {_AXES}", "1 0 -0 1"))
    return _Edge(record, flat, (first, last), (start, start if whole else end), middle)


def _spline(spline: Spline) -> _Edge:
    (knots, counts), poles = np.unique(spline.knots, return_counts=True), spline.poles.tolist()
    listed = " ".join(f"{knot:.17g} {count}" for knot, count in zip(knots, counts, strict=True))
    records = _records(f"7 0 0 {DEGREE} {len(poles)} {len(knots)}", poles, f"\n{listed}")
    middle = complex(BSpline.construct_fast(spline.knots, spline.poles, DEGREE)((knots[0] + knots[-1]) / 2))
    return _Edge(*records, (knots[0], knots[-1]), (poles[0], poles[-1]), middle)


def _edge(curve: Curve) -> _Edge:
    return _line(curve) if isinstance(curve, Line) else _arc(curve) if isinstance(curve, Arc) else _spline(curve)


class _Shape(NamedTuple):
    record: str
    parts: Sequence[tuple[bool, int]] = ()  # whether each runs forward, and its place among the shapes


def _vertex(earlier: complex, later: complex) -> _Shape:
    """Where two curves meet: the least ball that holds both ends with their tolerances."""
    if (gap := abs(earlier - later)) > _TOLERANCE:
        raise ValueError(f"the outline has a gap of {gap:g} mm")
    radius = (2 * _TOLERANCE + gap) / 2
    weight = (radius - _TOLERANCE) / gap if radius > _TOLERANCE else 1.0  # a half, but for rounding
    return _Shape(f"Ve\n{radius:.15g}\n{_xy(weight * earlier + (1 - weight) * later, 15)} 0\n0 0\n\n0101101")


def _add_wire(shapes: list[_Shape], loop: Sequence[_Edge], first_curve: int) -> int:
    """Returns its place. It runs as its first edge does."""
    forward, walk = [], list[tuple[complex, complex]]()
    for start, end in (edge.ends for edge in loop):
        forward.append(not walk or abs(start - walk[-1][1]) <= abs(end - walk[-1][1]))
        walk.append((start, end) if forward[-1] else (end, start))
    corners, parts = dict[int, int](), []
    for i, edge in enumerate(loop):
        ends = [i, (i + 1) % len(loop)][:: 1 if forward[i] else -1]
        for corner in ends:
            if corner not in corners:
                corners[corner] = len(shapes)
                meeting = walk[corner - 1][1], walk[corner][0]
                shapes.append(_vertex(*(meeting if corner else meeting[::-1])))
        number, bounds = first_curve + i, f"{edge.bounds[0]:.15g} {edge.bounds[1]:.15g}"
        on_curve = f"1 {number} 0 {bounds}\n2 {number} 1 0 {bounds}"
        record = f"Ed\n{_TOLERANCE} 1 1 0\n{on_curve}\n0\n\n0101{int(len(loop) == 1)}00"
        parts.append((forward[i], len(shapes)))
        shapes.append(_Shape(record, [(True, corners[ends[0]]), (False, corners[ends[1]])]))
    shapes.append(_Shape("Wi\n\n0101100", parts))
    return len(shapes) - 1


def plane_face(outer: Sequence[Curve], inner: Sequence[Curve], clockwise: bool) -> tuple[bytes, tuple[complex, ...]]:
    """Inside one loop, which may run `clockwise`, and outside an anticlockwise one, if any.

    With each curve's point at its middle parameter.
    """
    edges, shapes = [_edge(curve) for curve in (*outer, *inner)], list[_Shape]()
    wires = [(not clockwise, _add_wire(shapes, edges[: len(outer)], 1))]
    if inner:
        wires.append((False, _add_wire(shapes, edges[len(outer) :], 1 + len(outer))))
    shapes.append(_Shape(f"Fa\n0 {_TOLERANCE} 1 0\n\n1101000", wires))
    lines = ["", "CASCADE Topology V3, (c) Open Cascade", "Locations 0"]
    lines += [f"Curve2ds {len(edges)}", *(edge.flat for edge in edges)]
    lines += [f"Curves {len(edges)}", *(edge.record for edge in edges)]
    lines += ["Polygon3D 0", "PolygonOnTriangulations 0", "Surfaces 1", "1 0 0 0 0 0 1 1 0 0 0 1 0", "Triangulations 0"]
    lines += ["", f"TShapes {len(shapes)}"]
    for record, parts in shapes:  # they are numbered from the last
        lines += [record, "".join(f"{'+' if ahead else '-'}{len(shapes) - place} 0 " for ahead, place in parts) + "*"]
    return "\n".join([*lines, "", "+1 0 "]).encode(), tuple(edge.middle for edge in edges)
