"""The contact stress (ISO 6336-2, 5.3 and 6 to 9)."""

from math import cos, floor, sin, sqrt

from geometry.messages import Text
from geometry.pair import Pair
from pipeline.design.duty import Duty
from pipeline.rating.common import elasticity
from pipeline.rating.iso.inputs import Inputs
from pipeline.rating.iso.relief import relief_suits
from pipeline.rating.iso.tables import FLANK_MODIFICATION
from pipeline.rating.sheet import Value, as_text


def zone_factor(pair: Pair) -> Value:
    """Z_H: formula 16."""
    alpha_t, alpha_wt = pair.pinion.transverse_pressure_angle, pair.working_pressure_angle
    value = sqrt(2 * cos(pair.base_helix_angle) * cos(alpha_wt) / (cos(alpha_t) ** 2 * sin(alpha_wt)))
    return Value(value, "sqrt(2 cos(beta_b) cos(alpha_wt) / (cos(alpha_t)^2 sin(alpha_wt)))")


def elasticity_factor(duty: Duty) -> Value:
    """Z_E: formula 24."""
    return Value(elasticity(duty), "sqrt(1 / (pi ((1 - nu_1^2) / E_1 + (1 - nu_2^2) / E_2)))")


def contact_ratio_factor(eps_alpha: float, eps_beta: float) -> Value:
    """Z_eps: formulas 29 to 31. The spur form meets the helical one at eps_alpha = 3, and is not used beyond."""
    if eps_beta >= 1 or eps_alpha > 3:
        return Value(sqrt(1 / eps_alpha), "sqrt(1 / eps_alpha)")
    value = sqrt((4 - eps_alpha) / 3 * (1 - eps_beta) + eps_beta / eps_alpha)
    if eps_beta:
        return Value(value, "sqrt((4 - eps_alpha) / 3 (1 - eps_beta) + eps_beta / eps_alpha)")
    return Value(value, "sqrt((4 - eps_alpha) / 3)")


def helix_factor(pair: Pair) -> Value:
    """Z_beta: formula 41; in the 2006 edition since its corrigendum of 2008."""
    return Value(1 / sqrt(cos(pair.helix_angle)), "1 / sqrt(cos(beta))")


def _stress_ratio(pair: Pair, roll: float) -> float:
    """The Hertz pressure at this place, or at the nearer end of the path, over that at the pitch point."""
    path, edge = pair.path, 1e-3 * pair.pinion.module  # an involute has no radius at its base circle
    roll = min(max(roll, path.start, edge), path.end)
    if not pair.wheel.internal:
        roll = min(roll, pair.line_of_action - edge)
    return sqrt(pair.relative_radius(pair.pitch_roll) / pair.relative_radius(roll))


def contact_factor(pair: Pair, gear: int, f_zca: float) -> Value:
    """Z_B of the pinion or Z_D of the wheel: 6.3 and 6.4, on the true path of contact, so with undercut too.

    The inner point of single contact counts (of double contact, over eps_alpha = 2), unless the pitch point is worse.
    A pitch point outside the path is replaced by the nearer end. A ring's Z_D is 1 (6.3), whatever its helix.
    """
    if gear and pair.wheel.internal:
        return Value(1.0, Text("1 for a ring"))
    path, overlap = pair.path, min(pair.overlap_ratio, 1)
    pitch = _stress_ratio(pair, pair.pitch_roll)
    reach = max(floor(path.contact_ratio), 1) * path.base_pitch
    inner = _stress_ratio(pair, path.start + reach if gear else path.end - reach)
    spur = max(inner, pitch)
    if overlap == 1:
        formula = "sqrt(f_ZCa)" if f_zca != 1 else Text("1, with eps_beta >= 1")
    elif overlap:
        formula = Text("M + eps_beta (sqrt(f_ZCa) - M), M as for spur gears")
    elif inner > pitch and path.contact_ratio < 2:
        formula = Text("M = sqrt(rho_red at the pitch point / rho_red at the inner point of single contact)")
    elif inner > pitch:
        formula = Text("M = sqrt(rho_red at the pitch point / rho_red at the inner point of double contact)")
    else:
        formula = Text("the pitch point decides")
    if pitch != 1:
        formula = Text("{formula}; the nearer end of the path stands for the pitch point", formula=as_text(formula))
    return Value(spur + overlap * (pitch * sqrt(f_zca) - spur), formula)


def put_contact_stress(inputs: Inputs) -> None:
    sheet, put, pair = inputs.sheet, inputs.sheet.put, inputs.pair
    factors = put("Z_H", None, zone_factor, pair) * put("Z_E", None, elasticity_factor, inputs.duty)
    factors *= sheet["Z_eps"] * put("Z_beta", None, helix_factor, pair)
    load = sheet["F_t"] / (2 * pair.pinion.reference_radius * pair.face_width) * (1 + pair.sign / pair.ratio)
    by_ratio = "" if pair.wheel.bar else " (u - 1) / u" if pair.wheel.internal else " (u + 1) / u"
    formula = f"Z_H Z_E Z_eps Z_beta sqrt(F_t / (d_1 b){by_ratio})"
    nominal = put("sigma_H0", None, Value, factors * sqrt(load), formula)
    f_zca = 1.0
    if pair.overlap_ratio and (inputs.options.edition == 2019 or sheet.is_given("f_ZCa")):
        modification = inputs.options.flank_modification if relief_suits(inputs) else "none"
        source = Text("ISO 6336-2 table 3: {modification}", modification=modification)
        f_zca = put("f_ZCa", None, Value, FLANK_MODIFICATION[modification], source)
    service = nominal * sqrt(sheet["K_A"] * sheet["K_gamma"] * sheet["K_v"] * sheet["K_Hbeta"] * sheet["K_Halpha"])
    for i, symbol in enumerate(("Z_B", "Z_D")):
        stress = service * put(symbol, None, contact_factor, pair, i, f_zca)
        put("sigma_H", i, Value, stress, symbol + " sigma_H0 sqrt(K_A K_gamma K_v K_Hbeta K_Halpha)")
