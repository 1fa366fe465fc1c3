"""The report as one HTML file that needs no network."""

import re
from base64 import b64encode
from collections.abc import Callable, Iterable, Sequence

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup, escape

from pipeline.report.document import Anchor, Cell, Cover, Linked, Number, Section, Symbol, Table
from pipeline.report.presentation import current
from pipeline.report.writers.pictures import Drawn, draw_all

_GREEK = {"alpha": "α", "beta": "β", "gamma": "γ", "delta": "δ", "eps": "ε", "theta": "θ", "rho": "ρ", "sigma": "σ"}
_GREEK |= {"psi": "ψ", "nu": "ν", "phi": "φ", "lambda": "λ", "mu": "μ", "eta": "η", "tau": "τ", "Gamma": "Γ"}
_GREEK |= {"Delta_tau": "Δτ"}
_SYMBOL = re.compile(rf"(?<![\w.])([A-Za-z]|Rz|HV|CHD|{'|'.join(_GREEK)})((?:_[A-Za-z0-9]+)+)\b")
_SIGNS = {"beta": "β", "rho": "ρ", "Gamma": "Γ", "pi": "π", "+-": "±"}  # in a formula alone
_SIGN = re.compile(r"(?<![\w.])(?:beta|rho|Gamma|pi|\+-)(?!\w)")
_POWER = re.compile(r"\^(-?\d+(?:[.,]\d+)?)")


def _greek(text: str) -> str:
    return re.sub("|".join(_GREEK), lambda match: _GREEK[match[0]], text)


def _symbol(match: re.Match[str]) -> str:
    if match[2] == "_prime":
        return f"{match[1]}\N{PRIME}"
    index = re.sub(r"_(?=alpha|beta|n$)", "", match[2][1:]).replace("_", " ")
    return f"{_greek(match[1])}<sub>{_greek(index)}</sub>"


def typeset(text: str) -> Markup:
    """Symbols such as sigma_F0 in Greek and subscripts; all else is escaped."""
    return Markup(_SYMBOL.sub(_symbol, str(escape(text))))


def _mathematics(formula: str) -> Markup:
    """As `typeset`, with powers raised and with letters that have no index in Greek too."""
    return Markup(_POWER.sub(r"<sup>\1</sup>", _SIGN.sub(lambda match: _SIGNS[match[0]], str(typeset(formula)))))


class _Links:
    """A page's rows that have anchors, and the cells that link to them."""

    def __init__(self, content: Sequence[Section]) -> None:
        tables = [block for section in content for block in section.blocks if isinstance(block, Table)]
        rows = [row for table in tables for row in table.anchors]
        self._ids = {anchor: f"row-{number}" for number, row in enumerate(rows, 1) for anchor in row}

    def row_id(self, anchors: Iterable[Anchor | None]) -> str | None:
        return next((self._ids[anchor] for anchor in anchors if anchor in self._ids), None)

    def _link(self, text: Markup, anchors: Iterable[Anchor | None]) -> Markup:
        target = self.row_id(anchors)
        return Markup('<a href="#{}">{}</a>').format(target, text) if target else text

    def _linked(self, formula: Linked, style: Callable[[str], Markup]) -> Markup:
        text, done = Markup(), 0
        for (start, end), anchors in formula.words.items():
            text += style(formula[done:start]) + self._link(style(formula[start:end]), anchors)
            done = end
        inputs = [self._link(escape(key), anchors) for key, anchors in formula.inputs.items() if self.row_id(anchors)]
        behind = Markup(" <small>← {}</small>").format(Markup(", ").join(inputs)) if inputs else ""
        return text + style(formula[done:]) + behind

    def sentence(self, text: str) -> Markup:
        return self._linked(text, typeset) if isinstance(text, Linked) else typeset(text)

    def cell(self, cell: Cell) -> Markup:
        if isinstance(cell, Linked):
            return self._linked(cell, _mathematics)
        if isinstance(cell, Number) and cell.value is not None:
            return self._link(escape(str(cell)), [cell.source])
        return _mathematics(cell) if isinstance(cell, Symbol) else escape(str(cell))


def page(
    title: str, content: Sequence[Section], footer: str, cover: Cover | None = None, pictures: Drawn | None = None
) -> str:
    """`pictures` are those of `draw_all`, if another format has had them drawn."""
    links, drawn = _Links(content), pictures or draw_all(content, cover)
    environment = Environment(
        loader=PackageLoader(str(__package__)), autoescape=True, undefined=StrictUndefined, trim_blocks=True
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    environment.filters |= {
        "kind": lambda block: type(block).__name__,
        "png": lambda picture: b64encode(drawn[picture]).decode(),
        "typeset": typeset,
        "sentence": links.sentence,
        "cell": links.cell,
        "numeric_columns": lambda table: [table.numeric(column) for column in range(len(table.head))],
        "row_id": links.row_id,
    }
    template = environment.get_template("report.html")
    return template.render(title=title, sections=content, footer=footer, cover=cover, language=current().language)
