"""The face load factors by method C (ISO 6336-1, 7.5 and 7.6)."""

from math import hypot, sqrt
from typing import NamedTuple

from geometry.errors import InputError
from geometry.messages import Formula, Message, Quantity, Text, doubtful, note
from geometry.pair import Pair
from pipeline.case.tables.iso import Arrangement, ContactPattern
from pipeline.rating.iso.inputs import Inputs, nominal_root_radius
from pipeline.rating.iso.running_in import helix_allowance
from pipeline.rating.iso.tables import ARRANGEMENT, HELIX_MODIFICATION
from pipeline.rating.iso.tolerances import helix_slope_tolerance
from pipeline.rating.lead import Lead
from pipeline.rating.sheet import Value, as_text

LARGEST_OFFSET = 0.3  # of the bearing span


class Shaft(NamedTuple):
    """The pinion's shaft as figure 13 sees it, in mm."""

    arrangement: Arrangement
    span: float
    offset: float  # from the middle of the span; of an overhung pinion, from the nearer bearing
    diameter: float
    stiffened: bool
    warnings: list[Message]


def _shaft(inputs: Inputs) -> Shaft:
    mounting, pinion = inputs.duty.mounting, inputs.pair.pinion
    span, offset, warnings = mounting.bearing_span, mounting.pinion_offset, []
    if span is None:
        raise InputError("mounting.bearing_span", "it is required where the pinion has an offset.")
    overhung = offset > span / 2
    if overhung:
        offset -= span / 2
    diameter = mounting.shaft_diameter or pinion.bore or 2 * pinion.root_radius
    if mounting.shaft_diameter is None:
        taken = Text("bore") if pinion.bore else Text("root diameter")
        warnings.append(
            doubtful(
                "iso.shaft_diameter",
                "mounting.shaft_diameter is not given; ISO's K_Hbeta takes {diameter:.4gu}, the {taken} of {gear}. "
                "It is sensitive to this.",
                diameter=Quantity(diameter, "mm"),
                taken=taken,
                gear=pinion.name,
            )
        )
    if offset >= LARGEST_OFFSET * span:
        warnings.append(
            doubtful(
                "iso.offset",
                "The offset of {gear} is {offset:.2f} of the bearing span; ISO's shaft deflection holds under "
                "{most}. Give f_sh or K_Hbeta from an analysis of the shaft.",
                gear=pinion.name,
                offset=offset / span,
                most=LARGEST_OFFSET,
            )
        )
    fitted = pinion.keyway is not None or pinion.bore > diameter / 2  # a narrower bore is a hollow shaft's
    stiffened = not fitted and 2 * pinion.reference_radius >= 1.15 * diameter
    arrangement = inputs.options.arrangement or ("c" if overhung else "a")
    return Shaft(arrangement, span, offset, diameter, stiffened, warnings)


def arrangement_constant(shaft: Shaft, assumed: bool) -> Value:
    """K_prime: figure 13. A pinion stiffens its shaft if it is part of it and at least 1.15 times as thick."""
    stiffened, free = ARRANGEMENT[shaft.arrangement]
    if shaft.stiffened:
        return Value(
            stiffened, Text("ISO 6336-1 figure 13 {sketch}, with stiffening", sketch=shaft.arrangement), assumed
        )
    return Value(free, Text("ISO 6336-1 figure 13 {sketch}, without stiffening", sketch=shaft.arrangement), assumed)


def _deflection(inputs: Inputs, index: int, bending: float) -> float:
    """f_sh of one gear for a unit line load."""
    gear = inputs.pair.gears[index]
    helices = 2 if gear.double_helical else 1
    paths = inputs.duty.paths[index]
    torsion = 2 * paths - (0.5 if helices == 2 else 1)  # B*, with 100 / paths % of the power in this mesh
    slenderness = inputs.pair.face_width / helices / (2 * gear.reference_radius)
    return 0.023 * helices * (abs(torsion + bending - 0.3) + 0.3) * slenderness**2


def shaft_misalignment(inputs: Inputs, mean_load: float) -> Value:
    """f_sh: formulas 59 and 60, for a steel shaft. `mean_load` is F_m / b. Enters K_prime where it counts.

    A sun may twist more than its planet even if it is the larger gear, since it carries every planet's load.
    """
    pair = inputs.pair
    d_1, bending = 2 * pair.pinion.reference_radius, 0.0
    warnings: list[Message] = []
    if inputs.duty.mounting.pinion_offset:
        shaft = _shaft(inputs)
        k_prime = inputs.sheet.put("K_prime", None, arrangement_constant, shaft, inputs.options.arrangement is None)
        bending, warnings = k_prime * shaft.span * shaft.offset / d_1**2 * (d_1 / shaft.diameter) ** 4, shaft.warnings
    value = mean_load * _deflection(inputs, 0, bending)
    formula = "F_m / b 0.023 (|B* + K_prime l s / d_1^2 (d_1 / d_sh)^4 - 0.3| + 0.3) (b / d_1)^2"
    if pair.pinion.double_helical:
        formula = "F_m / b 0.046 (|B* + K_prime l s / d_1^2 (d_1 / d_sh)^4 - 0.3| + 0.3) (b_B / d_1)^2"
    planets, gear = inputs.duty.paths[1], pair.wheel.name
    if planets > 1 and not pair.wheel.internal and (twist := mean_load * _deflection(inputs, 1, 0.0)) > value:
        value = twist
        formula = Text(
            "{formula}, of {gear} with s = 0: its {planets} meshes twist it more",
            formula=Formula(formula),
            gear=gear,
            planets=planets,
        )
    return Value(value, formula, warnings=warnings)


def lead_of(inputs: Inputs, mean_load: float) -> Lead:
    """With the misalignments that the sheet has so far. A slope that takes up pair.misalignment is no excess."""
    sheet, pair, named = inputs.sheet, inputs.pair, inputs.options.helix_modification or ""
    first, second = (gear.modifications for gear in pair.gears)
    slope, f_ma = first.helix_slope + second.helix_slope, sheet.get("f_ma")
    return Lead(
        crowning=1000 * (first.crowning + second.crowning),
        end_relief=1000 * sum(own.end_relief.amount for own in (first, second) if own.end_relief),
        slope=1000 * min(abs(slope), abs(slope + pair.misalignment)),
        corrected="correction" in named or inputs.duty.mounting.crowned,
        declared=inputs.duty.mounting.crowned,
        f_ma=hypot(sheet["f_Hbeta", 0], sheet["f_Hbeta", 1]) if f_ma is None else f_ma,
        f_sh=sheet.get("f_sh") or mean_load * _deflection(inputs, 0, 0.0),
        deflection=mean_load / sheet["c_gamma_beta"],
    )


def modification_constant(inputs: Inputs, mean_load: float, index: int) -> Value:
    """B_1 (index 0) or B_2: table 12, in proportion for too small an amount. Adjustment halves f_ma too (7.5.4.4)."""
    mounting, lead = inputs.duty.mounting, lead_of(inputs, mean_load)
    modification = inputs.options.helix_modification or (
        "crowning" if inputs.duty.crowned else "end relief" if lead.end_relief else "none"
    )
    share = 1.0 if modification == "none" else lead.share(modification.split(" and ")[-index])
    full = HELIX_MODIFICATION[modification][index]
    value = full + (1 - share) * (1 - full)
    if index and mounting.adjusted and value > 0.5:
        return Value(0.5, Text("adjusted at assembly"))
    formula = Text("ISO 6336-1 table 12: {modification}", modification=modification)
    if value != full:
        formula = Text("{formula}, with {share:.0%} of the proper amount", formula=formula, share=share)
    if modification == "full crowning" and inputs.options.edition == 2006:
        warning = note("iso.full_crowning", "'full crowning' is taken from the 2019 edition.")
        return Value(value, formula, warnings=[warning.under("iso.helix_modification")])
    return Value(value, formula)


def initial_misalignment(pattern: ContactPattern, elastic: float, made: float, least: float) -> Value:
    """F_betax: formulas 54, 55, 57 and 58. `elastic` is B_1 f_sh; `made` is B_2 f_ma, or f_Hbeta5 if it compensates."""
    value, formula = 1.33 * elastic + made, "1.33 B_1 f_sh + B_2 f_ma"
    if pattern == "favourable":
        value, formula = abs(1.33 * elastic - made), "|1.33 B_1 f_sh - f_Hbeta5|"
    if pattern == "ideal" or value < least:
        return Value(least, Text("its least: the larger of 0.005 F_m / b and 0.5 f_Hbeta"))
    return Value(value, formula)


def _put_initial_misalignment(inputs: Inputs, mean_load: float) -> float:
    sheet, put, pattern = inputs.sheet, inputs.sheet.put, inputs.options.contact_pattern
    slopes = sheet["f_Hbeta", 0], sheet["f_Hbeta", 1]
    elastic = made = 0.0
    if pattern != "ideal" and not sheet.is_given("F_betax"):
        elastic = put("f_sh", None, shaft_misalignment, inputs, mean_load)
        elastic *= put("B_1", None, modification_constant, inputs, mean_load, 0)
        if pattern == "favourable":
            class_5 = max(helix_slope_tolerance(gear, 5, inputs.options.edition) for gear in inputs.pair.gears)
            made = put("f_Hbeta5", None, Value, class_5.value, class_5.formula)
        else:
            made = put("f_ma", None, Value, hypot(*slopes), "sqrt(f_Hbeta1^2 + f_Hbeta2^2)")
            made *= put("B_2", None, modification_constant, inputs, mean_load, 1)
    initial = initial_misalignment(pattern, elastic, made, max(0.005 * mean_load, max(slopes) / 2))
    if stray := lead_of(inputs, mean_load).stray_slope:
        formula = Text("{formula}, plus {stray:.3g} um of helix slope", formula=as_text(initial.formula), stray=stray)
        initial = Value(initial.value + stray, formula)
    return put("F_betax", None, Value, *initial)


def _narrowed(factor: Value, narrowing: float) -> Value:
    """Too much crowning narrows the face that carries load (7.5.3.5.3)."""
    if narrowing == 1:
        return factor
    formula = Text(
        "{formula}, times {times:.3f} for the narrowed face", formula=as_text(factor.formula), times=narrowing
    )
    return factor._replace(value=factor.value * narrowing, formula=formula)


def face_load_factor(inputs: Inputs, mean_load: float) -> Value:
    """K_Hbeta: formulas 41 and 43. Enters the misalignments that it follows from."""
    sheet, put = inputs.sheet, inputs.sheet.put
    effective = 0.0
    if not sheet.is_given("F_betay"):
        initial = _put_initial_misalignment(inputs, mean_load)
        effective = max(initial - put("y_beta", None, helix_allowance, inputs, initial), 0.0)
    rise = put("F_betay", None, Value, effective, "F_betax - y_beta") * sheet["c_gamma_beta"] / (2 * mean_load)
    pinion, warnings = inputs.pair.pinion, []
    hardened = inputs.duty.members[0].material.surface_hardened
    slenderness, most = inputs.pair.face_width / (2 * pinion.reference_radius), 1.2 if hardened else 1.5
    if slenderness > most:
        warnings.append(
            doubtful(
                "iso.slender",
                "b/d is {slenderness:.2f}; over {most} ISO advises a contact analysis for K_Hbeta.",
                slenderness=slenderness,
                most=most,
            ).under(Text(pinion.name))
        )
    narrowing = lead_of(inputs, mean_load).narrowing
    if rise < 1:
        return _narrowed(Value(1 + rise, "1 + F_betay c_gamma_beta / (2 F_m / b)", warnings=warnings), narrowing)
    warnings.append(
        note(
            "iso.part_face",
            "By ISO's K_Hbeta only {percent:.0f} % of the face width carries load. A finer class, crowning or a "
            "narrower face would spread it.",
            percent=100 / sqrt(rise),
        )
    )
    return _narrowed(Value(2 * sqrt(rise), "sqrt(2 F_betay c_gamma_beta / (F_m / b))", warnings=warnings), narrowing)


def root_face_load_factor(pair: Pair, k_h_beta: float) -> Value:
    """K_Fbeta: formulas 71 and 72, with the smaller b/h of the two gears, and no less than 3."""
    ratio = max(min(gear.helix_width / abs(gear.tip_radius - nominal_root_radius(gear)) for gear in pair.gears), 3)
    return Value(k_h_beta ** (ratio**2 / (1 + ratio + ratio**2)), "K_Hbeta^N_F, N_F = (b/h)^2 / (1 + b/h + (b/h)^2)")
