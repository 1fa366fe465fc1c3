"""The language and the units in which a report is shown. Results stay English and SI."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from functools import cache
from math import log10
from pathlib import Path
from string import Formatter
from typing import Any, Literal, NamedTuple, TypeVar, get_args

from geometry.errors import InputError
from geometry.messages import FIGURES, Formula, Quantity, Text

Language = Literal["en", "pt-BR"]
Units = Literal["si", "us"]
LANGUAGES: tuple[Language, ...] = get_args(Language)
UNIT_SYSTEMS: tuple[Units, ...] = get_args(Units)

MODULE = "mm of module"  # the unit of a module, which is shown as mm in either system
CELSIUS = "degrees Celsius"  # a temperature; "K" is a rise of temperature


@dataclass(frozen=True)
class Presentation:
    language: Language = "en"
    units: Units = "si"

    def __post_init__(self) -> None:
        for key, value, known in (("language", self.language, LANGUAGES), ("units", self.units, UNIT_SYSTEMS)):
            if value not in known:
                raise InputError(
                    key, "{word} is not known. Choose {known}.", word=repr(value), known=" or ".join(known)
                )


class _Customary(NamedTuple):
    name: str
    size: float  # in the results' unit
    zero: float = 0.0  # what it reads where the results' unit reads 0


_INCH, _POUND = 25.4, 0.45359237
_LBF = 9.80665 * _POUND
_PSI = _LBF / _INCH**2
_US = {
    "mm": _Customary("in", _INCH),
    "mm2": _Customary("in2", _INCH**2),
    "um": _Customary("microinch", _INCH / 1e3),
    "µm": _Customary("microinch", _INCH / 1e3),
    "MPa": _Customary("psi", _PSI),
    "MPa^0.5": _Customary("psi^0.5", _PSI**0.5),
    "sqrt(MPa)": _Customary("sqrt(psi)", _PSI**0.5),
    "1/GPa": _Customary("1/psi", 1e3 / _PSI),
    "N": _Customary("lbf", _LBF),
    "kN": _Customary("kip", _LBF),
    "N/mm": _Customary("lbf/in", _LBF / _INCH),
    "N/um": _Customary("lbf/microinch", 1e3 * _LBF / _INCH),
    "N/(mm um)": _Customary("lbf/(in microinch)", 1e3 * _PSI),
    "N m": _Customary("lbf in", _LBF * _INCH / 1e3),
    "kW": _Customary("hp", 550 * 12 * _LBF * _INCH / 1e6),
    "m/s": _Customary("ft/min", 12 * _INCH / 6e4),
    "mm2/s": _Customary("cSt", 1.0),
    "kg": _Customary("lb", _POUND),
    "kg/mm": _Customary("lb/in", _POUND / _INCH),
    "K": _Customary("Δ°F", 5 / 9),
    CELSIUS: _Customary("degrees Fahrenheit", 5 / 9, 32.0),
    "C": _Customary("F", 5 / 9, 32.0),
}
CONVERTED_UNITS = tuple(_US)

CATALOGUES = Path(__file__).parent / "languages"
_DECIMAL = re.compile(r"(?<![\w.])(\d+)\.(\d+)(?![\d.])")
_EXTREME = re.compile(r"\b(?:min|max)\((?:[^()]|\([^()]*\))*\)")
_FIXED = re.compile(r"\.(\d+)f")
_AS_STORED = Presentation()
_CURRENT = ContextVar("presentation", default=_AS_STORED)
_Value = TypeVar("_Value")


def current() -> Presentation:
    return _CURRENT.get()


@contextmanager
def presented(presentation: Presentation) -> Iterator[None]:
    """Build the sections, turn their cells into text and draw their pictures inside one such block."""
    token = _CURRENT.set(presentation)
    try:
        yield
    finally:
        _CURRENT.reset(token)


@cache
def catalogue(language: Language) -> Mapping[str | tuple[str, str], str]:
    """Translations by their English, or by their gettext context and their English."""
    if language == "en":
        return {}
    from babel.messages.pofile import read_po

    with (CATALOGUES / f"{language.replace('-', '_')}.po").open("rb") as file:
        entries = [entry for entry in read_po(file) if entry.id and entry.string and not entry.fuzzy]
    return {(one.context, str(one.id)) if one.context else str(one.id): str(one.string) for one in entries}


def decimal_mark(figures: str) -> str:
    """For text that holds figures alone."""
    return figures if current().language == "en" else figures.replace(".", ",")


def _quantity(quantity: Quantity, spec: str) -> str:
    """A fixed number of decimals moves with the unit's size, so that no digit is lost."""
    value, name = converted(quantity.value, quantity.unit), quantity.unit
    figures = spec.removesuffix("u") or "g"
    if value != quantity.value and figures == "g":
        figures = ".4g"
    if value != quantity.value and (fixed := _FIXED.fullmatch(figures)):
        figures = f".{max(int(fixed[1]) + round(log10(_US[name].size) + 0.2), 0)}f"
    text = format(value, figures)
    if value != quantity.value and "e+" in text and abs(value) < 1e7:
        text = f"{float(text):.0f}"
    return f"{decimal_mark(text)} {unit(name)}" if spec.endswith("u") else decimal_mark(text)


class _Formatter(Formatter):
    def format_field(self, value: Any, format_spec: str) -> str:
        if format_spec.isalpha() and not FIGURES.fullmatch(format_spec):
            return _form(str(value), format_spec)
        if isinstance(value, Quantity):
            return _quantity(value, format_spec)
        if isinstance(value, str):
            return worded(value)
        text = format(value, format_spec)
        return decimal_mark(text) if isinstance(value, float) else text


def _form(word: str, form: str) -> str:
    """A translation may ask for a word with its article, as `{gear:of}`. The context's "*" serves any other word."""
    known = catalogue(current().language)
    if form == "name":
        return term(word)
    if (form, word) not in known:  # it may be translated already
        listed = (key[1] for key in known if isinstance(key, tuple) and key[0] == form)
        word = next((english for english in listed if english in known and known[english] == word), word)
    return known.get((form, word)) or known.get((form, "*"), "*").replace("*", word)


def _typeset(formula: str) -> str:
    """With decimal commas, and so with semicolons between arguments."""
    return _DECIMAL.sub(r"\1,\2", _EXTREME.sub(lambda call: call[0].replace(", ", "; "), formula))


def worded(text: str) -> str:
    """A `Text` in the presentation's language and units. A plain `str` is the user's, and stays."""
    if not isinstance(text, Text) or current() == _AS_STORED:
        return str(text)
    commas = isinstance(text, Formula) and current().language != "en"
    template = _typeset(text.template) if commas else term(text.template)
    sentence = _Formatter().vformat(template, (), text.values) if text.values else template
    return ": ".join((*map(worded, text.where), sentence))


def term(english: str) -> str:
    """One of the product's own words that results hold, such as "pinion". An unknown one stays as it is."""
    return catalogue(current().language).get(english, english)


def phrase(english: str) -> str:
    """Marks a constant's words for the catalogue. `term` translates them where they are shown."""
    return english


def tr(template: str, /, **values: object) -> str:
    """`template` is a literal, so that it reaches the catalogues. Among the values a plain `str` stays as it is.

    Floats take the decimal mark. A `Number` is converted too: `{x}`, `{x:.3g}`, or with its unit `{x:u}`, `{x:.3gu}`.
    """
    return _Formatter().vformat(term(template), (), values)


def unit(name: str) -> str:
    """The name that is shown for one of the results' units. One without a US counterpart stays."""
    if current().units == "us" and name in _US:
        name = _US[name].name
    return "mm" if name == MODULE else term(name)


def converted(value: _Value, name: str) -> _Value:
    """A number or an array in the results' unit `name`, in the unit that `unit(name)` names."""
    if value is None or current().units == "si" or name not in _US:
        return value
    return value / _US[name].size + _US[name].zero  # type: ignore[operator, return-value]


def labelled(words: str, name: str) -> str:
    """A table's head or an axis's label, from words that are already translated."""
    return f"{words}, {unit(name)}"


def stored(text: str) -> str:
    """As `worded`, but a plain `str` counts as the product's: a factor's name, say, that was read from JSON."""
    return worded(text) if isinstance(text, Text) else term(text)


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]
