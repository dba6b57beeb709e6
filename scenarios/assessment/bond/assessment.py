"""The bond at the plate's ends, under the scenario's loads and weather."""

from scenarios.assessment.bond.exposure import joint_of, loaded_bonds, why_not_assessed
from scenarios.assessment.bond.findings import exposure_findings
from scenarios.assessment.loaded_detail import LoadedDetail
from scenarios.assessment.site_temperatures import SiteTemperatures
from simulate.assessment.assessment import Assessment
from simulate.bond.assessment import BondInService
from simulate.bond.compression import check_compression, largest_compression
from simulate.bond.glue_lines import require_enough_bond
from simulate.bond.inputs import Bond
from simulate.facts.messages import Message
from simulate.fatigue.horizon import TEST_YEARS
from simulate.members.base import BondedMember
from simulate.results.bond import BondResult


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


def bond_in_service(
    assessment: Assessment, loaded: LoadedDetail, site: SiteTemperatures | None
) -> BondInService | None:
    """Add the bond's checks, steps and findings to the member's, and return the bond; None if it cannot be assessed."""
    scenario = loaded.scenario
    member = loaded.member
    reason = why_not_assessed(member)
    if reason is not None:
        if isinstance(member, BondedMember) and member.compressive_strength_mpa is not None:
            assessment.warn(
                Message(
                    "bond.compression-unchecked", "The CFRP's compression is not checked, as {reason}.", reason=reason
                )
            )
        if scenario.bond != Bond():
            assessment.warn(Message("bond.table-unused", "[bond] has no effect, as {reason}.", reason=reason))
        return None
    cold_c, hot_c = _extremes_c(loaded, site, assessment.bond.change_c)
    cases = loaded_bonds(loaded, hot_c, assessment.bond.design_mpa)
    bond = BondInService(cases, assessment.bond, cold_c, hot_c, has_climate=site is not None)
    bond.add_to(assessment)
    assert isinstance(member, BondedMember)
    if scenario.bond.flaw_mm:
        require_enough_bond(assessment, bond.checks.response, member.length_on_steel_mm)
    compression = largest_compression(member.plate_responses(), bond.checks)
    check_compression(assessment, compression, member.compressive_strength_mpa)
    assessment.extend(exposure_findings(loaded, bond))
    if any(load.hides_extremes or load.design_vehicle_factor for load in loaded.traffic):
        assessment.omit(Message("omitted.heavier-vehicles", "the bond under heavier vehicles than those given"))
    return bond


def bond_outcome(bond: BondInService | None) -> BondResult | None:
    """Return the part of the bond's result that the verdict needs."""
    if bond is None:
        return None
    return BondResult(assessed=True, outcome=bond.outcome, design_life_years=bond.design_life_years)
