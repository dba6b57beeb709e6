"""All that a run reports of the bond: its figures, its advice and its chance of sudden debonding."""

from collections.abc import Mapping

from scenarios.assessment.bond.exposure import uncertain_debonding, why_not_assessed
from scenarios.assessment.bond_advice import end_advice
from scenarios.assessment.judgement import Judgement
from simulate.bond.compression import largest_compression
from simulate.bond.service.damage import debonding_by_year
from simulate.members.base import BondedMember
from simulate.results.bond import BondResult
from simulate.sampling.distributions import Distribution

# Uncertain inputs of these tables change only the steel's life.
_STEEL_ONLY_TABLES = ("detail.", "history.")


def bond_result(judgement: Judgement, uncertain: Mapping[str, Distribution], *, illustrate: bool) -> BondResult | None:
    """All the bond's figures, with its advice and its chance of sudden debonding; None if there is no plate."""
    loaded = judgement.lives[0].loaded
    scenario = loaded.scenario
    member = loaded.member
    bond = judgement.bond
    if bond is None:
        return BondResult(assessed=False, reason=why_not_assessed(member)) if member.is_repaired else None
    assert isinstance(member, BondedMember)
    years = scenario.monte_carlo.years if scenario.monte_carlo else scenario.service_years
    drawn = {key: distribution for key, distribution in uncertain.items() if not key.startswith(_STEEL_ONLY_TABLES)}
    if drawn:
        debonding = uncertain_debonding(loaded, drawn, bond.hot_c, years, bond.brief.design_mpa)
    else:
        debonding = {case: debonding_by_year(joint, years) for case, joint in bond.cases.items()}
    figures = bond.result(debonding, member.length_on_steel_mm, includes_uncertainty=bool(drawn), illustrate=illustrate)
    compression_mpa = largest_compression(member.plate_responses(), bond.checks).total_mpa
    additions = end_advice(judgement).as_result_keys() | {"plate_compression_mpa": max(compression_mpa, 0.0)}
    return figures.model_copy(update=additions)
