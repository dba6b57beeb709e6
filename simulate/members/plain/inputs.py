"""The keys of plain steel in a scenario."""

from typing import Literal

from pydantic import Field

from simulate.inputs import InputModel
from simulate.inputs.materials import Stress, YieldStress
from simulate.members.base import Member


class PlainSteel(InputModel):
    yield_mpa: YieldStress | None = Field(None, description="Yield stress; when given, peak stress is checked")


class Plain(Member):
    """What the user says of steel as it stands."""

    type: Literal["plain"] = Field(description="The member type")
    dead_stress_mpa: Stress = Field(0, description="Stress from permanent load")
    steel: PlainSteel = Field(PlainSteel(), description="The steel")
