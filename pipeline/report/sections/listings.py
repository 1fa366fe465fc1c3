"""Plain listings: dimensions, calculation sheets, assumptions and versions."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from pipeline.case.tables.annotations import bare_unit
from pipeline.rating.results import ListedFactor, SheetResults
from pipeline.records.envelope import Envelope
from pipeline.records.gears import GEARS
from pipeline.report.document import Anchor, Cell, Explanation, Linked, Number, Section, Symbol, Table, diametral_pitch
from pipeline.report.links import factor_row, input_row, key_rows, linked_formula
from pipeline.report.names import gear_name
from pipeline.report.presentation import MODULE, current, phrase, term, tr, unit, worded
from pipeline.results.whole import EngagementResults, Results, TrainEngagement

_PAIR = (
    ("module", phrase("Normal module"), MODULE),
    ("pressure_angle", phrase("Normal pressure angle"), "deg"),
    ("helix_angle", phrase("Helix angle"), "deg"),
    ("center_distance", phrase("Centre distance"), "mm"),
    ("working_pressure_angle", phrase("Transverse working pressure angle"), "deg"),
    ("backlash", phrase("Normal backlash"), "mm"),
    ("transverse_contact_ratio", phrase("Transverse contact ratio"), ""),
    ("overlap_ratio", phrase("Overlap ratio"), ""),
)
_GEAR = (
    ("teeth", phrase("Teeth"), ""),
    ("face_width", phrase("Face width"), "mm"),
    ("profile_shift", phrase("Profile shift"), ""),
    ("reference_diameter", phrase("Reference diameter"), "mm"),
    ("base_diameter", phrase("Base diameter"), "mm"),
    ("tip_diameter", phrase("Tip diameter"), "mm"),
    ("root_diameter", phrase("Root diameter"), "mm"),
    ("form_diameter", phrase("Form diameter"), "mm"),
    ("active_root_diameter", phrase("Start of the active profile"), "mm"),
    ("tip_thickness", phrase("Tip thickness"), "mm"),
)
RACK_SIZES = (
    ("length", phrase("Rack length")),
    ("pitch", phrase("Transverse pitch of the rack")),
    ("height", phrase("Rack height")),
    ("reference_height", phrase("From the rack's back to its reference line")),
    ("travel", phrase("Travel in one turn of the pinion")),
)
_LOAD = (("torque", phrase("Torque"), "N m"), ("speed", phrase("Speed"), "rpm"))


def _names(results: EngagementResults) -> list[str]:
    return [gear_name(results, gear).capitalize() for gear in GEARS]


def formula_note() -> list[str]:
    text = tr(
        "The values are converted, but formulas and tables keep their SI constants: they take and give mm, "
        "um, N, MPa, kW, m/s and degrees Celsius."
    )
    return [Explanation(text)] if current().units == "us" else []


def _planetary_note(results: EngagementResults) -> str:
    if isinstance(results, TrainEngagement) and "planet" in (results.gears.pinion, results.gears.wheel):
        return tr("The speeds are relative to the carrier. Power, force and torques are those of one planet's mesh.")
    return ""


def dimension_tables(results: EngagementResults) -> list[Table]:
    geometry, load = results.geometry, results.load
    pair: list[list[Cell]] = [
        [term(label), Number(round(getattr(geometry, key), 9), name, 5), unit(name)] for key, label, name in _PAIR
    ]
    keys = [key for key, _, _ in _PAIR]
    if current().units == "us":
        pair.insert(1, [tr("Normal diametral pitch"), diametral_pitch(geometry.module), "1/in"])
        keys.insert(1, "diametral_pitch")
    if geometry.rack:
        pair += [[term(label), Number(getattr(geometry.rack, key), "mm", 5), unit("mm")] for key, label in RACK_SIZES]
        pair.append([tr("Speed of the rack"), Number(load.rack_speed, "m/s"), unit("m/s")])
        keys += [*(key for key, _ in RACK_SIZES), "rack_speed"]
    pair.append([tr("Power"), Number(load.power, "kW"), unit("kW")])
    pair.append([tr("Tangential force"), Number(load.tangential_force, "N", 5), unit("N")])
    gears: list[list[Cell]] = [
        [term(label), *(Number(getattr(source.of(gear), key), name, 5) for gear in GEARS), unit(name)]
        for source, rows in ((geometry, _GEAR), (load, _LOAD))
        for key, label, name in rows
    ]
    return [
        Table(
            tr("The double helical pair") if geometry.double_helical else tr("The pair"),
            ["", tr("Value"), tr("Unit")],
            pair,
            [[input_row(results, key)] for key in (*keys, "power", "tangential_force")],
            abreast=2,
        ),
        Table(
            tr("The gears"),
            ["", *_names(results), tr("Unit")],
            gears,
            [[input_row(results, key)] for key, _, _ in (*_GEAR, *_LOAD)],
            abreast=2,
            note=_planetary_note(results),
        ),
    ]


def _shared(results: EngagementResults, texts: dict[str, str]) -> str:
    """One text if the gears have the same, or else each gear's."""
    if len(set(texts.values())) == 1:
        return next(iter(texts.values()))
    return "; ".join(f"{gear_name(results, gear)}: {texts[gear]}" for gear in GEARS)


def sheet_table(results: EngagementResults, sheet: SheetResults) -> Table:
    """A row for each symbol. A factor of the pair stands in both columns."""
    by_symbol: dict[str, dict[str, ListedFactor]] = {}
    for factor in sheet.factors or ():
        for role in [factor.gear] if factor.gear else GEARS:
            by_symbol.setdefault(factor.symbol, {})[role] = factor
    rows: list[list[Cell]] = []
    for symbol, factors in by_symbol.items():
        name = _shared(results, {gear: worded(one.name) for gear, one in factors.items()})
        origin = _shared(results, {gear: term(one.origin) for gear, one in factors.items()})
        formula = _shared(results, {gear: worded(one.formula) for gear, one in factors.items()})
        measure = next(iter(factors.values())).unit
        values = (Number(factors[gear].value if gear in factors else None, measure) for gear in GEARS)
        rows.append(
            [
                Symbol(symbol),
                Symbol(name),
                *values,
                unit(measure),
                origin,
                linked_formula(results, sheet, symbol, formula),
            ]
        )
    head = [tr("Symbol"), tr("Name"), *_names(results), tr("Unit"), tr("Origin"), tr("Formula or table")]
    anchors = [[factor_row(results, sheet, symbol)] for symbol in by_symbol]
    return Table(worded(sheet.standard), head, rows, anchors, explaining=(1, 5, 6))


def rules_table(rules: Mapping[Anchor, tuple[str, Linked]]) -> Table:
    """The formulas that a section's figures link to, each with the name of its figure."""
    head, anchors = [tr("Figure"), tr("How it is found")], [[anchor] for anchor in rules]
    return Table(tr("Formulas"), head, list(rules.values()), anchors, explaining=(1,))


def _roles(results: EngagementResults) -> Iterator[str]:
    """The factors keep the standards' names, whose pinion is the smaller gear."""
    if isinstance(results, TrainEngagement) and (results.gears.pinion, results.gears.wheel) != GEARS:
        sizes = results.geometry
        smaller, larger = GEARS if sizes.rack or sizes.pinion.teeth <= sizes.wheel.teeth else GEARS[::-1]
        yield tr(
            "In this mesh the {first} stands for the standards' pinion, and the {second} for their wheel.",
            first=gear_name(results, smaller),
            second=gear_name(results, larger),
        )


def sheets_section(results: EngagementResults) -> Section:
    tables = sheet_table(results, results.agma), sheet_table(results, results.iso)
    return Section(tr("Calculation sheets"), [*formula_note(), *_roles(results), *tables])


def _as_typed(value: object) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, str):
        return worded(value)
    if isinstance(value, tuple):
        return str(list(value))
    return f"{value:.6g}" if isinstance(value, float) else str(value)


def assumptions_table(results: Envelope) -> Table:
    rows = [[entry.key, _as_typed(entry.value), worded(entry.reason)] for entry in results.assumptions]
    caption = tr("Values that the case left to defaults, in the units of a case file")
    if current().units == "us":
        caption += ": " + tr("they are SI, and are not converted")
    return Table(caption, [tr("Key"), tr("Value"), tr("Why")], rows)


def _flattened(key: str, value: object) -> Iterator[tuple[str, object]]:
    """A case's values by their dotted keys. Of a spectrum, which may be long, only the count of its rows."""
    if key == "life.spectrum" and isinstance(value, list):
        yield key, tr("{count} rows", count=len(value))
    elif isinstance(value, dict):
        for name, inner in value.items():
            yield from _flattened(f"{key}.{name}".lstrip("."), inner)
    elif isinstance(value, list) and value and isinstance(value[0], dict):
        for number, inner in enumerate(value, 1):
            yield from _flattened(f"{key}[{number}]", inner)
    else:
        yield key, value


def input_sections(results: Results, gear_keys: Sequence[Sequence[str]]) -> list[Section]:
    """What the case gives, and what it left to defaults. `gear_keys` are those of each engagement's gears' tables."""
    assumed = [entry.key for entry in results.assumptions]
    owners = list(zip(results.engagements, gear_keys, strict=False))
    left_out, unused = {*assumed, "format", "name"}, ("report.",) if results.engagements[0].fea else ("report.", "fea.")
    values = _flattened("", results.case)
    given = {key: value for key, value in values if key not in left_out and not key.startswith(unused)}
    rows = [[key, _as_typed(value)] for key, value in given.items()]
    caption = tr("The case without the assumptions that follow, in the SI units of a case file")

    def with_unit(key: Cell, value: Cell, *rest: Cell) -> list[Cell]:
        measure = bare_unit(type(results.tables), str(key)) if str(value)[-1:].isdigit() else ""
        return [key, f"{value} {measure}" if measure else value, *rest]

    inputs, defaults = (
        replace(
            table,
            rows=[with_unit(*row) for row in table.rows],
            anchors=[list(key_rows(str(row[0]), owners)) for row in table.rows],
        )
        for table in (Table(caption, [tr("Key"), tr("Value")], rows), assumptions_table(results))
    )
    plain = [row[:2] for row in defaults.rows if row[2] == term("default")]
    reasoned = replace(defaults, rows=[row for row in defaults.rows if row[2] != term("default")])
    defaults = replace(defaults, on_paper=[reasoned, Table(tr("Plain defaults"), inputs.head, plain, abreast=2)])
    notation = tr("The values are written as in a case file: with a decimal point, and with its English words.")
    opening = [] if current().language == "en" else [notation]
    return [Section(tr("Inputs"), [*opening, replace(inputs, abreast=2)]), Section(tr("Assumptions"), [defaults])]


def made_with(versions: dict[str, str]) -> str:
    return tr("Made with {versions}.", versions=", ".join(f"{name} {number}" for name, number in versions.items()))
