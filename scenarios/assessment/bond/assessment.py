"""The bond at the plate's ends, under the scenario's loads and weather."""

import math
from collections.abc import Mapping

from scenarios.assessment.bond.exposure import joint_of, loaded_bonds, uncertain_debonding
from scenarios.assessment.bond.notes import add_bond_notes
from scenarios.assessment.loaded_detail import LoadedDetail
from scenarios.assessment.site_temperatures import SiteTemperatures
from simulate.assessment.assessment import Assessment
from simulate.bond.explanation.drawings import bond_sheet
from simulate.bond.explanation.steps import explain_life, explain_strength, explain_use
from simulate.bond.inputs import Bond
from simulate.bond.service.checks import BondChecks
from simulate.bond.service.damage import BondDamage, bond_damage, debonding_by_year
from simulate.bond.service.peaks import LoadedBond
from simulate.fatigue.horizon import TEST_YEARS
from simulate.inputs import FloatArray
from simulate.results.bond import BondCase, BondOutcome, BondResult
from simulate.sampling.distributions import Distribution
from simulate.traffic.extremes import live_extremes


def _extremes_c(loaded: LoadedDetail, site: SiteTemperatures | None, bonding_c: float, change_c: float) -> list[float]:
    """Cold and hot, with a century of warming however long the run."""
    if site is not None and site.exposure is not None:
        if site.years == TEST_YEARS:
            return [site.exposure.cold_c, site.exposure.hot_c]
        return list(loaded.weather.design_extremes_c())
    half_c = 0.0 if site is None else site.exposure_from(bonding_c).hot_c - bonding_c
    return [bonding_c + min(-half_c, change_c), bonding_c + max(half_c, change_c)]


def _add_checks(found: Assessment, checks: BondChecks, *, threshold: bool) -> None:
    working, formula = found.working, found.bond.energy_formula
    explain_strength(working, checks)
    explain_use(working, checks, checks.static, "once", "for sudden debonding", formula)
    working.given("u_max", "Use at which the plate comes off", 1.0)
    found.check("Use of the bond against sudden debonding", checks.static.use, 1.0, "")
    if not threshold:
        return
    if checks.repeated != checks.static:
        explain_use(working, checks, checks.repeated, "often", "under repeated load", formula)
    working.given("u_th", "Fatigue threshold of the bond", checks.strength.threshold, "", "After Deng and Lee")
    found.check("Use of the bond against its fatigue threshold", checks.repeated.use, checks.strength.threshold, "")


def _case(bond: LoadedBond, damage: BondDamage | None, by_year: FloatArray, *, proven: bool) -> BondCase:
    """A life without damage is unlimited only if that is `proven`."""
    years = None if damage is None or (proven and math.isinf(damage.life_years)) else damage.counted_years
    return BondCase(
        peaks_over_threshold_per_year=bond.peaks_over_threshold_per_year,
        failure_probability=by_year[-1],
        damage_per_year=damage and damage.per_year,
        design_life_years=years,
    )


def assess_bond(
    found: Assessment,
    loaded: LoadedDetail,
    site: SiteTemperatures | None,
    uncertain: Mapping[str, Distribution],
    *,
    illustrate: bool,
) -> BondResult | None:
    """Adds the bond's checks, steps and notes to the member's. None for steel with no plate."""
    scenario, brief, joint = loaded.scenario, found.bond, joint_of(loaded)
    if isinstance(joint, str):
        if scenario.bond != Bond():
            found.warnings.append(f"[bond] has no effect, as {joint}.")
        return BondResult(assessed=False, reason=joint) if scenario.member.is_repaired else None
    response, strength = joint
    cold_c, hot_c = _extremes_c(loaded, site, response.bonding_temperature_c, brief.change_c)
    bonds = loaded_bonds(loaded, hot_c)
    repeated_mpa = brief.design_mpa * brief.design_repeats
    if traffic := bonds["without_thermal"].traffic:
        live = live_extremes(traffic, TEST_YEARS)
        repeated_mpa = live.highest_mpa, live.lowest_mpa
    checks = BondChecks(response, strength, cold_c, hot_c, (*repeated_mpa, *brief.design_mpa), repeated_mpa)

    # A curve needs counts: of the hours at each temperature, and of whatever load repeats.
    is_counted = bool(traffic) or not any(repeated_mpa)
    has_life = scenario.bond.curve is not None and "with_thermal" in bonds and is_counted
    _add_checks(found, checks, threshold=not has_life)
    add_bond_notes(found, loaded, checks, has_life=has_life)

    years = scenario.monte_carlo.years if scenario.monte_carlo else scenario.service_years
    drawn = {key: each for key, each in uncertain.items() if not key.startswith(("detail.", "history."))}
    if drawn:
        by_year = uncertain_debonding(loaded, drawn, hot_c, years)
    else:
        by_year = {case: debonding_by_year(bond, years) for case, bond in bonds.items()}
    damages = {case: bond_damage(bond) for case, bond in bonds.items() if has_life}
    cases = {
        case: _case(bond, damages.get(case), by_year[case], proven=checks.under_threshold or not bond.with_thermal)
        for case, bond in bonds.items()
        if is_counted
    }

    life_years = cases["with_thermal"].design_life_years if has_life else None
    outcome: BondOutcome = "not-assessed" if site is None else "unlimited"
    if life_years is not None:
        outcome = "life"
        explain_life(found.working, strength, damages["with_thermal"])
    elif not checks.under_threshold:
        outcome = "not-established"
    shear_mpa, peel_mpa = checks.peak_stresses_mpa()
    best_c, best_use = checks.best_bonding() or (None, None) if "with_thermal" in bonds else (None, None)
    return BondResult(
        assessed=True,
        outcome=outcome,
        design_life_years=life_years,
        energy_release_n_per_mm=checks.most_energy.energy_n_per_mm,
        peak_shear_mpa=shear_mpa,
        peak_peel_mpa=peel_mpa,
        use=checks.static.use,
        fatigue_use=checks.repeated.use,
        threshold=strength.threshold,
        worst_temperature_c=checks.repeated.temperature_c,
        development_length_mm=response.development_length_mm,
        steps=brief.stepping and brief.stepping.steps,
        step_mm=brief.stepping and brief.stepping.step_mm,
        steps_needed=brief.stepping and checks.steps_needed(brief.stepping),
        best_bonding_temperature_c=best_c,
        best_bonding_use=best_use,
        years=years,
        includes_uncertainty=bool(drawn),
        with_thermal=cases.get("with_thermal"),
        without_thermal=cases.get("without_thermal"),
        sheet=bond_sheet(checks, bonds.get("with_thermal"), by_year) if illustrate else None,
    )
