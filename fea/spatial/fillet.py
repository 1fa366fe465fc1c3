"""The stress in the loaded fillet, from the strain in its free surface."""

import numpy as np
from scipy import sparse

from fea.mesh.surface import gauss_points
from fea.spatial.body import SpatialBody
from fea.spatial.sweep import face_shapes
from fea.tooth import fillet_line, peak_along
from geometry.arrays import Reals


class SpatialFillet:
    """Read at the four Gauss points of each face: a grid of `arc` from the involute by `z`."""

    def __init__(self, body: SpatialBody) -> None:
        sweep, self._elastic = body.sweep, body.elastic
        surface, self.points, self.arc = fillet_line(body.gear, sweep.section)
        self.z = gauss_points(sweep.levels, 2)[0]
        along, up = (grid.ravel() for grid in np.indices((len(self.arc), len(self.z))))
        u, v = (2 * (along % 2) - 1) / 3**0.5, (2 * (up % 2) - 1) / 3**0.5
        faces = sweep.faces(surface.lines[along // 2], up // 2)
        # The shapes are quadratic along each axis, so central differences are exact.
        local = np.stack(
            [face_shapes(u + 1, v) - face_shapes(u - 1, v), face_shapes(u, v + 1) - face_shapes(u, v - 1)], 2
        )
        axes, scales = np.linalg.qr(np.einsum("pni,pnk->pik", sweep.nodes[faces], local))
        signs = np.sign(np.diagonal(scales, axis1=1, axis2=2))  # so that all points' axes point the same way
        axes, scales = axes * signs[:, None, :], scales * signs[:, :, None]
        slopes = local @ np.linalg.inv(scales)  # along two perpendicular directions in the surface

        self.unknowns, columns = np.unique((3 * faces[:, :, None] + np.arange(3)).ravel(), return_inverse=True)

        def strain(a: int, b: int) -> sparse.csr_matrix:
            weights = slopes[:, :, None, a] * axes[:, None, :, b] + slopes[:, :, None, b] * axes[:, None, :, a]
            places = np.repeat(np.arange(len(faces)), 24), columns
            return sparse.csr_matrix((weights.ravel() / 2, places), (len(faces), len(self.unknowns)))

        self._strains = strain(0, 0), strain(1, 1), strain(0, 1)

    def stress(self, displacements: Reals) -> Reals:
        """The largest principal stress, from the displacements of `unknowns`; shape (arc, z, loads)."""
        first, second, shear = (operator @ displacements for operator in self._strains)
        modulus, poisson = self._elastic.youngs_modulus, self._elastic.poisson
        mean, radius = (first + second) / 2, np.hypot((first - second) / 2, shear)
        return modulus * (mean / (1 - poisson) + radius / (1 + poisson)).reshape(len(self.arc), len(self.z), -1)

    @property
    def mohr(self) -> tuple[sparse.csr_matrix, sparse.csr_matrix, sparse.csr_matrix]:
        """Give the centre of Mohr's circle and the two components of its radius, arc by arc."""
        first, second, shear = self._strains
        modulus, poisson = self._elastic.youngs_modulus, self._elastic.poisson
        normal, turning = modulus / (2 * (1 - poisson)), modulus / (2 * (1 + poisson))
        return normal * (first + second), turning * (first - second), 2 * turning * shear

    def across(self, displacements: Reals, to_involute: bool = False) -> Reals:
        """The peak along the fillet in each section, and its arc length; shape (2, z, loads).

        Beside a low contact the stress rises all the way to the involute. `to_involute` extrapolates it there.
        """
        stress = self.stress(displacements)
        found = np.array(peak_along(self.arc, stress)).reshape(2, len(self.z), -1)
        if not to_involute:
            return found
        top = stress[0] + (stress[0] - stress[1]) * self.arc[0] / (self.arc[1] - self.arc[0])
        return np.where(top > found[0], [top, 0 * top], found)
