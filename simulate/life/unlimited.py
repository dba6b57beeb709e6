"""The one test for unlimited life. Unless it passes, damage counts from the first day.

It takes live stress from the loads' distributions and temperature from the design extremes, so no sampling
setting can move it.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from scipy import special

from simulate.assessment.response import LiveExtremes, Response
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


@dataclass(frozen=True, eq=False)
class Proof:
    """What the test needs to know of one detail."""

    response: Response
    law: DamageLaw
    live: LiveExtremes
    # Gives the cold and the hot design extreme of the steel; None where the climate has none. It can be slow.
    extremes_c: Callable[[], tuple[float, float]] | None
    # Why the test fails, or cannot be made, whatever the stresses are
    failed_because: str | None = None
    unavailable_because: str | None = None

    @classmethod
    def of(
        cls,
        response: Response,
        law: DamageLaw,
        traffic: Sequence[Traffic],
        limit: DamageLimit,
        extremes_c: Callable[[], tuple[float, float]] | None,
    ) -> "Proof":
        failed = limit.not_unlimited_because
        unavailable = next((load.hides_extremes for load in traffic if load.hides_extremes), None)
        return cls(response, law, whole_life_extremes(traffic, TEST_YEARS), extremes_c, failed, unavailable)

    def _thermal_mpa(self, case: Case) -> list[float] | None:
        per_c = self.response.thermal_stress_mpa_per_c
        if case != "with_thermal" or per_c == 0:
            return [0.0, 0.0]
        if self.extremes_c is None:
            return None
        return sorted(per_c * (extreme_c - self.response.bonding_temperature_c) for extreme_c in self.extremes_c())

    def test(self, case: Case) -> UnlimitedLifeTest:
        scale, offset_mpa = live_terms(self.response, case)
        live, thermal = sorted([scale * self.live.lowest_mpa, scale * self.live.highest_mpa]), self._thermal_mpa(case)
        unavailable = self.unavailable_because
        if thermal is None:
            thermal, unavailable = [0.0, 0.0], unavailable or "a table of temperature ranges has no design extremes"
        lowest_mpa, highest_mpa = (offset_mpa + live[end] + thermal[end] for end in (0, 1))
        use, failed = self.law.limit_use(lowest_mpa, highest_mpa), self.failed_because
        if isinstance(self.law, CrackLaw) and self.law.breaks_at_once(highest_mpa):
            failed = failed or "the highest stress breaks the plate"
        return UnlimitedLifeTest(
            outcome="failed" if failed or not use.within else "not-available" if unavailable else "passed",
            reason=failed or (unavailable if use.within else None),
            live_range_mpa=live[1] - live[0],
            thermal_range_mpa=thermal[1] - thermal[0],
            range_mpa=use.range_mpa,
            limit_mpa=finite(use.limit_mpa),
        )

    def failing_share(self, case: Case, limit: DamageLimit) -> float:
        """The share of details that can fail at all: 1, or where the test passes those with a lower limit.

        The constant-amplitude limit scatters as the curve does, by the scatter of log life over the slope.
        """
        # Where the loads fail even wholly in compression, the design extremes need not be found.
        range_mpa = abs(live_terms(self.response, case)[0]) * (self.live.highest_mpa - self.live.lowest_mpa)
        if self.failed_because or self.unavailable_because or not self.law.limit_use(-range_mpa, 0.0).within:
            return 1.0
        test = self.test(case)
        if test.outcome != "passed":
            return 1.0
        if not (isinstance(self.law, MinerLaw) and limit.scatter_sd and test.range_mpa and test.limit_mpa):
            return 0.0
        margin = math.log(test.limit_mpa / test.range_mpa) * self.law.curve.slope / limit.scatter_sd
        return max(float(special.ndtr(-DESIGN_DEVIATIONS - margin)), 1e-300)
