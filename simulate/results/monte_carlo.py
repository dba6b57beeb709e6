"""What many simulated lives give: medians, probabilities and an inspection plan."""

from typing import Annotated, Literal

import xarray as xr
from pydantic import Field

from simulate.facts.stored import Text
from simulate.results.base import ResultModel, Table


class Percentiles(ResultModel):
    """The 5th, 50th and 95th percentile. One that is infinite or unknown is None."""

    p05: float | None
    p50: float | None
    p95: float | None


class Estimate(ResultModel):
    """A mean over the trials and its sampling error. None where there is no such figure."""

    mean: float | None
    standard_error: float | None


class CaseResult(ResultModel):
    """One of the three paired cases. Intervals are 95 % ranges of sampling error."""

    # None if unlimited, and in results stored before there was one
    design_life_years: float | None = None
    damage_per_year: float
    damage_per_year_standard_error: float | None
    life_years: Percentiles
    life_years_standard_error: Percentiles
    failure_probability: float
    failure_probability_interval: tuple[float, float]
    # False when the sampling cannot pin the probability down: quote only the interval's upper end.
    failure_probability_resolved: bool
    reliability_index: float | None
    reliability_index_standard_error: float | None
    # When the index falls to the target; None if it never does.
    target_index_year: float | None
    target_index_year_standard_error: float | None
    # False when too few lives fail that early to tell
    target_index_resolved: bool = True
    lives_extrapolated: int
    # Without credit for having survived, or for inspections; None where none was given
    unconditioned_failure_probability: float | None = None


class SensitivityIndex(ResultModel):
    """Sobol indices of the logarithm of life with temperature."""

    # The dotted key of an uncertain input, or a message that names another source of scatter
    key: Text
    first_order: float
    first_order_standard_error: float
    total: float
    total_standard_error: float


class MonteCarloResult(ResultModel):
    """All that the trials show, for the bare member and for the repaired one without and with temperature."""

    lives: int
    years: int
    seed: int
    engine: Literal["events", "condensed"]
    target_reliability_index: float
    bare: CaseResult
    without_thermal: CaseResult
    with_thermal: CaseResult
    damage_increase_percent: Estimate
    life_reduction_years: Percentiles
    sensitivity: list[SensitivityIndex] = []
    # The standard error that the stock of trucks leaves in the damage. All lives share it, and their errors include it.
    stock_error_percent: float | None = None
    # The chance of no through crack by the repair, as far as is known without looking; None with no past
    survival_probability: float | None = None
    # case, year, damage_p05, damage_p50, damage_p95 (on the design curve), failure_probability,
    # failure_probability_low, failure_probability_high, resolved, reliability_index, annual_failure_probability
    by_year: Table
    # case, life_years, probability (that the life is shorter), also beyond `years`
    life_distribution: Table
    # In display bins: case, range_mpa (centre), cycles_per_year, damage_per_year
    spectrum: Table
    # A few days: time_days, thermal_mpa, total_mpa
    stress_sample: Table
    # Dimensions life and case: damage_per_year, life_years, largest_range_mpa and extrapolated. Dimension life:
    # weight (its chance of having shown no crack so far), and each uncertain input
    every_life: Annotated[xr.Dataset, Field(exclude=True, repr=False)]


class InspectionPlanResult(ResultModel):
    """Years are calendar years with a history, and otherwise count from the repair."""

    years: list[int]
    annual_probability: float
    # Where even an inspection just before it does not hold the target
    first_year_over_target: int | None
    # Where that happens, if it is at a place that cannot be inspected
    hidden_place: Text | None = None
    # Whether there were enough trials to show that the target holds in the other years
    resolved: bool = True
    # year (from the repair), with_plan, without_plan: the chance of failure in that year, at the worst place
    by_year: Table
