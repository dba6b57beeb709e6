"""The fatigue checks of JRA and AASHTO on the steel alone, each in its own order and symbols."""

import math
from dataclasses import dataclass, replace

import numpy as np

from simulate.assessment.response import Response
from simulate.assessment.step_recorder import Working, column
from simulate.facts.messages import Message
from simulate.fatigue.horizon import TEST_YEARS
from simulate.fatigue.miner import MinerLaw
from simulate.inputs import DAYS_PER_YEAR
from simulate.traffic.codes import aashto, jra
from simulate.traffic.codes.inputs import CodeLoad
from simulate.traffic.codes.procedure import Passage
from simulate.traffic.codes.source import CodeSource, crossing_shape
from simulate.traffic.extremes import whole_life_extremes
from simulate.traffic.schedule import Traffic
from simulate.traffic.spectrum import live_terms

GIVEN = Message("code.given", "Given in the scenario")
_DYNAMIC_FACTOR = Message("code.dynamic-factor", "One plus the impact")
_HEAVY_VEHICLES = Message("code.heavy-vehicles", "Heavy vehicles a day, in all lanes")


@dataclass(frozen=True, eq=False)
class CodeCase:
    """A code's load at one detail."""

    load: CodeLoad
    traffic: Traffic
    response: Response
    # None where the life is not that of an S-N curve
    law: MinerLaw | None
    # What the past has used
    prior_damage: float
    required_years: float | None

    @property
    def source(self) -> CodeSource:
        assert isinstance(self.traffic.source, CodeSource)
        return self.traffic.source

    @property
    def largest_range_mpa(self) -> float:
        """The whole range in MPa of the steel alone, as the test for unlimited life takes it."""
        live = whole_life_extremes([self.traffic], TEST_YEARS)
        return live.highest_mpa - live.lowest_mpa


def explain_factor(
    working: Working, symbol: str, label: Message, value: float, given: float | None, formula: str, source: Message
) -> None:
    """Write a factor with its formula and source, or as an input if the user has `given` it."""
    if given is None:
        working.step(symbol, label, formula, value, "", source)
    else:
        working.step(symbol, label, "", value, "", GIVEN)


def explain_static_range(working: Working, case: CodeCase, passage: Passage, symbol: str, label: Message) -> float:
    """Write the steps to the whole range in MPa that a vehicle gives without any factor, and return that range."""
    load = case.load
    in_whole = passage._replace(lane=passage.lane.model_copy(update={"girder_share": 1.0}), factor=1.0)
    shape = crossing_shape(case.source.code_line.line, in_whole)
    effect = float(shape.highest[0] - shape.lowest[0])
    share = load.girder_share * abs(passage.lane.girder_share)
    mpa_per_unit = case.traffic.scale / (load.scale * load.girder_share)
    source = Message("code.source-effect", "Highest less lowest, as the vehicle crosses the influence line")
    working.step("g", Message("code.share", "Share of the lane's load that the member carries"), "", share)
    if load.influence_line is not None and load.influence_line.gives_stress:
        effect_label = Message("code.line-range", "Range of stress from the line")
        working.step("Delta_s", effect_label, "", effect * mpa_per_unit, "MPa", source)
        formula = "g * Delta_s"
    else:
        working.step("Delta_M", Message("code.moment-range", "Range of moment"), "", effect, "kN m", source)
        working.step(
            "W", Message("code.section-modulus", "Section modulus of the steel"), "", 1e6 / mpa_per_unit, "mm³"
        )
        formula = "g * Delta_M * 1e6 / W"
    range_mpa = share * effect * mpa_per_unit
    working.step(symbol, label, formula, range_mpa, "MPa")
    return range_mpa


def explain_jra(working: Working, case: CodeCase) -> None:
    """Write JRA's factors, its check against the constant-amplitude limit, and its sum of damage."""
    load = case.load
    passages = case.source.procedure.passages
    worst = max(passages, key=lambda passage: passage.factor * abs(passage.lane.girder_share))
    _explain_jra_factors(working, case, worst)
    static_label = Message("code.jra-static", "Range under the T load of 200 kN, in the worst lane")
    static_mpa = explain_static_range(working, case, worst, "Delta_sigma_T", static_label)
    label = Message("code.jra-largest", "Largest stress range")
    formula = "gamma_a * gamma_T1 * gamma_T2 * phi_f * Delta_sigma_T"
    working.step("Delta_sigma_max", label, formula, load.scale * worst.factor * static_mpa, "MPa")
    _explain_limit(working, case, "Delta_sigma_max", "Delta_sigma_ce")

    working.step("ADTT", _HEAVY_VEHICLES, "", load.per_day)
    label = Message("code.jra-frequency", "Frequency factor")
    source = Message("code.source-jra-frequency", "JRA: crossings of the T load for each heavy vehicle")
    explain_factor(
        working, "gamma_n", label, case.source.procedure.crossings_per_vehicle, load.factors.gamma_n, "", source
    )
    label = Message("code.jra-crossings", "Crossings of the T load a year")
    working.step("n_t", label, f"{DAYS_PER_YEAR} * gamma_n * ADTT", DAYS_PER_YEAR * case.traffic.per_day)
    _explain_damage(working, case)


def _explain_jra_factors(working: Working, case: CodeCase, passage: Passage) -> None:
    """Write the factors on the T load in one lane."""
    load = case.load
    code_line = case.source.code_line
    line = code_line.line
    source = Message("code.source-base-length", "From zero to zero, about the line's largest ordinate")
    label = Message("code.jra-base-length", "Base length of the influence line")
    working.step("L_B", label, "", jra.base_length_m(line), "m", source)
    label = Message("code.jra-correction", "Correction factor of the live load")
    formula = "min(max(log10(L_B) + 1.5, 2), 3)"
    source = Message("code.source-jra", "JRA, part II, chapter 8")
    explain_factor(working, "gamma_T1", label, jra.gamma_t1(load, line), load.factors.gamma_t1, formula, source)

    label = Message("code.jra-lane-traffic", "Most heavy vehicles a day in the worst lane")
    working.step("ADTT_SL", label, "", jra.most_per_day(load, passage.lane))
    rule = Message(
        "code.source-jra-together",
        "{factor:g} if the line keeps one sign and is over {length_m} m long, and the lane has over {per_day:,} heavy "
        "vehicles a day; otherwise 1",
        factor=jra.TOGETHER_FACTOR,
        length_m=jra.TOGETHER_LENGTH_M,
        per_day=jra.TOGETHER_PER_DAY,
    )
    label = Message("code.jra-together", "Factor for simultaneous loading")
    explain_factor(working, "gamma_T2", label, jra.gamma_t2(load, line, passage.lane), load.factors.gamma_t2, "", rule)

    working.step("L", Message("code.span", "Span that holds the detail"), "", code_line.span_m, "m")
    dynamic_factor = jra.dynamic_factor(load, code_line)
    explain_factor(working, "phi_f", _DYNAMIC_FACTOR, dynamic_factor, load.dynamic_factor, "1 + 10 / (50 + L)", source)
    label = Message("code.jra-analysis", "Factor for the structural analysis")
    working.step("gamma_a", label, "", load.scale, "", Message("code.source-scale", "The load's scale"))


def explain_aashto(working: Working, case: CodeCase) -> None:
    """Write AASHTO's range, its check at Fatigue I against the threshold, and its damage at Fatigue II."""
    load = case.load
    (passage,) = case.source.procedure.passages
    label = Message("code.aashto-static", "Range under the fatigue truck, in the worst lane")
    static_mpa = explain_static_range(working, case, passage, "Delta_f_0", label)
    dynamic_factor = aashto.dynamic_factor(load)
    source = Message("code.source-aashto-impact", "AASHTO, Table 3.6.2.1-1")
    explain_factor(working, "phi_IM", _DYNAMIC_FACTOR, dynamic_factor, load.dynamic_factor, "", source)
    working.step("f", Message("code.scale", "Factor on the load"), "", load.scale)
    range_mpa = load.scale * dynamic_factor * static_mpa
    working.step(
        "Delta_f", Message("code.aashto-range", "Live load stress range"), "f * phi_IM * Delta_f_0", range_mpa, "MPa"
    )

    source = Message("code.source-aashto-factors", "AASHTO, Table 3.4.1-1")
    label = Message("code.aashto-factor-1", "Load factor of Fatigue I")
    explain_factor(working, "gamma_I", label, aashto.fatigue_1(load), load.factors.fatigue_1, "", source)
    label = Message("code.aashto-range-1", "Range at Fatigue I")
    working.step("Delta_f_I", label, "gamma_I * Delta_f", aashto.fatigue_1(load) * range_mpa, "MPa")
    _explain_limit(working, case, "Delta_f_I", "Delta_F_TH")

    label = Message("code.aashto-factor-2", "Load factor of Fatigue II")
    explain_factor(working, "gamma_II", label, aashto.fatigue_2(load), load.factors.fatigue_2, "", source)
    label = Message("code.aashto-range-2", "Range at Fatigue II")
    working.step("Delta_f_II", label, "gamma_II * Delta_f", aashto.fatigue_2(load) * range_mpa, "MPa")
    working.step("ADTT", _HEAVY_VEHICLES, "", load.per_day)
    label = Message("code.aashto-cycles", "Cycles for one truck")
    rule = Message("code.source-aashto-cycles", "1.5 within a tenth of a span of an inner support; otherwise 1")
    explain_factor(working, "n", label, case.source.procedure.crossings_per_vehicle, load.cycles, "", rule)
    label = Message("code.aashto-cycles-a-year", "Cycles a year")
    working.step("n_t", label, f"{DAYS_PER_YEAR} * n * ADTT", DAYS_PER_YEAR * case.traffic.per_day)
    _explain_damage(working, case)


def _explain_limit(working: Working, case: CodeCase, range_symbol: str, limit_symbol: str) -> None:
    """Write the comparison of the largest range with the detail's constant-amplitude limit."""
    if not math.isclose(case.largest_range_mpa, working.value(range_symbol), rel_tol=1e-6):
        range_symbol = "Delta_sigma_all"
        label = Message("code.whole-range", "The same over all lanes, with any growth in weight")
        working.step(range_symbol, label, "", case.largest_range_mpa, "MPa")
    if case.law is None:
        return
    sign, dead_mpa = live_terms(case.response, "bare")
    live = whole_life_extremes([case.traffic], TEST_YEARS)
    lowest_mpa, highest_mpa = sorted([dead_mpa + sign * live.lowest_mpa, dead_mpa + sign * live.highest_mpa])
    against_limit = case.law.limit_use(lowest_mpa, highest_mpa)
    if not math.isclose(against_limit.range_mpa, case.largest_range_mpa):
        range_symbol = "Delta_sigma_eff"
        label = Message("code.corrected-range", "The same after the credit for compression")
        working.step(range_symbol, label, "", against_limit.range_mpa, "MPa")
    label = Message("code.limit", "Constant-amplitude limit of the detail")
    source = Message("code.source-curve", "From the design curve, with its size effect and partial factor")
    if not against_limit.limit_mpa:
        source = Message("code.source-no-limit", "The detail's rule or curve has no limit")
    working.step(limit_symbol, label, "", against_limit.limit_mpa, "MPa", source)
    if against_limit.within:
        outcome = Message("code.within-limit", "Within the limit, so this load alone does no damage")
    else:
        outcome = Message("code.over-limit", "Over the limit, so the damage must be summed")
    margin_mpa = against_limit.limit_mpa - against_limit.range_mpa
    label = Message("code.margin", "Margin of the steel alone")
    working.step("Delta_sigma_spare", label, f"{limit_symbol} - {range_symbol}", margin_mpa, "MPa", outcome)


def _explain_damage(working: Working, case: CodeCase) -> None:
    """Write Miner's sum of the steel alone: for a year, and then at the end of any required life."""
    if case.law is None:
        return
    traffic = case.traffic
    sign, dead_mpa = live_terms(case.response, "bare")
    cycles = traffic.cycles(0)
    cycles = replace(cycles, ranges=traffic.scale * cycles.ranges, means=sign * traffic.scale * cycles.means + dead_mpa)
    weights = case.law.cycle_weights(cycles.ranges, cycles.means)
    damaging = np.flatnonzero(weights > 0)
    damaging = damaging[np.argsort(-cycles.ranges[damaging], kind="stable")]
    damages = DAYS_PER_YEAR * traffic.per_day * cycles.counts[damaging] * weights[damaging]
    label = Message("code.damage-a-year", "Damage a year to the steel alone, at today's traffic")
    if not damaging.size:
        working.step("D_year", label, "", 0.0, "", Message("code.all-under-cut-off", "No range is over the cut-off"))
    else:
        columns = [
            column("Delta_sigma_j", Message("code.range", "Stress range"), cycles.ranges[damaging], "MPa"),
            column("p_j", Message("code.share-of-crossings", "Share of the crossings"), cycles.counts[damaging]),
            column("N_j", Message("code.endurance", "Cycles to failure"), 1 / weights[damaging]),
            column("D_j", Message("code.damage", "Damage"), damages, "", "n_t * p_j / N_j"),
        ]
        rows = Message("code.cycle", "Cycle"), [str(number) for number in range(1, damaging.size + 1)]
        source = Message("code.source-cycles", "Every range over the cut-off, in every lane")
        working.total("D_year", label, damages.sum(), rows, columns, source)
    if case.required_years is None:
        return
    working.step("D_past", Message("code.past-damage", "Damage done so far"), "", case.prior_damage)
    working.step("Y", Message("code.required-life", "Required life"), "", case.required_years, "years")
    label = Message("code.final-damage", "Damage at the end of the required life, at today's traffic")
    source = Message("code.source-final-damage", "Where the limit is exceeded, the code allows a sum of 1")
    working.step("D", label, "D_past + Y * D_year", case.prior_damage + case.required_years * damages.sum(), "", source)
