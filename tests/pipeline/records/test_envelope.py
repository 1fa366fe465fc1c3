"""Texts through JSON: a report words them afterwards as it would have before."""

import json
import marshal
from math import inf

import numpy as np
import pytest
from pydantic import ValidationError

from geometry.messages import Formula, Quantity, Text, fails, joined, note
from pipeline.records.envelope import Assumed, Envelope, json_text
from pipeline.records.record import Name, Words
from pipeline.report.presentation import Presentation, presented, worded

STAGE = Text("Stage {number}", number=np.int64(2))


class Sample(Envelope):
    names: list[Name]
    formulas: list[Words]
    absent: float | None = None


def sample():
    values = {"tip": Quantity(np.float64(25.4), "mm"), "life": inf, "gears": joined([Text("sun"), "ring {x}"])}
    return Sample(
        format=1,
        name="{name}",
        versions={},
        assumptions=[Assumed(key="a.b", value=1.5, reason=Text("{size:gu}", size=Quantity(50.8, "mm")))],
        messages=[fails("gear.tip", "{tip:.1fu}; {life:g}; {gears}", **values).under(STAGE, "wheel")],
        names=[STAGE, "wheel", "{stage} 1.5"],
        formulas=[Formula("max(b, 0.5)"), Text("wheel")],
    )


def shown(results):
    with presented(Presentation("pt-BR", "us")):
        return list(map(worded, (*results.messages, results.assumptions[0].reason, *results.names, *results.formulas)))


def test_saved_texts_are_worded_as_fresh_ones():
    back = Sample.from_json(json.loads(json_text(sample().as_json())))
    expected = ["Estágio 2: wheel: 1,000 in; inf; solar, ring {x}", "2 in", "Estágio 2", "wheel", "{stage} 1.5"]
    assert shown(back) == shown(sample()) == [*expected, "max(b; 0,5)", "coroa"]
    assert (back.messages[0].id, back.messages[0].severity) == ("gear.tip", "fails")
    assert back.as_json() == sample().as_json()


def test_the_json_has_english_sentences_and_leaves_out_what_is_absent():
    data = sample().as_json()
    assert data["warnings"] == ["Stage 2: wheel: 25.4 mm; inf; sun, ring {x}"]
    assert data["messages"][0]["values"]["tip"] == {"value": 25.4, "unit": "mm"}
    assert data["assumptions"] == [{"key": "a.b", "value": 1.5, "reason": "50.8 mm"}]
    assert "absent" not in data


def test_results_with_warnings_alone_keep_them_as_they_are():
    data = {key: value for key, value in sample().as_json().items() if key not in ("messages", "texts")}
    assert shown(Sample.from_json(data))[:3] == [*data["warnings"], "50.8 mm", "Stage 2"]


@pytest.mark.parametrize(
    "template", ["{other}", "{tip.unit}", "{tip!r}", "{tip:>99}", "{gears:.2f}", "{tip:d}", "{tip", "{}"]
)
def test_a_stored_template_that_cannot_be_filled_is_refused(template):
    data = sample().as_json()
    data["messages"][0]["template"] = template
    with pytest.raises(ValidationError) as raised:
        Sample.from_json(data)
    assert raised.value.errors()[0]["loc"] == ("messages", 0)


@pytest.mark.parametrize("change", [{"format": "1"}, {"absent": "1.5"}, {"absent": True}, {"names": [1]}])
def test_no_value_is_taken_for_another_type(change):
    with pytest.raises(ValidationError, match=next(iter(change))):
        Sample.from_json(sample().as_json() | change)


def test_the_json_holds_no_subclass_of_a_plain_type():
    reason = Text("{size:gu} of {gear}", size=Quantity(np.float64(2), Text("mm")), gear=Text(Text("pinion")))
    assumed = Assumed(key=Text("key"), value={Text("a"): [np.float64(1), Text("b")]}, reason=reason)
    message = note("a.b", "{count}", count=np.int64(3)).under(Text("FE"))
    whole = Envelope(format=1, name=Text("name"), versions={}, assumptions=[assumed], messages=[message])
    assert marshal.loads(marshal.dumps(data := whole.as_json())) == data  # marshal takes exact types alone
