"""What a checker must be told about a run: its loads in words, its assumptions and its sources."""

from scenarios.assessment.loaded_detail import LoadedDetail
from scenarios.assessment.omissions import omissions_of
from scenarios.format.scenario import Scenario
from simulate.facts.findings import Findings
from simulate.facts.messages import Message
from simulate.fatigue.curves import equivalent_range_mpa
from simulate.fatigue.detail import Detail
from simulate.fatigue.detail_kinds import class_findings
from simulate.results.life import LoadResult
from simulate.traffic.descriptions import describe, joint_warnings
from simulate.traffic.loads import AnyLoad, follows_member
from simulate.traffic.spectrum import daily_cycles

COUNTING_REFERENCE = Message(
    "reference.astm-e1049", "ASTM E1049-85, Standard Practices for Cycle Counting in Fatigue Analysis."
)
# The keys of [detail] that also serve a crack
_CRACK_KEYS = {"location", "scatter_log10", "miner_limit", "prior_damage"}
_LOADS_INDEPENDENT = Message("loads.independent", "Separate loads are independent, and never act at the same instant.")
_HAND_METHOD_BASIS = Message(
    "hand.basis", "The hand method uses the design curve, the mean Miner limit and the first year's climate."
)
_NO_LOADS = Message(
    "loads.none", "The scenario has no [[loads]], so the simulated life is that under temperature alone."
)
_UNCERTAINTY_BASIS = Message(
    "uncertainty.basis",
    "Uncertain inputs are independent of each other. The design life, the checks and the hand method use "
    "the values as written, and the median lives of other places or plates use their medians.",
)
_STEEL_AT_AIR = Message(
    "site.steel-at-air-temperature",
    "There is no [member_temperature], so the steel is taken to be at air temperature. "
    'Steel in the sun gets much hotter: add that table, with model = "heat-balance".',
)


def load_name(load: AnyLoad, index: int) -> str:
    """The name that the user gave a load, or else one from its number."""
    return load.name or Message("loads.numbered", "Load {number}", number=index + 1)


def load_results(loaded: LoadedDetail) -> list[LoadResult]:
    """Each load's cycles in the first year, and its share of the damage that the loads do when each acts alone."""
    scenario = loaded.scenario
    days = [daily_cycles(traffic, loaded.response) for traffic in loaded.traffic]
    damages = [0.0] * len(days)
    if scenario.detail.curve is not None or scenario.member.crack_path() is not None:
        damages = [float(day.counts @ loaded.law.cycle_weights(day.ranges, day.means)) for day in days]
    total_damage = sum(damages)
    results = []
    for index, (load, traffic, day) in enumerate(zip(scenario.loads, loaded.traffic, days, strict=True)):
        result = LoadResult(
            name=load_name(load, index),
            description=describe(load, traffic, loaded.response, 1).description,
            per_day=traffic.per_day,
            cycles_per_day=float(day.counts.sum()),
            equivalent_range_mpa=equivalent_range_mpa(day.ranges, day.counts, 3),
            damage_share=damages[index] / total_damage if total_damage > 0 else None,
        )
        results.append(result)
    return results


def _add_climate(findings: Findings, loaded: LoadedDetail) -> None:
    """Add the climate's findings, and warn if a replay does not reach the end of the record."""
    climate = loaded.climate
    if climate is None:
        return
    scenario = loaded.scenario
    findings.extend(climate.findings_with(loaded.member_temperature, loaded.warming))
    if scenario.monte_carlo and climate.observed and climate.model == "replay":
        recorded_years = climate.observed.recorded_years or 0
        if scenario.monte_carlo.years < recorded_years:
            findings.warn(
                Message(
                    "site.replay-cut-short",
                    "Replay reaches only the first {years} of the record's {recorded_years} whole years. "
                    'Set start, or use model = "resample".',
                    years=scenario.monte_carlo.years,
                    recorded_years=recorded_years,
                )
            )
    if scenario.member_temperature is None:
        findings.warn(_STEEL_AT_AIR)


def _add_loads(findings: Findings, loaded: LoadedDetail) -> None:
    """Add the findings of each load, and those that concern the loads together."""
    scenario = loaded.scenario
    years = scenario.monte_carlo.years if scenario.monte_carlo else 1
    for index, (load, traffic) in enumerate(zip(scenario.loads, loaded.traffic, strict=True)):
        notes = describe(load, traffic, loaded.response, years)
        findings.extend(notes.about(load_name(load, index)).in_table(f"loads.{index}"))
    if loaded.response.span is not None and not all(map(follows_member, scenario.loads)):
        place = scenario.member.locations[loaded.location]
        if loaded.location == scenario.member.first_location:
            findings.assume(
                Message(
                    "loads.given-at-mid-span",
                    "Loads given as stress, or with their own influence line, are taken as those of {place}. Elsewhere "
                    "on the span, vehicles cross that place's own line, and a stress is scaled by the most that "
                    "member.live_pattern can cause.",
                    place=place,
                )
            )
        else:
            # Away from mid-span, a stress meant for mid-span would be scaled up many times.
            findings.warn(
                Message(
                    "loads.given-place",
                    "Loads given as stress, or with their own influence line, are taken as those of {place}. Elsewhere "
                    "on the span, vehicles cross that place's own line, and a stress is scaled as the moment under a "
                    "moving point load.",
                    place=place,
                )
            )
    findings.warn(*joint_warnings(loaded.traffic))
    if len(scenario.loads) > 1:
        findings.assume(_LOADS_INDEPENDENT)


def _warn_of_keys_that_a_crack_ignores(findings: Findings, detail: Detail) -> None:
    """Warn of the detail's keys that were changed from their defaults but play no part in crack growth."""
    unused = []
    for key in sorted(detail.model_fields_set - _CRACK_KEYS):
        if getattr(detail, key) != Detail.model_fields[key].default:
            unused.append(f"detail.{key}")
    if unused:
        findings.warn(
            Message(
                "detail.unused-by-crack", "A crack's life comes from its growth, so {keys} is not used.", keys=unused
            )
        )


def _scatter_assumption(scatter_log10: float, *, has_crack: bool) -> Message:
    """States how far the mean strength is taken to lie above the design value."""
    factor = 10 ** (2 * scatter_log10)
    if has_crack:
        return Message(
            "scatter.above-growth-law",
            "The mean fatigue strength lies two standard deviations above the growth law, which is "
            "{factor:.3g} times its life.",
            factor=factor,
        )
    return Message(
        "scatter.above-design-curve",
        "The mean fatigue strength lies two standard deviations above the design curve, which is "
        "{factor:.3g} times its life.",
        factor=factor,
    )


def _add_analyses(findings: Findings, scenario: Scenario) -> None:
    """Add what the detail, the hand method and the simulation assume."""
    detail = scenario.detail
    has_crack = scenario.member.crack_path() is not None
    if has_crack:
        _warn_of_keys_that_a_crack_ignores(findings, detail)
    elif detail.curve is not None:
        findings.assume(*detail.assumptions())
        if detail.kind is not None:
            findings.extend(class_findings(detail.kind, detail.standard or detail.standard_key, detail.code_curve))
    if scenario.hand_settings:
        findings.assume(_HAND_METHOD_BASIS)
    if any(load.growth_percent or load.weight_growth_percent for load in scenario.loads):
        findings.assume(
            Message(
                "loads.growth-in-checks",
                "The design checks take the heaviest traffic of the first {years} years.",
                years=scenario.service_years,
            )
        )
    if scenario.counts_cycles:
        findings.cite(COUNTING_REFERENCE)
    if not scenario.monte_carlo:
        return
    if not scenario.loads:
        findings.warn(_NO_LOADS)
    if detail.scatter_log10:
        findings.assume(_scatter_assumption(detail.scatter_log10, has_crack=has_crack))
    if scenario.uncertainty:
        findings.assume(_UNCERTAINTY_BASIS)


def scenario_findings(loaded: LoadedDetail) -> Findings:
    """The warnings, assumptions and references that follow from the scenario alone, before anything is worked out."""
    findings = Findings()
    _add_climate(findings, loaded)
    _add_loads(findings, loaded)
    _add_analyses(findings, loaded.scenario)
    findings.omit(*omissions_of(loaded))
    return findings
