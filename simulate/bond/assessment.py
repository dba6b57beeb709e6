"""The bond's checks, life and result, from a joint under its loads and weather."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from simulate.assessment.assessment import Assessment, BondBrief
from simulate.bond.explanation.check_steps import explain_sudden_debonding, explain_threshold
from simulate.bond.explanation.drawings import bond_sheet
from simulate.bond.explanation.findings import joint_findings
from simulate.bond.explanation.life_steps import explain_life
from simulate.bond.service.checks import BondChecks
from simulate.bond.service.damage import BondDamage, bond_damage
from simulate.bond.service.peaks import LoadedBond
from simulate.bond.service.uncertain_debonding import Debonding
from simulate.facts.messages import Message
from simulate.fatigue.horizon import TEST_YEARS
from simulate.results.bond import BondCase, BondOutcome, BondResult
from simulate.traffic.extremes import live_extremes, whole_life_extremes
from simulate.traffic.schedule import Traffic

_SUDDEN_DEBONDING = Message("bond.sudden-debonding", "Utilisation of the bond against sudden debonding")
_FATIGUE_THRESHOLD = Message("bond.fatigue-threshold", "Utilisation of the bond against its fatigue threshold")
# With this many times the strength that keeps the year's peak under the threshold, no peak does damage.
_AMPLE_STRENGTH = 10
_MARGIN_TOLERANCE = 0.005


def _repeated_peaks_mpa(traffic: Sequence[Traffic]) -> tuple[float, float]:
    """The highest and the lowest bare stress that must stay under the threshold.

    They come once a year. A code's design vehicle has its code's factor for an unlimited life, as in Fatigue I.
    """
    extremes = [live_extremes(traffic, TEST_YEARS)]
    extremes += [whole_life_extremes([load], TEST_YEARS) for load in traffic if load.design_vehicle_factor]
    return max(live.highest_mpa for live in extremes), min(live.lowest_mpa for live in extremes)


@dataclass(frozen=True, eq=False)
class BondInService:
    """One joint with all that acts on it."""

    # "without_thermal", and "with_thermal" where there is weather
    cases: Mapping[str, LoadedBond]
    brief: BondBrief
    # The steel's extremes, and whether they come from a climate
    cold_c: float
    hot_c: float
    has_climate: bool

    @cached_property
    def checks(self) -> BondChecks:
        """The joint's worst states. What repeats is the traffic, or without any a design load that repeats."""
        joint = self.cases["without_thermal"]
        repeated_mpa: tuple[float, ...] = ()
        if joint.traffic:
            repeated_mpa = _repeated_peaks_mpa(joint.traffic)
        elif self.brief.design_repeats:
            repeated_mpa = self.brief.design_mpa
        static_mpa = (*repeated_mpa, *self.brief.design_mpa)
        return BondChecks(joint.response, joint.strength, self.cold_c, self.hot_c, static_mpa, repeated_mpa)

    @property
    def has_weather(self) -> bool:
        """Whether the hours at each temperature are known."""
        return "with_thermal" in self.cases

    @property
    def is_counted(self) -> bool:
        """Whether it is known how often every repeated load comes. That is not so for a design load."""
        return bool(self.cases["without_thermal"].traffic) or not any(self.checks.repeated_mpa)

    @property
    def has_life(self) -> bool:
        """Whether a life can be summed, which takes a fatigue curve, weather and counted loads."""
        return self.checks.strength.bond.curve is not None and self.has_weather and self.is_counted

    @cached_property
    def _damages(self) -> dict[str, BondDamage]:
        """Miner's sum in each case. There is none if no life can be summed."""
        if not self.has_life:
            return {}
        return {case: bond_damage(bond) for case, bond in self.cases.items()}

    def life_years(self, case: str) -> float | None:
        """One case's design life, or None if it has no life or an unlimited one.

        With temperature, a life without damage is unlimited only if the extremes too are under the threshold.
        """
        damage = self._damages.get(case)
        if damage is None:
            return None
        is_proven = self.checks.under_threshold or case == "without_thermal"
        if is_proven and math.isinf(damage.life_years):
            return None
        return damage.counted_years

    @property
    def outcome(self) -> BondOutcome:
        """What can be said of the bond's fatigue life."""
        if not self.checks.holds:
            return "not-established"
        if self.design_life_years is not None:
            return "life"
        if not self.checks.under_threshold:
            return "not-established"
        return "unlimited" if self.has_climate else "not-assessed"

    @property
    def design_life_years(self) -> float | None:
        """The bond's life fatigue life on the user's curve, or None. It counts only if the outcome is a life."""
        return self.life_years("with_thermal")

    @property
    def peaks_over_threshold_in_100_years(self) -> float | None:
        """How many peaks are expected to pass the threshold, or None without weather or counted loads."""
        if not (self.has_weather and self.is_counted):
            return None
        return self.cases["with_thermal"].peaks_over_threshold_within(TEST_YEARS)

    def demand_ratio(self, checks: BondChecks) -> float:
        """The larger of the two utilisations in `checks`, each over its limit. A life replaces the threshold."""
        if self.has_life:
            return checks.static.utilisation
        return max(checks.static.utilisation, checks.repeated.utilisation / checks.strength.threshold)

    def _lasts(self, years: float, strength_share: float) -> bool:
        """Whether the bond's life would be at least so many years, with this share of its present strength."""
        joint = self.cases["with_thermal"]
        bond = joint.strength.bond
        weakened = bond.model_copy(update={"exposure": strength_share * bond.exposure_share})
        return bond_damage(replace(joint, strength=replace(joint.strength, bond=weakened))).life_years >= years

    def strength_margin(self, required_years: float | None) -> float:
        """The share of its present strength that the joint can lose and still pass. It is negative if it fails now."""
        needed_share = self.demand_ratio(self.checks)
        if not self.has_life or required_years is None or not needed_share or self._lasts(required_years, needed_share):
            return 1 - needed_share
        too_weak = needed_share
        enough = _AMPLE_STRENGTH * needed_share / self.checks.strength.threshold
        while enough > (1 + _MARGIN_TOLERANCE) * too_weak:
            # The present strength is tried first, so that the margin's sign is that of the verdict.
            share = 1.0 if too_weak < 1 < enough else math.sqrt(too_weak * enough)
            if self._lasts(required_years, share):
                enough = share
            else:
                too_weak = share
        return 1 - enough

    def add_to(self, assessment: Assessment) -> None:
        """Add the bond's checks, worked steps and findings to the member's. A life replaces the threshold's check."""
        checks = self.checks
        explain_sudden_debonding(assessment.working, checks, self.brief.energy_formula)
        assessment.check(_SUDDEN_DEBONDING, checks.static.utilisation, 1.0, "")
        if not self.has_life:
            explain_threshold(assessment.working, checks, self.brief.energy_formula)
            assessment.check(_FATIGUE_THRESHOLD, checks.repeated.utilisation, checks.strength.threshold, "")
        if self.design_life_years is not None:
            explain_life(assessment.working, checks.strength.curve, self._damages["with_thermal"])
        assessment.extend(joint_findings(checks))

    def _case_result(self, case: str, debonding: Debonding) -> BondCase | None:
        """One case's figures, or None if the case does not exist or its loads are not counted."""
        if case not in self.cases or not self.is_counted:
            return None
        damage = self._damages.get(case)
        return BondCase(
            peaks_over_threshold_per_year=self.cases[case].peaks_over_threshold_per_year,
            failure_probability=debonding[case][-1],
            damage_per_year=None if damage is None else damage.per_year,
            design_life_years=self.life_years(case),
        )

    def result(
        self, debonding: Debonding, plate_length_mm: float, *, includes_uncertainty: bool, illustrate: bool
    ) -> BondResult:
        """The bond's figures without its advice, and with `illustrate` its drawings.

        `debonding` holds each case's chance of sudden debonding by the end of each year.
        """
        checks = self.checks
        shear_mpa, peel_mpa = checks.peak_stresses_mpa()
        sheet = bond_sheet(checks, self.cases.get("with_thermal"), debonding, plate_length_mm) if illustrate else None
        return BondResult(
            assessed=True,
            outcome=self.outcome,
            design_life_years=self.design_life_years,
            energy_release_n_per_mm=checks.most_energy_n_per_mm,
            peak_shear_mpa=shear_mpa,
            peak_peel_mpa=peel_mpa,
            use=checks.static.utilisation,
            fatigue_use=checks.repeated.utilisation,
            threshold=checks.strength.threshold,
            opening_share=min(checks.repeated.opening_share, 1.0),
            worst_temperature_c=checks.repeated.temperature_c,
            development_length_mm=checks.response.development_length_mm,
            peaks_over_threshold_in_100_years=self.peaks_over_threshold_in_100_years,
            years=debonding["without_thermal"].size,
            includes_uncertainty=includes_uncertainty,
            with_thermal=self._case_result("with_thermal", debonding),
            without_thermal=self._case_result("without_thermal", debonding),
            sheet=sheet,
        )
