"""The [monte_carlo] table."""

from typing import Self

from pydantic import Field, model_validator

from simulate.engines.base import EngineName
from simulate.facts.messages import Message
from simulate.fatigue.counting import Counter
from simulate.inputs import InputError, InputModel

MAX_LIFE_YEARS = 20_000_000


class MonteCarlo(InputModel):
    """The simulation of whole lives."""

    lives: int = Field(256, ge=1, le=200_000, description="Number of trials, each of which simulates one life")
    years: int = Field(100, ge=1, le=1000, description="Years of each trial; longer lives are extrapolated")
    seed: int = Field(1, ge=0, lt=2**63, description="The same seed gives the same numbers")
    engine: EngineName = Field("condensed", description='"events" follows every vehicle, and is slower')
    counter: Counter = Field("compiled", description='"rainflow" counts with that package, as a slow reference')
    target_reliability_index: float = Field(
        3.8, ge=0, le=4.75, description="The result gives the year in which the index falls to this"
    )
    sensitivity: bool = Field(False, description="Also find Sobol indices, which takes several more runs")

    @model_validator(mode="after")
    def _fits_in_memory(self) -> Self:
        """Refuse a run whose lives times years are too many to keep in memory."""
        if self.lives * self.years > MAX_LIFE_YEARS:
            raise InputError(
                Message(
                    "monte-carlo.too-many-years",
                    "lives times years is limited to {limit:,}; lower lives, the number of trials",
                    limit=MAX_LIFE_YEARS,
                )
            )
        return self
