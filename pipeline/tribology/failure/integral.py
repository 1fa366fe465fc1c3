"""Scuffing by integral temperature: ISO/TS 6336-21, as ISO/TR 13989-2 had it. One weighted mean over the path."""

from math import sqrt

import numpy as np

from geometry.messages import Text
from pipeline.design.load import FZG_TORQUES
from pipeline.rating.sheet import Sheet, Value
from pipeline.tribology.failure.basis import FINEST_RELIEVED, Basis, mean_friction
from pipeline.tribology.failure.flash import geometry_factor
from pipeline.tribology.failure.marks import marked, unchecked
from pipeline.tribology.film.friction import LEAST_LOAD, MOST_SPEED

LEAST_RECESS = 1e-6  # of eps_1: X_BE vanishes with it and X_eps grows, and their product stays


def friction(basis: Basis) -> Value:
    """mu_mC. The unit load counts from 150 N/mm, and the reference circle's speed up to 50 m/s."""
    sheet, speed = basis.sheet, basis.rolling_speed * min(MOST_SPEED / basis.iso["v"], 1)
    load = max(sheet["w_Bt"], LEAST_LOAD) * sheet["K_Bgamma"]
    value = mean_friction(load, speed, basis.pitch_radius, sheet["eta_oil"], sheet["X_R"] * sheet["X_L"])
    return Value(value, "0.045 (max(w_Bt, 150) K_Bgamma / (v_C rho_C))^0.2 eta_oil^-0.05 X_R X_L")


def tip_geometry_factor(basis: Basis, eps_1: float) -> Value:
    """X_BE."""
    pair = basis.pair
    value = float(geometry_factor(pair, np.array(eps_1 * pair.path.base_pitch / pair.pitch_roll)))
    formula = "0.51 sqrt(u {} 1) |sqrt(rho_E1) - sqrt(rho_E2 / u)| / (rho_E1 rho_E2)^0.25"
    return marked(value, formula.format("-" if pair.wheel.internal else "+"), not pair.wheel.internal)


def approach_factor(approach: float, recess: float) -> Value:
    """X_Q, from the contact ratios before and after the pitch point."""
    if approach <= 1.5 * recess:
        return Value(1.0, Text("1, for an approach of up to 1.5 times the recess"))
    if approach >= 3 * recess:
        return unchecked(0.6, Text("0.6, for an approach of 3 times the recess or more"))
    return unchecked(1.4 - 4 / 15 * approach / recess, "1.4 - (4 / 15) eps_f / eps_a")


def tip_relief_factor(basis: Basis, eps_1: float, eps_2: float) -> Value:
    """X_Ca. The relief that counts is at the end with the longer path, weighted towards the approach."""
    if basis.tolerance_class > FINEST_RELIEVED:
        return unchecked(1.0, Text("relief counts only up to class 6"))
    at_pinion_tip = eps_1 > (1.5 if basis.duty.pinion_drives else 2 / 3) * eps_2
    q, e = min(basis.reliefs[at_pinion_tip] / basis.sheet["C_eff"], 1), max(eps_1, eps_2)
    formula = Text(
        "1 + (0.06 + 0.18 q) eps_max + (0.02 + 0.69 q) eps_max^2, with q = {q:.3f}: "
        "the relief, made or run in, over C_eff",
        q=q,
    )
    return Value(1 + (0.06 + 0.18 * q) * e + (0.02 + 0.69 * q) * e**2, formula)


def running_in_factor(basis: Basis, given: bool) -> Value:
    """X_E."""
    value = 1 + 30 * (1 - basis.run_in) * basis.roughness / basis.pitch_radius
    formula = Text("1 + 30 (1 - phi_E) Ra / rho_C, with lubricant.running_in = {phi:g}", phi=basis.run_in)
    return marked(value, formula, basis.run_in == 1)._replace(assumed=not given)


def contact_ratio_factor(eps_1: float, eps_2: float) -> Value:
    """X_eps, for contact ratios up to 3."""
    eps_alpha, x, y = eps_1 + eps_2, max(eps_1, eps_2), min(eps_1, eps_2)
    if eps_alpha < 1:
        sum_, formula, checked = x**2 + y**2, "x^2 + y^2", False
    elif eps_alpha >= 2:
        sum_ = 0.44 * x**2 + 0.59 * y**2 + 0.30 * x - 0.30 * y - 0.15 * x * y
        formula, checked = "0.44 x^2 + 0.59 y^2 + 0.30 x - 0.30 y - 0.15 x y", eps_1 >= eps_2
    elif x < 1:
        sum_ = 0.70 * (x**2 + y**2) - 0.22 * eps_alpha + 0.52 - 0.60 * x * y
        formula, checked = "0.70 (x^2 + y^2) - 0.22 eps_alpha + 0.52 - 0.60 x y", True
    else:
        sum_ = 0.18 * x**2 + 0.70 * y**2 + 0.82 * x - 0.52 * y - 0.30 * x * y
        formula, checked = "0.18 x^2 + 0.70 y^2 + 0.82 x - 0.52 y - 0.30 x y", False
    formula = f"({formula}) / (2 eps_alpha eps_1), x = max(eps_1, eps_2), y = min(eps_1, eps_2)"
    return marked(sum_ / (2 * eps_alpha * abs(eps_1)), formula, checked)


def permissible_temperature(sheet: Sheet, viscosity_40: float, stage: int) -> Value:
    """theta_intS, from the pinion's torque at the stage where the oil fails the FZG test A/8.3/90."""
    torque = FZG_TORQUES[stage - 1]
    value = 80 + (0.23 + 1.5 * sheet["X_W"] * 0.2 * (100 / viscosity_40) ** 0.02) * torque * sheet["X_L"]
    formula = Text(
        "80 + (0.23 + 0.3 X_W (100 / nu_40)^0.02) T X_L, with T = {torque:g} N m at FZG stage {stage}",
        torque=torque,
        stage=stage,
    )
    return Value(value, formula)


def put_integral_temperature(basis: Basis, sheet: Sheet, oil_temperature: float, running_in_given: bool) -> None:
    put, eps_2 = sheet.put, sheet["eps_2"]
    eps_1 = sheet["eps_1"] if abs(sheet["eps_1"]) > LEAST_RECESS else LEAST_RECESS
    flash = put("mu_mC", None, friction, basis) * sheet["X_M"] * sheet["X_alphabeta"]
    flash *= put("X_BE", None, tip_geometry_factor, basis, eps_1)
    flash *= (sheet["K_Bgamma"] * sheet["w_Bt"]) ** 0.75 * sqrt(basis.iso["v"]) / basis.pair.center_distance**0.25
    flash *= put("X_E", None, running_in_factor, basis, running_in_given)
    flash *= put("X_eps", None, contact_ratio_factor, eps_1, eps_2)
    flash /= put("X_Q", None, approach_factor, *((eps_2, eps_1) if basis.duty.pinion_drives else (eps_1, eps_2)))
    flash /= put("X_Ca", None, tip_relief_factor, basis, eps_1, eps_2)
    formula = "mu_mC X_M X_BE X_alphabeta (K_Bgamma w_Bt)^0.75 sqrt(v) X_E X_eps / (a^0.25 X_Q X_Ca)"
    put("theta_flaint", None, Value, flash, formula)
    bulk = oil_temperature + 0.7 * sheet["X_S"] * sheet["X_mp"] * flash
    bulk = put("theta_MC", None, Value, bulk, "theta_oil + 0.7 X_S X_mp theta_flaint")
    put("theta_int", None, Value, bulk + 1.5 * flash, "theta_MC + 1.5 theta_flaint")
