"""The pairs on shafts that CalculiX checks, and gearfea's figures for them. A test imports this too."""

from typing import NamedTuple

import numpy as np
from numpy.polynomial import Legendre, legendre

from pipeline.analysis.service.model import service_model
from pipeline.analysis.solution import fe_model
from pipeline.jobs.loading import load_design

FACE_WIDTH, DEGREE = 64, 4
# By the helix angle: positions in twelfths of a pitch from the middle of the path. The spur pair's are in single and in
# double contact.
POSITIONS = {0: (1, 6), 15: (0, 4, 8)}


class Figures(NamedTuple):
    """Of the positions together."""

    K_Hbeta: float
    pinion_root: float
    wheel_root: float


def design_of(helix_angle, refinement=1.0):
    """Off the middle of their shafts, so that bending adds to twist. The load is high beside a mesh's faceting."""

    def gear(teeth, diameter):
        sections, bearings = [{"length": 200, "diameter": diameter}], [{"at": 0}, {"at": 200}]
        return {"teeth": teeth, "shaft": {"sections": sections, "gear_at": 70, "bearings": bearings, "torque_at": 0}}

    return load_design(
        {
            "pair": {"module": 4, "face_width": FACE_WIDTH, "helix_angle": helix_angle},
            "pinion": gear(19, 50),
            "wheel": gear(29, 60),
            "load": {"torque": 800, "speed": 500, "rotation": "anticlockwise"},
            "fea": {"refinement": refinement},
        }
    )


def middle_roll(pair, twelfths):
    return (pair.path.start + pair.path.end) / 2 + twelfths / 12 * pair.path.base_pitch


def face_load_factor(z, forces):
    """Of forces at places z from the lower end: the peak of the polynomial load that has their first moments.

    Nodal forces scatter from node to node, but their moments do not. Both programs' forces go through this.
    """
    moments = forces @ legendre.legvander(2 * z / FACE_WIDTH - 1, DEGREE) / forces.sum()
    return float(Legendre(moments * (2 * np.arange(DEGREE + 1) + 1))(np.linspace(-1, 1, 101)).max())


def ours(helix_angle, refinement=1.0):
    """At the same positions, and through the whole cycle as a run reports them."""
    design = design_of(helix_angle, refinement)
    duty = design.duty
    model = service_model(design, design.engagements[0], fe_model(duty, design.case.fea))
    solved, flanks = model.solve(duty.normal_force), model.flanks
    rolls = np.array([middle_roll(duty.pair, twelfths) for twelfths in POSITIONS[helix_angle]])
    at = np.abs(flanks.middle_rolls - rolls[:, None, None]).min(axis=2).argmin(axis=1)
    factor = face_load_factor(flanks.across[flanks.slices[at]].ravel(), solved.forces[at].ravel())
    roots = (float(solved.root_stresses(index)[at].max()) for index in (0, 1))
    return Figures(factor, *roots), Figures(solved.face_load_factor, solved.root_stress(0), solved.root_stress(1))
