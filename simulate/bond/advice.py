"""What is advised for a plate's end. Each value can be entered, and the verdict then does not fail."""

from typing import NamedTuple


class Steps(NamedTuple):
    """A number of equal steps at each end, and the length of each."""

    number: int
    length_mm: float


class StepsAdvice(NamedTuple):
    """The steps that an end has, and those that it needs."""

    given: Steps
    # Of the given length: the most that can be laid, and the fewest that pass or None
    most: int
    needed: int | None
    # Steps of another length that pass, where no number of the given ones does
    of_other_length: Steps | None = None


class BestBonding(NamedTuple):
    """The best temperature for bonding, and the utilisation under repeated load that it gives."""

    temperature_c: float
    utilisation: float


class TolerableFlaw(NamedTuple):
    """The longest unbonded length that passes. It is None if every length does."""

    length_mm: float | None


class EndAdvice(NamedTuple):
    """The advice on one plate's end. A part that does not apply, or for which nothing passes, is None."""

    steps: StepsAdvice | None
    bonding: BestBonding | None
    flaw: TolerableFlaw | None
    # The share of its strength that the joint can lose and still pass
    strength_margin: float

    def as_result_keys(self) -> dict[str, float | None]:
        """The advice by its keys in `BondResult`. Those that do not apply are left out."""
        keys: dict[str, float | None] = {"strength_margin": self.strength_margin}
        if self.steps is not None:
            keys["steps"], keys["step_mm"] = self.steps.given
            keys["most_steps"] = self.steps.most
            keys["steps_needed"] = self.steps.needed
        if self.steps is not None and self.steps.of_other_length is not None:
            keys["other_steps_needed"], keys["other_step_mm"] = self.steps.of_other_length
        if self.bonding is not None:
            keys["best_bonding_temperature_c"], keys["best_bonding_use"] = self.bonding
        if self.flaw is not None:
            keys["tolerable_flaw_mm"] = self.flaw.length_mm
            keys["tolerates_any_flaw"] = self.flaw.length_mm is None
        return keys
