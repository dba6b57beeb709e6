"""The girder's figures and checks in bending, at mid-span and at the plate's end."""

from simulate.assessment.assessment import Assessment
from simulate.assessment.sections import Section
from simulate.assessment.states import State
from simulate.bond.mechanics.closed_form import EndLoading
from simulate.facts.messages import Message
from simulate.members.girder.explanation import explain_condition, explain_end_moments
from simulate.members.girder.findings import (
    CONDITIONS,
    FAILURE_MODES,
    KNM,
    ULTIMATE_MOMENT,
    YIELD_MOMENT,
    flange_stays_elastic,
    headline,
    qualified,
)
from simulate.members.girder.inputs import NMM_PER_KNM
from simulate.members.girder.mechanics.capacities import bare_capacity
from simulate.members.girder.mechanics.design import Condition, Design, conditions
from simulate.members.girder.mechanics.elastic import ElasticGirder
from simulate.members.girder.mechanics.flexure import Capacity
from simulate.members.girder.places import PLATE_END, as_at, stations
from simulate.results.member import Check, QuantityValue


def add_sections(assessment: Assessment, elastic: ElasticGirder, design: Design, as_bonded: Capacity) -> None:
    """Record the stiffness and strength of the girder as it stands, or both without and with its plate."""
    if design.girder.is_repaired:
        _add_section(assessment, elastic.bare, design.bare, "bare_", Message("girder.bare", "bare"))
        _warn_if_flange_stays_elastic(assessment, design.bare, Message("girder.the-bare-girder", "the bare girder"))
        _add_section(assessment, elastic.strengthened, as_bonded, "", Message("girder.strengthened", "strengthened"))
        girder_name = Message("girder.the-strengthened-girder", "the strengthened girder")
        label = Message("girder.dead-and-prestress", "Flange stress from dead load and prestress")
    else:
        _add_section(assessment, elastic.bare, as_bonded, "", None)
        girder_name = Message("girder.the-girder", "the girder")
        label = Message("girder.dead-stress", "Flange stress from dead load")
    _warn_if_flange_stays_elastic(assessment, as_bonded, girder_name)
    assessment.add("dead_stress_mpa", label, elastic.dead_stress_mpa(), "MPa")


def _flange_stays_elastic(capacity: Capacity) -> bool:
    """Return whether the top flange yields, or the section fails, before the tension flange yields."""
    if capacity.tension_yield is None:
        return True
    return capacity.elastic_limit_knm < 0.999 * capacity.tension_yield.moment_knm


def _warn_if_flange_stays_elastic(assessment: Assessment, capacity: Capacity, girder_name: Message) -> None:
    if _flange_stays_elastic(capacity):
        assessment.warn(flange_stays_elastic(capacity, girder_name))


def _add_section(
    assessment: Assessment, section: Section, capacity: Capacity, prefix: str, state: Message | None
) -> None:
    """Record one section's stiffness and strength. `prefix` starts their keys, and `state` ends their labels."""

    def add(key: str, label: Message, value: QuantityValue, unit: str = "") -> None:
        assessment.add(prefix + key, qualified(label, state), value, unit)

    yield_knm = None if capacity.tension_yield is None else capacity.tension_yield.moment_knm
    add("rigidity_knm2", Message("girder.rigidity", "Elastic rigidity"), section.rigidity_nmm2 / 1e9, "kN m²")
    label = Message("girder.neutral-axis", "Neutral axis above the steel's underside")
    add("neutral_axis_mm", label, section.centroid_y_mm, "mm")
    add("yield_moment_knm", YIELD_MOMENT, yield_knm, KNM)
    add("ultimate_moment_knm", ULTIMATE_MOMENT, capacity.ultimate.moment_knm, KNM)
    add("failure_mode", Message("girder.failure-mode", "Failure mode"), FAILURE_MODES[capacity.failure_mode])
    if _flange_stays_elastic(capacity):
        if capacity.compression_yield is None:
            label = Message("girder.failure-moment", "Moment at which it fails")
        else:
            label = Message("girder.top-yield-moment", "Moment at which the top flange yields")
        add("elastic_limit_moment_knm", label, capacity.elastic_limit_knm, KNM)


def add_allowable(assessment: Assessment, design: Design, capacities: dict[State, Capacity]) -> float:
    """Record the allowable live moment in each state, and return the least in kN m. The first state is as bonded."""
    allowed_knm = {state: design.allowable_knm(capacity) for state, capacity in capacities.items()}
    bonded, *extremes = capacities
    for condition in design.conditions(capacities[bonded]):
        label = Message(
            "girder.condition-allows",
            "Live moment that the {condition} condition allows",
            condition=CONDITIONS[condition.key],
        )
        assessment.add(f"{condition.key}_live_moment_knm", label, condition.allowable_live_knm, KNM)
    label = Message("girder.allowable", "Allowable live moment of the section (Schnerch)")
    if extremes:
        label = qualified(label, bonded.temperature_name)
    assessment.add("allowable_live_moment_knm", label, allowed_knm[bonded], KNM)
    label = Message("girder.governing-condition", "Condition that governs")
    assessment.add("governing_condition", label, CONDITIONS[design.governing(capacities[bonded]).key])
    for state in extremes:
        label = Message(
            "girder.allowable-at-extreme",
            "Allowable live moment of the section at the {state} extreme",
            state=state.temperature_name,
        )
        assessment.add(f"{state.temperature}_allowable_live_moment_knm", label, allowed_knm[state], KNM)

    bare_knm = None
    if design.girder.is_repaired:
        bare_knm = design.allowable_knm(design.bare)
        _add_gain(assessment, bare_knm, allowed_knm[bonded])
    worst = min(allowed_knm, key=lambda state: allowed_knm[state])
    governing = design.governing(capacities[worst])
    assessment.headline = headline(allowed_knm[worst], worst, bare_knm, governing)
    if not allowed_knm[worst]:
        assessment.warn(
            Message(
                "girder.no-live-load-allowed",
                "Dead load alone breaks the {condition} condition: no live load is allowed.",
                condition=CONDITIONS[governing.key],
            )
        )
    return allowed_knm[worst]


def _add_gain(assessment: Assessment, bare_knm: float, strengthened_knm: float) -> None:
    """Record the bare girder's allowable live moment, and how much the plate adds to it."""
    gain_percent = 100 * (strengthened_knm / bare_knm - 1) if bare_knm else None
    label = Message("girder.bare-allowable", "Allowable live moment, bare, same factors")
    assessment.add("bare_allowable_live_moment_knm", label, bare_knm, KNM)
    label = Message("girder.allowable-gain", "Gain in allowable live moment, as bonded")
    assessment.add("live_increase_percent", label, gain_percent, "%")


def check_mid_span(assessment: Assessment, design: Design, capacities: dict[State, Capacity], live_knm: float) -> None:
    """Check each condition at mid-span, in the state in which its capacity is least."""
    all_states = list(capacities)
    conditions_by_state = [design.conditions(capacity) for capacity in capacities.values()]
    for one_condition in zip(*conditions_by_state, strict=True):
        capacities_knm = [condition.capacity_knm for condition in one_condition]
        weakest = capacities_knm.index(min(capacities_knm))
        condition = one_condition[weakest]
        depends_on_temperature = len(set(capacities_knm)) > 1
        where = all_states[weakest].temperature_name if depends_on_temperature else None
        explain_condition(assessment.working, condition, live_knm, where)
        check_condition(assessment, _check_name(condition), condition, live_knm)


def _check_name(condition: Condition) -> Message:
    """Return the name of the check of a condition at mid-span."""
    if condition.key == "service":
        return Message(
            "girder.service-moment", "Dead and live moment against {share:g} of the yield moment", share=condition.share
        )
    if condition.key == "factored":
        return Message(
            "girder.factored-moment", "Factored moment against {share:g} of the ultimate moment", share=condition.share
        )
    return Message(
        "girder.residual-moment", "Dead and live moment against the bare ultimate moment, should the CFRP be lost"
    )


def check_condition(assessment: Assessment, name: Message, condition: Condition, live_knm: float) -> None:
    """Record the check of a condition under a live moment."""
    # Judged by the live moment, so that rounding cannot fail the allowable moment itself.
    passes = bool(live_knm <= condition.allowable_live_knm)
    demand_knm = condition.demand_knm(live_knm)
    assessment.checks.append(
        Check(name=name, demand=demand_knm, capacity=condition.capacity_knm, unit=KNM, passes=passes)
    )


def check_bare_end(assessment: Assessment, design: Design, live_loads: list[EndLoading]) -> None:
    """Check the bare section where the plate ends, under the largest live load and by its worse condition."""
    girder = design.girder
    bare = bare_capacity(as_at(girder, stations(girder)[PLATE_END]))
    dead_knm = girder.dead_moment_knm * girder.end_moment_share
    live_knm = max(loading.moment_nmm for loading in live_loads) / NMM_PER_KNM
    at_end = conditions(girder, bare, None, dead_knm)
    worst = max(at_end, key=lambda condition: condition.demand_knm(live_knm) / condition.capacity_knm)
    explain_end_moments(assessment.working, girder, dead_knm, live_knm)
    where = Message("girder.bare-at-end", "bare, at the plate's end")
    explain_condition(assessment.working, worst, live_knm, where, "_end")
    name = Message("girder.plate-end-moment", "Bare section at the plate end, by its worse condition")
    check_condition(assessment, name, worst, live_knm)
