"""Gears from STEP and DXF files: recognised, refused, rated and solved."""

import json
import os
import re
from dataclasses import replace
from math import atan, cos, degrees, pi, radians, tan
from pathlib import Path

import cadquery as cq
import ezdxf
import numpy as np
import pytest

import pipeline
from fea.plane.root import RootAnalysis, ToothLoad
from fea.processes import Child
from geometry.approach import closest_approach
from geometry.cad.dxf import write_dxf
from geometry.cad.solid import gear_solid
from geometry.cad.step import Component, write_step
from geometry.errors import InputError
from geometry.placement import Placement
from geometry.recognition.drawing import drawn_toothings
from geometry.recognition.solid import solid_toothings
from geometry.recognition.toothing import NoGearError
from pipeline.analysis.setup import fe_options
from pipeline.analysis.solution import fe_model
from pipeline.case.write import to_toml
from pipeline.cli import main
from pipeline.design.assumptions import set_dotted
from pipeline.design.measured.description import recognised
from pipeline.jobs import gear_files
from pipeline.jobs.gear_files import as_table
from pipeline.jobs.loading import load_design, load_parts
from pipeline.jobs.rexs.export import export_pair
from pipeline.jobs.saved import load_saved
from pipeline.jobs.studies.evaluate import evaluate
from pipeline.jobs.studies.plan import plan_study
from pipeline.report.sections.data_sheet import data_sheets
from pipeline.report.sections.own_gear import ideal_tables, own_gear_sections
from pipeline.report.sections.side_by_side import side_by_side
from pipeline.results.whole import PairResults
from pipeline.web.cases import design_of, uploaded_gears

SAMPLES = Path(__file__).parents[4] / "shared/samples/gears"
LOAD = {"torque": 20, "speed": 1000}
COARSE = {"refinement": 0.5}


def library_outline(teeth=20, module=2.0, alpha=20.0, relief=0.0):
    """As simple CAD libraries draw a gear: involutes, radial lines under the base circle, and sharp roots."""
    radius, base = teeth * module / 2, teeth * module / 2 * cos(radians(alpha))
    root, tip = radius - 1.25 * module, radius + module
    rolls = np.sqrt(np.linspace(max(root**2 - base**2, 0), tip**2 - base**2, 60))
    angles = pi / 2 / teeth + tan(radians(alpha)) - radians(alpha) - rolls / base + np.arctan(rolls / base)
    angles -= relief * np.maximum((rolls - rolls[30]) / (rolls[-1] - rolls[30]), 0) ** 2 / base
    side = np.hypot(rolls, base) * np.exp(1j * angles)
    land = root * np.exp(1j * np.linspace(pi / teeth, angles[0], 6))
    side = np.concatenate([land[1:] if root < base else land[1:-1], side])
    tooth = np.concatenate([land[:1].conj(), side.conj(), [tip], side[::-1]])
    return np.concatenate([tooth * np.exp(2j * pi * number / teeth) for number in range(teeth)])


def xy(points):
    return [(point.real, point.imag) for point in points]


def drawing(path, outline, units=4, circles=(), close=True):
    document = ezdxf.new(units=units)
    document.modelspace().add_lwpolyline(xy(outline), close=close)
    for radius in circles:
        document.modelspace().add_circle((0, 0), radius)
    document.saveas(path)
    return path


def saved(shape, path):
    cq.exporters.export(shape, str(path))
    return path


def case_with(pinion, **pair):
    return {"pair": {"face_width": 20} | pair, "pinion": pinion, "wheel": {"teeth": 41}, "load": LOAD}


class ThisProcess:
    """In place of the child, whose start takes seconds."""

    def __init__(self, **_):
        pass

    def call(self, function, *arguments, **_):
        return function(*arguments)

    def close(self):
        pass


@pytest.fixture(autouse=True)
def files_are_read_here(monkeypatch):
    monkeypatch.setattr("fea.processes.Child", ThisProcess)


@pytest.fixture(scope="module")
def library_gear(tmp_path_factory):
    return drawing(tmp_path_factory.mktemp("gears") / "pinion.dxf", library_outline(relief=0.02), circles=[5])


def test_the_command_measures_a_drawing(library_gear, tmp_path, capsys, monkeypatch):
    monkeypatch.setattr("fea.processes.Child", Child)
    assert main(["inspect", str(library_gear), "--json", "--out", str(tmp_path)]) == 0
    (gear,) = json.loads(capsys.readouterr().out)["gears"]
    expected = {"teeth": 20, "module": 2, "pressure_angle": 20, "tip_diameter": 44, "root_diameter": 35, "bore": 10}
    assert {key: gear[key] for key in expected} == pytest.approx(expected, abs=2e-3)
    assert gear["tooth_thickness"] == pytest.approx(pi, abs=1e-3)
    assert gear["flank"]["deviation"][-1] == pytest.approx(0.02, abs=1e-3)
    assert gear["sharp_root"] and gear["face_width"] is None
    assert "against the involute" in (tmp_path / "inspect.html").read_text()


def test_a_given_pressure_angle_gives_the_module_of_the_same_base_circle(tmp_path):
    (toothing,) = drawn_toothings(drawing(tmp_path / "a.dxf", library_outline()))
    assert recognised(toothing, "").confidence == "high"
    module = recognised(toothing, "", alpha=radians(22)).module
    assert module * cos(radians(22)) == pytest.approx(2 * cos(radians(20)), rel=1e-3)
    with pytest.raises(InputError, match="A module of 2 mm and 20 degrees do"):
        recognised(toothing, "", 2.0, radians(30))


def test_loose_lines_in_a_turned_block_among_construction_lines(tmp_path):
    document, points = ezdxf.new(units=0), xy(library_outline(24, 1 / 8, 14.5))
    block, space = document.blocks.new("gear"), document.modelspace()
    for i in np.random.default_rng(1).permutation(len(points)):
        block.add_line(*(points[i - 1], points[i])[:: 1 if i % 3 else -1])
    block.add_line((0, 0), points[0])
    block.add_line(points[4], points[5])
    for radius in (1.5, 1.625):
        block.add_circle((0, 0), radius)
    space.add_blockref("gear", (3, 4), {"rotation": 33, "xscale": -1})
    space.add_lwpolyline([(0, 0), (11, 0), (11, 8.5), (0, 8.5)], close=True)
    document.saveas(tmp_path / "a.dxf")
    (toothing,) = drawn_toothings(tmp_path / "a.dxf")
    gear = recognised(toothing, "")
    assert (gear.teeth, gear.internal, gear.pressure_angle, toothing.guessed_unit) == (24, False, 14.5, "in")
    assert (gear.diametral_pitch, *gear.centre) == pytest.approx((8, 76.2, 101.6, 0))


def test_a_framed_sheet_in_another_plane_is_no_ring(tmp_path):
    document = ezdxf.readfile(drawing(tmp_path / "a.dxf", library_outline(12) + 50, circles=[]))
    space = document.modelspace()
    space.add_circle((50, 0), 3)
    space.add_lwpolyline([(20, -25), (80, -25), (80, 25), (20, 25)], close=True)
    for entity in space:
        entity.rotate_x(pi / 2)
    document.saveas(tmp_path / "a.dxf")
    (toothing,) = drawn_toothings(tmp_path / "a.dxf")
    assert (toothing.teeth, toothing.internal) == (12, False)
    assert (toothing.bore, *toothing.centre, *toothing.axis) == pytest.approx((6, 50, 0, 0, 0, 1, 0), abs=1e-4)


def test_a_twisted_spur_section_has_its_usual_values_in_the_transverse_plane(tmp_path):
    (toothing,) = drawn_toothings(drawing(tmp_path / "a.dxf", library_outline()))
    gear = recognised(replace(toothing, twist=tan(radians(30)) / 20), "")
    normal = 2 * cos(radians(30)), degrees(atan(tan(radians(20)) * cos(radians(30))))
    assert (gear.module, gear.pressure_angle) == pytest.approx(normal, abs=1e-4)


def prism(outline, height):
    return cq.Workplane().polyline(xy(outline)).close().extrude(height)


def coarse(teeth=12):
    """Straight flanks."""
    tooth = np.array([8.75, 12, 12, 8.75]) * np.exp(1j * pi / teeth * np.array([-0.65, -0.25, 0.25, 0.65]))
    return np.concatenate([tooth * np.exp(2j * pi * number / teeth) for number in range(teeth)])


def test_a_toothing_that_runs_through_two_solids_is_one_gear(tmp_path):
    halves = [prism(coarse(6), 5).val().translate((0, 0, z)) for z in (0, 5)]
    (toothing,) = solid_toothings(saved(cq.Compound.makeCompound(halves), tmp_path / "a.step"))
    assert (toothing.teeth, toothing.face_width) == (6, 10)


@pytest.mark.parametrize(("suffix", "encoding"), [("step", "utf-8-sig"), ("dxf", "utf-16")])
def test_a_file_that_an_editor_has_saved_again(suffix, encoding, tmp_path):
    path = tmp_path / f"a.{suffix}"
    text = (saved(prism(coarse(6), 5), path) if suffix == "step" else drawing(path, coarse(6))).read_text()
    (toothing,) = gear_files.toothings_in(text.replace("\n", " \r\n").encode(encoding), "a")
    assert (toothing.teeth, toothing.tip_radius) == pytest.approx((6, 12))


def bevel():
    wires = [cq.Wire.makePolygon([(*at, z) for at in xy(coarse() * (1 - z / 15))], close=True) for z in (0, 4)]
    return cq.Solid.makeLoft(wires, ruled=True)


REFUSED = {
    "no gear": lambda: cq.Workplane().polygon(6, 20).extrude(8).faces(">Z").hole(10),
    "bevel": bevel,
    "worm": lambda: cq.Workplane().center(1.5, 0).circle(6).center(-1.5, 0).twistExtrude(7, 378),
    "open": lambda: cq.Shell.makeShell(prism(coarse(), 5).val().Faces()[1:]),
    "missing": lambda: prism(coarse()[4:], 5),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_other_shapes_are_refused_with_their_cause(cause, tmp_path):
    with pytest.raises(NoGearError, match=cause):
        solid_toothings(saved(REFUSED[cause](), tmp_path / "a.step"))


@pytest.mark.parametrize(
    ("content", "cause"),
    [(b"", "neither"), (b"ISO-10303-21;\nHEADER;", "damaged"), (b"  0\nSECTION\n  2\nENTITIES\n  0\nLI", "no gear")],
)
def test_a_damaged_file_has_status_2(content, cause, tmp_path, capsys):
    (tmp_path / "a.step").write_bytes(content)
    assert main(["inspect", str(tmp_path / "a.step")]) == 2
    assert cause in capsys.readouterr().err


def test_a_crash_and_the_limits_are_refusals(library_gear, monkeypatch):
    data, call = library_gear.read_bytes() + b"\n", Child.call
    monkeypatch.setattr("fea.processes.Child", Child)
    monkeypatch.setattr(gear_files, "READING_SECONDS", 0.01)
    with pytest.raises(InputError, match="took over the limit"):
        gear_files.toothings_in(data, "a.dxf")
    monkeypatch.setattr(Child, "call", lambda child, *_, **__: call(child, os._exit, 139))
    with pytest.raises(InputError, match="crashed"):
        gear_files.toothings_in(data, "a.dxf")
    monkeypatch.setattr(gear_files, "LARGEST_GEAR_FILE", 100)
    with pytest.raises(InputError, match="larger than the limit"):
        gear_files.toothings_in(data, "a.dxf")


def root_stress(design, index):
    engagement, pair = design.engagements[0], design.duty.pair
    model = fe_model(design.duty, fe_options(engagement, design.case.fea))
    roll = (pair.path.hpstc, pair.wheel_roll(pair.path.lpstc))[index]
    return RootAnalysis(model, index).solve(ToothLoad.normal(pair.gears[index], roll, 100)).peak


def in_inches(solid, path):
    """The writer's millimetres, declared to be inches."""
    text = saved(solid.scale(1 / 25.4), path).read_text()
    metric = "( LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT(.MILLI.,.METRE.) );"
    inch = "( CONVERSION_BASED_UNIT('INCH',#9000001) LENGTH_UNIT() NAMED_UNIT(#9000002) );\n"
    inch += "#9000001 = LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(25.4),#9000003);\n"
    inch += f"#9000002 = DIMENSIONAL_EXPONENTS(1.,0.,0.,0.,0.,0.,0.);\n#9000003 = {metric}"
    assert text.count(metric) == 1
    path.write_text(text.replace(metric, inch))
    return path


OWN = {
    "spur": (
        {"diametral_pitch": 10},
        {"teeth": 14, "profile_shift": 0.3, "bore": 12, "keyway": True},
        {"teeth": 30},
        0,
    ),
    "helical": (
        {"module": 3, "helix_angle": -17, "pressure_angle": 25},
        {"teeth": 11, "thinning": 0.1},
        {"teeth": 30},
        0,
    ),
    "ring": ({"module": 2, "pressure_angle": 25}, {"teeth": 13}, {"teeth": 28, "internal": True}, 1),
}


@pytest.mark.slow
@pytest.mark.parametrize("kind", OWN)
def test_our_export_turned_moved_and_in_inches_gives_its_cases_root_stress(kind, tmp_path):
    pair, pinion, wheel, index = OWN[kind]
    case, role = (
        {"pair": pair | {"face_width": 15}, "pinion": pinion, "wheel": wheel, "load": LOAD, "fea": COARSE},
        ("pinion", "wheel")[index],
    )
    design = load_design(case)
    gear = design.duty.pair.gears[index]
    solid = gear_solid(gear).rotate((0, 0, 0), (1, 2, 0.5), 143).translate((40, -300, 7))
    (toothing,) = solid_toothings(in_inches(solid, tmp_path / "a.step"))
    own = case | {"pair": {}, role: {"file": as_table(toothing)}}
    measured = load_design(own).duty.pair.gears[index]
    for size in ("module", "pressure_angle", "helix_angle", "face_width", "thinning", "bore", "outer_diameter"):
        assert getattr(measured, size) == pytest.approx(getattr(gear, size), abs=1e-3)
    assert measured.rim_thickness == pytest.approx(gear.rim_thickness, abs=1e-3)
    assert root_stress(load_design(own), index) == pytest.approx(root_stress(design, index), rel=0.01)
    rated, plain = pipeline.rate(own, advice=False), pipeline.rate(case, advice=False)
    assert rated["iso"][role]["sigma_F0"] == pytest.approx(plain["iso"][role]["sigma_F0"], rel=0.01)
    assert pipeline.rate(rated["case"], advice=False)["iso"] == rated["iso"]


@pytest.mark.slow
def test_a_hub_and_chamfered_ends_in_an_assembly_are_said_to_be_left_out(tmp_path):
    keys = {"teeth": 9, "profile_shift": 0.4, "bore": 5, "hub": {"diameter": 10, "length": 16}}
    gear = load_parts({"pair": {"module": 2, "face_width": 10}, "gear": keys}).gears["gear"]
    tip = gear.tip_radius
    blank = cq.Workplane("XZ").polyline([(0, 0), (tip - 0.6, 0), (tip + 1, 1.6), (tip + 1, 20), (0, 20)]).close()
    turned = gear_solid(gear).intersect(blank.revolve(360, (0, 0), (0, 1)).val())
    shaft, place = cq.Solid.makeCylinder(2.5, 60), Placement(30 + 5j, turn=0.3, height=7)
    write_step([Component("gear", turned, place), Component("shaft", shaft, place)], tmp_path / "a.step")
    (toothing,) = solid_toothings(tmp_path / "a.step")
    assert (toothing.face_width, toothing.overhang, toothing.end_chamfer) == pytest.approx((10, 6, 0.6), abs=0.03)
    assert toothing.centre == pytest.approx((30, 5, 12), abs=1e-3)
    warnings = load_design(case_with({"file": as_table(toothing)}, face_width=10)).warnings
    assert {"file.hub", "file.end_chamfer"} <= {warning.id for warning in warnings}


def test_a_drawing_of_ours_is_read_back(tmp_path):
    gear = load_design(case_with({"teeth": 17, "bore": 12, "keyway": True}, module=2)).duty.pair.pinion
    write_dxf(gear, tmp_path / "pinion.dxf")
    (toothing,) = drawn_toothings(tmp_path / "pinion.dxf")
    gear = recognised(toothing, "")
    assert (gear.module, gear.pressure_angle, gear.sharp_root) == (2, 20, False)
    assert (gear.bore, gear.keyway.width, gear.keyway.depth) == pytest.approx((12, 4, 1.8), abs=1e-3)  # DIN 6885


def test_the_deviation_is_a_gap_in_the_contact(library_gear):
    pair = load_design(case_with({"file": library_gear})).duty.pair
    gaps = closest_approach(pair, np.array([20 * np.sin(radians(20)), pair.path.end])).relief(pair)
    assert gaps == pytest.approx([0, 0.02], abs=1e-3)


@pytest.mark.slow
def test_a_sharp_root_is_singular_and_the_results_need_the_file_no_more(library_gear, tmp_path, monkeypatch):
    (own := tmp_path / "own.dxf").write_bytes(library_gear.read_bytes())
    fea = COARSE | {"service": False, "positions": 9, "recommend_relief": False}
    case = case_with({"file": own}) | {"wheel": {"teeth": 21}, "fea": fea, "life": {"wohler": {}}}
    monkeypatch.setattr("pipeline.report.writers.formats.Reports.write", lambda *_: [])  # the charts take longest
    results = pipeline.run(case, tmp_path / "out")
    own.unlink()
    assert results["fea"]["pinion"]["singular"] and results["comparison"]["root"]["pinion"]["fea"] is None
    beside = results["own_gears"]["pinion"]
    assert "fea_root_stress" not in beside["measured"]
    assert beside["ideal"]["fea_root_stress"] == pytest.approx(beside["ideal"]["iso_root_stress"], rel=0.15)
    (table,) = ideal_tables(PairResults.from_json(results))
    label, ripple, *_ = table.rows[-1]
    assert "mm" in label and ripple.value == results["fea"]["transmission_error"]["peak_to_peak"]
    assert not any("root stress of pinion changes" in warning for warning in results["warnings"])
    fatigue = results["life"]["wohler"]
    assert "fea_iso" in fatigue["wheel"] and not {"iso", "agma", "fea_iso"} & fatigue["pinion"].keys()
    saved = load_saved(tmp_path / "out").results
    assert any("own.dxf" in section.title for section in own_gear_sections(saved))
    compared = side_by_side(["a"], [saved]).meshes[0].values
    assert "fea.wheel.root_stress" in compared and "fea.pinion.root_stress" not in compared
    row, _ = evaluate(results["case"], "root")
    assert row["fea.pinion.singular"] and row["fea.wheel.root_stress"] > 0
    assert not [key for key in row if re.search(r"pinion\.(root_stress|sigma_F0?$|S_F$|hpstc)", key) and row[key]]
    assert pipeline.rate(results["case"], advice=False)["iso"] == results["iso"]


@pytest.mark.parametrize(
    ("pinion", "pair", "key"),
    [
        ({"teeth": 21}, {}, "pinion.teeth"),
        ({"thinning": 0.1}, {}, "pinion.thinning"),
        ({}, {"module": 3}, "pinion.file"),
        ({}, {"backlash": 0.1}, "pair.backlash"),
    ],
)
def test_keys_that_contradict_the_file_are_refused(library_gear, pinion, pair, key):
    file = as_table(gear_files.read_toothings(library_gear)[0])
    with pytest.raises(InputError) as refusal:
        load_design(case_with({"file": file} | pinion, **pair))
    assert refusal.value.key == key


@pytest.mark.slow
def test_a_sharp_root_leaves_its_target_unchecked_and_shows_no_stress(library_gear, tmp_path, capsys):
    case = tmp_path / "case.toml"  # without [pair]: the gears' own tables have the face widths
    gears = {"pinion": {"file": str(library_gear), "face_width": 20}, "wheel": {"teeth": 41}}
    case.write_text(to_toml(gears | {"load": {"torque": 0.1, "speed": 1000}}))
    verdict = pipeline.rate(case)["verdict"]
    assert (verdict["passes"], verdict["standing"]) == (False, "unchecked")
    assert "sharp corner" in verdict["unchecked"][0]
    assert main(["rate", str(case), "--check"]) == 3
    row = next(line for line in capsys.readouterr().out.splitlines() if "Root safety factor" in line)
    assert row.count("out of range") == 2


@pytest.mark.parametrize("gear", ["pinion", "wheel"])
def test_nothing_is_rated_at_a_sharp_root_unless_its_radius_is_given(library_gear, gear):
    case = case_with({"file": library_gear}) | {"sizing": {"find": ["hardness"], "standards": ["iso"]}}
    if gear == "wheel":  # a cutter that does not roll leaves its own corner
        case |= {"pair": {"module": 2, "face_width": 20}, "pinion": {"teeth": 20}}
        case["wheel"] = {"teeth": "rack", "rack": {"root_radius": 0}}
    results = pipeline.rate(case, advice=False)
    for standard in ("agma", "iso"):
        assert not {"rho_F", "K_f", "Y_J", "Y_S", "sigma_F0", "sigma_F", "S_F"} & results[standard][gear].keys()
        assert results[standard]["sharp_roots"] == [gear] and results["life"][standard][gear]["root"] is None
    assert "sizing.unrated" in {message["id"] for message in results["messages"]}
    given = pipeline.rate(case | {"iso": {"factors": {"rho_F": 0.5}}}, advice=False)["iso"]
    assert given[gear]["q_s"] == pytest.approx(given[gear]["s_Fn"]) and "sharp_roots" not in given


def test_a_generated_corner_keeps_the_first_release_s_figures_with_a_warning():
    wheel = {"teeth": 120, "profile_shift": 1.1, "rack": {"root_radius": 0}}
    case = case_with({"teeth": 30}, module=2) | {"wheel": wheel, "load": {"torque": 5, "speed": 1000}}
    results = pipeline.rate(case, advice=False)
    for standard, released in {"agma": (24.3455, 9.76530), "iso": (638.308, 1.24748)}.items():
        own, life = results[standard]["wheel"], results["life"][standard]["wheel"]["root"]
        assert (own["sigma_F"], own["S_F"]) == pytest.approx(released, rel=1e-5) and life["stress"] == own["sigma_F"]
    assert any(warning.startswith("wheel") and "mean nothing" in warning for warning in results["warnings"])


@pytest.mark.parametrize(("mate", "key"), [(41, "wheel.tip_diameter"), ("rack", "wheel.rack.addendum")])
def test_few_teeth_without_undercut_are_refused_with_a_value_that_is_accepted(mate, key, tmp_path):
    """With 12 and 41 teeth, the line of action ends at diameter 85.16 mm of the wheel, whose tips are at 86."""
    case = case_with({"file": drawing(tmp_path / "12.dxf", library_outline(12))}) | {"wheel": {"teeth": mate}}
    with pytest.raises(InputError, match="too little undercut") as refusal:
        load_design(case)
    set_dotted(case, key, float(re.search(rf"accepted with {key} = ([\d.]+)\.$", str(refusal.value))[1]))
    assert "geometry.grazed_root" in {message["id"] for message in pipeline.rate(case, advice=False)["messages"]}


def test_a_spline_that_waves_near_the_base_circle_is_flank(tmp_path):
    outline, base = library_outline(10, module=5), 25 * cos(radians(20))
    above = np.maximum(np.abs(outline) - base, 0)
    wave = 0.012 * np.sin(above * pi / 0.55) * (above < 1.1) / base
    outline *= np.exp(1j * wave * np.sign(np.angle(outline**10)))
    (toothing,) = drawn_toothings(drawing(tmp_path / "10.dxf", outline))
    assert recognised(toothing, "file").form_diameter < 2 * (base + 0.55)


@pytest.mark.parametrize("edition", [2019, 2006])
def test_a_helical_ring_read_back_rates_as_its_case(edition, tmp_path):
    ring = {"teeth": 36, "internal": True, "cutter": {"teeth": 20}, "rack": {"root_radius": 0.15}}
    case = case_with({"teeth": 15}, module=2, helix_angle=30) | {"wheel": ring, "iso": {"edition": edition}}
    write_dxf(load_design(case).duty.pair.wheel, tmp_path / "ring.dxf")
    own, plain = (pipeline.rate(one, advice=False) for one in (case | {"wheel": {"file": tmp_path / "ring.dxf"}}, case))
    assert own["iso"]["wheel"]["sigma_F0"] == pytest.approx(plain["iso"]["wheel"]["sigma_F0"], rel=0.01)
    assert any("cutter of 20 teeth and a tip radius of 0.150" in warning for warning in own["warnings"])


def test_the_nominal_stress_beside_the_ideal_gear_s_has_no_rim_factor(tmp_path):
    plain = case_with({"teeth": 20, "bore": 29}, module=2)
    write_dxf(load_design(plain).duty.pair.pinion, tmp_path / "thin.dxf")
    results = pipeline.rate(plain | {"pinion": {"file": tmp_path / "thin.dxf"}}, advice=False)
    iso, own = results["iso"]["pinion"], results["own_gears"]["pinion"]["measured"]
    assert iso["Y_B"] > 1.5 and own["iso_root_stress"] == pytest.approx(iso["sigma_F0"] / iso["Y_B"])


def test_no_basic_rack_is_claimed_for_a_measured_tooth(library_gear, tmp_path):
    case = case_with({"file": library_gear})
    with pytest.raises(InputError, match="by its cutter"):
        export_pair(load_design(case))
    pinion, wheel = (
        [row[0] for row in sheet.blocks[0].rows] for sheet in data_sheets(PairResults.from_json(pipeline.rate(case)))
    )
    assert set(wheel) - set(pinion) == {"Basic rack: dedendum in modules", "Basic rack: root radius in modules"}


def test_the_output_never_replaces_the_file(library_gear):
    with pytest.raises(InputError, match="would replace"):
        pipeline.step(case_with({"file": library_gear}), library_gear.parent, dxf=True)


def test_a_studys_rows_change_with_the_file(library_gear, tmp_path):
    (own := tmp_path / "own.dxf").write_bytes(library_gear.read_bytes())
    case = case_with({"file": str(own)}) | {"study": {"vary": {"load.torque": [10, 20]}}}
    before = plan_study(case, True).case(0)
    assert plan_study(case, True).case(0) == before
    drawing(own, library_outline())
    assert plan_study(case, True).case(0) != before
    varied = case | {"study": {"vary": {"pinion.file": [str(own), str(library_gear)]}}}
    assert plan_study(varied, True).case(1)["pinion"]["file"]["name"] == "pinion.dxf"


def test_a_browsers_case_takes_an_upload_and_no_path(library_gear):
    (file,) = uploaded_gears(library_gear.read_bytes(), "a.dxf", None, None)
    assert design_of(json.loads(json.dumps(case_with({"file": file})))).duty.pair.pinion.teeth == 20
    with pytest.raises(InputError, match="opens no file by name"):
        design_of(case_with({"FILE": str(library_gear)}))


# Teeth, module, helix angle, face width, tip diameter and transverse thickness, from the samples' own list.
MEASURED = {
    "fusion_spur_z10_m5_pockets.step": [(10, 5, 0, 5, 60, 7.85)],
    "onshape_spur_z25_m2_axis_y_metres.step": [(25, 2, 0, 10, 54, 3.134)],
    "fusion_helical_z24_m1_b20.step": [(24, 1, 20, 8, 27.54, 1.61)],
    "zoo_spur_z20_m0.9083_metres.step": [(20, 0.9083, 0, 8, 19.98, 1.565)],
    "compound_z55_z12_m1_axis_x.step": [(12, 1, 0, 7, 13.78, 1.336), (55, 1, 0, 5, 56.8, 1.355)],
    "ring_z36_m1_arc_flanks_in_housing.step": [(36, 1, 0, 6.5, 34, 1.375)],
    "polyline_spur_z31_cp8.dxf": [(31, 8 / pi, 0, 0, 84.03, None)],
}


@pytest.mark.slow
@pytest.mark.skipif(not SAMPLES.is_dir(), reason="other people's files are not part of the project")
@pytest.mark.parametrize("name", MEASURED)
def test_other_peoples_files(name):
    found = (drawn_toothings if name.endswith(".dxf") else solid_toothings)(SAMPLES / name)
    gears = sorted((recognised(toothing, name) for toothing in found), key=lambda gear: gear.teeth)
    for gear, (*sizes, thickness) in zip(gears, MEASURED[name], strict=True):
        own = gear.teeth, gear.module, gear.helix_angle, gear.face_width or 0, gear.tip_diameter
        assert own == pytest.approx(sizes, rel=3e-4)
        assert (gear.pressure_angle, gear.internal) == (20, name.startswith("ring"))
        assert thickness is None or gear.transverse_tooth_thickness == pytest.approx(thickness, rel=0.01)
