"""The worked steps of the bond's two checks: sudden debonding, and the fatigue threshold."""

from simulate.assessment.assessment import BOND
from simulate.assessment.step_recorder import Working
from simulate.bond.explanation.stress_steps import MULTILAYER, PEEL_THERE
from simulate.bond.mechanics.energy import LEAST_OPENING_SHARE
from simulate.bond.mechanics.strength import DESIGN_DEVIATIONS, LEAST_RETENTION
from simulate.bond.service.checks import BondChecks, WorstState
from simulate.facts.messages import Message


def explain_sudden_debonding(working: Working, checks: BondChecks, energy_formula: str) -> None:
    """Write the steps to the highest utilisation, `u_once`, and its limit. See `BondBrief.energy_formula`."""
    _explain_strength(working, checks)
    purpose = Message("bond.for-sudden-debonding", "for sudden debonding")
    _explain_utilisation(working, checks, checks.static, "once", purpose, energy_formula)
    working.given("u_max", Message("bond.debonding-utilisation", "Utilisation at which the plate comes off"), 1.0)


def explain_threshold(working: Working, checks: BondChecks, energy_formula: str) -> None:
    """Write the fatigue threshold, and the steps to the repeated utilisation if that is not already `u_once`."""
    if checks.repeated != checks.static:
        purpose = Message("bond.under-repeated-load", "under repeated load")
        _explain_utilisation(working, checks, checks.repeated, "often", purpose, energy_formula)
    label = Message("bond.threshold", "Fatigue threshold of the bond")
    source = Message("bond.source-threshold", "After Deng and Lee")
    working.given("u_th", label, checks.strength.threshold, "", source)


def _explain_strength(working: Working, checks: BondChecks) -> None:
    """Write the joint's fracture energy, its design strength and its bonding temperature."""
    bond = checks.strength.bond
    working.heading = BOND
    label = Message("bond.fracture-energy", "Fracture energy of the joint")
    working.given("G_f", label, bond.fracture_energy_n_per_mm, "N/mm")
    if checks.strength.opening_weight != 1:
        label = Message("bond.opening-energy", "Fracture energy of the joint in opening")
        working.given("G_Ic", label, bond.toughness.opening_n_per_mm, "N/mm")
    if bond.exposure is not None:
        working.given("k_wet", Message("bond.exposure", "Share of the strength left by exposure"), bond.exposure_share)
    if bond.flaw_mm:
        working.given("a_flaw", Message("bond.flaw", "Unbonded length at the end"), bond.flaw_mm, "mm")
    working.given("V_bond", Message("bond.strength-scatter", "Scatter of its strength"), bond.strength_cov)
    label = Message("bond.design-strength", "Design strength over the median")
    formula = f"exp(-{DESIGN_DEVIATIONS} * sqrt(log(1 + V_bond ** 2)))"
    source = Message("bond.source-design-strength", "Lognormal, 5 % point")
    working.step("s_d", label, formula, checks.strength.design_strength, "", source)
    label = Message("bond.bonding-temperature", "Temperature at bonding")
    working.given("T_bonded", label, checks.response.bonding_temperature_c, "°C")


def _explain_utilisation(
    working: Working, checks: BondChecks, state: WorstState, tag: str, purpose: Message, energy_formula: str
) -> None:
    """Write the steps from one state to its utilisation, `u_<tag>`. `purpose` names the check in the labels.

    The energy release rate comes from the member's `energy_formula`. It comes from the glue line's stresses if
    there is none, or if opening counts for more than shear.
    """
    label = Message("bond.worst-live-stress", "Bare live stress in the worst state, {purpose}", purpose=purpose)
    working.given(f"sigma_L_{tag}", label, state.live_mpa, "MPa")
    label = Message("bond.worst-temperature", "Temperature of the steel in that state")
    working.given(f"T_{tag}", label, state.temperature_c, "°C")
    counts_opening = checks.strength.opening_weight != 1
    if energy_formula and not counts_opening:
        formula = energy_formula.format(live=f"sigma_L_{tag}", change=f"(T_{tag} - T_bonded)")
        source = Message("bond.source-square-end", "Energy balance at a square end")
    else:
        _explain_stresses(working, checks, state, tag)
        formula = f"tau_{tag} ** 2 * t_{tag} / (2 * G_a) + p_{tag} ** 2 * t_{tag} / (2 * E_a)"
        source = Message("bond.source-glue-energy", "Energy in the glue line at its end")
    label = Message("bond.energy-release-rate", "Energy release rate, {purpose}", purpose=purpose)
    working.step(f"G_{tag}", label, formula, state.energy_n_per_mm, "N/mm", source)
    _explain_retention(working, checks, state, tag)
    used = f"G_{tag} / G_f"
    criterion = None
    if counts_opening:
        _explain_opening(working, checks, state, tag)
        used = f"G_I_{tag} / G_Ic + (G_{tag} - G_I_{tag}) / G_f"
        criterion = Message("bond.source-criterion", "Teng, Fernando and Yu")
    left = f"rho_{tag} * s_d" if checks.strength.bond.exposure is None else f"rho_{tag} * k_wet * s_d"
    label = Message("bond.utilisation", "Utilisation of the bond, {purpose}", purpose=purpose)
    working.step(f"u_{tag}", label, f"sqrt({used}) / ({left})", state.utilisation, "", criterion)


def _explain_opening(working: Working, checks: BondChecks, state: WorstState, tag: str) -> None:
    """Write the steps from the peel to the energy release rate in opening, `G_I_<tag>`."""
    formula = f"max(p_{tag}, 0) ** 2 * t_{tag} / (2 * E_a)"
    factor = checks.energy.opening_factors[checks.energy.worst_place(state.live_mpa, state.change_c)]
    if factor > 1 and state.opening_share:
        label = Message(
            "bond.opening-factor",
            "Factor that raises the share in opening at this end to {percent:.0f} %",
            percent=100 * LEAST_OPENING_SHARE,
        )
        source = Message("bond.source-opening-factor", "Finite elements give 27 to 49 %")
        working.given(f"k_I_{tag}", label, factor, "", source)
        formula = f"k_I_{tag} * {formula}"
    label = Message("bond.opening-part", "Energy release rate in opening")
    working.step(f"G_I_{tag}", label, formula, state.opening_share * state.energy_n_per_mm, "N/mm")


def _shear_label(line_number: int, from_end_mm: float) -> Message:
    """The label of the shear at a place in a glue line."""
    if from_end_mm < 0.5:
        return Message("bond.shear-at-end", "Shear in glue line {line}, at the end", line=line_number)
    return Message(
        "bond.shear-inward",
        "Shear in glue line {line}, {from_end_mm:.0f} mm from the end",
        line=line_number,
        from_end_mm=from_end_mm,
    )


def _explain_stresses(working: Working, checks: BondChecks, state: WorstState, tag: str) -> None:
    """Write the shear and peel where a state's utilisation is highest, and that glue line's properties."""
    response = checks.response
    profile = response.profile(state.live_mpa, state.change_c)
    line, station = divmod(checks.energy.worst_place(state.live_mpa, state.change_c), profile.x_mm.size)
    glue = response.stack.plies[line].glue
    end_mm = max(ply.length_mm for ply in response.stack.plies) / 2
    label = _shear_label(line + 1, end_mm - profile.x_mm[station])
    working.given(f"tau_{tag}", label, abs(profile.shear_mpa[line, station]), "MPa", MULTILAYER)
    working.given(f"p_{tag}", PEEL_THERE, profile.peel_mpa[line, station], "MPa", MULTILAYER)
    working.given(f"t_{tag}", Message("bond.that-glue-line", "Thickness of that glue line"), glue.thickness_mm, "mm")
    working.given("G_a", Message("bond.shear-modulus", "Shear modulus of the adhesive"), glue.shear_modulus_mpa, "MPa")
    working.given("E_a", Message("bond.modulus", "Modulus of the adhesive"), glue.modulus_mpa, "MPa")


def _explain_retention(working: Working, checks: BondChecks, state: WorstState, tag: str) -> None:
    """Write the share of the strength that is left at a state's temperature, `rho_<tag>`."""
    glass_c = checks.strength.adhesive.glass_transition_c
    formula = ""
    if checks.strength.bond.retention is not None:
        source = Message("bond.source-retention-pairs", "From the pairs of bond.retention")
    elif glass_c is None:
        source = Message("bond.source-no-glass-transition", "No glass transition is given")
    else:
        working.given("T_g", Message("bond.glass-transition", "Glass transition"), glass_c, "°C")
        # A joint that was cured hot is no softer than at the hot extreme.
        temperature = f"T_{tag}" if state.temperature_c <= checks.hot_c else repr(checks.hot_c)
        formula = f"0.5 - 0.5 * tanh(0.08 * ({temperature} - T_g - 10))"
        if state.retention == LEAST_RETENTION:
            formula = f"max({formula}, {LEAST_RETENTION})"
        source = Message("bond.source-retention-fit", "Fitted to recalled tests")
    label = Message("bond.retention", "Share of the strength left at that temperature")
    working.step(f"rho_{tag}", label, formula, state.retention, "", source)
