"""The sections on life."""

from collections.abc import Iterable
from functools import partial
from itertools import product
from math import inf
from typing import TYPE_CHECKING

from pipeline.rating.life.results import MODES, STANDARDS, Damage, Failure, Life, LifeResults, RootFatigue, Spectrum
from pipeline.records.gears import GEARS, PerGear
from pipeline.report.document import Anchor, Block, Cell, Explanation, Linked, Number, Picture, Section, Symbol, Table
from pipeline.report.links import factor_row, linked_rule, rule_row, sheet_rows
from pipeline.report.names import gear_name
from pipeline.report.presentation import labelled, phrase, term, tr, worded
from pipeline.report.sections.listings import formula_note, rules_table
from pipeline.results.whole import EngagementResults

if TYPE_CHECKING:
    from matplotlib.figure import Figure

SOURCES = {
    "agma": "AGMA",
    "iso": "ISO",
    "fea_agma": phrase("FE, AGMA's factors"),
    "fea_iso": phrase("FE, ISO's factors"),
}
MOST_ROWS = 30
_LETTERS = {"root": "F", "contact": "H"}
_LIFE_FACTORS = {
    ("agma", "root"): "Y_N",
    ("iso", "root"): "Y_NT",
    ("agma", "contact"): "Z_N",
    ("iso", "contact"): "Z_NT",
}
_CYCLES = {"agma": "n_L", "iso": "N_L"}
_WOHLER = "k_a", "k_b", "k_c", "k_d", "k_e", "S_u", "S_L", "S_6", "S_a"
_RANGES = {
    "overloaded": phrase("over the top of the curve: no life"),
    "on curve": "",
    "extrapolated": phrase("extrapolated past the curve's end, 1e10 cycles"),
    "endurance": phrase("under the curve's lowest stress: no failure"),
}


def _draw(results: EngagementResults, roots: PerGear[RootFatigue], figure: "Figure") -> None:
    from pipeline.report.charts.life import against_force  # late: the terminal shows these sections, and starts quickly

    against_force(results, roots, SOURCES, figure)


def _names(results: EngagementResults, failure: Failure) -> list[Cell]:
    return [term(failure.mode).capitalize(), gear_name(results, failure.gear), failure.standard.upper()]


def _hours(life: Life | Damage, wanted: float, source: Anchor) -> Number:
    """Marked if the root or flank fails within the life that the case asks for."""
    return Number(life.hours, digits=3, alarm=life.hours is not None and life.hours < wanted, source=source)


def _rule(results: EngagementResults, topic: str, failure: Failure) -> Anchor:
    return rule_row(results, topic, f"{failure.standard} {failure.mode}")


def _rules(results: EngagementResults, topic: str, failures: Iterable[Failure], template: str) -> Table:
    """A row for each standard's curve. `template` is a phrase, which may name its `factor`, `safety` and `cycles`."""
    rules: dict[Anchor, tuple[str, Linked]] = {}
    for failure in failures:
        key, _, mode = failure
        words = term(template).format(
            factor=_LIFE_FACTORS[key, mode], safety=f"S_{_LETTERS[mode]}", cycles=_CYCLES[key]
        )
        formula = linked_rule(words, sheet_rows(results, getattr(results, key)))
        rules[_rule(results, topic, failure)] = f"{term(mode).capitalize()}, {key.upper()}", formula
    return rules_table(rules)


def _curves_section(results: EngagementResults, lives: LifeResults) -> Section:
    rows: list[list[Cell]] = []
    for failure, life in lives.rated().items():
        sheet, rule = getattr(results, failure.standard), _rule(results, "life", failure)
        stress = Number(life.stress, "MPa", source=factor_row(results, sheet, f"sigma_{_LETTERS[failure.mode]}"))
        figures = stress, Number(life.cycles, digits=3, source=rule), _hours(life, lives.required_hours, rule)
        rows.append([*_names(results, failure), *figures, term(_RANGES[life.range])])
    how = phrase("the cycles at which the curve of {factor} brings {safety} to 1; the hours as for {cycles}")
    text = tr(
        "The life at which each safety factor falls to 1 under the case's steady load. The curves are so flat "
        "that a few percent of stress can change a life tenfold: read it as an order of magnitude."
    )
    head = ["", tr("Gear"), tr("Standard"), labelled(tr("Stress"), "MPa"), tr("Cycles"), tr("Hours"), tr("Remark")]
    note = tr("The case asks for {hours:.0f} h. What falls short is red.", hours=lives.required_hours)
    table = Table(tr("Life by each standard's curves"), head, rows, note=note if 0 < lives.required_hours < inf else "")
    return Section(tr("Life"), [Explanation(text), table, _rules(results, "life", lives.rated(), how)])


def _wohler_rows(results: EngagementResults) -> dict[str, Anchor]:
    return {symbol: rule_row(results, "wohler", symbol) for symbol in _WOHLER}


def _wohler_rules(results: EngagementResults) -> Table:
    rows = _wohler_rows(results) | {"b": rule_row(results, "wohler", "b")}
    rules = {
        "S_a": (tr("Amplitude"), tr("S_a = (peak / 2) / (1 - peak / (2 S_u)); under reversed bending, the peak")),
        "safety": (tr("Safety factors"), tr("S_L over the peak, and over S_a")),
        "cycles": (tr("Cycles"), tr("1e6 (S_6 / S_a)^b; the hours as for N_L")),
    }
    rows["N_L"] = factor_row(results, results.iso, "N_L")
    return rules_table(
        {rule_row(results, "wohler", key): (name, linked_rule(formula, rows)) for key, (name, formula) in rules.items()}
    )


def _strength_table(results: EngagementResults, roots: PerGear[RootFatigue]) -> Table:
    symbols = _wohler_rows(results) | {"s_Fn": factor_row(results, results.iso, "s_Fn")}
    behind = {
        "k_a": ["life.wohler.finish"],
        "k_d": ["load.temperature"],
        "k_e": ["load.reliability"],
        "S_6": ["life.wohler.constant"],
        "b": ["life.wohler.exponent"],
    }

    def row(symbol: str, name: str, field: str, formula: str, unit: str = "") -> list[Cell]:
        values = (Number(getattr(roots.of(gear), field), unit) for gear in GEARS)
        linked = linked_rule(formula, symbols, behind.get(symbol, ()))
        return [Symbol(symbol), labelled(name, unit) if unit else name, *values, linked]

    def marin(symbol: str, name: str) -> list[Cell]:
        formulas = dict.fromkeys(worded(roots.of(gear).formulas[symbol]) for gear in GEARS)
        return row(symbol, name, symbol, "; ".join(formulas))

    knee = tr("S_L, unless the case gives the line's constant")
    rows = [
        row("S_u", tr("tensile strength"), "tensile_strength", tr("of the core; a hardened case earns nothing"), "MPa"),
        marin("k_a", tr("surface factor")),
        marin("k_b", tr("size factor")),
        marin("k_c", tr("load factor")),
        marin("k_d", tr("temperature factor")),
        marin("k_e", tr("reliability factor")),
        row("S_L", tr("fatigue limit"), "fatigue_limit", "min(S_u / 2, 700) k_a k_b k_c k_d k_e", "MPa"),
        row("S_6", tr("Wöhler line at 1e6 cycles"), "knee_stress", knee, "MPa"),
        row("b", tr("Wöhler exponent"), "exponent", "N = 1e6 (S_6 / S_a)^b"),
    ]
    names = (gear_name(results, gear).capitalize() for gear in GEARS)
    head = [tr("Symbol"), tr("Name"), *names, tr("Formula")]
    anchors = [[rule_row(results, "wohler", str(own[0]))] for own in rows]
    return Table(tr("Fatigue strength of the roots"), head, rows, anchors)


def _wohler_remark(life: Life) -> str:
    if life.range == "extrapolated":
        return tr("extrapolated: under the knee") if (life.cycles or 0) > 1e6 else tr("extrapolated: low cycle")
    return tr("over S_u: no life") if life.range == "overloaded" else ""


def _wohler_section(results: EngagementResults, roots: PerGear[RootFatigue], wanted: float) -> Section:
    stresses = {key: factor_row(results, getattr(results, key), "sigma_F") for key in STANDARDS}
    rule = partial(rule_row, results, "wohler")
    lives: list[list[Cell]] = [
        [
            gear_name(results, gear).capitalize() + f" ({tr('reversed')})" * root.reversed_bending,
            term(label),
            Number(life.stress, "MPa", source=stresses.get(source)),
            Number(life.amplitude, "MPa", source=rule("S_a")),
            *(Number(safety, digits=3, source=rule("safety")) for safety in (life.safety_peak, life.safety_amplitude)),
            Number(life.cycles, source=rule("cycles")),
            _hours(life, wanted, rule("cycles")),
            _wohler_remark(life),
        ]
        for gear, root in roots.parts.items()
        for source, label in SOURCES.items()
        if (life := root.life(source))
    ]
    text = tr(
        "The route of Paiva 2025. Goodman's line turns the root stress in service into a fully reversed "
        "amplitude, and the Wöhler line gives its life. The line holds from 1e3 to 1e6 cycles. Under that "
        "knee, classical theory expects steel not to fail; the life shown continues the line. The safety "
        "factors are the fatigue limit over the peak stress, and over the amplitude."
    )
    head = ["", tr("From"), labelled(tr("Peak"), "MPa"), labelled(tr("Amplitude"), "MPa")]
    head += [tr("Safety, peak"), tr("Safety, ampl."), tr("Cycles"), tr("Hours"), tr("Remark")]
    caption = tr(
        "Root life against tangential force, by module. Tooth counts, face width and the factors on the "
        "stress are held. Dashed lines are extrapolated, and the dot is this case."
    )
    blocks: list[Block] = [
        Explanation(text),
        _strength_table(results, roots),
        *formula_note(),
        Table(tr("Root life by Goodman and Wöhler"), head, lives),
        _wohler_rules(results),
        Picture(caption, partial(_draw, results, roots), 6.0),
    ]
    return Section(tr("Life by Marin, Goodman and Wöhler"), blocks)


def _bins_table(spectrum: Spectrum) -> Table:
    """Of the two gears, the shares are those of the one that fails first."""
    bins, damages, columns = spectrum.bins, spectrum.rated(), {}
    for mode, standard in product(MODES, STANDARDS):
        if both := [own for way, own in damages.items() if (way.mode, way.standard) == (mode, standard)]:
            first = sorted(both, key=lambda own: inf if own.damage is None else own.damage)[-1]
            columns[f"{term(mode).capitalize()}, {standard.upper()}"] = first.shares
    worst = sorted(range(len(bins)), key=lambda row: -max(shares[row] for shares in columns.values()))[:MOST_ROWS]
    rows: list[list[Cell]] = []
    for row in sorted(worst):
        load = Number(bins[row].torque, "N m"), Number(bins[row].speed, "rpm"), Number(bins[row].hours)
        percentages = (Number(round(100 * shares[row], 2), digits=3) for shares in columns.values())
        rows.append([Number(row + 1), *load, *percentages])
    caption = tr("The input shaft's load, and each row's percentage of the damage to the gear that fails first")
    if len(bins) > MOST_ROWS:
        caption += ": " + tr("the {shown} most harmful rows of {count}", shown=MOST_ROWS, count=len(bins))
    head = [tr("Row"), labelled(tr("Torque"), "N m"), labelled(tr("Speed"), "rpm"), tr("Hours"), *columns]
    return Table(caption, head, rows)


def _spectrum_section(results: EngagementResults, spectrum: Spectrum, wanted: float) -> Section:
    rows: list[list[Cell]] = []
    for failure, own in spectrum.rated().items():
        rule = _rule(results, "spectrum", failure)
        figures = Number(own.damage, digits=3, source=rule), _hours(own, wanted, rule)
        rows.append([*_names(results, failure), *figures, term(_RANGES[own.range])])
    how = phrase("the sum over life.spectrum of each row's cycles, over those at which {factor} brings {safety} to 1")
    rules = _rules(results, "spectrum", spectrum.rated(), how)
    text = tr(
        "Each row is rated at its own torque and speed, with K_o = {K_o:g} and K_A = {K_A:g}. The damage is "
        "Miner's sum over the spectrum's {hours:.6g} h, at a safety factor of 1. The life is the time in "
        "which that mix of loads brings it to 1.",
        K_o=spectrum.K_o,
        K_A=spectrum.K_A,
        hours=spectrum.hours,
    )
    head = ["", tr("Gear"), tr("Standard"), tr("Damage"), tr("Hours"), tr("Remark")]
    sums = Table(tr("Damage and life under the spectrum"), head, rows)
    return Section(tr("Life under the load spectrum"), [text, sums, rules, _bins_table(spectrum)])


def _brief_hours(life: Life | Damage | None) -> Cell:
    if life and life.hours is None:
        return tr("no failure")
    hours = Number(life.hours if life else None, digits=3)
    return f"*{hours}" if life and life.range == "extrapolated" else hours


def brief_lives(results: EngagementResults) -> list[Table]:
    """For one screen: the lives that the case's [life] table asks for."""
    if (life := results.life) is None:
        return []
    columns, rows = list(product(STANDARDS, GEARS)), list[list[Cell]]()
    if roots := life.wohler:
        rows.append([tr("Root, by Wöhler"), *(_brief_hours(roots.of(gear).life(key)) for key, gear in columns)])
    for mode in MODES if (damages := life.spectrum.rated() if life.spectrum else {}) else ():
        label = tr("{mode}, under the spectrum", mode=term(mode).capitalize())
        rows.append([label, *(_brief_hours(damages.get(Failure(key, gear, mode))) for key, gear in columns)])
    starred = any(str(cell).startswith("*") for row in rows for cell in row)
    head = [tr("Life in hours") + f" (*{tr('extrapolated')})" * starred]
    return [Table("", head + [f"{key.upper()} {gear_name(results, gear)}" for key, gear in columns], rows)] * bool(rows)


def life_sections(results: EngagementResults) -> list[Section]:
    if (life := results.life) is None:
        return []
    wohler = [_wohler_section(results, life.wohler, life.required_hours)] if life.wohler else []
    spectrum = [_spectrum_section(results, life.spectrum, life.required_hours)] if life.spectrum else []
    return [_curves_section(results, life), *wohler, *spectrum]
