"""A run's figures under flat names, by which a study tabulates, draws and aims at them."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from reports.key_words import capital, unit_words
from reports.run_data import RunData
from reports.study_data import StudyPoint
from simulate.facts.messages import Message
from simulate.results.base import CASES
from simulate.results.bond import BondResult
from simulate.results.life import SteelResult
from simulate.results.monte_carlo import MonteCarloResult

# By the name of a column of study.csv. None is a figure that is undefined.
Figures = dict[str, float | None]


@dataclass(frozen=True)
class Measure:
    """One of `outcomes`, in words."""

    column: str
    # As it stands within a sentence, or else a member's label for the figure
    words: str
    unit: str = ""

    @property
    def title(self) -> str:
        """The words as a heading."""
        return capital(self.words)

    @property
    def label(self) -> str:
        """The words as a heading, with the unit in brackets."""
        return labelled(self.words, self.unit)

    @property
    def is_life(self) -> bool:
        return self.unit == "years" and "life" in self.column

    @property
    def more_is_better(self) -> bool:
        is_length_of_life = self.is_life and "reduction" not in self.column
        return is_length_of_life or self.column.endswith("reliability_index")


def labelled(words: str, unit: str) -> str:
    """The heading of a column or an axis: the words with a capital, and the unit in brackets if there is one."""
    if not unit:
        return capital(words)
    return Message("words.name-and-unit", "{name} ({unit})", name=capital(words), unit=unit_words(unit))


_OF_BOND = (
    Measure("bond_use", Message("measure.bond-use", "bond's utilisation of its strength")),
    Measure("bond_fatigue_use", Message("measure.bond-fatigue-use", "bond's utilisation under repeated load")),
    Measure("bond_energy_release_n_per_mm", Message("measure.bond-energy", "bond's energy release rate"), "N/mm"),
    Measure("bond_peak_shear_mpa", Message("measure.bond-shear", "bond's peak shear"), "MPa"),
    Measure("bond_peak_peel_mpa", Message("measure.bond-peel", "bond's peak peel"), "MPa"),
    Measure("bond_steps_needed", Message("measure.bond-steps", "steps needed at the plate's end")),
    Measure("bond_best_bonding_temperature_c", Message("measure.best-bonding", "best bonding temperature"), "°C"),
)
_OF_BOND_CASE = (
    Measure(
        "bond_peaks_over_threshold_per_year", Message("measure.bond-peaks", "bond's peaks over its threshold"), "a year"
    ),
    Measure("bond_failure_probability", Message("measure.debonding", "probability of sudden debonding")),
    Measure("bond_damage_per_year", Message("measure.bond-damage", "bond's damage a year")),
)
# Each of the three cases has these, under its own name as a prefix.
_OF_CASE = (
    Measure("design_life_years", Message("measure.steel-design-life", "steel's design life"), "years"),
    Measure("life_p05_years", Message("measure.life-p05", "5th-percentile life"), "years"),
    Measure("life_p50_years", Message("measure.median-life", "median life"), "years"),
    Measure("life_p95_years", Message("measure.life-p95", "95th-percentile life"), "years"),
    Measure("damage_per_year", Message("measure.damage", "damage a year")),
    Measure("failure_probability", Message("measure.failure-probability", "probability of failure")),
    Measure("reliability_index", Message("measure.reliability-index", "reliability index")),
)


def _of_the_cases() -> Iterator[Measure]:
    """The measures of the case with temperature, then of that without, then of the bare steel."""
    for measure in _OF_CASE:
        yield Measure(f"with_thermal_{measure.column}", measure.words, measure.unit)
    for measure in _OF_CASE:
        words = Message("measure.without-thermal", "{measure} without temperature", measure=measure.words)
        yield Measure(f"without_thermal_{measure.column}", words, measure.unit)
    for measure in _OF_CASE:
        words = Message("measure.bare", "{measure} when bare", measure=measure.words)
        yield Measure(f"bare_{measure.column}", words, measure.unit)


_ALL = (
    Measure("design_life_years", Message("measure.design-life", "design life"), "years"),
    Measure("damage_increase_percent", Message("measure.added-damage", "damage added by temperature"), "%"),
    Measure("life_reduction_p50_years", Message("measure.life-lost", "median life lost to temperature"), "years"),
    *_of_the_cases(),
    Measure("superposition_life_years", Message("measure.hand-life", "life by the hand method"), "years"),
    Measure("superposition_damage_increase", Message("measure.hand-damage", "damage sum added by temperature")),
    Measure(
        "superposition_life_reduction_years", Message("measure.hand-life-lost", "life lost by the hand method"), "years"
    ),
    Measure("live_stress_factor", Message("measure.live-stress-factor", "live stress factor")),
    Measure("thermal_stress_mpa_per_c", Message("measure.thermal-stress", "thermal stress"), "MPa/°C"),
    Measure("failed_checks", Message("measure.failed-checks", "number of failed checks")),
    Measure("bond_design_life_years", Message("measure.bond-design-life", "bond's design life"), "years"),
    *_OF_BOND,
    *_OF_BOND_CASE,
)
# The member's own figures are not here: each has its label in the member's sheet.
KNOWN = {measure.column: measure for measure in _ALL}


def _infinite_if_none(years: float | None) -> float:
    return math.inf if years is None else years


def _design_years(years: float | None, outcome: str) -> float:
    """A design life in years. Only one that is proven unlimited is infinite; any other that is missing is NaN."""
    if years is not None:
        return years
    return math.inf if outcome == "unlimited" else math.nan


def life_years(run: StudyPoint | RunData) -> float:
    """The life that cases are compared by: infinite if unlimited, and NaN if there is none to give."""
    if run.verdict:
        return _design_years(run.verdict.design_life_years, run.verdict.governed_by)
    if run.monte_carlo:
        return _infinite_if_none(run.monte_carlo.with_thermal.life_years.p50)
    if run.superposition:
        return _infinite_if_none(run.superposition.life_years)
    return math.nan


def _of_steel(steel: SteelResult) -> Figures:
    """The steel's design life in each case that has one."""
    figures: Figures = {}
    for name in reversed(CASES):
        life = getattr(steel, name)
        if life is not None:
            figures[f"{name}_design_life_years"] = _infinite_if_none(life.years)
    return figures


def _of_simulation(simulation: MonteCarloResult) -> Figures:
    """The lives, damage and probabilities of each case, and what temperature adds."""
    figures: Figures = {}
    for name in reversed(CASES):
        case = getattr(simulation, name)
        for percentile, years in case.life_years:
            figures[f"{name}_life_{percentile}_years"] = _infinite_if_none(years)
        figures[f"{name}_life_p50_standard_error_years"] = case.life_years_standard_error.p50
        figures[f"{name}_damage_per_year"] = case.damage_per_year
        resolved = case.failure_probability_resolved
        figures[f"{name}_failure_probability"] = case.failure_probability if resolved else None
        figures[f"{name}_failure_probability_high"] = case.failure_probability_interval[1]
        figures[f"{name}_reliability_index"] = case.reliability_index if resolved else None
    figures["damage_increase_percent"] = simulation.damage_increase_percent.mean
    figures["damage_increase_standard_error_percent"] = simulation.damage_increase_percent.standard_error
    figures["life_reduction_p50_years"] = simulation.life_reduction_years.p50
    return figures


def _of_bond(bond: BondResult) -> Figures:
    """The figures of a bond that was assessed. Each column is the name of a field, after "bond_"."""
    figures: Figures = {"bond_design_life_years": _design_years(bond.design_life_years, bond.outcome)}
    for measure in _OF_BOND:
        figures[measure.column] = getattr(bond, measure.column.removeprefix("bond_"))
    if bond.with_thermal is not None:
        for measure in _OF_BOND_CASE:
            figures[measure.column] = getattr(bond.with_thermal, measure.column.removeprefix("bond_"))
    return figures


def outcomes(run: StudyPoint | RunData) -> dict[str, float]:
    """Every figure of a run, by its column in study.csv. An infinite life is inf, and what is undefined is NaN."""
    figures: Figures = {}
    if run.verdict and run.verdict.governed_by != "not-assessed":
        figures["design_life_years"] = life_years(run)
    if run.steel:
        figures |= _of_steel(run.steel)
    if run.bond and run.bond.assessed:
        figures |= _of_bond(run.bond)
    if run.monte_carlo:
        figures |= _of_simulation(run.monte_carlo)
    if hand := run.superposition:
        figures["superposition_life_years"] = _infinite_if_none(hand.life_years)
        figures["superposition_damage_increase"] = hand.damage_increase
        figures["superposition_life_reduction_years"] = hand.life_reduction_years
    figures |= {key: value for key, value in run.member if value is None or isinstance(value, int | float)}
    figures["failed_checks"] = sum(not check.passes for check in run.checks)
    return {key: math.nan if value is None else float(value) for key, value in figures.items()}
