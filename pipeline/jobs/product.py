"""What made a result. Rows and stored values are reused, and workers accepted, only where all of it is the same."""

import hashlib
import secrets
from collections.abc import Iterable
from functools import cache

from pipeline.loaded import ROOT, code_changed
from pipeline.records.envelope import installed

_LIBRARIES = ("gearfea", "numpy", "scipy", "cadquery", "gmsh", "scikit-fem")
_REPORT_LIBRARIES = ("babel", "jinja2", "matplotlib", "openpyxl", "pillow", "typst")
_REPORT = "pipeline/report/"
_UNKNOWN = f"changed-{secrets.token_hex(4)}"


def _names(packages: Iterable[str], pattern: str) -> list[str]:
    files = (file for package in packages for file in (ROOT / package).rglob(pattern))
    return sorted(file.relative_to(ROOT).as_posix() for file in files)


def _digest(names: Iterable[str]) -> str:
    digest = hashlib.sha256()
    for name in names:
        digest.update(b"\0".join((name.encode(), (ROOT / name).read_bytes().replace(b"\r\n", b"\n"), b"")))
    return digest.hexdigest()[:16]


def product() -> dict[str, str]:
    """The versions, and under "source" a digest of the code. The report's code computes no result, and is left out.

    Once the files have changed under this process, they no longer tell what it runs, so its source is like no other.
    """
    code = (name for name in _names(("geometry", "fea", "pipeline"), "[!.]*.py") if not name.startswith(_REPORT))
    return {name: installed(name) for name in _LIBRARIES} | {"source": _UNKNOWN if code_changed() else _digest(code)}


@cache
def report_makers() -> dict[str, str]:
    """The same of what makes a report from results, with its templates and translations."""
    files = (name for name in _names([_REPORT], "[!.]*.*") if "__pycache__" not in name)
    return {name: installed(name) for name in _REPORT_LIBRARIES} | {"source": _digest(files)}
