"""The PDF, the workbook and the gear data sheet."""

import shutil
import subprocess
from io import BytesIO
from math import prod

import pytest
from cases import PLAIN, changed, example, results_of
from openpyxl import load_workbook

from pipeline.report.document import Bullets, Number, Section, Symbol, Table
from pipeline.report.presentation import Presentation, presented
from pipeline.report.sections.data_sheet import data_sheets
from pipeline.report.sections.listings import input_sections
from pipeline.report.writers.html import page
from pipeline.report.writers.pdf import pdf
from pipeline.report.writers.terminal import as_text
from pipeline.report.writers.workbook import workbook
from pipeline.results.reading import read_results

AWKWARD = '=1+1 #panic("x") $a$ @b <c> \\d *e* [f] `g` // &lt; 😀'


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs poppler to read the PDF")
def test_a_pdf_keeps_text_as_text_and_repeats_table_heads():
    rows = [[Symbol("sigma_F0"), AWKWARD, Number(float(index))] for index in range(120)]
    table = Table(AWKWARD, ["Symbol", "Words", "Figure"], rows)
    content = [Section(AWKWARD, [AWKWARD, Bullets([AWKWARD, "\0\ud800" + "w" * 300], warning=True), table], AWKWARD)]
    done = subprocess.run(["pdftotext", "-layout", "-", "-"], input=pdf(AWKWARD, content, ""), capture_output=True)
    text = done.stdout.decode()
    first, *pages = text.split("\f")[:-1]
    assert "Contents" in first
    assert len(pages) > 1
    for number, leaf in enumerate(pages, 2):
        assert "Figure" in leaf
        assert f"{number}/{len(pages) + 1}" in leaf.replace(" ", "")
    assert text.count(AWKWARD[:-2]) > 120
    assert text.count("σ") == 120
    assert text.count("w") == 300


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs poppler to read the PDF")
def test_no_line_ends_inside_a_percentage():
    blocks = ["i " * shift + "12.5 % " * 40 for shift in range(8)]
    made = pdf("", [Section("Shares", blocks)], "", loose_sheets=True)
    paper = subprocess.run(["pdftotext", "-", "-"], input=made, capture_output=True).stdout.decode()
    for text in (paper.replace("\xa0", " "), as_text(blocks)):
        assert text.count("12.5 %") == 8 * 40


def book_of(results, *presentation):
    with presented(Presentation(*presentation)):
        return load_workbook(BytesIO(workbook(results)))


def row_of(sheet, label):
    return next(row[1:] for row in sheet.values if row[0] == label)


def test_a_workbook_holds_unrounded_numbers_with_units(pump_run):
    results = pump_run.results
    book = book_of(saved := read_results(pump_run.out / "results.json"))
    assert " ".join(book.sheetnames) == "Summary Warnings Advice Geometry Gear data AGMA ISO FE curves Assumptions"
    assert row_of(book["ISO"], "sigma_F")[1:4:2] == (pytest.approx(results["iso"]["pinion"]["sigma_F"], 1e-14), "MPa")
    assert row_of(book["FE curves"], 1)[0] == pytest.approx(results["fea"]["transmission_error"]["values"][0])
    assert row_of(book["Assumptions"], "load.temperature")[0] == 70
    customary = book_of(saved, "pt-BR", "us")
    assert row_of(customary["Dados das engrenagens"], "Distância entre centros")[1:3] == (
        pytest.approx(84 / 25.4),
        "in",
    )


def test_a_workbook_s_verdict_wraps():
    sheet = book_of(results_of(example("pump")))["Summary"]
    (cell,) = (cell for cell in sheet["A"] if "The main causes" in str(cell.value))
    assert cell.alignment.wrap_text
    assert cell.coordinate in sheet.merged_cells
    assert sheet.row_dimensions[cell.row].height >= 30


def test_no_text_becomes_a_formula():
    case = example("wind-turbine") | {"name": AWKWARD + "\x07"}
    case["stage"][1]["name"] = "=A1/[x]:*?"
    book = book_of(results_of(case))
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert {cell.data_type for cell in cells} == {"n", "s"}
    assert {AWKWARD + " ", "=A1/[x]:*?"} <= {cell.value for cell in cells}


def sheets_of(case):
    return {sheet.title: " ".join(as_text(sheet.blocks).split()) for sheet in data_sheets(results_of(case))}


def test_a_data_sheet_gives_sizes_to_the_micrometre():
    assert "Span W_k 307.943 mm" in sheets_of(example("iso-example-1"))["Gear data: Wheel"]


def test_a_train_has_one_sheet_for_each_gear():
    sheets = sheets_of(example("wind-turbine"))
    assert len(sheets) == 7
    assert sheets["Gear data: Planetary stage: planet"].count("Mating gear") == 2
    ring = sheets["Gear data: Planetary stage: ring"]
    assert "Size between two balls" in ring
    assert "Span" not in ring


def test_a_narrow_helical_face_gets_a_note():
    narrow = sheets_of(changed(pair={"helix_angle": 30, "face_width": 20}))
    assert ["too narrow" in text for text in narrow.values()] == [False, True]
    assert ["right hand" in text for text in narrow.values()] == [True, False]
    assert "too narrow" not in "".join(sheets_of(PLAIN).values())


def test_the_inputs_are_listed_with_their_units():
    tables = [section.blocks[0] for section in input_sections(results_of(example("wind-turbine")), [])]
    values = {row[0]: row[1] for table in tables for row in table.rows}
    keys = "load.power", "load.temperature", "stage[2].face_width", "stage[1].pressure_angle", "stage[1].sun.teeth"
    assert [values[key] for key in keys] == ["2500 kW", "65 °C", "767.27 mm", "20 deg", "26"]


def test_a_page_sets_formulas_as_mathematics_and_a_user_s_words_as_typed():
    formula = Symbol("c_prime cos(beta)^2 Z_NT_1e10 c_gamma_alpha, of iso.factors.Z_NT_1e10")
    table = Table("", ["", ""], [[formula, "beta^2"]], note="The target is S_F = 1.4.")
    html = page("", [Section("", ["The beta stage", table])], "")
    assert "c\N{PRIME} cos(β)<sup>2</sup> Z<sub>NT 1e10</sub> c<sub>γα</sub>, of iso.factors.Z_NT_1e10" in html
    for words in ("<td>beta^2</td>", "The beta stage", "The target is S<sub>F</sub> = 1.4."):
        assert words in html


def test_a_figure_that_rounds_up_to_a_power_of_ten_keeps_its_count_of_digits():
    assert [str(Number(value, digits=3)) for value in (0.9996, 0.9994, 99.97)] == ["1.00", "0.999", "100"]


@pytest.mark.parametrize(("wheel", "sign"), [({}, "+"), ({"internal": True}, "-")])
def test_iso_s_nominal_contact_stress_follows_from_the_formula_on_its_sheet(wheel, sign):
    results = results_of(changed(PLAIN, wheel=wheel))
    iso, pinion = results.iso, results.geometry.pinion
    formula = next(factor.formula for factor in iso.factors if factor.symbol == "sigma_H0")
    assert formula.endswith(f"sqrt(F_t / (d_1 b) (u {sign} 1) / u)")
    u = results.geometry.wheel.teeth / pinion.teeth
    load = iso.value("F_t") / (pinion.reference_diameter * pinion.face_width) * (u + int(f"{sign}1")) / u
    factors = prod(iso.value(symbol) for symbol in formula.split()[:4])
    assert iso.value("sigma_H0") == pytest.approx(factors * load**0.5)
