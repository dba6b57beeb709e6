"""The bond at the plate's ends, under the scenario's loads and weather."""

from collections.abc import Mapping

from scenarios.assessment.bond.exposure import joint_of, loaded_bonds, uncertain_debonding, why_not_assessed
from scenarios.assessment.bond.findings import exposure_findings
from scenarios.assessment.loaded_detail import LoadedDetail
from scenarios.assessment.site_temperatures import SiteTemperatures
from simulate.assessment.assessment import Assessment
from simulate.bond.assessment import BondInService
from simulate.bond.inputs import Bond
from simulate.bond.service.damage import debonding_by_year
from simulate.facts.messages import Message
from simulate.fatigue.horizon import TEST_YEARS
from simulate.results.bond import BondResult
from simulate.sampling.distributions import Distribution

# Uncertain inputs of these tables change only the steel's life.
_STEEL_ONLY_TABLES = ("detail.", "history.")


def _extremes_c(loaded: LoadedDetail, site: SiteTemperatures | None, stated_change_c: float) -> tuple[float, float]:
    """The steel's cold and hot extremes, with a century of warming however long the run.

    Without weather they lie about the bonding temperature, and include the member's stated change of temperature.
    """
    if site is not None and site.exposure is not None:
        if site.years == TEST_YEARS:
            return site.exposure.cold_c, site.exposure.hot_c
        return loaded.weather.design_extremes_c()
    joint = joint_of(loaded)
    assert joint is not None
    bonding_c = joint.response.bonding_temperature_c
    half_range_c = 0.0 if site is None else site.exposure_from(bonding_c).hot_c - bonding_c
    return bonding_c + min(-half_range_c, stated_change_c), bonding_c + max(half_range_c, stated_change_c)


def assess_bond(
    assessment: Assessment,
    loaded: LoadedDetail,
    site: SiteTemperatures | None,
    uncertain: Mapping[str, Distribution],
    *,
    illustrate: bool,
) -> BondResult | None:
    """Add the bond's checks, steps and findings to the member's, and return its figures; None if there is no plate."""
    scenario = loaded.scenario
    reason = why_not_assessed(scenario.member)
    if reason is not None:
        if scenario.bond != Bond():
            assessment.warn(Message("bond.table-unused", "[bond] has no effect, as {reason}.", reason=reason))
        return BondResult(assessed=False, reason=reason) if scenario.member.is_repaired else None

    cold_c, hot_c = _extremes_c(loaded, site, assessment.bond.change_c)
    bond = BondInService(loaded_bonds(loaded, hot_c), assessment.bond, cold_c, hot_c, has_climate=site is not None)
    bond.add_to(assessment)
    assessment.extend(exposure_findings(loaded, bond))

    years = scenario.monte_carlo.years if scenario.monte_carlo else scenario.service_years
    drawn = {key: distribution for key, distribution in uncertain.items() if not key.startswith(_STEEL_ONLY_TABLES)}
    if drawn:
        debonding = uncertain_debonding(loaded, drawn, hot_c, years)
    else:
        debonding = {case: debonding_by_year(joint, years) for case, joint in bond.cases.items()}
    return bond.result(debonding, includes_uncertainty=bool(drawn), illustrate=illustrate)
