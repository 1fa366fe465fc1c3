"""The store gives back what was put in, or nothing."""

import io
import json
import os
import pickle
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest

from fea.elasticity import Elastic
from fea.mesh.section import Mesh
from fea.store import STORE, Store, remembered, scratch_file
from geometry.cad.edges import EdgeName

KEY = "a" * 40
calls = []


@remembered
def doubled(values, elastic=None):
    calls.append(values)
    return 2 * np.asarray(values), io.BytesIO(b"factors" * 50)


@pytest.fixture
def store(tmp_path):
    calls.clear()
    token = STORE.set(own := Store(tmp_path, "1"))
    yield own
    STORE.reset(token)


def answer(*arguments, **named):
    values, file = doubled(*arguments, **named)
    with file:
        file.seek(0)
        return values.tolist(), file.read()


def test_a_scratch_file_outlives_its_closing_and_a_named_file_is_copied(store, tmp_path):
    with scratch_file() as scratch, (tmp_path / "own").open("w+b") as named:
        scratch.write(b"factors")
        named.write(b"solid")
        for _ in range(2):  # the second finds the names taken
            store.write(KEY, (scratch, named))
        named.write(b", edited")
    first, second = store.read(KEY)
    with first, second:
        assert [os.fstat(file.fileno()).st_size for file in (first, second)] == [7, 5]
        first.seek(0)
        assert first.read() == b"factors"


def test_a_value_keeps_its_types(store):
    mesh = Mesh(np.array([1 + 2j]), np.arange(6)[None], {EdgeName("flank", 0, 1): np.arange(3)})
    store.write(KEY, (mesh, [None, 0.1, np.float32(2), 1j, "é"]))
    read, plain = store.read(KEY)
    assert isinstance(read, Mesh) and read.nodes.tolist() == [1 + 2j]
    assert [name.kind for name in read.lines] == ["flank"]
    assert plain == [None, 0.1, 2, 1j, "é"] and type(plain[2]) is np.float32


def test_every_argument_and_the_version_decide(store):
    steel = Elastic(206000.0, 0.3)
    for _ in range(2):
        for values in (np.zeros(2), np.zeros((1, 2)), np.zeros(2, int), np.array([0, 1e-300])):
            answer(values)
        for elastic in (steel, Elastic(206000.0, np.nextafter(0.3, 1))):
            answer([1], elastic=elastic)
    assert len(calls) == 6
    STORE.set(replace(store, version="2"))
    answer([1], elastic=steel)
    assert len(calls) == 7


def test_damage_anywhere_is_mended(store):
    right = answer([1.5, 2.5])
    assert right == ([3.0, 5.0], b"factors" * 50)
    for file in list(store.folder.iterdir()):
        whole = file.read_bytes()
        flipped = (whole[:i] + bytes([whole[i] ^ 16]) + whole[i + 1 :] for i in range(0, len(whole), 7))
        for damaged in (b"", whole[: len(whole) // 2], *flipped):
            file.write_bytes(damaged)
            assert answer([1.5, 2.5]) == right
        file.unlink()
        assert answer([1.5, 2.5]) == right
    calls.clear()
    assert answer([1.5, 2.5]) == right and not calls


class Touches:
    def __init__(self, path):
        self.path = path

    def __reduce__(self):
        return os.mkdir, (self.path,)


def test_reading_runs_no_code(store):
    entry, mark = store.folder / f"{KEY}.npz", str(store.folder / "mark")
    for arrays in (
        {"shape": json.dumps([KEY, ["leaf", 0]]), "array0": np.array([Touches(mark)])},
        {"shape": json.dumps([KEY, ["os:mkdir", [mark]]])},
        {"shape": json.dumps([KEY, ["fea.store:Path", [mark]]])},
        None,
    ):
        np.savez(entry, **arrays) if arrays else entry.write_bytes(pickle.dumps(Touches(mark)))
        with pytest.raises(KeyError):
            store.read(KEY)
    assert not os.path.exists(mark)


def test_trimming_keeps_what_was_used_last_and_the_files_of_others(store):
    keys = [letter * 40 for letter in "abc"]
    for age, key in enumerate(keys):
        store.write(key, np.zeros(10_000))
        os.utime(store.folder / f"{key}.npz", (age, age))
    (store.folder / "notes.txt").write_bytes(bytes(500_000))
    store.read(keys[0])
    store.trim(200_000)
    assert [store.has(key) for key in keys] == [True, False, True]
    assert (store.folder / "notes.txt").exists()


def test_writers_and_a_trimmer_at_once_never_give_a_wrong_value(store):
    def use(number):
        STORE.set(store)
        if number % 5 == 0:
            store.trim(0)
        return answer([number % 2])[0]

    with ThreadPoolExecutor(4) as threads:
        assert list(threads.map(use, range(100))) == [[0], [2]] * 50


def test_a_folder_that_has_gone_costs_only_time(store):
    store.folder.rmdir()
    assert answer([1])[0] == [2]
