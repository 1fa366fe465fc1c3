"""The dynamic factor by method B (ISO 6336-1, 6.5)."""

from math import pi, sin, sqrt

from geometry.gear import Gear
from geometry.messages import Quantity, Text, doubtful, joined, message
from geometry.modifications import Relief
from pipeline.design.duty import Duty
from pipeline.rating.iso.inputs import Inputs, nominal_root_radius
from pipeline.rating.iso.running_in import pitch_allowance, worn_relief
from pipeline.rating.iso.stiffness import FULL_LOAD
from pipeline.rating.sheet import Value

MAIN_RESONANCE_END = 1.15
SUPERCRITICAL = 1.5
COARSEST_RELIEVED = 5  # the class up to which a relief lowers K_v


def _mass(gear: Gear, density: float) -> float:
    """m*, kg/mm: the inertia of the body out to the teeth's mid-height, over the base radius squared."""
    middle = gear.tip_radius + nominal_root_radius(gear)
    other = gear.outer_diameter if gear.internal else gear.bore
    return pi / 8 * density * 1e-9 * abs(middle**4 - other**4) / (2 * gear.base_radius) ** 2


def relief_amount(relief: Relief | None) -> Value:
    """C_a or C_f, um."""
    if relief:
        return Value(1000 * relief.amount, Text("the gear's relief"))
    return Value(0.0, Text("no relief"), assumed=True)


def reduced_mass(duty: Duty) -> Value:
    """m_red: formulas 7, 26 and 30 to 32; with planets, the first estimate of formulas 23 and 24 (ring held)."""
    inverse = sum(
        0.0 if gear.internal and count > 1 else count / _mass(gear, member.material.density)
        for gear, member, count in zip(duty.pair.gears, duty.members, duty.paths, strict=True)
    )
    return Value(
        1 / inverse, "m_1 m_2 / (m_1 + m_2)" if duty.paths == (1, 1) else Text("ISO 6336-1 (23), (24): planets")
    )


def resonance_speed(teeth: float, c_gamma_alpha: float, m_red: float) -> Value:
    """n_E1: formula 6."""
    return Value(30000 / (pi * teeth) * sqrt(c_gamma_alpha / m_red), "30000 / (pi z_1) sqrt(c_gamma_alpha / m_red)")


def stiffness_excitation(c_prime: float, relief: float, line_load: float) -> Value:
    """B_k: formula 17, for classes up to 5."""
    rule = Text("|1 - c_prime min(C_a + the mate's C_f) / (K_A K_gamma F_t / b)|")
    return Value(abs(1 - c_prime * relief / line_load), Text("{rule}; without relief, C_ay", rule=rule))


def _coefficients(eps_gamma: float) -> tuple[float, float, float, float, float]:
    """C_v2, C_v3, C_v4, C_v6 and C_v7 of table 8. C_v1 is 0.32 and C_v5 is 0.47."""
    c_7 = 0.75 if eps_gamma <= 1.5 else 0.125 * sin(pi * (eps_gamma - 2)) + 0.875 if eps_gamma <= 2.5 else 1.0
    if eps_gamma <= 2:
        return 0.34, 0.23, 0.90, 0.47, c_7
    c_4 = (0.57 - 0.05 * eps_gamma) / (eps_gamma - 1.44)
    return 0.57 / (eps_gamma - 0.3), 0.096 / (eps_gamma - 1.56), c_4, 0.12 / (eps_gamma - 1.74), c_7


def dynamic_factor(
    ratio: float, excitations: tuple[float, float, float], eps_gamma: float, line_load: float, edition: int
) -> Value:
    """K_v: formulas 10 to 14 and 20 to 22. At least 1; since 2019, at most 2 outside the main resonance (6.2.6).

    `ratio` is N, and `excitations` are B_p, B_f and B_k.
    """
    (b_p, b_f, b_k), (c_2, c_3, c_4, c_6, c_7) = excitations, _coefficients(eps_gamma)
    lower = 0.5 + 0.35 * sqrt(min(line_load / FULL_LOAD, 1))
    resonant = 0.32 * b_p + c_2 * b_f + c_4 * b_k + 1
    beyond = 0.47 * b_p + c_6 * b_f + c_7
    warnings = []
    in_resonance = lower < ratio <= MAIN_RESONANCE_END
    if ratio <= lower:
        value = ratio * (0.32 * b_p + c_2 * b_f + c_3 * b_k) + 1
        formula = Text("subcritical: N (C_v1 B_p + C_v2 B_f + C_v3 B_k) + 1")
    elif in_resonance:
        value, formula = resonant, Text("main resonance: C_v1 B_p + C_v2 B_f + C_v4 B_k + 1")
        warnings.append(
            doubtful(
                "iso.resonance",
                "The mesh runs in its main resonance (N = {ratio:.2f}, within {lower:.2f} to {upper}), where ISO's "
                "K_v may be 40 % off. Change the speed or the design, or give K_v from a dynamic analysis.",
                ratio=ratio,
                lower=lower,
                upper=MAIN_RESONANCE_END,
            )
        )
    elif ratio < SUPERCRITICAL:
        value = beyond + (resonant - beyond) * (SUPERCRITICAL - ratio) / (SUPERCRITICAL - MAIN_RESONANCE_END)
        formula = Text("intermediate: between the main resonance and the supercritical range")
        warnings.append(
            doubtful(
                "iso.near_resonance",
                "The mesh runs just above its main resonance (N = {ratio:.2f}, under {upper}); ISO advises a dynamic "
                "analysis for K_v.",
                ratio=ratio,
                upper=SUPERCRITICAL,
            )
        )
    else:
        value, formula = beyond, Text("supercritical: C_v5 B_p + C_v6 B_f + C_v7")
    if value > 2 and not in_resonance:
        remark = Text(
            "ISO's K_v comes to {value:.3g}; over 2 the flanks may separate and the method does not hold.", value=value
        )
        if edition == 2019:
            remark = joined((remark, Text("The standard sets it to 2.")), " ")
            value, formula = 2.0, Text("{formula}, at most 2", formula=formula)
        warnings.append(message("iso.flanks_separate", "doubtful", remark))
    if ratio and line_load < FULL_LOAD:
        load, full, low = (Quantity(one, "N/mm") for one in (line_load, FULL_LOAD, 50))
        remark = Text(
            "The line load is {load:.3gu}; under {full:gu} ISO's K_v is only a rough guide.", load=load, full=full
        )
        if load < low:
            remark = joined((remark, Text("Under {low:gu} there is a particular risk of vibration.", low=low)), " ")
        warnings.append(message("iso.light_load", "note", remark))
    return Value(max(value, 1.0), formula, warnings=warnings)


def _put_stiffness_excitation(inputs: Inputs, line_load: float) -> float:
    sheet, put = inputs.sheet, inputs.sheet.put
    tip = [put("C_a", i, relief_amount, inputs.pair.gears[i].modifications.tip_relief) for i in (0, 1)]
    root = [put("C_f", i, relief_amount, inputs.pair.gears[i].modifications.root_relief) for i in (0, 1)]
    if max(sheet["tolerance_class", 0], sheet["tolerance_class", 1]) > COARSEST_RELIEVED:
        return put("B_k", None, Value, 1.0, Text("relief counts only up to class 5"))
    relief = min(tip[0] + root[1], tip[1] + root[0]) or put("C_ay", None, worn_relief, inputs.contact_limits)
    return put("B_k", None, stiffness_excitation, sheet["c_prime"], relief, line_load)


def put_dynamic_factor(inputs: Inputs, line_load: float, other: float = 1.0) -> float:
    """`other` is K_v of a planet's other mesh. The larger holds for both (6.5.8.4)."""
    sheet, put = inputs.sheet, inputs.sheet.put
    m_red = put("m_red", None, reduced_mass, inputs.duty)
    n_e1 = put("n_E1", None, resonance_speed, inputs.pair.pinion.teeth, sheet["c_gamma_alpha"], m_red)
    ratio = put("N_resonance_ratio", None, Value, inputs.duty.speed / n_e1, "n_1 / n_E1")
    excitations = (0.0, 0.0, 0.0)
    if not sheet.is_given("K_v"):
        f_pb, f_falpha = sheet["f_pb"], max(sheet["f_falpha", 0], sheet["f_falpha", 1])
        pitch = max(f_pb - put("y_p", None, pitch_allowance, inputs, f_pb), 0.0)
        profile = max(f_falpha - put("y_f", None, pitch_allowance, inputs, f_falpha), 0.0)
        per_um = sheet["c_prime"] / line_load
        excitations = (
            put("B_p", None, Value, per_um * pitch, "c_prime (f_pb - y_p) / (K_A K_gamma F_t / b)"),
            put("B_f", None, Value, per_um * profile, "c_prime (f_falpha - y_f) / (K_A K_gamma F_t / b)"),
            _put_stiffness_excitation(inputs, line_load),
        )
    own = dynamic_factor(ratio, excitations, sheet["eps_gamma"], line_load, inputs.options.edition)
    if other > own.value:
        formula = Text("that of the planet's other mesh, the larger; this mesh alone has {own:.3f}", own=own.value)
        own = own._replace(value=other, formula=formula)
    return put("K_v", None, Value, *own)
