"""EN 1993-2's fatigue check with damage equivalence factors (9.5), over a detail's past and its required life."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from simulate.inputs import DAYS_PER_YEAR, FloatArray
from simulate.life.past import History
from simulate.traffic.codes import eurocode
from simulate.traffic.codes.inputs import CodeLoad
from simulate.traffic.codes.procedure import CodeLine, Passage
from simulate.traffic.codes.source import crossing_shape
from simulate.traffic.road.vehicles import standard_fleets
from simulate.traffic.schedule import Traffic


@dataclass(frozen=True, eq=False)
class LambdaCheck:
    """One EN1991 load at one detail. No year counts with fewer or lighter lorries than today's."""

    load: CodeLoad
    code_line: CodeLine
    traffic: Traffic
    # The stress with the repair, over that in the steel alone
    live_stress_factor: float
    # The detail's category, with its size effect and over its partial factor
    strength_mpa: float
    history: History | None
    required_years: float | None

    @property
    def _past_years(self) -> int:
        return 0 if self.history is None else self.history.repaired - self.history.opened

    @property
    def _future_years(self) -> float:
        """The required life, or without one what is left of the code's 100 years, and at least a year."""
        return self.required_years or max(eurocode.REFERENCE_YEARS - self._past_years, 1)

    @property
    def years(self) -> float:
        """The years of service: the past and the required life together."""
        return self._past_years + self._future_years

    def _past_shares(self, key: str) -> FloatArray:
        """The `traffic` or `stress` in each past year as a share of today's, and at least 1."""
        if self.history is None:
            return np.empty(0)
        return np.maximum(self.history.share(key, self.history.middles), 1.0)

    @cached_property
    def _by_year(self) -> tuple[FloatArray, FloatArray]:
        """The lorries in each year of service, and their stress as a share of today's in the steel alone."""
        coming_years = np.arange(float(math.ceil(self._future_years)))
        durations = np.minimum(self._future_years - coming_years, 1.0)
        growth = np.maximum(self.traffic.per_day_in(coming_years) / self.traffic.per_day, 1.0)
        weight_growth = np.maximum(self.traffic.scale_in(coming_years) / self.traffic.scale, 1.0)
        traffic_shares = np.concatenate([self._past_shares("traffic"), durations * growth])
        stress_shares = np.concatenate([self._past_shares("stress"), abs(self.live_stress_factor) * weight_growth])
        return DAYS_PER_YEAR * self.load.per_day * traffic_shares, stress_shares

    @property
    def lorries_per_year(self) -> float:
        """N: the mean number of lorries a year in the lane of which the member carries most."""
        lorries, _ = self._by_year
        return float(lorries.sum()) / self.years * self.load.traffic_share(self.load.worst_lane)

    @property
    def service_factor(self) -> float:
        """The fifth-power mean of the stress over all lorries, as a share of today's in the steel alone.

        This is not the code's. It lets a repair count only from its date, and it follows growth in weight.
        """
        lorries, stress_shares = self._by_year
        return float(np.average(stress_shares**5, weights=lorries) ** 0.2)

    @cached_property
    def range_mpa(self) -> float:
        """The whole range in MPa that FLM3 gives in the steel alone, without any further dynamic factor."""
        (lorry,) = standard_fleets()["FLM3"].classes
        shape = crossing_shape(self.code_line.line, Passage(lorry, self.load.worst_lane, factor=1.0, share=1.0))
        return self.traffic.scale * float(shape.highest[0] - shape.lowest[0])

    @property
    def factors(self) -> list[float]:
        """The four damage equivalence factors, in their order."""
        return [
            eurocode.lambda_1(self.load, self.code_line),
            eurocode.lambda_2(self.load, self.lorries_per_year),
            eurocode.lambda_3(self.load, self.years),
            eurocode.lambda_4(self.load),
        ]

    @property
    def factor(self) -> float:
        """The product of the four factors, and at most the largest that the code gives (Eq. 9.9)."""
        return min(math.prod(self.factors), eurocode.lambda_max(self.load, self.code_line))

    @property
    def equivalent_range_mpa(self) -> float:
        """The range in MPa that does the damage in two million cycles, in the steel alone (Eq. 9.2)."""
        return self.factor * (self.load.dynamic_factor or 1.0) * self.range_mpa

    @cached_property
    def utilisation(self) -> float:
        """The equivalent range with the repair, over the design strength (Eq. 9.7)."""
        return self.service_factor * self.equivalent_range_mpa / self.strength_mpa


def joint_utilisation(checks: list[LambdaCheck]) -> float:
    """The utilisation under several loads, whose damage adds on the slope of 5 that the factors assume."""
    return float(sum(check.utilisation**5 for check in checks) ** 0.2)
