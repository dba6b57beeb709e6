"""What a member's assessment gives: checks, quantities, drawings and charts."""

import math
from typing import Any, Literal

from pydantic import ConfigDict, model_validator

from simulate.facts.messages import Message
from simulate.facts.stored import Text
from simulate.results.base import ResultModel, Table

# Releases that stored no keys marked a check of a method's range by starting its name so.
_RELEASED_RANGE_CHECK = "Range of the method: "


QuantityValue = bool | int | float | Text | list[float] | None


class Check(ResultModel):
    """One design check. `capacity` is None when nothing limits the demand."""

    # Stable, and different for each check of a result. It is the id of the name unless it is given, and it is empty
    # in results stored by version 0.2 or earlier.
    key: str = ""
    name: Text
    demand: float | None
    capacity: float | None
    unit: str
    passes: bool
    # Whether it is a bound of the method's range, beyond which the figures cannot be relied on
    bounds_method: bool = False

    @model_validator(mode="before")
    @classmethod
    def _fill_in_key(cls, fields: Any) -> Any:
        """Give a check with no key its message's id. For a name in plain text, work out `bounds_method` instead."""
        if not isinstance(fields, dict) or fields.get("key"):
            return fields
        name = fields.get("name", "")
        if isinstance(name, Message):
            return fields | {"key": name.id}
        return {"bounds_method": str(name).startswith(_RELEASED_RANGE_CHECK)} | fields

    @property
    def excess(self) -> float:
        """The demand less the capacity, in `unit`. It is infinite where either has no bound."""
        if self.demand is None:
            return math.inf
        return -math.inf if self.capacity is None else self.demand - self.capacity

    @classmethod
    def at_most(cls, name: Message, demand: float, capacity: float, unit: str, key: str = "") -> "Check":
        """A check that passes if the demand does not exceed the capacity. Both are in `unit`."""
        return cls(key=key, name=name, demand=demand, capacity=capacity, unit=unit, passes=bool(demand <= capacity))


class Quantity(ResultModel):
    """A figure of a member: `key` is its name in results.json, `label` its wording in the report."""

    key: str
    label: Text
    value: QuantityValue
    unit: str = ""


class Outline(ResultModel):
    """A polygon of a cross-section, with y upward."""

    material: Literal["steel", "cfrp", "aluminium", "adhesive", "concrete", "other", "crack"]
    points_mm: list[tuple[float, float]]


class Chart(ResultModel):
    """A line chart. `data` has the columns series, x and y; the axis labels carry the units."""

    name: str
    title: Text
    caption: Text = ""
    x_label: Text
    y_label: Text
    data: Table
    # The names in the column series. The table itself keeps only their English.
    series: list[Text] = []
    # Series drawn as points; the others are lines.
    markers: list[Text] = []
    log_y: bool = False


class MemberResult(ResultModel):
    """The response at the detail. Each quantity of the member type is a further attribute."""

    model_config = ConfigDict(extra="allow")

    type: str
    location: str
    live_stress_factor: float
    thermal_stress_mpa_per_c: float


class MemberSheet(ResultModel):
    """What the report shows of a member."""

    location: Text
    # As `detail.location` names it; empty in results stored by version 0.2 or earlier
    location_key: str = ""
    headline: Text = ""
    # For the first screen: heading -> sentence, in which "{key}" stands for a quantity as it is shown
    findings: dict[Text, Text] = {}
    quantities: list[Quantity]
    cross_section: list[Outline]
    charts: list[Chart]
    checklist: list[Text]
