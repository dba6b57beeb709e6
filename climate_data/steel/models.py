"""The [member_temperature] table: how the steel follows the air."""

from typing import Annotated, ClassVar, Literal

from pydantic import BaseModel, ConfigDict, Field

from climate_data.steel.heat_balance import HeatBalance

LARGEST_FACTOR = 5


class FactorModel(BaseModel):
    """The member follows the air at once, with larger or smaller swings."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)

    model: Literal["factor"] = Field(description="Scaled air temperature")
    factor: float = Field(
        ge=0, le=LARGEST_FACTOR, description="The member's swings about the long-term mean, divided by the air's"
    )


class MeasuredSteel(BaseModel):
    """The climate's file holds the steel's own temperature."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    model: Literal["measured"] = Field(description="A year or more of the steel's temperature, taken as it is")
    factor: ClassVar[float] = 1.0


MemberTemperature = Annotated[FactorModel | HeatBalance | MeasuredSteel, Field(discriminator="model")]
AIR_TEMPERATURE = FactorModel(model="factor", factor=1.0)
