"""What the engines need of a damage law: Miner's sum or crack growth."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

from simulate.fatigue.stream import PeriodCycles
from simulate.inputs import FloatArray

# Gives the date, after the simulated years, at which traffic first exceeds the constant-amplitude limit.
# It can be slow, so it is called only if needed.
LateOnset = Callable[[], float]


@dataclass(frozen=True, eq=False)
class Tally:
    """Cycles boiled down, period by period. The engines put a leading axis of cases before both arrays."""

    # (periods, terms): sums over cycles, so that tallies add and scale
    sums: FloatArray
    # (periods,): the largest value of whatever the law watches, and zero for none
    peaks: FloatArray


@dataclass(frozen=True, eq=False)
class DamageHistory:
    # At the end of each period; a life ends where this reaches the Miner limit.
    damage: FloatArray
    # The detail cannot fail before this date.
    onset_years: float = 0.0


class Tallier(Protocol):
    def tally(self, periods: PeriodCycles, scale: float, offset_mpa: float) -> Tally:
        """Tally the cycles of `scale` times the counted history plus `offset_mpa`."""
        ...


class DamageLaw(Tallier, Protocol):
    def cycle_weights(self, ranges_mpa: FloatArray, means_mpa: FloatArray) -> FloatArray:
        """What one cycle of each kind does to the new detail, in any unit."""
        ...

    def history(self, tally: Tally, ends_years: FloatArray, years: int, late: LateOnset) -> DamageHistory:
        """Damage over periods that end at `ends_years`, of which the first `years` are single years."""
        ...
