"""The record of every value that the case left to a default."""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple, TypeVar

from geometry.messages import Text
from pipeline.case.tables.fields import Table
from pipeline.case.tables.pair import CASE_FORMAT

# Within a stage these tables only change the train's own, so what they leave out takes no default.
_OVERLAYS = ("mounting", "agma", "iso", "sun_mesh", "ring_mesh")
DEFAULT = Text("default")
T = TypeVar("T")


class Assumption(NamedTuple):
    key: str  # dotted
    value: Any  # in the case's units
    reason: Text = DEFAULT


class Assumptions(list[Assumption]):
    def pick(self, key: str, given: T | None, default: T, reason: Text = DEFAULT) -> T:
        """The given value, or else the default, which is then recorded."""
        if given is not None:
            return given
        self.append(Assumption(key, default, reason))
        return default

    def withdraw(self, key: str) -> None:
        """Records that a key's fixed default is not used, because other keys set its quantity."""
        self.append(Assumption(key, None))


def defaults_used(table: Table, prefix: str = "") -> Iterator[Assumption]:
    """The keys that took a fixed default. Derived defaults are recorded where they are derived."""
    given = table.model_fields_set
    for name, value in vars(table).items():
        if value is None or (prefix and name in _OVERLAYS):
            continue
        if isinstance(value, Table):
            yield from defaults_used(value, f"{prefix}{name}.")
        elif isinstance(value, tuple) and value and isinstance(value[0], Table):
            for number, item in enumerate(value, 1):
                yield from defaults_used(item, f"{prefix}{name}[{number}].")
        elif name not in given and name != "format" and value not in ("", (), {}):
            yield Assumption(prefix + name, value)


def resolved_case(case: Table, assumptions: Iterable[Assumption]) -> dict[str, Any]:
    """The case with its defaults filled in. It is itself a case, and gives the same results."""
    resolved = case.model_dump(mode="json", exclude_unset=True, exclude_none=True) | {"format": CASE_FORMAT}
    for key, value, _ in assumptions:
        set_dotted(resolved, key, value)
    return resolved


def set_dotted(tables: dict[str, Any], key: str, value: object) -> None:
    *path, name = key.replace("]", "").replace("[", ".").split(".")
    table: Any = tables
    for part in path:
        table = table[int(part) - 1] if isinstance(table, list) else table.setdefault(part, {})
    table[name] = value
