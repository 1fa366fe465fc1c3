"""Messages as they are shown."""

import pytest
from cases import PLAIN, changed, example, results_of

from geometry.messages import Quantity, Text, doubtful, fails, note
from pipeline.report.presentation import Presentation, presented
from pipeline.report.sections.messages import merged, message_lists, shown_messages
from pipeline.report.writers.terminal import as_text


def rough(rz, *places):
    template = "the fillet's Rz is {rz:.3gu}; over {most:gu} ISO's Y_RrelT is extrapolated."
    found = doubtful("iso.rough_fillet", template, rz=Quantity(rz, "um"), most=Quantity(40, "um"))
    return found.under(*map(Text, places))


def test_the_gravest_comes_first_and_a_note_is_called_a_note():
    messages = [note("a.note", "C."), doubtful("a.doubt", "B."), fails("a.failure", "A.")]
    assert as_text(message_lists(messages)) == "fails: A.\nwarning: B.\n\nnote: C.\n"


def test_twins_are_merged_and_keep_every_figure():
    [same] = shown_messages([rough(50, "ISO", "pinion"), rough(50, "ISO", "wheel")])
    assert same.text.startswith("ISO: pinion and wheel: the fillet's Rz is 50 um; over 40 um")
    with presented(Presentation("pt-BR", "us")):
        [unlike] = shown_messages([rough(50.8, "ISO", "pinion"), rough(76.2, "ISO", "wheel")])
    assert unlike.text.startswith("ISO: pinhão: ")
    assert "2000 µin; acima de 1575 µin" in unlike.text
    assert unlike.text.endswith("Idem: coroa (3000 µin).")


def test_twins_that_differ_in_several_figures_keep_their_own_sentences():
    template = "{aim} rises by {rise:.0%} at {load:.0%} of the load."
    rises = [("Peak pressure", 0.12, 0.5), ("Root stress", 0.11, 1.0), ("Loss", 0.2, 0.5)]
    messages = [note("a.rise", template, aim=Text(aim), rise=rise, load=load) for aim, rise, load in rises]
    assert [one.text for one in shown_messages(messages)] == [
        "Peak pressure rises by 12% at 50% of the load. Likewise: Loss (20%).",
        "Root stress rises by 11% at 100% of the load.",
    ]


def test_both_standards_and_a_train_s_meshes_share_an_item_while_the_results_keep_each_sentence():
    results = results_of(example("wind-turbine"))
    assert sum("b/d" in sentence for sentence in results.warnings) == 4
    [slender] = [one.text for one in shown_messages(results.messages) if "b/d" in one.text]
    assert all(
        word in slender for word in ("AGMA", "ISO", "is 2.61", "Likewise: High-speed stage, stage[3].pinion (2.43).")
    )


@pytest.mark.parametrize("helix_angle", [0, 30])
@pytest.mark.parametrize("accuracy_grade", [5, 8])
@pytest.mark.parametrize(("steel", "power"), [("16MnCr5", 15), ("42CrMo4", 1)])
def test_a_sound_ordinary_pair_has_only_notes(helix_angle, accuracy_grade, steel, power):
    gears = {"material": {"name": steel, "grade": 2}, "accuracy_grade": accuracy_grade}
    tables = {"pair": {"helix_angle": helix_angle}, "load": {"power": power}, "lubricant": {"grade": 220}}
    results = results_of(changed(PLAIN, gears, **tables))
    assert results.verdict.passes
    assert [message for message in results.messages if message.severity != "note"] == []


def test_messages_on_different_keys_are_no_twins():
    shown = [one.text for one in shown_messages(results_of(example("wind-turbine")).messages)]
    modes = [("scuffing_stage" in text, "micropitting_stage" in text) for text in shown]
    assert {(True, False), (False, True)} <= set(modes)
    assert (True, True) not in modes


@pytest.mark.parametrize(
    ("key", "warned"), [("tip_chamfer", False), ("tip_rounding", False), ("crowning", True), ("tip_relief", True)]
)
def test_rigid_teeth_draw_a_warning_only_for_what_they_cannot_show(key, warned):
    results = results_of(changed(PLAIN, {key: "20 um"}, lubricant={"grade": 220}))
    assert any(message.id == "flank.rigid_teeth" for message in results.messages) == warned


def test_a_twin_s_percentage_keeps_its_sign():
    twins = [Text("{share:.0f} % is loaded.", share=share).under(gear) for gear, share in (("a", 72.0), ("b", 81.0))]
    assert merged(twins) == ["a: 72 % is loaded. Likewise: b (81 %)."]
