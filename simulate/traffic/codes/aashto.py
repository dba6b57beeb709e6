"""The fatigue limit states of the AASHTO LRFD Bridge Design Specifications, 3.6.1.4 and 6.6.1.2 (2017)."""

from simulate.traffic.codes.inputs import CodeLoad
from simulate.traffic.codes.procedure import CodeLine, Passage, Procedure
from simulate.traffic.road.vehicles import AASHTO_FATIGUE_1, AASHTO_FATIGUE_2, standard_fleets

# Recalled: within this share of the span from an inner support, a truck gives this many cycles.
NEAR_SUPPORT_SHARE = 0.1
CYCLES_NEAR_SUPPORT = 1.5


def fatigue_1(load: CodeLoad) -> float:
    """The load factor of Fatigue I, for an unlimited life."""
    return load.factors.fatigue_1 or AASHTO_FATIGUE_1


def fatigue_2(load: CodeLoad) -> float:
    """The load factor of Fatigue II, for a finite life."""
    return load.factors.fatigue_2 or AASHTO_FATIGUE_2


def dynamic_factor(load: CodeLoad) -> float:
    """One plus the impact for fatigue."""
    return load.dynamic_factor or standard_fleets()["AASHTO"].dynamic_factor


def cycles_per_truck(load: CodeLoad, code_line: CodeLine) -> float:
    """The cycles n that one truck gives (Table 6.6.1.2.5-2)."""
    is_near_support = code_line.from_inner_support <= NEAR_SUPPORT_SHARE
    return load.cycles or (CYCLES_NEAR_SUPPORT if is_near_support else 1.0)


def procedure(load: CodeLoad, code_line: CodeLine) -> Procedure:
    """The fatigue truck at Fatigue II in the worst lane. Each of its n cycles has the whole range of a crossing."""
    (truck,) = standard_fleets()["AASHTO"].classes
    passage = Passage(truck, load.worst_lane, fatigue_2(load) * dynamic_factor(load), share=1.0)
    # No truck can be heavier in the damage sum than in the test for unlimited life.
    limit_factor = max(fatigue_1(load) / fatigue_2(load), 1.0)
    return Procedure((passage,), cycles_per_truck(load, code_line), counts_whole_range=True, limit_factor=limit_factor)
