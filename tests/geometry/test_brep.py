"""The mesher's outlines, against the kernel's own BREP of the same curves."""

import re
from io import BytesIO

import cadquery as cq
import pytest
from cases import example

from geometry.cad import segment
from geometry.cad.brep import plane_face
from geometry.cad.pieces import Line
from geometry.cad.section import face
from pipeline.jobs.loading import load_parts


def _figures(brep):
    """Its keywords begin with a letter. The kernel writes no curves on a plane, so they are left out."""
    text = re.sub(r"(?ms)^Curve2ds.*?(?=^Curves)|^2 \d+ 1 0 \S+ \S+(?=\n0\n\n0101)", "", brep.decode())
    return [float(word) for word in text.split() if word[-1].isdigit() and not word[0].isalpha()]


@pytest.mark.parametrize(
    ("case", "stem", "teeth", "whole", "keyed"),
    [
        ("pump", "pinion", 3, False, False),
        ("pump", "pinion", 3, True, True),
        ("pump", "pinion", 99, True, False),
        ("wind-turbine", "stage1_ring", 3, False, False),
        ("wind-turbine", "stage1_ring", 5, True, False),
    ],
)
def test_an_outline_is_the_kernels(monkeypatch, case, stem, teeth, whole, keyed):
    gear = load_parts(example(case)).gears[stem]
    arguments = gear, teeth, gear.root_radius * (1.1 if gear.internal else 0.5), whole, keyed
    ours, stream = segment.segment(*arguments), BytesIO()
    monkeypatch.setattr(segment, "_outline", lambda outer, inner, **_: face(outer, inner).exportBrep(stream))
    segment.segment(*arguments)
    assert _figures(ours.brep) == pytest.approx(_figures(stream.getvalue()), rel=1e-13, abs=1e-12)
    assert cq.Shape.importBrep(BytesIO(ours.brep)).isValid()  # each curve on the plane lies on its edge


def test_an_open_outline_is_refused():
    with pytest.raises(ValueError, match=r"gap of 0\.5 mm"):
        plane_face([Line(0j, 1 + 0j), Line(1 + 0j, 1j), Line(1j, 0.5j)], [], clockwise=False)
