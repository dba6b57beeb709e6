"""What a checker must be told about a run: its loads in words, its assumptions and its sources."""

from scenarios.assessment.loaded_detail import LoadedDetail
from scenarios.format.scenario import Scenario
from simulate.facts.findings import Findings
from simulate.fatigue.curves import equivalent_range_mpa
from simulate.results.life import LoadResult
from simulate.traffic.descriptions import describe, joint_warnings
from simulate.traffic.loads import AnyLoad, follows_member
from simulate.traffic.spectrum import daily_cycles

COUNTING_REFERENCE = "ASTM E1049-85, Standard Practices for Cycle Counting in Fatigue Analysis."


def load_name(load: AnyLoad, index: int) -> str:
    return load.name or f"Load {index + 1}"


def load_results(loaded: LoadedDetail) -> list[LoadResult]:
    days = [daily_cycles(traffic, loaded.response) for traffic in loaded.traffic]
    has_law = loaded.scenario.detail.curve is not None or loaded.scenario.member.crack_path() is not None
    damages = [float(day.counts @ loaded.law.cycle_weights(day.ranges, day.means)) if has_law else 0.0 for day in days]
    return [
        LoadResult(
            name=load_name(load, index),
            description=describe(load, traffic, loaded.response, 1).description,
            per_day=traffic.per_day,
            cycles_per_day=float(day.counts.sum()),
            equivalent_range_mpa=equivalent_range_mpa(day.ranges, day.counts, 3),
            damage_share=damage / sum(damages) if sum(damages) > 0 else None,
        )
        for index, (load, traffic, day, damage) in enumerate(
            zip(loaded.scenario.loads, loaded.traffic, days, damages, strict=True)
        )
    ]


def _add_loads(notes: Findings, loaded: LoadedDetail) -> None:
    scenario = loaded.scenario
    years = scenario.monte_carlo.years if scenario.monte_carlo else 1
    for index, (load, traffic) in enumerate(zip(scenario.loads, loaded.traffic, strict=True)):
        name, own = load_name(load, index), describe(load, traffic, loaded.response, years)
        notes.assumptions += [*own.caveats, *(f"{name}: {assumption}" for assumption in own.assumptions)]
        notes.warnings += [f"{name}: {warning}" for warning in own.warnings]
        notes.references += own.references
    if loaded.response.span is not None and not all(map(follows_member, scenario.loads)):
        # Away from mid-span, a stress meant for mid-span would be scaled up many times.
        is_usual = loaded.location == scenario.member.first_location
        (notes.assumptions if is_usual else notes.warnings).append(
            "Loads given as stress, or with their own influence line, are taken as those of "
            f"{scenario.member.locations[loaded.location]}. Elsewhere on the span, a line given by spans_m is "
            "worked out again, and the rest are scaled as the moment under a moving point load."
        )
    notes.warnings += joint_warnings(loaded.traffic)
    if len(scenario.loads) > 1:
        notes.assumptions.append("Separate loads are independent, and never act at the same instant.")


def _add_analyses(notes: Findings, scenario: Scenario, cracked: bool) -> None:
    detail = scenario.detail
    if cracked:
        unused = sorted(detail.model_fields_set - {"location", "scatter_log10", "miner_limit", "prior_damage"})
        unused = [key for key in unused if getattr(detail, key) != type(detail).model_fields[key].default]
        if unused:
            notes.warnings.append(
                f"A crack's life comes from its growth, so detail.{', detail.'.join(unused)} is not used."
            )
    elif detail.curve is not None:
        notes.assumptions += detail.assumptions()
    if scenario.superposition:
        notes.assumptions.append(
            "The hand method uses the design curve, the mean Miner limit and the first year's climate."
        )
    if any(load.growth_percent or load.weight_growth_percent for load in scenario.loads):
        notes.assumptions.append(
            f"The design checks take the heaviest traffic of the first {scenario.service_years} years."
        )
    if not scenario.monte_carlo:
        return
    notes.references.append(COUNTING_REFERENCE)
    if not scenario.loads:
        notes.warnings.append("The scenario has no [[loads]], so the simulated life is that under temperature alone.")
    if detail.scatter_log10:
        curve = "growth law" if cracked else "design curve"
        notes.assumptions.append(
            f"The mean fatigue strength lies two standard deviations above the {curve}, which is "
            f"{10 ** (2 * detail.scatter_log10):.3g} times its life."
        )
    if scenario.uncertainty:
        notes.assumptions.append(
            "Uncertain inputs are independent of each other. The design life, the checks and the hand method use "
            "the values as written, and the median lives of other places or plates use their medians."
        )


def scenario_notes(loaded: LoadedDetail) -> Findings:
    notes, scenario, climate = Findings(), loaded.scenario, loaded.climate
    if climate is not None:
        doubts, taken = climate.notes(loaded.member_temperature, loaded.warming)
        notes.warnings += [*climate.warnings, *doubts]
        notes.assumptions += [*climate.assumptions, *taken]
        notes.references += climate.references
        recorded_years = climate.observed.recorded_years if climate.observed and climate.model == "replay" else None
        if scenario.monte_carlo and scenario.monte_carlo.years < (recorded_years or 0):
            notes.warnings.append(
                f"Replay reaches only the first {scenario.monte_carlo.years} of the record's {recorded_years} whole "
                'years. Set start, or use model = "resample".'
            )
        if scenario.member_temperature is None:
            notes.warnings.append(
                "There is no [member_temperature], so the steel is taken to be at air temperature. "
                'Steel in the sun gets much hotter: add that table, with model = "heat-balance".'
            )
    _add_loads(notes, loaded)
    _add_analyses(notes, scenario, scenario.member.crack_path() is not None)
    return notes
