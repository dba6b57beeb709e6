"""A code's fatigue load, as the user describes it."""

from typing import Literal, Self

from pydantic import Field, model_validator

from simulate.facts.messages import Message
from simulate.inputs import InputError, InputModel
from simulate.traffic.axles.axle_loads import AxleLoad
from simulate.traffic.road.trucks import Lane, check_lanes

CodeName = Literal["JRA", "AASHTO", "EN1991"]
# The code that each key belongs to
_CODE_OF_KEY = {"cycles": "AASHTO", "mix": "EN1991", "at_support": "EN1991"}
_CODE_OF_FACTOR = {
    **dict.fromkeys(("gamma_t1", "gamma_t2", "gamma_n"), "JRA"),
    **dict.fromkeys(("fatigue_1", "fatigue_2"), "AASHTO"),
    **dict.fromkeys(("lambda_1", "lambda_2", "lambda_3", "lambda_4", "lambda_max"), "EN1991"),
}
# What a table does not tell of its structure, and each code needs
_KEYS_OF_A_TABLE = {"JRA": ("span_m",), "AASHTO": ("span_m", "cycles"), "EN1991": ("span_m", "at_support")}
_NEEDED_WITH_A_TABLE = {
    "span_m": Message(
        "code.table-needs-span",
        "missing; the code's factors depend on the span that holds the detail, which a tabulated line does not give",
    ),
    "cycles": Message(
        "code.table-needs-cycles",
        "missing; a tabulated line does not say how many cycles AASHTO counts for one truck. Give 1 for a girder, "
        "1.5 near an inner support, 2 for cross-beams up to 6 m apart, or 5 for a cantilever",
    ),
    "at_support": Message(
        "code.table-needs-support",
        "missing; a tabulated line does not say whether the detail is near an inner support. Give true or false",
    ),
}


class CodeFactors(InputModel):
    """Your own values for the code's factors. Each that is left out follows the code."""

    gamma_t1: float | None = Field(None, ge=1, le=5, description="JRA: correction of the T load")
    gamma_t2: float | None = Field(None, ge=1, le=2, description="JRA: for vehicles that cross together, in all lanes")
    gamma_n: float | None = Field(None, ge=0.001, le=1, description="JRA: crossings for each heavy vehicle")
    fatigue_1: float | None = Field(None, ge=0.5, le=4, description="AASHTO: load factor for unlimited life")
    fatigue_2: float | None = Field(None, ge=0.2, le=2, description="AASHTO: load factor for finite life")
    lambda_1: float | None = Field(None, ge=0.5, le=5, description="EN 1993-2: for the critical length")
    lambda_2: float | None = Field(None, ge=0.1, le=5, description="EN 1993-2: for the traffic")
    lambda_3: float | None = Field(None, ge=0.1, le=5, description="EN 1993-2: for the years of service")
    lambda_4: float | None = Field(None, ge=1, le=5, description="EN 1993-2: for the other lanes")
    lambda_max: float | None = Field(None, ge=1, le=10, description="EN 1993-2: the most that their product can be")


class CodeLoad(AxleLoad):
    """The fatigue load of a bridge code, with all the code's factors."""

    type: Literal["code"] = Field(description="The load type")
    code: CodeName = Field(description="The code whose procedure is followed")
    per_day: float = Field(gt=0, le=100_000, description="Heavy vehicles a day, in all lanes together")
    lanes: tuple[Lane, ...] | None = Field(None, min_length=1, max_length=12, description="Left out, one lane")
    span_m: float | None = Field(
        None, ge=0.5, le=500, description="L in the code's formulas; left out, it follows from the line's spans"
    )
    dynamic_factor: float | None = Field(
        None, ge=1, le=3, description="One plus the impact. Left out, 1 + 10 / (50 + L), 1.15 for AASHTO, or 1 for EN"
    )
    cycles: float | None = Field(
        None, ge=1, le=10, description="AASHTO: cycles for one truck; left out, 1.5 near an inner support, or else 1"
    )
    mix: Literal["long-distance", "medium-distance", "local"] | None = Field(
        None, description="EN1991: the kind of traffic; left out, long-distance"
    )
    at_support: bool | None = Field(
        None, description="EN1991: whether the detail is near an inner support; left out, it follows from the spans"
    )
    factors: CodeFactors = Field(CodeFactors(), description="Your own values for the code's factors")

    @model_validator(mode="after")
    def _suits_its_code(self) -> Self:
        """Refuse keys and factors of another code, and require those that a tabulated influence line needs."""
        check_lanes(self.lanes, self.girder_share)
        for key, code in _CODE_OF_KEY.items():
            if getattr(self, key) is not None and code != self.code:
                raise InputError(_of_another_code(code), key=key)
        for key, code in _CODE_OF_FACTOR.items():
            if getattr(self.factors, key) is not None and code != self.code:
                raise InputError(_of_another_code(code), key=f"factors.{key}")
        if self.influence_line is not None and self.influence_line.spans_m is None:
            for key in _KEYS_OF_A_TABLE[self.code]:
                if getattr(self, key) is None:
                    raise InputError(_NEEDED_WITH_A_TABLE[key], key=key)
        return self

    @property
    def code_name(self) -> str:
        """The code's name for a reader. JRA's code is not known by those letters in its own country."""
        return Message("code.name-jra", "JRA") if self.code == "JRA" else self.code

    @property
    def all_lanes(self) -> tuple[Lane, ...]:
        """The lanes as given, or else one lane."""
        return self.lanes or (Lane(),)

    @property
    def worst_lane(self) -> Lane:
        """The lane of which the member carries most; of several such lanes, the busiest."""
        return max(self.all_lanes, key=lambda lane: (abs(lane.girder_share), lane.share))

    def traffic_share(self, lane: Lane) -> float:
        """The share of all heavy vehicles that use this lane."""
        return lane.share / sum(other.share for other in self.all_lanes)


def _of_another_code(code: str) -> Message:
    return Message("code.key-of-another-code", 'this key belongs to code = "{code}"; remove it', code=code)
