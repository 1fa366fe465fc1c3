"""The user's own gear files. They are read in a child process, and a case keeps what was measured, not their names."""

import codecs
import hashlib
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import asdict, replace
from math import pi
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from pydantic import ValidationError

from geometry.errors import InputError
from geometry.messages import Text, joined
from geometry.recognition.toothing import NoGearError, Toothing
from pipeline.case.reading.files import read_bytes, within
from pipeline.case.tables.pair import GearTable, SharedKeys

LARGEST_GEAR_FILE = 100_000_000  # bytes
READING_SECONDS = 300.0
ROLES = "pinion", "idler", "wheel", "sun", "planet", "ring"
_MOST_REMEMBERED = 32
_BINARY_DXF = b"AutoCAD Binary DXF"
_DXF = re.compile(rb"^\s*0\s+SECTION\s", re.MULTILINE)
_WRITTEN = re.compile(rf"(?i)(stage\d+_)?({'|'.join(ROLES)}|pair|train)[.](step|dxf)")
_remembered: dict[tuple[object, ...], list[Toothing]] = {}


def _recognise(path: Path, module: float | None, internal: bool | None) -> list[Toothing] | Text:
    """In the child. Returns the cause if there is no gear: whatever a foreign file makes a reader raise is one."""
    if path.suffix == ".step":
        from geometry.recognition.solid import solid_toothings
    else:
        from geometry.recognition.drawing import drawn_toothings
    try:
        return solid_toothings(path) if path.suffix == ".step" else drawn_toothings(path, module, internal)
    except NoGearError as error:
        return error.args[0]
    except MemoryError:
        raise
    except Exception as error:
        return Text("it is damaged, or its shapes cannot be followed ({why}).", why=type(error).__name__)


def _plain(data: bytes) -> bytes:
    """Without what a text editor may have added, and the readers stumble on: a byte-order mark, and trailing blanks."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        data = data.decode("utf-16", "replace").encode()
    data = data.removeprefix(codecs.BOM_UTF8)
    if data.startswith(_BINARY_DXF) or not _DXF.search(data[:20_000]):
        return data
    return b"\n".join(line.rstrip() for line in data.splitlines()) + b"\n"


def _suffix(data: bytes, name: str) -> str:
    """By the content, whatever the file is called."""
    if b"ISO-10303-21" in data[:2000]:
        if b"END-ISO-10303-21" not in data:
            raise InputError(name, "it is damaged: it ends before its data does.")
        return ".step"
    if _DXF.search(data[:20_000]) or data.startswith(_BINARY_DXF):
        return ".dxf"
    raise InputError(name, "it is neither a STEP nor a DXF file. Export the gear as one of these, uncompressed.")


def _read(data: bytes, name: str, suffix: str, module: float | None, internal: bool | None) -> list[Toothing]:
    from fea.processes import Child, EndedError, TimeLimitError  # few cases need it, and it is slow to load

    child = Child(environment={"OMP_NUM_THREADS": "1"})
    with TemporaryDirectory(prefix="gearfea-") as folder:
        path = Path(folder, "gear" + suffix)
        path.write_bytes(data)
        try:
            found = child.call(_recognise, path, module, internal, seconds=READING_SECONDS)
        except EndedError:
            found = Text("the CAD kernel crashed on it. It may be damaged.")
        except TimeLimitError:
            found = Text(
                "reading it took over the limit of {seconds:g} s. Export the gear alone.", seconds=READING_SECONDS
            )
        finally:
            child.close()
    if isinstance(found, Text):
        raise InputError(name, found)
    return found


def toothings_in(data: bytes, name: str, module: float | None = None, internal: bool | None = None) -> list[Toothing]:
    """Of a file's content. `module` and `internal` settle what a drawing leaves open: its unit and its inside."""
    digest, data = hashlib.sha256(within(data, name, LARGEST_GEAR_FILE)).hexdigest(), _plain(data)
    suffix = _suffix(data, name)
    key = (digest, module, internal) if suffix == ".dxf" else (digest,)
    found = _remembered.get(key) or _read(data, name, suffix, module, internal)
    if len(_remembered) >= _MOST_REMEMBERED:
        _remembered.clear()
    _remembered[key] = found
    return [replace(toothing, name=Path(name).name[:200], sha256=digest) for toothing in found]


def read_toothings(path: Path, module: float | None = None, internal: bool | None = None) -> list[Toothing]:
    return toothings_in(read_bytes(path, LARGEST_GEAR_FILE), str(path), module, internal)


def as_table(toothing: Toothing) -> dict[str, Any]:
    """As a case holds it."""
    return {
        key: list(value) if isinstance(value, tuple) else value
        for key, value in asdict(toothing).items()
        if value is not None
    }


def _stated(model: type[GearTable | SharedKeys], table: object, key: str) -> Any:
    """One key's value, or None if it is missing or wrong: the case's own validation will say why."""
    if not isinstance(table, Mapping) or key not in table:
        return None
    try:
        return getattr(model.model_validate(({"teeth": 5} if model is GearTable else {}) | {key: table[key]}), key)
    except ValidationError:
        return None


def stated_module(shared: object) -> float | None:
    """Roughly, from a [pair] or a [[stage]] that is not validated yet."""
    module, transverse, diametral, circular = (
        _stated(SharedKeys, shared, key) for key in ("module", "transverse_module", "diametral_pitch", "circular_pitch")
    )
    return module or transverse or (diametral and 25.4 / diametral) or (circular and circular / pi)


def _wanted(found: list[Toothing], teeth: int | None, internal: bool | None, name: str) -> Toothing:
    """Of several gears, the one that the table's teeth choose. Equal gears, as planets are, count as one."""
    suited = [one for one in found if teeth in (None, one.teeth) and internal in (None, one.internal)]
    kinds = {(one.teeth, one.internal, round(one.tip_radius, 2), one.face_width, round(one.twist, 4)) for one in suited}
    if len(kinds) == 1 or len(found) == 1:
        return (suited or found)[0]
    counts = joined(map(str, sorted({one.teeth for one in found})))
    if len({kind[:2] for kind in kinds}) == 1:
        raise InputError(name, "it holds different gears of {teeth} teeth. Export one alone.", teeth=suited[0].teeth)
    raise InputError(name, "it holds gears of {counts} teeth. Choose one by the key teeth.", counts=counts)


def _measured(gear: Mapping[str, Any], shared: object, key: str, folder: Path) -> Mapping[str, Any]:
    if not str(gear["file"]) or "\0" in str(gear["file"]):
        raise InputError(f"{key}.file", "give the name of a STEP or DXF file.")
    path = folder / gear["file"]
    teeth, internal = (_stated(GearTable, gear, name) for name in ("teeth", "internal"))
    internal = True if key.endswith(".ring") else internal
    try:
        found = read_toothings(path, stated_module(shared), internal)
        return {**gear, "file": as_table(_wanted(found, teeth, internal, str(path)))}
    except InputError as error:
        raise InputError(f"{key}.file", joined([error.key, error.cause], ": ")) from None


Change = Callable[[Mapping[str, Any], object, str], Mapping[str, Any]]


def changing_named_files(tables: Mapping[str, Any], change: Change) -> Mapping[str, Any]:
    """The case with each gear's table that names a file changed. `change` also gets the shared table and the key."""

    def changed(holder: Any, shared: object, prefix: str) -> Any:
        if not isinstance(holder, Mapping):
            return holder
        gears = {role: holder[role] for role in ROLES if isinstance(holder.get(role), Mapping)}
        named = {role: gear for role, gear in gears.items() if isinstance(gear.get("file"), str | Path)}
        return {**holder, **{role: change(gear, shared, prefix + role) for role, gear in named.items()}}

    if not isinstance(stages := tables.get("stage"), list | tuple):
        return changed(tables, tables.get("pair"), "")
    return {**tables, "stage": [changed(one, one, f"stage[{number}].") for number, one in enumerate(stages, 1)]}


def with_measured_gears(tables: Mapping[str, Any], folder: Path) -> Mapping[str, Any]:
    """The case with what was measured in place of each file's name, which is relative to `folder`.

    A file may supply all of [pair], which the case can then leave out.
    """
    measured = changing_named_files(tables, lambda gear, shared, key: _measured(gear, shared, key, folder))
    return measured if "stage" in tables or measured == tables else {"pair": {}, **measured}


def check_files_survive(sources: Iterable[Toothing], out: Path) -> None:
    """The STEP and DXF files that are written have the gears' names, as a user's own often do."""
    for source in sources:
        path = out / Path(source.name).name
        written = _WRITTEN.fullmatch(path.name) and path.is_file()
        if written and hashlib.sha256(read_bytes(path, LARGEST_GEAR_FILE)).hexdigest() == source.sha256:
            raise InputError("--out", "the output would replace {path}. Choose another folder.", path=str(path))
