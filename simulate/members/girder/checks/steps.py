"""The check in bending under the steps of a plate, where it is thinner than at mid-span."""

from collections.abc import Callable
from typing import NamedTuple

from simulate.assessment.assessment import Assessment
from simulate.assessment.states import State
from simulate.facts.messages import Message
from simulate.members.girder.checks.bending import check_condition
from simulate.members.girder.explanation import explain_condition, explain_step_moments
from simulate.members.girder.inputs import Girder
from simulate.members.girder.mechanics.capacities import plated_capacity
from simulate.members.girder.mechanics.design import Condition, conditions
from simulate.members.girder.mechanics.elastic import ElasticGirder, deck_strip, plate_strip, steel_top_mm
from simulate.members.girder.places import Station, as_at, stations

# Concrete is softer than its modulus, by a quarter at most below the stress that the estimate allows it. These shares
# of the limits in tension and in compression keep the elastic estimate under the fibre analysis's moment.
_TENSION_SHARE = 0.9
_COMPRESSION_SHARE = 0.7


class _Step(NamedTuple):
    """The inner end of one step, at one temperature."""

    station: Station
    # A girder whose mid-span is this section
    section: Girder
    state: State
    live_knm: float
    # An upper bound on the utilisation of either condition
    most_utilisation: float


def elastic_moment_knm(elastic: ElasticGirder, change_c: float) -> float:
    """Return a moment that a plated section surely carries with no yield, rupture or crushing. It is at least 0."""
    girder = elastic.girder
    cfrp = girder.plate
    steel_mpa = girder.steel.modulus_mpa
    thermal_strain = girder.expansion_difference_per_c * change_c

    def moment_at(height_mm: float, limit_mpa: float) -> float:
        """The moment at which the stress at a height, as steel and tension positive, reaches the limit."""
        per_knm = elastic.mpa_per_knm(elastic.strengthened, height_mm)
        if per_knm * limit_mpa <= 0:
            return float("inf")
        permanent_mpa = elastic.dead_stress_mpa(height_mm) + elastic.mismatch_stress_mpa(thermal_strain, height_mm)
        return girder.dead_moment_knm + (limit_mpa - permanent_mpa) / per_knm

    plate_mm = plate_strip(girder, cfrp.thickness_mm).middle_mm
    spare_strain = _TENSION_SHARE * cfrp.design_strain - girder.mismatch_strain(change_c)
    rupture_mpa = elastic.bare_stress_mpa(girder.bonding_moment_knm, plate_mm) + steel_mpa * spare_strain
    if rupture_mpa <= 0:
        return 0.0
    moments_knm = [
        moment_at(0.0, _TENSION_SHARE * girder.steel.yield_mpa),
        moment_at(steel_top_mm(girder), -_COMPRESSION_SHARE * girder.steel.yield_mpa),
        moment_at(plate_mm, rupture_mpa),
    ]
    if girder.deck is not None:
        top_mm = deck_strip(girder).top_mm
        when_cast_mpa = elastic.bare_stress_mpa(girder.steel_alone_moment_knm, top_mm)
        strength_mpa = _COMPRESSION_SHARE * girder.deck.strength_mpa * steel_mpa / girder.deck.elastic_modulus_mpa
        moments_knm.append(moment_at(top_mm, when_cast_mpa - strength_mpa))
    return max(min(moments_knm), 0.0)


def _steps(girder: Girder, all_states: list[State], live_knm_at: Callable[[float], float]) -> list[_Step]:
    """Return each step at each temperature, those that may be the most utilised first."""
    steps = []
    for station in stations(girder).values():
        if station.layers in (0, girder.plate.steps):
            continue
        section = as_at(girder, station)
        elastic = ElasticGirder.of(section)
        dead_knm = section.dead_moment_knm
        live_knm = live_knm_at(station.from_support_mm)
        service_knm = (dead_knm + live_knm) / girder.service_yield_ratio
        factored_knm = (
            girder.dead_load_factor * dead_knm + girder.live_load_factor * live_knm
        ) / girder.resistance_factor
        for state in all_states:
            carried_knm = max(elastic_moment_knm(elastic, state.change_c), 1e-9)
            steps.append(_Step(station, section, state, live_knm, max(service_knm, factored_knm) / carried_knm))
    return sorted(steps, key=lambda step: step.most_utilisation, reverse=True)


def _utilisation(step: _Step, condition: Condition) -> float:
    return condition.demand_knm(step.live_knm) / max(condition.capacity_knm, 1e-9)


def check_steps(
    assessment: Assessment, girder: Girder, all_states: list[State], live_knm_at: Callable[[float], float]
) -> None:
    """Check the worst step of a plate in the worst state. `live_knm_at` takes a distance in mm from a support.

    A fibre analysis is slow, so it is left out where an elastic bound shows that a step passes, or is not the worst.
    """
    checked: list[tuple[_Step, Condition]] = []
    highest = 0.0
    for step in _steps(girder, all_states, live_knm_at):
        if checked and step.most_utilisation <= max(highest, 1.0):
            break
        section = step.section
        capacity = plated_capacity(section, section.plate.thickness_mm, step.state.change_c)
        for condition in conditions(section, capacity, None, section.dead_moment_knm):
            checked.append((step, condition))
            highest = max(highest, _utilisation(step, condition))
    if not checked:
        return
    step, condition = max(checked, key=lambda pair: _utilisation(*pair))
    explain_step_moments(assessment.working, girder, step.station, condition.dead_knm, step.live_knm)
    where = Message(
        "girder.under-step",
        "under step {number}, {state}",
        number=step.station.layers,
        state=step.state.temperature_name,
    )
    explain_condition(assessment.working, condition, step.live_knm, where, "_step")
    name = Message(
        "girder.step-moment",
        "Section under step {number} of the plate, by its worse condition",
        number=step.station.layers,
    )
    check_condition(assessment, name, condition, step.live_knm)
