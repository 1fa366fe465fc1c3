"""Values of slow, pure functions, kept on disk by their arguments.

An entry is an .npz file of plain arrays, with the value's shape as JSON among them. Reading it imports nothing and
calls nothing that it names. Files appear whole or not at all, and have checksums, so runs may share a folder without
locks. Whatever cannot be read or written is computed again.
"""

import hashlib
import json
import os
import pickle
import secrets
import shutil
import sys
import tempfile
import zipfile
import zlib
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass, fields, is_dataclass
from functools import partial, wraps
from pathlib import Path
from types import SimpleNamespace
from typing import IO, Any, ParamSpec, TypeVar

import numpy as np
from numpy.lib.format import read_array

from geometry.messages import Text

MOST_BYTES = 2_000_000_000
_OWN_FILES = "[0-9a-f]" * 40 + ".*"  # the folder may hold others, which are left alone
_UNNAMED: int = getattr(os, "O_TMPFILE", 0)
_PACKAGES = "geometry", "fea", "pipeline"
_Parameters = ParamSpec("_Parameters")
_Value = TypeVar("_Value")


def _encoded(value: Any, leaf: Callable[[Any], int]) -> Any:
    """As JSON. `leaf` takes each part that has no such form, such as an array, and gives its number."""
    kind, each = type(value), partial(_encoded, leaf=leaf)
    if value is None or kind in (bool, int, float, str):
        return value
    if kind in (tuple, list):
        return [kind.__name__, [each(part) for part in value]]
    if kind is dict:
        return ["dict", [each(item) for item in value.items()]]
    name = f"{kind.__module__}:{kind.__name__}"
    if is_dataclass(kind):
        return [name, [each(getattr(value, one.name)) for one in fields(kind)]]
    if isinstance(value, tuple):
        return [name, [each(part) for part in value]]
    if isinstance(value, Text):
        return [name, [str(value), each(vars(value))]]
    if hasattr(kind, "model_construct"):  # a record of pydantic's
        return [name, [each(vars(value))]]
    return ["scalar" if isinstance(value, np.generic | complex) else "leaf", leaf(value)]


def _decoded(shape: Any, leaf: Callable[[int], Any]) -> Any:
    if not isinstance(shape, list):
        return shape
    name, content = shape
    if name in ("leaf", "scalar"):
        return leaf(content) if name == "leaf" else leaf(content)[()]
    parts = [_decoded(part, leaf) for part in content]
    if name in ("tuple", "list", "dict"):
        return {"tuple": tuple, "list": list, "dict": dict}[name](parts)
    module, _, title = name.partition(":")
    kind = vars(sys.modules[module])[title]
    if kind.__module__.partition(".")[0] not in _PACKAGES:
        raise ValueError(f"{name} is not a type of this product")
    if issubclass(kind, tuple):
        return tuple.__new__(kind, parts)
    if issubclass(kind, Text):
        text = str.__new__(kind, parts[0])
        vars(text).update(parts[1])
        return text
    if hasattr(kind, "model_construct"):
        return kind.model_construct(**parts[0])
    made = object.__new__(kind)
    vars(made).update(zip((one.name for one in fields(kind)), parts, strict=True))
    return made


class _Describer(pickle.Pickler):
    """Bytes that are the same for equal values, in any process. They are for a digest alone, and are never loaded."""

    def __init__(self, take: Callable[[bytes], object]) -> None:
        super().__init__(SimpleNamespace(write=take))
        self.fast = True  # or an object that comes twice would differ from two equal ones

    def reducer_override(self, value: Any) -> Any:
        """Without what is no part of a value: cached properties, an array's layout, a record's set of given fields."""
        kind = type(value)
        if isinstance(value, np.ndarray) and not value.dtype.hasobject:
            parts: object = value.dtype.str, value.shape, value.tobytes()
        elif is_dataclass(kind):
            parts = [getattr(value, one.name) for one in fields(kind)]
        elif isinstance(value, Text):
            parts = str(value), vars(value)
        elif hasattr(kind, "model_construct"):
            parts = vars(value)
        else:
            return NotImplemented
        return tuple, ((kind.__module__, kind.__name__, parts),)


def scratch_file() -> IO[bytes]:
    """A temporary file. On Linux a store on the same file system keeps it without a copy: never change it then."""
    with suppress(OSError):
        if _UNNAMED:
            return open(os.open(tempfile.gettempdir(), _UNNAMED | os.O_RDWR, 0o600), "w+b")
    return tempfile.TemporaryFile()


def _checksum(stream: IO[bytes]) -> int:
    stream.seek(0)
    total = 0
    while chunk := stream.read(1 << 20):
        total = zlib.crc32(chunk, total)
    return total


def _member(archive: zipfile.ZipFile, name: str) -> Any:
    with archive.open(name) as stream:
        array = read_array(stream, allow_pickle=False)
        if stream.read():  # only at its end is a member's checksum compared, which `numpy.load` may not reach
            raise ValueError("a damaged header")
    return array


@dataclass(frozen=True)
class Store:
    """A value may hold numbers, arrays, tuples, lists, dictionaries, files, and the product's own types."""

    folder: Path
    version: str  # of all the code that computes the values

    def key(self, function: Callable[..., object], arguments: tuple[Any, ...], named: Mapping[str, Any]) -> str:
        digest = hashlib.sha256(f"{self.version} {function.__module__} {function.__qualname__}".encode())
        _Describer(digest.update).dump((arguments, sorted(named.items())))
        return digest.hexdigest()[:40]

    def has(self, key: str) -> bool:
        return os.path.exists(self.folder / f"{key}.npz")

    @contextmanager
    def _new(self, name: str) -> Iterator[IO[bytes]]:
        draft = self.folder / f"{name}.{secrets.token_hex(6)}"
        try:
            with draft.open("wb") as file:
                yield file
            os.replace(draft, self.folder / name)
        finally:
            draft.unlink(missing_ok=True)

    def _add(self, stream: IO[bytes], name: str) -> None:
        with suppress(OSError):  # such as another file system
            if _UNNAMED and not os.fstat(number := stream.fileno()).st_nlink:
                # The descriptor has no effect on a whole path, but without one the link would not be followed.
                os.link(f"/proc/self/fd/{number}", self.folder / name, src_dir_fd=number)
                return
        stream.seek(0)
        with self._new(name) as file:
            shutil.copyfileobj(stream, file, 1 << 20)

    def write(self, key: str, value: object) -> None:
        arrays: dict[str, Any] = {}

        def leaf(part: Any) -> int:
            number = len(arrays)
            if isinstance(part, np.ndarray | np.generic | complex):
                arrays[f"array{number}"] = part
            else:  # a file may be larger than the memory, so it stays a file of its own
                arrays[f"file{number}"] = checksum = _checksum(part)
                self._add(part, f"{key}.{checksum}")
            return number

        with suppress(OSError):  # such as a full disk
            shape = json.dumps([key, _encoded(value, leaf)])
            with self._new(f"{key}.npz") as file:
                np.savez(file, shape=shape, **arrays)

    def _opened(self, name: str) -> IO[bytes]:
        with suppress(OSError):
            os.utime(self.folder / name)  # it was used: see `trim`
        return (self.folder / name).open("rb")

    def read(self, key: str) -> Any:
        """Raises KeyError if the entry is missing or damaged."""

        def leaf(number: int) -> Any:
            if f"file{number}" not in arrays:
                return arrays[f"array{number}"]
            checksum = int(arrays[f"file{number}"])
            stream = self._opened(f"{key}.{checksum}")
            if _checksum(stream) != checksum:
                stream.close()
                raise ValueError("a wrong checksum")
            return stream

        try:
            with self._opened(f"{key}.npz") as file, zipfile.ZipFile(file) as archive:
                arrays = {name.removesuffix(".npy"): _member(archive, name) for name in archive.namelist()}
            own, shape = json.loads(str(arrays["shape"]))
            if own != key:
                raise ValueError("another entry's file")
            return _decoded(shape, leaf)
        except Exception as error:  # damage can raise nearly any kind
            raise KeyError(key) from error

    def trim(self, most_bytes: int = MOST_BYTES) -> None:
        """Removes the files that were used longest ago. Those that would fill half the store alone go first."""
        found = []
        for file in self.folder.glob(_OWN_FILES):
            with suppress(OSError):
                status = file.stat()
                found.append((status.st_size <= most_bytes / 2, status.st_mtime, status.st_size, file))
        total = sum(size for _, _, size, _ in found)
        for _, _, size, file in sorted(found):
            if total > most_bytes:
                with suppress(OSError):
                    file.unlink()
                    total -= size


STORE = ContextVar[Store | None]("STORE", default=None)
_REMEMBERED: set[Callable[..., object]] = set()


def remembered(function: Callable[_Parameters, _Value]) -> Callable[_Parameters, _Value]:
    """For a function whose value its arguments alone decide. It is kept in `STORE`, while that is set."""

    @wraps(function)
    def recall(*arguments: _Parameters.args, **named: _Parameters.kwargs) -> _Value:
        if not (store := STORE.get()):
            return function(*arguments, **named)
        key = store.key(function, arguments, named)
        with suppress(KeyError):
            return store.read(key)
        value = function(*arguments, **named)
        store.write(key, value)
        return value

    _REMEMBERED.add(recall)
    return recall


def is_remembered(function: Callable[..., object]) -> bool:
    return function in _REMEMBERED
