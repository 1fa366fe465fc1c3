from copy import deepcopy
from dataclasses import replace

import pytest
from cases import changed, results_of

from fea.store import STORE, Store
from pipeline.jobs.kept import also_keyed_by, kept_files
from pipeline.jobs.run import _reports
from pipeline.jobs.saved import load_saved
from pipeline.report.presentation import Presentation, presented
from pipeline.report.sections.contents import sections
from pipeline.report.sections.cover import cover
from pipeline.report.writers import pictures
from pipeline.report.writers.formats import Reports
from pipeline.results.whole import PairResults


@pytest.fixture
def store(tmp_path_factory):
    token = STORE.set(Store(tmp_path_factory.mktemp("store"), ""))
    yield STORE.get()
    STORE.reset(token)


def test_files_are_made_again_only_for_other_inputs_or_after_damage(store, tmp_path_factory):
    made = []

    def write(folder):
        made.append(folder)
        (folder / "b.step").write_text(f"call {len(made)}")
        (folder / "a.step").write_text("")
        return ["b.step", "a.step"]

    def content(inputs):
        folder = tmp_path_factory.mktemp("out")
        return [(folder / name).read_text() for name in kept_files(write, folder, inputs)]

    assert content(20.0) == content(20.0) == ["call 1", ""]
    assert content(20.1) == ["call 2", ""]
    for file in store.folder.iterdir():
        if file.suffix != ".npz":
            file.write_text("damaged")
    assert content(20.0) == content(20.0) == ["call 3", ""]


def test_a_report_is_kept_for_the_same_results_in_the_same_words(store, tmp_path, monkeypatch):
    made = []
    monkeypatch.setattr(Reports, "write", lambda *_: made.append(True) or [])
    for power, units, count in ((3, "si", 1), (3, "si", 1), (3, "us", 2), (4, "us", 3)):
        _reports(Reports.chosen([], "en", units), results_of(changed(load={"power": power})), {}, tmp_path)
        assert len(made) == count


def test_a_picture_is_drawn_again_only_if_what_it_shows_has_changed(store, pump_run, monkeypatch):
    drawn = []

    def png(picture, _):
        drawn.append(picture.plot)
        return picture.caption.encode()

    def modules_drawn(results, makers="the same", units="si"):
        drawn.clear()
        with also_keyed_by(makers), presented(Presentation(units=units)):
            files = pictures.draw_all(sections(results, fields), cover(results))
        assert all(file == picture.caption.encode() for picture, file in files.items())
        return [plot.func.__module__.rpartition(".")[2] for plot in drawn]

    monkeypatch.setattr(pictures, "png", png)
    saved = load_saved(pump_run.out)
    fields = saved.fields()
    every = modules_drawn(saved.results)
    assert modules_drawn(load_saved(pump_run.out).results) == []
    assert modules_drawn(saved.results, "upgraded") == modules_drawn(saved.results, units="us") == every

    other = deepcopy(pump_run.results)
    other["fea"]["service"]["face"]["load"][0] += 1
    again = modules_drawn(PairResults.from_json(other))
    assert "service" in again and not {"stills", "fields", "plane", "drawings"} & set(again)
    fields["wheel_root"] = replace(fields["wheel_root"], points=2 * fields["wheel_root"].points)
    assert modules_drawn(saved.results) == ["fields", "fields"]
