"""Typed results: the base of every record, and how texts and messages are stored in JSON."""

from math import isfinite
from numbers import Integral
from string import Formatter
from typing import Annotated, Any, Self

from pydantic import (
    BaseModel,
    ConfigDict,
    PlainSerializer,
    PlainValidator,
    SerializationInfo,
    ValidationInfo,
    model_validator,
)

from geometry.messages import FIGURES, Formula, Message, Quantity, Severity, Text, message


def _recipe(kind: Any) -> Any:
    """A generic record's class as its origin and arguments: pickle cannot find `PerGear[Life]` by its name."""
    generic = getattr(kind, "__pydantic_generic_metadata__", {})
    return (generic["origin"], tuple(map(_recipe, generic["args"]))) if generic.get("origin") else kind


def _kind(recipe: Any) -> Any:
    return recipe[0][tuple(map(_kind, recipe[1]))] if isinstance(recipe, tuple) else recipe


def _blank(recipe: Any) -> Any:
    return object.__new__(_kind(recipe))


class Record(BaseModel):
    """Part of the results, under the keys of results.json.

    A field that defaults to None is left out of the JSON while it is None. Give no other default.
    """

    model_config = ConfigDict(
        frozen=True,
        allow_inf_nan=False,
        defer_build=True,
        from_attributes=True,
        validate_by_name=True,
        serialize_by_alias=True,
    )

    def __reduce__(self) -> tuple[Any, ...]:
        return _blank, (_recipe(type(self)),), self.__getstate__()

    @classmethod
    def from_parts(cls, *sources: object, **given: object) -> Self:
        """A field that is not `given` is the attribute of that name of the last source that has one."""
        names = cls.model_fields.keys() - given.keys()
        taken = {name: getattr(source, name) for source in sources for name in names if hasattr(source, name)}
        return cls.model_validate(taken | given)

    def as_json(self) -> dict[str, Any]:
        return self.model_dump(mode="json", exclude_defaults=True)


class StoredQuantity(Record):
    value: float | None  # None is infinite
    unit: str


class StoredText(Record):
    """A text as its English template and the values that fill it."""

    template: str
    values: dict[str, "int | float | str | StoredQuantity | StoredText"]
    where: list["str | StoredText"] | None = None
    formula: bool | None = None

    @model_validator(mode="after")
    def _can_be_filled(self) -> Self:
        """A template comes from a file here, so it may name its own values and plain formats alone."""
        for _, name, spec, conversion in Formatter().parse(self.template) if self.values else ():
            known = name is None or (name.isidentifier() and name in self.values)
            if not known or conversion or not FIGURES.fullmatch(spec or ""):
                raise ValueError(f"its template cannot take {name!r}")
        try:
            self.text()
        except (ValueError, OverflowError):
            raise ValueError("its values do not fit its template") from None
        return self

    def text(self) -> Text:
        values = {name: _restored(value) for name, value in self.values.items()}
        return (Formula if self.formula else Text)(self.template, **values).under(*map(_restored, self.where or ()))


class StoredMessage(StoredText):
    id: str
    severity: Severity


def _restored(value: object) -> Any:
    if isinstance(value, StoredQuantity):
        return Quantity(float("inf") if value.value is None else value.value, value.unit)
    return value.text() if isinstance(value, StoredText) else value


def stored_form(value: Any) -> Any:
    """The JSON of a text, or of one of its values, without subclasses of str or float."""
    if isinstance(value, Text):
        form: dict[str, Any] = {"id": value.id, "severity": value.severity} if isinstance(value, Message) else {}
        form["template"] = str(value.template)
        form["values"] = {name: stored_form(own) for name, own in value.values.items()}
        if value.where:
            form["where"] = list(map(stored_form, value.where))
        if isinstance(value, Formula):
            form["formula"] = True
        return form
    if isinstance(value, Quantity):
        return {"value": float(value.value) if isfinite(value.value) else None, "unit": str(value.unit)}
    if isinstance(value, str):
        return str(value)
    if not isinstance(value, float) and isinstance(value, Integral):  # the second test is slow
        return int(value)
    return float(value) if isfinite(value) else stored_form(Quantity(value, ""))


def _message(value: object) -> Message:
    if isinstance(value, Message):
        return value
    if isinstance(value, str):  # results that hold `warnings` alone
        return message("sentence", "doubtful", value if isinstance(value, Text) else Text(value))
    stored = StoredMessage.model_validate(value, strict=True)
    return message(stored.id, stored.severity, stored.text())


def _name(value: object, info: ValidationInfo) -> str:
    if not isinstance(value, str):
        raise ValueError("it must be text")
    return (info.context or {}).get(value, value)


def _words(value: object, info: ValidationInfo) -> str:
    if isinstance(value, Text):
        return value
    found = _name(value, info)
    return found if isinstance(found, Text) else Text(found)


def _english(text: str, info: SerializationInfo) -> str:
    english = str(text)
    if isinstance(text, Text) and (text.values or text.where or type(text) is Formula) and info.context is not None:
        info.context[english] = text
    return english


# In JSON these two are English sentences, and the `texts` of the whole results say how each was made.
Words = Annotated[str, PlainValidator(_words, json_schema_input_type=str), PlainSerializer(_english)]
Name = Annotated[str, PlainValidator(_name, json_schema_input_type=str), PlainSerializer(_english)]  # maybe the user's
Remark = Annotated[
    Message, PlainValidator(_message, json_schema_input_type=StoredMessage), PlainSerializer(stored_form)
]
