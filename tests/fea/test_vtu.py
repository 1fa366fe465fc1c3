"""VTU files of plane and 3D fields."""

from dataclasses import astuple

import numpy as np
import pytest

from fea.spatial.wedge import NODES
from fea.vtu import NodalField, read_field


def one_element(order):
    random, nodes = np.random.default_rng(0).random, len(order)
    return NodalField(NODES[:nodes], np.array([order]), random((nodes, 3)), random((nodes, 6)), *random((3, nodes)))


@pytest.mark.parametrize("nodes", [6, 15])
def test_a_field_is_read_as_it_was_written(nodes, tmp_path):
    field = one_element(range(nodes))
    field.write(tmp_path / "field.vtu")
    assert all(map(np.array_equal, astuple(read_field(tmp_path / "field.vtu")), astuple(field)))


@pytest.mark.parametrize("nodes", [1 << 17, 140_000])  # an array fills its last block, or a part of it
def test_vtk_reads_arrays_of_several_blocks(nodes, tmp_path):
    reader = pytest.importorskip("vtkmodules.vtkIOXML").vtkXMLUnstructuredGridReader()
    as_array = pytest.importorskip("vtkmodules.util.numpy_support").vtk_to_numpy
    values, points = np.arange(nodes, dtype=float), np.zeros((nodes, 3))
    NodalField(points, np.array([range(6)]), points, np.zeros((nodes, 6)), *[values] * 3).write(tmp_path / "field.vtu")
    reader.SetFileName(str(tmp_path / "field.vtu"))
    reader.Update()
    assert np.array_equal(as_array(reader.GetOutput().GetPointData().GetArray("von_mises")), values)
    assert np.array_equal(read_field(tmp_path / "field.vtu").von_mises, values)


def test_vtk_finds_the_wedges_valid(tmp_path):
    reader = pytest.importorskip("vtkmodules.vtkIOXML").vtkXMLUnstructuredGridReader()
    one_element(range(15)).write(tmp_path / "field.vtu")
    reader.SetFileName(str(tmp_path / "field.vtu"))
    reader.Update()
    cell = reader.GetOutput().GetCell(0)
    assert [cell.GetPoints().GetPoint(node) for node in range(15)] == pytest.approx(
        np.reshape(cell.GetParametricCoords(), (15, 3))
    )


def test_the_mirrored_wedges_of_the_first_release_are_turned_back(tmp_path):
    one_element([0, 2, 1, 3, 5, 4, 8, 7, 6, 11, 10, 9, 12, 14, 13]).write(tmp_path / "field.vtu")
    assert read_field(tmp_path / "field.vtu").elements.tolist() == [list(range(15))]


def test_another_file_is_refused(tmp_path):
    (tmp_path / "field.vtu").write_text("<VTKFile/>")
    with pytest.raises(ValueError, match="is not a field"):
        read_field(tmp_path / "field.vtu")
