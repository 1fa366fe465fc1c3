"""A solved field as values at the nodes, which is what pictures show and VTU files hold."""

import zlib
from base64 import b64encode
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import meshio
import numpy as np
from numpy.typing import NDArray

from geometry.arrays import Indices, Points, Reals

meshio._mesh.topological_dimension.setdefault("wedge15", 3)  # meshio 5.3.5 knows the cell, but not here

# By the number of nodes. Ours are in the order of VTK's shape functions: a wedge's first triangle faces its second.
# VTK before 9.7 finds such a wedge valid too, but gives its volume a minus sign; no order suits both.
_CELLS = {6: "triangle6", 15: "wedge15"}
_VTK_TYPES = {3: 5, 6: 22, 15: 26}
_MIRRORED = [0, 2, 1, 3, 5, 4, 8, 7, 6, 11, 10, 9, 12, 14, 13]  # the order of the wedges that gearfea 0.1 wrote
_DATA = "displacement", "stress", "largest_principal", "largest_shear", "von_mises"
_CYCLE_DATA = "largest_principal", "least_principal", "von_mises"
_BLOCK = 1 << 20  # bytes that are compressed as one


def _data_array(name: str, array: NDArray[Any]) -> str:
    """The digits of floats hardly repeat, so a search for repeats would treble the time to save a fifth at most."""
    raw, blocks = array.astype(array.dtype.newbyteorder("<"), copy=False).tobytes(), []
    for begin in range(0, len(raw), _BLOCK):
        packer = zlib.compressobj(1, strategy=zlib.Z_RLE if array.dtype.kind == "f" else zlib.Z_DEFAULT_STRATEGY)
        blocks.append(packer.compress(raw[begin : begin + _BLOCK]) + packer.flush())
    head = np.array([len(blocks), _BLOCK, (len(raw) - 1) % _BLOCK + 1, *map(len, blocks)], dtype="<u4")
    kind = {"f": "Float", "i": "Int", "u": "UInt"}[array.dtype.kind] + str(8 * array.itemsize)
    components = f' NumberOfComponents="{array.shape[1]}"' if array.ndim == 2 else ""
    text = (b64encode(head.tobytes()) + b64encode(b"".join(blocks))).decode()
    return f'<DataArray type="{kind}" Name="{name}"{components} format="binary">{text}</DataArray>'


def _write(path: Path, points: Reals, cells: Indices, data: Mapping[str, Reals]) -> None:
    """VTK's XML format for an unstructured grid. meshio would write it too, but has no setting for the compression."""
    count, nodes = cells.shape
    topology = {
        "connectivity": cells.ravel(),
        "offsets": nodes * np.arange(1, count + 1),
        "types": np.full(count, _VTK_TYPES[nodes]),
    }
    lines = [
        '<?xml version="1.0"?>',
        '<VTKFile type="UnstructuredGrid" version="0.1" byte_order="LittleEndian" compressor="vtkZLibDataCompressor">',
        f'<UnstructuredGrid><Piece NumberOfPoints="{len(points)}" NumberOfCells="{count}">',
    ]
    for tag, arrays in (("Points", {"Points": points}), ("Cells", topology), ("PointData", data)):
        lines += [f"<{tag}>", *(_data_array(*one) for one in arrays.items()), f"</{tag}>"]
    path.write_text("\n".join([*lines, "</Piece></UnstructuredGrid></VTKFile>\n"]), encoding="ascii")


@dataclass(frozen=True)
class NodalField:
    """In mm and MPa."""

    points: Reals  # (nodes, 3)
    elements: Indices  # quadratic triangles or wedges
    displacement: Reals  # (nodes, 3)
    stress: Reals  # (nodes, 6) in VTK's order: xx, yy, zz, xy, yz, xz
    largest_principal: Reals
    largest_shear: Reals
    von_mises: Reals

    @property
    def xy(self) -> Points:
        return self.points[:, 0] + 1j * self.points[:, 1]

    def write(self, path: Path) -> None:
        _write(path, self.points, self.elements, {name: getattr(self, name) for name in _DATA})


@dataclass(frozen=True)
class CycleField:
    """The stresses (MPa) on the surface of tooth 0, as it passes through the engagement. Each is (points, frames)."""

    points: Reals  # (points, 3)
    triangles: Indices
    rolls: Reals  # of each frame: the pinion's roll length at this tooth, in the middle of the face
    largest_principal: Reals
    least_principal: Reals
    von_mises: Reals

    def write(self, path: Path) -> None:
        data = {name: getattr(self, name) for name in _CYCLE_DATA}
        data["roll"] = np.tile(self.rolls, (len(self.points), 1))
        _write(path, self.points, self.triangles, data)


SavedField = NodalField | CycleField


def _is_mirrored(points: Reals, wedges: Indices) -> bool:
    return bool(np.linalg.det(points[wedges[:, 1:4]] - points[wedges[:, :1]]).sum() < 0)


def read_field(path: Path) -> SavedField:
    """Reads a file that a field's `write` wrote. Raises ValueError for any other."""
    try:
        grid = meshio.vtu.read(path)  # meshio.read would end the process on a bad file
        if "roll" in grid.point_data:
            stresses = (grid.point_data[name] for name in _CYCLE_DATA)
            return CycleField(grid.points, grid.cells_dict["triangle"], grid.point_data["roll"][0], *stresses)
        elements = grid.cells_dict[_CELLS[grid.cells[0].data.shape[1]]]
        if elements.shape[1] == 15 and _is_mirrored(grid.points, elements):
            elements = elements[:, _MIRRORED]
        return NodalField(grid.points, elements, *(grid.point_data[name] for name in _DATA))
    except (OSError, MemoryError):
        raise
    except Exception as error:  # meshio passes on whatever its XML, base64 and zlib readers raise
        raise ValueError(f"{path.name} is not a field") from error
