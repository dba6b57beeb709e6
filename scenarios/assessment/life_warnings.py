"""Warnings where a design life rests on less than the scenario says."""

import numpy as np

from scenarios.assessment.steel_life import SteelLife
from simulate.facts.findings import Findings
from simulate.facts.messages import Message
from simulate.fatigue.counting import Cycles
from simulate.fatigue.crack_growth import CrackLaw
from simulate.fatigue.horizon import TEST_YEARS
from simulate.life.fracture import Fracture, can_fracture
from simulate.traffic.spectrum import daily_cycles

# A base life that is given may be this much longer than the loads' own before it is remarked on.
_BASE_LIFE_MARGIN = 1.1
# On one measured curve of A36 steel, the default law of growth is too slow above this range of K, in MPa √m.
_HIGHEST_TRUSTED_DELTA_K = 35
# A larger share of a crack's life above it is warned of.
_MOST_SHARE_ABOVE = 0.1
_RANGES_CENTRED = Message(
    "life.ranges-centred",
    "A table of ranges gives no temperatures, so the checks take its largest range as centred on the temperature "
    "of bonding, or of no thermal stress. Real extremes are likely to be worse.",
)
_UNDER_THE_PLATE = Message(
    "life.detail-under-plate",
    "The detail is taken to lie under the plate. One of the same class and stress beyond the plate has the "
    "bare steel's life.",
)
_NO_CLIMATE = Message(
    "life.no-climate",
    "There is no [climate], so the design life leaves out thermal stress, and may be too long. "
    'Add a [climate] table, for instance with site = "tokyo".',
)
_HAND_VALUES_GOVERN = Message(
    "life.hand-values-govern",
    "What [superposition] gives by hand makes for a shorter life than the loads do, so the verdict takes it. "
    "The median and the probabilities do not allow for it.",
)


def life_findings(life: SteelLife) -> Findings:
    """What the reader must know about the design life at the detail that was assessed."""
    findings = Findings()
    if life.site is not None and not life.site.climate.has_weather:
        findings.assume(_RANGES_CENTRED)
    if life.result is None:
        return findings
    scenario = life.loaded.scenario
    member = scenario.member
    if life.site is None and life.loaded.response.thermal_stress_mpa_per_c:
        findings.warn(_NO_CLIMATE)
        findings.omit(Message("omitted.thermal-stress", "thermal stress in the steel's life"))
    if member.is_repaired and member.crack_path() is None and life.loaded.response.span is None:
        findings.assume(_UNDER_THE_PLATE)
        findings.omit(Message("omitted.beyond-plate", "fatigue of details beyond the plate"))
    grows_beyond_test = any(load.weight_growth > 0 and load.growth_years > TEST_YEARS for load in life.loaded.traffic)
    if life.result.with_thermal.years is None and grows_beyond_test:
        findings.warn(
            Message(
                "life.growth-beyond-test",
                "The life is unlimited only if the loads stop growing heavier after {years} years, which is as far "
                "as the test looks.",
                years=TEST_YEARS,
            )
        )
    _warn_of_fast_growth(findings, life)
    if scenario.monte_carlo and life.result.method == "hand":
        findings.warn(_HAND_VALUES_GOVERN)
    if scenario.superposition and scenario.superposition.base_life_years:
        _warn_of_base_life(findings, life, scenario.superposition.base_life_years)
    return findings


def _warn_of_fast_growth(findings: Findings, life: SteelLife) -> None:
    """Warn where the loads use much of a crack's life at ranges of K for which the law of growth is too slow."""
    loaded = life.loaded
    years = life.design_years
    if not isinstance(loaded.law, CrackLaw) or not loaded.traffic or years is None or years == np.inf:
        return
    last_year = int(min(years, TEST_YEARS))
    days = [daily_cycles(load.held_at(last_year), loaded.response) for load in loaded.traffic]
    ranges_mpa = np.concatenate([day.ranges for day in days])
    means_mpa = np.concatenate([day.means for day in days])
    counts = np.concatenate([day.counts for day in days])
    critical_mm = np.inf
    if can_fracture(loaded.life_model):
        critical_mm = Fracture.of(loaded.life_model, "without_thermal").critical_half_length_mm
    share = loaded.law.share_of_life_above(_HIGHEST_TRUSTED_DELTA_K, Cycles(ranges_mpa, means_mpa, counts), critical_mm)
    if share > _MOST_SHARE_ABOVE:
        findings.warn(
            Message(
                "life.fast-growth",
                "{share:.0%} of the crack's life is spent at a ΔK above {delta_k} MPa √m. There a measured steel grew "
                "faster than the default law, so the life may be too long. End it at a shorter critical length, or "
                "give member.growth from tests at such ranges.",
                share=share,
                delta_k=_HIGHEST_TRUSTED_DELTA_K,
            )
        )


def _warn_of_base_life(findings: Findings, life: SteelLife, given_years: float) -> None:
    """Warn where a base life that is given by hand hides prior damage, growth, or a shorter life under the loads."""
    scenario = life.loaded.scenario
    if scenario.detail.prior_damage or any(load.trends for load in life.loaded.traffic):
        findings.warn(
            Message(
                "life.base-life-not-shortened",
                "superposition.base_life_years is taken as the {years:g} years that are left, so neither prior "
                "damage nor growth shortens it. Remove the key to have the life follow from [[loads]].",
                years=given_years,
            )
        )
    if not scenario.loads:
        return
    under_the_loads = life.under_the_loads().result
    years = under_the_loads.without_thermal.years if under_the_loads else None
    if years is not None and _BASE_LIFE_MARGIN * years < given_years:
        findings.warn(
            Message(
                "life.base-life-too-long",
                "superposition.base_life_years is {given_years:g}, but the loads give only {years:.3g} years. "
                "Remove the key to use theirs.",
                given_years=given_years,
                years=years,
            )
        )
