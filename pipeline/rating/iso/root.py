"""The tooth root stress by method B (ISO 6336-3, 5.3 and 6 to 10)."""

from math import cos, degrees, log, radians, sqrt

from geometry.gear import Gear
from geometry.grinding import GroundFillet
from geometry.messages import Quantity, Text, doubtful, note
from geometry.pair import Pair
from pipeline.rating.common import thin_rim
from pipeline.rating.iso.form import SHARPEST, SHORTEST_ARM, Load, Section, outer_load, rated_tooth
from pipeline.rating.iso.inputs import Inputs
from pipeline.rating.iso.relief import relief_suits
from pipeline.rating.sheet import Value

UNCONFIRMED = note(
    "iso.helix_unconfirmed", "ISO asks that Y_beta be confirmed by experience over a helix angle of 25 degrees."
)


def load_distribution_factor(eps_alpha_n: float, eps_beta: float) -> Value:
    """f_eps: formulas 10 to 14, new in 2019."""
    if eps_beta >= 1:
        return Value(eps_alpha_n**-0.5, "eps_alpha_n^-0.5")
    if not eps_beta and eps_alpha_n < 2:
        return Value(1.0, Text("spur, eps_alpha_n < 2"))
    if not eps_beta:
        return Value(0.7, Text("spur, eps_alpha_n >= 2"))
    if eps_alpha_n < 2:
        return Value(sqrt(1 - eps_beta + eps_beta / eps_alpha_n), "sqrt(1 - eps_beta + eps_beta / eps_alpha_n)")
    return Value(sqrt((1 - eps_beta) / 2 + eps_beta / eps_alpha_n), "sqrt((1 - eps_beta) / 2 + eps_beta / eps_alpha_n)")


def helix_factor(pair: Pair, edition: int) -> Value:
    """Y_beta: formula 66, with eps_beta up to 1 and beta up to 30 degrees. Over 25 degrees it is unconfirmed."""
    angle = degrees(pair.helix_angle)
    beta = min(angle, 30)
    value = 1 - min(pair.overlap_ratio, 1) * beta / 120
    if edition == 2006:
        return Value(value, "1 - eps_beta beta / 120")
    warnings = [UNCONFIRMED] if angle > 25.001 else []
    return Value(value / cos(radians(beta)) ** 3, "(1 - eps_beta beta / 120) / cos(beta)^3", warnings=warnings)


def deep_tooth_factor(eps_alpha_n: float, grade: float, relieved: bool) -> Value:
    """Y_DT: formulas 72 to 74, for class 4 or finer with a relief that gives a trapezoidal load along the path."""
    if eps_alpha_n <= 2.05 or grade > 4 or not relieved:
        return Value(1.0, Text("1, unless eps_alpha_n > 2.05 in class 4 or finer, with relief that matches the load"))
    if eps_alpha_n > 2.5:
        return Value(0.7, "eps_alpha_n > 2.5")
    return Value(2.366 - 0.666 * eps_alpha_n, "2.366 - 0.666 eps_alpha_n")


def bending_arm(gear: Gear, section: Section, load: Load) -> Value:
    """h_Fe: formulas 32 and 61."""
    arm, least = gear.sign * (load.height - section.height), SHORTEST_ARM * gear.module
    if arm >= least:
        return Value(arm, Text("from the critical section to the load's line, at the outer point of single contact"))
    warning = doubtful(
        "iso.short_arm",
        "the load's line passes through or under ISO's critical section, so its bending model does not hold. Check "
        "the root by finite elements.",
    ).under(Text(gear.name))
    return Value(least, Text("its least, {least} m_n", least=SHORTEST_ARM), warnings=(warning,))


def form_factor(gear: Gear, s_fn: float, h_fe: float, alpha_fen: float, f_eps: float | None) -> Value:
    """Y_F: formula 9. `alpha_fen` is in degrees. The 2006 edition has no f_eps."""
    value = 6 * h_fe * gear.module * cos(radians(alpha_fen)) / (s_fn**2 * cos(gear.pressure_angle))
    formula = "6 h_Fe m_n cos(alpha_Fen) / (s_Fn^2 cos(alpha_n))"
    return Value(value, formula) if f_eps is None else Value(value * f_eps, formula + " f_eps")


def stress_correction_factor(gear: Gear, s_fn: float, h_fe: float, q_s: float) -> Value:
    """Y_S: formulas 62 to 64, for 1 <= q_s < 8."""
    length = s_fn / h_fe
    warnings = []
    if not 1 <= q_s < 8:
        warning = doubtful("iso.notch", "the notch parameter q_s is {q_s:.3g}; ISO's Y_S holds from 1 to 8.", q_s=q_s)
        warnings.append(warning.under(Text(gear.name)))
    if gear.rack.root_aspect != 1:
        warning = doubtful(
            "iso.elliptic_root",
            "ISO's Y_F and Y_S were fitted to fillets of round cutter tips. They are taken at the 30 degree tangent of "
            "the elliptic one, where its stress may not peak. Go by the finite elements.",
        )
        warnings.append(warning.under(Text(gear.name)))
    value = (1.2 + 0.13 * length) * q_s ** (1 / (1.21 + 2.3 / length))
    formula = "(1.2 + 0.13 L) q_s^(1 / (1.21 + 2.3 / L)), L = s_Fn / h_Fe"
    if isinstance(gear.fillet, GroundFillet):
        return _with_grinding_notch(gear, gear.fillet, Value(value, formula, warnings=warnings))
    return Value(value, formula, warnings=warnings)


def _with_grinding_notch(gear: Gear, fillet: GroundFillet, plain: Value) -> Value:
    """Y_Sg: formula 65, for a notch at the critical section. The stock that no protuberance takes is its depth, t_g."""
    depth = -gear.cutting_rack.protuberance * gear.module
    radius = max(fillet.notch_radius, SHARPEST * gear.module)
    sharpness = sqrt(depth / radius)
    factor = 1.3 / (1.3 - 0.6 * min(sharpness, 2.0))
    tangent = gear.fillet_tangent(radians(30))
    if sharpness < 2 and tangent and fillet(1.0).radius > tangent.radius:
        warning = doubtful(
            "iso.high_grinding_notch",
            "the grinding notch lies above the 30 degree tangent, where ISO says only that its effect is less than "
            "Y_Sg's. The full {percent:.0f} % is taken; without it Y_S is {plain:.3f}. Check the root by "
            "finite elements.",
            percent=100 * (factor - 1),
            plain=plain.value,
        )
    elif sharpness < 2:
        warning = note(
            "iso.grinding_notch",
            "grinding leaves a notch {depth:.3gu} deep, which raises Y_S by {percent:.0f} %. That depends much on "
            "grinding_stock.tip_radius. A protuberance as large as the stock avoids it.",
            depth=Quantity(depth, "mm"),
            percent=100 * (factor - 1),
        )
    else:
        warning = doubtful(
            "iso.sharp_grinding_notch", "the grinding notch is too sharp for Y_Sg: sqrt(t_g / rho_g) is over 2."
        )
    formula = f"1.3 / (1.3 - 0.6 sqrt(t_g / rho_g)) {plain.formula}, t_g = {depth:.4g} mm, rho_g = {radius:.4g} mm"
    return Value(plain.value * factor, formula, warnings=[*plain.warnings, warning.under(Text(gear.name))])


def rim_factor(gear: Gear) -> Value:
    """Y_B: formulas 68 to 71, for a rim over 0.5 tooth depths, or 1.75 modules in a ring. A keyway thins the rim."""
    if gear.internal:
        backup, unit, thinnest, full = gear.rim_thickness / gear.module, Text("modules"), 1.75, 3.5
        value, formula = 1.15 * log(8.324 / backup), "1.15 ln(8.324 m_n / s_R)"
    else:
        backup, unit, thinnest, full = gear.rim_thickness / gear.tooth_depth, Text("tooth depths"), 0.5, 1.2
        value, formula = thin_rim(gear), "1.6 ln(2.242 h_t / s_R)"
    if backup >= full or not (gear.internal or gear.bore):
        return Value(1.0, Text("the rim supports the teeth fully"))
    warning = note(
        "iso.thin_rim",
        "a rim of {backup:.2f} {unit}, under {full}, raises the root stress by ISO's Y_B.",
        backup=backup,
        unit=unit,
        full=full,
    )
    if backup <= thinnest:
        warning = doubtful(
            "iso.rim_ruled_out",
            "ISO 6336 rules out a rim of {backup:.2f} {unit}, under {thinnest}. Y_B is extrapolated.",
            backup=backup,
            unit=unit,
            thinnest=thinnest,
        )
    return Value(max(value, 1.0), formula, warnings=[warning.under(Text(gear.name))])


def carrying_width(pair: Pair, gear: Gear) -> Value:
    """b_F: the note to formula 4. The wider gear counts up to one module beyond each end of the contact."""
    if gear.face_width == pair.face_width:
        return Value(gear.face_width, "b")
    ends = 4 if gear.double_helical else 2
    return Value(min(gear.face_width, pair.face_width + ends * gear.module), Text("b, and up to m_n more at each end"))


def _put_form(inputs: Inputs, i: int, f_eps: float | None) -> float | None:
    """Enters one gear's critical section, and returns Y_F Y_S. That has no finite value at a corner."""
    sheet, put, pair, gear = inputs.sheet, inputs.sheet.put, inputs.pair, inputs.pair.gears[i].as_cut
    if pair.gears[i].measured and gear.shaper and not gear.measured:
        remark = note(
            "iso.found_cutter",
            "its file has the root that a shaper cutter of {teeth:g} teeth and a tip radius of {radius:.3f} modules "
            "generates. ISO rates a ring by its cutter, and takes that one.",
            teeth=gear.shaper.teeth,
            radius=gear.rack.root_radius,
        )
        sheet.warn(remark.under(Text(gear.name)))
    spur, section = rated_tooth(gear, inputs.options.edition)
    if gear.unrated_root and not sheet.is_given("rho_F"):
        put("s_Fn", i, Value, section.chord, section.source)
        return None
    load = outer_load(gear, spur, pair.wheel_roll(pair.path.start) if i else pair.path.end, sheet["eps_alpha_n"])
    s_fn = put("s_Fn", i, Value, section.chord, section.source, False, section.warnings)
    rho_f = put("rho_F", i, Value, section.fillet_radius, section.source)
    angle = put(
        "alpha_Fen", i, Value, degrees(load.angle), Text("alpha_en - gamma_e, at the outer point of single contact")
    )
    h_fe = put("h_Fe", i, bending_arm, gear, section, load)
    q_s = put("q_s", i, Value, s_fn / (2 * rho_f), "s_Fn / (2 rho_F)")
    y_f = put("Y_F", i, form_factor, gear, s_fn, h_fe, angle, f_eps)
    return y_f * put("Y_S", i, stress_correction_factor, gear, s_fn, h_fe, q_s)


def put_root_stress(inputs: Inputs) -> None:
    sheet, put, pair, options = inputs.sheet, inputs.sheet.put, inputs.pair, inputs.options
    eps_alpha_n, f_eps = sheet["eps_alpha_n"], None
    if options.edition == 2019 or sheet.is_given("f_eps"):
        f_eps = put("f_eps", None, load_distribution_factor, eps_alpha_n, pair.overlap_ratio)
    grade = max(sheet["tolerance_class", 0], sheet["tolerance_class", 1])
    shared = put("Y_beta", None, helix_factor, pair, options.edition)
    relieved = options.relief_matches_load and relief_suits(inputs)
    shared *= put("Y_DT", None, deep_tooth_factor, eps_alpha_n, grade, relieved)
    service = sheet["K_A"] * sheet["K_gamma"] * sheet["K_v"] * sheet["K_Fbeta"] * sheet["K_Falpha"]
    for i, gear in enumerate(pair.gears):
        if (form := _put_form(inputs, i, f_eps)) is None:
            continue
        factors = form * put("Y_B", i, rim_factor, gear) * shared
        nominal = sheet["F_t"] / (put("b_F", i, carrying_width, pair, gear) * gear.module) * factors
        put("sigma_F0", i, Value, nominal, "F_t / (b_F m_n) Y_F Y_S Y_beta Y_B Y_DT")
        put("sigma_F", i, Value, nominal * service, "sigma_F0 K_A K_gamma K_v K_Fbeta K_Falpha")
