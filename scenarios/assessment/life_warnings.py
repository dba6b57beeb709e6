"""Warnings where a design life rests on less than the scenario says."""

from scenarios.assessment.steel_life import SteelLife
from simulate.facts.findings import Findings
from simulate.fatigue.horizon import TEST_YEARS

# A base life that is given may be this much longer than the loads' own before it is remarked on.
_BASE_LIFE_MARGIN = 1.1


def add_life_warnings(notes: Findings, life: SteelLife) -> None:
    scenario, steel = life.loaded.scenario, life.result
    if life.site is not None and not life.site.climate.has_weather:
        notes.assumptions.append(
            "A table of ranges gives no temperatures, so the checks take its largest range as centred on the bonding "
            "temperature. Real extremes are likely to be worse."
        )
    if steel is None:
        return
    member = scenario.member
    if member.is_repaired and member.crack_path() is None and life.loaded.response.span is None:
        notes.assumptions.append(
            "The detail is taken to lie under the plate. One of the same class and stress beyond the plate has the "
            "bare steel's life."
        )
    if steel.with_thermal.years is None and any(
        load.weight_growth > 0 and load.growth_years > TEST_YEARS for load in life.loaded.traffic
    ):
        notes.warnings.append(
            f"The life is unlimited only if the loads stop growing heavier after {TEST_YEARS} years, which is as far "
            "as the test looks."
        )
    if scenario.monte_carlo and steel.method == "hand":
        notes.warnings.append(
            "What [superposition] gives by hand makes for a shorter life than the loads do, so the verdict takes it. "
            "The median and the probabilities do not allow for it."
        )
    given_years = scenario.superposition.base_life_years if scenario.superposition else None
    if given_years and (scenario.detail.prior_damage or any(load.trends for load in life.loaded.traffic)):
        notes.warnings.append(
            f"superposition.base_life_years is taken as the {given_years:g} years that are left, so neither prior "
            "damage nor growth shortens it. Remove the key to have the life follow from [[loads]]."
        )
    of_loads = life.under_the_loads().result if given_years and scenario.loads else None
    years = of_loads.without_thermal.years if of_loads else None
    if given_years and years is not None and _BASE_LIFE_MARGIN * years < given_years:
        notes.warnings.append(
            f"superposition.base_life_years is {given_years:g}, but the loads give only {years:.3g} years. "
            "Remove the key to use theirs."
        )
