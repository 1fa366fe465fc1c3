"""Whether the installed code is still that which this process began with. An upgrade may come while a session is open.

It is imported with the package, so it uses the standard library alone, and reads no file's content.
"""

import os
from collections.abc import Iterator
from contextlib import suppress
from importlib.machinery import PathFinder
from pathlib import Path

ROOT = Path(__file__).parents[1]
_LIBRARIES = "numpy", "scipy", "cadquery", "OCP", "gmsh", "skfem", "matplotlib", "PIL", "jinja2", "openpyxl", "typst"


def _files(folder: str) -> Iterator[str]:
    with os.scandir(folder) as entries:
        for entry in entries:
            if not entry.name.startswith((".", "__pycache__")):
                yield from _files(entry.path) if entry.is_dir() else [entry.path]


def _stamps(files: list[str]) -> list[tuple[int, int] | None]:
    stamps: list[tuple[int, int] | None] = [None] * len(files)
    for index, file in enumerate(files):
        with suppress(OSError):
            status = os.stat(file)
            stamps[index] = status.st_size, status.st_mtime_ns
    return stamps


_FILES = [file for package in ("geometry", "fea", "pipeline") for file in _files(str(ROOT / package))]
_FILES += [spec.origin for name in _LIBRARIES if (spec := PathFinder.find_spec(name)) and spec.origin]
_AT_IMPORT = _stamps(_FILES)


def code_changed() -> bool:
    """If so, this process may hold old modules beside new ones, and its children get new ones alone."""
    return _stamps(_FILES) != _AT_IMPORT
