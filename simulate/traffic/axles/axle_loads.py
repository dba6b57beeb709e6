"""What trucks and trains have in common: axles that cross an influence line."""

from typing import Any, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from simulate.facts.messages import Message
from simulate.inputs import InputError
from simulate.traffic.axles.influence import InfluenceLine
from simulate.traffic.schedule import Load


def name_or_list(value: Any) -> str:
    """The tag of a value's form: a list of the user's vehicles, or a name. An error then speaks of that alone."""
    return "<list>" if isinstance(value, list | tuple) else "<value>"


class AxleLoad(Load):
    influence_line: InfluenceLine | None = Field(None, description="Left out, that of a girder member's span")
    stress_in: Literal["bare", "strengthened"] | None = Field(
        None, description="Which member the influence line describes; needed with a table of stress"
    )
    girder_share: float = Field(
        1, gt=0, le=2, description="Share of the load that the member carries, in one lane or track"
    )

    @model_validator(mode="after")
    def _says_whose_stress(self) -> Self:
        """Require `stress_in` with an influence line that gives stress, and refuse "strengthened" with no line."""
        if self.influence_line is None:
            if self.stress_in == "strengthened":
                raise InputError(
                    Message(
                        "load.stress-in-without-line",
                        "stress_in describes an influence_line; give one, or remove stress_in",
                    )
                )
        elif self.influence_line.gives_stress and self.stress_in is None:
            raise InputError(
                Message(
                    "load.line-needs-stress-in",
                    'the influence line gives stress, so say stress_in = "bare" or "strengthened"',
                )
            )
        return self

    def spans_at_detail_m(self, member_span_m: float | None) -> tuple[float, ...]:
        """The length in m of the span that holds the detail: two over a support, and none for a tabulated line."""
        line = self.influence_line
        if line is None:
            return () if member_span_m is None else (member_span_m,)
        if line.spans_m is None:
            return ()
        _, position_m, _ = line.place_m
        middles_m = np.cumsum(line.spans_m) - np.divide(line.spans_m, 2)
        spans = zip(line.spans_m, middles_m, strict=True)
        return tuple(span_m for span_m, middle_m in spans if abs(position_m - middle_m) < span_m / 2 + 1e-3)
