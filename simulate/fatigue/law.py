"""What the engines need of a damage law: Miner's sum or crack growth."""

from dataclasses import dataclass
from typing import Protocol

from simulate.fatigue.stream import PeriodCycles
from simulate.inputs import FloatArray

# A range that equals a limit must not be lifted over it by rounding.
LIMIT_MARGIN = 1 + 1e-9


@dataclass(frozen=True, eq=False)
class Tally:
    """Sums over the cycles of each period. The engines put a leading axis of cases before both arrays."""

    # (periods, terms): sums over cycles, so that tallies add and scale
    sums: FloatArray
    # (periods,): the largest range in MPa, and zero for none
    peaks: FloatArray


@dataclass(frozen=True)
class LimitUse:
    """A stress range as the law counts it, and the largest range that does no harm."""

    range_mpa: float
    limit_mpa: float

    @property
    def within(self) -> bool:
        """Whether the range does no harm."""
        return self.range_mpa <= self.limit_mpa * LIMIT_MARGIN


class Tallier(Protocol):
    """Anything that sums up counted cycles, period by period."""

    def tally(self, periods: PeriodCycles, scale: float, offset_mpa: float) -> Tally:
        """Tally the cycles of `scale` times the counted history plus `offset_mpa`."""
        ...


class DamageLaw(Tallier, Protocol):
    """How cycles use up a detail's life."""

    def cycle_weights(self, ranges_mpa: FloatArray, means_mpa: FloatArray) -> FloatArray:
        """The harm that one cycle of each range and mean does to the new detail, in a unit of the law's choice."""
        ...

    def limit_use(self, lowest_mpa: float, highest_mpa: float) -> LimitUse:
        """Compare a stress that stays between these two values for ever with the law's limit of no harm."""
        ...

    def accumulate(self, sums: FloatArray, ends_years: FloatArray) -> FloatArray:
        """Damage by the end of each period, from one case's tallied sums."""
        ...
