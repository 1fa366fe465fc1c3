"""What the product says, as data: an English template and its values, which a report words in its language and units.

Each of these is also a `str`, its sentence in English and SI. Joining or slicing one gives a plain `str` that no
report can translate, so put a text into another as a value, or use `joined` and `under`.
"""

import re
from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import Any, Literal, NamedTuple, Self

# The design misses a need; a result may be wrong or is outside its method's range; or it is only worth knowing.
Severity = Literal["fails", "doubtful", "note"]
FIGURES = re.compile(r"\+?,?(\.\d\d?)?[defg%]?u?")  # the formats that a template may give its values


class Quantity(NamedTuple):
    """A value that a report converts. A final `u` in its format adds the unit: `{diameter:.3fu}`."""

    value: float
    unit: str

    def __format__(self, spec: str) -> str:
        figures = format(self.value, spec.removesuffix("u") or "g")
        return f"{figures} {self.unit}" if spec.endswith("u") else figures


class Text(str):
    """Words of the product. Write the template as a literal, so that it reaches the catalogues.

    A value that is a plain `str` is the user's or a key, and is never translated.
    """

    template: str
    values: Mapping[str, Any]
    where: tuple[str, ...] = ()  # what it is about, the widest first: "Stage 1", "ISO"

    def __new__(cls, template: str, /, **values: object) -> Self:
        if not values:
            return cls._literal(template)
        self = str.__new__(cls, template.format_map(values))
        self.template, self.values = template, values
        return self

    @classmethod
    @lru_cache(maxsize=2048)  # every rating asks for the same few hundred, and no text is ever changed
    def _literal(cls, template: str) -> Self:
        self = str.__new__(cls, template)
        self.template, self.values = str(template), {}
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        return str.__new__, (type(self), str(self)), vars(self)

    def under(self, *places: str) -> Self:
        """The same, with `places` before it. Empty ones are left out."""
        places = tuple(filter(None, places))
        placed = str.__new__(type(self), ": ".join((*places, self)))
        vars(placed).update(vars(self), where=places + self.where)
        return placed


class Formula(Text):
    """Symbols and figures without words. It needs no translation, but takes a language's decimal mark."""


class Message(Text):
    """A remark on a result. Its `id` stays when its wording changes."""

    id: str
    severity: Severity


def message(id: str, severity: Severity, text: Text) -> Message:
    made = str.__new__(Message, text)
    vars(made).update(vars(text), id=id, severity=severity)
    return made


def fails(id: str, template: str, /, **values: object) -> Message:
    return message(id, "fails", Text(template, **values))


def doubtful(id: str, template: str, /, **values: object) -> Message:
    return message(id, "doubtful", Text(template, **values))


def note(id: str, template: str, /, **values: object) -> Message:
    return message(id, "note", Text(template, **values))


def joined(texts: Iterable[str], separator: str = ", ") -> Text:
    values = {f"item{number}": text for number, text in enumerate(texts, 1)}
    return Formula(separator.join(f"{{{name}}}" for name in values), **values)
