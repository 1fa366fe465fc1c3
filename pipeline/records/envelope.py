"""What every results file holds, whichever command wrote it."""

import json
from collections.abc import Mapping
from functools import cache
from importlib.metadata import PackageNotFoundError, version
from platform import python_version
from typing import Any, Self

from pydantic import computed_field

from geometry.messages import Text
from pipeline.records.record import Record, Remark, StoredText, Words, stored_form

RESULTS_FORMAT = 1


@cache
def installed(package: str) -> str:
    try:
        return version(package)
    except PackageNotFoundError:
        return "unknown"


def versions(*packages: str) -> dict[str, str]:
    return {"gearfea": installed("gearfea"), "python": python_version()} | {name: installed(name) for name in packages}


class Assumed(Record):
    """A value that the input left to a default."""

    key: str
    value: Any
    reason: Words


class Sentences(Record):
    """What a file holds of its texts, beside `messages`. The first release wrote `warnings` alone."""

    warnings: list[str]
    texts: dict[str, StoredText] | None = None


class Envelope(Record):
    format: int
    name: str
    versions: dict[str, str]
    assumptions: list[Assumed]
    messages: list[Remark]

    @computed_field  # type: ignore[prop-decorator]
    @property
    def warnings(self) -> list[str]:
        """The messages as English sentences."""
        return list(map(str, self.messages))

    def as_json(self) -> dict[str, Any]:
        """`texts` has the template and the values of each sentence outside `messages` that has any."""
        texts: dict[str, Text] = {}
        data = self.model_dump(mode="json", exclude_defaults=True, context=texts)
        data["texts"] = {english: stored_form(text) for english, text in texts.items()}
        return data

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> Self:
        """Takes no value for another type, as "1" for 1. Raises pydantic's ValidationError."""
        said = Sentences.model_validate_json(json.dumps(data), strict=True)
        texts = {english: stored.text() for english, stored in (said.texts or {}).items()}
        whole = json.dumps({"messages": said.warnings, **data})
        return cls.model_validate_json(whole, strict=True, context=texts, by_name=False)


def json_text(data: Mapping[str, Any]) -> str:
    return json.dumps(data, indent=1, allow_nan=False) + "\n"
