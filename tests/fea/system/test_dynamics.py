"""The torsional model against the closed form of a one-mass oscillator, and against another integrator."""

from math import pi, sqrt

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from fea.system.dynamics import KNOCKS, SLOWEST, Excitation, Oscillator

FORCE, STIFFNESS, MASS = 6000.0, 4e5, 0.25  # N, N/mm, kg
DEFLECTION = FORCE / STIFFNESS
ANGLES = 2 * pi * np.arange(240)[None] / 240


def wavy(share):
    """A constant stiffness, and an error of this share of the deflection."""
    error = share * DEFLECTION * np.sin(ANGLES)
    return Excitation(FORCE, DEFLECTION + error, DEFLECTION + 0 * error, STIFFNESS + 0 * error)


def closed_form(share, ratio, damping):
    return 1 + share * ratio**2 / np.hypot(1 - ratio**2, 2 * damping * ratio)


def test_natural_frequency():
    assert Oscillator(MASS, STIFFNESS, 0.1).natural_frequency == pytest.approx(sqrt(4e8 / 0.25) / (2 * pi))


@pytest.mark.parametrize("damping", [0.05, 0.2])
def test_a_small_error_gives_the_closed_form(damping):
    ratios = np.array([0.2, 0.5, 0.9, 1.0, 1.1, 2.0])
    found = Oscillator(MASS, STIFFNESS, damping).response([wavy(0.05)], ratios)
    assert found.factor[0] - 1 == pytest.approx(closed_form(0.05, ratios, damping) - 1, rel=0.02, abs=1e-4)
    assert not found.separates.any()


def test_one_faulty_tooth_at_high_speed_adds_its_own_force():
    """The mass has no time to yield to a short bump, so the force rises by the stiffness times its height."""
    bump = -0.3 * DEFLECTION * np.vstack([0 * ANGLES, np.maximum(1 - np.abs(ANGLES - pi), 0)])
    excitation = Excitation(FORCE, DEFLECTION + bump, DEFLECTION + 0 * bump, STIFFNESS + 0 * bump)
    found = Oscillator(MASS, STIFFNESS, 0.05).response([excitation], np.array([4.0]))
    assert found.factor.item() == pytest.approx(1.3, abs=0.01)


def test_the_factor_falls_to_one_at_rest():
    steps = np.where(pi > ANGLES, 1.5, 1.0) * STIFFNESS
    excitation = Excitation(FORCE, FORCE / steps, FORCE / steps, steps)
    rest, half, slowest = Oscillator(MASS, steps.mean(), 0.1).response([excitation], SLOWEST * np.array([0, 0.5, 1]))[
        0
    ][0]
    assert rest == 1
    assert 1 < half < slowest


def _by_runge_kutta(ratio, damping, share, ripple):
    """In SI units, with a stiffness that varies as a cosine. Returns the largest force over the steady one."""
    natural = sqrt(1000 * STIFFNESS / MASS)

    def force(t, x, v):
        angle = ratio * natural * t
        closed = x - share * DEFLECTION / 1000 * np.sin(angle)
        total = 1000 * STIFFNESS * (1 + ripple * np.cos(angle)) * closed + 2 * damping * MASS * natural * v
        return np.where(closed > 0, np.maximum(total, 0), 0)

    times = 2 * pi / (ratio * natural) * np.linspace(16, 20, 800)
    start = DEFLECTION / 1000 / (1 + ripple), 0
    solved = solve_ivp(
        lambda t, y: (y[1], (FORCE - force(t, *y)) / MASS), (0, times[-1]), start, t_eval=times, rtol=1e-6, atol=1e-12
    )
    forces = force(times, *solved.y)
    gaps = share * DEFLECTION / 1000 * np.sin(ratio * natural * times) - solved.y[0]
    return forces.max() / FORCE, forces.min() == 0, 1000 * max(gaps.max(), 0)


@pytest.mark.parametrize(("ratio", "separates"), [(0.5, False), (0.9, True), (1.6, False)])
def test_a_varying_stiffness_and_loss_of_contact_agree_with_runge_kutta(ratio, separates):
    stiffness, error = STIFFNESS * (1 + 0.2 * np.cos(ANGLES)), 0.3 * DEFLECTION * np.sin(ANGLES)
    excitation = Excitation(FORCE, error + FORCE / stiffness, FORCE / stiffness, stiffness)
    found = Oscillator(MASS, STIFFNESS, 0.1).response([excitation], np.array([ratio]))
    factor, apart, opening = _by_runge_kutta(ratio, 0.1, 0.3, 0.2)
    assert found.factor.item() == pytest.approx(factor, rel=0.01)
    assert found.separates.item() == apart == separates
    assert found.opening.item() == pytest.approx(opening, rel=0.03)


def test_a_knock_finds_the_second_vibration_below_the_resonance():
    found = Oscillator(MASS, STIFFNESS, 0.05).response([wavy(0.4)], np.full(7, 0.75), np.append(0, KNOCKS))
    assert found.factor[0, 0] == pytest.approx(closed_form(0.4, 0.75, 0.05), rel=0.005)
    assert not found.separates[0, 0]
    assert found.separates.any()
    assert found.factor.max() > 2
