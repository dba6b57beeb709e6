"""A run's figures under flat names, by which a study tabulates, draws and aims at them."""

import math
from dataclasses import dataclass

from reports.run_data import RunData
from reports.study_data import StudyPoint
from simulate.results.base import CASES
from simulate.results.bond import BondResult
from simulate.results.monte_carlo import MonteCarloResult


@dataclass(frozen=True)
class Measure:
    """One of `outcomes`, in words."""

    column: str
    title: str
    unit: str = ""

    @property
    def label(self) -> str:
        return f"{self.title} ({self.unit})" if self.unit else self.title

    @property
    def is_life(self) -> bool:
        return self.unit == "years" and "life" in self.column

    @property
    def more_is_better(self) -> bool:
        return (self.is_life and "reduction" not in self.column) or self.column.endswith("reliability_index")


_OF_BOND = (
    Measure("bond_use", "Bond's use of its strength"),
    Measure("bond_fatigue_use", "Bond's use under repeated load"),
    Measure("bond_energy_release_n_per_mm", "Bond's energy release rate", "N/mm"),
    Measure("bond_peak_shear_mpa", "Bond's peak shear", "MPa"),
    Measure("bond_peak_peel_mpa", "Bond's peak peel", "MPa"),
    Measure("bond_steps_needed", "Steps needed at the plate's end"),
    Measure("bond_best_bonding_temperature_c", "Best bonding temperature", "°C"),
)
_OF_BOND_CASE = (
    Measure("bond_peaks_over_threshold_per_year", "Bond's peaks over its threshold", "a year"),
    Measure("bond_failure_probability", "Probability of sudden debonding"),
    Measure("bond_damage_per_year", "Bond's damage a year"),
)
_CASE_WORDS = {"with_thermal": "", "without_thermal": " without temperature", "bare": " when bare"}
_OF_CASE = (
    ("design_life_years", "Steel's design life", "years"),
    ("life_p05_years", "5th-percentile life", "years"),
    ("life_p50_years", "Median life", "years"),
    ("life_p95_years", "95th-percentile life", "years"),
    ("damage_per_year", "Damage a year", ""),
    ("failure_probability", "Probability of failure", ""),
    ("reliability_index", "Reliability index", ""),
)
# The member's own figures are not here: each has its label in the member's sheet.
KNOWN = {
    measure.column: measure
    for measure in (
        Measure("design_life_years", "Design life", "years"),
        Measure("damage_increase_percent", "Damage added by temperature", "%"),
        Measure("life_reduction_p50_years", "Median life lost to temperature", "years"),
        *(
            Measure(f"{case}_{name}", title + words, unit)
            for case, words in _CASE_WORDS.items()
            for name, title, unit in _OF_CASE
        ),
        Measure("superposition_life_years", "Life by the hand method", "years"),
        Measure("superposition_damage_increase", "Damage sum added by temperature"),
        Measure("superposition_life_reduction_years", "Life lost by the hand method", "years"),
        Measure("live_stress_factor", "Live stress factor"),
        Measure("thermal_stress_mpa_per_c", "Thermal stress", "MPa/°C"),
        Measure("failed_checks", "Number of failed checks"),
        Measure("bond_design_life_years", "Bond's design life", "years"),
        *_OF_BOND,
        *_OF_BOND_CASE,
    )
}


def _endless(years: float | None) -> float:
    return math.inf if years is None else years


def _design_years(years: float | None, outcome: str) -> float:
    """Only a life that is proven unlimited is infinite."""
    return years if years is not None else math.inf if outcome == "unlimited" else math.nan


def life_years(run: StudyPoint | RunData) -> float:
    """The life that cases are compared by: infinite if unlimited, and NaN if there is none to give."""
    if run.verdict:
        return _design_years(run.verdict.design_life_years, run.verdict.governed_by)
    if run.monte_carlo:
        return _endless(run.monte_carlo.with_thermal.life_years.p50)
    return _endless(run.superposition.life_years) if run.superposition else math.nan


def _of_simulation(simulation: MonteCarloResult) -> dict[str, float | None]:
    found: dict[str, float | None] = {}
    for name in reversed(CASES):
        case = getattr(simulation, name)
        for percentile, years in case.life_years:
            found[f"{name}_life_{percentile}_years"] = _endless(years)
        found[f"{name}_life_p50_standard_error_years"] = case.life_years_standard_error.p50
        found[f"{name}_damage_per_year"] = case.damage_per_year
        resolved = case.failure_probability_resolved
        found[f"{name}_failure_probability"] = case.failure_probability if resolved else None
        found[f"{name}_failure_probability_high"] = case.failure_probability_interval[1]
        found[f"{name}_reliability_index"] = case.reliability_index if resolved else None
    found["damage_increase_percent"] = simulation.damage_increase_percent.mean
    found["damage_increase_standard_error_percent"] = simulation.damage_increase_percent.standard_error
    found["life_reduction_p50_years"] = simulation.life_reduction_years.p50
    return found


def _of_bond(bond: BondResult) -> dict[str, float | None]:
    found: dict[str, float | None] = {"bond_design_life_years": _design_years(bond.design_life_years, bond.outcome)}
    for owner, measures in ((bond, _OF_BOND), (bond.with_thermal, _OF_BOND_CASE)):
        if owner is not None:
            found |= {each.column: getattr(owner, each.column.removeprefix("bond_")) for each in measures}
    return found


def outcomes(run: StudyPoint | RunData) -> dict[str, float]:
    """An infinite life is inf, and what is undefined is NaN."""
    found: dict[str, float | None] = {}
    if run.verdict and run.verdict.governed_by != "not-assessed":
        found["design_life_years"] = life_years(run)
    for name in reversed(CASES) if run.steel else ():
        if life := getattr(run.steel, name):
            found[f"{name}_design_life_years"] = _endless(life.years)
    if run.bond and run.bond.assessed:
        found |= _of_bond(run.bond)
    if run.monte_carlo:
        found |= _of_simulation(run.monte_carlo)
    if hand := run.superposition:
        found["superposition_life_years"] = _endless(hand.life_years)
        found["superposition_damage_increase"] = hand.damage_increase
        found["superposition_life_reduction_years"] = hand.life_reduction_years
    found |= {key: value for key, value in run.member if value is None or isinstance(value, int | float)}
    found["failed_checks"] = sum(not check.passes for check in run.checks)
    return {key: math.nan if value is None else float(value) for key, value in found.items()}
