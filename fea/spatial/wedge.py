"""The 15-node wedge. scikit-fem has only the linear one, and its forms are slow for so many shape functions."""

import numpy as np
from skfem.quadrature import get_quadrature
from skfem.refdom import RefLine, RefTri

from fea.elasticity import Elastic
from fea.element import Element
from fea.errors import SolverError
from geometry.arrays import Reals
from geometry.messages import Text

_CORNERS = np.array([[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1], [0, 1, 1]], dtype=float)
_SIDES = [[0, 1], [1, 2], [2, 0], [3, 4], [4, 5], [5, 3], [0, 3], [1, 4], [2, 5]]
NODES = np.vstack([_CORNERS, _CORNERS[_SIDES].mean(axis=1)])
_POWERS = np.array([(i, j, k) for k in range(3) for i in range(3) for j in range(3) if i + j <= (2, 2, 1)[k]])


def _quadrature() -> tuple[Reals, Reals]:
    (across, first), (along, second) = get_quadrature(RefTri, 4), get_quadrature(RefLine, 5)
    points = np.vstack([np.tile(across, len(second)), np.repeat(along, len(first), axis=1)])
    return points.T, np.outer(second, first).ravel()


_WEDGE = Element(NODES, _POWERS, *_quadrature())


def nodal_gradients(coordinates: Reals) -> Reals:
    """Of the shape functions of elements (elements, 15, 3); shape (elements, at node, direction, function)."""
    return _WEDGE.gradients(coordinates, NODES)[0]


def check_wedges(coordinates: Reals) -> None:
    """Refuses an element whose Jacobian is not positive at each Gauss point and node. Assembly hides its sign."""
    determinants = _WEDGE.jacobians(coordinates, np.vstack([_quadrature()[0], NODES]))
    if count := int((~(determinants > 0).all(axis=1)).sum()):
        raise SolverError(
            Text("the 3D mesh has inverted elements, {count} in a layer. Raise fea.refinement.", count=count)
        )


def element_stiffness(coordinates: Reals, elastic: Elastic, axes: Reals | None = None) -> Reals:
    """For elements with these nodes, (elements, 15, 3); shape (elements, 15, 3, 15, 3). See `Element` for `axes`."""
    check_wedges(coordinates)
    return _WEDGE.stiffness(coordinates, elastic.lame, elastic.shear_modulus, axes)
