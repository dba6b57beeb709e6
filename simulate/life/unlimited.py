"""The one test for unlimited life. Unless it passes, damage counts from the first day.

It takes live stress from the loads' distributions and temperature from the design extremes, so no sampling
setting can move it.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal

from scipy import special

from simulate.assessment.response import LiveExtremes, Response
from simulate.facts.messages import Message
from simulate.fatigue.crack_growth import CrackLaw
from simulate.fatigue.damage_limit import DESIGN_DEVIATIONS, DamageLimit
from simulate.fatigue.horizon import TEST_YEARS
from simulate.fatigue.law import DamageLaw
from simulate.fatigue.miner import MinerLaw
from simulate.results.base import Case, finite
from simulate.results.life import UnlimitedLifeTest
from simulate.traffic.extremes import whole_life_extremes
from simulate.traffic.schedule import Traffic
from simulate.traffic.spectrum import live_terms

_NO_EXTREMES = Message("unlimited.no-design-extremes", "a table of temperature ranges has no design extremes")
_BREAKS = Message("unlimited.breaks-at-once", "the highest stress breaks the plate")


@dataclass(frozen=True, eq=False)
class Proof:
    """What the test needs to know of one detail."""

    response: Response
    law: DamageLaw
    live: LiveExtremes
    # Gives the cold and the hot design extreme of the steel; None where the climate has none. It can be slow.
    extremes_c: Callable[[], tuple[float, float]] | None
    # Why the test fails, or cannot be made, whatever the stresses are
    failed_because: Message | None = None
    unavailable_because: Message | None = None
    no_extremes_because: Message = _NO_EXTREMES

    @classmethod
    def of(
        cls,
        response: Response,
        law: DamageLaw,
        traffic: Sequence[Traffic],
        limit: DamageLimit,
        extremes_c: Callable[[], tuple[float, float]] | None,
    ) -> "Proof":
        """The test for a detail under these loads, at the extremes that they reach in a century."""
        live = whole_life_extremes(traffic, TEST_YEARS)
        hidden = next((load.hides_extremes for load in traffic if load.hides_extremes), None)
        return cls(response, law, live, extremes_c, limit.not_unlimited_because, hidden)

    def _thermal_mpa(self, case: Case) -> list[float] | None:
        """The lowest and the highest thermal stress of a case, or None if the climate has no extremes."""
        per_c = self.response.thermal_stress_mpa_per_c
        if case != "with_thermal" or per_c == 0:
            return [0.0, 0.0]
        if self.extremes_c is None:
            return None
        return sorted(per_c * (extreme_c - self.response.bonding_temperature_c) for extreme_c in self.extremes_c())

    def test(self, case: Case) -> UnlimitedLifeTest:
        """Compare a case's whole range of stress, live and thermal together, with the largest that does no harm."""
        scale, offset_mpa = live_terms(self.response, case)
        live_low_mpa, live_high_mpa = sorted([scale * self.live.lowest_mpa, scale * self.live.highest_mpa])
        thermal_mpa = self._thermal_mpa(case)
        unavailable_because = self.unavailable_because
        if thermal_mpa is None:
            unavailable_because = unavailable_because or self.no_extremes_because
        thermal_low_mpa, thermal_high_mpa = thermal_mpa or (0.0, 0.0)
        lowest_mpa = offset_mpa + live_low_mpa + thermal_low_mpa
        highest_mpa = offset_mpa + live_high_mpa + thermal_high_mpa
        against_limit = self.law.limit_use(lowest_mpa, highest_mpa)

        reason = self.failed_because
        if reason is None and isinstance(self.law, CrackLaw) and self.law.breaks_at_once(highest_mpa):
            reason = _BREAKS
        outcome: Literal["passed", "failed", "not-available"] = "passed"
        if reason or not against_limit.within:
            outcome = "failed"
        elif unavailable_because:
            outcome = "not-available"
            reason = unavailable_because
        return UnlimitedLifeTest(
            outcome=outcome,
            reason=reason,
            live_range_mpa=live_high_mpa - live_low_mpa,
            thermal_range_mpa=thermal_high_mpa - thermal_low_mpa,
            range_mpa=against_limit.range_mpa,
            limit_mpa=finite(against_limit.limit_mpa),
        )

    def failing_share(self, case: Case, limit: DamageLimit) -> float:
        """The share of details that can fail at all: 1, or where the test passes those with a lower limit.

        The constant-amplitude limit scatters as the curve does, by the scatter of log life over the slope.
        """
        if self.failed_because or self.unavailable_because:
            return 1.0
        # Where the loads fail even wholly in compression, the design extremes need not be found.
        scale, _ = live_terms(self.response, case)
        live_range_mpa = abs(scale) * (self.live.highest_mpa - self.live.lowest_mpa)
        if not self.law.limit_use(-live_range_mpa, 0.0).within:
            return 1.0
        test = self.test(case)
        if test.outcome != "passed":
            return 1.0
        if not (isinstance(self.law, MinerLaw) and limit.scatter_sd and test.range_mpa and test.limit_mpa):
            return 0.0
        margin_deviations = math.log(test.limit_mpa / test.range_mpa) * self.law.curve.slope / limit.scatter_sd
        return max(float(special.ndtr(-DESIGN_DEVIATIONS - margin_deviations)), 1e-300)
