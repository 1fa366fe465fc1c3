"""What runs in the mesher's process: gmsh, from an outline to six-node triangles."""

import os
import tempfile
from collections.abc import Sequence
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from fea.errors import SolverError
from geometry.arrays import Indices, Points
from geometry.messages import Text

_LINE3, _TRIANGLE6 = 8, 9


class MeshJob(NamedTuple):
    """Lengths are in mm."""

    brep: bytes
    middles: Sequence[complex]  # of the outline's edges
    sizes: Sequence[float]  # of the elements on each edge; 0 leaves it to its neighbours
    spots: Sequence[tuple[complex, float, float]]  # a place, the size there, and how far that size reaches
    largest: float
    growth: float  # of the size, with distance
    per_circle: float  # elements, on a curved edge


class Triangulation(NamedTuple):
    nodes: Points
    triangles: Indices  # (count, 6)
    lines: list[Indices]  # (count, 3) for each edge


def _threshold(gmsh: Any, entities: str, tags: list[int], size: float, reach: float, job: MeshJob) -> int:
    """`size` within `reach` of the entities, then growing."""
    fields = gmsh.model.mesh.field
    distance = fields.add("Distance")
    fields.setNumbers(distance, entities, tags)
    fields.setNumber(distance, "Sampling", 60)
    field = fields.add("Threshold")
    largest = max(job.largest, 2 * size)
    far = reach + (largest - size) / job.growth
    for name, value in dict(InField=distance, SizeMin=size, SizeMax=largest, DistMin=reach, DistMax=far).items():
        fields.setNumber(field, name, value)
    return field


def _mesh(gmsh: Any, job: MeshJob) -> Triangulation:
    model = gmsh.model
    gmsh.clear()
    with tempfile.TemporaryDirectory() as folder:
        path = os.path.join(folder, "outline.brep")
        with open(path, "wb") as file:
            file.write(job.brep)
        model.occ.importShapes(path)
    spots: dict[tuple[float, float], list[int]] = {}
    for at, size, reach in job.spots:
        spots.setdefault((size, reach), []).append(model.occ.addPoint(at.real, at.imag, 0))
    model.occ.synchronize()

    tags = [tag for _, tag in model.getEntities(1)]
    middles = [model.getValue(1, tag, sum(model.getParametrizationBounds(1, tag)) / 2) for tag in tags]
    found = np.array([complex(x, y) for x, y, _ in middles])
    curves = [tags[int(np.abs(found - middle).argmin())] for middle in job.middles]

    by_size: dict[float, list[int]] = {}
    for curve, size in zip(curves, job.sizes, strict=True):
        if size:
            by_size.setdefault(size, []).append(curve)
    fields = [_threshold(gmsh, "CurvesList", group, size, size, job) for size, group in by_size.items()]
    fields += [_threshold(gmsh, "PointsList", points, size, reach, job) for (size, reach), points in spots.items()]
    smallest = model.mesh.field.add("Min")
    model.mesh.field.setNumbers(smallest, "FieldsList", fields)
    model.mesh.field.setAsBackgroundMesh(smallest)
    gmsh.option.setNumber("Mesh.MeshSizeMax", job.largest)
    # A thin element on a curved side can fold: then follow the curves more closely.
    for per_circle in job.per_circle * np.array([1, 1.5, 2, 4, 8, 16]):
        gmsh.option.setNumber("Mesh.MeshSizeFromCurvature", per_circle)
        model.mesh.clear()
        model.mesh.generate(2)
        elements, triangles = model.mesh.getElementsByType(_TRIANGLE6)
        if model.mesh.getElementQualities(elements, "minSJ").min() > 0.1:
            break

    node_tags, coordinates, _ = model.mesh.getNodes()
    by_tag = np.zeros(int(node_tags.max()) + 1, dtype=complex)
    by_tag[node_tags] = coordinates[::3] + 1j * coordinates[1::3]
    used = np.zeros(len(by_tag), dtype=bool)
    used[triangles] = True
    numbers = np.cumsum(used) - 1
    lines = [numbers[model.mesh.getElementsByType(_LINE3, curve)[1]].reshape(-1, 3) for curve in curves]
    return Triangulation(by_tag[used], numbers[triangles].reshape(-1, 6), lines)


def load_gmsh() -> None:
    try:
        import gmsh
    except (ImportError, OSError) as error:
        raise SolverError.missing_library(str(error)) from None
    gmsh.initialize(readConfigFiles=False, interruptible=False)
    options = {
        "General.Terminal": 0,
        "Mesh.ElementOrder": 2,
        "Mesh.Smoothing": 0,  # it takes nearly half the time, and the frontal mesher's triangles do not need it
        "Mesh.MeshSizeExtendFromBoundary": 0,
        "Mesh.MeshSizeFromPoints": 0,
        "Mesh.LcIntegrationPrecision": 1e-4,
        "Mesh.MinimumCirclePoints": 12,
        "Mesh.MinimumCurvePoints": 2,
    }
    for name, value in options.items():
        gmsh.option.setNumber(name, value)
    with suppress(Exception):  # older versions lack the option. `_mesh` checks the quality itself
        gmsh.option.setNumber("Mesh.HighOrderSkipQualityCheck", 1)


def run_gmsh(job: MeshJob) -> Triangulation:
    import gmsh

    try:
        return _mesh(gmsh, job)
    except Exception as error:  # gmsh raises the base class
        raise SolverError(Text("gmsh failed: {cause}", cause=str(error))) from None
