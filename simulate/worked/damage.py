"""The worked steps from the S-N curve, through a short table of cycles, to one year's damage."""

from dataclasses import dataclass

import numpy as np

from simulate.assessment.working import Working, column, round_step
from simulate.engines.life_model import LifeModel
from simulate.fatigue.code_tables import REFERENCE_CYCLES, REFERENCE_THICKNESS_MM
from simulate.fatigue.curves import NO_CORRECTION, Curve, corrected_ranges_mpa
from simulate.fatigue.detail import Detail, thickness_factor
from simulate.fatigue.law import Tally
from simulate.fatigue.miner import MinerLaw
from simulate.fatigue.stream import PeriodCycles
from simulate.inputs import FloatArray
from simulate.life.design import sums_without_temperature, yearly_sums
from simulate.life.hand_method import HandMethod
from simulate.results.base import CASES, Case
from simulate.results.life import SteelResult
from simulate.results.worked import StepColumn

FIRST_YEAR = np.zeros(1, np.int64)
# Cycles are tallied between these, and then gathered into a few classes.
_FINE_MPA = 200
_EDGES_MPA = np.append(np.arange(_FINE_MPA), np.arange(_FINE_MPA, 2000.0, 10))
_MOST_CLASSES = 10
# At either end, so much of the damage needs no class of its own.
_TAIL_SHARE = 0.005
# Counts are tallied in so large a unit that damage alone decides whether a tally has grown.
_COUNT_UNIT = 1e30
_RULES = {
    "code": "The standard's rule below the limit",
    "modified-miner": "Modified Miner: one slope, with no limit",
    "haibach": "Haibach: 2m - 1 below the knee, with no cut-off",
    "miner": "Miner: no damage below the limit",
}


def _explain_factor(working: Working, detail: Detail, factor: float) -> None:
    working.given("gamma_Mf", "Partial factor on strength", detail.partial_factor)
    formula = "1 / gamma_Mf"
    if detail.thickness_mm is not None:
        working.given("t_size", "Thickness for the size effect", detail.thickness_mm, "mm")
        size = f"min({REFERENCE_THICKNESS_MM:g} / t_size, 1) ** {detail.size_exponent:g}"
        working.step("k_size", "Size effect", size, thickness_factor(detail.thickness_mm, detail.size_exponent))
        formula = "k_size / gamma_Mf"
    working.step("k_C", "Factor on the whole curve", formula, factor)


def explain_curve(working: Working, detail: Detail) -> None:
    code, curve = detail.code_curve, detail.design_curve()
    source = detail.curve if isinstance(detail.curve, str) else "As given"
    factor = curve.strength_mpa / code.strength_mpa
    symbol = "Delta_sigma_C" if factor == 1 else "Delta_sigma_ref"
    working.given(symbol, "Strength at two million cycles", code.strength_mpa, "MPa", source)
    working.given("m_1", "Slope", curve.slope, "", source)
    if factor != 1:
        _explain_factor(working, detail, factor)
        working.step("Delta_sigma_C", "Design strength", "k_C * Delta_sigma_ref", curve.strength_mpa, "MPa")
    for symbol, label, value_mpa in (
        ("Delta_sigma_D", "Constant-amplitude limit", curve.knee_mpa or curve.whole_life_limit_mpa),
        ("Delta_sigma_cut", "Cut-off, up to which a range does no damage", curve.cut_off_mpa),
    ):
        if value_mpa:
            working.step(symbol, label, f"k_C * {value_mpa / factor:.12g}" * (factor != 1), value_mpa, "MPa", source)
    working.given("m_2", "Slope for small ranges", curve.second_slope, "", _RULES[detail.rule])
    if not curve.knee_mpa:
        return
    formula = f"{REFERENCE_CYCLES:g} * (Delta_sigma_C / Delta_sigma_D) ** m_1"
    working.step("N_D", "Endurance at the limit", formula, _knee_cycles(curve))


def _knee_cycles(curve: Curve) -> float:
    return REFERENCE_CYCLES * (curve.strength_mpa / curve.knee_mpa) ** curve.slope if curve.knee_mpa else np.inf


def _endurance_formula(curve: Curve, symbol: str) -> str:
    first = f"{REFERENCE_CYCLES:g} * (Delta_sigma_C / {symbol}) ** m_1"
    if not curve.knee_mpa:
        return first
    pick = "max" if curve.second_slope > curve.slope else "min"
    return f"{pick}({first}, N_D * (Delta_sigma_D / {symbol}) ** m_2)"


def _range_mpa(curve: Curve, endurance: FloatArray) -> FloatArray:
    """The range that the curve's slopes give this endurance."""
    first = curve.strength_mpa * (REFERENCE_CYCLES / endurance) ** (1 / curve.slope)
    if not curve.knee_mpa:
        return first
    second = curve.knee_mpa * (_knee_cycles(curve) / endurance) ** (1 / curve.second_slope)
    return np.where(first >= curve.knee_mpa, first, second)


def _miner_columns(curve: Curve, counts: FloatArray, damage: FloatArray) -> list[StepColumn]:
    return [
        column("Delta_sigma_i", "Equivalent range", _range_mpa(curve, counts / damage), "MPa"),
        column("n_i", "Cycles a year", counts),
        column("N_i", "Endurance", counts / damage, "", _endurance_formula(curve, "Delta_sigma_i")),
        column("D_i", "Damage a year", damage, "", "n_i / N_i"),
    ]


@dataclass(frozen=True)
class _ByRange:
    """Tallies the cycles that do damage, and that damage, by their corrected range."""

    law: MinerLaw

    def tally(self, periods: PeriodCycles, scale: float, offset_mpa: float) -> Tally:
        cycles, size, count = periods.cycles, _EDGES_MPA.size, periods.ends.size
        ranges_mpa, means_mpa = abs(scale) * cycles.ranges, scale * cycles.means + offset_mpa
        weights = self.law.cycle_weights(ranges_mpa, means_mpa)
        corrected_mpa = corrected_ranges_mpa(self.law.curve.mean_stress, ranges_mpa, means_mpa)
        cell = np.repeat(size * np.arange(count), np.diff(periods.ends, prepend=0))
        cell += np.searchsorted(_EDGES_MPA[1:], corrected_mpa - 1e-9)
        terms = (weights > 0) / _COUNT_UNIT, weights
        sums = [np.bincount(cell, cycles.counts * each, count * size).reshape(count, size) for each in terms]
        return Tally(np.hstack(sums).astype(np.float64), np.zeros(count))


def _classes(
    lows: FloatArray, counts: FloatArray, damage: FloatArray, least_step: float
) -> tuple[list[str], FloatArray, FloatArray]:
    """Names, counts and damage of a few round classes that hold the bins from `lows` up. The outer two are open."""
    shares = np.cumsum(np.maximum(damage, 0.0)) / np.maximum(damage, 0.0).sum()
    first, last = lows[np.searchsorted(shares, [_TAIL_SHARE, 1 - _TAIL_SHARE])]
    step = max(round_step(last - first + 1, _MOST_CLASSES), 10 if last >= _FINE_MPA else least_step)
    start, end = int(first // step), int(last // step)
    place = np.clip(lows // step, start, end).astype(np.int64) - start
    names = [f"{step * index:g} to {step * (index + 1):g}" for index in range(start, end + 1)]
    if start == end:
        names = ["All"]
    else:
        names[0], names[-1] = f"up to {step * (start + 1):g}", f"over {step * end:g}"
    counts, damage = (np.bincount(place, each).astype(np.float64) for each in (counts, damage))
    used = np.flatnonzero((counts > 0) & (damage > 1e-9 * damage.sum()))
    return [names[index] for index in used], counts[used], damage[used]


def _explain_sum(
    working: Working, symbol: str, label: str, curve: Curve, sums: FloatArray, used: float, source: str
) -> None:
    """`used` is the damage that the calculation found, which a sample's `sums` only come near to."""
    counts, damage = sums.reshape(2, -1)
    if not (used > 0 and damage.sum() > 0):
        working.given(symbol, label, used, "", source if used else "No cycle is large enough to do damage")
        return
    names, counts, damage = _classes(_EDGES_MPA, _COUNT_UNIT * counts, damage, 1)
    scale = used / damage.sum()
    source += " A class's equivalent range does the same damage as its cycles"
    source += ", after the credit for compression." if curve.mean_stress != NO_CORRECTION else "."
    source += " Cycles under the cut-off are left out." * bool(curve.cut_off_mpa)
    if abs(scale - 1) > 0.005:
        source += f" The counts are of a second sample, times {scale:.3f} to match the one that gave the life."
    columns = _miner_columns(curve, scale * counts, scale * damage)
    working.total(symbol, label, used, ("Class (MPa)", names), columns, source)


def explain_counted(working: Working, symbol: str, label: str, model: LifeModel, case: Case, used: float) -> None:
    """One case's first year, as the simulation's method counts it."""
    assert isinstance(model.law, MinerLaw)
    sums = yearly_sums(model, _ByRange(model.law), FIRST_YEAR)[CASES.index(case), 0]
    source = "Miner's sum over the rainflow cycles of the loads"
    source += " and temperature together." if case != "bare" and model.response.thermal_stress_mpa_per_c else "."
    _explain_sum(working, symbol, label, model.law.curve, sums, used, source)


def explain_loads_alone(working: Working, symbol: str, label: str, hand: HandMethod, case: Case, used: float) -> None:
    loaded = hand.traffic, hand.response_of(case), hand.law
    sums = sums_without_temperature(*loaded, _ByRange(hand.law), case, FIRST_YEAR)[0]
    _explain_sum(working, symbol, label, hand.law.curve, sums, used, "Miner's sum over the loads' own cycles.")


def explain_by_hand(working: Working, hand: HandMethod, steel: SteelResult) -> None:
    """The steps to `D_1`: the loads' own damage, and what each temperature cycle adds to the day's largest range."""
    curve, temperature, label = hand.law.curve, hand.temperature, "Damage in the first year"
    (with_thermal, without), of_loads = hand.thermal_damage, steel.without_thermal.damage_per_year
    symbol = "D_loads" if with_thermal.any() else "D_1"
    if base_years := hand.settings.base_life_years:
        working.given("t_base", "Life under the loads alone", base_years, "years")
        working.step(symbol, "Damage a year from the loads", "max(D_left, 0) / t_base", of_loads)
    else:
        explain_loads_alone(working, symbol, "Damage a year from the loads", hand, "without_thermal", of_loads)
    if symbol == "D_1":
        return
    order, paper = np.argsort(temperature.ranges), "Suzuki and others, Eq. 15"
    lows_c = np.maximum(np.ceil(temperature.ranges[order].round(9)) - 1, 0)
    names, counts, damage = _classes(lows_c, (temperature.counts * (with_thermal > 0))[order], with_thermal[order], 1)
    source = f"{paper}. Each range is the day's largest live range plus the temperature cycle's, as stress."
    columns = _miner_columns(curve, counts, damage)
    label_with = "Damage a year of the day's largest cycles, with temperature"
    working.total("D_with", label_with, with_thermal.sum(), ("Steel's ΔT (°C)", names), columns, source)
    formula, cycles = "D_loads + D_with", temperature.counts.sum()
    if without.any():
        working.given("n_T", "Temperature cycles a year", cycles)
        peak_mpa = float(_range_mpa(curve, cycles / without.sum()))
        working.given("Delta_sigma_peak", "Equivalent of the day's largest live range", peak_mpa, "MPa")
        working.step("N_peak", "Its endurance", _endurance_formula(curve, "Delta_sigma_peak"), cycles / without.sum())
        working.step("D_without", "Damage of the same cycles without temperature", "n_T / N_peak", without.sum())
        formula = f"max({formula} - D_without, 0)"
    working.step("D_1", label, formula, steel.with_thermal.damage_per_year, "", paper)
