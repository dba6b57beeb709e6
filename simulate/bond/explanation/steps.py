"""The worked steps of the bond's checks and life."""

import math

import numpy as np

from simulate.assessment.assessment import BOND
from simulate.assessment.working import Working
from simulate.bond.glue_lines import MULTILAYER
from simulate.bond.mechanics.strength import DESIGN_DEVIATIONS, LEAST_RETENTION, BondStrength
from simulate.bond.service.checks import BondChecks, WorstState
from simulate.bond.service.damage import Band, BondDamage

BOND_LIFE = "The bond's life"
# Bands with less of the damage than this share are added up without their steps.
_NEGLIGIBLE = 1e-3


def explain_strength(working: Working, checks: BondChecks) -> None:
    strength = checks.strength
    working.heading = BOND
    working.given("G_f", "Fracture energy of the joint", strength.bond.fracture_energy_n_per_mm, "N/mm")
    working.given("V_bond", "Scatter of its strength", strength.bond.strength_cov)
    formula = f"exp(-{DESIGN_DEVIATIONS} * sqrt(log(1 + V_bond ** 2)))"
    working.step(
        "s_d", "Design strength over the median", formula, strength.design_strength, "", "Lognormal, 5 % point"
    )
    working.given("T_bonded", "Temperature at bonding", checks.response.bonding_temperature_c, "°C")


def explain_use(working: Working, checks: BondChecks, state: WorstState, tag: str, load: str, closed_form: str) -> None:
    """The steps to the use `u_tag`. `closed_form` is `BondBrief.energy_formula`."""
    live, at, label = f"sigma_L_{tag}", f"T_{tag}", f"Energy release rate, {load}"
    working.given(live, f"Bare live stress in the worst state, {load}", state.live_mpa, "MPa")
    working.given(at, "Temperature of the steel in that state", state.temperature_c, "°C")
    if closed_form:
        formula, source = closed_form.format(live=live, change=f"({at} - T_bonded)"), "Energy balance at a square end"
    else:
        formula, source = _explain_stresses(working, checks, state, tag), "Energy in the glue line at its end"
    working.step(f"G_{tag}", label, formula, state.energy_n_per_mm, "N/mm", source)
    _explain_retention(working, checks, state, tag)
    working.step(f"u_{tag}", f"Use of the bond, {load}", f"sqrt(G_{tag} / G_f) / (rho_{tag} * s_d)", state.use)


def _explain_stresses(working: Working, checks: BondChecks, state: WorstState, tag: str) -> str:
    """Returns the formula of G."""
    response = checks.response
    line, station = response.worst_place(state.live_mpa, state.change_c)
    profile, glue = response.profile(state.live_mpa, state.change_c), response.stack.plies[line].glue
    inward_mm = profile.x_mm[-1] - profile.x_mm[station]
    where = f"glue line {line + 1}, " + (f"{inward_mm:.0f} mm from the end" if inward_mm >= 0.5 else "at the end")
    working.given(f"tau_{tag}", f"Shear in {where}", abs(profile.shear_mpa[line, station]), "MPa", MULTILAYER)
    working.given(f"p_{tag}", "Peel at the same place", profile.peel_mpa[line, station], "MPa", MULTILAYER)
    working.given(f"t_{tag}", "Thickness of that glue line", glue.thickness_mm, "mm")
    working.given("G_a", "Shear modulus of the adhesive", glue.shear_modulus_mpa, "MPa")
    working.given("E_a", "Modulus of the adhesive", glue.modulus_mpa, "MPa")
    return f"tau_{tag} ** 2 * t_{tag} / (2 * G_a) + p_{tag} ** 2 * t_{tag} / (2 * E_a)"


def _explain_retention(working: Working, checks: BondChecks, state: WorstState, tag: str) -> None:
    strength, formula = checks.strength, ""
    if strength.bond.retention is not None:
        source = "Between the pairs of bond.retention"
    elif (glass_c := strength.adhesive.glass_transition_c) is None:
        source = "No glass transition is given"
    else:
        working.given("T_g", "Glass transition", glass_c, "°C")
        at = f"T_{tag}" if state.temperature_c <= checks.hot_c else repr(checks.hot_c)
        formula, source = f"0.5 - 0.5 * tanh(0.08 * ({at} - T_g - 10))", "Fitted to recalled tests"
        if state.retention == LEAST_RETENTION:
            formula = f"max({formula}, {LEAST_RETENTION})"
    working.step(f"rho_{tag}", "Share of the strength left at that temperature", formula, state.retention, "", source)


def _explain_band(working: Working, strength: BondStrength, band: Band, number: int) -> str:
    """Returns the formula of the band's damage."""
    between = f"over {band.low:.3g}" if math.isinf(band.high) else f"{band.low:.3g} to {band.high:.3g}"
    source = "Summed over the hours' temperatures and the loads' peaks"
    working.given(f"n_b{number}", f"Peaks a year with a use of {between}", band.peaks, "", source)
    (uses, logs), cycles, formula = strength.curve, band.peaks / band.damage, ""
    if 0 < (piece := int(np.searchsorted(uses, band.low, side="right"))) < uses.size:
        (low, high), (more, fewer) = uses[piece - 1 : piece + 1], logs[piece - 1 : piece + 1]
        slope = (more - fewer) / (high - low)
        working.given(f"u_b{number}", "The one use that does their damage", low + (more - math.log10(cycles)) / slope)
        formula = f"10 ** ({more:.12g} - {slope:.12g} * (u_b{number} - {low:.12g}))"
    working.step(f"N_b{number}", "Cycles to a first crack", formula, cycles, "", "bond.curve")
    return f"n_b{number} / N_b{number}"


def explain_life(working: Working, strength: BondStrength, damage: BondDamage) -> None:
    working.heading, years = BOND_LIFE, damage.counted_years
    shown = [band for band in damage.bands if band.damage > _NEGLIGIBLE * damage.per_year]
    terms = [_explain_band(working, strength, band, number) for number, band in enumerate(shown, 1)]
    if rest := sum(band.damage for band in damage.bands if band not in shown):
        working.given("d_rest", "Damage of all other peaks", rest)
        terms.append("d_rest")
    working.step("d_bond", "Damage to the bond in the first year", " + ".join(terms), damage.per_year, "", "Miner")
    formula, source = "1 / d_bond", ""
    if years != damage.life_years:
        formula, source = "", "Next to no peak passes the threshold"
    elif damage.trends:
        label, source = "Mean damage a year over the life", "The same sum for each year, with growth and warming"
        working.given("d_mean", label, 1 / years, "", source)
        formula, source = "1 / d_mean", ""
    working.step("t_bond", "Design life of the bond", formula, years, "years", source)
