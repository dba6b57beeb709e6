"""The keys of plain steel in a scenario."""

from typing import Literal, Self

from pydantic import Field, model_validator

from simulate.facts.messages import Message
from simulate.inputs import InputError, InputModel
from simulate.inputs.materials import Stress, YieldStress
from simulate.members.base import Member

DEFAULT_STRESS_FREE_C = 20.0


class PlainSteel(InputModel):
    yield_mpa: YieldStress | None = Field(None, description="Yield stress; when given, peak stress is checked")


class Plain(Member):
    """What the user says of steel as it stands."""

    type: Literal["plain"] = Field(description="The member type")
    dead_stress_mpa: Stress = Field(0, description="Stress from permanent load")
    thermal_stress_mpa_per_c: float | None = Field(
        None,
        ge=-20,
        le=20,
        description="Of restrained steel: stress for each degree of warming, -2.4 if fully restrained; left out, none",
    )
    stress_free_temperature_c: float | None = Field(
        None, ge=-50, le=80, description="Of restrained steel: where it has no thermal stress; left out, 20"
    )
    steel: PlainSteel = Field(PlainSteel(), description="The steel")

    @model_validator(mode="after")
    def _temperature_needs_restraint(self) -> Self:
        if self.stress_free_temperature_c is not None and not self.is_restrained:
            cause = Message(
                "plain.stress-free-needs-restraint",
                "is for restrained steel; give thermal_stress_mpa_per_c, or remove it",
            )
            raise InputError(cause, key="stress_free_temperature_c")
        return self

    @property
    def is_restrained(self) -> bool:
        return self.thermal_stress_mpa_per_c is not None

    @property
    def stress_free_c(self) -> float:
        """The temperature at which the restraint causes no stress: as given, or else the default."""
        return DEFAULT_STRESS_FREE_C if self.stress_free_temperature_c is None else self.stress_free_temperature_c
