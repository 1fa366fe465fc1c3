"""Gears are built once for each shape, and a rating never shows what was rated before it."""

from cases import example

import pipeline
from pipeline.design import gears
from pipeline.jobs.loading import load_design


def _with(case, table, **keys):
    return case | {table: case[table] | keys}


def test_other_loads_and_steels_share_the_gears():
    case = example("pump")
    other = _with(_with(case, "load", speed=900), "wheel", material={"treatment": "carburized"}, accuracy_grade=6)
    assert load_design(other).duty.pair is load_design(case).duty.pair
    assert load_design(_with(case, "wheel", thinning=0.01)).duty.pair.wheel.thinning == 0.01


def test_gears_that_were_built_before_rate_as_new_ones():
    case = example("pump")
    other = _with(case, "pinion", material={"treatment": "nitrided"}, accuracy_grade=5, roughness="0.2 um")
    other = _with(other, "pinion", root_roughness="1 um")
    gears._built.cache_clear()
    fresh = pipeline.rate(other, advice=False)
    gears._built.cache_clear()
    for assumed in pipeline.rate(case, advice=False)["assumptions"]:
        assumed.clear()
    assert pipeline.rate(other, advice=False) == fresh
