"""Trucks on an influence line, as the user describes them."""

from typing import Annotated, Literal, Self

from pydantic import Discriminator, Field, Tag, model_validator

from simulate.facts.messages import Message
from simulate.inputs import InputError, InputModel
from simulate.sampling.distributions import Varying, typically_within
from simulate.traffic.axles.axle_loads import AxleLoad, name_or_list
from simulate.traffic.measured.units import Column, ForceUnit, LengthUnit
from simulate.traffic.road.vehicles import FleetName, Vehicle
from simulate.traffic.schedule import PerDay

_FILE_KEYS = ("axle_columns", "spacing_columns", "count_column", "axle_unit", "spacing_unit", "skip_bad_rows")


class Lane(InputModel):
    """One lane of the road."""

    share: float = Field(1, gt=0, le=1e9, description="Relative number of trucks in this lane")
    girder_share: float = Field(1, ge=-2, le=2, description="Share of this lane's load that the member carries")
    direction: Literal["forward", "reverse"] = Field("forward", description="Along the influence line or against it")


def check_lanes(lanes: tuple[Lane, ...] | None, girder_share: float) -> None:
    """Refuse lanes beside a `girder_share` for the whole load, and lanes of which none loads the member."""
    if lanes is not None and girder_share != 1:
        raise InputError(
            Message("trucks.share-with-lanes", "with lanes, give girder_share in each lane, not for the whole load")
        )
    if lanes is not None and not any(lane.girder_share for lane in lanes):
        raise InputError(
            Message("trucks.no-loaded-lane", "no lane loads the member; give a girder_share that is not zero")
        )


class Overloaded(InputModel):
    """Overloaded vehicles among the others."""

    share: float = Field(gt=0, le=1, description="Their share of all vehicles, such as 0.01")
    factor: Annotated[Varying, typically_within(1, 10)] = Field(
        description="Multiplies their weight: a number or a distribution"
    )


class Trucks(AxleLoad):
    """Trucks on an influence line, in lanes where they can meet."""

    type: Literal["trucks"] = Field(description="The load type")
    per_day: PerDay = Field(description="Trucks a day, in all lanes together")
    vehicles: (
        Annotated[
            Annotated[FleetName, Tag("<value>")]
            | Annotated[tuple[Vehicle, ...], Field(min_length=1, max_length=200), Tag("<list>")],
            Discriminator(name_or_list),
        ]
        | None
    ) = Field(None, description='A name such as "FLM3" or "Auxerre", or a list of classes; or give file')
    file: str | None = Field(None, description="Weigh-in-motion table, with one vehicle in each row")
    axle_columns: tuple[Column, ...] | None = Field(
        None,
        min_length=1,
        description="Names or numbers of the axle loads from the front, where the headings do not tell",
    )
    spacing_columns: tuple[Column, ...] | None = Field(
        None, description="Names or numbers of the spacings from the front, where the headings do not tell"
    )
    count_column: Column | None = Field(None, description="Name or number, where the headings do not tell")
    axle_unit: ForceUnit | None = Field(
        None, description="Unit of the file's axle loads, where the headings do not tell"
    )
    spacing_unit: LengthUnit | None = Field(
        None, description="Unit of the file's spacings, where the headings do not tell"
    )
    skip_bad_rows: bool = Field(False, description="Leave out the file's failed weighings, and count them")
    period_days: float | None = Field(
        None, gt=0, le=100_000, description="The time that the file covers; a year or more can prove an unlimited life"
    )
    lanes: tuple[Lane, ...] | None = Field(None, min_length=1, max_length=12, description="Left out, one lane")
    overloaded: Overloaded | None = Field(None, description="Overloaded vehicles")
    dynamic_factor: Annotated[Varying, typically_within(0.5, 3)] | None = Field(
        None, description="Dynamic amplification: a number or a distribution. Left out, 1, and 1.15 for AASHTO"
    )
    speed_m_s: float = Field(22, ge=1, le=45, description="Speed of all trucks, which decides how often they meet")
    factored: bool | None = Field(
        None, description="For the JRA, AASHTO or FLM3 vehicle: true if you have applied its code's factors yourself"
    )

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        """Require either vehicles or a file of them, and refuse other keys that do not fit that choice or the lanes."""
        if (self.vehicles is None) == (self.file is None):
            raise InputError(Message("trucks.vehicles-or-file", "give either vehicles or file"))
        if self.period_days is not None and self.file is None:
            raise InputError(
                Message("trucks.period-without-file", "period_days describes a file of weighed vehicles; remove it")
            )
        for key in _FILE_KEYS:
            if self.file is None and getattr(self, key):
                cause = Message(
                    "trucks.key-without-file", "{key} describes a file of weighed vehicles; remove it", key=key
                )
                raise InputError(cause)
        check_lanes(self.lanes, self.girder_share)
        return self
