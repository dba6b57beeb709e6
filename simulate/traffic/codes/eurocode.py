"""Fatigue load model 4 of EN 1991-2:2003, and the damage equivalence factors of EN 1993-2:2006, 9.5.2."""

import numpy as np

from simulate.facts.messages import Message
from simulate.inputs import InputError
from simulate.traffic.codes.inputs import CodeLoad
from simulate.traffic.codes.procedure import CodeLine, Passage, Procedure
from simulate.traffic.road.vehicles import StandardFleet, standard_fleets

# The critical lengths that Figures 9.5 and 9.6 cover
SHORTEST_M = 10
LONGEST_M = 80
REFERENCE_WEIGHT_KN = 480
REFERENCE_LORRIES = 500_000
REFERENCE_YEARS = 100
# Recalled: the share of a span that belongs to an inner support (Figure 9.7)
NEAR_SUPPORT_SHARE = 0.15
# Critical lengths in m, and the factor at each. It is straight between them.
_LAMBDA_1_IN_SPAN = ((10, 80), (2.55, 1.85))
_LAMBDA_1_AT_SUPPORT = ((10, 30, 80), (2.0, 1.7, 2.2))
_LAMBDA_MAX_IN_SPAN = ((10, 25, 80), (2.5, 2.0, 2.0))
_LAMBDA_MAX_AT_SUPPORT = ((10, 30, 80), (1.8, 1.8, 2.7))


def fleet(load: CodeLoad) -> StandardFleet:
    """The five lorries of FLM4 in the load's mix. Long-distance traffic is the heaviest."""
    return standard_fleets()[f"FLM4:{load.mix or 'long-distance'}"]


def is_at_support(load: CodeLoad, code_line: CodeLine) -> bool:
    """Whether the detail counts as a section at an inner support."""
    if load.at_support is not None:
        return load.at_support
    return code_line.from_inner_support <= NEAR_SUPPORT_SHARE


def critical_length_m(load: CodeLoad, code_line: CodeLine) -> float:
    """The critical length L in m: the span, or at an inner support the mean of its two spans."""
    return code_line.mean_span_m if is_at_support(load, code_line) else code_line.span_m


def has_lambda(load: CodeLoad, code_line: CodeLine) -> bool:
    """Whether the factors that depend on the critical length are known, from the code's figures or from the user."""
    if load.factors.lambda_1 and load.factors.lambda_max:
        return True
    return SHORTEST_M <= critical_length_m(load, code_line) <= LONGEST_M


def lambda_1(load: CodeLoad, code_line: CodeLine) -> float:
    """The factor for the critical length (Figure 9.5)."""
    lengths_m, factors = _LAMBDA_1_AT_SUPPORT if is_at_support(load, code_line) else _LAMBDA_1_IN_SPAN
    return load.factors.lambda_1 or float(np.interp(critical_length_m(load, code_line), lengths_m, factors))


def lambda_max(load: CodeLoad, code_line: CodeLine) -> float:
    """The largest factor, which the fatigue limit sets (Figure 9.6)."""
    lengths_m, factors = _LAMBDA_MAX_AT_SUPPORT if is_at_support(load, code_line) else _LAMBDA_MAX_IN_SPAN
    return load.factors.lambda_max or float(np.interp(critical_length_m(load, code_line), lengths_m, factors))


def mean_weight_kn(load: CodeLoad) -> float:
    """Qm1: the fifth-power mean of the lorries' weights in kN."""
    lorries = fleet(load).classes
    weights_kn = np.array([sum(lorry.axle_loads_kn) for lorry in lorries], np.float64)
    shares = [lorry.share for lorry in lorries]
    return float(np.average(weights_kn**5, weights=shares) ** 0.2)


def lambda_2(load: CodeLoad, lorries_per_year: float) -> float:
    """The factor for the traffic of the slow lane, (Qm1 / 480) (N / 500,000)^0.2 (Eq. 9.10)."""
    by_formula = mean_weight_kn(load) / REFERENCE_WEIGHT_KN * (lorries_per_year / REFERENCE_LORRIES) ** 0.2
    return load.factors.lambda_2 or float(by_formula)


def lambda_3(load: CodeLoad, years: float) -> float:
    """The factor for the years of service, (years / 100)^0.2 (Eq. 9.11)."""
    return load.factors.lambda_3 or float((years / REFERENCE_YEARS) ** 0.2)


def lambda_4(load: CodeLoad) -> float:
    """The factor for the other lanes (Eq. 9.12, recalled). The lane of which the member carries most is lane 1."""
    first = load.worst_lane
    # The first lane's own term is the 1 of the code's formula.
    terms = [lane.share / first.share * abs(lane.girder_share / first.girder_share) ** 5 for lane in load.all_lanes]
    return load.factors.lambda_4 or float(sum(terms) ** 0.2)


def procedure(load: CodeLoad, code_line: CodeLine) -> Procedure:
    """The lorries of FLM4 in each lane. A line so long that lorries would share it is refused."""
    length_m = critical_length_m(load, code_line)
    if length_m > LONGEST_M and not has_lambda(load, code_line):
        raise InputError(
            Message(
                "code.line-too-long",
                "the critical length is {length_m:g} m, but EN 1993-2 gives its factors only up to {longest_m} m. "
                "On so long a line it is unsafe to assume that each truck crosses alone. Give factors.lambda_1 "
                'and factors.lambda_max from your National Annex, or use type = "trucks" with FLM4, which lets '
                "trucks meet",
                length_m=length_m,
                longest_m=LONGEST_M,
            )
        )
    lorries = fleet(load).classes
    all_shares = sum(lorry.share for lorry in lorries)
    passages = []
    for lane in load.all_lanes:
        for lorry in lorries:
            share = load.traffic_share(lane) * lorry.share / all_shares
            passages.append(Passage(lorry, lane, load.dynamic_factor or 1.0, share))
    return Procedure(tuple(passages), hides_extremes=fleet(load).hides_extremes)
