"""The [bond] table: what the joint can carry, hot and under repeated load."""

from itertools import pairwise
from typing import Annotated, Self

from pydantic import Field, model_validator

from simulate.facts.messages import Message
from simulate.inputs import InputError, InputModel

_TemperatureAndShare = tuple[Annotated[float, Field(ge=-80, le=250)], Annotated[float, Field(ge=0, le=1.5)]]
_UtilisationAndCycles = tuple[Annotated[float, Field(ge=0.01, le=1e12)], Annotated[float, Field(gt=0, le=1e12)]]


class Bond(InputModel):
    """What the joint between plate and steel can carry. The defaults are those of a stiff epoxy."""

    fracture_energy_n_per_mm: float = Field(
        1.5, ge=0.02, le=30, description="Median fracture energy of the joint, from pull tests; tough epoxies reach 12"
    )
    strength_cov: float = Field(0.22, ge=0, le=0.6, description="Scatter of the joint's strength: deviation over mean")
    retention: tuple[_TemperatureAndShare, ...] | None = Field(
        None,
        min_length=2,
        max_length=50,
        description="Pairs of temperature in °C and share of the strength left; left out, from the glass transition",
    )
    curve: tuple[_UtilisationAndCycles, ...] | None = Field(
        None,
        min_length=2,
        max_length=50,
        description="From your tests: pairs of utilisation and cycles to a first crack",
    )

    @model_validator(mode="after")
    def _one_share_at_each_temperature(self) -> Self:
        for (low_c, _), (high_c, _) in pairwise(sorted(self.retention or ())):
            if low_c == high_c:
                raise InputError(
                    Message("bond.retention-twice", "retention has two shares at {at_c:g} °C; keep one", at_c=low_c)
                )
        return self

    @model_validator(mode="after")
    def _curve_falls(self) -> Self:
        """Refuse a curve with a pair in the wrong order, or whose cycles do not fall as the utilisation rises."""
        for utilisation, cycles in self.curve or ():
            if utilisation > 1 or cycles < 1:
                raise InputError(
                    Message(
                        "bond.curve-pair-reversed",
                        "curve has the pair [{utilisation:g}, {cycles:g}]; "
                        "give a utilisation of at most 1 first, then one cycle or more",
                        utilisation=utilisation,
                        cycles=cycles,
                    )
                )
        for (low, cycles_at_low), (high, cycles_at_high) in pairwise(sorted(self.curve or ())):
            if low == high:
                raise InputError(
                    Message(
                        "bond.curve-twice",
                        "curve has two lives at a utilisation of {utilisation:g}; keep one",
                        utilisation=low,
                    )
                )
            if cycles_at_high >= cycles_at_low:
                raise InputError(
                    Message(
                        "bond.curve-rises",
                        "curve rises with utilisation, or stays level: {cycles_at_low:g} cycles at {low:g} and "
                        "{cycles_at_high:g} at {high:g}; give fewer cycles at each higher utilisation",
                        cycles_at_low=cycles_at_low,
                        low=low,
                        cycles_at_high=cycles_at_high,
                        high=high,
                    )
                )
        return self
