"""The calculation sheet: every factor with its value, formula and origin, and the place where given ones step in."""

from collections.abc import Callable, Mapping, Sequence
from typing import Literal, NamedTuple, ParamSpec

from geometry.errors import InputError, suggestion
from geometry.messages import Formula, Message, Text

P = ParamSpec("P")
Origin = Literal["computed", "given", "assumed"]


class Term(NamedTuple):
    """An entry of a standard's glossary."""

    name: Text
    unit: str = ""
    per_gear: bool = False
    result: bool = False  # a stress or a safety factor: it follows from the factors and cannot be given
    least: float = 1e-6  # the range of a given value
    most: float = 1e6


class Value(NamedTuple):
    """What a factor's function returns."""

    value: float
    formula: str  # or the table, with the branch that applied: a `Text`, or a plain `str` if it has no words
    assumed: bool = False
    warnings: Sequence[Message] = ()


def as_text(formula: str) -> Text:
    return formula if isinstance(formula, Text) else Formula(formula)


class Factor(NamedTuple):
    symbol: str
    gear: int | None  # 0 is the pinion, 1 the wheel, None the pair
    value: float
    formula: str
    origin: Origin


class Sheet:
    """One standard's rating of one mesh, in the order of calculation."""

    def __init__(
        self, key: str, title: str, terms: Mapping[str, Term], given: Mapping[str, float | tuple[float, float]]
    ) -> None:
        self.key, self.title, self.terms, self._given = key, title, terms, given
        self.factors: dict[tuple[str, int | None], Factor] = {}
        self.warnings: list[Message] = []
        for symbol, value in given.items():
            self._check_given(symbol, value)

    def _check_given(self, symbol: str, value: float | tuple[float, float]) -> None:
        key, term = f"{self.key}.factors.{symbol}", self.terms.get(symbol)
        if term is None:
            known = [name for name, term in self.terms.items() if not term.result]
            raise InputError(key, "unknown factor. {hint}", hint=suggestion(symbol, known))
        if term.result:
            raise InputError(key, "it is a result. Give the factors that it follows from.")
        if isinstance(value, tuple) and not term.per_gear:
            raise InputError(key, "it is one number for the pair.")
        for number in value if isinstance(value, tuple) else (value,):
            if not term.least <= number <= term.most:
                raise InputError(
                    key,
                    "{number:g} is out of range: it must be from {least:g} to {most:g}.",
                    number=number,
                    least=term.least,
                    most=term.most,
                )

    def is_given(self, symbol: str) -> bool:
        return symbol in self._given

    def given(self, symbol: str) -> float | None:
        """A factor of the pair, if the case gives it."""
        value = self._given.get(symbol)
        return None if isinstance(value, tuple) else value

    def continued(self, title: str, empty: bool = False, ungiven: str = "") -> "Sheet":
        """A further sheet with this glossary and these given factors, but for `ungiven`.

        Unless `empty`, it starts with these entries.
        """
        sheet = Sheet(self.key, title, self.terms, {})
        sheet._given = {symbol: value for symbol, value in self._given.items() if symbol != ungiven}
        sheet.factors = {} if empty else dict(self.factors)
        return sheet

    def put(
        self, symbol: str, gear: int | None, compute: Callable[P, Value], *args: P.args, **kwargs: P.kwargs
    ) -> float:
        """Enters a factor and returns its value. `compute` runs only if the case does not give it."""
        given = self._given.get(symbol)
        if given is None:
            value, formula, assumed, warnings = compute(*args, **kwargs)
            origin: Origin = "assumed" if assumed else "computed"
            if warnings:
                self.warn(*warnings)
        else:
            value = given[gear or 0] if isinstance(given, tuple) else given
            formula, origin = f"{self.key}.factors.{symbol}", "given"
        # A rating comes here 200 times, and `Factor(...)` takes twice as long.
        self.factors[symbol, gear] = tuple.__new__(Factor, (symbol, gear, value, formula, origin))
        return value

    def warn(self, *warnings: Message) -> None:
        if warnings:
            self.warnings = list(dict.fromkeys((*self.warnings, *warnings)))

    def get(self, symbol: str, gear: int | None = None) -> float | None:
        """A gear's value, or else the pair's; None if the standard has none for this mesh."""
        factor = self.factors.get((symbol, gear)) or self.factors.get((symbol, None))
        return factor.value if factor else None

    def __getitem__(self, key: str | tuple[str, int]) -> float:
        if isinstance(key, str):
            return self.factors[key, None].value
        return (self.factors.get(key) or self.factors[key[0], None]).value
