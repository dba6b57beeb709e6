"""Typed results of the bond's assessment.

In the keys, `use` is the utilisation of the design strength. It is 1 where the joint debonds.
"""

from typing import Literal

from simulate.facts.stored import Text
from simulate.results.base import ResultModel, Table
from simulate.results.member import Chart, Outline

# life: from the user's curve. unlimited: under the fatigue threshold. not-established: over it with no curve,
# or failing at once.
# not-assessed: the plate's end or the site's temperatures are not known.
BondOutcome = Literal["life", "unlimited", "not-established", "not-assessed"]

# With fewer peaks than this over the threshold in 100 years, it is more likely than not that none comes.
MOST_PEAKS_IF_UNLIMITED = 0.7


class BondCase(ResultModel):
    """The bond with or without temperature. Figures for a year are those of the first."""

    peaks_over_threshold_per_year: float
    # Of sudden debonding within `BondResult.years`
    failure_probability: float
    # Both None without a curve; the life also if it is unlimited
    damage_per_year: float | None
    design_life_years: float | None


class BondSheet(ResultModel):
    """What the note draws of the bond."""

    # Along the plate from its end, and up from the steel's face
    end: list[Outline]
    use_by_temperature: Chart
    # None for a square end with no flaw, and in results stored by version 0.2 or earlier
    use_by_flaw: Chart | None = None
    # The utilisation that the peaks below pass: the threshold, or a lower one where hardly any pass that
    peaks_use: float
    # month, hour, peaks_per_year; no rows without weather
    peaks_by_hour: Table
    # year, with_thermal, without_thermal: the probability of sudden debonding by then
    by_year: Table


class BondResult(ResultModel):
    """The plate's ends. If they were not assessed, `reason` says why and the figures are None."""

    assessed: bool
    reason: Text | None = None
    outcome: BondOutcome = "not-assessed"
    # On the user's curve. It counts only where the outcome is a life.
    design_life_years: float | None = None
    # The worst of all ends, steps and states
    energy_release_n_per_mm: float | None = None
    peak_shear_mpa: float | None = None
    peak_peel_mpa: float | None = None
    # Under any load that is checked, against 1; and under the loads that repeat, against the threshold
    use: float | None = None
    fatigue_use: float | None = None
    threshold: float | None = None
    # The share of the energy release rate that opens the joint, where `fatigue_use` is reached
    opening_share: float | None = None
    # The largest compression of any CFRP ply, in any state
    plate_compression_mpa: float | None = None
    # Of the steel, where `fatigue_use` is reached
    worst_temperature_c: float | None = None
    # From the plate's end until it has taken up 99 % of its force
    development_length_mm: float | None = None
    # For a tie or a girder. The least number of these steps with which the verdict passes is None if none does.
    steps: int | None = None
    step_mm: float | None = None
    steps_needed: int | None = None
    most_steps: int | None = None
    # Steps of another length that pass, where no number of the given ones does
    other_steps_needed: int | None = None
    other_step_mm: float | None = None
    # The longest unbonded length with which the verdict passes. It is None if the verdict fails with no flaw,
    # if it passes with any, and for a square end that is given none.
    tolerable_flaw_mm: float | None = None
    tolerates_any_flaw: bool = False
    # The share of its strength, after any exposure, that the joint can lose and still pass; negative if it fails now
    strength_margin: float | None = None
    # With temperature, growth and warming. None without weather or counted loads.
    peaks_over_threshold_in_100_years: float | None = None
    # Of those at which the verdict passes, the bonding temperature that gives the lowest `fatigue_use`, and that use
    best_bonding_temperature_c: float | None = None
    best_bonding_use: float | None = None
    years: int | None = None
    # Whether the probabilities include the scenario's uncertain inputs
    includes_uncertainty: bool = False
    # None without weather
    with_thermal: BondCase | None = None
    without_thermal: BondCase | None = None
    sheet: BondSheet | None = None

    @property
    def has_rare_peaks(self) -> bool:
        """Whether the yearly peak is under the threshold, but too many rarer ones pass it for an unlimited life."""
        peaks = self.peaks_over_threshold_in_100_years
        return self.outcome == "unlimited" and peaks is not None and peaks >= MOST_PEAKS_IF_UNLIMITED
